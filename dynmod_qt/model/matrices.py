"""Products of Leslie matrices that repeat in a cycle, solved without building them.

A Leslie matrix only ages its classes and adds newborn, so the whole herd follows from the births of each
step. With survival divided by the growth of a step, those births repeat in each cycle: b = G b, where G
counts the daughters that a female born in one step has in each step. The herd grows at the assumed rate
exactly when the dominant eigenvalue of G is 1, and G has one row per step, however many classes there are.

Arrays start with an axis of herds. Class 0 is born during a step; classes 1 and up are there at its start.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from dynmod_qt.model.arrays import Array, Integers, Mask, bracketed_root, ratio

ROOT_TOLERANCE = 1e-13
_LARGEST_GAP = 50.0
_MOST_SURVIVORS = 1e100
# Logarithms of yearly multiplication: most herds lie in the first range, and below the second it counts as 0.
_GROWTH_RANGES = ((-0.25, 0.75), (-14.0, 200.0))


@dataclass(frozen=True)
class LifeCycle:
    """The rates of one sex through a cycle of steps."""

    survival: Array  # (herds, steps, bands)
    daughters: Array  # (herds, steps, bands): born to each female in the step
    band: tuple[int, ...]  # of each class, from class 0
    open_ended: bool  # survivors of the last class stay in it

    @property
    def steps(self) -> int:
        return self.survival.shape[1]

    def discounted(self, growth: Array) -> "LifeCycle":
        """The cycle as seen from a herd whose logarithm rises by `growth` in each step."""
        return replace(self, survival=self.survival * np.exp(-growth)[:, None, None])

    def pooled(self) -> "LifeCycle":
        """The same cycle with the open class started as early as its rates allow, which changes no total."""
        last = len(self.band) - 1
        while self.open_ended and last > 1 and self.band[last - 1] == self.band[last]:
            last -= 1
        return replace(self, band=self.band[: last + 1])

    def only(self, herds: Mask) -> "LifeCycle":
        return replace(self, survival=self.survival[herds], daughters=self.daughters[herds])


@lru_cache(maxsize=16)
def _cohort_cells(steps: int, bands: int, band: tuple[int, ...], extra_ages: int) -> Integers:
    """Where the cohort born in each step finds its rate at each age, in a flattened (steps, bands) table."""
    age = np.arange(len(band) + extra_ages)
    return (np.arange(steps)[:, None] + age) % steps * bands + np.take(band, age, mode="clip")


@lru_cache(maxsize=16)
def _birth_cells(steps: int, ages: int) -> Integers:
    """Where each step finds its animals of each age, in a flattened (step of birth, age) table."""
    age = np.arange(ages)
    return (np.arange(steps)[:, None] - age) % steps * ages + age


def _pick(tables: Array, cells: Integers) -> Array:
    return np.take(tables.reshape(len(tables), -1), cells, axis=1)


def _along_cohorts(cycle: LifeCycle, rate: Array) -> Array:
    """A rate by (herd, step of birth, age). An open class is followed for one whole cycle."""
    extra_ages = cycle.steps - 1 if cycle.open_ended else 0
    return _pick(rate, _cohort_cells(cycle.steps, rate.shape[2], cycle.band, extra_ages))


def open_class_growth(cycle: LifeCycle) -> Array:
    """Logarithm of the share of the last class that is still in it a cycle later."""
    with np.errstate(divide="ignore"):
        return np.log(cycle.survival[:, :, cycle.band[-1]] * cycle.open_ended).sum(axis=1)


def _cycles_in_open_class(cycle: LifeCycle) -> Array:
    """1 + q + q² + ... for a share q that stays each cycle; 0 where the sum has no end."""
    growth = open_class_growth(cycle)
    return -1 / np.expm1(np.where(growth < 0, growth, np.inf))


def survivorship(cycle: LifeCycle) -> tuple[Array, Mask]:
    """Heads per newborn by (herd, step of birth, age), and the cohorts that reach the last class.

    The ages of an open class include those that are whole cycles older.
    See docs/seasonal-model.md, How it is solved.
    """
    survival = _along_cohorts(cycle, cycle.survival)
    alive = np.ones_like(survival)
    with np.errstate(over="ignore", invalid="ignore"):
        np.cumprod(survival[..., :-1], axis=2, out=alive[..., 1:])
    if not np.all(alive[..., -1] < _MOST_SURVIVORS):  # a search tried a growth far too low
        alive = np.minimum(np.nan_to_num(alive), _MOST_SURVIVORS)
    last = len(cycle.band) - 1
    reaches_last = alive[..., last] > 0
    if cycle.open_ended:
        alive[..., last:] *= _cycles_in_open_class(cycle)[:, None, None]
    return alive, reaches_last


def generation_matrix(cycle: LifeCycle) -> tuple[Array, Mask]:
    """G by (herd, step of the daughter's birth, step of the mother's), and where the open class piles up.

    See docs/seasonal-model.md, How it is solved.
    """
    born, reaches_last = survivorship(cycle)
    born *= _along_cohorts(cycle, cycle.daughters)
    born[..., 0] = 0  # class 0 shares the first band, but does not breed
    steps = cycle.steps
    by_lag = np.zeros((len(born), steps, steps))
    for first in range(0, born.shape[2], steps):
        ages = born[..., first : first + steps]
        by_lag[..., : ages.shape[2]] += ages
    piles_up = reaches_last.any(axis=1) & (open_class_growth(cycle) >= 0)
    return _pick(by_lag, _lag_cells(steps)), piles_up


@lru_cache(maxsize=4)
def _lag_cells(steps: int) -> Integers:
    step = np.arange(steps)
    return step * steps + (step[:, None] - step) % steps


def _times(matrix: Array, vector: Array) -> Array:
    return (matrix @ vector[..., None])[..., 0]


def _all_generations(matrix: Array, first: Array, level: float = 1.0) -> Array:
    """Solve (level · I − G) y = first, with the level raised by a rounding error where that is singular."""
    system = -matrix
    diagonal = np.einsum("hii->hi", system)
    diagonal += level
    nudge = 1e-15
    while True:
        try:
            return np.asarray(np.linalg.solve(system, first[..., None])[..., 0], dtype=float)
        except np.linalg.LinAlgError:
            with np.errstate(all="ignore"):
                singular = np.linalg.slogdet(system)[0] == 0
            if nudge > 1:
                raise
            diagonal += (nudge * singular * (1 + matrix.max(axis=(1, 2))))[:, None]
            nudge *= 10


def growth_gap(cycle: LifeCycle) -> Array:
    """Above 0 where the herd grows, below where it shrinks, and smooth in between, for a root search.

    The descendants of one newborn in each step, y = 1 + G y, are all positive exactly when the dominant
    eigenvalue of G is below 1. That settles the sign in one solve, even where G is reducible or periodic
    and power iteration would not converge. The size is an estimate of that eigenvalue's logarithm.
    See docs/seasonal-model.md, How it is solved.
    """
    matrix, piles_up = generation_matrix(cycle)
    descendants = _all_generations(matrix, np.ones(matrix.shape[:2]))
    shrinks = (descendants.min(axis=1) > 0.5) & ~piles_up
    with np.errstate(all="ignore"):
        weights = abs(descendants)
        estimate = np.log(_times(matrix, weights).sum(axis=1) / weights.sum(axis=1))
        size = np.fmin(np.maximum(abs(estimate), 0.5 / weights.mean(axis=1)), _LARGEST_GAP)
    gap = np.where(shrinks, -size * (size > ROOT_TOLERANCE), np.maximum(size, 1e-300))
    return np.where(piles_up, _LARGEST_GAP, gap)


def yearly_multiplication(cycle: LifeCycle, steps_a_year: int) -> Array:
    """Dominant eigenvalue of the cycle's product as a yearly rate, over the classes that newborn reach.

    See docs/seasonal-model.md, How it is solved.
    """
    growth = np.full(len(cycle.survival), np.nan)
    for low, high in _GROWTH_RANGES:
        sought = np.isnan(growth)
        if sought.any():
            growth[sought] = _growth_between(cycle.pooled().only(sought), steps_a_year, low, high)
    return np.nan_to_num(np.exp(growth))


def _growth_between(cycle: LifeCycle, steps_a_year: int, low: float, high: float) -> Array:
    ends = np.ones(len(cycle.survival))
    return bracketed_root(
        lambda growth: growth_gap(cycle.discounted(growth / steps_a_year)),
        low * ends,
        high * ends,
        ROOT_TOLERANCE,
    )


def _fixed_vector(matrix: Array) -> Array:
    """The vector, of sum 1, that a matrix of dominant eigenvalue 1 leaves unchanged; NaN if there is none."""
    vector = np.ones(matrix.shape[:2])
    with np.errstate(all="ignore"):
        for _ in range(2):
            # Staying just above 1 keeps lines of descent that never mix, and grow alike, in even shares.
            vector = abs(_all_generations(matrix, vector, 1 + 1e-9))
            vector /= vector.sum(axis=1, keepdims=True)
        image = _times(matrix, vector)  # exactly 0 in the steps without births
        fixed = abs(image - vector).sum(axis=1, keepdims=True) < 1e-6
    return ratio(image, image.sum(axis=1, keepdims=True) * fixed)


def stable_newborn(cycle: LifeCycle) -> Array:
    """Share of a cycle's births in each step, for a cycle discounted at its own growth.

    NaN where that growth is not the breeding females', but that of an open class that does not breed.
    See docs/seasonal-model.md, How it is solved.
    """
    matrix, _piles_up = generation_matrix(cycle.pooled())
    return _fixed_vector(matrix)


def stable_heads(cycle: LifeCycle, newborn: Array) -> Array:
    """Heads by (herd, step, class) that these newborn keep up, in a discounted cycle.

    See docs/seasonal-model.md, How it is solved.
    """
    alive, _reaches_last = survivorship(cycle)
    cohorts = alive * newborn[..., None]
    heads = _pick(cohorts, _birth_cells(cycle.steps, cohorts.shape[2]))
    last = len(cycle.band) - 1
    heads[..., last] = heads[..., last:].sum(axis=2)
    return heads[..., : last + 1]


def reproductive_values(cycle: LifeCycle) -> Array:
    """Left eigenvector by (herd, step, class), carried back through a cycle discounted at its own growth.

    See docs/seasonal-model.md, Why years differ.
    """
    matrix, _piles_up = generation_matrix(cycle.pooled())
    newborn = _fixed_vector(matrix.transpose(0, 2, 1))
    births = cycle.daughters * newborn[..., None]
    values = np.empty((*newborn.shape, len(cycle.band)))
    values[..., 0] = newborn
    values[..., -1] = _last_class_values(cycle, births[..., cycle.band[-1]])
    for age in reversed(range(1, len(cycle.band) - 1)):
        later = np.roll(values[..., age + 1], -1, axis=1)
        values[..., age] = births[..., cycle.band[age]] + cycle.survival[..., cycle.band[age]] * later
    return values


def _last_class_values(cycle: LifeCycle, births: Array) -> Array:
    """By (herd, step): the value of the step's births and, in an open class, of all its later ones."""
    if not cycle.open_ended:
        return births
    survival = cycle.survival[:, :, cycle.band[-1]]
    values, value = np.empty_like(births), np.zeros(len(births))
    # The first lap values one cycle in the class; the second starts from the sum over all later ones.
    for _lap in range(2):
        value = value * _cycles_in_open_class(cycle)
        for step in reversed(range(cycle.steps)):
            value = values[:, step] = births[:, step] + survival[:, step] * value
    return values


def growth_derivatives(cycle: LifeCycle, growth: Array) -> tuple[Array, Array]:
    """Derivatives of the logarithm of the whole cycle's multiplication by `survival` and by `daughters`.

    `growth` is the cycle's own, as a logarithm per step. See docs/seasonal-model.md, Why years differ.
    """
    steady = cycle.pooled().discounted(growth)
    heads = stable_heads(steady, stable_newborn(steady))
    values = reproductive_values(steady)
    total = (heads * values)[:, :1, 1:].sum(axis=2, keepdims=True)  # the same in every step
    next_values = np.roll(values, -1, axis=1) * np.exp(-growth)[:, None, None]
    after_ageing = np.concatenate([next_values[..., 1:], next_values[..., -1:] * cycle.open_ended], axis=2)
    in_band = band_membership(steady)
    by_survival = (heads * after_ageing) @ in_band
    by_daughters = (heads[..., 1:] * values[..., :1]) @ in_band[1:]
    return ratio(by_survival, total), ratio(by_daughters, total)


def band_membership(cycle: LifeCycle) -> Array:
    """The (classes, bands) matrix of 0 and 1 that sums classes into bands."""
    return np.eye(cycle.survival.shape[2])[list(cycle.band)]
