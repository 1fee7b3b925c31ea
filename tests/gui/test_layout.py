"""What is in sight on every page, at the sizes of our users' screens."""

from dataclasses import replace
from itertools import combinations

import pytest
from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QApplication,
    QLabel,
    QScrollArea,
    QTabBar,
    QToolButton,
    QWidget,
)

import dynmod_qt as dynmod
from dynmod_qt.gui.chart import ChartView
from dynmod_qt.gui.chart.picture import Picture
from dynmod_qt.gui.figures import FigureCard
from dynmod_qt.gui.grid import Grid
from dynmod_qt.gui.grid.painting import PADDING
from dynmod_qt.gui.widgets import Fold
from dynmod_qt.report.lessons import LESSONS
from dynmod_qt.study.scenario import Study

# What 1366×768 and 1024×600 leave to a window.
LAPTOP, NETBOOK = (1366, 705), (1024, 570)
ICON_ONLY = Qt.ToolButtonStyle.ToolButtonIconOnly
EXAMPLE_FOR = {
    "herd": "herder",
    "compare": "vaccination",
    "proj/risk": "vaccination",
    "seasonal": "ndiagne",
    "annual": "niger",
    "records": "trial",
}


def in_sight(holder, kind):
    return [widget for widget in holder.findChildren(kind) if widget.isVisible()]


def cut_labels(holder):
    for label in in_sight(holder, QLabel):
        room, metrics = label.contentsRect(), label.fontMetrics()
        if label.text().strip():
            flags = Qt.TextFlag.TextWordWrap if label.wordWrap() else 0
            needed = metrics.boundingRect(QRect(0, 0, room.width(), 0), flags, label.text())
            if needed.height() > room.height() + 1 or needed.width() > room.width() + 1:
                yield label.text()


def cut_cells(grid):
    model, titles = grid.sheet_model, grid.verticalHeader()
    for row in titles.between(0, grid.viewport().height()):
        if grid.measurer.width(title := model.sheet.row_title(row)) > max(titles.width() - 2 * PADDING, 0):
            yield title
        for column in grid.horizontalHeader().between(0, grid.viewport().width()):
            shown = model.shown(row, column)
            if (
                grid.measurer.width(shown.text, shown.cell.strong)
                > grid.columnWidth(column) - 2 * PADDING + 1
            ):
                yield shown.text


def cut_texts(window, tab):
    yield from cut_labels(window)
    results = tab.results
    first_screen = (results.figures, results.sentence, results.warnings, results.parts[0])
    for one, other in combinations(filter(QWidget.isVisible, first_screen), 2):
        if one.geometry().intersects(other.geometry()):
            yield "the answer and its chart overlap"
    for pushed in in_sight(window, QAbstractButton):
        # The button under the results lists as many titles as fit, and opens the whole list.
        is_an_icon = isinstance(pushed, QToolButton) and pushed.toolButtonStyle() == ICON_ONLY
        if (
            not is_an_icon
            and pushed.sizeHint().width() > pushed.width()
            and pushed is not tab.results.contents
        ):
            yield pushed.text()
    for strip in in_sight(window, QTabBar):
        tabs = filter(strip.isTabVisible, range(strip.count()))
        yield from (strip.tabText(index) for index in tabs if not strip.rect().contains(strip.tabRect(index)))
    for card in in_sight(tab, FigureCard):
        for line in card.lines:
            longest = max(map(QFontMetrics(line.font).horizontalAdvance, line.text.split(" ")))
            if line.text and (longest > line.box.width() or not card.rect().contains(line.box)):
                yield line.text
    for picture in in_sight(tab, Picture):
        yield from (text.text for text in picture.texts() if not QRectF(picture.rect()).contains(text.box))
    for grid in in_sight(tab, Grid):
        yield from cut_cells(grid)
    for area in in_sight(window, QScrollArea):
        if area.horizontalScrollBar().maximum():
            yield "a pane is wider than its room"


def nested_scroll_bars(tab):
    def scrolls(area):
        return area.verticalScrollBar().isVisible() or area.horizontalScrollBar().isVisible()

    for outer in filter(scrolls, in_sight(tab, QScrollArea)):
        yield from (inner.accessibleName() for inner in filter(scrolls, in_sight(outer, QAbstractScrollArea)))


