"""A trial's charts, in pairs: the groups and the effects, then the replicates of each effect."""

from collections.abc import Iterator, Sequence
from statistics import NormalDist

import numpy as np

from dynmod_qt.analysis.trial.contrasts import Bootstrapped
from dynmod_qt.analysis.trial.herd import Key, Measure
from dynmod_qt.report.charts import BLUE, GREY, ORANGE, SKY, VERMILION, Chart, Mark, Series
from dynmod_qt.report.trial.words import Worded
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import WHOLE, Format

_BINS = 30
_MOST_POINTS = 1000


def trial_charts(worded: Worded) -> Iterator[Chart]:
    statistics, unit = worded.run.statistics, worded.unit
    treatments = worded.run.herd.design.treatments
    per_year = _("{unit} a year", unit=worded.unit_text(unit))
    yield _bars(_("Net offtake"), worded.group_names(), worded.of_groups(unit), per_year, ORANGE)

    keys = [Key(Measure.EFFECT, treatment.key, unit) for treatment in treatments]
    crossed = [key for key in statistics if key.measure is Measure.INTERACTION and key.unit == unit]
    names = [*(treatment.column for treatment in treatments), *map(worded.label, crossed)]
    effects = [statistics[key] for key in (*keys, *crossed)]
    yield _bars(_("Effects"), names, effects, worded.summed(per_year), SKY)

    for treatment, key in zip(treatments, keys, strict=True):
        letter, effect = treatment.key.upper(), statistics[key]
        if len(effect.replicates):
            yield _histogram(_("Histogram {letter}", letter=letter), effect, worded.title(key))
            yield _quantile_plot(_("Normal quantiles {letter}", letter=letter), effect, per_year)


def _bars(
    title: str, names: Sequence[str], statistics: Sequence[Bootstrapped], unit: str, colour: str
) -> Chart:
    """Read from the top."""
    estimates, low, high = zip(
        *((statistic.estimate, *statistic.interval) for statistic in statistics[::-1]), strict=True
    )
    series = Series(_("with 95 % interval"), estimates, mark=Mark.BARS, colour=colour, low=low, high=high)
    return Chart(title, [series], "", unit, names[::-1], horizontal=True)


def _histogram(title: str, statistic: Bootstrapped, x_title: str) -> Chart:
    counts, edges = np.histogram(statistic.replicates, _BINS)
    top = float(counts.max())
    series = [
        Series("", counts.astype(float), (edges[:-1] + edges[1:]) / 2, Mark.BARS, SKY),
        Series(_("Estimate"), [0, top], [statistic.estimate] * 2, Mark.SEGMENTS, VERMILION),
        Series(
            _("95 % limits"),
            [0, top] * 2,
            np.repeat(statistic.interval, 2),
            Mark.SEGMENTS,
            BLUE,
            dashed=True,
        ),
    ]
    return Chart(title, series, x_title, _("Replicates"), y_format=WHOLE)


def _quantile_plot(title: str, statistic: Bootstrapped, y_title: str) -> Chart:
    """Replicates along the line are normal, and the two kinds of interval then agree."""
    count = len(statistic.replicates)
    ranks = np.linspace(0, count - 1, min(count, _MOST_POINTS)).round().astype(np.intp)
    scores = np.array([NormalDist().inv_cdf((rank + 0.5) / count) for rank in ranks.tolist()])
    ends = scores[[0, -1]]
    normal = statistic.replicates.mean() + statistic.standard_error * ends
    series = [
        Series(_("Replicates"), np.sort(statistic.replicates)[ranks], scores, Mark.POINTS, BLUE),
        Series(_("If normal"), normal, ends, colour=GREY, dashed=True),
    ]
    return Chart(title, series, _("Standard normal quantile"), y_title, x_format=Format(1), from_zero=False)
