"""The scenarios of a comparison in random runs that share their bad years."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from dynmod_qt.analysis.compare import Side, npv_by_run
from dynmod_qt.analysis.random_runs import (
    MOST_WORK,
    RandomRuns,
    Simulation,
    paired_methods,
    recent_or_new_runs,
)
from dynmod_qt.errors import InputError, Problem
from dynmod_qt.model.appraisal import Appraisal
from dynmod_qt.model.arrays import Array
from dynmod_qt.progress import Progress, part_of
from dynmod_qt.report.risk import few_runs_warning
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.places import in_scenario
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
    npv: Array | None

    @property
    def chance_to_pay(self) -> float:
        return np.nan if self.npv is None else float((self.npv > 0).mean())


def draw_chances(
    baseline: Side, appraisals: Mapping[Side, Appraisal | str], warnings: list[str], progress: Progress
) -> dict[Side, Chances]:
    """For scenarios with risk settings or a project cost. Adds to `warnings`."""
    sides = [side for side in (baseline, *appraisals) if side.projection]
    asking = [side.scenario.values for side in sides if "risk" in side.scenario.values.sections]
    costly = [
        side for side, found in appraisals.items() if isinstance(found, Appraisal) and found.costs.any()
    ]
    if baseline not in sides or len(sides) < 2 or not (asking or costly):
        return {}
    sides = sides if asking else [baseline, *costly]
    settings = asking or [baseline.scenario.values]
    runs, seed = (
        max(int(actual(values, RUNS.path)) for values in settings),
        int(actual(settings[0], SEED.path)),
    )
    most_work = MOST_WORK if asking else UNASKED_WORK / len(sides)
    chances: dict[Side, Chances] = {}
    without: RandomRuns | None = None
    simulations = [Simulation(side.projection, side.scenario.values) for side in sides if side.projection]
    methods = paired_methods(simulations, runs, most_work)
    for index, (side, simulation, method) in enumerate(zip(sides, simulations, methods, strict=True)):
        try:
            drawn = recent_or_new_runs(
                simulation, method, runs, seed, part_of(progress, index, len(sides)), most_work
            )
        except InputError as error:
            unasked = _(
                "Random runs are left out, as they would be slow. To get them, set their number under Risk."
            )
            warnings.append(in_scenario(side.name, Problem(str(error))).message if asking else unasked)
            return {}
        without, appraisal, npv = without or drawn, appraisals.get(side), None
        if isinstance(appraisal, Appraisal):
            npv = npv_by_run(without, drawn, len(appraisal.flows), appraisal.rate)
        chances[side] = Chances(
            runs,
            seed,
            bool(drawn.struck.any()),
            all(found.follows_animals for found in methods),
            drawn.size.mean(axis=0),
            drawn.threshold,
            drawn.below_threshold,
            drawn.died_out,
            npv,
        )
        warnings += _uneven_bad_years(baseline, side)
    warnings += few_runs_warning(runs)
    return chances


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
