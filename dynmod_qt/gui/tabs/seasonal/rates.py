"""The page of the table of rates, with ways to reshape it."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton

from dynmod_qt.analysis.seasonal.conversion import flock_from_herd
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.forms import Entry, FormDialog, Options, Picker
from dynmod_qt.gui.tabs.seasonal.base import SeasonalTab
from dynmod_qt.gui.tabs.seasonal.flock import add_season
from dynmod_qt.gui.tabs.seasonal.importing import (
    HeaderAwareEditor,
    import_rates,
    save_rates_template,
    settle_calendar,
)
from dynmod_qt.gui.widgets import row_of
from dynmod_qt.progress import Progress
from dynmod_qt.report.page import Page
from dynmod_qt.report.seasonal.flock import SEASONAL
from dynmod_qt.study.parameter import SEX_NAMES, Bounds
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.seasonal import reshaping
from dynmod_qt.study.sections.seasonal import parameters as declared
from dynmod_qt.study.values import Row
from dynmod_qt.text.language import N_, _

Actions = list[tuple[str, Callable[[], object], bool]]
"""Title, what it does, and whether it can be done now."""

_AGE = declared.COLUMNS["age_from_months"]
_NEW_YEAR = replace(declared.YEAR, required=True, bounds=Bounds(1, declared.YEAR.bounds.high))
_HEADER_NAMES = 3


def _summary(study: Study, scenario: Scenario, progress: Progress) -> Page:
    """The table needs the width, so the results keep to their first figures and charts."""
    page = SEASONAL.describe(study, scenario, progress)
    return replace(page, figures=page.figures[:3], charts=page.charts[:3], tables=())


def _run(action: Callable[[], object], *checked: object) -> None:
    action()


def menu_button(title: str, actions: Callable[[], Actions]) -> QPushButton:
    def fill() -> None:
        menu.clear()
        for text, action, is_possible in actions():
            menu.addAction(text, partial(_run, action)).setEnabled(is_possible)

    pushed = QPushButton(title)
    menu = QMenu(pushed)
    menu.aboutToShow.connect(fill)
    pushed.setMenu(menu)
    return pushed


class RatesTab(SeasonalTab):
    def __init__(self, document: Document) -> None:
        question = N_("Percentages per phase, not per year, by sex, age band and season.")
        super().__init__(document, replace(SEASONAL, question=question, describe=_summary), input_share=0.63)
        self.rates = self.table(declared.RATES.path)
        self.rates.ranges = HeaderAwareEditor(self.rates, _HEADER_NAMES, partial(import_rates, self, True))
        self.inputs.addWidget(
            row_of(
                menu_button(_("Add"), self._additions),
                menu_button(_("Alter"), self._alterations),
                menu_button(_("Import or replace"), self._replacements),
            )
        )
        self.inputs.addWidget(self.rates, 1)

    def _additions(self) -> Actions:
        bands = self.rates_layout.bands
        males = _("Males start with the females' rates. Correct them, their offtake first.")
        return [
            (_("An age band…"), self._add_band, bool(bands)),
            (_("A season…"), partial(add_season, self), True),
            (_("A year…"), self._add_year, bool(bands)),
            (_("Males"), partial(self.attempt, reshaping.add_males, males), list(bands) == ["F"]),
            (
                _("The missing rows"),
                partial(
                    self.attempt, reshaping.add_missing_rows, _("The new rows count as 0 until filled in.")
                ),
                bool(bands),
            ),
        ]

    def _alterations(self) -> Actions:
        layout = self.rates_layout
        rates = self.values.get(declared.RATES.path) or ()
        return [
            (_("Move the start of an age band…"), self._move_band, bool(self._later_bands())),
            (_("Remove an age band…"), self._remove_band, bool(self._later_bands())),
            (_("Remove a year…"), self._remove_year, len(layout.years) > 1),
            (_("Remove the males"), partial(self.attempt, reshaping.remove_males), "M" in layout.bands),
            (
                _("Fit the calendar to the table…"),
                partial(settle_calendar, self, _("Fit the calendar to the table"), rates),
                bool(rates),
            ),
        ]

    def _replacements(self) -> Actions:
        return [
            (_("From a file…"), partial(import_rates, self), True),
            (_("From the clipboard, with its header…"), partial(import_rates, self, True), True),
            (_("From this scenario's herd"), self._start_from_herd, self.has_herd()),
            (_("Save an empty table…"), partial(save_rates_template, self), True),
        ]

    def _current_row(self) -> Row:
        rows, index = self.rates_layout.rows, self.rates.currentIndex().row()
        return rows[index] if 0 <= index < len(rows) else {}

    def _later_bands(self) -> Options:
        """Every band but those that start at birth."""
        layout = self.rates_layout
        return [
            ((sex, age), _("{sex}, {ages} months", sex=_(SEX_NAMES[sex]), ages=name))
            for sex, ages in layout.bands.items()
            for age, name in zip(ages, layout.band_names(sex), strict=True)
            if age != 0
        ]

    def _band_picker(self) -> Picker:
        row = self._current_row()
        picker = Picker(_("Age band")).offer(
            self._later_bands(), (row.get("sex"), row.get("age_from_months"))
        )
        picker.setCurrentIndex(max(picker.currentIndex(), 0))
        return picker

    def _year_picker(self, title: str) -> Picker:
        years, year = self.rates_layout.years, self._current_row().get("year")
        return Picker(title).offer(
            [(held, str(held)) for held in years], year if year in years else years[-1]
        )

    def _add_band(self) -> None:
        held = list(self.rates_layout.bands)
        options = [([sex], _(SEX_NAMES[sex])) for sex in held]
        if len(held) > 1:
            options.append((held, _("Both sexes")))
        age, sexes = Entry(_AGE), Picker(_("Sex")).offer(options, held)
        FormDialog(
            self,
            _("Add an age band"),
            _("The band that holds this age is cut in two. Both parts start with its rates."),
            [age, sexes],
            lambda: reshaping.add_band(self.values, sexes.value(), age.value()),
        ).edit(self.document)

    def _move_band(self) -> None:
        band, age = self._band_picker(), Entry(_AGE)

        def change() -> reshaping.Edit:
            sex, start = band.value()
            return reshaping.move_band(self.values, sex, start, age.value())

        FormDialog(
            self,
            _("Move the start of an age band"),
            _("The band keeps its rates, in every season and year."),
            [band, age],
            change,
        ).edit(self.document)

    def _remove_band(self) -> None:
        band = self._band_picker()
        FormDialog(
            self,
            _("Remove an age band"),
            _("Its ages take the rates of the band before it."),
            [band],
            lambda: reshaping.remove_band(self.values, *band.value()),
        ).edit(self.document)

    def _add_year(self) -> None:
        last = self.rates_layout.years[-1]
        year = Entry(_NEW_YEAR, str(date.today().year if last is None else last + 1))
        like = self._year_picker(_("With the rates of"))
        FormDialog(
            self,
            _("Add a year"),
            _("The new year starts as a copy of the present rates, which take the year before it.")
            if last is None
            else _("The new year starts as a copy of another."),
            [year] if last is None else [year, like],
            lambda: reshaping.add_year(self.values, year.value(), like.value()),
        ).edit(self.document)

    def _remove_year(self) -> None:
        year = self._year_picker(_("Year"))
        FormDialog(
            self,
            _("Remove a year"),
            _("All the rows of this year are removed."),
            [year],
            lambda: reshaping.remove_year(self.values, year.value()),
        ).edit(self.document)

    def _start_from_herd(self) -> None:
        cleared = dict.fromkeys(setting.path for setting in (declared.SHOWN_YEAR, declared.PYRAMID_PHASE))
        done = _("The calendar and the table now follow the three-group herd. Undo brings back the others.")
        self.attempt(lambda values: {**cleared, **flock_from_herd(values)}, done)
