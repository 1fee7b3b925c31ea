"""Field data through the preview, the survey page and “Use these rates”, as a user would."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from dynmod_qt import example, export, load_study, run_scenario, save_study
from dynmod_qt.files.tables.choices import Doubt
from dynmod_qt.text.numbers import SIGNED_PERCENT
from tests.cli.test_field_layouts import workbook
from tests.gui.test_importing import texts
from tests.gui.test_records_tab import accept, bring_in, push, table, tick, type_own_counts
from tests.record_files import FLOCK, IMPOSSIBLE, SURVEY, written

CODED = (
    FLOCK.replace("end of survey", "Tout va bien")
    .replace("exit_reason", "what became")
    .replace(",sale", ",999")
)
CODED = CODED.replace("2021-07-20,999", "999,999")


def choose(picker, text):
    for _press in range(picker.findText(text) - picker.currentIndex()):
        QTest.keyClick(picker, Qt.Key.Key_Down)


def test_words_and_codes_are_explained_once_and_kept_for_the_next_file(user, tmp_path):
    user.show("records/animals")
    user.enter("records.survey_end", "2022-12-31")

    def explain(dialog):
        choose(dialog.columns.pickers["exit_reason"], "G  what became")
        assert "3 of 4" in dialog.caution.text() and "Tout va bien" in dialog.caution.text()
        QTest.keyClicks(dialog.meanings.codes, "999")
        QTest.keyClick(dialog.meanings.codes, Qt.Key.Key_Return)
        for _press in range(3):
            QTest.keyClick(dialog.meanings.pickers["exit_reason", "Tout va bien"], Qt.Key.Key_Down)
        assert dialog.caution.text() == "" and list(dialog.meanings.pickers) == [
            ("exit_reason", "Tout va bien")
        ]
        accept(dialog)

    user.will_answer(written(tmp_path, "may.csv", CODED), explain)
    push(user, "Import careers…")
    assert user.figures()["Careers used"] == "4"
    save_study(user.document.study, tmp_path / "study.dynmod")

    assert load_study(tmp_path / "study.dynmod") == user.document.study
    june = CODED + "l2,south,F,2022-04-01,2022-04-01,2022-12-31,tout va bien\n"
    moved = "".join(f"note,{line}\n" for line in june.splitlines())
    bring_in(user, "Import careers…", written(tmp_path, "june.csv", moved))
    assert user.figures()["Careers used"] == "5"
    bring_in(user, "Import careers…", written(tmp_path, "other.csv", FLOCK))
    assert user.figures()["Careers used"] == "4" and "imports" not in user.document.study.shared.sections


def test_the_preview_lists_impossible_dates(user, tmp_path):
    def look(dialog):
        assert "row 6: Death (2021-05-01) comes before birth" in texts(dialog.problems)[0]
        assert len(texts(dialog.problems)) == 4 and "4 of 8" in dialog.caution.text()
        dialog.reject()

    user.show("records/animals")
    user.will_answer(written(tmp_path, "flock.csv", FLOCK + IMPOSSIBLE), look)
    push(user, "Import careers…")
    assert not user.document.is_modified


def test_the_preview_asks_whether_sheets_make_one_table(user, tmp_path):
    def answer(dialog):
        assert not dialog.accept_button.isEnabled()
        QTest.keyClick(dialog.decisions.pickers[Doubt.SHEETS, ""], Qt.Key.Key_Down)
        accept(dialog)

    user.show("records/counts")
    user.will_answer(workbook(tmp_path, A=[["n", "deaths"], [40, 4]], B=[["n", "deaths"], [60, 21]]), answer)
    push(user, "Import counts…")
    assert user.figures()["Crude death"] == "25.0 %"


def test_an_unknown_count_can_be_typed_and_survives_a_workbook(user, tmp_path):
    user.show("records/counts")
    type_own_counts(user)
    user.enter("counts.rows[0].offtakes", "n/a")
    assert "sales are unknown: 1" in user.tab.results.warnings.text()
    export(user.document.study, tmp_path / "counts.xlsx")
    assert load_study(tmp_path / "counts.xlsx").shared == user.document.study.shared


def test_a_survey_is_pooled_and_its_ticked_rates_give_the_growth_that_was_shown(start, tmp_path):
    user = start(example("goats"))
    before = user.document.scenario.values
    assert "interview in each row" in user.show("records/survey").invitation.text()
    bring_in(user, "Import interviews…", written(tmp_path, "survey.csv", SURVEY))
    tick(user, "village")
    assert [row[:3] for row in table(user, "The last 12 months")] == [
        ["Hill", "3", "96"],
        ["River", "3", "75"],
        ["All herds", "6", "171"],
    ]
    shown = []

    def untick(dialog):
        shown.append(dialog.outcome.text())
        dialog.rates.setCurrentItem(dialog.rates.items["herd.death.FJ"])
        QTest.keyClick(dialog.rates, Qt.Key.Key_Space)
        shown.append(dialog.outcome.text())
        accept(dialog)

    user.will_answer(untick)
    push(user, "Use these rates…")
    after = user.document.scenario
    assert shown[0] != shown[1] and f"field data: growth {SIGNED_PERCENT(171 / 157 - 1)}" in shown[0]
    assert f"ticked rates: growth {SIGNED_PERCENT(run_scenario(after)['steady1']['growth'])}" in shown[1]
    assert [
        after.values[path] == before[path] for path in ("herd.death.FJ", "herd.death.FS", "herd.death.FA")
    ] == [True, True, False]
    assert after.values["herd.culling"] == "in_offtake"


def test_a_years_counts_lead_to_the_interview(user):
    user.show("records/counts")
    type_own_counts(user)

    def leave(dialog):
        assert dialog.rates.items["herd.death.FJ"].text(6) == "period too long: not used"
        dialog.to_interview.click()

    user.will_answer(leave)
    push(user, "Use these rates…")
    assert user.window.tabs.route() == "herd"
