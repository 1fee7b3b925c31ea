"""What all native charts share: their numbers' sheet, their axes, titles and legend."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from openpyxl.chart.data_source import (
    AxDataSource,
    NumData,
    NumDataSource,
    NumRef,
    NumVal,
    StrData,
    StrRef,
    StrVal,
)
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series as NativeSeries
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties, RegularTextRun
from openpyxl.drawing.text import RichTextProperties as TextBody

from dynmod_qt.files.workbook import looks
from dynmod_qt.files.workbook.canvas import Canvas, address, plain_text
from dynmod_qt.files.workbook.openpyxl_inside import OrderedErrorBars
from dynmod_qt.files.workbook.terms import Term
from dynmod_qt.model.arrays import Array
from dynmod_qt.report.charts import Chart, Mark, Series
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import Format

_EMU_PER_POINT = 12_700
_MOST_TICKS = 8


class DataBlock:
    """The columns of one chart on the sheet of chart data."""

    def __init__(self, canvas: Canvas, title: str) -> None:
        canvas.add((title, looks.HEADING))
        self._canvas, self._top, self._columns = canvas, canvas.row, 0

    def add(self, heading: str, cells: Iterable[Any], style: Format) -> str:
        """Writes a column and returns its reference. NaN stays empty, which leaves a gap."""
        canvas, self._columns, last = self._canvas, self._columns + 1, self._top + 1
        canvas.put(self._top, self._columns, heading, looks.HEADER)
        canvas.widen(self._columns, 16)
        for last, cell in enumerate(cells, self._top + 1):
            if isinstance(cell, str | Term):
                canvas.put(last, self._columns, cell, looks.LABEL)
            elif math.isfinite(cell):
                canvas.put(last, self._columns, float(cell), looks.result_look(looks.NUMBER, style, cell))
        canvas.row = max(canvas.row, last + 2)
        return canvas.reference(f"{address(self._top + 1, self._columns)}:{address(last, self._columns)}")

    def numbers(self, heading: str, cells: Sequence[Any] | Array, style: Format) -> Any:
        return NumDataSource(self.with_values(heading, cells, style))

    def positions(self, heading: str, cells: Sequence[str] | Array, style: Format) -> Any:
        if isinstance(cells, np.ndarray):
            return AxDataSource(numRef=self.with_values(heading, cells, style))
        stored = StrData(len(cells), [StrVal(index, plain_text(text)) for index, text in enumerate(cells)])
        return AxDataSource(strRef=StrRef(self.add(heading, cells, style), stored))

    def with_values(self, heading: str, cells: Sequence[Any] | Array, style: Format) -> Any:
        """A preview does not read the cells, so the chart stores their values too."""
        numbers = enumerate(map(float, cells))
        points = [NumVal(index, v=f"{number:.15g}") for index, number in numbers if math.isfinite(number)]
        return NumRef(self.add(heading, cells, style), NumData("General", len(cells), points))


class Drawing:
    """Makes a chart's series, and remembers those that belong in its legend."""

    def __init__(self, chart: Chart, block: DataBlock) -> None:
        self.chart, self.block = chart, block
        self._in_legend: list[Any] = []

    def series(self, name: str, shape: Any, *, in_legend: bool = True) -> Any:
        native = NativeSeries(tx=SeriesLabel(v=plain_text(name) or " "), spPr=shape)
        native.invertIfNegative, native.smooth, native.marker = False, False, Marker("none")
        if name and in_legend and all(other.tx.v != native.tx.v for other in self._in_legend):
            self._in_legend.append(native)
        return native

    def line(self, index: int) -> Any:
        """The series as a line or as points."""
        series, colour = self.chart.series[index], self.chart.colour(index)
        if series.mark is not Mark.POINTS and len(series.y) > 1:
            return self.series(series.name, stroke(colour, 1.75, "dash" if series.dashed else "solid"))
        native = self.series(series.name, stroke(None))
        native.marker = Marker("circle", 6 if len(series.y) < 100 else 3, spPr=paint(colour))
        return native

    def heading(self, series: Series) -> str:
        return series.name or self.chart.y_title or self.chart.title

    def edge_headings(self, series: Series) -> tuple[str, str]:
        name = self.heading(series)
        return _("{name}, lower end", name=name), _("{name}, upper end", name=name)

    def error_bars(self, series: Series, below: Array, above: Array, direction: str | None) -> Any:
        name, style = self.heading(series), self.chart.y_format
        minus = self.block.numbers(_("{name}, interval below", name=name), below, style)
        plus = self.block.numbers(_("{name}, interval above", name=name), above, style)
        return OrderedErrorBars(direction, "both", "cust", False, plus, minus, spPr=stroke(looks.INK, 1))

    def finish(self, plots: Sequence[Any]) -> Any:
        """One chart from plots that share their axes, back to front."""
        native = plots[0]
        for plot in plots[1:]:
            plot.x_axis, plot.y_axis = native.x_axis, native.y_axis
            native += plot
        every = [series for plot in plots for series in plot.series]
        for order, series in enumerate(every):
            series.idx = series.order = order
        for plot in plots:
            plot.varyColors = False
        native.title = title(self.chart.title, 11, bold=True)
        native.roundedCorners = False
        native.graphical_properties = GraphicalProperties(solidFill="FFFFFF", ln=stroke(looks.RULE_COLOUR).ln)
        if not self._in_legend:
            native.legend = None
            return native
        shown = set(map(id, self._in_legend))
        native.legend.position, native.legend.overlay, native.legend.txPr = "b", False, lettering()
        native.legend.legendEntry = [
            LegendEntry(series.idx, True) for series in every if id(series) not in shown
        ]
        return native


