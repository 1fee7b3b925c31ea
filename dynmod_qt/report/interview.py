"""The page of the herder's own year."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from dynmod_qt.analysis.herd_runs import steady_herd
from dynmod_qt.model.herd import JUVENILE, named_groups
from dynmod_qt.progress import Progress
from dynmod_qt.records.interview import Interview, Rate
from dynmod_qt.report.charts import Chart
from dynmod_qt.report.formats import SIGNED_WHOLE_PERCENT, WHOLE_PERCENT
from dynmod_qt.report.herd_charts import balance_chart, herd_pyramid
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.own_year import growth_formula, if_the_rates_lasted, productivity_formula
from dynmod_qt.report.page import Cell, Column, Figure, Formatted, Page, Row, Table, Topic
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.interviewing import (
    ESTIMATED,
    counted_values,
    estimates,
    is_same,
    is_usable,
    rests_on_few_events,
)
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections import herd, steady
from dynmod_qt.study.sections.interview import FLOWS, counts_of, interview_of
from dynmod_qt.study.species import has_usual_value
from dynmod_qt.study.species_words import words_for
from dynmod_qt.study.validation import require_valid
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _, agreeing, join_words
from dynmod_qt.text.numbers import AMOUNT, PERCENT, WHOLE, Format, exact

_TWO_DECIMALS = Format(2)


def _describe(study: Study, scenario: Scenario, progress: Progress) -> Page:
    values = scenario.values
    require_valid(values, "interview")
    told, rates, counted = interview_of(values), estimates(values), counted_values(values)
    stable_growth = _stable_growth(values, counted)
    warnings = [*_doubtful_counts(told, values), *_unused_counts(values, rates, counted)]
    return Page(
        figures=list(_figures(told)),
        sentence="\n".join([_answer(told), " ".join(_caveats(told, stable_growth))]),
        warnings=warnings,
        charts=[_year_chart(told), herd_pyramid(told.today, words_for(values))],
        tables=[_rates_table(values, rates), _assumed_table(values)],
        data=lambda: json_ready(_data(told, rates, stable_growth) | {"warnings": warnings}),
    )


def _stable_growth(values: Values, counted: Mapping[str, Any]) -> float:
    """What the counts' rates give if they last, counted by day."""
    rates = {path: value for path, value in values.items() if not parameter(path).is_coefficient}
    with np.errstate(all="ignore"):
        return float(steady_herd({**rates, **counted, herd.STEP.path: "day"}, "steady1").female_growth)


def _data(told: Interview, rates: Mapping[str, Rate], stable_growth: float) -> dict[str, Any]:
    def by_rate(figure: Mapping[str, Any]) -> dict[str, Any]:
        tree: dict[str, Any] = {}
        for declared in map(parameter, ESTIMATED):
            branch = tree.setdefault(declared.key, {}) if declared.group else tree
            branch[declared.group or declared.key] = figure[declared.path]
        return tree

    found = told.rates
    return {
        "start_size": told.start_size,
        "size": told.size,
        "growth": told.growth,
        "productivity": told.productivity,
        "yield": told.yielded,
        "yield_interval": told.yield_interval(),
        "stable_growth": stable_growth,
        "years_at_risk": named_groups(found.years_at_risk),
        "capped": found.capped,
        "herd": by_rate(
            {path: rate.value if is_usable(path, rate.value) else None for path, rate in rates.items()}
        ),
        "intervals": by_rate({path: (rate.low, rate.high) for path, rate in rates.items()}),
        "events": by_rate({path: rate.events for path, rate in rates.items()}),
    }


def _figures(told: Interview) -> Iterator[Figure]:
    terms = {
        "born": exact(told.born_alive),
        "died": exact(told.total_deaths),
        "start": exact(told.start_size, digits=6),
        "size": exact(told.size),
    }
    low, high = told.yield_interval()
    formula = _(
        "What could be sold or eaten in such a year without shrinking the herd. The range is what chance "
        "alone allows, 19 times in 20.\n\nborn alive − died\n= {born} − {died}",
        **terms,
    )
    remark = _("likely {low} to {high}", low=WHOLE(low), high=WHOLE(high))
    yield Figure(_("Yield of the year"), told.yielded, WHOLE, _("heads"), formula, remark)
    formula = productivity_formula(told.born_alive, told.total_deaths, told.start_size, told.size)
    yield Figure(_("Productivity"), told.productivity, WHOLE_PERCENT, explanation=formula)
    formula = growth_formula(told.start_size, told.size)
    remark = _("from {start} to {size} animals", **terms)
    yield Figure(_("Growth"), told.growth, SIGNED_WHOLE_PERCENT, explanation=formula, remark=remark)


def _answer(told: Interview) -> str:
    low, high = told.yield_interval()
    if told.yielded <= 0:
        sentence = N_(
            "Deaths took as many as were born, or more: in such a year, nothing can be sold without "
            "shrinking the herd."
        )
    elif low < 0.5:
        sentence = N_(
            "In a year like this one, about {amount} can be sold or eaten without shrinking the herd. "
            "Allowing for luck, the usual figure could be anything from none to {high}."
        )
    else:
        sentence = N_(
            "In a year like this one, about {amount} can be sold or eaten without shrinking the herd. "
            "Allowing for luck, the usual figure is between {low} and {high}."
        )
    return _(sentence, amount=WHOLE(told.yielded), low=WHOLE(low), high=WHOLE(high))


