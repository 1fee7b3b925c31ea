"""PROJ's second page: chance and bad years."""

from PySide6.QtWidgets import QPushButton, QWidget

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import Cell, Sheet
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.proj import starting_projection
from dynmod_qt.gui.tabs.shock_table import ShockTable
from dynmod_qt.gui.widgets import Banner, Fold, button, row_of
from dynmod_qt.report.risk import RISK
from dynmod_qt.study.editing import edited
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections import risk
from dynmod_qt.study.sections.risk import BAD_YEARS, bad_year_key, bad_years
from dynmod_qt.study.values import Changes, Row, Rows
from dynmod_qt.study.variants import ancestors
from dynmod_qt.text.language import _, fold


def _projected(document: StudyView) -> list[Scenario]:
    return [scenario for scenario in document.study.scenarios if "proj" in scenario.values.sections]


def _drought_of(scenario: Scenario) -> Row | None:
    return next((row for row in bad_years(scenario.values) if bad_year_key(row) == fold(risk.DROUGHT)), None)


def _set_bad_years(document: StudyView, by_name: dict[str, Rows]) -> None:
    """Bases come first, so that a variant with the same bad years goes on inheriting them."""
    study = document.study
    for name in sorted(
        by_name, key=lambda name: len(ancestors(study, study.scenarios[study.index_of(name)]))
    ):
        index, rows = study.index_of(name), by_name[name] or None
        if study.scenarios[index].values.get(BAD_YEARS.path) != rows:
            study = edited(study, index, {BAD_YEARS.path: rows})
    document.replace_study(study)


def lacks_drought(document: StudyView) -> bool:
    return not all(map(_drought_of, _projected(document)))


def drought_button(document: StudyView) -> QPushButton:
    """A drought spares no scenario, so it goes to all of them."""

    def add() -> None:
        scenarios = _projected(document)
        drought = next(filter(None, map(_drought_of, scenarios)), risk.illustrative_drought())
        spared = (scenario for scenario in scenarios if not _drought_of(scenario))
        _set_bad_years(
            document, {scenario.name: (*bad_years(scenario.values), drought) for scenario in spared}
        )
        document.said.emit(
            _("An illustrative drought now strikes every scenario. Fit it to your area in PROJ, Risk.")
        )

    return button(_("Add a drought, one year in five"), add)


class RiskTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, RISK, input_share=0.4)
        self.add_drought = drought_button(self.document)
        self.bad_years = ShockTable(self, BAD_YEARS, risk.MOST_BAD_YEARS)
        self.copy_to_all = button(_("Copy to all"), self._copy_to_all)
        self.uneven = Banner("note", self.copy_to_all)
        self.inputs.addWidget(self.grid(risk.THRESHOLD.title(), self._threshold))
        self.inputs.addWidget(row_of(self.add_drought, self.bad_years.remove))
        self.inputs.addWidget(self.uneven)
        self.inputs.addWidget(self.bad_years.grid)
        draws = self.form(_("Random draws"), [risk.RUNS.path, risk.SEED.path])
        self.inputs.addWidget(Fold(_("Random draws"), draws))
        self.inputs.addStretch()

    def starter(self) -> Changes:
        asked = "risk" in self.document.scenario.values.sections
        return {
            **starting_projection(self.document),
            **({} if asked else {risk.RUNS.path: risk.RUNS.default}),
        }

    def is_slow(self) -> bool:
        return self.document.is_valid("risk")

    def refresh_inputs(self) -> None:
        own = bad_years(self.document.scenario.values)
        self.add_drought.setEnabled(lacks_drought(self.document))
        self.bad_years.refresh()
        uneven = any(bad_years(scenario.values) != own for scenario in _projected(self.document))
        self.uneven.show_text(_("Other scenarios do not have these bad years.") if uneven else "")

    def _threshold(self) -> Sheet:
        cell = Cell(_("half the starting herd"), (risk.THRESHOLD.path,))
        return Sheet([""], [risk.THRESHOLD.heading()], lambda row, column: cell)

    def _copy_to_all(self) -> None:
        own = tuple(bad_years(self.document.scenario.values))
        _set_bad_years(self.document, {scenario.name: own for scenario in _projected(self.document)})


def create(document: Document) -> QWidget:
    return RiskTab(document)
