"""What the File menu's exports and “Print” do."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QProgressDialog, QWidget

from dynmod_qt.errors import DynmodError
from dynmod_qt.files.disk import refuse_to_replace_input, write_file
from dynmod_qt.files.overwriting import kept_message, write_workbook
from dynmod_qt.gui import dialogs
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.export.banner import WrittenBanner
from dynmod_qt.gui.export.dialog import Destination, ExportDialog, offers
from dynmod_qt.gui.file_actions import FileActions
from dynmod_qt.gui.jobs import PROGRESS_STEPS, wait_for
from dynmod_qt.gui.printing.paper import draw_report, set_up_paper
from dynmod_qt.gui.printing.pdf import pdf_bytes
from dynmod_qt.progress import CancelledError, Progress, part_of
from dynmod_qt.report.results import Results, run_study
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.validation import study_problems
from dynmod_qt.text.language import _


@dataclass(frozen=True)
class _Order:
    """What the user chose. `path` is None for the printer."""

    run: Callable[[Progress], Results]
    path: Path | None
    long: bool


@dataclass(frozen=True)
class Exports:
    window: QWidget
    document: Document
    files: FileActions
    banner: WrittenBanner
    in_sight: Study
    """The study with what the tab in sight suggests."""

    def workbook(self) -> None:
        def work(order: _Order, progress: Progress) -> bytes:
            from dynmod_qt.files.workbook.writer import workbook_bytes

            return workbook_bytes(order.run(part_of(progress, 0, 2)), part_of(progress, 1, 2))

        order = self._ask(_("Export to Excel"), self._destination(_("Excel workbook"), ".xlsx"))
        if order and order.path:
            self._write(order.path, lambda: wait_for(self.window, _("Working…"), partial(work, order)))

    def template(self) -> None:
        from dynmod_qt.files.workbook.writer import template_bytes

        kinds, name = f"{_('Excel workbook')} (*.xlsx)", f"{_('Dynmod template')}.xlsx"
        if path := dialogs.choose_file_to_save(self.window, _("Save a blank template"), kinds, name):
            self._write(path, lambda: wait_for(self.window, _("Working…"), lambda progress: template_bytes()))

    def pdf(self) -> None:
        def content(order: _Order) -> bytes | None:
            if results := wait_for(self.window, _("Working…"), order.run):
                with _progress_dialog(self.window) as progress:
                    return pdf_bytes(results, self._title(), progress, order.long)
            return None

        order = self._ask(_("Export to PDF"), self._destination(_("PDF report"), ".pdf"), is_a_report=True)
        if order and order.path:
            self._write(order.path, partial(content, order))

    def print_report(self) -> None:
        order = self._ask(_("Print"), None, is_a_report=True)
        if order and (results := wait_for(self.window, _("Working…"), order.run)):
            _print_results(self.window, results, self._title(), order.long)

    def _destination(self, kind: str, suffix: str) -> Destination:
        return Destination(dialogs.unused_path(self.files.file_name + suffix), f"{kind} (*{suffix})")

    def _ask(self, title: str, destination: Destination | None, is_a_report: bool = False) -> _Order | None:
        offered = offers(self.document.study, self.in_sight)
        dialog = ExportDialog(self.window, title, offered, destination, is_a_report)
        is_accepted = dialog.exec()
        dialog.deleteLater()
        if not is_accepted:
            return None
        chosen = dialog.chosen()
        # What was kept may rest on a suggestion, such as the herd that PROJ starts from.
        is_lacking = len(study_problems(self.in_sight)) < len(study_problems(self.document.study))
        if is_lacking or any(offer.is_suggested for offer in chosen):
            self.document.replace_study(self.in_sight)
        run = partial(run_study, self.document.study, topics=[offer.topic for offer in chosen])
        return _Order(run, dialog.destination.path if dialog.destination else None, dialog.long.isChecked())

    def _write(self, path: Path, content: Callable[[], bytes | None]) -> None:
        """`content` gives None if the user cancels."""
        self.banner.put_away()
        try:
            refuse_to_replace_input(path, filter(None, [self.files.origin.path]))
            if (made := content()) is None:
                return
            remark = wait_for(self.window, _("Writing the file…"), partial(_store, path, made), must_end=True)
        except DynmodError as error:
            dialogs.show_error(self.window, str(error))
            return
        if remark is not None:
            self.banner.show_file(path, remark)

    def _title(self) -> str:
        return self.files.name if self.files.origin.path else ""


def _store(path: Path, content: bytes, progress: Progress) -> str:
    """Returns what the user should know about the file that was there."""
    if path.suffix.lower() != ".xlsx":
        write_file(path, content)
        return ""
    kept = write_workbook(path, content)
    return kept_message(kept) if kept else ""


def _print_results(parent: QWidget, results: Results, title: str, long: bool) -> None:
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
                draw_report(printer, results, title, progress, long)
        except DynmodError as error:
            dialogs.show_error(parent, str(error))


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
