from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from dynmod_qt.model.seasonal import (
    Failure,
    Flock,
    SexRates,
    animals_from_age,
    class_bands,
    curve_targets,
    herd_by_phase,
    max_intensity,
    max_multiplication,
    negative_survival,
    open_class_survival,
    reachable_multiplication,
    solve_seasonal,
    weaned_per_breeding_female,
)
from tests.model.seasonal_flocks import (
    case_flock,
    dense_multiplication,
    flock_of,
    flocks,
    phase_matrices,
    read_case,
)

TABASKI = case_flock("seasonal-tabaski")
any_flocks = flocks() | flocks(sparse=True)
shares = st.floats(0.02, 0.6)


def with_females(flock, **changes):
    return replace(flock, females=replace(flock.females, **changes))


def with_males(flock, **changes):
    return replace(flock, males=replace(flock.males, **changes))


def yearly_females(open_ended, **rates):
    """A flock of one phase, with a band for each class."""
    rates = {name: np.array(values, dtype=float) for name, values in rates.items()}
    return Flock(SexRates(np.arange(len(rates["death"])), open_ended, **rates), None, np.zeros(1, int), 1.0)


def solved(flock, share):
    """The steady state at the target that a share of the largest intensity gives with dense matrices."""
    target = dense_multiplication(flock, share * max_intensity(flock))
    assume(target > 0.01)
    state = solve_seasonal(flock, target, 1000)
    assume(state.failure == Failure.NONE)
    return state


@pytest.mark.parametrize("name", ["seasonal-worked-example", "seasonal-tabaski", "seasonal-ndiagne"])
def test_reference_flocks_give_their_known_results(name):
    for scenario, expected in read_case(name):
        study = scenario["seasonal"]
        state = solve_seasonal(flock_of(study), study["target_multiplication"], study["size"])
        for key, value in expected["seasonal"].items():
            found = (
                sum(state.net_offtake_value.values()) if key == "net_offtake_value" else getattr(state, key)
            )
            assert found == pytest.approx(value, rel=1e-8)


def test_a_class_takes_the_band_of_its_age_at_the_start():
    assert class_bands([0, 1, 2.25], 3, 24).tolist() == [0, 0, 1, 1, 1, 2]
    assert class_bands([0, 3, 12], 36, 1).tolist() == [0, 2, 2]


@given(flocks(), shares)
def test_the_intensity_that_gave_a_growth_is_found_again(flock, share):
    intensity = share * max_intensity(flock)
    target = dense_multiplication(flock, intensity)
    assert solve_seasonal(replace(flock, males=None), target).intensity == pytest.approx(intensity, rel=1e-8)


@given(any_flocks, shares)
def test_the_stable_herd_follows_the_dense_matrices_and_comes_back_grown(flock, share):
    state = solved(flock, share)
    heads = np.hstack([sex.heads[:, 1:] for sex in herd_by_phase(state).values()])
    assert heads[0].sum() == pytest.approx(1000)
    following = [*heads[1:], heads[0] * state.target**flock.years]
    for matrix, now, then in zip(phase_matrices(flock, state.intensity), heads, following, strict=True):
        assert_allclose(matrix @ now, then, rtol=1e-7, atol=1e-7)


@given(any_flocks, shares)
def test_every_animal_is_accounted_for(flock, share):
    state = solved(flock, share)
    for sex, flows in herd_by_phase(state).items():
        end = np.append(flows.herd[1:], state.start[sex] * state.target**flock.years)
        lost = (flows.deaths + flows.offtake - flows.intake).sum(axis=1)
        assert_allclose(flows.herd + flows.births - lost, end, rtol=1e-7, atol=1e-7)
        for total in ("net_offtake", "net_offtake_weight", "net_offtake_value"):
            assert getattr(flows, total).sum() == pytest.approx(getattr(state, total)[sex], abs=1e-7)


@given(flocks(sparse=True))
def test_growth_potential_is_the_dominant_eigenvalue_when_births_are_rare(flock):
    flock = with_females(flock, death=np.minimum(flock.females.death, 0.9), intake=0.0)
    assert max_multiplication(flock) == pytest.approx(dense_multiplication(flock, 0), rel=1e-7, abs=1e-6)


