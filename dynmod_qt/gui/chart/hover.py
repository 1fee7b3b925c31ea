"""The values under the pointer."""

from typing import NamedTuple

import numpy as np

from dynmod_qt.report.charts import AnyChart, Chart, HeatMap, Mark, Series
from dynmod_qt.text.language import _


class _Point(NamedTuple):
    distance: float
    place: float
    rank: int
    series: Series


def values_at(chart: AnyChart, x: float, y: float, x_span: float, y_span: float) -> str:
    """`x` is the position and `y` the value, whichever way the chart lies. The spans are the axes'."""
    if isinstance(chart, HeatMap):
        row, column = round(y), round(x)
        if not (0 <= row < len(chart.y_labels) and 0 <= column < len(chart.x_labels)):
            return ""
        lines = [(chart.x_title, chart.x_labels[column]), (chart.y_title, chart.y_labels[row])]
        lines.append((chart.value_title, chart.format(float(chart.values[row, column]))))
    else:
        lines = _nearest_values(chart, x, y, x_span, y_span)
    return "\n".join(
        _("{place}: {message}", place=name, message=text) if name else text for name, text in lines
    )


def _nearest_values(chart: Chart, x: float, y: float, x_span: float, y_span: float) -> list[tuple[str, str]]:
    nearest = []
    for series in chart.series:
        places, values = chart.positions(series), np.asarray(series.y, dtype=float)
        distance = abs(places - x) / x_span
        if series.mark in (Mark.POINTS, Mark.SEGMENTS):
            distance = np.hypot(distance, (values - y) / y_span)
        distance = np.where(np.isfinite(values) & np.isfinite(distance), distance, np.inf)
        if distance.size and np.isfinite(distance.min()):
            index = int(distance.argmin())
            nearest.append(_Point(float(distance[index]), float(places[index]), index, series))
    if not nearest:
        return []
    place = min(nearest, key=lambda point: point.distance).place
    is_named = 0 <= round(place) < len(chart.categories)
    lines = [(chart.x_title, chart.categories[round(place)] if is_named else chart.x_format(place))]
    for _distance, own_place, index, series in nearest:
        if own_place == place:
            value = float(series.y[index])
            text = chart.y_format(abs(value) if chart.mirrored else value)
            if series.low is not None and series.high is not None:
                low, high = chart.y_format(series.low[index]), chart.y_format(series.high[index])
                interval = _("{low} to {high}", low=low, high=high)
                text = interval if series.mark is Mark.BAND else f"{text} ({interval})"
            lines.append(
                (series.point_names[index] if series.point_names else series.name or chart.y_title, text)
            )
    return lines
