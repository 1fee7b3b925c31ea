"""A sheet for each topic, with the page of every scenario."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.formatting.rule import ColorScaleRule

from dynmod_qt.files.workbook import looks
from dynmod_qt.files.workbook.canvas import Book, Canvas, address
from dynmod_qt.files.workbook.category_chart import CategoryChart, shared_positions
from dynmod_qt.files.workbook.chart_parts import DataBlock, Drawing
from dynmod_qt.files.workbook.scatter_chart import NumericChart
from dynmod_qt.files.workbook.sheet_xml import Entry
from dynmod_qt.report.charts import HEAT_COLOURS, Chart, HeatMap, Series
from dynmod_qt.report.page import Column, Figure, Page, Row, Table
from dynmod_qt.report.results import Answer, Results
from dynmod_qt.study.parameter import with_unit
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import DASH, Format

_TEXT_WIDTH = 160  # with one more column, still inside a screen of 1366 pixels
_WIDEST_COLUMN = 46
_CHART_ROWS = 18
_MOST_CHART_ROWS = 30
_CHART_WIDTH = 70
_EMU_PER_CHARACTER = 66_675
_MOST_SERIES = 255
_TOTAL = replace(looks.NUMBER, bold=True, fill="F6F8FA")
_TOTAL_LABEL = replace(looks.LABEL, bold=True, fill=_TOTAL.fill)


def add_result_sheets(book: Book, results: Results) -> tuple[dict[str, Canvas], Canvas | None]:
    """Each topic's sheet by key, and the sheet of the charts' numbers if there is one."""
    by_topic: dict[str, list[Answer]] = {}
    for answer in results.answers:
        by_topic.setdefault(answer.topic.key, []).append(answer)
    sheets = {
        key: book.add_sheet(_(answers[0].topic.title), looks.NAVY, _(answers[0].topic.question))
        for key, answers in by_topic.items()
    }
    data = None
    if any(_drawn_charts(answer.page) for answer in results.answers):
        data = book.add_sheet(_("Chart data"), looks.MUTED, _("The numbers that the charts draw."))
        data.add((_("Chart data"), looks.TITLE))
        data.freeze(1)
    for key, answers in by_topic.items():
        _TopicSheet(sheets[key], data, answers).fill()
    if data:
        data.set_up_printing(max(data.widths))
    return sheets, data


def result_entry(value: float | str | None, style: Format, look: looks.Look) -> Entry:
    if isinstance(value, str):
        return value, look
    if value is None or not math.isfinite(value):
        return DASH, look
    return float(value), looks.result_look(look, style, value)


def figure_title(figure: Figure) -> str:
    return with_unit(figure.label, ", ".join(filter(None, [figure.unit, figure.remark])))


def add_remarks(canvas: Canvas, page: Page, span: int) -> None:
    """The page's error, sentence and warnings."""
    for line in page.error.splitlines():
        canvas.add_across(line, looks.ERROR, span)
    if page.sentence:
        canvas.add_across(page.sentence, looks.PARAGRAPH, span)
    for warning in page.warnings:
        canvas.add_across(_("Warning: {warning}", warning=warning), looks.WARNING, span)


