"""Charts on two numeric axes, which can hold any mark at any position."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from openpyxl.chart import ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumDataSource
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.chart.marker import Marker

from dynmod_qt.files.workbook import looks
from dynmod_qt.files.workbook.chart_parts import (
    Drawing,
    dress_axis,
    lettering,
    paint,
    scale_axis,
    stroke,
    value_range,
)
from dynmod_qt.model.arrays import Array
from dynmod_qt.report.charts import Bars, Mark, Series
from dynmod_qt.text.language import _

_MOST_NAMED_CATEGORIES = 60
_BAR_WIDTH = 0.8
_PLOT_WIDTH_EMU, _PLOT_HEIGHT_EMU = 4_400_000, 2_100_000  # roughly, inside the axes


class NumericChart:
    def __init__(self, drawing: Drawing) -> None:
        self._drawing, self._chart = drawing, drawing.chart
        self._last_x: Array | None = None
        self._x_cells = ""
        self._stack_tops: dict[tuple[float, bool], float] = {}
        self._bar_edges: list[float] = []
        self._bar_strokes: list[Any] = []
        self._bar_series = [series for series in self._chart.series if series.mark is Mark.BARS]
        steps = np.diff(np.unique(np.concatenate([[], *map(self._chart.positions, self._bar_series)])))
        sharing = len(self._bar_series) if self._chart.bars is Bars.SIDE_BY_SIDE else 1
        self._bar_width = _BAR_WIDTH * (np.nanmin(steps) if np.isfinite(steps).any() else 1) / max(sharing, 1)

    def draw(self) -> Any:
        chart, plot = self._chart, ScatterChart(scatterStyle="lineMarker")
        for index in range(len(chart.series)):
            plot.series.extend(self._series(index))
        positions, values = (plot.y_axis, plot.x_axis) if chart.horizontal else (plot.x_axis, plot.y_axis)
        dress_axis(positions, chart.x_title, upright=chart.horizontal, grid=False)
        dress_axis(values, chart.y_title, upright=not chart.horizontal, grid=True)
        reached = np.append(value_range(chart), list(self._stack_tops.values()))
        low, _high = scale_axis(
            values, reached, chart.y_format, from_zero=chart.from_zero, mirrored=chart.mirrored
        )
        every = np.concatenate([self._bar_edges, *map(chart.positions, chart.series)])
        scale_axis(positions, every, chart.x_format, from_zero=False, whole=chart.x_format.decimals == 0)
        values.crosses = "min"
        if 0 < len(chart.categories) <= _MOST_NAMED_CATEGORIES:
            self._name_categories(plot, positions, low)
        span = positions.scaling.max - positions.scaling.min
        length = _PLOT_HEIGHT_EMU if chart.horizontal else _PLOT_WIDTH_EMU
        for line in self._bar_strokes:
            line.w = round(min(self._bar_width / span, 1) * length)
        return self._drawing.finish([plot])

    def _series(self, index: int) -> Iterator[Any]:
        drawing, series = self._drawing, self._chart.series[index]
        x, y = self._chart.positions(series), np.asarray(series.y, dtype=float)
        heading, colour = drawing.heading(series), self._chart.colour(index)
        has_ends = series.low is not None and series.high is not None
        if series.mark is Mark.BAND:
            ends = (series.low, series.high) if has_ends else (y, y)
            for edge_heading, edge in zip(drawing.edge_headings(series), ends, strict=True):
                native = drawing.series(series.name, stroke(looks.tinted(colour, 0.6), 1, "sysDash"))
                yield self._filled(native, edge_heading, x, np.asarray(edge, dtype=float))
            return
        if series.mark is Mark.SEGMENTS:
            shape = stroke(colour, 1.25, "dash" if series.dashed else "solid")
            gaps = np.arange(2, len(y), 2)
            native = drawing.series(series.name, shape)
            yield self._filled(native, heading, np.insert(x, gaps, x[gaps]), np.insert(y, gaps, np.nan))
            return
        if series.mark is Mark.BARS:
            x, base = self._bar_feet(series, x, y)
            yield from self._bars(series, colour, x, base)
            y = base + y
        native = drawing.series("", stroke(None)) if series.mark is Mark.BARS else drawing.line(index)
        yield self._filled(native, heading, x, y)
        if has_ends:
            below, above = y - np.asarray(series.low, dtype=float), np.asarray(series.high, dtype=float) - y
            native.errBars = drawing.error_bars(series, below, above, "x" if self._chart.horizontal else "y")
        if len(series.point_names):
            drawing.block.add("", series.point_names, self._chart.x_format)

    def _bar_feet(self, series: Series, x: Array, length: Array) -> tuple[Array, Array]:
        """Where each bar starts, beside or on top of those of earlier series."""
        chart, width = self._chart, self._bar_width
        base = series.starts()
        if chart.bars is Bars.SIDE_BY_SIDE:
            order = next(order for order, other in enumerate(self._bar_series) if other is series)
            x = x + (order - (len(self._bar_series) - 1) / 2) * width
        elif chart.bars is Bars.STACKED and series.base is None:
            for slot in np.flatnonzero(np.isfinite(length)):
                stack = (float(x[slot]), bool(length[slot] < 0))
                base[slot] = self._stack_tops.get(stack, 0)
                self._stack_tops[stack] = base[slot] + length[slot]
        self._bar_edges += [*(x - width / 2), *(x + width / 2)]
        return x, base

    def _bars(self, series: Series, colour: str, x: Array, base: Array) -> Iterator[Any]:
        """A numeric axis cannot hold bars, so they are thick strokes, with a square in the legend."""
        drawing, tip = self._drawing, base + np.asarray(series.y, dtype=float)
        native = drawing.series("", stroke(colour))
        native.spPr.ln.cap = "flat"
        self._bar_strokes.append(native.spPr.ln)
        ends = np.column_stack([base, tip, np.full(len(x), np.nan)]).ravel()
        yield self._filled(native, _("For drawing"), x.repeat(3), ends)
        key = drawing.series(series.name, stroke(None))
        key.marker = Marker("square", 7, spPr=paint(colour))
        yield self._filled(key, _("For drawing"), x, np.full(len(x), np.nan))

    def _filled(self, native: Any, heading: str, x: Array, y: Array) -> Any:
        chart, block = self._chart, self._drawing.block
        if self._last_x is None or not np.array_equal(self._last_x, x):
            self._last_x, self._x_cells = x, block.with_values(chart.x_title, x, chart.x_format)
        y_cells = block.with_values(heading, y, chart.y_format)
        across, up = (y_cells, self._x_cells) if chart.horizontal else (self._x_cells, y_cells)
        native.xVal, native.yVal = AxDataSource(numRef=across), NumDataSource(up)
        return native

    def _name_categories(self, plot: Any, axis: Any, edge: float) -> None:
        """A numeric axis has no names, so each is the label of an unseen point on the plot's edge."""
        chart = self._chart
        axis.scaling.min, axis.scaling.max, axis.majorUnit = -0.5, len(chart.categories) - 0.5, 1
        axis.number_format, axis.majorTickMark = ";;;", "none"
        axis.numFmt.sourceLinked = False
        for position, name in enumerate(chart.categories):
            native = self._drawing.series(name, stroke(None), in_legend=False)
            native.dLbls = DataLabelList(
                dLblPos="l" if chart.horizontal else "b",
                txPr=lettering(),
                showSerName=True,
                **dict.fromkeys(
                    ("showVal", "showCatName", "showLegendKey", "showPercent", "showBubbleSize"), False
                ),
            )
            plot.series.append(self._filled(native, name, np.array([position]), np.array([edge])))
        left = min(0.08 + 0.012 * max(map(len, chart.categories)), 0.45) if chart.horizontal else 0.15
        plot.layout = Layout(ManualLayout("inner", "edge", "edge", x=left, y=0.16, w=0.95 - left, h=0.56))
