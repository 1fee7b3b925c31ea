"""A territory's figures and tables. The workbook makes them too, with formulas for numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from dynmod_qt.analysis.territory import Territory
from dynmod_qt.report.formats import amounts_format, single, year_columns, yearly_row
from dynmod_qt.report.nutrition import SHARING
from dynmod_qt.report.page import Cell, Column, Figure, Formatted, Row, Table
from dynmod_qt.report.territory.measures import CASH, CO2, FEED, MEASURES, MEAT, MILK, TLU, TONNES, Measure
from dynmod_qt.study.parameter import with_unit
from dynmod_qt.text.language import _, fold
from dynmod_qt.text.numbers import AMOUNT, Format

_MEAT_PRODUCED = "meat_produced_kg"


def titled(title: str, territory: Territory, is_named: bool) -> str:
    return f"{title} — {territory.name}" if is_named else title


def figures(territory: Territory) -> Iterator[Figure]:
    sums, last = territory.sums, territory.calendar.phrase(territory.years)
    if territory.balance is not None and territory.tlu_carried is not None:
        offered, needed = FEED.shown(territory.feed_kg), FEED.shown(sums[FEED.key])
        formula = _(
            "What is left in the year when the herds need most, in dry matter.\n\n"
            "pasture × its growth × share grazed + other feed − feed needed\n= {offered} − {needed}",
            offered=AMOUNT(float(offered)),
            needed=AMOUNT(needed.astype(float).max()),
        )
        lowest = single(np.minimum.reduce(FEED.shown(territory.balance)))
        yield Figure(_("Lowest feed balance"), lowest, replace(AMOUNT, signed=True), _(TONNES), formula)
        formula = _(
            "The livestock units, of 250 kg, that would eat all the feed, if they ate as these herds do "
            "in {year}.\n\n"
            "feed on offer ÷ feed needed × the herds' units\n= {offered} ÷ {needed} × {units}",
            year=last,
            offered=AMOUNT(float(offered)),
            needed=AMOUNT(float(needed[-1])),
            units=AMOUNT(float(sums["fed_tlu"][-1])),
        )
        yield Figure(_("The feed can carry"), single(territory.tlu_carried[-1]), AMOUNT, _("TLU"), formula)
    stock, unit = (TLU, _("TLU")) if TLU.key in sums else (MEASURES[0], _("heads"))
    about = _("The sum over the herds, each times the number of such herds.")

    def remark(measure: Measure) -> str:
        return ", ".join(filter(None, [_partial(territory, measure), _feed_condition(territory)]))

    yield Figure(
        _("Herds in {year}", year=last),
        single(sums[stock.key][-1]),
        AMOUNT,
        unit,
        about,
        remark(stock),
    )
    for measure, label in {MEAT: _("Meat in a mean year"), MILK: _("Milk in a mean year")}.items():
        if measure.key in sums:
            mean = single(measure.shown(sums[measure.key]).sum() / territory.years)
            yield Figure(label, mean, AMOUNT, _(measure.unit), about, remark(measure))


def _feed_condition(territory: Territory) -> str:
    """A deficit does not act back on the herds. A workbook's balance may turn into one at any edit."""
    balance = territory.balance
    may_be_short = balance is not None and (balance.dtype == object or (balance < 0).any())
    return _("if feed is found") if may_be_short else ""


def _partial(territory: Territory, measure: Measure) -> str:
    counted, count = len(territory.by_herd[measure.key]), len(territory.members)
    return _("{counted} of {count} herds", counted=counted, count=count) if counted < count else ""


def yearly_table(territory: Territory, is_named: bool, feed_note: str) -> Table:
    rows = []
    for measure in (measure for measure in MEASURES if measure.key in territory.sums):
        title = ", ".join(filter(None, [measure.title(territory.currency), _partial(territory, measure)]))
        rows.append(yearly_row(title, measure.shown(territory.sums[measure.key])))
        if measure is FEED and territory.balance is not None and territory.tlu_carried is not None:
            style, offered = rows[-1].format or AMOUNT, single(FEED.shown(territory.feed_kg))
            rows += [
                Row([with_unit(_("Feed on offer"), _(TONNES)), *[offered] * territory.years], style),
                yearly_row(
                    with_unit(_("Feed balance"), _(TONNES)),
                    FEED.shown(territory.balance),
                    replace(style, signed=True),
                    strong=True,
                ),
                yearly_row(with_unit(_("The feed can carry"), _("TLU")), territory.tlu_carried),
            ]
    notes = [
        feed_note,
        _("Meat is the carcass weight of the animals taken off, wherever they are slaughtered."),
    ]
    if CO2.key in territory.sums:
        notes.append(_("Only methane from digestion is counted, and none from manure."))
    columns = year_columns(territory.years, territory.calendar)
    return Table(titled(_("Year by year"), territory, is_named), columns, rows, " ".join(notes).strip())


