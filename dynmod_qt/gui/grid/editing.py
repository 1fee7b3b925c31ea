"""A spreadsheet's actions on ranges of cells. Each is one undo step."""

import csv
from collections import defaultdict
from collections.abc import Iterable
from math import isclose

from PySide6.QtCore import QRect
from PySide6.QtWidgets import QApplication, QTableView

from dynmod_qt.gui.grid.clipboard import as_text, block_to_text, text_to_block
from dynmod_qt.gui.grid.filling import can_fill, filled, repeated
from dynmod_qt.gui.grid.model import Position, SheetModel, Shown, positions_in
from dynmod_qt.gui.grid.system_format import PastedNumbers, Unread, copied_number, read_dates
from dynmod_qt.study.entries import Reading, read_entry
from dynmod_qt.study.parameter import Kind
from dynmod_qt.study.values import Changes, Rows, Scalar, Value
from dynmod_qt.text.arithmetic import calculate
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import NumberError, exact

MOST_PASTED_CELLS = 200_000
_DASHES = ("-", "–")  # removes an inherited value, which Delete would keep
_DOWN, _RIGHT = 0, 1  # the part of a position that changes in that direction


def _contradicts(text: str, shown: Shown, changes: Changes) -> bool:
    """Whether the text for a cell that restates another differs from what that one has just been given."""
    if not text.strip() or shown.parameter is None:
        return False
    restated, given = read_entry(shown.parameter.beside(changes), text).value, changes[shown.cell.paths[0]]
    if isinstance(restated, int | float) and isinstance(given, int | float):
        return not isclose(restated, given, rel_tol=1e-6)
    return restated != given


class RangeEditor:
    def __init__(self, grid: QTableView, model: SheetModel) -> None:
        self._grid, self._model = grid, model
        self.remark = ""
        """How the last entry was read, where that is not plain."""

    def selected(self) -> list[Position]:
        positions = positions_in(self._grid.selectionModel().selection())
        current = self._grid.currentIndex()
        return sorted(positions) or ([(current.row(), current.column())] if current.isValid() else [])

    def enter(self, texts: Iterable[tuple[Position, str]]) -> None:
        changes: dict[str, Value | None] = {}
        # A number's unit can depend on another cell that is pasted into its row.
        entered: dict[int, dict[str, Scalar | None]] = defaultdict(dict)
        cleared: list[str] = []
        remarks: list[str] = []
        computed = overruled = 0
        for (row, column), text in self._with_dates_read(texts, remarks).items():
            shown = self._model.shown(row, column)
            if shown.cell.restates and shown.cell.paths[0] in changes:
                overruled += _contradicts(text, shown, changes)
                continue
            if shown.parameter:
                declared = shown.parameter.beside(entered[row]) if entered[row] else shown.parameter
                is_unread = isinstance(text, Unread) and declared.is_number and text.strip()
                value, remark = Reading(text.strip()) if is_unread else read_entry(declared, text)
                remarks += [remark] if remark else []
                entered[row][shown.parameter.path] = value
                if text.strip() in _DASHES and shown.is_followed and not declared.required:
                    value = None
                changes |= dict.fromkeys(shown.cell.paths, value)
                cleared += [] if text.strip() else shown.cell.paths
            elif text.strip() and text != shown.typed():
                computed += 1
        if self._model.document:
            self._model.document.edit(changes, cleared)
        self.remark = remarks[0] if remarks else ""
        if computed:
            self._say(_("Computed cells cannot be changed. Values left out: {count}.", count=computed))
        elif overruled:
            self._say(_("Some cells follow from those above. Values left out: {count}.", count=overruled))
        elif self.remark:
            self._say(self.remark)

    def scale(self, operation: str) -> None:
        """Applies such as `*0.6` to each selected input that shows a number, be it inherited."""
        cells = {position: self._model.shown(*position) for position in self.selected()}
        numbers = {position: shown.number() for position, shown in cells.items() if shown.parameter}
        try:
            scaled = {
                position: exact(calculate(exact(number, grouped=False) + operation).value, grouped=False)
                for position, number in numbers.items()
                if number is not None
            }
        except NumberError as error:
            self._say(f"{_('Nothing was changed.')} {error}")
            return
        if scaled:
            self.enter(scaled.items())
            self._say(_("Cells changed by {operation}: {count}.", operation=operation, count=len(scaled)))
        else:
            self._say(_("Select cells that hold numbers, then type {operation}.", operation=operation))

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
            self._enter_pasted({(r, c): block[(r - top) % height][(c - left) % width] for r, c in positions})

    def fill(self, source: QRect, reach: QRect) -> None:
        self.enter(list(filled(self._model, source, reach)))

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

    def _enter_pasted(self, texts: dict[Position, str]) -> None:
        cells = {position: self._model.shown(*position) for position in texts}
        numeric = {position: text for position, text in texts.items() if not cells[position].is_text}
        numbers = PastedNumbers(numeric.values())
        texts |= {place: numbers.as_typed(text, cells[place].parameter) for place, text in numeric.items()}
        self.enter(texts.items())
        if unread := sum(isinstance(texts[place], Unread) for place in numeric if cells[place].parameter):
            self._say(
                _("Values that can be read in two ways: {count}. Type the marked cells again.", count=unread)
            )

    def _with_dates_read(
        self, texts: Iterable[tuple[Position, str]], remarks: list[str]
    ) -> dict[Position, str]:
        """All at once, since one date can tell whether the others put the day first."""
        cells = dict(texts)
        dated = {
            position: text
            for position, text in cells.items()
            if (declared := self._model.shown(*position).parameter) and declared.kind is Kind.DATE
        }
        days = dict(zip(dated, read_dates(list(dated.values())), strict=True)) if dated else {}
        remarks += [
            _("{typed} is read as {date} (year-month-day).", typed=dated[position].strip(), date=day)
            for position, day in days.items()
            if day != dated[position]
        ][:1]
        return cells | days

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
                (position, repeated(origin))
                for position, origin in origins.items()
                if can_fill(origin, shown(*position))
            )

    def _copied(self, row: int, column: int) -> str:
        shown = self._model.shown(row, column)
        typed, number = shown.typed(), shown.number()
        if number is not None:
            return copied_number(exact(number, grouped=False)) + ("%" if typed.endswith("%") else "")
        return as_text(typed) if shown.is_text or shown.is_bad_number else typed

    def _table_rows(self) -> Rows:
        document, table = self._model.document, self._model.sheet.table
        return (document.get(table) or ()) if document and table else ()

    def _set_table_rows(self, rows: Rows) -> None:
        if self._model.document and self._model.sheet.table and self._table_rows():
            self._model.document.edit({self._model.sheet.table: rows})

    def _say(self, text: str) -> None:
        if self._model.document:
            self._model.document.said.emit(text)
