"""The results of a comparison as tables, with a column for each scenario."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter

import numpy as np

from dynmod_qt.analysis.compare import STEADY_SECTIONS, Side, SteadyAppraisal, currency_fault
from dynmod_qt.analysis.herd_runs import ProjectionRun, SteadyRun
from dynmod_qt.model.appraisal import Appraisal, discounted
from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import total
from dynmod_qt.model.production import Production, methane_intensity
from dynmod_qt.report.compare.chances import Chances
from dynmod_qt.report.compare.comparison import Comparison
from dynmod_qt.report.compare.outcome import MONEY_KEYS, Nature, Outcome
from dynmod_qt.report.compare.shocks import shock_recovery
from dynmod_qt.report.compare.words import GAIN, TIMES, number_or_nan, pairing
from dynmod_qt.report.formats import amounts_format, year_columns
from dynmod_qt.report.herd_words import money_unit, production_title, result_title
from dynmod_qt.report.nutrition import intensity_lines, products_in_use, sharing_note, total_lines
from dynmod_qt.report.page import Cell, Column, Formatted, Row, Table
from dynmod_qt.report.risk import quantiles
from dynmod_qt.study.catalogue import SECTIONS
from dynmod_qt.study.parameter import with_unit
from dynmod_qt.study.places import placed
from dynmod_qt.study.sections.compare import DISCOUNT
from dynmod_qt.study.sections.production import MEAT, MILK
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import AMOUNT, PERCENT, SIGNED_PERCENT, WHOLE, YEAR, Format

Results = dict[str, tuple[float, Format]]


def result_tables(comparison: Comparison) -> Iterator[Table]:
    years = min((outcome.years for outcome in comparison.outcomes if outcome.years), default=0)
    if years:
        if comparison.appraised:
            yield _appraisal(comparison)
        if comparison.chances:
            yield _chances(comparison, years)
        results = {
            side: _projected(side.projection, years, _unit(comparison, side))
            for side in comparison.sides
            if side.projection
        }
        note = _(
            "Totals up to the end of {when}, with no discounting and no bad years.",
            when=comparison.calendar.phrase(years),
        )
        note += _methane_note(side.projection for side in comparison.sides)
        yield _side_by_side("PROJ", comparison.baseline, results, note)
    for section in STEADY_SECTIONS:
        if any(section in outcome.steady for outcome in comparison.outcomes):
            yield _steady(comparison, section)
    if comparison.appraised:
        yield _year_by_year(comparison)


def _unit(comparison: Comparison, side: Side) -> str | None:
    """None where the scenario's money cannot be set beside the baseline's."""
    return None if currency_fault(comparison.baseline, side) else money_unit(comparison.currency)


def _columns(sides: Sequence[Side]) -> list[Column]:
    return [Column(_("Scenario")), *(Column(side.name) for side in sides)]


def _appraisal(comparison: Comparison) -> Table:
    """A shock has no return, so only its loss and its recovery are shown."""
    unit, verdicts = money_unit(comparison.currency), [outcome for outcome, _money in comparison.appraised]

    def row(
        label: str, style: Format, figure: Callable[[Outcome], float | str | None], shocks: bool = False
    ) -> Row:
        figures = (
            figure(outcome) if shocks or outcome.nature is Nature.PROJECT else None for outcome in verdicts
        )
        return Row([label, *(None if isinstance(found, str) else found for found in figures)], style)

    def answer(key: str) -> Callable[[Outcome], float | str]:
        return lambda outcome: outcome.answers[key]

    def held(figure: Callable[[Appraisal], float]) -> Callable[[Outcome], float | None]:
        return lambda outcome: figure(outcome.constant_herd) if outcome.constant_herd else None

    def payback(outcome: Outcome) -> float:
        return number_or_nan(outcome.answers["payback_year"]) + outcome.calendar.offset

    def recovery(outcome: Outcome) -> float | str | None:
        found = shock_recovery(outcome, outcome.side)
        return found.years if found else outcome.answers["years_to_recover"]

    rows = [
        Row([_("Judged against"), *(outcome.reference.name for outcome in verdicts)]),
        replace(row(with_unit(_("Net present value"), unit), GAIN, answer("npv"), shocks=True), strong=True),
        row(
            with_unit(_("Of which animals still unsold"), unit),
            GAIN,
            answer("npv_of_final_herd"),
            shocks=True,
        ),
        row(_("Benefit/cost ratio"), TIMES, answer("benefit_cost")),
        row(
            with_unit(_("At constant size"), unit),
            GAIN,
            held(attrgetter("npv")),
            shocks=True,
        ),
        row(
            _("Benefit/cost ratio at constant size"),
            TIMES,
            held(attrgetter("benefit_cost")),
        ),
        row(_("Share of the typed effect that is enough to pay"), PERCENT, answer("break_even")),
        row(_("Rate of return"), PERCENT, answer("irr")),
        row(_("Payback year"), YEAR, payback),
        row(_("Years to recover from a shock"), WHOLE, recovery, shocks=True),
    ]
    notes = [_("Discounted at {rate} a year.", rate=DISCOUNT.quote(comparison.rate))]
    if any(chances.has_bad_years for chances in comparison.chances.values()):
        notes.append(_("With no bad years."))
    for outcome in (outcome for outcome in verdicts if outcome.nature is Nature.PROJECT):
        answers = (outcome.answers[key] for key in MONEY_KEYS)
        if reasons := dict.fromkeys(reason for reason in answers if isinstance(reason, str)):
            notes.append(placed(outcome.side.name, " ".join(reasons)))
    return Table(
        _("Gains and losses"), _columns([outcome.side for outcome in verdicts]), rows, " ".join(notes)
    )


def _chances(comparison: Comparison, years: int) -> Table:
    unit, by_side = money_unit(comparison.currency), comparison.chances_by_side
    chances = list(by_side.values())
    natures = {outcome.side: outcome.nature for outcome, _money in comparison.appraised}

    def of_npv(label: str, summary: Callable[[Array], float], style: Format = GAIN) -> Row:
        judged = (Nature.PROJECT,) if style is PERCENT else (Nature.PROJECT, Nature.SHOCK)
        cells = (
            float(summary(drawn.npv)) if drawn.npv is not None and natures.get(side) in judged else None
            for side, drawn in by_side.items()
        )
        return Row([label, *cells], style, strong=style is PERCENT)

    def at_end(label: str, name: str, style: Format) -> Row:
        return Row([label, *(float(getattr(drawn, name)[years - 1]) for drawn in chances)], style)

    money = [
        of_npv(_("Chance that it pays"), lambda npv: (npv > 0).mean(), PERCENT),
        of_npv(with_unit(_("Mean net present value"), unit), np.mean),
        of_npv(with_unit(_("In the worst run in 20"), unit), lambda npv: quantiles(npv)[0]),
        of_npv(with_unit(_("In the best run in 20"), unit), lambda npv: quantiles(npv)[-1]),
    ]
    rows = [
        *(money if comparison.appraised else ()),
        at_end(with_unit(_("Mean final herd"), _("heads")), "mean_size", AMOUNT),
        Row([with_unit(_("Smallest viable herd"), _("heads")), *(drawn.threshold for drawn in chances)]),
        at_end(_("Falls too low"), "below_threshold", PERCENT),
        at_end(_("No female left"), "died_out", PERCENT),
    ]
    note = _(
        "From {runs} runs (draw no. {seed}). {pairing}",
        runs=WHOLE(chances[0].runs),
        seed=chances[0].seed,
        pairing=pairing(chances[0]),
    )
    return Table(_("How sure?"), _columns(list(by_side)), rows, " ".join([note, *_assumed(chances)]))


def _assumed(chances: Sequence[Chances]) -> Iterator[str]:
    if any(drawn.has_bad_years for drawn in chances):
        yield _("With bad years.")
    if any(drawn.doubt for drawn in chances):
        yield _(
            "Where a project's effect has a range, each run draws its own. Other rates are taken as certain."
        )
    else:
        yield _("The rates that you entered are taken as certain.")


def _yearly(run: ProjectionRun | SteadyRun, unit: str | None) -> Iterator[tuple[str, Array]]:
    year, production, heads = run.year, run.production, _("heads")
    yield with_unit(_("Births"), heads), year.births.sum(axis=-1)
    yield with_unit(_("Deaths"), heads), total(year.deaths)
    yield with_unit(_("Offtake"), heads), total(year.offtake)
    if MEAT.key in production.units:
        yield production_title(_(MEAT.label), _(MEAT.unit)), production.units[MEAT.key].production
    yield from ((result_title(key), amount) for key, amount in products_in_use(production).items())
    if production.nutrition:
        yield from ((label, amount) for label, amount, _style in total_lines(production.nutrition))
    if unit and production.money:
        yield with_unit(_("Cash flow"), unit), production.money.cash_flow
        yield with_unit(_("Margin"), unit), production.money.margin


def _projected(run: ProjectionRun, years: int, unit: str | None) -> Results:
    results = {with_unit(_("Final herd"), _("heads")): (float(total(run.year.end[years - 1])), AMOUNT)}
    results |= {label: (float(amounts[:years].sum()), AMOUNT) for label, amounts in _yearly(run, unit)}
    return results | _intensities(run.production, lambda amounts: amounts[:years].sum())


def _intensities(production: Production, over: Callable[[Array], Array]) -> Results:
    lines = intensity_lines(methane_intensity(production, over), MILK.key in production.amounts)
    return {label: (float(number), style or AMOUNT) for label, number, style in lines}


def _methane_note(runs: Iterable[ProjectionRun | SteadyRun | None]) -> str:
    fed = next((run.production for run in runs if run and run.production.nutrition), None)
    return f" {sharing_note(methane_intensity(fed))}" if fed else ""


def _settled(run: SteadyRun, unit: str | None) -> Results:
    results = {
        _("Productivity"): (float(run.year.productivity), PERCENT),
        _("Growth"): (float(run.year.growth), SIGNED_PERCENT),
        with_unit(_("Herd size"), _("heads")): (float(total(run.year.start)), AMOUNT),
    }
    results |= {label: (float(amount), AMOUNT) for label, amount in _yearly(run, unit)}
    return results | _intensities(run.production, np.asarray)


def _side_by_side(title: str, baseline: Side, results: Mapping[Side, Results], note: str) -> Table:
    """After the baseline, each scenario has a column of results and one of differences."""
    others = [side for side in results if side is not baseline]
    columns = _columns([baseline])
    for side in others:
        gap = _("Difference, {name}", name=side.name) if len(others) > 1 else _("Difference from baseline")
        columns += [Column(side.name), Column(gap)]
    styles = {label: style for found in results.values() for label, (_value, style) in found.items()}
    rows = []
    for label, style in styles.items():
        first, *values = (results[side].get(label, (np.nan, style))[0] for side in (baseline, *others))
        shown = style if style is not AMOUNT else amounts_format(np.nan_to_num([first, *values]))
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
    note += _methane_note(side.steady.get(section) for side in comparison.sides)
    table = _side_by_side(SECTIONS[section].title, comparison.baseline, results, note)
    appraisals = [
        "" if outcome.nature is not Nature.PROJECT else outcome.steady[section]
        for outcome in comparison.outcomes
        if section in outcome.steady
    ]
    unit = money_unit(comparison.currency)

    def row(label: str, name: str, style: Format) -> Row:
        values = (None if isinstance(found, str) else getattr(found, name) for found in appraisals)
        return Row([label, None, *(cell for value in values for cell in (None, value))], style, strong=True)

    added = [
        row(with_unit(_("Gain in yearly margin"), unit), "margin_gain", GAIN),
        row(with_unit(_("Extra yearly cost"), unit), "yearly_cost", AMOUNT),
        row(_("Benefit/cost ratio"), "benefit_cost", TIMES),
        row(with_unit(_("Difference in herd value"), unit), "herd_value_difference", GAIN),
    ]
    priced = any(isinstance(found, SteadyAppraisal) for found in appraisals)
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
    columns = year_columns(years, comparison.calendar)
    note = _(
        "Differences from the scenario that each is judged against, in {unit}. "
        "The starting herd counts as bought in year 1, and the final herd as sold in the last year.",
        unit=money_unit(comparison.currency),
    )
    return Table(_("Gain by year"), columns, rows, note)
