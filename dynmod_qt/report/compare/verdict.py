"""A verdict in sentences, with the conditions that it rests on."""

import math
from collections.abc import Iterator

from dynmod_qt.analysis.compare import SteadyAppraisal
from dynmod_qt.analysis.effect import Obstacle
from dynmod_qt.model.appraisal import Appraisal
from dynmod_qt.report.compare.chances import Chances
from dynmod_qt.report.compare.comparison import Comparison
from dynmod_qt.report.compare.inputs import differences_sentence
from dynmod_qt.report.compare.outcome import Nature, Outcome
from dynmod_qt.report.compare.shocks import help_sentences, loss_sentence, recovery_sentences
from dynmod_qt.report.compare.standing import standing
from dynmod_qt.report.compare.words import GAIN, is_taken_as_certain, money, telling_constant_herd
from dynmod_qt.report.formats import WHOLE_PERCENT
from dynmod_qt.report.herd_words import money_unit
from dynmod_qt.report.nutrition import methane_change, methane_over
from dynmod_qt.report.risk import chance_text
from dynmod_qt.study.catalogue import SECTIONS
from dynmod_qt.study.differences import are_other_species
from dynmod_qt.study.sections import herd
from dynmod_qt.study.sections.compare import DISCOUNT
from dynmod_qt.study.sections.proj import EVENTS
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, PERCENT, WHOLE

_MOST_OTHERS = 4


def leading_verdict(comparison: Comparison, name: str) -> Outcome:
    """That of the scenario with this name, or else of the project that gains most."""
    verdicts = comparison.verdicts
    named = next((outcome for outcome in verdicts if outcome.side.name == name), None)
    alike = [outcome for outcome in verdicts if outcome.nature is not Nature.OTHER_HERD]
    return named or _best_project(comparison) or next(iter(alike), verdicts[0])


def _best_project(comparison: Comparison) -> Outcome | None:
    """Only projects on the baseline are ranked: by their projections, or else by their steady herds."""
    projects = [
        outcome
        for outcome in comparison.verdicts
        if outcome.nature is Nature.PROJECT and outcome.reference is comparison.baseline
    ]
    gains = {
        outcome: outcome.appraisal.npv for outcome in projects if isinstance(outcome.appraisal, Appraisal)
    }
    for section in ("steady1", "steady2"):
        steady = {outcome: outcome.steady.get(section) for outcome in projects}
        gains = gains or {
            outcome: found.margin_gain - found.yearly_cost
            for outcome, found in steady.items()
            if isinstance(found, SteadyAppraisal)
        }
    return max(gains, key=gains.__getitem__, default=None)


def paragraphs(comparison: Comparison, lead: Outcome) -> Iterator[str]:
    """The leading verdict in full, then a few words on each of the others."""
    answer, *conditions = _sentences(lead, comparison.chances.get(lead))
    yield answer
    if conditions:
        yield " ".join(conditions)
    if lead.nature is not Nature.OTHER_HERD and (differences := differences_sentence(lead)):
        discounting = _("Money is discounted at {rate} a year.", rate=DISCOUNT.quote(lead.rate))
        yield f"{differences} {discounting}" if isinstance(lead.appraisal, Appraisal) else differences
    if lead.nature is not Nature.OTHER_HERD:
        yield from _methane(lead)
    others = [outcome for outcome in comparison.verdicts if outcome is not lead]
    if len(others) == 1:
        yield next(_sentences(others[0], comparison.chances.get(others[0])))
    elif others:
        yield " ".join(_in_brief(other, comparison.chances.get(other)) for other in others[:_MOST_OTHERS])
    if len(others) > _MOST_OTHERS:
        yield _("The tables hold the other scenarios: {count}.", count=len(others) - _MOST_OTHERS)


def _in_brief(outcome: Outcome, chances: Chances | None) -> str:
    """With no amount, which would need its conditions. The first table has them."""
    appraisal, name = outcome.appraisal, outcome.side.name
    if outcome.nature is Nature.OTHER_HERD:
        return _("“{name}” is another herd, and is not ranked.", name=name)
    if isinstance(appraisal, Appraisal) and outcome.nature is Nature.PROJECT and appraisal.flows.any():
        return _(standing(outcome, appraisal).in_brief, name=name)
    if isinstance(appraisal, Appraisal) and appraisal.npv < 0:
        return _("“{name}” is a loss.", name=name)
    return next(_sentences(outcome, chances))


