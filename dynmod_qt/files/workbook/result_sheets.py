"""A sheet for each topic, with the page of every scenario."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from openpyxl.formatting.rule import ColorScaleRule

from dynmod_qt.files.workbook import looks
from dynmod_qt.files.workbook.canvas import Book, Canvas, address
from dynmod_qt.files.workbook.changes import AsExported
from dynmod_qt.files.workbook.live_pages import Shown
from dynmod_qt.files.workbook.remarks import add_fixed_notice, add_remarks, strike_when_old
from dynmod_qt.files.workbook.result_cells import figure_title, result_entry
from dynmod_qt.files.workbook.sheet_charts import Charts
from dynmod_qt.files.workbook.sheet_xml import Content
from dynmod_qt.files.workbook.terms import Term
from dynmod_qt.report.charts import HEAT_COLOURS, Chart, HeatMap
from dynmod_qt.report.page import Column, Page, Row, Table
from dynmod_qt.text.language import _

_TEXT_WIDTH = 124  # an upright page holds it at three quarters of its size
_WIDEST_COLUMN = 40
_CHART_ROWS, _MOST_CHART_ROWS = 17, 30
_CHARTS_ACROSS = 2
_TABLES_PRINTED = {"compare": 1, "proj": 1, "territories": 2}
_TOTAL = replace(looks.NUMBER, bold=True, fill="F6F8FA")
_TOTAL_LABEL = replace(looks.LABEL, bold=True, fill=_TOTAL.fill)


def add_result_sheets(
    book: Book, as_exported: AsExported, charts: Charts, pages: Sequence[Shown]
) -> list[Canvas]:
    by_topic: dict[str, list[Shown]] = {}
    # The verdicts come first.
    for shown in sorted(pages, key=lambda shown: shown.answer.topic.key not in ("territories", "compare")):
        by_topic.setdefault(shown.answer.topic.key, []).append(shown)
    sheets = []
    has_several_scenarios = len({shown.answer.scenario.name for shown in pages if shown.answer.scenario}) > 1
    for of_topic in by_topic.values():
        topic = of_topic[0].answer.topic
        sheets.append(book.add_sheet(_(topic.title), looks.NAVY, _(topic.question)))
        _TopicSheet(sheets[-1], as_exported, charts, of_topic).fill(is_brief=has_several_scenarios)
    return sheets


def _parts(shown: Shown) -> list[tuple[Page, Term | None]]:
    """The live page with its problem, then what is fixed."""
    return [*([(shown.live.page, shown.live.problem)] if shown.live else []), (shown.fixed, None)]


def _main_and_details(page: Page, tables: int, charts: int) -> tuple[Page, Page]:
    main = replace(page, charts=page.charts[:charts], tables=page.tables[:tables])
    return main, replace(page, figures=(), charts=page.charts[charts:], tables=page.tables[tables:])


class _TopicSheet:
    def __init__(
        self, canvas: Canvas, as_exported: AsExported, charts: Charts, pages: Sequence[Shown]
    ) -> None:
        self._canvas, self._as_exported, self._charts, self._pages = canvas, as_exported, charts, pages
        self._fit_columns()
        self._span = next(
            last for last in range(4, 50) if canvas.width_of(1, last) >= _TEXT_WIDTH or last == 49
        )
        self._columns = max(self._span, *canvas.widths)

    def fill(self, is_brief: bool) -> None:
        """With `is_brief`, each scenario's main results come first, and only those are printed."""
        canvas, topic = self._canvas, self._pages[0].answer.topic
        canvas.add((_(topic.title), looks.TITLE))
        canvas.add_across(_(topic.question), looks.NOTE, self._span)
        canvas.freeze(2, 1 if self._columns > self._span else 0)
        details, tables = [], _TABLES_PRINTED.get(topic.key, 0)
        for shown in self._pages:
            for page, problem in _parts(shown):
                is_the_rest = bool(shown.live and not problem)
                if is_brief:
                    page, rest = _main_and_details(
                        page, *((3, 0) if is_the_rest else (tables if page.charts else 3, _CHARTS_ACROSS))
                    )
                    details.append((shown, rest, problem))
                if not is_the_rest:
                    self._add_heading(shown, page, problem)
                elif page.figures or page.tables:
                    with canvas.kept_together():
                        self._add_figures(page, None)
                self._add_contents(shown, page, problem)
        printed_rows, printed_columns = canvas.row - 1, max(self._span, self._widest_table)
        if any(page.charts or page.tables for _shown, page, _problem in details):
            canvas.row += 1
            canvas.add_band(_("Details, which are not printed"), looks.BANNER, self._columns)
        for detail in details:
            self._add_contents(*detail)
        canvas.set_up_printing(printed_columns, printed_rows)

    def _fit_columns(self) -> None:
        canvas, pages = self._canvas, [page for shown in self._pages for page, _problem in _parts(shown)]
        self._widest_table = 0
        tables = [table for page in pages for table in page.tables]
        tables += [
            _heat_table(chart) for page in pages for chart in page.charts if isinstance(chart, HeatMap)
        ]
        least = 12 if max((len(table.columns) for table in tables), default=0) <= 10 else 8
        canvas.widen(1, 28)
        for figure in (figure for page in pages for figure in page.figures):
            canvas.widen(2, max(len(figure.format(figure.value)) * 1.25 + 3, least))
        for table in tables:
            for index, column in enumerate(table.columns):
                longest = max((len(table.text(row, index)) for row in range(len(table.rows))), default=0)
                heading = max([len(column.title) // 3, *map(len, column.title.split())])
                canvas.widen(index + 1, min(max(longest + 2, heading + 2, least), _WIDEST_COLUMN))

    def _add_heading(self, shown: Shown, page: Page, problem: Term | None) -> None:
        canvas, scenario = self._canvas, shown.answer.scenario
        with canvas.kept_together(with_the_next=bool(page.charts)):
            if scenario:
                canvas.add_band(scenario.name, looks.BANNER, self._columns)
            self._add_figures(page, problem)
            add_remarks(canvas, self._as_exported, shown, self._span, looks.PARAGRAPH)

    def _add_contents(self, shown: Shown, page: Page, problem: Term | None) -> None:
        name = shown.answer.scenario.name if shown.answer.scenario else ""
        subject = " — ".join(filter(None, [_(shown.answer.topic.title), name]))
        self._add_charts(Charts.drawn(page), problem, subject)
        for heat_map in (chart for chart in page.charts if isinstance(chart, HeatMap)):
            self._add_heat_map(heat_map)
        for table in page.tables:
            # A table can be far below its scenario's name, or on another page.
            self._add_table(
                replace(table, title=f"{table.title} — {name}") if self._pages[1:] else table, problem
            )

    def _add_figures(self, page: Page, problem: Term | None) -> None:
        canvas = self._canvas
        if not problem:
            add_fixed_notice(canvas, self._span)
        for figure in page.figures:
            row = canvas.add(
                (figure_title(figure), replace(looks.LABEL, bold=True)),
                result_entry(figure.value, figure.format, replace(looks.NUMBER, bold=True, size=12), problem),
            )
            # A live figure's formula is in its cell, so its words need no numbers.
            explanation = figure.explanation.partition("\n=")[0] if problem else figure.explanation
            explanation = (
                " ".join(explanation.replace("\n\n", " — ").split()).replace("— =", "=").removesuffix(" —")
            )
            canvas.put(row, 3, self._while_true(explanation), looks.REMARK, self._span - 2)
            if not problem:
                strike_when_old(canvas, row, row, 2)

    def _while_true(self, text: str) -> Content:
        return self._as_exported.until_changed(text) if any(map(str.isdigit, text)) else text

    def _add_table(self, table: Table, problem: Term | None = None) -> int:
        """Returns the row of its headings."""
        canvas, columns = self._canvas, range(len(table.columns))
        self._widest_table = max(self._widest_table, len(columns))
        is_text = [
            not index or all(isinstance(row.cells[index], str) for row in table.rows) for index in columns
        ]
        with canvas.kept_together():
            canvas.add((table.title if problem else _marked_fixed(table.title), looks.HEADING))
            if table.note:
                canvas.add_across(self._while_true(table.note), looks.NOTE, self._span)
            headings = _column_looks(is_text, looks.LEFT_HEADER, looks.HEADER)
            top = canvas.add(*zip((column.title for column in table.columns), headings, strict=True))
            plain = _column_looks(is_text, looks.LABEL, looks.NUMBER)
            strong = _column_looks(is_text, _TOTAL_LABEL, _TOTAL)
            for index, row in enumerate(table.rows):
                row_looks = strong if row.strong else plain
                canvas.add(
                    *(
                        result_entry(*table.cell(index, column), row_looks[column], problem)
                        for column in columns
                    )
                )
            if table.rows and not problem:
                strike_when_old(canvas, top + 1, canvas.row - 1, len(columns))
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

    def _add_charts(self, charts: Sequence[Chart], problem: Term | None, subject: str) -> None:
        canvas = self._canvas
        share = canvas.width_of(1, self._span) / _CHARTS_ACROSS
        for first in range(0, len(charts), _CHARTS_ACROSS):
            side_by_side = charts[first : first + _CHARTS_ACROSS]
            rows = max(map(_rows_for, side_by_side))
            with canvas.kept_together():
                if not problem:
                    add_fixed_notice(canvas, self._span)
                for order, chart in enumerate(side_by_side):
                    self._charts.add(
                        canvas, chart, problem, subject, order * share, (order + 1) * share, rows
                    )
                canvas.row += rows


def _marked_fixed(title: str) -> str:
    return _("{title} (fixed)", title=title)


def _column_looks(is_text: Sequence[bool], text: looks.Look, number: looks.Look) -> list[looks.Look]:
    """Text after the first column is indented, or it would touch the numbers on its left."""
    return [text, *(looks.left_aligned(text) if holds_text else number for holds_text in is_text[1:])]


def _rows_for(chart: Chart) -> int:
    legend_rows = min(sum(len(series.name) + 6 for series in chart.series if series.name) // 70, 8)
    named_rows = len(chart.categories) if chart.horizontal else 0
    return min(max(_CHART_ROWS, 7 + named_rows) + legend_rows, _MOST_CHART_ROWS)


def _heat_table(heat_map: HeatMap) -> Table:
    columns = [Column(heat_map.y_title), *(Column(label, heat_map.format) for label in heat_map.x_labels)]
    lines = zip(heat_map.y_labels, np.asarray(heat_map.values).tolist(), strict=True)
    across = _("Across: {title}", title=heat_map.x_title) if heat_map.x_title else ""
    note = " — ".join(filter(None, [heat_map.value_title, across]))
    return Table(heat_map.title, columns, [Row([label, *values]) for label, values in lines][::-1], note)
