"""One chart, diagram or table of a page of results. It is only drawn once it comes into sight."""

from dataclasses import replace

from PySide6.QtCore import QModelIndex, QPoint, QSize, Signal
from PySide6.QtGui import QFocusEvent, QMoveEvent, QResizeEvent, Qt
from PySide6.QtWidgets import QDialog, QSizePolicy, QWidget

from dynmod_qt.gui.chart import ChartView
from dynmod_qt.gui.chart.life_cycle import LifeCycleView
from dynmod_qt.gui.grid import Grid, result_sheet
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import MARGIN, SMALL, TIGHT, em
from dynmod_qt.gui.widgets import Label, button, column_in, row_of
from dynmod_qt.report.charts import AnyChart, LifeCycle
from dynmod_qt.report.page import Table
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import WHOLE

Content = AnyChart | LifeCycle | Table
MOST_ROWS, FIRST_ROWS = 60, 15
"""A table longer than the most shows its first rows in the page, and all in a window of its own."""


@guarded
class TableView(QWidget):
    cursor_moved = Signal(QPoint)

    def __init__(self) -> None:
        super().__init__()
        self._table = Table("", [], [])
        self.title, self.note = Label(bold=True), Label(muted=True, scale=SMALL)
        self.grid = Grid(_("Results"))
        self.show_all = button("", self._show_all)
        self._more = row_of(self.show_all)
        layout = column_in(self, spacing=TIGHT)
        for widget in (self.title, self.grid, self._more, self.note):
            layout.addWidget(widget)
        self.grid.selectionModel().currentChanged.connect(self._follow_cursor)

    def set_table(self, table: Table) -> None:
        self._table, is_long = table, len(table.rows) > MOST_ROWS
        self.title.setText(table.title)
        self.grid.setAccessibleName(table.title)
        self.grid.set_sheet(result_sheet(replace(table, rows=table.rows[:FIRST_ROWS]) if is_long else table))
        self.show_all.setText(_("Show all {count} rows…", count=WHOLE(len(table.rows))))
        self._more.setVisible(is_long)
        self.note.show_text(table.note)

    def _follow_cursor(self, index: QModelIndex) -> None:
        if self.grid.hasFocus():
            self.cursor_moved.emit(self.grid.viewport().mapToGlobal(self.grid.visualRect(index).center()))

    def _show_all(self) -> None:
        dialog, grid = QDialog(self), Grid(self._table.title, fit_rows=False)
        dialog.setWindowTitle(self._table.title)
        column_in(dialog, margin=MARGIN).addWidget(grid)
        dialog.resize(self.window().size() * 0.85)
        grid.set_sheet(result_sheet(self._table))
        dialog.exec()
        dialog.deleteLater()


@guarded
class Part(QWidget):
    moved = Signal()
    cursor_moved = Signal(QPoint)

    def __init__(self) -> None:
        super().__init__()
        self.content: Content | None = None
        self.view: ChartView | LifeCycleView | TableView | None = None
        self.drawn: Content | None = None
        self._plot_height = 0
        self._layout = column_in(self)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)

    def hold(self, content: Content | None, plot_height: int) -> None:
        self.content = content
        self.setVisible(content is not None)
        if content:
            self.setAccessibleName(content.title)
        if plot_height != self._plot_height or not self.view:
            self._plot_height = plot_height
            self._keep_height()

    def draw(self) -> None:
        content = self.content
        if content is None or content is self.drawn:
            return
        self.drawn = content
        kind = {Table: TableView, LifeCycle: LifeCycleView}.get(type(content), ChartView)
        if not isinstance(self.view, kind):
            self._put_in(kind())
        match self.view, content:
            case TableView() as view, Table() as table:
                view.set_table(table)
            case LifeCycleView() as diagram, LifeCycle() as cycle:
                diagram.set_life_cycle(cycle)
            case ChartView() as plot, chart if not isinstance(chart, Table | LifeCycle):
                plot.set_chart(chart)
        self._keep_height()

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.draw()
        if self.view:
            (self.view.grid if isinstance(self.view, TableView) else self.view).setFocus(event.reason())

    def moveEvent(self, event: QMoveEvent) -> None:
        self.moved.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._keep_height()
        self.moved.emit()

    def _keep_height(self) -> None:
        """Before it is drawn, about as tall as it will be, so that the scroll bar tells the truth."""
        if isinstance(self.view, TableView):
            height = 0
        elif isinstance(self.view, ChartView):
            height = max(self.view.height_for_plot(self._plot_height), self.view.minimumHeight())
        elif isinstance(self.view, LifeCycleView):
            height = max(self.view.least_height(), self._plot_height)
        elif isinstance(self.content, Table):
            height = em(self, 4 + 1.3 * min(len(self.content.rows), MOST_ROWS))
        else:
            height = self._plot_height + em(self, 3)
        self.setMinimumHeight(height)

    def _put_in(self, view: ChartView | LifeCycleView | TableView) -> None:
        """The keyboard reaches the view where it reached the part."""
        if self.view:
            self.view.hide()
            self.view.deleteLater()
        self.view = view
        self._layout.addWidget(view)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        if isinstance(view, TableView):
            view.cursor_moved.connect(self.cursor_moved)
            QWidget.setTabOrder(self, view.grid)
            QWidget.setTabOrder(view.grid, view.show_all)
        else:
            QWidget.setTabOrder(self, view)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        view.show()
