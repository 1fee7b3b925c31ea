"""A table once read: its values by column, what was decided, and what is wrong and where."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from math import isnan
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynmod_qt.errors import InputError, Problem
from dynmod_qt.files.tables.body import Body
from dynmod_qt.files.tables.cell_text import cell_text, unreadable
from dynmod_qt.files.tables.cells import Cell, column_letters
from dynmod_qt.files.tables.choices import Choices, Decision, merged
from dynmod_qt.files.tables.layout import TableLayout
from dynmod_qt.model.arrays import Integers, Mask
from dynmod_qt.study.parameter import Kind, Parameter
from dynmod_qt.study.places import placed
from dynmod_qt.study.sections.records.counts import UNKNOWN
from dynmod_qt.study.values import Rows, Scalar
from dynmod_qt.text.direction import isolated
from dynmod_qt.text.language import _, language
from dynmod_qt.text.numbers import WHOLE
from dynmod_qt.text.quoting import listed, quoted

MOST_PROBLEMS_LISTED = 50


@dataclass(frozen=True)
class CellProblem:
    row: int
    """Index among the table's rows."""
    path: str
    cell: str
    """Such as `cell D7`, or `row 7` where no one cell is at fault."""
    message: str

    def __str__(self) -> str:
        return placed(self.cell, self.message)


@dataclass(frozen=True)
class Rule:
    """A caller's own check, such as one across columns: the rows that break it, and what to say of one."""

    broken: Mask
    problem: Callable[[int], CellProblem]


