"""Random numbers that belong to an animal, so that it has the same luck in every scenario.

They come from its key through SplitMix64 (Steele, Lea and Flood, 2014). NumPy's generators cannot
serve here, since they hold one stream each and there is a stream for every animal.
"""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from dynmod_qt.model.arrays import Array, Integers

Keys = NDArray[np.uint64]


class Draw(IntEnum):
    """What a number decides. MOVE takes one more for each class."""

    SALE = 0
    LOSS = 1
    CAUSE = 2
    PARTURITION = 3
    NEXT_PARTURITION = 4
    LITTER = 5
    LITTER_SIZE = 6
    BORN_ALIVE = 7
    SEX = 8
    SKIP = 9
    ROUNDING = 10
    MOVE = 11


def branch(keys: Keys, number: Integers | int) -> Keys:
    """A new key for each key and number."""
    mixed = keys + np.array(number, np.uint64, ndmin=1) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        mixed ^= mixed >> np.uint64(shift)
        mixed *= np.uint64(factor)
    return mixed ^ (mixed >> np.uint64(31))


def uniform(keys: Keys, draw: Integers | int) -> Array:
    """Above 0 and below 1."""
    return ((branch(keys, draw) >> np.uint64(12)).view(np.int64) + 0.5) * 2.0**-52


def exponential(keys: Keys, draw: Integers | int) -> Array:
    return -np.log(uniform(keys, draw))
