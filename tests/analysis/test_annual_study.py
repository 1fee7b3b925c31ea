import copy
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dynmod_qt import InputError, example, export, load_study, run
from dynmod_qt.report.annual.topic import ANNUAL
from dynmod_qt.report.results import answer_page
from dynmod_qt.study.age_lists import as_rows
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.schema import study_from_dict, study_to_dict
from dynmod_qt.study.validation import problems
from tests.cases import case

WHOLE_HERD = case("annual-niger")["scenarios"][3]["annual"]


def study_of(**keys):
    return study_from_dict({"format": 1, "scenarios": [{"name": "Herd", "annual": WHOLE_HERD | keys}]})


def page_of(**keys):
    study = study_of(**keys)
    return answer_page(ANNUAL, study, study.scenarios[0])


def test_the_lists_of_a_file_are_saved_as_they_were():
    content = case("annual-niger")
    content["scenarios"][0]["annual"] |= {"start": {"F": [5, None, 7]}, "years": 3, "years_back": 2}
    assert study_to_dict(study_from_dict(copy.deepcopy(content))) == content


@given(
    st.lists(
        st.dictionaries(st.sampled_from(["fecundity", "death.F", "sales.C"]), st.floats(0, 2) | st.just("x"))
    )
)
def test_a_table_with_gaps_and_bad_entries_survives_saving(rows):
    scenario = study_of().scenarios[0].with_changes({"annual.ages": (*rows, {"death.F": 0.1})})
    study = Study((scenario,))
    assert study_from_dict(json.loads(json.dumps(study_to_dict(study)))) == study


def test_a_workbook_keeps_each_rate_at_its_age(tmp_path):
    study = study_of(start={"F": [None, None, 100]})
    export(study, tmp_path / "herd.xlsx")
    assert study_to_dict(load_study(tmp_path / "herd.xlsx")) == study_to_dict(study)


def test_the_example_is_the_published_herd():
    whole, females, *_others = (scenario["annual"] for scenario in run(example("niger"))["scenarios"])
    assert whole["multiplication"] == pytest.approx(1.022, abs=6e-4)
    assert whole["structure"]["M"][0] == pytest.approx(98.5, abs=0.3)
    assert females["structure"]["F"][0] == pytest.approx(140.2, abs=0.3)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"fecundty": [1]}, "Did you mean “annual.fecundity”"),
        ({"death": {"X": [0.1]}}, "annual.death.X"),
        ({"death": [0.1]}, "“annual.death” must hold keys"),
        ({"fecundity": 0.6}, "list of numbers by year of age"),
    ],
)
def test_a_misshapen_file_is_refused_by_its_key(keys, words):
    with pytest.raises(InputError, match=words):
        study_of(**keys)


@pytest.mark.parametrize(
    ("keys", "path"),
    [
        ({"death": {"F": [0.3, None, 0.1]}, "sales": {}}, "annual.ages[1].death.F"),
        ({"fecundity": [0] * 11 + [0.5]}, "annual.ages[11].death.F"),
        ({"castration": [0, 0.5]}, "annual.ages[0].death.C"),
        ({"sales": {"F": [30]}}, "annual.ages[0].sales.F"),
        ({"start": {"F": [1] * 51}}, "annual.start[50].F"),
    ],
)
def test_a_rate_is_never_guessed(keys, path):
    assert [problem.path for problem in problems(study_of(**keys).scenarios[0].values)] == [path]


def test_a_herd_without_young_has_no_stable_structure():
    assert "no stable herd" in page_of(fecundity=[0]).error


def test_any_herd_settles_into_the_stable_one():
    found = page_of(start={"F": [0, 0, 100, 100]}, years=100).data()
    last, before = (np.array(found["forward"]["F"][year]) for year in (-1, -2))
    assert last / before == pytest.approx(found["multiplication"], rel=1e-5)


def test_tracing_back_finds_the_herd_that_was_projected():
    start = [50, 40, 30, 30, 20, 20, 10, 10, 5, 5, 5]
    later = page_of(start={"F": start}, years=6).data()["forward"]["F"][-1]
    assert page_of(start={"F": later}, years_back=6).data()["backward"]["F"][-1] == pytest.approx(start)


def test_a_stable_herd_was_always_stable_however_few_its_oldest_cows():
    page = page_of(fecundity=[0] * 4 + [0.6] * 6 + [0.001], years_back=30)
    found = page.data()
    assert not page.warnings
    assert sum(found["backward"]["F"][30]) * found["multiplication"] ** 30 == pytest.approx(
        sum(found["structure"]["F"])
    )


def test_tracing_back_stops_at_the_first_negative_class():
    page = page_of(start={"F": [0] + [10] * 10}, years_back=5)
    assert "stops at year −1" in page.warnings[0]
    assert page.data()["backward"]["stop"] == {"reason": "negative_class", "age": 10}


def test_animals_with_no_rates_are_counted_out_of_the_starting_herd():
    assert page_of(start={"F": [10] * 13, "C": [4]}).warnings[0].endswith("24.0.")


@given(
    st.lists(
        st.tuples(st.sampled_from([0, 0.5, 3]), *[st.sampled_from([0, 0.1, 1])] * 3), min_size=1, max_size=5
    ),
    st.integers(0, 5),
)
def test_the_year_of_the_stable_herd_balances(ages, years_back):
    fecundity, death, sales, castration = map(list, zip(*ages, strict=True))
    lists = {"fecundity": fecundity, "sales.F": sales, "castration": castration}
    lists |= {"death.F": death, "death.M": death, "death.C": [*death, 0.1]}
    scenario = study_of(years_back=years_back, start={"F": [1]}).scenarios[0]
    scenario = scenario.with_changes({"annual.ages": as_rows(lists)})
    page = answer_page(ANNUAL, Study((scenario,)), scenario)
    if page.error:
        assert "no stable herd" in page.error
        return
    found = json.loads(json.dumps(page.data(), allow_nan=False))
    births, *exits = (
        sum(np.sum(heads) for heads in found[flow].values())
        for flow in ("births", "newborn_deaths", "deaths", "sales")
    )
    assert 1000 + births - sum(exits) == pytest.approx(1000 * found["multiplication"])
