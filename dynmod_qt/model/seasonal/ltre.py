"""Why years differ: Caswell's life table response experiments on the growth potential.

Each function takes a flock whose years are then compared, each as if it repeated for ever. Results are
keyed by rate, and end in (seasons, bands) of the females.
"""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.model.matrices import growth_derivatives, yearly_multiplication
from dynmod_qt.model.seasonal.flock import Flock, over_tables
from dynmod_qt.model.seasonal.limits import max_multiplication

LTRE_RATES = ("fertility", "prolificacy", "death")


@dataclass(frozen=True, eq=False)
class FixedLtre:
    reference_multiplication: Array  # at the mean of each rate over the years
    multiplication: Array  # (..., years)
    contribution: dict[str, Array]  # (..., years, seasons, bands)

    @property
    def difference(self) -> Array:
        return self.multiplication - self.reference_multiplication[..., None]

    @property
    def explained(self) -> Array:
        """Each year's sum of contributions, which is nearly its `difference`."""
        return np.sum([part.sum(axis=(-2, -1)) for part in self.contribution.values()], axis=0)


@dataclass(frozen=True, eq=False)
class RandomLtre:
    """Variances are divided by the square of the reference multiplication."""

    observed: Array
    elasticity: dict[str, Array]  # (..., bands): to a change in all seasons together
    variation: dict[str, Array]  # (..., bands): CV of the mean over the seasons; NaN where that mean is 0
    contribution: dict[str, Array]  # (..., seasons, bands): sums over seasons to elasticity² × CV²

    @property
    def explained(self) -> Array:
        return np.sum([part.sum(axis=(-2, -1)) for part in self.contribution.values()], axis=0)


@dataclass(frozen=True, eq=False)
class _Derivatives:
    multiplication: Array
    by_rate: dict[str, Array]


def multiplication_derivatives(flock: Flock) -> tuple[Array, dict[str, Array]]:
    """The growth potential, and its derivative by each rate as (..., years, seasons, bands).

    The derivatives are NaN where the potential is not that of breeding females.
    See docs/seasonal-model.md, Why years differ.
    """
    found = over_tables(_derivatives, flock, flock.tables)
    return found.multiplication, found.by_rate


def _derivatives(flock: Flock) -> _Derivatives:
    cycle = flock.life_cycle("F", 1 - flock.rate("F", "death"))
    multiplication = yearly_multiplication(cycle, flock.phases)
    growth = np.log(np.where(multiplication > 0, multiplication, 1)) / flock.phases
    by_survival, by_daughters = (
        _by_season(flock, derivative * multiplication[:, None, None] / flock.years)
        for derivative in growth_derivatives(cycle, growth)
    )
    by_rate = {
        "fertility": by_daughters * flock.female_at_birth * flock.rate("F", "prolificacy"),
        "prolificacy": by_daughters * flock.female_at_birth * flock.rate("F", "fertility"),
        "death": -by_survival,
    }
    return _Derivatives(multiplication, by_rate)


def _in_season(flock: Flock) -> Array:
    """The (seasons, phases) matrix of 0 and 1."""
    return np.eye(len(flock.in_use("F")))[:, flock.phase_season]


def _by_season(flock: Flock, by_phase: Array) -> Array:
    return _in_season(flock) @ by_phase.reshape(len(by_phase), flock.years, flock.phases, -1)


def _mean_year(rate: Array) -> Array:
    first = rate[..., :1, :, :]
    return first + (rate - first).mean(axis=-3, keepdims=True)  # exact for a rate that never changes


def _years_apart(flock: Flock) -> Flock:
    """The years as separate tables."""
    return flock.with_rates(lambda rate: rate[..., None, :, :])


def fixed_ltre(flock: Flock) -> FixedLtre:
    """What each rate adds to each year's distance from the reference, with derivatives taken halfway.

    See docs/seasonal-model.md, Why years differ.
    """
    halfway = flock.with_rates(lambda rate: (rate + _mean_year(rate)) / 2)
    _potential, derivatives = multiplication_derivatives(_years_apart(halfway))
    return FixedLtre(
        reference_multiplication=max_multiplication(flock.with_rates(_mean_year)),
        multiplication=max_multiplication(_years_apart(flock)),
        contribution={name: _deviation(flock, name) * derivatives[name][..., 0, :, :] for name in LTRE_RATES},
    )


def _deviation(flock: Flock, name: str) -> Array:
    return flock.rate("F", name) - _mean_year(flock.rate("F", name))


def random_ltre(flock: Flock) -> RandomLtre:
    """What each rate's changes add to the variance of the potential, leaving out covariances between rates.

    A band's contribution is shared among the seasons by their covariance with its yearly mean.
    See docs/seasonal-model.md, Why years differ.
    """
    mean_year = flock.with_rates(_mean_year)
    reference, derivatives = multiplication_derivatives(mean_year)
    share_of_year = _in_season(flock).mean(axis=1)[:, None]
    freedom = flock.years - 1
    elasticity, variation, contribution = {}, {}, {}
    for name in LTRE_RATES:
        rate = mean_year.rate("F", name)
        mean = (rate * share_of_year).sum(axis=(-3, -2))
        seasons = _deviation(flock, name) * share_of_year
        covariance = ratio((seasons * seasons.sum(axis=-2, keepdims=True)).sum(axis=-3), freedom)
        elasticity[name] = ratio((rate * derivatives[name]).sum(axis=(-3, -2)), reference[..., None])
        variation[name] = ratio(np.sqrt(np.maximum(covariance.sum(axis=-2), 0)), mean)
        slope = elasticity[name] / np.where(mean == 0, 1, mean)  # a rate that is always 0 adds nothing
        contribution[name] = slope[..., None, :] ** 2 * covariance
    yearly = max_multiplication(_years_apart(flock))
    squares = ((yearly - yearly.mean(axis=-1, keepdims=True)) ** 2).sum(axis=-1)
    return RandomLtre(ratio(squares, freedom * reference**2), elasticity, variation, contribution)
