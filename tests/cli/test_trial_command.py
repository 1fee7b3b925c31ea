import json

import pytest

from dynmod_qt import Scenario, Study, example, load_study, save_study
from dynmod_qt.cli.program import main
from dynmod_qt.study.values import Values
from tests.analysis.trials import simulated_trial
from tests.record_files import written_rows


@pytest.fixture
def trial(tmp_path, capsys):
    def run(study, *options):
        save_study(study, tmp_path / "trial.dynmod")
        return main(["trial", str(tmp_path / "trial.dynmod"), *map(str, options)]), *capsys.readouterr()

    return run


def test_flags_replace_the_settings_of_the_study(trial):
    status, out, _err = trial(
        example("trial"), "--json", "--seed", 7, "--replicates", 150, "--resample", "herds"
    )
    found = json.loads(out)["trial"]
    assert status == 0
    assert [found["replicates"][key] for key in ("seed", "drawn", "resample")] == [7, 150, "herds"]
    assert found["treatments"]["a"]["column"] == "deworming"
    assert found["treatments"]["a"]["ratio"]["heads"]["percentile"][0] > 1


def test_records_alone_are_enough(trial):
    status, out, _err = trial(Study((Scenario("Sheep"),), Values(simulated_trial().under("records"))))
    assert status == 0
    assert "With drench, net offtake changes by +" in out


def test_the_exported_workbook_gives_the_same_trial(trial, tmp_path):
    study = Study((Scenario("Sheep"),), simulated_trial())
    first = trial(study, "--json", "--seed", 3, "--export", tmp_path / "trial.xlsx")
    assert first[0] == 0
    assert trial(load_study(tmp_path / "trial.xlsx"), "--json") == first


def test_bad_input_is_named(trial):
    assert "needs animal records" in trial(example("niger"))[2]
    assert "--seed" in trial(example("niger"), "--seed", "x")[2]


def test_a_trial_runs_from_tables_as_from_a_study(trial, tmp_path, capsys):
    shared = Values(simulated_trial().under("records"))
    names = {path.rpartition(".")[2]: name for path, name in shared.under("records.names").items()}
    tables = [
        written_rows(tmp_path, f"{key}.csv", shared[f"records.{key}"], names)
        for key in ("careers", "parturitions")
    ]
    from_study = trial(Study((Scenario("Sheep"),), shared), "--json", "--by", "drench")[1]
    assert main(["trial", *map(str, tables), "--json", "--by", "drench"]) == 0
    assert json.loads(capsys.readouterr().out)["trial"] == json.loads(from_study)["trial"]
