"""The questions that the program answers, in the order in which they are reported."""

from dynmod_qt.report import interview, proj, records, risk, seasonal, steady
from dynmod_qt.report.annual import topic as annual
from dynmod_qt.report.compare import topic as compare
from dynmod_qt.report.page import Topic
from dynmod_qt.report.sensitivity import topic as sensitivity
from dynmod_qt.report.territory import topic as territory
from dynmod_qt.report.trial import topic as trial

_MODULES = (interview, steady, proj, risk, compare, territory, sensitivity, seasonal, annual, records, trial)


def all_topics() -> list[Topic]:
    return [topic for module in _MODULES for topic in module.TOPICS]
