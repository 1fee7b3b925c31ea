"""The page of a survey: many herders' years, pooled."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dynmod_qt.analysis.records.grouping import Groups, chosen_factors
from dynmod_qt.analysis.records.offer import FINEST, Offer, has_durations, offer_of, stable_year
from dynmod_qt.analysis.records.survey import Survey, screened_survey, survey_factors, survey_rates
from dynmod_qt.model.arrays import Integers
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.progress import Progress, part_of
from dynmod_qt.records.estimate import Estimate
from dynmod_qt.records.survey import OwnYear
from dynmod_qt.report.charts import BLUE, SKY, Chart, Mark, Series
from dynmod_qt.report.formats import SIGNED_WHOLE_PERCENT, WHOLE_PERCENT
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.own_year import growth_formula, if_the_rates_lasted, productivity_formula
from dynmod_qt.report.page import Cell, Column, Figure, Page, Row, Table, Topic
from dynmod_qt.report.records.left_out import guarded_page, left_out_json, left_out_tables, overruled
from dynmod_qt.report.records.rates import MOST_CHARTED_GROUPS, offer_json
from dynmod_qt.report.records.words import (
    estimate_cells,
    estimate_columns,
    estimate_json,
    group_heading,
    group_names,
    interval_columns,
    interval_note,
    remark,
)
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections import herd
from dynmod_qt.study.sections.records import INTERVIEWS, SURVEY_BY, SURVEY_LEFT_OUT
from dynmod_qt.study.species_words import words_for
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _, join_words
from dynmod_qt.text.numbers import PERCENT, SIGNED_PERCENT, WHOLE, YEAR, Format

_MOST_POINTS = 2000


@dataclass(frozen=True, eq=False)
class _Part:
    """The groups, or else all the herds as one. `offers` is empty where the age groups are not known."""

    groups: Groups
    herds: Integers
    totals: OwnYear
    own: Mapping[str, Estimate]
    offers: Sequence[Offer]

    @property
    def names(self) -> list[str]:
        return group_names(self.groups) if self.groups.factors else [_("All herds")]


def _part(survey: Survey, groups: Groups, values: Values, progress: Progress) -> _Part:
    pooled = survey.pooled(groups)
    offers = []
    if has_durations(values):
        rates = survey_rates(pooled, values, progress)
        of_groups = ({name: rate[group] for name, rate in rates.items()} for group in range(len(groups)))
        offers = [offer_of(own, values, [], (np.nan, np.nan)) for own in of_groups]
    return _Part(groups, np.bincount(groups.of_row), OwnYear.of(pooled.totals), pooled.own_year(), offers)


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    shared, values = study.shared, scenario.values
    survey = screened_survey(shared)
    factors = chosen_factors(shared, SURVEY_BY, survey_factors(shared), ())
    ways = [factors, []] if factors else [[]]
    parts = [
        _part(survey, survey.groups(by), values, part_of(progress, at, len(ways)))
        for at, by in enumerate(ways)
    ]
    each = OwnYear.of(survey.counts)
    warnings = list(_warnings(survey, parts[0], each, values))

    def data() -> dict[str, Any]:
        return {
            "interviews": len(survey.rows),
            "left_out": left_out_json(survey.rejections),
            "herd_column": survey.unit,
            "groups": _groups_json(parts[0]),
            "all": _groups_json(parts[-1])[0],
            "herds": _herds_json(survey, each),
            "warnings": [*overruled(survey.bias), *warnings],
        }

    page = Page(
        figures=list(_figures(parts[-1])),
        sentence="\n".join(_sentences(parts[-1], each, values)),
        warnings=warnings,
        charts=list(_charts(parts[0], each)),
        tables=[
            _year_table(parts, survey.unit),
            *left_out_tables(survey.rejections),
            *_rate_tables(parts, values),
            _herds_table(survey, each),
        ],
        data=data,
    )
    return guarded_page(page, survey.bias, survey.rejections, shared, SURVEY_LEFT_OUT)


def _year_json(year: OwnYear, index: int) -> dict[str, Any]:
    keys = ("start_size", "size", "born_alive", "deaths", "offtake", "purchases")
    return {key: json_ready(getattr(year, key)[index]) for key in keys}


def _groups_json(part: _Part) -> list[dict[str, Any]]:
    return [
        {
            "group": dict(zip((factor.name for factor in part.groups.factors), levels, strict=True)),
            "interviews": int(part.herds[index]),
            **_year_json(part.totals, index),
            **{name: estimate_json(estimate[index]) for name, estimate in part.own.items()},
            **({"herd": offer_json(part.offers[index])} if part.offers else {}),
        }
        for index, levels in enumerate(part.groups.levels)
    ]


def _herds_json(survey: Survey, each: OwnYear) -> list[dict[str, Any]]:
    columns = {
        "row": survey.rows,
        "start_size": each.start_size,
        "size": each.size,
        "yield": each.yielded,
        "growth": each.growth,
        "productivity": each.productivity,
    }
    return [
        {
            "group": {name: str(labels[index]) for name, labels in survey.groupings.items()},
            **{key: json_ready(column[index]) for key, column in columns.items()},
        }
        for index in range(len(survey.rows))
    ]


def _limits(estimate: Estimate, style: Format) -> str:
    if not estimate.allows_for_herds:
        return ""
    return _("{low} to {high}", low=style(float(estimate.shown.low)), high=style(float(estimate.shown.high)))


def _figures(whole: _Part) -> Iterator[Figure]:
    totals = whole.totals
    born, died, start, size = (
        float(counts[0]) for counts in (totals.born_alive, totals.deaths, totals.start_size, totals.size)
    )
    productivity, growth = whole.own["productivity"][0], whole.own["growth"][0]
    formula = productivity_formula(born, died, start, size)
    yield Figure(
        _("Productivity"), float(productivity.value), PERCENT, "", formula, _limits(productivity, PERCENT)
    )
    formula = growth_formula(start, size)
    yield Figure(
        _("Growth"), float(growth.value), SIGNED_PERCENT, "", formula, _limits(growth, SIGNED_PERCENT)
    )
    formula = _("The interviews that can be used. Their counts are added up, so large herds weigh more.")
    yield Figure(_("Herds"), int(whole.herds[0]), WHOLE, explanation=formula)


def _sentences(whole: _Part, each: OwnYear, values: Values) -> Iterator[str]:
    productivity, growth = (float(whole.own[name].value[0]) for name in ("productivity", "growth"))
    if productivity > 0:
        yield _(
            "Together, these herds could have sold or eaten about {share} animals in 100 that year "
            "without shrinking.",
            share=WHOLE(100 * productivity),
        )
    else:
        yield _("Together, these herds lost as many animals by death as were born, or more.")
    more = [
        _(
            "Herds that shrank: {count} of {herds}.",
            count=WHOLE(int((each.growth < 0).sum())),
            herds=WHOLE(len(each.size)),
        )
    ]
    more.append(
        _(
            "The 95 % intervals allow for differences between herds, but not between years, nor for what "
            "herders forget."
        )
    )
    if whole.offers:
        stable, _productivity = stable_year(values.with_changes({**whole.offers[0].changes(), **FINEST}))
        more += if_the_rates_lasted(stable, growth, SIGNED_PERCENT)
    yield " ".join(more)


def _warnings(survey: Survey, part: _Part, each: OwnYear, values: Values) -> Iterator[str]:
    if survey.rejections:
        yield _("Interviews left out: {count}. See “Records left out”.", count=WHOLE(len(survey.rejections)))
    yield from survey.doubts(values)
    for counts, message in (
        (
            each.deaths,
            N_("No herd has any death. If the table has some, import it again and choose their columns."),
        ),
        (
            each.offtake,
            N_("No herd has any sale. If the table has some, import it again and choose their columns."),
        ),
    ):
        if not counts.any():
            yield _(message)
    if absent := [
        words_for(values).animals(group) for group in GROUPS if not survey.counts[f"today.{group}"].any()
    ]:
        yield _(
            "No herd has any of these today: {groups}. If the table has some, import it again and choose "
            "their columns.",
            groups=join_words(absent),
        )
    doubtful = survey.counts["parturitions"] > survey.counts["born_alive"] + survey.counts["stillborn"]
    if doubtful.any():
        yield _(
            "Interviews with more parturitions than young: {count}, such as row {row}. Check both.",
            count=WHOLE(int(doubtful.sum())),
            row=int(survey.rows[doubtful][0]),
        )
    if few := int((~part.own["productivity"].allows_for_herds).sum()):
        yield _(
            "Groups of under three herds: {count}. Their growth and productivity have no interval, and "
            "those of their rates may be too narrow.",
            count=WHOLE(few),
        )
    if not part.offers:
        yield _(
            "Rates by age group need the ages at which the groups end. Give the scenario its durations, "
            "or add --species or --ages to the command."
        )


def _charts(part: _Part, each: OwnYear) -> Iterator[Chart]:
    if 1 < len(part.groups) <= MOST_CHARTED_GROUPS:
        rate = part.own["productivity"].shown
        bars = Series(
            _("with 95 % interval"), rate.value, mark=Mark.BARS, colour=SKY, low=rate.low, high=rate.high
        )
        yield Chart(
            _("Productivity by group"),
            [bars],
            group_heading(part.groups),
            _("Productivity"),
            part.names,
            y_format=PERCENT,
        )
    drawn = np.flatnonzero(np.isfinite(each.productivity))[:: 1 + len(each.size) // _MOST_POINTS]
    points = Series(_("Herds"), each.productivity[drawn], each.start_size[drawn], Mark.POINTS, BLUE)
    yield Chart(
        _("Each herd's own year"), [points], _("Heads a year ago"), _("Productivity"), y_format=PERCENT
    )


def _year_table(parts: Sequence[_Part], unit: str | None) -> Table:
    rows = []
    for part in parts:
        shown = [part.own[name].shown for name in ("productivity", "growth")]
        columns = [
            part.herds,
            part.totals.size,
            *(numbers for rate in shown for numbers in (rate.value, rate.low, rate.high)),
        ]
        for index, name in enumerate(part.names):
            rows.append(
                Row([name, *(float(column[index]) for column in columns)], strong=part is not parts[0])
            )
    titles = [
        *(Column(group_heading(parts[0].groups)), Column(_("Herds"), WHOLE), Column(_("Today"), WHOLE)),
        *(Column(_("Productivity"), PERCENT), *interval_columns(PERCENT)),
        *(Column(_("Growth"), SIGNED_PERCENT), *interval_columns(SIGNED_PERCENT)),
    ]
    return Table(_("The last 12 months"), titles, rows, interval_note(unit) if unit else "")


def _rate_tables(parts: Sequence[_Part], values: Values) -> Iterator[Table]:
    rows = []
    for part in parts:
        for name, offer in zip(part.names, part.offers, strict=False):
            for rate in (rate for rate in offer.rates if rate.path != herd.FEMALE_AT_BIRTH.path):
                cells = estimate_cells(rate.estimate, PERCENT if parameter(rate.path).percent else Format(2))[
                    :3
                ]
                rows.append(
                    Row(
                        [
                            f"{name} · {rate.title}" if len(parts) > 1 else rate.title,
                            *cells,
                            remark(rate.estimate),
                        ]
                    )
                )
    if rows:
        note = _(
            "Death and offtake are per year, or over the whole group where it lasts under a year. Offtake "
            "is net of purchases, and holds the old animals."
        )
        yield Table(
            _("Rates for the herd"),
            [Column(_("Rate")), *estimate_columns()[:3], Column(_("Remark"))],
            rows,
            note,
        )


def _herds_table(survey: Survey, each: OwnYear) -> Table:
    shown = list(survey.groupings)[:2]
    numbers = {
        Column(_("A year ago"), WHOLE): each.start_size,
        Column(_("Today"), WHOLE): each.size,
        Column(_("Yield of the year"), WHOLE): each.yielded,
        Column(_("Productivity"), WHOLE_PERCENT): each.productivity,
        Column(_("Growth"), SIGNED_WHOLE_PERCENT): each.growth,
    }
    columns: list[Sequence[Cell]] = [
        survey.rows.tolist(),
        *(survey.groupings[name].tolist() for name in shown),
        *(column.tolist() for column in numbers.values()),
    ]
    note = _("A small herd's year is largely luck: do not rank herders by it.")
    return Table(
        _("Each herd's own year"),
        [Column(_("Row"), YEAR), *map(Column, shown), *numbers],
        list(map(Row, zip(*columns, strict=True))),
        note,
    )


FROM_A_SURVEY = Topic(
    "survey",
    N_("From a survey"),
    N_("What do the surveyed herds yield, and at what rates?"),
    _describe,
    shared=True,
    applies=lambda study, scenario: any(study.shared.get(INTERVIEWS.path) or ()),
)
