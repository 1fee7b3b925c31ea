"""The Sensitivity tab's sheets. Each number is typed and shown in the unit of what it bounds."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from dynmod_qt.gui.grid import BLANK_CELL, Cell, Sheet
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.tabs.herd_sheets import GroupRow, actual_text, group_sheet, period_help, rate_period
from dynmod_qt.study.parameter import Parameter, with_unit
from dynmod_qt.study.sections.sensitivity import settings
from dynmod_qt.study.sections.sensitivity.settings import FACTORS, setting
from dynmod_qt.study.sensitivity.choices import Labels
from dynmod_qt.study.sensitivity.factors import Factor, factor_of, offered_keys
from dynmod_qt.study.sensitivity.results import RESULTS, offered_results
from dynmod_qt.study.sensitivity.varied import Varied, find_varied
from dynmod_qt.study.species_words import Words, words_for
from dynmod_qt.study.values import Row, Values, cell_path, filled_rows
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import DASH

_DEFAULT_DIGITS = 5


def settings_sheet(document: StudyView, shown: Sequence[Parameter]) -> Sheet:
    """A form whose lists hold only what this scenario can answer."""
    values = document.scenario.values
    rows = [fitted(declared, values) for declared in shown]
    whole = {settings.YEAR.path: _("all years")}
    return Sheet(
        [""],
        [declared.heading(document.scenario.currency) for declared in rows],
        lambda row, column: Cell(whole.get(rows[row].path, ""), (rows[row].path,), parameter=rows[row]),
    )


def ranges_sheet(document: StudyView) -> Sheet:
    values, currency = document.scenario.values, document.scenario.currency
    rows: list[Row] = [*(values.get(FACTORS.path) or ()), {}]
    known = [_factor(row, values) for row in rows]
    choice = fitted(settings.PARAMETER, values)

    def cell(row: int, column: int) -> Cell:
        factor = known[row] if row < len(known) else None
        if column == 0:
            path = cell_path(FACTORS.path, row, choice.path)
            return Cell(_("Add a parameter…"), (path,), parameter=choice)
        if column <= 2:
            return _number_cell(row, (settings.LOW, settings.HIGH)[column - 1], factor)
        if factor is None:
            return BLANK_CELL
        if column == 3:
            return Cell(factor.varied.unit_text(currency), is_text=True, muted=True)
        current = factor.varied.current(values)
        return Cell(DASH if current is None else factor.varied.show(current, _DEFAULT_DIGITS))

    titles = [*(column.heading() for column in FACTORS.columns[:3]), _("Unit"), _("As entered")]
    return Sheet(titles, len(rows), cell, table=FACTORS.path)


def distributions_sheet(document: StudyView) -> Sheet:
    values = document.scenario.values
    rows = filled_rows(values, FACTORS.path)
    known = [_factor(row, values) for _index, row in rows]
    columns = (settings.DISTRIBUTION, settings.CENTRE, settings.DEVIATION)
    columns_used = {"pert": 2, "normal": 3}

    def cell(place: int, column: int) -> Cell:
        (index, row), factor, declared = rows[place], known[place], columns[column]
        if column == 0:
            return Cell(paths=(cell_path(FACTORS.path, index, declared.path),))
        is_used = factor is not None and column < columns_used.get(factor.distribution, 1)
        return _number_cell(index, declared, factor) if is_used or declared.path in row else BLANK_CELL

    currency = document.scenario.currency
    titles = [factor.varied.full_title(currency) if factor else DASH for factor in known]
    return Sheet([column.heading() for column in columns], titles, cell)


def offtake_bounds_sheet(document: StudyView) -> Sheet:
    def bound_row(parameters: Sequence[Parameter]) -> GroupRow:
        def cell(group: str) -> Cell:
            about = f"{_(parameters[0].help)} {period_help(document, group)}"
            return Cell(paths=(f"{parameters[0].row_path}.{group}",), help=about)

        return GroupRow(parameters[0].heading(), cell)

    entered = GroupRow(
        with_unit(_("As entered"), "%"), lambda group: Cell(actual_text(document, f"herd.offtake.{group}"))
    )
    period = GroupRow(_("The rates are over"), lambda group: Cell(rate_period(document, group), muted=True))
    return group_sheet(
        document, [bound_row(settings.LOWEST_OFFTAKE), bound_row(settings.HIGHEST_OFFTAKE), entered, period]
    )


def _factor(row: Row, values: Values) -> Factor | None:
    subject = find_varied(str(row.get("parameter", "")))
    is_sound = subject and all(
        value is None or subject.bounds.allow(value) for value in subject.member_values(values)
    )
    return factor_of(row, values) if is_sound else None


def _number_cell(row: int, column: Parameter, factor: Factor | None) -> Cell:
    declared = column.beside({settings.PARAMETER.path: factor and factor.key})
    default = declared.show(getattr(factor, column.path), _DEFAULT_DIGITS) if factor else ""
    return Cell(default, (cell_path(FACTORS.path, row, column.path),), parameter=declared)


def fitted(declared: Parameter, values: Values) -> Parameter:
    """The setting with the choices, the unit or the default that the scenario gives it."""
    if declared in (settings.RESULT, settings.GOAL_RESULT):
        return replace(declared, choices=Labels(partial(_result_keys, values), RESULTS.get))
    if declared in (settings.PARAMETER, settings.GOAL_PARAMETER):
        find = partial(_varied_in, words_for(values))
        return replace(declared, choices=Labels(partial(offered_keys, values), find))
    if declared in (settings.GOAL_LOW, settings.GOAL_HIGH, settings.GOAL_TARGET):
        return declared.beside(values)
    return replace(declared, default=setting(values.with_changes({declared.path: None}), declared))


def _varied_in(words: Words, key: str) -> Varied | None:
    found = find_varied(key)
    return found and found.in_words(words)


def _result_keys(values: Values) -> list[str]:
    return [result.key for result in offered_results(values, values.get(settings.MODEL.path))]
