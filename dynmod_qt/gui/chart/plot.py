"""A chart's marks as pyqtgraph items. An edit gives new numbers to the same items."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QGraphicsPathItem, QWidget

from dynmod_qt.gui.chart.frame import Frame
from dynmod_qt.gui.chart.marks import BarRow, Marks, swatch_colour
from dynmod_qt.gui.guard import guarded
from dynmod_qt.model.arrays import Array
from dynmod_qt.report.charts import HEAT_COLOURS, HeatMap, Mark, Series

_MOST_TRACED_CELLS = 20_000  # more are too small to tell apart, and would swell the file
_OVERLAP = 1.04  # or readers of a PDF show a seam between cells
_MANY_POINTS = 100


class Plot:
    """It is painted into its chart, under the words, so that screen, files and paper share one drawing."""

    def __init__(self, owner: QWidget) -> None:
        self._view = pg.GraphicsView(owner, background=None)
        self._view.hide()
        # A bare box, because a PlotItem builds menus that cost more than all the rest of the window.
        self._box = pg.ViewBox(enableMouse=False, enableMenu=False)
        self._box.disableAutoRange()
        self._view.scene().addItem(self._box)
        self._items: list[tuple[Callable[[], Any], Any]] = []
        self._used = 0
        self._horizontal = False

    def show_marks(self, marks: Marks, frame: Frame, ink: QColor) -> None:
        self._start(frame)
        for index, series in enumerate(marks.chart.series):
            if row := marks.bars.get(index):
                self._add_bars(row)
            else:
                self._add_series(series, marks.chart.positions(series), swatch_colour(marks.chart, index))
            x, ends = marks.error_bars(index)
            if len(x):
                self._add_curve(x, ends, pg.mkPen(ink, width=1.5), "pairs")
        self._drop_from(self._used)

    def show_heat(self, chart: HeatMap, frame: Frame, as_shapes: bool) -> None:
        """`as_shapes` is for paper, where an image would blur."""
        self._start(frame)
        (rows, columns), (low, high) = chart.values.shape, chart.range
        scale = pg.ColorMap(None, list(HEAT_COLOURS))
        if as_shapes and 0 < chart.values.size <= _MOST_TRACED_CELLS:
            y, x = np.nonzero(np.isfinite(chart.values))
            brushes = scale.map((chart.values[y, x] - low) / (high - low), mode="qcolor")
            self._next(_Bars).setOpts(
                x0=x - 0.5, y0=y - 0.5, width=_OVERLAP, height=_OVERLAP, brushes=brushes
            )
        elif chart.values.size:
            image = self._next(pg.ImageItem)
            image.setImage(chart.values, axisOrder="row-major", levels=(low, high))
            image.setColorMap(scale)
            image.setRect(QRectF(-0.5, -0.5, columns, rows))
        self._drop_from(self._used)

    def paint(self, painter: QPainter, for_a_file: bool) -> None:
        for _make, item in self._items:
            if isinstance(item, pg.ScatterPlotItem):  # which otherwise stamps small bitmaps
                item.setExportMode(for_a_file, {"antialias": True})
        area = self._box.geometry()
        self._box.prepareForPaint()
        self._view.scene().render(painter, area, area)

    def _start(self, frame: Frame) -> None:
        self._used, self._horizontal, plot = 0, frame.horizontal, frame.plot
        across, up = self._on_screen(frame.x, frame.y)
        self._box.setGeometry(plot)
        self._box.setRange(
            xRange=(across.number(plot.left()), across.number(plot.right())),
            yRange=(up.number(plot.bottom()), up.number(plot.top())),
            padding=0,
        )

    def _next(self, make: Callable[[], Any]) -> Any:
        if self._used < len(self._items) and self._items[self._used][0] is not make:
            self._drop_from(self._used)
        if self._used == len(self._items):
            self._items.append((make, item := make()))
            item.setParentItem(self._box.childGroup)
        self._used += 1
        return self._items[self._used - 1][1]

    def _drop_from(self, first: int) -> None:
        for _make, item in self._items[first:]:
            self._view.scene().removeItem(item)
        del self._items[first:]

    def _on_screen(self, of_x: Any, of_y: Any) -> tuple[Any, Any]:
        return (of_y, of_x) if self._horizontal else (of_x, of_y)

    def _add_bars(self, row: BarRow) -> None:
        x0, y0 = self._on_screen(row.x - row.width / 2, row.start)
        width, height = self._on_screen(row.width, row.length)
        if len(row.x):
            self._next(_Bars).setOpts(
                x0=x0, y0=y0, width=width, height=height, brush=row.colour, brushes=None
            )

    def _add_series(self, series: Series, x: Array, colour: QColor) -> None:
        y = np.asarray(series.y, dtype=float)
        if series.mark is Mark.BAND:
            low, high = np.asarray(series.low, float), np.asarray(series.high, float)
            known = np.isfinite(low) & np.isfinite(high)
            if known.any():
                outline = np.append(x[known], x[known][::-1]), np.append(low[known], high[known][::-1])
                band = self._next(_band)
                band.setPath(pg.arrayToQPath(*self._on_screen(*outline)))
                band.setBrush(colour)
        elif series.mark is Mark.POINTS or (series.mark is Mark.LINE and len(x) == 1):
            known, size = np.isfinite(x) & np.isfinite(y), 8 if len(x) < _MANY_POINTS else 4
            points = self._on_screen(x[known], y[known])
            self._next(pg.ScatterPlotItem).setData(*points, pen=None, brush=colour, size=size)
        else:
            in_pairs = series.mark is Mark.SEGMENTS
            style = Qt.PenStyle.DashLine if series.dashed else Qt.PenStyle.SolidLine
            pen = pg.mkPen(colour, width=1 if in_pairs else 2, style=style)
            self._add_curve(x, y, pen, "pairs" if in_pairs else "finite")

    def _add_curve(self, x: Array, y: Array, pen: Any, connect: str) -> None:
        self._next(pg.PlotCurveItem).setData(*self._on_screen(x, y), pen=pen, connect=connect, antialias=True)


@guarded
class _Bars(pg.BarGraphItem):
    def __init__(self) -> None:
        super().__init__(x0=[0], y0=[0], width=0, height=0, pen=pg.mkPen(None))

    def boundingRect(self) -> QRectF:
        """pyqtgraph's own allows for an outline, which these lack, and costs more than drawing them."""
        (left, right), (low, high) = self.dataBounds(0), self.dataBounds(1)
        return QRectF(left, low, right - left, high - low)


def _band() -> QGraphicsPathItem:
    band = QGraphicsPathItem()
    band.setPen(pg.mkPen(None))
    return band
