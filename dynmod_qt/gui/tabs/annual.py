"""The Age classes tab."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QGridLayout, QSpinBox, QWidget

from dynmod_qt.analysis.annual import AnnualRun, annual_herd, with_female_rates
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import Cell, Sheet
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tab_group import TabGroup
from dynmod_qt.gui.widgets import Label, column_in, plain_tip
from dynmod_qt.model.annual import AnnualHerd, age_at_first_calving, with_culling_age, with_first_calving
from dynmod_qt.report.annual.topic import ANNUAL
from dynmod_qt.study.age_lists import by_age
from dynmod_qt.study.examples.annual import NIGER_SOURCE, niger_herd
from dynmod_qt.study.parameter import Parameter, with_unit
from dynmod_qt.study.sections import annual
from dynmod_qt.study.sections.annual import COLUMNS, DEATH, MOST_AGES, RATES, SEX_TITLES, START, AgeColumn
from dynmod_qt.study.values import Changes, cell_path
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import AMOUNT


@guarded
class AgeBox(QSpinBox):
    """Leaves Undo to the study, and does not follow a passing scroll."""

    def __init__(self, name: str, about: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setAccessibleDescription(about)
        self.setToolTip(plain_tip(about))
        self.setKeyboardTracking(False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAlignment(Qt.AlignmentFlag.AlignRight)

    def show_age(self, age: int | None, lowest: int, highest: int) -> None:
        self.blockSignals(True)
        self.setEnabled(age is not None)
        if age is not None:
            self.setRange(lowest, highest)
            self.setValue(age)
        self.blockSignals(False)

    def event(self, event: QEvent) -> bool:
        history = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
        is_override = event.type() == QEvent.Type.ShortcutOverride
        if is_override and isinstance(event, QKeyEvent) and any(map(event.matches, history)):
            event.ignore()
            return False
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class AnnualTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, ANNUAL, input_share=0.42)
        self.first_calving = AgeBox(
            _("Age at first calving (years)"), _("Slides the young per female to start at this age.")
        )
        self.culling = AgeBox(
            _("Culling age of females (years)"),
            _("Removes the oldest ages of females, or adds some with the rates of the last one."),
        )
        self.first_calving.valueChanged.connect(partial(self._change_age, with_first_calving))
        self.culling.valueChanged.connect(partial(self._change_age, with_culling_age))
        self.inputs.addWidget(self._age_boxes())

        self.rates = self.grid(RATES.title(), self._rates_sheet, fit_rows=False)
        self.start = self.grid(START.title(), self._start_sheet, fit_rows=False)
        herd = self._page(self.rates, annual.SIZE, annual.FEMALE_AT_BIRTH, annual.COEFFICIENTS)
        about_grey = _("Grey numbers are the stable herd. Once you type your own, empty cells count as 0.")
        projection = self._page(self.start, annual.YEARS, annual.YEARS_BACK, note=about_grey)
        pages: list[tuple[str, str, Callable[[], QWidget]]] = [
            ("rates", _("Rates by age"), lambda: herd),
            ("start", _("Starting herd"), lambda: projection),
        ]
        self.pages = TabGroup(_("Age classes"), pages)
        self.pages.currentChanged.connect(self._follow_page)
        self.inputs.addWidget(self.pages, 1)
        self.end_with_notes()

    def starter(self) -> Changes:
        return {} if "annual" in self.document.scenario.values.sections else niger_herd()

    def suggests_an_example(self) -> bool:
        return True

    def suggestion_text(self) -> str:
        return _("An example, unrelated to your herd: the Niger cattle of Tacher (1975). Edit it or keep it.")

    def refresh_inputs(self) -> None:
        if self.suggestion.text():  # the scenario's notes are about another herd
            self._notes.show_text(_(NIGER_SOURCE))
        herd = self._herd()
        first = age_at_first_calving(herd) if herd else None
        classes = herd.classes["F"] if herd else None
        self.first_calving.show_age(first, 0, (classes or 1) - 1)
        self.culling.show_age(classes, (first or 0) + 1, MOST_AGES)

    def go_to(self, path: str) -> bool:
        if path != "annual.culling_age":
            return super().go_to(path)
        self.culling.setFocus()
        self.culling.selectAll()
        return True

    def _herd(self) -> AnnualHerd | None:
        return annual_herd(self.document.scenario.values) if self.document.is_valid("annual") else None

    def _change_age(self, change: Callable[[AnnualHerd, int], AnnualHerd], age: int) -> None:
        if herd := self._herd():
            rows = with_female_rates(self.document.get(RATES.path), change(herd, age))
            self.document.edit({RATES.path: rows})

    def _follow_page(self, index: int) -> None:
        """The projection's two charts come last, and the stable herd's first."""
        self.results.scroll_to_chart(-2 if index else 0)

    def _age_boxes(self) -> QWidget:
        holder = QWidget()
        layout = QGridLayout(holder)
        layout.setContentsMargins(0, 0, 0, 0)
        for place, box in enumerate((self.first_calving, self.culling)):
            label = Label(box.accessibleName())
            label.setBuddy(box)
            layout.addWidget(label, 0, 2 * place)
            layout.addWidget(box, 0, 2 * place + 1)
            layout.setColumnStretch(2 * place, 1)
        return holder

    def _page(self, table: QWidget, *settings: Parameter, note: str = "") -> QWidget:
        page = QWidget()
        layout = column_in(page)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.addWidget(self.strip(*settings))
        if note:
            layout.addWidget(Label(note, muted=True))
        layout.addWidget(table, 1)
        return page

    def _classes(self) -> dict[str, int]:
        return {sex: len(by_age(self.document.get(RATES.path) or (), DEATH[sex].path)) for sex in SEX_TITLES}

    def _rates_sheet(self) -> Sheet:
        classes = self._classes()

        def title(rate: AgeColumn) -> str:
            return f"{_(SEX_TITLES[rate.sex])}\n{with_unit(_(rate.short_label), rate.unit_text())}"

        def cell(age: int, column: int) -> Cell:
            rate = COLUMNS[column]
            counts_as_zero = age < classes[rate.sex] and rate is not DEATH[rate.sex]
            return Cell("0" if counts_as_zero else "", (cell_path(RATES.path, age, rate.path),))

        ages = [str(age) for age in range(len(self.document.get(RATES.path) or ()) + 1)]
        return Sheet([*map(title, COLUMNS)], ages, cell, _("Age"), table=RATES.path)

    def _start_sheet(self) -> Sheet:
        rows, classes = self.document.get(START.path) or (), self._classes()
        run = self.results.current(AnnualRun)
        stable = run.stable.structure if run and not any(rows) else {}

        def cell(age: int, column: int) -> Cell:
            sex = START.columns[column].path
            heads = stable.get(sex, ())
            counts_as_zero = age < classes[sex] and any(rows)
            grey = AMOUNT(heads[age]) if age < len(heads) else "0" if counts_as_zero else ""
            return Cell(grey, (cell_path(START.path, age, sex),))

        ages = [str(age) for age in range(max(len(rows), *classes.values(), 1))]
        return Sheet([column.heading() for column in START.columns], ages, cell, _("Age"), table=START.path)


def create(document: Document) -> AnnualTab:
    return AnnualTab(document)
