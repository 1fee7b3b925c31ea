"""The Steady1 tab."""

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.tabs.herd_tab import HerdTab, starting_herd
from dynmod_qt.report.steady import STEADY1
from dynmod_qt.study.values import Changes

STARTING_SIZE = 100


class Steady1Tab(HerdTab):
    def starter(self) -> Changes:
        size = {} if self.document.get("steady1.size") is not None else {"steady1.size": STARTING_SIZE}
        return {**starting_herd(self.document), **size}


def create(document: Document) -> Steady1Tab:
    return Steady1Tab(document, STEADY1, "steady1.size")
