"""Projection with pooled classes (docs/model.md, Ageing and PROJ).

A year is a power of the step's matrix, so a short step costs little more than a long one. In this module
the classes come first and the herds last, where NumPy is several times quicker on many herds.
"""

import numpy as np

from dynmod_qt.model.ageing import PooledMoves, pooled_moves
from dynmod_qt.model.arrays import Array
from dynmod_qt.model.ceiling import share_kept
from dynmod_qt.model.following import Course, Followed, Steps
from dynmod_qt.model.herd import ADULT, FEMALE, JUVENILE, MALE, SUBADULT

# The classes of each sex.
NEWBORN, OLDER_JUVENILES, SUBADULTS, ADULTS = range(4)
_CLASSES = 4
_NOT_NEWBORN = slice(OLDER_JUVENILES, None)
MOTHERS = FEMALE * _CLASSES + ADULTS


def follow_pooled_classes(course: Course) -> Followed:
    herd, spells = course.herd, course.spells
    *herds, years = course.shape
    moves = pooled_moves(herd, course.exit_hazard)
    one_step = step_matrix(herd.newborn_per_female, moves, (spells[-1] + 1, *herds))
    one_year, over_the_year = _power_and_sum(one_step, herd.steps_per_year)

    opening = np.zeros((2, _CLASSES, years, *herds))
    opening[:, _NOT_NEWBORN] = np.moveaxis(course.imports, (-2, -1, -3), (0, 1, 2))
    opening[:, _NOT_NEWBORN, 0] += np.moveaxis(course.older, (-2, -1), (0, 1))
    opening[:, NEWBORN, 0] = np.moveaxis(course.newborn, -1, 0)
    opening = opening.reshape(2 * _CLASSES, years, *herds)
    end, head_steps, mothers = np.empty_like(opening), np.empty_like(opening), np.empty((years, *herds))
    kept = np.ones((years, *herds))
    for year, spell in enumerate(spells):
        if year:
            opening[:, year] += end[:, year - 1] * kept[year - 1]
        _apply(one_year[:, :, spell], opening[:, year], out=end[:, year])
        _apply(over_the_year[:, :, spell], opening[:, year], out=head_steps[:, year])
        _apply(one_step[None, MOTHERS, :, spell], head_steps[:, year], out=mothers[year : year + 1])
        if course.ceiling:
            kept[year] = share_kept(course.ceiling, _by_group(end[:, year, None])[..., 0, :, :], year)

    share_culled = moves.move[..., ADULT].take(spells, axis=-2)

    def steps() -> Steps:
        counts, matrix = [opening], one_step[:, :, spells]
        for _step in range(herd.steps_per_year):
            counts.append(_apply(matrix, counts[-1]))
        heads = np.stack([_by_group(classes) for classes in counts], axis=-3)
        return Steps(heads, heads[..., :-1, :, ADULT] * share_culled[..., None, :])

    at_risk = _by_group(head_steps)
    culled = at_risk[..., ADULT] * share_culled
    return Followed(
        _by_group(end), np.moveaxis(kept, 0, -1), at_risk, np.moveaxis(mothers, 0, -1), culled, steps
    )


def step_matrix(newborn: Array, moves: PooledMoves, shape: tuple[int, ...], dtype: type = float) -> Array:
    """(class, class, spell, ...): takes the classes of both sexes one step on."""
    matrix: Array = np.zeros((2, _CLASSES, 2, _CLASSES, *shape), dtype)
    spell_last = np.moveaxis(matrix, 4, -1)
    for sex in (FEMALE, MALE):
        own = spell_last[sex, :, sex]
        own[OLDER_JUVENILES, NEWBORN] = moves.newborn_to_juvenile[..., sex]
        own[SUBADULTS, NEWBORN] = moves.newborn_to_subadult[..., sex]
        own[OLDER_JUVENILES, OLDER_JUVENILES] = moves.stay[..., sex, JUVENILE]
        own[SUBADULTS, OLDER_JUVENILES] = moves.move[..., sex, JUVENILE]
        own[SUBADULTS, SUBADULTS] = moves.stay[..., sex, SUBADULT]
        own[ADULTS, SUBADULTS] = moves.move[..., sex, SUBADULT]
        own[ADULTS, ADULTS] = moves.stay[..., sex, ADULT]
        # Births come last, to the females that are adult after ageing.
        mothers = spell_last[FEMALE, ADULTS, FEMALE]
        spell_last[sex, NEWBORN, FEMALE] = mothers * newborn[..., sex]
    return matrix.reshape(2 * _CLASSES, 2 * _CLASSES, *matrix.shape[4:])


def _power_and_sum(matrix: Array, steps: int) -> tuple[Array, Array]:
    """M^steps and I + M + … + M^(steps − 1), by doubling."""
    identity = np.eye(len(matrix)).reshape(*matrix.shape[:2], *[1] * (matrix.ndim - 2))
    power, summed = matrix, identity
    for binary_digit in f"{steps:b}"[1:]:
        later_half = power if summed is identity else _product(power, summed)
        power, summed = _product(power, power), summed + later_half
        if binary_digit == "1":
            power, summed = _product(matrix, power), summed + power
    return power, summed


def _product(left: Array, right: Array) -> Array:
    return np.einsum("ij...,jk...->ik...", left, right)


def _apply(matrix: Array, classes: Array, out: Array | None = None) -> Array:
    return np.einsum("ij...,j...->i...", matrix, classes, out=out)


def _by_group(classes: Array) -> Array:
    """From (class, year, ...) to (..., year, sex, age group), with the newborn among the juveniles."""
    by_sex = classes.reshape(2, _CLASSES, *classes.shape[1:])
    heads = by_sex[:, _NOT_NEWBORN].copy()
    heads[:, JUVENILE] += by_sex[:, NEWBORN]
    return np.moveaxis(heads, (0, 1, 2), (-2, -1, -3))
