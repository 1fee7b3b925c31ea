"""Writes a study and its results as a workbook."""

from dynmod_qt.files.workbook.canvas import Book
from dynmod_qt.files.workbook.input_sheets import add_input_sheets
from dynmod_qt.report.results import Results
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.text.language import _


def workbook_bytes(results: Results) -> bytes:
    book = Book()
    add_input_sheets(book, results.study)
    return book.to_bytes()


def template_bytes() -> bytes:
    """Empty parameter sheets for one herd. Once filled in, they open as a study."""
    book = Book()
    add_input_sheets(book, Study((Scenario(_("My herd")),)), is_template=True)
    return book.to_bytes()
