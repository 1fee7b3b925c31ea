import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dynmod_qt
from dynmod_qt import InputError, Study
from dynmod_qt.study.changes import AIMS, AnimalsChange, ProjectChange, ShockChange, change_of, with_change
from dynmod_qt.study.editing import edited
from dynmod_qt.study.schema import study_from_dict, study_to_dict
from dynmod_qt.study.variants import variant, with_scenario_followed, without_scenario

PATHS = (
    "herd.death.FJ",
    "herd.parturition",
    "proj.ceiling.heads",
    "proj.by_year.2.cost",
    "risk.runs",
    "notes",
)
EDITS = st.lists(
    st.tuples(st.integers(0, 2), st.sampled_from(PATHS), st.sampled_from([None, 0.22, 0.5]), st.booleans()),
    max_size=8,
)


def family():
    goats = replace(dynmod_qt.example("goats").scenarios[0], name="A")
    child = variant(goats, "B", {"herd.death.FA": 0.05})
    return Study((goats, child, variant(child, "C", {"herd.prolificacy": 2})))


def after(edits):
    study = family()
    for index, path, value, is_cleared in edits:
        value = value and (str(value) if path == "notes" else 7 if path == "risk.runs" else value)
        study = edited(study, index, {path: None if is_cleared else value}, [path] if is_cleared else [])
    return study


def values_at(study, path):
    return [scenario.values.get(path) for scenario in study.scenarios]


def test_variants_follow_their_base_except_in_what_is_their_own():
    study = edited(family(), 0, {"herd.death.FA": 0.3, "herd.parturition": 1.5, "notes": "Mine"})
    assert values_at(study, "herd.parturition") == [1.5] * 3
    assert values_at(study, "herd.death.FA") == [0.3, 0.05, 0.05]
    assert values_at(study, "notes") == ["Mine", None, None]
    assert values_at(edited(study, 1, {"herd.death.FA": ""}, ["herd.death.FA"]), "herd.death.FA") == [0.3] * 3


def test_an_own_value_stays_own_when_the_base_passes_through_it():
    study = edited(family(), 0, {"herd.death.FA": 0.05})
    study = study_from_dict(study_to_dict(study))
    assert values_at(edited(study, 0, {"herd.death.FA": 0.2}), "herd.death.FA") == [0.2, 0.05, 0.05]


def test_a_file_holds_only_what_differs_and_null_removes():
    study = edited(edited(family(), 0, {"proj.ceiling.heads": 50}), 1, {"proj.ceiling.heads": None})
    saved = study_to_dict(study)["scenarios"][1]
    assert saved == {"name": "B", "based_on": "A", "herd": {"death": {"FA": 0.05}}, "proj": {"ceiling": None}}


@given(EDITS)
def test_any_family_comes_back_whole_from_its_file_in_any_order(edits):
    study = after(edits)
    content = json.loads(json.dumps(study_to_dict(study)))
    assert study_from_dict(content) == study
    content["scenarios"].reverse()
    assert study_from_dict(content).scenarios == study.scenarios[::-1]


@given(EDITS, st.integers(0, 2))
def test_deleting_or_renaming_a_base_loses_nothing(edits, index):
    study = after(edits)
    kept = [scenario.values for scenario in study.scenarios]
    assert [scenario.values for scenario in without_scenario(study, index).scenarios] == kept[:index] + kept[
        index + 1 :
    ]
    renamed = with_scenario_followed(study, index, replace(study.scenarios[index], name="New"))
    assert [scenario.values for scenario in renamed.scenarios] == kept
    assert values_at(edited(renamed, 0, {"herd.stillbirth": 0.1}), "herd.stillbirth") == [0.1] * 3


def test_a_family_comes_back_from_its_workbook_still_inheriting(tmp_path):
    study = edited(family(), 0, {"proj.ceiling.heads": 50, "proj.by_year.2.cost": 10})
    study = edited(study, 1, {"proj.ceiling.heads": None, "herd.parturition": 1.2})
    study = with_change(study, 2, ShockChange("Drought", 3, share_dying=0.3))
    dynmod_qt.export(study, tmp_path / "family.xlsx", "fr")
    assert dynmod_qt.load_study(tmp_path / "family.xlsx") == study


def test_a_variant_runs_exports_and_saves_without_its_base(tmp_path):
    study = family()
    alone = Study(study.scenarios[2:])
    assert dynmod_qt.run_scenario(alone.scenarios[0]) == dynmod_qt.run(study)["scenarios"][2]
    dynmod_qt.save_study(alone, tmp_path / "alone.dynmod")
    dynmod_qt.export(alone, tmp_path / "alone.xlsx")
    for name in ("alone.dynmod", "alone.xlsx"):
        assert dynmod_qt.load_study(tmp_path / name).scenarios[0].values == alone.scenarios[0].values


@pytest.mark.parametrize(
    ("bases", "message"),
    [
        ((None, "AA"), "“B” is based on “AA”, and no scenario has that name. Did you mean “A”?"),
        (("B", "A"), "in a circle: A → B → A"),
        ((None, "B"), "in a circle: B → B"),
        ((None, 3), "It must be text in quotes"),
    ],
)
def test_a_missing_base_or_a_circle_is_refused(bases, message):
    scenarios = [{"name": name, "based_on": base} for name, base in zip("AB", bases, strict=True)]
    with pytest.raises(InputError, match=message.replace("?", "")):
        study_from_dict({"format": 1, "scenarios": scenarios})


@pytest.mark.parametrize(
    "change",
    [
        ProjectChange({AIMS[1]: 0.3, AIMS[3]: 0.1}, 0.5, 1.25, 150, 2000, 40_000),
        AnimalsChange(3, dict.fromkeys(("FJ", "FS", "FA", "MJ", "MS", "MA"), 2), False, 500),
    ],
)
def test_the_form_reads_back_what_it_wrote_also_on_top_of_another_change(change):
    study = with_change(family(), 1, ProjectChange({AIMS[0]: 0.2}, cost_per_head=100, set_up_cost=5))
    assert change_of(with_change(study, 2, change), 2) == change


def test_a_change_that_adds_to_a_change_follows_an_edit_of_the_first():
    study = with_change(family(), 1, ProjectChange({AIMS[0]: 0.2}, cost_per_head=100))
    study = with_change(study, 2, ProjectChange({AIMS[0]: 0.5}, cost_per_head=50))
    assert values_at(study, "coefficients.herd.death.FA") == [None, 0.8, 0.4]
    study = with_change(study, 1, ProjectChange({AIMS[0]: 0.1}, cost_per_head=10))
    assert values_at(study, "coefficients.herd.death.FA") == [None, 0.9, 0.45]
    assert values_at(study, "proj.cost_per_head") == [None, 10, 60]
    assert study.scenarios[2].values["herd.prolificacy"] == 2


def test_a_share_that_dies_over_the_year_is_shortened_for_short_groups():
    study = with_change(family(), 1, ShockChange("Drought", 2, share_dying=0.36))
    (row,) = study.scenarios[1].values["proj.events"]
    assert (row["extra_death_FA"], row["extra_death_FJ"]) == (0.36, 0.2)
    assert change_of(study, 1).share_dying == 0.36
