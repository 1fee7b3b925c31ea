"""Saves a study of many careers from the real window, opens it again, and times the longest freeze.

Usage: python benchmarks/saving.py [CAREERS...]    700,000 by default
"""

import json
import os
import sys
import tempfile
import time
from itertools import cycle, pairwise
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["DYNMOD_HOME"] = FOLDER = tempfile.mkdtemp()
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

import dynmod_qt
from dynmod_qt.text.language import set_language
from tests.gui.driver import Driver


def study_of(count):
    """With all six grouping columns, as the largest imports have."""
    study = dynmod_qt.example("trial")
    groups = {f"group{number}": f"Village de la commune {number}" for number in (4, 5, 6)}
    rows = zip(range(count), cycle(study.shared["records.careers"]))
    careers = tuple({**row, **groups, "animal": f"A{number}", "row": number + 2} for number, row in rows)
    changes = {"records.careers": careers, "records.parturitions": None}
    return dynmod_qt.Study(study.scenarios, study.shared.with_changes(changes))


def seconds_and_freeze(action):
    """The whole time, and the longest that the window went without answering."""
    beats, pulse = [time.perf_counter()], QTimer(interval=10)
    pulse.timeout.connect(lambda: beats.append(time.perf_counter()))
    pulse.start()
    action()
    beats.append(time.perf_counter())
    return beats[-1] - beats[0], max(later - earlier for earlier, later in pairwise(beats))


def measure(count):
    study, path = study_of(count), Path(FOLDER, "careers.dynmod")
    user = Driver(study)
    user.show("steady1")
    user.will_answer(path)
    saving = seconds_and_freeze(user.window.files.save)
    opening = seconds_and_freeze(lambda: user.window.files.open(path))
    is_whole = user.document.study == study and user.document.study is not study
    user.close()
    started = time.perf_counter()
    content = json.loads(path.read_bytes())
    loading = time.perf_counter() - started
    json.dumps(content)
    dumping = time.perf_counter() - started - loading
    print(f"{count:,} careers, {path.stat().st_size / 1e6:.0f} MB, opens whole: {is_whole}")
    for name, (seconds, freeze), bare in (("save", saving, dumping), ("open", opening, loading)):
        print(f"  {name}: {seconds:.1f} s, {seconds / bare:.1f} times json; longest freeze {freeze:.1f} s")
    path.unlink()


if __name__ == "__main__":
    application = QApplication([])
    set_language("en")
    for word in sys.argv[1:] or ["700000"]:
        measure(int(word))
