import os
import subprocess
import sys
import time
from pathlib import Path

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

import dynmod_qt as dynmod
from dynmod_qt.files.home import home_folder
from dynmod_qt.gui.application import open_main_window
from dynmod_qt.gui.recovery import Copy
from tests.cases import FOLDER

TYPING_THEN_WAITING = """
from PySide6.QtWidgets import QApplication
from tests.gui.driver import Driver
application = QApplication([])
user = Driver()
user.menu("Scenario", "Duplicate")
user.enter("steady1.size", "321")
user.show("proj/risk")
application.exec()
"""


def saved_as(user, path):
    user.will_answer(path)
    user.menu("File", "Save")
    return path


def size_in(path):
    return dynmod.load_study(path).scenarios[0].values["steady1.size"]


def test_scenarios_are_duplicated_renamed_and_deleted(user):
    def rename(dialog):
        name, currency, notes = dialog.fields
        name.setText("Sahel cattle (illustrative)")
        dialog.accept()
        assert "already named" in dialog.refusal.text()
        name.setText("<i>Vaccinated</i> & fed")
        currency.setText("€")
        notes.setPlainText("Two\nlines")
        dialog.accept()

    user.menu("Scenario", "Duplicate")
    user.will_answer(rename)
    user.menu("Scenario", "Rename, currency and notes…")
    assert user.window.menus.scenarios.currentText() == "<i>Vaccinated</i> & fed"
    assert user.tab.results.page.figures[-1].unit == "€"
    user.menu("Scenario", "Delete")
    assert len(user.document.study.scenarios) == 1
    user.press("Ctrl+Z")
    assert user.document.get("notes") == "Two\nlines"


def test_a_saved_study_is_offered_among_recent_files(user, tmp_path):
    user.enter("steady1.size", "70")
    path = saved_as(user, tmp_path / "herd.dynmod")
    assert not user.window.isWindowModified()
    user.menu("File", "New")
    user.menu("File", "Open a recent file", str(path))
    assert user.document.get("steady1.size") == 70


def test_unsaved_work_is_only_dropped_after_a_question(user, tmp_path):
    user.enter("steady1.size", "70")
    user.will_answer("Cancel")
    assert not user.window.close()
    user.will_answer("Save", tmp_path / "kept")
    user.menu("File", "New")
    assert size_in(tmp_path / "kept.dynmod") == 70


def test_a_bad_entry_survives_saving_and_is_named_on_opening(user, tmp_path):
    user.enter("herd.death.FA", "3 or 4")
    path = saved_as(user, tmp_path / "herd.dynmod")
    user.will_answer(path, "OK")
    user.menu("File", "Open…")
    assert "herd.death.FA" in user.messages[-1] and user.cell("herd.death.FA").text == "3 or 4"


def test_a_file_changed_on_disk_is_not_overwritten_without_asking(user, tmp_path):
    path = saved_as(user, tmp_path / "herd.dynmod")
    dynmod.save_study(dynmod.example("goats"), path)
    user.enter("steady1.size", "70")
    user.will_answer("Cancel")
    user.menu("File", "Save")
    assert size_in(path) == 40 and user.document.is_modified
    user.will_answer("Replace it")
    user.menu("File", "Save")
    assert size_in(path) == 70


def test_a_failed_save_says_so_and_keeps_the_work_unsaved(user, tmp_path):
    (tmp_path / "stick").mkdir()
    saved_as(user, tmp_path / "stick" / "herd.dynmod").unlink()
    (tmp_path / "stick").rmdir()
    user.enter("steady1.size", "70")
    user.will_answer("OK")
    user.menu("File", "Save")
    assert "folder does not exist" in user.messages[-1] and user.document.is_modified


def test_a_dropped_file_opens(user):
    dragged = QMimeData()
    dragged.setUrls([QUrl.fromLocalFile(str(FOLDER / "proj.dynmod"))])
    no_keys = Qt.KeyboardModifier.NoModifier
    user.window.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, dragged, Qt.MouseButton.NoButton, no_keys)
    )
    user.settle()
    assert (user.document.scenario.name, user.window.tabs.route()) == (
        "Drought, then restocking",
        "proj/projection",
    )


def is_protected_on(route):
    copies = map(Copy, (home_folder() / "recovery").glob("*.dynmod"))
    return any(copy.place().route == route and b"321" in copy.study_path.read_bytes() for copy in copies)


def test_edits_survive_killing_the_process_and_return_to_their_tab_and_scenario(user):
    process = subprocess.Popen([sys.executable, "-c", TYPING_THEN_WAITING], cwd=Path(__file__).parents[2])
    try:
        deadline = time.monotonic() + 120
        while not is_protected_on("proj/risk"):
            assert time.monotonic() < deadline and process.poll() is None
            time.sleep(0.05)
        assert not user.window.files.offer_recovery(), "a window that is still open keeps its work"
    finally:
        process.kill()
        process.wait()
    user.will_answer("Decide later", "Recover")
    assert not user.window.files.offer_recovery()
    assert user.window.files.offer_recovery()
    assert user.document.get("steady1.size") == 321 and user.document.is_modified
    assert (user.window.tabs.route(), user.document.index) == ("proj/risk", 1)


def test_an_unexpected_error_is_logged_and_the_study_stays_open(user, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    window = open_main_window(None, "en")
    monkeypatch.setattr("dynmod_qt.gui.tab.answer_page", lambda *_arguments: 1 / 0)
    window.document.edit({"steady1.size": 70})
    QApplication.processEvents()
    assert "still open" in window.alert.text() and not window.tabs.current_page().results.is_current
    assert "ZeroDivisionError" in (Path(os.environ["DYNMOD_HOME"]) / "errors.log").read_text("utf-8")
    window.document.undo()
    assert window.close()
    window.deleteLater()


def test_language_theme_and_text_size_change_around_the_same_study(user):
    user.show("steady2")
    user.enter("steady2.hold.FA", "40")
    height = user.tab.rates.height()
    user.menu("View", "Language / Langue", "Français")
    user.menu("Affichage", "Thème", "Sombre")
    user.press("Ctrl++")
    user.settle()
    assert user.figures()["Croît"] == "0,0 %" and user.tab.rates.height() > height
    assert user.window.palette().window().color().lightness() < 100
    user.press("Ctrl+Z")
    assert user.document.get("steady2.hold.FA") == 20
