from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton
from pytest import approx

from dynmod_qt import example
from dynmod_qt.study.seasonal.layout import layout_of
from tests.gui.seasonal_steps import accept, choose, click, fill_in, pick

YEARLY_TABLE = (
    "Saison;Sexe;Âge (mois);Fertilité (%);Mortalité (%);Exploitation (%)\n"
    "année;femelle;0;0;10;0\nannée;femelle;12;45;10;400\nannée;femelle;24;45;5;100\n"
)


def seasons(user):
    return layout_of(user.document.scenario.values).seasons


def test_the_tab_opens_on_the_three_group_herd_and_changes_nothing(user):
    offtake = user.figures()["Offtake"]
    user.show("seasonal")
    assert user.figures()["Net offtake"] == offtake
    for page in ("rates", "curve", "ltre", "figures"):
        user.show(f"seasonal/{page}")
    assert not user.document.is_modified


def test_a_rate_can_be_typed_as_a_percentage_and_a_fault_stays_in_its_cell(start):
    user = start(example("tabaski"))
    user.show("seasonal/rates")
    user.enter("seasonal.rates[0].death", "10 %")
    assert user.document.get("seasonal.rates[0].death") == 0.1
    assert float(user.figures()["Growth potential"]) < 1.3
    user.enter("seasonal.rates[25].offtake", "100")
    assert "row 26" in user.cell("seasonal.rates[25].offtake").fault
    assert not user.tab.results.is_current


def test_seasons_are_painted_with_the_mouse_or_the_keyboard(start):
    user = start(example("tabaski"))
    calendar = user.show("seasonal").calendar
    first, last = (calendar.cell_box(1, column).center().toPoint() for column in (10, 12))
    QTest.mousePress(calendar, Qt.MouseButton.LeftButton, pos=first)
    QTest.mouseMove(calendar, last)
    QTest.mouseRelease(calendar, Qt.MouseButton.LeftButton, pos=last)
    assert seasons(user)["Tabaski"] == [3, 11, 12, 13]
    user.press("Ctrl+Z")
    calendar.setFocus()
    user.press("Up", "Left", "Left", "Space")
    assert seasons(user)["rains"] == [1, 2, *range(4, 12)]
    user.press(*["Left"] * 8, "Space")
    assert "“Tabaski” with no phase" in user.status


def test_a_season_is_added_across_the_new_year_renamed_and_removed(start):
    user = start(example("tabaski"))
    user.show("seasonal")
    user.will_answer(fill_in("lean", "1\xa0Jun", "1\xa0Jul"))
    click(user, "Add a season…")
    assert seasons(user)["lean"] == [1, 23, 24]
    user.tab.calendar.setFocus()
    user.will_answer(fill_in("soudure"))
    user.press("Down", "Down", "Down", "F2")
    assert user.document.get("seasonal.rates[3].season") == "soudure"
    click(user, "Remove the season")
    assert seasons(user)["dry"] == [1, *range(11, 25)]
    assert user.tab.results.is_current


def test_months_convert_the_rates_only_if_the_user_says_so(start):
    user = start(example("tabaski"))
    tab = user.show("seasonal")
    user.will_answer("Cancel")
    pick(tab.phases, "12 months")
    assert (tab.phases.currentText(), user.document.is_modified) == ("24 fortnights", False)
    user.will_answer("Convert the rates")
    pick(tab.phases, "12 months")
    assert float(user.figures()["Growth potential"]) == approx(1.303, abs=0.02)


def test_the_pyramid_follows_the_chosen_phase(start):
    user = start(example("tabaski"))
    tab = user.show("seasonal")
    pick(tab.pyramid_phase, "16\xa0Aug")
    user.settle()
    assert "Age pyramid" in user.titles_in_sight()
    assert "16\xa0Aug" in user.result("Age pyramid").chart.y_title


def test_a_refused_band_keeps_its_dialog_open(start):
    def insist(dialog):
        fill_in("6")(dialog)
        assert "already starts at 6 months" in dialog.refusal.text()
        fill_in("9", "Males")(dialog)

    user = start(example("tabaski"))
    user.show("seasonal/rates")
    user.will_answer(insist)
    choose(user, "Add", "An age band…")
    assert layout_of(user.document.scenario.values).bands["M"] == [0, 3, 6, 9, 12]
    user.will_answer(fill_in("Males, 9–12 months", "10"), fill_in("Males, 3–6 months"))
    choose(user, "Alter", "Move the start of an age band…")
    choose(user, "Alter", "Remove an age band…")
    assert layout_of(user.document.scenario.values).bands["M"] == [0, 6, 10, 12]


def test_a_year_with_more_deaths_is_the_worst(start):
    user = start(example("tabaski"))
    user.show("seasonal/rates")
    user.will_answer(fill_in("2021"))
    choose(user, "Add", "A year…")
    user.paste("seasonal.rates[27].death", "8\n8\n")
    page = user.show("seasonal/ltre").results.page
    assert page.sentence.startswith("In 2021, the worst year, the rate that cost most was death")


def test_males_come_and_go(start):
    user = start(example("tabaski"))
    user.show("seasonal/rates")
    choose(user, "Alter", "Remove the males")
    assert user.tab.results.page.data()["start_females"] == approx(1000)
    choose(user, "Add", "Males")
    assert user.tab.results.page.data()["start_females"] == approx(500, rel=0.1)


def test_a_table_pasted_with_its_french_header_is_read_by_column(user):
    user.show("seasonal/rates")
    user.will_answer(accept, fill_in("1, the whole year"))
    user.paste("seasonal.rates[0].year", YEARLY_TABLE)
    user.activate()
    assert user.document.get("seasonal.rates")[1] == {
        **{"sex": "F", "age_from_months": 12, "season": "année"},
        **{"fertility": 0.45, "death": 0.1, "offtake": 4},
    }
    assert seasons(user) == {"année": [1]}
    assert user.document.is_valid("seasonal")
    user.press("Ctrl+Z")
    assert not user.document.is_modified


def test_yearly_figures_are_imported_with_their_names(user, tmp_path):
    user.show("seasonal/figures")
    click(user, "Add the N'Diagne sheep as a scenario")
    assert "seasonal" not in user.document.study.scenarios[0].values.sections
    potential = user.tab.results.page.data()["series"]["max_multiplication"]
    lines = [f"{-multiplication * 10:.6f},{1984 + index}" for index, multiplication in enumerate(potential)]
    (tmp_path / "heat.csv").write_text("\n".join(["Heat index,Year", *lines]), "utf-8")
    user.will_answer(tmp_path / "heat.csv", accept)
    click(user, "Import yearly figures…")
    assert user.figures() == {"Correlation with Heat index": "−1.00"}
    pick(user.tab.plotted, "contribution of death")
    user.settle()
    assert float(user.figures()["Correlation with Heat index"].replace("−", "-")) == approx(-0.85, abs=0.1)


def test_the_twelve_year_curve_can_be_cancelled(start):
    user = start(example("ndiagne"))
    user.window.show_tab("seasonal/curve")
    (cancel,) = user.tab.working.findChildren(QPushButton)
    cancel.click()
    user.settle()
    assert not user.tab.results.is_current
    click(user, "Run again")
    assert len(user.tab.results.page.tables[0].rows) == 21
