"""Rates from animal records."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from dynmod_qt.analysis.records.animals import record_unit, records_bias, screened_records, usable_records
from dynmod_qt.analysis.records.cells import (
    USUAL_FACTORS,
    Cutting,
    breeding_age,
    cut,
    cutting_for,
    grouped,
    record_factors,
)
from dynmod_qt.analysis.records.grouping import Factor, Groups, chosen_factors, mistaken_dates
from dynmod_qt.analysis.records.indicators import AgeCurves, GroupRates, breeding_rates, cell_rates
from dynmod_qt.analysis.records.offer import has_durations, herd_offer
from dynmod_qt.progress import Progress, part_of
from dynmod_qt.records.careers import Outcome, Records, day_numbers, iso_dates
from dynmod_qt.records.cutting import Shape
from dynmod_qt.records.lexis import Cells
from dynmod_qt.records.periods import DAYS_A_YEAR
from dynmod_qt.records.pseudo_cohort import PseudoCohort
from dynmod_qt.records.screening import Screening
from dynmod_qt.report.page import Cell, Column, Figure, Page, Row, Table, Topic
from dynmod_qt.report.records.diagrams import hazard_chart, lexis_chart, survival_chart
from dynmod_qt.report.records.left_out import guarded_page, left_out_json, left_out_tables, overruled
from dynmod_qt.report.records.rates import breeding_tables, detail_tables, offer_json, offer_table, rates_json
from dynmod_qt.report.records.words import (
    few_events_warning,
    group_heading,
    group_names,
    interval_columns,
    interval_note,
    plain_interval_warning,
    remark,
)
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.records import CAREERS, RECORDS_BY, RECORDS_LEFT_OUT, SHAPE, SURVEY_END, WIDTH
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, PERCENT, RATIO, WHOLE, Format

_MOST_CURVES = 8


def usual_record_factors(shared: Values) -> list[Factor]:
    return [factor for factor in USUAL_FACTORS if factor in record_factors(shared)]


def cutting_note(cutting: Cutting) -> str:
    return _(
        "Cells: {shape}; width: {width}. A probability is over one cell, and leaves out incomplete cells.",
        shape=SHAPE.show(cutting.shape.value),
        width=WIDTH.show(cutting.width),
    )


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    shared = study.shared
    screening, records = screened_records(shared), usable_records(shared)
    factors = chosen_factors(shared, RECORDS_BY, record_factors(shared), usual_record_factors(shared))
    cutting, unit = cutting_for(shared, factors), record_unit(shared)
    cells = cut(records, cutting, factors, part_of(progress, 0, 3), unit)
    summed = [grouped(cells, cutting, by, unit=unit) for by in ([factors, ()] if factors else [()])]
    parts = [cell_rates(by_group) for by_group in summed]
    curves = AgeCurves(records, cutting, factors)
    progress(0.6)
    from_months = breeding_age(shared, records)
    breeding = []
    if from_months is not None:
        ways = [factors, ()] if any(factor.key != "sex" for factor in factors) else [()]
        breeding = [breeding_rates(records, cutting, by, from_months, curves, unit) for by in ways]
        breeding = [rates for rates in breeding if len(rates.groups)]
    progress(0.9)
    strata = curves.groups(curves.factors)
    strata = strata if len(strata) <= _MOST_CURVES else curves.groups(())
    cohorts = curves.cohorts(strata)
    offer = herd_offer(records, scenario.values, unit) if has_durations(scenario.values) else None

    note = f"{cutting_note(cutting)} {interval_note(unit)}"
    compounding = (
        "" if cutting.width == "year" else f" {_('Corrected from short periods, it is over a year.')}"
    )
    tables = [
        _summary(parts, [by_group.cells for by_group in summed], note),
        *left_out_tables(screening.rejections),
        *detail_tables(parts, note + compounding),
        *breeding_tables(breeding, _("Per year and female of {months} months or more.", months=from_months)),
        _cohort_table(strata, cohorts),
    ]
    if offer:
        about = _("For the age groups of “{scenario}”.", scenario=scenario.name)
        tables.append(offer_table(offer, " ".join([about, *offer.warnings])))

    bias = records_bias(screening)
    warnings = list(_warnings(screening, parts[0], any("entry" in row for row in shared[CAREERS.path])))
    warnings += _late_end(records, shared)
    warnings += plain_interval_warning(unit, parts[0].groups, parts[0].indicators["death.hazard"])

    def data() -> dict[str, Any]:
        groups, pooled = (_json(parts[at], summed[at].cells) for at in (0, -1))
        found = {
            "careers": len(records.careers),
            "parturitions": None if records.parturitions is None else len(records.parturitions),
            "left_out": left_out_json(screening.rejections),
            "herd_column": unit,
            "shape": cutting.shape.value,
            "width": cutting.width,
            "groups": groups,
            "all": pooled[0],
            "warnings": [*warnings, *overruled(bias)],
        }
        if breeding:
            by_group, whole = (
                rates_json(rates, {"female_years": rates.counts.years})
                for rates in (breeding[0], breeding[-1])
            )
            found["reproduction"] = {"from_months": from_months, "groups": by_group, "all": whole[0]}
        return found | ({"herd": offer_json(offer)} if offer else {})

    page = Page(
        figures=list(_figures(screening, parts[-1], breeding[-1] if breeding else None)),
        sentence=_sentence(parts[-1]),
        warnings=warnings,
        charts=[lexis_chart(records), *hazard_chart(parts[0]), survival_chart(group_names(strata), cohorts)],
        tables=tables,
        data=data,
    )
    return guarded_page(page, bias, screening.rejections, shared, RECORDS_LEFT_OUT)


def _json(rates: GroupRates, cells: Cells) -> list[dict[str, Any]]:
    counts = rates.counts
    totals = {"n": counts.at_start, "years_at_risk": counts.years, "deaths": counts.deaths}
    return rates_json(rates, totals | {"offtakes": counts.offtakes, "complete": cells.complete})


def _figures(screening: Screening, pooled: GroupRates, breeding: GroupRates | None) -> Iterator[Figure]:
    used, counts = len(screening.records.careers), pooled.counts[0]
    formula = _(
        "Animals whose records can be true.\n\nrows − left out\n= {rows} − {out}",
        rows=WHOLE(used + screening.left_out("careers")),
        out=WHOLE(screening.left_out("careers")),
    )
    yield Figure(_("Careers used"), used, WHOLE, explanation=formula)
    years = AMOUNT(float(counts.years))
    formula = _(
        "Deaths for each year that an animal spends in the herd.\n\n"
        "deaths ÷ years at risk\n= {deaths} ÷ {years}",
        deaths=WHOLE(float(counts.deaths)),
        years=years,
    )
    yield Figure(
        _("Death hazard"), float(pooled.indicators["death.hazard"].value[0]), RATIO, _("a year"), formula
    )
    formula = _(
        "Animals taken off for each year that one spends in the herd.\n\n"
        "offtake ÷ years at risk\n= {sold} ÷ {years}",
        sold=WHOLE(float(counts.offtakes)),
        years=years,
    )
    yield Figure(
        _("Offtake hazard"), float(pooled.indicators["offtake.hazard"].value[0]), RATIO, _("a year"), formula
    )
    if breeding:
        rate = breeding.indicators["parturition"][0]
        formula = _(
            "Per female of breeding age.\n\nparturitions ÷ her years in the herd\n= {events} ÷ {years}",
            events=WHOLE(float(rate.events)),
            years=AMOUNT(float(breeding.counts.years[0])),
        )
        yield Figure(_("Parturition rate"), float(rate.value), Format(2), _("a year"), formula)


def _sentence(pooled: GroupRates) -> str:
    rate = pooled.indicators["death.hazard"][0].shown
    if not rate.known:
        return _("No animal spent any time in the herd, so there is no rate.")
    share, low, high = (PERCENT(float(-np.expm1(-hazard))) for hazard in (rate.value, rate.low, rate.high))
    return _(
        "If none were sold, {share} of such animals would die in a year (95 % interval: {low} to {high}).",
        share=share,
        low=low,
        high=high,
    )


def _warnings(screening: Screening, rates: GroupRates, has_entries: bool) -> Iterator[str]:
    if screening.rejections:
        yield _(
            "Careers left out: {careers}. Parturitions left out: {parturitions}. See “Records left out”.",
            careers=WHOLE(screening.left_out("careers")),
            parturitions=WHOLE(screening.left_out("parturitions")),
        )
    if screening.unsexed:
        yield _(
            "Young with no sex: {count}. They are counted, as females and males in turn.",
            count=WHOLE(screening.unsexed),
        )
    yield from mistaken_dates(screening.records.careers.groups)
    if not has_entries:
        yield _(
            "No animal has an entry date, so each counts as followed from birth. If some were there before "
            "the survey or were bought, give their entry dates: without them the rates are too low."
        )
    if unknown := _unknown_litters(screening.records):
        yield _(
            "Parturitions with no number of live or stillborn young: {count}. They do not count in "
            "prolificacy. If none were stillborn, enter 0.",
            count=WHOLE(unknown),
        )
    if few := int(rates.indicators["death.hazard"].few_events.sum()):
        yield few_events_warning(few)


def _late_end(records: Records, shared: Values) -> Iterator[str]:
    careers, end = records.careers, shared.get(SURVEY_END.path)
    if end and (is_the_end := careers.exit == day_numbers(end)).any():
        last_event = max(careers.entry.max(), careers.exit[~is_the_end].max(initial=0))
        if day_numbers(end) - last_event > DAYS_A_YEAR:
            yield _(
                "The last day of the survey, {end}, is over a year after the last entry or exit, {last}. "
                "Check it: too late a day lowers every rate.",
                end=end,
                last=str(iso_dates(last_event)),
            )


def _unknown_litters(records: Records) -> int:
    if (events := records.parturitions) is None:
        return 0
    return int((np.isnan(events.born_alive + events.stillborn) & (events.kind == Outcome.PARTURITION)).sum())


def _summary(parts: Sequence[GroupRates], cells: Sequence[Cells], note: str) -> Table:
    rows = []
    for part, own in zip(parts, cells, strict=True):
        counts, hazard = part.counts, part.indicators["death.hazard"].shown
        is_incomplete = (own.covered["at_start"] == 0) & ~own.complete & (own.shape is not Shape.SQUARE)
        numbers = (
            counts.at_start,
            counts.years,
            counts.deaths,
            counts.offtakes,
            hazard.value,
            hazard.low,
            hazard.high,
        )
        for index, name in enumerate(group_names(part.groups)):
            said = _("incomplete") if is_incomplete[index] else remark(hazard[index])
            row: list[Cell] = [name, *(float(column[index]) for column in numbers), said]
            rows.append(Row(row, strong=part is not parts[0]))
    columns = [
        Column(group_heading(parts[0].groups)),
        Column("n", WHOLE),
        Column(_("Years at risk"), Format(1)),
        Column(_("Died"), WHOLE),
        Column(_("Sold"), WHOLE),
        Column(_("Death hazard"), RATIO),
        *interval_columns(RATIO),
        Column(_("Remark")),
    ]
    return Table(
        _("Cells"), columns, rows, f"{note} {_('n counts an animal once in each cell that it starts.')}"
    )


def _cohort_table(strata: Groups, cohorts: Sequence[PseudoCohort]) -> Table:
    rows = []
    for name, cohort in zip(group_names(strata), cohorts, strict=True):
        death = cohort.corrected
        for months in (3, 6, 9, *range(12, len(death.value) + 1, 12)):
            if months <= len(death.value) and death.known[months - 1]:
                numbers = (death.value, death.low, death.high, cohort.survival.value)
                rows.append(Row([name, months, *(float(column[months - 1]) for column in numbers)]))
    columns = [
        Column(group_heading(strata)),
        Column(_("By the age of (months)"), WHOLE),
        Column(_("Corrected death"), PERCENT),
        *interval_columns(PERCENT),
        Column(_("Still in the herd"), PERCENT),
    ]
    note = _("The hazards of each month of age, chained from birth up to the first age with no animals.")
    return Table(_("Pseudo-cohort"), columns, rows, note)


ANIMAL_RECORDS = Topic(
    "records",
    N_("From animal records"),
    N_("What rates do the animals' own records give?"),
    _describe,
    shared=True,
    applies=lambda study, scenario: any(study.shared.get(CAREERS.path) or ()),
)
