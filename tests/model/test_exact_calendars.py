from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from dynmod_qt.model import projection
from dynmod_qt.model.ceiling import heads_limit
from dynmod_qt.model.exact_calendars import FEWEST_HERDS
from dynmod_qt.model.projection import project
from tests.model.herds import CATTLE, by_group, ceilings, herds

ACCOUNTS = ("end", "before_surplus", "births", "deaths", "offtake")
YEARLY_RATES = ("parturition", "prolificacy", "stillbirth", "female_at_birth", "death", "offtake")
heads = by_group(st.one_of(st.just(0), st.floats(0.01, 50)))


def in_both_forms(*arguments):
    """By calendars, then age by age."""
    projections = []
    for fewest_herds in (0, np.inf):
        with (
            patch.object(projection, "FEWEST_HERDS", fewest_herds),
            np.errstate(over="ignore", invalid="ignore"),
        ):
            projections.append(project(*arguments))
    return projections


def assert_same(found, expected):
    for name in ACCOUNTS:
        # Offtake is culls less purchases, which can cancel out.
        noise = 1e-9 * expected.before_surplus if name == "offtake" else 1e-100
        assert np.isclose(getattr(found, name), getattr(expected, name), rtol=1e-9, atol=noise).all(), name


@st.composite
def blocks(draw, extreme):
    """Two herds with their own durations, whose rates are swapped in the last of three years."""
    pair = [draw(herds(exact=True, extreme=extreme)) for _herd in range(2)]
    whose = np.array([[0, 0, 1], [1, 1, 0]])
    rates = {name: np.stack([getattr(herd, name) for herd in pair])[whose] for name in YEARLY_RATES}
    months = np.stack([herd.duration_months for herd in pair]).clip(12 / pair[0].steps_per_year, 60)
    return replace(pair[0], duration_months=months[:, None], **rates)


@settings(max_examples=150)
@given(st.booleans().flatmap(blocks), heads, heads, st.one_of(st.just(()), ceilings(3)))
def test_calendars_give_the_herds_that_are_followed_age_by_age(block, start, bought, ceiling):
    found, expected = in_both_forms(block, start, np.stack([bought * 0, bought, bought]), ceiling)
    assume((expected.years.before_surplus < 1e100).all())
    assert_same(found.years, expected.years)


def test_a_herd_that_has_outgrown_every_group_holds_exactly_nothing():
    months = np.linspace(1, 9, FEWEST_HERDS)[:, None, None, None] * np.ones((2, 3))
    barren = replace(CATTLE, exact_ageing=True, parturition=np.array(0.0), duration_months=months)
    years = project(barren, np.full((2, 3), 10.0), np.zeros((4, 2, 3))).years
    assert not years.end[:, 2].any() and np.isnan(years.productivity[:, 3]).all()


@pytest.mark.parametrize("shape", [(), (1,), (2, 5)])
def test_herds_may_lie_along_any_axes_and_differ_by_their_ceiling_alone(shape):
    ceiling = (heads_limit(np.random.default_rng(1).uniform(20, 90, (*shape, 3))),)
    found, expected = in_both_forms(
        replace(CATTLE, exact_ageing=True), np.full((2, 3), 10.0), np.ones((3, 2, 3)), ceiling
    )
    assert_same(found.years, expected.years)
    assert_same(found.months, expected.months)
