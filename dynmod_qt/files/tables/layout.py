"""Finds a table in its source: the sheet or the separator, the header, and which column is which."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from itertools import islice, zip_longest
from typing import NamedTuple

from dynmod_qt.errors import InputError
from dynmod_qt.files.decoding import CODE_PAGES
from dynmod_qt.files.tables.cell_text import cell_text, means_no_value
from dynmod_qt.files.tables.cells import Cell, column_letters
from dynmod_qt.files.tables.choices import Choices
from dynmod_qt.files.tables.columns import Column, Columns, Matcher, as_columns, is_unit, name_key
from dynmod_qt.files.tables.date_cells import DateReadings, read_date
from dynmod_qt.files.tables.number_cells import Form, read_cell
from dynmod_qt.files.tables.source import Grid, Record, SheetGrid, Source, TextGrid
from dynmod_qt.files.tables.turning import TurnedGrid, turned
from dynmod_qt.study.parameter import Kind
from dynmod_qt.study.places import placed
from dynmod_qt.text.language import _, fold
from dynmod_qt.text.quoting import listed, quoted

ROWS_SEARCHED = 50
_WIDEST_SEARCH = 500


@dataclass(frozen=True)
class TableLayout:
    """Where a table's header is, and which of its columns is which."""

    grid: Grid
    columns: tuple[Column, ...]
    header_row: int
    """The last row of the header, which may have two."""
    headers: tuple[str, ...]
    matches: dict[str, int]
    """The index in `headers` of each column found, by path."""
    rivals: dict[str, list[int]]
    """By path, the headers that name the same column."""
    notes: tuple[str, ...]
    totals: frozenset[int] = frozenset()
    """The rows that the user has said are totals, by their index in the sheet."""

    @property
    def counted(self) -> list[Column]:
        return [column for column in self.columns if column.adds_up and column.path in self.matches]

    def header(self, path: str) -> str:
        return self.label(self.matches[path])

    def label(self, index: int) -> str:
        return self.headers[index] or _("column {letters}", letters=column_letters(index))

    @cached_property
    def lenient(self) -> frozenset[str]:
        return frozenset(column.path for column in self.columns if column.is_lenient)

    @property
    def unmatched(self) -> list[int]:
        return sorted(set(range(len(self.headers))) - set(self.matches.values()))

    def lookalike(self, column: Column) -> str | None:
        """The unmatched header that is nearly this column's name."""
        spare = {name_key(self.headers[i][:100]): self.headers[i] for i in self.unmatched[:_WIDEST_SEARCH]}
        group = column.parameter.group.lower()
        spare = {key: header for key, header in spare.items() if not group or group in key.split()}
        keys = list(map(name_key, column.names()))
        spare = {key: header for key, header in spare.items() if key not in keys}
        for key in keys:
            longer = [
                other for other in spare if set(key.split()) < set(other.split()) and "(" in spare[other]
            ]
            if close := get_close_matches(key, spare, n=1, cutoff=0.85) or longer:
                return spare[close[0]]
        return None


@dataclass(frozen=True)
class _Header:
    grid: Grid
    row: int
    texts: tuple[str, ...]
    matched: int
    rows_as_wide: int


class _Candidate(NamedTuple):
    """A row that may be the header."""

    row: int
    texts: list[str]


def find_layout(source: Source, columns: Columns, choices: Choices) -> TableLayout:
    return layout_in(source.grids(choices), source, columns, choices)


def layout_in(grids: Sequence[Grid], source: Source, columns: Columns, choices: Choices) -> TableLayout:
    wanted = as_columns(columns)
    matcher = Matcher(wanted)
    headers, errors = [], []
    for grid in grids:
        try:
            across = _best_header(grid, matcher, choices.header_row)
            down = turned(grid, matcher, across[0].matched) if across and choices.header_row is None else None
            headers += _best_header(down, matcher, None) if down else across
        except InputError as error:
            errors.append(error)
    if errors and not any(header.matched or header.rows_as_wide for header in headers):
        raise errors[0]
    if not headers:
        raise InputError(
            placed(source.name, _("There is no table here. It needs a header and rows below it."))
        )
    best = max(headers, key=lambda header: (header.matched, 0 if source.sheets else header.rows_as_wide))
    matches, rivals = _match(best, matcher, choices)
    notes = tuple(_notes(best, headers))
    return TableLayout(best.grid, wanted, best.row, best.texts, matches, rivals, notes)


def _best_header(grid: Grid, matcher: Matcher, chosen_row: int | None) -> list[_Header]:
    """The row that names the most columns; failing that, the first of the fullest. None in an empty grid."""
    records = ((row, cells) for row, cells in grid.records() if chosen_row is None or row >= chosen_row - 1)
    top = list(islice(records, ROWS_SEARCHED))

    def merit(candidate: _Candidate) -> tuple[int, int]:
        texts = [text for text in candidate.texts[:_WIDEST_SEARCH] if text]
        matched = len({column.path for column in map(matcher, texts) if column})
        return matched, 0 if matched else len(texts)

    candidates = [candidate for candidate in _candidates(top) if chosen_row in (None, candidate.row)]
    if not candidates:
        return []
    row, texts = max(candidates, key=merit)
    below = [cells for index, cells in top if index > row]
    if isinstance(grid, TextGrid) and _has_row_names(texts, below, matcher):
        texts = ["", *texts]
    rows_as_wide = sum(len(cells) == len(texts) for cells in below) if len(texts) > 1 else 0
    if isinstance(grid, SheetGrid):
        texts += [""] * (max(map(len, grid.sheet.rows.values())) - len(texts))
    matched, _filled = merit(_Candidate(row, texts))
    return [_Header(grid, row, tuple(texts), matched, rows_as_wide)]


