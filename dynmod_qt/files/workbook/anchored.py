"""An input sheet as it comes back from a spreadsheet: its anchor, its keys and its rows."""

from collections.abc import Iterator
from dataclasses import dataclass

from dynmod_qt.errors import InputError
from dynmod_qt.files.tables.cells import Cell, Sheet, address
from dynmod_qt.files.workbook import marks
from dynmod_qt.files.workbook.entries import exported_numbers
from dynmod_qt.study.places import placed
from dynmod_qt.text.language import _, fold, in_every_language


def place(sheet: Sheet, row: int, column: int) -> str:
    return _("sheet “{sheet}”, cell {cell}", sheet=sheet.name, cell=address(row, column))


def in_cell(sheet: Sheet, row: int, column: int, message: str) -> str:
    return placed(place(sheet, row, column), message)


def key_text(cell: Cell) -> str:
    """Keys hold no space, and a year's is a number."""
    if isinstance(cell, float):
        return repr(float(cell)).removesuffix(".0")
    return "" if cell is None else str(cell).strip().strip("\u200b\ufeff")


@dataclass(frozen=True)
class AnchoredSheet:
    sheet: Sheet
    anchor: marks.Anchor
    key_row: int
    key_column: int
    columns: dict[int, str]
    """The key of each column that has one, but for the keys' own and the exported numbers'."""
    exported_column: int | None

    def rows(self) -> Iterator[tuple[int, str, list[Cell]]]:
        """Index, key and cells of each row below the keys."""
        for row in sorted(self.sheet.rows):
            if row > self.key_row:
                yield row, key_text(self.sheet.cell(row, self.key_column)), self.sheet.rows[row]

    def shows_default(self, row: int) -> bool:
        column = self.exported_column
        return column is not None and self.sheet.cell(row, column) == marks.DEFAULT_SHOWN

    def exported(self, row: int) -> list[float]:
        column = self.exported_column
        return [] if column is None else exported_numbers(self.sheet.cell(row, column))


def anchored(sheet: Sheet) -> AnchoredSheet | None:
    """None for a sheet of results, or of the user's own."""
    if sheet.cell(0, 0) == marks.COPIES:
        return None
    advice = {fold(text) for text in (*in_every_language(marks.ADVICE), *marks.FORMER_ADVICE)}
    is_ours = False
    for row, column, cell in sheet.cells():
        if not isinstance(cell, str) or len(cell) < len("dynmod format 1"):
            continue
        is_ours = is_ours or ("Dynmod Qt" in cell and fold(cell) in advice)
        if (found := marks.read_anchor(cell)) and _heads_keys(sheet, row, column):
            return _with_keys(sheet, row, column, *found)
    if is_ours:
        raise InputError(
            _(
                "Sheet “{sheet}” has lost its grey keys, so its values cannot be read. "
                "Undo the deletion, or paste the values into a new export.",
                sheet=sheet.name,
            )
        )
    return None


def _heads_keys(sheet: Sheet, row: int, column: int) -> bool:
    """Users' text can spell an anchor too, but not in a row of keys that starts with the labels' column."""
    keys = [key_text(cell) for cell in sheet.rows[row]]
    return marks.EXPORTED_COLUMN in keys or (not keys[0] and any(keys[:column]))


def _with_keys(
    sheet: Sheet, row: int, column: int, version: int, anchor: marks.Anchor | None
) -> AnchoredSheet:
    if version > marks.FORMAT:
        message = _(
            "This workbook has format {format}, and this program reads up to format {known}. "
            "Install a newer version of Dynmod Qt to open it.",
            format=version,
            known=marks.FORMAT,
        )
        raise InputError(in_cell(sheet, row, column, message))
    if anchor is None or version < 1:
        message = _("This mark was altered. It must read like “{mark}”.", mark=marks.Anchor(1))
        raise InputError(in_cell(sheet, row, column, message))
    keys = {index: key for index, cell in enumerate(sheet.rows[row]) if (key := key_text(cell))}
    exported = next((index for index, key in keys.items() if key == marks.EXPORTED_COLUMN), None)
    columns = {index: key for index, key in keys.items() if index not in (column, exported)}
    return AnchoredSheet(sheet, anchor, row, column, columns, exported)
