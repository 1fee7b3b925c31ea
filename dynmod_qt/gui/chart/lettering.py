"""Plain text that is measured and placed first, and painted later."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from dynmod_qt.text.direction import isolated_line_by_line

START, MIDDLE, END = 0.0, 0.5, 1.0
"""Which part of a text, across or down, sits at the point given."""


class Text(NamedTuple):
    """One line."""

    text: str
    box: QRectF
    lettering: "Lettering"
    ink: QColor


class Lettering:
    """A font that remembers its widths, since an edit leaves most of a chart's words as they were."""

    def __init__(self, font: QFont) -> None:
        metrics = QFontMetricsF(font)
        self.font, self.line, self.ascent = font, round(metrics.height()), round(metrics.ascent())
        self.width = lru_cache(maxsize=2000)(lambda text: float(metrics.horizontalAdvance(text)))

    def widest(self, texts: Iterable[str]) -> float:
        return max(map(self.width, texts), default=0)

    def longest_word(self, texts: Iterable[str]) -> float:
        return self.widest(word for text in texts for word in _words(text))

    def wrap(self, text: str, room: float) -> list[str]:
        """Nothing is left out: a word that is wider than the room goes over several lines."""
        lines: list[str] = []
        for word in _words(text):
            if lines and self.width(longer := f"{lines[-1]} {word}") <= room:
                lines[-1] = longer
                continue
            lines.append("")
            for piece in [word] if self.width(word) <= room else word:
                if lines[-1] and self.width(lines[-1] + piece) > room:
                    lines.append("")
                lines[-1] += piece
        return isolated_line_by_line(lines)

    def place(
        self,
        lines: Sequence[str],
        x: float,
        y: float,
        ink: QColor,
        across: float = START,
        down: float = START,
    ) -> list[Text]:
        top, placed = y - down * len(lines) * self.line, []
        for index, line in enumerate(lines):
            width = self.width(line)
            box = QRectF(x - across * width, top + index * self.line, width, self.line)
            placed.append(Text(line, box, self, ink))
        return placed


def _words(text: str) -> list[str]:
    """A no-break space holds a number together, so `str.split` alone will not do."""
    return [word for line in text.splitlines() for word in line.split(" ") if word]


def write(painter: QPainter, texts: Iterable[Text]) -> None:
    painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
    last_lettering, last_ink = None, None
    for text, box, lettering, ink in texts:
        if lettering is not last_lettering:
            painter.setFont((last_lettering := lettering).font)
        if ink is not last_ink:
            painter.setPen(last_ink := ink)
        painter.drawText(QPointF(box.left(), box.top() + lettering.ascent), text)
