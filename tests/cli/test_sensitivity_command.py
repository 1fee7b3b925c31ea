import json
import subprocess
import sys
from pathlib import Path

import pytest

import dynmod_qt
from dynmod_qt import Scenario, Study
from dynmod_qt.cli.program import main

CASES = Path(__file__).parents[1] / "cases"
MALI = CASES / "steady2-mali.dynmod"


@pytest.fixture
def saved(tmp_path):
    def save(*scenarios):
        dynmod_qt.save_study(Study(scenarios), tmp_path / "study.dynmod")
        return tmp_path / "study.dynmod"

    return save


@pytest.fixture
def answer(capsys):
    def run(file, flags, scenario=0):
        assert main(["sensitivity", str(file), *flags.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)["scenarios"][scenario]["sensitivity"]

    return run


def example(key):
    return dynmod_qt.example(key).scenarios[0]


def test_the_mali_curves_give_the_published_picture(answer):
    found = answer(
        MALI, "--vary herd.parturition=0.3:0.8 --vary herd.death.J=0:0.4 --vary herd.death.A=0:40%"
    )
    curves = found["curves"]
    assert (found["section"], found["result"]) == ("steady2", "productivity")
    assert curves["herd.parturition"]["results"][::20] == pytest.approx([0.07, 0.14], abs=0.003)
    assert curves["herd.death.A"]["swing"] > 5 * curves["herd.death.J"]["swing"]
    typed = [
        scenario["steady2"]["productivity"]
        for scenario in dynmod_qt.run(dynmod_qt.load_study(MALI))["scenarios"]
    ]
    assert [curves[key]["results"][-1] for key in ("herd.death.J", "herd.death.A")] == pytest.approx(
        typed[3:]
    )


@pytest.mark.parametrize("section", ["steady1", "steady2", "proj"])
def test_default_ranges_put_births_then_adult_death_first_in_mali(answer, saved, section):
    curves = answer(saved(example("mali")), f"--section {section}")["curves"]
    assert list(curves)[:2] == ["herd.parturition", "herd.death.A"]
    assert curves["herd.death.A"]["swing"] > 4 * curves["herd.death.J"]["swing"]


def test_sobol_indices_are_given_by_parameter_and_repeat_with_the_seed(answer, saved):
    file = saved(dynmod_qt.load_study(MALI).scenarios[0])
    flags = "--vary herd.parturition=0.3:0.8 --vary herd.death.FJ+herd.death.MJ=0.05:0.2 "
    flags += "--vary herd.offtake.FA=0:0.5"
    found = answer(file, f"{flags} --method sobol --seed 1")
    assert found["first_order"]["herd.parturition"] > 0.9
    assert found["total_order"]["herd.offtake.FA"] == pytest.approx(0, abs=1e-12)  # Steady2 solves it
    assert sum(found["first_order"].values()) == pytest.approx(1, abs=0.01)
    low, high = found["total_order_interval"]["herd.parturition"]
    assert low < found["total_order"]["herd.parturition"] < high
    assert (found["runs"], found["no_solution"], found["invalid"]) == (5 * 4096, 0, 0)
    assert found == answer(file, f"{flags} --method sobol --seed 1")
    assert found["mean"] != answer(file, f"{flags} --method sobol --seed 2")["mean"]


def test_draws_with_no_result_are_counted_and_their_effect_is_told(answer, saved, capsys):
    file = saved(example("cattle").with_changes({f"herd.offtake.M{age}": 0 for age in "JSA"}))
    flags = "--method sobol --samples 256 --vary herd.offtake.FA=0:0.9 --vary herd.duration_months.FJ=0.5:2.5"
    found = answer(file, flags)
    assert found["invalid"] == found["runs"] / 4
    assert 0 < found["no_solution"] < found["runs"] * 0.75
    assert 0 < found["samples_used"]["herd.offtake.FA"] < 256
    main(["sensitivity", str(file), *flags.split()])
    text = " ".join(capsys.readouterr().out.split())
    assert f"Runs with no result: {found['invalid'] + found['no_solution']} of 1,024" in text
    assert "shares are then approximate" in text


def test_a_result_that_never_moves_has_no_indices(answer, saved):
    found = answer(saved(example("goats")), "--method sobol --samples 64 --section steady2 --result growth")
    assert set(found["first_order"].values()) == {None}


def test_goal_seek_finds_the_herd_that_yields_an_amount_of_milk(answer, saved):
    flags = "--method goal --vary steady1.size --result production.milk_litres --target 5000"
    sized = example("cattle").with_changes({"steady1.size": answer(saved(example("cattle")), flags)["value"]})
    assert dynmod_qt.run_scenario(sized)["steady1"]["production"]["milk_litres"] == pytest.approx(5000)


def test_best_offtake_keeps_to_the_bounds_given(answer, saved):
    flags = "--method offtake --maximise meat --per feed --growth 2% --females-per-male 10"
    found = answer(
        saved(example("goats")), f"{flags} --vary herd.offtake.J=0:0 --vary herd.offtake.FS=0.1:0.2"
    )
    assert found["offtake"]["MJ"] == 0 and 0.1 <= found["offtake"]["FS"] <= 0.2
    assert found["growth"] >= 0.02 and found["females_per_male"] <= 10
    assert found["yield"] > found["base"]["yield"]


def test_a_vaccine_breaks_even_when_its_cost_is_multiplied_by_its_benefit_cost_ratio(answer, saved):
    costs = {f"proj.by_year.{year}.cost": 20_000 for year in range(1, 21)}
    goats = example("goats").with_changes({"production.milk_price": None})
    file = saved(goats, Scenario("Vaccinated", goats.values.with_changes(costs | {"herd.death.FJ": 0.12})))
    found = answer(file, "--method goal --result npv --vary coefficients.cost", scenario=1)
    discounted_cost = sum(20_000 / 1.1**year for year in range(20))
    assert found["value"] == pytest.approx(1 + found["base"] / discounted_cost)
    curves = answer(
        file, "--result npv --vary herd.death.FJ=0.12:0.22 --vary coefficients.production.price=0:2", 1
    )
    assert curves["curves"]["herd.death.FJ"]["results"][-1] == pytest.approx(-discounted_cost)
    assert curves["curves"]["coefficients.production.price"]["results"][0] == pytest.approx(-discounted_cost)


def test_saved_settings_are_run_by_the_api_and_come_back_from_a_workbook(tmp_path):
    rows = (
        {"parameter": "herd.death.J", "low": 0.1, "high": 0.3, "distribution": "pert"},
        {"parameter": "herd.parturition"},
    )
    settings = {"method": "sobol", "samples": 128, "result": "production.meat_kg.production", "factors": rows}
    study = Study(
        (example("goats").with_changes({f"sensitivity.{key}": value for key, value in settings.items()}),)
    )
    assert set(dynmod_qt.run(study)["scenarios"][0]["sensitivity"]["total_order"]) == {
        row["parameter"] for row in rows
    }
    dynmod_qt.export(study, tmp_path / "goats.xlsx", "fr")
    assert dynmod_qt.load_study(tmp_path / "goats.xlsx") == study


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ("--vary herd.parturation=0.3:0.8", 2, "Did you mean “herd.parturition”?"),
        ("--vary herd.parturition=0.3", 2, "write the range as LOW:HIGH"),
        ("--vary herd.parturition=0.8:0.3", 2, "must be below the high value"),
        ("--vary herd.parturition=low:1", 2, "“low” is not one clear number"),
        ("--vary herd.parturition=0.3:nan", 2, "“nan” is not one clear number"),
        ("--vary steady2.hold.FA=1,250:2000", 2, "“1,250” is not one clear number"),
        ("--vary herd.parturition=0.3:0.8:beta", 2, "Choose from: uniform, PERT, normal"),
        ("--vary herd.death.A=5:40", 2, "Death, adults: 500\xa0%"),
        ("--vary herd.death.A+herd.parturition=0:0.5", 2, "must have the same unit"),
        ("--vary production.price.FA=1:2", 2, "has no value in this scenario"),
        ("--result production.margin", 2, "“Margin” needs “Price”"),
        ("--result grwth", 2, "Did you mean “growth”?"),
        ("--method sobol --samples 1000", 2, "such as 512 or 1024"),
        ("--method sobol --samples 1000000000", 2, "at most 65,536"),
        ("--target 1", 2, "add --method goal"),
        ("--section steady1", 2, "Herd size: a value is needed"),
        ("--section steady2 --year 3", 2, "applies to proj alone"),
        ("--method goal", 1, "does not depend on"),
        ("--method goal --vary herd.death.J --result productivity --target 0.5", 1, "The nearest is"),
        ("--method offtake --growth 0.5", 1, "growth is only"),
        ("--method offtake --females-per-male 0.01", 1, "Allow more females per male"),
    ],
)
def test_a_question_with_no_answer_says_why(capsys, flags, status, words):
    assert main(["sensitivity", str(MALI), *flags.split(), "--json"]) == status
    assert words in capsys.readouterr().err


def test_curves_need_no_scipy():
    script = f"import sys, dynmod_qt.cli.program as cli; cli.main(['sensitivity', {str(MALI)!r}])"
    script += "; sys.exit('scipy' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert done.returncode == 0 and b"Ranking" in done.stdout
