"""Immutable values addressed by path, such as `herd.death.FJ` or `seasonal.rates[3].death`."""

import re
from collections.abc import Callable, ItemsView, Iterator, Mapping
from functools import cached_property, wraps
from typing import Any, TypeVar

Scalar = float | str
Row = Mapping[str, Scalar]
Rows = tuple[Row, ...]
Value = Scalar | Rows
Changes = Mapping[str, Value | None]

BLANK = ""
"""A required value that was cleared. It keeps its section in the scenario, and is reported."""

_Found = TypeVar("_Found")
_TABLE_CELL = re.compile(r"(.+?)\[(\d+)\]\.(.+)", re.DOTALL)


def cell_path(table: str, row: int, column: str) -> str:
    return f"{table}[{row}].{column}"


def split_cell_path(path: str) -> tuple[str, int, str] | None:
    found = _TABLE_CELL.fullmatch(path) if "[" in path else None  # the first test is far quicker
    return (found[1], int(found[2]), found[3]) if found else None


def table_of(path: str) -> str:
    """The path of a cell's table, or else the path itself."""
    cell = split_cell_path(path)
    return cell[0] if cell else path


def section_of(path: str) -> str:
    return path.partition(".")[0]


class Values(Mapping[str, Any]):
    """What the user entered, valid or not: text typed in a number's cell is kept as text."""

    def __init__(self, values: Mapping[str, Value] | None = None) -> None:
        self._values = dict(values or {})
        self._worked_out: dict[object, Any] = {}

    def __getitem__(self, path: str) -> Any:
        return self._values[path]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __contains__(self, path: object) -> bool:
        return path in self._values

    def items(self) -> ItemsView[str, Any]:
        return self._values.items()

    def __len__(self) -> int:
        return len(self._values)

    def __eq__(self, other: object) -> bool:
        return self._values == (other._values if isinstance(other, Values) else other)

    def __repr__(self) -> str:
        return f"Values({self._values!r})"

    def get(self, path: str, default: Any = None) -> Any:
        """The value at a path, which may be a table's cell."""
        if "[" in path and (cell := split_cell_path(path)):
            table, row, column = cell
            rows = self._values.get(table, ())
            return rows[row].get(column, default) if isinstance(rows, tuple) and row < len(rows) else default
        return self._values.get(path, default)

    @cached_property
    def sections(self) -> frozenset[str]:
        return frozenset(map(section_of, self._values))

    def under(self, prefix: str) -> dict[str, Any]:
        """The values at a path and below it."""
        return {path: value for path, value in self._values.items() if f"{path}.".startswith(f"{prefix}.")}

    def with_changes(self, changes: Changes) -> "Values":
        """None removes a value. A cell past the end of its table adds rows."""
        values = dict(self._values)
        tables: dict[str, list[Row]] = {}
        for path, value in changes.items():
            if cell := split_cell_path(path):
                table, row, column = cell
                if table not in tables:
                    tables[table] = list(values.get(table) or ())  # type: ignore[arg-type]
                _change_cell(tables[table], row, column, value)
            elif value is None:
                values.pop(path, None)
            else:
                values[path] = value
        for table, rows in tables.items():
            while rows and not rows[-1]:
                rows.pop()
            if rows or table in values:
                values[table] = tuple(rows)
        return Values(values)


def filled_rows(values: Values, table: str) -> list[tuple[int, Row]]:
    """Each with its index in the table."""
    return [(index, row) for index, row in enumerate(values.get(table) or ()) if row]


def once_for_the_values(work: Callable[[Values], _Found]) -> Callable[[Values], _Found]:
    """Values never change, so what is worked out from them is kept with them, for all who ask."""

    @wraps(work)
    def remembered(values: Values) -> _Found:
        if remembered not in values._worked_out:
            values._worked_out[remembered] = work(values)
        found: _Found = values._worked_out[remembered]
        return found

    return remembered


def _change_cell(rows: list[Row], row: int, column: str, value: Any) -> None:
    rows.extend({} for _ in range(row + 1 - len(rows)))
    others = {key: kept for key, kept in rows[row].items() if key != column}
    rows[row] = others if value is None or value == BLANK else {**rows[row], column: value}
