"""A territory's sums, stacked by herd."""

from collections.abc import Iterator, Sequence

import numpy as np

from dynmod_qt.analysis.territory import Territory
from dynmod_qt.report.charts import GREY, PALETTE, Bars, Chart, Mark, Series
from dynmod_qt.report.territory.measures import CO2, FEED, MEASURES, TONNES
from dynmod_qt.report.territory.tables import shared_years, titled
from dynmod_qt.study.parameter import unit_text
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import YEAR

_COLOURS = [colour for colour in PALETTE if colour != GREY]
_LIMIT = "#B0003A"


def stacked_charts(territory: Territory, is_named: bool) -> Iterator[Chart]:
    """The largest herds have a colour each, the same on every chart, and the others share one."""
    sizes = territory.by_herd.get("tlu") or territory.by_herd["heads"]
    names = [member.name for member in territory.members]
    largest = sorted(names, key=lambda name: -float(sizes[name][0]) if name in sizes else 0)[: len(_COLOURS)]
    colours = dict(zip((name for name in names if name in largest), _COLOURS, strict=False))
    years = territory.calendar.axis(territory.years)
    for measure in dict.fromkeys((FEED, *MEASURES)):
        if measure is CO2 or not (parts := territory.by_herd.get(measure.key)):
            continue
        series = [
            Series(name, measure.shown(parts[name]), years, Mark.BARS, colour)
            for name, colour in colours.items()
            if name in parts
        ]
        if others := [amounts for name, amounts in parts.items() if name not in colours]:
            together = measure.shown(sum(others[1:], others[0]))
            series.append(Series(_("Other herds"), together, years, Mark.BARS, GREY))
        if measure is FEED and territory.feed_kg is not None:
            offered = np.array([FEED.shown(territory.feed_kg)] * territory.years)
            series.append(Series(_("Feed on offer"), offered, years, colour=_LIMIT, dashed=True))
        title, unit = (
            titled(_(measure.label), territory, is_named),
            unit_text(measure.unit, territory.currency),
        )
        yield Chart(title, series, _("Year"), unit, x_format=YEAR, bars=Bars.STACKED)


def balances_chart(territories: Sequence[Territory]) -> Iterator[Chart]:
    balanced = [territory for territory in territories if territory.balance is not None]
    if len(balanced) > 1 and (shared := shared_years(balanced)):
        years = balanced[0].calendar.axis(balanced[0].years)[shared[0]]
        series = [
            Series(territory.name, FEED.shown(territory.balance[own]), years)
            for territory, own in zip(balanced, shared, strict=True)
            if territory.balance is not None
        ]
        yield Chart(_("Feed balance"), series, _("Year"), _(TONNES), x_format=YEAR)
