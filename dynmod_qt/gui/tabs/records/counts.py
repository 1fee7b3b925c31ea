"""The page that turns a count sheet into rates."""

from PySide6.QtWidgets import QCheckBox

from dynmod_qt.analysis.records.count_sheet import usual_count_factors
from dynmod_qt.files import record_tables
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import Sheet, table_sheet
from dynmod_qt.gui.importing import save_template
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.records.parts import FactorChoice, import_into, names_sheet, shown_slots
from dynmod_qt.gui.tabs.records.use_rates import use_counts
from dynmod_qt.gui.widgets import Fold, Label, button, row_of
from dynmod_qt.report.records.counts import FROM_COUNTS
from dynmod_qt.study.sections.records import COUNT_FIELDS, COUNTS, COUNTS_BY, PERIOD
from dynmod_qt.study.values import Changes
from dynmod_qt.text.language import _

_USUAL_COLUMNS = ("herd_group", "n", "births", "purchases", "deaths", "offtakes", "at_end")
_ILLUSTRATIVE_SHEEP = (
    ("FJ", 120, 150, 0, 44, 12, 214),
    ("FS", 110, 0, 6, 12, 24, 80),
    ("FA", 310, 0, 10, 29, 52, 239),
    ("MJ", 115, 146, 0, 45, 58, 158),
    ("MS", 130, 0, 8, 11, 82, 45),
    ("MA", 125, 0, 12, 10, 84, 43),
)
_MOST_QUICK_ROWS = 300


class CountsTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, FROM_COUNTS, input_share=0.52)
        self._about = Label(muted=True)
        self.all_columns = QCheckBox(_("Show all columns"))
        self.all_columns.toggled.connect(self.refresh)
        self.factors = FactorChoice(document, COUNTS_BY, usual_count_factors)
        self.inputs.addWidget(self._about)
        self.inputs.addWidget(self.form(PERIOD.title(), [PERIOD.path]))
        self.inputs.addWidget(self.grid(COUNTS.title(), self._sheet, fit_rows=False), 1)
        self.inputs.addWidget(
            row_of(
                button(
                    _("Import counts…"),
                    lambda: import_into(self, document, record_tables.COUNTS, _("Import counts")),
                ),
                button(_("Empty table…"), self._save_template),
                self.all_columns,
            )
        )
        self.inputs.addWidget(self.factors)
        names = self.grid(_("Grouping columns"), lambda: names_sheet(document, "counts"))
        self.inputs.addWidget(Fold(_("Grouping columns"), names))
        self.inputs.addWidget(row_of(button(_("Use these rates…"), lambda: use_counts(self, document))))

    def starter(self) -> Changes:
        if COUNTS.path in self.document.study.shared:
            return {}
        return {
            COUNTS.path: tuple(dict(zip(_USUAL_COLUMNS, row, strict=True)) for row in _ILLUSTRATIVE_SHEEP)
        }

    def is_slow(self) -> bool:
        return len(self.document.get(COUNTS.path) or ()) > _MOST_QUICK_ROWS

    def refresh_inputs(self) -> None:
        self.factors.refresh()
        about = _("Follow each group through the period, and count what became of its animals.")
        is_suggested = COUNTS.path not in self.document.kept_study.shared
        self._about.setText(
            f"{about} {_('These counts of sheep are illustrative.')}" if is_suggested else about
        )

    def _sheet(self) -> Sheet:
        shared, fields = self.document.study.shared, {each.path: each for each in COUNT_FIELDS}
        used = set().union(*(shared.get(COUNTS.path) or ()))
        show_all = self.all_columns.isChecked()
        slots = shown_slots(shared, "counts", spare=show_all)
        rare = [path for path in fields if path not in _USUAL_COLUMNS and (show_all or path in used)]
        # A table that has groups of its own seldom needs the herd's.
        usual = _USUAL_COLUMNS[bool(slots) and not show_all and "herd_group" not in used :]
        return table_sheet(
            self.document, COUNTS.path, slots | {path: fields[path].heading() for path in (*usual, *rare)}
        )

    def _save_template(self) -> None:
        save_template(self, COUNTS.title(), record_tables.template_columns(record_tables.COUNTS))
