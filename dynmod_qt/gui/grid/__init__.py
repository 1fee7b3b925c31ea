"""The one grid: it shows a `Sheet` of cells and behaves as a spreadsheet does."""

from dynmod_qt.gui.grid.sheet import BLANK_CELL, Cell, Sheet
from dynmod_qt.gui.grid.sheets import form_sheet, result_sheet, strip_sheet, table_sheet
from dynmod_qt.gui.grid.widget import Grid

__all__ = ["BLANK_CELL", "Cell", "Grid", "Sheet", "form_sheet", "result_sheet", "strip_sheet", "table_sheet"]
