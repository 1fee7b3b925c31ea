"""The page of all parameters at once: the result's spread, and the Sobol indices."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dynmod_qt.analysis.sensitivity.runs import Status
from dynmod_qt.analysis.sensitivity.sobol import Uncertainty, analyse, is_constant
from dynmod_qt.progress import Progress
from dynmod_qt.report.charts import BLUE, SKY, Chart, Mark, Series
from dynmod_qt.report.formats import WHOLE_PERCENT
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Column, Figure, Page, Row, Table
from dynmod_qt.report.sensitivity.curves import MOST_BARS
from dynmod_qt.report.sensitivity.subject import (
    Studied,
    failure_counts,
    failure_reasons,
    row_label,
    value_cells,
)
from dynmod_qt.study.parameter import with_unit
from dynmod_qt.study.sections.sensitivity.settings import DISTRIBUTION, SAMPLES, SEED, setting
from dynmod_qt.study.sensitivity.factor_list import factors
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import PERCENT, WHOLE

QUANTILES = (0.05, 0.25, 0.5, 0.75, 0.95)
ORDERS = ("first_order", "total_order")
_BINS = 30


def sobol_page(studied: Studied, progress: Progress) -> Page:
    question, values = studied.question, studied.question.values
    samples, seed = int(setting(values, SAMPLES)), int(setting(values, SEED))
    found = analyse(question, factors(values, question.baseline), samples, seed, progress)
    if not found.results.size:
        raise studied.no_result()
    base = float(question.outcomes([], np.empty((0, 1))).results[0])
    low, median, high = np.quantile(found.results, [0.05, 0.5, 0.95]).tolist()
    order = np.argsort(-np.nan_to_num(found.indices.estimates[1]), kind="stable").tolist()
    figures = [
        studied.base_figure(base),
        studied.figure(
            _("Median of the draws"), median, _("Half of the draws give less, and half give more.")
        ),
        studied.figure(_("Low estimate"), low, _("One draw in twenty gives less than this.")),
        studied.figure(_("High estimate"), high, _("One draw in twenty gives more than this.")),
    ]
    if question.result == "npv":
        meaning = _("The share of the draws in which the net present value is above zero.")
        figures[1] = Figure(
            _("Pays, within these ranges"), _share_above_zero(found), PERCENT, explanation=meaning
        )
    charts = [] if is_constant(found.results) else [_histogram(studied, found)]
    charts += [] if np.isnan(found.indices.estimates).all() else [_index_chart(found, order)]
    return Page(
        figures=figures,
        sentence=_sentence(studied, found, low, high, order[0]),
        warnings=list(_warnings(studied, found)),
        charts=charts,
        tables=[
            _index_table(studied, found, order),
            _spread_table(studied, found),
            _range_table(studied, found),
        ],
        data=lambda: json_ready(studied.data(base) | {"samples": samples, "seed": seed} | _data(found)),
    )


def _data(found: Uncertainty) -> dict[str, Any]:
    keys, indices, results = [factor.key for factor in found.factors], found.indices, found.results
    data: dict[str, Any] = {}
    for index, name in enumerate(ORDERS):
        data[name] = dict(zip(keys, indices.estimates[index], strict=True))
        data[f"{name}_interval"] = dict(zip(keys, indices.intervals[:, index].T, strict=True))
    return data | {
        "mean": results.mean(),
        "sd": results.std(),
        "quantiles": dict(zip(map(str, QUANTILES), np.quantile(results, QUANTILES), strict=True)),
        "share_above_zero": _share_above_zero(found),
        "runs": found.runs.results.size,
        **failure_counts(found.runs),
        "samples_used": dict(zip(keys, indices.rows, strict=True)),
    }


def _share_above_zero(found: Uncertainty) -> float:
    return float((found.results > 0).mean())


def _sentence(studied: Studied, found: Uncertainty, low: float, high: float, top: int) -> str:
    if is_constant(found.results):
        return _("“{result}” does not depend on these parameters.", result=studied.name)
    sentence = _(
        "In nine draws out of ten, “{result}” lies between {low} and {high}.",
        result=studied.name,
        low=studied.quote(low),
        high=studied.quote(high),
    )
    share = found.indices.estimates[1, top]
    if np.isnan(share) or len(found.factors) == 1:
        return sentence
    cause = _(
        "“{parameter}” weighs most in this uncertainty ({share}): measure it first.",
        parameter=found.factors[top].varied.title(),
        share=WHOLE_PERCENT(share),
    )
    return f"{sentence} {cause}"


def _warnings(studied: Studied, found: Uncertainty) -> Iterator[str]:
    runs = found.runs
    if failed := runs.results.size - runs.count(Status.SOLVED):
        count = _(
            "Runs with no result: {failed} of {runs} ({share}).",
            failed=WHOLE(failed),
            runs=WHOLE(runs.results.size),
            share=PERCENT(failed / runs.results.size),
        )
        effect = _(
            "The figures describe the other runs alone, and may leave out the worst cases. The shares are "
            "then approximate, and may understate the parameters at fault: narrow their ranges."
        )
        yield f"{count} {failure_reasons(runs)} {effect}"
        if np.isnan(found.indices.estimates).any() and not is_constant(found.results):
            yield _("Too few runs have a result to estimate every share.")
    yield from studied.cautions(factor.varied for factor in found.factors)


def _index_chart(found: Uncertainty, order: list[int]) -> Chart:
    shown, indices = order[:MOST_BARS][::-1], found.indices
    series = [
        Series(
            name,
            indices.estimates[index, shown],
            mark=Mark.BARS,
            colour=colour,
            low=indices.intervals[0, index, shown],
            high=indices.intervals[1, index, shown],
        )
        for index, (name, colour) in enumerate(((_("Alone"), SKY), (_("With interactions"), BLUE)))
    ]
    return Chart(
        _("Where the uncertainty comes from"),
        series,
        y_title=_("Share of the uncertainty (%)"),
        categories=[found.factors[index].varied.title() for index in shown],
        y_format=PERCENT,
        horizontal=True,
    )


def _histogram(studied: Studied, found: Uncertainty) -> Chart:
    results = found.results
    ends = np.quantile(results, [0.001, 0.999])
    # The rare draws beyond the ends join the outer bars, so that they do not squeeze all the others.
    counts, edges = np.histogram(results.clip(*ends), _BINS)
    return Chart(
        _("Spread of the result"),
        [Series("", counts / results.size, (edges[:-1] + edges[1:]) / 2, Mark.BARS, BLUE)],
        studied.heading,
        _("Share of the draws (%)"),
        x_format=studied.format,
        y_format=PERCENT,
    )


def _index_table(studied: Studied, found: Uncertainty, order: list[int]) -> Table:
    indices = found.indices
    titles = [_("Alone"), _("Alone, from"), _("Alone, to")]
    titles += [_("With interactions"), _("With interactions, from"), _("With interactions, to")]
    numbers = np.concatenate([indices.estimates[None], indices.intervals]).T.reshape(len(order), -1)
    rows = [Row([found.factors[i].varied.title(), *numbers[i].tolist(), int(indices.rows[i])]) for i in order]
    note = _(
        "The share of the result's variance that a parameter causes alone, then with its interactions with "
        "the others. Each has its 95 % interval; a share near zero may come out negative."
    )
    columns = [
        Column(_("Parameter")),
        *(Column(title, PERCENT) for title in titles),
        Column(_("Samples used"), WHOLE),
    ]
    return Table(_("Share of the uncertainty, by parameter"), columns, rows, f"{studied.scope()} {note}")


def _spread_table(studied: Studied, found: Uncertainty) -> Table:
    results, draws = found.results, found.draws
    rows = [
        Row([_("Mean of the draws"), float(results.mean())]),
        Row([_("Standard deviation"), float(results.std())]),
    ]
    rows += [
        Row([_("{share} of the draws are below", share=WHOLE_PERCENT(share)), float(quantile)])
        for share, quantile in zip(QUANTILES, np.quantile(results, QUANTILES), strict=True)
    ]
    rows += [
        Row([_("Draws above zero"), _share_above_zero(found)], PERCENT),
        Row([_("Draws with a result"), results.size], WHOLE),
        Row([_("Draws with no solution"), draws.count(Status.NO_SOLUTION)], WHOLE),
        Row([_("Invalid draws"), draws.count(Status.INVALID)], WHOLE),
    ]
    columns = [Column(_("Statistic")), Column(with_unit(studied.name, studied.unit), studied.format)]
    return Table(_("Spread"), columns, rows, _("The parameters are drawn independently of one another."))


def _range_table(studied: Studied, found: Uncertainty) -> Table:
    rows = []
    for factor in found.factors:
        centre = None if factor.distribution == "uniform" else factor.centre
        deviation = factor.sd if factor.distribution == "normal" else None
        cells = value_cells(factor.varied, factor.low, factor.high, centre, deviation)
        label = row_label(factor.varied, studied.scenario.currency)
        rows.append(Row([label, DISTRIBUTION.show(factor.distribution), *cells]))
    titles = (_("Parameter"), _("Distribution"), _("Low"), _("High"), _("Centre"), _("Standard deviation"))
    return Table(_("Ranges"), [Column(title) for title in titles], rows)
