"""The Sensitivity tab."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QButtonGroup, QGridLayout, QRadioButton, QWidget

from dynmod_qt.analysis.sensitivity.offtake import OfftakeProblem, Policies
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.herd_tab import starting_herd
from dynmod_qt.gui.tabs.proj import starting_projection
from dynmod_qt.gui.tabs.sensitivity import sheets
from dynmod_qt.gui.tabs.steady1 import STARTING_SIZE
from dynmod_qt.gui.tabs.steady2 import STARTING_NUMBERS
from dynmod_qt.gui.widgets import Fold, Label, button, column_in, row_of
from dynmod_qt.report.sensitivity.goal import GoalMet
from dynmod_qt.report.sensitivity.topic import SENSITIVITY
from dynmod_qt.study.catalogue import find_parameter
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections import proj
from dynmod_qt.study.sections.sensitivity import settings
from dynmod_qt.study.sections.sensitivity.settings import (
    FACTORS,
    METHOD,
    MODEL,
    choosing,
    kept_methods,
    setting,
    studied_result,
)
from dynmod_qt.study.sensitivity.factor_list import factor_rows
from dynmod_qt.study.sensitivity.project import judged_against
from dynmod_qt.study.sensitivity.results import NPV
from dynmod_qt.study.validation import problems
from dynmod_qt.study.values import Changes, Values
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import significant

_ADVICE = {
    "curves": N_(
        "Each parameter moves alone from its low value to its high value. Grey values are defaults."
    ),
    "sobol": N_("All parameters are drawn at once. Give each the range in which you believe that it lies."),
    "goal": N_("Finds the value of one parameter that brings a result to its target."),
    "offtake": N_("Finds the offtake of each group that yields the most, within your bounds."),
}
_GOAL = (
    settings.GOAL_RESULT,
    settings.GOAL_TARGET,
    settings.GOAL_PARAMETER,
    settings.GOAL_LOW,
    settings.GOAL_HIGH,
)
_OFFTAKE = (settings.OBJECTIVE, settings.RESOURCE, settings.LEAST_GROWTH, settings.FEMALES_PER_MALE)
_DRAWS = (settings.SAMPLES, settings.SEED)
_ABOUT_DRAWS = (*_DRAWS, settings.DISTRIBUTION, settings.CENTRE, settings.DEVIATION)
_OFFTAKE_BOUNDS = (*settings.LOWEST_OFFTAKE, *settings.HIGHEST_OFFTAKE)
_WITH_FACTORS = ("curves", "sobol")
_MOST_QUICK_YEARS = 30


class SensitivityTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, SENSITIVITY)
        self._looked_at: tuple[object, str] = (None, "")
        """A question that was clicked, after the state in which it was."""
        self.methods = {key: QRadioButton(_(label)) for key, label in METHOD.choices.items()}
        self.inputs.addWidget(self._method_buttons())
        self._advice = Label(muted=True)
        self.inputs.addWidget(self._advice)
        form = self.grid(_("Settings"), lambda: sheets.settings_sheet(self.document, self._settings()))
        self.inputs.addWidget(form)

        self.ranges = self.grid(FACTORS.title(), partial(sheets.ranges_sheet, self.document))
        self.remove = button(_("Remove the selected rows"), self._remove_rows)
        self.restore = button(_("Restore the default list"), lambda: self.document.edit({FACTORS.path: None}))
        self._factors = QWidget()
        layout = column_in(self._factors)
        layout.addWidget(self.ranges)
        layout.addWidget(row_of(self.remove, self.restore))
        title = _("Distributions and draws")
        draws = self.grid(title, partial(sheets.settings_sheet, self.document, _DRAWS))
        self._draws = Fold(
            title, self.grid(_("Distribution"), partial(sheets.distributions_sheet, self.document)), draws
        )
        self._bounds = self.grid(_("Bounds on offtake"), partial(sheets.offtake_bounds_sheet, self.document))
        self.keep = button(_("Keep as a new scenario"), self._keep_as_scenario)
        for widget in (self._factors, self._draws, self._bounds, row_of(self.keep)):
            self.inputs.addWidget(widget)
        self.inputs.addStretch()

    @property
    def method(self) -> str:
        return setting(self.values, METHOD)

    def starter(self) -> Changes:
        state, method = self._looked_at
        is_another = state == self._state() and method != self.method
        chosen = choosing(self.values, method) if is_another else {}
        return {**self._lacking(self.values.with_changes(chosen)), **chosen}

    def suggestion_text(self) -> str:
        if self.suggests("herd"):
            return super().suggestion_text()
        if self.method in kept_methods(self._kept_values()):
            return super().suggestion_text() if self.values.sections != self._kept_values().sections else ""
        return _("This answer is only exported once you edit its values or keep it.")

    def _kept_values(self) -> Values:
        return self.document.original.scenario.values

    def _state(self) -> object:
        """When this changes, the study's own question is shown again."""
        return self.document.original.view_number, self._kept_values().get(METHOD.path)

    def _look_at(self, method: str) -> None:
        """Looking changes nothing. But to ask how sure the result is runs an analysis, which is kept."""
        self._looked_at = (self._state(), method)
        if (
            method == "sobol"
            and method not in kept_methods(self._kept_values())
            and not self.suggests("herd")
        ):
            self.document.start_again()
            self.document.suggest(self.starter())
            self.document.keep()
        else:
            self.refresh()

    def _lacking(self, values: Values) -> Changes:
        model, needed = setting(values, MODEL), starting_herd(self.document)
        if self._is_a_project() and not values.keys() & {settings.RESULT.path, MODEL.path}:
            return {settings.RESULT.path: NPV.key}
        if model == "proj":
            return starting_projection(self.document)
        if model in values.sections or setting(values, METHOD) == "offtake":
            return needed
        return {**needed, **(STARTING_NUMBERS if model == "steady2" else {"steady1.size": STARTING_SIZE})}

    def stand_ins(self) -> Changes:
        has_rows = any(self.values.get(FACTORS.path) or ())
        return (
            {FACTORS.path: factor_rows(self.values, self._reference())}
            if self.method in _WITH_FACTORS and not has_rows
            else {}
        )

    def _is_a_project(self) -> bool:
        """Its first question is then whether it still pays."""
        reference = judged_against(self.document.study, self.document.scenario)
        has_money = "proj" in self.values.sections and not NPV.missing(self.values)
        has_a_cost = any(
            self.values[path] != reference.values.get(path) for path in proj.cost_paths(self.values)
        )
        return has_money and has_a_cost and "proj" in reference.values.sections

    def _reference(self) -> Values | None:
        reference = judged_against(self.document.study, self.document.scenario).values
        is_sound = not problems(reference, ["proj"]) and self.document.is_valid("proj")
        return reference if setting(self.values, settings.RESULT) == NPV.key and is_sound else None

    def is_slow(self) -> bool:
        if self.method in ("sobol", "offtake"):
            return True
        years, get = setting(self.values, proj.YEARS), self.document.get
        is_light = get("herd.ageing") != "exact" and get("herd.step", "month") == "month"
        is_short = isinstance(years, str) or years <= _MOST_QUICK_YEARS
        return setting(self.values, MODEL) == "proj" and not (
            self.method == "curves" and is_light and is_short
        )

    def subject(self) -> object:
        asked = (
            METHOD,
            MODEL,
            studied_result(self.values),
            settings.GOAL_PARAMETER,
            settings.OBJECTIVE,
            settings.RESOURCE,
        )
        return [setting(self.values, declared) for declared in asked]

    def refresh_inputs(self) -> None:
        method = self.method
        if method in self.methods:
            self.methods[method].setChecked(True)
        self._advice.setText(_(_ADVICE.get(method, "")))
        # A bad entry stays within reach, even among the settings of another question.
        faults = [find_parameter(problem.path) for problem in problems(self.values, ["sensitivity"])]
        in_draws = any(fault in _ABOUT_DRAWS for fault in faults)
        self._factors.setVisible(method in _WITH_FACTORS or any(fault in FACTORS.columns for fault in faults))
        self._draws.setVisible(method == "sobol" or in_draws)
        if in_draws:
            self._draws.set_open(True)
        self._bounds.setVisible(method == "offtake" or any(fault in _OFFTAKE_BOUNDS for fault in faults))
        self.keep.setVisible(method in ("goal", "offtake"))
        self.keep.setEnabled(self.results.is_current)

    def results_shown(self) -> None:
        self.keep.setEnabled(self.results.is_current)

    def _method_buttons(self) -> QWidget:
        holder = QWidget()
        holder.setAccessibleName(METHOD.title())
        layout, group = QGridLayout(holder), QButtonGroup(holder)
        layout.setContentsMargins(0, 0, 0, 0)
        for place, (key, radio) in enumerate(self.methods.items()):
            radio.setAccessibleName(radio.text())
            radio.clicked.connect(lambda _checked=False, key=key: self._look_at(key))
            group.addButton(radio)
            layout.addWidget(radio, *divmod(place, 2))
        return holder

    def _settings(self) -> Sequence[Parameter]:
        values, method = self.values, self.method
        shown = list({"goal": (*_GOAL, MODEL), "offtake": _OFFTAKE}.get(method, (settings.RESULT, MODEL)))
        by_year = setting(values, MODEL) == "proj" and setting(values, studied_result(values)) != "npv"
        if by_year and method != "offtake":
            shown.append(settings.YEAR)
        others = (METHOD, settings.KEPT, MODEL, settings.RESULT, settings.YEAR, *_GOAL, *_OFFTAKE)
        return shown + [other for other in others if other not in shown and self.document.fault(other.path)]

    def _remove_rows(self) -> None:
        if self.ranges.ranges.selected():
            self.ranges.ranges.delete_rows()
        else:
            self.document.said.emit(_("First select the rows to remove."))
        self.ranges.setFocus()

    def _keep_as_scenario(self) -> None:
        scenario = self.document.scenario
        if best := self.results.current(Policies):
            name = _("{name} (best offtake)", name=scenario.name)
            changes = OfftakeProblem(self.values).changes(best.rates)
        elif met := self.results.current(GoalMet):
            name = _("{name} (target met)", name=scenario.name)
            changes = met.subject.changes(self.values, significant(met.value, 10))
        else:
            return
        self.document.add_scenarios(Scenario(name, self.values.with_changes(changes)))
        self.document.said.emit(
            _("“{name}” is now shown, and is in the list of scenarios.", name=self.document.scenario.name)
        )


def create(document: Document) -> SensitivityTab:
    return SensitivityTab(document)