@given(flocks())
def test_both_ends_of_the_reachable_range_are_met_and_nothing_beyond(flock):
    flock = replace(flock, males=None)
    lowest, highest = reachable_multiplication(flock)
    assert highest == pytest.approx(dense_multiplication(flock, 0), abs=1e-6)
    assume(highest > 0)
    state = solve_seasonal(flock, [highest, highest * 1.0001])
    assert state.failure.tolist() == [Failure.NONE, Failure.TARGET_OUT_OF_REACH]
    assert state.intensity[0] == pytest.approx(0, abs=1e-8)
    if lowest > 0.05:
        state = solve_seasonal(flock, [lowest, lowest / 1.0001])
        assert state.failure[0] != Failure.TARGET_OUT_OF_REACH
        assert state.failure[1] == Failure.TARGET_OUT_OF_REACH


def test_a_target_of_no_herd_at_all_is_out_of_reach():
    state = solve_seasonal(TABASKI, [0, -1, np.nan])
    assert (state.failure == Failure.TARGET_OUT_OF_REACH).all()
    assert np.isnan(herd_by_phase(state)["F"].herd).all()


def test_many_tables_give_what_each_gives_alone():
    death = TABASKI.females.death * np.random.default_rng(1).uniform(0.5, 1.5, (2, 60, 1, 3, 5))
    death[0, 3], death[1, 4, 0, 0, 0] = 0.2, np.nan
    together = solve_seasonal(with_females(TABASKI, death=death), size=1000)
    assert np.argwhere(together.failure).tolist() == [[0, 3], [1, 4]]
    assert together.failure[[0, 1], [3, 4]].tolist() == [Failure.TARGET_OUT_OF_REACH, Failure.MISSING_RATE]
    doses = animals_from_age(together, 3, [1, 5])
    for table in [(0, 0), (0, 3), (1, 4), (1, 59)]:
        alone = solve_seasonal(with_females(TABASKI, death=death[table]), size=1000)
        assert_allclose(together.net_offtake_value["M"][table], alone.net_offtake_value["M"])
        assert_allclose(together.max_multiplication[table], alone.max_multiplication)
        assert_allclose(doses["F"][table], animals_from_age(alone, 3, [1, 5])["F"])
        assert np.isnan(alone.net_offtake["F"]) == bool(alone.failure)


def test_a_cycle_of_like_years_repeats_one_year_and_discounts_its_money():
    one = solve_seasonal(TABASKI, 1.05, 1000)
    three = solve_seasonal(TABASKI.with_rates(lambda rate: rate.repeat(3, axis=0)), 1.05, 1000, 0.1)
    grown = 1.05 ** np.arange(3)
    assert three.intensity == pytest.approx(one.intensity)
    assert_allclose(three.yearly_net_offtake["F"], one.net_offtake["F"] * grown)
    assert_allclose(three.yearly_net_offtake_value["M"], one.net_offtake_value["M"] * grown / [1, 1.1, 1.21])


def test_with_one_birth_season_most_classes_are_empty():
    fertility = np.zeros((1, 3, 5))
    fertility[0, 1, 3:] = 0.95
    state = solve_seasonal(with_females(TABASKI, fertility=fertility), 1, 1000)
    females = herd_by_phase(state)["F"]
    assert np.flatnonzero(females.births).tolist() == [2]
    assert np.flatnonzero(females.heads[0]).tolist() == [*range(22, 192, 24), 192]
    assert dense_multiplication(state.flock, state.intensity) == pytest.approx(1)


def test_lines_that_breed_in_alternate_years_share_the_herd_evenly():
    flock = yearly_females(False, death=[[[0, 0]], [[0, 0]]], offtake=[0.1, 0], fertility=[0, 4])
    state = solve_seasonal(flock, 1, 300)
    assert state.intensity == pytest.approx(5)
    assert_allclose(herd_by_phase(state)["F"].heads[:, 1:], [[200, 100], [200, 100]], rtol=1e-5)


def test_the_faster_of_two_separate_lines_sets_the_growth():
    flock = yearly_females(False, death=[[[0, 0]], [[0, 0]]], fertility=[[[0, 1]], [[0, 2.25]]])
    assert max_multiplication(flock) == pytest.approx(1.5)


def test_an_open_class_that_nobody_reaches_has_no_say():
    flock = yearly_females(True, death=[0, 1, 0], offtake=[0.1, 0, 0], fertility=[0, 1, 0])
    state = solve_seasonal(flock, 0.5, 100)
    assert state.intensity == pytest.approx(5)
    assert herd_by_phase(state)["F"].heads[0, -1] == 0


