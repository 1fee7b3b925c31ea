from dataclasses import replace

import pytest
from pytest import approx

import dynmod_qt
from dynmod_qt import Study
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.report.compare.topic import COMPARE
from dynmod_qt.report.results import answer_page
from dynmod_qt.study.variants import free_copy, variant

DROUGHT = {"name": "Drought", "parturition_fall": 0.5, **{f"extra_death_{group}": 0.3 for group in GROUPS}}
START = {f"proj.start.{group}": heads for group, heads in zip(GROUPS, (5, 4, 21, 5, 3, 2), strict=True)}
GOATS = replace(dynmod_qt.example("goats").scenarios[0], name="Goats").with_changes(
    {**START, "proj.start_from": "typed", "proj.years": 10, "proj.first_year": 2027}
)


def fewer_deaths(share):
    return {f"coefficients.herd.death.{group}": 1 - share for group in GROUPS}


def page_of(*scenarios, lead=-1):
    return answer_page(COMPARE, Study(scenarios), scenarios[lead])


def figures_of(*scenarios):
    return page_of(*scenarios).data()["scenarios"][-1]


def words_of(*scenarios):
    page = page_of(*scenarios)
    return " ".join([page.error, page.sentence, *page.warnings]).replace("\xa0", " ")


def test_a_project_with_just_its_break_even_effect_gains_nothing():
    costs = {"proj.cost_per_head": 900, "proj.events": ({**DROUGHT, "year": 3},)}
    base = GOATS.with_changes({"proj.events": costs["proj.events"], "proj.ceiling.tlu": 3.5})
    share = figures_of(base, variant(base, "B", fewer_deaths(0.25) | costs))["break_even"]
    assert figures_of(base, variant(base, "B", fewer_deaths(0.25 * share) | costs))["npv"] == approx(0, abs=1)


def test_the_break_even_is_said_in_the_terms_of_the_change():
    vaccine = variant(GOATS, "B", fewer_deaths(0.25) | {"proj.cost_per_head": 900})
    least = figures_of(GOATS, vaccine)["break_even"] * 25
    assert f"prevent at least {int(least) + 1} % of deaths" in words_of(GOATS, vaccine)
    bucks = variant(GOATS, "B", {"herd.parturition": 1.5, "proj.cost_per_head": 900})
    assert "raise “Parturition rate” by at least" in words_of(GOATS, bucks)


@pytest.mark.parametrize(
    ("own", "reason"),
    [
        (fewer_deaths(0.25), "no extra cost"),
        ({"proj.cost_per_head": 100}, "changes no rate"),
        (fewer_deaths(0.25) | {"proj.cost_per_head": 100, "herd.step": "day"}, "differ in step"),
        (fewer_deaths(0.25) | {"proj.cost_per_head": 100, "proj.start.FA": 30}, "different numbers"),
        (fewer_deaths(0.9) | {"proj.cost_per_head": 1e6}, "No effect up to twice"),
    ],
)
def test_a_missing_break_even_has_its_reason(own, reason):
    found = figures_of(GOATS, variant(GOATS, "B", own))
    assert found["break_even"] is None and reason in found["reasons"]["break_even"]


def test_in_a_huge_herd_the_chance_of_paying_is_that_of_passing_the_break_even():
    base = GOATS.with_changes({path: heads * 1e6 for path, heads in START.items()} | {"risk.runs": 4000})
    own = fewer_deaths(0.25) | {"proj.cost_per_head": 2500}
    certain = figures_of(base, variant(base, "B", own))
    doubted = figures_of(
        base, variant(base, "B", own | {"appraisal.effect_low": 0, "appraisal.effect_high": 1.5})
    )
    assert certain["risk"]["chance_to_pay"] == 1 and 0.3 < certain["break_even"] < 1
    assert doubted["risk"]["chance_to_pay"] == approx(1 - certain["break_even"] ** 2 / 1.5, abs=0.02)


def test_the_chance_says_whether_it_doubts_the_effect():
    own = fewer_deaths(0.25) | {"proj.cost_per_head": 150, "risk.runs": 200}
    assert "If the effect is exactly as typed" in words_of(GOATS, variant(GOATS, "B", own))
    doubt = own | {"appraisal.effect_low": 0.2, "herd.duration_months.FS": 4}
    assert "doubt about its effect" in words_of(GOATS, variant(GOATS, "B", doubt))
    too_much = own | {"appraisal.effect_high": 5}
    assert "would take “Death” out of its range. It must be at most 400 %" in words_of(
        GOATS, variant(GOATS, "B", too_much)
    )


def test_a_gain_that_needs_a_growing_herd_says_so_first():
    dear = variant(GOATS, "B", fewer_deaths(0.25) | {"proj.yearly_cost": 90_000, "risk.runs": 20})
    assert words_of(GOATS, dear).strip().startswith("“B” pays only if the herd can grow")


