"""The outside tables of counts and careers, read as they are by `dynmod rates`."""

import json
from pathlib import Path

import pytest
from pytest import approx

from dynmod_qt.cli.program import main

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
pytestmark = pytest.mark.skipif(not DATA.exists(), reason="needs ../shared/data")


@pytest.fixture
def rates(capsys):
    def run(name, *words):
        assert main(["rates", str(DATA / name), *words, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_the_two_groups_of_lambs_have_the_published_rates(rates):
    groups = rates("lamb-mortality.csv", "--by", "group")["counts"]["groups"]
    assert [each["death"]["corrected"]["value"] for each in groups] == approx([0.334, 0.198], abs=5e-4)
    assert [each["death"]["hazard"]["value"] for each in groups] == approx([0.400, 0.227], abs=5e-4)


def test_the_herds_of_kolda_agree_with_r(rates):
    found = rates("lamb-mortality-by-herd.csv", "--by", "group")["groups"]["regressions"]
    poisson, effects = found["poisson"], found["poisson"]["coefficients"]
    assert [each["value"] for each in effects] == approx([-0.69752, -0.87540], abs=1e-5)
    assert [each["standard_error"] for each in effects] == approx([0.11704, 0.17124], abs=1e-5)
    assert (poisson["aic"], poisson["dispersion"]) == approx((271.328, 2.3134), abs=5e-4)
    assert effects[1]["scaled"]["standard_error"] == approx(0.26045, abs=1e-5)
    assert [each["value"] for each in found["cloglog"]["coefficients"]] == approx(
        [-0.76372, -0.79402], abs=1e-5
    )


def test_five_careers_give_the_published_lexis_table(rates):
    def cells(*words):
        groups = rates("five-careers.csv", *words)["records"]["groups"]
        return [
            (each["n"], round(each["years_at_risk"], 1), each["deaths"], each["complete"]) for each in groups
        ]

    assert cells() == [(5, 4.6, 1, True), (4, 3.6, 1, True), (3, 2.3, 1, True), (2, 0.6, 0, False)]
    assert cells("--by", "year") == [(5, 2.2, 1, True), (4, 4, 0, True), (4, 2.9, 2, True), (2, 2, 0, True)]


def test_leaving_out_each_herd_of_kolda_gives_the_reference_intervals(rates):
    found = rates("lamb-mortality-by-herd.csv", "--by", "group")
    control = found["counts"]["groups"][0]["death"]["hazard"]
    assert [control["value"], control["by_herd"]["low"], control["by_herd"]["high"]] == approx(
        [0.4978, 0.2865, 0.8649], abs=1e-4
    )
    ratio = [*found["groups"]["factors"]["group"]["levels"].values()][1]["hazard_ratio_by_herd"]
    assert [ratio[key] for key in ("value", "low", "high")] == approx([0.4167, 0.2317, 0.7494], abs=1e-4)
