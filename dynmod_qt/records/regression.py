"""Binomial and Poisson regressions of events on factors, with their tests."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.errors import InputError, NoSolutionError
from dynmod_qt.model.arrays import Array, Mask, ratio
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.records.careers import Labels, number_groups
from dynmod_qt.records.design import Term, design, determined_columns, independent_columns
from dynmod_qt.records.estimate import TAIL, floats
from dynmod_qt.text.language import _

Family = Literal["logit", "cloglog", "poisson"]
MOST_TERMS = 7
_UNBOUNDED_ERROR = 100  # on a log scale, only a coefficient that runs off to infinity has such an error


@dataclass(frozen=True, eq=False)
class Observations:
    """Rows to fit. `base` is the number of animals, or for Poisson the years at risk.

    Each factor's first level is its reference. `left_out` marks the rows given that could not be used.
    `titles` rewords, for the notes, a factor or a (factor, level).
    """

    family: Family
    events: Array
    base: Array
    factors: Mapping[str, Labels]
    levels: Mapping[str, Sequence[str]]
    left_out: Mask
    titles: Mapping[str | tuple[str, str], str] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Wald:
    """A standard error with its test and 95 % interval."""

    standard_error: float
    statistic: float
    p_value: float
    low: float
    high: float


@dataclass(frozen=True, slots=True)
class Coefficient:
    """The effect of `levels` against the references, on the link's scale; NaN where it has no bound.

    Its exponential is an odds ratio (logit) or a hazard ratio. `scaled` allows for the dispersion.
    """

    term: Term
    levels: tuple[str, ...]
    value: float
    wald: Wald
    scaled: Wald


@dataclass(frozen=True, slots=True)
class DevianceTest:
    """What a term adds to the others: a χ² test, and an F test that allows for the dispersion."""

    term: Term
    drop: float
    degrees_of_freedom: int
    p_value: float
    scaled_p_value: float


@dataclass(frozen=True, eq=False)
class Regression:
    """`fitted` is each row's probability or hazard. `notes` are for the user, in their language."""

    terms: tuple[Term, ...]
    coefficients: tuple[Coefficient, ...]
    tests: tuple[DevianceTest, ...]
    deviance: float
    residual_freedom: int
    aic: float
    dispersion: float
    fitted: Array
    notes: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Candidate:
    terms: tuple[Term, ...]
    parameters: int
    deviance: float
    aic: float


def observations(
    family: Family,
    events: ArrayLike,
    base: ArrayLike,
    factors: Mapping[str, ArrayLike],
    references: Mapping[str, str] | None = None,
) -> Observations:
    """Numbers of animals are rounded half to even. A reference is by default the first level with events.

    See docs/field-rates.md, Regressions.
    """
    hits, size = floats(events, base)
    size = size if family == "poisson" else np.rint(size)
    usable = (size > 0) & np.isfinite(size) & (hits >= 0) & ((hits <= size) | (family == "poisson"))
    hits, size = hits[usable], size[usable]
    if not hits.sum():
        raise NoSolutionError(_("There are no events among animals at risk, so no regression can be fitted."))
    columns = {name: np.asarray(labels).astype(str)[usable] for name, labels in factors.items()}
    levels = {}
    for name, labels in columns.items():
        found = list(dict.fromkeys(labels.tolist()))
        with_events = set(labels[hits > 0].tolist())
        reference = (references or {}).get(name, next(level for level in found if level in with_events))
        if reference not in found:
            raise InputError(
                _(
                    "No usable row has {factor} = {level}. Choose another reference.",
                    factor=name,
                    level=reference,
                )
            )
        levels[name] = [reference, *(level for level in found if level != reference)]
    return Observations(family, hits, size, columns, levels, ~usable)


def all_terms(factors: Sequence[str], interactions: bool = False) -> tuple[Term, ...]:
    """Each factor and, if asked for, each interaction of two."""
    return (*combinations(factors, 1), *(combinations(factors, 2) if interactions else ()))


def regression(data: Observations, terms: Sequence[Term] | None = None) -> Regression:
    """Fit these terms, by default every factor, and test each one that no interaction contains.

    See docs/field-rates.md, Regressions.
    """
    from scipy.stats import chi2, f

    terms = all_terms(list(data.factors)) if terms is None else tuple(terms)
    fit = _fit(data, terms)
    dispersion = float(ratio(fit.pearson, fit.freedom))
    tests = []
    for term in terms:
        if not any(set(term) < set(other) for other in terms):
            without = _fit(data, [other for other in terms if other != term])
            drop, freedom = max(without.deviance - fit.deviance, 0), len(fit.columns) - len(without.columns)
            scaled = f.sf(ratio(drop, freedom * dispersion), freedom, fit.freedom)
            tests.append(DevianceTest(term, drop, freedom, float(chi2.sf(drop, freedom)), float(scaled)))
    coefficients = tuple(
        Coefficient(
            *column, value, _wald(value, error, np.inf), _wald(value, error * dispersion**0.5, fit.freedom)
        )
        for column, value, error in zip(fit.columns, fit.values.tolist(), fit.errors.tolist(), strict=True)
    )
    notes = _notes(data, fit, tests)
    return Regression(
        terms, coefficients, tuple(tests), fit.deviance, fit.freedom, fit.aic, dispersion, fit.fitted, notes
    )


