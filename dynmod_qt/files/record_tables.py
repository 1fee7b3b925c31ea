"""The user's count sheets, careers and parturitions: their columns, and their place in a study."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace

from dynmod_qt.errors import InputError
from dynmod_qt.files.tables.cell_text import cell_text
from dynmod_qt.files.tables.choices import Choices, listed
from dynmod_qt.files.tables.columns import Column
from dynmod_qt.files.tables.layout import find_layout
from dynmod_qt.files.tables.reader import read_table
from dynmod_qt.files.tables.source import Source
from dynmod_qt.files.tables.table import Table, not_used_note
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.places import placed
from dynmod_qt.study.sections import records
from dynmod_qt.study.values import Row, Scalar, Value, section_of
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import WHOLE

_HEADERS = {
    "animal": "id, animal id, identifier, identifiant, tag, ear tag, tag no, tag number, tag id, animal "
    "no, animal number, "
    "boucle, numéro, numéro animal, n° boucle, numéro de boucle, matricule",
    "sex": "gender, genre",
    "birth": "birth date, born, dob, date born, né le, née le, naissance, date de naissance",
    "entry": "entry date, arrival, first visit, "
    "entrée, date d'entrée, arrivée, date d'arrivée, début de suivi",
    "entry_reason": "entry type, entry cause, cause d'entrée, type d'entrée, raison d'entrée",
    "exit": "exit date, sortie, date de sortie",
    "exit_reason": "exit type, exit cause, cause de sortie, type de sortie, raison de sortie",
    "dam": "dam id, mother, mother id, female, femelle, animal, id",
    "date": "parturition date, event date, date de mise bas",
    "outcome": "kind, type, issue",
    "born_alive": "alive, live born, live births, vivants",
    "stillborn": "born dead, stillbirths, nés morts",
    "n": "start, at start, début, effectif, effectif initial, effectif de départ, "
    "effectif début, effectif au début",
    "births": "number of births, no of births, naissances, nombre de naissances",
    "purchases": "intakes, imports, achats, importations",
    "deaths": "dead, number of deaths, no of deaths, number died, décès, nombre de morts, nombre de décès",
    "offtakes": "sales, number sold, number of sales, ventes, nombre de ventes, exploités, exploitation",
    "slaughters": "slaughter, abattages, abattage",
    "gifts": "dons, don",
    "at_end": "end, fin, effectif final, effectif fin, effectif à la fin",
    "parturitions": "mises bas",
    "years_at_risk": "animal years, temps à risque",
    "animal_months": "animaux mois",
}
_WORDS = {
    "sex": {
        "F": "females, femelles, doe, ewe, cow, heifer, sow, gilt, hen, chèvre, chevrette, brebis, agnelle, "
        "vache, génisse, truie, poule, chamelle",
        "M": "males, castrate, buck, ram, bull, steer, ox, wether, boar, cock, rooster, "
        "castré, bouc, bélier, taureau, taurillon, bœuf, verrat, coq",
    },
    "entry_reason": {"birth": "born, né, née", "purchase": "bought, intake, acheté", "start": "début"},
    "exit_reason": {
        "death": "dead, died, deceased, décès, décédé, décédée, morte, mort naturelle",
        "offtake": "sale, sold, slaughter, slaughtered, gift, culled, cull, "
        "vente, vendu, vendue, abattage, abattu, abattue, don, réforme, réformée",
        "end": "alive, living, survived, active, present, in herd, censored, "
        "présente, actif, en vie, survivant, survivante, vivant, vivante, fin, fin de suivi, fin du suivi",
        "lost": "perdu, perdue, disparu, disparue",
    },
    "outcome": {"parturition": "birth, calving, lambing, kidding, vêlage, agnelage"},
}


@dataclass(frozen=True)
class RecordKind:
    """One kind of table, and the study's table that takes its rows."""

    target: Parameter
    columns: tuple[Column, ...]
    most_rows: int


def _columns(declared: Sequence[Parameter], adds_up: bool = False) -> tuple[Column, ...]:
    """As plain parameters, whose faults the reader reports."""
    return tuple(
        Column(
            Parameter(**{field.name: getattr(parameter, field.name) for field in fields(parameter)}),
            _HEADERS[parameter.path].split(", ") if parameter.path in _HEADERS else (),
            {key: words.split(", ") for key, words in _WORDS.get(parameter.path, {}).items()},
            adds_up=adds_up and parameter.is_number,
        )
        for parameter in declared
    )


