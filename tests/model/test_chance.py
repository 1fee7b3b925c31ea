from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from dynmod_qt.model.ceiling import Limit, heads_limit
from dynmod_qt.model.chance.rules import Rules
from dynmod_qt.model.chance.runs import by_animals, by_counts, random_years
from dynmod_qt.model.herd import total
from dynmod_qt.model.projection import project
from tests.model.herds import CATTLE, TLU, assert_balanced

ACCOUNTS = ("start", "end", "births", "deaths", "offtake", "imports")
START = np.array([[3.0, 2, 9], [3, 1, 1]])
IMPORTS = np.array([0, 0.5, 0])[:, None, None] * np.ones((2, 3))
GOATS = replace(
    CATTLE,
    duration_months=np.array([[1.4, 7, 14], [5, 6, 5]]),
    parturition=np.array(1.2),
    prolificacy=np.array(1.4),
    offtake=np.array([[0, 0.05, 0.1], [0.05, 0.25, -0.3]]),
)
# Nothing happens to its adults but the sale.
IDLE = replace(
    CATTLE, parturition=np.array(0.0), death=np.zeros((2, 3)), offtake=np.zeros((2, 3)), culls_by_age=False
)

both_ways = pytest.mark.parametrize("way", ["counts", "animals"])
both_ageings = pytest.mark.parametrize("exact", [False, True], ids=["pooled", "exact"])


def drawn(way, herd, start, ceiling=(), runs=1000, kinds=1, imports=IMPORTS, seed=5):
    """The kinds take turns among the runs, and last for all their years."""
    rules, random = Rules(herd, kinds, start, imports, ceiling), np.random.default_rng(seed)
    expected = project(herd, start, imports, ceiling).years
    method = by_counts(rules) if way == "counts" else by_animals(rules, expected)
    keys = random.integers(2**64, size=runs, dtype=np.uint64)
    kind = np.tile(np.arange(runs)[:, None] % kinds, rules.years)
    return random_years(rules, method, kind, keys, random, lambda share: None)


def assert_mean(by_run, expected, leeway=0):
    # Many means are checked at once, and an event too rare to have been drawn has no standard error.
    allowed = 4.5 * by_run.std(axis=0) / np.sqrt(len(by_run)) + 8 / len(by_run) + leeway
    assert (abs(by_run.mean(axis=0) - expected) <= allowed).all()


@both_ways
@both_ageings
def test_with_culling_in_the_offtake_every_mean_is_that_of_proj(way, exact):
    herd = replace(GOATS, exact_ageing=exact, culls_by_age=False)
    years, expected = drawn(way, herd, START, runs=2500), project(herd, START, IMPORTS).years
    assert years.surplus is None
    for name in ACCOUNTS:
        assert_mean(getattr(years, name), getattr(expected, name))


@both_ways
@both_ageings
@pytest.mark.parametrize("culls_by_age", [True, False])
def test_under_a_ceiling_the_means_of_a_large_herd_are_those_of_proj(way, exact, culls_by_age):
    herd = replace(GOATS, exact_ageing=exact, culls_by_age=culls_by_age)
    # Each limit is far below the herd: near it, only the lucky runs sell, and the mean falls short.
    ceiling = (heads_limit(np.array([500, np.inf, np.inf])), Limit(np.array([500, np.inf, 140]), TLU))
    years, expected = (
        drawn(way, herd, START * 40, ceiling, 200),
        project(herd, START * 40, IMPORTS, ceiling).years,
    )
    assert (total(expected.surplus) > 0).tolist() == [True, False, True]
    for name in (*ACCOUNTS, "surplus"):
        # Whole animals stop short of a ceiling in TLU by part of an animal.
        assert_mean(getattr(years, name), getattr(expected, name), leeway=0.3)


@both_ways
@both_ageings
def test_whole_animals_are_sold_until_every_limit_is_met_and_no_further(way, exact):
    heads, tlu = np.array([17.5, 14, 0]), np.array([9.0, 8, 7])
    years = drawn(way, replace(GOATS, exact_ageing=exact), START, (heads_limit(heads), Limit(tlu, TLU)))
    assert_balanced(years)
    assert (years.surplus >= 0).all() and (years.surplus % 1 == 0).all()
    assert (total(years.end) <= heads).all() and (total(years.end * TLU) <= tlu + 1e-9).all()
    heaviest_sold = np.where(years.surplus > 0, TLU, 0).max(axis=(-2, -1))
    is_full = (total(years.end) + 1 > heads) | (total(years.end * TLU) + heaviest_sold > tlu)
    assert is_full[total(years.surplus) > 0].all()


