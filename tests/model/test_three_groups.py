from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from dynmod_qt.model.hazards import crude_offtake, death_hazard, offtake_hazard
from dynmod_qt.model.projection import project
from dynmod_qt.model.steady import Fault
from dynmod_qt.model.steady1 import stable_herd
from dynmod_qt.model.steady2 import held_herd
from tests.model.herds import CATTLE, assert_balanced, by_group, herds, step_matrix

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


@given(herds(exact=False))
def test_males_pile_up_exactly_when_they_outlast_the_females(herd):
    assume(herd.female_at_birth < 1)
    matrix, groups = step_matrix(herd)
    females = np.linalg.eigvals(matrix[np.ix_(groups < 3, groups < 3)]).real.max()
    males = matrix.diagonal()[groups >= 3].max()
    assume(abs(males - females) > 1e-9)
    steady = stable_herd(herd, SIZE)
    assert (steady.fault == Fault.PILES_UP) == (males > females)
    assert steady.female_growth == pytest.approx(females**herd.steps_per_year - 1, rel=1e-6, abs=1e-9)


def test_without_births_there_is_no_stable_herd():
    barren = replace(CATTLE, parturition=np.array(0.0))
    assert stable_herd(barren, SIZE).fault == Fault.NO_BIRTHS
    assert held_herd(barren, holding(FA=30), np.array(0.0)).fault == Fault.NO_BIRTHS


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


def test_pooled_and_exact_ageing_agree_at_zero_growth():
    pooled, exact = (
        held_herd(replace(CATTLE, exact_ageing=is_exact), holding(FA=31, MA=22), np.array(0.0))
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


@given(herds(), by_group(st.floats(0, 50)), by_group(st.floats(0, 9)))
def test_a_projection_follows_the_step_matrix(herd, start, imports):
    matrix, groups = step_matrix(herd)

    def placed(heads):
        classes = np.zeros(len(groups))
        for group in range(6):
            members = np.flatnonzero(groups == group)
            members = members[1:] if group % 3 == 0 and len(members) > 1 else members
            s = matrix[members[0] + 1, members[0]] if len(members) > 1 else 1
            weights = s ** np.arange(len(members))
            classes[members] = heads.ravel()[group] * weights / weights.sum()
        return classes

    assume(not herd.exact_ageing or herd.steps[0, 2] > 1)
    newborn = np.minimum(start[:, 0], start[0, 2] * herd.newborn_per_female)
    classes = placed(start - newborn[:, None] * [1, 0, 0])
    classes[[0, np.flatnonzero(groups == 3)[0]]] += newborn
    one_year = np.linalg.matrix_power(matrix, herd.steps_per_year)
    expected = np.bincount(groups, one_year @ (one_year @ classes + placed(imports)))

    projection = project(herd, start, np.stack([imports * 0, imports]))
    assert projection.years.end[1].ravel() == pytest.approx(expected, rel=1e-6, abs=1e-9)
    assert_balanced(projection.years)


@pytest.mark.parametrize("steps", [12, 24, 52, 365])
def test_months_balance_and_add_up_to_their_year(steps):
    projection = project(replace(CATTLE, steps_per_year=steps), np.full((2, 3), 10.0), np.ones((2, 2, 3)))
    assert_balanced(projection.months)
    assert projection.months.offtake.sum(axis=1) == pytest.approx(projection.years.offtake)
    assert projection.months.end[:, -1] == pytest.approx(projection.years.end)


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
    some = [replace(herd, steps_per_year=24) for herd in some]
    stacked = {name: np.stack([getattr(herd, name) for herd in some]) for name in RATES}
    together = replace(some[0], **stacked)
    with_years = replace(some[0], **{name: rates[:, None] for name, rates in stacked.items()})
    hold, start, imports = holding(FA=30, MA=4), np.full((2, 3), 10.0), np.ones((2, 2, 3))
    for index, herd in enumerate(some):
        for many, one in (
            (stable_herd(together, SIZE).year, stable_herd(herd, SIZE).year),
            (held_herd(together, hold, np.array(0.0)).year, held_herd(herd, hold, np.array(0.0)).year),
            (project(with_years, start, imports).years, project(herd, start, imports).years),
        ):
            assert many.offtake[index] == pytest.approx(one.offtake, rel=1e-7, abs=1e-9, nan_ok=True)
