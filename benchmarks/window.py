"""From Enter in a cell to repainted results, and from launch to a usable window.

On a machine with no screen: xvfb-run -a -s "-screen 0 1366x768x24 -dpi 96" python benchmarks/window.py
"""

import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from PySide6.QtWidgets import QApplication

import dynmod_qt
from dynmod_qt.analysis.herd_runs import run_projection
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import set_language
from tests.gui.driver import Driver

EDITS, LAUNCHES, VARIANTS, HERDS = 41, 9, 5, 100
CELLS = {
    "herd": "interview.born_alive",
    "steady1": "herd.death.FJ",
    "steady2": "herd.death.FJ",
    "proj": "proj.by_year.3.herd.death.FJ",
}
BARE = """
import os
import pyqtgraph
from PySide6.QtWidgets import QApplication
application = QApplication([])
plot = pyqtgraph.plot([1, 3, 2])
while not plot.windowHandle().isExposed():
    application.processEvents()
plot.repaint()
os._exit(0)
"""
OURS = """
import os
from PySide6.QtWidgets import QApplication
from dynmod_qt.cli.program import main

def leave_once_painted(application):
    window = next(widget for widget in application.topLevelWidgets() if widget.inherits("QMainWindow"))
    while not window.windowHandle().isExposed():
        application.processEvents()
    window.repaint()
    os._exit(0 if window.tabs.current_page().results.is_current else 1)

QApplication.exec = leave_once_painted
main(["--lang", "fr"])
"""


def milliseconds(work):
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000


def with_variants(study):
    (base,) = study.scenarios
    variants = (
        Scenario(
            f"Variant {number}",
            base.values.with_changes(
                {"based_on": base.name, "coefficients.herd.death.FA": 0.5 + number / 20}
            ),
        )
        for number in range(VARIANTS)
    )
    return Study((base, *variants))


def time_edits(title, study, routes):
    set_language("fr")
    user = Driver(study)
    for route in routes:
        user.show(route)
        whole, bare = [], []
        for edit in range(EDITS):
            user.go_to(CELLS[route])
            user.type(str(26 + edit % 15))
            user.settle()
            whole.append(milliseconds(lambda: (user.press("Return"), user.settle())))
            assert user.tab.results.is_current
            bare.append(milliseconds(user.window.repaint))
        whole, bare = map(statistics.median, (whole, bare))
        print(f"{title}, {route}: Enter to repaint {whole:.1f} ms, {whole / bare:.1f} times a bare repaint")
    user.close()


def time_territory():
    """The herd's edit is made in the document, since its cells are on another tab."""
    cattle = dynmod_qt.example("cattle").scenarios[0].with_changes({"nutrition.digestibility": 0.58})
    herds = [
        Scenario(f"Herd {number}", cattle.values.with_changes({"herd.parturition": 0.4 + number / 500}))
        for number in range(HERDS)
    ]
    rows = tuple({"scenario": herd.name, "count": 10} for herd in herds)
    shared = {"territories.1.herds": rows, "territories.1.feed.other_kg": 1e8}
    user, times = Driver(Study(tuple(herds), Values(shared))), {"proj": [], "territory": []}
    for route, spent in times.items():
        user.show(route)
        for edit in range(EDITS):
            changes = {"herd.death.FJ": 0.1 + edit / 1000}
            spent.append(milliseconds(partial(lambda new: (user.document.edit(new), user.settle()), changes)))
            assert user.tab.results.is_current
    proj, territory = map(statistics.median, times.values())
    print(
        f"{HERDS} herds: PROJ {proj:.0f} ms, Territory {territory:.0f} ms, {territory / proj:.1f} times "
        f"(target 2)"
    )
    user.close()


def time_steps():
    values = dynmod_qt.example("cattle").scenarios[0].values
    by_month, by_day = (
        statistics.median(
            milliseconds(partial(run_projection, values.with_changes({"herd.step": step})))
            for _run in range(EDITS)
        )
        for step in ("month", "day")
    )
    print(f"PROJ by month {by_month:.1f} ms; by day {by_day / by_month:.1f} times that (target 2)")


def time_launch():
    # An installed program has its bytecode, as the libraries of the bare window do.
    compileall.compile_dir(Path(dynmod_qt.__file__).parent, quiet=1)

    def launch(script):
        return milliseconds(lambda: subprocess.run([sys.executable, "-c", script], check=True))

    bare, ours = map(
        statistics.median, zip(*((launch(BARE), launch(OURS)) for _ in range(LAUNCHES)), strict=True)
    )
    print(f"launch in French: {ours:.0f} ms, bare window {bare:.0f} ms: {ours / bare:.2f} times (target 1.8)")


if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as os.environ["DYNMOD_HOME"]:
        print("The target of every edit is 12 times a bare repaint.")
        time_edits("cattle", dynmod_qt.example("cattle"), ["steady1", "steady2", "proj"])
        time_edits("a herder's counts", dynmod_qt.example("herder"), CELLS)
        time_edits(f"with {VARIANTS} variants", with_variants(dynmod_qt.example("herder")), CELLS)
        time_territory()
        time_steps()
        time_launch()
