"""Field rates as the seasonal table's probabilities per phase, for all the records or for resamples.

That table moves heads from one phase to the next: each rate is events per head present when a phase
opens, and animals born during the phase count as heads of the first band. Vertical cells count the same.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.model.arrays import Array, Integers, ratio
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.records.careers import FEMALE, Records, number_groups
from dynmod_qt.records.cutting import LITTER_MEASURES, Grid, Shape, Totals, tally
from dynmod_qt.records.estimate import Estimate, hazard, probability
from dynmod_qt.records.lexis import age_at_start, litters_of
from dynmod_qt.records.periods import Calendar, Seasons
from dynmod_qt.records.reproduction import reproduction

MEASURES = (
    *("heads", "newborn_heads"),
    *("years", "births", "intakes", "deaths", "offtakes"),
    *LITTER_MEASURES,
)
_CELL_AXES = (-3, -2, -1)


@dataclass(frozen=True)
class SeasonalCells:
    """The rows of a seasonal table: two sexes, these age bands and these seasons."""

    calendar: Calendar
    age_from_months: Sequence[float]
    seasons: Seasons

    @property
    def shape(self) -> tuple[int, int, int]:
        return 2, len(self.age_from_months), len(self.seasons)


@dataclass(frozen=True, eq=False)
class UnitTallies:
    """What each career or herd adds to the table: a SciPy sparse matrix of (unit, measure × cell).

    `career` is one career of each unit, from which to read the unit's groups.
    """

    layout: SeasonalCells
    matrix: Any
    career: Integers
    has_parturitions: bool

    def __len__(self) -> int:
        return len(self.career)

    def totals(self, weights: ArrayLike | None = None) -> Totals:
        """Each measure as (..., sex, age band, season); `weights` (..., unit) counts each unit's draws."""
        draws = np.ones(len(self)) if weights is None else np.asarray(weights, dtype=float)
        sums = np.asarray(draws.reshape(int(np.prod(draws.shape[:-1])), len(self)) @ self.matrix)
        by_measure = np.moveaxis(sums.reshape(*draws.shape[:-1], len(MEASURES), *self.layout.shape), -4, 0)
        totals = dict(zip(MEASURES, by_measure, strict=True))
        if not self.has_parturitions:
            totals.update({name: totals[name] * np.nan for name in LITTER_MEASURES})
        return totals


def unit_tallies(
    records: Records, layout: SeasonalCells, unit: Sequence[str] = (), progress: Progress = no_progress
) -> UnitTallies:
    """Tallies by career or, with `unit` naming grouping columns, by each combination of their values."""
    from scipy.sparse import csr_array

    careers, calendar = records.careers, layout.calendar
    unit_of = example = np.arange(len(careers))
    if unit:
        unit_of, example = number_groups([careers.groups[name] for name in unit], len(careers))
    grid = Grid.over(careers, Shape.VERTICAL, calendar)
    band = calendar.band_of_ages(age_at_start(np.arange(len(grid.age_edges))), layout.age_from_months)
    season = calendar.season_of_phases(layout.seasons)
    sexes, bands, seasons = layout.shape
    stratum = unit_of * sexes + careers.sex

    def key_of(career: Integers, age: Integers, period: Integers) -> Integers:
        return (stratum[career] * bands + band[age]) * seasons + season[period % calendar.phases]

    key, totals = tally(records, grid, key_of, stratum, progress)
    cells = sexes * bands * seasons
    values = np.nan_to_num(np.array([totals[name] for name in MEASURES]))
    measure, place = np.nonzero(values)
    matrix = csr_array(
        (values[measure, place], (key[place] // cells, measure * cells + key[place] % cells)),
        shape=(len(example), len(MEASURES) * cells),
    )
    return UnitTallies(layout, matrix, example, records.parturitions is not None)


@dataclass(frozen=True, eq=False)
class PhaseRates:
    """Rates per phase as (..., sex, age band, season), then two of shape (...); NaN with no data."""

    fertility: Array
    death: Array
    offtake: Array
    intake: Array
    prolificacy: Array
    female_at_birth: Array


def _dams(totals: Totals) -> Array:
    """Heads that can give birth: the table's newborn do not."""
    return np.maximum(totals["heads"] - totals["newborn_heads"], 0)


def _births_by_sex(totals: Totals) -> tuple[Array, Array]:
    births = totals["births"].sum(axis=(-2, -1))
    return births[..., FEMALE], births.sum(axis=-1)


def phase_rates(totals: Totals) -> PhaseRates:
    """Values alone, for any number of replicates at once. Prolificacy counts live young.

    See docs/field-rates.md, Rates for the herd models.
    """
    return PhaseRates(
        fertility=ratio(totals["parturitions"], _dams(totals)),
        death=ratio(totals["deaths"], totals["heads"]),
        offtake=ratio(totals["offtakes"], totals["heads"]),
        intake=ratio(totals["intakes"], totals["heads"]),
        prolificacy=ratio(totals["born_alive"].sum(axis=_CELL_AXES), totals["counted"].sum(axis=_CELL_AXES)),
        female_at_birth=ratio(*_births_by_sex(totals)),
    )


@dataclass(frozen=True, eq=False)
class SeasonalRates:
    """`PhaseRates` with their uncertainty. Death and offtake are NaN where events outnumber heads."""

    fertility: Estimate
    death: Estimate
    offtake: Estimate
    intake: Estimate
    prolificacy: Estimate
    female_at_birth: Estimate


def seasonal_rates(
    records: Records, layout: SeasonalCells, progress: Progress = no_progress
) -> SeasonalRates:
    """The table's rates with their intervals (docs/field-rates.md, Rates for the herd models)."""
    totals = unit_tallies(records, layout, progress=progress).totals()
    pooled = {name: np.asarray(totals[name].sum()) for name in LITTER_MEASURES}
    litters = litters_of({**pooled, "female_years": np.asarray(totals["years"][FEMALE].sum())})
    return SeasonalRates(
        fertility=hazard(totals["parturitions"], _dams(totals)),
        death=probability(totals["deaths"], totals["heads"]),
        offtake=probability(totals["offtakes"], totals["heads"]),
        intake=hazard(totals["intakes"], totals["heads"]),
        prolificacy=reproduction(litters).net_prolificacy,
        female_at_birth=probability(*_births_by_sex(totals)),
    )


def seasonal_rates_by_year(records: Records, layout: SeasonalCells) -> dict[int, SeasonalRates]:
    """One table for each year that the survey touches."""
    careers, calendar = records.careers, layout.calendar
    if not len(careers):
        return {}
    first, last = calendar.year_of([careers.entry.min(), careers.exit.max()]).tolist()
    starts = calendar.first_day(np.arange(first, last + 2) * calendar.phases).tolist()
    return {
        year: seasonal_rates(records.between(starts[index], starts[index + 1] - 1), layout)
        for index, year in enumerate(range(first, last + 1))
    }
