"""Exact ageing for many herds at once (docs/model.md, Ageing and PROJ).

The animals of a group share one survival for a whole year, and each leaves at a step known from its
entry. So each group keeps a calendar of who is due to leave when, and goes through it once a year, where
exact_ages.py goes through every age at every step. Nothing is subtracted, so an emptied group holds
exactly nothing, and survival above 1 (negative offtake) has no rounding error to multiply.

In this module the herds lie along one last axis. A step's number starts from 0 in each year.
"""

from functools import cached_property

import numpy as np

from dynmod_qt.model.arrays import Array, Integers
from dynmod_qt.model.ceiling import share_kept
from dynmod_qt.model.exact_ages import follow_exact_ages
from dynmod_qt.model.following import Course, Followed
from dynmod_qt.model.herd import ADULT, FEMALE, JUVENILE, MALE, SUBADULT

FEWEST_HERDS = 8  # for fewer, going through every age is quicker at a monthly step
_WHOLE_YEAR = slice(None)


class _Survival:
    """In one group, during a spell. Tables have a row for each number of steps, from 0."""

    def __init__(self, exit_hazard: Array, lasts: Integers, per_year: int, youngest: Integers) -> None:
        self._exit_hazard, self._lasts, self._youngest = exit_hazard, lasts, youngest
        steps = np.arange(per_year + 1)[:, None]
        self.one_step = np.exp(-exit_hazard)
        # Only those that enter and leave within one year need this, and a longer stay might overflow.
        self.whole_stay = np.exp(-exit_hazard * np.minimum(lasts, per_year))
        self.still_in = np.exp(-exit_hazard * steps) * (steps < lasts)
        self.steps_lived = np.zeros_like(self.still_in)
        for step in range(per_year):
            np.add(self.steps_lived[step], self.still_in[step], out=self.steps_lived[step + 1])

    @cached_property
    def spread(self) -> Array:
        """Shares of arrivals by the step at which they are due to leave, as in `spread_over_ages`."""
        age = self._lasts - 1 - np.arange(self._lasts.max())[:, None]
        commonest = np.where(self._exit_hazard > 0, self._youngest, self._lasts - 1)
        weight = np.exp(-abs(self._exit_hazard * (age - commonest))) * (age >= self._youngest)
        return weight / weight.sum(axis=0)


class _Calendar:
    """One group of every herd.

    `due[step]` is the heads at the year's start that will outgrow the group at that step, if they live.
    `entering[step]` is the heads that join it at the end of that step.
    """

    survival: _Survival

    def __init__(self, lasts: Integers, per_year: int, is_juvenile: bool, is_open: bool) -> None:
        # An open group is one that outlasts the year, and whose animals start again every year.
        self.lasts = np.full_like(lasts, per_year + 1) if is_open else lasts
        self._per_year, self._is_open = per_year, is_open
        self._youngest = (is_juvenile & (lasts > 1)).astype(np.intp)
        self._is_brief = self.lasts.min() < per_year
        herds, steps = len(lasts), np.arange(per_year)[:, None]
        # A page starts with a year of past steps, which takes the entrants that have left again.
        self._page, self._next_page = np.zeros((2, per_year + max(self.lasts.max(), per_year), herds))
        self._cell_when_due = (steps + self.lasts) * herds + np.arange(herds)
        # A first row of zeros stands for all the steps before this year.
        self._entered = np.zeros((per_year + 1, herds))
        self._cell_of_entry = np.maximum(steps + 1 - self.lasts, 0) * herds + np.arange(herds)
        self.entering = self._entered[1:]

    @property
    def due(self) -> Array:
        return self._page[self._per_year :]

    def start_spell(self, exit_hazard: Array) -> None:
        self.survival = _Survival(exit_hazard, self.lasts, self._per_year, self._youngest)

    def add_newborn(self, heads: Array) -> None:
        self.due[self.lasts - 1, np.arange(len(heads))] += heads

    def start_year(self, arrivals: Array) -> None:
        if self._is_open:
            self.due[-1], self.due[:-1] = self.due.sum(axis=0) + arrivals, 0
        elif arrivals.any():
            self.due[: len(self.survival.spread)] += arrivals * self.survival.spread
        self._due_in_later_years = self.due[self._per_year :].sum(axis=0)

    def leaving(self, steps: slice) -> Array:
        """Those that outgrow the group at these steps. `entering` must be known up to a stay before."""
        survival = self.survival
        leaving = self.due[: self._per_year][steps] * survival.still_in[:-1][steps] * survival.one_step
        if self._is_brief:
            leaving += self._entered.take(self._cell_of_entry[steps]) * survival.whole_stay
        return leaving

    @property
    def due_after(self) -> Array:
        """For each step, the heads at the year's start that do not outgrow the group by its end."""
        after = np.empty_like(self.entering)
        after[-1] = self._due_in_later_years
        for step in range(self._per_year - 1, 0, -1):
            np.add(after[step], self.due[step], out=after[step - 1])
        return after

    def entrants_present(self, step: int, a_step_before: Array) -> Array:
        """This year's entrants that are in the group at the end of that step."""
        if self._is_brief:
            return _weighed(self.entering[: step + 1], self.survival.still_in[step::-1])
        return a_step_before * self.survival.one_step + self.entering[step]

    def head_steps(self) -> Array:
        lived = self.survival.steps_lived
        from_the_start = (
            _weighed(self.due[: self._per_year], lived[1:]) + self._due_in_later_years * lived[-1]
        )
        return from_the_start + _weighed(self.entering, lived[-2::-1])

    def last_count(self) -> Array:
        still_in = self.survival.still_in
        return self._due_in_later_years * still_in[-1] + _weighed(self.entering, still_in[-2::-1])

    def turn_the_year(self, kept: Array) -> None:
        year, still_in, page = self._per_year, self.survival.still_in, self._next_page
        np.multiply(self.due[year:], still_in[-1] * kept, out=page[year:-year])
        page[-year:] = 0
        page.ravel()[self._cell_when_due] = self.entering * still_in[-2::-1] * kept
        self._page, self._next_page = page, self._page


