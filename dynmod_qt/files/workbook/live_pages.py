"""The pages of results with terms in the place of numbers, made by the report's own functions."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

from dynmod_qt.files.workbook import marks
from dynmod_qt.files.workbook.canvas import Book
from dynmod_qt.files.workbook.formulas.appraisal import LiveAppraisal, appraise, discount_rate
from dynmod_qt.files.workbook.formulas.cells import Cells
from dynmod_qt.files.workbook.formulas.scenario import LIVE_SECTIONS, LiveRun, LiveScenario, can_be_live
from dynmod_qt.files.workbook.formulas.territory import LiveTerritory
from dynmod_qt.files.workbook.formulas.workings import Workings
from dynmod_qt.files.workbook.formulas.yearly import NO_LIMIT
from dynmod_qt.files.workbook.live_verdict import comparison_page
from dynmod_qt.files.workbook.terms import Term, as_term, both, either, is_number, joined, largest, where
from dynmod_qt.model.herd import total
from dynmod_qt.report import proj as projection
from dynmod_qt.report import steady
from dynmod_qt.report.compare.topic import Verdict
from dynmod_qt.report.herd_charts import herd_pyramid
from dynmod_qt.report.page import Page
from dynmod_qt.report.proj_charts import projection_charts
from dynmod_qt.report.results import Answer, Results
from dynmod_qt.report.steady_tables import steady_tables
from dynmod_qt.report.territory.topic import Territories, numbers_page
from dynmod_qt.report.territory.words import YEARLY_ONLY
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections import proj
from dynmod_qt.study.species_words import words_for
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import _

MOST_LIVE_YEARS = 1000
"""Over all the scenarios. A steady herd alone counts as a few."""
_YEARS_OF_A_STEADY_HERD = 5


@dataclass(frozen=True)
class Live:
    page: Page
    problem: Term
    answer: Term | None = None
    """What is said once an input has changed, where there is a sentence that follows the cells."""
    conditions: Term | None = None


@dataclass(frozen=True)
class Shown:
    """`fixed` is the rest of the answer's page, with its sentences and warnings."""

    answer: Answer
    fixed: Page
    live: Live | None = None


def is_too_large(results: Results) -> bool:
    years = (
        actual(scenario.values, proj.YEARS.path) if "proj" in scenario.values.sections else 0
        for scenario in filter(can_be_live, results.study.scenarios)
    )
    return sum(count + _YEARS_OF_A_STEADY_HERD for count in years) > MOST_LIVE_YEARS


def may_be_live(results: Results, answer: Answer) -> bool:
    if isinstance(verdict := answer.page.result, Verdict):
        sides = [
            side
            for outcome, _money in verdict.comparison.appraised
            for side in (outcome.reference, outcome.side)
        ]
        is_about_money = any(outcome is verdict.lead for outcome, _money in verdict.comparison.appraised)
        return (
            is_about_money and all(can_be_live(side.scenario) for side in sides) and not is_too_large(results)
        )
    if isinstance(found := answer.page.result, Territories):
        herds = (member.scenario for territory in found.all for member in territory.members)
        return all(map(can_be_live, herds)) and not is_too_large(results)
    is_of_a_herd = answer.scenario is not None and answer.topic.key in LIVE_SECTIONS
    return bool(is_of_a_herd and answer.scenario and can_be_live(answer.scenario)) and not is_too_large(
        results
    )


