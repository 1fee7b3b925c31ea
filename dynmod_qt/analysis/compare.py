"""Scenarios beside a baseline: their projections, and what a project is worth."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from dynmod_qt.analysis.effect import flows_of, have_same_start
from dynmod_qt.analysis.herd_runs import ProjectionRun, SteadyRun, run_set_up
from dynmod_qt.analysis.random_runs import RandomRuns, opening_sizes
from dynmod_qt.model.appraisal import (
    Appraisal,
    Shock,
    deepest_shock,
    difference,
    discounted,
    project_flows,
)
from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import total
from dynmod_qt.model.production import Money
from dynmod_qt.study.inputs import Inputs
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections.compare import STEADY_COST
from dynmod_qt.study.sections.proj import MOST_HEADS, reference_of
from dynmod_qt.text.language import _, fold

STEADY_SECTIONS = ("steady1", "steady2")
COMPARED_SECTIONS = ("proj", *STEADY_SECTIONS)


@dataclass(frozen=True, eq=False)
class Side:
    """One scenario of a comparison, with those of its runs that have a solution."""

    scenario: Scenario
    projection: ProjectionRun | None = None
    steady: Mapping[str, SteadyRun] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.scenario.name

    @cached_property
    def sizes(self) -> Array:
        """The starting herd, then the herd at the end of each year. Empty without a projection."""
        if self.projection is None:
            return np.zeros(0)
        return np.append(total(self.projection.year.start[0]), total(self.projection.year.end))

    @property
    def years(self) -> int:
        return max(len(self.sizes) - 1, 0)

    @property
    def money(self) -> Money | None:
        return self.projection.production.money if self.projection else None

    @cached_property
    def costs(self) -> Array:
        return self.projection.costs if self.projection else np.zeros(0)

    @property
    def steady_cost(self) -> float:
        return float(self.scenario.values.get(STEADY_COST.path, self.costs.mean() if self.years else 0))

    @cached_property
    def shock(self) -> Shock | None:
        if self.projection is None:
            return None
        # Year 1's imports are part of the herd that a shock in that year strikes.
        return deepest_shock(np.append(opening_sizes(self.projection)[0], self.sizes[1:]))


def currency_fault(baseline: Side, other: Side) -> str | None:
    currencies = [side.scenario.currency for side in (baseline, other)]
    if fold(currencies[0]) == fold(currencies[1]):
        return None
    first, second = (currency or _("no named currency") for currency in currencies)
    return _(
        "“{name}” is in {currency} and the baseline is in {other}. Use one currency to compare their money.",
        name=other.name,
        currency=second,
        other=first,
    )


def no_projection(side: Side) -> str:
    return _("“{name}” has no projection to compare. See to it in PROJ.", name=side.name)


def _no_prices(side: Side) -> str:
    return _("“{name}” has no animal prices. Enter them to compare money.", name=side.name)


def appraise(baseline: Side, other: Side, rate: float) -> Appraisal | str:
    """Over the years that both projections cover, or the reason why it cannot be done."""
    years = min(baseline.years, other.years)
    if not years:
        return no_projection(other if baseline.years else baseline)
    if unpriced := next((side for side in (baseline, other) if side.money is None), None):
        return _no_prices(unpriced)
    assert baseline.projection and other.projection
    return currency_fault(baseline, other) or appraise_runs(
        baseline.projection, other.projection, years, rate
    )


def appraise_runs(baseline: ProjectionRun, other: ProjectionRun, years: int, rate: float) -> Appraisal:
    """Both must have prices."""
    old, new = baseline.production.money, other.production.money
    assert old and new
    return Appraisal(
        flows=difference(flows_of(other, years), flows_of(baseline, years)),
        costs=difference(other.costs[:years], baseline.costs[:years]),
        rate=rate,
        final_herd=float(difference(new.end_value[years - 1], old.end_value[years - 1])),
    )


def at_constant_size(
    baseline: ProjectionRun, other: ProjectionRun
) -> tuple[ProjectionRun, ProjectionRun] | None:
    """Both herds under a ceiling of their starting heads. None where that would not be a fair test."""
    if not have_same_start(baseline, other) or baseline.year.imports.any() or other.year.imports.any():
        return None

    def capped(run: ProjectionRun) -> ProjectionRun:
        size, values = float(total(run.setup.start)), run.setup.values
        ceilings = [MOST_HEADS.path, *(path for path in values if reference_of(path) == MOST_HEADS.path)]
        values = {**values, **{path: min(values.get(path, size), size) for path in ceilings}}
        setup = replace(run.setup, values=values, inputs=Inputs(values, len(run.year.end)))
        return run_set_up(setup, Inputs.money_yields)

    return capped(baseline), capped(other)


def npv_by_run(baseline: RandomRuns, other: RandomRuns, years: int, rate: float) -> Array:
    """Each run of one scenario against the run of the other that has the same bad years."""

    def flows(runs: RandomRuns) -> Array:
        assert runs.cash_flow is not None and runs.start_value is not None and runs.end_value is not None
        return project_flows(runs.cash_flow[:, :years], runs.start_value, runs.end_value[:, :years])

    return discounted(difference(flows(other), flows(baseline)), rate).sum(axis=-1)


@dataclass(frozen=True)
class SteadyAppraisal:
    """A steady herd less the baseline's. `margin_gain` is yearly and before project costs."""

    margin_gain: float
    yearly_cost: float
    herd_value_difference: float

    @property
    def benefit_cost(self) -> float:
        return self.margin_gain / self.yearly_cost if self.yearly_cost > 0 else np.nan


def appraise_steady(baseline: Side, other: Side, section: str) -> SteadyAppraisal | str:
    """Both sides must have a solution for `section`."""
    without, with_project = (side.steady[section].production.money for side in (baseline, other))
    if without is None or with_project is None:
        return _no_prices(baseline if without is None else other)
    return currency_fault(baseline, other) or SteadyAppraisal(
        float(difference(with_project.margin, without.margin)),
        other.steady_cost - baseline.steady_cost,
        float(difference(with_project.start_value, without.start_value)),
    )
