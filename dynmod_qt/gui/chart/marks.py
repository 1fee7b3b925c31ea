"""A chart's series as pyqtgraph items."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainterPath
from PySide6.QtWidgets import QGraphicsPathItem

from dynmod_qt.model.arrays import Array
from dynmod_qt.report.charts import HEAT_COLOURS, Bars, Chart, HeatMap, Mark, Series

Range = tuple[float, float]
_BAND_OPACITY = 60


@dataclass
class Drawing:
    """Items to show, with the ranges of position and of value that they cover."""

    items: list[Any] = field(default_factory=list)
    x_range: Range = (0, 1)
    y_range: Range = (0, 1)


def swatch_colour(chart: Chart, index: int) -> QColor:
    colour = QColor(chart.colour(index))
    colour.setAlpha(_BAND_OPACITY if chart.series[index].mark is Mark.BAND else 255)
    return colour


def draw_heat_map(chart: HeatMap) -> Drawing:
    rows, columns = chart.values.shape
    image = pg.ImageItem(chart.values, axisOrder="row-major", levels=heat_range(chart))
    image.setColorMap(pg.ColorMap(None, list(HEAT_COLOURS)))
    image.setRect(QRectF(-0.5, -0.5, columns, rows))
    return Drawing([image], (-0.5, columns - 0.5), (-0.5, rows - 0.5))


def heat_range(chart: HeatMap) -> Range:
    known = chart.values[np.isfinite(chart.values)]
    low, high = float(known.min(initial=0)), float(known.max(initial=0))
    return low, high if high > low else low + 1


def draw_chart(chart: Chart, ink: QColor) -> Drawing:
    items, xs, ys = [], [], [np.zeros(1 if chart.from_zero else 0)]
    bars = dict(_bar_boxes(chart))
    for index, series in enumerate(chart.series):
        x, y, colour = chart.positions(series), np.asarray(series.y, dtype=float), swatch_colour(chart, index)
        if index in bars:
            x, width, base = bars[index]
            xs += [x - width / 2, x + width / 2]
            ys += [base[np.isfinite(y)], base + y]
            items.append(_bars(chart, x, width, base, y, colour))
        else:
            xs.append(x)
            ys.append(y)
            items.append(
                _band(chart, series, colour) if series.mark is Mark.BAND else _strokes(chart, series, colour)
            )
        if series.low is not None and series.high is not None:
            ends = np.column_stack([series.low, series.high]).ravel().astype(float)
            ys.append(ends)
            if series.mark is not Mark.BAND:
                items.append(_curve(chart, np.repeat(x, 2), ends, pg.mkPen(ink, width=1.5), pairs=True))
    x_range = (-0.6, len(chart.categories) - 0.4) if chart.categories else _covering(xs, 0.015, False)
    low, high = _covering(ys, 0.05, chart.from_zero)
    return Drawing(items, x_range, (-max(-low, high), max(-low, high)) if chart.mirrored else (low, high))


def _covering(arrays: list[Array], margin: float, keep_zero_edge: bool) -> Range:
    numbers = np.concatenate([np.zeros(0), *arrays])
    numbers = numbers[np.isfinite(numbers)]
    low, high = (float(numbers.min()), float(numbers.max())) if numbers.size else (0.0, 1.0)
    size = max(abs(low), abs(high))
    if size < 1e-9:
        return 0, 1
    spare = (high - low) * margin if high - low > 1e-9 * size else size * 0.1
    starts_at_zero = keep_zero_edge and low >= -1e-9 * size
    return low if starts_at_zero else low - spare, high + spare


def _bar_boxes(chart: Chart) -> Iterator[tuple[int, tuple[Array, float, Array]]]:
    """For each series of bars: centres, width and bases."""
    indices = [index for index, series in enumerate(chart.series) if series.mark is Mark.BARS]
    tops: dict[tuple[int, bool], Array] = {}
    for rank, index in enumerate(indices):
        series = chart.series[index]
        x, y = chart.positions(series), np.nan_to_num(np.asarray(series.y, dtype=float))
        spacing = float(np.diff(np.unique(x)).min(initial=np.inf)) if series.x is not None else 1.0
        width = (spacing if np.isfinite(spacing) else 1.0) * (0.75 if len(x) <= 30 else 1.0)
        base = series.starts()
        if chart.bars is Bars.STACKED and series.base is None:
            up, down = (tops.setdefault((len(x), side), np.zeros(len(x))) for side in (True, False))
            base = np.where(y >= 0, up, down)
            up += np.maximum(y, 0)
            down += np.minimum(y, 0)
        elif chart.bars is Bars.SIDE_BY_SIDE:
            width /= len(indices)
            x = x + (rank - (len(indices) - 1) / 2) * width
        yield index, (x, width, base)


def _on_screen(chart: Chart, x: Array, y: Array) -> tuple[Array, Array]:
    return (y, x) if chart.horizontal else (x, y)


def _filled(chart: Chart, x: Array, y: Array, connect: Any, colour: QColor) -> QGraphicsPathItem:
    path = pg.arrayToQPath(*_on_screen(chart, x, y), connect=connect) if len(x) else QPainterPath()
    item = QGraphicsPathItem(path)
    item.setPen(pg.mkPen(None))
    item.setBrush(colour)
    return item


def _bars(chart: Chart, x: Array, width: float, base: Array, y: Array, colour: QColor) -> QGraphicsPathItem:
    """One path for all the bars, which costs a fraction of a BarGraphItem to make."""
    known = np.isfinite(y) & np.isfinite(base)
    corners_x = x[known, None] + np.array([-0.5, 0.5, 0.5, -0.5, -0.5]) * width
    corners_y = base[known, None] + y[known, None] * np.array([0, 0, 1, 1, 0])
    joined = np.tile(np.array([1, 1, 1, 1, 0], dtype=np.int32), int(known.sum()))
    return _filled(chart, corners_x.ravel(), corners_y.ravel(), joined, colour)


def _band(chart: Chart, series: Series, colour: QColor) -> QGraphicsPathItem:
    x, low, high = chart.positions(series), np.asarray(series.low, float), np.asarray(series.high, float)
    known = np.isfinite(low) & np.isfinite(high)
    outline = np.append(x[known], x[known][::-1]), np.append(low[known], high[known][::-1])
    return _filled(chart, *outline, "all", colour)


def _strokes(chart: Chart, series: Series, colour: QColor) -> Any:
    x, y = chart.positions(series), np.asarray(series.y, dtype=float)
    if series.mark is Mark.POINTS or (series.mark is Mark.LINE and len(x) == 1):
        known = np.isfinite(x) & np.isfinite(y)
        points = _on_screen(chart, x[known], y[known])
        return pg.ScatterPlotItem(*points, pen=None, brush=colour, size=8 if len(x) < 100 else 4)
    pairs = series.mark is Mark.SEGMENTS
    style = Qt.PenStyle.DashLine if series.dashed else Qt.PenStyle.SolidLine
    return _curve(chart, x, y, pg.mkPen(colour, width=1 if pairs else 2, style=style), pairs)


def _curve(chart: Chart, x: Array, y: Array, pen: Any, pairs: bool) -> Any:
    return pg.PlotCurveItem(
        *_on_screen(chart, x, y), pen=pen, connect="pairs" if pairs else "finite", antialias=True
    )
