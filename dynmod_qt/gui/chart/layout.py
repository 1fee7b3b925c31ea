"""Where each part of a chart goes. All that surrounds the plot follows from the width alone."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from dynmod_qt.gui.chart.axis import NamedRows, Range, Tick, names_across, number_ticks
from dynmod_qt.gui.chart.bar_values import BarValues
from dynmod_qt.gui.chart.caption import Caption
from dynmod_qt.gui.chart.frame import Frame, Scale
from dynmod_qt.gui.chart.lettering import END, MIDDLE, Text
from dynmod_qt.gui.chart.marks import Marks
from dynmod_qt.gui.chart.style import MARGIN, ChartStyle
from dynmod_qt.report.charts import AnyChart, Chart, HeatMap

_GAP = 5
_NAMES_SHARE = 0.45
_LEAST_PLOT_LINES = 4


class Surround:
    """The caption and the axes of a chart at one width."""

    def __init__(self, chart: AnyChart, width: int, style: ChartStyle) -> None:
        self.chart, self.width, self.style = chart, width, style
        self.marks = Marks(chart) if isinstance(chart, Chart) else None
        self.values = BarValues(self.marks, style) if self.marks else None
        self.horizontal = isinstance(chart, Chart) and chart.horizontal
        label, titles = style.label, (chart.x_title, chart.y_title)
        bottom_title, left_title = titles[::-1] if self.horizontal else titles
        self.caption = Caption(chart, "" if left_title == chart.title else left_title, width, style)
        self.top = self.caption.height + label.line // 2

        names = self._names(is_x=self.horizontal)
        self.rows = NamedRows(names, label, width * _NAMES_SHARE) if names else None
        finest = [] if self.rows else self.numbers(self.horizontal, math.inf, is_upright=True)
        names_width = self.rows.width if self.rows else label.widest(tick.lines[0] for tick in finest)
        self.left = MARGIN + math.ceil(names_width) + _GAP
        length = max(width - MARGIN - label.line // 2 - self.left, 20)

        low, high = self.range(is_x=not self.horizontal)
        if self.horizontal and self.values:
            below, above = (min(room / length, 0.25) for room in self.values.room_needed())
            widened = (high - low) / (1 - below - above)
            low, high = low - below * widened, high + above * widened
        self.across = Scale(low, high, self.left, self.left + length)
        if names := self._names(is_x=not self.horizontal):
            self.bottom_ticks = names_across(names, label, self.across.pixels_per_unit)
        else:
            self.bottom_ticks = self.numbers(not self.horizontal, length, is_upright=False, span=(low, high))
        self.under_plot = label.line // 3  # clear of the lowest number of the upright axis
        self.tick_lines = max((len(tick.lines) for tick in self.bottom_ticks), default=0)
        self.bottom_title = label.wrap(bottom_title, width - 2 * MARGIN)
        self.height = self.top + (self.tick_lines + len(self.bottom_title)) * label.line + self.under_plot + 4
        """Of everything but the plot."""
        self.least_plot = max(self.rows.least_height if self.rows else 0, _LEAST_PLOT_LINES * label.line)

    def range(self, is_x: bool) -> Range:
        if self.marks:
            return self.marks.x_range if is_x else self.marks.y_range
        return -0.5, max(len(self._names(is_x)), 1) - 0.5

    def numbers(self, is_x: bool, length: float, is_upright: bool, span: Range | None = None) -> list[Tick]:
        if isinstance(chart := self.chart, HeatMap):
            return []
        style, unsigned = (chart.x_format, False) if is_x else (chart.y_format, chart.mirrored)
        return number_ticks(span or self.range(is_x), style, unsigned, self.style.label, length, is_upright)

    def _names(self, is_x: bool) -> list[str]:
        if isinstance(self.chart, HeatMap):
            return list(self.chart.x_labels if is_x else self.chart.y_labels)
        return list(self.chart.categories) if is_x else []


class Layout:
    """A chart at one size, ready to be painted again and again."""

    def __init__(self, surround: Surround, height: int) -> None:
        self.surround, self.height = surround, height
        across, label, theme = surround.across, surround.style.label, surround.style.theme
        plot = QRectF(across.start, surround.top, across.end - across.start, max(height - surround.height, 8))
        rooms = surround.values.room_needed() if surround.values and not surround.horizontal else (0, 0)
        low, high = surround.range(is_x=surround.horizontal)
        # Falling bars that end well above the axis, as a waterfall's do, need no room under it.
        below, above = (min(room, plot.height() / 4) for room in (rooms[0] * (low != 0), rooms[1]))
        up = Scale(low, high, plot.bottom() - below, plot.top() + above)
        self.frame = Frame(
            plot, *((up, across) if surround.horizontal else (across, up)), surround.horizontal
        )

        if surround.rows:
            left_ticks = surround.rows.ticks(up.pixels_per_unit)
        else:
            left_ticks = surround.numbers(surround.horizontal, up.start - up.end, is_upright=True)
        self.left_texts: list[Text] = []
        for place, lines in left_ticks:
            ink = theme.text if surround.rows else theme.muted
            self.left_texts += label.place(lines, plot.left() - _GAP, up.pixel(place), ink, END, MIDDLE)
        self.bottom_texts: list[Text] = []
        ticks_top = plot.bottom() + surround.under_plot
        is_named = bool(surround.marks and surround.marks.chart.categories and not surround.horizontal)
        for place, lines in surround.bottom_ticks:
            ink = theme.text if is_named or not surround.marks else theme.muted
            self.bottom_texts += self._centred(lines, across.pixel(place), ticks_top, ink)
        title_top = ticks_top + surround.tick_lines * label.line
        title = self._centred(surround.bottom_title, plot.center().x(), title_top, theme.muted)
        self.value_texts = surround.values.place(self.frame) if surround.values else []
        self.texts = [
            *surround.caption.texts,
            *self.left_texts,
            *self.bottom_texts,
            *title,
            *self.value_texts,
        ]

        self._rules = [QLineF(plot.bottomLeft(), plot.bottomRight())]
        levels = surround.bottom_ticks if surround.horizontal else left_ticks
        if surround.marks:
            self._rules += [self._rule(tick.place) for tick in levels]
        if not surround.horizontal:
            for x in (across.pixel(tick.place) for tick in surround.bottom_ticks):
                self._rules.append(QLineF(x, plot.bottom(), x, plot.bottom() + 3))

    def paint_under_marks(self, painter: QPainter) -> None:
        surround = self.surround
        surround.caption.paint_swatches(painter)
        painter.setPen(surround.style.theme.line)
        painter.drawLines(self._rules)
        for text in self.value_texts:
            if text.ink is surround.style.theme.text:  # outside its bar, where a rule could strike it out
                painter.fillRect(text.box.adjusted(-1, 1, 1, -1), surround.style.theme.paper)

    def _rule(self, value: float) -> QLineF:
        plot, at = self.frame.plot, self.frame.y.pixel(value)
        if self.frame.horizontal:
            return QLineF(at, plot.top(), at, plot.bottom())
        return QLineF(plot.left(), at, plot.right(), at)

    def _centred(self, lines: Sequence[str], x: float, top: float, ink: QColor) -> list[Text]:
        """Moved in where it would run over an edge."""
        label = self.surround.style.label
        half = label.widest(lines) / 2 + 2
        placed = label.place(lines, min(max(x, half), self.surround.width - half), top, ink, MIDDLE)
        return [line for line in placed if line.text]
