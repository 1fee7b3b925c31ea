"""Where Enter, Tab and the arrows take the cursor, within a grid and from one grid to the next."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from dynmod_qt.gui.grid.model import Position
from dynmod_qt.gui.grid.view import SheetView


class Cursor:
    def __init__(self, grid: SheetView) -> None:
        self._grid = grid
        self._tabbed_from = 0
        """The column in which a run of Tabs began."""
        self._tabbed_to: Position | None = None
        """The cell that it has reached."""

    @property
    def position(self) -> Position:
        return self._grid.currentIndex().row(), self._grid.currentIndex().column()

    def go_to_end(self, first: bool) -> None:
        """To the first or the last input; in a grid of results, to its first cell."""
        sheet = self._grid.sheet_model.sheet
        places = range(sheet.row_count * len(sheet.columns))[:: 1 if first else -1]
        if not self._go_to_input(divmod(place, len(sheet.columns)) for place in places):
            self._grid.go_to((0, 0))

    def tab(self, step: int) -> None:
        """To the next input across, and out of the grid at its end."""
        (row, column), sheet = self.position, self._grid.sheet_model.sheet
        width, first_column = len(sheet.columns), self._run_start()
        ahead = range(row * width + column + step, sheet.row_count * width if step > 0 else -1, step)
        if row >= 0 and self._go_to_input(divmod(place, width) for place in ahead):
            on_same_row = self._grid.currentIndex().row() == row
            self._tabbed_from, self._tabbed_to = first_column, self.position if on_same_row else None
        else:
            self._grid.focusNextPrevChild(step > 0)

    def enter(self, step: int) -> None:
        """To the next input down, under the cell where Tabs began as in Excel, and on into the next grid."""
        row, rows = self._grid.currentIndex().row(), self._grid.sheet_model.sheet.row_count
        column = self._run_start()
        below = ((next_row, column) for next_row in range(row + step, rows if step > 0 else -1, step))
        if not (self._go_to_input(below) or self.to_next_grid(step)) and rows == 1:
            # In a last grid of one row, the next entry would otherwise replace this one.
            width, here = len(self._grid.sheet_model.sheet.columns), self.position[1]
            self._go_to_input((0, across) for across in range(here + step, width if step > 0 else -1, step))

    def to_next_grid(self, step: int) -> bool:
        """If inputs stand right below or above, so that stacked grids feel like one."""
        other = self._next_control(step)
        if not isinstance(other, SheetView) or other.sheet_model.document is None:
            return False
        other.setFocus()
        Cursor(other).go_to_end(first=step > 0)
        return True

    def _next_control(self, step: int) -> QWidget | None:
        # Not by nextInFocusChain: PySide 6.9 then holds each widget as deleted with the one before it.
        widgets = self._grid.window().findChildren(QWidget)[::step]
        for other in widgets[widgets.index(self._grid) + 1 :]:
            takes_focus = other.isVisible() and other.focusPolicy() & Qt.FocusPolicy.TabFocus
            if takes_focus and not (other.focusProxy() or self._grid.isAncestorOf(other)):
                return other
        return None

    def _run_start(self) -> int:
        return self._tabbed_from if self._tabbed_to == self.position else self._grid.currentIndex().column()

    def _go_to_input(self, candidates: Iterable[Position]) -> bool:
        model = self._grid.sheet_model
        if model.document is None:
            return False
        cells = ((position, model.sheet.cell(*position)) for position in candidates)
        found = next((position for position, cell in cells if cell.paths and not cell.restates), None)
        if found:
            self._grid.go_to(found)
        return found is not None
