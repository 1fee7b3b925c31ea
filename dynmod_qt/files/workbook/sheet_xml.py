"""A sheet's cells as XML. openpyxl writes all the rest of the workbook.

Its own cells would take "=1+1" for a formula, refuse control characters, round numbers to 16 digits,
store no value with a formula, and make a long table several times slower to write.
"""

import math
import re
import zipfile
from collections.abc import Iterable, Mapping
from datetime import date
from html import escape
from io import BytesIO
from typing import Any

from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, PatternFill, Side
from openpyxl.utils import get_column_letter

from dynmod_qt.files.workbook.looks import FONT, RULE_COLOUR, Look
from dynmod_qt.files.workbook.openpyxl_inside import OrderedFont
from dynmod_qt.files.workbook.terms import IN_WORKINGS, Term, is_error
from dynmod_qt.text.direction import LEFT_TO_RIGHT_MARK, without_isolates

Content = str | float | date | Term | None
Entry = tuple[Content, Look]

_DAY_ZERO = date(1899, 12, 30)
# XML cannot hold these characters. An underscore that would start an escape is escaped too.
_ESCAPED = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_NO_CELLS = re.compile(rb"<sheetData\s*/>|<sheetData>\s*</sheetData>")


class RowWriter:
    def __init__(self, sheet: Any, workings: str) -> None:
        self._sheet, self._workings = sheet, workings
        self._styles: dict[Look, int] = {}
        self._last_look, self._last_style = Look(), -1

    def row(
        self, number: int, entries: Iterable[tuple[int, Entry | None]], height: float | None = None
    ) -> bytes:
        """`entries` go with their columns, from left to right."""
        cells = ""
        for column, entry in entries:
            if entry:
                content, look = entry
                if look is not self._last_look:  # far quicker than hashing it
                    self._last_look, self._last_style = look, self._style(look)
                rest = _formula(content, self._workings) if isinstance(content, Term) else _content(content)
                cells += f'<c r="{get_column_letter(column)}{number}" s="{self._last_style}"{rest}'
        size = f' ht="{height}" customHeight="1"' if height else ""
        return f'<row r="{number}"{size}>{cells}</row>'.encode()

    def _style(self, look: Look) -> int:
        if (known := self._styles.get(look)) is not None:
            return known
        cell, side = WriteOnlyCell(self._sheet), Side("thin", RULE_COLOUR)
        cell.font = OrderedFont(FONT, look.size, bold=look.bold, italic=look.italic, color=look.colour)
        cell.alignment = Alignment(look.align, "center", wrap_text=look.wrap, indent=look.indent)
        cell.number_format = look.number_format
        if look.fill:
            cell.fill = PatternFill("solid", fgColor=look.fill)
        if look.box or look.rule:
            cell.border = Border(side, side, side, side) if look.box else Border(bottom=side)
        return self._styles.setdefault(look, cell.style_id)


def with_rows(workbook: BytesIO, rows: Mapping[str, list[bytes]], names: Mapping[str, str]) -> bytes:
    """The saved workbook with these rows in its empty sheets, which are named by their path in it."""
    filled = BytesIO()
    with (
        zipfile.ZipFile(workbook) as source,
        zipfile.ZipFile(filled, "w", zipfile.ZIP_DEFLATED, compresslevel=5) as target,
    ):
        for path in source.namelist():
            content = source.read(path)
            if path in rows:
                before, after = _NO_CELLS.split(content)
                content = b"".join([before, b"<sheetData>", *rows[path], b"</sheetData>", after])
            elif path == "xl/workbook.xml":
                content = _with_names(content, names)
            target.writestr(path, content)
    return filled.getvalue()


def _with_names(workbook: bytes, names: Mapping[str, str]) -> bytes:
    """openpyxl has written the print areas' names, so there is a list to add to."""
    added = "".join(
        f'<definedName name="{name}">{escape(cells, False)}</definedName>' for name, cells in names.items()
    )
    before, after = workbook.split(b"</definedNames>")
    return b"".join([before, added.encode(), b"</definedNames>", after])


def serial_number(content: float | date) -> float:
    return (content - _DAY_ZERO).days if isinstance(content, date) else content


def _text(text: str) -> str:
    text = without_isolates(text, LEFT_TO_RIGHT_MARK)  # Excel knows only this older mark
    return escape(_ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", text), quote=False)


def _content(content: str | float | date | None) -> str:
    if content is None or content == "":
        return "/>"
    if isinstance(content, str):
        return f' t="inlineStr"><is><t xml:space="preserve">{_text(content)}</t></is></c>'
    return f"><v>{repr(float(serial_number(content))).removesuffix('.0')}</v></c>"


def _formula(term: Term, workings: str) -> str:
    formula, value = term.formula.replace(IN_WORKINGS, workings), term.value
    if not formula.isprintable() or "_x" in formula:
        formula = _text(formula)
    elif "<" in formula or ">" in formula or "&" in formula:
        formula = escape(formula, quote=False)
    if type(value) is float and value and math.isfinite(value):
        return f"><f>{formula}</f><v>{value:.15g}</v></c>"
    if isinstance(value, bool):
        return f' t="b"><f>{formula}</f><v>{value:d}</v></c>'
    if isinstance(value, str):
        return f' t="str"><f>{formula}</f><v>{_text(value)}</v></c>'
    if is_error(value):
        return f' t="e"><f>{formula}</f><v>#N/A</v></c>'
    # A bare 0 is what programs that cannot calculate store, and is not trusted on reading.
    return f"><f>{formula}</f><v>{value or 0.0}</v></c>"
