"""A lesson, shown beside the live tabs."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.theme import em
from dynmod_qt.gui.widgets import Banner, Label, button, column_in, row_of, scrolling
from dynmod_qt.report.lessons.lesson import Lesson, has_same_numbers
from dynmod_qt.text.language import _


class LessonPanel(QWidget):
    """The explanation appears once the student has made the change."""

    def __init__(
        self, document: Document, lesson: Lesson, show_tab: Callable[[str], None], leave: Callable[[], None]
    ) -> None:
        super().__init__()
        self.lesson, self.step_number = lesson, 0
        self._document, self._show_tab, self._leave = document, show_tab, leave
        self._studies = lesson.studies()
        self._explanations: dict[int, str] = {}
        self.setAccessibleName(_("Lesson"))
        self.setFixedWidth(em(self, 17))

        self._place, self.question, self.task = Label(muted=True), Label(bold=True, scale=1.05), Label()
        self.explanation, self.detour = Banner("note"), Banner("hint")
        self.do_it = button(_("Do it for me"), lambda: self._set_study(self.step_number + 1))
        self.back = button(_("Back"), lambda: self.go_to_step(self.step_number - 1))
        self.onward = button("", lambda: self.go_to_step(self.step_number + 1))
        text = QWidget()
        layout = column_in(text, spacing=8)
        title = Label(_(lesson.example.title), bold=True, scale=1.2)
        for widget in (
            title,
            self._place,
            self.question,
            self.task,
            self.explanation,
            self.detour,
            self.do_it,
        ):
            layout.addWidget(widget)
        layout.addStretch()
        layout = column_in(self, margin=8)
        layout.addWidget(scrolling(text), 1)
        layout.addWidget(row_of(self.back, self.onward))
        layout.addWidget(button(_("Close the lesson"), leave))
        document.changed.connect(self.follow_document)

    def go_to_step(self, number: int) -> None:
        """Each step starts from the lesson's own study, so that its explanation is true of the screen."""
        if number == len(self.lesson.steps):
            self._leave()
            return
        has_own_changes = not any(has_same_numbers(self._document.study, study) for study in self._studies)
        self.step_number = number
        self._set_study(number)
        self._show_tab(self.lesson.steps[number].route)
        self.follow_document()
        if has_own_changes:
            self._document.said.emit(_("This step starts from the lesson's values. Undo brings yours back."))

    def follow_document(self) -> None:
        number, count = self.step_number, len(self.lesson.steps)
        step, before, after = self.lesson.steps[number], *self._studies[number : number + 2]
        done = step.is_done_in(self._document.study, before)
        if done and number not in self._explanations:
            self._explanations[number] = step.explanation_text(before)
        self._place.setText(_("Step {number} of {count}", number=number + 1, count=count))
        self.question.setText(_(step.question))
        self.task.setText(step.task_text(before))
        self.explanation.show_text(self._explanations[number] if done else "")
        strayed = done and not has_same_numbers(self._document.study, after)
        self.detour.show_text(
            _("You changed other values too, so your figures may differ from these.") if strayed else ""
        )
        self.do_it.setEnabled(strayed or not done)
        self.back.setEnabled(number > 0)
        self.onward.setText(_("Next") if number + 1 < count else _("Finish"))

    def _set_study(self, number: int) -> None:
        scenario = self.lesson.steps[self.step_number].scenario
        if has_same_numbers(self._document.study, self._studies[number]):
            self._document.select(scenario)
        else:
            self._document.replace_study(self._studies[number], scenario)
