from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QPushButton

import dynmod_qt
from dynmod_qt import Scenario, Study
from dynmod_qt.gui.jobs import jobs_are_running

CASES = Path(__file__).parents[1] / "cases"
ROWS = "sensitivity.factors"


@pytest.fixture
def on_tab(start):
    def open_tab(study, language="en"):
        user = start(dynmod_qt.example(study) if isinstance(study, str) else study, language)
        user.show("sensitivity")
        return user

    return open_tab


def push(user, widget, wait=True):
    assert widget.isVisible() and widget.isEnabled()
    widget.setFocus()
    user.press("Space")
    if wait:
        user.settle()


def choose(user, path, label):
    user.go_to(path)
    user.press("F2")
    box = user.find(path)[0].delegate.editor
    index = box.findText(label)
    assert index >= 0, label
    if QApplication.activePopupWidget().findChild(QLineEdit):
        user.type(label)
        user.press("Return")
    else:
        user.press("Home", *["Down"] * index, "Return")
    user.settle()
    user.activate()


def listed(user):
    return [row["parameter"] for row in user.tab.document.get(ROWS)]


def test_the_tab_opens_on_a_tornado_and_leaves_the_study_as_it_was(on_tab):
    user = on_tab(dynmod_qt.load_study(CASES / "steady2-mali.dynmod"))
    assert user.figures() == {
        "Productivity": "11.0 %",
        "Lowest reached": "6.6 %",
        "Highest reached": "13.8 %",
    }
    assert user.tab.results.page.charts[0].categories[-2:] == ["Death, adults", "Parturition rate"]
    assert not user.document.is_modified


def test_a_rate_is_typed_in_percent_and_the_tornado_follows_at_once(on_tab):
    user = on_tab("mali")
    user.enter(f"{ROWS}[3].high", "40")
    assert user.document.get(ROWS)[3] == {"parameter": "herd.death.A", "high": 0.4}
    assert user.cell(f"{ROWS}[3].high").text == "40"
    assert not user.tab.is_slow()
    assert user.tab.results.page.charts[0].categories[-1] == "Death, adults"
    user.press("Ctrl+Z")
    assert user.tab.results.page.charts[0].categories[-1] == "Parturition rate"


def test_a_bad_range_is_marked_in_its_cell_and_dims_the_results(on_tab):
    user = on_tab("goats", "fr")
    user.enter(f"{ROWS}[2].high", "130")
    assert "Mortalité, chevreaux et chevrettes\xa0: 130\xa0%" in user.cell(f"{ROWS}[2].high").fault
    assert not user.tab.results.is_current


def test_a_bad_entry_of_another_question_stays_within_reach(on_tab):
    user = on_tab("goats")
    push(user, user.tab.methods["goal"])
    user.enter("sensitivity.goal.target", "much")
    push(user, user.tab.methods["curves"])
    assert not user.tab.results.is_current
    user.enter("sensitivity.goal.target", "1")
    assert "Productivity" in user.figures()


def test_default_rows_follow_the_result_until_one_is_edited(on_tab):
    user = on_tab("goats")
    choose(user, "sensitivity.result", "Margin")
    assert "coefficients.production.price" in listed(user)
    choose(user, "sensitivity.section", "Steady2")
    assert "herd.offtake.FA" not in listed(user)
    assert ROWS not in user.document.study.scenarios[0].values


def test_parameters_are_added_by_label_removed_and_restored(on_tab):
    user = on_tab("goats")
    defaults = listed(user)
    choose(user, f"{ROWS}[{len(defaults)}].parameter", "Stillbirth")
    user.go_to(f"{ROWS}[0].low")
    push(user, user.tab.remove)
    assert listed(user) == [*defaults[1:], "herd.stillbirth"]
    assert "herd.stillbirth" in user.tab.results.page.data()["curves"]
    push(user, user.tab.restore)
    assert listed(user) == defaults


def test_draws_run_in_the_background_and_can_be_cancelled(on_tab):
    slow = {"sensitivity.samples": 65536, "sensitivity.section": "proj"}
    user = on_tab(Study((dynmod_qt.example("goats").scenarios[0].with_changes(slow),)))
    push(user, user.tab.methods["sobol"], wait=False)
    assert jobs_are_running()
    QTest.mouseClick(user.tab.working.findChild(QPushButton), Qt.MouseButton.LeftButton)
    user.settle(20)
    assert user.tab.cancelled.isVisible() and not user.tab.results.is_current
    user.enter("sensitivity.samples", "128")
    choose(user, f"{ROWS}[0].distribution", "normal")
    user.enter(f"{ROWS}[0].sd", "0.001")
    assert user.tab.results.page.data()["total_order"]["herd.parturition"] < 0.001


def test_a_project_shows_its_chance_of_paying(on_tab):
    goats = dynmod_qt.example("goats").scenarios[0]
    project = {
        "herd.death.FJ": 0.12,
        "herd.death.MJ": 0.12,
        "proj.by_year.1.cost": 300_000,
        "sensitivity.samples": 128,
    }
    user = on_tab(Study((goats, Scenario("Vaccinated", goats.values.with_changes(project)))))
    choose(user, "sensitivity.result", "Net present value of the project")
    assert "is the baseline" in user.tab.results.error.text()
    user.document.select(1)
    choose(user, "sensitivity.result", "Net present value of the project")
    push(user, user.tab.methods["sobol"])
    assert "coefficients.cost" in listed(user)
    assert 50 < float(user.figures()["Pays, within these ranges"].removesuffix(" %")) < 100


def test_the_offtake_that_meets_a_target_becomes_a_scenario_with_that_growth(on_tab):
    user = on_tab("goats")
    push(user, user.tab.methods["goal"])
    user.enter("sensitivity.goal.target", "2")
    push(user, user.tab.keep)
    assert user.document.scenario.name == "Goats (illustrative) (target met)"
    user.show("steady1")
    assert user.figures()["Growth"] == "+2.0 %"


def test_the_best_offtake_is_kept_as_a_scenario_that_steady1_agrees_with(on_tab):
    goats = dynmod_qt.example("goats").scenarios[0].with_changes({"coefficients.herd.offtake.FA": 0.5})
    user = on_tab(Study((goats,)))
    push(user, user.tab.methods["offtake"])
    user.enter("sensitivity.offtake.growth", "3")
    user.enter("sensitivity.offtake.high.MA", "60")
    best = user.tab.results.page.data()
    push(user, user.tab.keep)
    kept = dynmod_qt.run_scenario(user.document.scenario)["steady1"]
    assert user.document.get("herd.offtake.MA") == 0.6 and kept["growth"] >= 0.03
    assert kept["production"]["margin"] / kept["production"]["tlu"]["stock"] == pytest.approx(best["yield"])
    assert user.document.study.scenarios[0].values["herd.offtake.MA"] == 0.7


@pytest.mark.parametrize("method", ["curves", "sobol", "goal", "offtake"])
def test_a_scenario_with_no_such_herd_gets_a_suggested_one(on_tab, method):
    user = on_tab(Study((Scenario("Empty"),)))
    push(user, user.tab.methods[method])
    assert user.figures()
