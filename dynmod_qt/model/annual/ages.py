"""Ages at first calving and at culling, as single changes to the lists of rates."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.model.annual.herd import AnnualHerd
from dynmod_qt.model.arrays import Array


def age_at_first_calving(herd: AnnualHerd) -> int | None:
    """The first age with any fecundity."""
    fertile = np.flatnonzero(herd.fecundity)
    return int(fertile[0]) if len(fertile) else None


def with_first_calving(herd: AnnualHerd, age: int) -> AnnualHerd:
    """Slide the fecundities to start at this age. The last fertile age stays, unless this one is later.

    See docs/seasonal-model.md, Annual age classes.
    """
    fecundity = herd.by_class("F", herd.fecundity)
    fertile = np.flatnonzero(fecundity)
    if not len(fertile) or not 0 <= age < len(fecundity):
        raise ValueError("first calving needs some fecundity, and an age that females reach")
    last = max(fertile[-1], age)
    moved = np.zeros_like(fecundity)
    moved[age : last + 1] = _resized(fecundity[fertile[0] : fertile[-1] + 1], last + 1 - age)
    return replace(herd, fecundity=moved)


def with_culling_age(herd: AnnualHerd, age: int, sex: str = "F") -> AnnualHerd:
    """Give a sex this many classes, by cutting its lists or repeating the rates of its last class.

    See docs/seasonal-model.md, Annual age classes.
    """
    if age < 1:
        raise ValueError("a sex needs at least one class")

    def resized(rates: ArrayLike) -> Array:
        return _resized(herd.by_class(sex, rates), age)

    return replace(
        herd,
        fecundity=resized(herd.fecundity) if sex == "F" else herd.fecundity,
        death={**herd.death, sex: resized(herd.death[sex])},
        sales={key: resized(rates) if key == sex else rates for key, rates in herd.sales.items()},
        castration=resized(herd.castration) if sex == "M" and np.size(herd.castration) else herd.castration,
    )


def _resized(rates: Array, length: int) -> Array:
    return np.take(rates, np.arange(length), mode="clip")
