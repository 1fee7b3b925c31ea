"""The rows below a header, in blocks small enough to hold as cells."""

from collections.abc import Iterator, Sequence

from dynmod_qt.errors import InputError
from dynmod_qt.files.tables.cell_text import cell_text
from dynmod_qt.files.tables.cells import Cell, too_many_cells
from dynmod_qt.files.tables.layout import Layout
from dynmod_qt.files.tables.source import placed
from dynmod_qt.progress import Progress, no_progress

MOST_CELLS = 60_000_000
_CELLS_IN_A_BLOCK = 50_000

Block = tuple[list[int], list[Sequence[Cell]]]
"""The rows' indices in the sheet, and their cells column by column."""


class Body:
    """`overlong` and `left_out` are complete once `blocks` has run to its end."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.overlong: list[int] = []
        self.left_out: list[int] = []
        """Indices in the sheet of the rows that repeat the header or hold only a remark."""

    def blocks(self, progress: Progress = no_progress) -> Iterator[Block]:
        layout, width = self._layout, len(self._layout.headers)
        indices: list[int] = []
        rows: list[list[Cell]] = []
        header: list[Cell] = []
        count, last_kept = 0, layout.header_row
        for index, cells in layout.grid.records(progress):
            if index <= layout.header_row:
                header = cells
                continue
            if cells == header or self._is_remark(cells, stands_apart=index > last_kept + 1):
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

    def _is_remark(self, cells: list[Cell], stands_apart: bool) -> bool:
        """Words alone on their row, after a blank row or a #, such as the source under a table."""
        first = cells[0]
        if not (stands_apart or (isinstance(first, str) and first.startswith("#"))):
            return False
        texts = [text for text in map(cell_text, cells) if text]
        return len(texts) == 1 and len(self._layout.matches) > 2 and any(map(str.isalpha, texts[0]))
