"""A flat strip of tabs, each with a few plain words under its name where there is room."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QTabBar

from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import MARGIN, SMALL, TIGHT, colours, scaled_font

_UNDERLINE = 3


@guarded
class TabStrip(QTabBar):
    """A tab's tool tip holds its plain words."""

    def __init__(self) -> None:
        super().__init__()
        self._bold, self._small = scaled_font(self.font(), bold=True), scaled_font(self.font(), SMALL)
        self._has_words = False
        self.setExpanding(False)

    def fit_in(self, room: int) -> None:
        """Shows the plain words if all the tabs then fit."""
        shown = filter(self.isTabVisible, range(self.count()))
        has_words = sum(self._size(index, has_words=True).width() for index in shown) <= room
        if has_words != self._has_words:
            self._has_words = has_words
            self.setIconSize(self.iconSize())  # Qt has no other way to ask for the tabs' sizes again

    def tabSizeHint(self, index: int) -> QSize:
        return self._size(index, self._has_words)

    def minimumTabSizeHint(self, index: int) -> QSize:
        return self.tabSizeHint(index)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, line = colours(), QFontMetrics(self._bold).height()
        with QPainter(self) as painter:
            for index in filter(self.isTabVisible, range(self.count())):
                box, is_current = self.tabRect(index), index == self.currentIndex()
                if is_current:
                    painter.fillRect(box, theme.note_paper)
                    painter.fillRect(box.adjusted(0, box.height() - _UNDERLINE, 0, 0), theme.accent)
                name = QRect(box.left() + MARGIN, box.top() + TIGHT, box.width() - MARGIN, line)
                painter.setFont(self._bold if is_current or self._has_words else self.font())
                painter.setPen(theme.accent if is_current else theme.text)
                painter.drawText(name, Qt.TextFlag.TextDontClip, self.tabText(index))
                if self._has_words:
                    painter.setFont(self._small)
                    painter.setPen(theme.muted)
                    painter.drawText(
                        name.translated(0, line), Qt.TextFlag.TextDontClip, self.tabToolTip(index)
                    )

    def _size(self, index: int, has_words: bool) -> QSize:
        lines = [QFontMetrics(self._bold).size(0, self.tabText(index))]
        if has_words:
            lines.append(QFontMetrics(self._small).size(0, self.tabToolTip(index)))
        return QSize(
            max(line.width() for line in lines) + 2 * MARGIN,
            sum(line.height() for line in lines) + 2 * TIGHT + _UNDERLINE,
        )
