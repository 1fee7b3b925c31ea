"""The estimates of a trial, and their bootstrap."""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.analysis.records.animals import screened_records, unbiased_records
from dynmod_qt.analysis.trial.contrasts import Bootstrapped
from dynmod_qt.analysis.trial.design import trial_design
from dynmod_qt.analysis.trial.herd import Key, Measure, TrialHerd
from dynmod_qt.analysis.trial.rates import (
    GroupTallies,
    TrialRates,
    estimated_rates,
    resampled_rates,
    trial_layout,
)
from dynmod_qt.errors import NoSolutionError
from dynmod_qt.model.arrays import Integers
from dynmod_qt.model.seasonal import Failure, SeasonalState, reachable_multiplication
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.records.careers import FEMALE
from dynmod_qt.records.cutting import Totals
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.sections import trial
from dynmod_qt.study.validation import require_valid
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import SIGNED_PERCENT

# Replicates go in batches: few enough to bound memory and let Cancel act soon, and enough to be quick.
_MOST_AT_ONCE, _MOST_DRAWS_AT_ONCE, _MOST_CLASS_PHASES_AT_ONCE = 250, 2_000_000, 300_000

FAILURES = {
    Failure.MISSING_RATE: N_("a group has no females"),
    Failure.NEGATIVE_SURVIVAL: N_("deaths and offtake add up to more than a band holds"),
    Failure.NO_BIRTHS: N_("no female lives to give birth"),
    Failure.TARGET_OUT_OF_REACH: N_("the target growth is out of reach"),
    Failure.BARREN_FEMALES_OUTLAST: N_("old females that do not breed pile up"),
    Failure.MALES_OUTLAST: N_("old males pile up"),
}


@dataclass(frozen=True, eq=False)
class TrialRun:
    herd: TrialHerd
    rejected_records: int
    totals: Totals
    rates: TrialRates
    state: SeasonalState
    statistics: dict[Key, Bootstrapped]
    failures: Integers  # for each replicate, that of its first group with no solution
    with_empty_cells: int  # solved replicates in which an estimate stood in for a cell that was not drawn

    @property
    def unsolved(self) -> dict[Failure, int]:
        counts = np.bincount(self.failures, minlength=len(Failure))
        return {cause: int(counts[cause]) for cause in FAILURES if counts[cause]}


def run_trial(shared: Values, progress: Progress = no_progress) -> TrialRun:
    require_valid(shared, "trial")
    screening = screened_records(shared)
    if not len(screening.records.careers):
        raise NoSolutionError(_("Every career was left out as impossible. Correct the animal records first."))
    design = trial_design(unbiased_records(shared), shared)
    herd = TrialHerd(design, trial_layout(design.records, shared), shared)
    tallies = GroupTallies.of(design, herd.layout, lambda share_done: progress(share_done / 10))
    totals = tallies.totals()
    rates = estimated_rates(totals, herd.layout)
    state = herd.solve(rates)
    _require_solution(herd, state, totals)

    replicates = int(actual(shared, trial.REPLICATES.path))
    random = np.random.default_rng(int(actual(shared, trial.SEED.path)))
    at_once = _batch_size(tallies, state)
    batches, failures, with_empty_cells = [], [], 0
    for done in range(0, replicates, at_once):
        progress(0.1 + 0.9 * done / replicates)
        drawn = resampled_rates(tallies.totals(tallies.draw(random, min(at_once, replicates - done))), rates)
        solved = herd.solve(drawn)
        batches.append(herd.statistics(solved))
        failure = _first_failure(solved)
        failures.append(failure)
        has_empty_cells = (drawn.stand_ins > rates.stand_ins).any(axis=1)
        with_empty_cells += int((has_empty_cells & (failure == Failure.NONE)).sum())
    statistics = {
        key: Bootstrapped.of(
            float(estimate),
            np.concatenate([batch[key] for batch in batches]),
            design.few_herds(),
            key.measure is Measure.RATIO,
        )
        for key, estimate in herd.statistics(state).items()
    }
    rejected = len(screening.rejections)
    return TrialRun(
        herd, rejected, totals, rates, state, statistics, np.concatenate(failures), with_empty_cells
    )


def _batch_size(tallies: GroupTallies, state: SeasonalState) -> int:
    class_phases = len(state.flock.females.class_band) * state.flock.phases
    room = min(_MOST_DRAWS_AT_ONCE // tallies.drawable, _MOST_CLASS_PHASES_AT_ONCE // class_phases)
    return int(np.clip(room, 1, _MOST_AT_ONCE))


def _first_failure(replicates: SeasonalState) -> Integers:
    """For each replicate, that of its first group with no solution."""
    first_failed = (replicates.failure != Failure.NONE).argmax(axis=1)
    return replicates.failure[np.arange(len(first_failed)), first_failed]


def _require_solution(herd: TrialHerd, state: SeasonalState, totals: Totals) -> None:
    has_females = totals["heads"][:, FEMALE].any(axis=(1, 2))
    failures = np.where(has_females, state.failure, Failure.MISSING_RATE)
    if not failures.any():
        return
    group = int(np.argmax(failures > 0))
    cause = Failure(failures[group])
    fault = _(
        "The group “{group}” has no steady state: {cause}.",
        group=herd.design.group_name(group),
        cause=_(FAILURES[cause]),
    )
    if cause is Failure.TARGET_OUT_OF_REACH:
        lowest, highest = reachable_multiplication(state.flock)
        low, high = float(np.nanmax(lowest)), float(np.nanmin(highest))
        way_out = (
            _(
                "Choose a target that every group can reach, from {low} to {high}.",
                low=SIGNED_PERCENT(low - 1),
                high=SIGNED_PERCENT(high - 1),
            )
            if low < high
            else _("No target suits every group. Check that the records hold the offtake of females.")
        )
    elif cause in (Failure.MALES_OUTLAST, Failure.BARREN_FEMALES_OUTLAST):
        way_out = _("Give a culling age, or start the last age band earlier.")
    else:
        way_out = _("Check its records, or choose fewer age bands and seasons.")
    raise NoSolutionError(f"{fault} {way_out}")
