"""The window as one product: random use, accessible names and the keyboard."""

import os
import random
import subprocess
import sys
from importlib import import_module
from pkgutil import walk_packages

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QApplication,
    QComboBox,
    QDialog,
    QLineEdit,
    QScrollBar,
    QTabBar,
    QWidget,
)

import dynmod_qt as dynmod
from dynmod_qt import gui
from dynmod_qt.files.study_file import study_from_bytes, study_to_bytes
from dynmod_qt.gui.grid import Grid
from dynmod_qt.gui.guard import qt_overrides
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.widgets import Fold
from dynmod_qt.report.results import answer_page
from dynmod_qt.study.variants import variant

ACTIONS = int(os.environ.get("RANDOM_ACTIONS", "350"))
FIRST_SEED = int(os.environ.get("RANDOM_SEED", "0"))
HOME = {
    "herder": "herd",
    "district": "territory",
    "niger": "annual",
    "vaccination": "compare",
    "exercise": "exercise",
}
PLAUSIBLE = ("1", "2", "5", "12", "0,5", "0.3", "30 %", "40", "60")
ODD = (
    "0",
    "-3",
    "100",
    "130",
    "1e9",
    "1e-9",
    "1 250,5",
    "abc",
    "=1+1",
    "<b>é",
    "{x}",
    "2020-02-30",
    " ",
    "F",
)


def routes(user):
    found = []
    while user.window.tabs.route() not in found:
        found.append(user.window.tabs.route())
        user.press("Ctrl+PgDown")
        user.settle()
    return found


def input_grids(user):
    return [grid for grid in user.tab.findChildren(Grid) if grid.isVisible() and grid.sheet_model.document]


def act_on_a_cell(user, chance):
    grids = [grid for grid in input_grids(user) if grid.model().rowCount() and grid.model().columnCount()]
    if not grids:
        return
    grid = chance.choice(grids)
    grid.setFocus()
    grid.go_to((chance.randrange(grid.model().rowCount()), chance.randrange(grid.model().columnCount())))

    def text():
        return chance.choice(ODD if chance.random() < 0.25 else PLAUSIBLE)

    kind = chance.random()
    if (
        grid.sheet_model.shown(grid.currentIndex().row(), grid.currentIndex().column()).has_choices
        and kind < 0.7
    ):
        user.type("a")
        user.press(*["Down"] * chance.randrange(3), *["Up"] * chance.randrange(2), "Return")
    elif kind < 0.6:
        user.type(text().strip() or "7")
        user.press(chance.choice(["Return", "Return", "Down", "Escape"]))
    elif kind < 0.75:
        width = chance.randint(1, 3)
        rows = ("\t".join(text() for _ in range(width)) for _ in range(chance.randint(1, 3)))
        QApplication.clipboard().setText("\r\n".join(rows))
        user.press("Ctrl+V")
    else:
        user.press(*chance.sample(["Shift+Right", "Shift+Down"], chance.randrange(3)))
        user.press(chance.choice(["Del", "Ctrl+D", "Ctrl+R", "Ctrl+X", "Ctrl+Del", "Ctrl+Shift+I"]))


def assert_nothing_is_stale(user):
    tab, document = user.tab, user.tab.document
    assert isinstance(tab, Tab)
    if tab.invitation.isVisible():
        assert not tab.results.page.figures
        return
    fresh = answer_page(tab.topic, document.study, document.scenario)
    assert tab.results.is_current == (not fresh.error), fresh.error
    if not fresh.error:
        assert tab.results.sentence.text() == fresh.sentence
        assert [repr(figure) for figure in tab.results.page.figures] == [
            repr(figure) for figure in fresh.figures
        ]
        # Drawing one part moves the next, which is drawn at the event loop's next turn.
        turns = (user.parts_in_sight() for _turn in range(4))
        assert any(all(part.drawn is part.content for part in parts) for parts in turns)


