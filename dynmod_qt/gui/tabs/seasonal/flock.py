"""The pages of the herd with its calendar, and of its production curve."""

from functools import partial

from PySide6.QtWidgets import QLineEdit

from dynmod_qt.gui.dialogs import ask
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.forms import (
    FormDialog,
    Options,
    Picker,
    labelled,
)
from dynmod_qt.gui.grid import Cell, Sheet
from dynmod_qt.gui.tabs.seasonal.base import SeasonalTab
from dynmod_qt.gui.tabs.seasonal.calendar import SeasonCalendar
from dynmod_qt.gui.tabs.seasonal.options import month_options, phase_options
from dynmod_qt.gui.widgets import Fold, button, row_of
from dynmod_qt.report.seasonal.curve import PRODUCTION_CURVE, USUAL_POINTS
from dynmod_qt.report.seasonal.flock import SEASONAL
from dynmod_qt.study.parameter import SEX_NAMES
from dynmod_qt.study.seasonal import recalendaring
from dynmod_qt.study.seasonal.calendar import phase_names
from dynmod_qt.study.sections.seasonal import parameters as declared
from dynmod_qt.study.values import Changes, Values
from dynmod_qt.text.language import _

_MOST_SEASONS_DRAWN = 30
_PYRAMID = 2  # among the charts


def _calendar_of(values: Values) -> tuple[int, int | None]:
    """The phases and the first month to draw with, even while they are wrong."""
    phases, month = values.get(declared.PHASES.path), values.get(declared.START_MONTH.path)
    drawn_phases = int(phases) if phases in declared.PHASE_COUNTS else 24
    return drawn_phases, int(month) if month in range(1, 13) else None


def _phase_choices(values: Values) -> Options:
    return list(enumerate(phase_names(*_calendar_of(values)), 1))


def _name_field(name: str = "") -> QLineEdit:
    field = QLineEdit(name, maxLength=200)
    field.setAccessibleName(_("Name"))
    field.selectAll()
    return field


def add_season(tab: SeasonalTab, phase: int = 1) -> None:
    name, choices = _name_field(), _phase_choices(tab.values)
    first, last = (Picker(title).offer(choices, phase) for title in (_("First phase"), _("Last phase")))
    first.activated.connect(lambda: last.setCurrentIndex(max(first.currentIndex(), last.currentIndex())))

    def change() -> Changes:
        count = (last.value() - first.value()) % len(choices) + 1
        phases = [(first.value() - 1 + step) % len(choices) + 1 for step in range(count)]
        return recalendaring.add_season(tab.values, name.text(), phases)

    about = _(
        "The new season starts with the rates that its first phase had. Change them in the table of rates."
    )
    FormDialog(tab, _("Add a season"), about, [name, first, last], change).edit(tab.document)


