"""The tabs. Each is the module of its key, loaded on first use, with `create(document) -> QWidget`."""

from functools import partial
from importlib import import_module

from PySide6.QtWidgets import QWidget

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.tab_group import TabGroup
from dynmod_qt.text.language import N_, _

TITLES = {
    "steady1": N_("Steady1"),
    "steady2": N_("Steady2"),
    "proj": N_("PROJ"),
    "compare": N_("Compare"),
    "sensitivity": N_("Sensitivity"),
    "seasonal": N_("Seasons"),
    "annual": N_("Age classes"),
    "records": N_("Records"),
}


def create_tab(key: str, document: Document) -> QWidget:
    return import_module(f"{__name__}.{key}").create(document)


def all_tabs(document: Document) -> TabGroup:
    return TabGroup(
        _("Tabs"), [(key, _(title), partial(create_tab, key, document)) for key, title in TITLES.items()]
    )
