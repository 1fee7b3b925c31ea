"""The forms that add a herd to a territory, and a change to all its herds."""

from dataclasses import replace

from PySide6.QtWidgets import QLineEdit, QWidget

from dynmod_qt.errors import InputError
from dynmod_qt.gui.change.dialog import ChangeDialog
from dynmod_qt.gui.change.pages import Horizon
from dynmod_qt.gui.forms import Entry, FormDialog, Picker
from dynmod_qt.report.territory.planning import with_changed_territory, with_herd
from dynmod_qt.study.changes import Change, ShockChange
from dynmod_qt.study.examples.herds import starting_herd
from dynmod_qt.study.scenario import Scenario, Study, name_fault
from dynmod_qt.study.sections import herd, nutrition, proj
from dynmod_qt.study.sections.territories import HEADS
from dynmod_qt.study.territories import listed_scenarios
from dynmod_qt.study.values import Values
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import _


def ask_for_herd(parent: QWidget, study: Study, number: int) -> Study | None:
    listed = listed_scenarios(study, number)
    options: list[tuple[Scenario | str, str]] = [
        (scenario, scenario.name)
        for scenario in study.scenarios
        if scenario not in listed and "herd" in scenario.values.sections
    ]
    options += [
        (species, _("{species}: a new herd, with illustrative rates", species=_(label).capitalize()))
        for species, label in herd.SPECIES.choices.items()
    ]
    name, heads = QLineEdit(placeholderText=_("automatic")), Entry(HEADS)
    name.setAccessibleName(_("Name"))
    heads.setPlaceholderText(_("one herd"))
    source = Picker(_("Herd"), letters=36).offer(options, options[0][0])
    source.currentIndexChanged.connect(lambda: name.setEnabled(isinstance(source.value(), str)))
    name.setEnabled(isinstance(source.value(), str))

    def read() -> Study:
        chosen = source.value()
        if isinstance(chosen, str):
            chosen = _new_herd(chosen, name.text().strip(), study)
        return with_herd(study, number, chosen, heads.value())

    about = _(
        "A new herd becomes a scenario. Give it your own rates and weights in Steady1, or counts in Herd."
    )
    answer: Study | None = FormDialog(parent, _("Add a herd"), about, [source, name, heads], read).answer()
    return answer


def _new_herd(species: str, name: str, study: Study) -> Scenario:
    scenario = starting_herd(species)
    name = name or study.unused_name(scenario.name)
    if fault := name_fault(name, [other.name for other in study.scenarios]):
        raise InputError(fault)
    methane = {} if nutrition.obstacle(scenario.values) else nutrition.SWITCHED_ON
    return replace(scenario.with_changes(methane), name=name)


class TerritoryChangeDialog(ChangeDialog):
    def __init__(self, parent: QWidget, study: Study, number: int) -> None:
        self._number = number
        herds = listed_scenarios(study, number)
        # The form offers what any of the herds has, in words that suit them all.
        any_herd = Values({path: value for one in reversed(herds) for path, value in one.values.items()})
        if len({one.values.get(herd.SPECIES.path) for one in herds}) > 1:
            any_herd = any_herd.with_changes({herd.SPECIES.path: None})
        about = _(
            "Each herd gets a variant with this change, in a new territory that is set beside this one. "
            "Costs and animals are for one herd, and are multiplied by the number of such herds."
        )
        super().__init__(parent, study, Scenario("", any_herd), about=about)
        self._shown = {proj.YEARS.path: self.years.text(), proj.FIRST_YEAR.path: self.first_year.text()}
        self._is_dated = all(proj.FIRST_YEAR.path in one.values for one in herds)

    def _changed_study(self) -> tuple[Study, int]:
        # Herds that differ in their years keep them, unless others are typed here.
        horizon = {
            entry.declared.path: entry.value()
            for entry in (self.years, self.first_year)
            if entry.text() != self._shown[entry.declared.path]
            or (entry is self.first_year and not self._is_dated)
        }
        shown = Horizon(Calendar.of({proj.FIRST_YEAR.path: self.first_year.value()}), self.years.value())
        first = listed_scenarios(self._study, self._number)[0]
        title = self.name.text().strip() or self.page.default_name(
            self.page.change(first.values, shown), shown
        )

        def change_for(base: Scenario) -> Change:
            own = Horizon(Calendar.of(base.values), proj.years_to_show(base.values))
            change = self.page.change(base.values, own)
            return replace(change, name=title) if isinstance(change, ShockChange) else change

        return with_changed_territory(self._study, self._number, title, horizon, change_for), 0