class FlockTab(SeasonalTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, SEASONAL)
        self.phases = Picker(declared.PHASES.title(), _(declared.PHASES.help), self._set_phases)
        self.month = Picker(
            _("Starting in"),
            _("Seasons stay on their months. Phases that were only numbered take the months' names."),
            lambda month: self.attempt(partial(recalendaring.start_in, month=month)),
        )
        self.calendar = SeasonCalendar()
        self.calendar.said.connect(self.document.said)
        self.calendar.renaming.connect(self._rename_season)
        self.calendar.painted.connect(
            lambda season, phases: self.attempt(
                partial(recalendaring.give_phases, season=season, phases=phases)
            )
        )
        self.pyramid_phase, self.year = self.picker(declared.PYRAMID_PHASE), self.picker(declared.SHOWN_YEAR)
        self.pyramid_phase.activated.connect(lambda: self.results.scroll_to_chart(_PYRAMID))
        self._year_row = labelled(self.year)
        season_buttons = row_of(
            button(_("Add a season…"), lambda: add_season(self, self.calendar.phase)),
            button(_("Rename…"), self._rename_season),
            button(_("Remove the season"), self._remove_season),
        )
        rarer = (declared.DISCOUNT_RATE.path, declared.WEANING.path, "currency")
        for part in (
            self.strip(declared.SIZE, declared.TARGET, declared.PROLIFICACY, declared.FEMALE_AT_BIRTH),
            labelled(self.phases, self.month),
            self.calendar,
            season_buttons,
            self.grid(_("Last age"), self._ages),
            row_of(labelled(self.pyramid_phase), self._year_row),
            Fold(_("Money and weaning"), self.form(_("Money and weaning"), rarer)),
            Fold(_("Seasons as a list"), self.table(declared.SEASONS.path, fit_rows=True)),
        ):
            self.inputs.addWidget(part)
        self.end_with_notes()

    def refresh_inputs(self) -> None:
        super().refresh_inputs()
        values, layout = self.values, self.rates_layout
        self.phases.offer(phase_options(), values.get(declared.PHASES.path))
        self.month.offer(month_options(), values.get(declared.START_MONTH.path))
        self.calendar.show_seasons(
            dict(list(layout.seasons.items())[:_MOST_SEASONS_DRAWN]), *_calendar_of(values)
        )
        self.pyramid_phase.offer(_phase_choices(values), values.get(declared.PYRAMID_PHASE.path, 1))
        shown_year = values.get(declared.SHOWN_YEAR.path)
        self.year.offer([(year, str(year)) for year in layout.years], shown_year or layout.years[0])
        self._year_row.setVisible(len(layout.years) > 1 or shown_year is not None)

    def _ages(self) -> Sheet:
        rows = (declared.MAX_AGE, declared.LAST_CLASS)
        has_males = "M" in self.rates_layout.bands or any(by_sex["M"].path in self.values for by_sex in rows)
        sexes = declared.SEXES if has_males else ("F",)
        return Sheet(
            [_(SEX_NAMES[sex]) for sex in sexes],
            [_("Last age (months)"), _("Last class")],
            lambda row, column: Cell(paths=(rows[row][sexes[column]].path,)),
        )

    def _set_phases(self, phases: int) -> None:
        if phases == self.values.get(declared.PHASES.path):
            return
        answer: int | None = 1
        if self.document.is_valid("seasonal"):
            question = _(
                "The table's rates are per phase. Convert them to the new length of phase, "
                "or keep the numbers if they were meant for it?"
            )
            answer = ask(self, question, _("Convert the rates"), _("Keep the numbers"))
        if answer is not None:
            done = _("The rates were not converted: they now apply to the new phases.") if answer else ""
            self.attempt(partial(recalendaring.set_phases, phases=phases, convert=answer == 0), done)
        self.refresh_inputs()

    def _rename_season(self) -> None:
        if season := self.calendar.season:
            name, about = _name_field(season), _("The table of rates takes the new name too.")
            dialog = FormDialog(
                self,
                _("Rename the season"),
                about,
                [name],
                lambda: recalendaring.rename_season(self.values, season, name.text()),
            )
            dialog.edit(self.document)

    def _remove_season(self) -> None:
        if season := self.calendar.season:
            done = _("“{name}” and its rates were removed. Undo brings them back.", name=season)
            self.attempt(partial(recalendaring.remove_season, season=season), done)


class CurveTab(SeasonalTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, PRODUCTION_CURVE, input_share=0.3)
        settings = (declared.TARGET, declared.SIZE, declared.DISCOUNT_RATE, declared.CURVE_POINTS)
        self.inputs.addWidget(self.form(_("Production curve"), [setting.path for setting in settings]))
        self.end_with_notes()

    def starter(self) -> Changes:
        has_points = declared.CURVE_POINTS.path in self.values
        return {**super().starter(), **({} if has_points else {declared.CURVE_POINTS.path: USUAL_POINTS})}

    def is_slow(self) -> bool:
        return len(self.rates_layout.years) > 1
