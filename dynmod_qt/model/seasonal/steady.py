"""The offtake intensity that meets a growth target, and what the stable herd then yields."""

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.model.arrays import Array, Integers, Mask, bracketed_root, ratio
from dynmod_qt.model.matrices import (
    ROOT_TOLERANCE,
    LifeCycle,
    band_membership,
    generation_matrix,
    growth_gap,
    open_class_growth,
    stable_heads,
    stable_newborn,
    survivorship,
)
from dynmod_qt.model.seasonal import limits
from dynmod_qt.model.seasonal.flock import Flock, over_tables

# In growth per phase: a target that is an end of the reachable range, to within rounding, is met.
_SLACK = 1e-12


class Failure(IntEnum):
    """Why a table has no steady state. Where several hold, the first is given."""

    NONE = 0
    MISSING_RATE = 1  # a rate is NaN or infinite
    NEGATIVE_SURVIVAL = 2  # `negative_survival` gives the cells
    NO_BIRTHS = 3  # no female lives to an age and phase with fertility
    TARGET_OUT_OF_REACH = 4  # `reachable_multiplication` gives the range
    BARREN_FEMALES_OUTLAST = 5  # an open class that does not breed comes to make up the herd
    MALES_OUTLAST = 6  # `open_class_survival` of males is at or above the target


@dataclass(frozen=True, eq=False)
class SeasonalState:
    """Arrays start with the axes of the tables, and are NaN where there is a failure. Keys are sexes."""

    flock: Flock
    target: Array
    failure: Integers
    intensity: Array
    start: dict[str, Array]  # heads of classes 1 and up, at the start of the first phase
    births: Array  # (..., phases of the cycle): live young of both sexes
    yearly_net_offtake: dict[str, Array]  # (..., years)
    yearly_net_offtake_weight: dict[str, Array]
    yearly_net_offtake_value: dict[str, Array]  # discounted

    @property
    def start_females(self) -> Array:
        return self.start["F"]

    @property
    def net_offtake(self) -> dict[str, Array]:
        return _over_cycle(self.yearly_net_offtake)

    @property
    def net_offtake_weight(self) -> dict[str, Array]:
        return _over_cycle(self.yearly_net_offtake_weight)

    @property
    def net_offtake_value(self) -> dict[str, Array]:
        return _over_cycle(self.yearly_net_offtake_value)

    @cached_property
    def max_multiplication(self) -> Array:
        """Found on first use, since it is a second search that a bootstrap has no need of."""
        return np.broadcast_to(limits.max_multiplication(self.flock), self.target.shape)


@dataclass(frozen=True, eq=False)
class _Solution:
    """The arrays of a `SeasonalState`, before money is discounted."""

    failure: Array
    intensity: Array
    births: Array
    start: dict[str, Array]
    net_offtake: dict[str, Array]
    net_offtake_weight: dict[str, Array]
    net_offtake_value: dict[str, Array]


def _over_cycle(yearly: dict[str, Array]) -> dict[str, Array]:
    return {sex: amounts.sum(axis=-1) for sex, amounts in yearly.items()}


def solve_seasonal(
    flock: Flock, target: ArrayLike = 1.0, size: ArrayLike = 1.0, discount_rate: ArrayLike = 0.0
) -> SeasonalState:
    """The steady state of each table. The other arguments broadcast with the tables.

    See docs/seasonal-model.md, Seasonal steady state.
    """
    tables = np.broadcast_shapes(flock.tables, *map(np.shape, (target, size, discount_rate)))
    target, size, discount_rate = (
        np.broadcast_to(np.asarray(value, dtype=float), tables) for value in (target, size, discount_rate)
    )
    target = np.where((target > 0) & np.isfinite(target), target, np.nan)  # out of any herd's reach
    found = over_tables(_solve, flock, tables, target, size)
    discount = (1 + discount_rate[..., None]) ** -np.arange(flock.years)
    return SeasonalState(
        flock=flock,
        target=target,
        failure=np.nan_to_num(found.failure, nan=Failure.MISSING_RATE).astype(np.intp),
        intensity=found.intensity,
        start=found.start,
        births=found.births,
        yearly_net_offtake=found.net_offtake,
        yearly_net_offtake_weight=found.net_offtake_weight,
        yearly_net_offtake_value={sex: value * discount for sex, value in found.net_offtake_value.items()},
    )


def steady_cycle(flock: Flock, sex: str, intensity: Array, target: Array) -> LifeCycle:
    """A sex's life cycle with the target's growth taken out, so that its stable herd repeats exactly.

    See docs/seasonal-model.md, How it is solved.
    """
    return flock.life_cycle(sex, flock.survival(sex, intensity)).discounted(np.log(target) / flock.phases)


def growth_since_start(flock: Flock, target: Array) -> Array:
    """What `steady_cycle` takes out of each phase of the cycle."""
    return target[:, None] ** (np.arange(flock.years * flock.phases) / flock.phases)


