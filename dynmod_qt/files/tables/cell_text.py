"""Cells as text, and the text that stands for no value or for an error."""

import re

from dynmod_qt.files.tables.cells import Cell, Percent, Unreadable
from dynmod_qt.text.numbers import shift

_NO_VALUE = frozenset(["na", "n/a", "n.a.", "nd", "n.d.", "null", "?", "-", "–", "—", "."])
_ERROR = re.compile(r"#(N/A|[A-ZÉ/0]{3,8}[!?]|#+)|Err ?:\d{3}")
_INVISIBLE = "\u200b\u200e\u200f\ufeff"


def cell_text(cell: Cell) -> str:
    """Numbers have a decimal point, and dates are in ISO form."""
    if isinstance(cell, str):
        return cell.strip().strip(_INVISIBLE)
    if isinstance(cell, Percent):
        return f"{shift(cell, 2):.15g}%"
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, Unreadable):
        return cell.code or "#N/A"
    return "" if cell is None else str(cell)


def means_no_value(text: str) -> bool:
    return text.lower() in _NO_VALUE


def unreadable(cell: Cell) -> Unreadable | None:
    """An error cell, also as a spreadsheet spells it in a CSV file."""
    if isinstance(cell, str) and _ERROR.fullmatch(cell.strip()):
        return Unreadable(cell.strip())
    return cell if isinstance(cell, Unreadable) else None
