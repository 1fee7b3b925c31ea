"""One table from the sheets of a workbook that have the same columns, such as one for each herd or year."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace

from dynmod_qt.files.tables.cells import Cell, Sheet, address
from dynmod_qt.files.tables.choices import AS_ASKED, Choices, Decision, Doubt
from dynmod_qt.files.tables.columns import Columns
from dynmod_qt.files.tables.layout import TableLayout, find_layout, layout_in
from dynmod_qt.files.tables.source import SheetGrid, Source
from dynmod_qt.text.language import _, fold
from dynmod_qt.text.quoting import quoted


@dataclass(frozen=True)
class _Part:
    layout: TableLayout
    name: str
    offset: int
    columns: dict[int, int]
    """Where each column of the whole is in this sheet."""


@dataclass(frozen=True)
class StackedGrid(SheetGrid):
    """Its cells are named as they are in their own sheets."""

    parts: Sequence[_Part]

    @property
    def place(self) -> str:
        return self.file

    def _part(self, index: int) -> _Part:
        return self.parts[bisect_right(self.parts, index, key=lambda part: part.offset) - 1]

    def row_number(self, index: int) -> int:
        return index - self._part(index).offset + 1

    def row_label(self, index: int) -> str:
        return f"{self._part(index).name} {self.row_number(index)}"

    def cell_name(self, index: int, column: int | None) -> str:
        part, row = self._part(index), self.row_number(index)
        if column not in part.columns:
            return _("sheet {name}, row {row}", name=quoted(part.name), row=row)
        return _(
            "sheet {name}, cell {cell}", name=quoted(part.name), cell=address(row - 1, part.columns[column])
        )


def layout_over_sheets(
    source: Source, columns: Columns, choices: Choices
) -> tuple[TableLayout, list[Decision]]:
    """Sheets that are alike may also be copies, so the user is asked whether to read them all."""
    reading = choices.reading(Doubt.SHEETS, "")
    alike = _alike(source, columns, choices) if choices.sheet is None and len(source.sheets) > 1 else {}
    if len(alike) < 2:
        return find_layout(source, columns, choices), []
    reason = _(AS_ASKED) if reading else _("as these sheets have the same columns")
    asked = [Decision(Doubt.SHEETS, ("",), tuple(alike), reading, reason)]
    if reading != "all":
        layout = find_layout(source, columns, choices)
        return layout if reading else replace(layout, notes=()), asked
    grid = _stacked(source.name, alike)
    return layout_in(
        [grid], source, columns, replace(choices, header_row=grid.parts[0].layout.header_row)
    ), asked


def _keys(layout: TableLayout) -> list[str]:
    """What identifies each column from sheet to sheet."""
    paths = {index: path for path, index in layout.matches.items()}
    keys: list[str] = []
    for index, header in enumerate(layout.headers):
        key = paths.get(index, f"={fold(header)}")
        keys.append(f"{key} {index}" if key in keys or not header else key)
    return keys


def _alike(source: Source, columns: Columns, choices: Choices) -> dict[str, TableLayout]:
    plain = Choices(header_row=choices.header_row)
    best = find_layout(source, columns, plain)
    wanted = {key for key, header in zip(_keys(best), best.headers, strict=True) if header}
    needed = {column.path for column in best.columns if column.parameter.required} & wanted
    found = {}
    for grid in source.grids(plain):
        if isinstance(grid, SheetGrid) and max(grid.sheet.rows) > (choices.header_row or 0):
            layout = layout_in([grid], source, columns, plain)
            keys = set(_keys(layout))
            if needed <= keys and 3 * len(keys & wanted) >= 2 * len(wanted):
                found[grid.sheet.name] = layout
    return found


def _stacked(file: str, layouts: dict[str, TableLayout]) -> StackedGrid:
    headers: dict[str, str] = {}
    for layout in layouts.values():
        for key, header in zip(_keys(layout), layout.headers, strict=True):
            headers.setdefault(key, header)
    places = {key: place for place, key in enumerate(headers)}
    whole, parts, offset = Sheet(""), [], 0
    whole.rows[next(iter(layouts.values())).header_row] = [*headers.values(), _("Sheet")]
    for name, layout in layouts.items():
        assert isinstance(layout.grid, SheetGrid)
        sheet, columns = layout.grid.sheet, {places[key]: own for own, key in enumerate(_keys(layout))}
        for index in (index for index in sheet.rows if index > layout.header_row):
            cells: list[Cell] = [sheet.cell(index, columns.get(place, -1)) for place in places.values()]
            # A name beside words alone would make a remark look like a row.
            whole.rows[offset + index] = [*cells, name] if len(set(cells) - {None}) > 1 else cells
            if merged := sheet.merged_down.get(index):
                whole.merged_down[offset + index] = {
                    place: offset + merged[own] for place, own in columns.items() if own in merged
                }
        whole.hidden_rows += [range(offset + span.start, offset + span.stop) for span in sheet.hidden_rows]
        parts.append(_Part(layout, name, offset, columns))
        offset += max(sheet.rows) + 1
    return StackedGrid(file, whole, parts)