@pytest.mark.parametrize(
    ("seed", "example"),
    [
        *enumerate(
            ["cattle", "goats", "vaccination", "tabaski", "niger", "mali", "herder", "district", "exercise"]
        )
    ],
)
def test_random_use_never_fails_and_can_all_be_undone(start, seed, example):
    chance = random.Random(FIRST_SEED + seed)
    first = dynmod.example(example)
    first = dynmod.Study(
        tuple(scenario.with_changes({"risk.runs": 100}) for scenario in first.scenarios), first.shared
    )
    user = start(first)
    pages = routes(user)
    for _action in range(ACTIONS):
        kind = chance.random()
        if kind < 0.08:
            user.show(chance.choice(pages if chance.random() < 0.7 else [HOME.get(example, "steady1")]))
        elif kind < 0.083 and len(user.document.study.scenarios) < 8:
            user.document.add_scenarios(variant(user.document.scenario, "Variant", {}))
        elif kind < 0.09:
            user.window.set_preference("language", chance.choice(["en", "fr"]))
        elif kind < 0.13:
            user.press(
                chance.choice(
                    ["F8", "Shift+F8", "Ctrl+K", "Ctrl+Shift+D"][
                        : 3 + (len(user.document.study.scenarios) < 3)
                    ]
                )
            )
        elif kind < 0.14:
            user.window.menus.delete_scenario.trigger()
        elif kind < 0.15:
            user.will_answer(QDialog.reject)
            user.press(chance.choice(["Ctrl+M", "Ctrl+E"]))
        elif kind < 0.17:
            for fold in user.tab.findChildren(Fold):
                fold.set_open(chance.random() < 0.5)
            bar = user.tab.results.area.verticalScrollBar()
            bar.setValue(chance.randint(0, bar.maximum()))
        elif kind < 0.22:
            user.press("Ctrl+Y")
        elif kind < (0.3 if user.tab.results.is_current else 0.65):
            user.press("Ctrl+Z")
        else:
            act_on_a_cell(user, chance)
        user.settle()
        user.activate()  # with no screen, nothing gives the window back its keys after a pop-up
        assert_nothing_is_stale(user)
    assert study_from_bytes(study_to_bytes(user.document.study)) == user.document.study
    user.show("steady1")
    for _action in range(2 * ACTIONS):
        if user.document.can_undo:
            user.press("Ctrl+Z")
    assert user.document.study == first


@pytest.mark.parametrize("language", ["en", "fr"])
def test_every_page_fits_a_laptop_and_names_its_controls(start, language):
    user = start(dynmod.example("trial"), language)
    for route in routes(user):
        user.show(route)
        for fold in user.tab.findChildren(Fold):
            fold.set_open(True)
        user.settle()
        for widget in user.window.findChildren(QWidget):
            is_part = isinstance(widget, QLineEdit | QScrollBar) or isinstance(widget.parent(), QTabBar)
            if widget.isVisible() and widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not is_part:
                name = widget.accessibleName() or (
                    widget.text() if isinstance(widget, QAbstractButton) else ""
                )
                assert name or isinstance(widget.parent(), QAbstractScrollArea | QComboBox), (route, widget)
        assert user.window.width() == 1366
        assert all(figure.explanation for figure in user.tab.results.page.figures), route


def test_f6_reaches_every_grid_of_every_page(user):
    for route in routes(user):
        user.show(route)
        reached = set()
        for _press in range(60):
            user.press("F6")
            reached.add(QApplication.focusWidget())
        assert {
            grid for grid in user.tab.findChildren(Grid) if grid.isVisible() and grid.isEnabled()
        } <= reached, route


def test_an_error_in_a_key_handler_is_reported_and_does_not_end_the_program(user, qtbot, monkeypatch):
    monkeypatch.setattr(Grid, "_command_for", lambda *_arguments: [][0])
    with qtbot.captureExceptions() as errors:
        user.press("F2")
    assert {kind for kind, _error, _traceback in errors} == {IndexError}


def test_every_method_that_qt_calls_is_guarded():
    modules = [import_module(found.name) for found in walk_packages(gui.__path__, "dynmod_qt.gui.")]
    classes = {member for module in modules for member in vars(module).values() if isinstance(member, type)}
    ours = [cls for cls in classes if cls.__module__.startswith("dynmod_qt")]
    methods = [vars(cls)[name] for cls in ours for name in qt_overrides(cls)]
    assert [method for method in methods if not hasattr(method, "__wrapped__")] == []


def test_the_window_opens_on_the_core_catalogue_and_no_heavy_library():
    script = (
        "import sys; from PySide6.QtWidgets import QApplication; application = QApplication([]);"
        "from dynmod_qt.text import language; language.set_language('fr');"
        "from dynmod_qt.gui.window import MainWindow; window = MainWindow(); window.show();"
        "print(language.read_catalogue.cache_info().currsize,"
        "{'scipy', 'openpyxl', 'pandas'} & {*sys.modules});"
        "window.close()"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "1 set()\n"
    )
