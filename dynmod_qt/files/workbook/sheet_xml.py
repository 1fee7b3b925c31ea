"""A sheet's cells as XML. openpyxl writes all the rest of the workbook.

Its own cells would take "=1+1" for a formula, refuse control characters, round numbers to 16 digits,
and make a long table several times slower to write.
"""

import re
import zipfile
from collections.abc import Iterable, Mapping
from datetime import date
from html import escape
from io import BytesIO
from typing import Any

from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from dynmod_qt.files.workbook.looks import FONT, RULE_COLOUR, Look
from dynmod_qt.text.direction import LEFT_TO_RIGHT_MARK, without_isolates

Content = str | float | date | None
Entry = tuple[Content, Look]

_DAY_ZERO = date(1899, 12, 30)
# XML cannot hold these characters. An underscore that would start an escape is escaped too.
_ESCAPED = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_NO_CELLS = re.compile(rb"<sheetData\s*/>|<sheetData>\s*</sheetData>")


class RowWriter:
    def __init__(self, sheet: Any) -> None:
        self._sheet = sheet
        self._styles: dict[Look, int] = {}

    def row(
        self, number: int, entries: Iterable[tuple[int, Entry | None]], height: float | None = None
    ) -> bytes:
        """`entries` go with their columns, from left to right."""
        cells = ""
        for column, entry in entries:
            if entry:
                content, look = entry
                cells += (
                    f'<c r="{get_column_letter(column)}{number}" s="{self._style(look)}"{_content(content)}'
                )
        size = f' ht="{height}" customHeight="1"' if height else ""
        return f'<row r="{number}"{size}>{cells}</row>'.encode()

    def _style(self, look: Look) -> int:
        if (known := self._styles.get(look)) is not None:
            return known
        cell, side = WriteOnlyCell(self._sheet), Side("thin", RULE_COLOUR)
        cell.font = Font(FONT, look.size, bold=look.bold, italic=look.italic, color=look.colour)
        cell.alignment = Alignment(look.align, "center", wrap_text=look.wrap, indent=look.indent)
        cell.number_format = look.number_format
        if look.fill:
            cell.fill = PatternFill("solid", fgColor=look.fill)
        if look.box or look.rule:
            cell.border = Border(side, side, side, side) if look.box else Border(bottom=side)
        return self._styles.setdefault(look, cell.style_id)


def with_rows(workbook: BytesIO, rows: Mapping[str, list[bytes]]) -> bytes:
    """The saved workbook with these rows in its empty sheets, which are named by their path in it."""
    filled = BytesIO()
    with zipfile.ZipFile(workbook) as source, zipfile.ZipFile(filled, "w", zipfile.ZIP_DEFLATED) as target:
        for path in source.namelist():
            content = source.read(path)
            if path in rows:
                before, after = _NO_CELLS.split(content)
                content = b"".join([before, b"<sheetData>", *rows[path], b"</sheetData>", after])
            target.writestr(path, content)
    return filled.getvalue()


def _content(content: Content) -> str:
    if content is None or content == "":
        return "/>"
    if isinstance(content, str):
        content = without_isolates(content, LEFT_TO_RIGHT_MARK)  # Excel knows only this older mark
        text = escape(_ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", content), quote=False)
        return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
    number = (content - _DAY_ZERO).days if isinstance(content, date) else content
    return f"><v>{repr(float(number)).removesuffix('.0')}</v></c>"
