"""Sobol indices against as many single runs, and the wait after an edit: python benchmarks/sensitivity.py"""

import os
import sys
import tempfile
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import numpy as np
from PySide6.QtWidgets import QApplication
from timing import best_seconds

import dynmod_qt
from dynmod_qt.analysis.herd_runs import run_projection, run_steady
from dynmod_qt.analysis.sensitivity.runs import Question
from dynmod_qt.analysis.sensitivity.sobol import analyse
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.study.sensitivity.factor_list import factors
from dynmod_qt.study.values import section_of

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.gui.driver import Driver

SAMPLES, SINGLE_RUNS = 4096, 200
PATHS = [f"herd.{rate}.{group}" for rate in ("death", "offtake") for group in GROUPS]
PATHS += ["herd.parturition", "herd.prolificacy", "herd.duration_months.FS"]


def compare_with_a_loop(model, result, ageing="pooled", ceiling=None):
    changes = {"sensitivity.factors": tuple({"parameter": path} for path in PATHS), "herd.ageing": ageing}
    changes["proj.ceiling.heads"] = ceiling
    values = dynmod_qt.example("cattle").scenarios[0].values.with_changes(changes)
    varied, random = factors(values), np.random.default_rng(0)
    # A loop that asks for productivity need not value the animals either.
    left_out = ["production"] if result == "productivity" else []
    plain = {path: value for path, value in values.items() if section_of(path) not in left_out}
    herds = [
        plain | {factor.key: random.uniform(factor.low, factor.high) for factor in varied}
        for _run in range(SINGLE_RUNS)
    ]
    run = run_projection if model == "proj" else lambda herd: run_steady(herd, model)
    runs = SAMPLES * (len(PATHS) + 2)
    loop = best_seconds(lambda: [run(herd) for herd in herds]) / SINGLE_RUNS * runs
    at_once = best_seconds(lambda: analyse(Question(values, model, result), varied, SAMPLES, 1))
    print(
        f"{model}, {result}, {ageing}, ceiling {ceiling}: {runs} runs and their indices in {at_once:.2f} s; "
        f"a loop, scaled from {SINGLE_RUNS} runs, {loop:.1f} s; ratio {loop / at_once:.0f}"
    )


def wait_after_an_edit(user, route, path, changes):
    user.document.edit(changes)
    user.show(route)
    times = []
    for hundredths in range(15):
        start = time.process_time()
        user.document.edit({path: 0.6 + hundredths / 100})
        user.settle()
        times.append(time.process_time() - start)
    return np.median(times) * 1e3


def main():
    for model in ("steady1", "steady2", "proj"):
        for result in ("productivity", "production.margin"):
            compare_with_a_loop(model, result)
    compare_with_a_loop("steady1", "productivity", "exact")
    compare_with_a_loop("proj", "productivity", "exact")
    compare_with_a_loop("proj", "productivity", "pooled", ceiling=55)
    compare_with_a_loop("proj", "productivity", "exact", ceiling=55)
    with tempfile.TemporaryDirectory() as home:
        os.environ["DYNMOD_HOME"] = home
        application = QApplication([])
        user = Driver(dynmod_qt.example("cattle"))
        reference = wait_after_an_edit(user, "steady1", "herd.parturition", {})
        print(f"Edit to repaint, Steady1 tab: {reference:.0f} ms")
        for model in ("steady1", "steady2", "proj"):
            wait = wait_after_an_edit(
                user, "sensitivity", "sensitivity.factors[0].high", {"sensitivity.section": model}
            )
            print(f"Edit to repaint, tornado of {model}: {wait:.0f} ms, ratio {wait / reference:.1f}")
        user.close()
        application.quit()


if __name__ == "__main__":
    main()
