"""The inputs that Steady1 and Steady2 share."""

from collections.abc import Sequence
from functools import partial

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import BLANK_CELL, Cell, Grid, Sheet
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.herd_sheets import (
    GroupRow,
    group_sheet,
    input_rows,
    months_in,
    period_help,
    rate_help,
    rate_period,
    single_values_sheet,
)
from dynmod_qt.gui.widgets import Fold, button, row_of
from dynmod_qt.model.herd import AGES
from dynmod_qt.report.page import Topic
from dynmod_qt.study.catalogue import find_parameter
from dynmod_qt.study.examples import EXAMPLES
from dynmod_qt.study.parameter import Panel, Parameter
from dynmod_qt.study.sections import herd, production
from dynmod_qt.study.sections.about import CURRENCY
from dynmod_qt.study.values import Changes
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import exact


def starting_herd(document: StudyView) -> Changes:
    """The cattle example's rates, for a scenario that has no three-group herd."""
    if "herd" in document.scenario.values.sections:
        return {}
    return EXAMPLES["cattle"].build().scenarios[0].values.under("herd")


def _rows_of(panel: Panel) -> list[Parameter]:
    return [row for row in (*herd.ROWS, *production.ROWS) if row.panel is panel]


class HerdTab(Tab):
    def __init__(self, document: Document, topic: Topic, own_path: str) -> None:
        super().__init__(document, topic, charts_at_once=2)
        self.inputs.addWidget(self._single_values(topic.title, [own_path]))
        self.rates = self.grid(_(Panel.RATES.value), lambda: group_sheet(self.rate_rows()))
        for grid in (self.rates, *self._grids_of(Panel.RATES, by_group=False), *self._grids_of(Panel.BIRTHS)):
            self.inputs.addWidget(grid)
        for grid in self.grids:
            grid.title_width = partial(self._widest_title, list(self.grids))
        self._folds = {panel: self._production_fold(panel) for panel in (Panel.WEIGHTS, Panel.PRODUCTS)}
        own_units = Fold(_("Your own units"), self.grid(_("Your own units"), self._own_units))
        self.method = Fold(_(Panel.METHOD.value), *self._grids_of(Panel.METHOD))
        for fold in (*self._folds.values(), own_units, self.method):
            self.inputs.addWidget(fold)
        self.end_with_notes()
        self.results.splitter.setSizes([4300, 5700])

    def refresh_inputs(self) -> None:
        for panel, fold in self._folds.items():
            title, count = _(panel.value), len(self._entered(panel))
            fold.toggle.setText(
                _("{title} (values in use: {count})", title=title, count=count) if count else title
            )

    def rate_rows(self) -> list[GroupRow]:
        document, rows = self.document, []
        for rate in (row for row in _rows_of(Panel.RATES) if row.by_group):
            cell = self.offtake_cell if rate is herd.OFFTAKE else partial(self._rate_cell, rate)
            rows += input_rows(document, rate, cell)
            if rate is herd.DURATION:
                rows.append(GroupRow(_("Age (years)"), self._age_cell))

        def period(group: str) -> Cell:
            return Cell(rate_period(document, group), help=period_help(document, group), muted=True)

        return [*rows, GroupRow(_("These two rates are over"), period)]

    def offtake_cell(self, group: str) -> Cell:
        return self._rate_cell(herd.OFFTAKE, group)

    def _rate_cell(self, rate: Parameter, group: str) -> Cell:
        return Cell(paths=(rate.path_of(group),), help=rate_help(self.document, rate, group))

    def _age_cell(self, group: str) -> Cell:
        sex, age = tuple(group)
        spans = [months_in(self.document, sex + earlier) for earlier in AGES[: AGES.index(age) + 1]]
        known = [span for span in spans if span is not None]
        if len(known) < len(spans):
            return BLANK_CELL
        ages = (exact(round(sum(months) / 12, 1)) for months in (known[:-1], known))
        return Cell("–".join(ages), muted=True)

    def _single_values(self, name: str, paths: Sequence[str]) -> Grid:
        return self.grid(name, partial(single_values_sheet, self.document, paths))

    def _grids_of(self, panel: Panel, by_group: bool = True) -> list[Grid]:
        """One for the panel's rows by group, and one for its single values."""
        rows = [row for row in _rows_of(panel) if row.by_group and by_group]
        singles = [row.path for row in _rows_of(panel) if not row.by_group]
        if production.PRICE in rows:
            singles.append(CURRENCY.path)

        def sheet() -> Sheet:
            return group_sheet([line for row in rows for line in input_rows(self.document, row)])

        grids = [self.grid(_(panel.value), sheet)] if rows else []
        return [*grids, self._single_values(_(panel.value), singles)] if singles else grids

    def _production_fold(self, panel: Panel) -> Fold:
        clear = button(
            _("Clear these values"), lambda: self.document.edit(dict.fromkeys(self._entered(panel)))
        )
        return Fold(_(panel.value), *self._grids_of(panel), row_of(clear))

    def _entered(self, panel: Panel) -> list[str]:
        """The paths of the panel that have a value, with their coefficients and yearly changes."""
        own = {path for row in _rows_of(panel) for path in row.paths}
        return [
            path for path in self.values if (found := find_parameter(path)) and found.reference_path in own
        ]

    def _own_units(self) -> Sheet:
        count = min(max(production.own_unit_numbers(self.values), default=0) + 1, production.MOST_OWN_UNITS)
        cells = [production.own_unit_parameters(number) for number in range(1, count + 1)]
        columns = [_("Name"), *group_sheet([]).columns]
        return Sheet(columns, count, lambda row, column: Cell(paths=(cells[row][column].path,)))

    @staticmethod
    def _widest_title(grids: Sequence[Grid]) -> int:
        sheets = [grid.sheet_model.sheet for grid in grids]
        titles = [sheet.row_title(row) for sheet in sheets for row in range(sheet.row_count)]
        return max(map(grids[0].measurer.width, titles), default=0) + 12
