"""The page of the tornado and the curves."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from dynmod_qt.analysis.sensitivity.curves import POINTS, Curve, Curves, trace_curves
from dynmod_qt.analysis.sensitivity.runs import Outcomes, Status
from dynmod_qt.analysis.sensitivity.sobol import is_constant
from dynmod_qt.progress import Progress
from dynmod_qt.report.charts import BLUE, GREY, ORANGE, Bars, Chart, Mark, Series
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Column, Formatted, Page, Row, Table
from dynmod_qt.report.sensitivity.subject import (
    Studied,
    failure_counts,
    failure_reasons,
    row_label,
    value_cells,
    value_format,
)
from dynmod_qt.study.parameter import with_unit
from dynmod_qt.study.sensitivity.factor_list import factors
from dynmod_qt.text.language import _, join_words

MOST_BARS = 12


def curves_page(studied: Studied, progress: Progress) -> Page:
    found = trace_curves(
        studied.question, factors(studied.question.values, studied.question.baseline), progress
    )
    ranked = found.ranked()
    top = ranked[0]
    if not top.solved.size:
        raise studied.no_result()
    reach = np.concatenate([curve.solved for curve in ranked])
    one_changed = _("Among all the values tried, with one parameter changed at a time.")
    return Page(
        figures=[
            studied.base_figure(found.base),
            studied.figure(_("Lowest reached"), float(reach.min()), one_changed),
            studied.figure(_("Highest reached"), float(reach.max()), one_changed),
        ],
        sentence=_sentence(studied, ranked),
        warnings=list(_warnings(studied, found)),
        charts=[_tornado(studied, found), *_curve_charts(studied, found)],
        tables=[_ranking(studied, ranked), _points(studied, ranked)],
        data=lambda: json_ready(studied.data(found.base) | {"curves": dict(map(_curve_data, ranked))}),
    )


def _curve_data(curve: Curve) -> tuple[str, dict[str, Any]]:
    numbers = {"swing": curve.swing, "values": curve.values, "results": curve.outcomes.results}
    return curve.factor.key, numbers | failure_counts(curve.outcomes)


def _sentence(studied: Studied, ranked: Sequence[Curve]) -> str:
    moving = [curve for curve in ranked if curve.solved.size and not is_constant(curve.solved)]
    if not moving:
        return _("“{result}” does not depend on these parameters.", result=studied.name)
    top, subject = moving[0], moving[0].factor.varied
    results = top.outcomes.results
    first, last = sorted((np.nanargmin(results), np.nanargmax(results)))
    sentence = _(
        "Over these ranges, “{parameter}” matters most: from {low} to {high}, "
        "it takes “{result}” from {start} to {end}.",
        parameter=subject.title(),
        low=subject.quote(top.values[first], 4),
        high=subject.quote(top.values[last], 4),
        result=studied.name,
        start=studied.quote(results[first]),
        end=studied.quote(results[last]),
    )
    if len(moving) == 1:
        return sentence
    return sentence + " " + _("Next comes “{parameter}”.", parameter=moving[1].factor.varied.title())


def _warnings(studied: Studied, found: Curves) -> Iterator[str]:
    if np.isnan(found.base):
        yield _("The scenario as entered has no result: the bars start from the middle of their curves.")
    if gaps := [curve for curve in found.curves if curve.outcomes.count(Status.SOLVED) < POINTS]:
        joined = Outcomes(
            np.concatenate([curve.outcomes.results for curve in gaps]),
            np.concatenate([curve.outcomes.status for curve in gaps]),
        )
        warning = _(
            "Some values of {names} give no result, so their curves and bars stop short.",
            names=join_words(_("“{text}”", text=curve.factor.varied.title()) for curve in gaps),
        )
        yield f"{warning} {failure_reasons(joined)}"
    yield from studied.cautions(curve.factor.varied for curve in found.curves)


def _tornado(studied: Studied, found: Curves) -> Chart:
    shown = [curve for curve in found.ranked() if curve.solved.size][:MOST_BARS][::-1]
    base = np.array([np.median(curve.solved) if np.isnan(found.base) else found.base for curve in shown])
    low, high = (np.array([curve.solved[end] for curve in shown]) - base for end in (0, -1))
    series = [
        Series(_("At the low value"), low, mark=Mark.BARS, colour=ORANGE, base=base),
        Series(_("At the high value"), high, mark=Mark.BARS, colour=BLUE, base=base),
    ]
    # Where a curve turns, both bars point the same way, and the longer must not hide the shorter.
    if (hidden := (low * high > 0) & (abs(low) < abs(high))).any():
        series.append(Series("", np.where(hidden, low, np.nan), mark=Mark.BARS, colour=ORANGE, base=base))
    return Chart(
        _("What matters most"),
        series,
        y_title=studied.heading,
        categories=[curve.factor.varied.title() for curve in shown],
        y_format=studied.format,
        bars=Bars.OVERLAID,
        horizontal=True,
        from_zero=False,
    )


def _curve_charts(studied: Studied, found: Curves) -> Iterator[Chart]:
    """Parameters of one kind, such as the deaths of each age, share a chart."""
    kinds: dict[tuple[str, bool], list[Curve]] = {}
    for curve in found.ranked():
        kinds.setdefault((curve.factor.varied.label, curve.factor.varied.is_coefficient), []).append(curve)
    for (label, is_coefficient), curves in kinds.items():
        subject = curves[0].factor.varied
        title = _("{name}, coefficient", name=_(label)) if is_coefficient else _(label)
        series = [
            Series(curve.factor.varied.title(), curve.outcomes.results, curve.values) for curve in curves
        ]
        entered = [curve.factor.varied.current(studied.question.values) for curve in curves]
        if marked := [value for value in entered if value is not None and not np.isnan(found.base)]:
            series.append(Series(_("As entered"), [found.base] * len(marked), marked, Mark.POINTS, GREY))
        yield Chart(
            title,
            series,
            with_unit(title, subject.unit_text(studied.scenario.currency)),
            studied.heading,
            x_format=value_format(subject, *curves[0].values),
            y_format=studied.format,
            from_zero=False,
        )


def _ranking(studied: Studied, ranked: Sequence[Curve]) -> Table:
    columns = [Column(title) for title in (_("Parameter"), _("As entered"), _("Low"), _("High"))]
    results = (_("Result at low"), _("Result at high"), _("Swing"))
    rows = []
    for curve in ranked:
        factor, ends = curve.factor, curve.outcomes.results[[0, -1]].tolist()
        cells = value_cells(
            factor.varied, factor.varied.current(studied.question.values), factor.low, factor.high
        )
        rows.append(Row([row_label(factor.varied, studied.scenario.currency), *cells, *ends, curve.swing]))
    note = _("The swing is the gap between the highest and lowest results. It depends on the range chosen.")
    columns += [Column(with_unit(title, studied.unit), studied.format) for title in results]
    return Table(_("Ranking"), columns, rows, f"{studied.scope()} {note}")


def _points(studied: Studied, ranked: Sequence[Curve]) -> Table:
    """Every second point, which is each tenth of the range."""
    rows = []
    for curve in ranked:
        subject, values = curve.factor.varied, curve.values[::2].tolist()
        style = value_format(subject, *values, digits=4)
        label = row_label(subject, studied.scenario.currency)
        rows.append(Row([label, *(Formatted(value, style) for value in values)], strong=True))
        label = with_unit(studied.name, studied.unit)
        rows.append(Row([label, *curve.outcomes.results[::2].tolist()], studied.format))
    columns = [Column(_("Point")), *(Column(str(number + 1)) for number in range(POINTS // 2 + 1))]
    return Table(_("Curves"), columns, rows, _("Each parameter's values, with the result below them."))
