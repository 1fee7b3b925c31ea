import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import dynmod_qt
from dynmod_qt import Study
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.report.results import run_study
from dynmod_qt.study.sections import nutrition
from dynmod_qt.study.variants import variant


def herd(species="cattle", **changes):
    entries = {path.replace("__", "."): value for path, value in changes.items()}
    return dynmod_qt.example(species).scenarios[0].with_changes({**nutrition.SWITCHED_ON, **entries})


def steady(scenario):
    return dynmod_qt.run_scenario(scenario)["steady1"]


def page(key, *scenarios):
    return next(answer.page for answer in run_study(Study(scenarios)).answers if answer.topic.key == key)


# IPCC 2019, volume 4, annex 10A: African rows.
@pytest.mark.parametrize(
    (
        "weight",
        "coefficient",
        "activity",
        "litres",
        "fat",
        "hours",
        "pregnant",
        "digestibility",
        "share",
        "kg",
    ),
    [
        (270, 0.386, 0.17, 1.2, 0.043, 0, 0.52, 0.51, 0.065, 66),
        (250, 0.386, 0, 5.8, 0.043, 0, 0.57, 0.50, 0.065, 86),
        (356, 0.386, 0.17, 2.4, 0.04, 0.55, 0.62, 0.60, 0.07, 74),
        (340, 0.322, 0, 0, 0.04, 1.1, 0, 0.58, 0.07, 46),
    ],
)
def test_the_ipccs_african_rows(
    weight, coefficient, activity, litres, fat, hours, pregnant, digestibility, share, kg
):
    """Through whole herds: a cow in milk all year, plus the work that a bull of her weight adds."""
    rates = {
        **{f"production.weight_kg.{group}": weight for group in GROUPS},
        "herd.parturition": pregnant or 1e-3,
        "production.milking_days": 1000 if litres else 0,
        "production.milk_litres_per_day": litres * 365 / 1000 / (pregnant or 1),
        "nutrition.grazing": "pasture" if activity else "stall",
        "nutrition.weaning_months": 0,
        "nutrition.milk_fat": fat,
        "nutrition.digestibility": digestibility,
        "nutrition.methane_share": share,
        "nutrition.work_hours": hours,
        "herd.offtake.MA": 0.9,
        "herd.offtake.MS": 0.9,
    }
    idle, working = (
        steady(herd().with_changes({**rates, "production.draught_days_per_year": days}))["nutrition"]
        for days in (0, 365)
    )
    work = working["methane_kg_per_head"]["MA"] - idle["methane_kg_per_head"]["MA"]
    assert idle["methane_kg_per_head"]["FA"] + work * coefficient / 0.370 == approx(kg, abs=0.5)


@given(st.sampled_from(["cattle", "sheep", "goats"]), st.floats(0.45, 0.79), st.floats(0, 12))
def test_better_feed_means_less_of_it_and_the_shares_add_up(species, digestibility, weaning):
    poor, rich = (
        steady(herd(species, nutrition__digestibility=value, nutrition__weaning_months=weaning))
        for value in (digestibility, digestibility + 0.05)
    )
    found, made = poor["nutrition"], poor["production"]
    assert 0 < rich["nutrition"]["feed_kg"] < found["feed_kg"]
    of_milk = (found["methane"]["per_litre_of_milk"] or 0) * made.get("milk_litres", 0)
    of_meat = found["methane"]["per_kg_of_meat"] * made["meat_kg"]["production"]
    assert of_meat + of_milk == approx(found["methane_kg"])
    assert found["co2_equivalent_kg"] == approx(27 * found["methane_kg"])


def test_orphans_are_given_no_milk():
    start = {f"proj.start.{group}": 5 if group[1] == "J" else 0 for group in GROUPS}
    rates = {"proj.start_from": "typed", "herd.ageing": "exact", "proj.years": 1}
    found = dynmod_qt.run_scenario(herd().with_changes({**start, **rates}))["proj"][0]["nutrition"]
    assert found["intake_kg_per_day"]["FA"] < steady(herd())["nutrition"]["intake_kg_per_day"]["FA"]


@pytest.mark.parametrize(
    ("scenario", "said"),
    [
        (herd("camels"), "not estimated for camels"),
        (herd(herd__species=None), "need the species"),
        (
            herd().with_changes({f"production.weight_kg.{group}": None for group in GROUPS}),
            "need the animals' weights",
        ),
    ],
)
def test_a_herd_that_has_no_equations_keeps_its_other_results(scenario, said):
    assert said in steady(scenario)["nutrition"]["error"]
    assert any(said in warning for warning in page("proj", scenario).warnings)


def test_an_unusual_intake_gets_a_hint_and_a_usual_one_none():
    assert "The cows would eat" in " ".join(
        page("steady1", herd(production__milk_litres_per_day=30)).warnings
    )
    for species in nutrition.SPECIES.choices:
        assert not any("would eat" in warning for warning in page("steady1", herd(species)).warnings)


def test_the_page_says_which_feed_it_uses():
    tables = {table.title: table for table in page("steady1", herd()).tables}
    assert "not from “Daily feed”" in tables["Feed and methane"].note
    assert not any("Feed" in row.cells[0] for row in tables["Products"].rows)


def test_saving_animals_raises_the_total_and_lowers_the_intensity():
    base = herd("goats", proj__years=5, risk__runs=10)
    compared = page("compare", base, variant(base, "Vaccine", {"coefficients.herd.death.FJ": 0.5}))
    rows = {
        row.cells[0]: row.cells for table in compared.tables if table.title == "PROJ" for row in table.rows
    }
    assert rows["Methane (kg)"][3].value > 0 > rows["Methane for a kg of meat (kg)"][3].value
    assert "Methane changes by +" in compared.sentence and "and by −" in compared.sentence


@pytest.mark.parametrize("model", ["steady1", "proj"])
def test_methane_is_a_result_of_sensitivity(model):
    from dynmod_qt.analysis.sensitivity.measures import accounts_of, measure
    from dynmod_qt.study.sensitivity.results import RESULTS

    scenario, tried = herd(proj__years=1), [0.5, 0.6]
    numbers = {**scenario.values, "nutrition.digestibility": np.array(tried)}
    alone = [
        dynmod_qt.run_scenario(herd(proj__years=1, nutrition__digestibility=value))[model] for value in tried
    ]
    alone = [(found[0] if model == "proj" else found)["nutrition"] for found in alone]
    for key, expected in {
        "nutrition.methane_kg": [found["methane_kg"] for found in alone],
        "nutrition.methane.per_kg_of_meat": [found["methane"]["per_kg_of_meat"] for found in alone],
    }.items():
        assert measure(accounts_of(numbers, model, RESULTS[key]), RESULTS[key]) == approx(expected)
    assert RESULTS["nutrition.methane_kg"].missing(dynmod_qt.example("cattle").scenarios[0].values)
