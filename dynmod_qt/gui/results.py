"""Shows a page of results: figures, sentence, charts and tables."""

from collections.abc import Sequence
from functools import partial
from itertools import zip_longest
from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QPushButton, QSplitter, QTabBar, QWidget

from dynmod_qt.gui.chart import ChartView
from dynmod_qt.gui.chart.life_cycle import LifeCycleView
from dynmod_qt.gui.figures import FigureRow
from dynmod_qt.gui.grid import Grid, result_sheet
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import colours
from dynmod_qt.gui.widgets import Banner, Label, button, column_in, plain_tip, without_mnemonics
from dynmod_qt.report.page import Page
from dynmod_qt.text.language import _

_MOST_ERROR_LINES = 3
_Result = TypeVar("_Result")


class Chooser(QTabBar):
    """Picks one of several charts or tables, and keeps the choice while the titles change."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setExpanding(False)
        self.setDrawBase(False)
        self.setUsesScrollButtons(True)
        self._titles: list[str] = []

    def set_titles(self, titles: list[str]) -> None:
        if titles == self._titles:
            return
        index = max(self.currentIndex(), 0)
        chosen = self._titles[index] if self._titles else ""
        self.blockSignals(True)
        while self.count():
            self.removeTab(0)
        for title in titles:
            short = title if len(title) <= 40 else title[:38] + "…"
            self.setTabToolTip(
                self.addTab(without_mnemonics(short)), "" if short == title else plain_tip(title)
            )
        same_place = index if len(titles) == len(self._titles) else 0
        self.setCurrentIndex(titles.index(chosen) if chosen in titles else same_place)
        self.blockSignals(False)
        self._titles = titles


@guarded
class _Veil(QWidget):
    def paintEvent(self, event: QPaintEvent) -> None:
        haze = QColor(colours().panel)
        haze.setAlpha(185)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), haze)


class ResultsView(QWidget):
    """Shows `charts_at_once` charts side by side. Only what is in sight is drawn."""

    remedy_chosen = Signal(object)

    def __init__(self, charts_at_once: int = 1) -> None:
        super().__init__()
        self.page = Page()
        self.is_current = False
        self.show_cell = QPushButton(_("Show the cell"))
        self.error = Banner("error", self.show_cell)
        self.figures = FigureRow()
        self.sentence = Label(scale=1.08)
        self.warnings = Banner("hint")
        self.remedies: list[QPushButton] = []
        self.chart_chooser, self.table_chooser = Chooser(_("Charts")), Chooser(_("Tables"))
        self.chart_views = [ChartView() for _place in range(charts_at_once)]
        self.grid = Grid(_("Results"), fit_rows=False)
        self.diagram = LifeCycleView()
        self.diagram.hide()
        self.note = Label(muted=True, scale=0.92)

        self._charts, self._tables = QWidget(), QWidget()
        side_by_side = QHBoxLayout()
        side_by_side.setSpacing(6)
        for view in self.chart_views:
            side_by_side.addWidget(view, 1)
        layout = column_in(self._charts, spacing=0)
        layout.addWidget(self.chart_chooser)
        layout.addLayout(side_by_side, 1)
        layout = column_in(self._tables, spacing=0)
        for widget in (self.table_chooser, self.grid, self.diagram, self.note):
            layout.addWidget(widget, widget in (self.grid, self.diagram))
        self.splitter = QSplitter(Qt.Orientation.Vertical)
        self.splitter.setChildrenCollapsible(False)
        self.splitter.addWidget(self._charts)
        self.splitter.addWidget(self._tables)
        self.splitter.setSizes([1000, 1000])

        self._content = QWidget()
        layout = column_in(self._content)
        for part in (self.figures, self.sentence, self.warnings, self.splitter):
            layout.addWidget(part, part is self.splitter)
        self._veil = _Veil()
        layers = QGridLayout()
        layers.addWidget(self._content, 0, 0)
        layers.addWidget(self._veil, 0, 0)
        layout = column_in(self)
        layout.addWidget(self.error)
        layout.addLayout(layers, 1)
        self._veil.raise_()
        self.chart_chooser.currentChanged.connect(self._show_charts)
        self.table_chooser.currentChanged.connect(self._show_table)

    def show_page(self, page: Page, follows_edit: bool = False) -> None:
        """After an edit, figures show their change, and an error leaves the last results in sight, dimmed."""
        lines = page.error.splitlines()
        if len(lines) > _MOST_ERROR_LINES:
            lines[_MOST_ERROR_LINES:] = [_("Other problems: {count}.", count=len(lines) - _MOST_ERROR_LINES)]
        self.error.show_text("\n".join(lines))
        if not (page.error and follows_edit):
            self.figures.show_figures(page.figures, self.page.figures if follows_edit else ())
            self.page = page
            self.sentence.show_text(page.sentence)
            self.warnings.show_text("\n".join(page.warnings))
            self._show_remedies()
            self.chart_chooser.set_titles([" · ".join(group) for group in self._chart_titles()])
            self.chart_chooser.setVisible(self.chart_chooser.count() > 1)
            self.table_chooser.set_titles([part.title for part in (*page.tables, page.diagram) if part])
            self._charts.setVisible(bool(page.charts))
            self._tables.setVisible(bool(page.tables))
            self._show_charts()
            self._show_table()
        self.set_current(not page.error)

    def set_current(self, is_current: bool) -> None:
        """Results that are not current are dimmed, and cannot be copied."""
        self.is_current = is_current
        self._veil.setVisible(not is_current)
        self._content.setEnabled(is_current)

    def current(self, kind: type[_Result]) -> _Result | None:
        """The page's result, unless it is dimmed."""
        return self.page.result if self.is_current and isinstance(self.page.result, kind) else None

    def _show_remedies(self) -> None:
        while len(self.remedies) < len(self.page.remedies):
            self.remedies.append(button("", partial(self._choose_remedy, len(self.remedies))))
            self.warnings.add_button(self.remedies[-1])
        for pushed, remedy in zip_longest(self.remedies, self.page.remedies):
            pushed.setVisible(remedy is not None)
            pushed.setText(remedy.label if remedy else "")

    def _choose_remedy(self, index: int) -> None:
        self.remedy_chosen.emit(self.page.remedies[index])

    def _chart_titles(self) -> list[Sequence[str]]:
        titles, count = [chart.title for chart in self.page.charts], len(self.chart_views)
        return [titles[first : first + count] for first in range(0, len(titles), count)]

    def _show_charts(self) -> None:
        first = max(self.chart_chooser.currentIndex(), 0) * len(self.chart_views)
        for index, view in enumerate(self.chart_views, first):
            view.setVisible(index < len(self.page.charts))
            if index < len(self.page.charts):
                view.set_chart(self.page.charts[index])

    def _show_table(self) -> None:
        index = self.table_chooser.currentIndex()
        diagram = self.page.diagram if index == len(self.page.tables) else None
        (self.grid if diagram else self.diagram).hide()
        (self.diagram if diagram else self.grid).show()
        if diagram:
            self.diagram.set_life_cycle(diagram)
            self.note.show_text(_("Mean numbers in the boxes, heads a year on the arrows."))
        elif self.page.tables:
            table = self.page.tables[index]
            self.grid.setAccessibleName(table.title)
            self.grid.set_sheet(result_sheet(table))
            self.note.show_text(table.note)
