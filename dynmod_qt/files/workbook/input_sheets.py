"""The sheets that hold a study's parameters, for people to read and edit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import groupby
from typing import Any, NamedTuple

from openpyxl.utils import get_column_letter

from dynmod_qt.files.workbook import looks, marks
from dynmod_qt.files.workbook.canvas import Canvas, address
from dynmod_qt.files.workbook.entries import ABOUT_THE_SCENARIO, exported_text, spells_a_number
from dynmod_qt.files.workbook.input_cells import column_width, input_entry, limit_entries, shared_decimals
from dynmod_qt.files.workbook.input_links import Links, pointing_at, span
from dynmod_qt.files.workbook.input_owners import ABOUT_ROWS, Owner, shows_default
from dynmod_qt.files.workbook.sheet_xml import Entry
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.report.compare.comparison import can_compare
from dynmod_qt.study.catalogue import SECTIONS, find_parameter
from dynmod_qt.study.parameter import Kind, Parameter, group_title, with_unit
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections import territories
from dynmod_qt.study.sections.proj import (
    EVENTS,
    MOST_EVENTS,
    YEARLY,
    yearly_changes,
    yearly_path,
)
from dynmod_qt.study.values import Rows, Scalar, section_of
from dynmod_qt.study.variants import base_of, own_changes
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import _

_ROW_NUMBER = replace(looks.NUMBER, colour=looks.MUTED)
_TAB_COLOUR = "E6B800"
_UNIT_COLUMN, _VALUE_COLUMN, _FIRST_GROUP_COLUMN = 2, 3, 4  # of a parameter sheet, counted from 1
_FIRST_YEAR_COLUMN = 3
_SPARE_ROWS, _WATCHED_BELOW = 5, 20
_NARROWEST_TABLE = 90
_ROWS_THAT_FORMULAS_READ = {"proj": MOST_EVENTS, territories.KEY: territories.MOST_ROWS}


class _SheetColumn(NamedTuple):
    heading: str
    key: str | int
    width: float


def add_input_sheets(links: Links, study: Study, *, is_template: bool = False) -> list[Canvas]:
    @cache
    def owner_of(index: int) -> Owner:
        scenario, suffix = study.scenarios[index], f" {index + 1}" if study.scenarios[1:] else ""
        base = base_of(study, scenario)
        base_owner = owner_of(study.index_of(base.name)) if base else None
        return Owner(scenario.values, _own_cells(study, scenario), index + 1, suffix, is_template, base_owner)

    before = len(links.book.canvases)
    shared = Owner(study.shared, study.shared, also_shown=("compare",) if can_compare(study) else ())
    for owner in (*map(owner_of, range(len(study.scenarios))), shared):
        shown = owner.shown.values()
        if singles := [parameter for parameter in shown if parameter.kind is not Kind.TABLE]:
            _add_parameter_sheet(links, owner, singles)
        if owner.years:
            _add_yearly_sheet(links, owner)
        for table in (parameter for parameter in shown if parameter.kind is Kind.TABLE):
            # Each sheet is one more to look through: few herds have dated shocks, or a variant tables.
            is_optional = table is EVENTS or owner.base
            if not is_optional or owner.own.get(table.path) is not None:
                _add_table_sheet(links, owner, table)
    return links.book.canvases[before:]


def _own_cells(study: Study, scenario: Scenario) -> dict[str, Any]:
    if (base := base_of(study, scenario)) is None:
        return {marks.NAME_ROW: scenario.name, **scenario.values}
    own = own_changes(scenario, base)
    removed = " ".join(path for path, value in own.items() if value is None)
    return {
        marks.NAME_ROW: scenario.name,
        marks.BASE_ROW: base.name,
        marks.REMOVED_ROW: removed or None,
        **own,
    }


def _start_sheet(
    links: Links,
    owner: Owner,
    title: str,
    advice: str,
    columns: Sequence[_SheetColumn],
    table: str = "",
) -> Canvas:
    """The rows' keys and the exported numbers follow the `columns`."""
    full_title = " — ".join(filter(None, [title, owner.name]))
    canvas = links.book.add_sheet(title, _TAB_COLOUR, full_title, owner.suffix)
    count = len(columns)
    canvas.widths = {index: column.width for index, column in enumerate(columns, 1)}
    canvas.widths |= {count + 1: 44, count + 2: 12}
    span = next((last for last in range(1, count + 1) if canvas.width_of(1, last) > 135), count)
    canvas.add((full_title, looks.TITLE))
    canvas.add_across(_(marks.ADVICE), looks.NOTE, span)
    canvas.add_across(owner.advice(advice), looks.NOTE, span)
    canvas.add(*((heading, looks.HEADER if key else looks.LEFT_HEADER) for heading, key, _width in columns))
    keys = (
        (key, looks.HEADER if isinstance(key, int) else looks.COLUMN_KEY) for _heading, key, _width in columns
    )
    canvas.add(*keys, (str(marks.Anchor(owner.number, table)), looks.KEY), (marks.EXPORTED_COLUMN, looks.KEY))
    canvas.sheet.column_dimensions[get_column_letter(count + 2)].hidden = True
    canvas.freeze(canvas.row - 1, 1)
    return canvas


