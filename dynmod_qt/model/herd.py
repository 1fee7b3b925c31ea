"""A herd's rates. Arrays end in (sex, age group); any leading axes are herds."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dynmod_qt.model.arrays import Array

SEXES = ("F", "M")
GROUPS = ("FJ", "FS", "FA", "MJ", "MS", "MA")
FEMALE, MALE = 0, 1
JUVENILE, SUBADULT, ADULT = 0, 1, 2
STEPS_PER_YEAR = {"month": 12, "fortnight": 24, "week": 52, "day": 365}
# Durations reach us through months, so whole and half steps can be off by a rounding error.
STEP_TOLERANCE = 1e-9
_OWN_AXES = {"duration_months": 2, "death": 2, "offtake": 2} | dict.fromkeys(
    ("parturition", "prolificacy", "stillbirth", "female_at_birth"), 0
)


@dataclass(frozen=True)
class Herd:
    steps_per_year: int
    exact_ageing: bool
    duration_months: Array
    parturition: Array
    prolificacy: Array
    stillbirth: Array
    female_at_birth: Array
    death: Array
    offtake: Array

    @cached_property
    def steps(self) -> Array:
        """Steps spent in each group."""
        steps = self.duration_months * (self.steps_per_year / 12)
        return np.floor(steps + (0.5 + STEP_TOLERANCE)) if self.exact_ageing else np.maximum(steps, 1.0)

    @cached_property
    def rate_period(self) -> Array:
        """Steps that `death` and `offtake` refer to: a year, or the whole group if it is shorter."""
        return np.minimum(self.steps, self.steps_per_year)

    @cached_property
    def newborn_per_female(self) -> Array:
        """Live young of each sex born to an adult female in one step."""
        young = self.parturition / self.steps_per_year * self.prolificacy * (1 - self.stillbirth)
        return np.moveaxis(
            np.array([young * self.female_at_birth, young * (1 - self.female_at_birth)]), 0, -1
        )

    def block(self, herds: slice) -> "Herd":
        """Some of the herds along a single leading axis. Rates that all herds share stay as they are."""
        arrays = {name: value for name, value in vars(self).items() if name in _OWN_AXES}
        varied = (name for name, array in arrays.items() if array.ndim > _OWN_AXES[name] and len(array) > 1)
        return replace(self, **{name: arrays[name][herds] for name in varied})

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The leading axes."""
        shapes = ((np.shape(getattr(self, name)), own) for name, own in _OWN_AXES.items())
        return np.broadcast_shapes(*{shape[: len(shape) - own] for shape, own in shapes})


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
    return np.asarray(per_herd)[..., None, None]
