"""The cells of an xlsx workbook.

openpyxl gives either a formula or its stored value, so it would have to read each sheet twice to tell
an empty cell from a formula that was never calculated.
"""

import posixpath
import re
from functools import lru_cache
from typing import NamedTuple

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import column_index_from_string, range_boundaries

from dynmod_qt.files.tables import cells
from dynmod_qt.files.tables.cells import Cell, Percent, SheetBuilder, Unreadable, is_percent_format
from dynmod_qt.files.tables.package import Attributes, Package
from dynmod_qt.files.tables.serial_dates import iso_cell, serial_date

_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_ENDS_OF_A_FILLED_CELL = (b"</c>", b"</x:c>")
_YES = ("1", "true")
_column_number = lru_cache(maxsize=1000)(column_index_from_string)


class _Link(NamedTuple):
    kind: str
    path: str


def read_xlsx(package: Package, builder: SheetBuilder) -> None:
    book = next(path for kind, path in _links(package, "").values() if kind == "officeDocument")
    links, elements = _links(package, book), package.elements(book)
    parts, settings = dict(links.values()), dict(reversed(elements))  # recent Excel adds a second workbookPr
    sheets = [link.path for link in links.values() if link.kind == "worksheet"]
    if package.holds_more_than(cells.MOST_SHEET_CELLS, _ENDS_OF_A_FILLED_CELL, sheets):
        raise cells.too_many_cells(cells.MOST_SHEET_CELLS)
    reader = _CellReader(
        builder,
        _number_formats(package, parts["styles"]) if "styles" in parts else [],
        from_1904=settings.get("workbookPr", {}).get("date1904") in _YES,
        uncalculated=settings.get("calcPr", {}).get("fullCalcOnLoad") in _YES,
    )
    if parts.get("sharedStrings", "") in package:
        package.parse(parts["sharedStrings"], reader.start, reader.end, reader.text)
    for tag, sheet in elements:
        if tag == "sheet" and (link := links.get(sheet["id"])) and link.kind == "worksheet":
            builder.start_sheet(_unescaped(sheet["name"]), sheet.get("state", "visible") != "visible")
            package.parse(link.path, reader.start, reader.end, reader.text)


def _links(package: Package, part: str) -> dict[str, _Link]:
    """What a part refers to, by identifier."""
    folder, name = posixpath.split(part)
    return {
        link["Id"]: _Link(
            posixpath.basename(link["Type"]),
            posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
        )
        for tag, link in package.elements(posixpath.join(folder, "_rels", f"{name}.rels"))
        if tag == "Relationship"
    }


def _number_formats(package: Package, part: str) -> list[str]:
    """The number format of each cell style."""
    codes, formats, inside = dict(BUILTIN_FORMATS), [], ""
    for tag, attributes in package.elements(part):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            inside = tag
        elif (inside, tag) == ("numFmts", "numFmt"):
            codes[int(attributes["numFmtId"])] = attributes["formatCode"]
        elif (inside, tag) == ("cellXfs", "xf"):
            formats.append(codes.get(int(attributes.get("numFmtId", 0)), ""))
    return formats


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    halves = _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text)
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


class _CellReader:
    def __init__(self, builder: SheetBuilder, formats: list[str], from_1904: bool, uncalculated: bool):
        self._builder = builder
        self._percents = {str(style) for style, code in enumerate(formats) if is_percent_format(code)}
        self._dates = {str(style) for style, code in enumerate(formats) if is_date_format(code[:255])}
        self._from_1904, self._uncalculated = from_1904, uncalculated
        self._strings: list[str] = []
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._text: list[str] = []
        self._formula = ""
        self._in_text = self._has_formula = self._has_value = self._is_skipped = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c" or tag == "si":
            self._cell, self._text = attributes, []
            self._has_formula = self._has_value = self._is_skipped = False
        elif tag == "v" or tag == "is":
            # Some programs write both. The cell's type says which one counts.
            self._is_skipped = self._has_value and (tag == "is") != (self._cell.get("t") == "inlineStr")
            self._text = self._text if self._is_skipped else []
            self._in_text, self._has_value = tag == "v" and not self._is_skipped, True
        elif tag == "t":
            self._in_text = not self._is_skipped
        elif tag == "f":
            self._has_formula = self._in_text = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if attributes.get("hidden") in _YES:
                self._builder.note_hidden(self._row)
        elif tag == "mergeCell":
            left, top, _right, bottom = range_boundaries(attributes["ref"])
            if left and top:
                self._builder.note_merge(top - 1, left - 1, bottom - 1)
        elif tag == "rPh":  # how a word is pronounced
            self._is_skipped = True
        elif tag == "sheetData":
            self._row = -1

    def text(self, text: str) -> None:
        if self._in_text:
            self._text.append(text)

    def end(self, tag: str) -> None:
        self._in_text = False
        if tag == "f":
            self._formula, self._text = "".join(self._text), []
        elif tag == "c":
            name = self._cell.get("r")
            self._column = _column_number(name.rstrip("0123456789")) - 1 if name else self._column + 1
            self._builder.put(self._row, self._column, self._content("".join(self._text)))
            if self._has_formula:
                self._builder.note_formula(self._row, self._column, self._formula)
        elif tag == "si":
            self._strings.append(_unescaped("".join(self._text)))

    def _content(self, text: str) -> Cell:
        kind = self._cell.get("t", "n")
        if self._has_formula:
            # Programs that cannot calculate store nothing or 0, and ask Excel to calculate on opening.
            is_empty_text = kind == "str" and self._has_value
            if (text == "0" and kind == "n" and self._uncalculated) or not (text or is_empty_text):
                return Unreadable()
        if not text:
            return None
        if kind == "n":
            style = self._cell.get("s", "0")
            if style in self._dates:
                return serial_date(float(text), self._from_1904)
            return Percent(text) if style in self._percents else float(text)
        if kind == "s":
            return self._strings[int(text)]
        if kind == "e":
            return Unreadable(text)
        if kind == "b":
            return "TRUE" if text in _YES else "FALSE"
        return iso_cell(text) if kind == "d" else _unescaped(text)