def _add_parameter_sheet(links: Links, owner: Owner, parameters: Sequence[Parameter]) -> None:
    groups = GROUPS if any(parameter.group for parameter in parameters) else ()
    columns = [
        _SheetColumn(_("Parameter"), "", 28.0),
        _SheetColumn(_("Unit"), "", 12),
        _SheetColumn(_("Value"), marks.VALUE_COLUMN, 17),
        *(_SheetColumn(group_title(group), group, 11) for group in groups),
        _SheetColumn(_("Meaning"), "", 130),
    ]
    title = _("Parameters") if owner.number else _("Study settings")
    advice = _("Leave empty what does not apply. A part that is left wholly empty is not run.")
    canvas = _start_sheet(links, owner, title, advice, columns)
    for column in (_UNIT_COLUMN, len(columns)):
        canvas.put(canvas.row - 2, column, columns[column - 1].heading, looks.left_aligned(looks.HEADER))
    canvas.widen(_VALUE_COLUMN, column_width("", parameters, ()) if groups else 40)
    rows: dict[str, list[Parameter]] = {
        key: [row] for key, row in ABOUT_THE_SCENARIO.items() if key in owner.own
    }
    for parameter in parameters:
        key = f"{parameter.row_path}.{marks.ANY_COLUMN}" if parameter.group else parameter.path
        rows.setdefault(key, []).append(parameter)
    first_watched = last_printed = 0
    for section, keys in groupby(rows, lambda key: "" if key in ABOUT_ROWS else section_of(key)):
        with canvas.kept_together():
            if section in SECTIONS:
                first_watched = first_watched or canvas.row
                canvas.add_band(_(SECTIONS[section].title), looks.SECTION, len(columns))
            for key in keys:
                _add_parameter_row(links, canvas, owner, key, rows[key], len(columns))
                is_empty = owner.own.keys().isdisjoint(cell.path for cell in rows[key])
                last_printed = last_printed if is_empty else canvas.row - 1
    links.watch(canvas, range(first_watched or canvas.row, canvas.row), range(_VALUE_COLUMN, len(columns)))
    canvas.set_up_printing(len(columns) - 1, last_printed)


