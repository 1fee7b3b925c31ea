import json
from dataclasses import replace
from pathlib import Path

import pytest

import dynmod_qt
from dynmod_qt import Study
from dynmod_qt.cli.program import main
from dynmod_qt.model.herd import GROUPS

PROJ_CASE = Path(__file__).parents[1] / "cases" / "proj.dynmod"
RELEASED = Path(__file__).parents[1] / "samples" / "format-1-vaccination.dynmod"
NO_RISK = {"risk.bad_years": None}
NO_PRICES = {f"production.price.{group}": None for group in GROUPS}


def goats(baseline=None, project=None):
    first, second = dynmod_qt.load_study(RELEASED).scenarios
    return first.with_changes(baseline or {}), second.with_changes(project or {})


def without(scenario, *sections):
    return scenario.with_changes({path: None for key in sections for path in scenario.values.under(key)})


@pytest.fixture
def command(tmp_path, capsys):
    def run(name, scenarios, *flags, status=0):
        path = tmp_path / "study.dynmod"
        dynmod_qt.save_study(Study(tuple(scenarios)), path)
        assert main([name, str(path), *flags]) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in flags else " ".join(out.split())

    return run


@pytest.fixture
def compared(command):
    return lambda *scenarios: command("compare", scenarios, "--json", "--runs", "200")["compare"]


def flows_from_proj(scenario, years):
    results = dynmod_qt.run_scenario(without(scenario, "risk"))["proj"][:years]
    flows = [year["production"]["cash_flow"] for year in results]
    prices = {group: scenario.values[f"production.price.{group}"] for group in GROUPS}
    flows[0] -= sum(results[0]["start"][group] * prices[group] for group in GROUPS)
    flows[-1] += sum(results[-1]["end"][group] * prices[group] for group in GROUPS)
    return flows


def present_value(baseline, project, rate, years=10):
    pairs = zip(flows_from_proj(baseline, years), flows_from_proj(project, years), strict=True)
    return sum((new - old) / (1 + rate) ** year for year, (old, new) in enumerate(pairs))


def test_a_project_is_worth_its_discounted_flows_with_the_herd_bought_and_sold(command):
    scenarios = goats(project={"proj.start.FA": 25})
    result = command("compare", scenarios, "--discount", "0.08", "--json")["compare"]["scenarios"][0]
    costs = 60_000 + sum(20_000 / 1.08**year for year in range(1, 10))
    assert result["npv"] == pytest.approx(present_value(*scenarios, 0.08))
    assert present_value(*scenarios, result["irr"]) == pytest.approx(0, abs=1e-3)
    assert result["benefit_cost"] == pytest.approx((result["npv"] + costs) / costs)
    assert result["payback_year"] == 3
    assert 0.9 < result["risk"]["chance_to_pay"] <= 1


def test_a_cost_that_changes_nothing_never_pays(compared):
    baseline = goats()[0]
    result = compared(baseline, replace(baseline, name="B").with_changes({"proj.by_year.2.cost": 1100}))
    result = result["scenarios"][0]
    assert result["npv"] == pytest.approx(-1000)
    assert result["benefit_cost"] == pytest.approx(0, abs=1e-9)
    assert result["irr"] is None and "loses at any" in result["reasons"]["irr"]
    assert result["payback_year"] is None and "not paid back" in result["reasons"]["payback_year"]
    assert result["risk"]["chance_to_pay"] == 0
    assert list(result["risk"]["npv"]["quantiles"].values()) == pytest.approx([-1000] * 5)


def test_several_rates_of_return_are_all_named(compared):
    herd = goats(NO_RISK)[0]
    baseline = herd.with_changes({"proj.by_year.2.cost": 230_000})
    project = replace(herd, name="B").with_changes(
        {"proj.by_year.1.cost": 1e5, "proj.by_year.3.cost": 132_000}
    )
    result = compared(baseline, project)["scenarios"][0]
    assert result["irr"] is None and "several" in result["reasons"]["irr"]
    assert result["rates_of_return"] == pytest.approx([0.1, 0.2])


