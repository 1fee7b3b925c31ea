import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dynmod_qt
from dynmod_qt.analysis.compare import npv_by_run
from dynmod_qt.analysis.herd_runs import run_projection
from dynmod_qt.analysis.random_runs import Simulation, paired_methods, random_runs, standard_error, strikes
from dynmod_qt.errors import InputError
from dynmod_qt.model.chance.runs import random_years
from dynmod_qt.model.herd import GROUPS, total
from dynmod_qt.progress import CancelledError
from dynmod_qt.study.validation import require_valid

METHODS = ("by_counts", "by_animals")
# Many means are checked at once, so a few stray past the usual two standard errors.
MOST_ERRORS = 4.5


def by_group(path, *numbers):
    return {f"{path}.{group}": number for group, number in zip(GROUPS, numbers, strict=True)}


def herd(example="goats", changes=None, start=(3, 2, 9, 3, 1, 1)):
    base = {"proj.years": 3, "proj.start_from": "typed", **by_group("proj.start", *start)}
    values = dynmod_qt.example(example).scenarios[0].values.with_changes(base | (changes or {}))
    require_valid(values, "risk")
    return values


def simulation(values):
    return Simulation(run_projection(values), values)


def runs_of(values, runs=2000, seed=1, method="by_counts", **options):
    each = simulation(values)
    return random_runs(each, getattr(each, method), runs, seed, **options)


def accounts(values, method, runs):
    each, random = simulation(values), np.random.default_rng(5)
    keys = random.integers(2**64, size=runs, dtype=np.uint64)
    kinds = np.zeros((runs, each.rules.years), int)
    return random_years(each.rules, getattr(each, method), kinds, keys, random, lambda share: None)


def assert_mean(by_run, expected):
    # An event too rare to have been drawn has no standard error.
    allowed = MOST_ERRORS * standard_error(by_run) + 8 / len(by_run)
    assert (abs(by_run.mean(axis=0) - expected) <= allowed).all()


SHORT_LIVES = by_group("herd.duration_months", 1.4, 2.6, 14, 1, 1, 5)
HERDS = {
    "cattle": herd("cattle"),
    "goats from the steady herd": herd(changes={"proj.start_from": "steady1", "steady1.size": 17.3}),
    "fractions of animals": herd(start=(0.3, 0.45, 1.5, 0.01, 0, 0.7)),
    "hens that breed in their year of birth": herd("poultry", {"proj.years": 2}, (2, 1, 2, 1, 1, 1)),
    "groups of a step or two": herd(changes=SHORT_LIVES | {"herd.parturition": 4}),
    "purchases": herd(changes=SHORT_LIVES | by_group("herd.offtake", -0.3, -0.5, -0.4, -2, 0.2, -1)),
    "purchases that mostly die": herd(changes=SHORT_LIVES | {"herd.offtake.MJ": -2, "herd.death.MJ": 0.95}),
    "restocking after a drought": herd(
        changes={
            "proj.by_year.1.imports.FJ": 2.5,
            "proj.by_year.2.herd.death.FA": 0.7,
            "proj.by_year.2.herd.prolificacy": 1,
            "proj.by_year.2.herd.female_at_birth": 0.9,
            "proj.by_year.3.imports.FS": 4,
            "proj.by_year.3.imports.MA": 0.5,
        }
    ),
}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("ageing", ["pooled", "exact"])
@pytest.mark.parametrize("name", HERDS)
def test_with_no_bad_years_every_mean_is_that_of_proj(name, ageing, method):
    values = HERDS[name].with_changes({"herd.ageing": ageing})
    drawn, expected = accounts(values, method, 2500), run_projection(values).year
    for name in ("start", "end", "births", "deaths", "offtake", "imports"):
        assert_mean(getattr(drawn, name), getattr(expected, name))


@pytest.mark.parametrize("ageing", ["pooled", "exact"])
@pytest.mark.parametrize("step", ["fortnight", "week", "day"])
def test_the_mean_is_that_of_proj_at_every_step(step, ageing):
    values = HERDS["restocking after a drought"].with_changes({"herd.ageing": ageing, "herd.step": step})
    runs = runs_of(values, 3000, method="by_animals")
    assert_mean(runs.size, total(runs.expected.year.end))
    assert_mean(runs.cash_flow, runs.expected.production.money.cash_flow)


@pytest.mark.parametrize(("ageing", "step"), [("pooled", "day"), ("pooled", "month"), ("exact", "fortnight")])
def test_chance_fades_in_a_national_herd(ageing, step):
    values = herd(
        changes={"herd.ageing": ageing, "herd.step": step, "herd.offtake.FS": -0.1}, start=[1e11] * 6
    )
    runs = runs_of(values, 2)
    assert runs.size[0] == pytest.approx(total(runs.expected.year.end), rel=2e-5)


@pytest.mark.parametrize("ageing", ["pooled", "exact"])
def test_both_methods_give_the_same_spread(ageing):
    values = herd(changes={"herd.ageing": ageing, "herd.offtake.FS": -0.2})
    counted, listed = (runs_of(values, 5000, method=method) for method in METHODS)
    assert listed.size.std(axis=0) == pytest.approx(counted.size.std(axis=0), rel=0.06)
    assert listed.cash_flow.std(axis=0) == pytest.approx(counted.cash_flow.std(axis=0), rel=0.06)


@pytest.mark.parametrize("method", METHODS)
def test_a_lone_female_dies_out_as_often_as_she_dies(method):
    barren = {
        "herd.parturition": 0,
        "herd.death.FA": 0.3,
        "herd.offtake.FA": 0,
        "herd.duration_months.FA": 600,
    }
    runs = runs_of(herd(changes=barren, start=(0, 0, 1, 0, 0, 1)), 20_000, method=method)
    assert runs.died_out == pytest.approx(1 - 0.7 ** np.arange(1, 4), abs=0.012)


