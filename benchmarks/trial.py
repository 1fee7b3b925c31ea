"""The speed of a trial's bootstrap, against a loop over the whole analysis: python benchmarks/trial.py"""

import os
import sys
from dataclasses import replace
from pathlib import Path

from dynmod_qt.analysis.trial.herd import Key, Measure

# On a busy machine, BLAS threads wait for one another and swamp the timings.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from timing import timed

from dynmod_qt.analysis.trial.rates import resampled_rates
from dynmod_qt.analysis.trial.run import run_trial
from dynmod_qt.records.careers import Records
from dynmod_qt.records.seasonal_rates import unit_tallies

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.analysis.trials import simulated_trial

REPLICATES = 1000
RATIO = Key(Measure.RATIO, "a", "heads")


def redrawn(records, group, random):
    """Careers drawn with replacement within each group, with their parturitions."""
    members = [np.flatnonzero(group == each) for each in np.unique(group)]
    drawn = np.concatenate([random.choice(each, len(each)) for each in members])
    by_dam = np.argsort(records.dams, kind="stable")
    first, after = (np.searchsorted(records.dams[by_dam], drawn, side) for side in ("left", "right"))
    dams = np.repeat(np.arange(len(drawn)), after - first)
    events = by_dam[np.arange(len(dams)) + (after - np.cumsum(after - first))[dams]]
    careers = replace(records.careers, groups={"group": group.astype(str)}).take(drawn)
    return Records(careers, records.parturitions.take(events), dams)


def loop_of_whole_analyses(run):
    """Each replicate's careers are cut into cells again, and its four groups solved together."""
    herd, random, ratios = run.herd, np.random.default_rng(0), []
    for _ in range(REPLICATES):
        tallies = unit_tallies(
            redrawn(herd.design.records, herd.design.group, random), herd.layout, ["group"]
        )
        rates = resampled_rates(tallies.totals(np.eye(len(tallies))), run.rates)
        ratios.append(herd.statistics(herd.solve(rates))[RATIO])
    return np.nanstd(ratios, ddof=1)


def speed():
    for step in ("month", "fortnight"):
        trial = simulated_trial(herd_size=25, step=step, season_starts="3 7 11", replicates=REPLICATES)
        run, seconds = min((timed(run_trial, trial) for _ in range(3)), key=lambda each: each[1])
        error, loop_seconds = timed(loop_of_whole_analyses, run)
        print(
            f"{len(run.herd.design.group)} careers by {step}, {REPLICATES} replicates: {seconds:.2f} s, "
            f"against {loop_seconds:.1f} s in a loop: {loop_seconds / seconds:.0f} times faster "
            f"(standard errors of the ratio {run.statistics[RATIO].standard_error:.4f} and {error:.4f})"
        )


if __name__ == "__main__":
    speed()
