"""Where Enter, Tab and the arrows take the cursor, within a grid and from one grid to the next."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from dynmod_qt.gui.grid.editing import Position

if TYPE_CHECKING:
    from dynmod_qt.gui.grid.view import Grid


class Cursor:
    def __init__(self, grid: "Grid") -> None:
        self._grid = grid
        self._tabbed: tuple[int, Position] | None = None
        """The column in which a run of Tabs began, and the cell that it has reached."""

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
            self._tabbed = (first_column, self.position) if self.position[0] == row else None
        else:
            self._grid.focusNextPrevChild(step > 0)

    def enter(self, step: int) -> None:
        """To the next input down, under the cell where Tabs began as in Excel, and on into the next grid."""
        row, rows = self.position[0], self._grid.sheet_model.sheet.row_count
        column = self._run_start()
        if not self._go_to_input(
            (next_row, column) for next_row in range(row + step, rows if step > 0 else -1, step)
        ):
            self.to_next_grid(step)

    def to_next_grid(self, step: int) -> bool:
        """If inputs stand right below or above, so that stacked grids feel like one."""
        other = self._next_control(step)
        if not isinstance(other, type(self._grid)) or other.sheet_model.document is None:
            return False
        other.setFocus()
        other.cursor_moves.go_to_end(first=step > 0)
        return True

    def _next_control(self, step: int) -> QWidget | None:
        follow = QWidget.nextInFocusChain if step > 0 else QWidget.previousInFocusChain
        other = follow(self._grid)
        while other is not None and other is not self._grid:
            takes_focus = other.isVisible() and other.focusPolicy() & Qt.FocusPolicy.TabFocus
            if takes_focus and not (other.focusProxy() or self._grid.isAncestorOf(other)):
                return other
            other = follow(other)
        return None

    def _run_start(self) -> int:
        return self._tabbed[0] if self._tabbed and self._tabbed[1] == self.position else self.position[1]

    def _go_to_input(self, candidates: Iterable[Position]) -> bool:
        model = self._grid.sheet_model
        found = (
            next((position for position in candidates if model.sheet.cell(*position).paths), None)
            if model.document
            else None
        )
        if found:
            self._grid.go_to(found)
        return found is not None
