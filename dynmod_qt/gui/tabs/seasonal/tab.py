"""The Seasons tab: the flock's calendar and rates, its production curve, and why its years differ."""

from functools import partial

from PySide6.QtWidgets import QWidget

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.tab_group import TabGroup
from dynmod_qt.gui.tabs.seasonal.flock import CurveTab, FlockTab
from dynmod_qt.gui.tabs.seasonal.rates import RatesTab
from dynmod_qt.gui.tabs.seasonal.years import FiguresTab, LtreTab
from dynmod_qt.text.language import _


def create(document: Document) -> QWidget:
    pages = (
        ("flock", _("Herd and calendar"), FlockTab),
        ("rates", _("Table of rates"), RatesTab),
        ("curve", _("Production curve"), CurveTab),
        ("ltre", _("Why years differ"), LtreTab),
        ("figures", _("Your yearly figures"), FiguresTab),
    )
    return TabGroup(_("Seasons"), [(key, title, partial(page, document)) for key, title, page in pages])
