"""Warnings about how a herd is set up, most with a change that the window offers in one click."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from dynmod_qt.analysis.herd_runs import ProjectionRun, SteadyRun
from dynmod_qt.model.herd import STEPS_PER_YEAR, Herd, total
from dynmod_qt.model.projection import project
from dynmod_qt.model.steady import SteadyHerd
from dynmod_qt.model.steady1 import stable_herd
from dynmod_qt.model.steady2 import held_herd
from dynmod_qt.report.formats import WHOLE_PERCENT
from dynmod_qt.report.page import Remedy
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.inputs import Inputs
from dynmod_qt.study.sections import herd, production, proj, steady
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.study.species import has_usual_value
from dynmod_qt.study.values import Values
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import _, join_words
from dynmod_qt.text.numbers import PERCENT, SIGNED_PERCENT, WHOLE

_DAYS = STEPS_PER_YEAR["day"]
_TELLING_STEP, _TELLING_AGEING = 0.005, 0.1
_MOST_YEARS_CHECKED = 20


@dataclass(frozen=True)
class Advice:
    text: str
    remedy: Remedy | None = None


def texts_of(advice: Iterable[Advice]) -> list[str]:
    return [piece.text for piece in advice]


def remedies_of(advice: Iterable[Advice]) -> list[Remedy]:
    return [piece.remedy for piece in advice if piece.remedy]


def _by_day() -> Remedy:
    return Remedy(_("Count by day"), {herd.STEP.path: "day"})


def step_advice(rates: Herd, stable: SteadyHerd | None = None) -> Iterator[Advice]:
    """Births go to the females present at a step's end, which overstates growth (docs/model.md).

    `stable` is Steady1's herd for these rates, where it is already solved.
    """
    if rates.steps_per_year == _DAYS:
        return
    with np.errstate(all="ignore"):
        typed = float((stable or stable_herd(rates, np.ones(()))).female_growth)
        daily = float(stable_herd(replace(rates, steps_per_year=_DAYS), np.ones(())).female_growth)
    if abs(typed - daily) > _TELLING_STEP:
        text = _(
            "The time step moves the answer: these rates give a growth of {typed} a year, but {daily} when "
            "the herd is counted by day, which is truer.",
            typed=SIGNED_PERCENT(typed),
            daily=SIGNED_PERCENT(daily),
        )
        yield Advice(text, _by_day())


def projected_step_advice(run: ProjectionRun) -> Iterator[Advice]:
    """For the reference rates, before any year's changes."""
    values = run.setup.values
    return step_advice(
        Inputs(values).herd, run.setup.origin if proj.starting_section(values) == "steady1" else None
    )


def held_step_advice(run: SteadyRun) -> Iterator[Advice]:
    """Steady2's growth is given, so the step moves its productivity instead."""
    if run.inputs.herd.steps_per_year == _DAYS:
        return
    by_day = replace(run.inputs.herd, steps_per_year=_DAYS)
    daily = held_herd(by_day, run.inputs.array(steady.HELD), run.inputs.array(steady.GROWTH))
    if abs(run.year.productivity - daily.year.productivity) > _TELLING_STEP:
        text = _(
            "The time step moves the answer: productivity is {daily} when the herd is counted by day, which "
            "is truer.",
            daily=PERCENT(float(daily.year.productivity)),
        )
        yield Advice(text, _by_day())


def ageing_advice(run: ProjectionRun, calendar: Calendar) -> Iterator[Advice]:
    """Pooling lets some young breed too soon. Both ways are tried at a coarse step, which is quick."""
    rates, years = run.inputs.herd, min(len(run.year.end), _MOST_YEARS_CHECKED)
    if rates.exact_ageing:
        return
    shortest = rates.duration_months.min()
    steps = next(steps for steps in STEPS_PER_YEAR.values() if herd.lasts_a_step(shortest, steps))
    if steps == _DAYS:
        return
    # Whole steps in both, or the rounding of the durations would be taken for the effect of pooling.
    whole = replace(rates, steps_per_year=steps, exact_ageing=True).along_last_axis(slice(years))
    whole = replace(whole, duration_months=whole.steps * 12 / steps)
    course = (run.setup.start, run.year.imports[:years], run.inputs.ceiling())
    is_the_run = steps == rates.steps_per_year and np.array_equal(
        whole.duration_months, rates.duration_months
    )
    with np.errstate(all="ignore"):
        pooled = run.year if is_the_run else project(replace(whole, exact_ageing=False), *course).years
        exact = project(whole, *course).years
        counts = np.array(
            [[year.births[:years].sum(axis=-1), total(year.end[:years])] for year in (pooled, exact)]
        )
        gaps = np.where(counts.max(axis=0) >= 1, abs(counts[1] - counts[0]) / counts[0], 0).max(axis=0)
    if (gap := float(np.nan_to_num(gaps).max())) > _TELLING_AGEING:
        text = _(
            "Pooled ageing moves the answer: following each age changes the births or the herd of {when} by "
            "{gap}.",
            when=calendar.phrase(int(np.nan_to_num(gaps).argmax()) + 1),
            gap=WHOLE_PERCENT(gap),
        )
        yield Advice(text, Remedy(_("Follow each age"), {herd.AGEING.path: "exact"}))


def ceiling_advice(run: ProjectionRun) -> Iterator[Advice]:
    if proj.has_ceiling(run.setup.values):
        return
    stocked, largest = float(run.setup.start.sum() + run.year.imports.sum()), float(total(run.year.end).max())
    if largest > 2 * stocked:
        text = _(
            "The herd grows from {start} to {largest} animals, as if feed and labour had no limit.",
            start=WHOLE(run.setup.start.sum()),
            largest=WHOLE(largest),
        )
        yield Advice(
            text, Remedy(_("Set a ceiling"), {proj.MOST_HEADS.path: round(stocked)}, is_to_be_edited=True)
        )


def escaped_coefficients(values: Values) -> Iterator[Advice]:
    escaping = [
        declared
        for declared in map(parameter, proj.yearly_changes(values))
        if values.get(coefficient_path(declared.modifies), 1) != 1
    ]
    if escaping:
        years = sorted({declared.year or 0 for declared in escaping})
        yield Advice(
            _(
                "In {years}, the values typed in PROJ for {names} are used as they are: the project's "
                "effect, or any other coefficient, does not apply to them. To have it apply, enter a bad "
                "year as a shock.",
                names=join_words(
                    dict.fromkeys(_("“{text}”", text=_(declared.label)) for declared in escaping)
                ),
                years=join_words(map(Calendar.of(values).label, years[:5])) + ("…" if len(years) > 5 else ""),
            )
        )


def illustrative_prices(values: Values) -> Iterator[Advice]:
    """For a herder's own herd, whose money still rests on prices that nobody typed."""
    prices = (
        *production.PRICE.paths,
        *(product.price.path for product in production.PRODUCTS if product.price),
    )
    usual = [path for path in prices if has_usual_value(values, path)]
    if "interview" in values.sections and usual:
        names = dict.fromkeys(_("“{text}”", text=_(parameter(path).label)) for path in usual)
        yield Advice(
            _(
                "The money rests on illustrative values of {names}. Replace them with local ones.",
                names=join_words(names),
            )
        )
