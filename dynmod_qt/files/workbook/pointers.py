"""The formulas that an export leaves in yellow cells, as they come back from a spreadsheet."""

import re
from collections.abc import Sequence

from openpyxl.utils.cell import column_index_from_string

from dynmod_qt.files.tables.cells import Cell, Sheet
from dynmod_qt.files.workbook import marks

_NAME = re.compile(r"scenario(\d{1,6})\.")
_CELL = re.compile(r"'?(.+?)'?!\$([A-Z]{1,3})\$(\d{1,7})")


def scenario_followed(sheet: Sheet, row: int, column: int, path: str) -> int | None:
    """The number of the scenario whose cell for this path is repeated here."""
    source = sheet.pointers.get((row, column), "")
    found = _NAME.match(source)
    return (
        int(found[1])
        if found and source.casefold() == marks.name_of(int(found[1]), path).casefold()
        else None
    )


def content_of(sheets: Sequence[Sheet], sheet: Sheet, row: int, column: int) -> Cell:
    """The cell that a formula repeats is read, since its own value may be missing, or 0 for an empty text."""
    cell, found = sheet.cell(row, column), _CELL.fullmatch(sheet.pointers.get((row, column), ""))
    source = found and next((other for other in sheets if other.name == found[1]), None)
    if found and source:
        return source.cell(int(found[3]) - 1, column_index_from_string(found[2]) - 1)
    return cell
