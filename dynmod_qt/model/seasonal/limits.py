"""What a flock's rates allow, before any target is set."""

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.model.arrays import Array, Mask
from dynmod_qt.model.matrices import yearly_multiplication
from dynmod_qt.model.seasonal.flock import Flock, over_tables


def max_multiplication(flock: Flock) -> Array:
    """Growth potential: the yearly multiplication with no offtake and no intake.

    See docs/seasonal-model.md, Seasonal steady state.
    """

    def potential(some: Flock) -> Array:
        cycle = some.life_cycle("F", 1 - some.rate("F", "death"))
        return yearly_multiplication(cycle, some.phases)

    return over_tables(potential, flock, flock.tables)


def max_intensity(flock: Flock) -> Array:
    """The intensity at which the first band of females is emptied; 0 if they have no offtake to scale.

    See docs/seasonal-model.md, Seasonal steady state.
    """
    offtake = flock.rate("F", "offtake")
    taken = (offtake > 0) & flock.in_use("F")
    emptying = np.where(taken, flock.survival("F", 0) / np.where(taken, offtake, 1), np.inf)
    return np.where(taken.any(axis=(-3, -2, -1)), np.maximum(emptying.min(axis=(-3, -2, -1)), 0), 0)


def reachable_multiplication(flock: Flock) -> tuple[Array, Array]:
    """The lowest and highest target that an intensity can meet. Unlike the potential, both count intake.

    See docs/seasonal-model.md, Seasonal steady state.
    """

    def at_both_ends(some: Flock) -> Array:
        cycles = (
            some.life_cycle("F", some.survival("F", intensity)) for intensity in (max_intensity(some), 0.0)
        )
        return np.stack([yearly_multiplication(cycle, some.phases) for cycle in cycles], axis=-1)

    lowest, highest = np.moveaxis(over_tables(at_both_ends, flock, flock.tables), -1, 0)
    return np.asarray(lowest), np.asarray(highest)


def negative_survival(flock: Flock, sex: str) -> Mask:
    """The (..., years, seasons, bands) cells that lose more animals than they hold at any intensity.

    See docs/seasonal-model.md, Seasonal steady state.
    """
    return (flock.survival(sex, 0) < -1e-12) & flock.in_use(sex)


def open_class_survival(flock: Flock, sex: str, intensity: ArrayLike = 0.0) -> Array:
    """Yearly multiplication of the last class if nothing entered it; 0 where it is culled.

    See docs/seasonal-model.md, Seasonal steady state.
    """
    rates = flock.sexes[sex]
    survival = flock.by_phase(flock.survival(sex, intensity))[..., rates.band[-1]]
    return np.prod(np.maximum(survival, 0) ** (1 / flock.years), axis=-1) * rates.open_ended
