"""Calendar periods, seasons and ages, in whole days."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.errors import InputError
from dynmod_qt.model.arrays import Integers
from dynmod_qt.text.language import _

DAYS_A_YEAR = 365
WIDTHS = {"year": 1, "month": 12, "fortnight": 24, "week": 52}

Seasons = Mapping[str, Sequence[int]]
"""The phases of each season, numbered from 1."""


@dataclass(frozen=True, slots=True)
class Calendar:
    """Years that start on the first of `first_month`, cut into `phases` periods.

    Period number = year × phases + phase − 1, where a year is named after the one in which it starts.
    Fortnights start on the 1st and the 16th; the last week takes the year's spare days.
    See docs/field-rates.md, Lexis cells.
    """

    phases: int = 1
    first_month: int = 1

    def __post_init__(self) -> None:
        if self.phases not in WIDTHS.values() or not 1 <= self.first_month <= 12:
            raise ValueError(f"No such calendar: {self}")

    def first_day(self, period: ArrayLike) -> Integers:
        year, phase = np.divmod(np.asarray(period, dtype=np.intp), self.phases)
        months_and_days = {1: (0, 0), 12: (phase, 0), 24: (phase // 2, phase % 2 * 15), 52: (0, phase * 7)}
        months, days = months_and_days[self.phases]
        month = np.asarray((year - 1970) * 12 + self.first_month - 1 + months)
        return month.astype("datetime64[M]").astype("datetime64[D]").astype(np.intp) + days

    def year_of(self, day: ArrayLike) -> Integers:
        month = np.asarray(day).astype("datetime64[D]").astype("datetime64[M]").astype(np.intp)
        return (month - self.first_month + 1) // 12 + 1970

    def season_of_phases(self, seasons: Seasons) -> Integers:
        """The place in `seasons` of each phase's season."""
        pairs = sorted((phase, index) for index, phases in enumerate(seasons.values()) for phase in phases)
        if [phase for phase, _season in pairs] != list(range(1, self.phases + 1)):
            raise InputError(
                _(
                    "To group records by season, put each period from 1 to {count} in one season.",
                    count=self.phases,
                )
            )
        return np.array([season for _phase, season in pairs], dtype=np.intp)

    def band_of_ages(self, ages: Integers, age_from_months: Sequence[float]) -> Integers:
        """The band that holds each age, given in periods."""
        starts = np.asarray(age_from_months, dtype=float) * self.phases / 12
        if len(starts) == 0 or starts[0] != 0 or not (np.diff(starts) > 0).all():
            raise InputError(_("To group records by age, give bands that start at 0 months and then rise."))
        return np.searchsorted(starts, ages + 1e-9, "right") - 1


def age_in_days(years: ArrayLike) -> Integers:
    """Ages to the nearest day, halves up."""
    return np.floor(np.asarray(years, dtype=float) * DAYS_A_YEAR + 0.5 + 1e-9).astype(np.intp)
