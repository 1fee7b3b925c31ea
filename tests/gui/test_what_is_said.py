"""Figures and verdicts that carry their conditions, and entries that are never dropped in silence."""

import pytest

import dynmod_qt
from dynmod_qt.analysis.exercise import class_studies
from dynmod_qt.gui.settings import settings
from dynmod_qt.report.compare.preparing import ready_for_changes
from dynmod_qt.study.changes import AIMS, ProjectChange, ShockChange, with_change
from dynmod_qt.study.variants import variant

VACCINE = ProjectChange({AIMS[0]: 0.25}, cost_per_head=150)


def herder_with(**changes):
    study = dynmod_qt.example("herder")
    study = ready_for_changes(study, study.scenarios[0].name, {"proj.years": 10})
    for name, change in changes.items():
        study = study.with_added(variant(study.scenarios[0], name, {}))
        study = with_change(study, len(study.scenarios) - 1, change)
    return study


def remarks(user):
    return {figure.label: figure.remark for figure in user.tab.results.page.figures}


def test_a_district_that_lacks_feed_says_so_on_the_figures_that_need_it(start):
    user = start(dynmod_qt.example("district"))
    user.show("territory")
    needing = ("Herds in 2036", "Meat in a mean year", "Milk in a mean year")
    assert {remarks(user)[label] for label in needing} == {"if feed is found"}
    user.enter("territories.1.feed.area_ha", "900000")
    assert {remarks(user)[label] for label in needing} == {""}


def test_a_gain_that_needs_endless_growth_says_so_until_there_is_a_ceiling(start):
    user = start(herder_with(Vaccine=VACCINE))
    user.show("compare")
    assert remarks(user)["Net present value"] == "if the herd grows with no limit"
    user.enter("0/proj.ceiling.heads", "80")
    assert remarks(user)["Net present value"] == ""


def test_a_narrow_gain_barely_pays(start):
    user = start(herder_with(Vaccine=VACCINE))
    user.show("compare")
    user.enter("0/proj.ceiling.heads", "47")
    assert user.tab.results.sentence.text().startswith("“Vaccine” pays:")
    ratio = float(user.figures()["Benefit/cost ratio"])
    user.enter("1/proj.cost_per_head", f"{150 * ratio / 1.1:.0f}")
    assert user.figures()["Benefit/cost ratio"] == "1.10"
    assert user.tab.results.sentence.text().startswith("“Vaccine” barely pays:")


@pytest.mark.parametrize("language", ["en", "fr"])
def test_four_scenarios_leave_their_costs_and_the_whole_chart_in_sight(start, language):
    costly = ProjectChange({AIMS[3]: 0.1}, yearly_cost=600_000)
    study = herder_with(Vaccine=VACCINE, Drought=ShockChange("Drought", 2, 0, 0.35), Feed=costly)
    user = start(study, language)
    results = user.show("compare").results
    assert user.tab.costs.horizontalScrollBar().maximum() == 0
    chart = results.parts[0]
    assert (
        results.area.viewport()
        .rect()
        .contains(chart.mapTo(results.area.viewport(), chart.rect().bottomLeft()))
    )
    if language == "en":
        assert results.sentence.text().endswith("“Drought” is a loss. “Feed” does not pay.")


def test_steady1_sets_its_yield_beside_the_herders_own(start):
    user = start(dynmod_qt.example("herder"), "fr")
    assert "a produit 19 têtes" in user.show("steady1").results.sentence.text()
    assert user.tab.rates.horizontalScrollBar().maximum() == 0


def test_what_to_sell_keeps_the_doubt_of_the_one_year_that_it_rests_on(start):
    user = start(dynmod_qt.example("herder"))
    low, high = user.show("herd").results.page.data()["yield_interval"]
    assert f"between {low:.0f} and {high:.0f}." in user.show("steady2").results.sentence.text()


def test_an_age_typed_where_there_is_no_culling_gets_its_reason(start):
    user = start(dynmod_qt.example("herder"))
    before, grid = user.document.study, user.show("steady1").rates
    grid.setFocus()
    grid.go_to((1, 2))
    user.type("7 years")
    user.press("Return")
    assert user.status.startswith("Nothing was changed.") and "“Old animals”" in user.status
    assert user.document.study == before
    user.press("Return")
    assert grid.currentIndex().row() == 2


