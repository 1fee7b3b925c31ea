"""The Steady2 tab."""

from dynmod_qt.analysis.herd_runs import SteadyRun
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import Cell
from dynmod_qt.gui.tabs.herd_sheets import GroupRow, input_rows, period_help
from dynmod_qt.gui.tabs.herd_tab import HerdTab, starting_herd
from dynmod_qt.report.steady import STEADY2, solved_offtake
from dynmod_qt.study.sections.steady import HELD
from dynmod_qt.study.values import Changes
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import DASH, Format, exact

STARTING_NUMBERS = {"steady2.hold.FA": 40, "steady2.hold.MA": 8}


class Steady2Tab(HerdTab):
    _solved: dict[str, float]

    def starter(self) -> Changes:
        held = "steady2" in self.document.scenario.values.sections
        return {**starting_herd(self.document), **({} if held else STARTING_NUMBERS)}

    def rate_rows(self) -> list[GroupRow]:
        run = self.results.current(SteadyRun)
        self._solved = solved_offtake(run) if run else {}
        return [*input_rows(self.document, HELD), *super().rate_rows()]

    def offtake_cell(self, group: str) -> Cell:
        typed = super().offtake_cell(group)
        # A bad entry stays within reach, even in a group whose offtake is solved.
        if self.document.get(HELD.path_of(group)) is None or self.document.fault(typed.paths[0]):
            return typed
        about = f"{_('The offtake that holds this number of animals.')} {period_help(self.document, group)}"
        if group not in self._solved:
            return Cell(DASH, help=about, muted=True)
        percent = self._solved[group] * 100
        return Cell(Format(1)(percent), help=about, copied=exact(percent, digits=12), strong=True)


def create(document: Document) -> Steady2Tab:
    return Steady2Tab(document, STEADY2, "steady2.growth")
