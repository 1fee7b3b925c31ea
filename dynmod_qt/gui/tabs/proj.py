"""The PROJ tab: the projection, and its risk."""

from collections.abc import Callable
from functools import cache, partial
from itertools import groupby

import numpy as np
from PySide6.QtWidgets import QWidget

from dynmod_qt.analysis.herd_runs import ProjectionSetup, set_up_projection
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import BLANK_CELL, Cell, Sheet
from dynmod_qt.gui.long_list import matches, search_field
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.tab_group import TabGroup
from dynmod_qt.gui.tabs.herd_sheets import GroupRow, actual_text, group_sheet, rate_help, rate_period
from dynmod_qt.gui.tabs.herd_tab import starting_herd
from dynmod_qt.gui.tabs.index import create_tab
from dynmod_qt.gui.tabs.shock_table import ShockTable
from dynmod_qt.gui.tabs.steady1 import STARTING_SIZE
from dynmod_qt.gui.tabs.steady2 import STARTING_NUMBERS
from dynmod_qt.gui.widgets import Fold, Pane, row_of
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.report.proj import PROJ
from dynmod_qt.study.catalogue import PARAMETERS
from dynmod_qt.study.parameter import Parameter, with_unit
from dynmod_qt.study.sections import proj
from dynmod_qt.study.sections.herd import OFFTAKE
from dynmod_qt.study.sections.steady import HELD
from dynmod_qt.study.species_words import words_for
from dynmod_qt.study.values import Changes, section_of
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import AMOUNT, DASH, exact

# With exact ageing, a shorter step means both more steps and more classes.
_SLOW_STEPS = ("week", "day")
_STARTING_VALUES = {"steady1": {"steady1.size": STARTING_SIZE}, "steady2": STARTING_NUMBERS}


def starting_projection(document: StudyView) -> Changes:
    """What a scenario lacks to be projected."""
    values = document.scenario.values
    suggested = dict(starting_herd(document))
    origin = proj.starting_section(values)
    if "proj" not in values.sections:
        origin = "steady2" if "steady2" in values.sections and "steady1" not in values.sections else "steady1"
        suggested |= {proj.YEARS.path: proj.YEARS.default, proj.START_FROM.path: origin}
    if origin and origin not in values.sections:
        suggested |= _STARTING_VALUES[origin]
    return suggested


class ProjectionTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, PROJ, input_share=0.47)
        self._setup: ProjectionSetup | None = None
        self._herd: dict[str, object] = {}
        """All but the yearly changes. What follows from it is kept while only those are edited."""
        self._about_row, self._group_title = cache(self._describe_row), cache(self._name_group)
        horizon = self.strip(proj.YEARS, proj.FIRST_YEAR, proj.START_FROM, proj.CHART_STEP)
        start = self.grid(_("Starting herd"), self._starting_herd)
        self.shocks = ShockTable(self, proj.EVENTS, proj.MOST_EVENTS)
        self._ceiling = Fold(_("Ceiling"), self.form(_("Ceiling"), [limit.path for limit in proj.CEILING]))
        self._costs = Fold(
            _("Project cost"), self.form(_("Project cost"), [proj.COST_PER_HEAD.path, proj.YEARLY_COST.path])
        )
        self._shocks = Fold(proj.EVENTS.title(), row_of(self.shocks.remove), self.shocks.grid)
        self.inputs.addWidget(Pane(horizon, start, self._ceiling, self._costs, self._shocks), 3)
        self.years = self.grid(_("Changes by year"), self._yearly_changes, fit_rows=False)
        self.search = search_field(_("Find a row among the changes by year"))
        self.search.textChanged.connect(self.years.refresh)
        self.inputs.addWidget(self.search)
        self.inputs.addWidget(self.years, 2)

    def starter(self) -> Changes:
        return starting_projection(self.document)

    def go_to(self, path: str) -> bool:
        self.search.clear()
        return super().go_to(path)

    def is_slow(self) -> bool:
        return self.document.get("herd.ageing") == "exact" and self.document.get("herd.step") in _SLOW_STEPS

    def refresh_inputs(self) -> None:
        values = self.document.scenario.values
        self.shocks.refresh()
        self._shocks.show_state(str(self.shocks.count or ""))
        self._ceiling.show_state(_("in use") if proj.has_ceiling(values) else "")
        self._costs.show_state(
            _("in use") if proj.COST_PER_HEAD.is_in(values) or proj.YEARLY_COST.is_in(values) else ""
        )
        yearly = proj.yearly_changes(values)
        herd = {path: value for path, value in values.items() if path not in yearly}
        if herd == self._herd:
            return
        self._herd, self._setup = herd, None
        self._about_row.cache_clear()
        self._group_title.cache_clear()
        if (origin := proj.starting_section(values)) and self.document.is_valid(origin):
            unchanged = {path: value for path, value in values.items() if section_of(path) != "proj"}
            self._setup = set_up_projection(unchanged | {"proj.start_from": values["proj.start_from"]})

    def _starting_herd(self) -> Sheet:
        def cell(group: str) -> Cell:
            path = proj.STARTING_HERD.path_of(group)
            if proj.starting_section(self.document.scenario.values) is None or self.document.fault(path):
                return Cell(paths=(path,))
            heads = float(self._setup.start.ravel()[GROUPS.index(group)]) if self._setup else np.nan
            about = _("From the steady herd. To type your own numbers, change “Start from”.")
            return Cell(AMOUNT(heads), help=about, copied=exact(heads, grouped=False) if heads >= 0 else "")

        return group_sheet(self.document, [GroupRow(proj.STARTING_HERD.heading(), cell)])

    def _yearly_changes(self) -> Sheet:
        document, currency = self.document, self.document.scenario.currency
        changed = proj.yearly_changes(self.values).values()
        # Changes past the last year stay in sight, so that they can be deleted.
        years = max([proj.years_to_show(self.values), *(year for year, _path in changed)])
        in_use = {path for _year, path in changed}
        shown = (
            declared
            for path, declared in proj.YEARLY.items()
            if declared.default is not None
            or declared.modifies
            or document.get(path) is not None
            or path in in_use
        )
        titles: list[str] = []
        rows: list[Parameter | None] = []
        for _row_path, of_one_row in groupby(shown, lambda declared: declared.row_path):
            cells = [cell for cell in of_one_row if self._is_sought(cell)]
            if not cells:
                continue
            titles.append(cells[0].heading(currency))
            if cells[0].group:
                rows.append(None)
                titles += (self._group_title(cell.path) for cell in cells)
            rows += cells

        def cell(row: int, column: int) -> Cell:
            if (declared := rows[row]) is None:
                return BLANK_CELL
            inherited, in_full, about = self._about_row(declared.path)
            return Cell(inherited, (proj.yearly_path(column + 1, declared.path),), about, copied=in_full)

        headings = {row for row, declared in enumerate(rows) if declared is None or not declared.group}
        return Sheet(
            list(map(Calendar.of(self.values).label, range(1, years + 1))), titles, cell, _("Year"), headings
        )

    def _describe_row(self, path: str) -> tuple[str, str, str]:
        """The value that its years inherit, as shown and in full, and its help."""
        declared = proj.YEARLY[path]
        shown, whole = (self._herd_value(declared, in_full) for in_full in (False, True))
        return shown, whole, rate_help(self.document, declared, declared.group)

    def _is_sought(self, declared: Parameter) -> bool:
        search = self.search.text()
        return not search or matches(
            search, declared.title() + (self._group_title(declared.path) if declared.group else "")
        )

    def _name_group(self, path: str) -> str:
        declared = proj.YEARLY[path]
        period = rate_period(self.document, declared.group) if declared.over_group_period else ""
        # Without “over”, the period would read as the animals' age.
        over = period and _("over {period}", period=period)
        return f"   {with_unit(words_for(self.values).group(declared.group), over)}"

    def _herd_value(self, declared: Parameter, in_full: bool) -> str:
        """What a year with no value of its own takes."""
        if declared.reference_path not in PARAMETERS:
            return ""
        is_held = self.document.get(HELD.path_of(declared.group)) is not None
        if declared.row_path == OFFTAKE.path and proj.takes_solved_offtake(self.values) and is_held:
            setup, digits = self._setup, 12 if in_full else 4
            return (
                declared.show(float(setup.values[declared.path]), digits) if setup and setup.usable else DASH
            )
        return actual_text(self.document, declared.reference_path, in_full)


def create(document: Document) -> QWidget:
    pages: list[tuple[str, str, Callable[[], QWidget]]] = [
        ("projection", _("Projection"), partial(ProjectionTab, document)),
        ("risk", _("Risk"), partial(create_tab, "risk", document)),
    ]
    return TabGroup("PROJ", pages)
