"""The page that sets the years' results and rates against the user's own yearly figures."""

import math
from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from dynmod_qt.analysis.seasonal.runs import SeasonalSetup
from dynmod_qt.analysis.seasonal.years import Correlation, correlate, cycle_series, yearly_series
from dynmod_qt.errors import InputError, Problem
from dynmod_qt.model.arrays import Array
from dynmod_qt.model.seasonal import fixed_ltre
from dynmod_qt.progress import Progress
from dynmod_qt.report.charts import GREY, Chart, Mark, Series
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Column, Figure, Page, Row, Table, Topic
from dynmod_qt.report.seasonal.ltre import CONTRIBUTION, has_several_years, years_setup
from dynmod_qt.report.seasonal.solving import solved
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.seasonal.calendar import phases_text
from dynmod_qt.study.sections.seasonal.parameters import (
    CONTRIBUTIONS,
    CYCLE_RESULTS,
    DISCOUNT_RATE,
    FIGURE_NAMES,
    FIGURES,
    PLOTTED,
    PLOTTED_BAND,
    PLOTTED_SEASON,
)
from dynmod_qt.study.validation import require_valid
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, RATIO, Format, exact

_COEFFICIENT = Format(2, signed=True)


def figure_name(values: Values, key: str) -> str:
    return str(values.get(FIGURE_NAMES[key].path) or FIGURE_NAMES[key].title())


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    setup, values = years_setup(scenario), scenario.values
    require_valid(values, "ltre")
    own = _own_figures(setup)
    season, band = _narrowing(setup)
    plotted = actual(values, PLOTTED.path)
    series = yearly_series(setup.flock, fixed_ltre(setup.flock), season, band)
    progress(0.4)
    state = solved(setup) if plotted in CYCLE_RESULTS else setup.solve()
    if not state.failure:
        series |= cycle_series(state, setup.number(DISCOUNT_RATE.path))
    names = {key: figure_name(values, key) for key in own}
    titles = {name: _title(setup, name, season, band) for name in series}
    found = {key: {name: correlate(x, y) for name, y in series.items()} for key, x in own.items()}
    years = [str(year) for year in setup.layout.years]
    style = _style(plotted)
    by_year = np.column_stack([series[plotted], *own.values()]).tolist()

    def chart(key: str) -> Chart:
        points = _points(own[key], series[plotted], years, found[key][plotted])
        return Chart(names[key], points, names[key], titles[plotted], y_format=style, from_zero=False)

    return Page(
        figures=[_figure(names[key], found[key][plotted]) for key in own],
        sentence=_sentence(*next((names[key], found[key][plotted]) for key in own)),
        warnings=list(_warnings(setup)),
        charts=[chart(key) for key in own],
        tables=[
            _all_correlations(names, titles, found),
            Table(
                _("By year"),
                [Column(_("Year")), Column(titles[plotted], style), *map(Column, names.values())],
                [Row([year, *row]) for year, row in zip(years, by_year, strict=True)],
            ),
        ],
        data=lambda: json_ready(
            {
                "years": setup.layout.years,
                "series": series,
                "correlation": {
                    key: {name: asdict(correlation) for name, correlation in found[key].items()}
                    for key in own
                },
            }
        ),
    )


def _own_figures(setup: SeasonalSetup) -> dict[str, Array]:
    """Along the years of the table of rates, for the figures that have a value in one of them."""
    rows = {row["year"]: row for row in setup.values.get(FIGURES.path) or () if row}
    figures = {
        key: np.array([rows.get(year, {}).get(key, np.nan) for year in setup.layout.years], dtype=float)
        for key in FIGURE_NAMES
    }
    if not (given := {key: by_year for key, by_year in figures.items() if np.isfinite(by_year).any()}):
        raise InputError(
            _(
                "Type, paste or import your own figures, such as rainfall, for the years {years}.",
                years=phases_text(year or 0 for year in setup.layout.years),
            )
        )
    return given


def _narrowing(setup: SeasonalSetup) -> tuple[int | None, int | None]:
    """The positions of the chosen season and band."""
    layout = setup.layout
    season, age = setup.values.get(PLOTTED_SEASON.path), setup.values.get(PLOTTED_BAND.path)
    if season is not None and layout.season_named(season) is None:
        message = _(
            "The season to plot, “{name}”, is not in the calendar. Choose from: {seasons}.",
            name=season[:40],
            seasons=", ".join(layout.seasons),
        )
        raise InputError(Problem(message, PLOTTED_SEASON.path))
    if age is not None and age not in layout.bands["F"]:
        message = _(
            "No band of females starts at {age} months, the age to plot. Choose from: {ages}.",
            age=exact(age),
            ages=" · ".join(map(exact, layout.bands["F"])),
        )
        raise InputError(Problem(message, PLOTTED_BAND.path))
    return (
        None if season is None else list(layout.seasons).index(layout.season_named(season) or ""),
        None if age is None else layout.bands["F"].index(age),
    )