def herd_tables(territory: Territory, is_named: bool) -> Iterator[Table]:
    columns = year_columns(territory.years, territory.calendar)
    for measure in (measure for measure in MEASURES if measure is not CO2 and measure.key in territory.sums):
        whole = yearly_row(_("All the herds"), measure.shown(territory.sums[measure.key]), strong=True)
        rows = [
            yearly_row(name, measure.shown(amounts), whole.format)
            for name, amounts in territory.by_herd[measure.key].items()
        ]
        yield Table(titled(measure.title(territory.currency), territory, is_named), columns, [*rows, whole])


def shared_years(territories: Sequence[Territory]) -> list[slice] | None:
    """For each, its years that all of them have: by the calendar, where all have one."""
    offsets = [territory.calendar.offset for territory in territories]
    skipped = [max(offsets) - offset if all(offsets) else 0 for offset in offsets]
    years = min(territory.years - first for territory, first in zip(territories, skipped, strict=True))
    return [slice(first, first + years) for first in skipped] if years > 0 else None


def side_by_side(territories: Sequence[Territory]) -> Iterator[Table]:
    years = shared_years(territories)
    if len(territories) < 2 or years is None:
        return
    first, *others = territories
    columns = [Column(""), Column(first.name)]
    for other in others:
        gap = _("Difference, {name}", name=other.name) if others[1:] else _("Difference")
        columns += [Column(other.name), Column(gap)]
    results = [_over(*pair, first.currency) for pair in zip(territories, years, strict=True)]
    rows = []
    for label, key in {label: key for found in results for label, (key, _number) in found.items()}.items():
        old, *news = numbers = [found[label][1] if label in found else None for found in results]
        known = np.nan_to_num([float(number) for number in numbers if number is not None])
        style = Format(2) if key == _MEAT_PRODUCED else amounts_format(known)
        is_partial = any(territory.lacking(key) for territory in territories)
        cells: list[Cell] = [_("{name}, without some herds", name=label) if is_partial else label, old]
        for other, new in zip(others, news, strict=True):
            has_gap = old is not None and new is not None and other.is_comparable(first, key)
            cells += [new, Formatted(new - old, replace(style, signed=True)) if has_gap else None]  # type: ignore[operator]
        rows.append(Row(cells, style))
    note = _(
        "Totals from {first} to {last}. Animals and livestock units are those of the last year. Sums that "
        "leave out different herds have no difference.",
        first=first.calendar.phrase(years[0].start + 1),
        last=first.calendar.phrase(years[0].stop),
    )
    sharing = f" {_(SHARING)}" if _MEAT_PRODUCED in first.sums else ""
    yield Table(_("Territories side by side"), columns, rows, note + sharing)


def _over(territory: Territory, years: slice, currency: str) -> dict[str, tuple[str, Any]]:
    """By label, the key of each number's sum, and that number."""
    found = {}
    for measure in (measure for measure in MEASURES if measure.key in territory.sums):
        amounts = measure.shown(territory.sums[measure.key][years])
        is_same_money = measure is not CASH or fold(territory.currency) == fold(currency)
        title = measure.title(currency if is_same_money else territory.currency)
        found[title] = measure.key, single(amounts[-1] if measure.is_a_stock else amounts.sum())
    if (per_kg := territory.methane_per_kg_of_meat(years)) is not None:
        found[with_unit(_("Methane for a kg of meat"), _("kg"))] = _MEAT_PRODUCED, single(per_kg)
    if territory.balance is not None:
        lowest = single(np.minimum.reduce(FEED.shown(territory.balance[years])))
        found[with_unit(_("Lowest feed balance"), _(TONNES))] = FEED.key, lowest
    return found
