"""Steady1: the stable herd that a set of rates settles into (docs/model.md, Steady1)."""

import numpy as np

from dynmod_qt.model.ageing import PooledMoves, log_sum_over_ages, pooled_moves
from dynmod_qt.model.arrays import Array, Mask, mean_decay
from dynmod_qt.model.hazards import step_risks
from dynmod_qt.model.herd import (
    ADULT,
    FEMALE,
    JUVENILE,
    MALE,
    SUBADULT,
    Herd,
    empty_by_group,
    per_group,
    total,
)
from dynmod_qt.model.steady import Fault, SteadyHerd, steady_year
from dynmod_qt.model.year import Year

_NEWTON_LIMIT = 100
_LEAST_DECLINE = 1e-200
HERDS_IN_A_BLOCK = 2048  # herds whose working arrays fit in the processor's cache


def stable_herd(herd: Herd, size: Array) -> SteadyHerd:
    herds = np.broadcast_shapes(herd.shape, np.shape(size))
    if len(herds) != 1 or herds[0] <= HERDS_IN_A_BLOCK or herds != herd.shape:
        return _solve(herd, size)
    sizes = np.broadcast_to(size, herds)
    start, end, deaths, offtake = (empty_by_group(herds) for _account in range(4))
    year = Year(start, end, np.empty((2, *herds)).T, deaths, offtake, np.broadcast_to(0.0, start.shape))
    whole = SteadyHerd(year, np.empty(herds), np.empty(herds, np.intp), np.empty(herds, np.intp))
    for first in range(0, herds[0], HERDS_IN_A_BLOCK):
        block = slice(first, first + HERDS_IN_A_BLOCK)
        solved = _solve(herd.along_last_axis(block), sizes[block])
        for name in ("start", "end", "births", "deaths", "offtake"):
            getattr(year, name)[block] = getattr(solved.year, name)
        for name in ("female_growth", "fault", "fault_group"):
            getattr(whole, name)[block] = getattr(solved, name)
    return whole


def _solve(herd: Herd, size: Array) -> SteadyHerd:
    risks = step_risks(herd)
    no_births = np.broadcast_to(herd.newborn_per_female[..., FEMALE] <= 0, herd.shape)
    newborn = np.where(no_births[..., None], 1.0, herd.newborn_per_female)
    solve = _exact_structure if herd.exact_ageing else _pooled_structure
    log_multiplication, heads, culled, piles_up = solve(herd, newborn, risks.exit_hazard)

    fault = np.where(no_births, Fault.NO_BIRTHS, np.where(piles_up.any(axis=-1), Fault.PILES_UP, Fault.NONE))
    scale = np.where(fault == Fault.NONE, size / total(heads), np.nan)
    year = steady_year(herd, heads * per_group(scale), log_multiplication, risks, culled * scale[..., None])
    female_growth = np.where(no_births, np.nan, np.expm1(log_multiplication * herd.steps_per_year))
    return SteadyHerd(year, female_growth, fault, 3 * MALE + piles_up.argmax(axis=-1))


def _pooled_structure(herd: Herd, newborn: Array, exit_hazard: Array) -> tuple[Array, Array, Array, Mask]:
    """Log multiplication a step, heads and culls to any scale, and the male groups that pile up."""
    moves = pooled_moves(herd, exit_hazard)
    slowest = moves.stay[..., FEMALE, :].max(axis=-1)
    excess = _excess_over_slowest_class(newborn[..., FEMALE], moves, slowest)
    # λ − stay, built so that it keeps its digits when λ is barely above the slowest class's.
    gap = (per_group(slowest) - moves.stay) + per_group(excess)
    receives_males = newborn[..., MALE, None] > 0
    piles_up = (gap[..., MALE, :] <= 0) & receives_males
    gap = np.where(gap > 0, gap, 1.0)

    juveniles = newborn * moves.newborn_to_juvenile / gap[..., JUVENILE]
    weaned = newborn * moves.newborn_to_subadult + juveniles * moves.move[..., JUVENILE]
    subadults = weaned / gap[..., SUBADULT]
    adults = subadults * moves.move[..., SUBADULT] / gap[..., ADULT]
    heads = empty_by_group(adults.shape[:-1])
    heads[..., JUVENILE], heads[..., SUBADULT], heads[..., ADULT] = newborn + juveniles, subadults, adults
    return np.log(slowest + excess), heads, adults * moves.move[..., ADULT], piles_up


def _excess_over_slowest_class(daughters: Array, moves: PooledMoves, slowest: Array) -> Array:
    """u = λ − slowest, for the largest root λ of the females' cubic.

    (λ − stay_J)(λ − stay_S)(λ − stay_A) = through_juveniles + direct × (λ − stay_J) is solved by
    Newton's method in logarithms, where its slope is between 1 and 3 for any rates.
    """
    to_j, to_s, to_a = (slowest - moves.stay[..., FEMALE, age] for age in (JUVENILE, SUBADULT, ADULT))
    maturing = daughters * moves.move[..., FEMALE, SUBADULT]
    direct = maturing * moves.newborn_to_subadult[..., FEMALE]
    through_juveniles = maturing * moves.newborn_to_juvenile[..., FEMALE] * moves.move[..., FEMALE, JUVENILE]
    u = np.cbrt(through_juveniles + direct)
    for _ in range(_NEWTON_LIMIT):
        j, s, a = u + to_j, u + to_s, u + to_a
        renewal = through_juveniles + direct * j
        error = np.log(j * s * a / renewal)
        u = u * np.exp(-error / (u / j + u / s + u / a - direct * u / renewal))
        if not (abs(error) > 1e-7).any():
            break
    return u


