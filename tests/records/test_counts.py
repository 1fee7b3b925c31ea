"""The lamb figures are those of Lesnoff (2005)."""

from dataclasses import fields

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from dynmod_qt.records.counts import Counts, compounded, crude_survival, exit_rates, imbalance
from dynmod_qt.records.estimate import difference, hazard, probability
from dynmod_qt.records.reproduction import Litters, reproduction, young_alive
from tests.records.shortcuts import all_together

LAMBS = Counts.of([387, 310], [106, 50], [140, 115], [265.150, 220.706])


def test_pooled_lambs_give_the_published_rates():
    pooled = all_together(LAMBS)
    death, offtake = exit_rates(pooled, "death"), exit_rates(pooled, "offtake")
    published = [
        (death.crude, 0.224),
        (offtake.crude, 0.366),
        (crude_survival(pooled), 0.410),
        (death.hazard, 0.321),
        (offtake.hazard, 0.525),
        (death.hazard_without_time, 0.317),
        (death.crude_from_hazards, 0.217),
        (death.corrected_from_hazard, 0.275),
        (death.corrected, 0.274),
        (compounded(probability(156, 6097), 12), 0.267),
    ]
    for estimate, value in published:
        assert estimate.value == approx(value, abs=5e-4)
        assert estimate.low < value < estimate.high
        assert not estimate.few_events


def test_treated_lambs_die_less_by_the_published_difference():
    rates = exit_rates(LAMBS)
    assert rates.corrected.value == approx([0.334, 0.198], abs=5e-4)
    gap = difference(rates.corrected[0], rates.corrected[1]).estimate
    assert (gap.value, gap.standard_error, gap.low, gap.high) == approx(
        (0.1364, 0.0365, 0.0649, 0.2079), abs=5e-5
    )
    assert rates.hazard.value == approx([0.400, 0.227], abs=5e-4)
    test = difference(rates.hazard[0], rates.hazard[1])
    assert (test.estimate.value, test.estimate.standard_error) == approx((0.173, 0.050), abs=5e-4)
    assert (test.estimate.low, test.estimate.high) == approx((0.0746, 0.2719), abs=5e-5)
    assert test.p_value == approx(2 * stats.norm.sf(test.estimate.value / test.estimate.standard_error))
    assert not test.exact


def test_no_deaths_still_leave_room_for_some():
    assert (probability(0, 20).low, probability(0, 20).high) == approx((0, 1 - 0.025 ** (1 / 20)))
    assert (hazard(0, 20).low, hazard(0, 20).high) == approx((0, -np.log(0.025) / 20))
    assert hazard(0, 20).few_events


@pytest.mark.parametrize("deaths", [1, 5, 38, 40])
def test_few_deaths_or_few_survivors_get_the_exact_interval(deaths):
    estimate = probability(deaths, 40)
    assert (estimate.low, estimate.high) == approx(tuple(stats.binomtest(deaths, 40).proportion_ci()))


def test_a_group_without_deaths_is_compared_by_an_exact_test():
    test = difference(probability(0, 30), probability(8, 30))
    assert test.exact
    assert test.p_value == approx(stats.fisher_exact([[0, 30], [8, 22]]).pvalue)
    assert test.estimate.low < -8 / 30 < test.estimate.high < 0
    assert difference(hazard(0, 10), hazard(6, 10)).p_value == approx(2 * 0.5**6)
    neither = difference(hazard(0, 10), hazard(0, 10))
    assert neither.p_value == 1
    assert neither.estimate.low < 0 < neither.estimate.high


def test_no_animals_give_no_rate():
    rates = exit_rates(Counts.of(0, 0))
    for field in fields(rates):
        estimate = getattr(rates, field.name)
        assert np.isnan([estimate.value, estimate.low, estimate.high]).all()
        assert not estimate.few_events
    assert np.isnan(difference(rates.hazard, hazard(3, 5)).p_value)


def test_a_count_sheet_balances_or_says_by_how_much():
    sheet = Counts.of(50, 4, 9, births=[20, 20], intakes=3)
    assert imbalance(sheet, [60, 58]).tolist() == [0, -2]
    assert sheet.years_at_risk == approx((50 + 60) / 2)


@given(st.integers(0, 200), st.integers(0, 200), st.integers(0, 200), st.floats(0.02, 3))
def test_sales_hide_deaths_and_probabilities_stay_possible(deaths, sales, survivors, period):
    rates = exit_rates(Counts.of(deaths + sales + survivors + 1, deaths, sales, period_years=period))
    assert rates.crude.value <= rates.corrected.value
    assert rates.crude_from_hazards.value <= rates.corrected_from_hazard.value + 1e-12
    for estimate in (rates.crude, rates.corrected, rates.crude_from_hazards, rates.corrected_from_hazard):
        assert 0 <= estimate.low <= estimate.value <= estimate.high <= 1


def test_reproduction_indicators_follow_from_the_totals():
    rates = reproduction(Litters.of(200, 160, born_alive=180, stillborn=20, abortions=10))
    assert (rates.parturition.value, rates.abortion.value, rates.interval_years.value) == approx(
        (0.8, 0.05, 1.25)
    )
    assert (rates.prolificacy.value, rates.stillbirth.value, rates.fecundity.value) == approx(
        (1.25, 0.1, 0.9)
    )
    assert rates.interval_years.low == approx(1 / rates.parturition.high)
    assert young_alive(rates.fecundity, probability(20, 100)).value == approx(0.72)


def test_barren_females_have_no_young_and_no_litter_size():
    rates = reproduction(Litters.of([12, 0], 0, 0, 0))
    assert rates.fecundity.value == approx([0, np.nan], nan_ok=True)
    assert not rates.prolificacy.known.any()
    assert not rates.interval_years.known.any()
