"""What PROJ's two kinds of ageing take and give. The last leading axis is the year."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array, Integers
from dynmod_qt.model.ceiling import Ceiling
from dynmod_qt.model.herd import ADULT, FEMALE, JUVENILE, Herd


@dataclass(frozen=True)
class Course:
    """What a herd goes through. Years in a row with the same rates form a spell, which is worked out once.

    The last leading axis of `herd` and `exit_hazard` is the spell, and `spells` gives each year's.
    """

    herd: Herd
    exit_hazard: Array
    spells: Integers
    newborn: Array
    """At the start, by sex."""
    older: Array
    """The other starting animals, by group."""
    imports: Array
    ceiling: Ceiling

    @property
    def shape(self) -> tuple[int, ...]:
        """The herds, then the years."""
        return self.imports.shape[:-2]

    def arrivals(self, year: int) -> Array:
        """Those that must be given an age as the year starts."""
        return self.imports[..., year, :, :] + (0 if year else self.older)


@dataclass(frozen=True)
class Steps:
    """`heads` is (..., year, count, sex, age group), from just after the imports to the year's end.

    `culled` is (..., year, step, sex): the adults that leave for age.
    """

    heads: Array
    culled: Array


@dataclass(frozen=True)
class Followed:
    """Each year's last count, and its sums over the steps."""

    last_count: Array
    share_kept: Array
    """Of that count, under the ceiling."""
    head_steps: Array
    """Heads at the start of a step, which are those at risk."""
    mothers: Array
    """Adult females at the end of a step, which are those that give birth."""
    culled: Array
    steps: Callable[[], Steps]


def starting_newborn(start: Array, newborn_per_female: Array) -> Array:
    """The starting juveniles that are newborn: at most one step's births to the starting females."""
    return np.minimum(start[..., JUVENILE], start[..., FEMALE, ADULT, None] * newborn_per_female)
