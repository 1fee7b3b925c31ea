"""The cells of an OpenDocument spreadsheet."""

from dynmod_qt.files.tables.cells import Cell, Percent, SheetBuilder, Unreadable
from dynmod_qt.files.tables.package import Attributes, Package
from dynmod_qt.files.tables.serial_dates import iso_cell

_CELLS = ("table-cell", "covered-table-cell")
_NOT_CELL_TEXT = ("annotation", "frame", "custom-shape", "shapes", "dde-links")
_LONGEST_GAP = 100


def read_ods(package: Package, builder: SheetBuilder) -> None:
    reader = _CellReader(builder)
    package.parse("content.xml", reader.start, reader.end, reader.text)


class _CellReader:
    def __init__(self, builder: SheetBuilder) -> None:
        self._builder = builder
        self._style = ""
        self._hidden_styles: set[str] = set()
        self._row = self._column = self._skipping = self._paragraphs = 0
        self._down = 1
        self._cell: Attributes = {}
        self._text: list[str] = []
        self._in_paragraph = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if self._skipping or tag in _NOT_CELL_TEXT:
            self._skipping += 1
        elif tag in _CELLS:
            self._cell, self._text, self._paragraphs = attributes, [], 0
        elif tag == "p":
            self._text.append("\n" if self._paragraphs else "")
            self._paragraphs += 1
            self._in_paragraph = True
        elif tag == "s":
            self.text(" " * min(int(attributes.get("text:c", 1)), _LONGEST_GAP))
        elif tag in ("tab", "line-break"):
            self.text("\t" if tag == "tab" else "\n")
        elif tag == "table-row":
            self._column, self._down = 0, max(int(attributes.get("table:number-rows-repeated", 1)), 1)
            if attributes.get("table:visibility", "visible") != "visible":
                self._builder.note_hidden(self._row, self._down)
        elif tag == "table":
            hidden = attributes.get("table:style-name") in self._hidden_styles
            self._builder.start_sheet(attributes.get("table:name", ""), hidden)
            self._row = 0
        elif tag == "style":
            self._style = attributes.get("style:name", "")
        elif tag == "table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, text: str) -> None:
        if self._in_paragraph and not self._skipping:
            self._text.append(text)

    def end(self, tag: str) -> None:
        if self._skipping:
            self._skipping -= 1
        elif tag == "p":
            self._in_paragraph = False
        elif tag in _CELLS:
            across = max(int(self._cell.get("table:number-columns-repeated", 1)), 1)
            self._builder.put(self._row, self._column, self._content("".join(self._text)), across, self._down)
            self._builder.note_formula(self._row, self._column, self._cell.get("table:formula", ""))
            last_row = self._row + int(self._cell.get("table:number-rows-spanned", 1)) - 1
            self._builder.note_merge(self._row, self._column, last_row)
            self._column += across
        elif tag == "table-row":
            self._row += self._down

    def _content(self, text: str) -> Cell:
        cell = self._cell
        kind, has_formula = cell.get("office:value-type"), "table:formula" in cell
        if cell.get("calcext:value-type") == "error" or kind == "error":
            return Unreadable(text or "#N/A")
        if kind in ("float", "currency", "percentage"):
            if "office:value" not in cell:
                return Unreadable()
            return Percent(cell["office:value"]) if kind == "percentage" else float(cell["office:value"])
        if kind == "date":
            return iso_cell(cell["office:date-value"])
        if kind == "boolean":
            return cell.get("office:boolean-value", text).upper()
        if has_formula and kind is None and not self._paragraphs:
            return Unreadable()
        return cell.get("office:string-value") or text
