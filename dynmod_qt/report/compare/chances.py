"""The scenarios of a comparison in random runs that share their bad years."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dynmod_qt.analysis.compare import Side, npv_by_run
from dynmod_qt.analysis.random_runs import (
    MOST_WORK,
    Doubt,
    RandomRuns,
    Simulation,
    paired_methods,
    recent_or_new_runs,
)
from dynmod_qt.errors import InputError, Problem
from dynmod_qt.model.appraisal import Appraisal
from dynmod_qt.model.arrays import Array
from dynmod_qt.progress import Progress, part_of
from dynmod_qt.report.compare.outcome import Nature, Outcome
from dynmod_qt.report.risk import few_runs_warning
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.places import in_scenario
from dynmod_qt.study.sections.compare import EFFECT_HIGH, effect_range
from dynmod_qt.study.sections.risk import PROBABILITY, RUNS, SEED, bad_year_key, bad_years
from dynmod_qt.study.sections.shocks import NAME
from dynmod_qt.text.language import _

UNASKED_WORK = 3e8
"""Some seconds: the most to spend on runs when no scenario has risk settings."""


@dataclass(frozen=True)
class Chances:
    """What is kept of one scenario's runs. All but `npv`, which is by run, are by year."""

    runs: int
    seed: int
    has_bad_years: bool
    same_luck: bool
    """Whether each animal has the same luck in all the scenarios."""
    mean_size: Array
    threshold: float
    below_threshold: Array
    died_out: Array
    npv: Array | None = None
    mean_size_without: Array | None = None
    """That of the scenario that it is compared with."""
    doubt: Doubt | None = None

    @property
    def chance_to_pay(self) -> float:
        return np.nan if self.npv is None else float((self.npv > 0).mean())


def draw_chances(
    baseline: Side,
    outcomes: Sequence[Outcome],
    against_base: Mapping[Side, Outcome],
    warnings: list[str],
    progress: Progress,
) -> dict[Side | Outcome, Chances]:
    """For scenarios with risk settings, a project cost or doubt about their effect. Adds to `warnings`."""
    projected = [outcome for outcome in (*outcomes, *against_base.values()) if outcome.years]
    doubts = {outcome: doubt_about(outcome, against_base.get(outcome.side, outcome)) for outcome in projected}
    sides = dict.fromkeys(side for outcome in projected for side in (outcome.reference, outcome.side))
    asking = [side.scenario.values for side in sides if "risk" in side.scenario.values.sections]
    wanted = [outcome for outcome in projected if asking or doubts[outcome] or _has_a_cost(outcome)]
    if not (wanted and baseline.projection):
        return {}
    settings = asking or [baseline.scenario.values]
    runs = max(int(actual(values, RUNS.path)) for values in settings)
    seed = int(actual(settings[0], SEED.path))

    needed = dict.fromkeys(
        [
            (baseline, None),
            *(key for pair in wanted for key in ((pair.reference, None), (pair.side, doubts[pair]))),
        ]
    )
    simulations = [
        Simulation(side.projection, side.scenario.values, doubt) for side, doubt in needed if side.projection
    ]
    most_work = MOST_WORK if asking else UNASKED_WORK / len(needed)
    methods = paired_methods(simulations, runs, most_work)
    drawn: dict[tuple[Side, Doubt | None], RandomRuns] = {}
    for index, (key, simulation, method) in enumerate(zip(needed, simulations, methods, strict=True)):
        part = part_of(progress, index, len(needed))
        try:
            drawn[key] = recent_or_new_runs(simulation, method, runs, seed, part, most_work)
        except InputError as error:
            unasked = _(
                "Random runs are left out, as they would be slow. To get them, set their number under Risk."
            )
            warnings.append(in_scenario(key[0].name, Problem(str(error))).message if asking else unasked)
            return {}

    same_luck = all(method.follows_animals for method in methods)
    chances: dict[Side | Outcome, Chances] = {baseline: _chances(drawn[baseline, None], same_luck)}
    for outcome in wanted:
        own, without = drawn[outcome.side, doubts[outcome]], drawn[outcome.reference, None]
        has_money = isinstance(outcome.appraisal, Appraisal)
        chances[outcome] = replace(
            _chances(own, same_luck),
            has_bad_years=bool(own.struck.any() or without.struck.any()),
            npv=npv_by_run(without, own, outcome.years, outcome.rate) if has_money else None,
            mean_size_without=without.size.mean(axis=0),
            doubt=doubts[outcome],
        )
        if against_base.get(outcome.side, outcome) is outcome and outcome.nature is Nature.PROJECT:
            warnings += _uneven_bad_years(outcome.reference, outcome.side)
    warnings += few_runs_warning(runs)
    return chances


def _chances(drawn: RandomRuns, same_luck: bool) -> Chances:
    return Chances(
        len(drawn.size),
        drawn.seed,
        bool(drawn.struck.any()),
        same_luck,
        drawn.size.mean(axis=0),
        drawn.threshold,
        drawn.below_threshold,
        drawn.died_out,
    )


def _has_a_cost(outcome: Outcome) -> bool:
    return isinstance(outcome.appraisal, Appraisal) and bool(
        outcome.appraisal.costs.any() or outcome.extra_upkeep > 0
    )


def doubt_about(outcome: Outcome, verdict: Outcome) -> Doubt | None:
    """Bounds that would make a value invalid are refused, unless the outcome is only a side figure."""
    bounds, effect = effect_range(outcome.side.scenario.values), outcome.effect
    if bounds is None or effect is None or effect.obstacle:
        return None
    low, high = bounds
    most, limiting = effect.limit
    if high <= most or limiting is None:
        return Doubt(effect, low, high)
    if outcome is not verdict:
        return None
    message = _(
        "{name}: {value} would take “{rate}” out of its range. It must be at most {most}.",
        name=EFFECT_HIGH.title(),
        value=EFFECT_HIGH.quote(high),
        rate=_(limiting.label),
        most=EFFECT_HIGH.quote(math.floor(most * 100) / 100),
    )
    raise InputError(in_scenario(outcome.side.name, Problem(message)))


def _uneven_bad_years(baseline: Side, other: Side) -> Iterator[str]:
    """Right for a project that prevents an epidemic, but more often an oversight."""
    first, second = (
        {bad_year_key(row): row for row in bad_years(side.scenario.values)} for side in (baseline, other)
    )
    for key, row in (first | second).items():
        chances = {rows.get(key, {}).get(PROBABILITY.path, 0) for rows in (first, second)}
        if len(chances) > 1:
            yield _(
                "“{event}” does not strike “{name}” and the baseline equally often. "
                "If it should, give both the same bad years under Risk.",
                event=row[NAME.path],
                name=other.name,
            )
