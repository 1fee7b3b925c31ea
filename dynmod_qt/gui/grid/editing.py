"""A spreadsheet's actions on ranges of cells. Each is one undo step."""

import csv
from collections import defaultdict
from collections.abc import Iterable

from PySide6.QtWidgets import QApplication, QTableView

from dynmod_qt.gui.grid.clipboard import as_text, block_to_text, text_to_block
from dynmod_qt.gui.grid.model import SheetModel
from dynmod_qt.study.values import Rows, Scalar, Value
from dynmod_qt.text.language import _

MOST_PASTED_CELLS = 200_000
_DASHES = ("-", "–")  # removes an inherited value, which Delete would keep
Position = tuple[int, int]
_DOWN, _RIGHT = 0, 1  # the part of a position that changes in that direction


class RangeEditor:
    def __init__(self, grid: QTableView, model: SheetModel) -> None:
        self._grid, self._model = grid, model

    def selected(self) -> list[Position]:
        positions = {
            (row, column)
            for area in self._grid.selectionModel().selection()  # type: ignore[attr-defined]
            for row in range(area.top(), area.bottom() + 1)
            for column in range(area.left(), area.right() + 1)
        }
        current = self._grid.currentIndex()
        return sorted(positions) or ([(current.row(), current.column())] if current.isValid() else [])

    def enter(self, texts: Iterable[tuple[Position, str]]) -> None:
        changes: dict[str, Value | None] = {}
        # A number's unit can depend on another cell that is pasted into its row.
        entered: dict[int, dict[str, Scalar | None]] = defaultdict(dict)
        cleared: list[str] = []
        computed = 0
        for (row, column), text in texts:
            shown = self._model.shown(row, column)
            if shown.parameter:
                declared = shown.parameter.beside(entered[row]) if entered[row] else shown.parameter
                value = declared.read(text)
                entered[row][shown.parameter.path] = value
                if text.strip() in _DASHES and shown.is_followed and not declared.required:
                    value = None
                changes |= dict.fromkeys(shown.cell.paths, value)
                cleared += [] if text.strip() else shown.cell.paths
            elif text.strip() and text != shown.typed():
                computed += 1
        if self._model.document:
            self._model.document.edit(changes, cleared)
        if computed:
            self._say(_("Computed cells cannot be changed. Values left out: {count}.", count=computed))

    def copy(self, with_titles: bool = False) -> None:
        sheet, positions = self._model.sheet, set(self.selected())
        if not positions:
            return
        rows, columns = (sorted(set(axis)) for axis in zip(*positions, strict=True))
        block = [
            [self._copied(row, column) if (row, column) in positions else "" for column in columns]
            for row in rows
        ]
        if with_titles:
            block = [[as_text(sheet.row_title(row)), *cells] for row, cells in zip(rows, block, strict=True)]
            titles = (sheet.corner, *(sheet.columns[column].replace("\n", " ") for column in columns))
            block.insert(0, [*map(as_text, titles)])
        QApplication.clipboard().setText(block_to_text(block))

    def cut(self) -> None:
        self.copy()
        self.clear()

    def clear(self) -> None:
        self.enter((position, "") for position in self.selected())

    def paste(self) -> None:
        positions, sheet = self.selected(), self._model.sheet
        try:
            block = text_to_block(QApplication.clipboard().text())
        except csv.Error:
            block = []
        if not block or not positions:
            self._say(_("The clipboard holds no cells. Copy some first."))
            return
        (top, left), (bottom, right) = positions[0], positions[-1]
        height, width = len(block), max(map(len, block))
        if height * width > MOST_PASTED_CELLS:
            self._say(_("Nothing was pasted: there are too many cells. Import them as a table instead."))
        elif left + width > len(sheet.columns) or (top + height > sheet.row_count and not sheet.table):
            message = _(
                "Nothing was pasted: {rows} × {columns} cells do not fit from here. "
                "Select the first cell of the range, or copy fewer cells.",
                rows=height,
                columns=width,
            )
            self._say(message)
        else:
            # As in Excel, the block repeats over a selection that is a multiple of its size.
            if (bottom - top + 1) % height or (right - left + 1) % width or len(positions) < height * width:
                positions = [(top + row, left + column) for row in range(height) for column in range(width)]
            block = [row + [""] * (width - len(row)) for row in block]
            self.enter(((r, c), block[(r - top) % height][(c - left) % width]) for r, c in positions)

    def fill_down(self) -> None:
        self._fill(_DOWN)

    def fill_right(self) -> None:
        self._fill(_RIGHT)

    def insert_row(self) -> None:
        if positions := self.selected():
            rows, before = self._table_rows(), min(row for row, _column in positions)
            self._set_table_rows((*rows[:before], {}, *rows[before:]))

    def delete_rows(self) -> None:
        doomed = {row for row, _column in self.selected()}
        self._set_table_rows(
            tuple(row for index, row in enumerate(self._table_rows()) if index not in doomed)
        )

    def _fill(self, axis: int) -> None:
        """From the selection's first row or column or, if it has only one, from the one before."""
        positions = self.selected()
        along = {position[axis] for position in positions}
        first = min(along, default=0)
        source = first - 1 if len(along) == 1 else first
        if source >= 0:
            shown = self._model.shown
            targets = [position for position in positions if position[axis] != source]
            origins = {
                (row, column): shown(source, column) if axis == _DOWN else shown(row, source)
                for row, column in targets
            }
            self.enter(
                (position, "" if origin.grey else origin.typed())
                for position, origin in origins.items()
                if origin.parameter
            )

    def _copied(self, row: int, column: int) -> str:
        shown = self._model.shown(row, column)
        return as_text(shown.typed()) if shown.is_text or isinstance(shown.value, str) else shown.typed()

    def _table_rows(self) -> Rows:
        document, table = self._model.document, self._model.sheet.table
        return (document.get(table) or ()) if document and table else ()

    def _set_table_rows(self, rows: Rows) -> None:
        if self._model.document and self._model.sheet.table and self._table_rows():
            self._model.document.edit({self._model.sheet.table: rows})

    def _say(self, text: str) -> None:
        if self._model.document:
            self._model.document.said.emit(text)
