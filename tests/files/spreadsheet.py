"""Edits exported workbooks by their names, and has LibreOffice work them out again."""

import shutil
import subprocess

import openpyxl
import pytest

from dynmod_qt.files.workbook.writer import workbook_bytes
from dynmod_qt.report.results import run_study
from dynmod_qt.report.topics import all_topics
from tests.files.workbook_editing import opened

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
LIVE_TOPICS = [topic for topic in all_topics() if topic.key in ("steady1", "steady2", "proj", "compare")]


def live_results(study):
    return run_study(study, topics=LIVE_TOPICS)


def live_book(study):
    """With its formulas and none of their values, as openpyxl keeps it."""
    return opened(workbook_bytes(live_results(study)))


def named(book, name):
    ((sheet, cells),) = book.defined_names[name].destinations
    return book[sheet][cells.replace("$", "")]


def converted(files, folder, ending="xlsx"):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", ending, "--outdir", folder / "out", *files]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [folder / "out" / f"{file.stem}.{ending}" for file in files]


def recalculated(books, folder):
    files = [folder / f"{number}.xlsx" for number in range(len(books))]
    for book, file in zip(books, files, strict=True):
        book.save(file)
    return converted(files, folder)


def values_of(file):
    return openpyxl.load_workbook(file, data_only=True)


def texts_of(sheet):
    return "\n".join(
        cell for row in sheet.iter_rows(values_only=True) for cell in row if isinstance(cell, str)
    )


def tables_of(sheet):
    """Every row, by the text that heads its block and by its own label."""
    found, title, follows_gap = {}, "", False
    for label, *cells in sheet.iter_rows(values_only=True):
        title, follows_gap = label if follows_gap and label else title, label is None and not any(cells)
        found.setdefault((title, label), cells)
    return found
