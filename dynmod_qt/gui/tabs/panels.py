"""The grids of the herd's and its production's parameters, each in the panel that it declares."""

from collections.abc import Sequence
from functools import partial

from dynmod_qt.gui.grid import Grid, Sheet
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.herd_sheets import group_sheet, input_rows, single_values_sheet
from dynmod_qt.gui.widgets import Fold, Label, button, row_of
from dynmod_qt.study.catalogue import find_parameter
from dynmod_qt.study.parameter import Panel, Parameter
from dynmod_qt.study.sections import herd, nutrition, production
from dynmod_qt.study.sections.about import CURRENCY
from dynmod_qt.study.species import has_usual_value
from dynmod_qt.text.language import _


def rows_of(panel: Panel) -> list[Parameter]:
    return [row for row in (*herd.ROWS, *production.ROWS, *nutrition.PARAMETERS) if row.panel is panel]


class Panels:
    def __init__(self, tab: Tab) -> None:
        self._tab, self._document = tab, tab.document
        self._folds: dict[Panel, Fold] = {}

    def single_values(self, name: str, paths: Sequence[str]) -> Grid:
        return self._tab.grid(name, partial(single_values_sheet, self._document, paths))

    def grids(self, panel: Panel, by_group: bool = True) -> list[Grid]:
        """One for the panel's rows by group, and one for its single values."""
        rows = [row for row in rows_of(panel) if row.by_group and by_group]
        singles = [row.path for row in rows_of(panel) if not row.by_group]
        if production.PRICE in rows:
            singles.append(CURRENCY.path)

        def sheet() -> Sheet:
            return group_sheet(
                self._document, [line for row in rows for line in input_rows(self._document, row)]
            )

        grids = [self._tab.grid(_(panel.value), sheet)] if rows else []
        return [*grids, self.single_values(_(panel.value), singles)] if singles else grids

    def production_folds(self) -> list[Fold]:
        for panel in (Panel.WEIGHTS, Panel.PRODUCTS):
            clear = button(_("Clear these values"), partial(self._clear, panel))
            self._folds[panel] = Fold(_(panel.value), *self.grids(panel), row_of(clear))
        self._folds[Panel.NUTRITION] = self._nutrition_fold()
        return list(self._folds.values())

    def _nutrition_fold(self) -> Fold:
        self._estimate = button(_("Estimate them"), partial(self._document.edit, nutrition.SWITCHED_ON))
        clear = button(_("Clear these values"), partial(self._clear, Panel.NUTRITION))
        about = _("For cattle, sheep and goats, from their weights and rates. Grey values are defaults.")
        controls = (Label(about, muted=True), *self.grids(Panel.NUTRITION), row_of(self._estimate, clear))
        return Fold(_(Panel.NUTRITION.value), *controls)

    def refresh(self) -> None:
        """A closed fold says whether it holds anything, and whose values those are."""
        values = self._document.scenario.values
        self._estimate.setEnabled(not nutrition.is_asked(values))
        for panel, fold in self._folds.items():
            entered = self._entered(panel)
            usual = sum(has_usual_value(values, path) for path in entered)
            state = (
                _("illustrative")
                if usual == len(entered)
                else _("partly illustrative")
                if usual
                else _("filled in")
            )
            fold.show_state(state if entered else "")

    def _clear(self, panel: Panel) -> None:
        self._document.edit(dict.fromkeys(self._entered(panel)))

    def _entered(self, panel: Panel) -> list[str]:
        """The paths of the panel that have a value, with their coefficients and yearly changes."""
        own = {path for row in rows_of(panel) for path in row.paths}
        declared = filter(None, map(find_parameter, self._document.scenario.values))
        return [cell.path for cell in declared if cell.reference_path in own]
