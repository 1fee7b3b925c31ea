"""The user's own cells, written again beside the results with their numbers still numbers."""

import re
from collections.abc import Sequence

from dynmod_qt.files.tables.cell_text import cell_text
from dynmod_qt.files.tables.cells import Cell, Percent
from dynmod_qt.files.tables.choices import Doubt
from dynmod_qt.files.tables.number_cells import MARKS, Form, read_cell
from dynmod_qt.files.tables.source import TextGrid
from dynmod_qt.files.tables.table import Table
from dynmod_qt.files.tables.turning import TurnedGrid
from dynmod_qt.files.tables.writing import csv_text
from dynmod_qt.text.numbers import decimal_mark, shift

_MOST_DIGITS = 15  # a spreadsheet would round a longer code


class Echo:
    """Rewrites one column. In a column that was not read as numbers, codes such as 007 stay text."""

    def __init__(self, table: Table, index: int) -> None:
        grid = table.layout.grid
        grid = grid.original if isinstance(grid, TurnedGrid) else grid
        paths = [path for path, found in table.layout.matches.items() if found == index]
        self._holds_numbers = any(table.parameters[path].is_number for path in paths)
        settled = [
            MARKS[decision.reading]
            for decision in table.decisions
            if decision.doubt is Doubt.DECIMAL and decision.reading and decision.paths[0] in paths
        ]
        self._is_text_file = isinstance(grid, TextGrid)
        by_separator = "," if isinstance(grid, TextGrid) and grid.separator == ";" else "."
        self._mark = settled[0] if settled else min(table.marks) if len(table.marks) == 1 else by_separator
        self._plain = re.compile(rf"-?(0|[1-9][0-9]*)([{self._mark}][0-9]+)?")
        all_read = (
            self._holds_numbers
            and isinstance(table.layout.grid, TextGrid)
            and not any(map(table.unread.get, paths))
        )
        self._plain_signs = f"0123456789-eE\n{self._mark}".encode() if all_read else b""

    def typed(self, cell: Cell) -> Cell:
        if not isinstance(cell, str):
            return cell
        if self._holds_numbers:
            number, form, mark, in_doubt = read_cell(cell)
            number = float(round(number * 1000)) if in_doubt and mark != self._mark else number
            return {Form.PLAIN: number, Form.PERCENT_SIGN: Percent(shift(number, -2))}.get(form, cell)
        is_long_code = len(cell) > _MOST_DIGITS and cell.isdigit()
        if self._is_plain_number(cell) and not is_long_code:
            return float(cell.replace(",", "."))
        return cell

    def csv_fields(self, cells: Sequence[Cell]) -> Sequence[str]:
        if self._plain_signs:
            text = "\n".join(cells)  # type: ignore[arg-type]
            is_plain = not text.encode().translate(None, self._plain_signs)
            if is_plain and len(fields := text.replace(self._mark, decimal_mark()).split("\n")) == len(cells):
                return fields
        known = {cell: self._csv_field(cell) for cell in set(cells) if isinstance(cell, str)}
        return [known[cell] if isinstance(cell, str) else self._csv_field(cell) for cell in cells]

    def _is_plain_number(self, text: str) -> bool:
        return self._is_text_file and len(text) < 40 and bool(self._plain.fullmatch(text))

    def _csv_field(self, cell: Cell) -> str:
        if isinstance(cell, str) and self._is_plain_number(cell):
            return cell.replace(self._mark, decimal_mark())
        cell = self.typed(cell)
        if isinstance(cell, float):
            return cell_text(cell).replace(".", decimal_mark())
        return csv_text(cell if isinstance(cell, str) else cell_text(cell))