def stroke(colour: str | None, points: float = 0.75, dash: str = "solid") -> Any:
    if colour is None:
        return GraphicalProperties(ln=LineProperties(noFill=True))
    width = round(points * _EMU_PER_POINT)
    return GraphicalProperties(ln=LineProperties(w=width, solidFill=colour.lstrip("#"), prstDash=dash))


def paint(colour: str | None) -> Any:
    outline = LineProperties(noFill=True)
    if colour is None:
        return GraphicalProperties(noFill=True, ln=outline)
    return GraphicalProperties(solidFill=colour.lstrip("#"), ln=outline)


def lettering() -> Any:
    style = CharacterProperties(sz=900, b=False, solidFill=looks.INK)
    return RichText(p=[Paragraph(ParagraphProperties(defRPr=style), style, r=[])])


def title(text: str, size: int = 9, *, bold: bool = False, upright: bool = False) -> Any:
    if not text:
        return None
    style = CharacterProperties(sz=size * 100, b=bold, solidFill=looks.INK)
    paragraph = Paragraph(ParagraphProperties(defRPr=style), r=[RegularTextRun(style, plain_text(text))])
    body = TextBody(rot=-5_400_000, vert="horz") if upright else TextBody()
    return Title(Text(rich=RichText(body, p=[paragraph])), overlay=False)


def dress_axis(axis: Any, text: str, *, upright: bool, grid: bool) -> None:
    axis.delete, axis.axPos = False, "l" if upright else "b"
    axis.title, axis.txPr = title(text, upright=upright), lettering()
    axis.tickLblPos, axis.majorTickMark, axis.minorTickMark = "low", "out", "none"
    axis.spPr = stroke("9AA5AF")
    if grid:
        axis.majorGridlines.spPr = stroke("E4E8EC")
    else:
        axis.majorGridlines = None


def round_step(span: float) -> float:
    """A step of 1, 2 or 5 times a power of ten that cuts the span into a few parts."""
    least = span / _MOST_TICKS
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))


def scale_axis(
    axis: Any, numbers: Array, style: Format, *, from_zero: bool, mirrored: bool = False, whole: bool = False
) -> tuple[float, float]:
    """Sets round limits and a format with the digits that the ticks need. Returns the limits."""
    finite = np.append(numbers[np.isfinite(numbers)], [0.0] if from_zero else [])
    low, high = (float(finite.min()), float(finite.max())) if finite.size else (0.0, 0.0)
    if high - low <= max(1e-9 * abs(high), 1e-12):
        margin = abs(high) / 10 if abs(high) > 1e-9 else 0.01 if style.percent else 1
        low, high = low if from_zero else low - margin, high + margin
    step = max(round_step(high - low), 1.0 if whole else 0.0)
    low, high = math.floor(low / step + 1e-6) * step, math.ceil(high / step - 1e-6) * step
    axis.scaling.min, axis.scaling.max, axis.majorUnit = low, high, step
    decimals = looks.decimals_of(step * 100 if style.percent else step)
    code = looks.digits_code(decimals, percent=style.percent, grouped=style.grouped)
    axis.number_format = f"{code};{code}" if mirrored else code
    axis.numFmt.sourceLinked = False
    return low, high


def value_range(chart: Chart) -> Array:
    """Every value that the chart reaches, but for the tops of stacks."""
    reached = [np.zeros(0)]
    for series in chart.series:
        reached.append(series.starts() + np.asarray(series.y, dtype=float))
        reached += [
            np.asarray(e, dtype=float) for e in (series.base, series.low, series.high) if e is not None
        ]
    return np.concatenate(reached)
