import shutil
from dataclasses import replace

import openpyxl
import pytest
from pytest import approx

import dynmod_qt
from dynmod_qt.cli.program import main


def exercise(**changes):
    study = dynmod_qt.example("exercise")
    return replace(
        study, shared=study.shared.with_changes({f"exercise.{key}": value for key, value in changes.items()})
    )


def hand_out(study, folder, *options):
    dynmod_qt.save_study(study, teachers := folder.with_suffix(".dynmod"))
    return main(["class", str(teachers), "-o", str(folder), *options])


def rows_of(path):
    return list(openpyxl.load_workbook(path).active.values)[1:]


def test_each_student_has_other_numbers_within_the_ranges_and_their_own_answers(tmp_path):
    assert hand_out(exercise(), tmp_path / "a", "--students", "12", "--seed", "4") == 0
    rows = rows_of(tmp_path / "a" / "answers.xlsx")
    assert len({row[1:4] for row in rows}) == 12
    for file, productivity, vaccinated, heads, *_drawn in rows:
        (herd,) = dynmod_qt.load_study(tmp_path / "a" / file).scenarios
        values = herd.values
        assert values["steady1.size"] in range(25, 81) and 1 <= values["herd.parturition"] <= 1.5
        assert 0.18 <= values["herd.death.FJ"] == values["herd.death.MJ"] <= 0.35
        assert productivity == approx(100 * dynmod_qt.run_scenario(herd)["steady1"]["productivity"])
        healthier = herd.with_changes({"herd.death.FJ": 0.1, "herd.death.MJ": 0.1})
        assert vaccinated == approx(100 * dynmod_qt.run_scenario(healthier)["steady1"]["productivity"])
        sold = dynmod_qt.run_scenario(herd.with_changes({"herd.offtake.FA": 0.4}))
        assert heads == approx(sum(sold["proj"][4]["end"].values()))
    hand_out(exercise(), tmp_path / "b", "--students", "12", "--seed", "4")
    hand_out(exercise(), tmp_path / "c", "--students", "12", "--seed", "5")
    assert rows_of(tmp_path / "b" / "answers.xlsx") == rows != rows_of(tmp_path / "c" / "answers.xlsx")


def test_ranges_that_often_have_no_stable_herd_still_give_solvable_studies(tmp_path):
    wild = (
        {"parameter": "herd.parturition", "low": 0, "high": 2},
        {"parameter": "herd.offtake.M", "low": 0, "high": 0.2},
        {"parameter": "herd.death.MA", "low": 0, "high": 0.01},
        {"parameter": "herd.duration_months.MA", "low": 300, "high": 400},
    )
    assert hand_out(exercise(ranges=wild), tmp_path / "a", "--students", "8") == 0
    for file in (tmp_path / "a").glob("*.dynmod"):
        assert "error" not in dynmod_qt.run(dynmod_qt.load_study(file))["scenarios"][0]["steady1"]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"ranges": None}, "same herd"),
        ({"ranges": ({"parameter": "production.price.FA", "low": 1, "high": 9e4},)}, "different answers"),
        ({"ranges": ({"parameter": "herd.parturition", "low": 0, "high": 0},)}, "no such result"),
        ({"ranges": ({"parameter": "herd.death.J", "low": 0.3, "high": 0.1},)}, "Swap them"),
        ({"ranges": ({"parameter": "herd.death.J", "low": 0.3, "high": 1.4},)}, "140"),
        ({"questions": None}, "no question"),
        ({"questions": ({"result": "nutrition.methane_kg"},)}, "needs"),
        ({"questions": ({"result": "growth", "parameter": "herd.parturition"},)}, "a value is needed"),
        ({"questions": ({"result": "end", "section": "proj", "year": 50},)}, "row 1"),
    ],
)
def test_an_exercise_that_cannot_be_handed_out_says_why_and_writes_nothing(tmp_path, capsys, changes, said):
    assert hand_out(exercise(**changes), tmp_path / "a", "--students", "3") == 2
    assert said in capsys.readouterr().err and not (tmp_path / "a").exists()


def test_students_work_and_marks_are_never_written_over(tmp_path):
    marks = ["marks", str(tmp_path / "a"), "-o", str(tmp_path / "marks.xlsx")]
    assert [hand_out(exercise(), tmp_path / "a", "--students", "2") for _run in range(2)] == [0, 2]
    assert [main(marks), main(marks)] == [0, 2]


def test_every_returned_file_has_a_row(tmp_path):
    folder = tmp_path / "a"
    hand_out(exercise(), folder, "--students", "3")
    (first, right, *_others), (second, *_rest), _third = rows_of(folder / "answers.xlsx")
    study = dynmod_qt.load_study(folder / first)
    answers = {"exercise.questions[0].answer": round(right, 1), "exercise.questions[1].answer": right}
    answered = replace(study, shared=study.shared.with_changes({**answers, "exercise.student": "=Awa"}))
    dynmod_qt.save_study(answered, folder / first)
    shutil.copy(folder / first, folder / "twin.dynmod")
    study = dynmod_qt.load_study(folder / second)
    dynmod_qt.save_study(
        study.with_scenario(0, study.scenarios[0].with_changes({"steady1.size": 7})), folder / second
    )
    (folder / "z.dynmod").write_text("{")
    assert main(["marks", str(folder), "-o", str(tmp_path / "marks.xlsx")]) == 0
    awa, changed, idle, twin, broken = rows_of(tmp_path / "marks.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "marks.xlsx").active
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert sheet.column_dimensions["A"].width > len(sheet["A2"].value)
    assert awa[1:5] == twin[1:5] == ("=Awa", 1, 1, 3) and "same student's copy" in twin[5]
    assert "were changed" in changed[5] and idle[5] == "It holds no answer."
    assert broken[3] is None and "JSON" in broken[5]
