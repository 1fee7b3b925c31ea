from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import dynmod_qt
from dynmod_qt.analysis.herd_runs import run_projection
from dynmod_qt.analysis.sensitivity import sobol
from dynmod_qt.analysis.sensitivity.goal import seek_goal
from dynmod_qt.analysis.sensitivity.offtake import OfftakeProblem, best_offtake
from dynmod_qt.analysis.sensitivity.runs import Outcomes, Question, Status
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.progress import CancelledError
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sensitivity.factor_list import factors
from dynmod_qt.study.sensitivity.factors import Factor, offered_keys
from dynmod_qt.study.sensitivity.results import offered_results
from dynmod_qt.study.sensitivity.varied import varied

CASES = Path(__file__).parents[1] / "cases"
SPECIES = ["cattle", "sheep", "goats", "camels", "pigs", "poultry"]


def herd(key, changes=None):
    return dynmod_qt.example(key).scenarios[0].values.with_changes(changes or {})


def printed(values, section):
    return dynmod_qt.run_scenario(Scenario("Herd", values))[section]


def looked_up(tree, key):
    for part in key.replace("own_units.1", "own_units.MJ").split("."):
        tree = tree[part]
    return sum(tree.values()) if isinstance(tree, dict) else tree


def with_everything():
    own_unit = {f"production.own_units.1.per_head.{group}": 3 + index for index, group in enumerate(GROUPS)}
    own_unit["production.own_units.1.name"] = "MJ"
    prices = {f"production.{name}_price": 100 for name in ("milk", "hide", "wool", "manure")}
    return herd(
        "cattle", own_unit | prices | {"production.wool_kg_per_year.FA": 1, "production.upkeep.FA": 900}
    )


@pytest.mark.parametrize("section", ["steady1", "steady2", "proj"])
def test_every_result_is_the_one_that_its_own_tab_prints(section):
    values = with_everything().with_changes({"proj.by_year.2.imports.FA": 4, "proj.by_year.2.cost": 5e4})
    tree = printed(values.with_changes({"herd.death.FJ": 0.2, "herd.death.MJ": 0.2}), section)
    results = [each.key for each in offered_results(values, section) if each.key != "npv"]
    assert len(results) > 80
    for key in results:
        found = Question(values, section, key, 2).outcomes([varied("herd.death.J")], np.array([[0.05, 0.2]]))
        expected = looked_up(tree[1] if section == "proj" else tree, key)
        assert found.results[1] == pytest.approx(expected, rel=1e-9, abs=1e-6), key


def test_over_a_projection_flows_add_up_and_stocks_are_averaged():
    values = dynmod_qt.load_study(CASES / "proj.dynmod").scenarios[0].values
    years = printed(values, "proj")

    def whole(key):
        return Question(values, "proj", key).outcomes([], np.empty((0, 1))).results[0]

    start, end = looked_up(years[0], "start"), looked_up(years[-1], "end")
    means = [looked_up(year, "mean") for year in years]
    assert whole("offtake") == pytest.approx(sum(looked_up(year, "offtake") for year in years))
    assert (whole("start"), whole("end"), whole("mean")) == pytest.approx((start, end, np.mean(means)))
    assert start * (1 + whole("growth")) ** len(years) == pytest.approx(end)
    assert whole("productivity") == pytest.approx(
        np.average([y["productivity"] for y in years], weights=means)
    )


@pytest.mark.parametrize("ageing", ["pooled", "exact"])
@pytest.mark.parametrize("section", ["steady1", "steady2", "proj"])
def test_every_offered_parameter_acts_as_if_typed_in_the_scenario(section, ageing):
    changes = {
        "sensitivity.section": section,
        "herd.ageing": ageing,
        "proj.years": 2,
        "proj.by_year.2.cost": 9e4,
    }
    values = herd("goats", changes | {"proj.by_year.1.herd.death.FA": 0.4, "coefficients.herd.death.FJ": 0.9})
    subjects = [varied(key) for key in offered_keys(values) if key != "coefficients.cost"][::3]
    question = Question(values, section, "production.margin")
    for subject in subjects:
        value = factors(values.with_changes({"sensitivity.factors": ({"parameter": subject.path},)}))[0].high
        typed = values.with_changes({member.path: value for member in subject.members})
        expected = Question(typed, section, "production.margin").outcomes([], np.empty((0, 1))).results[0]
        found = question.outcomes([subject], np.array([[np.nan, value]])).results[1]
        assert found == pytest.approx(expected, rel=1e-9, nan_ok=True), subject.path


