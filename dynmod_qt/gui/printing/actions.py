"""The report, as a PDF file or on a printer. Charts are widgets, so it is drawn on the interface thread."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QPdfWriter
from PySide6.QtWidgets import QDialog, QProgressDialog, QWidget

from dynmod_qt.errors import DynmodError
from dynmod_qt.gui import dialogs
from dynmod_qt.gui.jobs import PROGRESS_STEPS
from dynmod_qt.gui.printing.paper import draw_report, set_up_paper
from dynmod_qt.progress import CancelledError, Progress, no_progress
from dynmod_qt.report.results import Results
from dynmod_qt.text.language import _
from dynmod_qt.version import VERSION

if TYPE_CHECKING:
    from dynmod_qt.gui.window import MainWindow

__all__ = ["export_pdf", "pdf_bytes", "print_results", "print_study"]


def pdf_bytes(results: Results, title: str = "", progress: Progress = no_progress) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setCreator(f"{dialogs.TITLE} {VERSION}")
    writer.setTitle(title or _("Herd study"))
    set_up_paper(writer)
    draw_report(writer, results, title, progress)
    return bytes(buffer.data().data())


def print_results(parent: QWidget, results: Results, title: str = "") -> None:
    """Asks for the printer and the pages."""
    from PySide6.QtPrintSupport import QPrintDialog, QPrinter

    printer = QPrinter()
    printer.setDocName(title or _("Herd study"))
    set_up_paper(printer)
    dialog = QPrintDialog(printer, parent)
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    if accepted:
        try:
            with _progress_dialog(parent, printer.abort) as progress:
                draw_report(printer, results, title, progress)
        except DynmodError as error:
            dialogs.show_error(parent, str(error))


def export_pdf(window: "MainWindow") -> None:
    def content() -> bytes | None:
        if results := _results(window):
            with _progress_dialog(window) as progress:
                return pdf_bytes(results, _title(window), progress)
        return None

    kinds, name = f"{_('PDF report')} (*.pdf)", f"{window.files.name}.pdf"
    if path := dialogs.choose_file_to_save(window, _("Export to PDF"), kinds, name):
        window.files.export(path, content)


def print_study(window: "MainWindow") -> None:
    if results := _results(window):
        print_results(window, results, _title(window))


def _results(window: "MainWindow") -> Results | None:
    return window.files.with_results(lambda results: results)


def _title(window: "MainWindow") -> str:
    return window.files.name if window.files.origin.path else ""


@contextmanager
def _progress_dialog(parent: QWidget, on_cancel: Callable[[], object] = lambda: None) -> Iterator[Progress]:
    """Cancel leaves the block."""
    dialog = QProgressDialog(_("Drawing the report…"), _("Cancel"), 0, PROGRESS_STEPS + 1, parent)
    dialog.setWindowTitle(dialogs.TITLE)
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    dialog.setMinimumDuration(400)

    def progress(share_done: float) -> None:
        dialog.setValue(round(share_done * PROGRESS_STEPS))  # a modal dialog handles its events here
        if dialog.wasCanceled():
            on_cancel()
            raise CancelledError

    try:
        with suppress(CancelledError):
            yield progress
    finally:
        dialog.reset()
        dialog.deleteLater()
