"""“Use these rates”: shows what would change in the scenario, and then changes it in one step."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from dynmod_qt.analysis.records.animals import usable_records
from dynmod_qt.analysis.records.count_sheet import count_sheet
from dynmod_qt.analysis.records.grouping import Factor, ordered_levels
from dynmod_qt.analysis.records.offer import Offer, count_offer, has_durations, herd_offer
from dynmod_qt.analysis.records.seasonal_offer import seasonal_offer
from dynmod_qt.errors import DynmodError, InputError
from dynmod_qt.gui.grid import Grid, result_sheet
from dynmod_qt.gui.grid.sheet import EMPTY_SHEET
from dynmod_qt.gui.importing.tables import attempt
from dynmod_qt.gui.jobs import wait_for
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.theme import em
from dynmod_qt.gui.widgets import Banner, Label, column_in
from dynmod_qt.model.arrays import Mask
from dynmod_qt.records.careers import Labels
from dynmod_qt.records.estimate import FEW_EVENTS
from dynmod_qt.report.records.rates import offer_table
from dynmod_qt.report.records.words import level_text
from dynmod_qt.text.language import N_, _, agreeing

_MOST_LEVELS = 1000
Offers = Mapping[str, Callable[[Mask], Offer]]
"""By the title of what is filled: the offer from the chosen rows."""


class UseRatesDialog(QDialog):
    def __init__(
        self, parent: QWidget, scenario: str, offers: Offers, columns: Mapping[str, Labels], rows: int
    ) -> None:
        super().__init__(parent)
        self.offer: Offer | None = None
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
        self.obstacle, self.warnings = Banner("error"), Banner("hint")
        self.grid = Grid(_("Rates for the herd"), fit_rows=False)
        self.with_uncertainty = QCheckBox(_("Also give their uncertainty to the Sensitivity tab"))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.accept_button = buttons.addButton(_("Use these rates"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = column_in(self, margin=10, spacing=8)
        layout.addWidget(
            Label(_("These rates will replace those of “{scenario}”.", scenario=scenario), bold=True)
        )
        layout.addLayout(choices)
        for widget in (self.obstacle, self.warnings, self.grid, self.with_uncertainty, buttons):
            layout.addWidget(widget, widget is self.grid)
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
        self.grid.set_sheet(result_sheet(offer_table(offer)) if offer else EMPTY_SHEET)
        self.with_uncertainty.setVisible(bool(offer and offer.uncertainty))
        self.accept_button.setEnabled(bool(offer and offer.changes))


def _warnings(offer: Offer) -> list[str]:
    few = sum(bool(rate.estimate.few_events) for rate in offer.rates if rate.value is not None)
    unused = sum(rate.value is None for rate in offer.rates)
    found = []
    if few:
        found.append(_("Rates that rest on fewer than {least} events: {count}.", least=FEW_EVENTS, count=few))
    if unused:
        found.append(
            _("Rates that the field data cannot give, and that stay as they are: {count}.", count=unused)
        )
    return [*found, *offer.warnings]


def use_counts(parent: QWidget, document: StudyView) -> None:
    shared, values = document.study.shared, document.scenario.values
    if (sheet := attempt(parent, _("Working…"), lambda progress: count_sheet(shared))) is None:
        return

    def for_herd(kept: Mask) -> Offer:
        return count_offer(
            replace(sheet, rows=[sheet.rows[row] for row in np.flatnonzero(kept).tolist()]), values
        )

    columns = {factor.name: labels for factor, labels in sheet.labels(list(map(Factor, sheet.slots))).items()}
    offers = {_("the herd of Steady1, Steady2 and PROJ"): for_herd}
    _ask(parent, document, UseRatesDialog(parent, document.scenario.name, offers, columns, len(sheet.rows)))


def use_records(parent: QWidget, document: StudyView) -> None:
    shared, values = document.study.shared, document.scenario.values
    if (records := attempt(parent, _("Working…"), lambda progress: usable_records(shared))) is None:
        return
    offers: Offers = {
        _("the herd of Steady1, Steady2 and PROJ"): lambda kept: herd_offer(records.where(kept), values),
        _("the seasonal table"): lambda kept: seasonal_offer(records.where(kept), values, shared),
    }
    dialog = UseRatesDialog(
        parent, document.scenario.name, offers, records.careers.groups, len(records.careers)
    )
    dialog.target.setCurrentIndex(int("seasonal" in values.sections and not has_durations(values)))
    _ask(parent, document, dialog)


def _ask(parent: QWidget, document: StudyView, dialog: UseRatesDialog) -> None:
    dialog.work_out(parent)
    if dialog.exec() and (offer := dialog.offer):
        document.edit({**offer.changes, **(offer.uncertainty if dialog.with_uncertainty.isChecked() else {})})
        used = sum(rate.value is not None for rate in offer.rates)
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
    dialog.deleteLater()
