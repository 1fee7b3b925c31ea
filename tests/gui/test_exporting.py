"""Handing results over from the window: what is included, where it goes, and what is kept."""

import threading
from pathlib import Path

import openpyxl
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QProgressDialog, QPushButton

import dynmod_qt
from dynmod_qt.files.workbook import writer
from dynmod_qt.gui import file_actions
from dynmod_qt.gui.export import actions
from dynmod_qt.gui.settings import settings
from tests.gui.test_printing import needs_poppler, pages_of


@pytest.fixture(autouse=True)
def opened(monkeypatch, tmp_path, english_and_a_private_home):
    """What the system was asked to open. Exports go to the test's folder."""
    settings().setValue("folder", str(tmp_path))
    paths = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: not paths.append(Path(url.toLocalFile())))
    return paths


def export(user, title="Export to Excel…", turn=(), long=False):
    """Turns these tick boxes over, then presses Enter. Returns the boxes as they were offered."""
    offered = {}

    def answer(dialog):
        offered.update({box.text(): box.isChecked() for box in dialog.boxes.values()})
        for key in turn:
            dialog.boxes[key].click()
        if long:
            dialog.long.click()
        QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)

    user.will_answer(answer)
    user.menu(user.window.menuBar().actions()[0].text().replace("&", ""), title)
    return offered


def report(user, folder, **choices):
    export(user, "Export to PDF…", **choices)
    (path,) = folder.glob("*.pdf")
    text = " ".join(pages_of(path.read_bytes()))
    path.unlink()
    return text


def ask(user, method):
    user.tab.methods[method].click()
    user.settle()


def test_a_workbook_is_open_in_excel_after_three_actions(start, tmp_path, opened):
    user = start(dynmod_qt.example("vaccination"), "fr")
    assert all(export(user, "Exporter vers Excel…").values())
    (path,) = tmp_path.iterdir()
    banner = user.window.written
    assert banner.isVisible() and path.name in banner.text() and str(tmp_path) in banner.text()
    assert not opened
    banner.open_file.click()
    banner.open_folder.click()
    assert opened == [path, tmp_path]
    assert dynmod_qt.load_study(path) == user.document.study
    path.unlink()
    banner.open_file.click()
    assert "Impossible de l’ouvrir" in banner.text() and len(opened) == 2


def test_enter_never_replaces_a_file_and_escape_writes_none(user, tmp_path):
    export(user)
    export(user)
    user.will_answer(lambda dialog: QTest.keyClick(dialog, Qt.Key.Key_Escape))
    user.menu("File", "Export to Excel…")
    assert {path.name for path in tmp_path.iterdir()} == {
        "Sahel cattle (illustrative).xlsx",
        "Sahel cattle (illustrative) (2).xlsx",
    }


def test_the_inputs_are_written_with_no_result_ticked(user, tmp_path):
    export(user, turn=["steady1", "steady2", "proj"])
    assert dynmod_qt.load_study(tmp_path / "Sahel cattle (illustrative).xlsx") == user.document.study


@needs_poppler
def test_the_report_holds_the_results_ticked_and_is_long_on_request(user, tmp_path):
    short = report(user, tmp_path, turn=["proj"])
    assert "What becomes of the herd" not in short and "How many animals can be taken off" in short
    long = report(user, tmp_path, long=True)
    assert "What becomes of the herd" in long and "Detailed tables" in long and "Detailed tables" not in short


@needs_poppler
def test_an_uncertainty_that_was_run_is_exported_and_a_glance_at_the_optimiser_is_not(start, tmp_path):
    user = start(dynmod_qt.example("goats"))
    user.show("sensitivity")
    ask(user, "sobol")
    ask(user, "offtake")
    assert "Take off" in user.tab.results.sentence.text() and "only exported" in user.tab.suggestion.text()
    for route in ("sensitivity", "steady1"):
        user.show(route)
        text = report(user, tmp_path)
        assert "How sure is the result?" in text
        assert "Take off" not in text and "Highest offtake" not in text and "What matters most?" not in text