@both_ways
def test_every_order_of_sale_is_as_likely(way):
    weights, kept = (0.9, 0.9, 0.9, 1.2, 1.2), []
    for order in permutations(weights):
        staying = np.array(order)[np.cumsum(order) <= 3.05]
        kept.append([(staying == 0.9).sum(), (staying == 1.2).sum()])
    start, ceiling = np.array([[0, 0, 3.0], [0, 0, 2]]), (Limit(np.array([3.05]), TLU),)
    years = drawn(way, IDLE, start, ceiling, 8000, imports=IMPORTS[:1])
    assert_mean(years.end[:, 0, :, 2], np.mean(kept, axis=0))


@both_ways
def test_a_herd_that_just_fits_is_not_sold_for_a_rounding_error(way):
    ceiling = (Limit(np.array(0.3), np.full((2, 3), 0.1)),)
    years = drawn(way, IDLE, np.array([[0, 0, 3.0], [0, 0, 0]]), ceiling, 5, imports=IMPORTS * 0)
    assert not years.surplus.any()


def test_a_national_herd_is_sold_down_to_the_very_head():
    ceiling = (heads_limit(np.array([1e11, 5e10, 2e10])),)
    years = drawn("counts", GOATS, START * 2e10, ceiling, 2)
    assert (total(years.end) == ceiling[0].most).all()
    assert years.end[0] == pytest.approx(project(GOATS, START * 2e10, IMPORTS, ceiling).years.end, rel=1e-3)


@both_ways
@both_ageings
def test_each_run_may_have_its_own_rates_and_ceiling(way, exact):
    kinds = 1000
    death = CATTLE.death * np.linspace(0, 4, kinds)[:, None, None, None]
    herd = replace(GOATS, exact_ageing=exact, culls_by_age=False, death=death)
    most = np.full((kinds, 3), np.inf)
    most[:, -1] = np.arange(kinds) % 7
    ceiling = (heads_limit(most),)
    years, expected = (
        drawn(way, herd, START, ceiling, kinds, kinds),
        project(herd, START, IMPORTS, ceiling).years,
    )
    for half in (slice(500), slice(500, None)):
        assert_mean((years.before_surplus - expected.before_surplus)[half], 0)
    assert (total(years.end) == np.minimum(total(years.before_surplus), most)).all()


@both_ways
@both_ageings
@pytest.mark.parametrize("culls_by_age", [True, False])
def test_each_kind_may_have_its_own_durations(way, exact, culls_by_age):
    months = np.stack([GOATS.duration_months, [[6, 3, 9], [1, 8, 11]]])[:, None]
    herd = replace(GOATS, exact_ageing=exact, culls_by_age=culls_by_age, duration_months=months)
    years, expected = drawn(way, herd, START, runs=3000, kinds=2), project(herd, START, IMPORTS).years
    for kind in range(2):
        for name in ACCOUNTS:
            assert_mean(getattr(years, name)[kind::2], getattr(expected, name)[kind])


def test_scenarios_sell_the_same_animals_however_often_they_gave_birth():
    start, ceiling = np.array([[0, 0, 20.0], [0, 0, 20]]), (heads_limit(np.array([30.0, 20, 10])),)
    stillborn = replace(IDLE, parturition=np.array(2.0), stillbirth=np.array(1.0))
    first, second = (
        drawn("animals", herd, start, ceiling, 50, imports=IMPORTS * 0) for herd in (IDLE, stillborn)
    )
    assert (first.surplus == second.surplus).all() and first.surplus.std(axis=0).any()


def test_the_work_counts_animals_that_are_bought_and_then_sold_at_the_ceiling():
    herd, start = replace(IDLE, offtake=np.full((2, 3), -2.0)), np.array([[0, 0, 400_000.0], [0, 0, 0]])
    ceiling = (heads_limit(total(start)[None]),)
    expected = project(herd, start, IMPORTS * 0, ceiling).years
    assert by_animals(Rules(herd, 1, start, IMPORTS * 0, ceiling), expected).work == np.inf
