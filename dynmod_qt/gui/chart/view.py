"""The chart widget. It cannot be panned or zoomed, so a stray scroll never loses the view."""

from typing import TypeVar

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QGraphicsPathItem, QToolTip

from dynmod_qt.gui.chart.axis import Axis, Ticks, number_ticks
from dynmod_qt.gui.chart.caption import Caption
from dynmod_qt.gui.chart.hover import values_at
from dynmod_qt.gui.chart.marks import Drawing, draw_chart, draw_heat_map
from dynmod_qt.gui.chart.picture import Picture
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import Colours, em, scaled_font
from dynmod_qt.gui.widgets import plain_tip
from dynmod_qt.report.charts import AnyChart, Chart, HeatMap

_MOST_NAMED_ROWS = 12
_Item = TypeVar("_Item")


@guarded
class ChartView(Picture):
    def __init__(self, theme: Colours | None = None) -> None:
        super().__init__(theme)
        self.chart: AnyChart = Chart("", [])
        self._drawing = Drawing()
        self._caption = Caption(self.chart, self.width(), self.font())
        self._plot = pg.GraphicsView(self, background=self.theme.paper)
        self._plot.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        # A bare layout, because a PlotItem builds menus that cost more than all the rest of the window.
        self._layout = pg.GraphicsLayout()
        self._layout.setContentsMargins(4, em(self, 0.6), em(self, 1), 3)
        self._layout.setSpacing(0)
        self._box = pg.ViewBox(enableMouse=False, enableMenu=False)
        self._box.disableAutoRange()
        font = scaled_font(self.font(), 0.92)
        self._left, self._bottom = (
            Axis(side, font, self.theme.text, self.theme.line) for side in ("left", "bottom")
        )
        for item, row, column in ((self._left, 0, 0), (self._box, 0, 1), (self._bottom, 1, 1)):
            self._layout.addItem(item, row, column)
        self._left.linkToView(self._box)
        self._bottom.linkToView(self._box)
        self._rules = QGraphicsPathItem()
        self._rules.setPen(pg.mkPen(self.theme.line))
        self._rules.setZValue(-1)
        self._box.addItem(self._rules, ignoreBounds=True)
        self._plot.setCentralItem(self._layout)
        self.setMouseTracking(True)

    def set_chart(self, chart: AnyChart) -> None:
        self.chart = chart
        self.setAccessibleName(chart.title)
        for item in self._drawing.items:
            self._plot.scene().removeItem(item)
        self._drawing = (
            draw_heat_map(chart) if isinstance(chart, HeatMap) else draw_chart(chart, self.theme.text)
        )
        for item in self._drawing.items:
            item.setParentItem(self._box.childGroup)
        self._arrange()

    def twin(self) -> Picture:
        view = ChartView()
        view.set_chart(self.chart)
        return view

    def paint_content(self, painter: QPainter) -> None:
        self._caption.paint(painter, self.theme)

    def draw(self, painter: QPainter) -> None:
        self._arrange()
        area = QRectF(0, 0, self._plot.width(), self._plot.height())
        self._layout.setGeometry(area)
        self._layout.layout.activate()
        super().draw(painter)
        self._plot.scene().prepareForPaint()
        self._plot.scene().render(painter, QRectF(self._plot.geometry()), area)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        QToolTip.showText(
            event.globalPosition().toPoint(), plain_tip(self.text_at(event.position().toPoint())), self
        )

    def leaveEvent(self, event: QEvent) -> None:
        QToolTip.hideText()

    def text_at(self, point: QPoint) -> str:
        in_scene = self._plot.mapToScene(point - self._plot.pos())
        if not self._box.sceneBoundingRect().contains(in_scene):
            return ""
        place = self._box.mapSceneToView(in_scene)
        x, y = (place.y(), place.x()) if self._is_horizontal else (place.x(), place.y())
        spans = (high - low for low, high in (self._drawing.x_range, self._drawing.y_range))
        return values_at(self.chart, x, y, *spans)

    @property
    def _is_horizontal(self) -> bool:
        return isinstance(self.chart, Chart) and self.chart.horizontal

    def _across_and_up(self, of_x: _Item, of_y: _Item) -> tuple[_Item, _Item]:
        return (of_y, of_x) if self._is_horizontal else (of_x, of_y)

    def _arrange(self) -> None:
        self._caption = Caption(self.chart, self.width(), self.font())
        named_rows = (
            len(self.chart.categories) if isinstance(self.chart, Chart) and self._is_horizontal else 0
        )
        # A ranking with every other name missing would mislead, so a short one keeps the height for all.
        least = (
            self._caption.height + em(self, 3.2 + 0.9 * named_rows) if named_rows <= _MOST_NAMED_ROWS else 0
        )
        self.setMinimumHeight(max(least, self.minimumSizeHint().height()))
        self._plot.setGeometry(self.rect().adjusted(1, self._caption.height, -1, -1))
        left_is_x = self._is_horizontal
        bottom_title, left_title = self._across_and_up(self.chart.x_title, self.chart.y_title)
        height = self._plot.height() - em(self, 3)
        ticks = self._ticks(self._left, left_is_x, height)
        width = self._plot.width() - self._left.show_ticks(ticks, left_title, height) - em(self, 1.3)
        along = self._ticks(self._bottom, not left_is_x, width)
        self._bottom.show_ticks(along, bottom_title, width)
        across, up = self._across_and_up(self._drawing.x_range, self._drawing.y_range)
        self._box.setRange(xRange=across, yRange=up, padding=0)
        levels = (
            []
            if isinstance(self.chart, HeatMap)
            else [place for place, _text in (along if left_is_x else ticks)]
        )
        ends = self._across_and_up(np.tile(self._drawing.x_range, len(levels)), np.repeat(levels, 2))
        self._rules.setPath(pg.arrayToQPath(*ends, connect="pairs"))
        self.update()

    def _ticks(self, axis: Axis, is_x: bool, length: int) -> Ticks:
        chart = self.chart
        if isinstance(chart, HeatMap):
            return axis.category_ticks(chart.x_labels if is_x else chart.y_labels, length, self.width() // 3)
        if is_x and chart.categories:
            return axis.category_ticks(chart.categories, length, self.width() * 9 // 20)
        low, high = self._drawing.x_range if is_x else self._drawing.y_range
        style = chart.x_format if is_x else chart.y_format
        spacing = 1.7 if axis is self._left else 1.2 + 0.4 * len(style(min(max(-low, high), 999_999)))
        return number_ticks(low, high, length // em(self, spacing), style, chart.mirrored and not is_x)
