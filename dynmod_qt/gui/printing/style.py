"""The report's fonts and measures. They do not follow the window's theme or text size."""

import re
from dataclasses import dataclass
from functools import cached_property

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QFont, QFontDatabase, QFontMetricsF, QPainter

from dynmod_qt.gui.theme import colours
from dynmod_qt.report.terminal import without_control_codes
from dynmod_qt.text.direction import isolated_line_by_line

INK = colours(dark=False)
_FAMILIES = ("Segoe UI", "Helvetica Neue", "Liberation Sans", "Arial", "Noto Sans", "DejaVu Sans")
_WORD = re.compile(r"[^ ]+")  # a no-break space holds a number together


def report_font(points: float, bold: bool = False) -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.GeneralFont)
    font.setFamilies([*filter(QFontDatabase.hasFamily, _FAMILIES), font.family()])
    font.setPointSizeF(points)
    font.setBold(bold)
    # Hinting fits letters to a screen's pixels, which spaces them unevenly on paper.
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setFeature(QFont.Tag("liga"), 0)  # a search in the PDF misses words with joined letters
    return font


@dataclass(frozen=True)
class Lettering:
    """A font in a colour. It only ever writes plain text."""

    font: QFont
    ink: QColor

    @cached_property
    def metrics(self) -> QFontMetricsF:
        return QFontMetricsF(self.font)

    @cached_property
    def line(self) -> float:
        return self.metrics.capHeight() * 1.95

    def width(self, text: str) -> float:
        return self.metrics.horizontalAdvance(text)

    def longest_word(self, text: str) -> float:
        return max(map(self.width, _WORD.findall(text)), default=0)

    def wrap(self, text: str, room: float, most_lines: int | None = None) -> list[str]:
        if most_lines:  # no line holds this many letters, and measuring more would only take time
            text = text[: most_lines * 400]
        paragraphs = without_control_codes(text).split("\n")
        lines = [line for part in paragraphs for line in self._wrap_paragraph(part, room)]
        if most_lines and len(lines) > most_lines:
            lines = [*lines[: most_lines - 1], f"{lines[most_lines - 1][:-2]}…"]
        return isolated_line_by_line(lines)

    def _wrap_paragraph(self, text: str, room: float) -> list[str]:
        lines, room = [""], room + 0.5
        for word in _WORD.findall(text):
            if self.width(longer := f"{lines[-1]} {word}".lstrip(" ")) <= room:
                lines[-1] = longer
                continue
            if lines[-1]:
                lines.append("")
            for piece in [word] if self.width(word) <= room else word:
                if lines[-1] and self.width(lines[-1] + piece) > room:
                    lines.append("")
                lines[-1] += piece
        return lines

    def write(self, painter: QPainter, x: float, y: float, lines: list[str], right: bool = False) -> None:
        """From the top `y`. With `right`, the lines end at `x`."""
        painter.setFont(self.font)
        painter.setPen(self.ink)
        baseline = y + (self.line + self.metrics.capHeight()) / 2
        for index, line in enumerate(lines):
            left = x - self.width(line) if right else x
            painter.drawText(QPointF(left, baseline + index * self.line), line)


class Style:
    """Lengths are in the screen's pixels, to which the paper is set so that charts keep their looks."""

    def __init__(self, width: float, pixels_per_inch: float) -> None:
        self.width, self.point = width, pixels_per_inch / 72
        self.gap = 5 * self.point
        self.title = Lettering(report_font(21, bold=True), INK.text)
        self.chapter = Lettering(report_font(15, bold=True), INK.text)
        self.heading = Lettering(report_font(12, bold=True), INK.accent)
        self.verdict = Lettering(report_font(11, bold=True), INK.text)
        self.question = Lettering(report_font(10, bold=True), INK.accent)
        self.brief = Lettering(report_font(9), INK.text)
        self.subheading = Lettering(report_font(9, bold=True), INK.text)
        self.body = Lettering(report_font(9.75), INK.text)
        self.aside = Lettering(report_font(9), INK.muted)
        self.figure = Lettering(report_font(15, bold=True), INK.text)
        self.cell = Lettering(report_font(7.5), INK.text)
        self.strong_cell = Lettering(report_font(7.5, bold=True), INK.text)
        self.small = Lettering(report_font(7.5), INK.muted)
