"""Where a chart's bars stand, and the ranges that its series cover."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from dynmod_qt.gui.chart.axis import Range
from dynmod_qt.gui.chart.frame import Frame
from dynmod_qt.model.arrays import Array
from dynmod_qt.report.charts import Bars, Chart, Mark, Series

_BAND_OPACITY = 60
_MOST_SPACED_BARS = 30


@dataclass(frozen=True)
class BarRow:
    """The bars of one series that have a value. `reach` is their end, or that of their error bar."""

    series: Series
    colour: QColor
    x: Array
    width: float
    start: Array
    length: Array
    reach: Array

    def boxes(self, frame: Frame) -> Array:
        return frame.boxes(self.x, self.width, self.start, self.start + self.length)


def swatch_colour(chart: Chart, index: int) -> QColor:
    colour = QColor(chart.colour(index))
    colour.setAlpha(_BAND_OPACITY if chart.series[index].mark is Mark.BAND else 255)
    return colour


class Marks:
    """With the ranges of position and of value that they cover."""

    def __init__(self, chart: Chart) -> None:
        self.chart, self.bars = chart, dict(_bar_rows(chart))
        xs, ys = [], [np.zeros(1 if chart.from_zero else 0)]
        for index, series in enumerate(chart.series):
            if row := self.bars.get(index):
                x = chart.positions(series)
                xs += [x - row.width / 2, x + row.width / 2, row.x - row.width / 2, row.x + row.width / 2]
                ys += [row.start, row.start + row.length]
            else:
                xs.append(chart.positions(series))
                ys.append(np.asarray(series.y, dtype=float))
            if series.low is not None and series.high is not None:
                ys += [np.asarray(series.low, dtype=float), np.asarray(series.high, dtype=float)]
        self.x_range = (
            (-0.6, len(chart.categories) - 0.4) if chart.categories else _covering(xs, 0.015, False)
        )
        low, high = _covering(ys, 0.04, chart.from_zero)
        self.y_range = (-max(-low, high), max(-low, high)) if chart.mirrored else (low, high)

    def small_boxes(self, frame: Frame) -> list[QRectF]:
        """Around the points and the error bars, which no value may hide."""
        boxes = []
        for index, series in enumerate(self.chart.series):
            if series.mark is Mark.POINTS:
                points = frame.points(self.chart.positions(series), np.asarray(series.y, dtype=float))
                boxes += [QRectF(point, point).adjusted(-4, -4, 4, 4) for point in points]
            ends = frame.points(*self.error_bars(index))
            for low, high in zip(ends[::2], ends[1::2], strict=True):
                boxes.append(QRectF(low, high).normalized().adjusted(-1, -1, 1, 1))
        return [box for box in boxes if box.isValid()]

    def error_bars(self, index: int) -> tuple[Array, Array]:
        """Positions and values, two for each."""
        series = self.chart.series[index]
        if series.low is None or series.high is None or series.mark is Mark.BAND:
            return np.zeros(0), np.zeros(0)
        x, ends = self.chart.positions(series), np.column_stack([series.low, series.high]).astype(float)
        if row := self.bars.get(index):
            x, ends = row.x, ends[np.isfinite(series.y) & np.isfinite(series.starts())]
        known = np.isfinite(x) & np.isfinite(ends).all(axis=1)
        return np.repeat(x[known], 2), ends[known].ravel()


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


def _bar_rows(chart: Chart) -> Iterator[tuple[int, BarRow]]:
    indices = [index for index, series in enumerate(chart.series) if series.mark is Mark.BARS]
    tops: dict[int, Array] = {}
    for rank, index in enumerate(indices):
        series = chart.series[index]
        x, y, start = chart.positions(series), np.asarray(series.y, dtype=float), series.starts()
        known = np.isfinite(y) & np.isfinite(start)
        y = np.where(known, y, 0)
        places = [] if series.x is None else sorted(set(x.tolist()))
        spacing = min((after - before for before, after in pairwise(places)), default=1.0)
        width = spacing * (0.8 if len(x) <= _MOST_SPACED_BARS else 1.0)
        if chart.bars is Bars.STACKED and series.base is None:
            up, down = tops.setdefault(len(x), np.zeros((2, len(x))))
            start = np.where(y >= 0, up, down)
            up += np.maximum(y, 0)
            down += np.minimum(y, 0)
        elif chart.bars is Bars.SIDE_BY_SIDE:
            width /= len(indices)
            x = x + (rank - (len(indices) - 1) / 2) * width
        reach = start + y
        if series.low is not None and series.high is not None:
            reach = np.where(y < 0, np.fmin(reach, series.low), np.fmax(reach, series.high))
        colour = swatch_colour(chart, index)
        yield index, BarRow(series, colour, x[known], width, start[known], y[known], reach[known])
