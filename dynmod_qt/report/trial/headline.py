"""A trial's figures, its finding and its warnings."""

import math
from collections.abc import Iterator

import numpy as np

from dynmod_qt.analysis.trial.contrasts import is_treated
from dynmod_qt.analysis.trial.design import Treatment
from dynmod_qt.analysis.trial.herd import Key, Measure
from dynmod_qt.analysis.trial.run import FAILURES
from dynmod_qt.report.page import Figure
from dynmod_qt.report.trial.words import Worded
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.sections.trial import SHOWN_IN
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import SIGNED_PERCENT, WHOLE, Format

_FEW_HERDS, _FEW_EVENTS = 5, 10
_FORMULAS = {
    "ratio": N_(
        "Net offtake with the treatment, over that without it. 1 is no effect.\n\n"
        "treated ÷ untreated\n= {treated} ÷ {untreated}"
    ),
    "effect": N_(
        "The net offtake that the treatment adds in a year, summed over the treated groups.\n\n"
        "treated − untreated\n= {treated} − {untreated}"
    ),
}


def figures(worded: Worded) -> Iterator[Figure]:
    statistics, treatments = worded.run.statistics, worded.run.herd.design.treatments

    def figure(key: Key, formula: str, unit: str = "", remark: str = "") -> Figure:
        style, statistic = worded.format(key), statistics[key]
        low, high = map(style, statistic.interval)
        interval = _("95 % interval: {low} to {high}", low=low, high=high)
        return Figure(worded.label(key), statistic.estimate, style, unit, f"{formula}\n\n{interval}", remark)

    for place, treatment in enumerate(treatments):
        terms = _terms(worded, place)
        has_benefit = Key(Measure.BENEFIT_COST, treatment.key) in statistics
        yield figure(Key(Measure.RATIO, treatment.key, worded.unit), _(_FORMULAS["ratio"], **terms))
        if len(treatments) == 1 or not has_benefit:
            formula = _(_FORMULAS["effect"], **terms)
            yield figure(
                Key(Measure.EFFECT, treatment.key, worded.unit),
                formula,
                worded.summed(worded.unit_text(worded.unit)),
            )
        if has_benefit:
            formula = _(
                "What each unit of money spent on doses brings back. Above 1, the treatment pays.\n\n"
                "effect in money ÷ cost in the treated groups\n= {effect} ÷ {cost}",
                effect=WHOLE(statistics[Key(Measure.EFFECT, treatment.key, "value")].estimate),
                cost=WHOLE(statistics[Key(Measure.COST, treatment.key)].estimate),
            )
            yield figure(
                Key(Measure.BENEFIT_COST, treatment.key),
                formula,
                remark=_limits(worded, Key(Measure.BENEFIT_COST, treatment.key)),
            )


def _limits(worded: Worded, key: Key) -> str:
    limits = worded.run.statistics[key].interval
    low, high = map(worded.format(key), limits)
    return _("{low} to {high}", low=low, high=high) if np.isfinite(limits).all() else ""


def _terms(worded: Worded, treatment: int) -> dict[str, str]:
    style = worded.format(Key(Measure.NET_OFFTAKE, "0", worded.unit))
    amounts = np.array([statistic.estimate for statistic in worded.of_groups(worded.unit)])
    treated = is_treated(len(amounts), treatment)
    sums = {"treated": amounts[treated], "untreated": amounts[~treated]}
    layout = "({})" if len(amounts) > 2 else "{}"
    return {name: layout.format(" + ".join(map(style, terms))) for name, terms in sums.items()}


def sentence(worded: Worded) -> str:
    findings = [_finding(worded, treatment) for treatment in worded.run.herd.design.treatments]
    crossed = worded.run.statistics.get(Key(Measure.INTERACTION, unit=worded.unit))
    if crossed and crossed.excludes_zero:
        findings.append(_("The effect of each treatment depends on the other: see the groups."))
    return " ".join(findings)


