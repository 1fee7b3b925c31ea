"""The page of a projection's random runs."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dynmod_qt.analysis.random_runs import RandomRuns, Simulation, recent_or_new_runs, standard_error
from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import total
from dynmod_qt.progress import Progress
from dynmod_qt.report.charts import BLUE, ORANGE, SKY, VERMILION, Chart, Mark, Series
from dynmod_qt.report.formats import amounts_format, year_columns
from dynmod_qt.report.herd_words import money_unit
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Column, Figure, Formatted, Page, Row, Table, Topic
from dynmod_qt.report.solving import solved_projection
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.proj import events, yearly_changes
from dynmod_qt.study.sections.risk import BAD_YEARS, PROBABILITY, RUNS, SEED
from dynmod_qt.study.sections.shocks import NAME
from dynmod_qt.study.validation import require_valid
from dynmod_qt.study.values import section_of
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, PERCENT, WHOLE, YEAR, Format, exact

QUANTILES = {
    0.05: N_("Worst run in 20 (5 %)"),
    0.25: N_("Lower quartile (25 %)"),
    0.5: N_("Middle run (median)"),
    0.75: N_("Upper quartile (75 %)"),
    0.95: N_("Best run in 20 (95 %)"),
}
FEW_RUNS = 200


def quantiles(by_run: Array) -> Array:
    """Values that runs really took, so that heads stay whole."""
    return np.quantile(by_run, list(QUANTILES), axis=0, method="inverted_cdf")


def quantiles_by_key(by_run: Array) -> dict[str, Array]:
    return dict(zip(map(str, QUANTILES), quantiles(by_run), strict=True))


def chance_format(share: float) -> Format:
    """Whole percentages, except where they would make a rare event look impossible."""
    nearest_end = min(share, 1 - share)
    return Format(max(0, int(-np.floor(np.log10(nearest_end * 100)))) if nearest_end > 0 else 0, percent=True)


def chance_text(share: float) -> str:
    return chance_format(share)(share)


def share_of_runs(share: float, runs: int) -> str:
    """How a probability was found, and how precise it is."""
    return _(
        "= {count} ÷ {runs} runs, with a standard error of {error}",
        count=WHOLE(share * runs),
        runs=WHOLE(runs),
        error=PERCENT(np.sqrt(share * (1 - share) / runs)),
    )


def few_runs_warning(runs: int) -> Iterator[str]:
    if runs < FEW_RUNS:
        yield _("With so few runs these figures owe much to chance. Ask for 1,000 or more.")


def _calendar(runs: RandomRuns) -> Calendar:
    return Calendar.of(runs.expected.setup.values)


def _on_top_warning(runs: RandomRuns) -> Iterator[str]:
    changes = yearly_changes(runs.expected.setup.values).values()
    is_dated = events(runs.expected.setup.values) or any(
        section_of(path) == "herd" for _year, path in changes
    )
    if runs.struck.any() and is_dated:
        yield _("These bad years come on top of the changes typed in Projection, which happen in every run.")


def risk_page(runs: RandomRuns, currency: str) -> Page:
    return Page(
        figures=list(_figures(runs, currency)),
        sentence=" ".join(_sentences(runs)),
        warnings=[*few_runs_warning(len(runs.size)), *_on_top_warning(runs)],
        charts=list(_charts(runs, currency)),
        tables=list(_tables(runs, currency)),
        data=lambda: json_ready(_data(runs)),
    )


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    values = scenario.values
    require_valid(values, "risk")
    simulation, count = Simulation(solved_projection(scenario), values), int(actual(values, RUNS.path))
    runs = recent_or_new_runs(
        simulation, simulation.quickest(count), count, int(actual(values, SEED.path)), progress
    )
    return risk_page(runs, scenario.currency)


def _data(runs: RandomRuns) -> dict[str, Any]:
    data: dict[str, Any] = {
        "runs": len(runs.size),
        "seed": runs.seed,
        "mean_size": runs.size.mean(axis=0),
        "standard_error": standard_error(runs.size),
        "quantiles": quantiles_by_key(runs.size),
        "proj_size": total(runs.expected.year.end),
        "threshold": runs.threshold,
        "below_threshold": runs.below_threshold,
        "died_out": runs.died_out,
    }
    if (cash := runs.cash_flow) is not None:
        data["cash_flow"] = {
            "mean": cash.mean(axis=0),
            "standard_error": standard_error(cash),
            "quantiles": quantiles_by_key(cash),
            "negative": (cash < 0).mean(axis=0),
        }
    return data


def _figures(runs: RandomRuns, currency: str) -> Iterator[Figure]:
    final, count = runs.size[:, -1], len(runs.size)
    formula = _(
        "The herd at the end of the last year, averaged over the runs.\n\n"
        "= {sum} ÷ {runs} runs, with a standard error of {error}",
        sum=WHOLE(final.sum()),
        runs=WHOLE(count),
        error=AMOUNT(float(standard_error(final))),
    )
    yield Figure(_("Mean final herd"), float(final.mean()), AMOUNT, _("heads"), formula)
    below, gone = float(runs.below_threshold[-1]), float(runs.died_out[-1])
    meaning = _(
        "The runs in which the herd ends at least one year below {size} heads.",
        size=exact(round(runs.threshold, 1)),
    )
    yield Figure(
        _("Falls too low"), below, chance_format(below), "", f"{meaning}\n\n{share_of_runs(below, count)}"
    )
    meaning = _("The runs in which the herd ends at least one year with no female.")
    yield Figure(
        _("No female left"),
        gone,
        chance_format(gone),
        "",
        f"{meaning}\n\n{share_of_runs(gone, count)}",
    )
    if runs.cash_flow is not None:
        totals = runs.cash_flow.sum(axis=1)
        low, *_middle, high = quantiles(totals)
        formula = _(
            "Cash flow added up over the years, with no discounting, and averaged over the runs.\n\n"
            "In 9 runs out of 10 it is between {low} and {high}.",
            low=AMOUNT(low),
            high=AMOUNT(high),
        )
        yield Figure(_("Mean total cash"), float(totals.mean()), AMOUNT, money_unit(currency), formula)


def _sentences(runs: RandomRuns) -> Iterator[str]:
    final = runs.size[:, -1]
    low, *_middle, high = quantiles(final)
    yield _(
        "In 9 runs out of 10, the herd has {low} to {high} animals at the end of {when}.",
        when=_calendar(runs).phrase(runs.size.shape[1]),
        low=WHOLE(low),
        high=WHOLE(high),
    )
    if runs.struck.any():
        yield _(
            "With bad years it averages {mean}, against {usual} without them.",
            mean=AMOUNT(final.mean()),
            usual=AMOUNT(float(total(runs.expected.year.end[-1]))),
        )
    yield _(
        "It falls below {size} heads in {share} of the runs.",
        size=exact(round(runs.threshold, 1)),
        share=chance_text(runs.below_threshold[-1]),
    )
    yield _("The rates are taken as certain: doubt about them would widen this range.")


def _fan(by_run: Array, years: Array, expected: Array) -> list[Series]:
    lowest, low, median, high, highest = quantiles(by_run)
    return [
        Series(_("9 runs in 10"), median, years, Mark.BAND, SKY, low=lowest, high=highest),
        Series(_("Half of the runs"), median, years, Mark.BAND, BLUE, low=low, high=high),
        Series(_("Mean of the runs"), by_run.mean(axis=0), years, colour=BLUE),
        Series(_("PROJ, as typed"), expected, years, colour=ORANGE, dashed=True),
    ]


def _charts(runs: RandomRuns, currency: str) -> Iterator[Chart]:
    expected = runs.expected
    years = _calendar(runs).axis(runs.size.shape[1] + 1, first=0)
    start = float(total(expected.year.start[0]))
    sizes = _fan(np.insert(runs.size, 0, start, axis=1), years, np.append(start, total(expected.year.end)))
    sizes.append(
        Series(_("Smallest viable herd"), [runs.threshold] * len(years), years, colour=VERMILION, dashed=True)
    )
    yield Chart(_("Range of herd size"), sizes, _("Year"), _("Heads"), x_format=YEAR)
    if runs.cash_flow is not None and expected.production.money:
        cash = _fan(runs.cash_flow, years[1:], expected.production.money.cash_flow)
        unit = _("{unit} a year", unit=money_unit(currency))
        yield Chart(_("Range of cash flow"), cash, _("Year"), unit, x_format=YEAR)
    dangers = [
        Series(_("Falls too low"), runs.below_threshold, years[1:], colour=VERMILION),
        Series(_("No female left"), runs.died_out, years[1:], colour=BLUE),
    ]
    yield Chart(_("Risk so far"), dangers, _("Year"), _("Share of the runs"), x_format=YEAR, y_format=PERCENT)


def _tables(runs: RandomRuns, currency: str) -> Iterator[Table]:
    count, years = runs.size.shape
    columns = year_columns(years, _calendar(runs))

    def spread(by_run: Array, expected: Array, style: Format, quantile_style: Format) -> list[Row]:
        return [
            Row([_("Mean of the runs"), *by_run.mean(axis=0).tolist()], style, strong=True),
            Row([_("Standard error of the mean"), *standard_error(by_run).tolist()]),
            Row([_("PROJ, as typed"), *expected.tolist()], style),
            *(
                Row([_(label), *numbers.tolist()], quantile_style)
                for label, numbers in zip(QUANTILES.values(), quantiles(by_run), strict=True)
            ),
        ]

    rows = spread(runs.size, total(runs.expected.year.end), AMOUNT, WHOLE)
    rows.append(
        Row(
            [
                _("Has been below {size} heads", size=exact(round(runs.threshold, 1))),
                *runs.below_threshold.tolist(),
            ],
            PERCENT,
        )
    )
    rows.append(Row([_("Has died out"), *runs.died_out.tolist()], PERCENT))
    note = _(
        "Heads at the end of each year, from {runs} runs (draw no. {seed}).",
        runs=WHOLE(count),
        seed=runs.seed,
    )
    yield Table(_("Range of herd size"), columns, rows, note)
    if (cash := runs.cash_flow) is not None and (money := runs.expected.production.money):
        style = amounts_format(cash)
        rows = spread(cash, money.cash_flow, style, style)
        rows.append(Row([_("Runs that lose cash"), *(cash < 0).mean(axis=0).tolist()], PERCENT))
        yield Table(_("Range of cash flow"), columns, rows, _("In {unit}.", unit=money_unit(currency)))
    if runs.bad_years:
        titles = (_(NAME.label), _(PROBABILITY.label), _("Years struck in a run, on average"))
        struck = runs.struck.sum(axis=1).mean(axis=0)
        rows = [
            Row([row[NAME.path], Formatted(float(row[PROBABILITY.path]), PERCENT), float(times)])
            for row, times in zip(runs.bad_years, struck, strict=True)
        ]
        yield Table(_(BAD_YEARS.label), [Column(title) for title in titles], rows)


RISK = Topic("risk", N_("Risk"), N_("What could chance and bad years do to this herd?"), _describe)
TOPICS = (RISK,)