@given(
    st.sampled_from(SPECIES),
    st.sampled_from(["month", "fortnight", "week"]),
    st.floats(1, 3),
    st.floats(0, 0.9),
    st.floats(-0.5, 0.9),
    st.floats(0, 50),
)
def test_yearly_sums_are_those_of_the_months_stepped_one_by_one(key, step, months, death, offtake, bought):
    start = {f"proj.start.{group}": 3.0 * index for index, group in enumerate(GROUPS)}
    values = {**herd(key), **start, "proj.start_from": "typed", "proj.years": 4, "herd.step": step}
    values |= {"herd.duration_months.MJ": np.array([months, 6]), "herd.duration_months.FJ": months}
    values |= {
        "proj.by_year.2.herd.death.FA": np.array([death, 0.1]),
        "proj.by_year.3.herd.offtake.FS": offtake,
    }
    values |= {"proj.by_year.1.imports.FJ": bought, "proj.by_year.3.imports.FA": np.array([2, bought])}
    projection = run_projection(values).projection
    years, months = projection.years, projection.months
    np.testing.assert_allclose(years.end, months.end[:, :, -1], rtol=1e-9, atol=1e-9)
    for name in ("births", "deaths", "offtake", "imports"):
        np.testing.assert_allclose(
            getattr(years, name), getattr(months, name).sum(axis=2), rtol=1e-9, atol=1e-9
        )


def test_draws_that_cells_would_refuse_are_told_from_those_with_no_stable_herd():
    subjects = [
        varied(key) for key in ("coefficients.herd.death.J", "herd.duration_months.FJ", "herd.parturition")
    ]
    draws = np.array([[1, 8, 1, 1], [12, 12, 0.5, 12], [0.5, 0.5, 0.5, 0]])
    found = Question(herd("cattle"), "steady1", "growth").outcomes(subjects, draws)
    assert found.status.tolist() == [Status.SOLVED, Status.INVALID, Status.INVALID, Status.NO_SOLUTION]
    assert np.isnan(found.results).tolist() == [False, True, True, True]


def ishigami(draws, progress=None):
    x, y, z = draws
    return Outcomes(np.sin(x) * (1 + 0.1 * z**4) + 7 * np.sin(y) ** 2, np.zeros(len(x), dtype=int))


ANGLES = [Factor(varied("herd.parturition"), -np.pi, np.pi, "uniform", 0, 1)] * 3
_PARTS = np.array([0.5 * (1 + 0.1 * np.pi**4 / 5) ** 2, 49 / 8, 0.01 * np.pi**8 * (1 / 18 - 1 / 50)])
_X, _Y, _XZ = _PARTS / _PARTS.sum()
ISHIGAMI_INDICES = np.array([[_X, _Y, 0], [_X + _XZ, _Y, _XZ]])


def test_indices_are_those_known_for_ishigamis_function_and_those_of_scipy():
    results = sobol.run_design(ishigami, ANGLES, 16384, 1).results
    found = sobol.sobol_indices(results, 1)
    np.testing.assert_allclose(found.estimates, ISHIGAMI_INDICES, atol=0.01)
    runs = {"f_A": results[:1], "f_B": results[1:2], "f_AB": results[2:, None]}
    reference = stats.sobol_indices(func=runs, n=16384)
    np.testing.assert_allclose(found.estimates, [reference.first_order, reference.total_order], atol=1e-12)


def test_intervals_hold_the_true_indices_and_narrow_with_more_samples():
    def intervals(samples, seed):
        return sobol.sobol_indices(sobol.run_design(ishigami, ANGLES, samples, seed).results, seed).intervals

    low, high = np.stack([intervals(256, seed) for seed in range(20)], axis=1)
    assert ((low <= ISHIGAMI_INDICES) & (high >= ISHIGAMI_INDICES)).mean() >= 0.95
    assert np.ptp(intervals(4096, 1), axis=0).mean() == pytest.approx((high - low).mean() / 4, rel=0.2)


def test_runs_lost_at_random_leave_the_indices_in_place():
    results = sobol.run_design(ishigami, ANGLES, 8192, 1).results
    results[np.random.default_rng(1).random(results.shape) < 0.1] = np.nan
    found = sobol.sobol_indices(results, 1)
    np.testing.assert_allclose(found.estimates, ISHIGAMI_INDICES, atol=0.03)
    np.testing.assert_allclose(found.rows, 8192 * 0.9**3, rtol=0.03)


@pytest.mark.parametrize(
    ("distribution", "mean", "deviation"),
    [("uniform", 6, 12**0.5), ("pert", (0 + 4 * 3 + 12) / 6, (4 * 8 / 7) ** 0.5), ("normal", 3, 0.5)],
)
def test_draws_stay_in_range_with_the_moments_of_their_distribution(distribution, mean, deviation):
    factor = Factor(varied("herd.parturition"), 0, 12, distribution, 3, 0.5)
    draws = sobol.quantiles(factor, (np.arange(5000) + 0.5) / 5000)
    assert (draws.mean(), draws.std()) == pytest.approx((mean, deviation), rel=2e-3)
    assert sobol.quantiles(factor, np.array([0.0, 1.0])) == pytest.approx([0, 12])


