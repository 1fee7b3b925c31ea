"""The results of a table of herds. It stays open beside the window, so that several rows can be opened."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QDialog, QHBoxLayout, QWidget

from dynmod_qt.analysis.batch import HEAD_KEYS
from dynmod_qt.files.batch.output import write_batch
from dynmod_qt.files.batch.run import Batch
from dynmod_qt.files.batch.scenarios import HerdRows
from dynmod_qt.files.disk import refuse_to_replace_input
from dynmod_qt.gui.dialogs import show_error
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.forms import Picker, label_for
from dynmod_qt.gui.grid import Cell, Grid, Sheet
from dynmod_qt.gui.grid.sheets import number_cell
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.importing.preview import fit_to_screen
from dynmod_qt.gui.importing.tables import attempt, choose_table_to_save
from dynmod_qt.gui.widgets import Banner, Label, button, column_in
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.progress import Progress
from dynmod_qt.study.parameter import group_title
from dynmod_qt.study.scenario import MOST_SCENARIOS
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, PERCENT, SIGNED_PERCENT

_TITLES = {
    "growth": N_("Growth"),
    "productivity": N_("Productivity"),
    "offtake_rate": N_("Offtake rate"),
}
_TITLES_BY_GROUP = {
    "start": N_("Heads at the start of the year"),
    "offtake_heads": N_("Heads taken off in the year"),
    "solved_offtake": N_("Offtake that holds the numbers"),
}
_NAME, _OUTCOME, _FIRST_RESULT = range(3)  # the grid's columns
_LONGEST_NAME_SHOWN = 60


@guarded
class BatchDialog(QDialog):
    def __init__(
        self, parent: QWidget, document: Document, batch: Batch, herds: HerdRows, inputs: Sequence[Path]
    ) -> None:
        super().__init__(parent)
        self._document, self._batch, self._herds, self._inputs = document, batch, herds, inputs
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(_("Results of {table}", table=batch.table.place))
        self.summary = Label(batch.summary(), bold=True)
        self.filter = Picker(_("Rows to show"), letters=22)
        filters = {
            "all": _("All rows"),
            "solved": _("Rows with results"),
            "others": _("Rows with no results"),
        }
        self.filter.offer(filters, "all")
        self.filter.activated.connect(self._show_rows)
        self.grid = Grid(_("Results by herd"), fit_rows=False)
        self.grid.selectionModel().currentChanged.connect(self._explain)
        self.grid.viewport().installEventFilter(self)
        self.problem, self.note = Banner("hint"), Label()
        self.open_button = button(_("Open this row as a scenario"), self._open_row)
        self.open_button.setDefault(True)
        self.save_button = button(_("Save the results…"), self._save)
        self._lay_out()
        self._show_rows()
        fit_to_screen(self)
        self.grid.setFocus()

    def _lay_out(self) -> None:
        top, bottom = QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.summary, 1)
        top.addWidget(label_for(self.filter))
        top.addWidget(self.filter)
        bottom.addWidget(self.note, 1)
        for control in (self.open_button, self.save_button, button(_("Close"), self.close)):
            bottom.addWidget(control)
        layout = column_in(self, margin=10, spacing=8)
        layout.addLayout(top)
        layout.addWidget(self.grid, 1)
        layout.addWidget(self.problem)
        layout.addLayout(bottom)

    def _show_rows(self) -> None:
        solved = self._batch.results.solved
        wanted = {"all": np.ones_like(solved), "solved": solved, "others": ~solved}
        self._rows = np.flatnonzero(wanted[self.filter.value()])
        titles = [_("Herd"), _("Outcome"), *_titles(self._batch.results.keys)]
        self.grid.set_sheet(Sheet(titles, len(self._rows), self._cell))
        self.grid.go_to((0, 0))
        self.open_button.setEnabled(len(self._rows) > 0)
        self._explain()

    def _cell(self, shown_row: int, column: int) -> Cell:
        row, results = int(self._rows[shown_row]), self._batch.results
        if column == _NAME:
            name = self._herds.name(row)
            shown = name if len(name) <= _LONGEST_NAME_SHOWN else name[:_LONGEST_NAME_SHOWN] + "…"
            return Cell(shown, help=name, is_text=True)
        if column == _OUTCOME:
            if problem := self._batch.problem(row):
                outcome = _("Fault in the row") if self._batch.table.bad[row] else _("No stable herd")
                return Cell(outcome, help=problem, is_text=True, strong=True)
            return Cell("Steady2" if results.holds[row] else "Steady1", is_text=True, muted=True)
        key, number = (
            results.keys[column - _FIRST_RESULT],
            float(results.numbers[row, column - _FIRST_RESULT]),
        )
        style = AMOUNT if key in HEAD_KEYS else SIGNED_PERCENT if key == "growth" else PERCENT
        return number_cell(number, style)

    def _current_row(self) -> int | None:
        shown_row = self.grid.currentIndex().row()
        return int(self._rows[shown_row]) if 0 <= shown_row < len(self._rows) else None

    def _explain(self) -> None:
        row = self._current_row()
        self.problem.show_text("" if row is None else self._batch.problem(row)[:600])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.MouseButtonDblClick:
            self._open_row()
        return False

    def _open_row(self) -> None:
        row, document = self._current_row(), self._document
        if row is None:
            return
        if len(document.study.scenarios) >= MOST_SCENARIOS:
            show_error(
                self, _("A study holds at most {most} scenarios. Delete some first.", most=MOST_SCENARIOS)
            )
            return
        document.add_scenarios(self._herds.scenario(row))
        self.note.setText(_("“{name}” is now a scenario in the main window.", name=document.scenario.name))

    def _save(self) -> None:
        name = _("{table} results", table=self._inputs[0].stem if self._inputs else _("Herds"))
        path = choose_table_to_save(self, _("Save the results"), name)
        if path is None:
            return

        def write(progress: Progress) -> bool:
            refuse_to_replace_input(path, self._inputs)
            write_batch(self._batch, path, progress)
            return True

        if attempt(self, _("Writing the table…"), write):
            self.note.setText(_("The results are in {file}.", file=path))


def _titles(keys: Sequence[str]) -> list[str]:
    titles = {key: _(title) for key, title in _TITLES.items()}
    for name, title in _TITLES_BY_GROUP.items():
        titles |= {f"{name}.{group}": f"{_(title)}\n{group_title(group)}" for group in GROUPS}
    return [titles[key] for key in keys]
