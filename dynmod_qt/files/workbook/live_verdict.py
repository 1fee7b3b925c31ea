"""A comparison's page and verdict, on terms."""

from collections.abc import Iterator, Mapping
from typing import Any

from dynmod_qt.files.workbook.formulas.appraisal import LiveAppraisal
from dynmod_qt.files.workbook.formulas.scenario import LiveRun, shown
from dynmod_qt.files.workbook.terms import (
    Operand,
    Term,
    both,
    filled_in,
    is_number,
    joined,
    size_of,
    terms,
    where,
    written,
)
from dynmod_qt.model.herd import total
from dynmod_qt.report.charts import GREY, Chart, Series
from dynmod_qt.report.compare import standing
from dynmod_qt.report.compare.outcome import Nature, Outcome
from dynmod_qt.report.compare.topic import Verdict
from dynmod_qt.report.compare.words import GAIN, TIMES
from dynmod_qt.report.formats import year_columns
from dynmod_qt.report.herd_words import money_unit
from dynmod_qt.report.page import Column, Figure, Page, Row, Table
from dynmod_qt.study.parameter import with_unit
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import AMOUNT, DASH, NO_BREAK_SPACE, YEAR


def comparison_page(
    verdict: Verdict, found: Mapping[Outcome, LiveAppraisal], runs: Mapping[str, LiveRun]
) -> tuple[Page, Term, Term]:
    """With the answer and its conditions."""
    comparison, lead = verdict.comparison, verdict.lead
    unit, calendar = money_unit(comparison.currency), comparison.calendar

    def line(name: str, numbers: Operand, first_year: int = 1) -> Series:
        is_baseline = name == comparison.baseline.name
        years = calendar.axis(len(numbers), first_year)
        return Series(name, numbers, years, colour=GREY if is_baseline else "", dashed=is_baseline)

    def checked(numbers: Operand, problem: Term) -> Operand:
        return terms([shown(number, problem) for number in numbers])

    gains = [
        line(outcome.side.name, checked(live.free.running_total, live.problem))
        for outcome, live in found.items()
    ]
    in_order = sorted(runs.items(), key=lambda item: item[0] == comparison.baseline.name)
    sizes = [
        line(name, checked([total(run.year.start[0]), *run.heads], run.problem), 0) for name, run in in_order
    ]
    cash = [
        line(name, checked(run.production.money.cash_flow, run.problem))
        for name, run in in_order
        if run.production.money
    ]
    has_bad_years = any(chances.has_bad_years for chances in comparison.chances.values())
    herd_title = _("Herd, with no bad years") if has_bad_years else _("Herd by scenario")
    charts = [
        Chart(
            _("Discounted gain so far"),
            gains,
            _("Year. The last one adds the animals still unsold"),
            unit,
            x_format=YEAR,
        ),
        Chart(herd_title, sizes, _("Year"), _("Heads"), x_format=YEAR),
    ]
    if lead.nature is Nature.SHOCK or lead.shock_years:
        charts.reverse()
    charts.append(Chart(_("Cash flow"), cash, _("Year"), _("{unit} a year", unit=unit), x_format=YEAR))
    page = Page(
        figures=list(_figures(lead, found[lead], unit, _("no bad years") if has_bad_years else "")),
        charts=charts,
        tables=[_gains(found, unit), _by_year(found, verdict, unit)],
    )
    return page, *_sentences(lead, found[lead], unit)


def _figures(lead: Outcome, live: LiveAppraisal, unit: str, remark: str) -> Iterator[Figure]:
    free: Any = live.free
    constant: Any = live.constant
    held = _("The same, if both herds were kept to their starting number and the surplus sold each year.")
    if lead.nature is Nature.SHOCK:
        yield Figure(_("Loss"), -free.npv, AMOUNT, unit, "", remark)
        yield Figure(_("At constant size"), -constant.npv, AMOUNT, unit, held, remark)
        return
    yield Figure(
        _("Net present value"),
        free.npv,
        GAIN,
        unit,
        _("What the project adds over all the years, in today's money."),
        remark,
    )
    yield Figure(_("At constant size"), constant.npv, GAIN, unit, held, remark)
    yield Figure(
        _("Benefit/cost ratio"),
        free.benefit_cost,
        TIMES,
        "",
        _("What comes back for each unit spent."),
        remark,
    )