def _add_parameter_row(
    links: Links, canvas: Canvas, owner: Owner, key: str, members: Sequence[Parameter], columns: int
) -> None:
    members = [member.beside(owner.values) for member in members]
    first = members[0]
    held = [(member, owner.own.get(member.path)) for member in members]
    if first.group:  # a pattern's other groups can be filled in too
        others = (find_parameter(f"{first.row_path}.{group}") for group in GROUPS)
        held += [(other, None) for other in others if other and other not in members]
    in_force = [(member, owner.values.get(member.path)) for member, _value in held]
    is_coefficient = section_of(key) == "coefficients"
    unit = "×" if is_coefficient else first.unit_text(owner.currency)
    row = canvas.add(
        (first.row_label(), looks.LABEL),
        # A currency typed as 1000 must not be read back as a misplaced value.
        (f"({unit})" if spells_a_number(unit) else unit, looks.REMARK),
        *[(None, looks.NUMBER)] * (columns - _VALUE_COLUMN),
        (_meaning(first), looks.REMARK),
        (key, looks.KEY),
        (marks.DEFAULT_SHOWN if shows_default(owner.values, key) else exported_text(in_force), looks.KEY),
    )
    decimals = shared_decimals(in_force)
    for member, _value in held:
        column = _FIRST_GROUP_COLUMN + GROUPS.index(member.group) if member.group else _VALUE_COLUMN
        content, look = owner.entry(links, member, member.path, decimals)
        is_prose = member.kind is Kind.TEXT and column == _VALUE_COLUMN
        canvas.put(row, column, content, replace(look, wrap=True), columns - _VALUE_COLUMN if is_prose else 1)
        limit_entries(canvas, member, address(row, column))
        if key not in ABOUT_THE_SCENARIO:
            links.name(owner.number, member.path, canvas, address(row, column))


def _meaning(parameter: Parameter) -> str:
    parts = [_(parameter.help)]
    if parameter.over_group_period:
        parts.append(_("Per year, or over the whole group if it lasts under a year."))
    if parameter.default:
        default = parameter.quote(parameter.default, 4)
        parts.append(_("If empty: {default}.", default=default))
    return " ".join(filter(None, parts))


def _add_yearly_sheet(links: Links, owner: Owner) -> None:
    changes, calendar, years = yearly_changes(owner.values).values(), Calendar.of(owner.values), owner.years
    columns = [
        _SheetColumn(_("Parameter"), "", 50),
        _SheetColumn(_("Herd's value"), marks.REFERENCE_COLUMN, 11),
        *(_SheetColumn(calendar.label(year) if calendar.offset else _("Year"), year, 8.5) for year in years),
    ]
    advice = _("A value lasts for its year alone. An empty cell keeps the herd's value.")
    canvas = _start_sheet(links, owner, _("Yearly changes"), advice, columns)
    changed, top, last_printed = {path for _year, path in changes}, canvas.row, canvas.row + 1
    for section, paths in groupby(YEARLY, lambda path: SECTIONS.get(section_of(path), SECTIONS["proj"])):
        canvas.add_band(_(section.title), looks.SECTION, len(columns))
        for path in paths:
            row = _add_yearly_row(links, canvas, owner, path)
            last_printed = row if path in changed else last_printed
    links.watch(canvas, range(top, canvas.row), range(_FIRST_YEAR_COLUMN, len(columns) + 1))
    canvas.set_up_printing(len(columns), last_printed)


def _add_yearly_row(links: Links, canvas: Canvas, owner: Owner, path: str) -> int:
    parameter, row = YEARLY[path], canvas.row
    usual = owner.values.get(parameter.reference_path)
    usual = usual if isinstance(usual, int | float) else None
    paths = [yearly_path(year, path) for year in owner.years]
    entries = [(parameter, owner.values.get(yearly)) for yearly in paths]
    decimals = shared_decimals([(parameter, usual), *entries])
    for column, (_parameter, value) in enumerate([(parameter, usual), *entries], 2):
        if value is not None:
            canvas.widen(column, min(len(parameter.show(value, 6)) + decimals + 3, 24))
    content, look = input_entry(parameter, usual, decimals)
    if parameter.reference_path in owner.shown:
        content = pointing_at(marks.name_of(owner.number, parameter.reference_path), content)
    empty = input_entry(parameter, None, decimals)
    canvas.add(
        (with_unit(parameter.title(), parameter.unit_text(owner.currency)), looks.LABEL),
        (content, replace(looks.NUMBER, colour=looks.MUTED, number_format=look.number_format)),
        *(
            owner.entry(links, parameter, yearly, decimals) if yearly in owner.values else empty
            for yearly in paths
        ),
        (yearly_path(0, path).replace("0", marks.ANY_COLUMN, 1), looks.KEY),
        (f"{exported_text(entries)} {'' if usual is None else float(usual)}".strip(), looks.KEY),
    )
    cells = span((row, _FIRST_YEAR_COLUMN), (row, _FIRST_YEAR_COLUMN + len(paths) - 1))
    limit_entries(canvas, parameter, cells)
    links.name(owner.number, f"proj.by_year.{path}", canvas, cells)
    for column, yearly in enumerate(paths, _FIRST_YEAR_COLUMN):
        links.name(owner.number, yearly, canvas, address(row, column))
    return row


