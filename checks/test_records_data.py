"""Lamb deaths in 75 herds at Kolda, Senegal (Lesnoff and Lancelot, R package aod), against R's `glm`."""

import csv
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from dynmod_qt.records.counts import Counts
from dynmod_qt.records.regression import rank_by_aic, regression
from tests.records.shortcuts import exit_observations

TABLE = Path(__file__).resolve().parents[2] / "shared" / "data" / "lamb-mortality-by-herd.csv"
pytestmark = pytest.mark.skipif(not TABLE.exists(), reason="needs ../shared/data")


def herds(family, factors=("group",)):
    with TABLE.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    n, deaths, years = (
        np.array([float(row[name]) for row in rows]) for name in ("n", "deaths", "years_at_risk")
    )
    labels = {name: [row[name] for row in rows] for name in factors}
    return exit_observations(family, Counts.of(n, deaths, years=years), labels)


def test_the_poisson_regression_and_its_dispersion_agree():
    fit = regression(herds("poisson"))
    assert [c.value for c in fit.coefficients] == approx([-0.69752, -0.87540], abs=1e-5)
    assert [c.wald.standard_error for c in fit.coefficients] == approx([0.11704, 0.17124], abs=1e-5)
    assert fit.aic == approx(271.328, abs=5e-4)
    # R weighs residuals as in its last iteration but one, which gives 2.31335 for the exact 2.31332.
    assert fit.dispersion == approx(2.3134, abs=1e-4)
    assert fit.coefficients[1].scaled.standard_error == approx(0.26045, abs=1e-5)


def test_the_complementary_log_log_agrees():
    assert [c.value for c in regression(herds("cloglog")).coefficients] == approx(
        [-0.76372, -0.79402], abs=1e-5
    )


@pytest.mark.parametrize("family", ["logit", "cloglog", "poisson"])
def test_nested_villages_and_herds_without_deaths_can_be_ranked(family):
    ranking = rank_by_aic(herds(family, ("group", "village", "herd")))
    assert np.isfinite([candidate.aic for candidate in ranking]).all()
    assert max(candidate.parameters for candidate in ranking) == 75
    aic = {candidate.terms: candidate.aic for candidate in ranking}
    assert aic[("group",), ("village",), ("herd",)] == approx(aic[(("herd",),)])
    assert aic[(("group",),)] < aic[()]
