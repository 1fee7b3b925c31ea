"""The Exercise tab, where a teacher writes an exercise, hands it out and marks it."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QWidget

from dynmod_qt.analysis.exercise import MOST_STUDENTS
from dynmod_qt.errors import InputError
from dynmod_qt.files.classroom.handing_out import write_class
from dynmod_qt.files.classroom.marking import write_marks
from dynmod_qt.files.overwriting import unused_name
from dynmod_qt.gui import dialogs
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.forms import Entry, FormDialog
from dynmod_qt.gui.grid import Cell, Sheet
from dynmod_qt.gui.grid.sheets import table_sheet
from dynmod_qt.gui.importing.tables import attempt
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.sensitivity.sheets import fitted
from dynmod_qt.gui.widgets import Label, button, row_of
from dynmod_qt.report.exercise import teachers_topic
from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.sections import exercise, herd, steady
from dynmod_qt.study.sections.exercise import QUESTIONS, RANGES
from dynmod_qt.study.sections.sensitivity import settings
from dynmod_qt.study.values import Changes, Rows, Scalar, cell_path
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import NO_BREAK_SPACE, significant

_STUDENTS = Parameter(
    "students", N_("Students"), kind=Kind.INTEGER, bounds=Bounds(1, MOST_STUDENTS), required=True
)
_LISTS = {"result": settings.RESULT, "parameter": settings.PARAMETER}
_QUESTION_COLUMNS = (
    exercise.RESULT,
    exercise.CHANGED,
    exercise.VALUE,
    exercise.TAB,
    exercise.YEAR,
    exercise.WORDING,
)


class _WithItsSign(Parameter):
    """For a percentage in a column that also holds other numbers."""

    def show(self, value: Scalar | None, digits: int = 15) -> str:
        return super().show(value, digits) + (f"{NO_BREAK_SPACE}%" if isinstance(value, int | float) else "")

    def quote(self, value: Scalar, digits: int = 15) -> str:
        return Parameter(**self.declaration()).quote(value, digits)


class ExerciseTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, teachers_topic(False), input_share=0.66)
        self.edit_text = button(_("Write its text…"), self._write_text)
        self.follow = button(_("Do the exercise"), self._follow)
        self.hand_out = button(_("Write a study for each student…"), self._hand_out)
        self.mark = button(_("Mark returned studies…"), self._mark)
        self.show_answers = QCheckBox(_("Show the answers"))
        self.show_answers.clicked.connect(self.refresh)
        self._teachers_parts = (
            self.form(_("Exercise"), [exercise.TITLE.path, exercise.TOLERANCE.path]),
            row_of(self.edit_text, self.show_answers),
            Label(QUESTIONS.title(), bold=True),
            self.grid(QUESTIONS.title(), lambda: self._sheet(QUESTIONS, _QUESTION_COLUMNS)),
            Label(RANGES.title(), bold=True),
            self.grid(RANGES.title(), lambda: self._sheet(RANGES, RANGES.columns)),
        )
        for widget in (*self._teachers_parts, row_of(self.follow, self.hand_out, self.mark)):
            self.inputs.addWidget(widget)
        self.inputs.addStretch()

    @property
    def _is_a_students(self) -> bool:
        return exercise.COPY.path in self.document.study.shared

    def starter(self) -> Changes:
        self.topic = teachers_topic(self.show_answers.isChecked())
        if "exercise" in self.document.study.shared.sections:
            return {}
        values = self.document.study.scenarios[0].values
        ranges: Rows = tuple(
            {"parameter": entry.path, "low": significant(0.8 * value, 2), "high": significant(1.2 * value, 2)}
            for entry in (steady.SIZE, herd.PARTURITION)
            if isinstance(value := values.get(entry.path), int | float)
        )
        return {QUESTIONS.path: ({"result": "productivity"},), RANGES.path: ranges}

    def suggestion_text(self) -> str:
        return _("An exercise is about the study's first herd. A first question and ranges are suggested.")

    def invitation_text(self) -> str:
        return _("Press “Do the exercise” to see its questions.") if self._is_a_students else ""

    def refresh_inputs(self) -> None:
        for part in (*self._teachers_parts, self.hand_out, self.mark):
            part.setVisible(not self._is_a_students)
        self.follow.setEnabled(self._is_a_students or self.results.is_current)
        self.hand_out.setEnabled(self.results.is_current)

    def _sheet(self, table: Parameter, columns: tuple[Parameter, ...]) -> Sheet:
        """Its lists hold what the first herd can answer, and its numbers have the unit of their parameter."""
        values, rows = self.document.study.scenarios[0].values, self.document.get(table.path) or ()

        def cell(row: int, column: int) -> Cell:
            held, declared = rows[row] if row < len(rows) else {}, columns[column]
            if declared.path in _LISTS:
                tab = held.get(exercise.TAB.path, exercise.TAB.default)
                offered = fitted(_LISTS[declared.path], values.with_changes({settings.MODEL.path: tab}))
                declared = replace(declared, choices=offered.choices)
            shown = declared.beside(held) if held else replace(declared, default=None)
            if shown.percent:
                shown = _WithItsSign(**shown.declaration())
            return Cell(paths=(cell_path(table.path, row, declared.path),), parameter=shown)

        titles = {column.path: column.heading() for column in columns}
        return replace(table_sheet(self.document, table.path, titles), cell=cell)

    def _write_text(self) -> None:
        field = QPlainTextEdit(str(self.document.get(exercise.TEXT.path, "")), tabChangesFocus=True)
        field.setAccessibleName(exercise.TEXT.title())

        def read() -> Changes:
            if fault := exercise.TEXT.fault(field.toPlainText()):
                raise InputError(fault)
            return {exercise.TEXT.path: exercise.TEXT.read(field.toPlainText())}

        FormDialog(self, _("Exercise"), _(exercise.TEXT.help), [field], read).edit(self.document)

    def _follow(self) -> None:
        self.document.keep()
        self.document.original.exercise_wanted.emit()

    def _hand_out(self) -> None:
        students, seed = Entry(_STUDENTS, "30"), Entry(replace(settings.SEED, required=True), "1")
        about = _("You then choose where to put the class's folder.")
        chosen = FormDialog(
            self, _("Exercise"), about, [students, seed], lambda: (students.value(), seed.value())
        ).answer()
        if chosen and (parent := dialogs.choose_folder(self, _("Where to put the class's folder"))):
            self.document.keep()
            study, folder = (
                self.document.study,
                unused_name(parent / _("class")) if any(parent.iterdir()) else parent,
            )
            self._tell(
                attempt(
                    self,
                    _("Drawing the herds…"),
                    lambda tell: write_class(study, chosen[0], chosen[1], folder, tell, apart=True),
                ),
                folder,
            )

    def _mark(self) -> None:
        if folder := dialogs.choose_folder(self, _("The folder of returned studies")):
            marks = unused_name(folder / f"{_('marks')}.xlsx")
            self._tell(attempt(self, _("Marking…"), lambda tell: write_marks(folder, marks, tell)), marks)

    def _tell(self, said: str | None, written: Path) -> None:
        if said:
            self.document.original.file_written.emit(written, said)


def create(document: Document) -> QWidget:
    return ExerciseTab(document)
