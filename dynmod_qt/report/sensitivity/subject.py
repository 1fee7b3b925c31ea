"""The result that a page studies: how it is run, named and shown."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from dynmod_qt.analysis.herd_runs import run_projection, steady_herd
from dynmod_qt.analysis.sensitivity.runs import Outcomes, Question, Status
from dynmod_qt.errors import InputError, NoSolutionError, Problem
from dynmod_qt.report.compare.comparison import unlike_starts
from dynmod_qt.report.page import Figure, Formatted
from dynmod_qt.report.solving import require_solution, solved_projection
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.places import in_scenario
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.study.sections.compare import DISCOUNT
from dynmod_qt.study.sections.production import PRICE
from dynmod_qt.study.sections.proj import COST, yearly_changes
from dynmod_qt.study.sections.sensitivity.settings import METHOD, MODEL, YEAR, setting, studied_result
from dynmod_qt.study.sensitivity.factors import is_used
from dynmod_qt.study.sensitivity.project import judged_against
from dynmod_qt.study.sensitivity.results import MODELS, RESULTS, Result
from dynmod_qt.study.sensitivity.varied import Varied
from dynmod_qt.study.validation import problems, require_valid
from dynmod_qt.text.language import _, join_words
from dynmod_qt.text.numbers import AMOUNT, NO_BREAK_SPACE, PERCENT, WHOLE, Format, compact, shift

_MOST_DECIMALS = 6


@dataclass(frozen=True)
class Studied:
    scenario: Scenario
    question: Question
    baseline_name: str = ""

    @classmethod
    def of(cls, study: Study, scenario: Scenario) -> "Studied":
        values = scenario.values
        model, result = setting(values, MODEL), setting(values, studied_result(values))
        if result != "npv":
            year = values.get(YEAR.path) if model == "proj" else None
            return cls(scenario, Question(values, model, result, year and int(year)))
        baseline = _baseline(study, scenario)
        question = Question(values, model, result, None, baseline.values, setting(study.shared, DISCOUNT))
        return cls(scenario, question, baseline.name)

    @property
    def result(self) -> Result:
        return RESULTS[self.question.result]

    @property
    def name(self) -> str:
        return self.result.title()

    @property
    def heading(self) -> str:
        return self.result.full_title(self.question.values)

    @property
    def format(self) -> Format:
        return PERCENT if self.result.percent else AMOUNT

    @property
    def unit(self) -> str:
        return "" if self.result.percent else self.result.unit_text(self.question.values)

    def quote(self, number: float) -> str:
        """A value of the result inside a sentence."""
        return NO_BREAK_SPACE.join(filter(None, [compact(number, self.format), self.unit]))

    def figure(self, label: str, number: float, explanation: str) -> Figure:
        return Figure(label, number, self.format, self.unit, explanation)

    def base_figure(self, base: float) -> Figure:
        return self.figure(self.name, base, f"{_('The result with no parameter changed.')}\n\n{self.scope()}")

    def scope(self) -> str:
        """Which result this is, in full."""
        question = self.question
        if question.baseline is not None:
            return _(
                "Net present value against “{baseline}”, discounted at {rate}. A parameter that is the same "
                "in both scenarios varies in both; any other varies in this scenario alone.",
                baseline=self.baseline_name,
                rate=DISCOUNT.quote(question.discount),
            )
        if question.model != "proj":
            return _("Result: {result}, from {tab}.", result=self.name, tab=MODELS[question.model])
        if question.year:
            return _("Result: {result}, in year {year} of PROJ.", result=self.name, year=question.year)
        return _("Result: {result}, over the whole of PROJ.", result=self.name)

    def data(self, base: float) -> dict[str, Any]:
        """The keys that start the JSON of every method."""
        question = self.question
        keys = {
            "method": setting(question.values, METHOD),
            "section": question.model,
            "result": question.result,
        }
        keys |= {"year": question.year} if question.year else {}
        keys |= {"baseline": self.baseline_name, "discount": question.discount} if question.baseline else {}
        return keys | {"base": base}

    def no_result(self) -> NoSolutionError:
        """For when no run has a result: with the scenario's own reason, if it has one."""
        question, message = self.question, _("No value tried gives a result.")
        try:
            if question.model == "proj":
                solved_projection(self.scenario)
            else:
                require_solution(
                    steady_herd(question.values, question.model), question.model, question.values
                )
        except NoSolutionError as error:
            return NoSolutionError(f"{message} {error}")
        return NoSolutionError(message + " " + _("Bring the ranges closer to the values of the scenario."))

    def cautions(self, subjects: Iterable[Varied]) -> Iterator[str]:
        """Why a parameter may do less, or something else, than the user expects."""
        values, model = self.question.values, self.question.model
        if (baseline := self.question.baseline) is not None:
            yield from unlike_starts(self.scenario.name, run_projection(values), run_projection(baseline))
        changed = {path for _year, path in yearly_changes(values).values() if model == "proj"}
        unused, multiplied, overridden = [], [], []
        for subject in subjects:
            name = _("“{text}”", text=subject.title())
            paths = subject.multiplied_paths
            if not any(is_used(path, values, model) for path in paths):
                unused.append(name)
            elif not subject.is_coefficient and any(
                values.get(coefficient_path(path), 1) != 1 for path in paths
            ):
                multiplied.append(name)
            if changed.intersection(paths) - {COST.path}:
                overridden.append(name)
        if unused:
            yield _("{tab} solves or does not use: {names}.", tab=MODELS[model], names=join_words(unused))
        if multiplied:
            yield _(
                "The scenario's coefficient still multiplies the values of {names}.",
                names=join_words(multiplied),
            )
        if overridden:
            yield _("Years with a value of their own keep it for {names}.", names=join_words(overridden))


