import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dynmod_qt.model.appraisal import Appraisal, deepest_shock, difference, rates_of_return


def appraisal(flows, costs=None, rate=0.1):
    return Appraisal(np.array(flows, float), np.array(costs or [0] * len(flows), float), rate)


def test_the_first_year_is_not_discounted():
    project = appraisal([-100, 55, 121], costs=[100, 11, 0])
    assert project.npv == pytest.approx(-100 + 50 + 100)
    assert project.benefit_cost == pytest.approx((60 + 100) / 110)


@pytest.mark.parametrize(
    ("flows", "year"),
    [
        ([-100, 55, 121], 3),
        ([-100, 110], 2),
        ([-100, 200, -200, 300], 4),
        ([5, 5], 1),
        ([-100, 105], None),
        ([0, 0], None),
    ],
)
def test_a_project_has_paid_back_once_it_stays_ahead(flows, year):
    assert appraisal(flows).payback_year == year


@pytest.mark.parametrize(
    ("flows", "rates"),
    [
        ([-100, 110], [0.1]),
        ([0, 0, -100, 0, 121, 0], [0.1]),
        ([-100, 50], [-0.5]),
        ([-1, 1e6], [1e6 - 1]),
        ([-100, 230, -132], [0.1, 0.2]),
        ([-1, 2.2001, -1.21011], [0.1, 0.1001]),
        ([-1, 2, -1], [0]),
        ([1, -3, 3], []),
        ([3, 4], []),
        ([-3], []),
        ([0, 0], []),
    ],
)
def test_every_rate_of_return_is_found(flows, rates):
    assert rates_of_return(np.array(flows, float)) == pytest.approx(rates, abs=1e-7)


@given(st.lists(st.floats(1, 1e9), min_size=1, max_size=99), st.floats(-0.5, 5))
def test_an_outlay_followed_by_gains_has_one_rate_of_return(gains, rate):
    outlay = sum(gain / (1 + rate) ** year for year, gain in enumerate(gains, 1))
    assert rates_of_return(np.array([-outlay, *gains])) == pytest.approx([rate], abs=1e-7)


def test_rounding_errors_are_no_difference():
    assert difference(np.array([0.1 + 0.2, 5]), np.array([0.3, 4])).tolist() == [0, 1]


@pytest.mark.parametrize(
    ("sizes", "years"),
    [([100, 104, 70, 65, 90, 103, 105], 3), ([100, 95, 100, 60, 100], 1), ([100, 70, 99], None)],
)
def test_recovery_runs_from_the_low_point_of_the_deepest_fall(sizes, years):
    assert deepest_shock(np.array(sizes, float)).years_to_recover == years


@pytest.mark.parametrize("sizes", [[100, 99, 101], [0, 0, 20], [0, 0]])
def test_a_herd_that_holds_has_had_no_shock(sizes):
    assert deepest_shock(np.array(sizes, float)) is None