def _gains(found: Mapping[Outcome, LiveAppraisal], unit: str) -> Table:
    every: list[Any] = list(found.values())
    is_project = [outcome.nature is Nature.PROJECT for outcome in found]

    def ratios(label: str, numbers: list[Any]) -> Row:
        return Row(
            [label, *(ratio if shows else DASH for ratio, shows in zip(numbers, is_project, strict=True))],
            TIMES,
        )

    rows = [
        Row([_("Judged against"), *(outcome.reference.name for outcome in found)]),
        Row([with_unit(_("Net present value"), unit), *(live.free.npv for live in every)], GAIN, strong=True),
        Row(
            [with_unit(_("Of which animals still unsold"), unit), *(live.free.unsold for live in every)], GAIN
        ),
        ratios(_("Benefit/cost ratio"), [live.free.benefit_cost for live in every]),
        Row([with_unit(_("At constant size"), unit), *(live.constant.npv for live in every)], GAIN),
        ratios(_("Benefit/cost ratio at constant size"), [live.constant.benefit_cost for live in every]),
    ]
    columns = [Column(_("Scenario")), *(Column(outcome.side.name) for outcome in found)]
    note = _(
        "With no bad years. There is no result at constant size where the herds start apart or receive "
        "animals."
    )
    return Table(_("Gains and losses"), columns, rows, note)


def _by_year(found: Mapping[Outcome, LiveAppraisal], verdict: Verdict, unit: str) -> Table:
    years, rows = max(len(live.free.flows) for live in found.values()), []
    for outcome, live in found.items():
        for label, numbers in (
            (_("Gain in the year"), live.free.flows),
            (_("Discounted gain so far"), live.free.running_total),
        ):
            cells: list[Any] = [shown(number, live.problem) for number in numbers]
            rows.append(Row([f"{outcome.side.name}: {label}", *cells, *[""] * (years - len(cells))], GAIN))
    columns = year_columns(years, verdict.comparison.calendar)
    return Table(_("Gain by year"), columns, rows, _("In {unit}.", unit=unit))


def _sentences(lead: Outcome, live: LiveAppraisal, unit: str) -> tuple[Term, Term]:
    def money(amount: Term) -> Term:
        return joined(written(size_of(amount)), f"{NO_BREAK_SPACE}{unit}")

    def said(message: str) -> Term:
        when = lead.calendar.phrase(lead.years)
        return filled_in(
            message, name=lead.side.name, other=lead.reference.name, when=when, amount=money(npv)
        )

    npv, constant = live.free.npv, live.constant.npv
    held = where(is_number(constant), constant, npv)
    if lead.nature is Nature.SHOCK:
        gains = said(
            _(
                "“{name}” meets milder shocks than “{other}”, and is better off by {amount} at the end of "
                "{when}."
            )
        )
        loses = said(
            _(
                "“{name}” is a loss of {amount} by the end of {when}, against “{other}”, in sales missed "
                "and in animals."
            )
        )
    else:
        ratio = live.free.benefit_cost
        is_narrow = where(is_number(ratio), ratio, standing.SAFE_RATIO) < standing.SAFE_RATIO
        pays = where(is_narrow, said(_(standing.BARELY_PAYS.in_full)), said(_(standing.PAYS.in_full)))
        gains = where(held > 0, pays, said(_(standing.PAYS_IF_IT_GROWS.in_full)))
        loses = said(_(standing.DOES_NOT_PAY.in_full))
    unsold = filled_in(_("Animals still unsold make up {share} of that."), share=money(live.free.unsold))
    at_its_size = where(
        held > 0,
        filled_in(_("In a herd kept at its size, it gains {amount}."), amount=money(held)),
        filled_in(_("In a herd kept at its size, it loses {amount}."), amount=money(held)),
    )
    conditions = joined(
        where(both(npv > 0, live.free.unsold >= 0.01 * npv), joined(unsold, " "), ""),
        where(is_number(constant), joined(at_its_size, " "), ""),
        _("This takes the rates and the effect as certain, with no bad years."),
        " ",
        _("An input has changed since the export: open this workbook in Dynmod Qt to see how sure this is."),
    )
    return where(npv > 0, gains, loses), conditions