class LivePages:
    def __init__(self, book: Book, results: Results) -> None:
        self._book, self._results = book, results
        self._scenario = cache(self._live_scenario)

    @cached_property
    def _work(self) -> Workings:
        return Workings(self._book)

    def shown(self, answer: Answer) -> Shown:
        page = answer.page
        if not may_be_live(self._results, answer):
            return Shown(answer, page)
        if isinstance(page.result, Verdict):
            live = self._comparison(page.result)
        elif isinstance(page.result, Territories):
            live = self._territories(page.result)
        else:
            assert answer.scenario
            run = self._scenario(answer.scenario.name).runs[answer.topic.key]
            live = _herd_page(run, answer.scenario, is_projected=answer.topic.key == "proj")
        # Such as counts that do not add up, which the formulas know nothing of.
        if bool(live.problem.value) != bool(page.error):
            return Shown(answer, page)
        rest = (
            _without(page, live.page)
            if isinstance(page.result, Verdict)
            else replace(page, figures=(), charts=(), tables=())
        )
        return Shown(answer, rest, live)

    def _live_scenario(self, name: str) -> LiveScenario:
        study = self._results.study
        return LiveScenario(self._work, Cells.of(self._book, study, study.scenarios[study.index_of(name)]))

    def _territories(self, found: Territories) -> Live:
        def run_of(name: str) -> LiveRun:
            return self._scenario(name).runs["proj"]

        lives = [LiveTerritory(self._work, self._results.study.shared, one, run_of) for one in found.all]
        territories = [live.territory for live in lives]
        self._work.block(_("Territories"))
        problem = self._work.first_problem(
            _("First problem"), [self._work.cell(live.territory.name, live.problem) for live in lives]
        )
        problem = self._work.named(marks.name_of(None, "territories.problem"), problem)
        verdicts = [
            part for live in lives if (verdict := live.verdict()) is not None for part in (verdict, " ")
        ]
        page = numbers_page(territories, territories)
        if not verdicts:
            return Live(page, problem)
        return Live(page, problem, joined(*verdicts[:-1]), as_term(_(YEARLY_ONLY)))

    def _comparison(self, verdict: Verdict) -> Live:
        outcomes = [outcome for outcome, _money in verdict.comparison.appraised]
        pairs = [
            (self._scenario(outcome.reference.name), self._scenario(outcome.side.name))
            for outcome in outcomes
        ]
        rate, bad_rate = discount_rate(self._work, self._results.study)
        found: dict[Any, LiveAppraisal] = {
            outcome: appraise(self._work, *pair, rate, bad_rate)
            for outcome, pair in zip(outcomes, pairs, strict=True)
        }
        runs = {side.scenario.name: side.runs["proj"] for pair in pairs for side in pair}
        page, answer, conditions = comparison_page(verdict, found, runs)
        if growing := _growth_warning(runs[verdict.lead.side.name]):
            conditions = joined(conditions, " ", growing)
        return Live(page, found[verdict.lead].problem, answer, conditions)


def _herd_page(run: Any, scenario: Scenario, is_projected: bool) -> Live:
    currency, words = scenario.currency, words_for(scenario.values)
    if is_projected:
        calendar = Calendar.of(scenario.values)
        page = Page(
            figures=list(projection.figures(run, currency)),
            charts=list(projection_charts(run, False, currency, calendar, words)),
            tables=list(projection.tables(run, currency, calendar, words)),
        )
        return Live(page, run.problem, conditions=_growth_warning(run))
    page = Page(
        figures=list(steady.figures(run, scenario)),
        charts=[herd_pyramid(run.year.start, words), steady.flows_chart(run.year)],
        tables=list(steady_tables(run, run.solved_offtake, currency, words)),
    )
    bought = [
        both(is_number(solved), where(is_number(solved), solved, 0) < -1e-9)
        for solved in run.solved_offtake.values()
    ]
    warning = _("These numbers rely on purchases: a solved offtake is negative.")
    return Live(page, run.problem, conditions=where(either(*bought), warning, "") if bought else None)


def _growth_warning(run: LiveRun) -> Term:
    year, inputs = run.year, run.inputs
    limits = (*inputs.array(proj.MOST_HEADS), *inputs.array(proj.MOST_TLU))
    stocked = total(year.start[0]) + year.imports.sum()
    doubles = both(largest(*run.heads) > 2 * stocked, *(most >= NO_LIMIT for most in limits))
    return where(doubles, _("The herd more than doubles, as if feed and labour had no limit."), "")


def _without(page: Page, live: Page) -> Page:
    """A quantity that is live must not stand beside a fixed copy of itself."""
    titles = {part.title for part in (*live.charts, *live.tables)}
    labels = {figure.label for figure in live.figures}
    rows = {row.cells[0] for row in live.tables[0].rows[1:]}

    def tables() -> Iterator[Any]:
        first, *others = page.tables
        yield replace(
            first, title=_("Other measures"), rows=[row for row in first.rows[1:] if row.cells[0] not in rows]
        )
        yield from (table for table in others if table.title not in titles)

    return replace(
        page,
        figures=[figure for figure in page.figures if figure.label not in labels],
        charts=[chart for chart in page.charts if chart.title not in titles],
        tables=list(tables()),
    )
