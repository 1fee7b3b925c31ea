"""The stable herd and its flows, phase by phase and class by class."""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array
from dynmod_qt.model.matrices import stable_heads
from dynmod_qt.model.seasonal.flock import Flock, over_tables
from dynmod_qt.model.seasonal.steady import SeasonalState, growth_since_start, steady_cycle


@dataclass(frozen=True, eq=False)
class SexByPhase:
    """Arrays of (..., phases of the cycle, classes). Column i is class i; class 0 is born in the phase."""

    heads: Array  # at the start of the phase, and the phase's births in column 0
    deaths: Array
    offtake: Array  # with the survivors of a culled last class
    intake: Array
    net_offtake_weight: Array
    net_offtake_value: Array  # not discounted

    @property
    def herd(self) -> Array:
        """Heads at the start of each phase."""
        return self.heads[..., 1:].sum(axis=-1)

    @property
    def births(self) -> Array:
        return self.heads[..., 0]

    @property
    def net_offtake(self) -> Array:
        return self.offtake - self.intake


def heads_by_class(flock: Flock, sex: str, target: Array, intensity: Array, births: Array) -> Array:
    """Heads by (table, phase, class), for a flock with one leading axis.

    See docs/seasonal-model.md, How it is solved.
    """
    growth = growth_since_start(flock, target)
    cycle = steady_cycle(flock, sex, np.nan_to_num(intensity), target)
    return stable_heads(cycle, flock.share_at_birth(sex) * births / growth) * growth[..., None]


def herd_by_phase(state: SeasonalState) -> dict[str, SexByPhase]:
    """The detail behind a steady state, by sex (docs/seasonal-model.md, Seasonal steady state)."""
    return {sex: _sex_by_phase(state, sex) for sex in state.flock.sexes}


def _sex_by_phase(state: SeasonalState, sex: str) -> SexByPhase:
    def flows(flock: Flock, target: Array, intensity: Array, births: Array) -> SexByPhase:
        rates = flock.sexes[sex]

        def by_class(name: str) -> Array:
            return flock.by_phase(flock.rate(sex, name))[..., rates.band]

        heads = heads_by_class(flock, sex, target, intensity, births)
        deaths, intake = heads * by_class("death"), heads * by_class("intake")
        offtake = heads * by_class("offtake") * (intensity[:, None, None] if sex == "F" else 1)
        if not rates.open_ended:
            offtake[..., -1] = (heads - deaths + intake)[..., -1]
        return SexByPhase(
            heads=heads,
            deaths=deaths,
            offtake=offtake,
            intake=intake,
            net_offtake_weight=(offtake - intake) * by_class("weight"),
            net_offtake_value=(offtake - intake) * by_class("price"),
        )

    tables = state.target.shape
    return over_tables(flows, state.flock, tables, state.target, state.intensity, state.births)
