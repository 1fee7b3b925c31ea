"""Random herds, and the three-group model written out step by step to check the closed forms against."""

import math

import numpy as np
from hypothesis import strategies as st
from scipy.optimize import brentq

from dynmod_qt.model.ceiling import Limit, heads_limit
from dynmod_qt.model.herd import Herd

CATTLE = Herd(
    12,
    False,
    np.array([[12.0, 36, 132], [12, 36, 72]]),
    *map(np.array, (0.5, 1.0, 0.0, 0.5)),
    np.array([[0.13, 0.05, 0.03]] * 2),
    np.array([[0, 0.05, 0.05], [0.05, 0.25, 0.15]]),
)
TLU = np.array([[[0.2, 0.5, 0.9], [0.25, 0.6, 1.2]]])


def by_group(numbers):
    return st.lists(numbers, min_size=6, max_size=6).map(lambda six: np.reshape(six, (2, 3)).astype(float))


@st.composite
def herds(draw, exact=None, extreme=False):
    per_year = draw(st.sampled_from([12, 24, 52, 365] if extreme else [12, 24]))
    shortest = 12 / per_year
    months = st.one_of(st.integers(1, 30), st.floats(shortest, 600 if extreme else 30), st.just(shortest))
    death = st.one_of(st.just(0), st.floats(0, 0.999999 if extreme else 0.6))
    offtake = st.one_of(st.just(0), st.floats(-2, 0.999999) if extreme else st.floats(-0.3, 0.9))
    return Herd(
        steps_per_year=per_year,
        exact_ageing=draw(st.booleans()) if exact is None else exact,
        duration_months=draw(by_group(months)),
        parturition=np.array(draw(st.floats(1e-6, 12) if extreme else st.floats(0.2, 3))),
        prolificacy=np.array(draw(st.floats(1, 30 if extreme else 5))),
        stillbirth=np.array(draw(st.floats(0, 0.3))),
        female_at_birth=np.array(draw(st.one_of(st.just(1.0), st.floats(0.3, 0.7)))),
        death=draw(by_group(death)),
        offtake=draw(by_group(offtake)),
        culls_by_age=draw(st.booleans()),
    )


@st.composite
def ceilings(draw, years):
    """In heads and in TLU, each of which may be lifted in any year."""
    most = st.lists(
        st.one_of(st.just(np.inf), st.just(0.0), st.floats(1, 200)), min_size=years, max_size=years
    )
    return heads_limit(np.array(draw(most))), Limit(
        np.array(draw(most)), TLU * np.linspace(1, 0.8, years)[:, None, None]
    )


def decay(x):
    return -math.expm1(-x) / x if x else 1.0


def survival(death, offtake, period):
    dying = -math.log1p(-death)
    taking = brentq(lambda h: h * decay(dying + h) - offtake, -30, 1e4, xtol=1e-14)
    return math.exp(-(dying + taking) / period)


def step_matrix(herd):
    """The matrix of one step, and the group (0 to 5) of each of its classes."""
    steps = herd.duration_months * herd.steps_per_year / 12
    steps = np.floor(steps + 0.5 + 1e-9) if herd.exact_ageing else np.maximum(steps, 1)
    classes = []
    for sex in range(2):
        spans = [(0, 1), (0, steps[sex, 0] - 1), (1, steps[sex, 1]), (2, steps[sex, 2])]
        if herd.exact_ageing:
            spans = [(age, 1) for age in range(3) for _ in range(int(steps[sex, age]))]
        classes += [(sex, age, span) for age, span in spans]
    matrix = np.zeros((len(classes), len(classes)))
    first = {sex: [its_sex for its_sex, _, _ in classes].index(sex) for sex in range(2)}
    for index, (sex, age, span) in enumerate(classes):
        period = min(steps[sex, age], herd.steps_per_year)
        s = survival(herd.death[sex, age], herd.offtake[sex, age], period)
        g = 1 if span <= 1 else 1 / span if abs(s - 1) < 1e-9 else (s ** (span - 1) - s**span) / (1 - s**span)
        is_last = index + 1 == len(classes) or classes[index + 1][0] != sex
        if is_last and not herd.culls_by_age:
            g = 0
        matrix[index, index] = s * (1 - g)
        if not herd.exact_ageing and index == first[sex] and steps[sex, 0] < 2:
            matrix[index + 1 : index + 3, index] = s * (steps[sex, 0] - 1), s * (2 - steps[sex, 0])
        elif not is_last:
            matrix[index + 1, index] = s * g
    groups = np.array([3 * sex + age for sex, age, _ in classes])
    young = herd.parturition / herd.steps_per_year * herd.prolificacy * (1 - herd.stillbirth)
    mothers = matrix[groups == 2].sum(axis=0)
    matrix[first[0]] += mothers * young * herd.female_at_birth
    matrix[first[1]] += mothers * young * (1 - herd.female_at_birth)
    return matrix, groups


def placed(herd, groups, heads):
    """Arrivals by class of `step_matrix`: in proportion to survival, and not newborn if it can be."""
    classes = np.zeros(len(groups))
    for group in range(6):
        members = np.flatnonzero(groups == group)
        members = members[1:] if group % 3 == 0 and len(members) > 1 else members
        s = survival(*(rate.ravel()[group] for rate in (herd.death, herd.offtake, herd.rate_period)))
        weights = s ** np.arange(len(members))
        classes[members] = heads.ravel()[group] * weights / weights.sum()
    return classes


def assert_balanced(year):
    came = (year.start + year.imports).sum(axis=-1) + year.births
    went = (year.deaths + year.offtake + year.end).sum(axis=-1)
    turnover = abs(year.offtake).sum(axis=-1) + year.before_surplus.sum(axis=-1) + came
    assert np.all(abs(came - went) <= 1e-7 * turnover + 1e-30)
    assert np.all(year.end >= 0) and np.all(year.deaths >= 0)
