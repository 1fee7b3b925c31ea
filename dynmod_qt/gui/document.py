"""The open study and its history. Widgets read it, edit it and follow its `changed` signal."""

from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from dynmod_qt.study.editing import edited, is_shared
from dynmod_qt.study.scenario import MOST_SCENARIOS, Scenario, Study
from dynmod_qt.study.validation import problems
from dynmod_qt.study.values import Changes, Values, section_of
from dynmod_qt.text.language import _


@dataclass(frozen=True)
class _Step:
    before: Study
    index_before: int
    after: Study
    index_after: int


class Document(QObject):
    study: Study
    """With any suggestion, as the window shows it."""
    kept_study: Study
    """Without it, as it is saved."""
    index: int
    _faults: dict[str, dict[str, str]]

    changed = Signal()
    cell_wanted = Signal(str)
    """Asks the window to put the cursor on the parameter at this path."""
    said = Signal(str)
    """Text for the status bar."""

    def __init__(self, study: Study) -> None:
        super().__init__()
        self.show_coefficients = False
        self.suggests_an_example = False
        self.view_number = 0
        """Changes when another study or scenario is shown, and not when this one is edited."""
        self.open(study)

    def open(self, study: Study, saved: bool = True) -> None:
        self._done: list[_Step] = []
        self._undone: list[_Step] = []
        self._saved = study if saved else None
        self._show(study, 0, same_view=False)

    @property
    def scenario(self) -> Scenario:
        return self.study.scenarios[self.index]

    @property
    def is_modified(self) -> bool:
        return self.kept_study != self._saved

    @property
    def can_undo(self) -> bool:
        return bool(self._done)

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def mark_saved(self) -> None:
        self._saved = self.kept_study
        self.changed.emit()

    def values_for(self, path: str) -> Values:
        """The study's shared values or the scenario's, whichever hold this path."""
        return self.study.shared if is_shared(path) else self.scenario.values

    def get(self, path: str, default: Any = None) -> Any:
        return self.values_for(path).get(path, default)

    def fault(self, path: str) -> str | None:
        return self._faults_of(section_of(path)).get(path)

    def is_valid(self, section: str) -> bool:
        """Whether the section and those that it needs have no fault."""
        return not self._faults_of(section)

    def edit(self, changes: Changes) -> None:
        """One undo step, for paths of the current scenario or of the whole study."""
        if (study := edited(self.study, self.index, changes)) != self.study:
            self.replace_study(study)

    def replace_study(self, study: Study, index: int | None = None) -> None:
        """One undo step, after which the scenario at `index` is shown."""
        index = min(self.index if index is None else index, len(study.scenarios) - 1)
        self._done.append(_Step(self.kept_study, self.index, study, index))
        self._undone.clear()
        self._show(study, index, self._is_same_view(study, index))

    def add_scenarios(self, *scenarios: Scenario) -> None:
        """One undo step. Names that are taken get a number."""
        study = self.study
        if len(study.scenarios) + len(scenarios) > MOST_SCENARIOS:
            self.said.emit(
                _("A study holds at most {most} scenarios. Delete some first.", most=MOST_SCENARIOS)
            )
            return
        for scenario in scenarios:
            named = replace(scenario, name=study.unused_name(scenario.name))
            study = replace(study, scenarios=(*study.scenarios, named))
        self.replace_study(study, len(self.study.scenarios))

    def duplicate_scenario(self) -> None:
        self.add_scenarios(replace(self.scenario, name=_("{name} (copy)", name=self.scenario.name)))

    def select(self, index: int) -> None:
        if index != self.index:
            self._show(self.kept_study, index, same_view=False)

    def undo(self) -> None:
        if self._done:
            self._undone.append(step := self._done.pop())
            self._show(step.before, step.index_before, self._is_same_view(step.before, step.index_before))

    def redo(self) -> None:
        if self._undone:
            self._done.append(step := self._undone.pop())
            self._show(step.after, step.index_after, self._is_same_view(step.after, step.index_after))

    def withdraw_suggestion(self) -> None:
        if self.study is not self.kept_study:
            self.study, self._faults = self.kept_study, {}

    def suggest(self, changes: Changes) -> None:
        """Show values that a tab needs and the study lacks. They join the study at the next edit."""
        if changes:
            self.study, self._faults = edited(self.study, self.index, changes), {}

    def keep_suggestion(self) -> None:
        if self.study != self.kept_study:
            self.replace_study(self.study)

    def redisplay(self) -> None:
        """After a change of language or of view options."""
        self._show(self.kept_study, self.index, same_view=False)

    def _faults_of(self, section: str) -> dict[str, str]:
        if section not in self._faults:
            found = problems(self.values_for(section), [section])
            self._faults[section] = {problem.path: problem.message for problem in reversed(found)}
        return self._faults[section]

    def _is_same_view(self, study: Study, index: int) -> bool:
        return index == self.index and len(study.scenarios) == len(self.study.scenarios)

    def _show(self, study: Study, index: int, same_view: bool) -> None:
        self.study = self.kept_study = study
        self.index = index
        self.view_number += not same_view
        self._faults = {}
        self.changed.emit()
