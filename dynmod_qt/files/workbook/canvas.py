"""Sheets that are filled in any order, and laid out for the screen and for print."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break

from dynmod_qt.files.workbook import openpyxl_inside
from dynmod_qt.files.workbook.looks import FONT, Look
from dynmod_qt.files.workbook.sheet_xml import Content, Entry, RowWriter, with_rows
from dynmod_qt.files.workbook.terms import Term
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.text.direction import without_isolates

ROW_POINTS = 15.5
USUAL_WIDTH = 12.0
_A4 = 9
# The characters across an A4 page at full size, and its height in points.
_LYING_PAGE, _UPRIGHT_PAGE = (140, 495), (96, 750)
_WIDEST_UPRIGHT, _WIDEST_SINGLE_PAGE = 160, 320
_MOST_SQUEEZED = 1.35  # pages that are printed as one
_CELL = re.compile(r"([A-Z]+)(\d+)")
_GAP_POINTS = 8
_WIDE_SHEET_SCALE = 0.7
_TALLEST_ROW = 409
_LONGEST_SHEET_NAME = 31
_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\]")


def address(row: int, column: int) -> str:
    return f"{get_column_letter(column)}{row}"


def plain_text(text: str) -> str:
    """For a title or a name, where no escape is understood."""
    return " ".join("".join(c if c.isprintable() else " " for c in without_isolates(text)).split())


class Canvas:
    """One sheet. Rows and columns count from 1, and `row` is the next free row."""

    def __init__(self, sheet: Any, about: str) -> None:
        self.sheet = sheet
        self.about = about
        self.row = 1
        self.widths: dict[int, float] = {}
        self.heights: dict[int, float] = {}
        self.cells: dict[int, dict[int, Entry]] = defaultdict(dict)
        self.more_rows: Iterable[Sequence[Entry | None]] = ()
        """Rows below the others, made only as they are written, since a table can be long."""
        self._texts: list[tuple[int, int, int, str, Look]] = []
        self._blocks: list[tuple[int, int]] = []
        self._block_goes_on = False
        self._frozen_rows = 0
        self.rules: dict[object, Any] = {}
        """Limits on what is typed. Cells with the same limits share one."""

    @property
    def name(self) -> str:
        return self.sheet.title

    def put(self, row: int, column: int, content: Content, look: Look, span: int = 1) -> None:
        for covered in range(column + 1, column + span):
            self.cells[row][covered] = (None, look)
        self.cells[row][column] = (content, look)
        if span > 1:
            self.sheet.merged_cells.ranges.add(CellRange(None, column, row, column + span - 1, row))
        text = content.value if isinstance(content, Term) else content
        if isinstance(text, str):
            self._texts.append((row, column, span, text, look))

    def make_room(self, row: int, text: str, look: Look, span: int) -> None:
        """For a text that a formula may give later."""
        self._texts.append((row, 1, span, text, look))

    def reference(self, cells: str) -> str:
        """For a formula on another sheet."""
        return f"{quote_sheetname(self.name)}!" + _CELL.sub(r"$\1$\2", cells)

    def add(self, *entries: Entry | None) -> int:
        """Fills the next row from its first column, and returns its number."""
        for column, entry in enumerate(entries, 1):
            if entry:
                self.put(self.row, column, *entry)
        self.row += 1
        return self.row - 1

    def add_across(self, text: Content, look: Look, span: int) -> None:
        self.put(self.row, 1, text, look, span)
        self.row += 1

    def add_band(self, text: str, look: Look, span: int) -> None:
        """A coloured row whose text runs on across it."""
        self.add((text, look), *[(None, look)] * (span - 1))

    def link(self, row: int, column: int, target: "Canvas") -> None:
        location = f"{quote_sheetname(target.name)}!A1"
        openpyxl_inside.add_link(self.sheet, address(row, column), location)

    def widen(self, column: int, width: float) -> None:
        self.widths[column] = max(self.widths.get(column, 0), width)

    def width_of(self, first: int, last: int) -> float:
        return sum(self.widths.get(column, USUAL_WIDTH) for column in range(first, last + 1))

    def freeze(self, rows: int, columns: int = 0) -> None:
        """Keeps the first rows and columns in view, and repeats the rows on each printed page."""
        self.sheet.freeze_panes = address(rows + 1, columns + 1)
        self._frozen_rows = rows
        self.sheet.print_title_rows = f"1:{rows}"

    @contextmanager
    def kept_together(self, with_the_next: bool = False) -> Iterator[None]:
        """Rows that follow a small gap, and that printing does not part if they fit on a page."""
        self.heights[self.row] = _GAP_POINTS
        self.row += 1
        first = self._blocks.pop()[0] if self._block_goes_on else self.row
        yield
        self._blocks.append((first, self.row))
        self._block_goes_on = with_the_next

    def set_up_printing(self, columns: int, rows: int | None = None, one_page: bool = False) -> None:
        sheet, width, rows = self.sheet, self.width_of(1, columns), rows or self.row - 1
        self.widths = dict.fromkeys(range(1, columns + 1), USUAL_WIDTH) | self.widths
        self._fit_rows()
        is_upright = width <= _WIDEST_UPRIGHT
        page_width, page_points = _UPRIGHT_PAGE if is_upright else _LYING_PAGE
        sheet.print_area = f"A1:{address(rows, columns)}"
        sheet.page_setup.orientation = "portrait" if is_upright else "landscape"
        sheet.page_setup.paperSize = _A4
        if width > _WIDEST_SINGLE_PAGE:
            scale = _WIDE_SHEET_SCALE
            sheet.page_setup.scale, sheet.print_title_cols = round(100 * scale), "A:A"
        else:
            scale = min(page_width / width, 1)
            one_page |= self._height_of(1, rows + 1) * scale < _MOST_SQUEEZED * page_points
            sheet.sheet_properties.pageSetUpPr.fitToPage = True
            sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, int(one_page)
        sheet.page_margins = PageMargins(0.5, 0.5, 0.5, 0.7, 0.3, 0.3)
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "&P / &N"
        if not one_page:
            self._break_pages(page_points / scale, rows)

    def _break_pages(self, page_height: float, rows: int) -> None:
        room, used = page_height - self._height_of(1, self._frozen_rows + 1), 0.0
        for first, end in (block for block in self._blocks if block[0] <= rows):
            height = self._height_of(first - 1, min(end, rows + 1))
            if used and used + height > room and (height <= room or used > room / 2):
                self.sheet.row_breaks.append(Break(id=first - 2))
                used = 0
            used = (used + height) % room

    def _height_of(self, first: int, end: int) -> float:
        return sum(self.heights.get(row, ROW_POINTS) for row in range(first, end))

    def _fit_rows(self) -> None:
        """Excel does not fit a row to merged cells, so heights are worked out from the texts."""
        for row, column, span, text, look in self._texts:
            room = self.width_of(column, column + span - 1) * (10.5 if look.bold else 11.3) / look.size
            lines = _line_count(text, max(int(room) - 1 - look.indent, 1)) if look.wrap else 1
            height = min(lines * look.size * 1.25 + (6 if look.size > 10 else 3), _TALLEST_ROW)
            self.heights[row] = max(self.heights.get(row, ROW_POINTS), height)
        self._texts.clear()

    def finish(self, workings: str) -> list[bytes]:
        """Closes the sheet, still empty, and returns its rows. `workings` names that sheet in formulas."""
        self._fit_rows()
        for column, width in self.widths.items():
            self.sheet.column_dimensions[get_column_letter(column)].width = width
        self.sheet.close()
        writer, end = RowWriter(self.sheet, workings), max([self.row - 1, *self.cells]) + 1
        rows = [
            writer.row(row, sorted(self.cells[row].items()), self.heights.get(row, ROW_POINTS))
            for row in range(1, end)
        ]
        return rows + [
            writer.row(row, enumerate(entries, 1)) for row, entries in enumerate(self.more_rows, end)
        ]


class Book:
    def __init__(self) -> None:
        self._workbook = Workbook(write_only=True)
        # Column widths are counted in the digits of the first font, so it must be one that every system has.
        openpyxl_inside.set_first_font(self._workbook, openpyxl_inside.OrderedFont(FONT, 10))
        self._workbook.properties.creator = "Dynmod Qt"
        self.canvases: list[Canvas] = []
        self.workings: Canvas | None = None
        self.names: dict[str, str] = {}
        """What each name refers to."""
        self.paths: dict[str, str] = {}
        """For the names of inputs."""

    def add_sheet(self, title: str, tab_colour: str, about: str = "", suffix: str = "") -> Canvas:
        """`suffix` stays whole where the title is cut to the length that Excel allows."""
        title = plain_text(_NOT_IN_SHEET_NAMES.sub(" ", title)).replace("'", "’")
        taken = {canvas.name.casefold() for canvas in self.canvases}
        endings = (suffix + (f" ({count})" if count > 1 else "") for count in range(1, len(taken) + 2))
        names = (_shortened(title, _LONGEST_SHEET_NAME - len(ending)) + ending for ending in endings)
        sheet = self._workbook.create_sheet(next(name for name in names if name.casefold() not in taken))
        sheet.sheet_properties.tabColor = tab_colour
        sheet.sheet_view.showGridLines = False
        self.canvases.append(Canvas(sheet, about))
        return self.canvases[-1]

    def define(self, name: str, canvas: Canvas, cells: str) -> None:
        self.names[name] = canvas.reference(cells)

    def put_first(self, canvases: list[Canvas]) -> None:
        self.canvases = list(dict.fromkeys([*canvases, *self.canvases]))
        openpyxl_inside.put_in_order(self._workbook, [canvas.sheet for canvas in self.canvases])

    def to_bytes(self, progress: Progress = no_progress) -> bytes:
        workings = self.workings.reference("") if self.workings else ""
        rows = []
        for index, canvas in enumerate(self.canvases):
            progress(index / len(self.canvases))
            rows.append(canvas.finish("" if canvas is self.workings else workings))
        empty = BytesIO()
        self._workbook.save(empty)
        paths = (canvas.sheet.path.lstrip("/") for canvas in self.canvases)
        return with_rows(empty, dict(zip(paths, rows, strict=True)), self.names)


def _shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1].rstrip() + "…"


def _line_count(text: str, room: int) -> int:
    return sum(1 if len(line) <= room else len(textwrap.wrap(line, room)) for line in text.split("\n"))
