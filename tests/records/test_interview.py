"""A herder's counts give the herd's rates back. All herds here are illustrative."""

import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from dynmod_qt.model.herd import GROUPS
from dynmod_qt.records.estimate import hazard, probability
from dynmod_qt.records.interview import Interview, interview_rates
from dynmod_qt.records.simulation import Arm, simulate, true_growth
from tests.records.interviews import SPECIES, found_values, interviews, steady_growth, with_birth_season

GOATS = Interview(
    today=np.array([[8.0, 9, 31], [7, 5, 2]]),
    parturitions=34,
    born_alive=43,
    stillborn=0,
    deaths={("FJ", "MJ"): 11, ("FS", "FA", "MS", "MA"): 4},
    offtake={("FA",): 4, ("MS", "MA"): 10},
    purchases={("FA",): 2},
    duration_months=np.array([[6.0, 8, 82], [6, 8, 36]]),
    female_at_birth=0.5,
)
CATTLE = Interview(
    today=np.array([[9.0, 20, 38], [8, 14, 9]]),
    parturitions=20,
    born_alive=19,
    stillborn=1,
    deaths={("FJ",): 1, ("MJ",): 2, ("FS", "MS"): 2, ("FA",): 1},
    offtake={("FS",): 1, ("FA",): 4, ("MS",): 4, ("MA",): 2},
    purchases={("MS",): 1},
    duration_months=np.array([[12.0, 36, 132], [12, 36, 72]]),
    female_at_birth=0.5,
)
MALES_SOLD_OFF = replace(
    GOATS, offtake={("FA",): 4, ("MS",): 24}, duration_months=np.array([[6.0, 6, 84], [6, 6, 36]])
)
QUIET_YEAR = replace(GOATS, parturitions=0, born_alive=0, deaths={}, offtake={}, purchases={})

REFERENCES = {
    "goats": (GOATS, (), {
        "year": [46, 0.347826087, 0.5185185185],
        "years_at_risk": [8.577685497, 7.8777733, 26.80129955, 8.577685497, 5.150693661, 1.7291161],
        "death": [0.2742860166, 0.06215068295, 0.09176214381] * 2,
        "offtake": [0, 0, 0.06859586313, 0, 0.6041247008, 0.7387843753],
        "single": [1.268595201, 1.264705882, 0],
    }),
    "cattle": (CATTLE, (), {
        "year": [95, 0.03157894737, 0.1347150259],
        "years_at_risk": [8.84715996, 19.69229132, 37.41535351, 8.319631973, 13.78460393, 8.861531095],
        "death": [0.1068766902, 0.05799311614, 0.02637299059, 0.2136829914, 0.05799311614, 0],
        "offtake": [0, 0.04807560896, 0.1000725071, 0, 0.1900582389, 0.2020382636],
        "single": [0.5345399181, 1, 0.05],
    }),
    "males sold off": (MALES_SOLD_OFF, ("MS",), {
        "year": [60, 0.03333333333, 0.4590163934],
        "years_at_risk": [9.223468589, 7.601230773, 30.49726756, 9.223468589, 1.55939061, 1.967565649],
        "death": [0.257811835, 0.04691150792, 0.09162232626] * 2,
        "offtake": [0, 0, 0.0605528718, 0, 0.9933640832, 0],
        "single": [1.114853976, 1.264705882, 0],
    }),
}  # fmt: skip


def all_rates(found):
    return [*found.by_group["death"].values(), *found.by_group["offtake"].values(), *found.single.values()]


@pytest.mark.parametrize("name", REFERENCES)
def test_three_herds_give_their_reference_rates(name):
    herd, capped, expected = REFERENCES[name]
    found = interview_rates(herd)
    assert [herd.start_size, herd.growth, herd.productivity] == approx(expected["year"], abs=1e-7)
    assert found.years_at_risk.ravel() == approx(expected["years_at_risk"], abs=1e-7)
    for rate in ("death", "offtake"):
        assert found_values([found], rate).ravel() == approx(expected[rate], abs=1e-7)
    assert [rate.value for rate in found.single.values()] == approx(expected["single"], abs=1e-7)
    assert (found.capped, found.unplaced) == (capped, ())


def test_counts_whose_groups_overlap_add_up():
    found = interview_rates(replace(GOATS, deaths={("FJ", "MJ"): 8, ("FJ",): 3, ("MJ", "FJ"): 2}))
    females, males = (found.by_group["death"][group].events for group in ("FJ", "MJ"))
    assert females + males == approx(13)
    assert (females - 3) / males == approx(found.years_at_risk[0, 0] / found.years_at_risk[1, 0])


def test_a_shared_count_settles_where_nearly_all_the_entrants_left():
    found = interview_rates(replace(MALES_SOLD_OFF, offtake={("MS", "MA"): 24}))
    years = found.years_at_risk[1]
    sold = found.by_group["offtake"]["MS"].events
    assert sold == approx(24 * years[1] / years[1:].sum())
    told_apart = interview_rates(replace(MALES_SOLD_OFF, offtake={("MS",): sold, ("MA",): 24 - sold}))
    assert told_apart.years_at_risk == approx(found.years_at_risk)


