from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from dynmod_qt.model.annual import (
    AnnualHerd,
    BackwardStop,
    age_at_first_calving,
    characteristic_polynomial,
    herd_matrix,
    project_backward,
    project_forward,
    stable_ages,
    with_culling_age,
    with_first_calving,
    year_flows,
)
from tests.model.seasonal_flocks import read_case

NIGER_CASES = read_case("annual-niger")


def herd_of(study):
    return AnnualHerd(
        study["fecundity"],
        study["death"],
        study.get("sales", {}),
        study.get("castration", ()),
        study["female_at_birth"],
        study.get("coefficients") == "plain",
    )


NIGER = herd_of(NIGER_CASES[0][0]["annual"])


@st.composite
def herds(draw):
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    classes = {sex: draw(st.integers(1, 12)) for sex in draw(st.sampled_from(["F", "FM", "FMC"]))}
    death, sales = ({sex: random.uniform(0, 0.4, n) for sex, n in classes.items()} for _ in range(2))
    castration = random.uniform(0, 1, classes["M"]) if "C" in classes else ()
    return AnnualHerd(
        random.uniform(0.3, 1.5, classes["F"]), death, sales, castration, 0.45, draw(st.booleans())
    )


def some_animals(herd):
    return {sex: np.random.default_rng(n).integers(0, 4, n) * 25.0 for sex, n in herd.classes.items()}


@pytest.mark.parametrize(("scenario", "expected"), NIGER_CASES)
def test_the_niger_herd_gives_its_known_growth_and_structure(scenario, expected):
    stable = stable_ages(herd_of(scenario["annual"]), scenario["annual"]["size"])
    assert stable.multiplication == pytest.approx(expected["annual"]["multiplication"], rel=1e-8)
    assert list(stable.structure) == list(expected["annual"]["structure"])
    for sex, heads in expected["annual"]["structure"].items():
        assert_allclose(stable.structure[sex], heads, rtol=1e-8)


@given(herds())
def test_the_stable_herd_matches_the_eigenvalues_of_its_matrix(herd):
    stable, matrix, n = stable_ages(herd, 100), herd_matrix(herd), herd.classes["F"]
    heads, values = herd.stacked(stable.structure), stable.reproductive_values
    assert heads.sum() == pytest.approx(100)
    assert_allclose(matrix @ heads, stable.multiplication * heads)
    assert_allclose(values @ matrix[:n, :n], stable.multiplication * values)
    assert_allclose(characteristic_polynomial(herd), np.poly(matrix[:n, :n]), atol=1e-10)
    moduli = np.sort(abs(np.linalg.eigvals(matrix[:n, :n])))
    assert stable.growth_rate == pytest.approx(np.log(moduli[-1]))
    assert_allclose(stable.damping_ratio, moduli[-1] / moduli[-2] if n > 1 else np.nan)


@given(herds())
def test_elasticities_agree_with_finite_differences(herd):
    stable, n = stable_ages(herd, 100), herd.classes["F"]

    def elasticity(row, column):
        growth = []
        for change in (1e-5, -1e-5):
            matrix = herd_matrix(herd)[:n, :n]
            matrix[row, column] *= np.exp(change)
            growth.append(np.log(abs(np.linalg.eigvals(matrix)).max()))
        return (growth[0] - growth[1]) / 2e-5

    assert_allclose(stable.fecundity_elasticity, [elasticity(0, age) for age in range(n)], atol=1e-8)
    assert_allclose(stable.survival_elasticity, [*(elasticity(x + 1, x) for x in range(n - 1)), 0], atol=1e-8)


@given(herds())
def test_every_animal_is_accounted_for(herd):
    heads = project_forward(herd, some_animals(herd), 5)
    flows = year_flows(herd, heads)
    for sex in herd.classes:
        castrated = {"F": 0, "M": -1, "C": 1}[sex] * flows.castrated.sum(axis=1)
        kept = (heads[sex] - flows.deaths[sex] - flows.sales[sex]).sum(axis=1)
        end = kept + flows.births[sex] - flows.newborn_deaths[sex] + castrated
        assert_allclose(end[:-1], heads[sex][1:].sum(axis=1), atol=1e-9)


