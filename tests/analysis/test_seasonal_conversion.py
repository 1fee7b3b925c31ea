import pytest
from pytest import approx

from dynmod_qt.analysis.herd_runs import run_steady
from dynmod_qt.analysis.seasonal.conversion import flock_from_herd
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.study.values import Values
from tests.study.seasonal_studies import results

NO_OFFTAKE = {f"herd.offtake.{group}": 0 for group in GROUPS}


def herd(key, changes=None):
    """At a monthly step, whose births come late in the step as the flock's do."""
    return EXAMPLES[key].build().scenarios[0].values.with_changes({"herd.step": "month", **(changes or {})})


def as_flock(values):
    return results(Values(flock_from_herd(values)))


@pytest.mark.parametrize("key", [key for key, each in EXAMPLES.items() if each.is_starting_herd])
def test_a_flock_has_the_potential_and_the_offtake_of_its_herd(key):
    flock = as_flock(herd(key))
    untouched = run_steady(herd(key, {"herd.ageing": "exact", **NO_OFFTAKE}), "steady1").year
    assert flock["max_multiplication"] == approx(1 + untouched.growth, rel=0.015)
    assert sum(flock["net_offtake"].values()) == approx(
        run_steady(herd(key), "steady1").year.offtake.sum(), rel=0.02
    )
    assert flock["intensity"] == approx(1, abs=0.06)


def test_weights_prices_and_coefficients_carry_over():
    values = herd("cattle", {"coefficients.herd.parturition": 1.2, "herd.ageing": "exact"})
    units, flock = run_steady(values, "steady1").production.units, as_flock(values)
    assert flock["net_offtake_value"] == approx(units["value"].offtake, rel=0.03)
    assert flock["net_offtake_weight_kg"] == approx(units["live_weight_kg"].offtake, rel=0.03)


def test_purchases_become_intake():
    assert as_flock(herd("cattle", {"herd.offtake.MJ": -0.5}))["by_phase"]["intake"]["M"][0] > 0


def test_a_herd_that_sells_no_female_still_has_a_steady_state():
    assert as_flock(herd("goats", NO_OFFTAKE))["intensity"] == 0


def test_males_that_all_leave_within_a_phase_do_not_lose_more_than_they_have():
    quick = {
        "herd.step": "week",
        "herd.duration_months.MS": 0.25,
        "herd.death.MS": 0.1,
        "herd.offtake.MS": 0.999999,
    }
    assert as_flock(herd("cattle", quick))["net_offtake"]["M"] > 0
