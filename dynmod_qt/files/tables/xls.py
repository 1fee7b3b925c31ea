"""The cells of an Excel 97–2003 workbook."""

import re
import struct
from collections.abc import Iterator
from io import StringIO

import xlrd

from dynmod_qt.files.tables.cells import Cell, Percent, SheetBuilder, Unreadable, is_percent_format
from dynmod_qt.files.tables.serial_dates import serial_date
from dynmod_qt.progress import Progress

_SHEET_ENTRY, _FORMULA, _END = 0x85, 0x06, 0x0A
_TOKENS_START = 22
# A name or another sheet's cell, compared with an empty text, then a little more, and IF.
_POINTER_TOKENS = re.compile(rb"(?:[#Cc].{4}|[:Zz].{6})\x17\x00.\x0b.{10,30}\x03\x01\x00", re.DOTALL)


def read_xls(content: bytes, builder: SheetBuilder, progress: Progress) -> None:
    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        logfile=StringIO(),
        ignore_workbook_corruption=True,  # web applications list some sectors twice, and Excel allows it
    )
    formats = {key: number_format.format_str or "" for key, number_format in book.format_map.items()}
    percents = [is_percent_format(formats.get(style.format_key, "")) for style in book.xf_list]

    def typed(cell: xlrd.sheet.Cell) -> Cell:
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return Percent(cell.value) if percents[cell.xf_index] else float(cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE:
            return serial_date(cell.value, bool(book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Unreadable(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        return cell.value

    formulas = list(_short_formulas(content, book))
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        builder.start_sheet(sheet.name, bool(sheet.visibility))
        for row in range(sheet.nrows):
            progress((index + row / sheet.nrows) / book.nsheets)
            for column, cell in enumerate(sheet.row(row)):
                builder.put(row, column, typed(cell))
        for top, end, left, _right in sheet.merged_cells:
            builder.note_merge(top, left, end - 1)
        for row in sorted(row for row, about in sheet.rowinfo_map.items() if about.hidden):
            builder.note_hidden(row)
        for row, column, formula in formulas[index] if index < len(formulas) else ():
            builder.note_formula(row, column, formula)
        book.unload_sheet(index)


def _short_formulas(content: bytes, book: xlrd.Book) -> Iterator[list[tuple[int, int, str]]]:
    """For each worksheet, the formulas that may only repeat a cell. xlrd gives their values alone."""
    if book.biff_version < 80 or not content.startswith(xlrd.compdoc.SIGNATURE):
        return
    container = xlrd.compdoc.CompDoc(content, StringIO(), ignore_workbook_corruption=True)
    memory, start, length = container.locate_named_stream("Workbook")
    stream = memory[start : start + length] if memory else b""
    for kind, entry in _records(stream, 0):
        if kind == _SHEET_ENTRY and entry[5] == 0:
            records = _records(stream, int.from_bytes(entry[:4], "little"))
            yield [_as_text(book, data) for kind, data in records if kind == _FORMULA and _may_point(data)]


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """Those of one part: the workbook's own, or a sheet's."""
    kind = None
    while kind != _END and position + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, position)
        yield kind, stream[position + 4 : position + 4 + length]
        position += 4 + length


def _may_point(record: bytes) -> bool:
    return _POINTER_TOKENS.fullmatch(record, _TOKENS_START) is not None


def _as_text(book: xlrd.Book, record: bytes) -> tuple[int, int, str]:
    row, column = struct.unpack_from("<HH", record)
    tokens = record[_TOKENS_START:]
    return (
        row,
        column,
        xlrd.decompile_formula(book, tokens, len(tokens), xlrd.FMLA_TYPE_CELL, row, column) or "",
    )