def test_cancel_stops_the_draws():
    shares = []

    def cancel_halfway(share):
        shares.append(share)
        if share > 0.5:
            raise CancelledError

    with pytest.raises(CancelledError):
        sobol.analyse(Question(herd("goats"), "proj", "end"), factors(herd("goats")), 64, 1, cancel_halfway)
    assert shares == sorted(shares) and shares[-1] < 0.6


@pytest.mark.parametrize("key", SPECIES)
def test_the_offtake_for_zero_growth_is_the_one_that_steady2_solves(key):
    search = seek_goal(Question(herd(key), "steady1", "growth"), varied("herd.offtake.FA"), 0)
    expected = printed(herd(key), "steady2")["solved_offtake"]["FA"]
    assert [each.value for each in search.solutions] == pytest.approx([expected], rel=1e-8)


@given(st.floats(1, 1e9))
def test_milk_is_in_proportion_to_the_herd_size_that_is_sought(litres):
    search = seek_goal(
        Question(herd("cattle"), "steady1", "production.milk_litres"), varied("steady1.size"), litres
    )
    assert search.solutions[0].value == pytest.approx(50 * litres / search.base, rel=1e-8)
    assert search.solutions[0].exact


def test_a_target_between_two_whole_steps_is_not_claimed_as_met():
    question = Question(herd("cattle", {"herd.ageing": "exact"}), "steady1", "growth")
    subject = varied("herd.duration_months.FS")
    between = question.outcomes([subject], np.array([[30.0, 31.0]])).results.mean()
    (solution,) = seek_goal(question, subject, between).solutions
    assert not solution.exact and solution.value == pytest.approx(30.5)


def test_a_target_just_before_the_stable_herd_vanishes_is_found():
    question = Question(herd("cattle", {f"herd.offtake.M{age}": 0 for age in "JSA"}), "steady1", "growth")
    subject, offtakes = varied("herd.offtake.FA"), np.linspace(0, 0.99, 20_000)
    growths = question.outcomes([subject], offtakes[None]).results
    last = np.flatnonzero(~np.isnan(growths))[-1]
    assert last < len(offtakes) - 1
    assert seek_goal(question, subject, growths[last]).solutions[0].value == pytest.approx(offtakes[last])


def test_both_values_that_meet_a_target_are_found():
    peaked = Question(herd("cattle"), "steady1", "start.FS")
    sizes = peaked.outcomes([varied("herd.parturition")], np.linspace(0.1, 12, 200)[None]).results
    target = (np.nanmax(sizes) + max(sizes[0], sizes[-1])) / 2
    found = seek_goal(peaked, varied("herd.parturition"), target, 0.1, 12).solutions
    assert [each.result for each in found] == pytest.approx([target, target])


@settings(max_examples=15)
@given(
    st.sampled_from(SPECIES),
    st.sampled_from(["margin", "meat", "heads"]),
    st.sampled_from(["tlu", "feed", "head"]),
    st.floats(-0.1, 0.1),
    st.floats(1, 40),
    st.lists(st.tuples(st.floats(-0.1, 0.1), st.floats(0.1, 0.95)), min_size=6, max_size=6),
)
def test_no_point_of_a_grid_beats_the_best_offtake(key, objective, resource, growth, females, bounds):
    chosen = {"maximise": objective, "per": resource, "growth": growth, "females_per_male": females}
    for group, (low, high) in zip(GROUPS, bounds, strict=True):
        chosen |= {f"low.{group}": low, f"high.{group}": high}
    problem = OfftakeProblem(
        herd(key, {f"sensitivity.offtake.{name}": value for name, value in chosen.items()})
    )
    best, grid = best_offtake(problem), problem.grid(5)
    scores = grid.score[problem.allows(grid)]
    if best is None:
        assert not scores.size
        return
    assert best.score >= scores.max(initial=-np.inf) - 2e-4 * abs(best.score)
    assert all(low <= rate <= high for rate, (low, high) in zip(best.rates, bounds, strict=True))
    kept = printed(problem.values.with_changes(problem.changes(best.rates)), "steady1")
    assert kept["growth"] >= growth - 1e-12
    assert kept["start"]["FA"] <= females * kept["start"]["MA"] * (1 + 1e-12)
    produced = kept["production"]
    heads = looked_up(kept, "mean")
    gains = {"margin": produced["margin"], "meat": produced["meat_kg"]["production"]}
    resources = {"tlu": produced["tlu"]["stock"], "feed": produced["feed_kg"], "head": heads}
    assert best.score == pytest.approx(
        gains.get(objective, kept["productivity"] * heads) / resources[resource]
    )
