"""The page of why years differ: the fixed and random LTRE by rate, age band and season."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from dynmod_qt.analysis.seasonal.runs import SeasonalSetup
from dynmod_qt.errors import InputError, NoSolutionError
from dynmod_qt.model.arrays import Array, added_up
from dynmod_qt.model.seasonal import FixedLtre, RandomLtre, fixed_ltre, random_ltre
from dynmod_qt.progress import Progress
from dynmod_qt.report.charts import FLOW_COLOURS, GREY, ORANGE, Bars, Chart, Mark, Series
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Column, Figure, Page, Row, Table, Topic
from dynmod_qt.report.seasonal.solving import unused_rows_warning, valid_setup
from dynmod_qt.study.examples.seasonal.flocks import has_ndiagnes_births
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.seasonal.layout import layout_of
from dynmod_qt.study.sections.seasonal.parameters import COLUMNS
from dynmod_qt.text.direction import isolated
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import PERCENT, RATIO, Format

CONTRIBUTION = Format(4, signed=True)
_VARIANCE = Format(6)
_RATE_COLOURS = {"fertility": FLOW_COLOURS["births"], "prolificacy": ORANGE, "death": FLOW_COLOURS["deaths"]}


@dataclass(frozen=True)
class _Split:
    """One way of adding up the contributions. `parts` has what the contributions have before their cells."""

    key: str
    title: str
    keys: list[str]
    names: list[str]
    parts: list[Array]
    colours: dict[str, str] = field(default_factory=dict)


class _Splits(NamedTuple):
    by_rate: _Split
    by_band: _Split
    by_season: _Split


def has_several_years(study: Study, scenario: Scenario) -> bool:
    return len(layout_of(scenario.values).years) > 1


def years_setup(scenario: Scenario) -> SeasonalSetup:
    setup = valid_setup(scenario)
    if setup.flock.years < 2:
        raise InputError(
            _(
                "This needs several years in the table of rates. Add a year or import a table there, "
                "or try the example of the N'Diagne sheep."
            )
        )
    return setup


def _splits(setup: SeasonalSetup, contribution: dict[str, Array]) -> _Splits:
    layout = setup.layout
    cells = added_up(contribution)
    rates = list(contribution)
    by_rate = [contribution[rate].sum(axis=(-2, -1)) for rate in rates]
    by_band, by_season = (list(np.moveaxis(cells.sum(axis=axis), -1, 0)) for axis in (-2, -1))
    ages = [f"{age:g}" for age in layout.bands["F"]]
    seasons = list(layout.seasons)
    return _Splits(
        _Split(
            "contribution",
            _("By rate"),
            rates,
            [COLUMNS[rate].title() for rate in rates],
            by_rate,
            _RATE_COLOURS,
        ),
        _Split("by_band", _("By age band"), ages, _band_names(setup), by_band),
        _Split("by_season", _("By season"), seasons, seasons, by_season),
    )


def _band_names(setup: SeasonalSetup) -> list[str]:
    return [_("{ages} months", ages=ages) for ages in setup.layout.band_names("F")]


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    setup = years_setup(scenario)
    fixed = fixed_ltre(setup.flock)
    progress(0.6)
    random = random_ltre(setup.flock)
    if not (np.isfinite(fixed.explained).all() and np.isfinite(random.explained)):
        raise NoSolutionError(
            _(
                "The years cannot be compared: the herd's growth does not come from breeding females. "
                "Check fertility, death and the last age of females."
            )
        )
    years = [str(year) for year in setup.layout.years]
    splits, random_splits = _splits(setup, fixed.contribution), _splits(setup, random.contribution)
    return Page(
        figures=list(_figures(years, fixed, random)),
        sentence=_sentence(years, fixed, random_splits),
        warnings=[*unused_rows_warning(setup), *_assumed_births(scenario)],
        charts=[
            *(_fixed_chart(years, fixed, split) for split in splits),
            _potential_chart(years, fixed),
            *_random_charts(setup, random),
        ],
        tables=[
            *(_fixed_table(years, fixed, split) for split in splits),
            _random_table(setup, random),
            _random_totals(random, random_splits),
        ],
        data=lambda: json_ready(
            _data(years, fixed, splits) | {"random": _random_data(random, random_splits)}
        ),
    )


def _assumed_births(scenario: Scenario) -> Iterator[str]:
    if has_ndiagnes_births(scenario.values.get("seasonal.rates") or ()):
        yield _(
            "Do not rely on N'Diagne's contributions by season. They rest on a calendar of births that is "
            "assumed here, and 16 of the 36 have the opposite sign to the published ones. The herd is of "
            "females alone."
        )


def _figures(years: list[str], fixed: FixedLtre, random: RandomLtre) -> Iterator[Figure]:
    formula = _(
        "The growth potential of a year in which each rate is its mean over the {count} years.\n\n"
        "yearly multiplication with no offtake and no intake",
        count=len(years),
    )
    reference = float(fixed.reference_multiplication)
    yield Figure(_("Reference potential"), reference, RATIO, explanation=formula)
    for label, index in (
        (_("Best year"), int(fixed.multiplication.argmax())),
        (_("Worst year"), int(fixed.multiplication.argmin())),
    ):
        formula = _(
            "The growth potential if the rates of {year} repeated for ever.\n\n"
            "reference + difference\n= {reference} + ({difference})",
            year=years[index],
            reference=RATIO(reference),
            difference=RATIO(fixed.difference[index]),
        )
        yield Figure(label, float(fixed.multiplication[index]), RATIO, "", formula, remark=years[index])
    formula = _(
        "How much the potential varies from year to year.\n\n"
        "standard deviation ÷ reference\n= {spread} ÷ {reference}",
        spread=Format(4)(float(fixed.multiplication.std(ddof=1))),
        reference=RATIO(reference),
    )
    yield Figure(_("Yearly variation"), math.sqrt(random.observed), PERCENT, explanation=formula)


def _sentence(years: list[str], fixed: FixedLtre, random_splits: _Splits) -> str:
    if not any(part.any() for part in fixed.contribution.values()):
        return _(
            "The years have the same fertility, prolificacy and death of females, so the same potential."
        )
    worst = int(fixed.multiplication.argmin())
    rate = min(fixed.contribution, key=lambda name: fixed.contribution[name][worst].sum())
    sentence = _(
        "In {year}, the worst year, the rate that cost most was {rate} ({amount}).",
        year=years[worst],
        rate=COLUMNS[rate].title().lower(),
        amount=CONTRIBUTION(fixed.contribution[rate][worst].sum()),
    )
    by_rate = random_splits.by_rate
    if (total := float(sum(by_rate.parts))) > 1e-20:
        most = int(np.argmax(by_rate.parts))
        sentence += " " + _(
            "Over all the years, {rate} accounts for {share} of the variance explained.",
            rate=by_rate.names[most].lower(),
            share=PERCENT(float(by_rate.parts[most]) / total),
        )
    return sentence


def _fixed_chart(years: list[str], fixed: FixedLtre, split: _Split) -> Chart:
    series = [
        Series(name, part, mark=Mark.BARS, colour=split.colours.get(key, ""))
        for key, name, part in zip(split.keys, split.names, split.parts, strict=True)
        if part.any()
    ]
    series.append(Series(_("Actual difference"), fixed.difference, mark=Mark.POINTS, colour=GREY))
    y_title = _("Contribution to the potential")
    return Chart(split.title, series, _("Year"), y_title, years, y_format=CONTRIBUTION, bars=Bars.STACKED)


def _potential_chart(years: list[str], fixed: FixedLtre) -> Chart:
    reference = np.full(len(years), fixed.reference_multiplication)
    series = [
        Series(_("Growth potential"), fixed.multiplication),
        Series(_("Reference potential"), reference, colour=GREY, dashed=True),
    ]
    y_title = _("Yearly multiplication")
    return Chart(_("Growth potential"), series, _("Year"), y_title, years, y_format=RATIO, from_zero=False)


def _random_charts(setup: SeasonalSetup, random: RandomLtre) -> Iterator[Chart]:
    for title, x_title, names, axis in (
        (_("Variance by age band"), _("Age band"), _band_names(setup), 0),
        (_("Variance by season"), _("Season"), list(setup.layout.seasons), 1),
    ):
        series = [
            Series(COLUMNS[rate].title(), part.sum(axis=axis), mark=Mark.BARS, colour=_RATE_COLOURS[rate])
            for rate, part in random.contribution.items()
            if part.any()
        ]
        if series:
            y_title = _("Contribution to the variance")
            yield Chart(title, series, x_title, y_title, names, y_format=_VARIANCE, bars=Bars.STACKED)


def _fixed_table(years: list[str], fixed: FixedLtre, split: _Split) -> Table:
    titles = [*split.names, _("Sum of contributions"), _("Actual difference")]
    columns = [
        Column(_("Year")),
        Column(_("Growth potential"), RATIO),
        *(Column(title, CONTRIBUTION) for title in titles),
    ]
    numbers = np.column_stack(
        [fixed.multiplication, *split.parts, fixed.explained, fixed.difference]
    ).tolist()
    note = _("Fixed LTRE: the contributions add up to nearly the year's difference from the reference.")
    return Table(
        split.title, columns, [Row([year, *row]) for year, row in zip(years, numbers, strict=True)], note
    )


def _random_table(setup: SeasonalSetup, random: RandomLtre) -> Table:
    rows = [
        Row([f"{COLUMNS[rate].title()}, {isolated(name)}", elasticity, variation, contribution])
        for rate, part in random.contribution.items()
        for name, elasticity, variation, contribution in zip(
            _band_names(setup),
            random.elasticity[rate].tolist(),
            random.variation[rate].tolist(),
            part.sum(axis=0).tolist(),
            strict=True,
        )
        if elasticity and variation > 0
    ]
    rows += [
        Row([_("Sum of contributions"), "", "", float(random.explained)], strong=True),
        Row([_("Observed variance"), "", "", float(random.observed)], strong=True),
    ]
    columns = [
        Column(""),
        Column(_("Elasticity"), Format(4)),
        Column(_("Coefficient of variation"), PERCENT),
        Column(_("Contribution to the variance"), _VARIANCE),
    ]
    note = _(
        "Random LTRE: elasticity² × CV², against variance ÷ reference². "
        "The sum differs from it where rates vary together."
    )
    return Table(_("Variance by rate and band"), columns, rows, note)


def _random_totals(random: RandomLtre, splits: _Splits) -> Table:
    total, rows = float(random.explained) or math.nan, []
    for split in splits:
        rows.append(Row([split.title, "", ""], strong=True))
        rows += [
            Row([name, float(part), float(part) / total])
            for name, part in zip(split.names, split.parts, strict=True)
        ]
    columns = [
        Column(""),
        Column(_("Contribution to the variance"), _VARIANCE),
        Column(_("Share of the sum"), PERCENT),
    ]
    return Table(_("Shares of the variance"), columns, rows)


def _data(years: list[str], fixed: FixedLtre, splits: _Splits) -> dict[str, Any]:
    def year_data(index: int) -> dict[str, Any]:
        return {
            "max_multiplication": fixed.multiplication[index],
            "difference": fixed.difference[index],
            "explained": fixed.explained[index],
            **{
                split.key: dict(zip(split.keys, np.array(split.parts)[:, index], strict=True))
                for split in splits
            },
        }

    return {
        "reference_multiplication": fixed.reference_multiplication,
        "years": {year: year_data(index) for index, year in enumerate(years)},
    }


def _random_data(random: RandomLtre, splits: _Splits) -> dict[str, Any]:
    def by_band(rates: dict[str, Array]) -> dict[str, Any]:
        return {
            rate: dict(zip(splits.by_band.keys, of_bands, strict=True)) for rate, of_bands in rates.items()
        }

    return {
        "observed": random.observed,
        "explained": random.explained,
        **{split.key: dict(zip(split.keys, split.parts, strict=True)) for split in splits},
        "elasticity": by_band(random.elasticity),
        "variation": by_band(random.variation),
    }


LTRE = Topic(
    "ltre",
    N_("Why years differ"),
    N_("Which rates, ages and seasons make a good or a bad year?"),
    _describe,
    applies=has_several_years,
)
