"""Known rates come back from simulated animals."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from dynmod_qt.records.counts import Counts, intake_hazard
from dynmod_qt.records.cutting import Shape
from dynmod_qt.records.herd_rates import death_and_offtake, herd_rates
from dynmod_qt.records.lexis import lexis_cells
from dynmod_qt.records.periods import Calendar
from dynmod_qt.records.regression import regression
from dynmod_qt.records.reproduction import reproduction
from dynmod_qt.records.seasonal_rates import (
    SeasonalCells,
    phase_rates,
    seasonal_rates,
    seasonal_rates_by_year,
    unit_tallies,
)
from dynmod_qt.records.simulation import Arm, TrueRates, simulate, true_growth
from tests.records.shortcuts import exit_observations, young_raised
from tests.records.tables import BORN, DIED, SOLD, STAYED, THERE, careers, clean, parturitions

TRUE = TrueRates()
DEATH, NET_OFFTAKE = np.array(TRUE.death), np.array(TRUE.offtake) - TRUE.intake
SEASONS = {"dry": [1, 2, 3, 4, 5, 6, 11, 12], "rains": [7, 8, 9, 10]}
LAYOUT = SeasonalCells(Calendar(12), TRUE.age_from_months, SEASONS)


@pytest.fixture(scope="module")
def records():
    return clean(*simulate([Arm(herds=100, herd_size=80)], seed=1))


def comes_back(estimate, truth):
    """Within 1.7 times the 95 % margin: dozens of rates are checked, and one in twenty misses by chance."""
    margin = np.where(truth > estimate.value, estimate.high - estimate.value, estimate.value - estimate.low)
    return np.all(abs(truth - estimate.value) <= 1.7 * margin)


@pytest.mark.parametrize("shape", [Shape.HORIZONTAL, Shape.SQUARE])
def test_hazards_come_back_by_sex_and_age(records, shape):
    cells = lexis_cells(records, shape, Calendar(24)).merged(["sex", "age_band"], age_from_months=[0, 6, 12])
    assert comes_back(cells.exit_rates("death").hazard, DEATH.ravel())
    assert comes_back(cells.exit_rates("offtake").hazard, np.ravel(TRUE.offtake))
    assert comes_back(intake_hazard(cells.counts), np.ravel(TRUE.intake))
    adults = reproduction(cells.litters)
    assert comes_back(adults.abortion[2], 0.06)
    assert comes_back(adults.fecundity[2], 1.05 * 1.21 * 0.96)
    assert not adults.parturition.known[3:].any()


def test_the_herds_rates_come_back_in_its_definitions(records):
    rates = herd_rates(records, [6, 6, 400])
    years = np.array([0.5, 0.5, 1])
    leaving = DEATH + NET_OFFTAKE
    assert comes_back(rates.death, 1 - np.exp(-DEATH * years))
    assert comes_back(rates.offtake, NET_OFFTAKE / leaving * (1 - np.exp(-leaving * years)))
    assert comes_back(rates.parturition, 1.05)
    assert comes_back(rates.prolificacy, 1.21)
    assert comes_back(rates.stillbirth, 0.04)
    assert comes_back(rates.female_at_birth, 0.5)
    assert rates.early_parturitions == 0


def test_young_raised_come_back(records):
    dying = np.cumsum(np.repeat(DEATH[:, :2], 2, axis=1) / 4, axis=1)
    assert comes_back(young_raised(records, 12), 1.05 * 1.21 * 0.96 * np.exp(-dying).mean(axis=0))


def test_each_sex_has_its_own_age_groups_and_early_births_are_kept():
    ewe = ("ewe", "F", "2021-01-01", "2021-01-01", "2022-12-31", BORN, STAYED)
    ram = ("ram", "M", "2019-01-01", "2021-01-01", "2022-06-01", THERE, SOLD)
    births = parturitions(("ewe", "2021-11-01", 0, 1, 0), ("ewe", "2022-09-01", 0, np.nan, np.nan))
    rates = herd_rates(clean(careers(ewe, ram), births), [[6, 6, 60], [3, 9, 24]])
    assert rates.totals["years"] == approx(np.array([[0.5, 0.5, 1], [0, 0, 1 + 152 / 365]]), abs=0.005)
    assert rates.death.known.tolist() == [[True] * 3, [False, False, True]]
    assert (rates.parturition.value, rates.early_parturitions, rates.prolificacy.value) == approx((2, 1, 1))
    assert rates.prolificacy.few_events
    assert rates.totals["offtakes"][1, 2] == 1, "an animal sold past the scenario's last age is offtake"


def test_more_purchases_than_sales_are_a_negative_offtake():
    death, offtake = death_and_offtake(Counts.of(100, 0, 10, years=100, intakes=30), 24)
    assert (death.value, offtake.value) == approx((0, 1 - np.exp(0.2)))
    assert offtake.standard_error == approx(np.exp(0.2) * np.sqrt(40) / 100)


def test_seasonal_hazards_come_back_as_probabilities_per_phase():
    wet = [3.0 if month in SEASONS["rains"] else 1.0 for month in range(1, 13)]
    true = replace(TRUE, death_by_month=wet, parturition_by_month=wet, shortest_interval_days=30)
    rates = seasonal_rates(clean(*simulate([Arm(true, 40, 80)], seed=2)), LAYOUT)
    factor, years = np.array([1, 3]), np.array([242.3 / 8, 123 / 4]) / 365
    leaving = 0.12 * factor + 0.21
    at_risk = (1 - np.exp(-leaving * years)) / leaving
    assert comes_back(rates.death[0, 2], 0.12 * factor * at_risk)
    assert comes_back(rates.offtake[0, 2], 0.25 * at_risk)
    assert comes_back(rates.intake[0, 2], 0.04 * at_risk)
    assert comes_back(rates.fertility[0, 2], 1.05 * factor * at_risk)
    assert comes_back(rates.prolificacy, 1.21 * 0.96)


def test_rates_per_phase_give_back_the_herds_growth(records):
    rates = phase_rates(
        unit_tallies(records, SeasonalCells(Calendar(12), [0, 6, 12], {"all": range(1, 13)})).totals()
    )
    band = np.minimum(np.arange(13) // 6, 2)
    staying = (1 - rates.death - rates.offtake + rates.intake)[0, band, 0]
    month = np.diag(staying[:-1], -1)
    month[-1, -1] = staying[-1]
    month[0] = staying[0] * rates.female_at_birth * rates.prolificacy * rates.fertility[0, band, 0]
    assert max(abs(np.linalg.eigvals(month))) ** 12 - 1 == approx(true_growth(TRUE), abs=0.012)


def test_the_simulated_herd_grows_as_its_rates_say(records):
    at_end = (records.careers.exit_reason == STAYED).sum()
    assert (at_end / 8000) ** (1 / 3) - 1 == approx(true_growth(TRUE), abs=0.02)


def test_a_phase_that_is_half_watched_counts_for_half():
    ewe = ("ewe", "F", "2018-01-01", "2021-04-16", "2021-06-15", THERE, STAYED)
    lamb = ("lamb", "F", "2021-05-20", "2021-05-20", "2021-05-25", BORN, DIED)
    totals = unit_tallies(clean(careers(ewe, lamb)), LAYOUT).totals()
    assert totals["heads"][0, :, 0] == approx([1, 0, 2])
    assert phase_rates(totals).death[0, :, 0] == approx([1, np.nan, 0], nan_ok=True)


def test_yearly_tables_share_out_all_the_heads_and_deaths(records):
    whole, years = seasonal_rates(records, LAYOUT).death, seasonal_rates_by_year(records, LAYOUT)
    assert list(years) == [2020, 2021, 2022]
    assert sum(year.death.events for year in years.values()) == approx(whole.events)
    assert sum(year.death.base for year in years.values()) == approx(whole.base)


@pytest.mark.parametrize("unit", [(), ("herd",)])
def test_weights_on_units_equal_analysing_the_resample(unit):
    records = clean(*simulate([Arm(herds=6)], seed=3))
    tallies = unit_tallies(records, LAYOUT, unit)
    weights = np.random.default_rng(0).integers(0, 2, (2, 3, len(tallies)))
    names = records.careers.groups["herd"] if unit else records.careers.animal
    again = seasonal_rates(records.where(np.isin(names, names[tallies.career][weights[1, 2] == 1])), LAYOUT)
    replicates = phase_rates(tallies.totals(2 * weights))
    for name in ("fertility", "death", "offtake", "intake", "prolificacy", "female_at_birth"):
        assert getattr(replicates, name)[1, 2] == approx(getattr(again, name).value, nan_ok=True)


def test_a_treatment_and_unequal_herds_show_in_the_regression():
    arms = [Arm(TRUE.with_effect(death=x), 40, 60, {"group": name}) for name, x in (("a", 1), ("b", 0.5))]
    records = clean(*simulate(arms, seed=4, herd_variation=0.5))
    cells = lexis_cells(records, Shape.SQUARE, Calendar(), ["group", "herd"]).merged(groups=["group", "herd"])
    fit = regression(exit_observations("poisson", cells.counts, {"group": cells.groups["group"]}))
    assert fit.dispersion > 3
    assert fit.coefficients[1].scaled.low < np.log(0.5) < fit.coefficients[1].scaled.high < 0


def test_a_seed_always_gives_the_same_animals():
    first, same, other = (simulate([Arm(herds=2)], seed=seed)[0].exit.tolist() for seed in (5, 5, 6))
    assert first == same != other
