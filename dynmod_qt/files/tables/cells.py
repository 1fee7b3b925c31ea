"""A sheet and its typed cells, whatever the format that they came from."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache

from dynmod_qt.errors import InputError
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import WHOLE

MOST_ROWS = 2_000_000
MOST_COLUMNS = 16_384
MOST_CELLS = 60_000_000
MOST_SHEET_CELLS = 10_000_000
MOST_SHEETS = 2_000
MOST_IN_A_CELL = 32_767

_POINTER, _LONGEST_POINTER = re.compile(r'^(?:of:=)?IF\(([^"]+)=""[,;]""[,;]\1\)$'), 300
_FORMAT_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')


class Percent(float):
    """A number in a percent-formatted cell. It is the fraction: 0.12 where the sheet shows 12 %."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Unreadable:
    """An error cell, with a `code` such as #DIV/0!, or with none a formula that has no stored value."""

    code: str = ""

    def reason(self) -> str:
        if self.code:
            return _("The cell holds the error {code}. Correct it in the spreadsheet.", code=self.code[:40])
        return _(
            "The cell holds a formula with no stored value. Open the file in a spreadsheet, recalculate it "
            "and save it, or type the value."
        )


Cell = float | str | date | Unreadable | None
"""None is an empty cell. A date with a time of day is a `datetime`; a logical value is TRUE or FALSE."""


@dataclass
class Sheet:
    """`rows` holds the rows that are not empty, by index. Rows and columns count from 0."""

    name: str
    rows: dict[int, list[Cell]] = field(default_factory=dict)
    hidden: bool = False
    pointers: dict[tuple[int, int], str] = field(default_factory=dict)
    """For each formula that only repeats another cell, that cell's name or address."""
    merged_down: dict[int, dict[int, int]] = field(default_factory=dict)
    """By row and column, the last row of a cell that is merged with those below it."""
    hidden_rows: list[range] = field(default_factory=list)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows.get(row, ())
        return cells[column] if 0 <= column < len(cells) else None

    def cells(self) -> Iterator[tuple[int, int, Cell]]:
        """Row, column and content of each cell that is not empty."""
        for row, cells in self.rows.items():
            yield from ((row, column, cell) for column, cell in enumerate(cells) if cell is not None)


class SheetBuilder:
    """Gathers a workbook's sheets, and stops at the limits of size before memory is spent."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._cells = 0

    def start_sheet(self, name: str, hidden: bool) -> None:
        if len(self.sheets) >= MOST_SHEETS:
            raise InputError(_("There are more than {most} sheets. Split the file.", most=WHOLE(MOST_SHEETS)))
        self.sheets.append(Sheet(name, hidden=hidden))

    def note_formula(self, row: int, column: int, formula: str) -> None:
        if found := _POINTER.search(formula[:_LONGEST_POINTER]):
            self.sheets[-1].pointers[row, column] = found[1]

    def note_merge(self, row: int, column: int, last_row: int) -> None:
        if last_row > row:
            self.sheets[-1].merged_down.setdefault(row, {})[column] = last_row

    def note_hidden(self, row: int, down: int = 1) -> None:
        self.sheets[-1].hidden_rows.append(range(row, row + down))

    def put(self, row: int, column: int, cell: Cell, across: int = 1, down: int = 1) -> None:
        if cell is None or cell == "":
            return
        if not (0 <= row <= MOST_ROWS - down and 0 <= column <= MOST_COLUMNS - across):
            raise too_large()
        rows, end = self.sheets[-1].rows, column + across
        self._cells += max(end - len(rows.get(row, ())), across) * down
        if self._cells > MOST_SHEET_CELLS:
            raise too_many_cells(MOST_SHEET_CELLS)
        for index in range(row, row + down):
            cells = rows.setdefault(index, [])
            if len(cells) < column:
                cells += [None] * (column - len(cells))
            cells[column:end] = [cell] * across


def too_large() -> InputError:
    return InputError(
        _(
            "There are more than {rows} rows or {columns} columns. Split the table.",
            rows=WHOLE(MOST_ROWS),
            columns=WHOLE(MOST_COLUMNS),
        )
    )


def too_many_cells(most: int) -> InputError:
    return InputError(
        _("There are more than {most} cells. Delete any stray ones, or split the file.", most=WHOLE(most))
    )


def fits_a_cell(text: str) -> bool:
    """Excel counts an emoji as two characters."""
    return len(text) <= MOST_IN_A_CELL // 2 or len(text.encode("utf-16-le", "replace")) // 2 <= MOST_IN_A_CELL


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def address(row: int, column: int) -> str:
    """The name of a cell, such as D7."""
    return f"{column_letters(column)}{row + 1}"


@lru_cache(maxsize=1000)
def is_percent_format(code: str) -> bool:
    """A % in quotes is only a caption: the number is not shown multiplied by 100."""
    return "%" in _FORMAT_LITERALS.sub("", code)
