"""Writes a study and its results as a workbook."""

from dynmod_qt.files.workbook.canvas import Book
from dynmod_qt.files.workbook.input_sheets import add_input_sheets
from dynmod_qt.files.workbook.looks import NAVY
from dynmod_qt.files.workbook.result_sheets import add_result_sheets
from dynmod_qt.files.workbook.summary import fill_summary
from dynmod_qt.report.results import Results
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.text.language import _


def workbook_bytes(results: Results) -> bytes:
    book = Book()
    summary = book.add_sheet(_("Summary"), NAVY)
    topics, chart_data = add_result_sheets(book, results)
    add_input_sheets(book, results.study)
    if chart_data:
        book.move_to_end(chart_data)
    fill_summary(summary, results, topics, book.canvases[1:])
    return book.to_bytes()


def template_bytes() -> bytes:
    """Empty parameter sheets for one herd. Once filled in, they open as a study."""
    book = Book()
    add_input_sheets(book, Study((Scenario(_("My herd")),)), is_template=True)
    return book.to_bytes()
