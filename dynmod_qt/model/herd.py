"""A herd's rates (docs/model.md, Rates). Arrays end in (sex, age group); any leading axes are herds."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Annotated

import numpy as np

from dynmod_qt.model.arrays import Array, Integers

SEXES = ("F", "M")
AGES = ("J", "S", "A")
GROUPS = ("FJ", "FS", "FA", "MJ", "MS", "MA")
FEMALE, MALE = 0, 1
JUVENILE, SUBADULT, ADULT = 0, 1, 2
STEPS_PER_YEAR = {"month": 12, "fortnight": 24, "week": 52, "day": 365}
# Durations reach us through months, so whole and half steps can be off by a rounding error.
STEP_TOLERANCE = 1e-9

PerHerd = Annotated[Array, "one number for each herd"]
ByGroup = Annotated[Array, "ends in (sex, age group)"]


@dataclass(frozen=True)
class Births:
    """What an adult female bears. Every model that needs births takes them from here."""

    parturitions: Array
    """In a year."""
    litter_size: Array
    share_alive: Array
    share_female: Array

    @property
    def live_litter(self) -> Array:
        return self.litter_size * self.share_alive

    @property
    def live_young(self) -> Array:
        """In a year, with a last axis for their sex."""
        young = self.parturitions * self.live_litter
        return np.moveaxis(np.array([young * self.share_female, young * (1 - self.share_female)]), 0, -1)


@dataclass(frozen=True)
class Herd:
    """Each rate has the name of its key in the study's `herd` section, from which it is filled."""

    steps_per_year: int
    exact_ageing: bool
    duration_months: ByGroup
    parturition: PerHerd
    prolificacy: PerHerd
    stillbirth: PerHerd
    female_at_birth: PerHerd
    death: ByGroup
    offtake: ByGroup
    culls_by_age: bool = True
    """False where `offtake` already holds the old animals, so that adults never move on."""

    @cached_property
    def births(self) -> Births:
        return Births(self.parturition, self.prolificacy, 1 - self.stillbirth, self.female_at_birth)

    @cached_property
    def newborn_per_female(self) -> Array:
        """Live young of each sex born to an adult female in one step."""
        return self.births.live_young / self.steps_per_year

    @cached_property
    def steps(self) -> Array:
        """Steps spent in each group."""
        return steps_in(self.duration_months, self.steps_per_year, self.exact_ageing)

    @property
    def age_classes(self) -> Array:
        """With exact ageing, the classes of each group. Adults that never move on need only one."""
        return self.steps if self.culls_by_age else np.where(np.arange(3) == ADULT, 1.0, self.steps)

    @cached_property
    def rate_period(self) -> Array:
        """Steps that `death` and `offtake` refer to: a year, or the whole group if it is shorter."""
        return np.minimum(self.steps, self.steps_per_year)

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The leading axes."""
        return np.broadcast_shapes(*set(self._leading_axes.values()))

    def along_last_axis(self, which: slice | Integers) -> "Herd":
        """Some of the herds or years of the last leading axis. Rates that they all share stay as they are."""
        taken = {
            name: getattr(self, name)[(*[slice(None)] * (len(axes) - 1), which)]
            for name, axes in self._varying().items()
        }
        return replace(self, **taken)

    def changes_along_last_axis(self) -> Integers:
        """The positions at which some rate differs from the one before."""
        changed = np.zeros(self.shape[-1] - 1 if self.shape else 0, dtype=bool)
        for name, axes in self._varying().items():
            rate = np.moveaxis(getattr(self, name), len(axes) - 1, 0)
            changed |= (rate[1:] != rate[:-1]).any(axis=tuple(range(1, rate.ndim)))
        return np.flatnonzero(changed) + 1

    def _varying(self) -> dict[str, tuple[int, ...]]:
        return {name: axes for name, axes in self._leading_axes.items() if axes and axes[-1] > 1}

    @cached_property
    def _leading_axes(self) -> dict[str, tuple[int, ...]]:
        shapes = {name: np.shape(getattr(self, name)) for name in _IS_BY_GROUP}
        return {name: shape[:-2] if _IS_BY_GROUP[name] else shape for name, shape in shapes.items()}


_IS_BY_GROUP = {rate.name: rate.type is ByGroup for rate in fields(Herd) if rate.type in (PerHerd, ByGroup)}


def steps_in(months: Array, steps_per_year: int, exact_ageing: bool) -> Array:
    """A duration in steps: whole ones with exact ageing, halves up (docs/model.md, Ageing)."""
    steps = months * (steps_per_year / 12)
    return np.floor(steps + (0.5 + STEP_TOLERANCE)) if exact_ageing else np.maximum(steps, 1.0)


def empty_by_group(herds: tuple[int, ...]) -> Array:
    """Each group's herds lie together in memory, so that NumPy's inner loops run over herds."""
    return np.empty((2, 3, *herds)).transpose(*range(2, 2 + len(herds)), 0, 1)


def total(by_group: Array) -> Array:
    return by_group.sum(axis=(-2, -1))


def named_groups(by_group: Array) -> dict[str, Array]:
    """Each group's numbers under its name in GROUPS."""
    return {group: by_group[..., index // 3, index % 3] for index, group in enumerate(GROUPS)}


def per_group(per_herd: Array) -> Array:
    """One number a herd, shaped to combine with numbers by group."""
    return np.asanyarray(per_herd)[..., None, None]
