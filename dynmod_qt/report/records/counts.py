"""Rates from a count sheet."""

from collections.abc import Iterator, Sequence
from typing import Any

from dynmod_qt.analysis.records.count_sheet import CountSheet, count_factors, count_sheet, usual_count_factors
from dynmod_qt.analysis.records.grouping import chosen_factors
from dynmod_qt.analysis.records.indicators import GroupRates, count_rates
from dynmod_qt.progress import Progress
from dynmod_qt.report.page import Column, Figure, Page, Row, Table, Topic
from dynmod_qt.report.records.left_out import overruled
from dynmod_qt.report.records.rates import breeding_tables, death_chart, detail_tables, rates_json
from dynmod_qt.report.records.words import (
    few_events_warning,
    group_heading,
    group_names,
    interval_columns,
    interval_note,
    plain_interval_warning,
    remark,
    shortened,
)
from dynmod_qt.study.examples.records import ILLUSTRATIVE_COUNTS
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.records import COUNTS, COUNTS_BY
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import AMOUNT, PERCENT, RATIO, WHOLE, exact


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    shared = study.shared
    sheet = count_sheet(shared)
    factors = chosen_factors(shared, COUNTS_BY, count_factors(shared), usual_count_factors(shared))
    rates, pooled = count_rates(sheet, factors), count_rates(sheet, ())
    parts = [rates, pooled] if len(rates.groups) > 1 else [rates]
    doubts = list(sheet.doubts())
    if shared[COUNTS.path] == ILLUSTRATIVE_COUNTS:
        doubts.append(_("These counts of sheep are illustrative. They are cleared when you type your own."))
    few = int(rates.indicators["death.hazard"].few_events.sum())
    note = " ".join(
        [_("Probabilities are over {months} months.", months=exact(sheet.months)), interval_note(sheet.unit)]
    )
    plain = plain_interval_warning(sheet.unit, rates.groups, rates.indicators["death.hazard"])
    checks = [Table(_("Rows to check"), [Column(_("Problem"))], [Row([doubt]) for doubt in doubts])]

    def data() -> dict[str, Any]:
        return {
            "months": sheet.months,
            "groups": _json(rates, sheet),
            "all": _json(pooled, sheet)[0],
            "herd_column": sheet.unit,
            "warnings": [*overruled(sheet.bias), *doubts, *plain],
        }

    return Page(
        figures=list(_figures(pooled)),
        sentence=_sentence(pooled),
        warnings=[
            *overruled(sheet.bias),
            *shortened(doubts),
            *plain,
            *([few_events_warning(few)] if few else []),
        ],
        charts=death_chart(rates),
        tables=[
            _summary(parts, note),
            *detail_tables(parts, note),
            *breeding_tables(parts, ""),
            *(checks if doubts != shortened(doubts) else []),
        ],
        data=data,
    )


def _json(rates: GroupRates, sheet: CountSheet) -> list[dict[str, Any]]:
    counts = rates.counts
    totals = {"n": counts.exposed, "years_at_risk": counts.years_at_risk, "deaths": counts.deaths}
    return rates_json(rates, totals | ({"offtakes": counts.offtakes} if sheet.has("offtakes") else {}))


def _figures(pooled: GroupRates) -> Iterator[Figure]:
    counts, value = (
        pooled.counts[0],
        {key: float(estimate.value[0]) for key, estimate in pooled.indicators.items()},
    )
    terms = {
        "deaths": WHOLE(float(counts.deaths)),
        "sold": WHOLE(float(counts.offtakes)),
        "n": exact(float(counts.exposed)),
        "years": AMOUNT(float(counts.years_at_risk)),
    }
    formula = _(
        "The share that was seen to die. Animals born or bought count for half.\n\n"
        "deaths ÷ animals\n= {deaths} ÷ {n}",
        **terms,
    )
    yield Figure(_("Crude death"), value["death.crude"], PERCENT, explanation=formula)
    formula = _(
        "The share that would die if none were sold.\n\n"
        "deaths ÷ (animals − sold ÷ 2)\n= {deaths} ÷ ({n} − {sold} ÷ 2)",
        **terms,
    )
    yield Figure(_("Corrected death"), value["death.corrected"], PERCENT, explanation=formula)
    formula = _(
        "Deaths for each year that an animal spends in the herd.\n\n"
        "deaths ÷ years at risk\n= {deaths} ÷ {years}",
        **terms,
    )
    yield Figure(_("Death hazard"), value["death.hazard"], RATIO, _("a year"), formula)
    if "offtake.crude" in value:
        sold = pooled.indicators["offtake.crude"][0]
        formula = _(
            "The share that was sold, slaughtered or given away.\n\nsold ÷ animals\n= {sold} ÷ {n}",
            sold=WHOLE(float(sold.events)),
            n=exact(float(counts.exposed if sold.base is None else sold.base)),
        )
        yield Figure(_("Crude offtake"), value["offtake.crude"], PERCENT, explanation=formula)


def _sentence(pooled: GroupRates) -> str:
    crude, corrected = (pooled.indicators[key][0].shown for key in ("death.crude", "death.corrected"))
    if not corrected.known:
        return _("Too many animals came and went for a probability: go by the hazard.")
    fields = {
        "crude": PERCENT(float(crude.value)),
        "corrected": PERCENT(float(corrected.value)),
        "low": PERCENT(float(corrected.low)),
        "high": PERCENT(float(corrected.high)),
    }
    if pooled.counts.births.any() or pooled.counts.intakes.any():
        return _(
            "An animal present from the start had a {crude} risk of dying; those born or bought count for "
            "half. A sold animal can no longer die in the herd: with no sales, the risk would be {corrected} "
            "(95 % interval: {low} to {high}).",
            **fields,
        )
    if not pooled.counts.offtakes.any():
        return _(
            "{crude} of the animals died (95 % interval: {low} to {high}). "
            "No sales were entered, so there is nothing to correct.",
            **fields,
        )
    return _(
        "{crude} of the animals died. An animal that is sold can no longer die in the herd: with no sales, "
        "{corrected} would have died (95 % interval: {low} to {high}).",
        **fields,
    )


def _summary(parts: Sequence[GroupRates], note: str) -> Table:
    rows = []
    for part in parts:
        crude, corrected, hazard = (
            part.indicators[f"death.{way}"].shown for way in ("crude", "corrected", "hazard")
        )
        for index, name in enumerate(group_names(part.groups)):
            numbers = (crude.value, corrected.value, corrected.low, corrected.high, hazard.value)
            cells = [name, *(float(column[index]) for column in numbers), remark(hazard[index])]
            rows.append(Row(cells, strong=part is not parts[0]))  # type: ignore[arg-type]
    columns = [
        Column(group_heading(parts[0].groups)),
        Column(_("Crude"), PERCENT),
        Column(_("Corrected"), PERCENT),
        *interval_columns(PERCENT),
        Column(_("Hazard"), RATIO),
        Column(_("Remark")),
    ]
    return Table(_("Death"), columns, rows, f"{note} {_('Hazards are per year.')}")


FROM_COUNTS = Topic(
    "counts",
    N_("From counts"),
    N_("What share of the animals die, once sales are allowed for?"),
    _describe,
    shared=True,
    applies=lambda study, scenario: any(study.shared.get(COUNTS.path) or ()),
)
