"""A study's parameters as tables to read, derived from the catalogue."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from dynmod_qt.model.herd import GROUPS
from dynmod_qt.report.page import Cell, Column, Formatted, Row, Table
from dynmod_qt.study.catalogue import SECTIONS, find_parameter
from dynmod_qt.study.parameter import Kind, Parameter, with_unit
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.study.sections.interview import TYPED_OVER
from dynmod_qt.study.sections.proj import PASTURE_AREA, USABLE_SHARE, YEARLY, split_yearly_path
from dynmod_qt.study.sections.sensitivity.settings import KEPT, METHOD, serves_a_kept_method
from dynmod_qt.study.species_words import Words, words_for
from dynmod_qt.study.values import Rows, Scalar, Value, Values, section_of
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import DASH, WHOLE, Format, shift

_DIGITS = 6
_ABOUT = ("currency", "notes")
_MOST_DIFFERENCES = 20
LONGEST_TABLE, ROWS_OF_A_CUT_TABLE = 125, 30
"""A century of years is shown whole. Of a longer table, a reader only needs a sample."""


@dataclass(frozen=True)
class Assumptions:
    """One section's values: tables, and single values as (label, text)."""

    title: str
    tables: Sequence[Table]
    singles: Sequence[tuple[str, str]]


def shared_notes(scenarios: Iterable[Scenario]) -> dict[str, list[str]]:
    """Each note once, with the names of the scenarios that have it."""
    names: dict[str, list[str]] = {}
    for scenario in scenarios:
        if notes := str(scenario.values.get("notes", "")):
            names.setdefault(notes, []).append(scenario.name)
    return names


def cut_note(rows: int) -> str:
    return _(
        "Only the first {shown} of {count} rows are shown. Export to Excel to get them all.",
        shown=ROWS_OF_A_CUT_TABLE,
        count=WHOLE(rows),
    )


def assumptions(
    values: Values, asked: Collection[str] = (), left_out: Collection[str] = ()
) -> Iterator[Assumptions]:
    """The sections that are held, and those of `asked`, which run on their defaults."""
    currency, words = str(values.get("currency", "")), words_for(values)
    for key, section in SECTIONS.items():
        if key in (*_ABOUT, *left_out) or not (key in values.sections or key in asked):
            continue
        entries = _entries(key, values)
        lists = {declared: rows for declared, rows in entries.items() if isinstance(rows, tuple)}
        scalars = {declared: value for declared, value in entries.items() if not isinstance(value, tuple)}
        by_group = {declared: value for declared, value in scalars.items() if declared.group in GROUPS}
        tables = [_group_table(by_group, currency, words)] if by_group else []
        tables += [_list_table(declared, rows, currency, words) for declared, rows in lists.items() if rows]
        tables += _yearly_tables(values, currency) if key == "proj" else []
        singles = [
            (declared.heading(currency), _single_text(declared, value, words))
            for declared, value in scalars.items()
            if declared not in by_group
        ]
        if tables or singles:
            yield Assumptions(_(section.title), tables, singles)


def _single_text(declared: Parameter, value: Scalar, words: Words) -> str:
    if declared is TYPED_OVER:
        named = filter(None, map(find_parameter, str(value).split()))
        return _("; ").join(words.reworded(cell.title()) for cell in named) or DASH
    if declared is KEPT:
        return _questions_named(value)
    return declared.show(value, _DIGITS) or DASH


def _questions_named(methods: Scalar) -> str:
    return " ".join(_(METHOD.choices.get(word, word)) for word in str(methods).split())


def differences(scenario: Scenario, first: Scenario) -> Table | None:
    """What sets a scenario apart from the first. None where that is no shorter than its own values."""
    own, others = scenario.values, first.values
    paths = [path for path in {**others, **own} if path not in _ABOUT and own.get(path) != others.get(path)]
    changed = [declared for path in paths if (declared := find_parameter(path))]
    if (
        len(changed) > _MOST_DIFFERENCES
        or scenario.currency != first.currency
        or any(declared.kind is Kind.TABLE for declared in changed)
    ):
        return None
    rows = [
        Row(
            [
                with_unit(
                    words_for(own, others).reworded(declared.title()), declared.unit_text(scenario.currency)
                ),
                *(_cell(declared, _in_force(declared, values)) for values in (others, own)),
            ]
        )
        for declared in changed
    ]
    return Table("", [Column(_("Parameter")), Column(first.name), Column(scenario.name)], rows)


def sections_alike(scenario: Scenario, first: Scenario) -> list[str]:
    """Those that need not be listed again."""
    held = scenario.values.sections.difference(_ABOUT) if scenario.currency == first.currency else ()
    return [key for key in SECTIONS if key in held and scenario.values.under(key) == first.values.under(key)]


