"""The results of a table of herds. It stays open beside the window, so that several rows can be opened."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QDialog, QHBoxLayout, QWidget

from dynmod_qt.errors import InputError
from dynmod_qt.files.batch.output import write_batch, write_sums
from dynmod_qt.files.batch.run import Batch
from dynmod_qt.files.batch.scenarios import HerdRows
from dynmod_qt.files.batch.sums import Sums, add_up, grouping_columns
from dynmod_qt.files.disk import refuse_to_replace_input
from dynmod_qt.gui.batch.sheets import left_out_of, result_cell, result_titles, sums_sheet
from dynmod_qt.gui.dialogs import show_error
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.forms import Picker, labelled
from dynmod_qt.gui.grid import Cell, Grid, Sheet
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.importing.preview import fit_to_screen
from dynmod_qt.gui.importing.tables import attempt, choose_table_to_save
from dynmod_qt.gui.widgets import Banner, Label, button, column_in
from dynmod_qt.progress import Progress
from dynmod_qt.report.territory.planning import with_herds_as_territory
from dynmod_qt.study.sections.territories import entries, numbers
from dynmod_qt.text.language import _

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
        columns = [(None, _("(nothing)")), *((header, header) for header in grouping_columns(batch.table))]
        self.sum_by = [Picker(title, letters=12).offer(columns) for title in (_("Add up by"), _("and by"))]
        for picker in self.sum_by:
            picker.activated.connect(self._show_rows)
        self._sums: Sums | None = None
        self.grid = Grid(_("Results by herd"), fit_rows=False)
        self.grid.selectionModel().currentChanged.connect(self._explain)
        self.grid.viewport().installEventFilter(self)
        self.problem, self.note = Banner("hint"), Label()
        self.open_button = button(_("Open this row as a scenario"), self._open_row)
        self.open_button.setDefault(True)
        self.territory_button = button(_("Make a territory of them"), self._make_territory)
        self.save_button = button(_("Save the results…"), self._save)
        self._lay_out()
        self._show_rows()
        fit_to_screen(self)
        self.grid.setFocus()

    def _lay_out(self) -> None:
        bottom = QHBoxLayout()
        bottom.addWidget(self.note, 1)
        for control in (
            self.open_button,
            self.territory_button,
            self.save_button,
            button(_("Close"), self.close),
        ):
            bottom.addWidget(control)
        layout = column_in(self, margin=10, spacing=8)
        layout.addWidget(self.summary)
        layout.addWidget(labelled(self.filter, *self.sum_by))
        layout.addWidget(self.grid, 1)
        layout.addWidget(self.problem)
        layout.addLayout(bottom)

    def _show_rows(self) -> None:
        solved = self._batch.results.solved
        wanted = {"all": np.ones_like(solved), "solved": solved, "others": ~solved}
        self._rows = np.flatnonzero(wanted[self.filter.value()])
        headers = list(dict.fromkeys(filter(None, (picker.value() for picker in self.sum_by))))
        self._sums = add_up(self._batch, headers) if headers else None
        titles = [_("Herd"), _("Outcome"), *result_titles(self._batch.keys)]
        self.grid.set_sheet(
            sums_sheet(self._sums) if self._sums else Sheet(titles, len(self._rows), self._cell)
        )
        self.grid.go_to((0, 0))
        self.filter.setEnabled(not self._sums)
        self.open_button.setEnabled(len(self._rows) > 0 and not self._sums)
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
            if problem := self._batch.production_problem(row):
                return Cell(_("Production is incomplete"), help=problem, is_text=True, strong=True)
            return Cell("Steady2" if results.holds[row] else "Steady1", is_text=True, muted=True)
        index = column - _FIRST_RESULT
        return result_cell(self._batch.keys[index], float(self._batch.numbers[row, index]))

    def _current_row(self) -> int | None:
        shown_row = self.grid.currentIndex().row()
        return int(self._rows[shown_row]) if 0 <= shown_row < len(self._rows) and not self._sums else None

    def _explain(self) -> None:
        row = self._current_row()
        if self._sums:
            self.problem.show_text(left_out_of(self._sums, max(self.grid.currentIndex().row(), 0))[:600])
        else:
            problem = "" if row is None else self._batch.problem(row) or self._batch.production_problem(row)
            self.problem.show_text(problem[:600])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.MouseButtonDblClick:
            self._open_row()
        return False

    def _open_row(self) -> None:
        row, document = self._current_row(), self._document
        if row is None:
            return
        try:
            study = document.study.with_added_under_a_free_name(self._herds.scenario(row))
        except InputError as error:
            show_error(self, str(error))
            return
        document.replace_study(study, len(document.study.scenarios))
        self.note.setText(_("“{name}” is now a scenario in the main window.", name=document.scenario.name))

    def _make_territory(self) -> None:
        batch, document = self._batch, self._document
        if not batch.results.solved.all():
            show_error(
                self, _("A territory would lack the rows that have no results. Correct or remove them first.")
            )
            return
        name = self._inputs[0].stem if self._inputs else _("My territory")
        herds = map(self._herds.scenario, range(len(batch.table)))
        if study := attempt(
            self, _("Running the herds…"), lambda tell: with_herds_as_territory(document.study, name, herds)
        ):
            document.replace_study(study)
            document.cell_wanted.emit(entries(numbers(study.shared)[-1]).area.path)
            self.close()

    def _save(self) -> None:
        name = _("{table} results", table=self._inputs[0].stem if self._inputs else _("Herds"))
        path = choose_table_to_save(self, _("Save the results"), name)
        if path is None:
            return

        def write(progress: Progress) -> bool:
            refuse_to_replace_input(path, self._inputs)
            if self._sums:
                write_sums(self._sums, path)
            else:
                write_batch(self._batch, path, progress)
            return True

        if attempt(self, _("Writing the table…"), write):
            self.note.setText(_("The results are in {file}.", file=path))
