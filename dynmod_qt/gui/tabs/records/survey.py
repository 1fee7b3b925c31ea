"""The page that pools a survey's interviews."""

from collections import Counter
from functools import partial

from PySide6.QtWidgets import QCheckBox

from dynmod_qt.files.records.kinds import SURVEY, template_columns
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import Cell, Sheet, table_sheet
from dynmod_qt.gui.importing import save_template
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.records.importing import import_into
from dynmod_qt.gui.tabs.records.parts import FactorChoice, names_sheet, shown_slots, units_sheet
from dynmod_qt.gui.tabs.records.use_rates import use_survey
from dynmod_qt.gui.widgets import Fold, Label, Pane, button, row_of
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.report.records.survey import FROM_A_SURVEY
from dynmod_qt.study.sections import herd
from dynmod_qt.study.sections.records import (
    FILE_ROW,
    INTERVIEWS,
    SURVEY_BY,
    SURVEY_FIELDS,
    SURVEY_LEFT_OUT,
    SURVEY_UNIT,
)
from dynmod_qt.study.sections.records.survey import JOINT_NAMES
from dynmod_qt.study.species_words import words_for
from dynmod_qt.text.language import _

_FEWEST_UNDER_A_HEADING = 3


class SurveyTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, FROM_A_SURVEY, input_share=0.46)
        self.all_columns = QCheckBox(_("Show all columns"))
        self.all_columns.toggled.connect(self.refresh)
        self.factors = FactorChoice(self.document, SURVEY_BY, lambda shared: ())
        importing = button(
            _("Import interviews…"), partial(import_into, self, self.document, SURVEY, _("Import interviews"))
        )
        empty = button(
            _("Empty table…"), partial(save_template, self, INTERVIEWS.title(), template_columns(SURVEY))
        )
        self.inputs.addWidget(row_of(importing, empty, self.all_columns))
        self.inputs.addWidget(self.grid(INTERVIEWS.title(), self._sheet, fit_rows=False), 1)
        about = Label(
            _("These must be the species and the age groups that the herders were asked about."), muted=True
        )
        ages = Fold(_("Species and ages"), about, self.grid(_("Species and ages"), self._ages), opened=True)
        folded = {
            _("Intervals and rows left out"): partial(
                units_sheet, self.document, "survey", SURVEY_UNIT, SURVEY_LEFT_OUT, _("each row")
            ),
            _("Grouping columns"): partial(names_sheet, self.document, "survey"),
        }
        folds = [Fold(title, self.grid(title, source)) for title, source in folded.items()]
        self.inputs.addWidget(Pane(self.factors, ages, *folds), 1)
        self._use = button(_("Use these rates…"), lambda: use_survey(self, self.document))
        self.inputs.addWidget(row_of(self._use))

    def _has_rows(self) -> bool:
        return any(self.document.get(INTERVIEWS.path) or ())

    def invitation_text(self) -> str:
        if self._has_rows():
            return ""
        return _(
            "Import a table with an interview in each row: today's animals, and the births, deaths, sales "
            "and purchases of the last 12 months. “Empty table” saves one to fill in.\n\n"
            "For a single herd, use the Herd tab."
        )

    def is_slow(self) -> bool:
        return self._has_rows()

    def refresh_inputs(self) -> None:
        self.factors.refresh()
        self._use.setEnabled(self._has_rows())

    def _ages(self) -> Sheet:
        words = words_for(self.values)
        young = [herd.DURATION.path_of(group) for group in GROUPS if group[1] != "A"]
        rows = [(herd.SPECIES.path,), tuple(young[::2]), tuple(young[1::2])]
        titles = [herd.SPECIES.heading(), *(f"{age} · {herd.DURATION.heading()}" for age in words.ages()[:2])]
        return Sheet([""], titles, lambda row, column: Cell(paths=rows[row]))

    def _sheet(self) -> Sheet:
        shared, words = self.document.study.shared, words_for(self.values)
        used = set().union(*(shared.get(INTERVIEWS.path) or ()))
        show_all = self.all_columns.isChecked()
        is_typed = FILE_ROW.path not in used
        shown = [
            field
            for field in SURVEY_FIELDS
            if show_all or field.required or field.path in used or (is_typed and "+" not in field.path)
        ]
        titles = {} if is_typed else {FILE_ROW.path: FILE_ROW.heading()}
        titles |= shown_slots(shared, "survey", spare=show_all or is_typed)
        in_each = Counter(field.label for field in shown)
        for field in shown:
            animals = words.group(field.group) if field.group else _(JOINT_NAMES.get(field.groups_key, ""))
            # A heading over fewer columns would have no room.
            is_shared = in_each[field.label] >= _FEWEST_UNDER_A_HEADING
            titles[field.path] = (
                f"{_(field.label)}\n{animals}" if is_shared else words.reworded(field.title())
            )
        return table_sheet(self.document, INTERVIEWS.path, titles)
