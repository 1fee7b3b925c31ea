import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dynmod_qt
from dynmod_qt.study.sections.sensitivity.settings import PARAMETER, RESULT
from dynmod_qt.study.sensitivity.factor_list import factors
from dynmod_qt.study.sensitivity.factors import default_range, offered_keys
from dynmod_qt.study.sensitivity.results import RESULTS
from dynmod_qt.study.sensitivity.uncertainty import uncertainty_changes
from dynmod_qt.study.sensitivity.varied import fixed_keys, varied
from dynmod_qt.study.validation import problems
from dynmod_qt.text.language import speaking

GOATS = dynmod_qt.example("goats").scenarios[0].values


@pytest.mark.parametrize("language", ["en", "fr"])
def test_each_label_leads_back_to_its_key_in_either_language(language):
    others = ["herd.death.FJ+herd.offtake.A", "proj.by_year.12.herd.death.J", "proj.by_year.3.cost"]
    for choice, keys in ((PARAMETER, [*fixed_keys(), *others]), (RESULT, list(RESULTS))):
        with speaking(language):
            labels = [choice.show(key) for key in keys]
        assert [choice.read(label) for label in labels] == keys


def test_a_tie_holds_the_groups_that_it_names():
    def groups(key):
        return [member.group for member in varied(key).members]

    assert groups("herd.death.J") == ["FJ", "MJ"]
    assert groups("herd.death.F") == ["FJ", "FS", "FA"]
    assert len(groups("coefficients.production.price")) == 6
    assert "herd.death.FJ+herd.parturition" not in PARAMETER.choices


@given(st.sampled_from(fixed_keys()), st.floats(0, 1))
def test_a_default_range_is_valid_and_holds_the_scenarios_value(key, share):
    subject = varied(key)
    value = subject.bounds.low + share**4 * (min(subject.bounds.high, 1e6) - subject.bounds.low)
    value = float(f"{value:.6g}") if value > 1e-9 or value < 0 else 0.0
    if subject.bounds.allow(value):
        low, high = default_range(subject, GOATS.with_changes({each.path: value for each in subject.members}))
        assert low <= value <= high and low < high
        assert subject.bounds.allow(low) and subject.bounds.allow(high)


def test_steady2_is_not_offered_the_offtake_that_it_solves():
    offered = offered_keys(GOATS.with_changes({"sensitivity.section": "steady2"}))
    assert {"herd.offtake.FS", "steady2.hold.FA"} <= set(offered)
    assert {"herd.offtake.FA", "steady1.size", "production.upkeep.FA"}.isdisjoint(offered)


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ([{"parameter": "herd.death.J", "high": 1.3}], "[0].high", "130\xa0%. It must be at least 0"),
        ([{"parameter": "herd.death.J", "low": 0.4, "high": 0.1}], "[0].high", "must be below the high"),
        ([{"parameter": "herd.death.J"}, {"parameter": "herd.death.F"}], "[1].parameter", "varies in row 1"),
        ([{"parameter": "steady2.hold.FJ"}], "[0].parameter", "has no value"),
        ([{"parameter": "proj.by_year.2.herd.stillbirth"}], "[0].parameter", "has no value"),
        ([{"parameter": "herd.step"}], "[0].parameter", "Choose a parameter"),
        ([{"parameter": "herd.parturition", "distribution": "pert", "centre": 9}], "[0].centre", "must lie"),
    ],
)
def test_a_bad_row_is_reported_in_its_cell(rows, cell, words):
    (found,) = problems(
        GOATS.with_changes({"sensitivity.method": "sobol", "sensitivity.factors": tuple(rows)})
    )
    assert found.path == f"sensitivity.factors{cell}"
    assert words in found.message


def test_estimates_become_normal_factors_that_stay_valid():
    earlier = GOATS.with_changes(
        {"sensitivity.factors": ({"parameter": "herd.death.J"}, {"parameter": "steady1.size"})}
    )
    estimates = {"herd.death.FJ": (0.9, 0.1), "herd.parturition": (1.23456, 0.05), "herd.prolificacy": (1, 0)}
    values = earlier.with_changes(uncertainty_changes(estimates | {"herd.death.FA": (math.nan, 1)}, earlier))
    assert not problems(values)
    death, parturition, size = factors(values)
    assert (death.low, death.high, death.centre, death.sd) == pytest.approx((0.6, 0.999, 0.9, 0.1))
    assert (parturition.distribution, parturition.centre, parturition.high) == ("normal", 1.2346, 1.3846)
    assert size.key == "steady1.size"
