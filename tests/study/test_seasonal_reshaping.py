from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from dynmod_qt.errors import InputError
from dynmod_qt.study.seasonal import recalendaring, reshaping
from dynmod_qt.study.seasonal.layout import layout_of
from tests.study.seasonal_studies import faults, ndiagne, results, tabaski


def after(values, change, *arguments):
    return values.with_changes(change(values, *arguments))


@pytest.mark.parametrize(
    "edit",
    [
        (reshaping.add_band, "FM", 9),
        (recalendaring.add_season, "harvest", [8, 9, 10]),
        (recalendaring.rename_season, "rains", "hivernage"),
    ],
)
def test_a_new_band_season_or_name_leaves_the_herd_as_it_was(edit):
    before, changed = results(tabaski()), results(after(tabaski(), *edit))
    assert changed["net_offtake"] == approx(before["net_offtake"])
    assert changed["net_offtake_value"] == approx(before["net_offtake_value"])


def test_a_second_year_like_the_first_doubles_the_offtake():
    two_years = results(after(tabaski(), reshaping.add_year, 2025, None))
    assert two_years["years"] == [2024, 2025]
    assert two_years["net_offtake"]["M"] == approx(2 * results(tabaski())["net_offtake"]["M"])


def test_seasons_stay_on_their_months_when_the_year_starts_in_another():
    from_january = after(tabaski(), recalendaring.start_in, 1)
    assert layout_of(from_january).seasons["Tabaski"] == [15]
    assert results(from_january)["intensity"] == approx(results(tabaski())["intensity"])
    named = after(tabaski({"seasonal.start_month": None}), recalendaring.start_in, 1)
    assert layout_of(named).seasons["Tabaski"] == [3]


def test_months_keep_the_feast_the_yearly_survival_and_nearly_the_potential():
    monthly = after(tabaski(), recalendaring.set_phases, 12, True)
    assert layout_of(monthly).seasons["Tabaski"] == [2]
    assert 1 - monthly.get("seasonal.rates[0].death") == approx((1 - 0.028) ** 2)
    assert results(monthly)["max_multiplication"] == approx(1.303, abs=0.02)
    back = after(monthly, recalendaring.set_phases, 24, True)
    for row, first in zip(back["seasonal.rates"], tabaski()["seasonal.rates"], strict=True):
        assert row == approx(first)


def test_one_phase_has_the_births_of_the_whole_year():
    yearly = after(tabaski(), recalendaring.set_phases, 1, True)
    assert yearly.get("seasonal.rates[4].fertility") == approx(10 * 0.044 + 14 * 0.06325)


def test_missing_rows_are_added_in_their_place_with_no_rates():
    rows = ndiagne()["seasonal.rates"]
    filled = after(ndiagne({"seasonal.rates": rows[:20] + rows[21:]}), reshaping.add_missing_rows)
    assert filled["seasonal.rates"][20] == {
        "year": 1985,
        "sex": "F",
        "age_from_months": 3,
        "season": "hot dry",
    }


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        ((recalendaring.give_phases, "rains", [3]), "“Tabaski” with no phase"),
        ((recalendaring.add_season, "DRY ", [5]), "already named"),
        ((reshaping.add_band, "M", 24), "Last age of males is 24 months"),
        ((reshaping.add_band, "FM", 6), "already starts"),
    ],
)
def test_an_edit_that_would_break_the_table_is_refused(edit, words):
    with pytest.raises(InputError, match=words):
        after(tabaski(), *edit)


@given(st.data())
def test_the_table_stays_whole_through_any_edits(data):
    def one_of(items):
        return data.draw(st.sampled_from(list(items)))

    values = tabaski()
    for step in range(6):
        layout, phases = layout_of(values), range(1, values["seasonal.phases"] + 1)
        sex = one_of(layout.bands)
        season, age, year = one_of(layout.seasons), one_of(layout.bands[sex]), one_of(layout.years)
        edits = [
            (recalendaring.give_phases, season, [one_of(phases)]),
            (recalendaring.add_season, f"new {step}", [one_of(phases)]),
            (recalendaring.rename_season, season, f"renamed {step}"),
            (recalendaring.remove_season, season),
            (recalendaring.start_in, one_of(range(1, 13))),
            (recalendaring.set_phases, one_of([24, 12, 1]), True),
            (reshaping.add_band, [sex], one_of(range(30))),
            (reshaping.add_year, 2000 + step, year),
            (reshaping.remove_males,),
            *[(reshaping.remove_band, sex, age), (reshaping.move_band, sex, age, age + 1)] * (age > 0),
            *[(reshaping.remove_year, year)] * (len(layout.years) > 1),
        ]
        with suppress(InputError):
            values = after(values, *one_of(edits))
        assert not faults(values)
