"""A teacher's exercise, shown beside the live tabs."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QLineEdit

from dynmod_qt.analysis.exercise import Question, is_as_given, questions_of
from dynmod_qt.errors import InputError
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.forms import Entry, label_for
from dynmod_qt.gui.help.step_panel import StepPanel
from dynmod_qt.gui.widgets import Banner, Label, button, row_of
from dynmod_qt.report.exercise import feedback, task_text
from dynmod_qt.study.editing import edited
from dynmod_qt.study.sections import exercise
from dynmod_qt.study.sections.compare import ROLE
from dynmod_qt.study.values import cell_path
from dynmod_qt.study.variants import variant, with_scenario_followed
from dynmod_qt.text.language import N_, _, in_every_language

_WORK = N_("My work")


class ExercisePanel(StepPanel):
    """The student works in a variant, so that the given herd, on which answers are judged, stays as it is."""

    def __init__(
        self, document: Document, show_tab: Callable[[str], None], leave: Callable[[], None]
    ) -> None:
        super().__init__(document, show_tab, leave)
        self.setAccessibleName(_("Exercise"))
        self._text, self.student = Label(), QLineEdit(placeholderText=exercise.STUDENT.title())
        self.student.setAccessibleName(exercise.STUDENT.title())
        self.student.textEdited.connect(
            lambda name: document.edit({exercise.STUDENT.path: name.strip() or None})
        )
        self.answer = Entry(replace(exercise.ANSWER, label=N_("Your answer")))
        self.answer.returnPressed.connect(self._keep_answer)
        self.answer.editingFinished.connect(self._keep_answer)
        self.check = button(_("Check"), self._keep_answer)
        self.right, self.wrong, self.detour = Banner("note"), Banner("hint"), Banner("error")
        self._score, self._refusal, self._kept = Label(muted=True), "", ""
        question = (self._place, self.question, self.task, self.show_cell)
        answer = (
            label_for(self.answer),
            row_of(self.answer, self.check),
            self.right,
            self.wrong,
            self.detour,
        )
        self._lay_out((self.student, self._text, *question, *answer, self._score), _("Close the exercise"))

    def go_to_step(self, number: int) -> None:
        questions = self._questions()
        if number >= len(questions):
            said = f"{self._score.text()} {_('Save the study, and return its file to your teacher.')}"
            self._leave()
            self.finished.emit()
            self._document.said.emit(said)
            return
        self.step_number, self._refusal = number, ""
        self._start_from_the_given_herd()
        self._show_tab(questions[number].tab)
        self.follow_document()
        if questions[number].changed:
            self.point_at_the_cell()

    def point_at_the_cell(self) -> None:
        if question := self._question():
            values = self._document.scenario.values
            changes = question.changes(self._document.study.scenarios[0].values)
            paths = sorted(changes, key=lambda path: values.get(path) == changes[path])
            self._document.cell_wanted.emit(paths[0] if paths else "")

    def follow_document(self) -> None:
        study, questions, question = self._document.study, self._questions(), self._question()
        shared, herd = study.shared, study.scenarios[0]
        self._title.setText(str(shared.get(exercise.TITLE.path) or _("Exercise")))
        self._text.show_text(str(shared.get(exercise.TEXT.path, "")) if self.step_number == 0 else "")
        self.student.setVisible(exercise.COPY.path in shared)
        if not self.student.hasFocus():
            self.student.setText(str(shared.get(exercise.STUDENT.path, "")))
        self._show_place(len(questions))
        try:
            verdicts = [feedback(one, study) for one in questions_of(study)]
        except InputError as error:
            self.detour.show_text(error.problems[0].message)
            return
        if question is None:
            return
        self.question.show_text(str(question.row.get(exercise.WORDING.path, "")))
        self.task.setText(task_text(question, herd.values))
        self.show_cell.setVisible(question.changed is not None)
        if not self._refusal:
            self._kept = exercise.ANSWER.show(question.given_answer)
            self.answer.setText(self._kept)
        is_right, said = (False, self._refusal) if self._refusal else verdicts[self.step_number]
        self.right.show_text(said if is_right else "")
        self.wrong.show_text("" if is_right else said)
        changed = _(
            "You changed “{name}”, the given herd. Undo that, and work in its variant.", name=herd.name
        )
        self.detour.show_text("" if is_as_given(study) else changed)
        right = sum(is_right for is_right, _said in verdicts)
        self._score.setText(_("Right answers: {right} of {count}.", right=right, count=len(verdicts)))

    def _questions(self) -> list[Question]:
        try:
            return questions_of(self._document.study)
        except InputError:
            return []

    def _question(self) -> Question | None:
        return next(iter(self._questions()[self.step_number :]), None)

    def _start_from_the_given_herd(self) -> None:
        study = self._document.study
        given = study.scenarios[0]
        names = [
            one.name
            for one in study.scenarios
            if one.based_on == given.name and one.name in in_every_language(_WORK)
        ]
        work = variant(given, names[0] if names else study.unused_name(_(_WORK)), {ROLE.path: "left_out"})
        index = study.index_of(work.name) if names else len(study.scenarios)
        fresh = with_scenario_followed(study, index, work) if names else study.with_added(work)
        if fresh == study:
            self._document.select(index)
        else:
            self._document.replace_study(fresh, index)

    def _keep_answer(self) -> None:
        question, document = self._question(), self._document
        if question is None or (self.answer.text() == self._kept and not self._refusal):
            return
        self.answer.setText(self.answer.text().strip().removesuffix("%").strip())
        try:
            answer, self._refusal = self.answer.value(), ""
        except InputError as error:
            self._refusal = str(error)
        else:
            path = cell_path(exercise.QUESTIONS.path, question.index, exercise.ANSWER.path)
            if (study := edited(document.study, 0, {path: answer})) != document.study:
                document.replace_study(study)
        self.follow_document()
