from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from dynmod_qt.model.ceiling import Limit, heads_limit
from dynmod_qt.model.hazards import crude_offtake, death_hazard, offtake_hazard
from dynmod_qt.model.herd import total
from dynmod_qt.model.projection import project
from dynmod_qt.model.steady import Fault
from dynmod_qt.model.steady1 import stable_herd
from dynmod_qt.model.steady2 import held_herd
from tests.model.herds import CATTLE, TLU, assert_balanced, by_group, ceilings, herds, placed, step_matrix

SIZE = np.array(1000.0)
RATES = ("duration_months", "parturition", "prolificacy", "stillbirth", "female_at_birth", "death", "offtake")


def stable(herd):
    steady = stable_herd(herd, SIZE)
    assume(steady.fault == Fault.NONE)
    return steady.year


def holding(**heads):
    return np.reshape([heads.get(group, np.nan) for group in ("FJ", "FS", "FA", "MJ", "MS", "MA")], (2, 3))


@given(st.floats(0, 0.999999), st.floats(-2, 0.999999))
def test_the_offtake_hazard_gives_back_the_offtake(death, offtake):
    dying = death_hazard(np.array(death))
    assert crude_offtake(offtake_hazard(np.array(offtake), dying), dying) == pytest.approx(offtake, abs=1e-11)


@settings(max_examples=120)
@given(herds())
def test_the_stable_herd_is_the_dominant_eigenvector(herd):
    year = stable(herd)
    matrix, groups = step_matrix(herd)
    kept = groups < (3 if herd.female_at_birth == 1 else 6)
    values, vectors = np.linalg.eig(matrix[np.ix_(kept, kept)])
    heads = np.bincount(groups[kept], abs(vectors[:, values.real.argmax()]), 6)
    assert year.growth + 1 == pytest.approx(values.real.max() ** herd.steps_per_year, rel=1e-6)
    assert year.start.ravel() == pytest.approx(heads / heads.sum() * 1000, rel=1e-5, abs=1e-5)


@settings(max_examples=400)
@given(herds(extreme=True))
def test_every_animal_is_accounted_for_in_any_valid_herd(herd):
    year = stable(herd)
    assert_balanced(year)
    assert year.start.sum() == pytest.approx(1000)


@settings(max_examples=120)
@given(herds())
def test_males_pile_up_exactly_when_they_outlast_the_females(herd):
    assume(herd.female_at_birth < 1)
    matrix, groups = step_matrix(herd)
    females = np.linalg.eigvals(matrix[np.ix_(groups < 3, groups < 3)]).real.max()
    males = matrix.diagonal()[groups >= 3].max()
    assume(abs(males - females) > 1e-9)
    steady = stable_herd(herd, SIZE)
    assert (steady.fault == Fault.PILES_UP) == (males > females)
    assert steady.female_growth == pytest.approx(females**herd.steps_per_year - 1, rel=1e-6, abs=1e-9)


def test_adults_that_hardly_any_young_live_to_join_still_balance():
    months, death = np.array([[1.0, 600, 60]] * 2), np.array([[0, 0.999999, 0.1]] * 2)
    herd = replace(
        CATTLE, exact_ageing=True, culls_by_age=False, duration_months=months, death=death, offtake=death * 0
    )
    year = stable_herd(herd, SIZE).year
    assert_balanced(year)
    assert year.growth == pytest.approx(-0.1)
    assert year.start[0] == pytest.approx(year.start[1])


def test_without_births_there_is_no_stable_herd():
    barren = replace(CATTLE, parturition=np.array(0.0))
    assert stable_herd(barren, SIZE).fault == Fault.NO_BIRTHS
    assert held_herd(barren, holding(FA=30), np.array(0.0)).fault == Fault.NO_BIRTHS


@settings(max_examples=120)
@given(herds(), st.lists(st.booleans(), min_size=6, max_size=6))
def test_holding_the_stable_numbers_gives_back_the_offtake(herd, held):
    # Offtake has no hold on a group that lasts one step.
    herd = replace(herd, duration_months=herd.duration_months + 1)
    year = stable(herd)
    held = np.reshape(held, (2, 3)) | (holding(FA=1) == 1)
    held &= year.start > 1e-3
    assume(held[0, 2])
    steady = held_herd(
        replace(herd, offtake=np.where(held, 0.3, herd.offtake)),
        np.where(held, year.start, np.nan),
        year.growth,
    )
    assert steady.fault == Fault.NONE
    assert steady.solved_offtake[held] == pytest.approx(herd.offtake[held], abs=1e-5)
    assert steady.year.offtake == pytest.approx(year.offtake, rel=1e-5, abs=1e-5)


