"""What stands above a plot: the title, the legend, and the title of the upright axis."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPen

from dynmod_qt.gui.chart.lettering import Text
from dynmod_qt.gui.chart.marks import swatch_colour
from dynmod_qt.gui.chart.style import MARGIN, ChartStyle
from dynmod_qt.report.charts import HEAT_COLOURS, AnyChart, Chart, HeatMap, Mark

_TOP = 5


class Caption:
    """The legend shares a line with either title where it can, to leave the height to the plot."""

    def __init__(self, chart: AnyChart, axis_title: str, width: int, style: ChartStyle) -> None:
        self._chart, self._style, self._room = chart, style, max(width - 2 * MARGIN, 40)
        self._swatches: list[tuple[int, QRectF]] = []
        label, line = style.label, style.label.line
        title, unit = style.title.wrap(chart.title, self._room), label.wrap(axis_title, self._room)
        self.texts: list[Text] = style.title.place(title, MARGIN, _TOP, style.theme.text)
        below_title = _TOP + len(title) * style.title.line + 1
        entries = self._entries()
        legend = sum(width for _index, _lines, width in entries) - line * 0.75
        is_one_line = all(len(lines) <= 1 for _index, lines, _width in entries)
        unit_top, beside = below_title, MARGIN + self._room - legend
        if is_one_line and legend + style.title.widest(title) + line <= self._room:
            self._place(entries, beside, _TOP + style.title.ascent - label.ascent)
        elif is_one_line and unit and legend + label.widest(unit) + line <= self._room:
            self._place(entries, beside, below_title)
        elif entries:
            unit_top = self._place(entries, MARGIN, below_title) + 1
            if (after_title := style.title.widest(title) + line / 2) + label.widest(unit) <= self._room:
                top = _TOP + style.title.ascent - label.ascent
                self.texts += label.place(unit, MARGIN + after_title, top, style.theme.muted)
                unit = []
        self.texts += label.place(unit, MARGIN, unit_top, style.theme.muted)
        self.height = unit_top + len(unit) * line

    def _entries(self) -> list[tuple[int, list[str], float]]:
        """Each has the index of its series, its lines and its width. A heat map's are around its scale."""
        label, line = self._style.label, self._style.label.line
        if isinstance(self._chart, HeatMap):
            low, high = map(self._chart.format, self._chart.range)
            name = label.wrap(self._chart.value_title, self._room)
            scale = label.width(low) + label.width(high) + 6.5 * line
            return [(-1, name, label.widest(name) + line * 0.75), (0, [], scale)]
        first_named: dict[str, int] = {}
        for index, series in enumerate(self._chart.series):
            first_named.setdefault(series.name, index)
        wrapped = {index: label.wrap(name, self._room - line) for name, index in first_named.items() if name}
        return [(index, lines, label.widest(lines) + line * 1.75) for index, lines in wrapped.items()]

    def _place(self, entries: list[tuple[int, list[str], float]], x: float, y: int) -> int:
        """In rows from this corner. Returns their bottom."""
        label, line, ink = self._style.label, self._style.label.line, self._style.theme.text
        bottom = y
        for index, lines, width in entries:
            if x > MARGIN and x + width - line * 0.75 > MARGIN + self._room + 0.5:
                x, y = MARGIN, bottom
            if isinstance(self._chart, Chart):
                self._swatches.append((index, QRectF(x, y + line * 0.2, line * 0.65, line * 0.65)))
                self.texts += label.place(lines, x + line, y, ink)
            elif index < 0:
                self.texts += label.place(lines, x, y, ink)
            else:
                low, high = map(self._chart.format, self._chart.range)
                bar = QRectF(x + label.width(low) + line / 4, y + line * 0.2, 5 * line, line * 0.65)
                self._swatches.append((index, bar))
                self.texts += label.place([low], x, y, ink) + label.place(
                    [high], bar.right() + line / 4, y, ink
                )
            x, bottom = x + width, max(bottom, y + max(len(lines), 1) * line)
        return bottom

    def paint_swatches(self, painter: QPainter) -> None:
        for index, box in self._swatches:
            if isinstance(self._chart, HeatMap):
                gradient = QLinearGradient(box.topLeft(), box.topRight())
                for stop, name in enumerate(HEAT_COLOURS):
                    gradient.setColorAt(stop / (len(HEAT_COLOURS) - 1), QColor(name))
                painter.fillRect(box, gradient)
                continue
            series, colour = self._chart.series[index], swatch_colour(self._chart, index)
            if series.mark in (Mark.LINE, Mark.SEGMENTS):
                painter.setPen(
                    QPen(colour, 2, Qt.PenStyle.DotLine if series.dashed else Qt.PenStyle.SolidLine)
                )
                painter.drawLine(QLineF(box.left(), box.center().y(), box.right(), box.center().y()))
            else:
                painter.fillRect(box, colour)
