"""The open study and its history."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import Signal

from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.study.scenario import Study


@dataclass(frozen=True)
class _Step:
    before: Study
    index_before: int
    after: Study
    index_after: int


class Document(StudyView):
    exercise_wanted = Signal()
    file_written = Signal(Path, str)
    """With a remark, for the banner that offers to open it."""

    def __init__(self, study: Study) -> None:
        super().__init__()
        self.has_lesson = False
        self.view_number = 0
        """Changes when another study or scenario is shown, and not when this one is edited."""
        self.open(study)

    def open(self, study: Study, saved: bool = True) -> None:
        self._done: list[_Step] = []
        self._undone: list[_Step] = []
        self._saved = study if saved else None
        self._show(study, 0, same_view=False)

    @property
    def is_modified(self) -> bool:
        return self.study != self._saved

    @property
    def can_undo(self) -> bool:
        return bool(self._done)

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def mark_saved(self) -> None:
        self._saved = self.study
        self.changed.emit()

    def replace_study(self, study: Study, index: int | None = None) -> None:
        index = min(self.index if index is None else index, len(study.scenarios) - 1)
        self._done.append(_Step(self.study, self.index, study, index))
        self._undone.clear()
        self._show(study, index, self._is_same_view(study, index))

    def select(self, index: int) -> None:
        if index != self.index:
            self._show(self.study, index, same_view=False)

    def undo(self) -> None:
        if self._done:
            self._undone.append(step := self._done.pop())
            self._show(step.before, step.index_before, self._is_same_view(step.before, step.index_before))

    def redo(self) -> None:
        if self._undone:
            self._done.append(step := self._undone.pop())
            self._show(step.after, step.index_after, self._is_same_view(step.after, step.index_after))

    def redisplay(self) -> None:
        """After a change of language or of view options."""
        self._show(self.study, self.index, same_view=False)

    def _is_same_view(self, study: Study, index: int) -> bool:
        return index == self.index and len(study.scenarios) == len(self.study.scenarios)

    def _show(self, study: Study, index: int, same_view: bool) -> None:
        self._look_at(study, index)
        self.view_number += not same_view
        self.changed.emit()
