"""“Use these rates”: shows what would change in the scenario, and then changes it in one step."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from dynmod_qt.analysis.records.animals import record_unit, unbiased_records
from dynmod_qt.analysis.records.count_sheet import count_sheet
from dynmod_qt.analysis.records.grouping import Factor, ordered_levels
from dynmod_qt.analysis.records.offer import (
    Offer,
    count_offer,
    finer_counting,
    has_durations,
    herd_offer,
    stable_year,
)
from dynmod_qt.analysis.records.seasonal_offer import seasonal_offer
from dynmod_qt.analysis.records.survey import survey_offer, unbiased_survey
from dynmod_qt.errors import DynmodError, InputError
from dynmod_qt.gui.importing.tables import attempt
from dynmod_qt.gui.jobs import wait_for
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.tabs.records.offered_rates import OfferedRates
from dynmod_qt.gui.theme import em
from dynmod_qt.gui.widgets import Banner, Label, button, column_in
from dynmod_qt.model.arrays import Mask
from dynmod_qt.records.careers import Labels
from dynmod_qt.records.estimate import FEW_EVENTS
from dynmod_qt.report.own_year import TELLING_GAP
from dynmod_qt.report.records.words import level_text
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections import herd, interview
from dynmod_qt.study.values import Changes
from dynmod_qt.text.language import N_, _, agreeing
from dynmod_qt.text.numbers import PERCENT, SIGNED_PERCENT

_MOST_LEVELS = 1000
_THE_HERD = N_("the herd of Steady1, Steady2 and PROJ")
Offers = Mapping[str, Callable[[Mask], Offer]]
"""By the title of what is filled: the offer from the chosen rows."""


class UseRatesDialog(QDialog):
    def __init__(
        self, parent: QWidget, scenario: Scenario, offers: Offers, columns: Mapping[str, Labels], rows: int
    ) -> None:
        super().__init__(parent)
        self.offer: Offer | None = None
        self.wants_the_interview = False
        self._values = scenario.values
        self._offers, self._columns, self._rows = list(offers.values()), columns, rows
        self.setWindowTitle(_("Use these rates"))
        choices = QFormLayout()
        choices.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.FieldsStayAtSizeHint)
        self.target = self._add_choice(choices, _("Fill"), dict.fromkeys(offers))
        self.levels = {}
        for name, labels in columns.items():
            if 1 < len(levels := ordered_levels(Factor(name), labels)) <= _MOST_LEVELS:
                named = {level_text(Factor(name), level): level for level in levels}
                self.levels[name] = self._add_choice(choices, name, {_("(all)"): None, **named})
        self.to_interview = button(_("Open the Herd tab"), self._leave_for_the_interview)
        self.obstacle, self.warnings = Banner("error"), Banner("hint", self.to_interview)
        self.rates, self.outcome = OfferedRates(), Banner("note")
        self.by_day = QCheckBox()
        self._finer: Changes = {}
        self.by_day.setChecked(True)
        self.rates.ticked.connect(self._show_outcome)
        self.by_day.toggled.connect(self._show_outcome)
        self.with_uncertainty = QCheckBox(_("Also give their uncertainty to the Sensitivity tab"))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.accept_button = buttons.addButton(_("Use these rates"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = column_in(self, margin=10, spacing=8)
        layout.addWidget(
            Label(
                _("The ticked rates will replace those of “{scenario}”.", scenario=scenario.name), bold=True
            )
        )
        layout.addLayout(choices)
        for widget in (
            self.obstacle,
            self.warnings,
            self.rates,
            self.outcome,
            self.by_day,
            self.with_uncertainty,
            buttons,
        ):
            layout.addWidget(widget, widget is self.rates)
        self.accept_button.setDefault(True)
        room = self.screen().availableSize()
        self.resize(min(em(self, 62), room.width() - 30), min(em(self, 42), room.height() - 70))

    def _add_choice(self, form: QFormLayout, title: str, options: Mapping[str, str | None]) -> QComboBox:
        box = QComboBox()
        box.setAccessibleName(title)
        for text, value in options.items():
            box.addItem(text, value)
        box.activated.connect(lambda: self.work_out(self))
        label = Label(title)
        label.setWordWrap(False)
        form.addRow(label, box)
        return box

    def work_out(self, parent: QWidget) -> None:
        kept = np.ones(self._rows, dtype=bool)
        for name, box in self.levels.items():
            if box.currentIndex():
                kept &= self._columns[name] == box.currentData()
        make, self.offer, obstacle = self._offers[self.target.currentIndex()], None, ""
        try:
            if not kept.any():
                raise InputError(_("No animal is in all of these groups at once. Choose others."))
            self.offer = wait_for(parent, _("Working…"), lambda progress: make(kept))
        except DynmodError as error:
            obstacle = str(error)
        offer = self.offer
        self.obstacle.show_text("\n".join(obstacle.splitlines()[:3]))
        self.warnings.show_text("\n".join(_warnings(offer)) if offer else "")
        self.to_interview.setVisible(bool(offer and any(rate.needs_a_shorter_period for rate in offer.rates)))
        self.rates.show_offer(offer)
        self._show_outcome()

    def changes(self) -> Changes:
        if self.offer is None:
            return {}
        paths = self.rates.paths()
        step = self._finer if self.by_day.isChecked() else {}
        uncertainty = self.offer.uncertainty(paths, self._values) if self.with_uncertainty.isChecked() else {}
        return {**self.offer.changes(paths), **step, **uncertainty}

    def _show_outcome(self) -> None:
        offer, paths = self.offer, self.rates.paths()
        self.accept_button.setEnabled(bool(paths))
        self.with_uncertainty.setVisible(bool(offer and offer.uncertainty(paths, self._values)))
        self._finer, lines = {}, []
        if offer and any(path.startswith("herd.") for path in paths):
            after = self._values.with_changes(offer.changes(paths))
            self._finer = finer_counting(after)
            after = after.with_changes(self._finer if self.by_day.isChecked() else {})
            lines = list(_outcome(offer.own_year, stable_year(after)))
        self.outcome.show_text("\n".join(lines))
        self.by_day.setVisible(bool(self._finer))
        self.by_day.setText(
            _("Count by day and follow each age, without which growth is off by over half a point")
            if herd.AGEING.path in self._finer
            else _("Count by day, without which growth is off by over half a point")
        )

    def _leave_for_the_interview(self) -> None:
        self.wants_the_interview = True
        self.reject()


def _outcome(own: tuple[float, float], model: tuple[float, float]) -> Iterator[str]:
    """Each is a growth and a productivity."""
    for (growth, productivity), known, unknown in (
        (
            own,
            N_("In the field data: growth {growth} a year, productivity {productivity}."),
            N_(
                "The field data do not hold a whole herd with its births, so they have no growth of their "
                "own."
            ),
        ),
        (
            model,
            N_("In Steady1, with the ticked rates: growth {growth} a year, productivity {productivity}."),
            N_("With the ticked rates, Steady1 has no stable herd."),
        ),
    ):
        yield _(
            known if np.isfinite(productivity) else unknown,
            growth=SIGNED_PERCENT(growth),
            productivity=PERCENT(productivity),
        )
    if abs(own[0] - model[0]) > TELLING_GAP:
        yield _(
            "They differ where rates are not ticked, or the herds' mix of ages and sexes is not the one "
            "that these rates lead to."
        )


def _warnings(offer: Offer) -> list[str]:
    few = sum(bool(rate.estimate.few_events) for rate in offer.rates if rate.value is not None)
    unused = sum(rate.value is None for rate in offer.rates)
    found = []
    if few:
        found.append(_("Rates that rest on fewer than {least} events: {count}.", least=FEW_EVENTS, count=few))
    if any(rate.value is not None and not rate.is_advised for rate in offer.rates):
        found.append(
            _("A death rate of 0 is not ticked: that none was seen to die does not mean that none can.")
        )
    if unused:
        found.append(
            _("Rates that the field data cannot give, and that stay as they are: {count}.", count=unused)
        )
    return [*found, *offer.warnings]


def use_counts(parent: QWidget, document: StudyView) -> None:
    shared, values = document.study.shared, document.scenario.values
    if (sheet := attempt(parent, _("Working…"), lambda progress: count_sheet(shared))) is None:
        return

    offers: Offers = {_(_THE_HERD): lambda kept: count_offer(sheet.where(kept), values)}
    _ask(
        parent,
        document,
        UseRatesDialog(parent, document.scenario, offers, sheet.groupings(), len(sheet.rows)),
    )


def use_survey(parent: QWidget, document: StudyView) -> None:
    shared, values = document.study.shared, document.scenario.values
    if (survey := attempt(parent, _("Working…"), lambda progress: unbiased_survey(shared))) is None:
        return
    offers: Offers = {_(_THE_HERD): lambda kept: survey_offer(survey.where(kept), values)}
    # A list of every herder would only offer one herd's luck.
    columns = {
        name: labels
        for name, labels in survey.groupings.items()
        if 2 * len(set(labels.tolist())) <= len(labels)
    }
    _ask(parent, document, UseRatesDialog(parent, document.scenario, offers, columns, len(survey.rows)))


def use_records(parent: QWidget, document: StudyView) -> None:
    shared, values = document.study.shared, document.scenario.values
    if (records := attempt(parent, _("Working…"), lambda progress: unbiased_records(shared))) is None:
        return
    offers: Offers = {
        _(_THE_HERD): lambda kept: herd_offer(records.where(kept), values, record_unit(shared)),
        _("the seasonal table"): lambda kept: seasonal_offer(records.where(kept), values, shared),
    }
    dialog = UseRatesDialog(parent, document.scenario, offers, records.careers.groups, len(records.careers))
    dialog.target.setCurrentIndex(int("seasonal" in values.sections and not has_durations(values)))
    _ask(parent, document, dialog)


def _ask(parent: QWidget, document: StudyView, dialog: UseRatesDialog) -> None:
    dialog.work_out(parent)
    if dialog.exec():
        document.edit(dialog.changes())
        used = len(dialog.rates.paths())
        document.said.emit(
            _(
                agreeing(
                    used,
                    N_("{count} rate was filled in “{scenario}”. Undo takes it back."),
                    N_("{count} rates were filled in “{scenario}”. Undo takes them back."),
                ),
                scenario=document.scenario.name,
                count=used,
            )
        )
    elif dialog.wants_the_interview:
        document.cell_wanted.emit(interview.TODAY.path_of("FA"))
    dialog.deleteLater()
