"""Every rate and indicator of a count sheet or of animal records, group by group."""

from collections.abc import Callable, Sequence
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
from dynmod_qt.model.arrays import Integers
from dynmod_qt.records.by_herd import LOG, PROBABILITY, Scale, sums_by, with_herd_interval, without_each
from dynmod_qt.records.careers import Records, number_groups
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
from dynmod_qt.records.cutting import Shape, Totals
from dynmod_qt.records.estimate import Estimate, hazard, probability
from dynmod_qt.records.lexis import Cells
from dynmod_qt.records.pseudo_cohort import WEANING_MONTHS, PseudoCohort, pseudo_cohort
from dynmod_qt.records.reproduction import reproduction, young_alive
from dynmod_qt.study.sections.records.counts import KINDS_OF_OFFTAKE

CAUSES: tuple[Cause, ...] = ("death", "offtake")
_COUNTED = ("at_start", "deaths", "offtakes", "intakes", "births")
_PROBABILITIES = (
    "crude",
    "crude_from_hazards",
    "corrected",
    "corrected_from_hazard",
    "corrected_from_short_periods",
    "survival",
    "stillbirth",
)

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


def _with_herds(whole: Indicators, without: Indicators, group: Integers) -> Indicators:
    """`without` has a value for each herd of each group."""

    def scale(key: str) -> Scale:
        return PROBABILITY if key.rpartition(".")[2] in _PROBABILITIES else LOG

    return whole | {
        key: with_herd_interval(whole[key], rest.value, group, scale(key)) for key, rest in without.items()
    }


def count_rates(sheet: CountSheet, factors: Sequence[Factor]) -> GroupRates:
    """A column that the sheet lacks gives no rate, and an unknown count keeps its row out of that rate."""
    groups, rows = sheet.groups(factors), _count_columns(sheet)
    totals = {name: sums_by(groups.of_row, column) for name, column in rows.items()}
    found = _count_indicators(sheet, totals)
    if (herds := sheet.herds) is not None:
        part, first = number_groups([groups.of_row, herds], len(herds))
        parts = {name: sums_by(part, column) for name, column in rows.items()}
        group = groups.of_row[first]
        found = _with_herds(found, _count_indicators(sheet, without_each(parts, group)), group)
    return GroupRates(groups, _counts_of(totals, "death", sheet.months), found)


def _count_columns(sheet: CountSheet) -> Totals:
    """What adds up from row to row. Each cause of exit has the counts of the rows where it is known."""
    counts, seen = sheet.counts, sheet.column("parturitions")
    years, has_sales = counts.years_at_risk, ~sheet.is_unknown(*KINDS_OF_OFFTAKE)
    columns = {name: getattr(counts, name) for name in _COUNTED} | {
        "years": years,
        "months": sheet.column("animal_months"),
    }
    return {
        **{f"death.{name}": column for name, column in columns.items()},
        **{f"offtake.{name}": np.where(has_sales, column, 0) for name, column in columns.items()},
        "parturitions": np.nan_to_num(seen),
        "parturition_years": np.where(np.isnan(seen), 0, years),
        "intake_years": np.where(sheet.is_unknown("purchases"), 0, years),
    }


def _counts_of(totals: Totals, cause: Cause, months: float) -> Counts:
    return Counts.of(
        **{name: totals[f"{cause}.{name}"] for name in (*_COUNTED, "years")}, period_years=months / 12
    )


def _count_indicators(sheet: CountSheet, totals: Totals) -> Indicators:
    found: Indicators = {}
    causes: tuple[Cause, ...] = CAUSES if sheet.has("offtakes") else ("death",)
    for cause in causes:
        counts = _counts_of(totals, cause, sheet.months)
        found |= _of_exit(cause, exit_rates(counts, cause))
        if not sheet.has("years_at_risk"):
            del found[f"{cause}.hazard_without_time"]
        if sheet.has("animal_months"):
            monthly = probability(counts.events(cause), totals[f"{cause}.months"])
            found[f"{cause}.corrected_from_short_periods"] = compounded(monthly, sheet.months)
    found["survival"] = crude_survival(counts)
    if sheet.has("purchases"):
        found["intake"] = hazard(totals["death.intakes"], totals["intake_years"])
    if sheet.has("parturitions"):
        found["parturition"] = hazard(totals["parturitions"], totals["parturition_years"])
    return found


def cell_rates(summed: GroupedCells) -> GroupRates:
    """Probabilities are over one cell, but for those compounded from short periods, which are over a year."""
    return GroupRates(summed.groups, summed.cells.counts, _of_cells(summed, _exit_indicators))


def _of_cells(summed: GroupedCells, indicators: Callable[[Cells], Indicators]) -> Indicators:
    found = indicators(summed.cells)
    if summed.by_herd is None:
        return found
    parts, group = summed.by_herd
    rest = replace(
        parts, totals=without_each(parts.totals, group), covered=without_each(parts.covered, group)
    )
    return _with_herds(found, indicators(rest), group)


def _exit_indicators(cells: Cells) -> Indicators:
    phases = cells.calendar.phases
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
    return found | {"intake": intake_hazard(cells.counts)}


def _breeding_indicators(cells: Cells) -> Indicators:
    litters = reproduction(cells.litters)
    keys = ("parturition", "interval_years", "abortion", "prolificacy", "stillbirth", "fecundity")
    return {key: getattr(litters, key) for key in keys}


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
    records: Records,
    cutting: Cutting,
    factors: Sequence[Factor],
    from_months: int,
    curves: AgeCurves,
    unit: str | None = None,
) -> GroupRates:
    """Per female of breeding age. The young die as do those of the same groups, season and year."""
    factors = [factor for factor in factors if factor.key != "sex"]
    cells = cut(breeding_females(records, from_months), cutting, factors, unit=unit)
    summed = grouped(cells, cutting, factors, unit=unit)
    found = _of_cells(summed, _breeding_indicators)
    of_young = curves.groups([factor for factor in factors if factor in curves.factors])
    cohorts = dict(zip(of_young.levels, curves.cohorts(of_young, WEANING_MONTHS[-1]), strict=True))
    places = [factors.index(factor) for factor in of_young.factors]
    own = [cohorts.get(tuple(levels[place] for place in places)) for levels in summed.groups.levels]
    for months in WEANING_MONTHS:
        found[f"young_alive.{months}"] = young_alive(found["fecundity"], _death_by(months, own))
    return GroupRates(summed.groups, summed.cells.counts, found)


def _death_by(months: int, cohorts: Sequence[PseudoCohort | None]) -> Estimate:
    columns = np.full((5, len(cohorts)), np.nan)
    for index, cohort in enumerate(cohorts):
        if cohort and len(cohort.end_age_years) >= months:
            death = cohort.corrected[months - 1]
            columns[:, index] = death.value, death.standard_error, death.low, death.high, death.events
    value, standard_error, low, high, events = columns
    return Estimate(value, standard_error, low, high, events)
