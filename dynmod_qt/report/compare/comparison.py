"""Runs the scenarios of a comparison, and says why a figure is missing where one is."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from dynmod_qt.analysis.compare import (
    COMPARED_SECTIONS,
    Side,
)
from dynmod_qt.analysis.herd_runs import ProjectionRun, run_steady
from dynmod_qt.errors import InputError, NoSolutionError, Problem
from dynmod_qt.model.appraisal import Appraisal
from dynmod_qt.progress import Progress
from dynmod_qt.report.compare.chances import Chances, draw_chances
from dynmod_qt.report.compare.outcome import Nature, Outcome
from dynmod_qt.report.solving import require_solution, solved_projection
from dynmod_qt.study.catalogue import SECTIONS
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.places import in_scenario, placed
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.compare import DISCOUNT, chosen_scenarios
from dynmod_qt.study.sections.proj import EVENTS
from dynmod_qt.study.validation import problems, require_valid
from dynmod_qt.study.variants import base_of
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import AMOUNT, PERCENT

_LIKE_HERDS = 0.02


@dataclass(frozen=True)
class Comparison:
    baseline: Side
    outcomes: Sequence[Outcome]
    """Each scenario against the baseline."""
    against_base: Mapping[Side, Outcome]
    """Each variant whose base is not the baseline, against that base."""
    rate: float
    chances: Mapping[Side | Outcome, Chances]
    """The baseline's, and those of each outcome."""
    warnings: Sequence[str]

    @property
    def sides(self) -> list[Side]:
        return [self.baseline, *(outcome.side for outcome in self.outcomes)]

    @property
    def verdicts(self) -> list[Outcome]:
        """Each scenario against what it should be judged by."""
        return [self.against_base.get(outcome.side, outcome) for outcome in self.outcomes]

    @property
    def chances_by_side(self) -> dict[Side, Chances]:
        """The baseline's, then those of each verdict."""
        keys: dict[Side, Side | Outcome] = {self.baseline: self.baseline}
        keys |= {outcome.side: outcome for outcome in self.verdicts}
        return {side: self.chances[key] for side, key in keys.items() if key in self.chances}

    @property
    def currency(self) -> str:
        return self.baseline.scenario.currency

    @property
    def calendar(self) -> Calendar:
        """That of all the scenarios, if they share one."""
        calendars = {Calendar.of(side.scenario.values) for side in self.sides}
        return calendars.pop() if len(calendars) == 1 else Calendar()

    @property
    def appraised(self) -> list[tuple[Outcome, Appraisal]]:
        """The verdicts that are about money."""
        return [
            (outcome, outcome.appraisal)
            for outcome in self.verdicts
            if isinstance(outcome.appraisal, Appraisal) and outcome.nature is not Nature.OTHER_HERD
        ]


def _shared_sections(baseline: Scenario, other: Scenario) -> frozenset[str]:
    return baseline.values.sections & other.values.sections & set(COMPARED_SECTIONS)


def can_compare(study: Study) -> bool:
    chosen = chosen_scenarios(study)
    return any(_shared_sections(chosen[0], other) for other in chosen[1:])


def require_comparable(study: Study) -> None:
    if len(study.scenarios) == 1:
        raise InputError(_("A comparison needs two scenarios. Add a change to this one, or duplicate it."))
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
            name=other.name,
        )
        for other in others
        if not _shared_sections(first, other)
    ]
    scenarios = [first, *(other for other in others if _shared_sections(first, other))]
    bases = {
        other.name: base for other in scenarios[1:] if (base := base_of(study, other)) and base is not first
    }
    needed = {scenario.name: scenario for scenario in (*scenarios, *bases.values())}
    _require_valid_scenarios(list(needed.values()))
    sides = {}
    for name, scenario in needed.items():
        progress(0)
        sides[name] = _run(scenario, warnings)
    baseline = sides[first.name]
    outcomes = [Outcome(baseline, sides[other.name], rate) for other in scenarios[1:]]
    against_base = {sides[name]: Outcome(sides[base.name], sides[name], rate) for name, base in bases.items()}
    for outcome in outcomes:
        warnings += _warnings(against_base.get(outcome.side, outcome))
    chances = draw_chances(baseline, outcomes, against_base, warnings, progress)
    return Comparison(baseline, outcomes, against_base, rate, chances, list(dict.fromkeys(warnings)))


def _require_valid_scenarios(scenarios: Sequence[Scenario]) -> None:
    used = (*COMPARED_SECTIONS, "risk", "appraisal")
    found = [
        in_scenario(scenario.name, Problem(problem.message))
        for scenario in scenarios
        for problem in problems(scenario.values, [key for key in used if key in scenario.values.sections])
    ]
    if found:
        raise InputError(*found)


def _run(scenario: Scenario, warnings: list[str]) -> Side:
    projection, steady = None, {}
    for section in (key for key in COMPARED_SECTIONS if key in scenario.values.sections):
        try:
            if section == "proj":
                projection = solved_projection(scenario)
            else:
                run = run_steady(scenario.values, section)
                require_solution(run.steady, section, scenario.values)
                steady[section] = run
        except NoSolutionError as error:
            place = f"{_('Scenario “{name}”', name=scenario.name)}, {SECTIONS[section].title}"
            warnings.append(placed(place, str(error)))
    return Side(scenario, projection, steady)


def unlike_starts(name: str, run: ProjectionRun, baseline: ProjectionRun) -> Iterator[str]:
    new, old = (
        projection.production.money.start_value[0] if projection.production.money else 0
        for projection in (run, baseline)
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


def _warnings(outcome: Outcome) -> Iterator[str]:
    reference, side = outcome.reference, outcome.side
    reasons = [outcome.appraisal] if reference.years or side.years else []
    yield from (reason for reason in (*reasons, *outcome.steady.values()) if isinstance(reason, str))
    if outcome.nature is Nature.OTHER_HERD:
        return
    if reference.projection and side.projection and isinstance(outcome.appraisal, Appraisal):
        yield from unlike_starts(side.name, side.projection, reference.projection)
    if outcome.years and side.years != reference.years:
        yield _(
            "“{name}” ends in year {years} and the baseline in year {other}: "
            "they are compared up to year {shorter}. Give both the same length in PROJ.",
            name=side.name,
            years=side.years,
            other=reference.years,
            shorter=outcome.years,
        )
    if outcome.nature is Nature.PROJECT and EVENTS.path in outcome.differing:
        yield _(
            "“{name}” and “{other}” do not meet the same dated shocks, and the result includes that. "
            "To judge help after a shock, add it as a change to the scenario that has the shock.",
            name=side.name,
            other=reference.name,
        )
