"""Projection with one class for each step of age (docs/model.md, Ageing and PROJ)."""

import numpy as np

from dynmod_qt.model.arrays import Array
from dynmod_qt.model.ceiling import share_kept
from dynmod_qt.model.following import Course, Followed, Steps
from dynmod_qt.model.herd import ADULT, FEMALE, JUVENILE

_OLDEST = 3  # a fourth tally, after the three age groups


def group_of_each_age(steps: Array) -> Array:
    """(..., sex, age group, age): 1 where that age in steps belongs to that group."""
    upper = np.cumsum(steps, axis=-1)[..., None]
    ages = np.arange(int(upper.max()))
    return ((ages >= upper - steps[..., None]) & (ages < upper)).astype(float)


def spread_over_ages(exit_hazard: Array, steps: Array, in_group: Array) -> Array:
    """Shares of a group's arrivals at each age: in proportion to survival, and never newborn if it can be."""
    allowed = in_group > 0
    allowed[..., JUVENILE, 0] = steps[..., JUVENILE] == 1
    log_weight = np.where(allowed, -exit_hazard[..., None] * np.arange(in_group.shape[-1]), -np.inf)
    weight = np.exp(log_weight - log_weight.max(axis=-1, keepdims=True))
    return weight / weight.sum(axis=-1, keepdims=True)


def follow_exact_ages(course: Course) -> Followed:
    """Every step is kept, so memory grows as herds × years × steps. Many herds go by calendars."""
    steps, kept = _count_every_step(course)
    return Followed(
        last_count=steps.heads[..., -1, :, :],
        share_kept=kept,
        head_steps=steps.heads[..., :-1, :, :].sum(axis=-3),
        mothers=steps.heads[..., 1:, FEMALE, ADULT].sum(axis=-1),
        culled=steps.culled.sum(axis=-2),
        steps=lambda: steps,
    )


def _count_every_step(course: Course) -> tuple[Steps, Array]:
    """With the share kept at the end of each year."""
    herd = course.herd
    *herds, years = course.shape
    per_year = herd.steps_per_year
    steps = herd.age_classes[..., 0, :, :] if herd.steps.ndim > 2 else herd.age_classes
    exit_hazard = course.exit_hazard.take(course.spells, axis=-3)
    survival = np.exp(-exit_hazard)
    fertility = np.broadcast_to(herd.newborn_per_female, course.exit_hazard.shape[:-1]).take(
        course.spells, -2
    )
    in_group = group_of_each_age(steps)
    ages = in_group.shape[-1]
    oldest = (np.arange(ages) == steps.sum(axis=-1)[..., None] - 1).astype(float)
    tally = np.concatenate([in_group, oldest[..., None, :]], axis=-2)

    counts, kept = np.zeros((*herds, years, per_year + 1, 2, 4)), np.ones((*herds, years))
    # Ageing slides a window to the left over this row of cohorts, so that nothing is copied.
    cohorts = np.zeros((*herds, 2, per_year + ages))
    cohorts[..., 0] = course.newborn
    slid = (cohorts[..., first : first + ages] for first in reversed(range(per_year)))
    windows = [(window, window[..., None], window[..., 0]) for window in slid]
    surviving = np.moveaxis((survival[..., None, :] @ in_group[..., None, :, :, :])[..., 0, :], -3, 0)
    ageing_in, staying_in = surviving * (1 - oldest), surviving * oldest
    for year, counted in enumerate(np.moveaxis(counts, (-4, -3), (0, 1))):
        cohorts[..., per_year:] = cohorts[..., :ages] * kept[..., max(year - 1, 0), None, None]
        cohorts[..., :per_year] = 0
        living = cohorts[..., per_year:]
        if (arrivals := course.arrivals(year)).any():
            shares = spread_over_ages(exit_hazard[..., year, :, :], steps, in_group)
            living += (arrivals[..., None] * shares).sum(axis=-2)
        ageing, staying = ageing_in[year], staying_in[year]
        np.matmul(tally, living[..., None], out=counted[0, ..., None])
        newborn_per_female = fertility[..., year, :]
        for (window, column, newborn), before, count, mothers in zip(
            windows,
            counted[:-1, ..., _OLDEST, None],
            counted[1:, ..., None],
            counted[1:, ..., FEMALE, ADULT, None],
            strict=True,
        ):
            living *= ageing
            living = window
            if not herd.culls_by_age:
                living += staying * before
            np.matmul(tally, column, out=count)
            np.multiply(mothers, newborn_per_female, out=newborn)
        # The newborn joined after each tally, so they are not yet among the juveniles.
        counted[1:, ..., JUVENILE] += counted[1:, ..., FEMALE, ADULT, None] * fertility[..., year, :]
        if course.ceiling:
            kept[..., year] = share_kept(course.ceiling, counted[-1, ..., :_OLDEST], year)

    outliving = counts[..., :-1, :, _OLDEST] * survival[..., None, :, ADULT]
    return Steps(counts[..., :_OLDEST], outliving if herd.culls_by_age else np.zeros_like(outliving)), kept
