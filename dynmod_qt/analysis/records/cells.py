"""Animal records cut into Lexis cells and added up as the study's settings ask."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from dynmod_qt.analysis.records.grouping import (
    MOST_GROUPS,
    OF_RECORDS,
    Factor,
    Groups,
    group_rows,
    offered_factors,
)
from dynmod_qt.errors import InputError, Problem
from dynmod_qt.model.arrays import Integers
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.records.careers import FEMALE, Entry, Labels, Outcome, Records, iso_dates, number_groups
from dynmod_qt.records.cutting import Shape
from dynmod_qt.records.lexis import Cells, Key, lexis_cells
from dynmod_qt.records.periods import DAYS_A_YEAR, WIDTHS, Calendar, age_in_days
from dynmod_qt.study.grouping_columns import group_slots
from dynmod_qt.study.number_lists import listed_numbers
from dynmod_qt.study.sections import records as declared
from dynmod_qt.study.validation import require_valid
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import _

USUAL_FACTORS = (Factor("age", OF_RECORDS["age"]),)
_TIMES = {"season", "year", "period"}


def record_factors(shared: Values) -> list[Factor]:
    """What animal records can be grouped by."""
    return offered_factors(list(group_slots(shared)), OF_RECORDS)


@dataclass(frozen=True)
class Cutting:
    """`age_bands` and `season_starts` are in months."""

    shape: Shape
    width: str
    first_month: int
    age_bands: Sequence[int]
    season_starts: Sequence[int]

    @property
    def calendar(self) -> Calendar:
        return Calendar(WIDTHS[self.width], self.first_month)

    def seasons(self) -> dict[str, list[int]]:
        """The phases of each season, named by its first and last months, as in `11-2`."""
        calendar, starts = self.calendar, list(self.season_starts) or [self.first_month]
        edges = calendar.first_day(2001 * calendar.phases + np.arange(calendar.phases + 1))
        middles = ((edges[:-1] + edges[1:]) // 2).astype("datetime64[D]")
        months = middles.astype("datetime64[M]").astype(int) % 12 + 1
        season = (np.searchsorted(starts, months, "right") - 1) % len(starts)
        return {
            f"{start}-{(after - 2) % 12 + 1}": (np.flatnonzero(season == place) + 1).tolist()
            for place, (start, after) in enumerate(zip(starts, [*starts[1:], starts[0]], strict=True))
        }


def cutting_for(shared: Values, factors: Sequence[Factor]) -> Cutting:
    """The study's settings and, where they are empty, those that suit this grouping."""
    require_valid(shared, "lexis")
    keys = {factor.key for factor in factors}
    bands = listed_numbers(shared, declared.AGE_BANDS)
    needs_months = "season" in keys or ("age" in keys and any(months % 12 for months in bands))
    width = shared.get(declared.WIDTH.path, "month" if needs_months else "year")
    if width == "year" and "season" in keys:
        message = _("Cells of a year cannot be grouped by season. Choose a narrower cell width.")
        raise InputError(Problem(message, declared.WIDTH.path))
    suited = ("square" if "age" in keys else "vertical") if keys & _TIMES else "horizontal"
    shape = Shape(shared.get(declared.SHAPE.path, suited))
    if shape is Shape.SQUARE and "cohort" in keys:
        if declared.SHAPE.path in shared:
            message = _("A cell of age and period holds two cohorts. To group by cohort, choose another cut.")
            raise InputError(Problem(message, declared.SHAPE.path))
        shape = Shape.VERTICAL
    first_month = int(shared.get(declared.FIRST_MONTH.path, 1))
    return Cutting(shape, width, first_month, bands, listed_numbers(shared, declared.SEASON_STARTS))


@dataclass(frozen=True, eq=False)
class GroupedCells:
    """A row of `cells` for each group."""

    groups: Groups
    cells: Cells
    by_herd: tuple[Cells, Integers] | None = None
    """A row for each herd's part of a group, and that group."""


def cut(
    records: Records,
    cutting: Cutting,
    factors: Sequence[Factor],
    progress: Progress = no_progress,
    unit: str | None = None,
) -> Cells:
    """With `unit`, the herds of that column are kept apart."""
    by_sex = any(factor.key == "sex" for factor in factors)
    return lexis_cells(
        records, cutting.shape, cutting.calendar, _columns(factors, unit), by_sex=by_sex, progress=progress
    )