def _solve(flock: Flock, target: Array, size: Array) -> _Solution:
    no_target = np.isnan(target)
    target = np.where(no_target, 1, target)
    solved = np.where(no_target, np.nan, _intensity(flock, target))
    intensity = np.nan_to_num(solved)
    cycles = {sex: steady_cycle(flock, sex, intensity, target).pooled() for sex in flock.sexes}
    births = stable_newborn(cycles["F"])
    newborn = {sex: births * flock.share_at_birth(sex) for sex in cycles}
    failure = _failure(flock, solved, cycles, newborn)
    heads = {sex: stable_heads(cycles[sex], newborn[sex]) for sex in cycles}
    start = {sex: heads[sex][:, 0, 1:].sum(axis=1) for sex in cycles}
    scale = ratio(size, np.where(failure == Failure.NONE, sum(start.values()), 0))
    scale_by_phase = scale[:, None] * growth_since_start(flock, target)
    taken = {
        sex: _net_offtake(flock, sex, intensity, cycle, heads[sex] * scale_by_phase[..., None])
        for sex, cycle in cycles.items()
    }

    def weighed_by(rate: str) -> dict[str, Array]:
        return {sex: _by_year(flock, taken[sex] * flock.by_phase(flock.rate(sex, rate))) for sex in taken}

    return _Solution(
        failure=failure.astype(float),
        intensity=np.where(failure == Failure.NONE, intensity, np.nan),
        births=births * scale_by_phase,
        start={sex: start[sex] * scale for sex in start},
        net_offtake={sex: _by_year(flock, taken[sex]) for sex in taken},
        net_offtake_weight=weighed_by("weight"),
        net_offtake_value=weighed_by("price"),
    )


def _intensity(flock: Flock, target: Array) -> Array:
    """NaN where the target is out of reach (docs/seasonal-model.md, How it is solved)."""
    most = limits.max_intensity(flock)
    untouched = flock.life_cycle("F", flock.survival("F", 0)).pooled()
    most_taken = flock.by_phase(flock.rate("F", "offtake")) * most[:, None, None]
    growth = np.log(target) / flock.phases

    def gap(share: Array) -> Array:
        survival = np.maximum(untouched.survival - share[:, None, None] * most_taken, 0)
        slack = _SLACK * (share == 1) - _SLACK * (share == 0)
        return growth_gap(replace(untouched, survival=survival).discounted(growth + slack))

    return most * bracketed_root(gap, np.zeros_like(most), np.ones_like(most), ROOT_TOLERANCE)


def _failure(
    flock: Flock, intensity: Array, cycles: dict[str, LifeCycle], newborn: dict[str, Array]
) -> Integers:
    negative = [limits.negative_survival(flock, sex).any(axis=(1, 2, 3)) for sex in cycles]
    no_renewal = np.isnan(newborn["F"][:, 0])
    no_births = no_renewal & _never_breeds(flock) if no_renewal.any() else no_renewal
    outlasts = {sex: _outlasts(cycles[sex], newborn[sex]) for sex in cycles}
    causes = {
        Failure.NEGATIVE_SURVIVAL: np.any(negative, axis=0),
        Failure.NO_BIRTHS: no_births,
        Failure.TARGET_OUT_OF_REACH: np.isnan(intensity),
        Failure.BARREN_FEMALES_OUTLAST: no_renewal | outlasts["F"],
        Failure.MALES_OUTLAST: outlasts.get("M", np.zeros_like(no_renewal)),
    }
    return np.select(list(causes.values()), [int(cause) for cause in causes], int(Failure.NONE))


def _never_breeds(flock: Flock) -> Mask:
    # Only whether some survive matters here. A share below 1 keeps the open class finite.
    cycle = flock.life_cycle("F", np.where(flock.survival("F", 0) > 0, 0.99, 0.0)).pooled()
    daughters, _piles_up = generation_matrix(cycle)
    return daughters.sum(axis=(1, 2)) == 0


def _outlasts(cycle: LifeCycle, newborn: Array) -> Mask:
    """Whether the open class receives animals and does not thin out as fast as the herd grows."""
    lasts = open_class_growth(cycle) > -_SLACK * cycle.steps
    if not lasts.any():
        return lasts
    _alive, reaches_last = survivorship(cycle)
    return lasts & (reaches_last & (newborn > 0)).any(axis=1)


def _net_offtake(flock: Flock, sex: str, intensity: Array, cycle: LifeCycle, heads: Array) -> Array:
    """Heads by (table, phase, band) (docs/seasonal-model.md, Seasonal steady state)."""
    survival = flock.survival(sex, intensity)
    net_rate = flock.rate(sex, "offtake") * (intensity[:, None, None, None] if sex == "F" else 1)
    taken = (heads @ band_membership(cycle)) * flock.by_phase(net_rate - flock.rate(sex, "intake"))
    if not cycle.open_ended:
        taken[..., cycle.band[-1]] += heads[..., -1] * flock.by_phase(survival)[..., cycle.band[-1]]
    return taken


def _by_year(flock: Flock, amounts: Array) -> Array:
    return amounts.reshape(len(amounts), flock.years, -1).sum(axis=2)