def _methane(outcome: Outcome) -> Iterator[str]:
    """A project that saves animals raises the total and lowers the intensity: neither is told alone."""
    sides, years, section = (outcome.reference, outcome.side), outcome.years, next(iter(outcome.steady), "")
    runs = [side.projection if years else side.steady.get(section) for side in sides]
    old, new = (methane_over(run.production, years) if run else None for run in runs)
    if old and new:
        yield methane_change(old, new)


def _sentences(outcome: Outcome, chances: Chances | None) -> Iterator[str]:
    """The first one can stand alone."""
    steady = {key: found for key, found in outcome.steady.items() if isinstance(found, SteadyAppraisal)}
    if outcome.nature is Nature.OTHER_HERD:
        yield from _other_herd(outcome)
    elif outcome.nature is Nature.SHOCK:
        yield loss_sentence(outcome, chances)
        yield from recovery_sentences(outcome)
    elif isinstance(outcome.appraisal, Appraisal):
        yield from _project(outcome, outcome.appraisal, chances)
    elif steady:
        section, appraisal = next(iter(steady.items()))
        yield _(
            "In {section}, “{name}” changes the yearly margin by {gain} {unit}, "
            "for a yearly cost of {cost} {unit}.",
            section=SECTIONS[section].title,
            name=outcome.side.name,
            gain=GAIN(appraisal.margin_gain),
            cost=AMOUNT(appraisal.yearly_cost),
            unit=money_unit(outcome.side.scenario.currency),
        )
    else:
        yield _in_heads(outcome)


def _other_herd(outcome: Outcome) -> Iterator[str]:
    names = {"name": outcome.side.name, "other": outcome.reference.name}
    if are_other_species(outcome.side.scenario.values, outcome.reference.scenario.values):
        yield _(
            "“{name}” and “{other}” are not the same species: they are set side by side, not ranked.", **names
        )
        return
    yield _(
        "“{name}” and “{other}” start with different numbers: they are set side by side, not ranked.", **names
    )
    yield _("To judge animals that are bought or given, add them as a change.")


def _project(outcome: Outcome, appraisal: Appraisal, chances: Chances | None) -> Iterator[str]:
    if not appraisal.flows.any():
        yield _(
            "“{name}” earns the same as “{baseline}”. Change its rates, then enter what the change costs.",
            name=outcome.side.name,
            baseline=outcome.reference.name,
        )
        return
    yield " ".join(_gain(outcome, appraisal))
    yield from _break_even(outcome)
    if outcome.shock_years and EVENTS.path not in outcome.differing:
        yield from help_sentences(outcome)
    if outcome.is_like_a_loan:
        yield _(
            "It gains first and loses later, so it only pays at discount rates above {rate}.",
            rate=PERCENT(outcome.rates[0]),
        )
    yield from _costs(outcome, appraisal)
    projection = outcome.side.projection
    if projection and projection.year.surplus is not None and projection.year.surplus.any():
        yield _(
            "The herd starts with {start} animals, and its ceiling holds it to {most} at most: the rest "
            "is sold at "
            "each year's end.",
            start=WHOLE(outcome.side.sizes[0]),
            most=WHOLE(outcome.side.sizes[1:].max()),
        )
    if chances and chances.npv is not None:
        yield from _chance(outcome, chances)


def _gain(outcome: Outcome, appraisal: Appraisal) -> Iterator[str]:
    constant, pays = telling_constant_herd(outcome), appraisal.npv > 0
    yield _(
        standing(outcome, appraisal).in_full,
        name=outcome.side.name,
        other=outcome.reference.name,
        when=outcome.calendar.phrase(outcome.years),
        amount=money(outcome, abs(appraisal.npv)),
    )
    if pays and appraisal.npv_of_final_herd > appraisal.npv:
        yield _("All of that is animals still unsold: in cash it is behind.")
    elif pays and appraisal.npv_of_final_herd < 0.01 * appraisal.npv:
        yield _("None of that is unsold animals, or next to none.")
    elif pays:
        share = appraisal.npv_of_final_herd / appraisal.npv
        yield _("Animals still unsold make up {share} of that.", share=WHOLE_PERCENT(share))
    if constant:
        yield _(
            N_("In a herd kept at its size, it gains {amount}.")
            if constant.npv > 0
            else N_("In a herd kept at its size, it loses {amount}."),
            amount=money(outcome, abs(constant.npv)),
        )


