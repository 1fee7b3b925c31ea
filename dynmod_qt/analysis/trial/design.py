"""Which animals are in which group of a trial, and which of them are drawn together."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from dynmod_qt.analysis.records.grouping import UNTREATED_WORDS
from dynmod_qt.analysis.records.units import likely_unit
from dynmod_qt.analysis.trial.contrasts import FewHerds
from dynmod_qt.errors import InputError, Problem
from dynmod_qt.model.arrays import Integers
from dynmod_qt.records.careers import Labels, Records
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.sections.trial import HERD_COLUMN, RESAMPLE, TREATMENTS, TreatmentSettings
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import _, fold

GROUP_KEYS = ("0", "a", "b", "ab")
_MOST_LISTED = 8


@dataclass(frozen=True)
class Treatment:
    key: str
    column: str
    untreated: str
    treated: str


@dataclass(frozen=True, eq=False)
class Design:
    """`group` and `herd` number each career's. A group's number is 1 if it has a, plus 2 if it has b."""

    treatments: tuple[Treatment, ...]
    records: Records
    group: Integers
    herd: Integers | None
    draws_herds: bool
    in_no_group: int  # careers that were left out

    @property
    def groups(self) -> int:
        return int(2 ** len(self.treatments))

    def group_name(self, group: int) -> str:
        given = [treatment.column for place, treatment in enumerate(self.treatments) if group >> place & 1]
        return " + ".join(given) or _("untreated")

    def herds_by_group(self) -> list[int]:
        herd = self.herd
        return (
            []
            if herd is None
            else [len(np.unique(herd[self.group == group])) for group in range(self.groups)]
        )

    def few_herds(self) -> FewHerds | None:
        if self.herd is None or not self.draws_herds:
            return None
        return FewHerds(len(np.unique(self.herd)), len(np.unique(self.herd_strata())))

    def herd_strata(self) -> Integers:
        """Each career's group, counting only the treatments that were given to whole herds."""
        strata = np.zeros_like(self.group)
        if self.herd is None:
            return strata
        for place in range(len(self.treatments)):
            has_it = self.group >> place & 1
            share_treated = np.bincount(self.herd, has_it) / np.bincount(self.herd)
            if np.isin(share_treated, (0, 1)).all():
                strata += has_it * 2**place
        return strata


def levels_of(labels: Labels) -> dict[str, str]:
    """A column's values, as first spelled, by their form without case or accents."""
    return {fold(label): label for label in np.unique(labels).tolist()[::-1] if fold(label)}


def untreated_level(levels: Mapping[str, str]) -> str | None:
    found = [label for plain, label in levels.items() if plain in UNTREATED_WORDS]
    return found[0] if len(found) == 1 else None


def likely_columns(columns: Mapping[str, Labels]) -> list[str]:
    """The columns with two values, one of which means untreated."""
    levels = {name: levels_of(labels) for name, labels in columns.items() if name != likely_unit(columns)}
    return [name for name, found in levels.items() if len(found) == 2 and untreated_level(found)]


def trial_design(records: Records, values: Values) -> Design:
    columns = records.careers.groups
    treatments = tuple(
        _treatment(key, name, columns[name], values) for key, name in _columns(columns, values).items()
    )
    group, kept = np.zeros(len(records.careers), dtype=np.intp), np.ones(len(records.careers), dtype=bool)
    for place, treatment in enumerate(treatments):
        plain = _folded(columns[treatment.column])
        group += (plain == fold(treatment.treated)) * 2**place
        kept &= np.isin(plain, [fold(treatment.treated), fold(treatment.untreated)])
    draws_herds = values.get(RESAMPLE.path) == "herds"
    records = records.where(kept)
    herd = _herds(records, values, draws_herds)
    design = Design(treatments, records, group[kept], herd, draws_herds, int((~kept).sum()))
    _require_every_group(design)
    if RESAMPLE.path not in values and design.herd_strata().any() and min(design.herds_by_group()) > 1:
        return replace(design, draws_herds=True)
    return design


def _folded(labels: Labels) -> Labels:
    distinct, place = np.unique(labels, return_inverse=True)
    return np.array([fold(label) for label in distinct.tolist()], dtype=str)[place]


