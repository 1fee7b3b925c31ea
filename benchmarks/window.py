"""From Enter in a cell to repainted results, and from launch to a usable window.

On a machine with no screen: xvfb-run -a -s "-screen 0 1366x768x24 -dpi 96" python benchmarks/window.py
"""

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

from dynmod_qt.analysis.herd_runs import run_projection, run_steady
from dynmod_qt.text.language import set_language
from tests.gui.driver import Driver

EDITS, LAUNCHES = 41, 9
TABS = {
    "steady1": ("herd.death.FJ", partial(run_steady, section="steady1")),
    "steady2": ("herd.death.FJ", partial(run_steady, section="steady2")),
    "proj": ("proj.by_year.3.herd.death.FJ", run_projection),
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
    window = next(each for each in application.topLevelWidgets() if each.inherits("QMainWindow"))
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


def time_edits():
    set_language("fr")
    user = Driver()
    for route, (path, model) in TABS.items():
        user.show(route)
        whole, alone, bare = [], [], []
        for edit in range(EDITS):
            user.go_to(path)
            user.type(str(10 + edit))
            user.settle()
            whole.append(milliseconds(lambda: (user.press("Return"), user.settle())))
            alone.append(milliseconds(partial(model, user.document.scenario.values)))
            bare.append(milliseconds(user.window.repaint))
        whole, alone, bare = map(statistics.median, (whole, alone, bare))
        print(
            f"{route}: Enter to repaint {whole:.0f} ms (target 50), {whole / bare:.1f} times a bare repaint; "
            f"model {alone:.1f} ms (target 5)"
        )
    user.close()


def time_launch():
    def launch(script):
        return milliseconds(lambda: subprocess.run([sys.executable, "-c", script], check=True))

    bare, ours = map(
        statistics.median, zip(*((launch(BARE), launch(OURS)) for _ in range(LAUNCHES)), strict=True)
    )
    print(f"launch in French: {ours:.0f} ms, bare window {bare:.0f} ms: {ours / bare:.2f} times (target 2)")


if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as os.environ["DYNMOD_HOME"]:
        time_edits()
        time_launch()
