"""The page that compares groups."""

from functools import partial

from dynmod_qt.analysis.records.comparison import source_of, unit_setting, usual_factors
from dynmod_qt.analysis.records.grouping import NO_GROUPING
from dynmod_qt.analysis.records.units import likely_unit
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import Cell, Sheet
from dynmod_qt.gui.grid.sheets import column_sheet, name_cell
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.records.animals import cutting_sheet
from dynmod_qt.gui.tabs.records.parts import FactorChoice, settings_sheet
from dynmod_qt.gui.widgets import Fold, Label
from dynmod_qt.report.records.groups import COMPARING_GROUPS
from dynmod_qt.study.grouping_columns import group_slots
from dynmod_qt.study.sections import records as declared
from dynmod_qt.study.values import Changes
from dynmod_qt.text.language import _


def _published_lambs() -> Changes:
    """Lamb deaths in a deworming trial, from Lesnoff (2005)."""
    columns = ("group1", "n", "years_at_risk", "deaths", "offtakes")
    rows = ((_("control"), 387, 265.15, 106, 140), (_("treated"), 310, 220.706, 50, 115))
    return {
        declared.name_path("counts", "group1"): _("Lambs (Lesnoff 2005)"),
        declared.COUNTS.path: tuple(dict(zip(columns, row, strict=True)) for row in rows),
    }


class GroupsTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, COMPARING_GROUPS, input_share=0.4)
        self.factors = FactorChoice(self.document, declared.FACTORS, usual_factors)
        self.inputs.addWidget(self.grid(_("Data to compare"), self._what))
        self.inputs.addWidget(self.factors)
        self.inputs.addWidget(Fold(_("Regressions"), self.grid(_("Regressions"), self._how), opened=True))
        title = _("Cells, ages and seasons")
        self._cutting = Fold(title, self.grid(title, partial(cutting_sheet, self.document, self.factors)))
        self.inputs.addWidget(self._cutting)
        about = _("The counts and the animal records are entered on their own pages of this tab.")
        self.inputs.addWidget(Label(about, muted=True))
        self.inputs.addStretch()

    def starter(self) -> Changes:
        shared = self.document.study.shared
        has_data = declared.COUNTS.path in shared or any(shared.get(declared.CAREERS.path) or ())
        asked = {} if "groups" in shared.sections else {declared.EVENT.path: declared.EVENT.default}
        return asked if has_data else {**_published_lambs(), **asked}

    def suggests_an_example(self) -> bool:
        return "counts" in self.document.study.shared.sections - self.document.original.study.shared.sections

    def is_slow(self) -> bool:
        return True

    def refresh_inputs(self) -> None:
        self.factors.refresh()
        self._cutting.setVisible(self._uses_records())

    def _uses_records(self) -> bool:
        return source_of(self.document.study.shared) == "records"

    def _what(self) -> Sheet:
        shared = self.document.study.shared
        source, unit = source_of(shared), unit_setting(shared)
        names = group_slots(shared, source)
        settings = (declared.SOURCE, declared.EVENT, unit)
        cells = [
            Cell(declared.SOURCE.show(source), (declared.SOURCE.path,)),
            Cell(paths=(declared.EVENT.path,)),
            name_cell(unit, [*names, NO_GROUPING], likely_unit(names)),
        ]
        return column_sheet([setting.heading() for setting in settings], cells)

    def _how(self) -> Sheet:
        return settings_sheet([declared.ERRORS, declared.INTERACTIONS], {})