def _columns(factors: Sequence[Factor], unit: str | None = None) -> list[str]:
    return list(
        dict.fromkeys([*(factor.name for factor in factors if not factor.key), *filter(None, [unit])])
    )


def grouped(
    cells: Cells,
    cutting: Cutting,
    factors: Sequence[Factor],
    most: int = MOST_GROUPS,
    unit: str | None = None,
) -> GroupedCells:
    """The cells added up by these factors."""
    age: Key = "age_band" if cutting.age_bands else "age"
    keys: list[Any] = [age if factor.key == "age" else factor.key for factor in factors if factor.key]
    parts = cells.merged(
        keys, _columns(factors, unit), age_from_months=cutting.age_bands, seasons=cutting.seasons()
    )
    merged = parts.merged(keys, _columns(factors))
    groups = group_rows(cell_labels(merged, cutting, factors), len(merged), most)
    order: Any = np.argsort(groups.of_row)
    if unit is None:
        return GroupedCells(groups, merged.where(order))
    row, _first = number_groups(
        [*(parts.groups[name] for name in _columns(factors)), *parts.keys.values()], len(parts)
    )
    return GroupedCells(groups, merged.where(order), (parts, groups.of_row[row]))


def cell_labels(cells: Cells, cutting: Cutting, factors: Sequence[Factor]) -> dict[Factor, Labels]:
    """Labels that are the same in every language."""
    return {
        factor: _labels(cells, cutting, factor.key) if factor.key else cells.groups[factor.name]
        for factor in factors
    }


def _labels(cells: Cells, cutting: Cutting, key: Any) -> Labels:
    if key == "age":
        return _age_labels(cells, cutting)
    numbers: Integers = cells.key(key, seasons=cutting.seasons())
    if key in ("sex", "season"):
        return np.array(["F", "M"] if key == "sex" else list(cutting.seasons()))[numbers]
    if key == "year" or cutting.width == "year":
        return numbers.astype(str)
    return iso_dates(cutting.calendar.first_day(numbers))


def _age_labels(cells: Cells, cutting: Cutting) -> Labels:
    """In months, as in `0-6` and `12+`."""
    if bands := cutting.age_bands:
        names = [*(f"{start}-{end}" for start, end in pairwise(bands)), f"{bands[-1]}+"]
        return np.array(names)[cells.key("age_band", bands)]
    ages, months = cells.keys["age"], 12 / cutting.calendar.phases
    # A vertical cell is named after the ages that its cohort has when it closes.
    names = [
        f"{round(age * months, 1):g}-{round((age + 1) * months, 1):g}"
        for age in range(ages.max(initial=0) + 1)
    ]
    return np.array(names)[ages]


def breeding_age(shared: Values, records: Records) -> int | None:
    """In months: the study's, or else that of the first dams. None where there are no parturitions."""
    if records.parturitions is None:
        return None
    if declared.BREEDING_AGE.path in shared:
        return int(shared[declared.BREEDING_AGE.path])
    return age_of_first_dams(records)


def age_of_first_dams(records: Records) -> int | None:
    """In whole months. The youngest 1 % are passed over, so that one mistyped date cannot set it."""
    if (events := records.parturitions) is None:
        return None
    ages = (events.date - records.careers.birth[records.dams])[events.kind == Outcome.PARTURITION]
    return int(np.quantile(ages, 0.01, method="lower") * 12 // DAYS_A_YEAR) if len(ages) else None


def breeding_females(records: Records, from_months: int) -> Records:
    """The females' time and events from this age on."""
    days = int(age_in_days(from_months / 12))
    kept = records.where(
        (records.careers.sex == FEMALE) & (records.careers.exit >= records.careers.birth + days)
    )
    whole = kept.careers
    entry = np.maximum(whole.entry, whole.birth + days)
    reason = np.where(entry > whole.entry, Entry.START_OF_SURVEY, whole.entry_reason)
    careers = replace(whole, entry=entry, entry_reason=reason)
    if kept.parturitions is None:
        return replace(kept, careers=careers)
    inside = kept.parturitions.date >= entry[kept.dams]
    return Records(careers, kept.parturitions.take(inside), kept.dams[inside])
