"""The pages of the sensitivity methods: the one that a scenario has chosen, and each that it keeps."""

from functools import partial

from dynmod_qt.progress import Progress
from dynmod_qt.report.page import Page, Topic
from dynmod_qt.report.sensitivity.curves import curves_page
from dynmod_qt.report.sensitivity.goal import goal_page
from dynmod_qt.report.sensitivity.offtake import offtake_page
from dynmod_qt.report.sensitivity.sobol import sobol_page
from dynmod_qt.report.sensitivity.subject import Studied
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.sensitivity.settings import METHOD, kept_methods, method_key, setting
from dynmod_qt.study.validation import require_valid
from dynmod_qt.text.language import N_

_PAGES = {"curves": curves_page, "sobol": sobol_page, "goal": goal_page}
_TITLES = {
    "curves": N_("Sensitivity"),
    "sobol": N_("Uncertainty"),
    "goal": N_("Target"),
    "offtake": N_("Best offtake"),
}


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    require_valid(scenario.values, "sensitivity")
    method = setting(scenario.values, METHOD)
    if method == "offtake":
        return offtake_page(scenario.values, progress)
    return _PAGES[method](Studied.of(study, scenario), progress)


def _describe_with(method: str, study: Study, scenario: Scenario, progress: Progress) -> Page:
    is_known = setting(scenario.values, METHOD) in METHOD.choices  # or else its fault is to be reported
    return _describe(study, scenario.with_changes({METHOD.path: method}) if is_known else scenario, progress)


def _is_kept(method: str, study: Study, scenario: Scenario) -> bool:
    return method in kept_methods(scenario.values)


SENSITIVITY = Topic(
    "sensitivity",
    N_("Sensitivity"),
    N_("What should we work on first, and how sure is the result?"),
    _describe,
)
"""The chosen method alone, for the tab and the command."""
TOPICS = tuple(
    Topic(
        method_key(method),
        _TITLES[method],
        question,
        partial(_describe_with, method),
        applies=partial(_is_kept, method),
    )
    for method, question in METHOD.choices.items()
)
