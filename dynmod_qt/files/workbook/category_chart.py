"""Charts whose series share evenly spaced positions: bars, bands, and the lines and points on them."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from openpyxl.chart import AreaChart, BarChart, LineChart
from openpyxl.chart.marker import DataPoint

from dynmod_qt.files.workbook import looks
from dynmod_qt.files.workbook.chart_parts import (
    Drawing,
    dress_axis,
    paint,
    round_step,
    scale_axis,
    value_range,
)
from dynmod_qt.model.arrays import Array
from dynmod_qt.report.charts import Bars, Chart, Mark, Numbers, Series
from dynmod_qt.text.language import _

Piece = tuple[float, str | None]
"""A length along a bar and its colour, or None where the bar floats."""


def shared_positions(chart: Chart) -> Array | None:
    """The positions of a category axis that holds every series, or None if it takes a numeric axis."""
    marks = {series.mark for series in chart.series}
    if Mark.SEGMENTS in marks or (chart.horizontal and marks != {Mark.BARS}):
        return None
    if chart.categories:
        grid = np.arange(len(chart.categories), dtype=float)
    else:
        filled = [chart.positions(series) for series in chart.series if series.mark in (Mark.BARS, Mark.BAND)]
        grid = np.unique(np.concatenate(filled)) if filled else np.zeros(0)
    if not grid.size or not np.isfinite(grid).all():
        return None
    steps = np.diff(grid)
    if steps.size and not np.allclose(steps, steps[0], rtol=1e-6, atol=0):
        return None
    for series in chart.series:
        slots = np.interp(chart.positions(series), grid, np.arange(grid.size), np.nan, np.nan)
        is_joined = series.mark in (Mark.BARS, Mark.POINTS) or np.allclose(np.diff(slots), 1)
        if not (np.allclose(slots, slots.round(), rtol=0, atol=1e-6) and is_joined):
            return None
        if np.unique(slots.round()).size < slots.size:
            return None
    return grid


class CategoryChart:
    def __init__(self, drawing: Drawing, grid: Array) -> None:
        self._drawing, self._chart, self._grid = drawing, drawing.chart, grid
        chart = self._chart
        self._labels = drawing.block.positions(chart.x_title, list(chart.categories) or grid, chart.x_format)
        self._reached = [value_range(chart)]

    def draw(self) -> Any:
        chart = self._chart
        plots = [plot for plot in (self._bands(), self._bars(), self._lines()) if plot.series]
        native = self._drawing.finish(plots)
        positions, values = native.x_axis, native.y_axis
        dress_axis(positions, chart.x_title, upright=chart.horizontal, grid=False)
        dress_axis(values, chart.y_title, upright=not chart.horizontal, grid=True)
        reached = np.concatenate(self._reached)
        scale_axis(values, reached, chart.y_format, from_zero=chart.from_zero, mirrored=chart.mirrored)
        values.crossBetween = (
            "midCat" if self._indices(Mark.BAND) and not self._indices(Mark.BARS) else "between"
        )
        if not chart.categories:
            self._thin_labels(positions)
        return native

    def _indices(self, *marks: Mark) -> list[int]:
        return [index for index, series in enumerate(self._chart.series) if series.mark in marks]

    def _on_grid(self, series: Series, numbers: Numbers) -> Array:
        slots = np.interp(self._chart.positions(series), self._grid, np.arange(self._grid.size))
        spread = np.full(self._grid.size, np.nan, np.result_type(np.asarray(numbers), float))
        spread[slots.round().astype(int)] = numbers
        return spread if spread.dtype == object else np.where(np.isfinite(spread), spread, np.nan)

    def _filled(self, native: Any, heading: str, numbers: Array) -> Any:
        native.cat, native.val = (
            self._labels,
            self._drawing.block.numbers(heading, numbers, self._chart.y_format),
        )
        return native

    def _with_values(self, native: Any, series: Series) -> Any:
        values = self._on_grid(series, series.y)
        self._filled(native, self._drawing.heading(series), values)
        if series.mark is not Mark.BAND and series.low is not None and series.high is not None:
            below, above = (
                values - self._on_grid(series, series.low),
                self._on_grid(series, series.high) - values,
            )
            direction = None if series.mark is Mark.BARS else "y"
            native.errBars = self._drawing.error_bars(series, below, above, direction)
        return native

    def _lines(self) -> Any:
        plot = LineChart()
        for index in self._indices(Mark.BAND, Mark.LINE, Mark.POINTS):
            series = self._chart.series[index]
            if series.mark is not Mark.BAND:
                plot.series.append(self._with_values(self._drawing.line(index), series))
        return plot

    def _bands(self) -> Any:
        """Stacked areas: an unseen one moves to each band's lower edge, up or down."""
        plot, level = AreaChart(grouping="stacked"), np.zeros(self._grid.size)
        for order, index in enumerate(self._indices(Mark.BAND)):
            series = self._chart.series[index]
            edges = [
                self._on_grid(series, series.y if end is None else end) for end in (series.low, series.high)
            ]
            for heading, edge in zip(self._drawing.edge_headings(series), edges, strict=True):
                self._drawing.block.add(heading, edge, self._chart.y_format)
            is_known = np.isfinite(edges).all(axis=0)
            low, high = (np.where(is_known, edge, 0) for edge in edges)
            tint = looks.tinted(self._chart.colour(index), min(0.22 + 0.2 * order, 0.6))
            plot.series.append(self._aid(None, low - level))
            plot.series.append(
                self._filled(self._drawing.series(series.name, paint(tint)), _aid_heading(), high - low)
            )
            level = high
        return plot

    def _aid(self, colour: str | None, numbers: Array) -> Any:
        return self._filled(self._drawing.series("", paint(colour)), _aid_heading(), numbers)

    def _bars(self) -> Any:
        chart, indices = self._chart, self._indices(Mark.BARS)
        floats = any(chart.series[index].base is not None for index in indices)
        stacked = floats or chart.bars is Bars.STACKED
        plot = BarChart(gapWidth=40 if self._grid.size < 30 else 0)
        plot.barDir, plot.grouping = (
            "bar" if chart.horizontal else "col",
            "stacked" if stacked else "clustered",
        )
        plot.overlap = 100 if stacked or chart.bars is Bars.OVERLAID else 0
        if floats:
            plot.series.extend(self._floating_bars(indices))
            return plot
        for index in indices:
            native = self._drawing.series(chart.series[index].name, paint(chart.colour(index)))
            plot.series.append(self._with_values(native, chart.series[index]))
        if stacked and indices:
            stacks = [self._on_grid(chart.series[index], chart.series[index].y) for index in indices]
            lengths = np.nan_to_num(np.array(stacks, dtype=float))
            self._reached += [lengths.clip(min=0).sum(axis=0), lengths.clip(max=0).sum(axis=0)]
        return plot

    def _floating_bars(self, indices: list[int]) -> list[Any]:
        """Excel has no floating bar, so each is cut into painted pieces that stack outward from zero."""
        chart, spans, keys, nothing = self._chart, [], [], np.zeros(self._grid.size)
        for index in indices:
            series = chart.series[index]
            start = self._on_grid(series, series.starts())
            length = self._on_grid(series, series.y)
            start = np.where(np.isnan(length), np.nan, start)
            spans.append((start, start + length, chart.colour(index)))
            name = self._drawing.heading(series)
            self._drawing.block.add(_("{name}, from", name=name), start, chart.y_format)
            self._drawing.block.add(_("{name}, to", name=name), start + length, chart.y_format)
            if series.name:
                key = self._drawing.series(series.name, paint(chart.colour(index)))
                keys.append(self._filled(key, _aid_heading(), nothing))
        layers = [*self._layers(spans, 1), *self._layers(spans, -1)]
        if (keys and len(layers) % 2) or not layers:
            layers += [self._aid(None, nothing) for _filler in range(2 - len(layers) % 2)]
        # LibreOffice counts hidden legend entries from the other end, so the shown ones go in the middle.
        return [*layers[: len(layers) // 2], *keys, *layers[len(layers) // 2 :]]

    def _layers(self, spans: list[tuple[Array, Array, str]], side: int) -> Iterator[Any]:
        """The series that stack on one side of zero."""
        bars = [
            _pieces([(side * start[slot], side * end[slot], colour) for start, end, colour in spans])
            for slot in range(self._grid.size)
        ]
        for depth in range(max(map(len, bars))):
            layer = [pieces[depth] if depth < len(pieces) else (math.nan, None) for pieces in bars]
            native = self._aid(None, side * np.array([length for length, _colour in layer]))
            native.dPt = [
                DataPoint(slot, invertIfNegative=False, spPr=paint(colour))
                for slot, (_length, colour) in enumerate(layer)
                if colour
            ]
            yield native

    def _thin_labels(self, axis: Any) -> None:
        """Labels a long numeric axis at round intervals."""
        grid, style, skip = self._grid, self._chart.x_format, 1
        if grid.size > 13:
            slots = round_step((grid[-1] - grid[0]) / 1.4) / (grid[1] - grid[0])
            skip = max(round(slots), 1)
        axis.tickLblSkip = axis.tickMarkSkip = skip
        shown = grid[::skip] * (100 if style.percent else 1)
        decimals = min(
            max(looks.decimals_of(round(position, 9)) for position in shown),
            style.decimals_for(abs(shown).max()),
        )
        axis.number_format = looks.digits_code(decimals, percent=style.percent, grouped=style.grouped)
        axis.numFmt.sourceLinked = False


def _aid_heading() -> str:
    return _("For drawing")


def _pieces(spans: list[tuple[float, float, str]]) -> list[Piece]:
    """The part above zero of bars that share a position. A later bar covers an earlier one."""
    ordered = [(min(a, b), max(a, b), colour) for a, b, colour in spans if math.isfinite(a + b)]
    cuts = sorted({0.0, *(end for low, high, _colour in ordered for end in (low, high) if end > 0)})
    return [
        (
            far - near,
            next((colour for low, high, colour in ordered[::-1] if low <= near and far <= high), None),
        )
        for near, far in pairwise(cuts)
    ]