@settings(max_examples=300)
@given(herds(extreme=True), by_group(st.one_of(st.just(np.nan), st.floats(0, 100))), st.floats(-0.9, 2))
def test_held_numbers_balance_or_name_a_fault(herd, hold, growth):
    hold[0, 2] = 30
    steady = held_herd(herd, hold, np.array(growth))
    if steady.fault == Fault.NONE:
        assert_balanced(steady.year)
        assert (steady.solved_offtake[~np.isnan(hold)] >= -2 - 1e-9).all()
    else:
        assert np.isnan(steady.year.start).all()


def test_a_number_that_births_cannot_supply_names_its_group():
    steady = held_herd(CATTLE, holding(FA=30, MJ=5000, MA=5), np.array(0.0))
    assert (steady.fault, steady.fault_group) == (Fault.CANNOT_HOLD, 3)


@pytest.mark.parametrize("culls_by_age", [True, False])
def test_pooled_and_exact_ageing_agree_at_zero_growth(culls_by_age):
    herd = replace(CATTLE, culls_by_age=culls_by_age)
    pooled, exact = (
        held_herd(replace(herd, exact_ageing=is_exact), holding(FA=31, MA=22), np.array(0.0))
        for is_exact in (False, True)
    )
    assert exact.year.start == pytest.approx(pooled.year.start)
    assert exact.year.offtake == pytest.approx(pooled.year.offtake)


def test_exact_ageing_rounds_half_steps_up():
    herd = replace(CATTLE, exact_ageing=True, duration_months=np.array([[1.5, 2.5, 2.49]] * 2))
    assert herd.steps[0].tolist() == [2, 3, 2]


@given(herds(exact=False))
def test_a_projection_from_the_stable_herd_repeats_it(herd):
    year = stable(herd)
    years = project(herd, year.start, np.zeros((2, 2, 3))).years
    assert years.end[0] == pytest.approx(year.end, rel=1e-7, abs=1e-9)
    assert years.offtake[0] == pytest.approx(year.offtake, rel=1e-7, abs=1e-9)
    assert years.growth == pytest.approx([year.growth] * 2, rel=1e-7, abs=1e-9)


@settings(max_examples=150)
@given(herds(), by_group(st.floats(0, 50)), by_group(st.floats(0, 9)), st.one_of(st.just(()), ceilings(3)))
def test_a_projection_follows_the_step_matrix(herd, start, bought, ceiling):
    imports = np.stack([bought * 0, bought, bought * 0])
    years = project(herd, start, imports, ceiling).years
    assert_balanced(years)

    matrix, groups = step_matrix(herd)
    one_year = np.linalg.matrix_power(matrix, herd.steps_per_year)
    newborn = np.minimum(start[:, 0], start[0, 2] * herd.newborn_per_female)
    classes = placed(herd, groups, start - newborn[:, None] * [1, 0, 0])
    classes[[0, np.flatnonzero(groups == 3)[0]]] += newborn
    for year in range(3):
        classes = one_year @ (classes + placed(herd, groups, imports[year]))
        assert years.before_surplus[year].ravel() == pytest.approx(
            np.bincount(groups, classes), rel=1e-6, abs=1e-9
        )
        for limit in ceiling:
            load = classes @ np.broadcast_to(limit.per_head, imports.shape)[year].ravel()[groups]
            if load > limit.most[year]:
                classes *= limit.most[year] / load
        assert years.end[year].ravel() == pytest.approx(np.bincount(groups, classes), rel=1e-6, abs=1e-9)


@settings(max_examples=100)
@given(herds(extreme=True), by_group(st.floats(0, 50)), ceilings(2))
def test_any_herd_is_sold_down_to_its_ceiling_and_no_further(herd, start, ceiling):
    with np.errstate(over="ignore", invalid="ignore"):
        years = project(herd, start, np.ones((2, 2, 3)), ceiling).years
    assume((total(years.before_surplus) < 1e100).all())
    assert_balanced(years)
    assert (years.surplus >= 0).all()
    loads = np.array([total(years.end * limit.per_head) for limit in ceiling])
    most = np.array([limit.most for limit in ceiling])
    assert (loads <= most * (1 + 1e-12)).all()
    assert (loads >= most * (1 - 1e-12)).any(axis=0)[total(years.surplus) > 0].all()


