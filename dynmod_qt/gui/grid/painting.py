"""How cells and headers look. Painting them ourselves is several times faster than a Python model's roles."""

from functools import lru_cache
from itertools import groupby

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from dynmod_qt.gui.grid.model import SheetModel, Shown
from dynmod_qt.gui.grid.sheet import BLANK_CELL
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import Colours, colours, scaled_font

PADDING = 5
_LEFT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft
_RIGHT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight
_CENTRED, _WRAP = int(Qt.AlignmentFlag.AlignCenter), int(Qt.TextFlag.TextWordWrap)
_ELIDE = Qt.TextElideMode.ElideRight


class CellPainter:
    def __init__(self, font: QFont) -> None:
        self.theme = colours()
        self.plain, self.bold = font, scaled_font(font, bold=True)
        self.slanted = QFont(font)
        self.slanted.setItalic(True)
        self.selection = QColor(self.theme.accent)
        self.selection.setAlpha(45)
        self._fitted = lru_cache(maxsize=5000)(self._fit)

    def paint(self, painter: QPainter, box: QRect, shown: Shown, selected: bool, current: bool) -> None:
        theme = self.theme
        if shown.parameter:
            painter.fillRect(box, theme.error_paper if shown.fault else theme.input_paper)
        else:
            painter.fillRect(box, theme.panel if shown.cell is BLANK_CELL else theme.paper)
        if selected:
            painter.fillRect(box, self.selection)
        if shown.fault or shown.hint:
            corner, size = box.topLeft(), box.height() // 3 + 1
            _triangle(
                painter, theme.error if shown.fault else theme.hint, corner, QPoint(size, 0), QPoint(0, size)
            )
        inner = box.adjusted(PADDING, 0, -PADDING, 0)
        if shown.has_choices:
            size = box.height() // 3
            tip = QPoint(inner.right() - size // 2, inner.center().y() + size // 2)
            _triangle(
                painter, theme.muted, tip, QPoint(-size // 2 - 1, -size + 2), QPoint(size // 2 + 1, -size + 2)
            )
            inner.setRight(inner.right() - size - 2)
        if shown.text:
            painter.setFont(
                self.bold if shown.cell.strong else self.slanted if shown.is_followed else self.plain
            )
            painter.setPen(self._ink(shown))
            text = self._fitted(shown.text, shown.cell.strong, inner.width() + 2)
            painter.drawText(inner, _LEFT if shown.is_text else _RIGHT, text)
        if current:
            painter.setPen(theme.accent)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRects([box.adjusted(0, 0, -1, -1), box.adjusted(1, 1, -2, -2)])

    def _fit(self, text: str, bold: bool, width: int) -> str:
        return QFontMetrics(self.bold if bold else self.plain).elidedText(
            text.replace("\n", " "), _ELIDE, width
        )

    def _ink(self, shown: Shown) -> QColor:
        if shown.fault and not shown.grey:
            return self.theme.error
        if shown.grey or shown.is_followed:
            return self.theme.muted
        return self.theme.input_text if shown.parameter else self.theme.text


def _triangle(painter: QPainter, colour: QColor, corner: QPoint, one_way: QPoint, other_way: QPoint) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon([corner, corner + one_way, corner + other_way])


@guarded
class Header(QHeaderView):
    """Flat titles. The grid sets `thickness`: a column header's height, or a row header's width."""

    def __init__(self, orientation: Qt.Orientation, model: SheetModel, grid: QTableView) -> None:
        super().__init__(orientation, grid)
        self._model = model
        self.thickness = 0
        self.setSectionsClickable(True)
        self.setMinimumSectionSize(8)

    def sizeHint(self) -> QSize:
        return QSize(self.thickness, self.thickness)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, area = colours(), self.viewport().rect()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(area, theme.panel)
            across = self.orientation() == Qt.Orientation.Horizontal
            first, last = (
                self.logicalIndexAt(0),
                self.logicalIndexAt(area.right() if across else area.bottom()),
            )
            in_sight = range(max(first, 0), self.count() if last < 0 else last + 1)
            if across:
                self._paint_columns(painter, theme, area, in_sight)
            else:
                self._paint_rows(painter, theme, area, in_sight)

    def _paint_columns(self, painter: QPainter, theme: Colours, area: QRect, in_sight: range) -> None:
        titles = self._model.sheet.columns
        line = self.fontMetrics().height() + 4
        for shared, columns in groupby(in_sight, lambda column: titles[column].rpartition("\n")[0]):
            span = QRect()
            for column in columns:
                box = QRect(self.sectionViewportPosition(column), 0, self.sectionSize(column), area.height())
                span = span.united(box)
                box.setTop(line if shared else 0)
                is_text = self._model.sheet.row_count and self._model.shown(0, column).is_text
                flags = int(_LEFT if is_text else _RIGHT) | _WRAP
                self._paint_title(painter, theme, box, titles[column].rpartition("\n")[2], flags, False)
            if shared:
                span.setHeight(line)
                self._paint_title(painter, theme, span.intersected(area), shared, _CENTRED, True)

    def _paint_rows(self, painter: QPainter, theme: Colours, area: QRect, in_sight: range) -> None:
        sheet = self._model.sheet
        for row in in_sight:
            box = QRect(0, self.sectionViewportPosition(row), area.width(), self.sectionSize(row))
            title = self.fontMetrics().elidedText(sheet.row_title(row), _ELIDE, area.width() - 2 * PADDING)
            self._paint_title(painter, theme, box, title, int(_LEFT), row in sheet.strong_rows)

    def _paint_title(
        self, painter: QPainter, theme: Colours, box: QRect, title: str, flags: int, bold: bool
    ) -> None:
        painter.setPen(theme.line)
        painter.drawPolyline([box.bottomLeft(), box.bottomRight(), box.topRight()])
        painter.setPen(theme.text)
        painter.setFont(scaled_font(self.font(), bold=True) if bold else self.font())
        painter.drawText(box.adjusted(PADDING, 0, -PADDING, -1), flags, title)
