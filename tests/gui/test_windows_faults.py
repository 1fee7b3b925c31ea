"""What goes wrong on Windows, after a power cut, or where Qt alone owns a widget."""

import gc
import os
import subprocess
import sys
import threading

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QProgressDialog, QPushButton, QWidget

import dynmod_qt
from dynmod_qt.cli import program, window
from dynmod_qt.files.home import home_folder
from dynmod_qt.gui import file_actions
from dynmod_qt.gui.focus_ring import FocusRing
from dynmod_qt.gui.recovery import Origin, Place, Recovery, Unsaved
from dynmod_qt.gui.sixth_key import SCAN_CODE
from tests.gui.test_whole_window import routes


@pytest.mark.parametrize("lock", [b"", b"4242\ndynmod-qt\nanother-computer\n\n\n"])
def test_a_copy_is_offered_whatever_its_dead_lock_says(qapp, lock):
    folder = home_folder() / "recovery"
    folder.mkdir()
    dynmod_qt.save_study(dynmod_qt.example("goats"), folder / "lost.dynmod")
    (folder / "lost.lock").write_bytes(lock)
    still_open, starting = Recovery(qapp), Recovery(qapp)
    still_open.keep(Unsaved(dynmod_qt.example("sheep"), Origin(), Place()))
    assert still_open.write_now().result()
    assert [copy.study_path.name for copy in starting.left_behind()] == ["lost.dynmod"]
    still_open.close()
    starting.close()


def test_a_ring_on_a_button_of_qts_own_outlives_a_collection(user, qtbot):
    dialog = QProgressDialog("Working", "Cancel", 0, 0, user.window)
    dialog.show()
    FocusRing(dialog.findChild(QPushButton))
    gc.collect()
    with qtbot.captureExceptions() as errors:
        dialog.repaint()
    assert not errors and all(hasattr(ring, "_control") for ring in dialog.findChildren(FocusRing))
    dialog.close()


def test_no_widget_of_ours_loses_its_attributes_to_a_collection(user):
    for route in routes(user):
        user.show(route)
        user.press(*["F6"] * 6)

    def attributes():
        ours = (one for one in user.window.findChildren(QWidget) if type(one).__module__.startswith("dynmod"))
        return [(type(one).__name__, sorted(name for name in vars(one) if name[0] == "_")) for one in ours]

    before = attributes()
    gc.collect()
    assert attributes() == before


@pytest.mark.parametrize(("scan_code", "route"), [(SCAN_CODE, "sensitivity"), (SCAN_CODE + 5, "steady1")])
def test_the_sixth_key_of_a_french_keyboard_opens_the_sixth_tab(user, scan_code, route):
    user.show("steady1")
    pressed = QKeyEvent(
        QEvent.Type.ShortcutOverride, Qt.Key.Key_Minus, Qt.KeyboardModifier.ControlModifier, scan_code, 0, 0
    )
    QApplication.sendEvent(QApplication.focusWidget(), pressed)
    user.settle()
    assert user.window.tabs.route().startswith(route) and pressed.isAccepted() == (route == "sensitivity")


def test_a_save_leaves_the_window_free_to_draw(user, tmp_path, monkeypatch):
    threads, encode = [], file_actions.study_to_bytes
    monkeypatch.setattr(
        file_actions,
        "study_to_bytes",
        lambda study: threads.append(threading.current_thread()) or encode(study),
    )
    user.will_answer(tmp_path / "herd.dynmod")
    user.menu("File", "Save")
    assert dynmod_qt.load_study(tmp_path / "herd.dynmod") and threads != [threading.main_thread()]


@pytest.mark.parametrize(("words", "said"), [([], "errors.log"), (["--wrong"], "--wrong")])
def test_a_failed_start_with_no_console_shows_a_box(monkeypatch, words, said):
    shown = []
    monkeypatch.setattr(window, "open_window", lambda *_arguments: [][0])
    monkeypatch.setattr(program, "_show_in_a_box", shown.append)
    monkeypatch.setattr(sys, "stderr", None)
    assert program.main(words) and said in shown[0]


def test_a_closed_pipe_is_no_error(tmp_path):
    dynmod_qt.save_study(dynmod_qt.example("goats"), tmp_path / "herd.dynmod")
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "dynmod_qt", "run", tmp_path / "herd.dynmod", "--json"]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")
