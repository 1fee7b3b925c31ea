"""The inputs that Steady1 and Steady2 share."""

from functools import partial

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import Cell, Sheet
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.tab import Tab, align_titles
from dynmod_qt.gui.tabs.herd_sheets import (
    GroupRow,
    end_age_row,
    group_sheet,
    input_rows,
    period_help,
    rate_help,
    rate_period,
)
from dynmod_qt.gui.tabs.panels import Panels, rows_of
from dynmod_qt.gui.widgets import Fold
from dynmod_qt.report.page import Topic
from dynmod_qt.study.examples import herds
from dynmod_qt.study.parameter import Panel, Parameter
from dynmod_qt.study.sections import herd, production
from dynmod_qt.study.values import Changes
from dynmod_qt.text.language import _


def starting_herd(document: StudyView) -> Changes:
    """The cattle example's rates, for a scenario that has no three-group herd."""
    if "herd" in document.scenario.values.sections:
        return {}
    return herds.starting_herd("cattle").values.under("herd")


class HerdTab(Tab):
    def __init__(self, document: Document, topic: Topic, own_path: str) -> None:
        super().__init__(document, topic, input_share=0.5)
        self.panels = Panels(self)
        self.inputs.addWidget(self.panels.single_values(topic.title, [own_path]))
        self.rates = self.grid(_(Panel.RATES.value), lambda: group_sheet(self.document, self.rate_rows()))
        for grid in (
            self.rates,
            *self.panels.grids(Panel.RATES, by_group=False),
            *self.panels.grids(Panel.BIRTHS),
        ):
            self.inputs.addWidget(grid)
        align_titles(list(self.grids))
        folds = self.panels.production_folds()
        folds.append(Fold(_("Your own units"), self.grid(_("Your own units"), self._own_units)))
        folds.append(Fold(_(Panel.METHOD.value), *self.panels.grids(Panel.METHOD)))
        for fold in folds:
            self.inputs.addWidget(fold)
        self.end_with_notes()

    def refresh_inputs(self) -> None:
        self.panels.refresh()

    def rate_rows(self) -> list[GroupRow]:
        document, rows = self.document, []
        for rate in (row for row in rows_of(Panel.RATES) if row.by_group):
            cell = self.offtake_cell if rate is herd.OFFTAKE else partial(self._rate_cell, rate)
            rows += input_rows(document, rate, cell)
            if rate is herd.DURATION:
                rows.append(end_age_row(document))

        def period(group: str) -> Cell:
            return Cell(rate_period(document, group), help=period_help(document, group), muted=True)

        return [*rows, GroupRow(_("These two rates are over"), period)]

    def offtake_cell(self, group: str) -> Cell:
        return self._rate_cell(herd.OFFTAKE, group)

    def _rate_cell(self, rate: Parameter, group: str) -> Cell:
        return Cell(paths=(rate.path_of(group),), help=rate_help(self.document, rate, group))

    def _own_units(self) -> Sheet:
        count = min(max(production.own_unit_numbers(self.values), default=0) + 1, production.MOST_OWN_UNITS)
        cells = [production.own_unit_parameters(number) for number in range(1, count + 1)]
        columns = [_("Name"), *group_sheet(self.document, []).columns]
        return Sheet(columns, count, lambda row, column: Cell(paths=(cells[row][column].path,)))