def test_adults_that_never_die_can_still_be_held_constant():
    flock = yearly_females(True, death=[0, 0], offtake=[0, 1], fertility=[0, 0.25])
    assert solve_seasonal(flock).intensity == pytest.approx(0.25)


def test_without_female_offtake_only_the_herds_own_growth_is_reachable():
    flock = with_females(TABASKI, offtake=0.0)
    lowest, highest = reachable_multiplication(flock)
    assert lowest == highest
    assert_allclose(solve_seasonal(flock, [1, highest]).intensity, [np.nan, 0])


@pytest.mark.parametrize(
    "flock",
    [
        with_females(TABASKI, fertility=0.0),
        yearly_females(True, death=[1, 0.1], offtake=[0, 0.1], fertility=[0, 1]),
    ],
)
def test_a_herd_without_births_has_no_steady_state(flock):
    state = solve_seasonal(flock, [0.7, 1])
    assert (state.failure == Failure.NO_BIRTHS).all()
    assert np.isnan(weaned_per_breeding_female(state)).all()
    assert (solve_seasonal(flock, curve_targets(flock, 1, points=3)).failure == Failure.NO_BIRTHS).all()


def test_males_that_lose_more_than_they_have_are_located():
    offtake = TABASKI.males.offtake.copy()
    offtake[0, 1, 3] = 0.999
    flock = with_males(TABASKI, offtake=offtake)
    assert solve_seasonal(flock).failure == Failure.NEGATIVE_SURVIVAL
    assert np.argwhere(negative_survival(flock, "M")).tolist() == [[0, 1, 3]]


def test_old_males_that_outlast_the_females_leave_no_steady_state():
    flock = with_males(TABASKI, open_ended=True, death=0.001, offtake=0.0, intake=0.0)
    survival = open_class_survival(flock, "M")
    assert survival == pytest.approx(0.999**24)
    failure = solve_seasonal(flock, [0.95, survival, 1]).failure
    assert failure.tolist() == [Failure.MALES_OUTLAST, Failure.MALES_OUTLAST, Failure.NONE]
    assert solve_seasonal(replace(flock, female_at_birth=1.0), 0.95).failure == Failure.NONE


def test_barren_females_that_outlast_the_breeders_leave_no_steady_state():
    flock = yearly_females(True, death=[0, 0, 0], offtake=[0.5, 0, 0.01], fertility=[0, 2, 0])
    assert solve_seasonal(flock, [0.985, 1]).failure.tolist() == [
        Failure.BARREN_FEMALES_OUTLAST,
        Failure.NONE,
    ]


def test_weaned_young_are_fecundity_less_deaths_before_weaning():
    females = SexRates(
        class_bands([0, 12], 60, 12), True, 0.01, 0.01, fertility=np.array([0, 0.1]), prolificacy=1.5
    )
    males = SexRates(class_bands([0], 24, 12), False, death=0.03, offtake=0.2)
    flock = Flock(females, males, np.zeros(12, int))
    weaned = weaned_per_breeding_female(solve_seasonal(flock, 1.1), 3)
    assert weaned == pytest.approx(1.8 * (0.99**4 + 0.97**4) / 2)
    assert weaned_per_breeding_female(solve_seasonal(replace(flock, males=None))) == pytest.approx(
        1.8 * 0.99**4
    )


def test_doses_go_to_animals_old_enough_in_the_phases_given():
    state = solve_seasonal(TABASKI, 1, 1000)
    assert sum(animals_from_age(state, 0, [0]).values()) == pytest.approx([1000])
    for sex, flows in herd_by_phase(state).items():
        assert animals_from_age(state, 3, [1, 5])[sex] == pytest.approx([flows.heads[[1, 5], 7:].sum()])
    longer = solve_seasonal(
        with_females(TABASKI, class_band=class_bands([0, 3, 6, 12, 24], 180, 24)), 1, 1000
    )
    very_old = animals_from_age(state, 120, [0])
    assert very_old["F"] == pytest.approx([herd_by_phase(longer)["F"].heads[0, 241:].sum()])
    assert very_old["M"] == 0


def test_a_herd_that_grows_faster_gives_fewer_females_up_to_none():
    curve = solve_seasonal(TABASKI, curve_targets(TABASKI, 1), 1000)
    assert not curve.failure.any()
    assert curve.target[0] == pytest.approx(0.8)
    assert (np.diff(curve.net_offtake["F"]) < 0).all()
    assert curve.intensity[-1] == pytest.approx(0, abs=1e-8)
