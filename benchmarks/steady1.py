"""Steady1 on a million herds, against batched `numpy.linalg.eig` on their ready-made 8×8 matrices."""

import os
import time

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from dynmod_qt.analysis.herd_runs import steady_herd
from dynmod_qt.model.ageing import pooled_moves
from dynmod_qt.model.hazards import step_risks
from dynmod_qt.model.pooled_ages import step_matrix
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.study.inputs import Inputs

HERDS, EIG_HERDS = 1_000_000, 100_000


def random_herds(count, step):
    """The cattle example, with every rate and duration of every herd moved by up to 30 %."""
    random = np.random.default_rng(1)
    values = dict(EXAMPLES["cattle"].build().scenarios[0].values) | {
        "herd.step": step,
        "herd.offtake.FJ": 0.03,
    }
    varied = ("herd.death", "herd.offtake", "herd.duration", "herd.parturition", "herd.female", "steady1")
    return values | {
        path: values[path] * random.uniform(0.7, 1.3, count) for path in values if path.startswith(varied)
    }


def solve(values):
    year = steady_herd(values, "steady1").year
    return year.growth, year.productivity, year.offtake_rate


def best_seconds(work):
    def once():
        start = time.process_time()
        work()
        return time.process_time() - start

    return min(once() for _ in range(3))


def compare(step):
    values, fewer = random_herds(HERDS, step), random_herds(EIG_HERDS, step)
    herd = Inputs(fewer).herd
    matrices = step_matrix(
        herd.newborn_per_female, pooled_moves(herd, step_risks(herd).exit_hazard), herd.shape
    )
    matrices = np.ascontiguousarray(np.moveaxis(matrices, -1, 0))
    growth = np.linalg.eigvals(matrices[:1000]).real.max(axis=-1) ** herd.steps_per_year - 1
    assert np.allclose(solve(fewer)[0][:1000], growth, atol=1e-7)
    ours = best_seconds(lambda: solve(values)) / HERDS
    eig = best_seconds(lambda: np.linalg.eig(matrices)) / EIG_HERDS
    print(
        f"{step}: {ours * 1e6:.2f} µs a herd, eig {eig * 1e6:.2f} µs: "
        f"{eig / ours:.1f} times faster (target 5, aim 10)"
    )


if __name__ == "__main__":
    compare("month")
    compare("day")