def _title(setup: SeasonalSetup, name: str, season: int | None, band: int | None) -> str:
    title = PLOTTED.show(name)
    parts = [title[0].upper() + title[1:]]
    if name != "max_multiplication" and name not in CYCLE_RESULTS:
        parts += [] if band is None else [_("{ages} months", ages=setup.layout.band_names("F")[band])]
        parts += [] if season is None else [list(setup.layout.seasons)[season]]
    return ", ".join(parts)


def _style(name: str) -> Format:
    if name in CYCLE_RESULTS:
        return AMOUNT
    if name in CONTRIBUTIONS:
        return CONTRIBUTION
    return RATIO if name in ("max_multiplication", "prolificacy") else Format(4)


def _points(x: Array, y: Array, years: list[str], correlation: Correlation) -> list[Series]:
    known = np.isfinite(x) & np.isfinite(y)
    series = [
        Series(_("Years"), y[known], x[known], Mark.POINTS, point_names=np.array(years)[known].tolist())
    ]
    if math.isfinite(correlation.slope):
        ends = np.array([x[known].min(), x[known].max()])
        line = correlation.intercept + correlation.slope * ends
        series.append(Series(_("Line of best fit"), line, ends, colour=GREY, dashed=True))
    return series


def _figure(name: str, correlation: Correlation) -> Figure:
    formula = _(
        "From −1 to 1: near 0, the two do not move together. 95 % interval: {low} to {high}.\n\n"
        "Pearson's correlation over {count} years",
        low=_COEFFICIENT(correlation.low),
        high=_COEFFICIENT(correlation.high),
        count=correlation.years,
    )
    label = _("Correlation with {name}", name=name)
    return Figure(label, correlation.coefficient, _COEFFICIENT, explanation=formula)


def _sentence(name: str, correlation: Correlation) -> str:
    if math.isnan(correlation.coefficient):
        sentence = N_("{name}: a correlation needs three years or more, in which both figures vary.")
    elif correlation.low > 0:
        sentence = N_(
            "Over {count} years, this result rises with “{name}”. That alone does not prove a cause."
        )
    elif correlation.high < 0:
        sentence = N_(
            "Over {count} years, this result falls as “{name}” rises. That alone does not prove a cause."
        )
    else:
        sentence = N_(
            "Over {count} years, this result shows no link with “{name}” that chance could not give."
        )
    return _(sentence, name=name, count=correlation.years)


def _warnings(setup: SeasonalSetup) -> Iterator[str]:
    given = {int(row["year"]) for row in setup.values[FIGURES.path] if row}
    if others := sorted(year for year in given if year not in setup.layout.years):
        yield _(
            "Your figures for {years} are not used: the table of rates has none.", years=phases_text(others)
        )


def _all_correlations(
    names: dict[str, str], titles: dict[str, str], found: dict[str, dict[str, Correlation]]
) -> Table:
    columns = [Column("")]
    for name in names.values():
        columns += [Column(name, _COEFFICIENT), Column(_("95 % interval"))]
    rows = []
    for result, title in titles.items():
        correlations = [by_result[result] for by_result in found.values()]
        if any(math.isfinite(correlation.coefficient) for correlation in correlations):
            cells = [
                cell
                for correlation in correlations
                for cell in (correlation.coefficient, _interval(correlation))
            ]
            rows.append(Row([title, *cells]))
    note = _("Among many correlations, about one in twenty looks real by chance alone.")
    return Table(_("Correlations"), columns, rows, note)


def _interval(correlation: Correlation) -> str | None:
    if math.isnan(correlation.low):
        return None
    return _("{low} to {high}", low=_COEFFICIENT(correlation.low), high=_COEFFICIENT(correlation.high))


def _has_figures(study: Study, scenario: Scenario) -> bool:
    rows = scenario.values.get(FIGURES.path) or ()
    return any(row.keys() & FIGURE_NAMES.keys() for row in rows) and has_several_years(study, scenario)


YEARLY_FIGURES = Topic(
    "yearly_figures",
    N_("Your yearly figures"),
    N_("Do good years follow rainfall, or another figure of yours?"),
    _describe,
    applies=_has_figures,
)
