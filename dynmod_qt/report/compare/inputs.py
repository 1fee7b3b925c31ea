"""The inputs in which compared scenarios differ."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import groupby
from typing import Any

from dynmod_qt.model.herd import GROUPS
from dynmod_qt.report.compare.outcome import Outcome
from dynmod_qt.report.page import Cell, Column, Formatted, Row, Table
from dynmod_qt.study.catalogue import in_catalogue_order, parameter
from dynmod_qt.study.differences import SHOCK_TABLES, bears_on_results, extra_rows
from dynmod_qt.study.parameter import Parameter, with_unit
from dynmod_qt.study.places import placed
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections.proj import EVENT_YEAR, YEARLY, split_yearly_path, yearly_path
from dynmod_qt.study.sections.risk import bad_year_key
from dynmod_qt.study.sections.shocks import NAME
from dynmod_qt.study.species_words import Words, words_for
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import _, join_words
from dynmod_qt.text.numbers import DASH, Format

_MOST_NAMED, _MOST_NAMED_GROUPS = 6, 4
_MOST_DECIMALS = 6

Line = tuple[str, Parameter, list[Any]]


def differing_inputs(scenarios: Sequence[Scenario]) -> Table:
    currencies = {scenario.currency for scenario in scenarios}
    currency = currencies.pop() if len(currencies) == 1 else ""
    words = words_for(*(scenario.values for scenario in scenarios))
    rows = [
        Row(
            [
                with_unit(title, declared.unit_text(currency) if declared.unit else ""),
                *_cells(declared, values),
            ]
        )
        for title, declared, values in (
            *_fixed(scenarios, words),
            *_yearly(scenarios, words),
            *_shocks(scenarios, words),
        )
        if len(set(values)) > 1
    ]
    columns = [Column(_("Scenario")), *(Column(scenario.name) for scenario in scenarios)]
    note = _("A dash means that nothing is entered.") if rows else _("These scenarios have the same inputs.")
    return Table(_("Inputs that differ"), columns, rows, note)


def _cells(declared: Parameter, values: list[Any]) -> list[Cell]:
    typed = {value for value in values if isinstance(value, int | float)}
    digits = 4 if len({f"{value:.4g}" for value in typed}) == len(typed) else 12
    numbers = (Decimal(f"{value:.{digits}g}") for value in typed)
    decimals = max((-int(value.as_tuple().exponent) for value in numbers), default=0) - 2 * declared.percent
    style = Format(min(max(decimals, 0), _MOST_DECIMALS), declared.percent)
    return [
        None if value is None else declared.show(value) if isinstance(value, str) else Formatted(value, style)
        for value in values
    ]


def _fixed(scenarios: Sequence[Scenario], words: Words) -> Iterator[Line]:
    paths = dict.fromkeys(path for scenario in scenarios for path in scenario.values)
    for path in in_catalogue_order(paths):
        if bears_on_results(path) and path not in SHOCK_TABLES and not split_yearly_path(path):
            declared = parameter(path)
            yield (
                words.reworded(declared.title()),
                declared,
                [scenario.values.get(path, declared.default) for scenario in scenarios],
            )


def _yearly(scenarios: Sequence[Scenario], words: Words) -> Iterator[Line]:
    """Years in a row with the same values share a line."""
    changes = [
        found for scenario in scenarios for path in scenario.values if (found := split_yearly_path(path))
    ]
    years, changed = range(1, max(changes, default=(0,))[0] + 1), {path for _year, path in changes}
    for declared in (declared for path, declared in YEARLY.items() if path in changed):
        by_year = {
            year: [scenario.values.get(yearly_path(year, declared.path)) for scenario in scenarios]
            for year in years
        }
        for values, alike in groupby(years, by_year.__getitem__):
            first, *later = alike
            title = replace(declared, year=first).title()
            if later:
                title = _(
                    "{name}, years {first} to {last}", name=declared.title(), first=first, last=later[-1]
                )
            yield words.reworded(title), declared, values


def _shocks(scenarios: Sequence[Scenario], words: Words) -> Iterator[Line]:
    for table in map(parameter, SHOCK_TABLES):
        by_key = [
            {
                (bad_year_key(row), row.get(EVENT_YEAR.path)): row
                for row in scenario.values.get(table.path) or ()
                if row
            }
            for scenario in scenarios
        ]
        for key, named in {key: row for rows in by_key for key, row in rows.items()}.items():
            for column in (column for column in table.columns if column is not NAME):
                values = [rows.get(key, {}).get(column.path) or None for rows in by_key]
                yield placed(str(named[NAME.path]), words.reworded(column.title())), column, values


def differences_sentence(outcome: Outcome) -> str:
    """Names every input that differs, so that a copy left behind by a correction is seen at once."""
    new, old = outcome.side.scenario.values, outcome.reference.scenario.values
    by_row: dict[tuple[str, bool], list[Parameter]] = {}
    for declared in map(parameter, outcome.differing):
        by_row.setdefault((declared.label, declared.is_coefficient), []).append(declared)
    named = [_row_difference(cells, new, old, outcome) for cells in by_row.values()]
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED - 1 :] = [_("{count} other inputs", count=len(named) - _MOST_NAMED + 1)]
    if not named:
        return ""
    return _(
        "What differs from “{other}”: {inputs}.", other=outcome.reference.name, inputs=_("; ").join(named)
    )


def _row_difference(cells: Sequence[Parameter], new: Values, old: Values, outcome: Outcome) -> str:
    first = cells[0]
    if first.path in SHOCK_TABLES:
        rows = extra_rows(new, old, first.path) or extra_rows(old, new, first.path)
        return join_words(_("“{text}”", text=row[NAME.path]) for row in rows) if rows else _(first.label)
    years = sorted({cell.year for cell in cells if cell.year})
    words, groups = words_for(new, old), list(dict.fromkeys(cell.group for cell in cells))
    if len(groups) == 1:
        label = words.reworded(replace(first, year=None, is_coefficient=False).title())
    elif len(groups) <= _MOST_NAMED_GROUPS and all(group in GROUPS for group in groups):
        label = f"{_(first.label)}, {join_words(map(words.animals, groups))}"
    else:
        label = _(first.label)
    if years:
        span = "–".join(dict.fromkeys(outcome.calendar.label(year) for year in (years[0], years[-1])))
        label += f", {span if outcome.calendar.offset else _('year {year}', year=span)}"
    pairs = {(new.get(cell.path), old.get(cell.path)) for cell in cells}
    if len(pairs) > 1:
        return label
    after, before = pairs.pop()
    if first.is_coefficient:
        shown = ("× " + first.show(1 if value is None else value, 4) for value in (after, before))
        after_text, before_text = shown
    else:
        after_text, before_text = (
            DASH if value is None else first.quote(value, _digits(value)) for value in (after, before)
        )
    if before is None:
        return f"{label} ({after_text})"
    return _("{input} ({new}, against {old})", input=label, new=after_text, old=before_text)


def _digits(value: Any) -> int:
    return 4 if isinstance(value, str) or abs(value) < 10_000 else 12
