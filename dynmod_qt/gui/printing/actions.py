"""What the File menu's “Export to PDF” and “Print” do."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QProgressDialog, QWidget

from dynmod_qt.errors import DynmodError
from dynmod_qt.gui import dialogs
from dynmod_qt.gui.file_actions import FileActions
from dynmod_qt.gui.jobs import PROGRESS_STEPS
from dynmod_qt.gui.printing.paper import draw_report, set_up_paper
from dynmod_qt.gui.printing.pdf import pdf_bytes
from dynmod_qt.progress import CancelledError, Progress
from dynmod_qt.report.results import Results
from dynmod_qt.text.language import _


def export_pdf(parent: QWidget, files: FileActions) -> None:
    def content() -> bytes | None:
        if results := _results(files):
            with _progress_dialog(parent) as progress:
                return pdf_bytes(results, _title(files), progress)
        return None

    kinds, name = f"{_('PDF report')} (*.pdf)", f"{files.name}.pdf"
    if path := dialogs.choose_file_to_save(parent, _("Export to PDF"), kinds, name):
        files.export(path, content)


def print_study(parent: QWidget, files: FileActions) -> None:
    if results := _results(files):
        _print_results(parent, results, _title(files))


def _print_results(parent: QWidget, results: Results, title: str) -> None:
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


def _results(files: FileActions) -> Results | None:
    return files.with_results(lambda results: results)


def _title(files: FileActions) -> str:
    return files.name if files.origin.path else ""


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
