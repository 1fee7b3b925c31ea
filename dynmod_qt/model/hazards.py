"""Death and offtake as competing risks (docs/model.md, Rates)."""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array, mean_decay
from dynmod_qt.model.herd import Herd

LOWEST_OFFTAKE = -2.0
# Past this exit hazard nothing survives a step. Stopping here keeps later ratios finite.
HIGHEST_EXIT_HAZARD = 90.0


@dataclass(frozen=True)
class StepRisks:
    """What happens to an animal in one step: survival = e^−exit_hazard = 1 − death − offtake."""

    exit_hazard: Array
    death: Array
    offtake: Array


def death_hazard(death: Array) -> Array:
    return -np.log1p(-death)


def crude_offtake(offtake_hazard: Array, death_hazard: Array) -> Array:
    """Probability of being taken off in a period, when death competes."""
    return offtake_hazard * mean_decay(death_hazard + offtake_hazard)


def offtake_hazard(offtake: Array, death_hazard: Array) -> Array:
    """The inverse of `crude_offtake`.

    Newton's method on ln(1 − offtake), which is convex in the hazard, and straight where nothing dies.
    """
    target = np.log1p(-offtake)
    hazard = -target / mean_decay(death_hazard)
    for _ in range(60):
        exits = death_hazard + hazard
        decay = mean_decay(exits)
        taken = np.minimum(hazard * decay, 1 - 2**-53)
        near_zero = abs(exits) < 1e-6
        decay_slope = np.where(near_zero, -0.5, (np.exp(-exits) - decay) / (exits + near_zero))
        error = np.log1p(-taken) - target
        hazard = hazard + error * (1 - taken) / np.maximum(decay + hazard * decay_slope, 1e-40)
        if not (abs(error) > 1e-7).any():  # the step just taken squares that error
            break
    return hazard


def risks_from_hazards(death_hazard: Array, offtake_hazard: Array, period: Array) -> StepRisks:
    """One step's risks, from hazards over `period` steps."""
    exit_hazard = (death_hazard + offtake_hazard) / period
    exposure = mean_decay(exit_hazard) / period
    return StepRisks(
        np.minimum(exit_hazard, HIGHEST_EXIT_HAZARD), death_hazard * exposure, offtake_hazard * exposure
    )


def step_risks(herd: Herd) -> StepRisks:
    dying = death_hazard(herd.death)
    return risks_from_hazards(dying, offtake_hazard(herd.offtake, dying), herd.rate_period)


def share_outliving_group(herd: Herd) -> Array:
    """Of those that enter a group, the share that would reach its end if none were taken off."""
    return (1 - herd.death) ** (herd.steps / herd.rate_period)