def test_each_analysis_that_was_edited_or_kept_is_exported_and_saved(start, tmp_path):
    user = start(dynmod_qt.example("goats"))
    user.show("sensitivity")
    user.tab.suggestion.findChild(QPushButton).click()
    ask(user, "offtake")
    ask(user, "goal")
    user.enter("sensitivity.goal.target", "2")
    ask(user, "curves")
    assert not user.tab.suggestion.isVisible()
    offered = export(user)
    assert offered == dict.fromkeys(["Steady1", "Steady2", "PROJ", "Sensitivity", "Target"], True)
    (found,) = dynmod_qt.run(dynmod_qt.load_study(tmp_path / f"{user.document.scenario.name}.xlsx"))[
        "scenarios"
    ]
    assert (found["sensitivity"]["method"], found["sensitivity_curves"]["method"]) == ("goal", "curves")


def test_what_is_only_in_sight_is_offered_unticked_and_a_foreign_example_is_not(user, tmp_path):
    user.show("annual")
    assert list(export(user)) == ["Steady1", "Steady2", "PROJ"]
    user.show("seasonal")
    assert export(user)["Seasons (only looked at)"] is False
    assert not user.document.is_modified
    export(user, turn=["seasonal"])
    assert (
        "seasonal"
        in dynmod_qt.load_study(tmp_path / "Sahel cattle (illustrative) (3).xlsx")
        .scenarios[0]
        .values.sections
    )


@needs_poppler
def test_a_suggestion_that_a_kept_result_rests_on_is_exported_with_it(start, tmp_path):
    (cattle,) = dynmod_qt.example("cattle").scenarios
    user = start(
        dynmod_qt.Study((cattle.with_changes({"steady1.size": None, "proj.start_from": "steady1"}),))
    )
    user.show("proj")
    assert " ".join(user.tab.results.page.sentence.split()) in report(user, tmp_path)


@needs_poppler
@pytest.mark.parametrize(
    ("path", "doubt"), [("counts.rows[0].deaths", "unfinished"), ("counts.months", "example values")]
)
def test_abandoned_counts_stay_out_of_the_report(user, tmp_path, path, doubt):
    user.show("records/counts")
    user.enter(path, "6")
    user.show("steady1")
    assert export(user)[f"From counts ({doubt})"] is False
    assert "counts" not in report(user, tmp_path).lower()


def test_a_workbook_with_the_users_sheets_is_kept_and_named(user, tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Mine"
    book.save(path := tmp_path / "herd.xlsx")
    user.will_answer(path, "Yes")
    user.menu("File", "Export to Excel…")
    assert "herd - earlier.xlsx" in user.window.written.text()
    assert openpyxl.load_workbook(tmp_path / "herd - earlier.xlsx").sheetnames == ["Mine"]
    assert dynmod_qt.load_study(path) == user.document.study


@pytest.fixture
def held_up(monkeypatch):
    """Holds a function on its thread until the progress dialog shows, and closes that dialog."""
    reached, pressed, timer = threading.Event(), threading.Event(), QTimer(interval=10)

    def press():
        if reached.is_set() and isinstance(dialog := QApplication.activeModalWidget(), QProgressDialog):
            timer.stop()
            dialog.close()
            pressed.set()

    def hold(module, name):
        work = getattr(module, name)

        def held(*given):
            reached.set()
            return pressed.wait(60) and work(*given)

        monkeypatch.setattr(module, name, held)
        timer.timeout.connect(press)
        timer.start()
        return pressed

    yield hold
    timer.stop()


def test_a_cancelled_export_writes_nothing(user, tmp_path, held_up):
    pressed = held_up(writer, "workbook_bytes")
    export(user)
    assert pressed.is_set() and not list(tmp_path.iterdir()) and not user.window.written.isVisible()


def test_a_file_that_was_being_written_is_announced_even_if_the_wait_was_closed(user, held_up):
    pressed = held_up(actions, "write_workbook")
    export(user)
    assert pressed.is_set() and "Sahel cattle (illustrative).xlsx" in user.window.written.text()


def test_a_cancelled_opening_leaves_the_study(user, tmp_path, held_up):
    dynmod_qt.export(dynmod_qt.example("mali"), tmp_path / "mali.xlsx")
    pressed = held_up(file_actions, "open_study")
    user.will_answer(tmp_path / "mali.xlsx")
    user.menu("File", "Open…")
    assert pressed.is_set() and user.document.study == dynmod_qt.example("cattle")
