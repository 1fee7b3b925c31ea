"""PROJ's page."""

from collections.abc import Iterator

import numpy as np

from dynmod_qt.analysis.herd_runs import ProjectionRun
from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.model.herd import ADULT, MALE, named_groups, total
from dynmod_qt.progress import Progress
from dynmod_qt.report.advice import (
    ageing_advice,
    ceiling_advice,
    escaped_coefficients,
    projected_step_advice,
    remedies_of,
    texts_of,
)
from dynmod_qt.report.formats import amounts_format, heads_format, single, year_columns
from dynmod_qt.report.herd_json import result_tree
from dynmod_qt.report.herd_words import (
    FLOWS,
    PER_FEMALE_NOTE,
    culled_twice,
    money_unit,
    named_accounts,
    per_female_lines,
    production_title,
    stock_title,
    unused_prices,
    yearly_title,
)
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.money import money_lines, money_notes
from dynmod_qt.report.nutrition import methane_figures, nutrition_tables, nutrition_warnings, products_in_use
from dynmod_qt.report.page import Figure, Page, Row, Table, Topic
from dynmod_qt.report.proj_charts import projection_charts
from dynmod_qt.report.solving import solved_projection
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.production import PRICE
from dynmod_qt.study.sections.proj import CHART_STEP
from dynmod_qt.study.species_words import Words, words_for
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, PERCENT, SIGNED_PERCENT, Format


def projection_page(run: ProjectionRun, scenario: Scenario) -> Page:
    def data() -> list[object]:
        tree = result_tree(run)
        return [json_ready(tree, year) for year in range(len(run.year.end))]

    by_month = scenario.values.get(CHART_STEP.path) == "month"
    calendar, words = Calendar.of(scenario.values), words_for(scenario.values)
    advice = [
        *ceiling_advice(run),
        *escaped_coefficients(scenario.values),
        *projected_step_advice(run),
    ]
    advice += ageing_advice(run, calendar)
    return Page(
        figures=list(figures(run, scenario.currency)),
        sentence=" ".join(_sentences(run, calendar)),
        warnings=[
            *_warnings(run, calendar, words),
            *unused_prices(scenario.values),
            *culled_twice(scenario.values),
            *nutrition_warnings(run.production, scenario.values),
            *texts_of(advice),
        ],
        remedies=remedies_of(advice),
        charts=list(projection_charts(run, by_month, scenario.currency, calendar, words)),
        tables=list(tables(run, scenario.currency, calendar, words)),
        data=data,
    )


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    return projection_page(solved_projection(scenario), scenario)


def figures(run: ProjectionRun, currency: str) -> Iterator[Figure]:
    year = run.year
    start, end, years = single(total(year.start[0])), single(total(year.end[-1])), len(year.end)
    terms = {name: AMOUNT(getattr(year, name).sum()) for name in ("imports", "births", "deaths", "offtake")}
    formula = _(
        "Animals at the end of the last year.\n\nstart + purchases and gifts + births − deaths − offtake\n"
        "= {start} + {imports} + {births} − {deaths} − {offtake}",
        start=AMOUNT(start),
        **terms,
    )
    yield Figure(_("Final herd"), end, unit=_("heads"), explanation=formula)
    formula = _(
        "The steady yearly growth that would lead to the same final herd.\n\n"
        "(end ÷ start) ^ (1 ÷ years) − 1\n= ({end} ÷ {start}) ^ (1 ÷ {years}) − 1",
        end=AMOUNT(end),
        start=AMOUNT(start),
        years=years,
    )
    yield Figure(_("Mean growth"), single(ratio(end, start) ** (1 / years) - 1), SIGNED_PERCENT, "", formula)
    yield Figure(
        _("Total offtake"), single(year.offtake.sum()), AMOUNT, _("heads"), _yearly_sum(total(year.offtake))
    )
    if money := run.production.money:
        cash = money.cash_flow
        yield Figure(
            _("Total cash flow"), single(cash.sum()), AMOUNT, money_unit(currency), _yearly_sum(cash)
        )
    yield from methane_figures(run.production, year.mean)


def _yearly_sum(amounts: Array) -> str:
    terms = (
        [*map(AMOUNT, amounts[:3]), "…", AMOUNT(amounts[-1])] if len(amounts) > 5 else map(AMOUNT, amounts)
    )
    return _("The years added up, with no discounting.\n\n= {sum}", sum=" + ".join(terms))


