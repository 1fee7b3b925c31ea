"""PROJ: a herd followed step by step. The last leading axis of its rates is the year."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from dynmod_qt.model.ageing import pooled_moves, share_moving_on
from dynmod_qt.model.arrays import Array
from dynmod_qt.model.exact_ages import follow_exact_ages
from dynmod_qt.model.hazards import StepRisks, step_risks
from dynmod_qt.model.herd import ADULT, FEMALE, JUVENILE, SUBADULT, Herd
from dynmod_qt.model.year import Year

# Pooled classes of each sex.
NEWBORN, CLASSES = 0, 4


@dataclass(frozen=True)
class Projection:
    """`heads` is (..., year, count, sex, age group), from just after the imports to the year's end.

    `culled` is (..., year, step, sex): the adults that leave for age.
    """

    start: Array
    imports: Array
    heads: Array
    culled: Array
    risks: StepRisks
    newborn_per_female: Array

    @cached_property
    def years(self) -> Year:
        end = self.heads[..., -1, :, :]
        head_steps = self.heads[..., :-1, :, :].sum(axis=-3)
        offtake = head_steps * self.risks.offtake
        offtake[..., ADULT] += self.culled.sum(axis=-2)
        mothers = self.heads[..., 1:, FEMALE, ADULT].sum(axis=-1)
        return Year(
            start=np.concatenate([self.start[..., None, :, :], end[..., :-1, :, :]], axis=-3),
            end=end,
            births=mothers[..., None] * self.newborn_per_female,
            deaths=head_steps * self.risks.death,
            offtake=offtake,
            imports=self.imports,
        )

    @cached_property
    def months(self) -> Year:
        """The same accounts with axes (..., year, month). A step across two months is shared by them."""
        steps = self.culled.shape[-2]
        bounds = np.arange(13)[:, None] * (steps / 12)
        in_month = np.diff(np.clip(bounds - np.arange(steps), 0, 1), axis=0)
        at_month_end = np.maximum(1 - abs(bounds[1:] - np.arange(steps + 1)), 0)

        def weigh(weights: Array, heads: Array) -> Array:
            return np.einsum("mk,...ksa->...msa", weights, heads)

        end = weigh(at_month_end, self.heads)
        head_steps = weigh(in_month, self.heads[..., :-1, :, :])
        offtake = head_steps * self.risks.offtake[..., None, :, :]
        offtake[..., ADULT] += in_month @ self.culled
        mothers = weigh(in_month, self.heads[..., 1:, :, :])[..., FEMALE, ADULT]
        imports = np.zeros_like(end)
        imports[..., 0, :, :] = self.imports
        return Year(
            start=np.concatenate([self.years.start[..., None, :, :], end[..., :-1, :, :]], axis=-3),
            end=end,
            births=mothers[..., None] * self.newborn_per_female[..., None, :],
            deaths=head_steps * self.risks.death[..., None, :, :],
            offtake=offtake,
            imports=imports,
        )


def project(herd: Herd, start: Array, imports: Array) -> Projection:
    """Follow `start` (..., sex, age group) through the years of `imports` (..., year, sex, age group).

    Every step is kept, so memory grows as herds × years × steps: pass many herds in blocks.
    """
    shape = np.broadcast_shapes(herd.shape, imports.shape[:-2], (*start.shape[:-2], 1))
    start = np.broadcast_to(start, (*shape[:-1], 2, 3))
    imports = np.broadcast_to(imports, (*shape, 2, 3))
    fertility = np.broadcast_to(herd.newborn_per_female, (*shape, 2))
    risks = step_risks(herd)
    newborn = starting_newborn(start, fertility[..., 0, :])
    others = start.copy()
    others[..., JUVENILE] -= newborn
    arrivals = imports.copy()
    arrivals[..., 0, :, :] += others
    follow = follow_exact_ages if herd.exact_ageing else _follow_pooled_classes
    heads, culled = follow(herd, risks.exit_hazard, newborn, arrivals)
    return Projection(start, imports, heads, culled, risks, fertility)


def starting_newborn(start: Array, newborn_per_female: Array) -> Array:
    """The starting juveniles that are newborn: at most one step's births to the starting females."""
    return np.minimum(start[..., JUVENILE], start[..., FEMALE, ADULT, None] * newborn_per_female)


def pooled_step_matrix(herd: Herd, exit_hazard: Array) -> Array:
    """(..., 8, 8): takes the newborn, other juveniles, sub-adults and adults of each sex one step on."""
    moves = pooled_moves(exit_hazard, herd.steps)
    matrix = np.zeros((*herd.shape, 2, CLASSES, 2, CLASSES))
    for sex in range(2):
        block = matrix[..., sex, :, sex, :]
        block[..., 1 + JUVENILE, NEWBORN] = moves.newborn_to_juvenile[..., sex]
        block[..., 1 + SUBADULT, NEWBORN] = moves.newborn_to_subadult[..., sex]
        block[..., [1, 2, 3], [1, 2, 3]] = moves.stay[..., sex, :]
        block[..., [2, 3], [1, 2]] = moves.move[..., sex, :ADULT]
    # Births come last, to the females that are adult after ageing.
    mothers = matrix[..., None, FEMALE, 1 + ADULT, FEMALE, :]
    matrix[..., :, NEWBORN, FEMALE, :] = herd.newborn_per_female[..., None] * mothers
    return matrix.reshape(*herd.shape, 2 * CLASSES, 2 * CLASSES)


def _follow_pooled_classes(
    herd: Herd, exit_hazard: Array, newborn: Array, arrivals: Array
) -> tuple[Array, Array]:
    *herds, years = arrivals.shape[:-2]
    by_year = np.broadcast_to(
        pooled_step_matrix(herd, exit_hazard), (*herds, years, 2 * CLASSES, 2 * CLASSES)
    )
    matrix = np.moveaxis(by_year, -3, 0)

    classes = np.zeros((years, herd.steps_per_year + 1, *herds, 2, CLASSES))
    classes[0, 0, ..., NEWBORN] = newborn
    classes[:, 0, ..., 1:] = np.moveaxis(arrivals, -3, 0)
    vectors = classes.reshape(*classes.shape[:-2], 2 * CLASSES, 1)
    for year, (one_step, counts) in enumerate(zip(matrix, vectors, strict=True)):
        if year:
            counts[0] += vectors[year - 1, -1]
        for before, after in pairwise(counts):
            np.matmul(one_step, before, out=after)

    classes[..., 1 + JUVENILE] += classes[..., NEWBORN]
    heads = np.moveaxis(classes[..., 1:], (0, 1), (-4, -3))
    adult_hazard = exit_hazard[..., ADULT]
    culled = np.exp(-adult_hazard) * share_moving_on(adult_hazard, herd.steps[..., ADULT])
    return heads, heads[..., :-1, :, ADULT] * culled[..., None, :]
