"""The values that bars carry: past the end of a bar, or else inside it, and never over another."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from dynmod_qt.gui.chart.frame import Frame
from dynmod_qt.gui.chart.lettering import Text
from dynmod_qt.gui.chart.marks import Marks
from dynmod_qt.gui.chart.style import ChartStyle, ink_on
from dynmod_qt.model.arrays import Array
from dynmod_qt.report.charts import Bars, Mark
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import Format, compact

GAP = 3
_THINNEST_BAR = 4
_MOST_DETAILED_STACKS = 8  # with more, a number on each part hides the shape
_LETTERS_HEIGHT = 0.8  # of a line: digits leave the rest empty


class _End(NamedTuple):
    """The end of a bar or of a stack. `bar` counts through all the series, and is None for a stack."""

    x: float
    reach: float
    is_falling: bool
    value: float
    is_a_change: bool
    bar: int | None


def brief(number: float, style: Format) -> str:
    """Two or three digits, for narrow bars."""
    size = abs(number) * (100 if style.percent else 1)
    if style.percent or size < 999.5 or size >= 1e15:
        return (replace(style, decimals=0) if size >= 9.95 else style)(number)
    if size < 999_500:
        unit, pattern = 1e3, _("{number} k")
    else:
        unit, pattern = (1e6, _("{number} M")) if size < 999.5e6 else (1e9, _("{number} bn"))
    return pattern.format(number=Format(int(size < 9.95 * unit), signed=style.signed)(number / unit))


class BarValues:
    """A stack carries its total at its end, and one of a few has its parts inside."""

    def __init__(self, marks: Marks, style: ChartStyle) -> None:
        self._chart, self._rows, self._style = marks.chart, list(marks.bars.values()), style
        self._marks = marks
        self._ends: list[_End] = []
        self._parts: list[tuple[int, float]] = []
        stacks: dict[tuple[float, bool], list[_End]] = defaultdict(list)
        for end, is_stacked in self._bar_ends():
            if not is_stacked:
                self._ends.append(end)
            elif end.value:
                stacks[end.x, end.is_falling].append(end)
        if any(series.mark is Mark.LINE for series in self._chart.series):
            stacks.clear()  # a limit drawn across the stacks would strike their totals out
        for (x, is_falling), stack in stacks.items():
            if len(stack) == 1:
                self._ends += stack
            else:
                # Where gains and losses offset each other, the sum of one side would be taken for the whole.
                if self._chart.mirrored or (x, not is_falling) not in stacks:
                    self._ends.append(stack[-1]._replace(value=sum(part.value for part in stack), bar=None))
                self._parts += [(part.bar, part.value) for part in stack if part.bar is not None]

    def room_needed(self) -> tuple[float, float]:
        """Pixels to keep free below the lowest value and above the highest."""
        lettering, room = self._style.value, [0.0, 0.0]
        for side, is_falling in enumerate((True, False)):
            if ends := [end for end in self._ends if end.is_falling == is_falling]:
                largest = max(ends, key=lambda end: abs(end.value))
                text = self._text(compact, largest.value, largest.is_a_change)
                room[side] = GAP + (lettering.width(text) if self._chart.horizontal else lettering.line)
        return (max(room), max(room)) if self._chart.mirrored else (room[0], room[1])

    def place(self, frame: Frame) -> list[Text]:
        thickness = min((row.width for row in self._rows), default=0) * frame.x.pixels_per_unit
        if thickness < _THINNEST_BAR:
            return []
        lettering = self._style.value
        widest = lettering.widest(self._text(compact, end.value, end.is_a_change) for end in self._ends)
        text_of = partial(self._text, compact if frame.horizontal or widest + GAP <= thickness else brief)
        boxes = np.concatenate([row.boxes(frame) for row in self._rows])
        inks = [ink for row in self._rows for ink in [ink_on(row.colour)] * len(row.x)]
        placing = _Placing(frame, boxes, self._marks.small_boxes(frame), inks, self._style)
        for end in self._ends:
            placing.at_end(end, text_of(end.value, end.is_a_change))
        for bar, value in self._parts if len(self._ends) <= _MOST_DETAILED_STACKS else ():
            if placing.could_hold_text(bar):
                placing.in_middle(bar, text_of(value, False))
        return placing.texts

    def _text(self, show: Callable[[float, Format], str], value: float, is_a_change: bool) -> str:
        style = replace(self._chart.y_format, signed=True) if is_a_change else self._chart.y_format
        return show(abs(value) if self._chart.mirrored else value, style)

    def _bar_ends(self) -> Iterator[tuple[_End, bool]]:
        """Each with whether it is part of a stack."""
        chart, bar = self._chart, 0
        for row in self._rows:
            floats = row.series.base is not None
            # On an axis that does not start from zero, as a tornado's, a bar is read where it ends.
            values = row.length if chart.from_zero else row.length + row.start * floats
            is_stacked = chart.bars is Bars.STACKED and not floats
            for x, reach, length, value in np.array([row.x, row.reach, row.length, values]).T.tolist():
                if length or chart.categories:
                    yield _End(x, reach, length < 0, value, floats and chart.from_zero, bar), is_stacked
                bar += 1


class _Placing:
    def __init__(
        self, frame: Frame, boxes: Array, obstacles: list[QRectF], inks: list[QColor], style: ChartStyle
    ) -> None:
        self._frame, self._inks, self._style, self._lettering = frame, inks, style, style.value
        self._boxes: list[list[float]] = boxes.tolist()
        self._edges = np.hstack([boxes[:, :2], -boxes[:, :2] - boxes[:, 2:]])
        """Left and top, then right and bottom negated, so that one comparison finds an overlap."""
        self._height = style.value.line * _LETTERS_HEIGHT
        self._obstacles, self._taken = obstacles, list(obstacles)
        self._written: set[tuple[float, float, str]] = set()
        self.texts: list[Text] = []

    def at_end(self, end: _End, text: str) -> None:
        if (end.x, end.reach, text) in self._written:
            return
        self._written.add((end.x, end.reach, text))
        frame, width = self._frame, self._lettering.width(text)
        outward = -1 if end.is_falling == frame.horizontal else 1
        shift = outward * (GAP + (width if frame.horizontal else self._height) / 2)
        along, tip = frame.x.pixel(end.x), frame.y.pixel(end.reach)

        def box_at(value: float) -> QRectF:
            x, y = (value, along) if frame.horizontal else (along, value)
            return QRectF(x - width / 2, y - self._height / 2, width, self._height)

        outside, inside = box_at(tip + shift), box_at(tip - shift)
        if frame.plot.contains(outside) and not self._bars_under(outside) and self._is_free(outside):
            self._write(text, outside, self._style.theme.text)
        elif end.bar is not None and self._is_inside(inside, end.bar) and self._is_free(inside):
            self._write(text, inside, self._inks[self._bars_under(inside)[-1]])

    def could_hold_text(self, bar: int) -> bool:
        return self._boxes[bar][3] >= self._height

    def in_middle(self, bar: int, text: str) -> None:
        (left, top, across, down), width = self._boxes[bar], self._lettering.width(text)
        if width + 2 <= across:
            line = self._lettering.line
            box = QRectF(left + (across - width) / 2, top + (down - line) / 2, width, line)
            if not any(map(box.intersects, self._obstacles)):
                self.texts.append(Text(text, box, self._lettering, self._inks[bar]))

    def _bars_under(self, box: QRectF) -> list[int]:
        far_edges = (box.right(), box.bottom(), -box.left(), -box.top())
        return np.flatnonzero((self._edges < far_edges).all(axis=1)).tolist()

    def _is_inside(self, box: QRectF, bar: int) -> bool:
        return QRectF(*self._boxes[bar]).contains(box) and self._bars_under(box)[-1] == bar

    def _is_free(self, box: QRectF) -> bool:
        return not any(map(box.intersects, self._taken))

    def _write(self, text: str, box: QRectF, ink: QColor) -> None:
        self._taken.append(box.adjusted(-GAP, 0, GAP, 0))
        spare = (self._lettering.line - self._height) / 2
        self.texts.append(Text(text, box.adjusted(0, -spare, 0, spare), self._lettering, ink))