def test_a_count_in_a_group_with_no_time_at_risk_is_unplaced():
    no_buck = replace(GOATS, today=np.array([[8.0, 9, 31], [7, 5, 0]]))
    assert interview_rates(no_buck).unplaced == ()
    found = interview_rates(replace(no_buck, offtake={("MA",): 2}))
    assert found.unplaced == ("MA",)
    offtake = found.by_group["offtake"]["MA"]
    assert np.isnan([offtake.value, offtake.low, offtake.high]).all()


def test_a_year_without_events_leaves_room_for_some():
    found = interview_rates(QUIET_YEAR)
    for rate in (*found.by_group["death"].values(), *found.by_group["offtake"].values()):
        assert rate.low == rate.value == 0 < rate.high < 1
    assert math.isnan(found.single["prolificacy"].value)
    assert math.isnan(found.single["stillbirth"].value)
    assert QUIET_YEAR.yield_interval() == approx((-3.67, 3.67), abs=0.01)


@pytest.mark.parametrize("events", [0, 1, 3, 9, 10, 40])
def test_limits_are_close_to_those_of_field_records(events):
    found = interview_rates(replace(QUIET_YEAR, parturitions=events))
    rate, exact = found.single["parturition"], hazard(events, 31)
    assert [rate.low, rate.high] == approx(np.array([exact.low, exact.high]), abs=0.03 / 31)
    rate = interview_rates(replace(GOATS, stillborn=events)).single["stillbirth"]
    exact = probability(events, 43 + events)
    assert [rate.low, rate.high] == approx(np.array([exact.low, exact.high]), abs=0.035)


@st.composite
def any_interview(draw, count):
    groups = st.lists(st.sampled_from(GROUPS), min_size=1, unique=True).map(tuple)
    counts = st.dictionaries(groups, count, max_size=4)

    def by_group(numbers):
        return np.array(draw(st.lists(numbers, min_size=6, max_size=6)), dtype=float).reshape(2, 3)

    births, events = draw(st.tuples(count, count, count)), draw(st.tuples(counts, counts, counts))
    months = st.floats(0.03, 12) | st.floats(12, 600)
    return Interview(by_group(count), *births, *events, by_group(months), draw(st.floats(0.01, 1)))


@settings(max_examples=300)
@given(any_interview(st.integers(0, 50) | st.floats(0, 1e6) | st.floats(0, allow_infinity=False)))
def test_no_counts_make_it_fail(herd):
    interview_rates(herd)
    herd.yield_interval()
    assert isinstance(herd.growth + herd.productivity, float)


@settings(max_examples=200)
@given(any_interview(st.integers(0, 60)))
def test_every_rate_lies_within_its_limits_and_every_death_is_placed(herd):
    low, high = herd.yield_interval()
    assert low < herd.yielded < high
    found = interview_rates(herd)
    for rate in all_rates(found):
        assert math.isnan(rate.value) or rate.low <= rate.value <= rate.high
    if not found.unplaced:
        assert sum(rate.events for rate in found.by_group["death"].values()) == approx(herd.total_deaths)


def test_it_does_not_load_scipy():
    script = (
        "import sys; from dynmod_qt.records.interview import *;"
        "herd = Interview([[9] * 3] * 2, 5, 5, 1, {('FJ',): 1}, {}, {}, [[6] * 3] * 2, 0.5);"
        "interview_rates(herd); herd.yield_interval(); sys.exit('scipy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("species", ["cattle", "sheep", "goats"])
def test_a_large_herd_with_a_birth_season_gets_its_growth_back_from_steady1(species):
    rates = with_birth_season(SPECIES[species])
    records = simulate([Arm(rates, 1, 100_000)], seed=1, years=7)
    for date in ("2026-05-01", "2026-11-01"):
        (herd,) = interviews(*records, rates, date)
        assert steady_growth([interview_rates(herd)], rates)[0] == approx(herd.growth, abs=0.01)


def test_a_large_herd_with_even_births_gets_the_growth_of_its_true_rates():
    rates = SPECIES["goats"]
    (herd,) = interviews(*simulate([Arm(rates, 1, 100_000)], seed=1, years=2), rates, "2021-07-01")
    assert steady_growth([interview_rates(herd)], rates)[0] == approx(true_growth(rates), abs=0.01)


@pytest.mark.parametrize("species", ["cattle", "goats"])
def test_the_yield_of_ten_head_covers_the_mean_of_such_herds(species):
    rates = SPECIES[species]
    herds = interviews(*simulate([Arm(rates, 500, 10)], seed=1, years=2), rates, "2021-01-01")
    truth = np.mean([herd.yielded for herd in herds])
    low, high = np.array([herd.yield_interval() for herd in herds]).T
    assert np.mean((low <= truth) & (truth <= high)) > 0.94