def plot_in_sight(tab):
    """Pixels of the main picture's plot that show without scrolling, or None if there is no picture."""
    view = tab.results.parts[0].view
    if not (view and view.isVisible()):
        return None
    plot = view.arranged().frame.plot.toRect() if isinstance(view, ChartView) else view.rect()
    return view.visibleRegion().boundingRect().intersected(plot).height()


def laid_out(user):
    for _round in range(6):
        user.settle()


def pages(user):
    """Shows each page in turn, on an example that fills it."""
    seen, example = [], None
    user.show("herd")
    while (route := user.window.tabs.route()) not in seen:
        seen.append(route)
        if (wanted := EXAMPLE_FOR.get(route, EXAMPLE_FOR.get(route.split("/")[0], "cattle"))) != example:
            user.document.replace_study(dynmod.example(example := wanted))
        laid_out(user)
        yield route
        user.window.turn_page(1)
    assert len(seen) > 15


def through_the_results(user):
    for part in user.tab.results.parts:
        part.draw()
    laid_out(user)


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("size", [LAPTOP, NETBOOK])
def test_no_page_cuts_a_text_or_nests_a_scroll_bar(start, language, size):
    user, faults = start(None, language), []
    user.window.resize(*size)
    for route in pages(user):
        assert user.window.size().toTuple() == size
        assert len(in_sight(user.window, QTabBar)) <= 2, route
        if size == LAPTOP and (plot := plot_in_sight(user.tab)) is not None and plot < 240:
            faults.append((route, "plot", plot))
        through_the_results(user)
        for fold in [None, *in_sight(user.tab, Fold)]:
            if fold and fold.body.isHidden():
                fold.toggle.click()
                laid_out(user)
            faults += [(route, "cut", text) for text in cut_texts(user.window, user.tab)]
            faults += [(route, "nested", name) for name in nested_scroll_bars(user.tab)]
    assert not faults, "\n".join(map(str, dict.fromkeys(faults)))


@pytest.mark.parametrize("text_size", ["130", "150"])
def test_a_lesson_in_large_text_leaves_a_plot_and_cuts_nothing(start, text_size):
    user, faults = start(None, "fr"), []
    user.window.resize(*LAPTOP)
    user.window.set_preference("text_size", text_size)
    for lesson in LESSONS:
        user.document.mark_saved()
        user.window.guide.start_lesson(lesson.example)
        for step in range(len(lesson.steps)):
            user.window.guide.panel.go_to_step(step)
            user.window.guide.panel.do_it.click()
            laid_out(user)
            if plot_in_sight(user.tab) < 160:
                faults.append((lesson.example.key, step, plot_in_sight(user.tab)))
            faults += [(lesson.example.key, step, text) for text in cut_labels(user.window)]
    assert not faults, "\n".join(map(str, faults))


@pytest.mark.parametrize("size", [LAPTOP, NETBOOK])
def test_a_very_long_name_cuts_no_figure_and_no_explanation(start, size):
    base, project = dynmod.example("vaccination").scenarios
    name = ("Chèvres de Ségou vaccinées contre la peste des petits ruminants " * 3).strip()
    user = start(Study((base, replace(project, name=name))), "fr")
    user.window.resize(*size)
    user.show("compare")
    laid_out(user)
    through_the_results(user)
    assert [text for text in cut_texts(user.window, user.tab) if name not in text] == []
    for card in in_sight(user.tab, FigureCard):
        card.explain.click()
        popup = QApplication.activePopupWidget()
        assert len(in_sight(popup, QLabel)) == 2
        assert list(cut_labels(popup)) == []
        assert user.window.geometry().contains(popup.geometry())
        popup.close()


def test_the_walk_finds_a_text_that_is_cut(user):
    user.tab.question.setFixedSize(60, 12)
    user.tab.grids[0].setColumnWidth(0, 10)
    assert {user.tab.question.text(), "50"} <= set(cut_texts(user.window, user.tab))
