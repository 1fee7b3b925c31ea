"""The seasonal model against a root search over dense matrices, and from an edit to repainted results.

On a machine with no screen: xvfb-run -a -s "-screen 0 1366x768x24 -dpi 96" python benchmarks/seasonal.py
"""

import os
import statistics
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

# On a busy machine, BLAS threads wait for one another and swamp the timings.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from PySide6.QtWidgets import QApplication
from scipy.optimize import brentq
from timing import best_seconds

from dynmod_qt.analysis.seasonal.runs import SeasonalSetup, production_curve
from dynmod_qt.model import seasonal
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.text.language import set_language

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.gui.driver import Driver
from tests.model.seasonal_flocks import case_flock, cycle_matrix

TABLES, EDITS = 4000, 31
wall_seconds = partial(best_seconds, clock=time.perf_counter)


def dense_intensity(flock):
    """The search uses females alone; the stable herd then takes one decomposition with both sexes."""

    def gap(intensity):
        return abs(np.linalg.eig(cycle_matrix(flock, intensity, "F"))[0]).max() - 1

    intensity = brentq(gap, 0, float(seasonal.max_intensity(flock)), xtol=1e-12)
    np.linalg.eig(cycle_matrix(flock, intensity))
    return intensity


def everything_shown(flock):
    state = seasonal.solve_seasonal(flock, 1, 1000)
    return state.max_multiplication, seasonal.herd_by_phase(state), seasonal.weaned_per_breeding_female(state)


def resampled(flock):
    noise = np.random.default_rng(0).lognormal(0, 0.15, (2, TABLES, *flock.females.shape))
    females = flock.females
    return replace(
        flock,
        females=replace(females, death=females.death * noise[0], fertility=females.fertility * noise[1]),
    )


def time_edits():
    set_language("fr")
    user = Driver(EXAMPLES["tabaski"].build())
    for route, path, typed in (
        ("seasonal/flock", "seasonal.prolificacy", "1,2{}"),
        ("seasonal/rates", "seasonal.rates[3].death", "0,01{}"),
    ):
        user.show(route)
        whole, bare = [], []
        for edit in range(EDITS):
            user.go_to(path)
            user.type(typed.format(edit + 1))
            user.settle()
            whole.append(wall_seconds(lambda: (user.press("Return"), user.settle()), repeats=1))
            bare.append(wall_seconds(user.window.repaint, repeats=1))
        if not user.tab.results.is_current:
            sys.exit(user.tab.results.error.text())
        whole, bare = map(statistics.median, (whole, bare))
        print(
            f"Tabaski, {route}: Enter to repaint {whole * 1e3:.0f} ms (target 100), "
            f"{whole / bare:.1f} times a bare repaint"
        )
    user.close()


def time_model():
    tabaski, ndiagne = case_flock("seasonal-tabaski"), case_flock("seasonal-ndiagne")
    if not np.isclose(dense_intensity(tabaski), seasonal.solve_seasonal(tabaski).intensity, rtol=1e-9):
        sys.exit("The two methods disagree.")
    setups = {key: SeasonalSetup(EXAMPLES[key].build().scenarios[0].values) for key in ("tabaski", "ndiagne")}
    many = resampled(tabaski)
    state = seasonal.solve_seasonal(many)
    dense = wall_seconds(lambda: dense_intensity(tabaski), repeats=3)
    one = wall_seconds(lambda: seasonal.solve_seasonal(tabaski), repeats=20)
    batch = wall_seconds(lambda: seasonal.solve_seasonal(many), repeats=2)
    print(
        f"Tabaski flock: dense {dense * 1e3:.0f} ms, structured {one * 1e3:.1f} ms, ratio {dense / one:.0f}"
    )
    print(
        f"{TABLES} tables ({np.count_nonzero(state.failure)} without a solution): {batch:.2f} s, "
        f"{one * TABLES / batch:.0f} times faster than one by one"
    )
    for label, work in {
        "Their doses": lambda: seasonal.animals_from_age(state, 3, [1, 5]),
        "Tabaski with potential and detail": lambda: everything_shown(tabaski),
        "Tabaski production curve": lambda: production_curve(setups["tabaski"], 21),
        "Twelve-year cycle": lambda: seasonal.solve_seasonal(ndiagne),
        "Twelve-year cycle with potential and detail": lambda: everything_shown(ndiagne),
        "Twelve-year production curve": lambda: production_curve(setups["ndiagne"], 21),
        "Twelve-year LTRE, fixed and random": lambda: (
            seasonal.fixed_ltre(ndiagne),
            seasonal.random_ltre(ndiagne),
        ),
    }.items():
        print(f"{label}: {wall_seconds(work, repeats=3) * 1e3:.0f} ms")


if __name__ == "__main__":
    time_model()
    application = QApplication([])
    with tempfile.TemporaryDirectory() as os.environ["DYNMOD_HOME"]:
        time_edits()
