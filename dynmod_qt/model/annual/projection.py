"""Any herd carried forward, and its females carried back."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.model.annual.herd import AnnualHerd
from dynmod_qt.model.annual.matrix import herd_matrix
from dynmod_qt.model.arrays import Array


class BackwardStop(Enum):
    NO_SURVIVORS = auto()  # the matrix has no inverse: nothing is left of the class a year later
    LAST_CLASS_BARREN = auto()  # the matrix has no inverse: the last class leaves no young to count it by
    NEGATIVE_CLASS = auto()  # no herd a year earlier leads to the last one found


@dataclass(frozen=True, eq=False)
class BackwardProjection:
    females: Array  # (years, classes): row k is k years ago, as far back as could be reached
    stop: BackwardStop | None = None
    age: int | None = None  # the class at fault
    heads: float | None = None  # its negative number, len(females) years ago


def project_forward(herd: AnnualHerd, start: Mapping[str, ArrayLike], years: int) -> dict[str, Array]:
    """Heads by sex as (years + 1, classes), from the start (docs/seasonal-model.md, Annual age classes)."""
    matrix = herd_matrix(herd)
    heads = [herd.stacked(start)]
    for _ in range(years):
        heads.append(matrix @ heads[-1])
    return herd.split(np.array(heads))


def project_backward(herd: AnnualHerd, females: ArrayLike, years: int) -> BackwardProjection:
    """The females of earlier years: each class from the next one, and the last from the young left over.

    See docs/seasonal-model.md, Annual age classes.
    """
    survival, recruits = herd.survival("F")[:-1], herd.recruits("F")
    past = [herd.split(herd.stacked({"F": females}))["F"]]
    if not survival.all():
        return BackwardProjection(np.array(past), BackwardStop.NO_SURVIVORS, int(np.argmin(survival)))
    if recruits[-1] == 0:
        return BackwardProjection(np.array(past), BackwardStop.LAST_CLASS_BARREN, len(survival))
    for _ in range(years):
        younger = past[-1][1:] / survival
        oldest = float((past[-1][0] - recruits[:-1] @ younger) / recruits[-1])
        if oldest < -1e-9 * younger.sum():  # an empty class comes back as a rounding error of either sign
            return BackwardProjection(np.array(past), BackwardStop.NEGATIVE_CLASS, len(survival), oldest)
        past.append(np.append(younger, max(oldest, 0.0)))
    return BackwardProjection(np.array(past))