def test_a_vaccinated_herd_recovers_sooner(compared):
    shock = {f"proj.by_year.2.herd.death.{group}": 0.25 for group in GROUPS}
    result = compared(*goats(shock, shock))
    assert result["scenarios"][0]["years_to_recover"] < result["baseline"]["years_to_recover"]


def test_different_horizons_are_compared_over_the_shorter(compared):
    scenarios = goats({"proj.years": 6})
    result = compared(*scenarios)
    assert result["scenarios"][0]["npv"] == pytest.approx(present_value(*scenarios, 0.1, years=6))
    assert "compared up to year 6" in result["warnings"][0]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [({"currency": "EUR"}, "is in EUR and the baseline is in FCFA"), (NO_PRICES, "no animal prices")],
)
def test_money_that_cannot_be_compared_is_null_and_heads_are_still_compared(
    command, compared, changes, reason
):
    result = compared(*goats(project=changes))["scenarios"][0]
    assert result["npv"] is None and reason in result["reasons"]["npv"]
    assert result["steady1"]["margin_gain"] is None
    assert "has 113.9 animals at the end of year 10" in command(
        "compare", goats(project=changes), "--runs", "20"
    )


def test_two_steady_herds_are_appraised_on_their_yearly_margin(command, compared):
    scenarios = [
        without(scenario, "proj", "risk") for scenario in goats(project={"appraisal.steady_cost": 30_000})
    ]
    old, new = (dynmod_qt.run_scenario(scenario)["steady2"] for scenario in scenarios)
    gain = new["production"]["margin"] - old["production"]["margin"]
    result = compared(*scenarios)["scenarios"][0]["steady2"]
    assert result["benefit_cost"] == pytest.approx(gain / 30_000)
    values = [steady["production"]["value"]["stock"] for steady in (old, new)]
    assert result["herd_value_difference"] == pytest.approx(values[1] - values[0])
    assert "for a yearly cost of 30,000 FCFA" in command("compare", scenarios)


def test_a_scenario_with_no_solution_does_not_hide_the_others(compared):
    baseline, project = goats()
    barren = replace(baseline, name="Barren").with_changes(
        {"herd.parturition": 0, "proj.start_from": "steady1"}
    )
    result = compared(baseline, barren, project)
    assert [scenario["npv"] is None for scenario in result["scenarios"]] == [True, False]
    assert "Without births" in result["warnings"][0]


def test_a_drought_in_one_scenario_alone_is_pointed_out(compared):
    assert "equally often" in compared(*goats(NO_RISK))["warnings"][0]
    assert compared(*goats())["warnings"] == []


def test_only_the_inputs_that_differ_are_listed(command):
    text = command(
        "compare", goats(project={"herd.death.FA": 0.085, "herd.stillbirth": 0.04}), "--runs", "20"
    )
    assert "Death, adult females 12.0 % 8.5 %" in text
    assert "Project cost, years 2 to 10 (FCFA) – 20,000" in text
    assert "Stillbirth" not in text


def test_the_baseline_keeps_its_role_whatever_its_name_and_place(compared):
    first, second = goats(NO_RISK, NO_RISK | {"appraisal.role": "baseline"})
    aside = replace(first, name="Aside").with_changes({"appraisal.role": "left_out"})
    result = dynmod_qt.run(Study((aside, first, replace(second, name="Renamed"))))["compare"]
    assert (result["baseline"]["name"], [scenario["name"] for scenario in result["scenarios"]]) == (
        "Renamed",
        [first.name],
    )
    assert "compare" not in dynmod_qt.run(Study((aside, first)))
    assert compared(first, second)["baseline"]["name"] == first.name


