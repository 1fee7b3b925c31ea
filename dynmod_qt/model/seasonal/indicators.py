"""Figures drawn from a steady state, without keeping every class of every table in memory."""

import math
from collections.abc import Sequence

import numpy as np

from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.model.matrices import LifeCycle, survivorship
from dynmod_qt.model.seasonal.flock import Flock, over_tables
from dynmod_qt.model.seasonal.phases import heads_by_class
from dynmod_qt.model.seasonal.steady import SeasonalState


def _first_class(flock: Flock, age_months: float) -> int:
    """The first class that a band starting at this age would hold."""
    return math.ceil(age_months * flock.phases / 12 - 1e-9) + 1


def animals_from_age(state: SeasonalState, age_months: float, phases: Sequence[int]) -> dict[str, Array]:
    """Heads of at least this age at the start of these phases (from 0), summed by sex to (..., years).

    See docs/seasonal-model.md, Seasonal steady state.
    """

    def count(flock: Flock, target: Array, intensity: Array, births: Array) -> dict[str, Array]:
        counts = {}
        for sex, rates in flock.sexes.items():
            first = _first_class(flock, age_months)
            # An open class also holds older animals, so it is split at the age asked for.
            older = np.take(rates.class_band, np.arange(first), mode="clip")
            split = rates.open_ended and first > len(rates.class_band)
            followed = flock.with_classes(sex, older) if split else flock
            heads = heads_by_class(followed, sex, target, intensity, births)[..., first:].sum(axis=2)
            by_year = (heads + 0 * births).reshape(-1, flock.years, flock.phases)  # NaN after a failure
            counts[sex] = by_year[..., list(phases)].sum(axis=2)
        return counts

    return over_tables(count, state.flock, state.target.shape, state.target, state.intensity, state.births)


def weaned_per_breeding_female(state: SeasonalState, weaning_months: float = 3.0) -> Array:
    """Young born that escape natural death up to weaning, per year lived by females in a band that breeds.

    Sales and purchases of young are left out. Without males, male young die as females do.
    See docs/seasonal-model.md, Seasonal steady state.
    """

    def weaned(flock: Flock, target: Array, intensity: Array, births: Array) -> Array:
        weaning_class = _first_class(flock, weaning_months)
        young = np.zeros(len(births))
        for sex in "FM":
            like = sex if sex in flock.sexes else "F"
            survival = flock.by_phase(1 - flock.rate(like, "death"))
            band = np.take(flock.sexes[like].band, np.arange(weaning_class + 1), mode="clip")
            from_birth = LifeCycle(survival, 0 * survival, tuple(band.tolist()), open_ended=False)
            alive, _reaches_last = survivorship(from_birth)
            young += flock.share_at_birth(sex) * (births * alive[..., -1]).sum(axis=1)
        breeds = flock.by_phase(flock.rate("F", "fertility")).max(axis=1)[:, flock.females.class_band] > 0
        females = heads_by_class(flock, "F", target, intensity, births)[..., 1:].sum(axis=1)
        breeding_years = (females * breeds).sum(axis=1) / flock.phases
        return ratio(young, breeding_years)

    tables = state.target.shape
    return over_tables(weaned, state.flock, tables, state.target, state.intensity, state.births)
