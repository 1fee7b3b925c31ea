import json
import os
import subprocess
import sys

import pytest

from dynmod_qt import load_study
from dynmod_qt.cli.program import main
from dynmod_qt.study.examples.index import EXAMPLES
from tests.cases import FOLDER, case, leaves


@pytest.fixture
def run(tmp_path, capsys):
    def run_study(content, *options):
        path = tmp_path / "herd.dynmod"
        path.write_text(content if isinstance(content, str) else json.dumps(content), "utf-8")
        status = main(["run", str(path), *options])
        return status, *capsys.readouterr()

    return run_study


@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.glob("*.dynmod")))
def test_the_reference_cases_hold(run, name):
    status, out, _err = run(case(name), "--json")
    found = dict(leaves(json.loads(out)))
    expected = json.loads((FOLDER / f"{name}.expected.json").read_text("utf-8"))
    assert status == 0
    for path, value in leaves(
        {key: expected[key] for key in ("scenarios", "compare", "territories") if key in expected}
    ):
        margin = 1e-3 if path.endswith("stock_change") else 1e-7
        is_number = isinstance(value, int | float)
        assert found[path] == (pytest.approx(value, rel=1e-6, abs=margin) if is_number else value), path
    for published in expected["published"]:
        assert found[published["path"]] == pytest.approx(published["value"], abs=published["within"])


def test_the_real_command_speaks_french_without_a_display_or_qt():
    script = (
        "import sys; from dynmod_qt.cli.program import main; status = main();"
        "assert 'PySide6' not in sys.modules; sys.exit(status)"
    )
    environment = {
        key: value for key, value in os.environ.items() if key not in ("DISPLAY", "QT_QPA_PLATFORM")
    }
    command = [sys.executable, "-c", script, "--lang", "fr", "run", str(FOLDER / "steady1-cattle.dynmod")]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)
    assert done.returncode == 0, done.stderr
    assert "Rendement numérique  13,5\xa0%" in done.stdout


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"FA": 0.03', '"FA": 1.3', "herd.death.FA: Death, adult females: 130\xa0%. It must be at least 0"),
        ('"parturition": 0.5,', "", "herd.parturition: Parturition rate: a value is needed"),
        ('"parturition"', '"parturiton"', "Unknown key “herd.parturiton”. Did you mean “herd.parturition”?"),
        ('"steady1"', '"steady_1"', "Unknown key “steady_1”. Did you mean “steady1”?"),
        ('"size": 50', '"size": true', "“steady1.size” is True. It must be a number."),
        ('"size": 50', '"size": NaN', "steady1.size: Herd size: “nan”"),
        ('"size": 50', '"size": "50"', "This is text, not a number"),
        ('"size": 50', '"size": 50, "size": 60', "“size” is given twice"),
        ('"size": 50', "", "Herd size: a value is needed"),
        ('"format": 1', '"format": 2', "Install a newer version"),
        ('"step": "month"', '"step": "year"', "Choose from: month, fortnight, week, day."),
        ('"FJ": 12,', '"FJ": 0.5,', "0.5 months is less than one time step"),
        ('"FJ": 20,', "", "Weight on entry, juvenile females: a value is needed"),
        ('"name": "Cattle",', '"name": "Cattle"', "Line 1, column"),
    ],
)
def test_bad_input_is_named_with_no_traceback(run, old, new, message):
    status, out, err = run(json.dumps(case("steady1-cattle")).replace(old, new, 1))
    assert (status, out) == (2, "")
    assert message in err and "herd.dynmod" in err and "Traceback" not in err


def test_a_section_with_no_solution_does_not_stop_the_others(run):
    study = case("proj")
    study["scenarios"][0]["herd"]["parturition"] = 0
    study["scenarios"][0]["steady1"] = {"size": 10}
    status, out, err = run(study, "--json")
    results = json.loads(out)["scenarios"][0]
    assert status == 1
    assert "Without births" in results["steady1"]["error"] and "Without births" in err
    assert len(results["proj"]) == 8


def test_a_ratio_over_zero_is_null_in_json_and_a_dash_in_tables(run):
    assert json.loads(run(case("proj"), "--json")[1])["scenarios"][1]["proj"][0]["growth"] is None
    assert "Mean growth    –" in run(case("proj"))[1]


def test_a_name_cannot_restyle_the_terminal(run):
    study = case("steady1-cattle")
    study["scenarios"][0]["name"] = "\x1b[31mRed"
    assert "[31mRed" in (out := run(study)[1]) and "\x1b" not in out


def test_an_exported_workbook_runs_to_the_same_results_and_is_never_its_own_output(run, tmp_path, capsys):
    book = str(tmp_path / "out.xlsx")
    _status, first, _err = run(case("proj"), "--json", "--export", book)
    assert main(["run", book, "--json"]) == 0
    assert capsys.readouterr().out == first
    assert main(["run", book, "--export", book]) == 2
    assert "is also the input" in capsys.readouterr().err


def test_examples_are_written_whole_and_never_over_an_edited_copy(tmp_path, capsys):
    assert main(["examples", str(tmp_path)]) == 0
    assert {path.stem: load_study(path) for path in tmp_path.iterdir()} == {
        key: example.build() for key, example in EXAMPLES.items()
    }
    (tmp_path / "mali.dynmod").write_text("mine")
    assert main(["examples", str(tmp_path)]) == 2
    assert (tmp_path / "mali.dynmod").read_text() == "mine"


def test_figures_that_cannot_be_used_are_pointed_out(run):
    study = case("steady2-mali")
    scenario = study["scenarios"][0]
    scenario["production"] = {"milking_days": 100, "milk_litres_per_day": 1, "milk_price": 300}
    scenario["herd"]["duration_months"]["MJ"] = 1
    scenario["steady2"]["hold"]["MJ"] = 31 * 0.53 / 12 / 2
    out = " ".join(run(study)[1].split())
    assert "“Milk price” is not used, because “Price” is empty." in out
    assert "The juvenile males last one time step" in out


@pytest.mark.parametrize(("cows", "productivity"), [(35, 0.119), (39, 0.127)])
def test_more_cows_among_malis_adults_give_what_the_manual_says(run, cows, productivity):
    study = case("steady2-mali")
    study["scenarios"][0]["steady2"]["hold"] = {"FA": cows, "MA": 53 - cows}
    found = json.loads(run(study, "--json")[1])["scenarios"][0]["steady2"]
    assert found["productivity"] == pytest.approx(productivity, abs=5e-4)
