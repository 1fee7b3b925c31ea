"""Charts as descriptions, and the colours that every renderer uses."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from dynmod_qt.model.arrays import Array
from dynmod_qt.text.numbers import AMOUNT, Format

# Okabe and Ito's palette, which colour-blind people can tell apart.
BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
SKY, PURPLE, YELLOW, GREY = "#56B4E9", "#CC79A7", "#D9CB2E", "#8C8C8C"
PALETTE = (BLUE, VERMILION, GREEN, ORANGE, SKY, PURPLE, GREY, YELLOW)
SEX_COLOURS = {"F": VERMILION, "M": BLUE, "C": GREEN}
GROUP_COLOURS = {"FJ": "#F5C79B", "FS": ORANGE, "FA": VERMILION, "MJ": "#B5DDF5", "MS": SKY, "MA": BLUE}
FLOW_COLOURS = {"heads": GREY, "births": GREEN, "deaths": PURPLE, "offtake": ORANGE, "imports": SKY}
HEAT_COLOURS = ("#FFF8E8", ORANGE, VERMILION, "#5C1F00")

Numbers = Sequence[float] | Array


class Mark(Enum):
    LINE = auto()  # NaN leaves a gap
    BARS = auto()
    POINTS = auto()
    BAND = auto()  # the area from `low` to `high`, around `y`
    SEGMENTS = auto()  # separate strokes: points 0 to 1, 2 to 3, ...


class Bars(Enum):
    """How several series of bars share a position."""

    SIDE_BY_SIDE = auto()
    STACKED = auto()  # positive values upward, negative ones downward
    OVERLAID = auto()  # as in a pyramid, a tornado or a waterfall


@dataclass(frozen=True)
class Series:
    """A series with no name stays out of the legend. Without `x`, it follows the chart's categories."""

    name: str
    y: Numbers
    x: Numbers | None = None
    mark: Mark = Mark.LINE
    colour: str = ""
    base: Numbers | None = None
    """Where bars start; `y` is then their length."""
    low: Numbers | None = None
    high: Numbers | None = None
    """With `low`, a band's edges, or error bars on bars and points."""
    dashed: bool = False
    point_names: Sequence[str] = ()

    def starts(self) -> Array:
        """`base`, or zeros without one."""
        return np.zeros(len(self.y)) if self.base is None else np.asarray(self.base, dtype=float)


@dataclass(frozen=True)
class Chart:
    """x is the position or category and y the value, also where `horizontal` lays the bars on their side."""

    title: str
    series: Sequence[Series]
    x_title: str = ""
    y_title: str = ""
    categories: Sequence[str] = ()
    x_format: Format = AMOUNT
    y_format: Format = AMOUNT
    bars: Bars = Bars.SIDE_BY_SIDE
    horizontal: bool = False
    """The first category is then at the bottom."""
    mirrored: bool = False
    """Negative values are shown without their sign, as on the left of a pyramid."""
    from_zero: bool = True

    def colour(self, index: int) -> str:
        return self.series[index].colour or PALETTE[index % len(PALETTE)]

    def positions(self, series: Series) -> Array:
        return (
            np.arange(len(series.y), dtype=float) if series.x is None else np.asarray(series.x, dtype=float)
        )


@dataclass(frozen=True)
class HeatMap:
    """`values` has a row for each of `y_labels`, from the bottom, and a column for each of `x_labels`."""

    title: str
    values: Array
    x_labels: Sequence[str]
    y_labels: Sequence[str]
    x_title: str = ""
    y_title: str = ""
    value_title: str = ""
    format: Format = AMOUNT

    @property
    def range(self) -> tuple[float, float]:
        """The values at the two ends of the scale of colours."""
        known = self.values[np.isfinite(self.values)]
        low, high = float(known.min(initial=0)), float(known.max(initial=0))
        return low, high if high > low else low + 1


AnyChart = Chart | HeatMap


def pyramid(
    title: str, ages: Sequence[str], sides: Sequence[tuple[str, str, Numbers]], x_title: str, y_title: str
) -> Chart:
    """`sides` holds (sex, name, heads by age). Females go to the left; the others stack to the right."""
    series = [
        Series(name, np.multiply(heads, -1 if sex == "F" else 1), mark=Mark.BARS, colour=SEX_COLOURS[sex])
        for sex, name, heads in sides
    ]
    return Chart(title, series, x_title, y_title, ages, bars=Bars.STACKED, horizontal=True, mirrored=True)


@dataclass(frozen=True)
class LifeCycle:
    """The six groups and a year's flows between them. Arrays are by sex, then by age group."""

    title: str
    heads: Array
    births: Array
    moving_on: Array
    """From the juveniles and from the sub-adults."""
    deaths: Array
    offtake: Array
    format: Format
    names: Sequence[str]
    """Of the six groups, females first."""
