"""Edits exported workbooks by their names, and has LibreOffice work them out again."""

import html
import re
import shutil
import subprocess
import zipfile
from io import BytesIO

import pytest
from openpyxl.utils.cell import range_boundaries

from dynmod_qt.files.tables.sheets import read_sheets
from dynmod_qt.files.workbook.formulas.scenario import LIVE_SECTIONS
from dynmod_qt.files.workbook.writer import workbook_bytes
from dynmod_qt.report.results import run_study
from dynmod_qt.report.topics import all_topics

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
LIVE_TOPICS = [topic for topic in all_topics() if topic.key in (*LIVE_SECTIONS, "compare", "territories")]


def live_results(study):
    return run_study(study, topics=LIVE_TOPICS)


def live_book(study):
    return Workbook(workbook_bytes(live_results(study)))


class Workbook:
    """It works on the XML, since openpyxl takes seconds over the workings."""

    def __init__(self, content):
        self.content = content
        with zipfile.ZipFile(BytesIO(content)) as archive:
            self.parts = {
                name: archive.read(name).decode()
                for name in archive.namelist()
                if "xml" in name or "rels" in name
            }
        book = html.unescape(self.parts["xl/workbook.xml"])
        self.sheet_names = re.findall(r'<sheet [^>]*?name="(.*?)"', book)
        found = re.findall(r"<definedName [^>]*?name=\"(.*?)\"[^>]*>'?(.*?)'?!(.*?)<", book)
        self.names = {name: (sheet, cells.replace("$", "")) for name, sheet, cells in found}
        self._sheets = None

    def type(self, name, value):
        self.type_in(*self.names[name], value)

    def type_in(self, sheet, cell, value):
        part = f"xl/worksheets/sheet{self.sheet_names.index(sheet) + 1}.xml"
        if value is None:
            rest = "/>"
        elif isinstance(value, str):
            rest = f' t="inlineStr"><is><t>{html.escape(value)}</t></is></c>'
        else:
            rest = f"><v>{value!r}</v></c>"
        pattern = rf'(<c r="{cell}" s="\d+")(?:/>|.*?</c>)'
        self.parts[part], count = re.subn(pattern, lambda found: found[1] + rest, self.parts[part], count=1)
        assert count, cell

    def without_values(self):
        """As a program that cannot calculate saves it, so that no stored value can pass for a result."""
        saved = BytesIO()
        with zipfile.ZipFile(saved, "w") as archive:
            for name, text in self.parts.items():
                archive.writestr(name, re.sub(r'(?: t="\w+")?>(<f>[^<]*</f>)<v>[^<]*</v>', r">\1", text))
        return saved.getvalue()

    @property
    def sheets(self):
        self._sheets = self._sheets or {sheet.name: sheet for sheet in read_sheets(self.content)}
        return self._sheets

    def values(self, name):
        sheet, cells = self.names[name]
        left, top, right, _bottom = range_boundaries(cells)
        return [self.sheets[sheet].cell(top - 1, column) for column in range(left - 1, right)]

    def value(self, name):
        return self.values(name)[0]

    def text(self, sheet):
        cells = (cell for _row, _column, cell in self.sheets[sheet].cells() if isinstance(cell, str))
        return "\n".join(cells).replace("\xa0", " ")

    def tables(self, sheet):
        """Every row, by the text that heads its block and by its own label."""
        found, title, rows = {}, "", self.sheets[sheet].rows
        for index, (label, *cells) in sorted(rows.items()):
            title = title if index - 1 in rows or cells else label
            found.setdefault((title, label), cells)
        return found


def converted(contents, folder, ending="xlsx"):
    files = [folder / f"{number}.xlsx" for number in range(len(contents))]
    for content, file in zip(contents, files, strict=True):
        file.write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", ending, "--outdir", folder / "out", *files]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [folder / "out" / f"{file.stem}.{ending}" for file in files]


def recalculated(books, folder):
    return [
        Workbook(file.read_bytes()) for file in converted([book.without_values() for book in books], folder)
    ]