@pytest.mark.parametrize(
    ("name", "flags", "message"),
    [
        (
            "compare",
            ["--discount", "10"],
            "--discount: Yearly discount rate: 10. It must be at least 0 and at most 1.",
        ),
        ("compare", ["--discount", "nan"], "Type a number"),
        ("compare", ["--discount", ""], "a value is needed"),
        ("risk", ["--runs", "1000000"], "at most 100,000"),
        ("risk", ["--seed", "1.5"], "whole number"),
    ],
)
def test_a_bad_flag_is_named(command, name, flags, message):
    assert message in command(name, goats(), *flags, status=2)


@pytest.mark.parametrize("typed", ["0.05", "0,05", "5%"])
def test_a_discount_rate_is_read_as_people_type_it(command, typed):
    assert (
        command("compare", goats(), "--discount", typed, "--runs", "1", "--json")["compare"]["discount"]
        == 0.05
    )


def test_commands_say_what_a_study_lacks(command):
    assert "Add a change to this one" in command("compare", goats()[:1], status=2)
    assert "need a projection" in command("risk", [without(goats()[0], "proj", "risk")], status=2)


def test_two_bad_years_cannot_share_a_name(command):
    twice = goats({"risk.bad_years[1].name": "drought (illustrative)", "risk.bad_years[1].probability": 0.1})
    assert "Rename one" in command("risk", twice, status=2)


def test_risk_runs_on_any_projection_and_agrees_with_it(command):
    scenarios = dynmod_qt.load_study(PROJ_CASE).scenarios
    flags = ("--runs", "4000", "--seed", "1", "--json")
    results = command("risk", scenarios, *flags)
    for scenario, result in zip(scenarios, results["scenarios"], strict=True):
        risk = result["risk"]
        for index, year in enumerate(dynmod_qt.run_scenario(scenario)["proj"]):
            size = sum(year["end"].values())
            assert risk["mean_size"][index] == pytest.approx(size, abs=3.5 * risk["standard_error"][index])
            assert risk["quantiles"]["0.05"][index] < size < risk["quantiles"]["0.95"][index]


def test_droughts_make_a_fall_likelier(command):
    dry, usual = (
        command("risk", goats(changes)[:1], "--runs", "400", "--json")["scenarios"][0]["risk"]
        for changes in ({}, NO_RISK)
    )
    assert dry["threshold"] == 20
    assert dry["below_threshold"][-1] > 2 * usual["below_threshold"][-1] > 0


def test_both_commands_speak_french(command):
    assert "Valeur actuelle nette" in command("compare", goats(), "--runs", "20", "--lang", "fr")
    assert "Moyenne des simulations" in command("risk", goats(), "--runs", "1", "--lang", "fr")


def test_a_new_cost_lowers_the_cash_flow_of_the_same_runs(command):
    cheap, dear = (
        command("risk", goats({"proj.by_year.2.cost": cost})[:1], "--runs", "50", "--json")["scenarios"][0][
            "risk"
        ]
        for cost in (0, 7000)
    )
    assert dear["mean_size"] == cheap["mean_size"]
    assert dear["cash_flow"]["mean"][1] == pytest.approx(cheap["cash_flow"]["mean"][1] - 7000)


def test_selling_off_the_herd_is_not_praised_for_its_rate_of_return(command):
    usual = goats(NO_RISK)[0]
    selling = replace(usual.with_changes({"herd.offtake.FA": 0.5}), name="Selling")
    text = command("compare", (usual, selling))
    assert "does not pay" in text and "only pays at discount rates above" in text
    assert "Rate of return" not in text.partition("does not pay")[0]


def test_unlike_starting_herds_are_pointed_out_wherever_a_net_present_value_is_given(command):
    scenarios = goats({**NO_RISK, "proj.start.FA": 61}, NO_RISK)
    assert "starts with 40.0 animals, against 80.0" in command("sensitivity", scenarios, "--result", "npv")
    text = command("compare", scenarios, "--runs", "100")
    assert "side by side, not ranked" in text and "pay" not in text.partition("Inputs that differ")[0]
