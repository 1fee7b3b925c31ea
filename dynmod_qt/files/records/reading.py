"""Reads a table of field data, and turns it into the values of a study."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace

from dynmod_qt.analysis.records.grouping import may_be_counts
from dynmod_qt.errors import InputError
from dynmod_qt.files.records.careers import as_careers, is_a_bare_age
from dynmod_qt.files.records.kinds import AGES, CAREERS, COUNTS, PARTURITIONS, SURVEY, RecordKind
from dynmod_qt.files.records.litters import as_litters
from dynmod_qt.files.records.survey import as_interviews, with_young_of_both_sexes
from dynmod_qt.files.records.survey_headers import species_named
from dynmod_qt.files.records.words import FALLBACK_HEADERS
from dynmod_qt.files.tables.cell_text import cell_text
from dynmod_qt.files.tables.choices import Choices
from dynmod_qt.files.tables.columns import name_key
from dynmod_qt.files.tables.layout import TableLayout, find_layout
from dynmod_qt.files.tables.reader import read_layout
from dynmod_qt.files.tables.source import Source
from dynmod_qt.files.tables.stacking import layout_over_sheets
from dynmod_qt.files.tables.table import Table, not_used_note
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.parameter import LONGEST_TEXT
from dynmod_qt.study.places import placed
from dynmod_qt.study.sections import records
from dynmod_qt.study.sections.records.slots import unused_setting
from dynmod_qt.study.sections.records.survey import SURVEY_SPECIES
from dynmod_qt.study.values import Row, Scalar, Value, section_of
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import WHOLE
from dynmod_qt.text.quoting import listed

# What ODK and KoboToolbox add to every form.
_OF_THE_FORM = re.compile(r"_.*|meta[/-].*|start|end|today|deviceid|username|instanceID|SubmissionDate|KEY")


def read_records(
    source: Source, kind: RecordKind, choices: Choices, progress: Progress = no_progress
) -> Table:
    """As `read_table`, in the study's own columns whatever the table's layout."""
    layout, asked = layout_over_sheets(source, kind.columns, choices)
    if kind is CAREERS:
        given = dict(choices.given)
        reason = given.pop("exit_reason", None)
        table = as_careers(
            read_layout(_of_careers(layout, choices), replace(choices, given=given), progress), reason
        )
    else:
        layout = with_young_of_both_sexes(layout, choices) if kind is SURVEY else layout
        table = read_layout(layout, choices, progress)
    table = replace(table, choices=choices, decisions=[*asked, *table.decisions])
    if kind is PARTURITIONS:
        return as_litters(table)
    table = as_interviews(table) if kind is SURVEY else table
    return _WithGroupings(**{field.name: getattr(table, field.name) for field in fields(table)})


def _of_careers(layout: TableLayout, choices: Choices) -> TableLayout:
    """A vague header, such as “Age” or “Status”, is a grouping unless the table needs it."""
    matches, rivals = dict(layout.matches), dict(layout.rivals)
    if "birth" in matches:
        for path in (path for path in AGES if path not in choices.matches):
            rivals.pop(path, None)
            if path in matches and is_a_bare_age(layout.header(path)):
                del matches[path]
    for path, headers in FALLBACK_HEADERS.items():
        keys = set(map(name_key, headers.split(", ")))
        found = [index for index in layout.unmatched if name_key(layout.headers[index]) in keys]
        if len(found) == 1 and path not in (*matches, *rivals, *choices.matches, *choices.given):
            matches[path] = found[0]
    return replace(layout, matches=matches, rivals=rivals)


def _groupings(headers: Sequence[str]) -> tuple[list[str], list[str]]:
    """Those that are kept as grouping columns, and the others."""
    own = [header for header in headers if not _OF_THE_FORM.fullmatch(header)]
    ordered = list(headers) if len(headers) <= len(records.GROUP_SLOTS) else own
    kept = ordered[: len(records.GROUP_SLOTS)]
    return kept, [header for header in headers if header not in kept]


class _WithGroupings(Table):
    def unused_note(self) -> list[str]:
        kept, unused = _groupings(
            [self.layout.label(index) for index in self.layout.unmatched if self.layout.headers[index]]
        )
        notes = [_("Kept as grouping columns: {names}.", names=listed(kept))] if kept else []
        return notes + not_used_note(unused)


def likely_kind(source: Source, choices: Mapping[str, Choices], among: Sequence[RecordKind]) -> RecordKind:
    """The kind with the most of its columns in the table. `choices` are by the kind's key."""

    def merit(kind: RecordKind) -> tuple[bool, int]:
        chosen = choices[kind.key]
        try:
            matches = find_layout(source, kind.columns, chosen).matches
        except InputError:  # a header named for one table is not in the other
            matches = find_layout(source, kind.columns, replace(chosen, matches={})).matches
        found = matches.keys() | chosen.given.keys()
        usable = found | ({"birth"} if found & AGES.keys() else set())
        return all(column.path in usable for column in kind.columns if column.parameter.required), len(found)

    merits = {kind.key: merit(kind) for kind in among}
    best = max(among, key=lambda kind: merits[kind.key])
    # Parturitions need so few columns that a survey with a date and “Ewes” has them all.
    is_a_survey = best is PARTURITIONS and merits.get(SURVEY.key, (False, 0))[1] > merits[best.key][1]
    return SURVEY if is_a_survey else best


def table_values(table: Table, kind: RecordKind) -> tuple[dict[str, Value | None], list[str]]:
    """The changes that put a table in a study, and a note on any column that is not kept.

    Bad rows of a count sheet are left out. Other tables keep their bad cells, to be listed and mended.
    """
    if len(table) > kind.most_rows:
        message = _("The table has too many rows. Keep to {most}.", most=WHOLE(kind.most_rows))
        raise InputError(placed(table.place, message))
    others = table.other_columns()
    slots = () if kind is PARTURITIONS else records.GROUP_SLOTS
    names = dict(zip((slot.path for slot in slots), _groupings(list(others))[0], strict=False))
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
        slipped, numbers = set(table.overlong), map(table.layout.grid.row_number, table.sheet_rows.tolist())
        rows = [
            {**({} if index in slipped else row), "row": number}
            for index, (row, number) in enumerate(zip(rows, numbers, strict=True))
        ]
    section = section_of(kind.target.path)
    changes: dict[str, Value | None] = {
        records.name_path(section, slot.path): _listable(names.get(slot.path, "")) or None for slot in slots
    }
    if kind in (COUNTS, SURVEY):
        dropped = [name for name in uncounted_columns(table) if name not in names.values()]
        changes[unused_setting(section).path] = ", ".join(map(_listable, dropped))[:LONGEST_TEXT] or None
    if kind is SURVEY:
        named = {species_named(table.layout.header(path)) for path in table.layout.matches} - {""}
        changes[SURVEY_SPECIES.path] = named.pop() if len(named) == 1 else None
    notes = not_used_note([name for name in others if name not in names.values()])
    return {**changes, kind.target.path: tuple(rows)}, notes


def uncounted_columns(table: Table) -> list[str]:
    """Those that were not recognised, and may well count animals."""
    return [
        name
        for name, cells in table.other_columns().items()
        if not _OF_THE_FORM.fullmatch(name) and may_be_counts(name, map(cell_text, cells[:1000]))
    ]


def _listable(name: str) -> str:
    """Groupings are listed between commas."""
    return " ".join(name.replace(",", " ").replace(";", " ").split())
