"""Writes a study and its results as a workbook."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from dynmod_qt.files.disk import using_temporary_files
from dynmod_qt.files.workbook.canvas import Book
from dynmod_qt.files.workbook.changes import AsExported
from dynmod_qt.files.workbook.input_links import Links
from dynmod_qt.files.workbook.input_sheets import add_input_sheets
from dynmod_qt.files.workbook.live_pages import LivePages
from dynmod_qt.files.workbook.looks import NAVY
from dynmod_qt.files.workbook.result_sheets import add_result_sheets
from dynmod_qt.files.workbook.room import able_to_open, require_room_for
from dynmod_qt.files.workbook.sheet_charts import Charts
from dynmod_qt.files.workbook.summary import Summary
from dynmod_qt.progress import Progress, no_progress, part_of
from dynmod_qt.report.results import Results
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.text.language import _


@contextmanager
def _collecting_no_garbage() -> Iterator[None]:
    """The formulas are many small objects that all stay in use: looking through them only takes time."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


@using_temporary_files()
@_collecting_no_garbage()
def workbook_bytes(results: Results, progress: Progress = no_progress) -> bytes:
    require_room_for(results.study)
    book = Book()
    first = book.add_sheet(_("Summary"), NAVY)
    summary, as_exported, charts = Summary(first, results), AsExported(book), Charts(book)
    inputs = add_input_sheets(Links(book, as_exported, summary.typed_here), results.study)
    live, pages = LivePages(book, results), []
    for index, answer in enumerate(results.answers):
        part_of(progress, 0, 2)(index / len(results.answers))
        pages.append(live.shown(answer))
    topics = add_result_sheets(book, as_exported, charts, pages)
    in_sight = [*topics, *inputs, *filter(None, [book.workings])]
    summary.fill(as_exported, pages, charts, in_sight)
    as_exported.finish()
    book.put_first([first, *in_sight])
    return able_to_open(book.to_bytes(part_of(progress, 1, 2)))


@using_temporary_files()
def template_bytes() -> bytes:
    """Empty parameter sheets for one herd. Once filled in, they open as a study."""
    book = Book()
    add_input_sheets(Links(book), Study((Scenario(_("My herd")),)), is_template=True)
    return book.to_bytes()
