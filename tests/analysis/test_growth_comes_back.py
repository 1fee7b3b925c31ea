"""Simulated herds, culled at other ages than the scenario's, give back their growth.

All rates are illustrative.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from dynmod_qt.analysis.records.count_sheet import count_sheet
from dynmod_qt.analysis.records.offer import count_offer, finer_counting, herd_offer, stable_year
from dynmod_qt.analysis.records.survey import screened_survey, survey_offer
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.records.careers import Entry, Exit, Outcome, day_numbers
from dynmod_qt.records.screening import screen
from dynmod_qt.records.simulation import Arm, simulate, true_growth
from dynmod_qt.study.species import usual_values
from dynmod_qt.study.values import Values
from tests.records.interviews import SPECIES, interviews, scenario_values, survey_rows

CULLED_FROM_MONTHS = {"cattle": 168, "sheep": 54, "goats": 60, "poultry": 30}
HERDS = {"cattle": 1000, "sheep": 1500, "goats": 1500, "poultry": 3000}


def culled(species):
    """Adult females are seldom sold until that age, and then within months."""
    rates = SPECIES[species]
    (young, middle, adult), males = rates.offtake

    def longer(by_age):
        return (*by_age, by_age[-1])

    return replace(
        rates,
        age_from_months=(*rates.age_from_months, CULLED_FROM_MONTHS[species]),
        offtake=((young, middle, 0.3 * adult, 3), longer(males)),
        death=tuple(map(longer, rates.death)),
        intake=tuple(map(longer, rates.intake)),
        parturition=longer(rates.parturition),
        abortion=longer(rates.abortion),
    )


@cache
def simulated(species):
    return simulate([Arm(culled(species), HERDS[species], 60)], seed=1, years=1)


def scenario(species):
    usual = usual_values({"herd.species": species})
    return usual.with_changes(scenario_values(SPECIES[species]))


def from_records(species, tables):
    return herd_offer(screen(*tables).records, scenario(species), "herd")


def from_a_survey(species, tables):
    told = interviews(*tables, SPECIES[species], "2020-12-31")
    return survey_offer(screened_survey(Values({"survey.rows": survey_rows(told)})), scenario(species))


@pytest.mark.parametrize("route", [from_records, from_a_survey])
@pytest.mark.parametrize("species", CULLED_FROM_MONTHS)
def test_growth_comes_back_within_a_point_or_within_chance(species, route):
    offer, careers = route(species, simulated(species)), simulated(species)[0]
    taken = scenario(species).with_changes(offer.changes())
    growth, productivity = stable_year(taken.with_changes(finer_counting(taken)))
    start, end = (
        np.unique(careers.groups["herd"][kept], return_counts=True)[1]
        for kept in (careers.entry_reason == Entry.START_OF_SURVEY, careers.exit_reason == Exit.END_OF_SURVEY)
    )
    chance = 2 * end.std() / start.mean() / np.sqrt(len(end))
    assert growth == approx(true_growth(culled(species)), abs=max(0.01, chance))
    assert productivity == approx(offer.own_year[1], rel=0.05)


def test_culling_by_age_on_top_would_lose_over_a_point():
    taken = scenario("cattle").with_changes(from_records("cattle", simulated("cattle")).changes())
    assert stable_year(taken)[0] - stable_year(taken.with_changes({"herd.culling": "by_age"}))[0] > 0.01


def count_rows(species, days):
    """Each group's animals at the start, followed through the period whatever age they reach."""
    records = screen(*simulated(species)).records.between(
        first := int(day_numbers("2020-01-01")), first + days - 1
    )
    careers, events = records.careers, records.parturitions
    ages = np.array(SPECIES[species].age_from_months[1:]) * 365 / 12
    group = 3 * careers.sex + np.digitize(careers.entry - careers.birth, ages)
    counted = {
        "n": group[careers.entry_reason == Entry.START_OF_SURVEY],
        "births": group[careers.entry_reason == Entry.BIRTH],
        "purchases": group[careers.entry_reason == Entry.PURCHASE],
        "deaths": group[careers.exit_reason == Exit.DEATH],
        "offtakes": group[careers.exit_reason == Exit.OFFTAKE],
        "parturitions": group[records.dams[events.kind == Outcome.PARTURITION]],
    }
    return tuple(
        {"herd_group": name, **{key: int((of == place).sum()) for key, of in counted.items()}}
        for place, name in enumerate(GROUPS)
    )


def test_a_years_count_sheet_gives_no_rate_for_the_young_and_a_months_does():
    def offer(days, months):
        return count_offer(
            count_sheet(Values({"counts.rows": count_rows("goats", days), "counts.months": months})),
            scenario("goats"),
        )

    yearly, monthly = offer(365, 12), offer(30, 30 * 12 / 365)
    assert {path.rpartition(".")[2] for path in yearly.changes()} == {
        "FA",
        "MA",
        "parturition",
        "female_at_birth",
        "culling",
    }
    assert "Herd tab" in yearly.warnings[0] and not monthly.warnings
    assert monthly.changes()["herd.death.FJ"] == approx(1 - np.exp(-0.5 / 2), rel=0.1)
