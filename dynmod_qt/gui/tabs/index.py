"""The tabs. Each one's module is loaded on first use, and has `create(document) -> QWidget`."""

from functools import partial
from importlib import import_module

from PySide6.QtWidgets import QWidget

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.tab_group import TabGroup
from dynmod_qt.text.language import N_, _

TABS = {
    "herd": (N_("Herd"), "interview"),
    "steady1": (N_("Steady1"), "steady1"),
    "steady2": (N_("Steady2"), "steady2"),
    "proj": (N_("PROJ"), "proj"),
    "compare": (N_("Compare"), "compare"),
    "sensitivity": (N_("Sensitivity"), "sensitivity.tab"),
    "seasonal": (N_("Seasons"), "seasonal.tab"),
    "annual": (N_("Age classes"), "annual"),
    "records": (N_("Records"), "records.tab"),
}
"""By key: the title and the module."""
TITLES = {key: title for key, (title, _module) in TABS.items()}


def create_tab(module: str, document: Document) -> QWidget:
    return import_module(f"{__package__}.{module}").create(document)


def all_tabs(document: Document) -> TabGroup:
    pages = [(key, _(title), partial(create_tab, module, document)) for key, (title, module) in TABS.items()]
    return TabGroup(_("Tabs"), pages)
