"""The questions that the program answers, in the order in which they are reported."""

from dynmod_qt.report import annual, compare, proj, records, risk, seasonal, sensitivity, steady, trial
from dynmod_qt.report.page import Topic

_MODULES = (steady, proj, risk, compare, sensitivity, seasonal, annual, records, trial)


def all_topics() -> list[Topic]:
    return [topic for module in _MODULES for topic in module.TOPICS]
