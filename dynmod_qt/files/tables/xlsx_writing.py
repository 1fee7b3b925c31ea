"""Writes one table as an xlsx workbook, row by row."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date
from typing import Any, BinaryIO

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import PageSetupProperties

from dynmod_qt.errors import InputError
from dynmod_qt.files.tables.cell_text import cell_text
from dynmod_qt.files.tables.cells import Cell, Percent, Unreadable, column_letters, fits_a_cell
from dynmod_qt.study.parameter import Kind, Parameter
from dynmod_qt.text.direction import without_isolates
from dynmod_qt.text.language import N_, _

MOST_XLSX_ROWS = 1_048_575
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_xlsx(
    file: BinaryIO, title: str, headers: Sequence[str], formats: Sequence[str], rows: Iterable[Sequence[Cell]]
) -> None:
    """`formats` has a number format for each column, or "". A list of rows is fitted to a printed page."""
    book = Workbook(write_only=True)
    sheet = _sheet(book, title, headers, _widths(headers, rows) if isinstance(rows, list) else ())
    try:
        for row in rows:
            sheet.append([_cell(sheet, cell, code) for cell, code in zip(row, formats, strict=True)])
    except BaseException:
        # openpyxl keeps the rows in a temporary file, which it would leave open.
        with suppress(OSError):
            sheet.close()
        raise
    book.save(file)


def write_xlsx_template(file: BinaryIO, headers: Sequence[str], parameters: Sequence[Parameter]) -> None:
    book = Workbook(write_only=True)
    sheet = _sheet(book, _("Table to fill in"), headers)
    for index, parameter in enumerate(parameters):
        if parameter.kind is Kind.CHOICE:
            letters, choices = column_letters(index), ",".join(map(_, parameter.choices.values()))
            rule = DataValidation("list", f'"{choices}"', sqref=f"{letters}2:{letters}{MOST_XLSX_ROWS}")
            sheet.data_validations.append(rule)
    guide = _sheet(
        book, _("How to fill it in"), [_("Column"), _("Needed"), _("What it holds")], (44, 14, 140)
    )
    for header, parameter in zip(headers, parameters, strict=True):
        meaning = f"{_(parameter.help)} {parameter.valid_range()}".strip()
        needed = _("yes") if parameter.required else ""
        guide.append([_cell(guide, text) for text in (header, needed, meaning)])
    book.save(file)


def _widths(headers: Sequence[str], rows: Sequence[Sequence[Cell]] = ()) -> list[int]:
    def width(index: int, header: str) -> int:
        longest = max((len(cell) for row in rows if isinstance(cell := row[index], str)), default=0)
        return max(min(max(len(header) + 3, 12), 24), min(longest + 2, 50))

    return [width(index, header) for index, header in enumerate(headers)]


def _sheet(book: Workbook, title: str, headers: Sequence[str], widths: Sequence[int] = ()) -> Any:
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    if widths:
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    cells = [_text_cell(sheet, header) for header in headers]
    for index, (width, cell) in enumerate(zip(widths or _widths(headers), cells, strict=True)):
        sheet.column_dimensions[column_letters(index)].width = width
        cell.font, cell.alignment = Font("Calibri", 11, bold=True), Alignment(wrap_text=True, vertical="top")
    sheet.append(cells)
    return sheet


def _cell(sheet: Any, content: Cell, number_format: str = "") -> Any:
    if isinstance(content, str | Unreadable):
        text = content if isinstance(content, str) else cell_text(content)
        return _text_cell(sheet, text) if text else None
    if isinstance(content, Percent):
        content, number_format = float(content), "0.0%"
    if content is None or isinstance(content, date) or not number_format:
        return content
    cell = WriteOnlyCell(sheet, content)
    cell.number_format = number_format
    return cell


def _text_cell(sheet: Any, text: str) -> Any:
    if not fits_a_cell(text):  # openpyxl would cut it short
        message = N_("The text “{start}…” is too long for a workbook's cell. Shorten it, or save as CSV.")
        raise InputError(_(message, start=" ".join(text[:40].split())))
    cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", without_isolates(text)))
    cell.data_type = "s"
    return cell
