import json
import math

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from dynmod_qt.cli.program import main
from dynmod_qt.files.opening import load_valid_study
from dynmod_qt.files.records import kinds
from dynmod_qt.files.records.reading import read_records
from dynmod_qt.files.tables.choices import Choices
from dynmod_qt.files.tables.source import open_table
from dynmod_qt.files.tables.writing import write_template
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.text.language import speaking
from tests.record_files import FLOCK, IMPOSSIBLE, IMPOSSIBLE_LAMBINGS, LAMBINGS, LAMBS, written, written_rows

USE_THE_OTHERS = ("--left-out", "ignore")


@pytest.fixture
def rates(tmp_path, capsys):
    """Runs the command on tables given as text or paths. Returns its JSON, or what it said if it refuses."""

    def run(*words, status=0):
        words = [written(tmp_path, f"{at}.csv", w) if "\n" in str(w) else w for at, w in enumerate(words)]
        code = main(["rates", *map(str, words), "--json"])
        printed = capsys.readouterr()
        assert code == status, printed.err
        return printed.err if status else json.loads(printed.out)

    return run


@pytest.fixture(scope="module")
def trial(tmp_path_factory):
    folder, shared = tmp_path_factory.mktemp("trial"), EXAMPLES["trial"].build().shared
    names = {path.rpartition(".")[2]: name for path, name in shared.under("records.names").items()}
    return [
        written_rows(folder, f"{key}.csv", shared[f"records.{key}"], names)
        for key in ("careers", "parturitions")
    ]


def values(branch):
    return {key: estimate["value"] for key, estimate in branch.items()}


def test_sales_hide_lamb_deaths_as_published(rates):
    pooled = rates(LAMBS)["counts"]["all"]
    published = {"crude": 0.224, "corrected": 0.274, "corrected_from_hazard": 0.275, "hazard": 0.321}
    published |= {"hazard_without_time": 0.317, "crude_from_hazards": 0.217}
    assert values(pooled["death"]) == approx(published, abs=5e-4)
    others = pooled["offtake"]["crude"], pooled["offtake"]["hazard"], pooled["survival"]
    assert [estimate["value"] for estimate in others] == approx([0.366, 0.525, 0.410], abs=5e-4)
    monthly = rates("n,deaths,offtakes,animal_months\n697,156,255,6097\n")["counts"]["all"]["death"]
    assert monthly["corrected_from_short_periods"]["value"] == approx(0.267, abs=5e-4)


def test_treated_lambs_differ_from_controls_as_published(rates):
    found = rates(LAMBS, "--by", "group")["groups"]
    treated = found["factors"]["group"]["levels"]["TREATED"]
    for way, published in (
        ("corrected", (0.1364, 0.0365, 0.0649, 0.2079)),
        ("hazard", (0.1732, 0.0503, 0.0746, 0.2719)),
    ):
        gap = treated[f"{way}_difference"]
        assert [gap[key] for key in ("value", "standard_error", "low", "high")] == approx(published, abs=1e-4)
    logit, poisson = found["regressions"]["logit"], found["regressions"]["poisson"]
    assert [term["value"] for term in logit["coefficients"]] == approx([-0.6884, -0.7078], abs=1e-4)
    assert [term["standard_error"] for term in logit["coefficients"]] == approx([0.1191, 0.1978], abs=1e-4)
    assert [logit["tests"][0]["drop"], poisson["tests"][0]["drop"]] == approx([13.3128, 11.5951], abs=1e-4)
    assert poisson["coefficients"][1]["statistic"] == approx(-3.31, abs=5e-3)
    assert poisson["by_aic"][0]["terms"] == [["group"]]


def test_the_control_is_the_reference_wherever_its_row_is(rates):
    header, control, treated = LAMBS.splitlines()
    found = rates(f"{header}\n{treated}\n{control}\n", "--by", "group")["groups"]
    assert found["factors"]["group"]["reference"] == "CTRL"
    assert found["regressions"]["logit"]["coefficients"][1]["value"] == approx(-0.7078, abs=1e-4)


def test_a_group_with_no_deaths_gets_an_exact_interval_and_a_note(rates):
    found = rates("group,n,deaths\nsick,40,12\nwell,40,0\n", "--by", "group")["groups"]
    well = found["factors"]["group"]["levels"]["well"]
    assert well["corrected"]["high"] == approx(1 - 0.025 ** (1 / 40))
    assert well["hazard_difference"]["exact"] and well["hazard_difference"]["p_value"] < 0.001
    assert found["regressions"]["poisson"]["coefficients"][1]["value"] is None
    assert any("group = well" in note for note in found["notes"])


def test_sales_that_were_not_counted_give_no_offtake_rate(rates):
    assert "offtake" not in rates("n,deaths\n40,12\n")["counts"]["all"]