def value_format(subject: Varied, *numbers: float, digits: int = 3) -> Format:
    """Enough decimals for the largest number to show that many digits, less the zeros that all end in."""
    shown = [shift(number, 2) if subject.percent else number for number in numbers]
    size = int(f"{max(map(abs, shown)):e}".partition("e")[2])
    most = min(max(digits - 1 - size, 0), _MOST_DECIMALS)
    enough = (places for places in range(most + 1) if all(round(x, places) == round(x, most) for x in shown))
    return Format(next(enough), percent=subject.percent)


def value_cells(subject: Varied, *numbers: float | None) -> list[Formatted | None]:
    style = value_format(subject, *(number for number in numbers if number is not None), digits=4)
    return [None if number is None else Formatted(number, style) for number in numbers]


def row_label(subject: Varied, currency: str) -> str:
    """Cells show their own percent sign."""
    return subject.title() if subject.percent else subject.full_title(currency)


def failure_counts(outcomes: Outcomes) -> dict[str, int]:
    return {"invalid": outcomes.count(Status.INVALID), "no_solution": outcomes.count(Status.NO_SOLUTION)}


def failure_reasons(outcomes: Outcomes) -> str:
    reasons = []
    if count := outcomes.count(Status.NO_SOLUTION):
        reasons.append(_("With no solution, such as no stable herd: {count}.", count=WHOLE(count)))
    if count := outcomes.count(Status.INVALID):
        invalid = _(
            "Invalid, with a coefficient that takes a rate out of range or a duration under a step: {count}."
        )
        reasons.append(invalid.format(count=WHOLE(count)))
    return " ".join(reasons)


def _baseline(study: Study, scenario: Scenario) -> Scenario:
    place = studied_result(scenario.values).path
    baseline = judged_against(study, scenario)
    if baseline.name == scenario.name:
        message = _(
            "This scenario is the baseline, so it has no net present value. "
            "Choose the scenario with the project, or another result."
        )
        raise InputError(Problem(message, place))
    require_valid(study.shared, "compare")
    if found := problems(baseline.values, ["proj"]):
        raise InputError(Problem(in_scenario(baseline.name, Problem(found[0].message)).message, place))
    same_years = actual(baseline.values, "proj.years") == actual(scenario.values, "proj.years")
    if not (same_years and PRICE.is_in(baseline.values) and baseline.currency == scenario.currency):
        message = _(
            "The baseline “{name}” must have prices, the same currency and the same number of years. "
            "Change it, or choose another result.",
            name=baseline.name,
        )
        raise InputError(Problem(message, place))
    return baseline
