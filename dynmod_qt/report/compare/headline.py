"""A comparison's answer in a few figures and sentences. They are about the scenario that gains most."""

from collections.abc import Iterator

import numpy as np

from dynmod_qt.analysis.compare import Side, SteadyAppraisal
from dynmod_qt.model.appraisal import Appraisal
from dynmod_qt.report.compare.chances import Chances
from dynmod_qt.report.compare.comparison import Comparison, Outcome
from dynmod_qt.report.herd_words import money_unit
from dynmod_qt.report.page import Figure
from dynmod_qt.report.risk import chance_format, chance_text, share_of_runs
from dynmod_qt.study.catalogue import SECTIONS
from dynmod_qt.study.sections.compare import DISCOUNT
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, PERCENT, WHOLE, Format

GAIN = Format(signed=True)
TIMES = Format(2)
ANSWERS = {
    "npv": (N_("Net present value"), GAIN),
    "benefit_cost": (N_("Benefit/cost ratio"), TIMES),
    "irr": (N_("Rate of return"), PERCENT),
    "payback_year": (N_("Payback year"), WHOLE),
    "years_to_recover": (N_("Years to recover from a shock"), WHOLE),
}


def number_or_nan(answer: float | str) -> float:
    return np.nan if isinstance(answer, str) else answer


def pairing(chances: Chances) -> str:
    if chances.same_luck:
        return _("In a run, all scenarios meet the same bad years, and each animal has the same luck.")
    return _(
        "In a run, all scenarios meet the same bad years. The herds are too large to follow animal by "
        "animal, so each has its own luck, which widens the spread."
    )


def _best(comparison: Comparison) -> tuple[Outcome, Appraisal] | None:
    return max(comparison.appraised, key=lambda pair: pair[1].npv, default=None)


def _best_steady(comparison: Comparison) -> tuple[Side, str, SteadyAppraisal] | None:
    found = [
        (outcome.side, section, appraisal)
        for outcome in comparison.outcomes
        for section, appraisal in outcome.steady.items()
        if isinstance(appraisal, SteadyAppraisal)
    ]
    alike = (each for each in found if each[1] == found[0][1])
    return max(alike, key=lambda each: each[2].margin_gain - each[2].yearly_cost, default=None)


def figures(comparison: Comparison) -> Iterator[Figure]:
    unit = money_unit(comparison.currency)
    if best := _best(comparison):
        yield from _project_figures(*best, comparison.chances.get(best[0].side), unit)
    elif steady := _best_steady(comparison):
        appraisal = steady[2]
        formula = _("Yearly margin with the project, before its cost, less the baseline's.")
        yield Figure(_("Gain in yearly margin"), appraisal.margin_gain, GAIN, unit, formula)
        formula = _(
            "Gain in yearly margin ÷ yearly cost\n= {gain} ÷ {cost}",
            gain=AMOUNT(appraisal.margin_gain),
            cost=AMOUNT(appraisal.yearly_cost),
        )
        yield Figure(_("Benefit/cost ratio"), appraisal.benefit_cost, TIMES, "", formula)
        formula = _("What the herd is worth with the project, less the baseline's.")
        yield Figure(_("Difference in herd value"), appraisal.herd_value_difference, GAIN, unit, formula)


def _is_like_a_loan(outcome: Outcome, appraisal: Appraisal) -> bool:
    """Its rate of return is then a cost, and a high one is bad news."""
    flows = np.trim_zeros(appraisal.flows)
    return len(outcome.rates) == 1 and bool(flows[0] > 0 > flows[-1])


