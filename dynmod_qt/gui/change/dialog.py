"""The form that adds a change as a variant, or edits the change of the variant in sight."""

from dataclasses import replace

from PySide6.QtWidgets import QButtonGroup, QLineEdit, QRadioButton, QWidget

from dynmod_qt.errors import InputError
from dynmod_qt.gui.change.pages import AnimalsPage, ChangePage, Horizon, ProjectPage, ShockPage
from dynmod_qt.gui.forms import Entry, FormDialog, Picker, form_of, labelled
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.theme import em
from dynmod_qt.gui.widgets import row_of
from dynmod_qt.report.compare.preparing import ready_for_changes, require_sound_variant
from dynmod_qt.study.changes import AnimalsChange, Change, ProjectChange, ShockChange, change_of, with_change
from dynmod_qt.study.scenario import Scenario, Study, name_fault
from dynmod_qt.study.sections import proj
from dynmod_qt.study.variants import base_of, variant, with_scenario_followed
from dynmod_qt.study.years import USUAL_YEARS, Calendar, coming_year
from dynmod_qt.text.language import N_, _


class ChangeDialog(FormDialog):
    """With `index`, it edits that variant. Its answer is the new study and the variant's place in it."""

    def __init__(
        self, parent: QWidget, study: Study, base: Scenario, index: int | None = None, about: str = ""
    ) -> None:
        self._study, self._index = study, index
        shown = None if index is None else change_of(study, index)
        values = base.values
        first_year = values.get(proj.FIRST_YEAR.path, coming_year())
        calendar = Calendar.of({proj.FIRST_YEAR.path: first_year})
        after_a_shock = proj.last_shock_year(values)

        self.pages: list[ChangePage] = [
            ProjectPage(values, shown if isinstance(shown, ProjectChange) else ProjectChange()),
            ShockPage(values, shown if isinstance(shown, ShockChange) else ShockChange(""), calendar),
            AnimalsPage(
                values,
                shown if isinstance(shown, AnimalsChange) else AnimalsChange(after_a_shock + 1),
                calendar,
            ),
        ]
        self.kinds = [QRadioButton(_(page.title)) for page in self.pages]
        self.base = Picker(_("Change to"), letters=24).offer(
            [(other.name, other.name) for other in study.scenarios], base.name
        )
        self.base.setEnabled(index is None and len(study.scenarios) > 1)
        self.name = QLineEdit(
            "" if index is None else study.scenarios[index].name, placeholderText=_("automatic")
        )
        self.name.setAccessibleName(_("Name"))
        self.first_year = Entry(proj.FIRST_YEAR, proj.FIRST_YEAR.show(first_year))
        years = values.get(proj.YEARS.path, proj.YEARS.default if "proj" in values.sections else USUAL_YEARS)
        self.years = Entry(
            replace(proj.YEARS, label=N_("Years to look ahead"), required=True), proj.YEARS.show(years)
        )
        for entry in (self.first_year, self.years):
            entry.setFixedWidth(em(parent, 5))
        parts = [
            row_of(*self.kinds),
            form_of(self.base, self.name) if base in study.scenarios else form_of(self.name),
            *self.pages,
            labelled(self.years, self.first_year),
        ]
        super().__init__(
            parent,
            _("Add a change") if index is None else _("Edit the change"),
            about,
            [],
            self._changed_study,
            parts,
        )

        group = QButtonGroup(self)
        for place, kind in enumerate(self.kinds):
            group.addButton(kind, place)
        group.idClicked.connect(self._show_kind)
        kinds = (ProjectChange, ShockChange, AnimalsChange)
        self._show_kind(kinds.index(type(shown)) if shown else 2 if after_a_shock else 0)

    def _show_kind(self, chosen: int) -> None:
        self.page = self.pages[chosen]
        self.kinds[chosen].setChecked(True)
        for page in self.pages:
            page.setVisible(page is self.page)
        self.refusal.show_text("")
        self.adjustSize()
        self.page.setFocus()

    def _changed_study(self) -> tuple[Study, int]:
        first_year, years = self.first_year.value(), self.years.value()
        horizon = Horizon(Calendar.of({proj.FIRST_YEAR.path: first_year}), years)
        study = ready_for_changes(
            self._study, self.base.value(), {proj.YEARS.path: years, proj.FIRST_YEAR.path: first_year}
        )
        base = study.scenarios[study.index_of(self.base.value())]
        change = self.page.change(base.values, horizon)
        study, index = self._with_named_variant(study, base, change, horizon)
        if isinstance(change, ShockChange) and not change.name:
            change = replace(change, name=study.scenarios[index].name)
        study = with_change(study, index, change)
        require_sound_variant(study, index)
        return study, index

    def _with_named_variant(
        self, study: Study, base: Scenario, change: Change, horizon: Horizon
    ) -> tuple[Study, int]:
        name = self.name.text().strip() or study.unused_name(self.page.default_name(change, horizon))
        others = [other.name for place, other in enumerate(study.scenarios) if place != self._index]
        if fault := name_fault(name, others):
            raise InputError(fault)
        if self._index is not None:
            return with_scenario_followed(
                study, self._index, replace(study.scenarios[self._index], name=name)
            ), self._index
        return study.with_added(variant(base, name, {})), len(study.scenarios)


def ask_for_change(parent: QWidget, document: StudyView, edits: bool) -> bool:
    """Returns whether the study changed."""
    study, scenario = document.study, document.scenario
    base = base_of(study, scenario)
    if edits and base:
        dialog = ChangeDialog(parent, study, base, document.index)
    else:
        # What follows a shock is help against it. What follows a project is more often another project.
        is_a_shock = isinstance(change_of(study, document.index), ShockChange)
        dialog = ChangeDialog(parent, study, scenario if base is None or is_a_shock else base)
    if answer := dialog.answer():
        document.replace_study(*answer)
    return bool(answer)