def _add_table_sheet(links: Links, owner: Owner, table: Parameter) -> None:
    held = owner.own.get(table.path)
    rows: Rows = held if isinstance(held, tuple) else ()
    distinct = [{row.get(field.path) for row in rows} for field in table.columns]
    decimals = [
        shared_decimals((field, value) for value in found)
        for field, found in zip(table.columns, distinct, strict=True)
    ]
    headings = [field.heading(owner.currency) for field in table.columns]
    columns = [
        _SheetColumn(heading, field.path, column_width(heading, [field], found))
        for heading, field, found in zip(headings, table.columns, distinct, strict=True)
    ]
    stretch = max(_NARROWEST_TABLE / sum(column.width for column in columns), 1)
    columns = [
        _SheetColumn(_(table.rows_count) or _("Row"), marks.NUMBER_COLUMN, 8),
        *(column._replace(width=column.width * stretch) for column in columns),
    ]
    advice = f"{_(table.help)} {_('Add rows below the last one, or insert them.')}".strip()
    canvas = _start_sheet(links, owner, table.row_label(), advice, columns, table.path)
    first, last = canvas.row, canvas.row + len(rows) + _SPARE_ROWS - 1
    for column, field in enumerate(table.columns, 2):
        limit_entries(canvas, field, f"{address(first, column)}:{address(last + 1000, column)}")
        if most := _ROWS_THAT_FORMULAS_READ.get(section_of(table.path)):
            cells = span((first, column), (first + most - 1, column))
            links.name(owner.number, f"{table.path}.{field.path}", canvas, cells)
        if not field.is_number:
            canvas.put(first - 2, column, columns[column - 1].heading, looks.left_aligned(looks.HEADER))
            canvas.put(first - 1, column, field.path, looks.left_aligned(looks.COLUMN_KEY))

    @lru_cache(maxsize=50_000, typed=True)
    def entry(column: int, value: Scalar | None, percent: bool) -> Entry:
        declared = replace(table.columns[column], percent=percent)
        own = (
            decimals[column]
            if percent == table.columns[column].percent
            else shared_decimals([(declared, value)])
        )
        content, look = input_entry(declared, value, own)
        return content, look if declared.is_number else looks.left_aligned(look)

    def lines() -> Iterator[list[Entry | None]]:
        first_number = 0 if table.rows_count else 1
        for index, row in enumerate((*rows, *[{}] * _SPARE_ROWS)):
            cells = [(field.beside(row), row.get(field.path)) for field in table.columns]
            key = marks.EMPTY_ROW if index < len(rows) and not row else ""
            key = marks.NO_ROWS if held is not None and not rows and not index else key
            notes = [(text, looks.KEY) if text else None for text in (key, exported_text(cells))]
            number = (index + first_number if index < len(rows) else None, _ROW_NUMBER)
            entries = (entry(column, value, field.percent) for column, (field, value) in enumerate(cells))
            yield [number, *entries, *notes]

    canvas.more_rows = lines()
    if links.as_exported:
        typed = [[entry and entry[0] for entry in line[1 : len(columns)]] for line in lines()]
        links.as_exported.watch(canvas, first, 2, typed + [[None]] * _WATCHED_BELOW)
    canvas.set_up_printing(len(columns), last)
