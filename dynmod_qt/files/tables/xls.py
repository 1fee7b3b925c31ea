"""The cells of an Excel 97–2003 workbook."""

from io import StringIO

import xlrd

from dynmod_qt.files.tables.cells import Cell, Percent, SheetBuilder, Unreadable, is_percent_format
from dynmod_qt.files.tables.serial_dates import serial_date
from dynmod_qt.progress import Progress


def read_xls(content: bytes, builder: SheetBuilder, progress: Progress) -> None:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=StringIO()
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

    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        builder.start_sheet(sheet.name, bool(sheet.visibility))
        for row in range(sheet.nrows):
            progress((index + row / sheet.nrows) / book.nsheets)
            for column, cell in enumerate(sheet.row(row)):
                builder.put(row, column, typed(cell))
        book.unload_sheet(index)
