"""Blocks of cells as spreadsheets put them on the clipboard."""

import csv
import io
import re

from dynmod_qt.text.direction import without_isolates

_FORMULA_START = re.compile(r"\s*[=+\-@]")


def block_to_text(block: list[list[str]]) -> str:
    out = io.StringIO()
    csv.writer(out, "excel-tab", lineterminator="\n").writerows(block)
    return without_isolates(out.getvalue())


def text_to_block(text: str) -> list[list[str]]:
    """Raises csv.Error if a cell is absurdly long."""
    rows = [row or [""] for row in csv.reader(io.StringIO(text, newline=None), "excel-tab")]
    return [
        [cell[1:] if cell[:1] == "'" and _FORMULA_START.match(cell[1:]) else cell for cell in row]
        for row in rows
    ]


def as_text(text: str) -> str:
    """Users' text, marked so that a spreadsheet will not run it as a formula."""
    return f"'{text}" if _FORMULA_START.match(text) else text