@given(herds(exact=False), st.booleans())
def test_a_stable_herd_at_its_ceiling_keeps_its_productivity(herd, in_tlu):
    year = stable(herd)
    assume(year.growth > 0)
    limit = Limit(total(year.start * TLU), TLU) if in_tlu else heads_limit(SIZE[None])
    years = project(herd, year.start, np.zeros((3, 2, 3)), (limit,)).years
    assert years.productivity == pytest.approx([year.productivity] * 3, rel=1e-7, abs=1e-9)
    assert years.mean[-1] == pytest.approx(year.mean, rel=1e-7, abs=1e-9)
    assert years.end[-1] == pytest.approx(year.start, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("culls_by_age", [True, False])
def test_with_exact_ages_a_herd_at_its_ceiling_settles_at_the_stable_productivity(culls_by_age):
    herd = replace(CATTLE, exact_ageing=True, parturition=np.array(0.8), culls_by_age=culls_by_age)
    year = stable_herd(herd, SIZE).year
    years = project(herd, year.start, np.zeros((100, 2, 3)), (heads_limit(SIZE[None]),)).years
    assert years.productivity[-1] == pytest.approx(year.productivity)
    assert years.offtake[-1] - years.surplus[-1] == pytest.approx(year.offtake, rel=1e-5)


@pytest.mark.parametrize("ceiling", [(), (heads_limit(np.array([40.0, 30])),)], ids=["free", "ceiling"])
@pytest.mark.parametrize("culls_by_age", [True, False])
@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("steps", [12, 24, 52, 365])
def test_months_balance_and_add_up_to_their_year(steps, exact, culls_by_age, ceiling):
    herd = replace(CATTLE, steps_per_year=steps, exact_ageing=exact, culls_by_age=culls_by_age)
    projection = project(herd, np.full((2, 3), 10.0), np.ones((2, 2, 3)), ceiling)
    months, years = projection.months, projection.years
    assert_balanced(months)
    for name in ("births", "deaths", "offtake", "imports", *(["surplus"] if ceiling else [])):
        assert getattr(months, name).sum(axis=1) == pytest.approx(getattr(years, name))
    assert months.start[:, 0] == pytest.approx(years.start)
    assert months.end[:, -1] == pytest.approx(years.end)


def test_herds_solved_in_blocks_match_those_solved_alone():
    parturition = np.linspace(0, 1, 5000)
    many = stable_herd(replace(CATTLE, parturition=parturition), parturition + 10)
    assert many.fault[0] == Fault.NO_BIRTHS
    for index in (2047, 2048, 4999):
        one = stable_herd(replace(CATTLE, parturition=parturition[index]), parturition[index] + 10)
        assert many.year.offtake[index] == pytest.approx(one.year.offtake)
        assert many.year.births[index] == pytest.approx(one.year.births)


@given(st.booleans().flatmap(lambda exact: st.lists(herds(exact), min_size=3, max_size=3)))
def test_many_herds_at_once_match_one_at_a_time(some):
    some = [replace(herd, steps_per_year=24, culls_by_age=some[0].culls_by_age) for herd in some]
    stacked = {name: np.stack([getattr(herd, name) for herd in some]) for name in RATES}
    together = replace(some[0], **stacked)
    with_years = replace(some[0], **{name: rates[:, None] for name, rates in stacked.items()})
    hold, start, imports = holding(FA=30, MA=4), np.full((2, 3), 10.0), np.ones((2, 2, 3))
    most = np.array([[20, np.inf], [50, 40], [np.inf, 5]])
    for index, herd in enumerate(some):
        for many, one in (
            (stable_herd(together, SIZE).year, stable_herd(herd, SIZE).year),
            (held_herd(together, hold, np.array(0.0)).year, held_herd(herd, hold, np.array(0.0)).year),
            (project(with_years, start, imports).years, project(herd, start, imports).years),
            (
                project(with_years, start, imports, (heads_limit(most),)).years,
                project(herd, start, imports, (heads_limit(most[index]),)).years,
            ),
        ):
            assert many.offtake[index] == pytest.approx(one.offtake, rel=1e-7, abs=1e-9, nan_ok=True)