def follow_exact_calendars(course: Course) -> Followed:
    """Gives what `follow_exact_ages` does, and leaves it the step-by-step counts, if they are asked for."""
    herd, per_year = course.herd, course.herd.steps_per_year
    *herds, years = course.shape

    def herds_last(numbers: Array, *ending: int) -> Array:
        by_herd = np.broadcast_to(numbers, (*herds, *ending)).reshape(-1, *ending)
        return np.moveaxis(by_herd, 0, -1)

    def herds_first(numbers: Array) -> Array:
        return np.moveaxis(numbers, -1, 0).reshape(*herds, *numbers.shape[:-1])

    spells = course.exit_hazard.shape[-3]
    exit_hazard = herds_last(course.exit_hazard, spells, 2, 3).copy()
    fertility = herds_last(herd.newborn_per_female, spells, 2).copy()
    lasts = herds_last(herd.steps, spells, 2, 3)[0].astype(np.intp)
    females, males = (
        [
            _Calendar(lasts[sex, age], per_year, age == JUVENILE, age == ADULT and not herd.culls_by_age)
            for age in (JUVENILE, SUBADULT, ADULT)
        ]
        for sex in (FEMALE, MALE)
    )
    groups = dict(zip(np.ndindex(2, 3), females + males, strict=True))
    for sex, newborn in enumerate(herds_last(course.newborn, 2)):
        groups[sex, JUVENILE].add_newborn(newborn)

    count = lasts.shape[-1]
    last_count, head_steps = np.empty((2, years, 2, 3, count))
    kept, mothers, culled = np.ones((years, count)), np.empty((years, count)), np.empty((years, 2, count))
    for year, spell in enumerate(course.spells):
        arrivals = herds_last(course.arrivals(year), 2, 3)
        for group, calendar in groups.items():
            if year:
                calendar.turn_the_year(kept[year - 1])
            if not year or spell != course.spells[year - 1]:
                calendar.start_spell(exit_hazard[spell][group])
            calendar.start_year(arrivals[group])
        mothers_by_step = _follow_females(females, fertility[spell, FEMALE])
        _follow_males(males, mothers_by_step * fertility[spell, MALE])
        mothers[year] = mothers_by_step.sum(axis=0)
        culled[year] = [sex[ADULT].leaving(_WHOLE_YEAR).sum(axis=0) for sex in (females, males)]
        for group, calendar in groups.items():
            last_count[year][group], head_steps[year][group] = calendar.last_count(), calendar.head_steps()
        if course.ceiling:
            kept[year] = share_kept(course.ceiling, herds_first(last_count[year]), year).ravel()

    return Followed(
        last_count=herds_first(last_count),
        share_kept=herds_first(kept),
        head_steps=herds_first(head_steps),
        mothers=herds_first(mothers),
        culled=herds_first(culled),
        steps=lambda: follow_exact_ages(course).steps(),
    )


def _follow_females(females: list[_Calendar], daughters: Array) -> Array:
    """Fills in a year's entrants, and gives the adults at the end of each step."""
    juveniles, subadults, adults = females
    mothers = adults.due_after * adults.survival.still_in[1:]
    new_mothers = np.zeros_like(daughters)
    # The steps of a stretch can be taken together, since nobody born in it is weaned in it.
    stretch = int(juveniles.lasts.min())
    for first in range(0, len(mothers), stretch):
        steps = slice(first, first + stretch)
        subadults.entering[steps] = juveniles.leaving(steps)
        adults.entering[steps] = subadults.leaving(steps)
        for step in range(len(mothers))[steps]:
            new_mothers = adults.entrants_present(step, new_mothers)
            mothers[step] += new_mothers
        juveniles.entering[steps] = mothers[steps] * daughters
    return mothers


def _follow_males(males: list[_Calendar], newborn: Array) -> None:
    juveniles, subadults, adults = males
    juveniles.entering[:] = newborn
    subadults.entering[:] = juveniles.leaving(_WHOLE_YEAR)
    adults.entering[:] = subadults.leaving(_WHOLE_YEAR)


def _weighed(heads: Array, weights: Array) -> Array:
    """Their products, summed over the steps."""
    return np.einsum("sh,sh->h", heads, weights)
