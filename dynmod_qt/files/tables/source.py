"""Where a table comes from, and its rows before any of them is understood."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from dynmod_qt.errors import InputError
from dynmod_qt.files.decoding import find_encoding
from dynmod_qt.files.disk import read_file
from dynmod_qt.files.tables.cells import (
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_ROWS,
    Cell,
    Sheet,
    address,
    too_large,
    too_many_cells,
)
from dynmod_qt.files.tables.choices import SEPARATORS, Choices
from dynmod_qt.files.tables.sheets import is_workbook, read_sheets
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.places import placed
from dynmod_qt.text.language import _, fold
from dynmod_qt.text.quoting import listed, quoted

MOST_MEGABYTES = 500
SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")
_LONGEST_LINE = 1_000_000
_MARKUP = re.compile(
    rb"[\s\xef\xbb\xbf\xfe\xff]*(?:<(?:(?P<xml>\?xml|workbook)|!doctype|html|head|meta|style|body|div|table)\b"
    rb"|mime-version:)",
    re.IGNORECASE,
)
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)

Record = tuple[int, list[Cell]]
"""A row that is not blank, with its index in the sheet."""


class _Addressed:
    """How rows and cells, counted from 0, are named to the user."""

    def row_number(self, index: int) -> int:
        return index + 1

    def row_label(self, index: int) -> str:
        return str(self.row_number(index))

    def cell_name(self, index: int, column: int | None) -> str:
        if column is None:
            return _("row {row}", row=index + 1)
        return _("cell {cell}", cell=address(index, column))


@dataclass(frozen=True)
class SheetGrid(_Addressed):
    file: str
    sheet: Sheet

    @property
    def place(self) -> str:
        return _("{file}, sheet {name}", file=self.file, name=quoted(self.sheet.name))

    def records(self, progress: Progress = no_progress) -> Iterator[Record]:
        for done, (index, cells) in enumerate(sorted(self.sheet.rows.items())):
            if done % 1000 == 0:
                progress(done / len(self.sheet.rows))
            if any(cell.strip() if isinstance(cell, str) else cell is not None for cell in cells):
                yield index, cells


@dataclass(frozen=True)
class TextGrid(_Addressed):
    """Decoded and split again at each reading, so that a long file is never held as cells."""

    place: str
    content: bytes
    encoding: str
    separator: str

    def records(self, progress: Progress = no_progress) -> Iterator[Record]:
        reader = csv.reader(self._lines(progress), delimiter=self.separator, skipinitialspace=True)
        index, line = -1, 0
        try:
            for index, cells in enumerate(reader):
                if len(cells) > MOST_COLUMNS:
                    raise InputError(placed(self.place, str(too_large())))
                if reader.line_num > line + 1 and not self._quotes_pair_up:
                    raise self._open_quote(index)
                line = reader.line_num
                if cells and (cells[0].strip() or "".join(cells).strip()):
                    yield index, cells  # type: ignore[misc]
        except csv.Error as error:
            raise self._open_quote(index + 1) from error

    @cached_property
    def _quotes_pair_up(self) -> bool:
        """A cell of several lines is either meant, or a stray quote that has swallowed the next rows."""
        lines = self._lines(no_progress)
        try:
            for _cells in csv.reader(lines, delimiter=self.separator, skipinitialspace=True, strict=True):
                pass
        except csv.Error:
            return False
        return True

    def _lines(self, progress: Progress) -> Iterator[str]:
        raw = io.BytesIO(self.content)
        count = 0
        try:
            with io.TextIOWrapper(raw, self.encoding, newline=None) as text:
                while line := text.readline(_LONGEST_LINE):
                    if len(line) >= _LONGEST_LINE or "\0" in line:
                        raise InputError(placed(self.place, _not_a_table()))
                    if count % 1000 == 0:
                        progress(raw.tell() / len(self.content))
                    count += 1
                    yield line.strip("\ufeff\x1a")
        except (UnicodeError, LookupError) as error:
            message = _(
                "The text is not in the encoding {encoding}. Choose another, or save the file as CSV UTF-8.",
                encoding=self.encoding,
            )
            raise InputError(placed(self.place, message)) from error

    def _open_quote(self, index: int) -> InputError:
        message = _(
            "A quotation mark in row {row} is never closed, or a cell there is far too long. Correct it.",
            row=index + 1,
        )
        return InputError(placed(self.place, message))


Grid = SheetGrid | TextGrid


@dataclass(frozen=True)
class Source:
    """A workbook's sheets, or else text."""

    name: str
    content: bytes = b""
    sheets: tuple[Sheet, ...] = ()

    @cached_property
    def encoding(self) -> str:
        return find_encoding(self.content)

    def grids(self, choices: Choices) -> list[Grid]:
        """Each way to see the source as rows that the user has not ruled out, the likeliest first."""
        if self.sheets:
            return [SheetGrid(self.name, sheet) for sheet in self._sheets_named(choices.sheet)]
        encoding = choices.encoding or self.encoding
        separators = choices.separator or self._declared_separator() or SEPARATORS
        return [TextGrid(self.name, self.content, encoding, separator) for separator in separators]

    def _sheets_named(self, name: str | None) -> list[Sheet]:
        if name is None:
            return [sheet for sheet in self.sheets if not sheet.hidden] or list(self.sheets)
        found = [sheet for sheet in self.sheets if sheet.name == name]
        found += [sheet for sheet in self.sheets if fold(sheet.name) == fold(name)]
        if not found:
            names = listed(sheet.name for sheet in self.sheets)
            message = _(
                "No sheet named {name} holds a table. Choose from: {names}.", name=quoted(name), names=names
            )
            raise InputError(placed(self.name, message))
        return found[:1]

    def _declared_separator(self) -> str:
        """Excel's `sep=;` line."""
        first_line = self.content[:64].decode(self.encoding, "ignore").splitlines()[:1]
        found = _SEPARATOR_LINE.fullmatch("".join(first_line))
        return found[1] if found and found[1] in SEPARATORS else ""


def open_table(path: Path, progress: Progress = no_progress) -> Source:
    """The format is told from the content, whatever the file's name."""
    content = read_file(path, MOST_MEGABYTES)
    if markup := _MARKUP.match(content[:1000].replace(b"\0", b"")):
        message = _(
            "This is a file of {kind}, whatever its name. Open it in a spreadsheet and save it as .xlsx.",
            kind="XML" if markup["xml"] else "HTML",
        )
        raise InputError(placed(path.name, message))
    if not is_workbook(content):
        return _text_source(path.name, content)
    try:
        sheets = read_sheets(content, progress)
    except InputError as error:
        raise InputError(placed(path.name, str(error))) from error
    return Source(path.name, sheets=tuple(sheet for sheet in sheets if sheet.rows))


def pasted_table(text: str) -> Source:
    return _text_source(_("Clipboard"), text.encode("utf-8", "replace"))


def _text_source(name: str, content: bytes) -> Source:
    """Counting bytes refuses an oversized table long before reading it would."""
    if max(content.count(b"\n"), content.count(b"\r")) > MOST_ROWS:
        raise InputError(placed(name, str(too_large())))
    if len(content) > MOST_CELLS and any(
        content.count(separator.encode()) > MOST_CELLS for separator in SEPARATORS
    ):
        raise InputError(placed(name, str(too_many_cells(MOST_CELLS))))
    return Source(name, content)


def _not_a_table() -> str:
    return _(
        "This is not a table: it holds binary data or an endless line. Choose an xlsx, xls, ods or CSV file."
    )
