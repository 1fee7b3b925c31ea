"""The tabs. Each one's module is loaded on first use, and has `create(document) -> QWidget`."""

from dataclasses import dataclass
from functools import partial
from importlib import import_module

from PySide6.QtCore import QPoint
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QWidget

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.tab_group import TabGroup
from dynmod_qt.gui.widgets import flat_button
from dynmod_qt.text.language import N_, _


@dataclass(frozen=True)
class TabEntry:
    title: str
    words: str
    module: str
    is_for_specialists: bool = False


TABS = {
    "herd": TabEntry(N_("Herd"), N_("your counts"), "interview"),
    "steady1": TabEntry(N_("Steady1"), N_("stable herd"), "steady1"),
    "steady2": TabEntry(N_("Steady2"), N_("what to sell"), "steady2"),
    "proj": TabEntry(N_("PROJ"), N_("year by year"), "proj"),
    "compare": TabEntry(N_("Compare"), N_("does it pay?"), "compare"),
    "sensitivity": TabEntry(N_("Sensitivity"), N_("what matters most"), "sensitivity.tab"),
    "seasonal": TabEntry(N_("Seasons"), N_("month by month"), "seasonal.tab", is_for_specialists=True),
    "annual": TabEntry(N_("Age classes"), N_("rates by year of age"), "annual", is_for_specialists=True),
    "records": TabEntry(N_("Records"), N_("surveys and trials"), "records.tab", is_for_specialists=True),
    "territory": TabEntry(N_("Territory"), N_("herds added up"), "territory.tab", is_for_specialists=True),
    "exercise": TabEntry(N_("Exercise"), N_("for a class"), "exercise", is_for_specialists=True),
}


def create_tab(module: str, document: Document) -> QWidget:
    return import_module(f"{__package__}.{module}").create(document)


@guarded
class MainTabs(TabGroup):
    """The specialists' tabs wait behind one button. The last one opened keeps a place in the strip."""

    def __init__(self, document: Document) -> None:
        pages = [(key, _(tab.title), partial(create_tab, tab.module, document)) for key, tab in TABS.items()]
        super().__init__(_("Tabs"), pages)
        self._tucked = [index for index, tab in enumerate(TABS.values()) if tab.is_for_specialists]
        self.more = flat_button(_("More tools"), "chevron-down")
        self.more.clicked.connect(self._offer_more)
        self.setCornerWidget(self.more)
        for index, tab in enumerate(TABS.values()):
            self.setTabToolTip(index, _(tab.words))
            self.setTabVisible(index, index not in self._tucked)

    def open_tab(self, index: int) -> None:
        if index in self._tucked:
            self.setTabVisible(index, True)
            self._fit_strip()  # or Qt scrolls the strip, for the instant that it holds two of them
        super().open_tab(index)
        if index in self._tucked:
            for other in self._tucked:
                self.setTabVisible(other, other == index)
            self._fit_strip()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_strip()
        super().resizeEvent(event)

    def _fit_strip(self) -> None:
        self.strip.fit_in(self.width() - self.more.sizeHint().width())

    def _offer_more(self) -> None:
        menu = QMenu(self)
        menu.aboutToHide.connect(menu.deleteLater)
        for index in self._tucked:
            menu.addAction(f"{self.tabText(index)} — {self.tabToolTip(index)}", partial(self.open_tab, index))
        corner = self.more.rect().bottomRight() - QPoint(menu.sizeHint().width(), 0)
        menu.popup(self.more.mapToGlobal(corner))