def _sentences(run: ProjectionRun, calendar: Calendar) -> Iterator[str]:
    year = run.year
    start, sizes = float(total(year.start[0])), total(year.end)
    yield _(
        "The herd goes from {start} to {end} animals by the end of {when}.",
        start=AMOUNT(start),
        end=AMOUNT(sizes[-1]),
        when=calendar.phrase(len(sizes)),
    )
    if imported := year.imports.sum():
        yield _("Animals bought or given on the way: {heads}.", heads=AMOUNT(imported))
    highest_so_far = np.maximum.accumulate(np.maximum(sizes, start))
    low = int(np.nan_to_num(ratio(sizes, highest_so_far), nan=1).argmin())
    if low < len(sizes) - 1 and sizes[low] < 0.98 * highest_so_far[low]:
        yield _(
            "It is down to {size} at the end of {when}.",
            size=AMOUNT(sizes[low]),
            when=calendar.phrase(low + 1),
        )
    if year.surplus is not None and (sold := total(year.surplus) > 0).any():
        yield _(
            "It meets its ceiling at the end of {when}. The surplus is sold as each year ends, so the mean "
            "herd reaches {mean}.",
            when=calendar.phrase(int(sold.argmax()) + 1),
            mean=AMOUNT(total(year.mean)[sold].max()),
        )


def _warnings(run: ProjectionRun, calendar: Calendar, words: Words) -> Iterator[str]:
    sizes, adult_males = total(run.year.end), run.year.end[:, MALE, ADULT]
    if (gone := sizes < 1).any():
        when = calendar.phrase(int(gone.argmax()) + 1)
        yield _("The herd is below one head at the end of {when}: in practice it is gone.", when=when)
    if (no_male := (adult_males < 0.5) & ~gone).any():
        yield _(
            "The herd has no {males} at the end of {when}. The model lets its females breed all the same.",
            males=words.animals("MA"),
            when=calendar.phrase(int(no_male.argmax()) + 1),
        )


def tables(run: ProjectionRun, currency: str, calendar: Calendar, words: Words) -> Iterator[Table]:
    year, production, years = run.year, run.production, len(run.year.end)
    columns = year_columns(years, calendar)
    heads = heads_format(float(np.median(total(year.mean).astype(float))))

    def row(label: str, numbers: Array, style: Format = heads, strong: bool = False) -> Row:
        by_year = numbers if np.shape(numbers) == (years,) else np.full(years, numbers)
        return Row([label, *by_year.tolist()], style, strong)

    def group_table(title: str, counts: Array, note: str) -> Table:
        rows = [row(words.group(group), numbers) for group, numbers in named_groups(counts).items()]
        return Table(title, columns, [*rows, row(_("Whole herd"), total(counts), strong=True)], note)

    balance = [
        row(_("Start"), total(year.start), strong=True),
        row(_(FLOWS["imports"]), total(year.imports)),
        row(_("Births"), year.births.sum(axis=-1)),
        row(_("Deaths"), total(year.deaths)),
        row(_("Offtake"), total(year.offtake)),
        *([] if year.surplus is None else [row(_("Of which sold at the ceiling"), total(year.surplus))]),
        row(_("End"), total(year.end), strong=True),
        row(_("Mean herd"), total(year.mean)),
        row(_("Growth"), year.growth, SIGNED_PERCENT),
        row(_("Offtake rate"), year.offtake_rate, PERCENT),
        row(_("Productivity"), year.productivity, PERCENT),
    ]
    yield Table(_("Balance"), columns, balance, _("In heads."))
    yield group_table(_("Numbers"), year.end, _("Heads at the end of each year."))
    yield group_table(_("Deaths"), year.deaths, _("In heads."))
    yield group_table(_("Offtake"), year.offtake, _("In heads, with the adults culled for age."))
    accounts = list(named_accounts(production, currency))
    if stocks := [(stock_title(name, unit), account.stock) for name, unit, account in accounts]:
        rows = [row(title, numbers, amounts_format(numbers)) for title, numbers in stocks]
        yield Table(_("Stock"), columns, rows, _("What the herd holds, on average over each year."))
    produced = [(production_title(name, unit), account.production) for name, unit, account in accounts]
    produced += [(yearly_title(key), amount) for key, amount in products_in_use(production).items()]
    if produced:
        rows = [row(title, numbers, amounts_format(numbers)) for title, numbers in produced]
        note = _(
            "What the herd yields in each year. For animals: stock change plus offtake, less purchases and "
            "gifts."
        )
        yield Table(_("Yearly production"), columns, rows, note)
    yield from nutrition_tables(production, columns, words)
    rows = [row(label, numbers, amounts_format(numbers)) for label, numbers in per_female_lines(run.inputs)]
    yield Table(_(words.per_female), columns, rows, _(PER_FEMALE_NOTE))
    if money := production.money:
        style = amounts_format(money.end_value)
        rows = [row(label, amount, style, strong) for label, amount, strong in money_lines(money)]
        rows.append(row(_("Value of the herd at the end"), money.end_value, style))
        notes = [_("In {unit}.", unit=money_unit(currency)), *money_notes(money)]
        if np.ptp(run.inputs.array(PRICE).astype(float), axis=0).any():
            notes.append(
                _("The change in the herd's value is in animals: it leaves out the change in prices.")
            )
        yield Table(_("Money"), columns, rows, " ".join(notes))


PROJ = Topic(
    "proj", "PROJ", N_("What becomes of the herd, year by year, through good years and bad?"), _describe
)
TOPICS = (PROJ,)
