"""A shock in words: a loss and a time to recover."""

from collections.abc import Iterator

from dynmod_qt.analysis.compare import Side
from dynmod_qt.analysis.recovery import YEARS_TO_WAIT, Recovery, recovery, recovery_from_one
from dynmod_qt.model.appraisal import Appraisal
from dynmod_qt.report.compare.chances import Chances
from dynmod_qt.report.compare.outcome import Nature, Outcome
from dynmod_qt.report.compare.words import money, telling_constant_herd
from dynmod_qt.study.differences import extra_rows
from dynmod_qt.study.sections.risk import BAD_YEARS
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import WHOLE


def shock_recovery(outcome: Outcome, side: Side) -> Recovery | None:
    """Of either side, from the outcome's dated shocks or else from one of its bad years."""
    values = side.scenario.values
    if outcome.shock_years:
        return recovery(values, *outcome.shock_years)
    bad_years = extra_rows(outcome.side.scenario.values, outcome.reference.scenario.values, BAD_YEARS.path)
    return recovery_from_one(values, bad_years[0]) if bad_years and outcome.nature is Nature.SHOCK else None


def loss_sentence(outcome: Outcome, chances: Chances | None) -> str:
    names = {"name": outcome.side.name, "other": outcome.reference.name}
    when = outcome.calendar.phrase(outcome.years)
    if not isinstance(outcome.appraisal, Appraisal):
        return _(
            "“{name}” has {size} animals at the end of {when}, against {without} for “{other}”.",
            size=WHOLE(outcome.side.sizes[outcome.years]),
            without=WHOLE(outcome.reference.sizes[outcome.years]),
            when=when,
            **names,
        )
    npv, sentence = (
        outcome.appraisal.npv,
        N_(
            "“{name}” is a loss of {amount} by the end of {when}, against “{other}”, in sales missed and in "
            "animals."
        ),
    )
    if chances and chances.npv is not None and chances.has_bad_years and not outcome.shock_years:
        npv = float(chances.npv.mean())
        sentence = N_("“{name}” is a loss of {amount} on average by the end of {when}, against “{other}”.")
    if npv > 0:
        sentence = N_(
            "“{name}” meets milder shocks than “{other}”, and is better off by {amount} at the end of {when}."
        )
    loss = _(sentence, amount=money(outcome, abs(npv)), when=when, **names)
    constant = telling_constant_herd(outcome)
    if not (constant and constant.npv < 0 and outcome.shock_years):
        return loss
    return (
        f"{loss} {_('In a herd kept at its size, it loses {amount}.', amount=money(outcome, -constant.npv))}"
    )


def recovery_sentences(outcome: Outcome) -> Iterator[str]:
    found = shock_recovery(outcome, outcome.side)
    if found is None:
        return
    sizes = {"before": WHOLE(found.before), "after": WHOLE(found.after), "most": YEARS_TO_WAIT}
    if found.years == 0:
        yield _("The herd is no smaller after the shock than before it: it only grows less.")
    elif found.back_in is None:
        yield _(
            "The herd falls from {before} to {after} animals, and is not back to {before} {most} years "
            "later.",
            **sizes,
        )
    elif not outcome.shock_years:
        yield _(
            "One such year takes the herd from {before} to {after} animals. Years to get back to {before}: "
            "{years}.",
            years=found.years,
            **sizes,
        )
    else:
        yield _(
            "The herd falls from {before} to {after} animals, and is back to {before} by the end of {when}.",
            when=outcome.calendar.phrase(found.back_in),
            **sizes,
        )
        if found.back_in > outcome.years:
            yield _("That is after the last year shown.")
    if found.years:
        yield _("This is with average births and deaths: with bad luck, it takes longer.")


def help_sentences(outcome: Outcome) -> Iterator[str]:
    """How a project changes the way back from a shock that both scenarios meet."""
    helped, alone = (shock_recovery(outcome, side) for side in (outcome.side, outcome.reference))
    if helped is None or alone is None or not (helped.years != 0 or alone.years != 0):
        return
    phrase = outcome.calendar.phrase
    if helped.back_in is None:
        yield _("Even so, the herd does not get back to its size before the shock.")
    elif alone.back_in is None:
        yield _(
            "The herd is back to its size by the end of {when}; without this, it would not recover.",
            when=phrase(helped.back_in),
        )
    elif helped.back_in == alone.back_in:
        yield _(
            "The herd is back to its size by the end of {when}, with or without this.",
            when=phrase(helped.back_in),
        )
    else:
        yield _(
            "The herd is back to its size by the end of {when}, in place of {other}.",
            when=phrase(helped.back_in),
            other=phrase(alone.back_in),
        )
