"""The year as a calendar: a row for each season, on which its phases are painted."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import colours, em, scaled_font
from dynmod_qt.report.charts import PALETTE
from dynmod_qt.study.seasonal.calendar import phase_names, phases_text, short_month
from dynmod_qt.text.language import _

Key = Qt.Key
_MOVES = {Key.Key_Left: (0, -1), Key.Key_Right: (0, 1), Key.Key_Up: (-1, 0), Key.Key_Down: (1, 0)}
_PADDING = 5


@guarded
class SeasonCalendar(QWidget):
    painted = Signal(str, object)
    """A season, and the phases that it is to take."""
    renaming = Signal()
    said = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._seasons: dict[str, list[int]] = {}
        self._phases, self._month = 1, 0
        self._row = self._column = 0
        self._dragged_from: int | None = None
        self.setAccessibleName(_("Calendar of seasons"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    @property
    def season(self) -> str | None:
        """That of the current row."""
        return list(self._seasons)[self._row] if self._seasons else None

    @property
    def phase(self) -> int:
        return self._column + 1

    def show_seasons(self, seasons: dict[str, list[int]], phases: int, start_month: int | None) -> None:
        self._seasons, self._phases, self._month = seasons, phases, start_month or 0
        self.setFixedHeight(self._line() * (len(seasons) + 1) + 1)
        self._go_to(self._row, self._column)

    def cell_box(self, row: int, column: int) -> QRectF:
        """Row −1 holds the titles."""
        left = self._names_width()
        width = (self.width() - left - 1) / self._phases
        return QRectF(left + column * width, (row + 1) * self._line(), width, self._line())

    def minimumSizeHint(self) -> QSize:
        return QSize(em(self, 20), self.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = colours()
        with QPainter(self) as painter:
            self._paint_titles(painter)
            dragged = self._dragged()
            holders = [
                sum(phase + 1 in own for own in self._seasons.values()) for phase in range(self._phases)
            ]
            for row, (name, own) in enumerate(self._seasons.items()):
                for column, count in enumerate(holders):
                    is_held = row == self._row if column + 1 in dragged else column + 1 in own
                    paper = theme.input_paper if count == 1 else theme.error_paper
                    painter.setPen(theme.line)
                    painter.setBrush(QColor(PALETTE[row % len(PALETTE)]) if is_held else paper)
                    painter.drawRect(self.cell_box(row, column).toRect())
                font = scaled_font(self.font(), bold=row == self._row)
                painter.setFont(font)
                painter.setPen(theme.text)
                box = QRectF(0, (row + 1) * self._line(), self._names_width() - _PADDING, self._line())
                text = painter.fontMetrics().elidedText(
                    name, Qt.TextElideMode.ElideRight, int(box.width()) + 1
                )
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)
            if self.hasFocus() and self._seasons:
                painter.setPen(QPen(theme.text, 2))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(self.cell_box(self._row, self._column).adjusted(1, 1, 0, 0))

    def _paint_titles(self, painter: QPainter) -> None:
        by_month = self._month and self._phases > 1
        titles = [short_month(self._month, month) for month in range(12)] if by_month else []
        titles = titles or phase_names(self._phases, None)
        span = self._phases // len(titles)
        painter.setPen(colours().text)
        painter.setFont(scaled_font(self.font(), 0.9))
        for index, title in enumerate(titles):
            box = self.cell_box(-1, index * span).united(self.cell_box(-1, (index + 1) * span - 1))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, title)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        row, column = self._cell_at(event.position())
        if event.button() == Qt.MouseButton.LeftButton and 0 <= row < len(self._seasons):
            self._go_to(row, self._column if column < 0 else column)
            self._dragged_from = None if column < 0 else self._column

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragged_from is not None:
            _row, column = self._cell_at(event.position())
            self._go_to(self._row, column)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        dragged, self._dragged_from = self._dragged(), None
        self.update()
        if dragged:
            self.painted.emit(self.season, dragged)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        row, column = self._cell_at(event.position())
        if row == self._row and column < 0:
            self.renaming.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Key(event.key())
        if key in _MOVES:
            down, right = _MOVES[key]
            self._go_to(self._row + down, self._column + right)
        elif key in (Key.Key_Space, Key.Key_Return, Key.Key_Enter) and self.season:
            self.painted.emit(self.season, [self.phase])
        elif key == Key.Key_F2:
            self.renaming.emit()
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._go_to(self._row, self._column)

    def _go_to(self, row: int, column: int) -> None:
        self._row = max(min(row, len(self._seasons) - 1), 0)
        self._column = max(min(column, self._phases - 1), 0)
        self.update()
        if season := self.season:
            about = _(
                "“{season}” holds phases {phases}. Click, drag or press Space to give it phase {phase}.",
                season=season,
                phases=phases_text(self._seasons[season]),
                phase=self.phase,
            )
            self.setAccessibleDescription(about)
            if self.hasFocus():
                self.said.emit(about)

    def _dragged(self) -> list[int]:
        if self._dragged_from is None:
            return []
        first, last = sorted((self._dragged_from, self._column))
        return list(range(first + 1, last + 2))

    def _cell_at(self, point: QPointF) -> tuple[int, int]:
        first = self.cell_box(0, 0)
        return int((point.y() - first.top()) // first.height()), int(
            (point.x() - first.left()) // first.width()
        )

    def _line(self) -> int:
        return em(self, 1.4)

    def _names_width(self) -> int:
        widest = max((self.fontMetrics().horizontalAdvance(name[:60]) for name in self._seasons), default=0)
        return min(round(widest * 1.2) + 2 * _PADDING, self.width() // 4)
