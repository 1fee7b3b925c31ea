"""The lamb figures are those of Lesnoff (2005); the others are illustrative."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from dynmod_qt.errors import InputError, NoSolutionError
from dynmod_qt.records.counts import Counts
from dynmod_qt.records.regression import all_terms, observations, rank_by_aic, regression
from tests.records.shortcuts import exit_observations

LAMBS = Counts.of([387, 310], [106, 50], [140, 115], [265.150, 220.706])
GROUPS = {"group": ["control", "treated"]}
CROSSED = {"drug": list("nynynyny"), "sex": list("FFMMFFMM")}


def test_the_logit_gives_the_published_coefficients():
    fit = regression(exit_observations("logit", LAMBS, GROUPS))
    assert [c.value for c in fit.coefficients] == approx([-0.6884, -0.7078], abs=5e-5)
    assert [c.wald.standard_error for c in fit.coefficients] == approx([0.1191, 0.1978], abs=5e-5)
    assert fit.tests[0].drop == approx(13.3128, abs=5e-5)
    assert fit.fitted == approx([106 / 317, 50 / 252])
    assert np.isnan(fit.dispersion)
    assert "dispersion cannot be measured" in fit.notes[0]


def test_the_poisson_gives_the_published_tests():
    fit = regression(exit_observations("poisson", LAMBS, GROUPS))
    assert fit.coefficients[1].wald.statistic == approx(-3.31, abs=5e-3)
    assert fit.coefficients[1].wald.p_value == approx(0.00093, abs=1e-5)
    assert (fit.tests[0].drop, fit.tests[0].degrees_of_freedom) == approx((11.5951, 1), abs=5e-5)


def test_the_complementary_log_log_compares_hazards():
    fit = regression(exit_observations("cloglog", LAMBS, GROUPS, references={"group": "treated"}))
    assert fit.coefficients[1].levels == ("control",)
    assert np.exp(fit.coefficients[1].value) == approx(np.log(1 - 106 / 317) / np.log(1 - 50 / 252))


def test_unequal_herds_widen_the_errors():
    fit = regression(observations("poisson", [5, 15, 10, 30], 100, {"group": list("aabb")}))
    assert fit.dispersion == approx((2 * 25 / 10 + 2 * 100 / 20) / 2)
    assert fit.coefficients[1].scaled.standard_error == approx(np.sqrt(7.5 * (1 / 20 + 1 / 40)), rel=1e-4)
    assert fit.tests[0].p_value < 0.05 < fit.tests[0].scaled_p_value


@pytest.mark.parametrize("family", ["logit", "cloglog", "poisson"])
def test_a_group_without_events_is_named_and_still_tested(family):
    fit = regression(observations(family, [0, 8, 4], 40, {"group": ["=none", "many", "some"]}))
    values = {c.levels: c.value for c in fit.coefficients}
    assert np.isnan(values["=none",])
    assert values["some",] == approx(np.log(0.5), abs=0.13)
    assert "group = =none" in fit.notes[0]
    assert fit.tests[0].degrees_of_freedom == 2
    assert fit.tests[0].p_value < 0.01
    assert fit.fitted == approx([0, 0.2, 0.1])


def test_no_events_at_all_get_a_message():
    with pytest.raises(NoSolutionError, match="no events"):
        observations("logit", [0, 0], 40, GROUPS)


def test_aic_keeps_the_factor_that_matters():
    data = observations("logit", [30, 12, 31, 11, 28, 13, 29, 12], 100, CROSSED)
    ranking = rank_by_aic(data, all_terms(list(CROSSED), interactions=True))
    assert ranking[0].terms == (("drug",),)
    assert len(ranking) == 5
    full = regression(data, all_terms(list(CROSSED), interactions=True))
    assert [test.term for test in full.tests] == [("drug", "sex")]


def test_a_factor_that_another_determines_cannot_be_tested():
    fit = regression(
        observations("poisson", [5, 15, 10, 30], 100, {"group": list("aabb"), "herd": list("wxyz")})
    )
    assert [test.degrees_of_freedom for test in fit.tests] == [0, 2]
    assert "group cannot be tested" in fit.notes[0]


def test_rows_without_animals_are_counted_and_too_many_levels_refused():
    assert regression(observations("logit", [3, 0, 5], [10, 0, 4], {})).notes[0].endswith(": 2")
    with pytest.raises(InputError, match="limit is 300"):
        regression(observations("poisson", np.ones(400), 1, {"animal": np.arange(400)}))


@given(
    st.sampled_from(["logit", "cloglog", "poisson"]),
    st.lists(st.sampled_from([0, 0, 1, 3, 6]), min_size=8, max_size=8).filter(any),
    st.booleans(),
)
def test_sparse_tables_give_bounded_effects_or_none(family, events, interactions):
    fit = regression(observations(family, events, 6, CROSSED), all_terms(list(CROSSED), interactions))
    assert all(np.isnan(c.value) or abs(c.value) < 10 for c in fit.coefficients)
    assert np.isfinite([fit.aic, fit.deviance, *(test.p_value for test in fit.tests)]).all()
    if family != "cloglog":
        assert fit.fitted.sum() * 6 == approx(sum(events), abs=1e-4)
