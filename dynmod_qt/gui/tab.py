"""What every tab is: a question, inputs on the left, and live results on the right."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QProgressBar, QSplitter, QWidget

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.draft import Draft
from dynmod_qt.gui.grid import Grid, Sheet, form_sheet, strip_sheet, table_sheet
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.jobs import PROGRESS_STEPS, Job
from dynmod_qt.gui.results import ResultsView
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.theme import LEAD, MARGIN, SMALL, em
from dynmod_qt.gui.widgets import (
    Banner,
    Fold,
    Label,
    bring_into_sight,
    button,
    column_in,
    lay_out_now,
    scrolling,
)
from dynmod_qt.progress import CancelledError
from dynmod_qt.report.page import Page, Remedy, Topic
from dynmod_qt.report.results import answer_page
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.editing import edited_at_the_root
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections.exercise import COPY
from dynmod_qt.study.values import Changes, Values
from dynmod_qt.text.language import _, shortened

_LONGEST_NOTES = 450
_WIDE_INPUTS = 0.4


def align_titles(grids: Sequence[Grid]) -> None:
    """Lines up the first columns of grids that stand one above the other."""

    def widest() -> int:
        sheets = [grid.sheet_model.sheet for grid in grids]
        titles = [sheet.row_title(row) for sheet in sheets for row in range(sheet.row_count)]
        return max(map(grids[0].measurer.width, titles), default=0) + MARGIN

    for grid in grids:
        grid.title_width = widest


@guarded
class Tab(QWidget):
    """A subclass adds widgets to `inputs`. Grids made by `grid`, `form` and `table` refresh by themselves.

    A hidden tab does no work: it catches up when it is shown.
    """

    def __init__(self, document: Document, topic: Topic, input_share: float = 0.46) -> None:
        super().__init__()
        self.document, self.topic = Draft(document, self), topic
        self.grids: list[Grid] = []
        self._job: Job | None = None
        self._answered: object = None
        self._view: object = None
        self._follows_edit = False
        self._bad_path = ""

        left, right = QWidget(), QWidget()
        self.inputs = column_in(left, margin=MARGIN)
        self.question = Label(_(topic.question), bold=True, scale=LEAD)
        self.suggestion = Banner("note", button(_("Keep"), self.document.keep))
        self.inputs.addWidget(self.question)
        self.inputs.addWidget(self.suggestion)
        self._notes = Label(muted=True, scale=SMALL)
        self.results = ResultsView(lambda: document.has_lesson)
        self.results.show_cell.clicked.connect(lambda: document.cell_wanted.emit(self._bad_path))
        self._progress = QProgressBar(maximum=PROGRESS_STEPS, textVisible=False)
        self._progress.setAccessibleName(_("Progress"))
        self._progress.setFixedWidth(em(self, 14))
        self.working = Banner("note", self._progress, button(_("Cancel"), self.cancel))
        self.cancelled = Banner("note", button(_("Run again"), self.refresh))
        layout = column_in(right, spacing=0)
        self.invitation = Banner("note")
        self.results.remedy_chosen.connect(self._apply)
        for widget in (self.invitation, self.working, self.cancelled, self.results):
            layout.addWidget(widget, widget is self.results)

        self.splitter = QSplitter()
        self.splitter.setChildrenCollapsible(False)
        self.splitter.addWidget(scrolling(left))
        self.splitter.addWidget(right)
        self._input_share: float | None = input_share
        self.splitter.splitterMoved.connect(self._leave_splitter_to_user)
        column_in(self).addWidget(self.splitter)
        self.document.changed.connect(self.refresh)

    @property
    def values(self) -> Values:
        return self.document.scenario.values

    def subject(self) -> object:
        """What is asked. When it changes, the figures have no earlier value to be compared with."""
        return None

    def results_shown(self) -> None:
        """For controls that depend on the results, which may come later than the edit."""

    def starter(self) -> Changes:
        """Values to suggest where the study lacks what this tab needs, so that nobody faces an empty form."""
        return {}

    def stand_ins(self) -> Changes:
        """Suggestions that stay so through other edits, so that they can follow them."""
        return {}

    def suggests_an_example(self) -> bool:
        """Whether the suggested values are foreign to the user's herd, and so are not offered for export."""
        return self.suggests("herd")

    def suggests(self, section: str) -> bool:
        kept = self.document.original.study.scenarios[self.document.index].values
        return section in self.values.sections - kept.sections

    def suggestion_text(self) -> str:
        if self.suggests("herd"):
            return _("This scenario has no herd in three groups. Illustrative cattle are suggested.")
        return _("These are suggested values. They join the study when you edit or keep them.")

    def invitation_text(self) -> str:
        """What to do first, shown in place of the results while there can be none."""
        return ""

    def scenarios_concerned(self) -> Sequence[Scenario]:
        """Those that a warning's remedy is for."""
        return [self.document.scenario]

    def is_slow(self) -> bool:
        """Whether the results are worked out off the interface thread, with progress and Cancel."""
        return False

    def refresh_inputs(self) -> None:
        """For a subclass's widgets other than grids. The results of a quick tab are already shown."""

    def grid(self, name: str, source: Callable[[], Sheet], fit_rows: bool = True) -> Grid:
        self.grids.append(Grid(name, self.document, source, fit_rows=fit_rows))
        return self.grids[-1]

    def form(self, name: str, paths: Sequence[str]) -> Grid:
        return self.grid(name, partial(form_sheet, self.document, paths))

    def strip(self, *settings: Parameter) -> Grid:
        name = ", ".join(setting.title() for setting in settings)
        return self.grid(name, partial(strip_sheet, [setting.path for setting in settings]))

    def table(self, path: str, fit_rows: bool = False) -> Grid:
        return self.grid(parameter(path).title(), partial(table_sheet, self.document, path), fit_rows)

    def end_with_notes(self) -> None:
        """Shows the scenario's notes below the inputs, since they say where its values come from."""
        self.inputs.addStretch()
        self.inputs.addWidget(self._notes)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        document = self.document
        document.start_again()
        document.suggest(self.starter())
        document.stand_in(self.stand_ins())
        self.suggestion.show_text("" if document.study is document.original.study else self.suggestion_text())
        if self._notes.parent():
            self._notes.show_text(shortened(str(document.get("notes", "")), _LONGEST_NOTES))
        self._answer()
        self.refresh_inputs()
        for grid in self.grids:
            grid.refresh()

    def go_to(self, path: str) -> bool:
        """Puts the cursor on a parameter's cell, if this tab shows it."""
        self._open_folds_holding(lambda view, held: held == path)
        for grid in self.grids:
            if grid.isVisible() and (position := grid.position_of(path)):
                grid.setFocus()
                grid.go_to(position)
                lay_out_now()
                bring_into_sight(grid)
                return True
        return False

    def cancel(self) -> None:
        if self._job:
            self._drop_job()
            self.cancelled.show_text(_("Cancelled. The results are not up to date."))

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self.document.said.emit("")
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the inputs keep the room for six groups, and the charts give way."""
        if self._input_share is not None:
            least = min(em(self, 38.5 if self._input_share >= _WIDE_INPUTS else 24), self.width() * 0.58)
            left = round(max(self.width() * self._input_share, least))
            self.splitter.setSizes([left, self.width() - left])

    def _leave_splitter_to_user(self) -> None:
        self._input_share = None

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self._drop_job()
            self._view = None

    def _answer(self) -> None:
        document = self.document
        asked = (self.topic, document.study, document.index)
        view = (document.original.view_number, self.subject())
        follows_edit, self._view = self._view == view, view
        if asked == self._answered:
            return
        self._drop_job()
        self.cancelled.show_text("")
        self._follows_edit = follows_edit
        work = partial(answer_page, self.topic, document.study, document.scenario)
        self._answered = asked
        self.invitation.show_text(invitation := self.invitation_text())
        if invitation:
            self.results.show_page(Page())
            self._view = None
            return
        if self.is_slow():
            if not follows_edit:
                self.results.show_page(Page())
            self.results.set_current(False)
            self.working.show_text(_("Working…"))
            self._progress.setValue(0)
            self._job = Job(work)
            self._job.progressed.connect(self._progress.setValue)
            self._job.ended.connect(self._job_ended)
        else:
            self._show(work)

    def _show(self, work: Callable[[], Page]) -> None:
        try:
            page = work()
        except CancelledError:
            return
        except Exception:
            self.results.set_current(False)
            raise
        if COPY.path in self.document.study.shared:  # a remedy would change a student's given herd
            page = replace(page, remedies=())
        self.results.show_page(page, self._follows_edit)
        self.results.show_cell.setVisible(bool(page.bad_path))
        self._bad_path = page.bad_path
        if page.error:
            self._open_folds_holding(lambda view, path: view.fault(path))
        self.results_shown()

    def _apply(self, remedy: Remedy) -> None:
        document = self.document
        document.replace_study(edited_at_the_root(document.study, self.scenarios_concerned(), remedy.changes))
        if remedy.is_to_be_edited:
            document.cell_wanted.emit(next(iter(remedy.changes)))

    def _open_folds_holding(self, is_wanted: Callable[[StudyView, str], object]) -> None:
        for fold in self.findChildren(Fold):
            wanted = (
                is_wanted(grid.sheet_model.document, path)
                for grid in fold.findChildren(Grid)
                if grid.source and grid.sheet_model.document
                for cell in grid.source().cells()
                for path in cell.paths
            )
            if fold.isVisible() and fold.body.isHidden() and any(wanted):
                fold.set_open(True)

    def _job_ended(self) -> None:
        job, self._job = self._job, None
        self.working.show_text("")
        if job:
            self._show(job.result)

    def _drop_job(self) -> None:
        if self._job:
            self._job.ended.disconnect(self._job_ended)
            self._job.progressed.disconnect(self._progress.setValue)
            self._job.cancel()
            self._job = self._answered = None
            self.working.show_text("")
