"""The Compare tab."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.every_scenario import EveryScenario, cell_for_all, path_in
from dynmod_qt.gui.grid import BLANK_CELL, Cell, Grid, Sheet
from dynmod_qt.gui.grid.sheets import column_sheet
from dynmod_qt.gui.tab import Tab, align_titles
from dynmod_qt.gui.tabs.risk import drought_button, lacks_drought
from dynmod_qt.gui.theme import em
from dynmod_qt.gui.widgets import Fold, button, row_of
from dynmod_qt.report.compare.comparison import can_compare
from dynmod_qt.report.compare.topic import COMPARE
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.parameter import Parameter, with_unit
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections import proj
from dynmod_qt.study.sections.compare import (
    DISCOUNT,
    EFFECT_HIGH,
    EFFECT_LOW,
    ROLE,
    STEADY_COST,
    chosen_scenarios,
)
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import _

_SET_FOR_ALL = (proj.YEARS, proj.MOST_HEADS)
_WIDTH_OF_NAMES = 11.5  # in lines of text: a longer name would push the numbers out of sight


def _years_of(scenario: Scenario) -> int:
    """Those that can have a cost. A cost past the last year stays in sight, so that it can be deleted."""
    values = scenario.values
    if "proj" not in values.sections:
        return 0
    years = values.get(proj.YEARS.path, proj.YEARS.default)
    costly = (year for year, path in proj.yearly_changes(values).values() if path == proj.COST.path)
    return max([0 if proj.YEARS.fault(years) else int(years), *costly])


class CompareTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, COMPARE, input_share=0.38)
        self._scenarios = EveryScenario(self.document, self)
        self.add_change = button(_("Add a change…"), partial(self.document.change_wanted.emit, False))
        self.edit_change = button(_("Edit the change…"), partial(self.document.change_wanted.emit, True))
        self.add_drought = drought_button(self.document)
        self.limits = self._grid_of_all(_("Years and ceiling"), self._limits)
        self.costs = self._grid_of_all(_("Costs"), self._costs)
        self.by_year = self._grid_of_all(_("Costs of single years"), self._costs_by_year)
        self.roles = self._grid_of_all(_("Baseline and range of the effect"), self._roles)
        for grid in (self.costs, self.roles):
            grid.title_width = partial(em, self, _WIDTH_OF_NAMES)
        self.inputs.addWidget(row_of(self.add_change, self.edit_change))
        discount = self.form(DISCOUNT.title(), [DISCOUNT.path])
        align_titles([self.limits, discount])
        for widget in (self.limits, discount, self.costs):
            self.inputs.addWidget(widget)
        self._by_year = Fold(self.by_year.accessibleName(), self.by_year)
        self.inputs.addWidget(self._by_year)
        self.inputs.addWidget(Fold(self.roles.accessibleName(), self.roles))
        self.inputs.addWidget(row_of(self.add_drought))
        self.inputs.addStretch()

    def invitation_text(self) -> str:
        study = self.document.study
        if len(chosen_scenarios(study)) > 1:
            return ""
        if len(study.scenarios) > 1:
            return _(
                "A comparison needs two scenarios, and the others are left out of it. Press “Add a change”, "
                "or give one of them a role under “Baseline and range of the effect”."
            )
        return _(
            "A comparison sets the herd as it is beside the same herd with a change.\n\n"
            "Press “Add a change” for a project such as a vaccine, a shock such as a drought, or animals "
            "that are given or bought."
        )

    def scenarios_concerned(self) -> Sequence[Scenario]:
        return [scenario for scenario in chosen_scenarios(self.document.study) if _years_of(scenario)]

    def subject(self) -> object:
        return self.document.index

    def is_slow(self) -> bool:
        return can_compare(self.document.study) and self.document.is_valid("compare")

    def refresh_inputs(self) -> None:
        scenarios = self.document.study.scenarios
        self.add_drought.setEnabled(lacks_drought(self.document))
        self.edit_change.setEnabled(bool(self.document.scenario.based_on))
        self.limits.setVisible(bool(self.scenarios_concerned()))
        self._by_year.setVisible(any(map(_years_of, scenarios)))
        changes = (
            path
            for scenario in scenarios
            for year, path in proj.yearly_changes(scenario.values).values()
            if year > 1
        )
        self._by_year.show_state(_("in use") if proj.COST.path in changes else "")

    def go_to(self, path: str) -> bool:
        row = next((row for row, declared in enumerate(_SET_FOR_ALL) if declared.path == path), None)
        if row is None or not self.limits.isVisible():
            return super().go_to(path) or super().go_to(path_in(self.document.index, path))
        self.limits.setFocus()
        self.limits.go_to((row, 0))
        return True

    def _grid_of_all(self, name: str, source: Callable[[], Sheet]) -> Grid:
        self.grids.append(Grid(name, self._scenarios, source))
        return self.grids[-1]

    def _limits(self) -> Sheet:
        study, herds = self.document.study, self.scenarios_concerned()
        cells = [
            cell_for_all(study, herds, row, _("none") if row is proj.MOST_HEADS else "")
            for row in _SET_FOR_ALL
        ]
        return column_sheet([row.heading() for row in _SET_FOR_ALL], cells)

    def _by_scenario(self, rows: Sequence[tuple[str, Parameter]]) -> Sheet:
        scenarios = self.document.study.scenarios
        roles = self._scenarios.roles()

        def cell(row: int, column: int) -> Cell:
            _title, declared = rows[row]
            years = _years_of(scenarios[column])
            if (declared.year or 0) > years or (
                declared in (proj.COST_PER_HEAD, proj.YEARLY_COST) and not years
            ):
                return BLANK_CELL
            empty = ROLE.show(roles[column]) if declared is ROLE else ""
            if declared is STEADY_COST:
                empty = _("mean of the years") if years else "0"
            return Cell(empty, (path_in(column, declared.path),), parameter=declared)

        names = [" ".join(scenario.name.split())[:60] for scenario in scenarios]
        return Sheet(names, [title for title, _declared in rows], cell, self._currency())

    def _row_for_each_scenario(self, columns: Sequence[tuple[str, Parameter]]) -> Sheet:
        """For a few inputs, so that any number of scenarios fits the width."""
        sheet = self._by_scenario(columns)
        titles = [title for title, _declared in columns]
        names = [" ".join(scenario.name.split()) for scenario in self.document.study.scenarios]
        return Sheet(titles, names, lambda row, column: sheet.cell(column, row), sheet.corner)

    def _currency(self) -> str:
        currencies = {scenario.currency for scenario in self.document.study.scenarios}
        return currencies.pop() if len(currencies) == 1 else ""

    def _costs(self) -> Sheet:
        if not any(map(_years_of, self.document.study.scenarios)):
            return self._row_for_each_scenario([(_("Cost, every year"), STEADY_COST)])
        set_up = parameter(proj.yearly_path(1, proj.COST.path))
        columns = {
            _("Cost per head"): proj.COST_PER_HEAD,
            _("Cost, every year"): proj.YEARLY_COST,
            _("Cost to set up"): set_up,
        }
        return self._row_for_each_scenario(list(columns.items()))

    def _costs_by_year(self) -> Sheet:
        calendar = Calendar.of(self.values)
        years = range(2, max(map(_years_of, self.document.study.scenarios)) + 1)
        rows = [(calendar.label(year), parameter(proj.yearly_path(year, proj.COST.path))) for year in years]
        return self._by_scenario([*rows, (_("Cost, steady herd"), STEADY_COST)])

    def _roles(self) -> Sheet:
        share = _("% of the effect")  # where the form of a change takes the effect itself
        columns = {
            _("Role"): ROLE,
            with_unit(_("At worst"), share): EFFECT_LOW,
            with_unit(_("At best"), share): EFFECT_HIGH,
        }
        return replace(self._row_for_each_scenario(list(columns.items())), corner="")


def create(document: Document) -> QWidget:
    return CompareTab(document)
