"""Reads the columns that a caller expects from any table. What is in doubt is settled for a whole column."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynmod_qt.files.tables.body import Body
from dynmod_qt.files.tables.cell_text import cell_text, means_no_value, unreadable
from dynmod_qt.files.tables.cells import Cell
from dynmod_qt.files.tables.choices import AS_ASKED, Choices, Decision, Doubt, listed, quoted
from dynmod_qt.files.tables.columns import IN_A_YEAR, Column, Columns
from dynmod_qt.files.tables.date_cells import DateReadings, last_short_year, read_date
from dynmod_qt.files.tables.layout import TableLayout, find_layout
from dynmod_qt.files.tables.number_cells import MARKS, Form, NumberCells, hundredth
from dynmod_qt.files.tables.percents import decide_rates, gather_evidence
from dynmod_qt.files.tables.source import Source, TextGrid
from dynmod_qt.files.tables.table import Table
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.parameter import Kind
from dynmod_qt.text.language import N_, _, fold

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
    for indices, cells in body.blocks(progress):
        sheet_rows.append(np.array(indices, np.intp))
        for path, gatherer in gatherers.items():
            gatherer.add(cells[layout.matches[path]])
    reading = _Reading(layout, choices)
    reading.read_numbers(numbers)
    reading.read_dates({path: cells for path, cells in words.items() if reading.kind(path) is Kind.DATE})
    reading.read_words({path: cells for path, cells in words.items() if reading.kind(path) is not Kind.DATE})
    rows = np.concatenate(sheet_rows)
    reading.fill_in(len(rows))
    values = {
        column.path: reading.values[column.path] for column in layout.columns if column.path in reading.values
    }
    remarks = [*reading.remarks(), *_left_out(body.left_out)]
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
    )


def _left_out(indices: list[int]) -> list[str]:
    if not indices:
        return []
    rows = ", ".join(str(index + 1) for index in indices[:10]) + ("…" if len(indices) > 10 else "")
    return [_("Rows left out, which hold a total, a remark or the header again: {rows}.", rows=rows)]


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

    def kind(self, path: str) -> Kind:
        return self._columns[path].parameter.kind

    def read_numbers(self, columns: dict[str, NumberCells]) -> None:
        self.marks = {mark for cells in columns.values() for mark in cells.marks}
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
            self._keep_numbers(self._columns[path], cells, unit)

    def _chosen_unit(self, path: str, stated: str) -> str | None:
        """A choice made for every column does not overrule a header."""
        choices = self._choices
        return choices.readings.get((Doubt.RATES, path)) if stated else choices.reading(Doubt.RATES, path)

    def _settle_mark(self, path: str, cells: NumberCells) -> None:
        if not cells.doubtful_example:
            return
        grid, names = self._layout.grid, {mark: name for name, mark in MARKS.items()}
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
        if cells.having(Form.NO_VALUE).any():
            self._remark(N_("{columns}: NA and dashes were read as empty cells."), column.path)
        self.values[column.path], self.unread[column.path] = numbers, unread

    def read_dates(self, columns: dict[str, _DistinctCells]) -> None:
        dates = {path: [read_date(cell) for cell in cells.distinct] for path, cells in columns.items()}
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

    def read_words(self, columns: dict[str, _DistinctCells]) -> None:
        for path, cells in columns.items():
            column = self._columns[path]
            texts = [None if unreadable(cell) else cell_text(cell) or None for cell in cells.distinct]
            if column.parameter.kind is Kind.CHOICE:
                keys = {fold(word): key for key, words in column.choice_aliases.items() for word in words}
                texts = [
                    text and (column.parameter.choice_named(text) or keys.get(fold(text))) for text in texts
                ]
            self._keep_words(path, cells, texts)

    def _keep_words(self, path: str, cells: _DistinctCells, values: list[str | None]) -> None:
        unread: list[Cell] = []
        for cell, value in zip(cells.distinct, values, strict=True):
            text = "" if value else cell_text(cell)
            if means_no_value(text):
                self._remark(N_("{columns}: NA and dashes were read as empty cells."), path)
            unread.append(cell if text and not means_no_value(text) else None)
        self.values[path] = cells.spread(values)
        by_row = enumerate(cells.spread(unread)) if any(cell is not None for cell in unread) else ()
        self.unread[path] = {row: cell for row, cell in by_row if cell is not None}

    def fill_in(self, count: int) -> None:
        for path, value in self._choices.given.items():
            is_number = self._columns[path].parameter.is_number
            if path in self.values:
                values = self.values[path]
                values[np.isnan(values) if is_number else ~values.astype(bool)] = value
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
