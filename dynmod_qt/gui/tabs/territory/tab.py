"""The Territory tab."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from dynmod_qt.errors import InputError
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.every_scenario import EveryScenario, cell_for_all
from dynmod_qt.gui.forms import Picker
from dynmod_qt.gui.grid import Cell, Grid, Sheet
from dynmod_qt.gui.grid.sheets import column_sheet, name_cell, table_sheet
from dynmod_qt.gui.tab import Tab, align_titles
from dynmod_qt.gui.tabs.territory.forms import TerritoryChangeDialog, ask_for_herd
from dynmod_qt.gui.widgets import Label, button, row_of
from dynmod_qt.report.territory.planning import with_methane, without_methane
from dynmod_qt.report.territory.topic import topic_for
from dynmod_qt.study.examples.herds import is_example_name
from dynmod_qt.study.parameter import Parameter, with_unit
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.sections import proj
from dynmod_qt.study.sections.territories import HEADS, SCENARIO, entries, name_of, number_in, numbers
from dynmod_qt.study.species import has_usual_deaths
from dynmod_qt.study.territories import herd_rows, listed_scenarios, with_territory, without_territory
from dynmod_qt.study.values import Changes, Scalar, cell_path
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import shift


class _InTonnes(Parameter):
    """Kept in kg, and typed in the unit of the results."""

    def read(self, text: str) -> Scalar | None:
        tonnes = super().read(text)
        return shift(tonnes, 3) if isinstance(tonnes, int | float) else tonnes

    def show(self, value: Scalar | None, digits: int = 15) -> str:
        return super().show(shift(value, -3) if isinstance(value, int | float) else value, digits)


class TerritoryTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, topic_for(1), input_share=0.38)
        self.number, self._count = 1, len(numbers(document.study.shared))
        self.picker = Picker(_("Territory"), chosen=self._choose, letters=16)
        self.new, self.delete = button(_("New"), self._add_territory), button(_("Delete"), self._delete)
        name = self.grid(_("Name of the territory"), lambda: self._form([entries(self.number).name]))
        self.years = Grid(_("Years of all its herds"), EveryScenario(self.document, self), self._years)
        self.grids.append(self.years)
        self.herds = self.grid(_("Herds"), self._herds)
        self.feed = self.grid(_("Feed on offer"), lambda: self._form(list(entries(self.number).feed)))
        align_titles([name, self.years, self.feed])
        self.add_herd = button(_("Add a herd…"), self._add_herd)
        self.add_change = button(_("Add a change to every herd…"), self._add_change)
        self.estimate = button(_("Estimate intake and methane for every herd"), self._estimate)
        for widget in (
            row_of(self.picker, self.new, self.delete),
            name,
            self.years,
            row_of(self.add_herd, self.add_change),
            self.herds,
            row_of(self.estimate),
            Label(_("Feed on offer"), bold=True),
            self.feed,
        ):
            self.inputs.addWidget(widget)
        self.inputs.addStretch()

    def starter(self) -> Changes:
        """It also follows the study: a territory that was just added comes into sight."""
        study = self.document.study
        held = numbers(study.shared)
        if self.number not in held or len(held) > max(self._count, 1):
            self.number = max(held, default=1)
            self.results.area.verticalScrollBar().setValue(0)
        self.topic, self._count = topic_for(self.number), len(held)
        if held:
            return {}
        herds = (one for one in study.scenarios if not one.based_on and "proj" in one.values.sections)
        # The herd that the program opens with would stay in the sums unnoticed.
        herds = (one for one in herds if not (is_example_name(one.name) and has_usual_deaths(one.values)))
        rows = tuple({SCENARIO.path: scenario.name} for scenario in herds)
        return {entries(1).name.path: _("My territory"), entries(1).herds.path: rows}

    def suggestion_text(self) -> str:
        if not herd_rows(self.document.study.shared, self.number):
            return ""
        return _(
            "The study's herds are suggested, one of each. Type how many there are, and clear a name to "
            "leave that herd out."
        )

    def invitation_text(self) -> str:
        if any(herd_rows(self.document.study.shared, self.number)):
            return ""
        return _(
            "A territory adds up several herds, such as a district's cattle, sheep and goats, and sets their "
            "needs against its feed.\n\nPress “Add a herd” for each kind of herd."
        )

    def subject(self) -> object:
        return self.number

    def refresh_inputs(self) -> None:
        study = self.document.study
        held, herds = numbers(study.shared), listed_scenarios(study, self.number)
        self.picker.offer([(number, name_of(study.shared, number)) for number in held], self.number)
        self.delete.setEnabled(bool(numbers(self.document.original.study.shared)))
        self.add_change.setEnabled(bool(herds))
        self.years.setVisible(bool(herds))
        self.estimate.setVisible(bool(without_methane(study, self.number)))

    def go_to(self, path: str) -> bool:
        if number := number_in(path):
            self._choose(number)
        return super().go_to(path)

    def _choose(self, number: int) -> None:
        self.number = number
        self.refresh()

    def _form(self, shown: list[Parameter]) -> Sheet:
        shown = [
            _InTonnes(**entry.declaration(unit=N_("tonnes a year"))) if entry.key == "other_kg" else entry
            for entry in shown
        ]
        titles = [with_unit(_(entry.label), entry.unit_text()) for entry in shown]
        return Sheet([""], titles, lambda row, column: Cell(paths=(shown[row].path,), parameter=shown[row]))

    def _years(self) -> Sheet:
        study, rows = self.document.study, (proj.FIRST_YEAR, proj.YEARS)
        cells = [cell_for_all(study, listed_scenarios(study, self.number), row) for row in rows]
        return column_sheet([row.heading() for row in rows], cells)

    def _herds(self) -> Sheet:
        path, study = entries(self.number).herds.path, self.document.study
        sheet, rows = table_sheet(self.document, path), herd_rows(study.shared, self.number)
        named = name_cell(SCENARIO, (scenario.name for scenario in study.scenarios), None)

        def cell(row: int, column: int) -> Cell:
            if column == 0:
                return replace(named, paths=(cell_path(path, row, SCENARIO.path),))
            is_one_herd = column == 1 and row < len(rows) and rows[row] and HEADS.path not in rows[row]
            return replace(sheet.cell(row, column), text="1" if is_one_herd else "")

        return replace(sheet, cell=cell)

    def _add_territory(self) -> None:
        try:
            self._take(with_territory(self.document.study, _("New territory"), ()))
        except InputError as error:
            self.document.said.emit(str(error))

    def _delete(self) -> None:
        name = name_of(self.document.study.shared, self.number)
        self.document.original.replace_study(without_territory(self.document.study, self.number))
        self.document.said.emit(_("“{name}” was deleted. Undo brings it back.", name=name))

    def _add_herd(self) -> None:
        self._take(ask_for_herd(self, self.document.study, self.number))

    def _add_change(self) -> None:
        answer = TerritoryChangeDialog(self, self.document.study, self.number).answer()
        self._take(answer and answer[0])

    def _estimate(self) -> None:
        self._take(with_methane(self.document.study, self.number))

    def _take(self, study: Study | None) -> None:
        if study:
            self.document.replace_study(study)


def create(document: Document) -> QWidget:
    return TerritoryTab(document)