def _exact_structure(herd: Herd, newborn: Array, exit_hazard: Array) -> tuple[Array, Array, Array, Mask]:
    """As `_pooled_structure`, with a class for each step of age. Only an open adult class can pile up."""
    steps = herd.steps
    females = (newborn[..., FEMALE], exit_hazard[..., FEMALE, :], steps[..., FEMALE, :])
    if herd.culls_by_age:
        log_multiplication = _euler_lotka_root(*females)
        decline = exit_hazard + per_group(log_multiplication)
    else:
        adult_decline, log_share_new = _open_adult_decline(*females)
        log_multiplication = adult_decline - exit_hazard[..., FEMALE, ADULT]
        decline = (exit_hazard - per_group(exit_hazard[..., FEMALE, ADULT])) + per_group(adult_decline)
    log_leaving = -np.cumsum(decline * steps, axis=-1)
    log_steps_lived = log_sum_over_ages(decline, steps)
    born, piles_up = (newborn > 0)[..., None], np.zeros(log_leaving.shape, dtype=bool)
    if not herd.culls_by_age:
        piles_up[..., ADULT] = (decline[..., ADULT] <= 0) & born[..., 0]
        log_share = np.log(-np.expm1(-np.maximum(decline[..., ADULT], _LEAST_DECLINE)))
        like_the_females = decline[..., ADULT] == adult_decline[..., None]
        log_steps_lived[..., ADULT] = -np.where(like_the_females, log_share_new[..., None], log_share)
    log_heads = log_leaving + decline * steps + log_steps_lived
    largest = np.where(born, log_heads, -np.inf).max(axis=(-2, -1), keepdims=True)
    heads = newborn[..., None] * np.exp(np.where(born, log_heads - largest, 0))
    log_culled = log_leaving - largest + per_group(log_multiplication)
    culled = newborn * np.exp(np.where(born & herd.culls_by_age, log_culled, -np.inf)[..., ADULT])
    return log_multiplication, heads, culled, piles_up[..., MALE, :]


def _open_adult_decline(daughters: Array, exit_hazard: Array, steps: Array) -> tuple[Array, Array]:
    """u = r + the adults' exit hazard, from Euler and Lotka's equation with no last age.

    ln(daughters that mature) − r × age at maturity − ln(1 − e^−u) is convex and falls with u, so Newton's
    method rises to its root from any start below it. Also gives ln(1 − e^−u), the log share of the adult
    females that have just matured, from the equation itself, since u can be too small for a float.
    """
    age_at_maturity = steps[..., :ADULT].sum(axis=-1)
    log_maturing = np.log(daughters) - (exit_hazard * steps)[..., :ADULT].sum(axis=-1)
    level = log_maturing + exit_hazard[..., ADULT] * age_at_maturity
    u = np.maximum(np.exp(np.minimum(level - 1, -np.log(age_at_maturity))), _LEAST_DECLINE)
    for _ in range(_NEWTON_LIMIT):
        error = np.maximum(level - u * age_at_maturity - np.log(-np.expm1(-u)), 0)
        u = u + error / (age_at_maturity + 1 / np.expm1(u))
        if not (error > 1e-8).any():
            break
    return u, level - u * age_at_maturity


def _euler_lotka_root(daughters: Array, exit_hazard: Array, steps: Array) -> Array:
    """r = ln λ at which a newborn female leaves one daughter, discounted at λ a step."""
    age_at_maturity, breeding_steps = steps[..., :ADULT].sum(axis=-1), steps[..., ADULT]
    log_daughters = np.log(daughters) - (exit_hazard * steps)[..., :ADULT].sum(axis=-1)
    r = np.zeros_like(log_daughters)
    for _ in range(_NEWTON_LIMIT):
        decline = exit_hazard[..., ADULT] + r
        error = log_daughters - r * age_at_maturity + log_sum_over_ages(decline, breeding_steps)
        r = r + error / (age_at_maturity + _mean_age(decline, breeding_steps))
        if not (abs(error) > 1e-8).any():
            break
    return r


def _mean_age(decline: Array, steps: Array) -> Array:
    """Mean of the ages 0 to steps − 1, weighted by e^(−decline × age)."""
    size = np.maximum(abs(decline), 1e-6 / steps)
    mean = (np.exp(-size) / mean_decay(size) - np.exp(-size * steps) / mean_decay(size * steps)) / size
    return np.where(decline >= 0, mean, steps - 1 - mean)
