"""A page with every kind of chart and mark."""

import numpy as np

from dynmod_qt.report.charts import Bars, Chart, HeatMap, Mark, Series
from dynmod_qt.report.page import Column, Figure, Page, Row, Table, Topic
from dynmod_qt.text.numbers import PERCENT, WHOLE

YEARS = np.arange(11.0)
NAMES = ["Death", "Offtake", "Parturition"]
ENDS = {"low": [0.5, 1.5, -2], "high": [1.8, 3, -0.2]}


def bars(name, y, **settings):
    return Series(name, y, mark=Mark.BARS, **settings)


def band(name, spread, x=YEARS):
    return Series(name, 50 + x, x, Mark.BAND, "#0072B2", low=50 - spread * x, high=50 + 2 * spread * x)


CHARTS = [
    Chart("Fan", [band("9 in 10", 6), band("Half", 2), Series("Median", 50 + YEARS, YEARS)], "Year", "Heads"),
    Chart("Uneven band", [band("Band", 1, YEARS**1.5), Series("Mean", 50 + YEARS, YEARS, dashed=True)]),
    Chart(
        "Tornado",
        [
            bars("Lower", [-0.12, 0.01, -0.02], base=[0.1] * 3),
            bars("Higher", [0.05, 0.03, 0.02], base=[0.1] * 3),
        ],
        y_title="Productivity",
        categories=NAMES,
        y_format=PERCENT,
        bars=Bars.OVERLAID,
        horizontal=True,
        from_zero=False,
    ),
    Chart("Error bars", [bars("A", [1, 2, -1], **ENDS), bars("B", [2, np.nan, 1])], categories=NAMES),
    Chart("Forest", [Series("", [1, 2, -1], mark=Mark.POINTS, **ENDS)], "", "Effect", NAMES, horizontal=True),
    Chart(
        "Bars and a line",
        [bars("In", [3, 2, 1]), bars("Out", [-1, -2, -2]), Series("Net", [2, 0, -1])],
        categories=NAMES,
        bars=Bars.STACKED,
    ),
    Chart(
        "Histogram",
        [bars("Draws", [1, 5, 3], x=[10, 20, 30]), Series("Mean", [0, 6], [22, 22], Mark.SEGMENTS)],
        "Heads",
    ),
    Chart(
        "Lexis",
        [
            Series("Lives", [0, 2, 0, 3], [2000, 2002, 2001, 2004], Mark.SEGMENTS),
            Series("=1+1\x01", [2], [2002], Mark.POINTS, point_names=["A7"]),
            Series("Empty", []),
        ],
        x_format=WHOLE,
    ),
    Chart("Nothing known", [Series("A", [np.nan, np.inf])]),
    Chart(
        "Points by name", [Series("A", [1, 2, -1], [0.1, 1.1, 2.1], Mark.POINTS, **ENDS)], categories=NAMES
    ),
    HeatMap(
        "Heat", np.array([[0.1, 0.2], [np.nan, 0.4]]), ["a", "b"], ["y1", "y2"], "X", "Y", "Rate", PERCENT
    ),
]
PAGE = Page(
    figures=[Figure("Unknown", np.nan), Figure("Rate", 0.125, PERCENT)],
    sentence="Every chart.",
    warnings=["Mind the gap."],
    charts=CHARTS,
    tables=[Table("Names", [Column("Name"), Column("Heads")], [Row(["=1+1", None]), Row(["#N/A", 2.5])])],
)
GALLERY = Topic(
    "gallery", "Charts: all/any?", "What can be drawn?", lambda *asked: PAGE, True, lambda *asked: True
)
