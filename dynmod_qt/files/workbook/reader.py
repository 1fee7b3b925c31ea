"""Opens a study from the input sheets of a workbook."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from dynmod_qt.errors import InputError
from dynmod_qt.files.tables.cells import Cell, Percent, Sheet, Unreadable
from dynmod_qt.files.tables.sheets import read_sheets
from dynmod_qt.files.workbook import marks
from dynmod_qt.files.workbook.anchored import AnchoredSheet, anchored, in_cell, key_text, place
from dynmod_qt.files.workbook.entries import ABOUT_THE_SCENARIO, as_exported, entered_value, spells_a_number
from dynmod_qt.files.workbook.errors import NotAStudyWorkbookError
from dynmod_qt.files.workbook.pointers import content_of, scenario_followed
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.catalogue import SECTIONS, find_parameter
from dynmod_qt.study.parameter import Kind, Parameter
from dynmod_qt.study.places import placed
from dynmod_qt.study.scenario import MOST_SCENARIOS, Scenario, Study, Variant, name_fault
from dynmod_qt.study.schema import MOST_PROBLEMS
from dynmod_qt.study.sections.proj import YEARLY
from dynmod_qt.study.validation import unknown_key
from dynmod_qt.study.values import Row, Scalar, Value, Values, section_of, split_cell_path
from dynmod_qt.study.variants import in_order_of_descent, variant
from dynmod_qt.text.language import _

Spot = tuple[Sheet, int, int]


@dataclass
class _Gathered:
    """What the sheets give for one scenario, or for the whole study, and where."""

    first_anchor: Spot
    values: dict[str, Value] = field(default_factory=dict)
    spots: dict[str, Spot] = field(default_factory=dict)
    following: dict[str, tuple[int, Parameter, Spot, list[float]]] = field(default_factory=dict)
    """By path, the cells that repeat another scenario's: its number, and what is needed to read them."""
    table_rows: dict[str, tuple[AnchoredSheet, list[int]]] = field(default_factory=dict)

    def spot(self, path: str) -> Spot:
        if not (cell := split_cell_path(path)):
            return self.spots[path]
        table, index, key = cell
        source, rows = self.table_rows[table]
        last = rows[-1] if rows else source.key_row
        row = rows[index] if index < len(rows) else last + 1 + index - len(rows)
        return source.sheet, row, {key: column for column, key in source.columns.items()}[key]


class _Places(Mapping[tuple[int | None, str], str]):
    """Worded on demand, since a table can have a million cells."""

    def __init__(self, owners: dict[int | None, _Gathered]) -> None:
        self._owners = owners

    def __getitem__(self, key: tuple[int | None, str]) -> str:
        scenario, path = key
        return place(*self._owners[scenario].spot(path))

    def __iter__(self) -> Iterator[tuple[int | None, str]]:
        return ((index, path) for index, owner in self._owners.items() for path in owner.spots)

    def __len__(self) -> int:
        return sum(len(owner.spots) for owner in self._owners.values())


def study_from_workbook(
    content: bytes, progress: Progress = no_progress
) -> tuple[Study, Mapping[tuple[int | None, str], str]]:
    """The study, with its bad values, and each value's cell. Raises InputError if anything would be lost."""
    sheets = read_sheets(content, progress)
    sources = [source for sheet in sheets if (source := anchored(sheet))]
    if not sources:
        raise NotAStudyWorkbookError(
            _(
                "This spreadsheet has no parameter sheet of Dynmod Qt. If it lists herds or field records, "
                "import it as a table. To enter a herd in Excel, start from the blank template."
            )
        )
    reading = _Reading(sheets)
    for source in sources:
        reading.read(source)
    numbered = sorted(number for number in reading.owners if number is not None)
    if not 1 <= len(numbered) <= MOST_SCENARIOS:
        raise InputError(
            _("A workbook must have the parameter sheets of 1 to {most} scenarios.", most=MOST_SCENARIOS)
        )
    owners: dict[int | None, _Gathered] = {i: reading.owners[number] for i, number in enumerate(numbered)}
    reading.read_cells_that_do_not_inherit()
    scenarios: list[Scenario] = []
    for owner in owners.values():
        scenarios.append(reading.scenario(owner, [earlier.name for earlier in scenarios]))
    if reading.faults:
        raise InputError(*reading.faults)
    scenarios = _with_inherited_values(scenarios, list(owners.values()))
    if None in reading.owners:
        owners[None] = reading.owners[None]
    return Study(tuple(scenarios), Values(owners[None].values if None in owners else {})), _Places(owners)


