from PySide6.QtWidgets import QApplication

from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.values import Values
from tests.analysis.trials import simulated_trial


def study_of(shared):
    return Study((Scenario("Sheep"),), shared)


def test_with_no_records_the_page_says_what_it_needs(user):
    assert "no animal records" in user.show("records/trial").results.error.text()
    assert not user.document.is_modified


def test_records_alone_give_a_finding_and_change_nothing(start):
    user = start(study_of(Values(simulated_trial().under("records"))))
    tab = user.show("records/trial")
    assert float(user.figures()["Ratio, drench"]) > 1
    assert user.cell("trial.b.column").text.startswith("vaccine")
    assert tab.suggestion.isVisible() and not user.document.is_modified


def test_a_dearer_dose_pays_less_and_can_be_undone(start):
    user = start(study_of(simulated_trial()))
    user.show("records/trial")
    before = user.figures()
    user.enter("trial.a.dose_price", "1500")
    name = "Benefit ÷ cost, drench"
    assert abs(float(user.figures()[name]) - float(before[name]) / 10) < 0.06
    user.press("Ctrl+Z")
    user.settle()
    assert user.figures() == before


def test_the_users_own_column_names_are_not_translated(start):
    user = start(study_of(simulated_trial().with_changes({"records.names.group3": "Year"})), "fr")
    user.show("records/trial")
    user.paste("trial.a.column", "year")
    assert user.document.get("trial.a.column") == "Year"
    assert user.cell("trial.a.column").text.startswith("Year")
    assert "Rapport, Year" in user.figures()


def test_a_long_bootstrap_can_be_cancelled(start):
    user = start(study_of(simulated_trial(replicates=100_000)))
    user.window.show_tab("records/trial")
    QApplication.processEvents()
    assert user.tab.working.isVisible()
    user.tab.cancel()
    user.settle(10)
    assert user.tab.cancelled.isVisible() and not user.tab.results.is_current


def test_crossed_effects_say_that_they_add_up_two_groups(start):
    page = start(study_of(simulated_trial())).show("records/trial").results.page
    assert page.charts[1].y_title == "heads a year, in two groups"
    benefit = next(figure for figure in page.figures if figure.label == "Benefit ÷ cost, drench")
    low, high = map(float, benefit.remark.replace("−", "-").split(" to "))
    assert low < benefit.value < high
