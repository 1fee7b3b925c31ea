"""Intervals that allow for differences between herds."""

import gc
import tracemalloc

import numpy as np
import pytest
from pytest import approx

import dynmod_qt
from dynmod_qt.records.by_herd import hazard_ratio
from dynmod_qt.records.regression import all_terms, observations, regression
from dynmod_qt.study.values import Values
from tests.analysis.trials import simulated_trial

EVENTS, YEARS = np.array([2.0, 9, 4, 12, 1, 6, 3]), np.array([20.0, 25, 18, 30, 22, 35, 19])
T_975 = {3: 3.182446, 5: 2.570582}


def run(shared):
    return dynmod_qt.run(dynmod_qt.Study((dynmod_qt.Scenario("a"),), Values(shared)))


def sheet(rows, **settings):
    names = {
        "counts.names.group1": "troupeau",
        "counts.names.group2": "lot",
        "groups.by": "lot",
        "counts.by": "lot",
    }
    keys = ("group1", "group2", "deaths", "years_at_risk")
    return {
        "counts.rows": tuple({"n": 40, **dict(zip(keys, row, strict=True))} for row in rows),
        **names,
        **settings,
    }


def herds():
    return [(f"h{at}", "ab"[at > 3], int(EVENTS[at]), YEARS[at]) for at in range(7)]


def variance(events, years):
    logs = [np.log(np.delete(events, at).sum() / np.delete(years, at).sum()) for at in range(len(events))]
    return (len(logs) - 1) * np.var(logs)


def test_a_rate_and_a_ratio_follow_the_formulas():
    found = run(sheet(herds()))
    first, second = variance(EVENTS[:4], YEARS[:4]), variance(EVENTS[4:], YEARS[4:])
    rate = found["counts"]["groups"][0]["death"]["hazard"]
    assert rate["by_herd"]["high"] == approx(27 / 93 * np.exp(T_975[3] * first**0.5))
    assert rate["high"] == approx(27 / 93 + 1.959964 * 27**0.5 / 93), "the plain interval keeps its keys"
    ratio = found["groups"]["factors"]["lot"]["levels"]["b"]["hazard_ratio_by_herd"]
    assert ratio["low"] == approx(10 / 76 / (27 / 93) / np.exp(T_975[5] * (first + second) ** 0.5))


def test_a_herds_rows_are_left_out_together():
    halves = [
        (herd, lot, part, years / 2)
        for herd, lot, dead, years in herds()
        for part in (dead // 2, dead - dead // 2)
    ]
    whole, split = (
        run(sheet(rows))["counts"]["all"]["death"]["hazard"]["by_herd"] for rows in (herds(), halves)
    )
    assert split == approx(whole)


@pytest.mark.parametrize(
    "rows", [herds()[2:6], [(herd, lot, 9 * (herd in "h0 h4"), years) for herd, lot, _dead, years in herds()]]
)
def test_too_few_herds_fall_back_on_the_plain_interval_and_say_so(rows):
    found = run(sheet(rows))["counts"]
    assert [group["death"]["hazard"]["by_herd"] for group in found["groups"]] == [None, None]
    assert "may be too narrow" in found["warnings"][-1]


def test_herds_that_hold_both_groups_are_their_own_controls():
    luck = np.array([1.0, 8, 3, 15, 5])
    events, herd = np.concatenate([10 * luck, 5 * luck + [1, -1, 0, 2, -1]]), np.tile(np.arange(5), 2)
    ratio = hazard_ratio(events, np.full(10, 100.0), np.arange(10) > 4, herd, np.zeros(10, int))
    assert ratio.herds == 5 and 0.45 < ratio.low < 0.5 < ratio.high < 0.55


def test_another_factor_is_held_equal():
    """The second group holds most of the young, who die ten times more, and is otherwise like the first."""
    is_second, is_young = np.repeat([False, True], 8), np.tile([0, 1], 8)
    years = np.where(is_second == is_young, 900.0, 100.0)
    events = years * np.where(is_young, 0.5, 0.05) + np.tile([1, 2, -1, -2], 4)
    assert hazard_ratio(events, years, is_second, np.arange(16) // 2, is_young).value == approx(1, abs=0.01)


def test_equal_groups_of_unequal_herds_are_seldom_called_different():
    random, called = np.random.default_rng(0), []
    for _survey in range(1000):
        events = random.poisson(30 * random.gamma(4, 1 / 4, 10)).astype(float)
        called.append(
            hazard_ratio(
                events, np.full(10, 100.0), np.arange(10) > 4, np.arange(10), np.zeros(10, int)
            ).p_value
            < 0.05
        )
    assert 0.03 < np.mean(called) < 0.08


def test_a_trial_of_whole_herds_draws_them_and_widens_its_interval():
    trial = run(simulated_trial(herds=3, herd_variation=0.5))["trial"]
    effect = trial["treatments"]["a"]["effect"]["heads"]
    assert trial["replicates"]["resample"] == "herds"
    assert effect["interval"][1] - effect["estimate"] == approx(
        2.306004 * effect["standard_error"] * 1.5**0.5
    )
    low, high = (ratio := trial["treatments"]["a"]["ratio"]["heads"])["interval"]
    assert low * high == approx(ratio["estimate"] ** 2)
    asked = run(simulated_trial(herds=3, resample="careers"))["trial"]["treatments"]["a"]["effect"]["heads"]
    assert asked["interval"] == asked["percentile"]


def test_no_fit_leaves_its_arrays_to_the_garbage_collector():
    random = np.random.default_rng(0)
    factors = {name: random.choice(list("abcd"), 2000) for name in "uvw"}
    data = observations("poisson", random.poisson(5, 2000), np.full(2000, 50), factors)
    regression(data)
    gc.disable()
    tracemalloc.start()
    try:
        fitted = regression(data, all_terms(list(factors), interactions=True))
        held = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
        gc.enable()
    one_design = 8 * 2000 * len(fitted.coefficients)
    assert held < 3 * one_design
