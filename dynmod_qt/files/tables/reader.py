"""Reads the columns that a caller expects from any table. What is in doubt is settled for a whole column."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynmod_qt.files.tables.body import Body
from dynmod_qt.files.tables.cell_text import cell_text, means_no_value, unreadable
from dynmod_qt.files.tables.cells import Cell
from dynmod_qt.files.tables.choices import AS_ASKED, Choices, Decision, Doubt
from dynmod_qt.files.tables.columns import IN_A_YEAR, Column, Columns
from dynmod_qt.files.tables.date_cells import (
    DateReadings,
    is_placeholder,
    last_short_year,
    read_date,
    read_month_or_year,
    seem_half_swapped,
    swapped,
)
from dynmod_qt.files.tables.layout import TableLayout, find_layout
from dynmod_qt.files.tables.number_cells import MARKS, Form, NumberCells, hundredth
from dynmod_qt.files.tables.percents import decide_rates, gather_evidence
from dynmod_qt.files.tables.source import SheetGrid, Source, TextGrid
from dynmod_qt.files.tables.sums import summing_rows
from dynmod_qt.files.tables.table import Table
from dynmod_qt.files.tables.turning import TurnedGrid
from dynmod_qt.model.arrays import Array, Integers, Mask
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.parameter import Kind
from dynmod_qt.study.sections.records.counts import Count
from dynmod_qt.text.language import N_, _, fold
from dynmod_qt.text.numbers import NumberError
from dynmod_qt.text.quoting import listed, quoted

_USUAL_CODES = (99, 888, 998, 999, 8888, 9998, 9999, 99999)
_CONVERSIONS = {
    "days": N_("{columns}: days were converted to months."),
    "weeks": N_("{columns}: weeks were converted to months."),
    "years": N_("{columns}: years were converted to months."),
}


def read_table(
    source: Source, columns: Columns, choices: Choices | None = None, progress: Progress = no_progress
) -> Table:
    """Raises InputError only if there is no table to show. Its problems and questions are in the result."""
    choices = choices or Choices()
    return read_layout(find_layout(source, columns, choices), choices, progress)


def read_layout(layout: TableLayout, choices: Choices, progress: Progress = no_progress) -> Table:
    found = [column for column in layout.columns if column.path in layout.matches]
    numbers = {column.path: NumberCells() for column in found if column.parameter.is_number}
    words = {column.path: _DistinctCells() for column in found if column.path not in numbers}
    gatherers: dict[str, NumberCells | _DistinctCells] = {**numbers, **words}
    body, sheet_rows = Body(layout), [np.empty(0, np.intp)]
    codes = {fold(code + ending) for code in choices.missing for ending in ("", ".0", ",0")}
    coded = {column.path for column in found if codes and column.parameter.kind is not Kind.TEXT}
    for indices, cells in body.blocks(progress):
        sheet_rows.append(np.array(indices, np.intp))
        for path, gatherer in gatherers.items():
            block = cells[layout.matches[path]]
            if path in coded:
                block = ["NA" if fold(cell_text(cell)) in codes else cell for cell in block]
            gatherer.add(block)
    reading = _Reading(layout, choices)
    for is_lenient in (False, True):  # lenient columns have no say in how the others are read
        reading.read_numbers(
            {path: cells for path, cells in numbers.items() if (path in layout.lenient) is is_lenient}
        )
    reading.read_dates({path: cells for path, cells in words.items() if reading.kind(path) is Kind.DATE})
    reading.read_words({path: cells for path, cells in words.items() if reading.kind(path) is not Kind.DATE})
    rows = np.concatenate(sheet_rows)
    sums = reading.decide_on_sums(rows)
    if sums and choices.reading(Doubt.SUMS, layout.counted[0].path) == "totals":
        table = read_layout(replace(layout, totals=frozenset(sums)), choices, progress)
        table.decisions.append(reading.decisions[-1])
        return table
    reading.fill_in(len(rows))
    values = {
        column.path: reading.values[column.path] for column in layout.columns if column.path in reading.values
    }
    remarks = [*reading.remarks(), *_left_out(layout, body.left_out), *_hidden(layout, rows)]
    return Table(
        layout,
        choices,
        rows,
        values,
        reading.unread,
        body.overlong,
        reading.decisions,
        remarks,
        reading.converted,
        reading.marks,
        reading.unknown,
    )


def _left_out(layout: TableLayout, indices: list[int]) -> list[str]:
    message = N_("Rows left out, which hold a total, a remark or the header again: {rows}.")
    return [_(message, rows=_numbered(layout, indices))] if indices else []


def _hidden(layout: TableLayout, rows: Integers) -> list[str]:
    spans = layout.grid.sheet.hidden_rows if isinstance(layout.grid, SheetGrid) else []
    hidden = [
        row for span in spans for row in rows[slice(*rows.searchsorted([span.start, span.stop]))].tolist()
    ]
    message = N_("Rows that are hidden in the sheet were read too: {rows}. To leave them out, delete them.")
    return [_(message, rows=_numbered(layout, hidden))] if hidden else []


def _numbered(layout: TableLayout, indices: list[int]) -> str:
    return ", ".join(map(layout.grid.row_label, indices[:10])) + ("…" if len(indices) > 10 else "")


class _DistinctCells:
    """A column of text or dates, in which each distinct cell is read once."""

    def __init__(self) -> None:
        self.distinct: dict[Cell, int] = {}
        self._codes = [np.empty(0, np.intp)]

    def add(self, cells: Sequence[Cell]) -> None:
        distinct = self.distinct
        self._codes.append(np.array([distinct.setdefault(cell, len(distinct)) for cell in cells], np.intp))

    def spread(self, readings: Sequence[Any]) -> NDArray[Any]:
        """What each distinct cell stands for, row by row."""
        return np.array(readings, dtype=object)[np.concatenate(self._codes)]


class _Reading:
    def __init__(self, layout: TableLayout, choices: Choices) -> None:
        self._layout, self._choices = layout, choices
        self._columns = {column.path: column for column in layout.columns}
        self._remarked: dict[str, list[str]] = {}
        self._hints: list[str] = []
        self.values: dict[str, NDArray[Any]] = {}
        self.unread: dict[str, dict[int, Cell]] = {}
        self.decisions: list[Decision] = []
        self.converted: set[str] = set()
        self.marks: set[str] = set()
        self.unknown: dict[str, Mask] = {}

    def kind(self, path: str) -> Kind:
        return self._columns[path].parameter.kind

    def read_numbers(self, columns: dict[str, NumberCells]) -> None:
        self.marks = self.marks or {mark for cells in columns.values() for mark in cells.marks}
        for path, cells in columns.items():
            cells.finish()
            self._settle_mark(path, cells)
        stated = {path: self._columns[path].stated_unit(self._layout.header(path)) for path in columns}
        verdicts = decide_rates(
            [
                gather_evidence(column, cells, self._chosen_unit(path, stated[path]), stated[path])
                for path, cells in columns.items()
                if (column := self._columns[path]).parameter.percent
            ]
        )
        for path, cells in columns.items():
            unit = stated[path] or self._columns[path].unit
            if verdict := verdicts.get(path):
                unit = self._decide(Doubt.RATES, path, verdict.unit, _(verdict.reason)) or ""
            if self._columns[path].asks_age_unit and not unit and cells.having(Form.PLAIN).any():
                chosen = self._choices.reading(Doubt.AGE_UNIT, path)
                reason = _(AS_ASKED) if chosen else _("as the header states no unit")
                unit = self._decide(Doubt.AGE_UNIT, path, chosen, reason) or ""
            self._keep_numbers(self._columns[path], cells, unit)

    def _chosen_unit(self, path: str, stated: str) -> str | None:
        """A choice made for every column does not overrule a header."""
        choices = self._choices
        return choices.readings.get((Doubt.RATES, path)) if stated else choices.reading(Doubt.RATES, path)

    def _settle_mark(self, path: str, cells: NumberCells) -> None:
        if not cells.doubtful_example:
            return
        grid, names = self._layout.grid, {mark: name for name, mark in MARKS.items()}
        grid = grid.original if isinstance(grid, TurnedGrid) else grid
        reading, reason = self._choices.reading(Doubt.DECIMAL, path), _(AS_ASKED)
        if not reading and len(marks := cells.marks or self.marks) == 1:
            reading, reason = names[min(marks)], _("as in the table's other numbers")
        elif not reading and not marks and isinstance(grid, TextGrid) and grid.separator == ",":
            reading, reason = "point", _("as commas separate the columns")
        elif not reading:
            reason = _("as {text} can be read both ways", text=quoted(cells.doubtful_example))
        if self._decide(Doubt.DECIMAL, path, reading, reason):
            cells.settle_mark(MARKS[reading or ""])

    def _keep_numbers(self, column: Column, cells: NumberCells, unit: str) -> None:
        numbers, unread = cells.numbers, cells.not_numbers
        in_percent = cells.having(Form.PERCENT_SIGN)
        if "percent" not in column.units:
            unread |= {row: f"{numbers[row]:.15g}%" for row in np.flatnonzero(in_percent).tolist()}
            numbers[in_percent] = np.nan
        if unit == "percent":
            in_percent |= cells.having(Form.PLAIN)
        numbers[in_percent] = hundredth(numbers[in_percent])
        if unit == "percent" and 0 < (largest := float(np.nanmax(numbers, initial=0))) < 0.01:
            self._hints += filter(None, [column.parameter.hint(largest)])
        if unit in _CONVERSIONS:
            with np.errstate(over="ignore"):
                numbers = numbers * 12 / IN_A_YEAR[unit]
            self.converted.add(column.path)
            self._remark(_CONVERSIONS[unit], column.path)
        if column.asks_age_unit:
            for row, months in _ages_in_words(column, unread).items():
                numbers[row] = months
                del unread[row]
        if (no_value := cells.having(Form.NO_VALUE)).any() and isinstance(column.parameter, Count):
            self.unknown[column.path] = no_value
            self._remark(
                N_("{columns}: NA, dashes and codes for no value were read as unknown counts."), column.path
            )
        elif no_value.any():
            self._remark(N_("{columns}: NA and dashes were read as empty cells."), column.path)
        if column.adds_up and (code := _likely_code(numbers)):
            message = _(
                "{column}: {code} is far above the other counts, and was read as a count. "
                "If it stands for an unknown one, give it as a code for no value (--missing {code}).",
                column=quoted(self._layout.header(column.path)),
                code=code,
            )
            self._hints.append(message)
        self.values[column.path], self.unread[column.path] = numbers, unread

    def decide_on_sums(self, rows: Integers) -> list[int]:
        """The indices in the sheet of the rows that add up others."""
        paths = [column.path for column in self._layout.counted]
        if not paths or self._layout.totals:
            return []
        sums = rows[summing_rows(np.column_stack([self.values[path] for path in paths]))].tolist()
        if sums:
            reading = self._choices.reading(Doubt.SUMS, paths[0])
            reason = _(
                "as these rows are the sum of their neighbours: {rows}", rows=_numbered(self._layout, sums)
            )
            self._decide(Doubt.SUMS, paths[0], reading, reason)
        return sums

    def read_dates(self, columns: dict[str, _DistinctCells]) -> None:
        is_in_doubt = seem_half_swapped([cell for cells in columns.values() for cell in cells.distinct])
        dates = {
            path: self._dates(path, list(cells.distinct), is_in_doubt) for path, cells in columns.items()
        }
        orders = {path: _orders_shown(readings) for path, readings in dates.items()}
        for path, readings in dates.items():
            order = self._choices.reading(Doubt.DATES, path)
            if any(day.day_first != day.month_first for day in readings):
                shown, reason = orders[path] or set().union(*orders.values()), _(AS_ASKED)
                if not order and len(shown) == 1:
                    order, reason = min(shown), _("as some dates can only be read so")
                elif not order:
                    reason = _("as both orders are used") if shown else _("as no day is above 12")
                self._decide(Doubt.DATES, path, order, reason)
            if any(day.short_year and (day.day_first or day.month_first) for day in readings):
                self._remark(N_("{columns}: years of two digits were read as {first} to {last}."), path)
            if any(day.serial for day in readings):
                self._remark(N_("{columns}: numbers were read as Excel's day numbers."), path)
            self._keep_words(path, columns[path], [day.under(order) for day in readings])

    def _dates(self, path: str, cells: list[Cell], may_be_swapped: bool) -> list[DateReadings]:
        if may_be_swapped and any(isinstance(cell, date) for cell in cells):
            reading = self._choices.reading(Doubt.STORED_DATES, path)
            reason = (
                _(AS_ASKED) if reading else _("as every date with a day above 12 is text, and no other is")
            )
            if self._decide(Doubt.STORED_DATES, path, reading, reason) == "swapped":
                cells = [*map(swapped, cells)]
        days = [DateReadings() if is_placeholder(cell) else read_date(cell) for cell in cells]
        if not self._columns[path].may_be_vague:
            return days
        return [
            read_month_or_year(cell) if day == DateReadings() else day
            for cell, day in zip(cells, days, strict=True)
        ]

    def read_words(self, columns: dict[str, _DistinctCells]) -> None:
        for path, cells in columns.items():
            column = self._columns[path]
            texts = [None if unreadable(cell) else cell_text(cell) or None for cell in cells.distinct]
            if column.parameter.kind is Kind.CHOICE:
                own = {fold(word): key for word, key in self._choices.meanings.get(path, {}).items()}
                texts = [text and own.get(fold(text), column.choice_named(text)) for text in texts]
            self._keep_words(path, cells, texts)

    def _keep_words(self, path: str, cells: _DistinctCells, values: list[str | None]) -> None:
        """A value of "" is known to be none, and None could not be read."""
        unread: list[Cell] = []
        for cell, value in zip(cells.distinct, values, strict=True):
            text = cell_text(cell) if value is None else ""
            if text and self.kind(path) is Kind.DATE and is_placeholder(cell):
                self._remark(N_("{columns}: dates such as 0000-00-00 were read as empty cells."), path)
                text = ""
            if means_no_value(text):
                self._remark(N_("{columns}: NA and dashes were read as empty cells."), path)
            unread.append(cell if text and not means_no_value(text) else None)
        self.values[path] = cells.spread([value or None for value in values])
        by_row = enumerate(cells.spread(unread)) if any(cell is not None for cell in unread) else ()
        self.unread[path] = {row: cell for row, cell in by_row if cell is not None}

    def fill_in(self, count: int) -> None:
        for path, value in self._choices.given.items():
            is_number = self._columns[path].parameter.is_number
            if path in self.values:
                values = self.values[path]
                values[np.isnan(values) if is_number else ~values.astype(bool)] = value
                self.unknown.pop(path, None)
                self._remark(N_("{columns}: the value that you gave fills only the empty cells."), path)
            elif path not in self._layout.rivals:
                self.values[path] = np.full(count, value, float if is_number else object)

    def remarks(self) -> list[str]:
        last = last_short_year()
        remarks = [
            _(message, columns=listed(dict.fromkeys(headers)), first=last - 99, last=last)
            for message, headers in self._remarked.items()
        ]
        for path, column in self._columns.items():
            if path not in self.values and (header := self._layout.lookalike(column)):
                message = _(
                    "{header} was not read as {name}: its spelling or its unit differs.",
                    header=quoted(header),
                    name=quoted(column.parameter.title()),
                )
                remarks.append(message)
        return remarks + self._hints

    def _remark(self, message: str, path: str) -> None:
        self._remarked.setdefault(message, []).append(self._layout.header(path))

    def _decide(self, doubt: Doubt, path: str, reading: str | None, reason: str) -> str | None:
        self.decisions.append(Decision(doubt, (path,), (self._layout.header(path),), reading, reason))
        return reading


def _orders_shown(readings: list[DateReadings]) -> set[str]:
    """The orders that some cell cannot do without."""
    one_way = (day for day in readings if bool(day.day_first) != bool(day.month_first))
    return {"day-first" if day.day_first else "month-first" for day in one_way}


def _likely_code(counts: Array) -> str:
    """Surveys write 999 or the like for an answer that was not given."""
    largest = np.nanmax(counts, initial=0)
    is_odd = largest in _USUAL_CODES and largest > 3 * np.max(counts[counts < largest], initial=0)
    return f"{largest:.0f}" if is_odd and len(counts) > 1 else ""


def _ages_in_words(column: Column, cells: dict[int, Cell]) -> dict[int, float]:
    """Such as “2 ans”, in months."""
    found = {}
    for row, cell in cells.items():
        with suppress(NumberError):
            if calculation := column.parameter.calculation(cell_text(cell)):
                found[row] = calculation.value
    return found
