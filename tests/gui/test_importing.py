import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from dynmod_qt.files.records.kinds import COUNTS
from dynmod_qt.files.tables.choices import Doubt
from dynmod_qt.gui.batch.results import BatchDialog
from dynmod_qt.gui.importing import import_rows
from dynmod_qt.study.parameter import Kind, Parameter
from tests.files.herd_tables import CATTLE, GLEAM_HERDS, as_text, by_group, gleam_cohorts, read_csv, without

IMPORT, RUN = ("File", "Import a table of herds…"), ("File", "Run many herds…")


@pytest.fixture
def saved(tmp_path):
    def save(text, name="herds.csv"):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return save


def accept(dialog):
    assert dialog.accept_button.isEnabled(), dialog.obstacle.text()
    dialog.accept_button.click()


def texts(grid, column=0):
    return [grid.sheet_model.shown(row, column).text for row in range(grid.sheet_model.rowCount())]


def test_rows_become_scenarios_in_one_undo_step(user, saved):
    before = user.document.study
    table = saved(as_text(CATTLE, CATTLE | {"village": "<b>Podor</b>", "size": 80}))
    user.will_answer("Choose a file…", table, accept)
    user.menu(*IMPORT)
    added = user.document.study.scenarios[len(before.scenarios) :]
    assert [(scenario.name, scenario.values["steady1.size"]) for scenario in added] == [
        ("Thiès", 50),
        ("<b>Podor</b>", 80),
    ]
    assert user.document.is_valid("steady1")
    user.press("Ctrl+Z")
    assert user.document.study == before


def test_problems_are_listed_with_their_cells_and_cancelling_changes_nothing(user, saved):
    def look(dialog):
        assert [text[:7] for text in texts(dialog.problems)] == ["cell B3", "cell C3"]
        assert not dialog.accept_button.isEnabled()
        dialog.leave_out.click()
        assert dialog.accept_button.isEnabled()
        QTest.keyClick(dialog, Qt.Key.Key_Escape)

    user.will_answer("Choose a file…", saved(as_text(CATTLE, CATTLE | {"size": 0, "parturition": "?"})), look)
    user.menu(*IMPORT)
    assert not user.document.can_undo


def test_the_user_corrects_a_column_gives_a_value_and_answers_a_question(user):
    herd = without(CATTLE, "size", "prolificacy") | by_group("death", 13, 5, 0.5, 13, 5, 3)
    QApplication.clipboard().setText(as_text({"N 2024": 70} | herd, separator="\t"))

    def correct(dialog):
        assert "Columns still to find: 2" in dialog.obstacle.text()
        QTest.keyClick(dialog.columns.pickers["steady1.size"], Qt.Key.Key_Down)
        value = dialog.columns.values["herd.prolificacy"]
        value.setFocus()
        QTest.keyClicks(value, "0,2\r")
        assert "Prolificacy: 0.2" in dialog.obstacle.text()
        value.selectAll()
        QTest.keyClicks(value, "1,2\r")
        assert "two ways" in dialog.obstacle.text()
        QTest.keyClick(dialog.decisions.pickers[Doubt.RATES, "herd.death.FA"], Qt.Key.Key_End)
        accept(dialog)

    user.will_answer("Paste the copied cells", correct)
    user.menu(*IMPORT)
    paths = ("steady1.size", "herd.prolificacy", "herd.death.FA", "herd.offtake.FA")
    assert [user.document.get(path) for path in paths] == [70, 1.2, 0.005, 0.05]


def test_more_herds_than_a_study_holds_are_sent_to_the_batch(user, saved):
    def look(dialog):
        assert "Run many herds" in dialog.obstacle.text() and not dialog.accept_button.isEnabled()
        dialog.reject()

    user.will_answer("Choose a file…", saved(as_text(*[CATTLE] * 200)), look)
    user.menu(*IMPORT)
    assert not user.document.can_undo


def test_any_columns_can_be_imported_as_rows(user):
    columns = [Parameter("born", "Born", kind=Kind.DATE), Parameter("n", "Lambs", kind=Kind.INTEGER)]
    QApplication.clipboard().setText("Lambs\tBorn\n2\t13/04/2020\n")
    user.will_answer(accept)
    assert import_rows(user.window, "Births", columns, clipboard=True) == ({"born": "2020-04-13", "n": 2},)
    QApplication.clipboard().setText("")
    user.will_answer("OK")
    assert import_rows(user.window, "Births", columns, clipboard=True) is None
    assert "Clipboard: There is no table" in user.messages[-1]


def test_the_preview_asks_about_a_row_of_sums(user):
    QApplication.clipboard().setText("n\tdeaths\tofftakes\n31\t4\t6\n52\t7\t3\n83\t11\t9\n")

    def answer(dialog):
        assert not dialog.accept_button.isEnabled()
        QTest.keyClick(dialog.decisions.pickers[Doubt.SUMS, "n"], Qt.Key.Key_Down)
        accept(dialog)

    user.will_answer(answer)
    assert [row["n"] for row in import_rows(user.window, "Counts", COUNTS.columns, clipboard=True)] == [
        31,
        52,
    ]


def test_a_batch_is_shown_saved_and_its_bad_row_opened_with_its_fault(user, saved, tmp_path):
    table = saved(as_text(CATTLE, CATTLE | {"village": "Podor", "death.FA": "many"}))
    user.will_answer("Choose a file…", table, accept)
    user.menu(*RUN)
    results = user.window.findChild(BatchDialog)
    assert texts(results.grid, 1) == ["Steady1", "Fault in the row"]
    assert not user.document.can_undo
    user.will_answer(tmp_path / "out.csv")
    results.save_button.click()
    assert [bool(row["growth"]) for row in read_csv(tmp_path / "out.csv")] == [True, False]
    QTest.keyClick(results.grid, Qt.Key.Key_Down)
    assert "cell N3" in results.problem.text()
    QTest.keyClick(results.grid, Qt.Key.Key_Return)
    assert user.document.scenario.name == "Podor" and "many" in user.document.fault("herd.death.FA")


def test_gleams_second_table_is_asked_for(user, saved):
    user.will_answer("Choose a file…", saved(gleam_cohorts(7, 8), "cohorts.csv"), saved(GLEAM_HERDS), accept)
    user.menu(*RUN)
    results = user.window.findChild(BatchDialog)
    assert texts(results.grid) == ["Herd 7", "Herd 8"]
    results.open_button.click()
    assert (user.document.get("herd.step"), user.document.get("herd.duration_months.FA")) == ("day", 132)
