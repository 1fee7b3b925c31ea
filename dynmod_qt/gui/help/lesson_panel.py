"""A lesson, shown beside the live tabs."""

from collections.abc import Callable

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.help.step_panel import StepPanel
from dynmod_qt.gui.widgets import Banner, button
from dynmod_qt.report.lessons.lesson import Lesson, has_same_numbers
from dynmod_qt.text.language import _


class LessonPanel(StepPanel):
    """The explanation appears once the student has made the change."""

    def __init__(
        self, lesson: Lesson, document: Document, show_tab: Callable[[str], None], leave: Callable[[], None]
    ) -> None:
        super().__init__(document, show_tab, leave)
        self.lesson, self._studies = lesson, lesson.studies()
        self._explanations: dict[int, str] = {}
        self.setAccessibleName(_("Lesson"))
        self._title.setText(_(lesson.example.title))
        self.explanation, self.detour = Banner("note"), Banner("hint")
        self.do_it = button(_("Do it for me"), lambda: self._set_study(self.step_number + 1))
        parts = (
            self._place,
            self.question,
            self.task,
            self.explanation,
            self.detour,
            self.show_cell,
            self.do_it,
        )
        self._lay_out(parts, _("Close the lesson"))

    def point_at_the_cell(self) -> None:
        step = self.lesson.steps[self.step_number]
        self._document.cell_wanted.emit(
            step.cell_to_change(self._document.study, self._studies[self.step_number])
        )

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
        self.point_at_the_cell()
        if has_own_changes:
            self._document.said.emit(_("This step starts from the lesson's values. Undo brings yours back."))

    def follow_document(self) -> None:
        number, count = self.step_number, len(self.lesson.steps)
        step, before, after = self.lesson.steps[number], *self._studies[number : number + 2]
        done = step.is_done_in(self._document.study, before)
        if done and number not in self._explanations:
            self._explanations[number] = step.explanation_text(before)
        self._show_place(count)
        self.question.setText(_(step.question))
        self.task.setText(step.task_text(before))
        self.explanation.show_text(self._explanations[number] if done else "")
        strayed = done and not has_same_numbers(self._document.study, after)
        self.detour.show_text(
            _("You changed other values too, so your figures may differ from these.") if strayed else ""
        )
        self.do_it.setEnabled(strayed or not done)
        self.show_cell.setVisible(not done)

    def _set_study(self, number: int) -> None:
        scenario = self.lesson.steps[self.step_number].scenario
        if has_same_numbers(self._document.study, self._studies[number]):
            self._document.select(scenario)
        else:
            self._document.replace_study(self._studies[number], scenario)
