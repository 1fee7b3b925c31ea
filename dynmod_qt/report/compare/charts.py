"""The charts of a comparison. A scenario has one colour in all of them."""

from collections.abc import Iterator

import numpy as np

from dynmod_qt.analysis.compare import STEADY_SECTIONS, Side, currency_fault
from dynmod_qt.model.arrays import Array
from dynmod_qt.report.charts import GREY, PALETTE, Chart, Mark, Series
from dynmod_qt.report.compare.comparison import Comparison
from dynmod_qt.report.compare.outcome import Nature, Outcome
from dynmod_qt.report.herd_words import money_unit
from dynmod_qt.study.catalogue import SECTIONS
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import PERCENT, YEAR

_COLOURS = [colour for colour in PALETTE if colour != GREY]
_SHARES = np.linspace(0.01, 0.99, 99)


def comparison_charts(comparison: Comparison, lead: Outcome) -> Iterator[Chart]:
    """A project is about its gain, and a shock about the herd: that chart comes first."""
    baseline, unit = comparison.baseline, money_unit(comparison.currency)
    colours = {
        outcome.side: _COLOURS[index % len(_COLOURS)] for index, outcome in enumerate(comparison.outcomes)
    }

    def line(side: Side, numbers: Array, first_year: int = 1) -> Series:
        years = comparison.calendar.axis(len(numbers), first_year)
        return Series(side.name, numbers, years, colour=colours.get(side, GREY), dashed=side is baseline)

    def by_year(title: str, series: list[Series], y_title: str, x_title: str = "") -> Iterator[Chart]:
        if series:
            yield Chart(title, series, x_title or _("Year"), y_title, x_format=YEAR)

    sizes = [line(side, side.sizes, 0) for side in comparison.sides if side.years]
    has_bad_years = any(chances.has_bad_years for chances in comparison.chances.values())
    herd = by_year(
        _("Herd, with no bad years") if has_bad_years else _("Herd by scenario"), sizes, _("Heads")
    )
    gains = [line(outcome.side, appraisal.running_total) for outcome, appraisal in comparison.appraised]
    gain = by_year(
        _("Discounted gain so far"), gains, unit, _("Year. The last one adds the animals still unsold")
    )
    yield from (*gain, *herd) if lead.nature is Nature.PROJECT and not lead.shock_years else (*herd, *gain)
    cash = [
        line(side, side.money.cash_flow)
        for side in comparison.sides
        if side.money and not currency_fault(baseline, side)
    ]
    yield from by_year(_("Cash flow"), cash, _("{unit} a year", unit=unit))

    reached = [
        Series(
            outcome.side.name, 1 - _SHARES, np.quantile(chances.npv, _SHARES), colour=colours[outcome.side]
        )
        for outcome, _appraisal in comparison.appraised
        if (chances := comparison.chances.get(outcome)) and chances.npv is not None
    ]
    if reached:
        x_title = _("Net present value of at least ({unit})", unit=unit)
        yield Chart(_("How sure the gain is"), reached, x_title, _("Share of the runs"), y_format=PERCENT)
    if has_bad_years:
        means = [
            line(side, np.append(side.sizes[0], chances.mean_size), 0)
            for side, chances in comparison.chances_by_side.items()
        ]
        yield from by_year(_("Mean herd with bad years"), means, _("Heads"))

    sections = [
        key for key in STEADY_SECTIONS if any(key in outcome.steady for outcome in comparison.outcomes)
    ]
    if sections and not any(outcome.years for outcome in comparison.outcomes):
        bars = [
            Series(
                side.name,
                [
                    float(side.steady[key].year.productivity) if key in side.steady else np.nan
                    for key in sections
                ],
                mark=Mark.BARS,
                colour=colours.get(side, GREY),
            )
            for side in comparison.sides
        ]
        categories = [SECTIONS[key].title for key in sections]
        yield Chart(_("Productivity"), bars, "", _("Productivity"), categories, y_format=PERCENT)