@pytest.mark.parametrize(("sold", "said"), [(0, "nothing to correct"), (10, "with no sales, 0.0")])
def test_only_a_sheet_without_sales_has_nothing_to_correct(tmp_path, capsys, sold, said):
    assert main(["rates", str(written(tmp_path, "flock.csv", f"n,deaths,sold\n40,0,{sold}\n"))]) == 0
    assert said in " ".join(capsys.readouterr().out.split())


def test_counts_that_do_not_balance_are_named_by_row(rates):
    found = rates("start,born,died,sold,end\n40,10,5,5,40\n30,0,2,3,27\n")["counts"]["warnings"]
    assert len(found) == 1
    assert "Row 2" in found[0] and "is 25, but 27" in found[0]


def test_impossible_records_are_listed_by_their_row_and_change_nothing(rates):
    clean = rates(FLOCK, LAMBINGS)["records"]
    dirty = rates(LAMBINGS + IMPOSSIBLE_LAMBINGS, FLOCK + IMPOSSIBLE, *USE_THE_OTHERS)["records"]
    reasons = {(record["table"], record["row"]): record["reason"] for record in dirty["left_out"]}
    expected = {
        ("careers", 6): "before birth",
        ("careers", 7): "already used in row 2",
        ("careers", 8): "soon",
        ("careers", 9): "eaten",
        ("parturitions", 5): "is a male",
        ("parturitions", 6): "not in the careers",
        ("parturitions", 7): "was left out",
    }
    assert list(reasons) == list(expected)
    assert all(words in reasons[place] for place, words in expected.items()), reasons
    assert "left out to give rates: 4 of 8" in dirty["warnings"][-1]
    assert dirty | {"left_out": [], "warnings": dirty["warnings"][1:-1]} == clean


def test_reproduction_is_per_female_of_breeding_age(rates):
    found = rates(FLOCK, LAMBINGS, "--breeding-from", 12)["records"]["reproduction"]["all"]
    years = (730 + 396 + 275) / 365
    assert found["female_years"] == approx(years)
    assert found["parturition"]["value"] == approx(3 / years)
    assert [found[key]["value"] for key in ("prolificacy", "stillbirth")] == approx([5 / 3, 1 / 5])
    assert found["young_alive"]["12"]["value"] == approx(4 / years)


def test_without_parturitions_there_is_no_rate_of_reproduction(rates):
    found = rates(FLOCK)["records"]
    assert found["parturitions"] is None and "reproduction" not in found


def test_a_french_sheet_gives_the_same_rates(rates, tmp_path):
    french = (
        "Boucle;Troupeau;Sexe;Date de naissance;Date d'entrée;Date de sortie;Cause de sortie\n"
        "e1;nord;Femelle;01/03/2018;01/01/2021;;\n"
        "e2;nord;f;10/05/2019;01/01/2021;01/02/2022;Mort\n"
        "r1;sud;Mâle;01/02/2019;01/01/2021;20/07/2021;vendu\n"
        "l1;sud;F;01/04/2021;;;présente\n"
    )
    path = written(tmp_path, "suivi.csv", french, "cp1252")
    assert (
        rates(path, "--survey-end", "2022-12-31")["records"]
        == rates(FLOCK.replace("herd", "Troupeau"))["records"]
    )
    assert "no exit date: 2. Leaving them out would overstate" in rates(path, status=1)


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("layout", [kinds.COUNTS, kinds.CAREERS, kinds.PARTURITIONS, kinds.SURVEY])
def test_every_column_of_a_template_is_recognised(tmp_path, language, layout):
    with speaking(language):
        write_template(tmp_path / "empty.xlsx", kinds.template_columns(layout))
    table = read_records(open_table(tmp_path / "empty.xlsx"), layout, Choices())
    assert table.layout.matches.keys() == {column.path for column in layout.own_columns}


def test_options_go_to_the_table_that_has_their_column(rates):
    renamed = rates(
        FLOCK.replace("animal,", "code,"),
        LAMBINGS.replace("dam,", "ewe,"),
        *("--column", "animal=code", "--column", "dam=ewe"),
    )
    assert renamed == rates(FLOCK, LAMBINGS)


@pytest.mark.parametrize(
    "by",
    ["sex,age", "season", "year", "cohort,age", "period", "age,season", "deworming,year", "herd", "none"],
)
def test_every_grouping_shares_out_the_same_deaths_time_and_parturitions(rates, trial, by, monkeypatch):
    monkeypatch.setattr("dynmod_qt.analysis.records.comparison._FAMILIES", ())
    found = rates(*trial, "--by", by, "--age-bands", "0 12 36")["records"]
    for key in ("deaths", "offtakes", "years_at_risk"):
        assert sum(group[key] for group in found["groups"]) == approx(found["all"][key])
    breeding = found["reproduction"]
    assert (
        sum(group["parturition"]["events"] for group in breeding["groups"])
        == breeding["all"]["parturition"]["events"]
        > 500
    )


def test_a_death_falls_in_its_own_season_and_year(rates):
    groups = rates(FLOCK, "--by", "season,year", "--season-starts", "3 7 11")["records"]["groups"]
    assert [group["group"] for group in groups if group["deaths"]] == [{"season": "11-2", "year": "2022"}]


