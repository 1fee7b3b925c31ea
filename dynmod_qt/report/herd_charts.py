"""The charts of one year of a herd."""

from collections.abc import Mapping, Sequence

import numpy as np

from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import SEXES
from dynmod_qt.report.charts import FLOW_COLOURS, Bars, Chart, Mark, Series, pyramid
from dynmod_qt.study.parameter import SEX_NAMES
from dynmod_qt.study.species_words import Words
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import Format


def herd_pyramid(heads: Array, words: Words) -> Chart:
    sides = [(sex, _(SEX_NAMES[sex]), of_sex) for sex, of_sex in zip(SEXES, heads, strict=True)]
    return pyramid(_("Age pyramid"), words.ages(), sides, "", _("Heads"))


def balance_chart(
    title: str, start: float, flows: Mapping[str, float], names: Sequence[str], style: Format
) -> Chart:
    """A waterfall. `flows` has keys of FLOW_COLOURS, and `names` has one more at each end."""
    places = np.arange(len(names))
    levels = start + np.cumsum([0, *flows.values()])
    ends = np.select([places == 0, places == places[-1]], [start, levels[-1]], np.nan)
    series = [Series("", ends, mark=Mark.BARS, colour=FLOW_COLOURS["heads"])]
    for place, (flow, change) in enumerate(flows.items(), 1):
        lengths, base = np.where(places == place, change, np.nan), [levels[place - 1]] * len(names)
        series.append(Series("", lengths, mark=Mark.BARS, colour=FLOW_COLOURS[flow], base=base))
    return Chart(title, series, "", _("Heads"), names, bars=Bars.OVERLAID, y_format=style)