@pytest.mark.parametrize(
    "own",
    [
        {"proj.events": ({**DROUGHT, "year": 2},)},
        {"risk.bad_years": ({**DROUGHT, "probability": 0.2},)},
        {f"proj.by_year.2.herd.death.{group}": 0.5 for group in GROUPS},
    ],
)
def test_a_shock_is_a_loss_and_a_time_to_recover(own):
    shock = free_copy(GOATS, "Drought").with_changes(own)
    page = page_of(GOATS, shock)
    assert "is a loss of" in page.sentence and "pay" not in page.sentence
    assert [figure.label for figure in page.figures if figure.value > 0].count("Time to recover") == 1
    assert figures_of(GOATS, shock)["kind"] == "shock"


def test_a_recovery_past_the_last_year_is_that_of_a_longer_projection():
    shock = variant(GOATS, "Drought", {"proj.events": ({**DROUGHT, "year": 9},)})
    sizes = [
        sum(year["end"].values())
        for year in dynmod_qt.run_scenario(shock.with_changes({"proj.years": 40}))["proj"]
    ]
    back = next(year for year in range(9, 40) if sizes[year] >= sizes[7])
    assert f"by the end of {2027 + back}" in words_of(GOATS, shock)


def test_help_is_judged_against_its_shock_and_gifts_are_not_billed_to_the_keeper():
    shock = variant(GOATS, "Drought", {"proj.events": ({**DROUGHT, "year": 2},)})
    given, bought = (variant(shock, "Help", {f"proj.by_year.3.{how}.FA": 10}) for how in ("gifts", "imports"))
    gains = [figures_of(GOATS, shock, helped)["against_base"]["npv"] for helped in (given, bought)]
    assert gains[0] - gains[1] == approx(250_000 / 1.1**2)
    assert gains[0] == approx(figures_of(shock, given)["npv"])
    words = words_of(GOATS, shock, given)
    assert "than “Drought”" in words and "their cost to the giver is not counted" in words


def test_a_cost_typed_as_upkeep_is_not_called_no_cost():
    upkeep = {f"production.upkeep.{group}": 150 for group in GROUPS}
    words = words_of(GOATS, variant(GOATS, "B", fewer_deaths(0.25) | upkeep))
    assert "extra upkeep" in words and "No project cost" not in words and "must prevent" in words


def test_other_species_are_not_ranked():
    camels = dynmod_qt.example("camels").scenarios[0]
    for other in (camels, camels.with_changes({"herd.species": None})):
        page = page_of(GOATS, other)
        assert "not the same species" in page.sentence and not page.figures
        assert "Gains and losses" not in [table.title for table in page.tables]


def test_a_copy_left_behind_by_a_correction_is_seen_in_the_verdict():
    copy = free_copy(GOATS, "Copy").with_changes(fewer_deaths(0.25))
    assert "Parturition rate (1.2, against 1.5)" in words_of(
        GOATS.with_changes({"herd.parturition": 1.5}), copy
    )


def test_a_typed_year_that_escapes_a_coefficient_is_pointed_out():
    base = GOATS.with_changes({"proj.by_year.2.herd.death.FA": 0.3})
    assert "In 2028, the values typed in PROJ for “Death” are used as they are" in words_of(
        base, variant(base, "B", fewer_deaths(0.25))
    )


def test_a_pasture_is_a_ceiling_in_livestock_units_in_proj_risk_and_sensitivity():
    pasture = GOATS.with_changes(
        {"proj.ceiling.area_ha": 20, "proj.ceiling.kg_per_ha": 900, "risk.runs": 200}
    )
    by_units = GOATS.with_changes({"proj.ceiling.tlu": 20 * 900 / 3 / (6.25 * 365)})
    study = {"sensitivity.section": "proj", "sensitivity.result": "end"}
    found, expected = dynmod_qt.run_scenario(pasture.with_changes(study)), dynmod_qt.run_scenario(by_units)
    final = sum(expected["proj"][-1]["end"].values())
    assert final < 40 and sum(expected["proj"][-1]["surplus"].values()) > 0
    assert found["proj"][-1]["end"] == approx(expected["proj"][-1]["end"])
    assert found["sensitivity"]["base"] == approx(final)
    assert found["risk"]["quantiles"]["0.95"][-1] < final * 1.3


def test_sensitivity_of_a_project_starts_with_what_the_project_changes():
    own = fewer_deaths(0.25) | {"proj.cost_per_head": 1500}
    own |= {"sensitivity.result": "npv", "sensitivity.method": "sobol", "sensitivity.samples": 256}
    found = dynmod_qt.run(Study((GOATS, variant(GOATS, "B", own))))["scenarios"][1]["sensitivity"]
    assert next(iter(found["total_order"])) == "coefficients.herd.death"
    assert 0.5 < found["share_above_zero"] < 0.95
