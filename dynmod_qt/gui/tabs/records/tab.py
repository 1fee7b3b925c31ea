"""The Records tab: from a survey sheet to rates, comparisons and a trial."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.tab_group import TabGroup
from dynmod_qt.gui.tabs.records.animals import AnimalsTab
from dynmod_qt.gui.tabs.records.counts import CountsTab
from dynmod_qt.gui.tabs.records.groups import GroupsTab
from dynmod_qt.gui.tabs.records.survey import SurveyTab
from dynmod_qt.text.language import _


def _trial_page(document: Document) -> QWidget:
    from dynmod_qt.gui.tabs.trial import TrialTab  # on first use, so that the other pages open sooner

    return TrialTab(document)


def create(document: Document) -> QWidget:
    pages: list[tuple[str, str, Callable[[], QWidget]]] = [
        ("counts", _("From counts"), partial(CountsTab, document)),
        ("survey", _("From a survey"), partial(SurveyTab, document)),
        ("animals", _("From animal records"), partial(AnimalsTab, document)),
        ("groups", _("Comparing groups"), partial(GroupsTab, document)),
        ("trial", _("Trial"), partial(_trial_page, document)),
    ]
    return TabGroup(_("Records"), pages)
