"""Lexis cells: careers grouped by age and calendar time, then merged as the user wishes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from dynmod_qt.errors import InputError
from dynmod_qt.model.arrays import Array, Integers, Mask, ratio
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.records.careers import Labels, Records, number_groups
from dynmod_qt.records.counts import Cause, Counts, ExitRates, exit_rates
from dynmod_qt.records.cutting import LITTER_MEASURES, Grid, Shape, Totals, tally
from dynmod_qt.records.estimate import hazard
from dynmod_qt.records.periods import Calendar, Seasons
from dynmod_qt.records.reproduction import Litters
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import exact

Key = Literal["sex", "cohort", "age", "period", "age_band", "season", "year", "birth_year"]
_COUNTED = ("at_start", "deaths", "offtakes", "years", "intakes", "losses", "span_years")


@dataclass(frozen=True, eq=False)
class Cells:
    """One row for each cell that an animal passed through, told apart by `groups` and `keys`.

    `totals` covers everything observed, and gives hazards. `covered` leaves out the cells that the survey
    does not wholly cover, and gives probabilities. In merged cells n counts animal-periods, so that
    a probability is still that of one period.
    """

    shape: Shape
    calendar: Calendar
    groups: Mapping[str, Labels]
    keys: Mapping[Key, Integers]
    totals: Totals
    covered: Totals

    def __len__(self) -> int:
        return len(self.totals["years"])

    @property
    def complete(self) -> Mask:
        return self.totals["cut_short"] == 0

    @property
    def counts(self) -> Counts:
        return self._counts(self.totals)

    @property
    def complete_counts(self) -> Counts:
        return self._counts(self.covered)

    @property
    def births(self) -> Array:
        return self.totals["births"]

    @property
    def litters(self) -> Litters:
        return litters_of(self.totals)

    def exit_rates(self, cause: Cause = "death") -> ExitRates:
        counts = self.counts
        return replace(
            exit_rates(self.complete_counts, cause), hazard=hazard(counts.events(cause), counts.years)
        )

    def where(self, kept: Mask) -> "Cells":
        return replace(
            self,
            groups={name: labels[kept] for name, labels in self.groups.items()},
            keys={name: key[kept] for name, key in self.keys.items()},
            totals={name: total[kept] for name, total in self.totals.items()},
            covered={name: total[kept] for name, total in self.covered.items()},
        )

    def key(
        self, name: Key, age_from_months: Sequence[float] = (), seasons: Seasons | None = None
    ) -> Integers:
        """A key of each cell. Bands and seasons are numbered by their place in the lists given."""
        phases = self.calendar.phases
        if name in self.keys:
            return self.keys[name]
        if name == "year":
            return self.keys["period"] // phases
        if name == "birth_year":
            return self.keys["cohort"] // phases
        if name == "season":
            return self.calendar.season_of_phases(seasons or {})[self.keys["period"] % phases]
        if name != "age_band":
            raise KeyError(name)
        for months in age_from_months:
            if abs(months * phases / 12 - round(months * phases / 12)) > 1e-6:
                raise InputError(
                    _(
                        "An age band starts inside a cell, at {months} months. Move it or change the width.",
                        months=exact(months),
                    )
                )
        age = age_at_start(self.keys["age"]) if self.shape == Shape.VERTICAL else self.keys["age"]
        return self.calendar.band_of_ages(age, age_from_months)

    def merged(
        self,
        by: Sequence[Key] = (),
        groups: Sequence[str] = (),
        *,
        age_from_months: Sequence[float] = (),
        seasons: Seasons | None = None,
    ) -> "Cells":
        """Add up the cells that share these groups and keys (docs/field-rates.md, Lexis cells)."""
        keys = {name: self.key(name, age_from_months, seasons) for name in by}
        labels = {name: self.groups[name] for name in groups}
        cell, first = number_groups([*labels.values(), *keys.values()], len(self))
        return replace(
            self,
            groups={name: column[first] for name, column in labels.items()},
            keys={name: column[first] for name, column in keys.items()},
            totals={name: np.bincount(cell, total).astype(float) for name, total in self.totals.items()},
            covered={name: np.bincount(cell, total).astype(float) for name, total in self.covered.items()},
        )

    def _counts(self, totals: Totals) -> Counts:
        at_start = np.full(len(self), np.nan) if self.shape == Shape.SQUARE else totals["at_start"]
        return Counts.of(
            at_start,
            totals["deaths"],
            totals["offtakes"],
            totals["years"],
            intakes=totals["intakes"],
            losses=totals["losses"],
            period_years=ratio(totals["span_years"], at_start),
        )


def age_at_start(vertical_age: Integers) -> Integers:
    """Whole periods of age when a vertical cell opens; the cell of birth is given age 0 too."""
    return np.maximum(vertical_age - 1, 0)


def litters_of(totals: Totals) -> Litters:
    return Litters(totals["female_years"], **{name: totals[name] for name in LITTER_MEASURES})


def lexis_cells(
    records: Records,
    shape: Shape,
    calendar: Calendar,
    groups: Sequence[str] = (),
    *,
    by_sex: bool = True,
    progress: Progress = no_progress,
) -> Cells:
    """The cells of each sex and group, keyed by `cohort`, `age` and `period`, where period = cohort + age.

    See docs/field-rates.md, Lexis cells.
    """
    careers = records.careers
    grid = Grid.over(careers, shape, calendar)
    columns = [careers.groups[name] for name in groups]
    stratum, example = number_groups([*columns, careers.sex] if by_sex else columns, len(careers))
    ages = len(grid.age_edges)
    # A square's period less its age can fall just before the first cohort.
    cohorts = len(grid.period_edges) + ages

    def key_of(career: Integers, age: Integers, period: Integers) -> Integers:
        return (stratum[career] * cohorts + period - age + ages) * ages + age

    key, totals = tally(records, grid, key_of, stratum, progress)
    of_stratum, cohort, age = np.unravel_index(key, (max(len(example), 1), cohorts, ages))
    career, cohort = example[of_stratum], cohort - ages + grid.first_period
    keys: dict[Key, Integers] = {"sex": careers.sex[career]} if by_sex else {}
    keys.update({"cohort": cohort, "age": age, "period": cohort + age})
    if shape == Shape.SQUARE:
        covered = {name: np.zeros(len(key)) for name in _COUNTED}
    else:
        covered = {name: totals[name] * (totals["cut_short"] == 0) for name in _COUNTED}
    return Cells(
        shape, calendar, {name: careers.groups[name][career] for name in groups}, keys, totals, covered
    )
