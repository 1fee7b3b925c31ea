"""Estimates in one call, where the program gets them by way of a study's settings."""

import numpy as np

from dynmod_qt.records.counts import Counts
from dynmod_qt.records.cutting import Shape
from dynmod_qt.records.estimate import Estimate
from dynmod_qt.records.lexis import lexis_cells, litters_of
from dynmod_qt.records.periods import WIDTHS, Calendar
from dynmod_qt.records.pseudo_cohort import WEANING_MONTHS, pseudo_cohort
from dynmod_qt.records.regression import observations
from dynmod_qt.records.reproduction import reproduction, young_alive


def all_together(counts):
    totals = {name: column.sum() for name, column in vars(counts).items()}
    return Counts.of(**totals | {"period_years": counts.period_years[0]})


def exit_observations(family, counts, factors, cause="death", references=None):
    """Deaths or offtake, out of the corrected number of animals or over the time at risk."""
    base = counts.years_at_risk if family == "poisson" else counts.corrected_size(cause)
    return observations(family, counts.events(cause), base, factors, references)


def young_raised(records, breeding_from_months, months=WEANING_MONTHS):
    """Young alive at each of these ages, per year and female of breeding age."""
    cells = lexis_cells(records, Shape.HORIZONTAL, Calendar(WIDTHS["month"]), by_sex=False)
    breeding = cells.keys["age"] >= breeding_from_months
    litters = litters_of({name: np.asarray(total[breeding].sum()) for name, total in cells.totals.items()})
    death = pseudo_cohort(cells).corrected
    columns = (death.value, death.standard_error, death.low, death.high, death.events)
    last_class = np.minimum(np.asarray(months) - 1, len(death.value))
    value, error, low, high, events = (np.append(column, np.nan)[last_class] for column in columns)
    return young_alive(reproduction(litters).fecundity, Estimate(value, error, low, high, events))