def rank_by_aic(
    data: Observations, terms: Sequence[Term] | None = None, progress: Progress = no_progress
) -> list[Candidate]:
    """Every choice among these terms, best first. An interaction comes only with its own factors.

    See docs/field-rates.md, Regressions.
    """
    terms = all_terms(list(data.factors)) if terms is None else tuple(terms)
    if len(terms) > MOST_TERMS:
        raise InputError(
            _(
                "The choice by AIC takes at most {most} factors and interactions, not {count}.",
                most=MOST_TERMS,
                count=len(terms),
            )
        )
    choices = [
        choice
        for size in range(len(terms) + 1)
        for choice in combinations(terms, size)
        if all(part in choice for term in choice for part in terms if set(part) < set(term))
    ]
    candidates = []
    for index, choice in enumerate(choices):
        progress(index / len(choices))
        fit = _fit(data, choice)
        candidates.append(Candidate(choice, len(fit.columns), fit.deviance, fit.aic))
    return sorted(candidates, key=lambda candidate: round(candidate.aic, 6))


class _Fit(NamedTuple):
    columns: list[tuple[Term, tuple[str, ...]]]
    values: Array
    errors: Array
    fitted: Array
    deviance: float
    aic: float
    pearson: float
    freedom: int


def _certain_rows(data: Observations, terms: Sequence[Term]) -> Mask:
    """Rows of the levels in which no animal had the event, or every one did."""
    certain = np.zeros(len(data.events), dtype=bool)
    outcomes = [data.events] if data.family == "poisson" else [data.events, data.base - data.events]
    for term in [(), *terms]:
        level, _first_rows = number_groups([data.factors[name] for name in term], len(certain))
        for outcome in outcomes:
            certain |= np.bincount(level, outcome)[level] == 0
    return certain


def _fit(data: Observations, terms: Sequence[Term]) -> _Fit:
    """Certain rows are set aside: an infinite coefficient fits them exactly, with no deviance."""
    from statsmodels.genmod import families

    from dynmod_qt.records.glm import TidyGlm

    full = design(data.factors, data.levels, terms, len(data.events))
    values, errors = np.full((2, len(full.columns)), np.nan)
    fitted, rows = data.events / data.base, ~_certain_rows(data, terms)
    if not rows.any():
        return _Fit(full.columns, values, errors, fitted, 0.0, 2.0 * len(values), 0.0, 0)
    events, base, matrix, columns = data.events[rows], data.base[rows], full.matrix[rows], full.columns
    kept, is_determined = independent_columns(matrix), determined_columns(matrix)
    matrix = matrix[:, kept]
    del full  # the fit makes several copies of its own
    # statsmodels warns of an exact fit, which a table with one row for each group always is.
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        if data.family == "poisson":
            model = TidyGlm(events, matrix, families.Poisson(), offset=np.log(base))
        else:
            link = families.links.Logit() if data.family == "logit" else families.links.CLogLog()
            model = TidyGlm(np.column_stack([events, base - events]), matrix, families.Binomial(link))
        try:
            result = model.fit(maxiter=200)
        except (ValueError, np.linalg.LinAlgError):
            result = None
        if result is None or not result.converged or not np.isfinite(result.llf):
            raise NoSolutionError(
                _("The regression does not converge. Use fewer factors, or merge small groups.")
            )
        values[kept], errors[kept] = result.params, result.bse
        fitted[rows] = result.mu / base if data.family == "poisson" else result.mu
        deviance, pearson = max(float(result.deviance), 0), float(result.pearson_chi2)
        aic = 2 * len(values) - 2 * float(result.llf)
    unbounded = ~is_determined | ~(errors < _UNBOUNDED_ERROR)
    values[unbounded] = errors[unbounded] = np.nan
    return _Fit(columns, values, errors, fitted, deviance, aic, pearson, int(rows.sum() - kept.sum()))


def _wald(value: float, error: float, freedom: float) -> Wald:
    """Student's law, which is the normal one with infinite freedom."""
    from scipy.special import stdtr, stdtrit

    statistic, margin = float(ratio(value, error)), float(stdtrit(freedom, 1 - TAIL)) * error
    return Wald(error, statistic, float(2 * stdtr(freedom, -abs(statistic))), value - margin, value + margin)


def _notes(data: Observations, fit: _Fit, tests: Sequence[DevianceTest]) -> tuple[str, ...]:
    notes, title = [], data.titles.get
    if data.left_out.any():
        notes.append(
            _(
                "Rows not fitted, with no animals at risk or more events than animals: {count}",
                count=int(data.left_out.sum()),
            )
        )
    unbounded = [
        " × ".join(
            f"{title(name, name)} = {title((name, level), level)}"
            for name, level in zip(term, levels, strict=True)
        )
        for (term, levels), value in zip(fit.columns, fit.values, strict=True)
        if np.isnan(value) and term
    ]
    if unbounded:
        notes.append(
            _(
                "No effect can be given for {levels}: in one of the groups compared, no animal had the "
                "event, or all did. Use the deviance test and each group's exact interval.",
                levels=", ".join(unbounded),
            )
        )
    notes += [
        _(
            "{factor} cannot be tested: it has one level, or the other factors already determine it.",
            factor=" × ".join(title(name, name) for name in test.term),
        )
        for test in tests
        if not test.degrees_of_freedom
    ]
    if not fit.freedom:
        notes.append(
            _("The dispersion cannot be measured with one row for each group. Give a row for each herd.")
        )
    return tuple(notes)
