import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dynmod_qt import Scenario, Study
from dynmod_qt.study.schema import study_from_dict, study_to_dict
from dynmod_qt.study.seasonal.calendar import phases_text, read_phases
from tests.study.seasonal_studies import faults, ndiagne, results, tabaski

CASES = sorted((Path(__file__).parents[1] / "cases").glob("seasonal-*.dynmod"))


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_a_seasonal_file_is_saved_as_it_was_read(path):
    content = json.loads(path.read_text("utf-8"))
    assert study_to_dict(study_from_dict(content)) == content


@given(st.lists(st.integers(1, 24), min_size=1))
def test_phases_read_back_as_they_are_shown(phases):
    assert read_phases(phases_text(phases)) == phases


def test_phases_can_be_typed_loosely_but_not_backwards():
    assert read_phases(" 1 – 3;7  9,") == [1, 2, 3, 7, 9]
    assert [read_phases(text) for text in ("8-1", "July", "1.5", "")] == [None] * 4


@pytest.mark.parametrize(
    "changes",
    [
        {"seasonal.seasons[1].name": "rains"},
        {"seasonal.seasons[1].name": None},
        {"seasonal.seasons[1].phases": "August"},
        {"seasonal.seasons[1].phases": None},
    ],
)
def test_a_wrong_calendar_survives_saving(changes):
    study = Study((Scenario("Flock", tabaski(changes)),))
    assert faults(study.scenarios[0].values)
    assert study_from_dict(json.loads(json.dumps(study_to_dict(study)))) == study


def without_rows(values, *indexes):
    rows = values["seasonal.rates"]
    return values.with_changes({"seasonal.rates": tuple(r for i, r in enumerate(rows) if i not in indexes)})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"seasonal.phases": 13}, "Choose 24, 12 or 1"),
        ({"seasonal.seasons[1].phases": "3-5"}, "“rains” and “Tabaski” overlap, in phases 4-5"),
        ({"seasonal.seasons[2].phases": "11-20"}, "No season holds phases 21-24"),
        ({"seasonal.seasons[2].phases": "11-25"}, "from 1 to 24"),
        ({"seasonal.rates[4].season": "rains"}, "rows 4-5: they overlap"),
        ({"seasonal.rates[4].season": "Eid"}, "row 5: the calendar has no season “Eid”"),
        (
            {"seasonal.rates[25].offtake": 0.999},
            "row 26: death and offtake of males, less intake, add up to 100.58",
        ),
        ({"seasonal.rates[0].death": 2.8}, "row 1: Death: 280"),
        ({"seasonal.rates[9].fertility": 4}, "row 10: fertility is 4"),
        ({"seasonal.rates[25].fertility": 0.04}, "row 26: males have a fertility"),
        ({"seasonal.rates[0].year": 2020}, "rows 2-27: the year is missing"),
        ({"seasonal.max_age_months.M": None}, "the table has males"),
        ({"seasonal.max_age_months.F": 96.2}, "a multiple of 0.5"),
    ],
)
def test_a_fault_names_its_rows_or_phases(changes, words):
    assert words in faults(tabaski(changes))


def test_a_gap_names_what_is_missing():
    assert "no row for females from 3 months, season “Tabaski”" in faults(without_rows(tabaski(), 4))
    assert "no row for 1985, females from 0 months, season “rains”" in faults(without_rows(ndiagne(), 15))
    assert "rows 1-3: the youngest band starts at 3 months" in faults(without_rows(tabaski(), 0, 1, 2))
    assert "no row for females." in faults(without_rows(tabaski(), *range(15)))


def test_a_cycle_is_at_most_fifty_years():
    def over(years):
        rows = tabaski()["seasonal.rates"]
        return tabaski(
            {"seasonal.rates": tuple({**row, "year": year} for year in range(years) for row in rows)}
        )

    assert not faults(over(50))
    assert "51 years. Keep to 50" in faults(over(51))


def test_the_order_of_rows_blank_rows_and_the_case_of_seasons_change_nothing():
    rows = [{**row, "season": f" {row['season'].upper()}"} for row in reversed(tabaski()["seasonal.rates"])]
    assert results(tabaski({"seasonal.rates": ({}, *rows)})) == results(tabaski())


def test_a_table_whose_gaps_would_make_it_huge_is_refused_without_listing_them():
    rows = (
        {"year": row % 50, "sex": "F", "age_from_months": row / 10, "season": "dry"} for row in range(500)
    )
    assert "75,000 rows of rates. Keep to 20,000" in faults(tabaski({"seasonal.rates": tuple(rows)}))
