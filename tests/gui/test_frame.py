"""What stands around every tab: the tree, the ways in, the specialists' button and long lists."""

import sys

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QListWidget, QTreeWidgetItemIterator

import dynmod_qt as dynmod
from dynmod_qt.gui.application import open_main_window
from dynmod_qt.study.scenario import Study


def click(widget):
    assert widget.isVisible() and widget.isEnabled()
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton)


def branches(user):
    items = (place.value() for place in QTreeWidgetItemIterator(user.window.scenarios.tree))
    return [(item.text(0), item.parent() and item.parent().text(0)) for item in items]


def listed_in_the_popup():
    entries = QApplication.activePopupWidget().findChild(QListWidget)
    return [entries.item(row).text() for row in range(entries.count())]


def test_the_tree_shows_variants_under_their_herd_and_a_click_chooses_one(start):
    user = start(dynmod.example("vaccination"))
    herd, variant = (scenario.name for scenario in user.document.study.scenarios)
    assert branches(user) == [(herd, None), (variant, herd)]
    tree = user.window.scenarios.tree
    place = tree.visualItemRect(tree.topLevelItem(0).child(0)).center()
    QTest.mouseClick(tree.viewport(), Qt.MouseButton.LeftButton, pos=place)
    assert user.document.scenario.name == variant
    user.press("F8")
    assert tree.currentItem().text(0) == herd


def test_the_tree_folds_away_in_a_narrow_window_until_the_user_chooses(user):
    tree = user.window.scenarios
    assert tree.isVisible()
    user.window.resize(1024, 600)
    user.settle()
    assert not tree.isVisible()
    user.press("F9")
    user.window.resize(1000, 600)
    user.settle()
    assert tree.isVisible()


def test_the_specialists_tabs_wait_behind_one_button(user):
    tabs = user.window.tabs

    def titles():
        return [tabs.tabText(index) for index in range(tabs.count()) if tabs.isTabVisible(index)]

    assert titles() == ["Herd", "Steady1", "Steady2", "PROJ", "Compare", "Sensitivity"]
    click(tabs.more)
    user.press("Down", "Down", "Return")
    assert (tabs.route(), titles()[6:]) == ("annual", ["Age classes"])


def test_the_ways_in_are_offered_until_one_is_taken(qtbot, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    first = open_main_window(None, "en")
    titles = [pushed.text() for pushed in first.start_offer.buttons]
    assert titles == ["Describe a herd", "Type rates", "Open a study", "Follow a lesson"]
    assert QApplication.activeModalWidget() is None and first.tabs.current_page().results.is_current
    click(first.start_offer.buttons[0])
    assert first.tabs.route() == "herd" and not first.start_offer.isVisible()
    second = open_main_window(None, "en")
    assert not second.start_offer.isVisible()
    for window in (first, second):
        window.close()


def test_a_long_list_is_grouped_and_searched_whatever_the_accents(start):
    user = start(dynmod.example("goats"), "fr")
    user.show("sensitivity")
    user.go_to("sensitivity.factors[0].parameter")
    user.press("F2")
    assert len(listed_in_the_popup()) > 40
    user.type("natalite")
    heading, found, *_others = listed_in_the_popup()
    assert "Mortinatalité" in found and "Mortinatalité" not in heading
    user.press("Return")
    user.settle()
    assert user.document.get("sensitivity.factors[0].parameter") == "herd.stillbirth"


def test_the_yearly_changes_are_searched(user):
    tab = user.show("proj")
    tab.search.setFocus()
    user.type("cows death")
    sheet = tab.years.sheet_model.sheet
    assert [sheet.cell(row, 0).paths for row in range(sheet.row_count)] == [
        (),
        ("proj.by_year.1.herd.death.FA",),
    ]


def test_the_arrows_of_a_wide_table_pass_over_no_column(user):
    user.show("proj")
    grid = user.result("Balance").grid
    seen = set()
    for _turn in range(20):
        width, columns = grid.viewport().width(), range(20)
        seen |= {
            year
            for year in columns
            if 0 <= grid.box_of(0, year).left() < grid.box_of(0, year).right() < width
        }
        if not grid.pager.onward.isEnabled():
            break
        click(grid.pager.onward)
        user.settle()
    assert seen == set(range(20)) and grid.pager.back.isEnabled()


def test_a_number_that_the_edge_would_cut_is_not_shown_in_part(start):
    def last_column(size):
        user = start(Study((dynmod.example("cattle").scenarios[0].with_changes({"steady1.size": size}),)))
        user.show("proj")
        grid = user.result("Stock").grid
        column = grid.columnAt(grid.viewport().width() - 1)
        grid.setFixedWidth(grid.width() - grid.viewport().width() + grid.box_of(0, column).right() - 12)
        user.settle()
        column = grid.columnAt(grid.viewport().width() - 1)
        return grid.viewport().grab(grid.box_of(0, column)).toImage(), grid.sheet_model.shown(0, column).text

    (picture, text), (other_picture, other_text) = last_column(50), last_column(55)
    assert text[:3] != other_text[:3]
    assert picture == other_picture


def test_a_culling_age_that_has_no_effect_says_why(start):
    user = start(dynmod.example("herder"))
    grid = user.show("steady1").rates
    grid.setFocus()
    grid.go_to((1, 2))
    user.type("7")
    assert "already holds the old animals" in user.status and not user.document.can_undo


def test_sensitivity_names_the_groups_as_the_species_does_and_reads_those_names_back(start):
    user = start(dynmod.example("goats"), "fr")
    tab = user.show("sensitivity")
    assert "Exploitation, chèvres" in tab.results.page.charts[0].categories
    user.paste("sensitivity.factors[0].parameter", "Mortalité, boucs")
    assert user.document.get("sensitivity.factors[0].parameter") == "herd.death.MA"
    assert user.cell("sensitivity.factors[0].parameter").text == "Mortalité, boucs"
