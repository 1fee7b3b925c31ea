"""A chart's title and legend, painted as plain text above its plot."""

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QLinearGradient, QPainter, QPen

from dynmod_qt.gui.chart.marks import heat_range, swatch_colour
from dynmod_qt.gui.theme import Colours, scaled_font
from dynmod_qt.report.charts import HEAT_COLOURS, AnyChart, Chart, HeatMap, Mark

_MARGIN = 8
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class Caption:
    def __init__(self, chart: AnyChart, width: int, font: QFont) -> None:
        self._chart, self._room = chart, max(width - 2 * _MARGIN, 10)
        self._bold, self._small = scaled_font(font, bold=True), scaled_font(font, 0.92)
        self._metrics = QFontMetrics(self._small)
        self._line = self._metrics.height()
        self._title_box = QFontMetrics(self._bold).boundingRect(
            QRect(_MARGIN, 4, self._room, 0), Qt.TextFlag.TextWordWrap, chart.title
        )
        self._entries: list[tuple[int, str, QRect]] = []
        self.height = self._title_box.bottom() + 2
        if isinstance(chart, HeatMap):
            self.height += self._line
        else:
            self._place_entries(chart)

    def _place_entries(self, chart: Chart) -> None:
        """Beside the title if they all fit there, and otherwise in lines below it."""
        first_named: dict[str, int] = {}
        for index, series in enumerate(chart.series):
            first_named.setdefault(series.name, index)
        entries = [
            (index, self._metrics.elidedText(name, Qt.TextElideMode.ElideRight, self._room - self._line * 2))
            for name, index in first_named.items()
            if name
        ]
        widths = [self._metrics.horizontalAdvance(name) + self._line * 7 // 4 for _index, name in entries]
        right = _MARGIN + self._room
        beside = sum(widths) + self._title_box.right() + self._line <= right
        x, y = (right - sum(widths), self._title_box.top()) if beside else (_MARGIN, self.height)
        for (index, name), width in zip(entries, widths, strict=True):
            if x + width > right and x > _MARGIN:
                x, y = _MARGIN, y + self._line
            self._entries.append((index, name, QRect(x, y, width, self._line)))
            x, self.height = x + width, max(self.height, y + self._line)

    def paint(self, painter: QPainter, theme: Colours) -> None:
        painter.setPen(theme.text)
        painter.setFont(self._bold)
        painter.drawText(self._title_box.adjusted(0, 0, 2, 0), Qt.TextFlag.TextWordWrap, self._chart.title)
        painter.setFont(self._small)
        if isinstance(self._chart, HeatMap):
            self._paint_scale(painter, self._chart)
            return
        size = self._line * 2 // 3
        for index, name, box in self._entries:
            series, colour = self._chart.series[index], swatch_colour(self._chart, index)
            middle = QPoint(box.left(), box.center().y() + 1)
            if series.mark in (Mark.LINE, Mark.SEGMENTS):
                painter.setPen(
                    QPen(colour, 2, Qt.PenStyle.DotLine if series.dashed else Qt.PenStyle.SolidLine)
                )
                painter.drawLine(middle, middle + QPoint(size, 0))
            else:
                painter.fillRect(QRect(box.left(), middle.y() - size // 2, size, size), colour)
            painter.setPen(theme.text)
            painter.drawText(box.adjusted(self._line, 0, 0, 0), _LEFT, name)

    def _paint_scale(self, painter: QPainter, chart: HeatMap) -> None:
        low, high = map(chart.format, heat_range(chart))
        box = QRect(_MARGIN, self.height - self._line, self._room, self._line)
        lead = f"{chart.value_title}   {low} "
        painter.drawText(box, _LEFT, lead)
        bar = QRect(
            box.left() + self._metrics.horizontalAdvance(lead), box.top() + 3, self._line * 6, self._line - 6
        )
        gradient = QLinearGradient(bar.topLeft(), bar.topRight())
        for stop, colour in enumerate(HEAT_COLOURS):
            gradient.setColorAt(stop / (len(HEAT_COLOURS) - 1), QColor(colour))
        painter.fillRect(bar, gradient)
        painter.drawText(QRect(bar.right() + 4, box.top(), self._room, self._line), _LEFT, high)
