"""A view of the study for grids that have cells of several scenarios."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Any

from PySide6.QtCore import QObject

from dynmod_qt.gui.grid import Cell
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.report.origins import Origin, Origins
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.editing import edited
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.compare import ROLE, chosen_scenarios
from dynmod_qt.study.values import Changes, Scalar, Value
from dynmod_qt.study.variants import root_of


def path_in(index: int, path: str) -> str:
    return f"{index}/{path}"


def cell_for_all(study: Study, scenarios: Iterable[Scenario], declared: Parameter, empty: str = "") -> Cell:
    """Typed once, for each of these herds. Their variants follow."""
    roots = dict.fromkeys(study.index_of(root_of(study, scenario).name) for scenario in scenarios)
    return Cell(empty, tuple(path_in(index, declared.path) for index in roots), parameter=declared)


def _split(path: str) -> tuple[int, str]:
    index, _slash, own_path = path.partition("/")
    return int(index), own_path


class EveryScenario(StudyView):
    """Its paths come from `path_in`."""

    def __init__(self, document: StudyView, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.said.connect(document.said)

    def roles(self) -> list[str]:
        """Those that the scenarios really have: there is one baseline, however many are marked."""
        study = self._document.study
        chosen = chosen_scenarios(study)

        def role(scenario: Scenario) -> str:
            if scenario.values.get(ROLE.path) == "left_out":
                return "left_out"
            return "baseline" if scenario is chosen[0] else "compared"

        return list(map(role, study.scenarios))

    def get(self, path: str, default: Any = None) -> Any:
        index, own_path = _split(path)
        scenarios = self._document.study.scenarios
        value = scenarios[index].values.get(own_path) if index < len(scenarios) else None
        overruled = own_path == ROLE.path and value in ROLE.choices and value != self.roles()[index]
        return None if overruled else value

    def default_of(self, declared: Parameter) -> Scalar | None:
        return declared.default

    def fault(self, path: str) -> str | None:
        return parameter(_split(path)[1]).fault(self.get(path))

    def origin(self, path: str) -> Origin | None:
        (index, own_path), study = _split(path), self._document.study
        scenario = study.scenarios[index]
        return Origins(study, scenario).of(own_path) if scenario.based_on else None

    def edit(self, changes: Changes, cleared: Collection[str] = ()) -> None:
        study = self._document.study
        by_scenario: dict[int, dict[str, Value | None]] = defaultdict(dict)
        for path, value in changes.items():
            index, own_path = _split(path)
            if own_path == ROLE.path and value == "baseline":
                for other, scenario in enumerate(study.scenarios):
                    if scenario.values.get(ROLE.path) == value:
                        by_scenario[other][ROLE.path] = None
            by_scenario[index][own_path] = value
        for index, own in by_scenario.items():
            study = edited(study, index, own, [path for path in own if path_in(index, path) in cleared])
        if study != self._document.study:
            self._document.replace_study(study)
