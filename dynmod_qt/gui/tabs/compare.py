"""The Compare tab."""

from dataclasses import replace
from typing import Any, cast

from PySide6.QtWidgets import QVBoxLayout, QWidget

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import BLANK_CELL, Cell, Grid, Sheet
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.risk import drought_button, lacks_drought
from dynmod_qt.gui.widgets import Banner, button, row_of
from dynmod_qt.report.compare.comparison import can_compare
from dynmod_qt.report.compare.topic import COMPARE
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.parameter import with_unit
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections.compare import DISCOUNT, ROLE, STEADY_COST, chosen_scenarios
from dynmod_qt.study.sections.proj import COST, YEARS, split_yearly_path, yearly_path
from dynmod_qt.study.values import Changes
from dynmod_qt.text.language import _


def path_in(index: int, path: str) -> str:
    return f"{index}/{path}"


class EveryScenario:
    """Stands for the document in a grid with cells of several scenarios. Paths come from `path_in`."""

    def __init__(self, document: StudyView) -> None:
        self._document = document

    def __getattr__(self, name: str) -> Any:
        return getattr(self._document, name)

    def role(self, index: int) -> str:
        """The role that the scenario really has: there is one baseline, however many are marked."""
        scenario, chosen = self._document.study.scenarios[index], chosen_scenarios(self._document.study)
        if scenario.values.get(ROLE.path) == "left_out":
            return "left_out"
        return "baseline" if scenario is chosen[0] else "compared"

    def get(self, path: str) -> Any:
        index, own_path = self._split(path)
        scenarios = self._document.study.scenarios
        value = scenarios[index].values.get(own_path) if index < len(scenarios) else None
        overruled = own_path == ROLE.path and value in ROLE.choices and value != self.role(index)
        return None if overruled else value

    def fault(self, path: str) -> str | None:
        return parameter(self._split(path)[1]).fault(self.get(path))

    def edit(self, changes: Changes) -> None:
        study = self._document.study
        scenarios = list(study.scenarios)
        for path, value in changes.items():
            index, own_path = self._split(path)
            if own_path == ROLE.path and value == "baseline":
                scenarios = [
                    scenario.with_changes({ROLE.path: None})
                    if scenario.values.get(ROLE.path) == value
                    else scenario
                    for scenario in scenarios
                ]
            scenarios[index] = scenarios[index].with_changes({own_path: value})
        if tuple(scenarios) != study.scenarios:
            self._document.replace_study(replace(study, scenarios=tuple(scenarios)))

    def _split(self, path: str) -> tuple[int, str]:
        index, _slash, own_path = path.partition("/")
        return int(index), own_path


def _years_of(scenario: Scenario) -> int:
    """Those that can have a cost. A cost past the last year stays in sight, so that it can be deleted."""
    values = scenario.values
    if "proj" not in values.sections:
        return 0
    years = values.get(YEARS.path, YEARS.default)
    costly = (found[0] for path in values if (found := split_yearly_path(path)) and found[1] == COST.path)
    return max([0 if YEARS.fault(years) else int(years), *costly])


class CompareTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, COMPARE, input_share=0.4)
        self._scenarios = EveryScenario(self.document)
        self.duplicate = button(_("Duplicate this scenario"), self.document.duplicate_scenario)
        self.first_steps = Banner("note", self.duplicate)
        cast(QVBoxLayout, self.results.layout()).insertWidget(0, self.first_steps)
        self.add_drought = drought_button(self.document)
        self.costs = Grid(_("Roles and costs"), cast(StudyView, self._scenarios), self._costs, fit_rows=False)
        self.grids.append(self.costs)
        self.inputs.addWidget(self.form(DISCOUNT.title(), [DISCOUNT.path]))
        self.inputs.addWidget(self.costs, 1)
        self.inputs.addWidget(row_of(self.add_drought))

    def is_slow(self) -> bool:
        return can_compare(self.document.study) and self.document.is_valid("compare")

    def refresh_inputs(self) -> None:
        alone = len(self.document.study.scenarios) == 1
        steps = _(
            "A comparison needs two scenarios: the herd as it is, and the herd with a project.\n\n"
            "1. Duplicate this scenario.\n"
            "2. In Steady1, give the copy the rates that the project would bring, such as fewer deaths.\n"
            "3. Come back here and enter what the project costs."
        )
        self.first_steps.show_text(steps if alone else "")
        if alone:
            self.results.error.show_text("")
        self.add_drought.setEnabled(lacks_drought(self.document))

    def _costs(self) -> Sheet:
        """A column for each scenario: its role, one cost for all years, each year's, and a steady herd's."""
        scenarios = self.document.study.scenarios
        years = [_years_of(scenario) for scenario in scenarios]
        currencies = {scenario.currency for scenario in scenarios}
        currency = currencies.pop() if len(currencies) == 1 else ""
        titles = [_("Role")]
        if any(years):
            titles.append(with_unit(_("Cost, every year"), COST.unit_text(currency)))
            titles += [f"   {_('Cost in year {year}', year=year + 1)}" for year in range(max(years))]
        titles.append(_("Cost, steady herd") if any(years) else STEADY_COST.heading(currency))

        def cell(row: int, column: int) -> Cell:
            if row == 0:
                role = ROLE.show(self._scenarios.role(column))
                return Cell(role, (path_in(column, ROLE.path),), parameter=ROLE)
            if row == len(titles) - 1:
                empty = _("mean of the years") if years[column] else "0"
                return Cell(empty, (path_in(column, STEADY_COST.path),), parameter=STEADY_COST)
            paths = [yearly_path(year + 1, COST.path) for year in range(years[column])]
            if not (paths := paths if row == 1 else paths[row - 2 : row - 1]):
                return BLANK_CELL
            declared = COST if row == 1 else parameter(paths[0])
            about = (
                _("Fills in the cost of every year. Single years can then be changed below.")
                if row == 1
                else ""
            )
            return Cell(paths=tuple(path_in(column, path) for path in paths), help=about, parameter=declared)

        names = [" ".join(scenario.name.split())[:60] for scenario in scenarios]
        return Sheet(names, titles, cell, _("Scenario"), {0, 1})


def create(document: Document) -> QWidget:
    return CompareTab(document)
