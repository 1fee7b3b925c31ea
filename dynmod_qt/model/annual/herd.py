"""Rates by year of age, and the coefficients that a year's step takes from them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.model.arrays import Array

SEXES = ("F", "M", "C")


@dataclass(frozen=True, eq=False)
class AnnualHerd:
    """Lists by year of age. A sex has as many classes as death rates; other lists are 0 past their end."""

    fecundity: ArrayLike
    death: Mapping[str, ArrayLike]  # F, and optionally M and C
    sales: Mapping[str, ArrayLike] = field(default_factory=dict)
    castration: ArrayLike = ()
    female_at_birth: float = 0.5
    plain: bool = False  # take the rates of an age as they are, not as the mean over the year that follows

    def __post_init__(self) -> None:
        lists = [("F", self.fecundity), ("M", self.castration), *self.sales.items()]
        classes = self.classes
        if "F" not in classes or any(
            np.any(np.asarray(rates)[classes.get(sex, 0) :]) for sex, rates in lists
        ):
            raise ValueError("every rate needs a death rate of the same sex and age")
        if np.any(self.castration) and "C" not in classes:
            raise ValueError("castration needs death rates of castrates")

    @property
    def classes(self) -> dict[str, int]:
        """The number of classes of each sex that is present, in the order of the matrix."""
        return {sex: np.size(self.death[sex]) for sex in SEXES if np.size(self.death.get(sex, ()))}

    def by_class(self, sex: str, values: ArrayLike) -> Array:
        """A list with exactly one value for each class of a sex."""
        given = np.asarray(values, dtype=float)[: self.classes[sex]]
        return np.pad(given, (0, self.classes[sex] - len(given)))

    def dying(self, sex: str) -> Array:
        """Share of each class that dies within the year (docs/seasonal-model.md, Annual age classes)."""
        death = self.by_class(sex, self.death[sex])
        return death if self.plain else (death + _next_age(death)) / 2

    def survival(self, sex: str) -> Array:
        """P: share of each class that is neither dead nor sold a year later, before culling for age.

        See docs/seasonal-model.md, Annual age classes.
        """
        return (1 - self.dying(sex)) * (1 - self.by_class(sex, self.sales.get(sex, ())))

    def born(self, sex: str) -> Array:
        """Young of a sex born within the year to a female of each class.

        See docs/seasonal-model.md, Annual age classes.
        """
        share = {"F": self.female_at_birth, "M": 1 - self.female_at_birth, "C": 0.0}[sex]
        young = self.by_class("F", self.fecundity)
        return share * (young if self.plain else (young + self.survival("F") * _next_age(young)) / 2)

    def newborn_dying(self, sex: str) -> float:
        """Share of the year's young that die before they are counted."""
        return 0.0 if self.plain else float(np.asarray(self.death[sex])[0]) / 2

    def recruits(self, sex: str) -> Array:
        """F: young of a sex counted a year later, for a female of each class.

        See docs/seasonal-model.md, Annual age classes.
        """
        return self.born(sex) * (1 - self.newborn_dying(sex))

    def split(self, stacked: Array) -> dict[str, Array]:
        """A last axis of all classes, cut up by sex."""
        ends = np.cumsum(list(self.classes.values()))
        return dict(zip(self.classes, np.split(stacked, ends[:-1], axis=-1), strict=True))

    def stacked(self, heads: Mapping[str, ArrayLike]) -> Array:
        """Heads by sex as one vector, with 0 for a sex or age that is left out."""
        if any(np.any(np.asarray(given)[self.classes.get(sex, 0) :]) for sex, given in heads.items()):
            raise ValueError("there are animals in a class that the herd does not have")
        return np.concatenate([self.by_class(sex, heads.get(sex, ())) for sex in self.classes])


def _next_age(rates: Array) -> Array:
    return np.append(rates[1:], 0.0)
