"""How animals move from one age group to the next (docs/model.md, Ageing)."""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array, mean_decay
from dynmod_qt.model.hazards import HIGHEST_EXIT_HAZARD
from dynmod_qt.model.herd import ADULT, JUVENILE, Herd

NEWBORN_STEPS = np.array([1.0, 0.0, 0.0])


def share_moving_on(exit_hazard: Array, steps: Array) -> Array:
    """Share of a pooled class's survivors that are in its last step of age.

    With s = e^−exit_hazard, this is (s^(D−1) − s^D) / (1 − s^D), in a form that holds at s = 1.
    """
    steps = np.maximum(steps, 1.0)
    reaching_last_step = np.exp(-np.minimum(exit_hazard * (steps - 1), HIGHEST_EXIT_HAZARD))
    return reaching_last_step * mean_decay(exit_hazard) / (steps * mean_decay(exit_hazard * steps))


def shares_moving_on(herd: Herd, exit_hazard: Array) -> Array:
    """By group. The juvenile class excludes the newborn."""
    shares = share_moving_on(exit_hazard, herd.steps - NEWBORN_STEPS)
    if not herd.culls_by_age:
        shares[..., ADULT] = 0
    return shares


def share_of_newborn_staying(juvenile_steps: Array) -> Array:
    """Share of surviving newborn that are still juveniles a step later."""
    return np.minimum(juvenile_steps - 1, 1.0)


@dataclass(frozen=True)
class PooledMoves:
    """Shares of each class found in a class one step later. The juvenile class excludes the newborn."""

    stay: Array
    move: Array
    newborn_to_juvenile: Array
    newborn_to_subadult: Array


def pooled_moves(herd: Herd, exit_hazard: Array) -> PooledMoves:
    survival = np.exp(-exit_hazard)
    move = survival * shares_moving_on(herd, exit_hazard)
    staying = survival[..., JUVENILE] * share_of_newborn_staying(herd.steps[..., JUVENILE])
    return PooledMoves(survival - move, move, staying, survival[..., JUVENILE] - staying)


def log_sum_over_ages(decline: Array, steps: Array) -> Array:
    """ln Σ e^(−decline × age) over ages 0 to steps − 1, without overflow."""
    size = abs(decline)
    return np.log(steps * mean_decay(size * steps) / mean_decay(size)) + np.maximum(-decline, 0) * (steps - 1)