def _with_inherited_values(typed: list[Scenario], owners: list[_Gathered]) -> list[Scenario]:
    by_name = {scenario.name: scenario for scenario in typed}
    try:
        order = in_order_of_descent({name: scenario.based_on for name, scenario in by_name.items()})
    except InputError as error:
        bases = (
            owner.spots[marks.BASE_ROW]
            for owner, scenario in zip(owners, typed, strict=True)
            if scenario.based_on
        )
        raise InputError(placed(", ".join(place(*spot) for spot in islice(bases, 3)), str(error))) from error
    for name in order:
        own = dict(by_name[name].values)
        removed = dict.fromkeys(str(own.pop(marks.REMOVED_ROW, "")).split())
        base = by_name.get(by_name[name].based_on)
        by_name[name] = variant(base, name, removed | own) if base else Scenario(name, Values(own))
    return list(by_name.values())


class _Reading:
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._sheets = sheets
        self.owners: dict[int | None, _Gathered] = {}
        self.faults: list[str] = []
        self._seen: dict[tuple[marks.Anchor, bool], str] = {}

    def read(self, source: AnchoredSheet) -> None:
        spot = (source.sheet, source.key_row, source.key_column)
        has_values = marks.VALUE_COLUMN in source.columns.values()
        part = (source.anchor, has_values)
        if part in self._seen and (source.anchor.table or has_values):
            message = _(
                "Sheet “{sheet}” has the same mark. For a new scenario, put an unused scenario number "
                "in this cell. Otherwise delete one of the two sheets.",
                sheet=self._seen[part],
            )
            self._report(spot, message)
            return
        self._seen[part] = source.sheet.name
        owner = self.owners.setdefault(source.anchor.scenario, _Gathered(spot))
        for row, cells in source.sheet.rows.items():
            for column, cell in enumerate(cells if row < source.key_row else ()):
                if not isinstance(cell, str | None):
                    self._report_stray((source.sheet, row, column))
        if source.anchor.table:
            self._read_table(source, owner)
        else:
            for row, key, cells in source.rows():
                self._read_row(source, owner, row, key, cells)

    def read_cells_that_do_not_inherit(self) -> None:
        """Such as those of a copied sheet, which still point at the base of the original."""
        names = {number: owner.values.get(marks.NAME_ROW) for number, owner in self.owners.items()}
        for owner in self.owners.values():
            base = owner.values.get(marks.BASE_ROW)
            for path, (number, declared, spot, exported) in owner.following.items():
                is_inherited = base is not None and names.get(number) == base
                cell = None if is_inherited or self._lacks(number, path) else spot[0].cell(*spot[1:])
                self._keep(owner, path, self._value(declared, spot, cell, exported), spot)

    def _lacks(self, number: int, path: str) -> bool:
        owner = self.owners.get(number)
        return owner is not None and path not in owner.values and path not in owner.following

    def scenario(self, owner: _Gathered, other_names: list[str]) -> Scenario:
        name = str(owner.values.pop(marks.NAME_ROW, ""))
        if marks.NAME_ROW not in owner.spots:
            message = _(
                "This scenario has no parameter sheet with a “name” row. "
                "Restore it, or delete this sheet too."
            )
            self._report(owner.first_anchor, message)
        elif fault := name_fault(name, other_names):
            self._report(owner.spots[marks.NAME_ROW], fault)
        base = str(owner.values.pop(marks.BASE_ROW, ""))
        return Variant(name, Values(owner.values), base)

    def _read_row(
        self, source: AnchoredSheet, owner: _Gathered, row: int, key: str, cells: list[Cell]
    ) -> None:
        exported = source.exported(row)
        self._check_margins(source, row, cells)
        for column, column_key in source.columns.items():
            spot, path = (source.sheet, row, column), _path(key, column_key)
            cell = content_of(self._sheets, *spot)
            declared = _parameter_at(path, source.anchor)
            if declared and declared.kind is not Kind.TABLE:
                declared = declared.beside(owner.values)
                if (followed := scenario_followed(*spot, path)) is not None:
                    owner.following[path] = (followed, declared, spot, exported)
                elif not (source.shows_default(row) and cell == declared.default):
                    self._keep(owner, path, self._value(declared, spot, cell, exported), spot)
            elif _is_blank(cell) or (
                column_key == marks.REFERENCE_COLUMN and self._recalls(spot, key, owner, exported)
            ):
                continue
            elif path and column_key != marks.REFERENCE_COLUMN:
                self._report(spot, unknown_key(path).message)
            else:
                self._report_stray(spot)

    def _recalls(self, spot: Spot, key: str, owner: _Gathered, exported: Sequence[float]) -> bool:
        """Whether the cell beside the yearly changes still shows the herd's value."""
        sheet, row, column = spot
        yearly = YEARLY.get(key.partition(f".{marks.ANY_COLUMN}.")[2])
        usual = owner.values.get(yearly.reference_path) if yearly else None
        known = [*exported, *([usual] if isinstance(usual, int | float) else [])]
        return (row, column) in sheet.pointers or _is_among(sheet.cell(row, column), known)

    def _read_table(self, source: AnchoredSheet, owner: _Gathered) -> None:
        sheet, path = source.sheet, source.anchor.table
        table = _parameter_at(path, source.anchor)
        if table is None or table.kind is not Kind.TABLE:
            self._report((sheet, source.key_row, source.key_column), unknown_key(path).message)
            return
        declared = {column.path: column for column in table.columns}
        columns: dict[int, Parameter] = {}
        number_column = -1
        for column, key in source.columns.items():
            if key == marks.NUMBER_COLUMN:
                number_column = column
            elif key not in declared:
                self._report((sheet, source.key_row, column), unknown_key(key, declared).message)
            elif declared[key] in columns.values():
                self._report((sheet, source.key_row, column), _("“{key}” is given twice. Keep one.", key=key))
            else:
                columns[column] = declared[key]
        # Numbers come last, since the other cells can set their unit.
        in_order = sorted(columns, key=lambda column: columns[column].is_number)
        rows: list[Row] = []
        indices: list[int] = []
        is_held, length = False, 0
        for index, key, cells in source.rows():
            # Where a column has lost its key, text in the margins is its data and not a remark.
            self._check_margins(source, index, cells, remarks_allowed=len(columns) == len(declared))
            if key not in ("", marks.EMPTY_ROW, marks.NO_ROWS):
                self._report_stray((sheet, index, source.key_column))
            exported = source.exported(index)
            row: dict[str, Scalar] = {}
            for column in in_order:
                if column < len(cells):
                    parameter = columns[column]
                    value = self._value(
                        parameter.beside(row), (sheet, index, column), cells[column], exported
                    )
                    if value is not None:
                        row[parameter.path] = value
            is_held = is_held or key == marks.NO_ROWS
            counts = bool(row) or key == marks.EMPTY_ROW
            if counts or not _is_blank(sheet.cell(index, number_column)):
                rows.append(row)
                indices.append(index)
                length = len(rows) if counts else length
        del rows[length:]
        owner.table_rows[path] = (source, indices)
        first_cell = (sheet, source.key_row + 1, min(columns, default=0))
        self._keep(owner, path, tuple(rows) if rows or is_held else None, first_cell)

    def _check_margins(
        self, source: AnchoredSheet, row: int, cells: list[Cell], remarks_allowed: bool = True
    ) -> None:
        """Columns with no key hold labels and remarks. A number there is a misplaced value."""
        for column, cell in enumerate(cells):
            if column in source.columns or column in (source.key_column, source.exported_column):
                continue
            is_remark = remarks_allowed and isinstance(cell, str) and not spells_a_number(cell)
            if not (is_remark or _is_blank(cell)):
                self._report_stray((source.sheet, row, column))

    def _value(
        self, parameter: Parameter, spot: Spot, cell: Cell, exported: Sequence[float]
    ) -> Scalar | None:
        if isinstance(cell, Unreadable):
            self._report(spot, placed(parameter.title(), cell.reason()))
            return None
        content = float(cell) if isinstance(cell, float) else cell
        try:
            return entered_value(parameter, content, isinstance(cell, Percent), exported)
        except InputError as error:
            self._report(spot, str(error))
            return None

    def _keep(self, owner: _Gathered, path: str, value: Value | None, spot: Spot) -> None:
        if value is None:
            owner.spots.setdefault(path, spot)
        elif path in owner.values:
            other = place(*owner.spots[path])
            self._report(spot, _("“{key}” is also given in {place}. Keep one.", key=path, place=other))
        else:
            owner.values[path], owner.spots[path] = value, spot

    def _report_stray(self, spot: Spot) -> None:
        sheet, row, column = spot
        cell = sheet.cell(row, column)
        message = _(
            "“{text}” is in a cell that is not read. Move it to a yellow cell or to a sheet of your own, "
            "or delete it.",
            text=(cell.code or "=" if isinstance(cell, Unreadable) else key_text(cell))[:40],
        )
        self._report(spot, message)

    def _report(self, spot: Spot, message: str) -> None:
        self.faults.append(in_cell(*spot, message))
        if len(self.faults) >= MOST_PROBLEMS:
            raise InputError(*self.faults)


def _path(row_key: str, column_key: str) -> str:
    """The path where a row meets a column, or nothing."""
    if marks.ANY_COLUMN in row_key:
        return "" if column_key == marks.VALUE_COLUMN else row_key.replace(marks.ANY_COLUMN, column_key, 1)
    return row_key if column_key == marks.VALUE_COLUMN else ""


def _parameter_at(path: str, anchor: marks.Anchor) -> Parameter | None:
    is_shared = anchor.scenario is None
    if path in ABOUT_THE_SCENARIO and not is_shared:
        return ABOUT_THE_SCENARIO[path]
    section = SECTIONS.get(section_of(path))
    if section is None or section.shared != is_shared or split_cell_path(path):
        return None
    return find_parameter(path)


def _is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def _is_among(cell: Cell, exported: Sequence[float]) -> bool:
    return isinstance(cell, float) and as_exported(float(cell), exported) is not None