def _finding(worded: Worded, treatment: Treatment) -> str:
    ratio, effect = (
        worded.run.statistics[Key(measure, treatment.key, worded.unit)]
        for measure in (Measure.RATIO, Measure.EFFECT)
    )
    # The ratio's interval only stands for the effect's if they come from the same replicates.
    if math.isfinite(ratio.estimate) and len(ratio.replicates) == len(effect.replicates):
        change, low, high = (SIGNED_PERCENT(times - 1) for times in (ratio.estimate, *ratio.interval))
        is_clear = not ratio.interval[0] <= 1 <= ratio.interval[1]
    else:
        is_clear = effect.excludes_zero
        treated_groups, unit = worded.run.herd.design.groups / 2, worded.unit_text(worded.unit)
        change, low, high = (
            f"{Format(signed=True)(gain / treated_groups)} {unit}"
            for gain in (effect.estimate, *effect.interval)
        )
    if math.isnan(effect.standard_error):
        finding = N_("With {treatment}, net offtake changes by {change}, but no interval can be given.")
    elif not is_clear:
        finding = N_(
            "With {treatment}, net offtake changes by {change} ({low} to {high}): this could be chance."
        )
    else:
        finding = N_("With {treatment}, net offtake changes by {change} (95 % interval: {low} to {high}).")
    return _(finding, treatment=treatment.column, change=change, low=low, high=high)


def warnings(worded: Worded) -> Iterator[str]:
    run, statistics = worded.run, worded.run.statistics
    if unsolved := run.unsolved:
        yield _(
            "Replicates with no solution: {count} of {all}, most often because {cause}. "
            "They are left out, so the intervals may be too narrow.",
            count=WHOLE(sum(unsolved.values())),
            all=WHOLE(len(run.failures)),
            cause=_(FAILURES[max(unsolved, key=unsolved.__getitem__)]),
        )
    solved = int((run.failures == 0).sum())
    if 2 * solved < len(run.failures):
        yield _("Too few replicates are left to give intervals. Change the target, or choose fewer bands.")
    elif any(
        len(statistic.replicates) < solved
        for key, statistic in statistics.items()
        if key.measure is Measure.RATIO
    ):
        yield _(
            "Ratios are left out where the untreated groups' net offtake is not above 0. Go by the effects."
        )
    if worded.unit != actual(run.herd.values, SHOWN_IN.path):
        yield _("Results are in heads. For weight or money, give each age band its weights or prices.")
    elif "value" not in run.herd.units and any(key.measure is Measure.COST for key in statistics):
        yield _("Benefit over cost needs the animals' prices. Give them for each age band.")
    yield from _data_warnings(worded)
    yield from _herd_warnings(worded)


def _data_warnings(worded: Worded) -> Iterator[str]:
    run = worded.run
    if run.rejected_records:
        yield _("Impossible records left out of the trial: {count}.", count=WHOLE(run.rejected_records))
    if left_out := run.herd.design.in_no_group:
        yield _("Careers left out, being neither treated nor untreated: {count}.", count=WHOLE(left_out))
    if stand_ins := int(run.rates.stand_ins.sum()):
        yield _(
            "Rates with no data in their group: {count}. They take the rate of all groups together, "
            "which can hide an effect. Fewer bands or seasons avoid this.",
            count=WHOLE(stand_ins),
        )
    if run.with_empty_cells:
        yield _(
            "Replicates that drew no animal for some rate, and kept its estimate: {count}.",
            count=WHOLE(run.with_empty_cells),
        )
    events = np.minimum(*(run.totals[name].sum(axis=(1, 2, 3)) for name in ("deaths", "parturitions")))
    if few := [name for name, count in zip(worded.group_names(), events, strict=True) if count < _FEW_EVENTS]:
        yield _(
            "The intervals are unreliable, with under {count} deaths or parturitions in: {groups}.",
            count=_FEW_EVENTS,
            groups=", ".join(few),
        )
    if not run.rates.has_males:
        yield _("The records have no males, so the herd and its offtake are of females alone.")
    if not run.totals["births"].any(axis=(0, 2, 3)).all():
        yield _("The careers do not have births of both sexes, so half of the young are taken to be female.")


def _herd_warnings(worded: Worded) -> Iterator[str]:
    design = worded.run.herd.design
    if design.draws_herds and (fewest := min(design.herds_by_group())) < _FEW_HERDS:
        yield _(
            "With only {count} herds in a group, the intervals are wide and themselves uncertain.",
            count=fewest,
        )
    elif not design.draws_herds and design.herd_strata().any():
        yield _(
            "Whole herds were treated. If herds differ, these intervals are too narrow: draw whole herds."
        )
