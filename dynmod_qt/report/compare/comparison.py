"""Runs the scenarios of a comparison, and says why a figure is missing where one is."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from dynmod_qt.analysis.compare import (
    COMPARED_SECTIONS,
    STEADY_SECTIONS,
    Side,
    SteadyAppraisal,
    appraise,
    appraise_steady,
    no_projection,
)
from dynmod_qt.analysis.herd_runs import ProjectionRun, run_steady
from dynmod_qt.errors import InputError, NoSolutionError, Problem
from dynmod_qt.model.appraisal import Appraisal, rates_of_return
from dynmod_qt.progress import Progress
from dynmod_qt.report.compare.chances import Chances, draw_chances
from dynmod_qt.report.solving import require_solution, solved_projection
from dynmod_qt.study.catalogue import SECTIONS
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.places import in_scenario, placed
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.compare import DISCOUNT, chosen_scenarios
from dynmod_qt.study.validation import problems, require_valid
from dynmod_qt.text.language import _, join_words
from dynmod_qt.text.numbers import AMOUNT, PERCENT

MONEY_KEYS = ("npv", "irr", "benefit_cost", "payback_year")
_LIKE_HERDS = 0.02


@dataclass(frozen=True, eq=False)
class Outcome:
    """One scenario against the baseline. Text in place of an appraisal says why there is none."""

    side: Side
    years: int
    appraisal: Appraisal | str
    steady: Mapping[str, SteadyAppraisal | str]

    @cached_property
    def rates(self) -> list[float]:
        return [] if isinstance(self.appraisal, str) else rates_of_return(self.appraisal.flows)

    @cached_property
    def answers(self) -> dict[str, float | str]:
        """Each figure by its key in the JSON, or the reason why there is none."""
        appraisal, recovery = self.appraisal, {"years_to_recover": years_to_recover(self.side)}
        if isinstance(appraisal, str):
            return {**dict.fromkeys(MONEY_KEYS, appraisal), **recovery}
        same = _("Its cash flows are the same as the baseline's.")
        free = _("It costs no more than the baseline, so there is no benefit/cost ratio.")
        never = _("It has not paid back by the last year.") if appraisal.flows.any() else same
        return {
            "npv": appraisal.npv,
            "irr": self._rate_of_return(appraisal) if appraisal.flows.any() else same,
            "benefit_cost": appraisal.benefit_cost if appraisal.discounted_cost > 0 else free,
            "payback_year": appraisal.payback_year or never,
            **recovery,
        }

    def _rate_of_return(self, appraisal: Appraisal) -> float | str:
        if len(self.rates) == 1:
            return self.rates[0]
        if self.rates:
            return _(
                "There are several rates of return ({rates}): go by the net present value.",
                rates=join_words(map(PERCENT, self.rates)),
            )
        if appraisal.npv > 0:
            return _("There is no rate of return: it gains at any discount rate.")
        return _("There is no rate of return: it loses at any discount rate.")


def years_to_recover(side: Side) -> float | str:
    if side.projection is None:
        return no_projection(side)
    if side.shock is None:
        return _("The herd has no fall to recover from.")
    return side.shock.years_to_recover or _("The herd is not back to its former size by the last year.")


@dataclass(frozen=True)
class Comparison:
    baseline: Side
    outcomes: Sequence[Outcome]
    rate: float
    chances: Mapping[Side, Chances]
    warnings: Sequence[str]

    @property
    def sides(self) -> list[Side]:
        return [self.baseline, *(outcome.side for outcome in self.outcomes)]

    @property
    def currency(self) -> str:
        return self.baseline.scenario.currency

    @property
    def appraised(self) -> list[tuple[Outcome, Appraisal]]:
        return [(each, each.appraisal) for each in self.outcomes if isinstance(each.appraisal, Appraisal)]


def _shared_sections(baseline: Scenario, other: Scenario) -> frozenset[str]:
    return baseline.values.sections & other.values.sections & set(COMPARED_SECTIONS)


def can_compare(study: Study) -> bool:
    chosen = chosen_scenarios(study)
    return any(_shared_sections(chosen[0], other) for other in chosen[1:])


def require_comparable(study: Study) -> None:
    if len(study.scenarios) == 1:
        raise InputError(_("A comparison needs two scenarios. Duplicate this one, then change the copy."))
    if len(chosen_scenarios(study)) < 2:
        raise InputError(_("A comparison needs two scenarios. Set the role of another one to “compared”."))
    if not can_compare(study):
        raise InputError(
            _("No scenario shares Steady1, Steady2 or PROJ with the baseline. Fill in the same one for both.")
        )


def compare(study: Study, progress: Progress) -> Comparison:
    require_comparable(study)
    require_valid(study.shared, "compare")
    rate = float(actual(study.shared, DISCOUNT.path))
    first, *others = chosen_scenarios(study)
    warnings = [
        _(
            "“{name}” is left out: it shares none of Steady1, Steady2 and PROJ with the baseline.",
            name=each.name,
        )
        for each in others
        if not _shared_sections(first, each)
    ]
    scenarios = [first, *(each for each in others if _shared_sections(first, each))]
    _require_valid_scenarios(scenarios)
    sides = []
    for scenario in scenarios:
        progress(0)
        sides.append(_run(scenario, warnings))
    baseline = sides[0]
    outcomes = [_outcome(baseline, side, rate) for side in sides[1:]]
    warnings += _warnings(baseline, outcomes)
    appraisals = {each.side: each.appraisal for each in outcomes}
    chances = draw_chances(baseline, appraisals, warnings, progress)
    return Comparison(baseline, outcomes, rate, chances, list(dict.fromkeys(warnings)))


def _require_valid_scenarios(scenarios: Sequence[Scenario]) -> None:
    used = (*COMPARED_SECTIONS, "risk", "appraisal")
    found = [
        in_scenario(each.name, Problem(problem.message))
        for each in scenarios
        for problem in problems(each.values, [key for key in used if key in each.values.sections])
    ]
    if found:
        raise InputError(*found)


def _run(scenario: Scenario, warnings: list[str]) -> Side:
    projection, steady = None, {}
    for section in (each for each in COMPARED_SECTIONS if each in scenario.values.sections):
        try:
            if section == "proj":
                projection = solved_projection(scenario)
            else:
                run = run_steady(scenario.values, section)
                require_solution(run.steady, section)
                steady[section] = run
        except NoSolutionError as error:
            place = f"{_('Scenario “{name}”', name=scenario.name)}, {SECTIONS[section].title}"
            warnings.append(placed(place, str(error)))
    return Side(scenario, projection, steady)


def _outcome(baseline: Side, side: Side, rate: float) -> Outcome:
    steady = {
        section: appraise_steady(baseline, side, section)
        for section in STEADY_SECTIONS
        if section in baseline.steady and section in side.steady
    }
    return Outcome(side, min(baseline.years, side.years), appraise(baseline, side, rate), steady)


def unlike_starts(name: str, run: ProjectionRun, baseline: ProjectionRun) -> Iterator[str]:
    new, old = (
        each.production.money.start_value[0] if each.production.money else 0 for each in (run, baseline)
    )
    if abs(new - old) > _LIKE_HERDS * old:
        yield _(
            "“{name}” starts with {heads} animals, against {other} for the baseline, and the two herds "
            "differ in value by {share}. The result includes that difference: start both from the same herd "
            "to leave it out.",
            name=name,
            heads=AMOUNT(run.year.start[0].sum()),
            other=AMOUNT(baseline.year.start[0].sum()),
            share=PERCENT(abs(new - old) / max(new, old)),
        )


def _warnings(baseline: Side, outcomes: Sequence[Outcome]) -> Iterator[str]:
    for outcome in outcomes:
        reasons = [outcome.appraisal] if baseline.years or outcome.side.years else []
        yield from (each for each in (*reasons, *outcome.steady.values()) if isinstance(each, str))
        if baseline.projection and outcome.side.projection and isinstance(outcome.appraisal, Appraisal):
            yield from unlike_starts(outcome.side.name, outcome.side.projection, baseline.projection)
        if outcome.years and outcome.side.years != baseline.years:
            yield _(
                "“{name}” ends in year {years} and the baseline in year {other}: "
                "they are compared up to year {shorter}. Give both the same length in PROJ.",
                name=outcome.side.name,
                years=outcome.side.years,
                other=baseline.years,
                shorter=outcome.years,
            )
