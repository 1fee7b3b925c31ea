import inspect

import numpy as np
import pytest

import dynmod_qt as dynmod
from tests.cases import case

SPECIES = ("cattle", "sheep", "goats", "camels", "pigs", "poultry", "mali")


def results(changes=(), key="cattle"):
    return dynmod.run_scenario(dynmod.example(key).scenarios[0].with_changes(dict(changes)))


def test_the_public_api_is_this_and_stays_so():
    def arguments(name):
        public = getattr(dynmod, name)
        return None if name.endswith("Error") else list(inspect.signature(public).parameters)

    assert {name: arguments(name) for name in dynmod.__all__} == {
        "DynmodError": None,
        "InputError": None,
        "Scenario": ["name", "values"],
        "Study": ["scenarios", "shared"],
        "example": ["key"],
        "export": ["study", "path", "language", "long"],
        "load_study": ["path"],
        "make_scenario": ["name", "sections"],
        "run": ["study"],
        "run_scenario": ["scenario"],
        "save_study": ["study", "path"],
    }


def test_a_herd_is_built_run_saved_and_loaded(tmp_path):
    herd = case("steady2-mali")["scenarios"][0]["herd"]
    scenario = dynmod.make_scenario("Mali", herd=herd, steady2={"hold": {"FA": 31, "MA": 22}})
    assert dynmod.run_scenario(scenario)["steady2"]["productivity"] == pytest.approx(0.11011, abs=1e-5)
    dynmod.save_study(dynmod.Study((scenario,)), tmp_path / "mali.dynmod")
    assert dynmod.load_study(tmp_path / "mali.dynmod").scenarios == (scenario,)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"herd.deth.FJ": 0.1}, "Unknown key “herd.deth.FJ”"),
        ({"herd.death": 0.1}, "herd.death"),
        ({"coefficients.herd.death.FJ": 10}, "13\xa0% × 10 gives 130\xa0%"),
        ({"proj.by_year.30.herd.parturition": 0.2}, "Year 30 has changes, but the projection lasts 20 years"),
        ({"proj.by_year.3.herd.step": "day"}, "Unknown key “proj.by_year.3.herd.step”"),
        ({"proj.start_from": "typed"}, "Starting herd, juvenile females: a value is needed"),
        ({"production.own_units.1.name": "MJ"}, "Amount per head, juvenile females: a value is needed"),
    ],
)
def test_bad_changes_are_named(changes, message):
    with pytest.raises(dynmod.InputError, match=message):
        results(changes)


@pytest.mark.parametrize("key", SPECIES)
def test_each_starting_herd_is_stable_and_needs_no_purchases(key):
    found = results(key=key)
    assert -0.001 < found["steady1"]["growth"] < 0.06
    assert all(0 < offtake < 0.95 for offtake in found["steady2"]["solved_offtake"].values())
    assert len(found["proj"]) == 20


def test_a_coefficient_acts_as_the_product_would_and_a_years_own_value_stands():
    drought = {"proj.by_year.2.herd.death.FJ": 0.4}
    assert results({"herd.death.FJ": 0.25, "coefficients.herd.death.FJ": 0.5, **drought}) == results(
        {"herd.death.FJ": 0.125, **drought}
    )


def test_steady2s_offtake_keeps_the_projected_herd_constant():
    last = results({"proj.start_from": "steady2_offtake"})["proj"][-1]
    assert (last["end"]["FA"], last["end"]["MA"]) == pytest.approx((20, 4))


def test_cash_flow_and_margin_add_up():
    units = {f"production.own_units.1.per_head.{sex}{age}": 2 for sex in "FM" for age in "JSA"}
    year = results(
        {
            "production.milk_price": 300,
            "production.upkeep.FA": 5000,
            "proj.by_year.1.imports.FA": 2,
            "proj.by_year.1.cost": 40_000,
            "production.own_units.1.name": "MJ",
            **units,
        }
    )["proj"][0]
    production = year["production"]
    animals = production["value"]["offtake"] - 2 * 160_000
    cash = animals + production["milk_litres"] * 300 - year["mean"]["FA"] * 5000 - 40_000
    assert production["cash_flow"] == pytest.approx(cash)
    assert production["margin"] == pytest.approx(cash + production["value"]["stock_change"])
    assert production["own_units"]["MJ"]["productivity"] == pytest.approx(year["productivity"])


def test_a_herd_that_outgrows_all_counting_gets_a_message():
    births = {"herd.parturition": 12, "herd.prolificacy": 30, "proj.years": 100}
    assert "past any countable size" in results(births, "poultry")["proj"]["error"]


def test_numpy_numbers_are_taken_as_numbers():
    as_numpy = {
        "herd.death.FJ": np.float64(0.25),
        "steady1.size": np.int64(5),
        "herd.parturition": np.float32(0.5),
    }
    assert results(as_numpy) == results({"herd.death.FJ": 0.25, "steady1.size": 5})


def test_an_empty_text_in_a_table_is_an_empty_cell():
    drought = {"name": "Drought", "probability": 0.2}
    blank, absent = (
        results({"risk.runs": 100, "risk.bad_years": (row,)})
        for row in (drought | {"price_fall": ""}, drought)
    )
    assert blank == absent


def test_a_currency_that_looks_like_a_number_comes_back_from_a_workbook(tmp_path):
    study = dynmod.Study((dynmod.example("goats").scenarios[0].with_changes({"currency": "1000"}),))
    dynmod.export(study, tmp_path / "goats.xlsx")
    assert dynmod.load_study(tmp_path / "goats.xlsx") == study
