import pytest
from PySide6.QtWidgets import QApplication, QPushButton

import dynmod_qt as dynmod
from dynmod_qt.gui.chart import ChartView
from dynmod_qt.gui.widgets import Fold, Label
from dynmod_qt.study.examples.index import EXAMPLES
from tests.cases import FOLDER


def productivity(changes):
    herd = dynmod.example("cattle").scenarios[0].with_changes(changes)
    return 100 * dynmod.run_scenario(herd)["steady1"]["productivity"]


def test_the_mali_herd_from_keys_to_workbook_and_back_in_french(start, tmp_path):
    user = start(language="fr")
    user.press("Ctrl+3")
    user.paste("herd.death.FJ", "12\t4\t3\t12 %\t4\t3\r\n")
    user.enter("herd.parturition", "0,53")
    for path, text in {"offtake.FS": "10", "offtake.MJ": "0", "offtake.MS": "10"}.items():
        user.enter(f"herd.{path}", text)
    user.enter("steady2.hold.FA", "31")
    user.enter("steady2.hold.MA", "22")
    assert user.figures()["Rendement numérique"] == "11,0 %"
    row, column = user.tab.rates.position_of("herd.offtake.FS")
    assert user.tab.rates.sheet_model.shown(row, column + 1).text == "6,6"

    user.press("Ctrl+4")
    calm = user.figures()
    user.paste("proj.by_year.3.herd.death.FJ", "40\n20\n18\n40\n20\n18\n")
    drought = user.figures()
    assert float(drought["Effectif final"].replace(",", ".")) < 0.9 * float(
        calm["Effectif final"].replace(",", ".")
    )
    user.press("Ctrl+Z")
    assert user.figures() == calm
    user.press("Ctrl+Y")
    assert user.figures() == drought

    study = user.document.study
    user.will_answer(tmp_path / "mali")
    user.menu("Fichier", "Exporter vers Excel…")
    user.will_answer(tmp_path / "mali.xlsx", "Ne pas enregistrer")
    user.menu("Fichier", "Ouvrir…")
    assert user.document.study == study and not user.document.can_undo
    user.press("Ctrl+4")
    assert user.figures() == drought


def test_figures_show_their_change_since_the_last_edit(user):
    user.enter("herd.parturition", "0.6")
    gain = productivity({"herd.parturition": 0.6}) - productivity({})
    assert user.tab.results.figures.cards[0].change == f"▲ {gain:.1f} pt"
    user.menu("Scenario", "Add", "Goats (illustrative)")
    assert user.tab.results.figures.cards[0].change == ""


def test_each_cell_says_which_period_its_rate_covers(start):
    user = start(dynmod.example("goats"))
    user.go_to("herd.death.FJ")
    assert "over its whole 6 mo." in user.status
    user.go_to("herd.death.FA")
    assert "it is per year" in user.status


def test_one_coefficient_lowers_all_deaths_and_keeps_the_survey_values(user):
    assert user.tab.rates.position_of("coefficients.herd.death.FJ") is None
    user.menu("View", "Coefficients")
    user.go_to("coefficients.herd.death.MA")
    user.press("Right")
    user.type("80%")
    user.press("Return")
    row, column = user.tab.rates.position_of("herd.death.FJ")
    assert [user.tab.rates.sheet_model.shown(row + below, column).text for below in range(3)] == [
        "13",
        "0.8",
        "10.4",
    ]
    lowered = {path: death * 0.8 for path, death in user.document.scenario.values.under("herd.death").items()}
    assert user.figures()["Productivity"] == f"{productivity(lowered):.1f} %" != "13.5 %"


def test_a_year_shows_the_herds_value_in_grey_until_overridden(user):
    user.show("proj")
    path = "proj.by_year.2.herd.parturition"
    assert (user.cell(path).text, user.cell(path).grey) == ("0.5", True)
    user.enter(path, "0.3")
    assert (user.cell(path).text, user.cell(path).grey) == ("0.3", False)
    user.go_to(path)
    user.press("Del")
    assert (user.cell(path).text, user.document.is_modified) == ("0.5", False)


def test_shortening_a_projection_keeps_later_changes_in_sight(user):
    user.show("proj")
    user.enter("proj.by_year.15.imports.FA", "5")
    user.enter("proj.years", "10")
    assert "Year 15 has changes" in user.tab.results.error.text()
    assert user.cell("proj.by_year.15.imports.FA").text == "5"


def test_a_hundred_years_by_month(user):
    user.show("proj")
    user.enter("proj.years", "100")
    user.enter("proj.chart_step", "m")
    assert [len(chart.series[0].y) for chart in user.tab.results.page.charts[:2]] == [1201, 1200]


