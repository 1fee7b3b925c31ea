"""The tables of a steady herd."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from dynmod_qt.analysis.herd_runs import SteadyRun
from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.model.herd import GROUPS, SEXES, total
from dynmod_qt.model.year import Year
from dynmod_qt.report.formats import amounts_format, heads_format, single
from dynmod_qt.report.herd_words import (
    PER_FEMALE_NOTE,
    money_unit,
    named_accounts,
    per_female_lines,
    result_title,
)
from dynmod_qt.report.money import money_lines, money_notes
from dynmod_qt.report.nutrition import nutrition_tables, products_in_use
from dynmod_qt.report.page import Cell, Column, Formatted, Row, Table
from dynmod_qt.study.parameter import SEX_NAMES, with_unit
from dynmod_qt.study.species_words import Words
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import PERCENT, Format

# The rows of a table by group: the six groups, the two sexes, then the herd.
_FEMALES, _MALES, _WHOLE_HERD = 6, 7, 8
_TOTAL_OF_SEX = [*[_FEMALES] * 3, *[_MALES] * 3, _FEMALES, _MALES]
_MEMBERS = np.vstack([np.eye(6), np.repeat(np.eye(2), 3, axis=1), np.ones(6)])


def steady_tables(
    run: SteadyRun, solved_offtake: Mapping[str, float], currency: str, words: Words
) -> Iterator[Table]:
    style = heads_format(float(total(run.year.mean)))
    yield _numbers(run.year, style, words)
    yield _flows(run.year, solved_offtake, style, words)
    yield _production(run, currency, style)
    yearly = [Column(""), Column(_("Per year"))]
    if amounts := products_in_use(run.production):
        rows = [Row([result_title(key), single(amount)]) for key, amount in amounts.items()]
        yield Table(_("Products") if run.production.nutrition else _("Products and feed"), yearly, rows)
    yield from nutrition_tables(run.production, yearly, words)
    rows = [Row([label, single(amount)]) for label, amount in per_female_lines(run.inputs)]
    yield Table(_(words.per_female), [Column(""), Column(_("Per year"), Format(2))], rows, _(PER_FEMALE_NOTE))
    if money := run.production.money:
        lines = money_lines(money)
        style = amounts_format([single(line.amount) for line in lines])
        rows = [Row([line.label, single(line.amount)], strong=line.is_total) for line in lines]
        columns = [Column(""), Column(_("{unit} a year", unit=money_unit(currency)), style)]
        yield Table(_("Money"), columns, rows, " ".join(money_notes(money)))


def _with_totals(by_group: Array) -> Array:
    return _MEMBERS @ by_group.ravel()


def _group_rows(cells: Callable[[int], list[Cell]], words: Words) -> list[Row]:
    labels = [*map(words.group, GROUPS), *(_(SEX_NAMES[sex]) for sex in SEXES), _("Whole herd")]
    return [Row([label, *cells(index)], strong=index >= _FEMALES) for index, label in enumerate(labels)]


def _numbers(year: Year, style: Format, words: Words) -> Table:
    start, end, mean = map(_with_totals, (year.start, year.end, year.mean))
    of_herd = ratio(mean, mean[_WHOLE_HERD])
    of_sex: list[Cell] = [*ratio(mean[:_WHOLE_HERD], mean[_TOTAL_OF_SEX]), ""]
    columns = [Column(""), *(Column(title, style) for title in (_("Start"), _("End"), _("Mean")))]
    columns += [Column(_("Share of herd"), PERCENT), Column(_("Share of sex"), PERCENT)]
    rows = _group_rows(
        lambda index: [start[index], end[index], mean[index], of_herd[index], of_sex[index]], words
    )
    return Table(_("Numbers"), columns, rows, _("In heads."))


def _flows(year: Year, solved_offtake: Mapping[str, float], style: Format, words: Words) -> Table:
    deaths, offtake, mean = map(_with_totals, (year.deaths, year.offtake, year.mean))
    daughters, sons = year.births
    births: list[Cell] = [daughters, "", "", sons, "", "", daughters, sons, daughters + sons]
    moving_on: list[Cell] = [*year.moving_on[0], "", *year.moving_on[1], "", "", "", ""]
    contents: list[tuple[Column, list[Cell]]] = [
        (Column(_("Births"), style), births),
        (Column(_("Moving on"), style), moving_on),
        (Column(_("Deaths"), style), [*deaths]),
        (Column(_("Offtake"), style), [*offtake]),
        (Column(_("Offtake ÷ mean number"), PERCENT), [*ratio(offtake, mean)]),
    ]
    if solved_offtake:
        solved: list[Cell] = [*(solved_offtake.get(group, "") for group in GROUPS), "", "", ""]
        contents.append((Column(_("Solved offtake"), PERCENT), solved))
    columns = [Column(""), *(column for column, _cells in contents)]
    rows = _group_rows(lambda index: [cells[index] for _column, cells in contents], words)
    return Table(_("Flows"), columns, rows, " ".join(_flows_notes(year, bool(solved_offtake), style, words)))


def _flows_notes(year: Year, is_solved: bool, style: Format, words: Words) -> Iterator[str]:
    """Offtake over the mean number is a turnover, while the solved offtake is one animal's chance."""
    yield _("In heads a year. Offtake includes adults culled for age.")
    turnovers = np.nan_to_num(ratio(year.offtake, year.mean).astype(float)).ravel()
    fastest = int(turnovers.argmax())
    if turnovers[fastest] > 1:
        yield _(
            "More {animals} leave in a year ({taken}) than are there at any one time ({mean}), "
            "because others keep taking their place: hence {rate}.",
            animals=words.animals(GROUPS[fastest]),
            taken=style(year.offtake.flat[fastest]),
            mean=style(year.mean.flat[fastest]),
            rate=PERCENT(turnovers[fastest]),
        )
    if is_solved:
        yield _(
            "The solved offtake is another measure, which cannot pass 100 %: one animal's chance of being "
            "taken off within a year, or within its time in the group if that is shorter."
        )


def _production(run: SteadyRun, currency: str, style: Format) -> Table:
    year = run.year
    heads = (total(year.mean), total(year.offtake), total(year.end - year.start), year.production)
    rows = [_account_row(_("Heads"), heads, year.productivity, style)]
    for name, unit, account in named_accounts(run.production, currency):
        amounts = (account.stock, account.offtake, account.stock_change, account.production)
        title = with_unit(name, unit)
        rows.append(_account_row(title, amounts, account.productivity, heads_format(float(account.stock))))
    titles = (
        "",
        _("Mean stock"),
        _("Offtake"),
        _("Stock change"),
        _("Yearly production"),
        _("Production ÷ stock"),
    )
    note = _(
        "The stock is what the herd holds, on average. The rest is per year: production is offtake plus "
        "stock change. In heads, its ratio to the stock is the productivity."
    )
    return Table(_("Stock and production"), [Column(title, PERCENT) for title in titles], rows, note)


def _account_row(title: str, amounts: tuple[Array, ...], productivity: Array, style: Format) -> Row:
    return Row([title, *(Formatted(single(amount), style) for amount in amounts), single(productivity)])