def test_sales_come_out_of_survivors_and_take_all_of_the_last_class():
    herd = AnnualHerd([0, 1], {"F": [0.3, 0.1]}, {"F": [0.5, 0]})
    flows = year_flows(herd, {"F": np.array([100.0, 100.0])})
    assert_allclose(flows.deaths["F"], [20, 5])
    assert_allclose(flows.sales["F"], [40, 95])


@given(herds(), st.integers(1, 5))
def test_a_backward_projection_undoes_a_forward_one(herd, years):
    forward = project_forward(herd, some_animals(herd), years)["F"]
    backward = project_backward(herd, forward[-1], years)
    assert backward.stop is None
    assert_allclose(backward.females[::-1], forward, atol=1e-6)


def test_going_back_stops_where_there_are_too_few_calves_for_the_cows():
    impossible = np.append(1.0, np.full(10, 100.0))
    backward = project_backward(NIGER, project_forward(NIGER, {"F": impossible}, 2)["F"][-1], 10)
    assert (backward.stop, backward.age, len(backward.females)) == (BackwardStop.NEGATIVE_CLASS, 10, 3)
    assert backward.heads == pytest.approx(np.linalg.solve(herd_matrix(NIGER), impossible)[-1])


def test_a_class_that_leaves_no_trace_cannot_be_found_again():
    barren = project_backward(replace(NIGER, fecundity=[0, 0, 0, 0.6, 0.6]), [10] * 11, 3)
    assert (barren.stop, barren.age) == (BackwardStop.LAST_CLASS_BARREN, 10)
    sold = project_backward(replace(NIGER, sales={"F": [0, 0, 1]}), [10] * 11, 3)
    assert (sold.stop, sold.age) == (BackwardStop.NO_SURVIVORS, 2)


def test_there_is_no_stable_herd_without_births():
    assert stable_ages(replace(NIGER, fecundity=[]), 100) is None
    assert stable_ages(replace(NIGER, sales={"F": [1]}), 100) is None


def test_waves_never_fade_when_females_breed_at_one_age():
    stable = stable_ages(AnnualHerd([0, 0, 16, 0], {"F": [0] * 4}, plain=True), 15)
    assert (stable.multiplication, stable.damping_ratio) == pytest.approx((2, 1))
    assert_allclose(stable.structure["F"], [8, 4, 2, 1])


def test_culling_a_year_earlier_gives_the_published_herd():
    earlier = stable_ages(with_culling_age(NIGER, 10), 1000)
    assert earlier.multiplication == pytest.approx(NIGER_CASES[2][1]["annual"]["multiplication"])
    assert_allclose(herd_matrix(with_culling_age(with_culling_age(NIGER, 10), 11)), herd_matrix(NIGER))


def test_culling_males_leaves_the_other_sexes_alone():
    herd = with_culling_age(herd_of(NIGER_CASES[4][0]["annual"]), 2, "M")
    assert herd.classes == {"F": 11, "M": 2, "C": 11}
    assert stable_ages(herd, 100).structure["C"][2] > 0


def test_first_calving_slides_the_schedule_and_keeps_the_last_fertile_age():
    herd = AnnualHerd([0, 0, 0.3, 0.6, 0.7, 0], {"F": [0.1] * 6})
    assert age_at_first_calving(herd) == 2
    assert with_first_calving(herd, 1).fecundity.tolist() == [0, 0.3, 0.6, 0.7, 0.7, 0]
    assert with_first_calving(herd, 3).fecundity.tolist() == [0, 0, 0, 0.3, 0.6, 0]
    assert with_first_calving(herd, 5).fecundity.tolist() == [0, 0, 0, 0, 0, 0.3]


@pytest.mark.parametrize(
    "change", [{"fecundity": [0.5] * 12}, {"sales": {"M": [0.1]}}, {"castration": [0.5]}]
)
def test_rates_of_classes_that_do_not_exist_are_refused(change):
    with pytest.raises(ValueError, match="death rate"):
        replace(NIGER, **change)
