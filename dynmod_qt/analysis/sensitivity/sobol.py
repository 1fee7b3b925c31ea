"""All parameters at once: the result's distribution, and the share of its variance due to each.

The design and the estimators are those of Saltelli et al. (2010), as in `scipy.stats.sobol_indices`.
That function is not called because it reports every index as 0 once a run has no result, and its
bootstrap takes no seed and a time that grows as the square of the sample.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from dynmod_qt.analysis.sensitivity.runs import Outcomes, Question
from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.progress import Progress, no_progress, part_of
from dynmod_qt.study.sensitivity.factors import Factor

CONFIDENCE = 0.95
RESAMPLES = 400
FEWEST_ROWS = 32
_ROUNDING_NOISE = 1e-10
_PERT_WEIGHT = 4


@dataclass(frozen=True)
class Indices:
    """`estimates` is (order, factor), with first order then total; `intervals` is (end, order, factor).

    `rows` counts, for each factor, the base samples whose three runs all have a result.
    """

    estimates: Array
    intervals: Array
    rows: Array


@dataclass(frozen=True)
class Uncertainty:
    """`runs` has a row for each of the two independent samples, then one for each factor."""

    factors: Sequence[Factor]
    runs: Outcomes
    indices: Indices

    @property
    def draws(self) -> Outcomes:
        return Outcomes(self.runs.results[:2].ravel(), self.runs.status[:2].ravel())

    @property
    def results(self) -> Array:
        return self.draws.results[~np.isnan(self.draws.results)]


def analyse(
    question: Question, factors: Sequence[Factor], samples: int, seed: int, progress: Progress = no_progress
) -> Uncertainty:
    subjects = [factor.varied for factor in factors]
    runs = run_design(
        lambda draws, part: question.outcomes(subjects, draws, part), factors, samples, seed, progress
    )
    return Uncertainty(factors, runs, sobol_indices(runs.results, seed, lambda share: progress(1)))


def run_design(
    model: Callable[[Array, Progress], Outcomes],
    factors: Sequence[Factor],
    samples: int,
    seed: int,
    progress: Progress = no_progress,
) -> Outcomes:
    """Runs on sample A, on sample B, and on A with each factor in turn taken from B."""
    progress(0)
    from scipy.stats import qmc

    shares = qmc.Sobol(2 * len(factors), rng=seed).random(samples).T.reshape(2, len(factors), samples)
    a, b = np.stack([quantiles(factor, shares[:, index]) for index, factor in enumerate(factors)], axis=1)
    from_b = [False, True, *np.eye(len(factors), dtype=bool)[..., None]]
    runs = [
        model(np.where(takes_b, b, a), part_of(progress, index, len(from_b)))
        for index, takes_b in enumerate(from_b)
    ]
    return Outcomes(np.stack([run.results for run in runs]), np.stack([run.status for run in runs]))


def quantiles(factor: Factor, shares: Array) -> Array:
    from scipy import stats

    width = factor.high - factor.low
    if factor.distribution == "normal":
        ends = ((end - factor.centre) / factor.sd for end in (factor.low, factor.high))
        values = factor.centre + factor.sd * stats.truncnorm.ppf(shares, *ends)
    elif factor.distribution == "pert":
        lean = _PERT_WEIGHT * (factor.centre - factor.low) / width
        values = factor.low + width * stats.beta.ppf(shares, 1 + lean, 1 + _PERT_WEIGHT - lean)
    else:
        values = factor.low + width * shares
    return np.clip(values, factor.low, factor.high)  # rounding alone can pass an end


def is_constant(results: Array) -> bool:
    return bool(np.ptp(results) <= _ROUNDING_NOISE * max(abs(results).max(), 1))


def sobol_indices(results: Array, seed: int, progress: Progress = no_progress) -> Indices:
    """From `run_design`'s results. NaN for a constant result, or a factor with too few complete rows."""
    complete = ~np.isnan(results[0] + results[1] + results[2:])
    rows, known = complete.sum(axis=1), results[:2][~np.isnan(results[:2])]
    usable = rows >= FEWEST_ROWS
    if not usable.any() or is_constant(known):
        return Indices(np.full((2, len(rows)), np.nan), np.full((2, 2, len(rows)), np.nan), rows)
    centred = (results - known.mean()) / known.std()
    a, b, mixed = centred[0], centred[1], centred[2:]
    terms = np.where(complete, np.stack(np.broadcast_arrays(*_terms(a, b, mixed))), 0)

    def estimate(weights: Array) -> Array:
        count, level, square, first, whole = terms @ weights
        spread = square - ratio(level**2, count)
        return np.where(usable, ratio([first, whole], spread), np.nan)

    random, samples = np.random.default_rng(seed), len(a)
    resampled = []
    for index in range(RESAMPLES):
        progress(index / RESAMPLES)
        resampled.append(
            estimate(np.bincount(random.integers(samples, size=samples), minlength=samples).astype(float))
        )
    intervals = np.quantile(resampled, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2], axis=0)
    return Indices(estimate(np.ones(samples)), intervals, rows)


def _terms(a: Array, b: Array, mixed: Array) -> tuple[Array, ...]:
    """Each row's part in the count, the mean, the mean square, and the two partial variances."""
    return np.ones(()), (a + b) / 2, (a**2 + b**2) / 2, b * (mixed - a), (a - mixed) ** 2 / 2
