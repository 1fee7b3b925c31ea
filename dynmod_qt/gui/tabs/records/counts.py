"""The page that turns a count sheet into rates."""

from collections.abc import Iterable

from PySide6.QtWidgets import QCheckBox

from dynmod_qt.analysis.records.count_sheet import usual_count_factors
from dynmod_qt.files.records import kinds
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import Grid, Sheet, table_sheet
from dynmod_qt.gui.grid.editing import RangeEditor
from dynmod_qt.gui.grid.model import Position
from dynmod_qt.gui.importing import save_template
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.records.importing import import_into
from dynmod_qt.gui.tabs.records.parts import FactorChoice, names_sheet, shown_slots, units_sheet
from dynmod_qt.gui.tabs.records.use_rates import use_counts
from dynmod_qt.gui.widgets import Fold, Label, Pane, button, row_of
from dynmod_qt.report.records.counts import FROM_COUNTS
from dynmod_qt.study.examples.records import ILLUSTRATIVE_COUNTS
from dynmod_qt.study.sections.records import (
    COUNT_FIELDS,
    COUNTS,
    COUNTS_BY,
    COUNTS_LEFT_OUT,
    COUNTS_UNIT,
    PERIOD,
)
from dynmod_qt.study.values import Changes
from dynmod_qt.text.language import _

_USUAL_COLUMNS = tuple(ILLUSTRATIVE_COUNTS[0])
_MOST_QUICK_ROWS = 300


class _ReplacingExample(RangeEditor):
    """The first entry clears the example's counts, or they would pass for the user's own."""

    def __init__(self, grid: Grid, tab: "CountsTab") -> None:
        super().__init__(grid, grid.sheet_model)
        self._tab = tab

    def enter(self, texts: Iterable[tuple[Position, str]]) -> None:
        document, cells = self._tab.document, list(texts)
        if not self._tab.shows_example or not cells:
            super().enter(cells)
            return
        typed_rows = {row for (row, _column), _text in cells}
        groups = (
            {"herd_group": counts["herd_group"]} if row in typed_rows else {}
            for row, counts in enumerate(ILLUSTRATIVE_COUNTS)
        )
        document.suggest({COUNTS.path: tuple(groups)})
        super().enter(cells)
        document.keep()


class CountsTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, FROM_COUNTS, input_share=0.52)
        about = Label(
            _("Follow each group through the period, and count what became of its animals."), muted=True
        )
        self.all_columns = QCheckBox(_("Show all columns"))
        self.all_columns.toggled.connect(self.refresh)
        self.factors = FactorChoice(self.document, COUNTS_BY, usual_count_factors)
        self.inputs.addWidget(about)
        self.inputs.addWidget(self.form(PERIOD.title(), [PERIOD.path]))
        rows = self.grid(COUNTS.title(), self._sheet, fit_rows=False)
        rows.ranges = _ReplacingExample(rows, self)
        self.inputs.addWidget(rows, 1)
        self.inputs.addWidget(
            row_of(
                button(
                    _("Import counts…"),
                    lambda: import_into(self, self.document, kinds.COUNTS, _("Import counts")),
                ),
                button(_("Empty table…"), self._save_template),
                self.all_columns,
            )
        )
        names = self.grid(_("Grouping columns"), lambda: names_sheet(self.document, "counts"))
        title = _("Intervals and rows left out")
        units = self.grid(title, lambda: units_sheet(self.document, "counts", COUNTS_UNIT, COUNTS_LEFT_OUT))
        self.inputs.addWidget(Pane(self.factors, Fold(title, units), Fold(_("Grouping columns"), names)), 1)
        self._use = button(_("Use these rates…"), lambda: use_counts(self, self.document))
        self.inputs.addWidget(row_of(self._use))

    @property
    def shows_example(self) -> bool:
        return self.document.get(COUNTS.path) == ILLUSTRATIVE_COUNTS

    def suggestion_text(self) -> str:
        return ""  # the results say so, for as long as the example is there

    def suggests_an_example(self) -> bool:
        return True

    def starter(self) -> Changes:
        if COUNTS.path in self.document.study.shared:
            return {}
        return {COUNTS.path: ILLUSTRATIVE_COUNTS}

    def is_slow(self) -> bool:
        return len(self.document.get(COUNTS.path) or ()) > _MOST_QUICK_ROWS

    def refresh_inputs(self) -> None:
        self.factors.refresh()
        self._use.setEnabled(not self.shows_example)

    def _sheet(self) -> Sheet:
        shared, fields = self.document.study.shared, {field.path: field for field in COUNT_FIELDS}
        used = set().union(*(shared.get(COUNTS.path) or ()))
        show_all = self.all_columns.isChecked()
        slots = shown_slots(shared, "counts", spare=show_all)
        rare = [path for path in fields if path not in _USUAL_COLUMNS and (show_all or path in used)]
        # Beside groups of the user's own, the herd's group comes last: only "Use these rates" needs it.
        usual = sorted(_USUAL_COLUMNS, key=lambda path: path == "herd_group") if slots else _USUAL_COLUMNS
        return table_sheet(
            self.document, COUNTS.path, slots | {path: fields[path].heading() for path in (*usual, *rare)}
        )

    def _save_template(self) -> None:
        save_template(self, COUNTS.title(), kinds.template_columns(kinds.COUNTS))