class _TopicSheet:
    def __init__(self, canvas: Canvas, data: Canvas | None, answers: Sequence[Answer]) -> None:
        self._canvas, self._data, self._answers = canvas, data, answers
        self._fit_columns()
        self._span = next(
            last for last in range(4, 50) if canvas.width_of(1, last) >= _TEXT_WIDTH or last == 49
        )
        self._columns = max(self._span, *canvas.widths)

    def fill(self) -> None:
        canvas, topic = self._canvas, self._answers[0].topic
        canvas.add((_(topic.title), looks.TITLE))
        canvas.add_across(_(topic.question), looks.NOTE, self._span)
        canvas.freeze(2, 1 if self._columns > self._span else 0)
        for answer in self._answers:
            page, name = answer.page, answer.scenario.name if answer.scenario else ""
            with canvas.kept_together(new_page=answer is not self._answers[0]):
                if name:
                    canvas.add_band(name, looks.BANNER, self._columns)
                self._add_figures(page)
                add_remarks(canvas, page, self._span)
            self._add_charts(_drawn_charts(page), " — ".join(filter(None, [_(topic.title), name])))
            for heat_map in (chart for chart in page.charts if isinstance(chart, HeatMap)):
                self._add_heat_map(heat_map)
            for table in page.tables:
                # A table can be far below its scenario's name, or on another page.
                self._add_table(
                    replace(table, title=f"{table.title} — {name}") if len(self._answers) > 1 else table
                )
        canvas.set_up_printing(self._columns)

    def _fit_columns(self) -> None:
        canvas, pages = self._canvas, [answer.page for answer in self._answers]
        tables = [table for page in pages for table in page.tables]
        tables += [
            _heat_table(chart) for page in pages for chart in page.charts if isinstance(chart, HeatMap)
        ]
        least = 12 if max((len(table.columns) for table in tables), default=0) <= 10 else 8
        canvas.widen(1, 28)
        for figure in (figure for page in pages for figure in page.figures):
            canvas.widen(2, max(len(figure.format(figure.value)) * 1.25 + 2, least))
        for table in tables:
            for index, column in enumerate(table.columns):
                longest = max((len(table.text(row, index)) for row in range(len(table.rows))), default=0)
                heading = max([len(column.title) // 3, *map(len, column.title.split())])
                canvas.widen(index + 1, min(max(longest + 2, heading + 2, least), _WIDEST_COLUMN))

    def _add_figures(self, page: Page) -> None:
        for figure in page.figures:
            row = self._canvas.add(
                (figure_title(figure), replace(looks.LABEL, bold=True)),
                result_entry(figure.value, figure.format, replace(looks.NUMBER, bold=True, size=12)),
            )
            explanation = "\n".join(" ".join(part.split()) for part in figure.explanation.split("\n\n"))
            self._canvas.put(row, 3, explanation, looks.REMARK, self._span - 2)

    def _add_table(self, table: Table) -> int:
        """Returns the row of its headings."""
        canvas, columns = self._canvas, range(len(table.columns))
        is_text = [
            not index or all(isinstance(row.cells[index], str) for row in table.rows) for index in columns
        ]
        with canvas.kept_together():
            canvas.add((table.title, looks.HEADING))
            if table.note:
                canvas.add_across(table.note, looks.NOTE, self._span)
            headings = _column_looks(is_text, looks.LEFT_HEADER, looks.HEADER)
            top = canvas.add(*zip((column.title for column in table.columns), headings, strict=True))
            plain = _column_looks(is_text, looks.LABEL, looks.NUMBER)
            strong = _column_looks(is_text, _TOTAL_LABEL, _TOTAL)
            for index, row in enumerate(table.rows):
                row_looks = strong if row.strong else plain
                canvas.add(
                    *(result_entry(*table.cell(index, column), row_looks[column]) for column in columns)
                )
        return top

    def _add_heat_map(self, heat_map: HeatMap) -> None:
        table = _heat_table(heat_map)
        top = self._add_table(table)
        if table.rows and heat_map.x_labels:
            # The darkest colour of the window's scale would hide the numbers.
            light, middle, dark, *_darkest = HEAT_COLOURS
            light, middle, dark = light.lstrip("#"), looks.tinted(middle, 0.8), looks.tinted(dark, 0.8)
            scale = ColorScaleRule("min", None, light, "percent", 50, middle, "max", None, dark)
            cells = f"{address(top + 1, 2)}:{address(top + len(table.rows), len(table.columns))}"
            self._canvas.sheet.conditional_formatting.add(cells, scale)

    def _add_charts(self, charts: Sequence[Chart], subject: str) -> None:
        canvas = self._canvas
        width = canvas.first_page_width(self._columns)
        across = 3 if width >= 3 * _CHART_WIDTH and len(charts) not in (2, 4) else 2
        share = min(width / across, 1.2 * _CHART_WIDTH)
        for first in range(0, len(charts), across):
            side_by_side = charts[first : first + across]
            with canvas.kept_together():
                for order, chart in enumerate(side_by_side):
                    assert self._data is not None
                    native = _native_chart(chart, DataBlock(self._data, f"{subject} — {chart.title}"))
                    start = self._marker(canvas.row, order * share)
                    end = self._marker(canvas.row + _rows_for(chart), (order + 1) * share - 1)
                    if sum(len(plot.series) for plot in native._charts) <= _MOST_SERIES:
                        canvas.sheet.add_chart(native, TwoCellAnchor("twoCell", start, end))
                    else:
                        note = _("“{chart}” has too many series for Excel: see its data.", chart=chart.title)
                        canvas.put(canvas.row, start.col + 2, note, looks.TEXT)
                canvas.row += max(map(_rows_for, side_by_side))

    def _marker(self, row: int, left: float) -> Any:
        """The point `left` characters from the sheet's edge, at the top of a row."""
        column = 1
        while left >= (width := self._canvas.width_of(column, column)):
            left, column = left - width, column + 1
        return AnchorMarker(column - 1, int(left * _EMU_PER_CHARACTER), row - 1, 0)


def _column_looks(is_text: Sequence[bool], text: looks.Look, number: looks.Look) -> list[looks.Look]:
    """Text after the first column is indented, or it would touch the numbers on its left."""
    return [text, *(looks.left_aligned(text) if holds_text else number for holds_text in is_text[1:])]


def _drawn_charts(page: Page) -> list[Chart]:
    charts = (chart for chart in page.charts if isinstance(chart, Chart))
    drawn = (replace(chart, series=_drawn_series(chart)) for chart in charts)
    return [chart for chart in drawn if chart.series]


def _drawn_series(chart: Chart) -> list[Series]:
    """Those that have points, with the colours that they have in the window."""
    return [
        replace(series, colour=chart.colour(index))
        for index, series in enumerate(chart.series)
        if len(series.y)
    ]


def _rows_for(chart: Chart) -> int:
    legend_rows = min(sum(len(series.name) + 6 for series in chart.series if series.name) // 150, 5)
    named_rows = len(chart.categories) if chart.horizontal else 0
    return min(max(_CHART_ROWS, 7 + named_rows) + legend_rows, _MOST_CHART_ROWS)


def _native_chart(chart: Chart, block: DataBlock) -> Any:
    drawing, grid = Drawing(chart, block), shared_positions(chart)
    return (NumericChart(drawing) if grid is None else CategoryChart(drawing, grid)).draw()


def _heat_table(heat_map: HeatMap) -> Table:
    columns = [Column(heat_map.y_title), *(Column(label, heat_map.format) for label in heat_map.x_labels)]
    lines = zip(heat_map.y_labels, np.asarray(heat_map.values).tolist(), strict=True)
    across = _("Across: {title}", title=heat_map.x_title) if heat_map.x_title else ""
    note = " — ".join(filter(None, [heat_map.value_title, across]))
    return Table(heat_map.title, columns, [Row([label, *values]) for label, values in lines][::-1], note)
