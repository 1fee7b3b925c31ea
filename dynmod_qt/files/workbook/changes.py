"""Tells whether any input differs from the exported one, so that fixed results can say that they are old."""

import math
from collections.abc import Sequence
from datetime import date

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import PatternFill

from dynmod_qt.files.workbook import looks, marks
from dynmod_qt.files.workbook.canvas import Book, Canvas, address
from dynmod_qt.files.workbook.openpyxl_inside import OrderedFont
from dynmod_qt.files.workbook.sheet_xml import Content, serial_number
from dynmod_qt.files.workbook.terms import Operand, Term, as_term, where
from dynmod_qt.text.language import _

CHANGED = Term("inputs.changed", False)
_MOST_COPIED_CELLS = 20_000
_LONGEST_TEXT = 8000


class AsExported:
    """A hidden sheet with a copy of the yellow cells, and the sentences that only hold for those."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self.canvas = book.add_sheet(_("As exported"), looks.MUTED)
        self.canvas.sheet.sheet_state = "hidden"
        self.canvas.add((marks.COPIES, looks.KEY))
        book.define(CHANGED.formula, self.canvas, "A2")
        self.canvas.row += 1

    def watch(self, sheet: Canvas, top: int, left: int, rows: Sequence[Sequence[Content]]) -> None:
        """A rectangle of a sheet. Inserting a row in it counts as a change."""
        canvas, width = self.canvas, max(map(len, rows))
        cells = sheet.reference(f"{address(top, left)}:{address(top + len(rows) - 1, left + width - 1)}")
        values = [[cell.value if isinstance(cell, Term) else cell for cell in row] for row in rows]
        if len(rows) * width > _MOST_COPIED_CELLS:
            differs = _totals_differ(cells, [value for row in values for value in row if value is not None])
            canvas.add(None, (Term(differs, 0.0), looks.TEXT))
            return
        first = canvas.row
        for row in values:
            canvas.add(None, None, *(None if value in (None, "") else (value, looks.TEXT) for value in row))
        copy = f"{address(first, 3)}:{address(canvas.row - 1, 2 + width)}"
        canvas.cells[first][2] = (Term(f"IFERROR(SUMPRODUCT(--({cells}<>{copy})),1)", 0.0), looks.TEXT)

    def until_changed(self, text: str, otherwise: Operand = "") -> Term:
        if not text:
            return where(CHANGED, otherwise, "")
        row = self.canvas.add((text[:_LONGEST_TEXT], looks.TEXT))
        return where(CHANGED, otherwise, Term(self.canvas.reference(f"A{row}"), text[:_LONGEST_TEXT]))

    def finish(self) -> None:
        self.canvas.put(2, 1, Term(f"SUM(B2:B{self.canvas.row})>0", False), looks.TEXT)


def _totals_differ(cells: str, values: Sequence[object]) -> str:
    """For a table too long to be copied. It misses one word that takes the place of another."""
    numbers = [serial_number(value) for value in values if isinstance(value, int | float | date)]
    added = as_term(math.fsum(numbers)).formula
    room = as_term(1e-11 * math.fsum(map(abs, numbers)) + 1e-9).formula
    return f"IFERROR(--OR(COUNTA({cells})<>{len(values)},ABS(SUM({cells})-({added}))>{room}),1)"


def fixed_notice() -> Term:
    return where(
        CHANGED,
        _("Out of date: an input has changed. Open this workbook in Dynmod Qt to work these out again."),
        _("Fixed: these results do not follow the yellow cells."),
    )


def restyle_when(canvas: Canvas, cells: str, condition: str, look: looks.Look, struck: bool = False) -> None:
    fill = PatternFill(bgColor=look.fill) if look.fill else None
    rule = FormulaRule([condition], font=OrderedFont(color=look.colour, strike=struck), fill=fill)
    canvas.sheet.conditional_formatting.add(cells, rule)
