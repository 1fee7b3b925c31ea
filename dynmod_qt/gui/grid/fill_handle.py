"""The small square at the selection's corner, which is dragged to fill the cells beside it."""

from collections.abc import Callable

from PySide6.QtCore import QItemSelection, QPoint, QRect, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from dynmod_qt.gui.grid.view import SheetView
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import colours

_SCROLL_MILLISECONDS = 80
_MARGIN = 3  # of pixels around the square that can be grabbed too
_OVERHANG = 2  # pixels past the cell's corner, which keep the square off the last digit


@guarded
class _Outline(QWidget):
    """Qt's rubber band is filled, and washes out the numbers under it."""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(QPen(colours().accent, 2, Qt.PenStyle.DashLine))
            painter.drawRect(self.rect().adjusted(1, 1, -1, -1))


@guarded
class FillHandle(QWidget):
    """Ranges of cells are rectangles whose x is the column and y the row."""

    def __init__(self, grid: SheetView, fill: Callable[[QRect, QRect], None]) -> None:
        super().__init__(grid.viewport())
        self._grid, self._fill = grid, fill
        self._source, self._reach, self._pointer = QRect(), QRect(), QPoint()
        self._outline = _Outline(grid.viewport())
        self._outline.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._outline.hide()
        self._dragging = QTimer(self, interval=_SCROLL_MILLISECONDS)
        self._dragging.timeout.connect(self._scroll)
        side = grid.measurer.line // 3 + 2 + _MARGIN
        self.resize(side, side)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.hide()

    def place(self) -> None:
        """On a selection of one range that starts or ends with an input."""
        grid, areas = self._grid, self._grid.selectionModel().selection()
        is_offered = grid.hasFocus() and areas.count() == 1 and len(grid.sheet_model.sheet.columns) > 0
        if is_offered:
            area = areas.first()
            self._source = QRect(area.left(), area.top(), area.width(), area.height())
            ends = ((area.top(), area.left()), (area.bottom(), area.right()))
            is_offered = area.isValid() and any(grid.sheet_model.shown(*end).parameter for end in ends)
            corner = self._pixels(self._source).bottomRight() + QPoint(_OVERHANG, _OVERHANG)
            self.move(corner - self.rect().bottomRight())
        if not is_offered:
            self.give_up()
        self.setVisible(is_offered)

    def give_up(self) -> None:
        self._dragging.stop()
        self._outline.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, square = colours(), self.rect().adjusted(_MARGIN, _MARGIN, 0, 0)
        with QPainter(self) as painter:
            painter.fillRect(square.adjusted(-1, -1, 0, 0), theme.paper)
            painter.fillRect(square, theme.accent)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._dragging.start()
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragging.isActive():
            self._pointer = self.mapToParent(event.position().toPoint())
            self._follow_pointer()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        is_dropped = self._dragging.isActive() and self._reach != self._source
        self.give_up()
        if is_dropped:
            source, reach, model = self._source, self._reach, self._grid.sheet_model
            cells = QItemSelection(
                model.index(reach.top(), reach.left()), model.index(reach.bottom(), reach.right())
            )
            selection = self._grid.selectionModel()
            selection.select(cells, selection.SelectionFlag.ClearAndSelect)
            self._fill(source, reach)

    def _follow_pointer(self) -> None:
        """Along the row or the column, whichever the pointer has gone further in."""
        grid, source, area = self._grid, self._source, self._grid.viewport().rect()
        x, y = self._pointer.x(), self._pointer.y()
        column, row = grid.columnAt(min(max(x, 0), area.right())), grid.rowAt(min(max(y, 0), area.bottom()))
        sheet, box = grid.sheet_model.sheet, self._pixels(source)
        if max(box.left() - x, x - box.right()) >= max(box.top() - y, y - box.bottom()):
            reached = QRect(len(sheet.columns) - 1 if column < 0 else column, source.top(), 1, 1)
        else:
            reached = QRect(source.left(), sheet.row_count - 1 if row < 0 else row, 1, 1)
        self._reach = source.united(reached)
        self._outline.setGeometry(self._pixels(self._reach))
        self._outline.show()

    def _scroll(self) -> None:
        grid, area = self._grid, self._grid.viewport().rect()
        for bar, place, end in (
            (grid.horizontalScrollBar(), self._pointer.x(), area.right()),
            (grid.verticalScrollBar(), self._pointer.y(), area.bottom()),
        ):
            bar.setValue(bar.value() + bar.singleStep() * ((place > end) - (place < 0)))
        self._follow_pointer()

    def _pixels(self, cells: QRect) -> QRect:
        return self._grid.box_of(cells.top(), cells.left()).united(
            self._grid.box_of(cells.bottom(), cells.right())
        )