def _project_figures(
    outcome: Outcome, appraisal: Appraisal, chances: Chances | None, unit: str
) -> Iterator[Figure]:
    def figure(key: str, formula: str, unit: str = "") -> Figure:
        answer, (label, style) = outcome.answers[key], ANSWERS[key]
        return Figure(
            _(label), number_or_nan(answer), style, unit, answer if isinstance(answer, str) else formula
        )

    terms = {
        "gain": AMOUNT(appraisal.npv + appraisal.discounted_cost),
        "cost": AMOUNT(appraisal.discounted_cost),
    }
    formula = _(
        "What the project adds over all the years, in today's money. It counts the larger or smaller herd "
        "left at the end.\n\ndiscounted gains − discounted costs\n= {gain} − {cost}",
        **terms,
    )
    yield figure("npv", formula, unit)
    formula = _(
        "What comes back for each unit spent: above 1, the project pays.\n\n"
        "discounted gains ÷ discounted costs\n= {gain} ÷ {cost}",
        **terms,
    )
    yield figure("benefit_cost", formula)
    if not _is_like_a_loan(outcome, appraisal):
        yield figure("irr", _("The discount rate at which the net present value would be zero."))
    if chances is None:
        yield figure(
            "payback_year", _("The year from which the discounted gains so far cover the costs so far.")
        )
        return
    meaning = f"{_('The runs with a net present value above zero.')} {pairing(chances)}"
    share = chances.chance_to_pay
    explanation = f"{meaning}\n\n{share_of_runs(share, chances.runs)}"
    yield Figure(_("Chance that it pays"), share, chance_format(share), "", explanation)


def sentences(comparison: Comparison) -> Iterator[str]:
    if best := _best(comparison):
        if len(comparison.appraised) > 1:
            yield _("Of the scenarios compared, “{name}” does best.", name=best[0].side.name)
        yield from _project_sentences(comparison, *best)
    elif steady := _best_steady(comparison):
        side, section, appraisal = steady
        yield _(
            "In {section}, “{name}” changes the yearly margin by {gain} {unit}, "
            "for a yearly cost of {cost} {unit}.",
            section=SECTIONS[section].title,
            name=side.name,
            gain=GAIN(appraisal.margin_gain),
            cost=AMOUNT(appraisal.yearly_cost),
            unit=money_unit(comparison.currency),
        )
    else:
        yield from _in_heads(comparison.baseline, comparison.outcomes[0])


def _project_sentences(comparison: Comparison, outcome: Outcome, appraisal: Appraisal) -> Iterator[str]:
    if not appraisal.flows.any():
        yield _(
            "“{name}” earns the same as “{baseline}”. Change its rates, then enter what the change costs.",
            name=outcome.side.name,
            baseline=comparison.baseline.name,
        )
        return
    yield _(
        N_("“{name}” pays: by year {years} it gains {amount} {unit} over the baseline, discounted at {rate}.")
        if appraisal.npv > 0
        else N_("“{name}” does not pay: by year {years} it loses {amount} {unit}, discounted at {rate}."),
        name=outcome.side.name,
        years=outcome.years,
        amount=AMOUNT(abs(appraisal.npv)),
        unit=money_unit(comparison.currency),
        rate=DISCOUNT.quote(comparison.rate),
    )
    if _is_like_a_loan(outcome, appraisal):
        yield _(
            "It gains first and loses later, so it only pays at discount rates above {rate}.",
            rate=PERCENT(outcome.rates[0]),
        )
    if not appraisal.costs.any():
        yield _("No project cost is counted.")
    elif appraisal.payback_year:
        yield _("It has paid back by year {year}.", year=appraisal.payback_year)
    chances = comparison.chances.get(outcome.side)
    if chances and chances.npv is not None:
        yield _(
            N_("With chance and bad years, it pays in {share} of the runs, and averages {mean} {unit}.")
            if chances.has_bad_years or comparison.chances[comparison.baseline].has_bad_years
            else N_("With chance in births and deaths, it pays in {share} of the runs."),
            share=chance_text(chances.chance_to_pay),
            mean=GAIN(chances.npv.mean()),
            unit=money_unit(comparison.currency),
        )


def _in_heads(baseline: Side, outcome: Outcome) -> Iterator[str]:
    side = outcome.side
    if outcome.years:
        yield _(
            "“{name}” ends year {years} with {size} animals, against {other} for the baseline.",
            name=side.name,
            years=outcome.years,
            size=AMOUNT(side.sizes[outcome.years]),
            other=AMOUNT(baseline.sizes[outcome.years]),
        )
    elif section := next(iter(outcome.steady), None):
        yield _(
            "In {section}, “{name}” has a productivity of {productivity}, against {other} for the baseline.",
            section=SECTIONS[section].title,
            name=side.name,
            productivity=PERCENT(float(side.steady[section].year.productivity)),
            other=PERCENT(float(baseline.steady[section].year.productivity)),
        )
