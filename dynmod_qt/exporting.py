"""Writes results as a workbook or a PDF report, by the file's ending. Only the report needs Qt."""

from pathlib import Path

from dynmod_qt.errors import InputError
from dynmod_qt.files.disk import write_file
from dynmod_qt.files.overwriting import write_workbook
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.report.results import Results
from dynmod_qt.text.language import _


def check_export_name(path: Path) -> None:
    if path.suffix.lower() not in (".xlsx", ".pdf"):
        raise InputError(_("{file} cannot be written. End its name with .xlsx or .pdf.", file=path))


def export_results(
    results: Results, path: Path, long: bool = False, progress: Progress = no_progress
) -> Path | None:
    """`long` is for a PDF. Returns where the workbook that had this name is kept, if it had to be."""
    check_export_name(path)
    if path.suffix.lower() == ".pdf":
        from dynmod_qt.gui.headless import start_qt_for_drawing

        start_qt_for_drawing()
        from dynmod_qt.gui.printing.pdf import pdf_bytes

        write_file(path, pdf_bytes(results, progress=progress, long=long))
        return None
    from dynmod_qt.files.workbook.writer import workbook_bytes

    return write_workbook(path, workbook_bytes(results, progress))
