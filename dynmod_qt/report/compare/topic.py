"""The page that compares scenarios with a baseline."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from dynmod_qt.progress import Progress
from dynmod_qt.report.advice import (
    Advice,
    ceiling_advice,
    escaped_coefficients,
    illustrative_prices,
    remedies_of,
    texts_of,
)
from dynmod_qt.report.compare.charts import comparison_charts
from dynmod_qt.report.compare.comparison import Comparison, can_compare, compare
from dynmod_qt.report.compare.data import comparison_data
from dynmod_qt.report.compare.headline import figures
from dynmod_qt.report.compare.inputs import differing_inputs
from dynmod_qt.report.compare.outcome import Nature, Outcome
from dynmod_qt.report.compare.tables import result_tables
from dynmod_qt.report.compare.verdict import leading_verdict, paragraphs
from dynmod_qt.report.page import Page, Topic
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.text.language import N_


@dataclass(frozen=True)
class Verdict:
    comparison: Comparison
    lead: Outcome


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    comparison = compare(study, progress)
    lead = leading_verdict(comparison, scenario.name)
    tables = list(result_tables(comparison))
    tables.insert(1, differing_inputs([side.scenario for side in comparison.sides]))
    advice = list(_advice(lead))
    return Page(
        figures=list(figures(lead, comparison.chances.get(lead))),
        sentence="\n".join(paragraphs(comparison, lead)),
        warnings=[*comparison.warnings, *texts_of(advice)],
        remedies=remedies_of(advice),
        charts=list(comparison_charts(comparison, lead)),
        tables=tables,
        data=lambda: comparison_data(comparison, texts_of(advice)),
        result=Verdict(comparison, lead),
    )


def _advice(lead: Outcome) -> Iterator[Advice]:
    if lead.nature is Nature.OTHER_HERD:
        return
    sides = (lead.side, lead.reference)
    doubling = (advice for side in sides if side.projection for advice in ceiling_advice(side.projection))
    yield from islice(doubling, 1)
    yield from escaped_coefficients(lead.side.scenario.values)
    yield from illustrative_prices(lead.side.scenario.values)


COMPARE = Topic(
    "compare",
    N_("Compare"),
    N_("What does a change bring, and is it worth its cost?"),
    _describe,
    shared=True,
    applies=lambda study, scenario: can_compare(study),
)
TOPICS = (COMPARE,)
