"""Stack cells by age into the life of one imaginary cohort, and count the young that it raises."""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.records.counts import Cause, probability_over
from dynmod_qt.records.cutting import Shape
from dynmod_qt.records.estimate import FEW_EVENTS, TAIL, Estimate, Z, hazard
from dynmod_qt.records.lexis import Cells
from dynmod_qt.records.periods import age_in_days

WEANING_MONTHS = (3, 6, 9, 12)


@dataclass(frozen=True, eq=False)
class PseudoCohort:
    """By age class: its hazard, and from birth to its end, the corrected probability and the survival.

    `survival` is from death and offtake together. Both are NaN from the first age with no time at risk.
    """

    end_age_years: Array
    hazard: Estimate
    corrected: Estimate
    survival: Estimate


def pseudo_cohort(cells: Cells, cause: Cause = "death") -> PseudoCohort:
    """Stack the cells given: choose one period, year, sex or group first with `Cells.where`.

    See docs/field-rates.md, Lexis cells.
    """
    counts, age = cells.counts, cells.keys["age"]
    years, events, exits = (
        np.bincount(age, column).astype(float)
        for column in (counts.years, counts.events(cause), counts.deaths + counts.offtakes)
    )
    # Animals are on average half a period old when their first vertical cell closes.
    ends = (np.arange(len(years)) + (0.5 if cells.shape == Shape.VERTICAL else 1)) / cells.calendar.phases
    widths = np.diff(ends if cells.shape == Shape.VERTICAL else age_in_days(ends) / age_in_days(1), prepend=0)
    weight = ratio(widths, years)
    leaving = _cumulative_hazard(exits, weight)
    return PseudoCohort(
        end_age_years=ends,
        hazard=hazard(events, years),
        corrected=probability_over(_cumulative_hazard(events, weight), 1),
        survival=leaving.through(lambda total: np.exp(-total), np.exp(-leaving.value)),
    )


def _cumulative_hazard(events: Array, weight: Array) -> Estimate:
    """Running sum of weighted Poisson counts, with Fay and Feuer's gamma interval for few events.

    See docs/field-rates.md, Intervals and tests.
    """
    from scipy.special import gammaincinv

    def quantile(mean: Array, variance: Array, level: float) -> Array:
        return np.where(mean == 0, 0, gammaincinv(ratio(mean**2, variance), level) * ratio(variance, mean))

    total, variance, seen = np.cumsum(events * weight), np.cumsum(events * weight**2), np.cumsum(events)
    heaviest, error = np.maximum.accumulate(weight), np.sqrt(variance)
    # Unequal weights can leave many events worth no more than a few.
    normal = ratio(total**2, variance) >= FEW_EVENTS
    low = np.where(normal, total - Z * error, quantile(total, variance, TAIL))
    high = np.where(normal, total + Z * error, quantile(total + heaviest, variance + heaviest**2, 1 - TAIL))
    return Estimate(total, error, low, high, seen)
