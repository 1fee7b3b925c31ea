"""The preview of a table: its columns, what was decided, its values and its problems."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QSpinBox,
    QSplitter,
    QWidget,
)

from dynmod_qt.errors import DynmodError
from dynmod_qt.files.tables.choices import Choices
from dynmod_qt.files.tables.source import Source
from dynmod_qt.files.tables.table import Table
from dynmod_qt.gui.grid import Grid
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.importing.controls import ColumnControls, DecisionControls, SourceControls
from dynmod_qt.gui.importing.meanings import MeaningControls
from dynmod_qt.gui.importing.preview_sheets import ROWS_SHOWN, problems_sheet, values_sheet
from dynmod_qt.gui.jobs import wait_for
from dynmod_qt.gui.theme import em
from dynmod_qt.gui.widgets import Banner, Label, button, column_in, scrolling, without_mnemonics
from dynmod_qt.progress import Progress
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.text.language import N_, _, agreeing, shortened
from dynmod_qt.text.numbers import WHOLE

Reader = Callable[[Choices, Progress], Table]
_LETTERS_IN_A_LINE = 110


@dataclass(frozen=True)
class Purpose:
    title: str
    verb: str
    most_rows: int | None = None
    way_out_of_too_many: str = ""
    keeps_bad_rows: bool = False
    """Whether rows with a problem are taken as they are. If not, the user must agree to leave them out."""
    lender: Scenario | None = None
    """The scenario that can give what the table lacks."""


def checked(table: Table) -> Table:
    """Checks the rows now, while still off the interface thread."""
    table.bad.any()
    return table


def fit_to_screen(dialog: QDialog) -> None:
    room = dialog.screen().availableSize()
    dialog.resize(min(em(dialog, 82), room.width() - 30), min(em(dialog, 44), room.height() - 70))


@guarded
class PreviewDialog(QDialog):
    def __init__(
        self, parent: QWidget, source: Source, read: Reader, table: Table, choices: Choices, purpose: Purpose
    ) -> None:
        super().__init__(parent)
        self.table, self._read, self._purpose = table, read, purpose
        self._choices, self._failure, self._is_reading = choices, "", False
        self.setWindowTitle(purpose.title)
        self._place = Label(bold=True)
        self.source, self.columns, self.decisions = (
            SourceControls(source),
            ColumnControls(table),
            DecisionControls(),
        )
        self.meanings = MeaningControls()
        self._controls = (self.source, self.columns, self.meanings, self.decisions)
        self._reused = Banner("note", button(_("Forget them"), self._start_afresh))
        self._reused.show_text(
            "" if choices == Choices() else _("The choices of the last import are used again.")
        )
        self.caution = Banner("hint")
        self.values = Grid(_("Values as read"), fit_rows=False)
        self.problems = Grid(_("Problems"), fit_rows=False)
        self._values_title, self._problems_title = Label(bold=True), Label(bold=True)
        self._whole_problem = Label()
        self.problems.selectionModel().currentChanged.connect(self._spell_out_problem)
        self.obstacle = Banner("error")
        self.leave_out = QCheckBox(_("Leave out the rows that have a problem"))
        self.leave_out.toggled.connect(self._show_verdict)
        name = without_mnemonics(shortened(purpose.lender.name, 40)) if purpose.lender else ""
        self.borrow = QCheckBox(_("Take what the table lacks from “{name}”", name=name))
        self.borrow.clicked.connect(lambda borrows: self._read_again(replace(self._choices, borrows=borrows)))
        self.counts = Label()
        self.counts.setWordWrap(False)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.accept_button = self._buttons.addButton(purpose.verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self._lay_out()
        for controls in self._controls:
            controls.chosen.connect(self._read_again)
        self._show_table()
        fit_to_screen(self)
        self.accept_button.setDefault(True)
        self.accept_button.setFocus()

    def _lay_out(self) -> None:
        top, bottom = QHBoxLayout(), QHBoxLayout()
        top.addWidget(self._place, 1)
        top.addWidget(self.source)
        findings = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        findings.addWidget(_titled(Label(_("How the table was read"), bold=True), scrolling(self.decisions)))
        findings.addWidget(_titled(self._values_title, self.values))
        findings.addWidget(problems := _titled(self._problems_title, self.problems, self._whole_problem))
        findings.setSizes([3400, 3600, 3000])
        self._problems_part = problems
        halves = QSplitter(childrenCollapsible=False, handleWidth=12)
        choices = QWidget()
        left = column_in(choices, spacing=6)
        for widget in (
            Label(_("Words and codes"), bold=True),
            self.meanings,
            Label(_("Columns"), bold=True),
            self.columns,
        ):
            left.addWidget(widget)
        left.addStretch()
        halves.addWidget(scrolling(choices))
        halves.addWidget(findings)
        halves.setSizes([3900, 6100])
        bottom.addWidget(self.counts)
        bottom.addWidget(self.leave_out)
        bottom.addWidget(self.borrow)
        bottom.addWidget(self._buttons, 1)
        layout = column_in(self, margin=10, spacing=8)
        layout.addLayout(top)
        layout.addWidget(self._reused)
        layout.addWidget(halves, 1)
        layout.addWidget(self.caution)
        layout.addWidget(self.obstacle)
        layout.addLayout(bottom)

    def _start_afresh(self) -> None:
        self._reused.show_text("")
        for edit in self.columns.values.values():
            edit.clear()
        self._read_again(Choices())

    def _read_again(self, choices: Choices) -> None:
        if self._is_reading:
            return
        self._is_reading = True
        try:
            table = wait_for(self, _("Reading the table…"), lambda tell: checked(self._read(choices, tell)))
        except DynmodError as error:
            self._failure = str(error)
            self._show_verdict()
            return
        finally:
            self._is_reading = False
        if table is not None:
            self.table, self._choices, self._failure = table, choices, ""
        self._show_table()

    def _show_table(self) -> None:
        table = self.table
        self._place.setText(table.place)
        self.borrow.setVisible(self._purpose.lender is not None)
        self.borrow.setChecked(self._choices.borrows)
        for controls in self._controls:
            controls.show_table(table, self._choices)
        self.values.set_sheet(values_sheet(table))
        is_long = len(table) > ROWS_SHOWN
        self._values_title.setText(
            _("Values as read, in the first {count} rows", count=ROWS_SHOWN)
            if is_long
            else _("Values as read")
        )
        self.problems.set_sheet(problems := problems_sheet(table))
        title = agreeing(problems.row_count, N_("{count} problem"), N_("{count} problems"))
        self._problems_title.setText(_(title, count=WHOLE(problems.row_count)))
        self._problems_part.setVisible(problems.row_count > 0)
        self._spell_out_problem()
        self._show_verdict()

    def _spell_out_problem(self) -> None:
        """The list has one line for each problem, which cuts the longest short."""
        model, row = self.problems.sheet_model, max(self.problems.currentIndex().row(), 0)
        text = model.shown(row, 0).text if row < model.rowCount() else ""
        self._whole_problem.show_text(text[:400] if len(text) > _LETTERS_IN_A_LINE else "")

    def _show_verdict(self) -> None:
        table, bad = self.table, int(self.table.bad.sum())
        counts = agreeing(
            len(table), N_("{rows} row, {bad} with a problem."), N_("{rows} rows, {bad} with a problem.")
        )
        self.counts.setText(_(counts, rows=WHOLE(len(table)), bad=WHOLE(bad)))
        self.leave_out.setVisible(0 < bad < len(table) and not self._purpose.keeps_bad_rows)
        obstacle = self._failure or self._obstacle(len(table) - bad, bad)
        self.obstacle.show_text(obstacle if len(obstacle) < 400 else obstacle[:400] + "…")
        self.caution.show_text(table.caution)
        self.accept_button.setEnabled(not obstacle)

    def _obstacle(self, good: int, bad: int) -> str:
        """What the user must settle first."""
        table, purpose = self.table, self._purpose
        if faults := self.columns.faults(table):
            return faults[0]
        if table.missing and len(table):
            advice = (
                f" {_('Or tick the box below, to take them from the open herd.')}" if purpose.lender else ""
            )
            return (
                _(
                    "Columns still to find: {count}, shown in red, such as “{name}”. "
                    "Pick each one, or type a value for all rows.",
                    count=len(table.missing),
                    name=table.missing[0].title(),
                )
                + advice
            )
        if problems := table.column_problems():
            return problems[-1].message
        if table.questions:
            return _("Some columns can be read in two ways. Choose one under “How the table was read”.")
        if bad and not purpose.keeps_bad_rows and not (good and self.leave_out.isChecked()):
            if good:
                return _("Correct the problems in your table and import it again, or leave those rows out.")
            return _("Every row has a problem. Check the columns, or correct your table and import it again.")
        if purpose.most_rows is not None and good > purpose.most_rows:
            too_many = _("There is room for {most} rows at most.", most=WHOLE(purpose.most_rows))
            return f"{too_many} {purpose.way_out_of_too_many or _('Split the table.')}"
        return ""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field only confirms what was typed, so that its effect is seen before accepting."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (is_enter and isinstance(self.focusWidget(), QLineEdit | QSpinBox)):
            super().keyPressEvent(event)


def _titled(title: Label, content: QWidget, *below: QWidget) -> QWidget:
    part = QWidget()
    layout = column_in(part, spacing=3)
    layout.addWidget(title)
    layout.addWidget(content, 1)
    for widget in below:
        layout.addWidget(widget)
    return part