def test_the_simulated_effects_come_back_within_their_intervals(rates, trial):
    for event, truths in (("death", (0.6, 0.85)), ("parturition", (1.1, 1))):
        found = rates(*trial, "--by", "deworming", "--by", "vaccination", "--event", event)["groups"]
        poisson = found["regressions"]["poisson"]
        assert poisson["degrees_of_freedom"] == 20 - 3
        for effect, truth in zip(poisson["coefficients"][1:], truths, strict=True):
            assert effect["low"] < math.log(truth) < effect["high"]


def test_an_exported_workbook_holds_the_results_and_the_records_as_they_were(rates, tmp_path, capsys):
    book = tmp_path / "rates.xlsx"
    found = rates(
        FLOCK.replace("north", "=1+1") + IMPOSSIBLE,
        LAMBINGS,
        "--by",
        "herd",
        "--export",
        book,
        *USE_THE_OTHERS,
    )
    cells = [cell for sheet in openpyxl.load_workbook(book) for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    assert {"Records left out (fixed)", "Deviance tests (fixed)"} <= {cell.value for cell in cells}
    assert len(load_valid_study(book).shared["records.careers"]) == 8
    assert main(["run", str(book), "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == found


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ((LAMBS, "--by", "village"), "no column “village”. Choose from: group"),
        ((LAMBS, "--width", "month"), "--width: "),
        ((FLOCK, "--width", "decade"), "--width: "),
        ((FLOCK, "--age-bands", "0,5"), "--age-bands: "),
        ((LAMBINGS,), "Give the table of careers too"),
        ((FLOCK, FLOCK), "No column was found for: Date"),
        (("n,deaths,offtakes\n10,8,5\n",), "13 animals died or were sold, out of 10"),
        (("n,deaths\n10,-1\n",), "cell B2"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place(rates, words, said):
    assert said.casefold() in rates(*words, status=2).casefold()


DATES = st.sampled_from(["2020-01-01", "2020-01-02", "2021-06-30", "2022-12-31", "", "never"])
CAREERS = st.tuples(
    st.sampled_from("abcd"),
    st.sampled_from("FM"),
    DATES,
    DATES,
    DATES,
    st.sampled_from(["death", "sale", "end", "lost", ""]),
)


@settings(max_examples=40)
@given(st.lists(CAREERS, max_size=6), st.sampled_from(["sex", "age,year", "season", "cohort"]))
def test_every_career_is_used_or_listed(rates, careers, by):
    rows = ["z,F,2019-01-01,2020-01-01,2020-01-01,death", *map(",".join, careers)]
    lambings = "dam,date,born_alive,stillborn\na,2021-06-30,1,0\n"
    table = "animal,sex,birth,entry,exit,exit_reason\n" + "\n".join(rows)
    found = rates(table, lambings, "--by", by, "--survey-end", "2022-12-31", *USE_THE_OTHERS)["records"]
    assert found["careers"] + sum(record["table"] == "careers" for record in found["left_out"]) == len(rows)


def test_sales_slaughter_and_gifts_add_up_to_offtake(rates):
    pooled = rates("groupe;effectif début;morts;ventes;abattages;dons\nA;100;10;20;15;5\n")["counts"]["all"]
    assert (pooled["offtakes"], pooled["death"]["corrected"]["value"]) == (40, approx(0.125))


def test_a_column_that_is_not_understood_never_passes_in_silence(rates):
    assert "“sorties” holds numbers" in rates("lot,n,deaths,sorties\n1,100,10,40\n")["counts"]["warnings"][0]
    assert rates("lot,n,deaths\n1,100,10\n")["counts"]["warnings"] == []
    dates, no_entry = rates(FLOCK.replace("entry,", "seen,"))["records"]["warnings"][:2]
    assert "“seen” holds dates" in dates and "followed from birth" in no_entry
    assert rates(FLOCK.replace("entry,", "date d'arrivée,")) == rates(FLOCK)


def test_groups_that_differ_only_in_case_are_one_and_a_placebo_is_the_control(rates):
    found = rates("lot,n,deaths\ntraité,200,20\nPlacebo,100,25\nplacebo,100,15\n", "--by", "lot")
    assert [(group["group"]["lot"], group["deaths"]) for group in found["counts"]["groups"]] == [
        ("Placebo", 40),
        ("traité", 20),
    ]


def test_one_mistyped_parturition_does_not_move_the_breeding_age(rates, trial):
    careers, parturitions = (path.read_text("utf-8") for path in trial)
    header = careers.splitlines()[0].count(",")
    careers += "young,F,2021-01-01,2021-01-01,birth,2022-01-01,death" + ",x" * (header - 6) + "\n"
    clean, mistyped = (
        rates(careers, table)["records"]["reproduction"]
        for table in (parturitions, parturitions + "young,2021-03-12,parturition,1,0\n")
    )
    assert mistyped["from_months"] == clean["from_months"] == 12