def _has_row_names(texts: list[str], below: list[list[Cell]], matcher: Matcher) -> bool:
    """R names its rows in a first column that has no header. Only cells that fit better so can show it."""
    if any(len(cells) != len(texts) + 1 for cells in below):
        return False
    columns = [
        (index, column) for index, text in enumerate(texts[:_WIDEST_SEARCH]) if (column := matcher(text))
    ]

    def misfits(shift: int) -> int:
        return sum(not _fits(cells[index + shift], column) for cells in below for index, column in columns)

    return 2 * misfits(1) < misfits(0) and len({cells[0] for cells in below}) == len(below)


def _fits(cell: Cell, column: Column) -> bool:
    text = cell_text(cell)
    if not text or means_no_value(text):
        return True
    if column.parameter.kind is Kind.DATE:
        return read_date(cell) != DateReadings()
    if column.parameter.kind is Kind.CHOICE:
        return column.choice_named(text) is not None
    return not column.parameter.is_number or read_cell(cell)[1] is not Form.NOT_A_NUMBER


def _candidates(top: Sequence[Record]) -> Iterator[_Candidate]:
    """Each row over a row of units, then alone, then under a row of headings that span several columns."""
    rows = {index: [" ".join(cell_text(cell).split()) for cell in cells] for index, cells in top}
    for index, texts in rows.items():
        below = [text for text in rows.get(index + 1, []) if text]
        if below and _are_units(below):
            pairs = zip_longest(texts, rows[index + 1], fillvalue="")
            yield _Candidate(
                index + 1,
                [f"{name} ({unit.strip('()')})" if unit.strip("-") else name for name, unit in pairs],
            )
        yield _Candidate(index, texts)
    for index, texts in rows.items():
        if index - 1 in rows and not any(text[:1].isdigit() for text in texts):
            yield _Candidate(index, list(_under_headings(rows[index - 1], texts)))


def _are_units(texts: list[str]) -> bool:
    if any(len(text) > 15 or any(map(str.isdigit, text)) for text in texts):
        return False
    return 2 * sum(map(is_unit, texts)) >= len(texts)


def _under_headings(headings: list[str], texts: list[str]) -> Iterator[str]:
    spanning = ""
    for heading, text in zip_longest(headings, texts, fillvalue=""):
        spanning = heading or (spanning if text else "")
        yield f"{spanning} {text}".strip()


def _match(
    header: _Header, matcher: Matcher, choices: Choices
) -> tuple[dict[str, int], dict[str, list[int]]]:
    chosen = {path: _index(header, wanted) for path, wanted in choices.matches.items() if wanted is not None}
    found: dict[str, list[int]] = {}
    for index, text in enumerate(header.texts):
        column = matcher(text)
        if column and column.path not in choices.matches and index not in chosen.values():
            found.setdefault(column.path, []).append(index)
    matches = {path: indices[0] for path, indices in found.items() if len(indices) == 1} | chosen
    return matches, {path: indices for path, indices in found.items() if len(indices) > 1}


def _index(header: _Header, wanted: int | str) -> int:
    """A column by its index, its header or its letters."""
    indices = range(len(header.texts))
    if isinstance(wanted, int):
        found = [wanted] if wanted in indices else []
    else:
        found = [index for index in indices if fold(header.texts[index]) == fold(wanted)]
        found = found or [index for index in indices if column_letters(index) == wanted]
    if len(found) != 1:
        message = _(
            "{name} does not name exactly one column. Give a column's letter, or one of: {names}.",
            name=quoted(str(wanted)),
            names=listed(filter(None, header.texts)),
        )
        raise InputError(placed(header.grid.place, message))
    return found[0]


def _notes(best: _Header, headers: list[_Header]) -> Iterator[str]:
    grid = best.grid
    if isinstance(grid, TextGrid) and grid.encoding in CODE_PAGES:
        yield _("The text was read as {encoding}: check its accents.", encoding=grid.encoding)
    if isinstance(grid, TurnedGrid):
        yield _(
            "The headers run down column {letters}, so each next column was read as a row.",
            letters=grid.row_label(best.row),
        )
    others = [
        header.grid.sheet.name
        for header in headers
        if isinstance(header.grid, SheetGrid)
        and header.grid.sheet.name
        and header is not best
        and 2 * header.matched > best.matched
    ]
    if others and isinstance(grid, SheetGrid):
        yield _(
            "Only the sheet {name} was read. Other sheets with such columns: {names}.",
            name=quoted(grid.sheet.name),
            names=listed(others),
        )
