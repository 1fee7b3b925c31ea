"""Surveys with an interview in each row, through the command."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import dynmod_qt
from dynmod_qt.cli.program import main
from dynmod_qt.files.records.survey_headers import count_named
from dynmod_qt.records import survey
from dynmod_qt.records.simulation import Arm, simulate
from tests.record_files import SURVEY, written_rows
from tests.records.interviews import SPECIES, interviews, survey_rows

GOATS = ("--ages", "6", "14")


def test_one_interview_gives_the_rates_of_the_herd_tab(rates, tmp_path):
    scenario = dynmod_qt.load_study(
        Path(__file__).parents[1] / "cases" / "interview-herders.dynmod"
    ).scenarios[0]
    dynmod_qt.save_study(dynmod_qt.Study((scenario,)), tmp_path / "like.dynmod")
    told = dynmod_qt.run_scenario(scenario)["interview"]
    row = {
        path.removeprefix("interview."): count for path, count in scenario.values.under("interview").items()
    }
    found = rates(written_rows(tmp_path, "one.csv", [row]), "--like", tmp_path / "like.dynmod")[0]["survey"][
        "all"
    ]
    assert (found["growth"]["value"], found["productivity"]["value"]) == approx(
        (told["growth"], told["productivity"])
    )
    for name in ("death", "offtake"):
        assert {group: found["herd"][f"{name}.{group}"]["value"] for group in told["herd"][name]} == approx(
            told["herd"][name]
        )
    assert found["herd"]["culling"] == "in_offtake" and found["growth"]["by_herd"] is None


def test_a_phones_form_is_pooled_by_group_with_each_herds_own_year(rates):
    output, said = rates(SURVEY, "--by", "village", *GOATS)
    found = output["survey"]
    assert [(group["group"]["village"], group["interviews"], group["size"]) for group in found["groups"]] == [
        ("Hill", 3, 96),
        ("River", 3, 75),
    ]
    assert [found["herds"][0][key] for key in ("row", "start_size", "size", "yield")] == [2, 26, 31, 12]
    assert "Kept as grouping columns: “village”, “household”" in said
    born, dead, start, size = (
        np.array(column, float) for column in ([18, 25, 9], [6, 12, 2], [26, 44, 15], [31, 47, 18])
    )
    without = (sum(born - dead) - (born - dead)) / ((sum(start + size) - start - size) / 2)
    margin = 4.302653 * np.sqrt(2 * without.var())
    productivity = found["groups"][0]["productivity"]
    assert productivity["by_herd"]["high"] - productivity["value"] == approx(margin)


def test_without_ages_the_year_is_given_and_the_way_to_the_rates(rates):
    found = rates(SURVEY)[0]["survey"]
    assert "herd" not in found["all"] and "--species" in found["warnings"][-1]
    assert (
        rates(SURVEY, "--species", "goats")[0]["survey"]["all"]["herd"]["parturition"]["by_herd"]["herds"]
        == 6
    )


def test_villages_can_be_the_unit(rates):
    assert rates(SURVEY, "--herds", "village")[0]["survey"]["all"]["growth"]["by_herd"] is None


def test_a_total_column_is_not_counted_twice(rates):
    lines = SURVEY.splitlines()
    totals = ["deaths", *(herd for herd in (6, 12, 2, 5, 9, 3))]
    output, said = rates("".join(f"{line},{total}\n" for line, total in zip(lines, totals, strict=True)))
    assert output == rates(SURVEY)[0] and "“deaths” is mostly the sum" in said


def test_an_unknown_count_leaves_its_herd_out_until_it_is_said_to_be_none(rates):
    skipped = SURVEY.replace(",0,uuid", ",n/a,uuid")
    assert "--set purchases.FA=0" in rates(skipped, status=1)[1]
    assert rates(skipped, "--set", "purchases.FA=0")[0] == rates(SURVEY)[0]


def test_a_herd_that_died_out_counts_and_one_that_cannot_be_does_not(rates):
    rows = "today.FA,parturitions,born_alive,deaths\n" + "20,10,10,2\n" * 20 + "0,0,0,12\n3,30,30,0\n"
    found = rates(rows)[0]["survey"]
    assert (found["interviews"], found["all"]["deaths"], found["left_out"][0]["row"]) == (21, 52, 23)


def test_a_survey_survives_its_workbook(rates, tmp_path, capsys):
    found, _said = rates(
        SURVEY.replace("Hill", "=1+1"),
        "--by",
        "village",
        "--species",
        "goats",
        "--export",
        tmp_path / "survey.xlsx",
    )
    assert main(["run", str(tmp_path / "survey.xlsx"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["survey"] == found["survey"]


@pytest.mark.parametrize("words", [("--ages", "14", "6"), ("--months", "6"), ("--by", "sex")])
def test_options_that_do_not_fit_are_refused(rates, words):
    assert words[0] in (said := rates(SURVEY, *words, status=2)[1]) or words[1] in said


def test_batches_of_herds_give_nearly_the_intervals_of_single_herds(rates, tmp_path, monkeypatch):
    goats = SPECIES["goats"]
    told = interviews(
        *simulate([Arm(goats, 600, 15)], seed=1, years=1, herd_variation=0.5), goats, "2020-12-31"
    )
    path = written_rows(tmp_path, "many.csv", survey_rows(told))
    in_batches = rates(path)[0]["survey"]["all"]["growth"]["by_herd"]
    monkeypatch.setattr(survey, "MOST_LEFT_OUT_IN_TURN", 600)
    singly = rates(path)[0]["survey"]["all"]["growth"]["by_herd"]
    assert (in_batches["herds"], singly["herds"]) == (200, 600)
    assert in_batches["standard_error"] == approx(singly["standard_error"], rel=0.15)


@pytest.mark.parametrize(
    ("header", "path"),
    [
        ("Agnelles (0-6 mois)", "today.FJ"),
        ("Agneaux mâles (0-6 mois)", "today.MJ"),
        ("Antenaises", "today.FS"),
        ("Antenais", "today.MS"),
        ("Nb d'agnelages (12 mois)", "parturitions"),
        ("Agneaux nés vivants", "born_alive"),
        ("Mort-nés", "stillborn"),
        ("Brebis mortes", "deaths.FA"),
        ("Morts adultes", "deaths.FS+FA+MS+MA"),
        ("Number of kids sold", "offtake.FJ+MJ"),
        ("Achetés", "purchases.FJ+FS+FA+MJ+MS+MA"),
        ("Died", "deaths.FJ+FS+FA+MJ+MS+MA"),
        ("Brebis (kg)", ""),
        ("Prix des brebis vendues", ""),
        ("Agnelles nées", ""),
    ],
)
def test_everyday_headers(header, path):
    assert count_named(header) == path


FLOCKS = "Brebis,Agnelles,Naissances,Agnelages,Agneaux morts,Vendus,Abattus\n" + "20,8,16,14,4,3,2\n" * 3


def test_lambs_are_of_both_sexes_unless_the_females_have_a_column(rates):
    def death(table):
        found = rates(table, "--species", "sheep")[0]["survey"]["all"]["herd"]
        return found["death.FJ"]["events"], found["death.MJ"]["events"]

    assert death(FLOCKS) == approx((6, 6), rel=1e-6)
    assert death(FLOCKS.replace("Abattus", "Agnelles mortes")) == (6, 12)


def test_slaughters_are_offtake_and_doubts_about_sexes_and_species_are_said(rates):
    found = rates(FLOCKS, "--species", "cattle")[0]["survey"]
    assert found["all"]["offtake"] == 15
    assert (
        "of sheep, and the scenario of cattle" in found["warnings"][0]
        and "not split by sex" in found["warnings"][1]
    )
