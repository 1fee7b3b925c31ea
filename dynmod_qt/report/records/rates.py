"""The tables, the chart and the JSON of rates by group, whether they come from counts or from records."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from dynmod_qt.analysis.records.indicators import GroupRates
from dynmod_qt.analysis.records.offer import Offer
from dynmod_qt.report.charts import FLOW_COLOURS, GREY, Chart, Mark, Series
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Column, Formatted, Row, Table
from dynmod_qt.report.records.words import (
    estimate_cells,
    estimate_columns,
    estimate_json,
    group_heading,
    group_names,
    interval_columns,
    remark,
)
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import PERCENT, RATIO, WHOLE, Format

MOST_CHARTED_GROUPS = 100
_WAYS = {
    "crude": (N_("Crude probability"), PERCENT),
    "corrected": (N_("Corrected, from counts"), PERCENT),
    "corrected_from_hazard": (N_("Corrected, from the hazard"), PERCENT),
    "corrected_from_short_periods": (N_("Corrected, from short periods"), PERCENT),
    "hazard": (N_("Hazard, per year"), RATIO),
    "hazard_without_time": (N_("Hazard, from counts alone"), RATIO),
    "crude_from_hazards": (N_("Crude, from the hazards"), PERCENT),
}
_STAYING = {"survival": (N_("Crude survival"), PERCENT), "intake": (N_("Intake, per head and year"), RATIO)}
_BREEDING = {
    "parturition": (N_("Parturitions per female and year"), RATIO),
    "interval_years": (N_("Parturition interval (years)"), Format(2)),
    "abortion": (N_("Abortions per female and year"), RATIO),
    "prolificacy": (N_("Prolificacy"), Format(2)),
    "stillbirth": (N_("Stillbirth"), PERCENT),
    "fecundity": (N_("Fecundity (live young a year)"), Format(2)),
    "young_alive.3": (N_("Young alive at 3 months"), Format(2)),
    "young_alive.6": (N_("Young alive at 6 months"), Format(2)),
    "young_alive.9": (N_("Young alive at 9 months"), Format(2)),
    "young_alive.12": (N_("Young alive at 12 months"), Format(2)),
}


def detail_tables(parts: Sequence[GroupRates], note: str) -> Iterator[Table]:
    """`parts` holds the groups, and perhaps their total."""
    for title, cause in ((_("Death in detail"), "death"), (_("Offtake in detail"), "offtake")):
        yield from _long_table(title, parts, {f"{cause}.{way}": shown for way, shown in _WAYS.items()}, note)
    yield from _long_table(_("Survival and intake"), parts, _STAYING, "")


def breeding_tables(parts: Sequence[GroupRates], note: str) -> Iterator[Table]:
    return _long_table(_("Reproduction"), parts, _BREEDING, note)


def _long_table(
    title: str, parts: Sequence[GroupRates], shown: Mapping[str, tuple[str, Format]], note: str
) -> Iterator[Table]:
    rows = [
        Row(
            [
                name,
                _(label),
                *estimate_cells(estimate := part.indicators[key][index], style),
                remark(estimate),
            ]
        )
        for part in parts
        for index, name in enumerate(group_names(part.groups))
        for key, (label, style) in shown.items()
        if key in part.indicators
    ]
    if rows:
        columns = [Column(group_heading(parts[0].groups)), Column(_("Rate")), *estimate_columns()]
        yield Table(title, [*columns, Column(_("Remark"))], rows, note)


def death_chart(rates: GroupRates) -> list[Chart]:
    if len(rates.groups) > MOST_CHARTED_GROUPS:
        return []
    crude, corrected = rates.indicators["death.crude"], rates.indicators["death.corrected"].shown
    series = [
        Series(_("Crude"), crude.value, mark=Mark.BARS, colour=GREY),
        Series(
            _("Corrected, with its 95 % interval"),
            corrected.value,
            mark=Mark.BARS,
            colour=FLOW_COLOURS["deaths"],
            low=corrected.low,
            high=corrected.high,
        ),
    ]
    heading, names = group_heading(rates.groups), group_names(rates.groups)
    return [Chart(_("Probability of death"), series, heading, _("Share of animals"), names, y_format=PERCENT)]


def rates_json(rates: GroupRates, totals: Mapping[str, Any]) -> list[dict[str, Any]]:
    """`totals` are arrays by group, such as its numbers of animals."""
    found = []
    for index, levels in enumerate(rates.groups.levels):
        group: dict[str, Any] = {
            "group": dict(zip((factor.name for factor in rates.groups.factors), levels, strict=True))
        }
        group |= {key: json_ready(column[index]) for key, column in totals.items()}
        for key, estimate in rates.indicators.items():
            branch, _dot, leaf = key.rpartition(".")
            (group.setdefault(branch, {}) if branch else group)[leaf] = estimate_json(estimate[index])
        found.append(group)
    return found


def offer_json(offer: Offer) -> dict[str, Any]:
    rates = {rate.path.removeprefix("herd."): estimate_json(rate.estimate) for rate in offer.rates}
    return {**rates, "culling": "in_offtake"}


def offer_table(offer: Offer, note: str = "") -> Table:
    rows = []
    for rate in offer.rates:
        declared, estimate = parameter(rate.path), rate.estimate.shown
        style = PERCENT if declared.percent else Format(4) if rate.in_seasonal_table else RATIO
        current = Formatted(rate.current, style) if isinstance(rate.current, int | float) else rate.current
        unused = _("out of range: not used") if estimate.known else _("no data: not used")
        unused = _("period too long: not used") if rate.needs_a_shorter_period else unused
        events = float(estimate.events) if estimate.known else None
        said = unused if rate.value is None else remark(estimate)
        value, *limits = map(float, (estimate.value, estimate.low, estimate.high))
        # On few events, a net offtake's lower limit can run to thousands of per cent.
        limits = [math.nan if declared.percent and abs(limit) > 1 else limit for limit in limits]
        numbers = [Formatted(number, style) for number in (value, *limits)]
        rows.append(Row([rate.title, current, *numbers, events, said]))
    columns = [
        Column(_("Rate")),
        Column(_("In the scenario")),
        Column(_("From the field")),
        *interval_columns(),
    ]
    return Table(
        _("Rates for the herd"), [*columns, Column(_("Events"), WHOLE), Column(_("Remark"))], rows, note
    )
