"""Opens and closes the panel of a lesson or an exercise."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.file_actions import FileActions
from dynmod_qt.gui.help.step_panel import StepPanel
from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.sections.exercise import COPY

if TYPE_CHECKING:
    from dynmod_qt.report.lessons.lesson import Lesson

MakePanel = Callable[[Document, Callable[[str], None], Callable[[], None]], StepPanel]


class Guide:
    def __init__(
        self,
        document: Document,
        files: FileActions,
        show_tab: Callable[[str], None],
        place: Callable[[QWidget | None], None],
    ) -> None:
        self._document, self._files, self._show_tab, self._place = document, files, show_tab, place
        self.panel: StepPanel | None = None
        self._lesson: Lesson | None = None
        document.exercise_wanted.connect(self.start_exercise)

    def start_lesson(self, example: Example) -> None:
        from dynmod_qt.gui.help.lesson_panel import LessonPanel
        from dynmod_qt.report.lessons import LESSONS

        if self._holds_only_a_lesson():
            self._document.mark_saved()
        if self._files.new(example.build()):
            self._lesson = next(lesson for lesson in LESSONS if lesson.example is example)
            self._show(partial(LessonPanel, self._lesson)).go_to_step(0)

    def start_exercise(self) -> None:
        from dynmod_qt.gui.help.exercise_panel import ExercisePanel

        self._lesson = None
        self._show(ExercisePanel).go_to_step(0)

    def follow_new_study(self) -> None:
        """A student's copy opens on its exercise."""
        self.close()
        self._lesson = None
        if COPY.path in self._document.study.shared:
            self.start_exercise()

    def set_aside(self) -> Callable[[], object]:
        """While the window is built again. Returns what shows the same step anew."""
        panel = self.panel
        self.close()
        return partial(self._show, self._make, panel.step_number) if panel else lambda: None

    def close(self) -> None:
        if panel := self.panel:
            self.panel, self._document.has_lesson = None, False
            self._document.changed.disconnect(panel.follow_document)
            panel.hide()
            panel.deleteLater()
            self._place(None)

    def _holds_only_a_lesson(self) -> bool:
        """Once its panel is closed, changes to a lesson's study may be the user's own work."""
        from dynmod_qt.report.lessons.lesson import has_same_numbers

        if self._lesson is None or self._files.origin.path:
            return False
        study, own = self._document.study, self._lesson.studies()
        is_under_way = self.panel is not None and len(study.scenarios) <= len(own[0].scenarios)
        return is_under_way or any(has_same_numbers(study, step) for step in own)

    def _show(self, make: MakePanel, step_number: int = 0) -> StepPanel:
        self.close()
        self._make = make
        self.panel = make(self._document, self._show_tab, self.close)
        if COPY.path in self._document.study.shared:
            self.panel.finished.connect(self._files.save)
        self.panel.step_number, self._document.has_lesson = step_number, True
        self.panel.follow_document()
        self._place(self.panel)
        return self.panel
