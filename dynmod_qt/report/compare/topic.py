"""The page that compares scenarios with a baseline."""

from dynmod_qt.progress import Progress
from dynmod_qt.report.compare.charts import comparison_charts
from dynmod_qt.report.compare.comparison import can_compare, compare
from dynmod_qt.report.compare.data import comparison_data
from dynmod_qt.report.compare.headline import figures, sentences
from dynmod_qt.report.compare.inputs import differing_inputs
from dynmod_qt.report.compare.tables import result_tables
from dynmod_qt.report.page import Page, Topic
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.text.language import N_


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    comparison = compare(study, progress)
    tables = list(result_tables(comparison))
    tables.insert(1, differing_inputs([side.scenario for side in comparison.sides]))
    return Page(
        figures=list(figures(comparison)),
        sentence=" ".join(sentences(comparison)),
        warnings=comparison.warnings,
        charts=list(comparison_charts(comparison)),
        tables=tables,
        data=lambda: comparison_data(comparison),
    )


COMPARE = Topic(
    "compare",
    N_("Compare"),
    N_("What does a change bring, and is it worth its cost?"),
    _describe,
    shared=True,
    applies=lambda study, scenario: can_compare(study),
)
TOPICS = (COMPARE,)
