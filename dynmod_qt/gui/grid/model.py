"""A sheet as a Qt table model: a thin view of the document."""

from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QItemSelection, QModelIndex, QPersistentModelIndex, Qt

from dynmod_qt.gui.grid.sheet import BLANK_CELL, EMPTY_SHEET, Cell, Sheet
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.widgets import plain_tip
from dynmod_qt.report.origins import Origin
from dynmod_qt.study import catalogue
from dynmod_qt.study.parameter import Kind, Parameter
from dynmod_qt.study.sections.records.animals import RecordField
from dynmod_qt.study.values import Scalar
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import NO_BREAK_SPACE, decimal_mark, read_with_mark, significant

Index = QModelIndex | QPersistentModelIndex
Position = tuple[int, int]
Role = Qt.ItemDataRole
_NO_PARENT = QModelIndex()
_SHOWN_DIGITS, _ROUNDED_DIGITS, _ESTIMATED_DIGITS = 7, 4, 3
_COMPUTED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_INPUT = _COMPUTED | Qt.ItemFlag.ItemIsEditable
_TEXT_ROLES = (Role.DisplayRole, Role.AccessibleTextRole)


def positions_in(selection: QItemSelection) -> set[Position]:
    return {
        (row, column)
        for area in selection  # type: ignore[attr-defined]
        for row in range(area.top(), area.bottom() + 1)
        for column in range(area.left(), area.right() + 1)
    }


class Shown(NamedTuple):
    """A cell with its current value and marks. `parameter` is None for a computed one."""

    cell: Cell
    text: str
    grey: bool = False
    parameter: Parameter | None = None
    value: Scalar | None = None
    fault: str | None = None
    hint: str | None = None
    origin: Origin | None = None

    @property
    def is_followed(self) -> bool:
        return self.origin is not None and self.origin.is_followed

    @property
    def is_text(self) -> bool:
        return not self.parameter.is_number if self.parameter else self.cell.is_text

    @property
    def is_bad_number(self) -> bool:
        """Text where a number is needed."""
        return isinstance(self.value, str) and not self.is_text

    @property
    def is_percent(self) -> bool:
        return self.parameter.percent if self.parameter else self.text.endswith("%")

    @property
    def has_choices(self) -> bool:
        return self.parameter is not None and self.parameter.kind is Kind.CHOICE

    def looks_like(self, other: "Shown") -> bool:
        return self.text == other.text and (self == other or self._marks() == other._marks())

    def _marks(self) -> tuple[object, ...]:
        """All that painting depends on, but the text."""
        cell, kind = self.cell, self.parameter and self.parameter.kind
        states = self.grey, self.is_followed, bool(self.fault), bool(self.hint)
        return *states, kind, cell.is_text, cell.strong, cell is BLANK_CELL

    def typed(self) -> str:
        """The value in full, as it would be typed."""
        if self.parameter is None or self.grey:
            text = self.text if self.cell.copied is None else self.cell.copied
        else:
            text = self.parameter.show(self.value)
        is_number = self.parameter and not self.is_text and not isinstance(self.value, str)
        return text.replace(NO_BREAK_SPACE if decimal_mark() == "," else ",", "") if is_number else text

    def number(self) -> float | None:
        """In the unit that it is shown in, so 13 for 13 %."""
        if self.is_text or self.is_bad_number:
            return None
        return read_with_mark(self.typed().removesuffix("%"), decimal_mark())

    def explanation(self) -> str:
        declared = self.parameter
        if self.fault or self.hint or declared is None:
            return self.fault or self.hint or self.cell.help
        parts = (self.cell.help or _(declared.help), declared.usual_range(), self.origin and self.origin.help)
        about = " ".join(part for part in parts if isinstance(part, str) and part)
        title = declared.title() if len(self.cell.paths) == 1 else _(declared.label)
        return _("{place}: {message}", place=title, message=about) if about else title


@guarded
class SheetModel(QAbstractTableModel):
    def __init__(self, document: StudyView | None) -> None:
        super().__init__()
        self.document = document
        self.sheet = EMPTY_SHEET
        self._shown: dict[Position, Shown] = {}

    def set_sheet(self, sheet: Sheet) -> bool:
        """Returns whether the shape changed, which loses the selection."""
        reshaped = (sheet.row_count, len(sheet.columns)) != (self.sheet.row_count, len(self.sheet.columns))
        if reshaped:
            self.beginResetModel()
        self.sheet, self._shown = sheet, {}
        if reshaped:
            self.endResetModel()
        return reshaped

    def known_cells(self) -> dict[Position, Shown]:
        """Those that have been asked for since the sheet was set."""
        return self._shown

    def shown(self, row: int, column: int) -> Shown:
        if (found := self._shown.get((row, column))) is None:
            found = self._shown[row, column] = self._resolve(self.sheet.cell(row, column))
        return found

    def _resolve(self, cell: Cell) -> Shown:
        if not cell.paths or self.document is None:
            return Shown(cell, cell.text, cell.muted)
        declared = cell.parameter or catalogue.parameter(cell.paths[0])
        value, fault = self.document.get(cell.paths[0]), self.document.fault(cell.paths[0])
        if fault and cell.restates:
            fault = declared.fault(value) or fault  # in the terms of this cell
        elif isinstance(declared, RecordField) and value is not None:
            fault = declared.record_fault(value)  # the study stays valid, but this record is left out
        if len(cell.paths) > 1:
            fault = next(filter(None, map(self.document.fault, cell.paths)), None)
            if any(self.document.get(path) != value for path in cell.paths):
                return Shown(cell, "", True, declared, fault=fault)
        if value is None:
            default = declared.show(self.document.default_of(declared), _ROUNDED_DIGITS)
            return Shown(cell, cell.text or default, True, declared, fault=fault)
        origins = [self.document.origin(path) for path in cell.paths]
        origin = next((found for found in origins if not (found and found.is_followed)), origins[0])
        digits = _SHOWN_DIGITS if isinstance(value, str) or abs(value) < 1e6 else 15
        if not isinstance(value, str) and abs(value) < 1000:
            if origin and origin.is_followed and value != significant(value, 6):
                digits = _ESTIMATED_DIGITS
            elif value != significant(value, _SHOWN_DIGITS):
                digits = _ROUNDED_DIGITS  # such as 11/43, whose endless digits would only widen the column
        hint = None if fault else (origin.doubt if origin else None) or declared.hint(value)
        return Shown(cell, declared.show(value, digits), False, declared, value, fault, hint, origin)

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else self.sheet.row_count

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.sheet.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _INPUT if index.isValid() and self.shown(index.row(), index.column()).parameter else _COMPUTED

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in _TEXT_ROLES:
            return self.shown(index.row(), index.column()).text
        if role == Role.ToolTipRole:
            shown = self.shown(index.row(), index.column())
            return plain_tip(shown.explanation() or (shown.text if len(shown.text) > 20 else ""))
        if role == Role.AccessibleDescriptionRole:
            return self.shown(index.row(), index.column()).explanation()
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role not in _TEXT_ROLES and role != Role.ToolTipRole:
            return None
        across = orientation == Qt.Orientation.Horizontal
        if not 0 <= section < (len(self.sheet.columns) if across else self.sheet.row_count):
            return None
        title = self.sheet.columns[section] if across else self.sheet.row_title(section)
        return plain_tip(title) if role == Role.ToolTipRole else title
