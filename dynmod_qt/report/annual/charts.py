"""The charts of the annual age classes, in pairs: the stable herd, what matters, and the projection."""

from collections.abc import Iterator

import numpy as np

from dynmod_qt.analysis.annual import AnnualRun
from dynmod_qt.model.arrays import Array, added_up, ratio
from dynmod_qt.report.charts import FLOW_COLOURS, GREY, SEX_COLOURS, SKY, Bars, Chart, Mark, Series, pyramid
from dynmod_qt.study.sections.annual import SEX_TITLES
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import PERCENT, SIGNED_PERCENT, WHOLE, Format


def annual_charts(run: AnnualRun) -> Iterator[Chart]:
    stable, age_title = run.stable, _("Age (years)")
    ages = [str(age) for age in range(max(run.herd.classes.values()))]

    def at_every_age(numbers: Array) -> Array:
        return np.pad(numbers, (0, len(ages) - len(numbers)))

    def bars(name: str, numbers: Array, colour: str) -> Series:
        return Series(name, numbers, mark=Mark.BARS, colour=colour)

    sides = [(sex, _(SEX_TITLES[sex]), at_every_age(heads)) for sex, heads in stable.structure.items()]
    yield pyramid(_("Age pyramid"), ages, sides, age_title, _("Heads"))

    deaths, sales = (
        np.sum([at_every_age(heads) for heads in flow.values()], axis=0)
        for flow in (stable.flows.deaths, stable.flows.sales)
    )
    newborn = float(sum(stable.flows.newborn_deaths.values()))
    exits = [
        bars(_("Deaths"), np.append(newborn, deaths), FLOW_COLOURS["deaths"]),
        bars(_("Sales"), np.append(0, sales), FLOW_COLOURS["offtake"]),
    ]
    per_year = _("{unit} a year", unit=_("Heads"))
    x_title = _("Age (years; b: born in the year)")
    yield Chart(_("Deaths and sales"), exits, x_title, per_year, [_("b"), *ages], bars=Bars.STACKED)

    ages_of_females = ages[: run.herd.classes["F"]]
    values = [bars("", stable.reproductive_values, SEX_COLOURS["F"])]
    worth = _("In females of age 0")
    yield Chart(_("Reproductive value"), values, age_title, worth, ages_of_females, y_format=Format(2))
    parts = [
        bars(_("Survival P"), stable.survival_elasticity, SKY),
        bars(_("Fecundity F"), stable.fecundity_elasticity, FLOW_COLOURS["births"]),
    ]
    share = _("Share of the effect on λ")
    yield Chart(
        _("Elasticities"), parts, age_title, share, ages_of_females, y_format=PERCENT, bars=Bars.STACKED
    )
    yield from _projection_charts(run)


def _projection_charts(run: AnnualRun) -> Iterator[Chart]:
    totals = {sex: heads.sum(axis=1) for sex, heads in run.forward.items()}
    years = np.arange(len(totals["F"]), dtype=float)
    lines = [
        Series(_(SEX_TITLES[sex]), heads, years, colour=SEX_COLOURS[sex]) for sex, heads in totals.items()
    ]
    if len(past := run.backward.females.sum(axis=1)[::-1]) > 1:
        before = np.arange(1.0 - len(past), 1)
        lines.append(Series(_("Females, traced back"), past, before, colour=SEX_COLOURS["F"], dashed=True))
    yield Chart(_("Projection"), lines, _("Year"), _("Heads"), x_format=WHOLE)

    herd = added_up(totals)
    settled = np.full(len(years) - 1, run.stable.multiplication - 1)
    lines = [
        Series(_("Projected herd"), ratio(herd[1:], herd[:-1]) - 1, years[1:]),
        Series(_("Stable herd"), settled, years[1:], colour=GREY, dashed=True),
    ]
    yield Chart(_("Yearly growth"), lines, _("Year"), _("Growth"), x_format=WHOLE, y_format=SIGNED_PERCENT)
