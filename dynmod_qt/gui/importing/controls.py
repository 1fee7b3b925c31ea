"""The controls with which the user corrects how a table is read. Each emits new `Choices`."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLineEdit, QSpinBox, QWidget

from dynmod_qt.files.tables.cells import MOST_ROWS, column_letters
from dynmod_qt.files.tables.choices import READINGS, SEPARATORS, Choices, Decision, Doubt, merged
from dynmod_qt.files.tables.source import SheetGrid, Source
from dynmod_qt.files.tables.stacking import StackedGrid
from dynmod_qt.files.tables.table import Table
from dynmod_qt.files.tables.turning import TurnedGrid
from dynmod_qt.gui.forms import Picker, label_for
from dynmod_qt.gui.theme import colours, em
from dynmod_qt.gui.widgets import Label
from dynmod_qt.study.parameter import Parameter, with_unit
from dynmod_qt.text.language import _
from dynmod_qt.text.quoting import listed

_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "windows-1252": "Windows-1252",
    "cp850": "MS-DOS",
    "mac-roman": "Macintosh",
}


def mark(label: Label, needs_attention: bool) -> None:
    palette = label.palette()
    palette.setColor(QPalette.ColorRole.WindowText, colours().error if needs_attention else colours().text)
    label.setPalette(palette)


def clear(grid: QGridLayout) -> None:
    while item := grid.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def _unsettled(table: Table) -> set[str]:
    return {*table.layout.rivals, *(parameter.path for parameter in table.missing)}


class Controls(QWidget):
    chosen = Signal(Choices)
    choices = Choices()


class SourceControls(Controls):
    """The sheet, or the separator and the encoding, and the header's row."""

    def __init__(self, source: Source) -> None:
        super().__init__()
        self._source = source
        self.sheet, self.separator = Picker(_("Sheet"), letters=20), Picker(_("Separator"))
        self.encoding = Picker(_("Encoding"))
        self.header_row = QSpinBox(minimum=1, maximum=MOST_ROWS)
        self.header_row.setKeyboardTracking(False)
        self.header_row.setAccessibleName(_("Row of headers"))
        self._labels: dict[QWidget, Label] = {}
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for control in (self.sheet, self.separator, self.encoding, self.header_row):
            label = label_for(control)
            row.addWidget(label)
            row.addWidget(control)
            self._labels[control] = label
        self.sheet.activated.connect(lambda: self._choose(sheet=self.sheet.value(), header_row=None))
        self.separator.activated.connect(lambda: self._choose(separator=self.separator.value()))
        self.encoding.activated.connect(lambda: self._choose(encoding=self.encoding.value()))
        self.header_row.valueChanged.connect(lambda number: self._choose(header_row=number - 1))

    def show_table(self, table: Table, choices: Choices) -> None:
        self.choices, grid = choices, table.layout.grid
        grid = grid.original if isinstance(grid, TurnedGrid) else grid
        if isinstance(grid, StackedGrid):
            self.sheet.offer({})
        elif isinstance(grid, SheetGrid):
            names = [sheet.name for sheet in self._source.sheets if self._source.name == grid.file]
            self.sheet.offer({name: name for name in names or [grid.sheet.name]}, grid.sheet.name)
        else:
            self.separator.offer({key: _(label) for key, label in SEPARATORS.items()}, grid.separator)
            family = next((key for key in _ENCODINGS if grid.encoding.startswith(key)), grid.encoding)
            others = {key: label for key, label in _ENCODINGS.items() if key != family}
            self.encoding.offer({grid.encoding: _ENCODINGS.get(family, family), **others}, grid.encoding)
        for picker in (self.sheet, self.separator, self.encoding):
            picker.setVisible(picker.count() > 0)
            self._labels[picker].setVisible(picker.count() > 0)
        for widget in (self.header_row, self._labels[self.header_row]):
            widget.setVisible(grid is table.layout.grid)
        self.header_row.blockSignals(True)
        self.header_row.setValue(table.layout.header_row + 1)
        self.header_row.blockSignals(False)

    def _choose(self, **changes: Any) -> None:
        matches = self.choices.matches if "encoding" in changes else {}
        self.chosen.emit(replace(self.choices, matches=matches, **changes))