COUNTS = RecordKind(records.COUNTS, _columns(records.COUNT_FIELDS, adds_up=True), records.MOST_COUNT_ROWS)
CAREERS = RecordKind(records.CAREERS, _columns(records.CAREER_FIELDS), records.MOST_CAREERS)
PARTURITIONS = RecordKind(records.PARTURITIONS, _columns(records.PARTURITION_FIELDS), records.MOST_CAREERS)


def template_columns(kind: RecordKind) -> list[Column]:
    """With one grouping column, to show that there can be some."""
    label = N_("Group") if kind is COUNTS else N_("Herd")
    about = N_("A grouping column. Rename it, and add others as you need, such as a village or a treatment.")
    grouping = Column(replace(records.GROUP_SLOTS[0], label=label, help=about))
    return list(kind.columns) if kind is PARTURITIONS else [grouping, *kind.columns]


class _WithGroupings(Table):
    def unused_note(self) -> list[str]:
        others = [self.layout.label(index) for index in self.layout.unmatched if self.layout.headers[index]]
        kept, unused = others[: len(records.GROUP_SLOTS)], others[len(records.GROUP_SLOTS) :]
        notes = [_("Kept as grouping columns: {names}.", names=listed(kept))] if kept else []
        return notes + not_used_note(unused)


def read_records(
    source: Source, kind: RecordKind, choices: Choices, progress: Progress = no_progress
) -> Table:
    """As `read_table`, but a preview does not call the grouping columns unused."""
    table = read_table(source, kind.columns, choices, progress)
    if kind is PARTURITIONS:
        return table
    return _WithGroupings(**{field.name: getattr(table, field.name) for field in fields(table)})


def likely_kind(source: Source, choices: Mapping[str, Choices], among: Sequence[RecordKind]) -> RecordKind:
    """The kind with the most of its columns in the table. `choices` are by the target's path."""

    def merit(kind: RecordKind) -> tuple[bool, int]:
        chosen = choices[kind.target.path]
        try:
            matches = find_layout(source, kind.columns, chosen).matches
        except InputError:  # a header named for one table is not in the other
            matches = find_layout(source, kind.columns, replace(chosen, matches={})).matches
        found = matches.keys() | chosen.given.keys()
        return all(column.path in found for column in kind.columns if column.parameter.required), len(found)

    return max(among, key=merit)


def table_values(table: Table, kind: RecordKind) -> tuple[dict[str, Value | None], list[str]]:
    """The changes that put a table in a study, and a note on any column that is not kept.

    Animal records keep their bad cells, to be listed with the impossible ones. Bad counts are left out.
    """
    if len(table) > kind.most_rows:
        message = _("The table has too many rows. Keep to {most}.", most=WHOLE(kind.most_rows))
        raise InputError(placed(table.place, message))
    others = table.other_columns()
    slots = () if kind is PARTURITIONS else records.GROUP_SLOTS
    names = dict(zip((slot.path for slot in slots), others, strict=False))
    columns: dict[str, Sequence[Scalar | None]] = {
        **{path: [table.entry(row, path) for row in range(len(table))] for path in table.values},
        **{slot: [cell_text(cell).strip() or None for cell in others[name]] for slot, name in names.items()},
    }
    rows: list[Row] = [
        {path: cell for path, cell in zip(columns, cells, strict=True) if cell is not None}
        for cells in zip(*columns.values(), strict=True)
    ]
    if kind is COUNTS:
        rows = [row for row, is_bad in zip(rows, table.bad, strict=True) if not is_bad]
    else:
        slipped = set(table.overlong)
        rows = [
            {**({} if index in slipped else row), "row": number + 1}
            for index, (row, number) in enumerate(zip(rows, table.sheet_rows.tolist(), strict=True))
        ]
    section = section_of(kind.target.path)
    changes: dict[str, Value | None] = {
        records.name_path(section, slot.path): _listable(names.get(slot.path, "")) or None for slot in slots
    }
    notes = not_used_note(list(others)[len(names) :])
    return {**changes, kind.target.path: tuple(rows)}, notes


def _listable(name: str) -> str:
    """Groupings are listed between commas."""
    return " ".join(name.replace(",", " ").replace(";", " ").split())
