"""What a grid shows."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass

from dynmod_qt.study.parameter import Parameter


@dataclass(frozen=True, slots=True)
class Cell:
    """An input if it has `paths`, which all take what is typed; otherwise computed `text`."""

    text: str = ""
    """For an input, what it shows in grey while empty, in place of the parameter's default."""
    paths: tuple[str, ...] = ()
    help: str = ""
    """Replaces the parameter's help."""
    copied: str | None = None
    """What goes to the clipboard, if not `text`: a number with all its digits."""
    is_text: bool = False
    strong: bool = False
    muted: bool = False
    parameter: Parameter | None = None
    """How to read and show this input, where that depends on other cells and not on the catalogue alone."""
    restates: bool = False
    """Another way to type an input of the same sheet. Enter and Tab pass it by."""


BLANK_CELL = Cell()


@dataclass(frozen=True)
class Sheet:
    """`cell(row, column)` is only called for the cells in sight, so a sheet can be long."""

    columns: Sequence[str]
    """In a title of two lines, neighbours with the same first line share it."""
    rows: Sequence[str] | int
    """Titles, or a count for numbered rows."""
    cell: Callable[[int, int], Cell]
    corner: str = ""
    strong_rows: Collection[int] = ()
    table: str = ""
    """The path of the table parameter that it edits, whose rows can then be added and removed."""

    @property
    def row_count(self) -> int:
        return self.rows if isinstance(self.rows, int) else len(self.rows)

    def positions(self) -> Iterator[tuple[int, int]]:
        return ((row, column) for row in range(self.row_count) for column in range(len(self.columns)))

    def cells(self) -> Iterator[Cell]:
        return (self.cell(*position) for position in self.positions())

    def row_title(self, row: int) -> str:
        return str(row + 1) if isinstance(self.rows, int) else self.rows[row]


EMPTY_SHEET = Sheet((), (), lambda row, column: BLANK_CELL)
