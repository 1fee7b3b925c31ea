"""The page that turns animals' careers and parturitions into rates."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton

from dynmod_qt.analysis.records.cells import cutting_for
from dynmod_qt.errors import InputError
from dynmod_qt.files.records import kinds
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.forms import Picker
from dynmod_qt.gui.grid import Sheet, table_sheet
from dynmod_qt.gui.importing import save_template
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tabs.records.importing import import_into
from dynmod_qt.gui.tabs.records.parts import (
    FactorChoice,
    names_sheet,
    settings_sheet,
    shown_slots,
    stale_factors,
    units_sheet,
)
from dynmod_qt.gui.tabs.records.use_rates import use_records
from dynmod_qt.gui.widgets import Banner, Fold, Pane, button, row_of
from dynmod_qt.progress import Progress
from dynmod_qt.report.page import Page
from dynmod_qt.report.records.animals import ANIMAL_RECORDS, usual_record_factors
from dynmod_qt.study.examples.records import trial_values
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections import records as declared
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import WHOLE

_CUTTING = (declared.WIDTH, declared.SHAPE, declared.AGE_BANDS, declared.SEASON_STARTS, declared.FIRST_MONTH)


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    """Having no records yet is no error."""
    if ANIMAL_RECORDS.applies_to(study, scenario):
        return ANIMAL_RECORDS.describe(study, scenario, progress)
    return Page(sentence=_("The rates and the Lexis diagram will show here once there are careers."))


def cutting_sheet(document: StudyView, factors: FactorChoice) -> Sheet:
    try:
        cutting = cutting_for(document.study.shared, factors.chosen())
        in_use = {
            declared.WIDTH: declared.WIDTH.show(cutting.width),
            declared.SHAPE: declared.SHAPE.show(cutting.shape.value),
        }
    except InputError:
        in_use = {}
    return settings_sheet((*_CUTTING, declared.BREEDING_AGE, declared.SURVEY_END), in_use)


class AnimalsTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, replace(ANIMAL_RECORDS, describe=_describe), input_share=0.44)
        self.start = Banner("note", button(_("Try simulated records"), self._load_example))
        self.factors = FactorChoice(self.document, declared.RECORDS_BY, usual_record_factors)
        self.tables = Picker(_("Animal records"), chosen=lambda _table: self.rows.refresh())
        self.rows = self.grid(_("Animal records"), self._sheet, fit_rows=False)
        self.use = button(_("Use these rates…"), lambda: use_records(self, self.document))
        careers = partial(import_into, self, self.document, kinds.CAREERS, _("Import careers"))
        events = partial(import_into, self, self.document, kinds.PARTURITIONS, _("Import parturitions"))
        self.inputs.addWidget(self.start)
        self.inputs.addWidget(
            row_of(
                button(_("Import careers…"), careers),
                button(_("Import parturitions…"), events),
                self._templates(),
            )
        )
        self.inputs.addWidget(row_of(self.tables))
        self.inputs.addWidget(self.rows, 1)
        folded = {
            _("Cells, ages and seasons"): partial(cutting_sheet, self.document, self.factors),
            _("Intervals and rows left out"): partial(
                units_sheet, self.document, "records", declared.HERDS, declared.RECORDS_LEFT_OUT
            ),
            _("Grouping columns"): partial(names_sheet, self.document, "records"),
        }
        folds = [Fold(title, self.grid(title, source)) for title, source in folded.items()]
        self.inputs.addWidget(Pane(self.factors, *folds), 1)
        self.inputs.addWidget(row_of(self.use))

    def is_slow(self) -> bool:
        return self._has_careers()

    def refresh_inputs(self) -> None:
        about = _("Import a table with a row for each animal, or type one below.")
        self.start.show_text("" if self._has_careers() else about)
        self.use.setEnabled(self._has_careers())
        self.factors.refresh()
        tables = (declared.CAREERS, declared.PARTURITIONS)
        counts = {table: sum(map(bool, self.document.get(table.path) or ())) for table in tables}
        titles = [(table, f"{table.title()} ({WHOLE(count)})") for table, count in counts.items()]
        self.tables.offer(titles, self.tables.value() or declared.CAREERS)

    def _has_careers(self) -> bool:
        return any(self.document.get(declared.CAREERS.path) or ())

    def _templates(self) -> QPushButton:
        self.templates = QMenu(self)
        for layout in (kinds.CAREERS, kinds.PARTURITIONS):
            save = partial(save_template, self, layout.target.title(), kinds.template_columns(layout))
            self.templates.addAction(layout.target.title(), save)
        pushed = QPushButton(_("Empty table"))
        pushed.setMenu(self.templates)
        return pushed

    def _load_example(self) -> None:
        values = trial_values()
        self.document.edit({**values, **stale_factors(self.document.study.shared.with_changes(values))})
        self.document.said.emit(
            _("These animals are simulated: a trial of deworming and vaccination in sheep.")
        )

    def _sheet(self) -> Sheet:
        is_careers = self.tables.currentIndex() < 1
        table = declared.CAREERS if is_careers else declared.PARTURITIONS
        is_imported = any("row" in row for row in (self.document.get(table.path) or ())[:100])
        fields = list(declared.CAREER_FIELDS if is_careers else declared.PARTURITION_FIELDS)
        if is_imported:
            fields.insert(0, declared.FILE_ROW)
        slots = shown_slots(self.document.study.shared, "records", spare=True) if is_careers else {}
        return table_sheet(
            self.document, table.path, {field.path: field.heading() for field in fields} | slots
        )