def _caveats(told: Interview, stable_growth: float) -> Iterator[str]:
    if told.yielded > 0:
        yield _("Steady2 says which animals: selling breeding females lowers next year's births.")
    yield _(
        "The herd went from {start} to {size} animals: {born} were born and {died} died, {sold} were sold "
        "or eaten and {bought} bought.",
        start=WHOLE(told.start_size),
        size=WHOLE(told.size),
        born=WHOLE(told.born_alive),
        died=WHOLE(told.total_deaths),
        sold=WHOLE(told.total_offtake),
        bought=WHOLE(told.total_purchases),
    )
    yield _("One year of one herd is not a forecast: a drought or a disease can give far less.")
    if not np.isnan(stable_growth):
        is_capped = bool(told.rates.capped)
        yield from if_the_rates_lasted(stable_growth, told.growth, SIGNED_WHOLE_PERCENT, is_capped)


def _doubtful_counts(told: Interview, values: Values) -> Iterator[str]:
    words, young = words_for(values), told.born_alive + told.stillborn
    if young < told.parturitions:
        yield _(
            "There are {parturitions} parturitions but only {young} young, alive or dead. Check both.",
            parturitions=exact(told.parturitions),
            young=exact(young),
        )
    today = named_groups(told.today)
    if (told.duration_months[:, JUVENILE] <= 12).all():
        arrived = told.born_alive + sum(
            count for groups, count in told.purchases.items() if {"FJ", "MJ"} & set(groups)
        )
        if today["FJ"] + today["MJ"] > arrived:
            yield _(
                "{young}: {today} today, but only {arrived} were born or bought in the year. Check their "
                "ages or the births.",
                young=_(words.young),
                today=exact(float(today["FJ"] + today["MJ"])),
                arrived=exact(arrived),
            )
    for flow in FLOWS:
        counts = counts_of(values, flow)
        for groups, count in counts.items():
            parts = [other for within, other in counts.items() if set(within) < set(groups) and other]
            if len(parts) > 1 and sum(parts) == count:
                yield _(
                    "“{name}”: {count} is also the sum of other rows. Rows are added up, so delete it if it "
                    "is a total.",
                    name=_(flow.label),
                    count=exact(count),
                )
    if unplaced := told.rates.unplaced:
        yield _(
            "There are none today of: {groups}. What happened to them counts in the year, but gives no rate.",
            groups=join_words(map(words.animals, unplaced)),
        )


def _unused_counts(values: Values, rates: Mapping[str, Rate], counted: Mapping[str, Any]) -> Iterator[str]:
    words = words_for(values)
    if missing := [words.reworded(parameter(path).title()) for path in rates if path not in counted]:
        yield _(
            "The counts give no valid value for these, so the other tabs keep the one that they had: "
            "{names}.",
            names=_("; ").join(missing),
        )
    if steady.HELD.path_of("FA") not in counted:
        yield _("With no adult female today, Steady2 keeps the number that it had.")
    if differing := [path for path, value in counted.items() if not is_same(values.get(path), value)]:
        sentence = agreeing(
            len(differing),
            N_("{count} value in the other tabs does not follow these counts."),
            N_("{count} values in the other tabs do not follow these counts."),
        )
        yield _(sentence, count=len(differing))


def _year_chart(told: Interview) -> Chart:
    flows = {"births": told.born_alive, "imports": told.total_purchases}
    flows |= {"deaths": -told.total_deaths, "offtake": -told.total_offtake}
    names = [_("A year ago"), _("Born"), _("Bought"), _("Died"), _("Sold or eaten"), _("Today")]
    return balance_chart(_("The last 12 months"), told.start_size, flows, names, WHOLE)


def _rates_table(values: Values, rates: Mapping[str, Rate]) -> Table:
    rows, words = [], words_for(values)
    for path, rate in rates.items():
        declared = parameter(path)
        cells: list[Cell] = [words.reworded(declared.title()), rate.value, rate.low, rate.high]
        cells += [Formatted(rate.events, AMOUNT), _("few events") if rests_on_few_events(rate) else ""]
        rows.append(Row(cells, PERCENT if declared.percent else _TWO_DECIMALS))
    titles = ("", _("From the counts"), _("At least"), _("At most"), _("Events"), "")
    note = _(
        "Death and offtake are per year, or over the whole group where it lasts under a year. Offtake is "
        "net of purchases. The limits allow for chance alone, 19 times in 20."
    )
    return Table(_("Rates"), [Column(title) for title in titles], rows, note)


def _assumed_table(values: Values) -> Table:
    """What the estimate takes from the herd, so that no number of an example goes unseen."""
    words = words_for(values)
    young = [cell for cell in herd.DURATIONS if cell.group not in ("FA", "MA")]
    rows = [
        Row(
            [
                f"{words.reworded(declared.title())} ({declared.unit_text()})",
                declared.show(values[declared.path], 4),
                _("illustrative") if has_usual_value(values, declared.path) else _("typed"),
            ]
        )
        for declared in (*young, herd.FEMALE_AT_BIRTH)
    ]
    note = _("They can be changed in Steady1.")
    return Table(_("What is assumed"), [Column(""), Column(_("Value")), Column(_("Source"))], rows, note)


INTERVIEW = Topic(
    "interview", N_("Herd"), N_("What does this herd yield, and how much can be sold?"), _describe
)
TOPICS = (INTERVIEW,)