class ColumnControls(Controls):
    """For each parameter, the table's column that holds it, or else one value for all rows."""

    def __init__(self, table: Table) -> None:
        super().__init__()
        self._headers = QStringListModel(self)
        self.pickers: dict[str, Picker] = {}
        self.values: dict[str, QLineEdit] = {}
        self._labels: dict[str, Label] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 6, 0)
        self._grid.setVerticalSpacing(3)
        self._grid.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._grid.setColumnStretch(0, 1)
        self._grid.setColumnMinimumWidth(0, em(self, 9))
        self._grid.setColumnMinimumWidth(2, em(self, 5))
        for column, title in enumerate((_("To read"), _("From the column"), _("Or for all rows"))):
            self._grid.addWidget(Label(title, muted=True), 0, column)
        unsettled = _unsettled(table)
        for parameter in sorted(
            table.parameters.values(), key=lambda parameter: parameter.path not in unsettled
        ):
            self._add(parameter)

    def _add(self, parameter: Parameter) -> None:
        path, title = parameter.path, parameter.title()
        label = self._labels[path] = Label(title)
        picker = self.pickers[path] = Picker(title, letters=12)
        picker.setModel(self._headers)
        picker.activated.connect(partial(self._match, path))
        value = self.values[path] = QLineEdit()
        value.setAccessibleName(_("{name}, for all rows", name=with_unit(title, parameter.unit_text())))
        value.setPlaceholderText(parameter.show(parameter.default) or parameter.unit_text())
        value.setFixedWidth(em(self, 5))
        value.editingFinished.connect(partial(self._give, parameter))
        row = self._grid.rowCount()
        for column, widget in enumerate((label, picker, value)):
            self._grid.addWidget(widget, row, column)

    def show_table(self, table: Table, choices: Choices) -> None:
        self.choices, layout = choices, table.layout
        headers = [f"{column_letters(index)}  {text[:80]}" for index, text in enumerate(layout.headers)]
        self._headers.setStringList([_("(no column)"), *headers])
        unsettled = _unsettled(table)
        for parameter in table.parameters.values():
            if parameter.path not in self.pickers:
                self._add(parameter)
        for path, picker in self.pickers.items():
            picker.setCurrentIndex(layout.matches.get(path, -1) + 1)
            self.values[path].setVisible(
                path not in layout.matches or path in (*choices.given, *table.unknown)
            )
            if path in choices.given and not self.values[path].text():
                self.values[path].setText(table.parameters[path].show(choices.given[path]))
            if path in table.choices.given and path not in choices.given:
                self.values[path].setPlaceholderText(table.parameters[path].show(table.choices.given[path]))
            mark(self._labels[path], path in unsettled)

    def faults(self, table: Table) -> list[str]:
        """What is wrong with the values typed for all rows."""
        typed = ((table.parameters.get(path), edit.text()) for path, edit in self.values.items())
        faults = (
            parameter.fault(parameter.read(text)) for parameter, text in typed if parameter and text.strip()
        )
        return [fault for fault in faults if fault]

    def _match(self, path: str, index: int) -> None:
        matches = {**self.choices.matches, path: index - 1 if index else None}
        self.chosen.emit(replace(self.choices, matches=matches))

    def _give(self, parameter: Parameter) -> None:
        edit = self.values[parameter.path]
        if not edit.isModified():
            return
        edit.setModified(False)
        given = {path: value for path, value in self.choices.given.items() if path != parameter.path}
        value = parameter.read(edit.text())
        if value is not None and not parameter.fault(value):
            given[parameter.path] = value
        self.chosen.emit(replace(self.choices, given=given))


class DecisionControls(Controls):
    """The questions, then what was decided for whole columns, then the remarks."""

    def __init__(self) -> None:
        super().__init__()
        self.pickers: dict[tuple[Doubt, str], Picker] = {}
        """By doubt and path. Columns that were read alike share one."""
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 6, 0)
        self._grid.setVerticalSpacing(3)
        self._grid.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._grid.setColumnStretch(1, 1)

    def show_table(self, table: Table, choices: Choices) -> None:
        self.choices = choices
        focused = [key for key, picker in self.pickers.items() if picker.hasFocus()]
        clear(self._grid)
        self.pickers = {}
        decisions = sorted(_by_family(table), key=lambda decision: decision.reading is not None)
        for row, decision in enumerate(decisions):
            self._add(row, decision)
        remarks = [*table.layout.notes, *table.remarks, *table.unused_note()]
        self._grid.addWidget(Label("\n".join(remarks)), len(decisions), 0, 1, 2)
        if focused and focused[0] in self.pickers:
            self.pickers[focused[0]].show()
            self.pickers[focused[0]].setFocus()

    def _add(self, row: int, decision: Decision) -> None:
        columns = listed(decision.headers, most=2)
        picker = Picker(columns, letters=27)
        picker.setPlaceholderText(_("Choose…"))
        picker.offer({key: _(label) for key, label in READINGS[decision.doubt].items()}, decision.reading)
        picker.activated.connect(partial(self._settle, decision, picker))
        label = Label(f"{columns}, {decision.reason}" if decision.reading else decision.message())
        mark(label, decision.reading is None)
        self._grid.addWidget(picker, row, 0)
        self._grid.addWidget(label, row, 1)
        self.pickers |= {(decision.doubt, path): picker for path in decision.paths}

    def _settle(self, decision: Decision, picker: Picker, _index: int) -> None:
        self.chosen.emit(self.choices.with_reading(decision.doubt, picker.value(), decision.paths))


def _by_family(table: Table) -> list[Decision]:
    """One decision for the six groups of a parameter, so that deaths and offtake can be settled apart."""
    families: dict[str, list[Decision]] = {}
    for decision in table.decisions:
        parameter = table.parameters.get(decision.paths[0])
        families.setdefault(parameter.row_path if parameter else decision.paths[0], []).append(decision)
    return [decision for family in families.values() for decision in merged(family)]
