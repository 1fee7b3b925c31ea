"""Shows a sheet, with columns and headers that fit its text."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QItemSelectionModel, QRect, QSize, Qt, QTimer, Signal
from PySide6.QtGui import (
    QPainter,
    QPaintEvent,
    QRegion,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QHeaderView, QSizePolicy, QTableView

from dynmod_qt.gui.grid.model import Position, SheetModel, Shown
from dynmod_qt.gui.grid.pager import Pager
from dynmod_qt.gui.grid.painting import PADDING, CellPainter, Header
from dynmod_qt.gui.grid.sheet import Sheet
from dynmod_qt.gui.grid.sizing import Measurer
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.widgets import Label

_FEW_COLUMNS = 12
_FEW_BLOCKS = 6
_NO_LIMIT = 2**24 - 1


def _blocks(region: QRegion) -> list[QRect]:
    """A few changed cells far apart are painted alone, and many as one block."""
    return list(region) if region.rectCount() <= _FEW_BLOCKS else [region.boundingRect()]  # type: ignore[call-overload]


@guarded
class SheetView(QTableView):
    """With `source`, the view asks for its sheet whenever `refresh` is called while it is in sight.

    With `fit_rows` it is as tall as its rows; otherwise it takes the room it is given and scrolls.
    """

    fitted = Signal()

    def __init__(
        self, name: str, document: StudyView | None, source: Callable[[], Sheet] | None, fit_rows: bool
    ) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.source, self._fit_rows = source, fit_rows
        self.title_width: Callable[[], int] | None = None
        """Set on grids that stand one above the other, to align their columns."""
        self.sheet_model = SheetModel(document)
        self.sheet_model.setParent(self)
        self.measurer = Measurer(self.font())
        self._painter = CellPainter(self.font())
        self._is_measured = False
        """Whether the columns were fitted to this very sheet, and not to an earlier one of its shape."""
        self._columns = Header(Qt.Orientation.Horizontal, self.sheet_model, self)
        self._rows = Header(Qt.Orientation.Vertical, self.sheet_model, self)
        self.setHorizontalHeader(self._columns)
        self.setVerticalHeader(self._rows)
        self.setModel(self.sheet_model)
        for header in (self._columns, self._rows):
            # Titles look the same wherever the cursor is, so they need no repaint when it moves.
            header.setSelectionModel(QItemSelectionModel(self.sheet_model, header))
        self._rows.setDefaultSectionSize(self.measurer.row_height)
        self._rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.pager: Pager | None = None
        self._corner = Label()
        self._corner.setParent(self)
        self._corner.setAutoFillBackground(True)
        self._corner.setIndent(PADDING)
        self.setCornerButtonEnabled(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.valueChanged.connect(self._fit, Qt.ConnectionType.QueuedConnection)
        # Qt would only shift the pixels, and the numbers at the two edges change.
        self.horizontalScrollBar().valueChanged.connect(lambda: self.viewport().update())
        if fit_rows:
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def refresh(self) -> None:
        if self.source and self.isVisible():
            self.set_sheet(self.source())

    def set_sheet(self, sheet: Sheet) -> None:
        old, old_cells = self.sheet_model.sheet, self.sheet_model.known_cells()
        if (old.columns, old.row_count, old.corner) != (sheet.columns, sheet.row_count, sheet.corner):
            self._lay_out(sheet)
            return
        self.sheet_model.set_sheet(sheet)
        self._is_measured = False
        self._repaint_changes(old_cells)
        retitled = (old.rows, old.strong_rows) != (sheet.rows, sheet.strong_rows)
        if retitled:
            self._rows.viewport().update()
        misaligned = self.title_width and self.title_width() != self._rows.thickness
        if (retitled or misaligned) and not any(
            shown.fault for shown in self.sheet_model.known_cells().values()
        ):
            self._fit()

    def _lay_out(self, sheet: Sheet) -> None:
        row, column = self.currentIndex().row(), self.currentIndex().column()
        across, down = self.horizontalScrollBar().value(), self.verticalScrollBar().value()
        self.measurer.known_widths.clear()
        reshaped = self.sheet_model.set_sheet(sheet)
        self._corner.setText(sheet.corner)
        self._fit()
        if reshaped and row >= 0:
            self.go_to((min(row, sheet.row_count - 1), min(column, len(sheet.columns) - 1)))
            self.horizontalScrollBar().setValue(across)
            self.verticalScrollBar().setValue(down)
        for part in (self, self._rows, self._columns):
            part.viewport().update()

    def _repaint_changes(self, old_cells: Mapping[Position, Shown]) -> None:
        """An edit seldom changes more than a cell or two. Cells out of sight are not even worked out."""
        model, area = self.sheet_model, self.viewport().visibleRegion().boundingRect()
        columns = self._columns.between(area.left(), area.right())
        for row in self._rows.between(area.top(), area.bottom()):
            changed = [
                column
                for column in columns
                if (old := old_cells.get((row, column))) is None
                or not model.shown(row, column).looks_like(old)
            ]
            if changed:
                self.viewport().update(self.box_of(row, changed[0]).united(self.box_of(row, changed[-1])))

    def box_of(self, row: int, column: int) -> QRect:
        """As `visualRect`, without asking the model for an index."""
        left, top = self.columnViewportPosition(column), self.rowViewportPosition(row)
        return QRect(left, top, self.columnWidth(column) - 1, self.rowHeight(row) - 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        """Columns are measured again only when a new text turns out not to fit."""
        is_cut = False
        with QPainter(self.viewport()) as painter:
            for area in _blocks(event.region()):
                rows = self._rows.strips(area.top(), area.bottom())
                columns = self._columns.strips(area.left(), area.right())
                if rows and columns:
                    is_cut |= self._painter.paint(
                        painter, self.sheet_model, rows, columns, self.viewport().width()
                    )
            if self.hasFocus() and (current := self.currentIndex()).isValid():
                selected = QRegion()
                for cells in self.selectionModel().selection():  # type: ignore[attr-defined]
                    first, last = (
                        self.box_of(cells.top(), cells.left()),
                        self.box_of(cells.bottom(), cells.right()),
                    )
                    selected += first.united(last).intersected(event.rect())
                self._painter.paint_selection(painter, selected, self.box_of(current.row(), current.column()))
        if is_cut and not self._is_measured:
            self._is_measured = True
            QTimer.singleShot(0, self, self._fit)

    def go_to(self, position: Position) -> None:
        index = self.sheet_model.index(*position)
        self.selectionModel().setCurrentIndex(index, self.selectionModel().SelectionFlag.ClearAndSelect)

    def position_of(self, path: str) -> Position | None:
        """Where this parameter is typed."""
        sheet = self.sheet_model.sheet
        return next(
            (position for position in sheet.positions() if sheet.cell(*position).paths == (path,)), None
        )

    def _fit(self) -> None:
        sheet, frame = self.sheet_model.sheet, 2 * self.frameWidth()
        bar = self.verticalScrollBar().sizeHint().width()
        rows_height = sheet.row_count * self.measurer.row_height
        scrolls_down = not self._fit_rows and rows_height + self._columns.thickness + frame > self.height()
        room = self._room() - frame - (bar if scrolls_down else 0)
        measure = partial(self.measurer.measure, self.sheet_model, room, *self._in_sight())
        sizes = measure(self.title_width and self.title_width())
        has_pager = self._fit_rows and sizes.row_header + sum(sizes.columns) > room
        if has_pager:
            least = self.measurer.width(sheet.corner) + 2 * (PADDING + self.measurer.row_height)
            sizes = measure(max(sizes.row_header, least))
            sizes = replace(sizes, column_header=max(sizes.column_header, self.measurer.row_height))
        for column, width in enumerate(sizes.columns):
            self._columns.resizeSection(column, width)
        if (self._rows.thickness, self._columns.thickness) != (sizes.row_header, sizes.column_header):
            self._rows.thickness, self._columns.thickness = sizes.row_header, sizes.column_header
            self._rows.setVisible(sizes.row_header > 0)
            self._columns.setVisible(sizes.column_header > 0)
            self.updateGeometries()
        self._corner.setGeometry(frame // 2, frame // 2, sizes.row_header, sizes.column_header)
        if self._fit_rows:
            self._place_pager(has_pager)
            if len(sheet.columns) == 1:
                self.setMaximumWidth(sizes.row_header + sizes.columns[0] + frame)
            else:
                self.setMaximumWidth(_NO_LIMIT)
            self.setFixedHeight(sizes.column_header + rows_height + frame)
        self._is_measured = True
        self.fitted.emit()

    def _place_pager(self, is_needed: bool) -> None:
        if is_needed and self.pager is None:
            self.pager = Pager(self, self.measurer.row_height)
        if self.pager:
            self.pager.move(self._corner.geometry().bottomRight() - self.pager.rect().bottomRight())
            self.pager.setVisible(is_needed)

    def _in_sight(self) -> tuple[range, range]:
        """The rows and the columns."""
        sheet, line = self.sheet_model.sheet, self.measurer.line
        if self._fit_rows and len(sheet.columns) <= _FEW_COLUMNS:
            # A column keeps the width of the value that a bad entry has replaced.
            if not any(self.sheet_model.shown(*position).fault for position in sheet.positions()):
                self.measurer.known_widths.clear()
            return range(sheet.row_count), range(len(sheet.columns))
        top, left = max(self.rowAt(0), 0), max(self.columnAt(0), 0)
        rows = sheet.row_count if self._fit_rows else self.height() // self.measurer.row_height + 1
        columns = (self.width() - self._rows.thickness) // (line * 5 // 2) + 1
        bottom, right = min(top + rows, sheet.row_count), min(left + columns, len(sheet.columns))
        return range(top, bottom), range(left, right)

    def _room(self) -> int:
        """The width that the grid has, or could have if it did not keep to its contents."""
        parent = self.parentWidget()
        if parent and (layout := parent.layout()) and self.width() >= self.maximumWidth():
            return max(layout.contentsRect().width(), self.width())
        return self.width()

    def sizeHint(self) -> QSize:
        return QSize(self.measurer.line * 16, self.measurer.row_height * 6)

    def minimumSizeHint(self) -> QSize:
        return QSize(self.measurer.line * 8, self.measurer.row_height * 5)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()