@settings(max_examples=25)
@given(
    st.lists(st.floats(1, 20), min_size=6, max_size=6),
    st.lists(st.floats(0, 0.999), min_size=6, max_size=6),
    st.lists(st.floats(-0.5, 0.999), min_size=6, max_size=6),
    st.sampled_from([0, 1.5, 12]),
    st.sampled_from(["pooled", "exact"]),
    st.sampled_from(METHODS),
)
def test_every_animal_is_whole_and_accounted_for(months, death, offtake, parturition, ageing, method):
    changes = by_group("herd.duration_months", *months) | by_group("herd.death", *death)
    changes |= by_group("herd.offtake", *offtake) | {"herd.parturition": parturition, "herd.ageing": ageing}
    year = accounts(herd(changes=changes | {"proj.years": 1, "proj.by_year.1.imports.FJ": 1.5}), method, 10)
    assert (year.start[:, 0].reshape(-1, 6) == (3, 2, 9, 3, 1, 1)).all()
    assert (year.end >= 0).all() and (year.end % 1 == 0).all()
    assert (
        (year.end - year.start - year.imports + year.deaths + year.offtake).sum(axis=-1) == year.births
    ).all()


@pytest.mark.parametrize("method", METHODS)
def test_the_seed_decides_the_runs(method):
    first, again, other = (runs_of(herd(), 50, seed, method).size for seed in (1, 1, 2))
    assert (first == again).all() and (first != other).any()


@pytest.mark.parametrize("method", METHODS)
def test_bad_years_that_always_strike_are_proj_with_their_changes(method):
    usual = {"production.upkeep.FA": 1000, "production.milk_price": 400}
    drought = {"name": "Drought", "probability": 1, "extra_death_FA": 0.5, "extra_offtake_MS": 0.2}
    drought |= {"parturition_fall": 0.25, "milk_fall": 0.5, "price_fall": 0.3, "upkeep_rise": 2}
    plague = {"name": "Plague", "probability": 1, "extra_death_FA": 0.2}
    spared = {"name": "Flood", "probability": 0, "extra_death_FJ": 0.9}
    runs = runs_of(herd(changes=usual | {"risk.bad_years": (drought, spared, plague)}), 4000, method=method)
    changed = {
        "herd.death.FA": 1 - 0.88 * 0.5 * 0.8,
        "herd.offtake.MS": 1 - 0.55 * 0.8,
        "herd.parturition": 0.9,
    }
    changed |= {"production.milk_litres_per_day": 0.15, "production.upkeep.FA": 3000}
    expected = run_projection(
        herd(changes=usual | changed | by_group("coefficients.production.price", *[0.7] * 6))
    )
    assert_mean(runs.size, total(expected.year.end))
    assert_mean(runs.cash_flow, expected.production.money.cash_flow)


def test_a_drought_strikes_as_often_as_stated_and_in_the_same_years_of_every_scenario():
    drought, plague = {"name": "Drought", "probability": 0.2}, {"name": "Plague", "probability": 0.2}
    alone = strikes([drought], 4000, 5, 1)[..., 0]
    among_others = strikes([plague, drought | {"name": "drought ", "extra_death_FA": 0.5}], 4000, 9, 1)
    assert alone.mean() == pytest.approx(0.2, abs=0.01)
    assert (among_others[:, :5, 1] == alone).all()
    assert among_others.all(axis=-1).mean() == pytest.approx(0.04, abs=0.005)


def test_a_herd_loses_animals_in_the_very_years_that_are_struck():
    plague = {"name": "Plague", "probability": 0.3, **{f"extra_death_{group}": 0.8 for group in GROUPS}}
    runs = runs_of(herd(changes={"risk.bad_years": (plague,)}, start=[1e7] * 6), 100)
    assert ((runs.size[:, 1:] < 0.5 * runs.size[:, :-1]) == runs.struck[:, 1:, 0]).all()


def test_sharing_each_animals_luck_narrows_the_spread_of_a_projects_worth():
    sides = [simulation(herd()), simulation(herd(changes={"herd.death.FJ": 0.15}))]
    methods = paired_methods(sides, 1500, 1e9)

    def spread(seeds):
        drawn = (
            random_runs(side, method, 1500, seed)
            for side, method, seed in zip(sides, methods, seeds, strict=True)
        )
        return npv_by_run(*drawn, 3, 0.1).std()

    assert spread((1, 1)) < 0.4 * spread((1, 2))


def test_a_pen_that_waits_for_its_animals_has_not_died_out():
    runs = runs_of(herd(changes={"proj.by_year.3.imports.FA": 60}, start=[0] * 6), 200)
    assert runs.threshold == 30
    assert not runs.died_out.any() and not runs.below_threshold.any()


def test_runs_past_a_limit_are_refused_before_any_is_drawn():
    def never(share):
        raise AssertionError

    with pytest.raises(InputError, match="passes 1,000,000,000,000 heads in year 1"):
        runs_of(herd(start=[1e12] * 6), progress=never)
    with pytest.raises(InputError, match=r"too long: the most is [\d,]+\."):
        runs_of(
            herd(changes={"herd.step": "day", "herd.ageing": "exact"}, start=[1e7] * 6),
            10_000,
            progress=never,
        )


@pytest.mark.parametrize("method", METHODS)
def test_runs_can_be_cancelled_half_way(method):
    def cancel(share):
        if share > 0.5:
            raise CancelledError

    with pytest.raises(CancelledError):
        runs_of(herd(), 100, method=method, progress=cancel)
