"""A study as widgets see it: they read it, edit it and follow its `changed` signal."""

from collections.abc import Collection
from typing import Any

from PySide6.QtCore import QObject, Signal

from dynmod_qt.errors import InputError
from dynmod_qt.report.origins import Origin, Origins
from dynmod_qt.study.editing import edited, is_shared
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.validation import problems
from dynmod_qt.study.values import Changes, Scalar, Values, section_of
from dynmod_qt.study.variants import free_copy
from dynmod_qt.text.language import _


class StudyView(QObject):
    """The `Document` shows the study as it is saved. A tab's `Draft` shows it with that tab's suggestions."""

    study: Study
    index: int
    """Of the scenario in sight."""
    show_coefficients = False

    changed = Signal()
    cell_wanted = Signal(str)
    """Asks the window to put the cursor on the parameter at this path."""
    change_wanted = Signal(bool)
    """Asks the window for the form of a change: true to edit this variant's, false to add one."""
    said = Signal(str)
    """Text for the status bar."""

    def replace_study(self, study: Study, index: int | None = None) -> None:
        """One undo step, after which the scenario at `index` is shown."""
        raise NotImplementedError

    @property
    def scenario(self) -> Scenario:
        return self.study.scenarios[self.index]

    def values_for(self, path: str) -> Values:
        """The study's shared values or the scenario's, whichever hold this path."""
        return self.study.shared if is_shared(path) else self.scenario.values

    def get(self, path: str, default: Any = None) -> Any:
        return self.values_for(path).get(path, default)

    def default_of(self, declared: Parameter) -> Scalar | None:
        """It may depend on other values, such as the species."""
        return declared.beside(self.values_for(declared.path)).default

    def fault(self, path: str) -> str | None:
        return self._faults_of(section_of(path)).get(path)

    def is_valid(self, section: str) -> bool:
        """Whether the section and those that it needs have no fault."""
        return not self._faults_of(section)

    def edit(self, changes: Changes, cleared: Collection[str] = ()) -> None:
        """One undo step, for paths of the current scenario or of the whole study. See `edited`."""
        if (study := edited(self.study, self.index, changes, cleared)) != self.study:
            self.replace_study(study)

    def origin(self, path: str) -> Origin | None:
        """What a cell follows, or would follow again if it were cleared."""
        return None if is_shared(path) else self._origins.of(path)

    def add_scenarios(self, *scenarios: Scenario) -> None:
        """One undo step. Names that are taken get a number."""
        study = self.study
        try:
            for scenario in scenarios:
                study = study.with_added_under_a_free_name(scenario)
        except InputError as error:
            self.said.emit(str(error))
            return
        self.replace_study(study, len(self.study.scenarios))

    def duplicate_scenario(self) -> None:
        self.add_scenarios(free_copy(self.scenario, _("{name} (copy)", name=self.scenario.name)))

    def _look_at(self, study: Study, index: int) -> None:
        self.study, self.index = study, index
        self._origins = Origins(study, study.scenarios[index])
        self._faults: dict[str, dict[str, str]] = {}

    def _faults_of(self, section: str) -> dict[str, str]:
        if section not in self._faults:
            found = problems(self.values_for(section), [section])
            self._faults[section] = {problem.path: problem.message for problem in reversed(found)}
        return self._faults[section]
