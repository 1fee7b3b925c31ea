"""The report as a PDF file. Charts are widgets, so it is drawn on the interface thread."""

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QPdfWriter

from dynmod_qt.gui.dialogs import TITLE
from dynmod_qt.gui.printing.paper import draw_report, set_up_paper
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.report.results import Results
from dynmod_qt.text.language import _
from dynmod_qt.version import VERSION


def pdf_bytes(
    results: Results, title: str = "", progress: Progress = no_progress, long: bool = False
) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setCreator(f"{TITLE} {VERSION}")
    writer.setTitle(title or _("Herd study"))
    set_up_paper(writer)
    draw_report(writer, results, title, progress, long)
    return bytes(buffer.data().data())
