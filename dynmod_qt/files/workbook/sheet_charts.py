"""Puts a chart on a sheet, and its numbers on the sheet of chart data."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor

from dynmod_qt.files.workbook import looks
from dynmod_qt.files.workbook.canvas import Book, Canvas
from dynmod_qt.files.workbook.category_chart import CategoryChart, shared_positions
from dynmod_qt.files.workbook.chart_parts import DataBlock, Drawing
from dynmod_qt.files.workbook.openpyxl_inside import series_count
from dynmod_qt.files.workbook.scatter_chart import NumericChart
from dynmod_qt.files.workbook.terms import (
    Term,
    as_term,
    both,
    is_empty,
    is_number,
    terms,
    where,
)
from dynmod_qt.report.charts import Chart, Mark, Series
from dynmod_qt.report.page import Page
from dynmod_qt.text.language import _

_EMU_PER_CHARACTER = 66_675
_MOST_SERIES = 255
_NO_POINT = Term("NA()", np.nan)
"""A chart would draw a dash as zero."""


class Charts:
    def __init__(self, book: Book) -> None:
        self._book = book

    @cached_property
    def _data(self) -> Canvas:
        data = self._book.add_sheet(_("Chart data"), looks.MUTED)
        data.sheet.sheet_state = "hidden"
        data.add((_("Chart data"), looks.TITLE))
        return data

    @staticmethod
    def drawn(page: Page) -> list[Chart]:
        charts = (chart for chart in page.charts if isinstance(chart, Chart))
        drawn = (replace(chart, series=_drawn_series(chart)) for chart in charts)
        return [chart for chart in drawn if chart.series]

    def add(
        self,
        canvas: Canvas,
        chart: Chart,
        problem: Term | None,
        subject: str,
        left: float,
        right: float,
        rows: int,
    ) -> None:
        """From the next row, between two distances in characters. Only a live chart has a `problem`."""
        chart = _following(chart, problem) if problem else chart
        drawing = Drawing(chart, DataBlock(self._data, f"{subject} — {chart.title}"))
        grid = shared_positions(chart)
        native = (NumericChart(drawing) if grid is None else CategoryChart(drawing, grid)).draw()
        if problem:
            _free_the_axis(native.y_axis, chart)
        start, end = _marker(canvas, canvas.row, left), _marker(canvas, canvas.row + rows, right - 1)
        if series_count(native) <= _MOST_SERIES:
            canvas.sheet.add_chart(native, TwoCellAnchor("twoCell", start, end))
        else:
            note = _("“{chart}” has too many series for Excel: see its data.", chart=chart.title)
            canvas.put(canvas.row, start.col + 2, note, looks.TEXT)


def _following(chart: Chart, problem: Term) -> Chart:
    """On categories, which are the years where it has none."""
    years = max((list(series.x) for series in chart.series if series.x is not None), key=len, default=[])

    def point(number: Any) -> Term:
        term = as_term(number)
        return where(both(is_empty(problem), is_number(term)), term, _NO_POINT)

    series = [
        replace(series, x=None, y=terms([point(number) for number in series.y])) for series in chart.series
    ]
    if all(line.mark is Mark.LINE for line in series):
        # An axis that follows the numbers need not start from zero, which would magnify small changes.
        series.append(Series("", [0.0] * len(years), colour=f"#{looks.RULE_COLOUR}"))
    return replace(chart, series=series, categories=chart.categories or [*map(chart.x_format, years)])


def _free_the_axis(axis: Any, chart: Chart) -> None:
    """Limits that suit the exported numbers would cut off the new ones."""
    is_large = max(abs(axis.scaling.min), abs(axis.scaling.max)) >= 1000
    axis.scaling.min = axis.scaling.max = axis.majorUnit = None
    code = "#,##0" if is_large else "General"
    axis.number_format = f"{code};{code}" if chart.mirrored else code
    axis.numFmt.sourceLinked = False


def _marker(canvas: Canvas, row: int, left: float) -> Any:
    """The point `left` characters from the sheet's edge, at the top of a row."""
    column = 1
    while left >= (width := canvas.width_of(column, column)):
        left, column = left - width, column + 1
    return AnchorMarker(column - 1, int(left * _EMU_PER_CHARACTER), row - 1, 0)


def _drawn_series(chart: Chart) -> list[Series]:
    """Those that have points, with the colours that they have in the window."""
    return [
        replace(series, colour=chart.colour(index))
        for index, series in enumerate(chart.series)
        if len(series.y)
    ]
