"""The Sensitivity tab."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from PySide6.QtWidgets import QButtonGroup, QGridLayout, QRadioButton, QWidget

from dynmod_qt.analysis.sensitivity.offtake import OfftakeProblem
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import Grid
from dynmod_qt.gui.grid.editing import Position, RangeEditor
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.herd_tab import starting_herd
from dynmod_qt.gui.tabs.proj import starting_projection
from dynmod_qt.gui.tabs.sensitivity import sheets
from dynmod_qt.gui.tabs.steady1 import STARTING_SIZE
from dynmod_qt.gui.tabs.steady2 import STARTING_NUMBERS
from dynmod_qt.gui.widgets import Fold, Label, button, column_in, row_of
from dynmod_qt.report.sensitivity.topic import SENSITIVITY
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections import proj
from dynmod_qt.study.sections.sensitivity import settings
from dynmod_qt.study.sections.sensitivity.settings import FACTORS, METHOD, MODEL, setting, studied_result
from dynmod_qt.study.sensitivity.factors import factor_rows
from dynmod_qt.study.sensitivity.varied import varied
from dynmod_qt.study.validation import problems
from dynmod_qt.study.values import Changes
from dynmod_qt.text.language import N_, _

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
_MOST_QUICK_YEARS = 30


class _SettingsEditor(RangeEditor):
    """Enters through `around`, which can prepare the document for the edit."""

    def __init__(self, grid: Grid, around: Callable[[Callable[[], None]], None]) -> None:
        super().__init__(grid, grid.sheet_model)
        self._around = around

    def enter(self, texts: Iterable[tuple[Position, str]]) -> None:
        self._around(partial(super().enter, list(texts)))


class SensitivityTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, SENSITIVITY)
        self.methods = {key: QRadioButton(_(label)) for key, label in METHOD.choices.items()}
        self.inputs.addWidget(self._method_buttons())
        self._advice = Label(muted=True)
        self.inputs.addWidget(self._advice)
        form = self.grid(_("Settings"), lambda: sheets.settings_sheet(document, self._settings()))
        self.inputs.addWidget(form)

        self.ranges = self.grid(FACTORS.title(), partial(sheets.ranges_sheet, document))
        self.remove = button(_("Remove the selected rows"), self._remove_rows)
        self.restore = button(_("Restore the default list"), lambda: self._edit({FACTORS.path: None}))
        self._factors = QWidget()
        layout = column_in(self._factors)
        layout.addWidget(self.ranges)
        layout.addWidget(row_of(self.remove, self.restore))
        title = _("Distributions and draws")
        draws = self.grid(title, partial(sheets.settings_sheet, document, _DRAWS))
        self._draws = Fold(
            title, self.grid(_("Distribution"), partial(sheets.distributions_sheet, document)), draws
        )
        self._bounds = self.grid(_("Bounds on offtake"), partial(sheets.offtake_bounds_sheet, document))
        self.keep = button(_("Keep as a new scenario"), self._keep_as_scenario)
        for widget in (self._factors, self._draws, self._bounds, row_of(self.keep)):
            self.inputs.addWidget(widget)
        self.inputs.addStretch()
        for grid in (form, draws):
            grid.ranges = _SettingsEditor(grid, self._without_keeping_rows)
        self.results.splitter.setSizes([6000, 4000])

    @property
    def method(self) -> str:
        return setting(self.values, METHOD)

    def starter(self) -> Changes:
        needed = self._herd_starter()
        if self.method in ("curves", "sobol") and not any(self.values.get(FACTORS.path) or ()):
            return {**needed, FACTORS.path: factor_rows(self.values.with_changes(needed))}
        return needed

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
        asked = (METHOD, MODEL, studied_result(self.values), settings.GOAL_PARAMETER, *_OFFTAKE[:2])
        return [setting(self.values, each) for each in asked]

    def refresh_inputs(self) -> None:
        method = self.method
        if method in self.methods:
            self.methods[method].setChecked(True)
        self._advice.setText(_(_ADVICE.get(method, "")))
        # A bad entry stays within reach, even among the settings of another question.
        faults = " ".join(problem.path for problem in problems(self.values, ["sensitivity"]))
        in_draws = any(
            mark in faults for mark in ("].distribution", "].centre", "].sd", *(each.path for each in _DRAWS))
        )
        self._factors.setVisible(method in ("curves", "sobol") or FACTORS.path in faults)
        self._draws.setVisible(method == "sobol" or in_draws)
        if in_draws:
            self._draws.set_open(True)
        self._bounds.setVisible(method == "offtake" or "offtake.low." in faults or "offtake.high." in faults)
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
            radio.clicked.connect(lambda _checked=False, key=key: self._edit({METHOD.path: key}))
            group.addButton(radio)
            layout.addWidget(radio, *divmod(place, 2))
        return holder

    def _settings(self) -> Sequence[Parameter]:
        values, method = self.values, self.method
        shown = (
            [*_GOAL, MODEL]
            if method == "goal"
            else [*_OFFTAKE]
            if method == "offtake"
            else [settings.RESULT, MODEL]
        )
        by_year = setting(values, MODEL) == "proj" and setting(values, studied_result(values)) != "npv"
        shown += [settings.YEAR] * (by_year and method != "offtake")
        others = (METHOD, MODEL, settings.RESULT, settings.YEAR, *_GOAL, *_OFFTAKE)
        return shown + [each for each in others if each not in shown and self.document.fault(each.path)]

    def _herd_starter(self) -> Changes:
        model, needed = setting(self.values, MODEL), starting_herd(self.document)
        if model == "proj":
            return starting_projection(self.document)
        if model in self.values.sections or self.method == "offtake":
            return needed
        return {**needed, **(STARTING_NUMBERS if model == "steady2" else {"steady1.size": STARTING_SIZE})}

    def _edit(self, changes: Changes) -> None:
        self._without_keeping_rows(partial(self.document.edit, changes))

    def _without_keeping_rows(self, edit: Callable[[], None]) -> None:
        """Suggested rows stay suggestions until one is edited, so that they follow the result and its tab."""
        document = self.document
        document.withdraw_suggestion()
        document.suggest(self._herd_starter())
        before = document.kept_study
        edit()
        if document.kept_study is before:
            self.refresh()

    def _remove_rows(self) -> None:
        if self.ranges.ranges.selected():
            self.ranges.ranges.delete_rows()
        else:
            self.document.said.emit(_("First select the rows to remove."))
        self.ranges.setFocus()

    def _keep_as_scenario(self) -> None:
        scenario, found = self.document.scenario, self.results.page.data()
        if self.method == "offtake":
            name = _("{name} (best offtake)", name=scenario.name)
            changes = OfftakeProblem(self.values).changes(list(found["offtake"].values()))
        else:
            name = _("{name} (target met)", name=scenario.name)
            changes = varied(found["parameter"]).changes(self.values, float(f"{found['value']:.10g}"))
        self.document.add_scenarios(Scenario(name, self.values.with_changes(changes)))
        self.document.said.emit(
            _("“{name}” is now shown, and is in the list of scenarios.", name=self.document.scenario.name)
        )


def create(document: Document) -> SensitivityTab:
    return SensitivityTab(document)
