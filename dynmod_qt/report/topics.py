"""The questions that the program answers, in the order in which they are reported."""

from dynmod_qt.modules import modules
from dynmod_qt.report.page import Topic


def all_topics() -> list[Topic]:
    return [
        topic
        for module in modules(
            "dynmod_qt.report", "steady proj risk compare sensitivity seasonal annual records trial"
        )
        for topic in module.TOPICS
    ]
