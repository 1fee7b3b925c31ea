"""The page of a study's territories."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import combinations
from typing import Any

from dynmod_qt.analysis.territory import Territory
from dynmod_qt.errors import InputError
from dynmod_qt.progress import Progress
from dynmod_qt.report.json_values import json_ready
from dynmod_qt.report.page import Page, Topic
from dynmod_qt.report.territory import words
from dynmod_qt.report.territory.adding import territory_of
from dynmod_qt.report.territory.charts import balances_chart, stacked_charts
from dynmod_qt.report.territory.measures import MEASURES
from dynmod_qt.report.territory.tables import figures, herd_tables, side_by_side, yearly_table
from dynmod_qt.study.places import placed
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.territories import KEY, numbers
from dynmod_qt.study.validation import require_valid
from dynmod_qt.text.language import N_

_MOST_PLANS = 3


@dataclass(frozen=True)
class Territories:
    all: Sequence[Territory]


def numbers_page(territories: Sequence[Territory], detailed: Sequence[Territory]) -> Page:
    """Without its sentences. The first that is detailed has the figures."""
    is_named = len(detailed) > 1
    first, *charts = (chart for one in detailed for chart in stacked_charts(one, is_named))
    return Page(
        figures=list(figures(detailed[0])),
        charts=[first, *balances_chart(territories), *charts],
        tables=[
            *side_by_side(territories),
            *(yearly_table(one, is_named, words.feed_note(one)) for one in detailed),
            *(table for one in detailed for table in herd_tables(one, is_named)),
        ],
    )


def _describe(chosen: int | None, study: Study, scenario: Scenario, progress: Progress) -> Page:
    require_valid(study.shared, KEY)
    territories, faults = [], []
    for number in numbers(study.shared):
        try:
            territories.append(territory_of(study, number))
        except InputError as error:
            if chosen in (None, number):
                raise
            faults.append(str(error))
    detailed = [territory for territory in territories if chosen in (None, territory.number)]
    warnings = {one.name: list(words.warnings(one)) for one in detailed}
    named = [
        placed(name, text) if detailed[1:] else text for name, texts in warnings.items() for text in texts
    ]
    return replace(
        numbers_page(territories, detailed),
        sentence="\n".join(filter(None, _paragraphs(territories, detailed))),
        warnings=[*named, *faults],
        data=lambda: [_data(one, warnings[one.name]) for one in detailed],
        result=Territories(territories),
    )


def _paragraphs(territories: Sequence[Territory], detailed: Sequence[Territory]) -> Iterator[str]:
    """Only a plan and the territory that it follows are compared in words."""
    pairs = [(one, plan) for one, plan in combinations(territories, 2) if plan.follows(one)]
    pairs = [pair for pair in pairs if any(one in detailed for one in pair)][:_MOST_PLANS]
    told = [
        *detailed,
        *(one for one in territories if one not in detailed and any(one in pair for pair in pairs)),
    ]
    yield words.verdict(told[0])
    yield from (words.difference(*pair) for pair in pairs)
    yield from map(words.verdict, told[1:])
    yield " ".join([*words.conditions(told), *(words.methane_sentence(told[0]) if not told[1:] else ())])


def _data(territory: Territory, warnings: Sequence[str]) -> dict[str, Any]:
    keys, offset = [measure.key for measure in MEASURES], territory.calendar.offset
    tree = {key: territory.sums.get(key) for key in keys}
    if territory.feed_kg is not None:
        tree |= {"feed_balance_kg": territory.balance, "tlu_carried": territory.tlu_carried}
    by_herd = {
        member.name: {key: territory.by_herd.get(key, {}).get(member.name) for key in keys}
        for member in territory.members
    }
    deficit = words.first_deficit(territory)
    return {
        "name": territory.name,
        "currency": territory.currency,
        "counts": {member.name: member.count for member in territory.members},
        "feed_on_offer_kg": territory.feed_kg,
        "first_deficit_year": deficit and deficit + offset,
        "left_out": {key: lacking for key in keys if (lacking := territory.lacking(key))},
        "warnings": warnings,
        "years": [
            {"year": year + 1 + offset, **json_ready(tree | {"by_herd": by_herd}, year)}
            for year in range(territory.years)
        ],
    }


@cache
def topic_for(chosen: int | None) -> Topic:
    """The window details one territory, and a report all of them."""
    question = N_("What do a district's herds give, and is there feed enough for them?")
    return Topic(KEY, N_("Territory"), question, partial(_describe, chosen), shared=True)


TOPICS = (topic_for(None),)
