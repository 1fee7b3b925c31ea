"""The rows below a header, in blocks small enough to hold as cells."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from dynmod_qt.errors import InputError
from dynmod_qt.files.tables.cell_text import cell_text
from dynmod_qt.files.tables.cells import MOST_CELLS, Cell, too_many_cells
from dynmod_qt.files.tables.layout import TableLayout
from dynmod_qt.files.tables.source import Record, SheetGrid
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.places import placed

_TOTAL = re.compile(
    r"((grand |sub-?|sous-)?total( g[ée]n[ée]ral)?|totals|totaux|sum|somme)\s?:?", re.IGNORECASE
)
_A_TOTAL = r"(?:grand |sub-?|sous[- ])?tota(?:ls?|ux)(?: g[ée]n[ée]ral)?"
_TOTAL_ALONE = re.compile(rf"{_A_TOTAL}\s?:?", re.IGNORECASE)
_NAMED_TOTAL = re.compile(rf"{_A_TOTAL}[ :].*|.* {_A_TOTAL}", re.IGNORECASE)
_CELLS_IN_A_BLOCK = 10_000  # few enough to stay in the processor's cache

Block = tuple[list[int], list[Sequence[Cell]]]
"""The rows' indices in the sheet, and their cells column by column."""


class Body:
    """`overlong` and `left_out` are complete once `blocks` has run to its end."""

    def __init__(self, layout: TableLayout) -> None:
        self._layout = layout
        self._has_counts = bool(layout.counted)
        self.overlong: list[int] = []
        self.left_out: list[int] = []
        """Indices in the sheet of the rows that hold a total, a remark or the header again."""

    def blocks(self, progress: Progress = no_progress) -> Iterator[Block]:
        layout, width = self._layout, len(self._layout.headers)
        indices: list[int] = []
        rows: list[list[Cell]] = []
        header: list[Cell] = []
        count, last_kept = 0, layout.header_row
        for index, cells in self._records(progress):
            if index <= layout.header_row:
                header = cells
                continue
            if (
                cells == header
                or index in layout.totals
                or self._is_not_data(cells, stands_apart=index > last_kept + 1)
            ):
                self.left_out.append(index)
                continue
            if len(cells) != width:
                if any(map(cell_text, cells[width:])):
                    self.overlong.append(count)
                cells = cells[:width] + [""] * (width - len(cells))
            indices.append(index)
            rows.append(cells)
            count, last_kept = count + 1, index
            if len(rows) * width >= _CELLS_IN_A_BLOCK:
                if count * width > MOST_CELLS:
                    raise InputError(placed(layout.grid.place, str(too_many_cells(MOST_CELLS))))
                yield indices, list(zip(*rows, strict=True))
                indices, rows = [], []
        if rows:
            yield indices, list(zip(*rows, strict=True))

    def _records(self, progress: Progress) -> Iterator[Record]:
        """A cell that is merged down stands in each of its rows, unless it would then be counted again."""
        layout, grid = self._layout, self._layout.grid
        if not (isinstance(grid, SheetGrid) and grid.sheet.merged_down):
            yield from grid.records(progress)
            return
        counts = {layout.matches[column.path] for column in layout.counted}
        spanning: dict[int, tuple[int, Cell]] = {}
        for index, cells in grid.records(progress):
            spanning = {column: span for column, span in spanning.items() if index <= span[0]}
            filled = cells + [None] * (max(spanning, default=-1) + 1 - len(cells))
            for column, (_last_row, cell) in spanning.items():
                filled[column] = cell
            yield index, filled
            for column, last_row in grid.sheet.merged_down.get(index, {}).items():
                if index > layout.header_row and column not in counts:
                    spanning[column] = (last_row, grid.sheet.cell(index, column))

    def _is_not_data(self, cells: list[Cell], stands_apart: bool) -> bool:
        """A total, a ruled line, or words alone after a blank row or a #, such as a table's source."""
        if self._has_counts and _is_labelled_a_total(cells):
            return True
        first = cells[0]
        if not stands_apart and (
            isinstance(first, float) or (isinstance(first, str) and first[:1].isdigit())
        ):
            return False
        texts = filter(None, map(cell_text, cells))
        lead = next(texts, "")
        if _TOTAL.fullmatch(lead):
            return True
        if stands_apart or lead.startswith("#"):
            is_alone = next(texts, None) is None
            if is_alone and len(self._layout.matches) > 2 and any(map(str.isalpha, lead)):
                return True
        return not any(any(map(str.isalnum, cell_text(cell))) for cell in cells)


def _is_labelled_a_total(cells: list[Cell]) -> bool:
    """“Hill Total” must come before the numbers, since a remark after them may say “total loss”."""
    texts = [cell_text(cell) for cell in cells]
    labels = takewhile(lambda text: not text[:1].isdigit(), texts[1:])
    return any(map(_TOTAL_ALONE.fullmatch, texts)) or any(map(_NAMED_TOTAL.fullmatch, [texts[0], *labels]))
