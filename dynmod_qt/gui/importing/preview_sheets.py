"""A table as it was read, and its problems, for the grid."""

import numpy as np

from dynmod_qt.files.tables.table import Table
from dynmod_qt.gui.grid import Cell, Sheet
from dynmod_qt.study.parameter import with_unit

ROWS_SHOWN = 200
_DIGITS_SHOWN = 7


def values_sheet(table: Table) -> Sheet:
    """The first rows, under the numbers that they have in the file."""
    parameters = [table.parameters[path] for path in table.values]

    def cell(row: int, column: int) -> Cell:
        parameter = parameters[column]
        text = parameter.show(table.entry(row, parameter.path), _DIGITS_SHOWN)
        faults = [str(problem) for problem in table.row_problems(row) if problem.path == parameter.path]
        if faults:
            return Cell(f"! {text}", help=faults[0], is_text=not parameter.is_number, strong=True)
        return Cell(text, is_text=not parameter.is_number)

    rows = list(map(table.layout.grid.row_label, table.sheet_rows[:ROWS_SHOWN].tolist()))
    return Sheet(
        [with_unit(parameter.title(), parameter.unit_text()) for parameter in parameters], rows, cell
    )


def problems_sheet(table: Table) -> Sheet:
    """Every problem, each worded only when it comes into sight."""
    counts = table.problem_counts()
    ends = np.cumsum(counts)

    def cell(index: int, column: int) -> Cell:
        row = int(np.searchsorted(ends, index, side="right"))
        text = str(table.row_problems(row)[index - ends[row] + counts[row]])
        return Cell(text, help=text, is_text=True)

    return Sheet([""], int(counts.sum()), cell)
