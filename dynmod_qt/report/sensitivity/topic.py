"""The page of the sensitivity method that a scenario has chosen."""

from dynmod_qt.progress import Progress
from dynmod_qt.report.page import Page, Topic
from dynmod_qt.report.sensitivity.curves import curves_page
from dynmod_qt.report.sensitivity.goal import goal_page
from dynmod_qt.report.sensitivity.offtake import offtake_page
from dynmod_qt.report.sensitivity.sobol import sobol_page
from dynmod_qt.report.sensitivity.subject import Studied
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.sensitivity.settings import METHOD, setting
from dynmod_qt.study.validation import require_valid
from dynmod_qt.text.language import N_

_PAGES = {"curves": curves_page, "sobol": sobol_page, "goal": goal_page}


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    require_valid(scenario.values, "sensitivity")
    method = setting(scenario.values, METHOD)
    if method == "offtake":
        return offtake_page(scenario.values, progress)
    return _PAGES[method](Studied.of(study, scenario), progress)


SENSITIVITY = Topic(
    "sensitivity",
    N_("Sensitivity"),
    N_("What should we work on first, and how sure is the result?"),
    _describe,
)
TOPICS = (SENSITIVITY,)
