"""Writes results as a workbook or a PDF report, by the file's ending. Only the report needs Qt."""

from pathlib import Path

from dynmod_qt.errors import InputError
from dynmod_qt.files.disk import write_file
from dynmod_qt.report.results import Results
from dynmod_qt.text.language import _


def check_export_name(path: Path) -> None:
    if path.suffix.lower() not in (".xlsx", ".pdf"):
        raise InputError(_("{file} cannot be written. End its name with .xlsx or .pdf.", file=path))


def export_results(results: Results, path: Path) -> None:
    check_export_name(path)
    if path.suffix.lower() == ".pdf":
        from dynmod_qt.gui.headless import start_qt_for_drawing

        start_qt_for_drawing()
        from dynmod_qt.gui.printing.pdf import pdf_bytes

        write_file(path, pdf_bytes(results))
    else:
        from dynmod_qt.files.workbook.writer import workbook_bytes

        write_file(path, workbook_bytes(results))