def test_compare_invites_a_student_and_shows_no_error(start):
    user = start(next(class_studies(dynmod_qt.example("exercise"), 1, seed=1)))
    user.window.guide.start_exercise()
    tab = user.show("compare")
    assert len(user.document.study.scenarios) == 2
    assert tab.invitation.isVisible() and not tab.results.error.isVisible()


def test_new_offers_ones_own_herd(start):
    user = start(dynmod_qt.example("district"))
    user.menu("File", "New from an example", "My own herd, from its counts")
    assert user.window.tabs.route() == "herd" and user.tab.invitation.isVisible()
    assert len(user.document.study.scenarios) == 1


@pytest.mark.parametrize(
    ("example", "name"), [("district", "Illustrative district"), ("vaccination", "Unvaccinated goats")]
)
def test_an_unsaved_study_names_its_files_after_what_it_is_about(start, example, name):
    user, offered = start(dynmod_qt.example(example)), []
    user.will_answer(lambda dialog: (offered.append(dialog.destination.path.name), dialog.reject()))
    user.menu("File", "Export to Excel…")
    assert offered == [f"{name}.xlsx"]


@pytest.mark.parametrize("bad", [{"proj.years": "F"}, {"proj.events": ({"name": "Drought"},)}])
def test_a_bad_entry_in_proj_breaks_neither_the_exercise_nor_the_form_of_a_change(start, bad):
    study = dynmod_qt.example("exercise")
    user = start(dynmod_qt.Study((study.scenarios[0].with_changes(bad),), study.shared))
    assert "Row 3" in user.show("exercise").results.error.text().replace("row", "Row")
    titles = []
    user.will_answer(lambda form: (titles.append(form.windowTitle()), form.reject()))
    user.press("Ctrl+M")
    assert titles == ["Add a change"]


def test_enter_goes_along_the_row_of_births(start):
    user = start(dynmod_qt.example("herder"))
    user.show("herd")
    user.go_to("interview.parturitions")
    for count in ("40", "46"):
        user.type(count)
        user.press("Return")
    assert [user.document.get(f"interview.{key}") for key in ("parturitions", "born_alive")] == [40, 46]


def test_a_territory_of_ones_own_starts_with_nothing_of_an_example(start):
    user = start(dynmod_qt.example("district"))
    assert "12,000 tonnes a year of feed other than pasture" in user.show("territory").results.sentence.text()
    user.menu("File", "New from an example", "My own territory")
    assert user.tab.invitation.isVisible() and user.document.get("territories.1.feed.other_kg") is None


def test_save_as_opens_in_the_folder_of_the_study(user, tmp_path):
    (tmp_path / "class").mkdir()
    user.will_answer(tmp_path / "class" / "herd.dynmod")
    user.menu("File", "Save")
    settings().setValue("folder", str(tmp_path))
    folders = []
    user.will_answer(lambda dialog: (folders.append(dialog.directory().dirName()), dialog.reject()))
    user.menu("File", "Save as…")
    assert folders == ["class"]


@pytest.mark.parametrize(("route", "example"), [("compare", "vaccination"), ("territory", "district")])
def test_a_sheet_can_still_be_measured_once_its_scenario_is_gone(start, route, example):
    """Refreshing one grid can resize the next, which then still holds its earlier sheet."""
    user = start(dynmod_qt.example(example))
    earlier = [grid.source() for grid in user.show(route).grids]
    shapes = [len(list(sheet.cells())) for sheet in earlier]
    user.document.select(len(user.document.study.scenarios) - 1)
    user.menu("Scenario", "Delete")
    assert [len(list(sheet.cells())) for sheet in earlier] == shapes


def test_a_bad_entry_for_methane_does_not_stop_the_seasonal_flock(start):
    goats = dynmod_qt.example("goats").scenarios[0].with_changes({"nutrition.digestibility": "abc"})
    user = start(dynmod_qt.Study((goats,)))
    assert user.show("seasonal").results.is_current and user.figures()
