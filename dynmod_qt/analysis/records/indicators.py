"""Every rate and indicator of a count sheet or of animal records, group by group."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dynmod_qt.analysis.records.cells import (
    Cutting,
    GroupedCells,
    breeding_females,
    cell_labels,
    cut,
    grouped,
)
from dynmod_qt.analysis.records.count_sheet import CountSheet
from dynmod_qt.analysis.records.grouping import Factor, Groups, group_rows
from dynmod_qt.model.arrays import Array
from dynmod_qt.records.careers import Records
from dynmod_qt.records.counts import (
    Cause,
    Counts,
    ExitRates,
    compounded,
    crude_survival,
    exit_rates,
    intake_hazard,
    probability_over,
)
from dynmod_qt.records.cutting import Shape
from dynmod_qt.records.estimate import Estimate, hazard, probability
from dynmod_qt.records.pseudo_cohort import WEANING_MONTHS, PseudoCohort, pseudo_cohort
from dynmod_qt.records.reproduction import reproduction, young_alive

CAUSES: tuple[Cause, ...] = ("death", "offtake")
Indicators = dict[str, Estimate]
"""By the keys of the JSON output, such as `death.corrected`."""


@dataclass(frozen=True, eq=False)
class GroupRates:
    groups: Groups
    counts: Counts
    indicators: Indicators


def _of_exit(cause: Cause, rates: ExitRates) -> Indicators:
    ways = (
        "crude",
        "corrected",
        "corrected_from_hazard",
        "hazard",
        "hazard_without_time",
        "crude_from_hazards",
    )
    return {f"{cause}.{way}": getattr(rates, way) for way in ways}


def count_rates(sheet: CountSheet, factors: Sequence[Factor]) -> GroupRates:
    """A column that the sheet lacks gives no rate."""
    groups = sheet.groups(factors)
    counts = sheet.counts.sum_by(groups.of_row)

    def total(column: Array) -> Array:
        return np.bincount(groups.of_row, column).astype(float)

    found: Indicators = {}
    causes: tuple[Cause, ...] = CAUSES if sheet.has("offtakes") else ("death",)
    for cause in causes:
        found |= _of_exit(cause, exit_rates(counts, cause))
        if not sheet.has("years_at_risk"):
            del found[f"{cause}.hazard_without_time"]
        if sheet.has("animal_months"):
            monthly = probability(counts.events(cause), total(sheet.column("animal_months")))
            found[f"{cause}.corrected_from_short_periods"] = compounded(monthly, sheet.months)
    found["survival"] = crude_survival(counts)
    if sheet.has("purchases"):
        found["intake"] = intake_hazard(counts)
    if sheet.has("parturitions"):
        seen = sheet.column("parturitions")
        years = np.where(np.isnan(seen), 0, sheet.counts.years_at_risk)
        found["parturition"] = hazard(total(np.nan_to_num(seen)), total(years))
    return GroupRates(groups, counts, found)


def cell_rates(summed: GroupedCells) -> GroupRates:
    """Probabilities are over one cell, but for those compounded from short periods, which are over a year."""
    cells, phases = summed.cells, summed.cells.calendar.phases
    found: Indicators = {}
    for cause in CAUSES:
        rates = cells.exit_rates(cause)
        over_a_cell = probability_over(rates.hazard, 1 / phases)
        ways = _of_exit(cause, replace(rates, corrected_from_hazard=over_a_cell))
        if cells.shape is Shape.SQUARE:
            ways = {key: ways[key] for key in (f"{cause}.corrected_from_hazard", f"{cause}.hazard")}
        elif phases > 1:
            ways[f"{cause}.corrected_from_short_periods"] = compounded(rates.crude, phases)
        found |= ways
    if cells.shape is not Shape.SQUARE:
        found["survival"] = crude_survival(cells.complete_counts)
    return GroupRates(summed.groups, cells.counts, found | {"intake": intake_hazard(cells.counts)})


class AgeCurves:
    """Pseudo-cohorts, from the hazards of each month of age."""

    def __init__(self, records: Records, cutting: Cutting, factors: Sequence[Factor]) -> None:
        self.factors = [factor for factor in factors if factor.key not in ("age", "cohort", "period")]
        self._cutting = replace(cutting, shape=Shape.SQUARE, width="month")
        self._cells = cut(records, self._cutting, self.factors)

    def groups(self, factors: Sequence[Factor]) -> Groups:
        return group_rows(cell_labels(self._cells, self._cutting, factors), len(self._cells))

    def cohorts(self, groups: Groups, oldest_months: float = np.inf) -> list[PseudoCohort]:
        kept = np.flatnonzero(self._cells.keys["age"] < oldest_months)
        kept = kept[np.argsort(groups.of_row[kept], kind="stable")]
        parts = np.split(kept, np.searchsorted(groups.of_row[kept], np.arange(1, len(groups))))
        return [pseudo_cohort(self._cells.where(part)) for part in parts]  # type: ignore[arg-type]


def breeding_rates(
    records: Records, cutting: Cutting, factors: Sequence[Factor], from_months: int, curves: AgeCurves
) -> GroupRates:
    """Per female of breeding age. The young die as do those of the same groups, season and year."""
    factors = [factor for factor in factors if factor.key != "sex"]
    summed = grouped(cut(breeding_females(records, from_months), cutting, factors), cutting, factors)
    litters = reproduction(summed.cells.litters)
    keys = ("parturition", "interval_years", "abortion", "prolificacy", "stillbirth", "fecundity")
    found: Indicators = {key: getattr(litters, key) for key in keys}
    of_young = curves.groups([factor for factor in factors if factor in curves.factors])
    cohorts = dict(zip(of_young.levels, curves.cohorts(of_young, WEANING_MONTHS[-1]), strict=True))
    places = [factors.index(factor) for factor in of_young.factors]
    own = [cohorts.get(tuple(levels[place] for place in places)) for levels in summed.groups.levels]
    for months in WEANING_MONTHS:
        found[f"young_alive.{months}"] = young_alive(litters.fecundity, _death_by(months, own))
    return GroupRates(summed.groups, summed.cells.counts, found)


def _death_by(months: int, cohorts: Sequence[PseudoCohort | None]) -> Estimate:
    columns = np.full((5, len(cohorts)), np.nan)
    for index, cohort in enumerate(cohorts):
        if cohort and len(cohort.end_age_years) >= months:
            death = cohort.corrected[months - 1]
            columns[:, index] = death.value, death.standard_error, death.low, death.high, death.events
    value, standard_error, low, high, events = columns
    return Estimate(value, standard_error, low, high, events)