def _break_even(outcome: Outcome) -> Iterator[str]:
    share = outcome.break_even
    if share is Obstacle.NEVER_PAYS:
        yield str(outcome.answers["break_even"])
    if isinstance(share, Obstacle) or share == 0:
        return
    sentence, effect = _effect_in_words(outcome)
    yield _(sentence, least=_rounded_up(share * effect), rate=_changed_label(outcome))
    if telling_constant_herd(outcome) and not isinstance(
        held := outcome.break_even_at_constant_size, Obstacle
    ):
        yield _("At constant size, that would have to be {least}.", least=_rounded_up(held * effect))


def _effect_in_words(outcome: Outcome) -> tuple[str, float]:
    """A sentence about the least effect, and the size of the typed effect in its terms."""
    changed = outcome.effect.changed_rows if outcome.effect else []
    change = changed[0].relative_change if len(changed) == 1 else None
    if change is None:
        return N_("To pay, it must have at least {least} of the effect that is typed."), 1
    if changed[0].row is herd.DEATH and change < 0:
        if changed[0].changes_everywhere:
            return N_("To pay, it must prevent at least {least} of deaths."), -change
        return N_("To pay, it must prevent at least {least} of the deaths that it is aimed at."), -change
    if change > 0:
        return N_("To pay, it must raise “{rate}” by at least {least}."), change
    return N_("To pay, it must lower “{rate}” by at least {least}."), -change


def _changed_label(outcome: Outcome) -> str:
    return _(outcome.effect.changed_rows[0].row.label) if outcome.effect else ""


def _rounded_up(share: float) -> str:
    return WHOLE_PERCENT(math.ceil(share * 100 - 1e-6) / 100)


def _costs(outcome: Outcome, appraisal: Appraisal) -> Iterator[str]:
    if outcome.extra_upkeep > 0:
        yield _("Its extra upkeep, {amount} in all, is counted.", amount=money(outcome, outcome.extra_upkeep))
    if appraisal.costs.any():
        if outcome.extra_gifts > 0:
            yield _("The project's cost is counted, though it is the giver who pays, not the keeper.")
        return
    if outcome.extra_gifts > 0:
        yield _(
            "The animals given are worth {amount}, and their cost to the giver is not counted.",
            amount=money(outcome, outcome.extra_gifts),
        )
    elif outcome.extra_upkeep <= 0 and not outcome.buys_animals:
        yield _("No project cost is counted.")


def _chance(outcome: Outcome, chances: Chances) -> Iterator[str]:
    assert chances.npv is not None
    if chances.doubt:
        sentence = N_("With chance and the doubt about its effect, it pays in {share} of the runs.")
    elif is_taken_as_certain(outcome, chances):
        sentence = N_(
            "If the effect is exactly as typed, it pays in {share} of the runs, which leave that doubt out."
        )
    else:
        sentence = N_("With chance in births and deaths, it pays in {share} of the runs.")
    yield _(sentence, share=chance_text(chances.chance_to_pay))
    if "interview" in outcome.side.scenario.values.sections:
        yield _("They take the rates of the herder's one year as certain, so it is less sure than that.")
    else:
        yield _("They take the herd's own rates as certain.")
    if chances.has_bad_years:
        yield _(
            "Those runs have bad years, and average {mean}; the other figures have none.",
            mean=money(outcome, float(chances.npv.mean()), GAIN),
        )


def _in_heads(outcome: Outcome) -> str:
    side, reference = outcome.side, outcome.reference
    if outcome.years:
        return _(
            "“{name}” has {size} animals at the end of {when}, against {without} for “{other}”.",
            name=side.name,
            when=outcome.calendar.phrase(outcome.years),
            size=AMOUNT(side.sizes[outcome.years]),
            without=AMOUNT(reference.sizes[outcome.years]),
            other=reference.name,
        )
    if section := next(iter(outcome.steady), None):
        return _(
            "In {section}, “{name}” has a productivity of {productivity}, against {other} for the baseline.",
            section=SECTIONS[section].title,
            name=side.name,
            productivity=PERCENT(float(side.steady[section].year.productivity)),
            other=PERCENT(float(reference.steady[section].year.productivity)),
        )
    return str(outcome.appraisal)
