"""Exports a study and edits the workbook as someone would in a spreadsheet."""

from io import BytesIO

import openpyxl

from dynmod_qt.files.workbook.reader import study_from_workbook
from dynmod_qt.files.workbook.writer import workbook_bytes
from dynmod_qt.report.results import Results
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.study.scenario import Study


def cattle(changes=None):
    return Study((EXAMPLES["cattle"].build().scenarios[0].with_changes(changes or {}),))


def exported(study):
    """The parameter sheets alone, which are all that is read back."""
    return workbook_bytes(Results(study, []))


def opened(content):
    return openpyxl.load_workbook(BytesIO(content))


def saved(book):
    content = BytesIO()
    book.save(content)
    return content.getvalue()


def reread(book):
    return study_from_workbook(saved(book))[0]


def cell_with(sheet, value):
    return next(cell for row in sheet.iter_rows() for cell in row if cell.value == value)


def input_cell(sheet, row_key, column_key="value"):
    key_row = cell_with(sheet, "exported").row
    column = next(cell.column for cell in sheet[key_row] if cell.value == column_key)
    return sheet.cell(cell_with(sheet, row_key).row, column)