def _in_force(parameter: Parameter, values: Values) -> Scalar | None:
    """A year with no change of its own keeps the herd's value."""
    path = parameter.modifies if parameter.year else parameter.path
    usual = values.get(path, parameter.default)
    coefficient = values.get(coefficient_path(path), 1) if parameter.year else 1
    if isinstance(usual, int | float) and isinstance(coefficient, int | float):
        usual *= coefficient
    return values.get(parameter.path, usual)


def _entries(key: str, values: Values) -> dict[Parameter, Value]:
    """The values that were typed, and the defaults that change a result."""
    fixed = {
        declared.path: declared for declared in (*SECTIONS[key].parameters, *SECTIONS[key].offered(values))
    }
    patterned = (
        find_parameter(path)
        for path in values
        if section_of(path) == key and path not in fixed and not split_yearly_path(path)
    )
    return {
        declared.beside(values): values.get(declared.path, declared.beside(values).default)
        for declared in (*fixed.values(), *filter(None, patterned))
        if declared.path in values or _default_matters(declared, values)
    }


def _default_matters(declared: Parameter, values: Values) -> bool:
    if declared.key == USABLE_SHARE.key:
        return declared.path.replace(USABLE_SHARE.key, PASTURE_AREA.key) in values
    if section_of(declared.path) == "sensitivity" and not serves_a_kept_method(declared, values):
        return False
    return bool(declared.beside(values).default) and not declared.is_coefficient


def _cell(parameter: Parameter, value: Scalar | None) -> Cell:
    if parameter is KEPT and value:
        return _questions_named(value)
    if value is None or isinstance(value, str):
        return parameter.show(value) or None
    shown = shift(value, 2) if parameter.percent else value
    exponent = Decimal(f"{shown:.{_DIGITS}g}").as_tuple().exponent if math.isfinite(shown) else 0
    return Formatted(shown, Format(max(-int(exponent), 0), grouped=parameter.grouped_digits))


def _row_cell(column: Parameter, row: Mapping[str, Scalar]) -> Cell:
    """A percentage carries its sign where its column's heading has none."""
    own, value = column.beside(row), row.get(column.path, column.default)
    return (
        own.quote(value, _DIGITS)
        if value is not None and own.percent != column.percent
        else _cell(own, value)
    )


def _group_table(entries: Mapping[Parameter, Scalar], currency: str, words: Words) -> Table:
    rows: dict[str, list[Cell]] = {}
    for declared, value in entries.items():
        cells = rows.setdefault(declared.row_path, [declared.heading(currency), *[None] * len(GROUPS)])
        cells[1 + GROUPS.index(declared.group)] = _cell(declared, value)
    columns = [Column(""), *(Column(words.group(group)) for group in GROUPS)]
    return Table("", columns, [Row(cells) for cells in rows.values()])


def _list_table(table: Parameter, rows: Rows, currency: str, words: Words) -> Table:
    is_cut = len(rows) > LONGEST_TABLE
    shown = rows[:ROWS_OF_A_CUT_TABLE] if is_cut else rows
    columns = [
        column for column in table.columns if any(column.path in row for row in shown)
    ] or table.columns
    titles = [words.reworded(column.heading(currency)) for column in columns]
    lines = [[_row_cell(column, row) for column in columns] for row in shown]
    if columns[0].kind is not Kind.TEXT:  # nothing names the rows
        titles = [_(table.rows_count) or _("Row no."), *titles]
        lines = [[str(number), *cells] for number, cells in enumerate(lines, int(not table.rows_count))]
    note = f"{_(table.help)} {cut_note(len(rows)) if is_cut else ''}".strip()
    return Table(
        table.row_label(), [Column(title) for title in titles], [Row(cells) for cells in lines], note
    )


def _yearly_tables(values: Values, currency: str) -> list[Table]:
    changes = {found: value for path, value in values.items() if (found := split_yearly_path(path))}
    years, paths = sorted({year for year, _path in changes}), {path for _year, path in changes}
    rows = [
        Row(
            [
                with_unit(words_for(values).reworded(declared.title()), declared.unit_text(currency)),
                *(_cell(declared, changes.get((year, path))) for year in years),
            ]
        )
        for path, declared in YEARLY.items()
        if path in paths
    ]
    columns = [Column(_("Year")), *(Column(Calendar.of(values).label(year)) for year in years)]
    note = _("A dash, or a year that is not shown, keeps the herd's value.")
    return [Table(_("Yearly changes"), columns, rows, note)] if rows else []
