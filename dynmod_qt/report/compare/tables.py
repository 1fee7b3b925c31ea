"""The results of a comparison as tables, with a column for each scenario."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from dynmod_qt.analysis.compare import STEADY_SECTIONS, Side, SteadyAppraisal, currency_fault
from dynmod_qt.analysis.herd_runs import ProjectionRun, SteadyRun
from dynmod_qt.model.appraisal import discounted
from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import total
from dynmod_qt.report.compare.comparison import Comparison, years_to_recover
from dynmod_qt.report.compare.headline import ANSWERS, GAIN, TIMES, number_or_nan, pairing
from dynmod_qt.report.formats import amounts_format, year_columns
from dynmod_qt.report.herd_words import money_unit, result_title
from dynmod_qt.report.page import Cell, Column, Formatted, Row, Table
from dynmod_qt.report.risk import quantiles
from dynmod_qt.study.catalogue import SECTIONS
from dynmod_qt.study.parameter import with_unit
from dynmod_qt.study.places import placed
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import AMOUNT, PERCENT, SIGNED_PERCENT, WHOLE, Format

Results = dict[str, tuple[float, Format]]


def result_tables(comparison: Comparison) -> Iterator[Table]:
    years = min((each.years for each in comparison.outcomes if each.years), default=0)
    if years:
        yield _appraisal(comparison)
        if comparison.chances:
            yield _chances(comparison, years)
        results = {
            side: _projected(side.projection, years, _unit(comparison, side))
            for side in comparison.sides
            if side.projection
        }
        note = _("Totals from year 1 to year {years}, with no discounting.", years=years)
        yield _side_by_side("PROJ", comparison.baseline, results, note)
    for section in STEADY_SECTIONS:
        if any(section in each.steady for each in comparison.outcomes):
            yield _steady(comparison, section)
    if comparison.appraised:
        yield _year_by_year(comparison)


def _unit(comparison: Comparison, side: Side) -> str | None:
    """None where the scenario's money cannot be set beside the baseline's."""
    return None if currency_fault(comparison.baseline, side) else money_unit(comparison.currency)


def _columns(sides: Sequence[Side]) -> list[Column]:
    return [Column(_("Scenario")), *(Column(side.name) for side in sides)]


def _appraisal(comparison: Comparison) -> Table:
    unit = money_unit(comparison.currency)
    rows = []
    for key, (label, style) in ANSWERS.items():
        own = number_or_nan(years_to_recover(comparison.baseline)) if key == "years_to_recover" else None
        cells = [number_or_nan(outcome.answers[key]) for outcome in comparison.outcomes]
        rows.append(
            Row([with_unit(_(label), unit if key == "npv" else ""), own, *cells], style, key == "npv")
        )
    notes = []
    for outcome in comparison.outcomes:
        if reasons := dict.fromkeys(each for each in outcome.answers.values() if isinstance(each, str)):
            notes.append(placed(outcome.side.name, " ".join(reasons)))
    return Table(_("Does it pay?"), _columns(comparison.sides), rows, " ".join(notes))


def _chances(comparison: Comparison, years: int) -> Table:
    unit, chances = money_unit(comparison.currency), list(comparison.chances.values())

    def of_npv(label: str, summary: Callable[[Array], float], style: Format = GAIN) -> Row:
        cells = (None if each.npv is None else float(summary(each.npv)) for each in chances[1:])
        return Row([label, None, *cells], style, strong=style is PERCENT)

    def at_end(label: str, name: str, style: Format) -> Row:
        return Row([label, *(float(getattr(each, name)[years - 1]) for each in chances)], style)

    money = [
        of_npv(_("Chance that it pays"), lambda npv: (npv > 0).mean(), PERCENT),
        of_npv(with_unit(_("Mean net present value"), unit), np.mean),
        of_npv(with_unit(_("In the worst run in 20"), unit), lambda npv: quantiles(npv)[0]),
        of_npv(with_unit(_("In the best run in 20"), unit), lambda npv: quantiles(npv)[-1]),
    ]
    rows = [
        *(money if comparison.appraised else ()),
        at_end(with_unit(_("Mean final herd"), _("heads")), "mean_size", AMOUNT),
        Row([with_unit(_("Smallest viable herd"), _("heads")), *(each.threshold for each in chances)]),
        at_end(_("Falls too low"), "below_threshold", PERCENT),
        at_end(_("No female left"), "died_out", PERCENT),
    ]
    note = _(
        "Runs: {runs}. Seed: {seed}. {pairing} The rates that you entered are taken as certain.",
        runs=WHOLE(chances[0].runs),
        seed=chances[0].seed,
        pairing=pairing(chances[0]),
    )
    return Table(_("How sure?"), _columns(list(comparison.chances)), rows, note)


def _yearly(run: ProjectionRun | SteadyRun, unit: str | None) -> Iterator[tuple[str, Array]]:
    year, production, heads = run.year, run.production, _("heads")
    yield with_unit(_("Births"), heads), year.births.sum(axis=-1)
    yield with_unit(_("Deaths"), heads), total(year.deaths)
    yield with_unit(_("Offtake"), heads), total(year.offtake)
    if "meat_kg" in production.units:
        yield result_title("meat_kg"), production.units["meat_kg"].production
    yield from ((result_title(key), amount) for key, amount in production.amounts.items())
    if unit and production.money:
        yield with_unit(_("Cash flow"), unit), production.money.cash_flow
        yield with_unit(_("Margin"), unit), production.money.margin


def _projected(run: ProjectionRun, years: int, unit: str | None) -> Results:
    results = {with_unit(_("Final herd"), _("heads")): (float(total(run.year.end[years - 1])), AMOUNT)}
    return results | {label: (float(amounts[:years].sum()), AMOUNT) for label, amounts in _yearly(run, unit)}


def _settled(run: SteadyRun, unit: str | None) -> Results:
    results = {
        _("Productivity"): (float(run.year.productivity), PERCENT),
        _("Growth"): (float(run.year.growth), SIGNED_PERCENT),
        with_unit(_("Herd size"), _("heads")): (float(total(run.year.start)), AMOUNT),
    }
    return results | {label: (float(amount), AMOUNT) for label, amount in _yearly(run, unit)}


def _side_by_side(title: str, baseline: Side, results: Mapping[Side, Results], note: str) -> Table:
    """After the baseline, each scenario has a column of results and one of differences."""
    others = [side for side in results if side is not baseline]
    columns = _columns([baseline])
    for side in others:
        gap = _("Difference, {name}", name=side.name) if len(others) > 1 else _("Difference from baseline")
        columns += [Column(side.name), Column(gap)]
    styles = {label: style for each in results.values() for label, (_value, style) in each.items()}
    rows = []
    for label, style in styles.items():
        first, *values = (results[side].get(label, (np.nan, style))[0] for side in (baseline, *others))
        shown = style if style.percent else amounts_format(np.nan_to_num([first, *values]))
        cells: list[Cell] = [label, first]
        for value in values:
            cells += [value, Formatted(value - first, replace(shown, signed=True))]
        rows.append(Row(cells, shown))
    return Table(title, columns, rows, note)


def _steady(comparison: Comparison, section: str) -> Table:
    results = {
        side: _settled(side.steady[section], _unit(comparison, side))
        for side in comparison.sides
        if section in side.steady
    }
    note = _("One year of the steady herd. The margin is before project costs.")
    table = _side_by_side(SECTIONS[section].title, comparison.baseline, results, note)
    appraisals = [each.steady[section] for each in comparison.outcomes if section in each.steady]
    unit = money_unit(comparison.currency)

    def row(label: str, name: str, style: Format) -> Row:
        values = (None if isinstance(each, str) else getattr(each, name) for each in appraisals)
        return Row([label, None, *(cell for value in values for cell in (None, value))], style, strong=True)

    added = [
        row(with_unit(_("Gain in yearly margin"), unit), "margin_gain", GAIN),
        row(with_unit(_("Extra yearly cost"), unit), "yearly_cost", AMOUNT),
        row(_("Benefit/cost ratio"), "benefit_cost", TIMES),
        row(with_unit(_("Difference in herd value"), unit), "herd_value_difference", GAIN),
    ]
    priced = any(isinstance(each, SteadyAppraisal) for each in appraisals)
    return replace(table, rows=[*(added if priced else ()), *table.rows])


def _year_by_year(comparison: Comparison) -> Table:
    years = max(outcome.years for outcome, _appraisal in comparison.appraised)
    rows = []
    for outcome, appraisal in comparison.appraised:
        style = amounts_format(appraisal.flows)
        lines = {
            _("Gain before costs"): appraisal.flows + appraisal.costs,
            _("Project cost"): 0 - appraisal.costs,
            _("Net gain"): appraisal.flows,
            _("Discounted net gain"): discounted(appraisal.flows, appraisal.rate),
            _("Discounted gain so far"): appraisal.running_total,
        }
        if len(comparison.outcomes) > 1:
            rows.append(Row([outcome.side.name, *[""] * years], strong=True))
        rows += [
            Row([label, *line.tolist(), *[""] * (years - len(line))], style) for label, line in lines.items()
        ]
    columns = year_columns(years)
    note = _(
        "Differences from the baseline, in {unit}. "
        "The starting herd counts as bought in year 1, and the final herd as sold in the last year.",
        unit=money_unit(comparison.currency),
    )
    return Table(_("Gain by year"), columns, rows, note)
