from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from numpy.testing import assert_allclose

from dynmod_qt.model.seasonal import fixed_ltre, multiplication_derivatives, random_ltre
from tests.model.seasonal_flocks import case_flock, dense_multiplication, flocks, read_case

NDIAGNE = case_flock("seasonal-ndiagne")


def with_females(flock, **changes):
    return replace(flock, females=replace(flock.females, **changes))


def test_ndiagne_years_differ_by_their_known_contributions():
    expected = read_case("seasonal-ndiagne")[0][1]["ltre"]
    found = fixed_ltre(NDIAGNE)
    assert found.reference_multiplication == pytest.approx(expected["reference_multiplication"], rel=1e-8)
    for year, known in enumerate(expected["years"].values()):
        assert found.multiplication[year] == pytest.approx(known["max_multiplication"], rel=1e-8)
        for rate, value in known["contribution"].items():
            assert found.contribution[rate][year].sum() == pytest.approx(value, rel=1e-7)
    assert not found.contribution["prolificacy"].any()
    assert_allclose(found.explained, found.difference, atol=1e-4)


@given(flocks() | flocks(sparse=True))
def test_derivatives_agree_with_finite_differences_of_dense_matrices(flock):
    flock = with_females(flock, intake=0.0, death=np.minimum(flock.females.death, 0.9))
    derivatives = multiplication_derivatives(flock)[1]
    assume(np.isfinite(derivatives["death"]).all())
    for name, derivative in derivatives.items():
        rate = flock.rate("F", name)
        step = 1e-6 * rate * np.random.default_rng(0).uniform(-1, 1, rate.shape)
        up, down = (dense_multiplication(with_females(flock, **{name: rate + d}), 0) for d in (step, -step))
        assert (derivative * step).sum() == pytest.approx((up - down) / 2, rel=1e-5, abs=1e-13)


def test_a_season_without_births_still_has_a_derivative_by_fertility():
    fertility = NDIAGNE.females.fertility[:1] * np.array([0, 1, 0])[:, None]
    flock = with_females(NDIAGNE.with_rates(lambda rate: rate[:1]), fertility=fertility, intake=0.0)
    more = fertility.copy()
    more[0, 2, 4] = 1e-8
    gain = dense_multiplication(with_females(flock, fertility=more), 0) - dense_multiplication(flock, 0)
    assert multiplication_derivatives(flock)[1]["fertility"][0, 2, 4] == pytest.approx(gain / 1e-8, rel=1e-4)


def test_a_year_without_births_shrinks_as_its_adults_die():
    fertility = NDIAGNE.females.fertility.copy()
    fertility[0] = 0
    found = fixed_ltre(with_females(NDIAGNE, fertility=fertility))
    assert found.multiplication[0] == pytest.approx(np.prod((1 - NDIAGNE.females.death[0, :, -1]) ** 8))
    assert found.contribution["fertility"][0].sum() < -0.3


@given(flocks(years=(3, 5)))
def test_one_rate_that_varies_a_little_explains_all_the_variance(flock):
    steady = flock.with_rates(lambda rate: rate[:1].repeat(flock.years, axis=0))
    death = steady.females.death.copy()
    death[..., -1] *= 1 + 1e-4 * np.arange(flock.years)[:, None]
    found = random_ltre(with_females(steady, death=death))
    assume(found.observed > 1e-18)
    assert found.explained == pytest.approx(found.observed, rel=1e-3, abs=0)
    assert found.contribution["death"][:, -1].sum() == pytest.approx(found.explained, abs=0)


def test_a_band_contributes_its_squared_elasticity_times_its_squared_variation():
    found = random_ltre(NDIAGNE)
    yearly = NDIAGNE.females.death.mean(axis=1)
    assert_allclose(found.variation["death"], yearly.std(axis=0, ddof=1) / yearly.mean(axis=0))
    for rate, contribution in found.contribution.items():
        squares = (found.elasticity[rate] * found.variation[rate]) ** 2
        assert_allclose(contribution.sum(axis=0), np.nan_to_num(squares))


def test_many_tables_are_analysed_as_each_alone():
    death = NDIAGNE.females.death * np.array([1, 2])[:, None, None, None]
    both, second = with_females(NDIAGNE, death=death), with_females(NDIAGNE, death=death[1])
    assert_allclose(fixed_ltre(both).explained[1], fixed_ltre(second).explained)
    assert_allclose(random_ltre(both).contribution["death"][1], random_ltre(second).contribution["death"])
