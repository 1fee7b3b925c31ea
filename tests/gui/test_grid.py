import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

GROUPS = ("FJ", "FS", "FA", "MJ", "MS", "MA")


def deaths(user):
    return [user.document.get(f"herd.death.{group}") for group in GROUPS]


def current_path(user):
    grid = QApplication.focusWidget()
    return grid.sheet_model.sheet.cell(grid.currentIndex().row(), grid.currentIndex().column()).paths[0]


def test_typing_replaces_and_enter_goes_to_the_next_input_below(user):
    user.enter("herd.duration_months.FJ", "10")
    assert user.document.get("herd.duration_months.FJ") == 10
    assert current_path(user) == "herd.death.FJ"


def test_f2_edits_and_escape_gives_up(user):
    user.go_to("herd.death.FJ")
    user.press("F2")
    user.type(",5")
    user.press("Left", "Tab")
    user.type("99")
    user.press("Escape")
    assert deaths(user)[:2] == [0.135, 0.05]
    assert current_path(user) == "herd.death.FS"


def test_arrows_end_an_entry_that_typing_began(user):
    user.go_to("herd.death.FJ")
    for text in ("11", "12 %", "1,5"):
        user.type(text)
        user.press("Right")
    assert deaths(user)[:3] == [0.11, 0.12, 0.015]


def test_tab_passes_through_every_input_and_out_of_the_grid(user):
    user.go_to("steady1.size")
    seen = []
    for _press in range(22):
        user.press("Tab")
        seen.append(current_path(user))
    assert (len(set(seen)), seen[0], seen[-1]) == (22, "herd.duration_months.FJ", "herd.female_at_birth")


def test_a_block_from_excel_is_pasted_in_one_undo_step(user):
    before = user.document.study
    user.paste("herd.death.MJ", "20%\t6,5\t4\r\n1\t30\t10\r\n")
    assert deaths(user)[3:] == [0.2, 0.065, 0.04]
    assert user.document.get("herd.offtake.MS") == 0.3
    user.press("Ctrl+Z")
    assert user.document.study == before


def test_a_block_that_does_not_fit_changes_nothing(user):
    user.paste("herd.death.MA", "1\t2")
    assert not user.document.is_modified and "do not fit" in user.status


def test_a_range_is_copied_as_excel_takes_it(start, monkeypatch):
    monkeypatch.setattr(QLocale, "system", lambda: QLocale("fr_FR"))
    user = start(language="fr")
    user.enter("production.price.FJ", "1 250,5")
    user.go_to("production.weight_kg.FJ")
    user.press("Shift+Right", "Shift+Down", "Ctrl+C")
    assert QApplication.clipboard().text() == "20\t90\n1250,5\t110000\n"


def test_fill_right_fill_down_and_control_enter(user):
    user.go_to("herd.death.FJ")
    user.press("Shift+Right", "Shift+Right", "Ctrl+R")
    assert deaths(user)[:4] == [0.13] * 4
    user.press("Shift+Down", "Ctrl+D")
    assert user.document.get("herd.offtake.FA") == 0.13
    user.go_to("herd.death.MJ")
    user.press("Shift+Right")
    user.type("7")
    user.press("Ctrl+Return")
    assert deaths(user)[3:] == [0.07, 0.07, 0.03]


@pytest.mark.parametrize(("text", "reason"), [("130", "below 100"), ("<b>x", "Type a number")])
def test_a_bad_entry_stays_marked_and_dims_the_results(user, text, reason):
    user.enter("herd.death.FA", text)
    assert user.cell("herd.death.FA").text == text and reason in user.cell("herd.death.FA").fault
    assert not user.tab.results.is_current and "Death, adult females" in user.tab.results.error.text()
    user.press("Ctrl+Z")
    assert user.figures()["Productivity"] == "13.5 %"


def test_a_cleared_required_cell_is_reported(user):
    user.go_to("steady1.size")
    user.press("Del")
    assert "Herd size: a value is needed" in user.tab.results.error.text()


def test_a_fraction_typed_for_a_percentage_gets_a_hint_and_is_used(user):
    user.enter("herd.death.FJ", "0.12")
    assert "For 12\xa0%, type 12." in user.status
    assert user.document.get("herd.death.FJ") == 0.0012 and user.figures()["Productivity"] != "13.5 %"


def test_a_choice_is_made_by_typing_by_the_list_or_by_the_mouse(user):
    user.enter("herd.step", "w")
    assert user.document.get("herd.step") == "week"
    grid = user.go_to("herd.step")
    user.press("F2", "Down", "Return")
    assert user.document.get("herd.step") == "day"
    user.activate()
    QTest.mouseClick(
        grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.visualRect(grid.currentIndex()).center()
    )
    choices = grid.delegate.editor.view()
    QTest.mouseClick(
        choices.viewport(),
        Qt.MouseButton.LeftButton,
        pos=choices.visualRect(choices.model().index(0, 0)).center(),
    )
    assert user.document.get("herd.step") == "month"


def test_a_half_typed_cell_is_entered_before_a_menu_acts(user):
    user.go_to("steady1.size")
    user.type("80")
    user.menu("Scenario", "Duplicate")
    assert [scenario.values["steady1.size"] for scenario in user.document.study.scenarios] == [80, 80]


def test_a_herd_is_typed_from_top_to_bottom_without_the_mouse(user):
    user.go_to("herd.death.MS")
    user.go_to("steady1.size")
    for text, key in (
        ("80", "Return"),
        ("6", "Tab"),
        ("7", "Tab"),
        ("72", "Return"),
        ("25", "Return"),
        ("1", "Return"),
    ):
        user.type(text)
        user.press(key)
    paths = (
        "steady1.size",
        "herd.duration_months.FJ",
        "herd.duration_months.FA",
        "herd.death.FJ",
        "herd.offtake.FJ",
    )
    assert [user.document.get(path) for path in paths] == [80, 6, 72, 0.25, 0.01]
    assert current_path(user) == "herd.parturition"


def test_an_error_leads_to_its_cell_in_another_tab(start):
    user = start(language="fr")
    user.enter("production.price.FA", "25.000")
    tab = user.show("proj")
    assert tab.results.error.text().endswith("au moins égale à 0.")
    tab.results.show_cell.click()
    assert (user.window.tabs.route(), current_path(user)) == ("steady1", "production.price.FA")


def test_the_screen_shows_every_edit_without_a_full_repaint(user):
    def on_screen():
        return user.window.screen().grabWindow(user.window.winId()).toImage()

    user.show("proj")
    for path, text in (("proj.by_year.2.herd.death.FA", "40"), ("proj.by_year.3.herd.parturition", "abc")):
        user.enter(path, text)
        user.settle()
        seen = on_screen()
        user.window.repaint()
        assert not seen.isNull() and seen == on_screen()
