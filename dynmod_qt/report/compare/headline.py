"""A verdict's few large figures."""

from collections.abc import Iterator
from dataclasses import replace

from dynmod_qt.analysis.compare import SteadyAppraisal
from dynmod_qt.analysis.recovery import YEARS_TO_WAIT
from dynmod_qt.model.appraisal import Appraisal
from dynmod_qt.report.compare.chances import Chances
from dynmod_qt.report.compare.outcome import Nature, Outcome
from dynmod_qt.report.compare.shocks import shock_recovery
from dynmod_qt.report.compare.words import (
    GAIN,
    TIMES,
    is_taken_as_certain,
    number_or_nan,
    pairing,
    telling_constant_herd,
)
from dynmod_qt.report.herd_words import money_unit
from dynmod_qt.report.page import Figure
from dynmod_qt.report.risk import chance_format, share_of_runs
from dynmod_qt.study.sections.proj import has_ceiling
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, PERCENT, WHOLE, YEAR, Format

_AT_CONSTANT_SIZE = N_(
    "The same, if both herds were kept to their starting number and the surplus sold each year."
)


def figures(outcome: Outcome, chances: Chances | None) -> Iterator[Figure]:
    unit = money_unit(outcome.side.scenario.currency)
    steady = next((found for found in outcome.steady.values() if isinstance(found, SteadyAppraisal)), None)
    if outcome.nature is Nature.SHOCK:
        yield from _shock_figures(outcome, chances, unit)
    elif outcome.nature is Nature.OTHER_HERD:
        return
    elif isinstance(outcome.appraisal, Appraisal):
        yield from _project_figures(outcome, outcome.appraisal, chances, unit)
    elif steady:
        yield from _steady_figures(steady, unit)


def _growth_condition(outcome: Outcome) -> str:
    """For money that owes much to a herd that nothing holds back."""
    is_free = not has_ceiling(outcome.side.scenario.values)
    return _("if the herd grows with no limit") if is_free and telling_constant_herd(outcome) else ""


def _steady_figures(appraisal: SteadyAppraisal, unit: str) -> Iterator[Figure]:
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


def _shock_figures(outcome: Outcome, chances: Chances | None, unit: str) -> Iterator[Figure]:
    by_chance = chances if chances and chances.has_bad_years and not outcome.shock_years else None
    remark = _("mean of the runs") if by_chance else ""
    if isinstance(outcome.appraisal, Appraisal):
        npv = (
            float(by_chance.npv.mean()) if by_chance and by_chance.npv is not None else outcome.appraisal.npv
        )
        formula = _(
            "What the keeper has less over all the years, in today's money: the sales that are missed, and "
            "the smaller herd left at the end."
        )
        yield Figure(_("Loss"), -npv, AMOUNT, unit, formula, remark or _growth_condition(outcome))
        if not by_chance and (constant := telling_constant_herd(outcome)):
            yield Figure(_("At constant size"), -constant.npv, AMOUNT, unit, _(_AT_CONSTANT_SIZE))
    yield from _recovery_figure(outcome)
    own, other = outcome.side.sizes[outcome.years], outcome.reference.sizes[outcome.years]
    if by_chance and by_chance.mean_size_without is not None:
        own, other = by_chance.mean_size[outcome.years - 1], by_chance.mean_size_without[outcome.years - 1]
    formula = _(
        "The herd at the end of the last year, less the one without the shock.\n\n= {own} − {other}",
        own=AMOUNT(own),
        other=AMOUNT(other),
    )
    yield Figure(_("Difference in the final herd"), float(own - other), GAIN, _("heads"), formula, remark)


def _recovery_figure(outcome: Outcome) -> Iterator[Figure]:
    if found := shock_recovery(outcome, outcome.side):
        formula = _(
            "The years from the end of the shock until the herd is as large as before it. The herd is "
            "followed past the last year if need be, for up to {most} years.",
            most=YEARS_TO_WAIT,
        )
        if found.years is None:
            yield Figure(_("Time to recover"), float("nan"), WHOLE, "", formula, _("it does not recover"))
        else:
            yield Figure(
                _("Time to recover"),
                found.years,
                WHOLE,
                _("year") if found.years < 2 else _("years"),
                formula,
                _("with average luck"),
            )


def _project_figures(
    outcome: Outcome, appraisal: Appraisal, chances: Chances | None, unit: str
) -> Iterator[Figure]:
    calm = _("no bad years") if chances and chances.has_bad_years else ""
    constant = telling_constant_herd(outcome)

    def figure(
        key: str, label: str, style: Format, formula: str, unit: str = "", remark: str = calm
    ) -> Figure:
        answer = outcome.answers[key]
        return Figure(
            label, number_or_nan(answer), style, unit, answer if isinstance(answer, str) else formula, remark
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
    remark = ", ".join(filter(None, [_growth_condition(outcome), calm]))
    yield figure("npv", _("Net present value"), GAIN, formula, unit, remark)
    if constant:
        yield Figure(_("At constant size"), constant.npv, GAIN, unit, _(_AT_CONSTANT_SIZE), calm)
    formula = _(
        "What comes back for each unit spent: above 1, the project pays.\n\n"
        "discounted gains ÷ discounted costs\n= {gain} ÷ {cost}",
        **terms,
    )
    held = ""
    if constant and constant.discounted_cost > 0:
        held = _("{ratio} at constant size", ratio=TIMES(constant.benefit_cost))
    yield figure(
        "benefit_cost", _("Benefit/cost ratio"), TIMES, formula, remark=", ".join(filter(None, [held, calm]))
    )
    if outcome.shock_years and not constant:
        yield from _recovery_figure(outcome)
    elif len(outcome.rates) == 1 and not (constant or outcome.is_like_a_loan):
        formula = _("The discount rate at which the net present value would be zero.")
        yield figure("irr", _("Rate of return"), PERCENT, formula)
    if chances is None:
        formula = _("The year from which the discounted gains so far cover the costs so far.")
        payback = figure("payback_year", _("Payback year"), YEAR, formula)
        yield replace(payback, value=payback.value + outcome.calendar.offset)
        return
    meaning = f"{_('The runs with a net present value above zero.')} {pairing(chances)}"
    share = chances.chance_to_pay
    conditions = [
        _("if the effect and the rates are right") if is_taken_as_certain(outcome, chances) else "",
        _("with bad years") if chances.has_bad_years else "",
    ]
    explanation = f"{meaning}\n\n{share_of_runs(share, chances.runs)}"
    remark = ", ".join(filter(None, conditions)) or _("if the herd's rates are right")
    yield Figure(_("Chance that it pays"), share, chance_format(share), "", explanation, remark)
