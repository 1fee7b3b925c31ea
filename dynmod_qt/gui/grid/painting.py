"""How cells and headers look. Painting them ourselves is several times faster than a Python model's roles."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QLine, QPoint, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent, QRegion
from PySide6.QtWidgets import QHeaderView, QTableView

from dynmod_qt.gui.grid.model import SheetModel, Shown
from dynmod_qt.gui.grid.sheet import BLANK_CELL
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import Colours, colours, scaled_font

PADDING = 5
_FAULT_PADDING = 2  # a bad entry does not widen its column, so it takes all the room that there is
_LEFT = int(Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft)
_RIGHT = int(Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight)
_CENTRED, _WRAP = int(Qt.AlignmentFlag.AlignCenter), int(Qt.TextFlag.TextWordWrap)
_ELIDE = Qt.TextElideMode.ElideRight


class Strip(NamedTuple):
    """A row or a column, with its place in pixels. The last pixel is its line."""

    number: int
    start: int
    size: int

    @property
    def end(self) -> int:
        return self.start + self.size - 1


class CellPainter:
    def __init__(self, font: QFont) -> None:
        self.theme = colours()
        self.plain, self.bold = font, scaled_font(font, bold=True)
        self.slanted = QFont(font)
        self.slanted.setItalic(True)
        self.selection = QColor(self.theme.accent)
        self.selection.setAlpha(45)
        self._fitted = lru_cache(maxsize=5000)(self._fit)

    def paint(
        self, painter: QPainter, model: SheetModel, rows: Sequence[Strip], columns: Sequence[Strip], edge: int
    ) -> bool:
        """Returns whether a valid cell's text was cut. `edge` is the grid's width.

        Calls to Qt are the cost, so they are few.
        """
        theme, is_cut = self.theme, False
        block = QRect(QPoint(columns[0].start, rows[0].start), QPoint(columns[-1].end, rows[-1].end))
        cells = [[model.shown(row.number, column.number) for column in columns] for row in rows]
        painter.fillRect(block, theme.paper)
        font = ink = None
        for row, in_row in zip(rows, cells, strict=True):
            top, height = row.start, row.size - 1
            self._paint_paper(painter, row, columns, in_row)
            for (_number, left, size), shown in zip(columns, in_row, strict=True):
                padding = _FAULT_PADDING if shown.fault else PADDING
                width = size - 1 - 2 * padding
                if shown.parameter and (shown.fault or shown.hint or shown.has_choices):
                    width -= self._paint_marks(painter, QRect(left, top, size - 1, height), shown)
                    ink = None
                if not shown.text:
                    continue
                strong = shown.cell.strong
                if (
                    wanted := self.bold if strong else self.slanted if shown.is_followed else self.plain
                ) is not font:
                    painter.setFont(font := wanted)
                if (colour := self._ink(shown)) is not ink:
                    painter.setPen(ink := colour)
                text, cut = self._fitted(shown.text, strong, width + 2)
                is_cut |= cut and not shown.fault
                if (left < 0 or left + size - padding > edge) and not shown.is_text:
                    # Part of a number would be read as the whole.
                    end = left + padding + width
                    if end > edge or end - QFontMetrics(wanted).horizontalAdvance(text) < 0:
                        text, width = "…", min(end, edge) - left - padding
                painter.drawText(left + padding, top, width, height, _LEFT if shown.is_text else _RIGHT, text)
        painter.setPen(theme.line)
        painter.drawLines(
            [QLine(block.left(), row.end, block.right(), row.end) for row in rows]
            + [QLine(column.end, block.top(), column.end, block.bottom()) for column in columns]
        )
        return is_cut

    def paint_selection(self, painter: QPainter, selected: QRegion, current: QRect) -> None:
        for box in selected.subtracted(QRegion(current)):  # type: ignore[attr-defined]
            painter.fillRect(box, self.selection)
        painter.setPen(self.theme.accent)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRects([current.adjusted(0, 0, -1, -1), current.adjusted(1, 1, -2, -2)])

    def _paint_paper(
        self, painter: QPainter, row: Strip, columns: Sequence[Strip], cells: list[Shown]
    ) -> None:
        first = 0
        for paper, alike in groupby(map(_paper_of, cells)):
            last = first + len(list(alike)) - 1
            if paper != "paper":
                left = columns[first].start
                painter.fillRect(
                    left, row.start, columns[last].end - left, row.size, getattr(self.theme, paper)
                )
            first = last + 1

    def _paint_marks(self, painter: QPainter, box: QRect, shown: Shown) -> int:
        """Returns the width that they take from the text."""
        theme, size = self.theme, box.height() // 3
        if shown.fault or shown.hint:
            colour = theme.error if shown.fault else theme.hint
            _triangle(painter, colour, box.topLeft(), QPoint(size + 1, 0), QPoint(0, size + 1))
        if not shown.has_choices:
            return 0
        tip = QPoint(box.right() - PADDING - size // 2, box.center().y() + size // 2)
        _triangle(
            painter, theme.muted, tip, QPoint(-size // 2 - 1, -size + 2), QPoint(size // 2 + 1, -size + 2)
        )
        return size + 2

    def _fit(self, text: str, bold: bool, width: int) -> tuple[str, bool]:
        line = text.replace("\n", " ")
        fitted = QFontMetrics(self.bold if bold else self.plain).elidedText(line, _ELIDE, width)
        return fitted, fitted != line

    def _ink(self, shown: Shown) -> QColor:
        if shown.fault and not shown.grey:
            return self.theme.error
        if shown.grey or shown.is_followed:
            return self.theme.muted
        return self.theme.input_text if shown.parameter else self.theme.text


def _paper_of(shown: Shown) -> str:
    """The name of its colour in the theme."""
    if shown.parameter:
        return "error_paper" if shown.fault else "input_paper"
    return "panel" if shown.cell is BLANK_CELL else "paper"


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

    def between(self, start: int, end: int) -> range:
        """The rows or columns from one pixel to another. Qt gives −1 for a place past the last."""
        first, last = self.logicalIndexAt(max(start, 0)), self.logicalIndexAt(end)
        return range(0) if first < 0 or end < start else range(first, self.count() if last < 0 else last + 1)

    def strips(self, start: int, end: int) -> list[Strip]:
        return [
            Strip(number, self.sectionViewportPosition(number), self.sectionSize(number))
            for number in self.between(start, end)
        ]

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, area, dirty = colours(), self.viewport().rect(), event.rect()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(area, theme.panel)
            across = self.orientation() == Qt.Orientation.Horizontal
            # Columns share titles, so they are painted together.
            in_sight = self.between(0, area.right()) if across else self.between(dirty.top(), dirty.bottom())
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
                flags = (_LEFT if is_text else _RIGHT) | _WRAP
                self._paint_title(painter, theme, box, titles[column].rpartition("\n")[2], flags, False)
            if shared:
                span.setHeight(line)
                self._paint_title(painter, theme, span.intersected(area), shared, _CENTRED, True)

    def _paint_rows(self, painter: QPainter, theme: Colours, area: QRect, in_sight: range) -> None:
        sheet = self._model.sheet
        for row in in_sight:
            box = QRect(0, self.sectionViewportPosition(row), area.width(), self.sectionSize(row))
            title = self.fontMetrics().elidedText(sheet.row_title(row), _ELIDE, area.width() - 2 * PADDING)
            self._paint_title(painter, theme, box, title, _LEFT, row in sheet.strong_rows)

    def _paint_title(
        self, painter: QPainter, theme: Colours, box: QRect, title: str, flags: int, bold: bool
    ) -> None:
        painter.setPen(theme.line)
        painter.drawPolyline([box.bottomLeft(), box.bottomRight(), box.topRight()])
        painter.setPen(theme.text)
        painter.setFont(scaled_font(self.font(), bold=True) if bold else self.font())
        painter.drawText(box.adjusted(PADDING, 0, -PADDING, -1), flags, title)
