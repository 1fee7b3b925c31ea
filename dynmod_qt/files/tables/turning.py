"""A table whose headers run down a column, with a herd in each of the next ones."""

from dataclasses import dataclass
from itertools import islice

from dynmod_qt.files.tables.cell_text import cell_text
from dynmod_qt.files.tables.cells import Cell, Sheet, address, column_letters
from dynmod_qt.files.tables.columns import Matcher
from dynmod_qt.files.tables.source import Grid, SheetGrid
from dynmod_qt.text.language import _

_MOST_HEADERS, _FEWEST_HEADERS = 300, 2
_ROWS_SEARCHED, _COLUMNS_SEARCHED = 50, 4


@dataclass(frozen=True)
class TurnedGrid(SheetGrid):
    """Its rows are the columns of `original`, and its cells are named as they are there."""

    original: Grid

    @property
    def place(self) -> str:
        return self.original.place

    def row_label(self, index: int) -> str:
        return column_letters(index)

    def cell_name(self, index: int, column: int | None) -> str:
        if column is None:
            return _("column {letters}", letters=column_letters(index))
        return _("cell {cell}", cell=address(column, index))


def turned(grid: Grid, matcher: Matcher, named_across: int) -> TurnedGrid | None:
    """None unless one of the first columns names more than any row does, and names nothing twice."""
    rest = grid.records()
    records = list(islice(rest, _ROWS_SEARCHED))

    def names_more(column: int) -> bool:
        found = [matcher(cell_text(cells[column])) for _index, cells in records if column < len(cells)]
        paths = [named.path for named in found if named]
        return len(paths) == len(set(paths)) >= max(named_across + 1, _FEWEST_HEADERS)

    if not any(map(names_more, range(_COLUMNS_SEARCHED))):
        return None
    records += islice(rest, _MOST_HEADERS)
    if (height := records[-1][0] + 1) > _MOST_HEADERS:
        return None
    rows: dict[int, list[Cell]] = {}
    for index, cells in records:
        for column, cell in enumerate(cells):
            if cell_text(cell):
                rows.setdefault(column, [None] * height)[index] = cell
    file, name = (grid.file, grid.sheet.name) if isinstance(grid, SheetGrid) else (grid.place, "")
    return TurnedGrid(file, Sheet(name, rows), grid)