def _typed(values: Values, declared: Parameter) -> str:
    return str(values.get(declared.path, "")).strip()


def _chosen(declared: Parameter, typed: str, names: Iterable[str]) -> str:
    """The name that was typed, whatever its case and accents."""
    names = sorted(names)
    if found := next((name for name in names if fold(name) == fold(typed)), None):
        return found
    listed = ", ".join(names[:_MOST_LISTED]) + ("…" if len(names) > _MOST_LISTED else "")
    fault = (
        _("{name}: the careers have no {value}.", name=declared.title(), value=declared.quote(typed))
        if typed
        else _("{name}: a value is needed.", name=declared.title())
    )
    way_out = (
        _("Choose from: {choices}.", choices=listed)
        if names
        else _("Add it to the careers, in a grouping column.")
    )
    raise InputError(Problem(f"{fault} {way_out}", declared.path))


def _columns(columns: Mapping[str, Labels], values: Values) -> dict[str, str]:
    typed = {key: _typed(values, settings.column) for key, settings in TREATMENTS.items()}
    if not any(typed.values()) and len(likely := likely_columns(columns)) <= len(typed):
        typed |= dict(zip(typed, likely, strict=False))
    chosen: dict[str, str] = {}
    for key, settings in TREATMENTS.items():
        if key == "a" or typed[key]:
            chosen[key] = _chosen(settings.column, typed[key], columns)
    if chosen["a"] == chosen.get("b"):
        message = _(
            "Both treatments use the column “{name}”. Give each its own, or clear B.", name=chosen["a"]
        )
        raise InputError(Problem(message, TREATMENTS["b"].column.path))
    return chosen


def _treatment(key: str, column: str, labels: Labels, values: Values) -> Treatment:
    settings: TreatmentSettings = TREATMENTS[key]
    levels = levels_of(labels)
    if len(levels) < 2:
        message = _(
            "The column “{name}” needs two values, one for treated animals and one for the others. "
            "Empty cells count as neither.",
            name=column,
        )
        raise InputError(Problem(message, settings.column.path))
    typed = _typed(values, settings.untreated) or untreated_level(levels) or ""
    untreated = _chosen(settings.untreated, typed, levels.values())
    others = [label for label in levels.values() if label != untreated]
    typed = _typed(values, settings.treated) or (others[0] if len(others) == 1 else "")
    if fold(typed) == fold(untreated):
        message = _("“{name}” cannot mean both treated and untreated. Change one.", name=untreated)
        raise InputError(Problem(message, settings.treated.path))
    return Treatment(key, column, untreated, _chosen(settings.treated, typed, others))


def _herds(records: Records, values: Values, needed: bool) -> Integers | None:
    columns = records.careers.groups
    name = _typed(values, HERD_COLUMN) or likely_unit(columns) or ""
    if not (name or needed):
        return None
    labels = _folded(columns[_chosen(HERD_COLUMN, name, columns)])
    unnamed = labels == ""
    if needed and unnamed.any():
        message = _(
            "Careers with no herd: {count}, the first in row {row}. Name their herd, or draw whole careers.",
            count=int(unnamed.sum()),
            row=int(records.careers.row[unnamed][0]),
        )
        raise InputError(Problem(message, RESAMPLE.path))
    _names, herd = np.unique(labels, return_inverse=True)
    return None if unnamed.any() else herd


def _require_every_group(design: Design) -> None:
    for group in np.flatnonzero(np.bincount(design.group, minlength=design.groups) == 0).tolist():
        raise InputError(
            _(
                "No animal is in the group “{group}”. Two treatments need all four groups: "
                "to judge one alone, give its column as A and leave B empty.",
                group=design.group_name(group),
            )
        )
    if design.draws_herds and 1 in (herds := design.herds_by_group()):
        message = _(
            "The group “{group}” has one herd, so herds cannot be drawn. Draw whole careers: "
            "the intervals then cannot tell the treatment from the herd.",
            group=design.group_name(herds.index(1)),
        )
        raise InputError(Problem(message, RESAMPLE.path))
