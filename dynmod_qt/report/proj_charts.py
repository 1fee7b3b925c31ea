"""PROJ's charts, by year or by month."""

from collections.abc import Iterator

import numpy as np

from dynmod_qt.analysis.herd_runs import ProjectionRun
from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import named_groups, total
from dynmod_qt.report.charts import FLOW_COLOURS, GROUP_COLOURS, Bars, Chart, Mark, Series
from dynmod_qt.report.herd_words import FLOWS, money_unit, result_title
from dynmod_qt.study.sections.production import LIVE_WEIGHT, MEAT, MILK
from dynmod_qt.study.species_words import Words
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import YEAR, Format


def projection_charts(
    run: ProjectionRun, by_month: bool, currency: str, calendar: Calendar, words: Words
) -> Iterator[Chart]:
    year, production = run.by_month() if by_month else (run.year, run.production)
    periods = year.end.size // 6
    times = np.arange(periods + 1) / 12 if by_month else calendar.axis(periods + 1, first=0)
    per_period = N_("{unit} a month") if by_month else N_("{unit} a year")

    def in_order(numbers: Array) -> Array:
        return numbers.T.ravel()

    def chart(title: str, series: list[Series], y_title: str) -> Chart:
        x_title, x_format = (_("Years elapsed"), Format(2)) if by_month else (_("Year"), YEAR)
        return Chart(title, series, x_title, y_title, x_format=x_format, bars=Bars.STACKED)

    def line(name: str, numbers: Array, colour: str = "") -> Series:
        return Series(name, in_order(numbers), times[1:], colour=colour)

    start = named_groups(run.year.start[0])
    groups = [
        Series(
            words.group(group),
            np.append(start[group], in_order(heads)),
            times,
            Mark.BARS,
            GROUP_COLOURS[group],
        )
        for group, heads in named_groups(year.end).items()
    ]
    yield chart(_("Herd by group"), groups, _("Heads"))

    flows = {"births": year.births.sum(axis=-1), "deaths": total(year.deaths), "offtake": total(year.offtake)}
    flows |= {"imports": total(year.imports)} if year.imports.any() else {}
    series = [line(_(FLOWS[flow]), heads, FLOW_COLOURS[flow]) for flow, heads in flows.items()]
    yield chart(_("Flows"), series, _(per_period, unit=_("Heads")))

    weights = [key for key in (LIVE_WEIGHT.key, MEAT.key) if key in production.units]
    series = [line(result_title(key), production.units[key].production) for key in weights]
    unit = _("kg") if weights else _("Heads")
    yield chart(_("Production"), series or [line("", year.production)], _(per_period, unit=unit))

    if MILK.key in production.amounts:
        milk = [line("", production.amounts[MILK.key])]
        yield chart(_("Milk"), milk, _(per_period, unit=_("litres")))
    if fed := production.nutrition:
        yield chart(_("Methane"), [line("", fed.methane_kg)], _(per_period, unit=_("kg")))
    if money := production.money:
        series = [line(_("Cash flow"), money.cash_flow), line(_("Margin"), money.margin)]
        yield chart(_("Money"), series, _(per_period, unit=money_unit(currency)))
