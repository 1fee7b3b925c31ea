"""The inputs in which compared scenarios differ."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import groupby
from typing import Any

from dynmod_qt.report.page import Cell, Column, Formatted, Row, Table
from dynmod_qt.study.catalogue import in_catalogue_order, parameter
from dynmod_qt.study.parameter import Parameter, with_unit
from dynmod_qt.study.places import placed
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections.compare import STEADY_COST
from dynmod_qt.study.sections.proj import CHART_STEP, YEARLY, split_yearly_path, yearly_path
from dynmod_qt.study.sections.risk import BAD_YEARS, bad_year_key, bad_years
from dynmod_qt.study.sections.shocks import NAME
from dynmod_qt.study.values import section_of
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import Format

_SECTIONS = ("currency", "herd", "production", "coefficients", "steady1", "steady2", "proj")
_MOST_DECIMALS = 6

Line = tuple[str, Parameter, list[Any]]


def differing_inputs(scenarios: Sequence[Scenario]) -> Table:
    currencies = {each.currency for each in scenarios}
    currency = currencies.pop() if len(currencies) == 1 else ""
    rows = [
        Row(
            [
                with_unit(title, declared.unit_text(currency) if declared.unit else ""),
                *_cells(declared, values),
            ]
        )
        for title, declared, values in (*_fixed(scenarios), *_yearly(scenarios), *_bad_years(scenarios))
        if len(set(values)) > 1
    ]
    columns = [Column(_("Scenario")), *(Column(each.name) for each in scenarios)]
    note = _("A dash means that nothing is entered.") if rows else _("These scenarios have the same inputs.")
    return Table(_("Inputs that differ"), columns, rows, note)


def _cells(declared: Parameter, values: list[Any]) -> list[Cell]:
    numbers = (Decimal(f"{each:.12g}") for each in values if isinstance(each, int | float))
    decimals = max((-int(each.as_tuple().exponent) for each in numbers), default=0) - 2 * declared.percent
    style = Format(min(max(decimals, 0), _MOST_DECIMALS), declared.percent)
    return [
        None if each is None else declared.show(each) if isinstance(each, str) else Formatted(each, style)
        for each in values
    ]


def _fixed(scenarios: Sequence[Scenario]) -> Iterator[Line]:
    paths = dict.fromkeys(path for each in scenarios for path in each.values)
    for path in in_catalogue_order(paths):
        wanted = section_of(path) in _SECTIONS or path == STEADY_COST.path
        if wanted and path != CHART_STEP.path and not split_yearly_path(path):
            declared = parameter(path)
            yield declared.title(), declared, [each.values.get(path, declared.default) for each in scenarios]


def _yearly(scenarios: Sequence[Scenario]) -> Iterator[Line]:
    """Years in a row with the same values share a line."""
    changes = [found for each in scenarios for path in each.values if (found := split_yearly_path(path))]
    years, changed = range(1, max(changes, default=(0,))[0] + 1), {path for _year, path in changes}
    for declared in (each for path, each in YEARLY.items() if path in changed):
        by_year = {
            year: [each.values.get(yearly_path(year, declared.path)) for each in scenarios] for year in years
        }
        for values, alike in groupby(years, by_year.__getitem__):
            first, *later = alike
            title = replace(declared, year=first).title()
            if later:
                title = _(
                    "{name}, years {first} to {last}", name=declared.title(), first=first, last=later[-1]
                )
            yield title, declared, values


def _bad_years(scenarios: Sequence[Scenario]) -> Iterator[Line]:
    tables = [{bad_year_key(row): row for row in bad_years(each.values)} for each in scenarios]
    for key, named in {key: row for table in tables for key, row in table.items()}.items():
        for column in (each for each in BAD_YEARS.columns if each is not NAME):
            values = [table.get(key, {}).get(column.path) or None for table in tables]
            yield placed(str(named[NAME.path]), column.title()), column, values
