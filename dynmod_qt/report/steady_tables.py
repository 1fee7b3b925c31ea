"""The tables of a steady herd."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from dynmod_qt.analysis.herd_runs import SteadyRun
from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.model.herd import GROUPS, SEXES, total
from dynmod_qt.model.year import Year
from dynmod_qt.report.formats import amounts_format, heads_format
from dynmod_qt.report.herd_words import (
    PER_FEMALE_NOTE,
    money_unit,
    per_female_lines,
    result_title,
    titled_accounts,
)
from dynmod_qt.report.money import money_lines
from dynmod_qt.report.page import Cell, Column, Formatted, Row, Table
from dynmod_qt.study.parameter import SEX_NAMES, group_title
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import PERCENT, Format

# The rows of a table by group: the six groups, the two sexes, then the herd.
_FEMALES, _MALES, _WHOLE_HERD = 6, 7, 8
_TOTAL_OF_SEX = [*[_FEMALES] * 3, *[_MALES] * 3, _FEMALES, _MALES]
_MEMBERS = np.vstack([np.eye(6), np.repeat(np.eye(2), 3, axis=1), np.ones(6)])


def steady_tables(run: SteadyRun, solved_offtake: Mapping[str, float], currency: str) -> Iterator[Table]:
    style = heads_format(float(total(run.year.mean)))
    yield _numbers(run.year, style)
    yield _flows(run.year, solved_offtake, style)
    yield _production(run, currency, style)
    if run.production.amounts:
        rows = [Row([result_title(key), float(amount)]) for key, amount in run.production.amounts.items()]
        yield Table(_("Products and feed"), [Column(""), Column(_("Per year"))], rows)
    rows = [Row([label, float(amount)]) for label, amount in per_female_lines(run.inputs)]
    yield Table(
        _("Per adult female"), [Column(""), Column(_("Per year"), Format(2))], rows, _(PER_FEMALE_NOTE)
    )
    if money := run.production.money:
        lines = money_lines(money)
        style = amounts_format([float(line.amount) for line in lines])
        rows = [Row([line.label, float(line.amount)], strong=line.is_total) for line in lines]
        yield Table(
            _("Money"), [Column(""), Column(_("{unit} a year", unit=money_unit(currency)), style)], rows
        )


def _with_totals(by_group: Array) -> Array:
    return _MEMBERS @ by_group.ravel()


def _group_rows(cells: Callable[[int], list[Cell]]) -> list[Row]:
    labels = [*map(group_title, GROUPS), *(_(SEX_NAMES[sex]) for sex in SEXES), _("Whole herd")]
    return [Row([label, *cells(index)], strong=index >= _FEMALES) for index, label in enumerate(labels)]


def _numbers(year: Year, style: Format) -> Table:
    start, end, mean = map(_with_totals, (year.start, year.end, year.mean))
    of_herd = ratio(mean, mean[_WHOLE_HERD])
    of_sex: list[Cell] = [*ratio(mean[:_WHOLE_HERD], mean[_TOTAL_OF_SEX]), ""]
    columns = [Column(""), *(Column(title, style) for title in (_("Start"), _("End"), _("Mean")))]
    columns += [Column(_("Share of herd"), PERCENT), Column(_("Share of sex"), PERCENT)]
    rows = _group_rows(lambda index: [start[index], end[index], mean[index], of_herd[index], of_sex[index]])
    return Table(_("Numbers"), columns, rows, _("In heads."))


def _flows(year: Year, solved_offtake: Mapping[str, float], style: Format) -> Table:
    deaths, offtake, mean = map(_with_totals, (year.deaths, year.offtake, year.mean))
    daughters, sons = year.births
    births: list[Cell] = [daughters, "", "", sons, "", "", daughters, sons, daughters + sons]
    moving_on: list[Cell] = [*year.moving_on[0], "", *year.moving_on[1], "", "", "", ""]
    contents: list[tuple[Column, list[Cell]]] = [
        (Column(_("Births"), style), births),
        (Column(_("Moving on"), style), moving_on),
        (Column(_("Deaths"), style), [*deaths]),
        (Column(_("Offtake"), style), [*offtake]),
        (Column(_("Offtake rate"), PERCENT), [*ratio(offtake, mean)]),
    ]
    if solved_offtake:
        solved: list[Cell] = [*(solved_offtake.get(group, "") for group in GROUPS), "", "", ""]
        contents.append((Column(_("Solved offtake"), PERCENT), solved))
    columns = [Column(""), *(column for column, _cells in contents)]
    rows = _group_rows(lambda index: [cells[index] for _column, cells in contents])
    note = _("In heads a year. Offtake includes adults culled for age; its rate is over the mean number.")
    return Table(_("Flows"), columns, rows, note)


def _production(run: SteadyRun, currency: str, style: Format) -> Table:
    year = run.year
    heads = (total(year.mean), total(year.offtake), total(year.end - year.start), year.production)
    rows = [_account_row(_("Heads"), heads, year.productivity, style)]
    for title, account in titled_accounts(run.production, currency):
        amounts = (account.stock, account.offtake, account.stock_change, account.production)
        rows.append(_account_row(title, amounts, account.productivity, heads_format(float(account.stock))))
    titles = ("", _("Mean stock"), _("Offtake"), _("Stock change"), _("Production"), _("Production ÷ stock"))
    note = _(
        "Per year. Production is offtake plus stock change. In heads, its ratio to the stock is the "
        "productivity."
    )
    return Table(_("Production"), [Column(title, PERCENT) for title in titles], rows, note)


def _account_row(title: str, amounts: tuple[Array, ...], productivity: Array, style: Format) -> Row:
    return Row([title, *(Formatted(float(amount), style) for amount in amounts), float(productivity)])