@dataclass(frozen=True)
class Table:
    layout: TableLayout
    choices: Choices
    sheet_rows: Integers
    """Where each row is in its sheet, from 0."""
    values: dict[str, NDArray[Any]]
    """By path, for the columns found or given: floats with NaN, or else text with None, where empty."""
    unread: dict[str, dict[int, Cell]]
    """By path and row, the cells that hold no value of their column's kind. They are empty in `values`."""
    overlong: list[int]
    """Rows with more cells than the header, whose values may have slipped sideways."""
    decisions: list[Decision]
    """One for each column and doubt."""
    remarks: list[str]
    converted: set[str]
    """The paths whose numbers were in another unit than months."""
    marks: set[str]
    """The decimal marks that the table uses beyond doubt."""
    unknown: dict[str, Mask] = field(default_factory=dict)
    """By path, the counts that are marked as unknown. They are empty in `values`, and are no fault."""
    rules: tuple[Rule, ...] = ()
    caution: str = ""
    """What a caller has found about the rows as a whole, which the user should know before taking them."""
    _messages: dict[tuple[str, Any, str], str | None] = field(default_factory=dict, repr=False)

    def __len__(self) -> int:
        return len(self.sheet_rows)

    @property
    def place(self) -> str:
        return self.layout.grid.place

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        return {column.path: column.parameter for column in self.layout.columns}

    @property
    def questions(self) -> list[Decision]:
        unsettled = (decision for decision in self.decisions if decision.reading is None)
        return merged(decision for decision in unsettled if decision.paths[0] not in self.layout.lenient)

    @property
    def missing(self) -> list[Parameter]:
        """The required columns that were not found."""
        absent = (parameter for path, parameter in self.parameters.items() if path not in self.values)
        return [
            parameter
            for parameter in absent
            if parameter.required and parameter.path not in self.layout.rivals
        ]

    def column_problems(self) -> list[Problem]:
        """What stops every row from being used, questions apart."""
        layout, found = self.layout, []
        for path, indices in layout.rivals.items():
            message = _(
                "{name} is in several columns: {columns}. Choose one.",
                name=self.parameters[path].title(),
                columns=", ".join(f"{column_letters(i)} {quoted(layout.label(i))}" for i in indices[:6]),
            )
            found.append(Problem(message, path))
        if self.missing:
            names = _("; ").join(parameter.title() for parameter in self.missing)
            found.append(Problem(_("No column was found for: {names}.", names=names), self.missing[0].path))
        if not len(self):
            found.append(Problem(_("There are no rows below the header.")))
        return found

    def notes(self) -> list[str]:
        """Everything that was decided or left out, to be shown to the user."""
        decided = merged(decision for decision in self.decisions if decision.reading)
        return [*self.layout.notes, *(decision.message() for decision in decided), *self.remarks]

    def unused_note(self) -> list[str]:
        unused = [self.layout.headers[index] for index in self.layout.unmatched if self.layout.headers[index]]
        return not_used_note(unused)

    @cached_property
    def faulty(self) -> dict[str, Mask]:
        """By path, the rows whose cell cannot be used."""
        found = {}
        for path, values in self.values.items():
            parameter = self.parameters[path]
            if parameter.is_number:
                valid = parameter.bounds.allow(values)
                if parameter.kind is Kind.INTEGER:
                    valid &= values == np.floor(values)
                found[path] = ~valid if parameter.required else ~valid & ~np.isnan(values)
            else:
                faults = {value: bool(parameter.fault(value)) for value in set(values.tolist())}
                found[path] = np.fromiter(map(faults.get, values.tolist()), bool, len(values))
            if path in self.unknown:
                found[path] &= ~self.unknown[path]
            found[path][list(self.unread.get(path, ()))] = True
        return found

    @cached_property
    def bad(self) -> Mask:
        """The rows that have a problem."""
        return self.problem_counts() > 0

    @cached_property
    def _is_overlong(self) -> Mask:
        return np.isin(np.arange(len(self)), self.overlong)

    @cached_property
    def _faulty_somewhere(self) -> list[tuple[str, Mask]]:
        return [
            (path, faulty)
            for path, faulty in self.faulty.items()
            if path not in self.layout.lenient and faulty.any()
        ]

    def cell_name(self, row: int, path: str = "") -> str:
        return self.layout.grid.cell_name(int(self.sheet_rows[row]), self.layout.matches.get(path))

    def row_problems(self, row: int) -> list[CellProblem]:
        if self._is_overlong[row]:
            message = _(
                "There are more cells than headers. Put text or numbers that hold the separator in quotes, "
                "or give every column a header."
            )
            return [CellProblem(row, "", self.cell_name(row), message)]
        return [
            CellProblem(row, path, self.cell_name(row, path), self._fault(row, path))
            for path, faulty in self._faulty_somewhere
            if faulty[row]
        ] + [rule.problem(row) for rule in self.rules if rule.broken[row]]

    def problems(self) -> Iterator[CellProblem]:
        for row in np.flatnonzero(self.bad).tolist():
            yield from self.row_problems(row)

    def problem_counts(self) -> Integers:
        """How many problems each row has."""
        counts = np.zeros(len(self), np.intp)
        for faulty in (*dict(self._faulty_somewhere).values(), *(rule.broken for rule in self.rules)):
            counts += faulty
        return np.where(self._is_overlong, 1, counts)

    def _fault(self, row: int, path: str) -> str:
        parameter, cell = self.parameters[path], self.unread.get(path, {}).get(row)
        if error := unreadable(cell):
            return placed(parameter.title(), error.reason())
        value = self.entry(row, path)
        key = (path, value, language())
        if len(self._messages) > 10_000:
            self._messages.clear()
        if key not in self._messages:
            self._messages[key] = parameter.fault(value)
        fault = self._messages[key] or placed(parameter.title(), parameter.valid_range())
        is_converted = path in self.converted and isinstance(value, float)
        return f"{fault} {_('These figures are in months.')}" if is_converted else fault

    def value(self, row: int, path: str) -> Scalar | None:
        return _scalar(self.values[path].item(row), self.parameters[path]) if path in self.values else None

    def entry(self, row: int, path: str) -> Scalar | None:
        """The value, or the text of a cell that holds none, as a study keeps a bad entry."""
        if path in self.unknown and self.unknown[path][row]:
            return UNKNOWN
        cell = self.unread.get(path, {}).get(row)
        return self.value(row, path) if cell is None else cell_text(cell)

    def require_valid(self) -> None:
        """Raises InputError with every question and problem, each with its place."""
        whole = [*self.column_problems(), *(Problem(question.message()) for question in self.questions)]
        found = [Problem(placed(self.place, problem.message), problem.path) for problem in whole] or [
            Problem(f"{isolated(self.place)}, {problem}", problem.path)
            for problem in islice(self.problems(), MOST_PROBLEMS_LISTED)
        ]
        if len(found) == MOST_PROBLEMS_LISTED:
            found.append(Problem(_("Rows with a problem: {count}.", count=WHOLE(int(self.bad.sum())))))
        if found:
            raise InputError(*found)

    def rows(self) -> Rows:
        """The rows that have no problem, as the value of a TABLE parameter. Empty cells are left out."""
        good = ~self.bad
        columns = [
            [_scalar(value, self.parameters[path]) for value in values[good].tolist()]
            for path, values in self.values.items()
        ]
        return tuple(
            {path: value for path, value in zip(self.values, row, strict=True) if value is not None}
            for row in zip(*columns, strict=True)
        )

    def other_columns(self, *paths: str) -> dict[str, list[Cell]]:
        """The columns that were not matched, and those of these paths, as they are in the file, by header."""
        also = (self.layout.matches[path] for path in paths if path in self.layout.matches)
        found: dict[int, list[Cell]] = {index: [] for index in sorted([*self.layout.unmatched, *also])}
        for _rows, columns in Body(self.layout).blocks():
            for index, cells in found.items():
                cells += columns[index]
        labels = [self.layout.label(index) for index in found]
        return {
            f"{label} ({column_letters(index)})" if labels.count(label) > 1 else label: cells
            for label, (index, cells) in zip(labels, found.items(), strict=True)
            if self.layout.headers[index] or any(map(cell_text, cells))
        }


def not_used_note(headers: list[str]) -> list[str]:
    return [_("Columns not used in the calculations: {names}.", names=listed(headers))] if headers else []


def _scalar(value: Any, parameter: Parameter) -> Scalar | None:
    if not isinstance(value, float):
        return value
    if isnan(value):
        return None
    return int(value) if parameter.kind is Kind.INTEGER and value.is_integer() else value
