import time
from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtWidgets import QApplication, QPushButton

import dynmod_qt
from dynmod_qt.gui.every_scenario import path_in
from dynmod_qt.gui.jobs import jobs_are_running
from dynmod_qt.study.sections.risk import bad_years


def push(user, button):
    assert button.isVisible() and button.isEnabled()
    button.setFocus()
    user.press("Space")
    user.settle()


def enter_for(user, index, path, text):
    user.enter(path_in(index, path), text)


def figure(user, label):
    assert user.tab.results.is_current
    return next(each.value for each in user.tab.results.page.figures if each.label == label)


def sheet_rows(workbook):
    return [[cell for cell in row if cell is not None] for sheet in workbook for row in sheet.values]


@pytest.fixture
def vaccination(start):
    return start(dynmod_qt.example("vaccination"))


def test_a_new_user_finds_out_whether_a_vaccine_pays_and_exports_it(start, tmp_path):
    user = start(dynmod_qt.example("goats"))
    tab = user.show("compare")
    assert "Add a change" in tab.invitation.text()
    user.menu("Scenario", "Duplicate")
    assert "earns the same" in tab.results.sentence.text()

    user.show("steady1")
    for group, death in (("FJ", "15"), ("MJ", "15"), ("FA", "10")):
        user.enter(f"herd.death.{group}", death)
    user.show("compare")
    assert "No project cost is counted" in tab.results.sentence.text()
    free = figure(user, "Net present value")

    enter_for(user, 1, "proj.yearly_cost", "30000")
    npv = figure(user, "Net present value")
    assert free - npv == pytest.approx(sum(30_000 / 1.1**year for year in range(20)))
    assert "pays: by the end of year 20" in tab.results.sentence.text()
    sure = figure(user, "Chance that it pays")
    assert 0.5 < sure < 1

    push(user, tab.add_drought)
    sure_with_droughts = figure(user, "Chance that it pays")
    assert sure_with_droughts < sure
    assert "Those runs have bad years" in tab.results.sentence.text()
    assert "equally often" not in tab.results.warnings.text()
    user.show("proj/risk")
    assert "With bad years it averages" in user.tab.results.sentence.text()
    mean_herd = figure(user, "Mean final herd")

    user.will_answer(tmp_path / "goats.xlsx")
    user.press("Ctrl+E")
    user.settle()
    rows = sheet_rows(openpyxl.load_workbook(tmp_path / "goats.xlsx", data_only=True))

    def exported(label):
        return [cell for row in rows if row and str(row[0]).startswith(label) for cell in row[1:]]

    assert pytest.approx(npv) in exported("Net present value")
    assert pytest.approx(sure_with_droughts) in exported("Chance that it pays")
    assert pytest.approx(mean_herd) in exported("Mean final herd")
    assert dynmod_qt.load_study(tmp_path / "goats.xlsx") == user.document.study


def test_a_cost_goes_to_the_scenario_of_its_column_and_can_be_undone(vaccination):
    user = vaccination
    user.show("compare")
    before = figure(user, "Net present value")
    enter_for(user, 1, "proj.by_year.1.cost", "5 000 000")
    assert user.document.index == 0
    assert figure(user, "Net present value") == pytest.approx(before - 4_960_000)
    assert "does not pay" in user.tab.results.sentence.text()
    enter_for(user, 1, "proj.by_year.2.cost", "-3")
    assert "“Vaccinated goats”: Project cost, year 2" in user.tab.results.error.text()
    assert user.cell(path_in(1, "proj.by_year.2.cost")).fault and not user.tab.results.is_current
    user.press("Ctrl+Z", "Ctrl+Z")
    user.settle()
    assert figure(user, "Net present value") == before


def test_the_comparison_survives_duplicating_renaming_and_deleting(vaccination):
    user, document = vaccination, vaccination.document
    tab = user.show("compare")
    gain = figure(user, "Net present value")
    enter_for(user, 1, "appraisal.role", "baseline")
    assert figure(user, "Net present value") == pytest.approx(-gain)
    document.select(1)
    user.menu("Scenario", "Duplicate")
    assert [tab.roles.sheet_model.shown(row, 0).text for row in range(3)] == [
        "compared",
        "baseline",
        "compared",
    ]
    document.replace_study(
        document.study.with_scenario(1, replace(document.study.scenarios[1], name="New")), 1
    )
    user.settle()
    assert tab.results.page.data()["baseline"]["name"] == "New"
    user.menu("Scenario", "Delete")
    assert figure(user, "Net present value") == pytest.approx(-gain)
    user.menu("Scenario", "Delete")
    assert tab.invitation.isVisible()


def test_a_bad_year_is_typed_copied_to_all_scenarios_and_removed(vaccination):
    user = vaccination
    tab = user.show("proj/risk")
    before = figure(user, "No female left")
    user.enter("risk.bad_years[1].name", "Plague")
    assert "Chance each year: a value is needed" in tab.results.error.text()
    user.enter("risk.bad_years[1].probability", "30")
    user.enter("risk.bad_years[1].extra_death_FA", "80")
    assert figure(user, "No female left") > before + 0.1
    assert not tab.uneven.isVisible(), "a variant follows its base"
    user.document.select(1)
    user.enter("risk.bad_years[1].probability", "10")
    user.document.select(0)
    user.settle()
    push(user, tab.copy_to_all)
    assert [len(bad_years(each.values)) for each in user.document.study.scenarios] == [2, 2]
    assert not tab.uneven.isVisible()
    user.go_to("risk.bad_years[1].name")
    push(user, tab.bad_years.remove)
    assert figure(user, "No female left") == before


def test_long_runs_leave_the_window_alive_and_can_be_cancelled(vaccination):
    user = vaccination
    tab = user.show("proj/risk")
    user.enter("risk.runs", "10")
    user.document.edit({"risk.runs": 100_000, "proj.years": 100})
    time.sleep(0.1)
    QApplication.processEvents()
    assert jobs_are_running() and tab.working.isVisible()
    push(user, tab.working.findChild(QPushButton))
    assert tab.cancelled.isVisible() and not tab.results.is_current


def test_the_example_gives_the_same_runs_in_french(start):
    english = start(dynmod_qt.example("vaccination"))
    english.show("compare")
    sure = figure(english, "Chance that it pays")
    french = start(dynmod_qt.example("goats"), "fr")
    french.document.open(dynmod_qt.example("vaccination"))
    french.show("compare")
    assert figure(french, "Chances d’être rentable") == sure