def test_a_dying_herd_and_purchases_are_flagged(user):
    user.show("steady2")
    user.enter("herd.death.FA", "40")
    assert "rely on purchases of cows" in user.tab.results.warnings.text()
    user.show("proj")
    user.enter("proj.years", "60")
    assert "no bulls and oxen" in user.tab.results.warnings.text()
    assert "below one head" in user.tab.results.warnings.text()


def test_looking_at_a_tab_suggests_values_without_changing_the_study(start):
    user = start(dynmod.load_study(FOLDER / "steady2-mali.dynmod"))
    assert user.window.tabs.route() == "steady2"
    user.show("steady1")
    assert user.figures()["Herd size"] == "100.0" and not user.document.is_modified
    user.enter("herd.parturition", "0.6")
    assert user.document.study.scenarios[0].values["steady1.size"] == 100


def test_a_hidden_tab_does_no_work_and_catches_up_when_shown(user):
    projection = user.show("proj")
    page = projection.results.page
    user.show("steady1")
    user.enter("steady1.size", "500")
    assert projection.results.page is page
    user.show("proj")
    assert "from 500.0" in projection.results.sentence.text()


def test_a_figure_explains_itself_with_the_current_numbers(user):
    user.tab.results.figures.cards[0].explain.click()
    popup = QApplication.activePopupWidget()
    assert "= (50.70 − 50.00 + 6.11) ÷ 50.35\n= 13.5\xa0%" in popup.findChildren(Label)[1].text()
    popup.close()


def test_charts_show_values_on_hover_and_can_be_copied_and_saved(user, tmp_path):
    pyramid = user.result("Age pyramid")
    assert pyramid.text_at(pyramid.rect().center()) == "Young stock\nFemales: 10.3\nMales: 7.2"
    pyramid.setFocus()
    user.press("Ctrl+C")
    assert QApplication.clipboard().image().width() == 2 * pyramid.width()
    user.will_answer(tmp_path / "pyramid", tmp_path / "pyramid")
    pyramid.save("svg")
    pyramid.save("png")
    assert "Age pyramid" in (svg := (tmp_path / "pyramid.svg").read_text("utf-8")) and "#d55e00" in svg
    assert (tmp_path / "pyramid.png").read_bytes().startswith(b"\x89PNG")


def test_a_bad_value_in_a_closed_part_is_brought_into_sight(start):
    herd = dynmod.example("cattle").scenarios[0].with_changes({"production.hide_kg.FA": -1})
    user = start(dynmod.Study((herd,)))
    opened = [fold.toggle.accessibleName() for fold in user.tab.findChildren(Fold) if fold.body.isVisible()]
    assert opened == ["Milk and other products"]


def test_a_chart_is_enlarged_from_the_keyboard(user):
    def look(dialog):
        assert dialog.findChild(ChartView).width() > 1000
        dialog.findChild(ChartView).enlarge()

    user.will_answer(look)
    user.result("Age pyramid").setFocus()
    user.press("Return")


def test_the_life_cycle_balances_for_each_group(user):
    cycle, year = user.tab.results.page.diagram, user.tab.results.page.data()
    gain = cycle.moving_on[0, 1] - cycle.deaths[0, 2] - cycle.offtake[0, 2]
    assert user.titles_in_sight()[0] == "Life cycle"
    assert gain == pytest.approx(year["end"]["FA"] - year["start"]["FA"])


def test_a_closed_part_says_that_it_holds_values_and_can_be_emptied(user):
    fold = next(each for each in user.tab.findChildren(Fold) if each.toggle.text().startswith("Milk"))
    assert fold.toggle.text().endswith("(illustrative)")
    fold.findChild(QPushButton).click()
    assert fold.toggle.text() == "Milk and other products"
    assert "milk_litres" not in user.tab.results.page.data()["production"]


def test_figures_become_a_list_in_a_narrow_window(user):
    user.window.resize(910, 480)
    user.settle()
    user.settle()
    assert len({card.y() for card in user.tab.results.figures.cards}) == 4


def test_the_inputs_follow_the_species_words(start):
    user = start(EXAMPLES["goats"].build(), "fr")
    assert user.show("steady1").rates.sheet_model.sheet.columns[2::3] == ["Femelles\nChèvres", "Mâles\nBoucs"]
    user.show("proj")
    grid, (row, _column) = user.find("proj.by_year.1.herd.death.MJ")
    assert grid.sheet_model.sheet.row_title(row).strip() == "Chevreaux (sur 6 mois)"
