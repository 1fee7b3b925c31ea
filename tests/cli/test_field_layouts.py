"""Field data in the layouts that people keep, and what is said where rows would be left out."""

import csv
from datetime import date, timedelta

import openpyxl
import pytest
from pytest import approx

from dynmod_qt.cli.program import main
from tests.files.herd_tables import CATTLE, as_text, read_csv

HEADER = ["animal", "sex", "birth", "entry", "exit", "exit_reason"]
END = ("--survey-end", "2022-12-31")


def ewe(tag, fate="end", left="2022-12-31", born="2019-06-15", came="2022-01-01", sex="F"):
    return [tag, sex, born, came, left, fate]


def flock(size=200, deaths=30):
    return [HEADER, *(ewe(tag, *(("death", "2022-05-20") if tag < deaths else ())) for tag in range(size))]


def pooled(output):
    return [output["records"]["all"][key] for key in ("deaths", "offtakes", "years_at_risk")]


def workbook(folder, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def test_an_unknown_fate_stops_the_rates_and_says_how_to_map_it(rates):
    rows = [[*row[:-1], "thriving" if row[-1] == "end" else row[-1]] for row in flock()]
    rows += [ewe("x", born="soon"), ewe("y", born="later")]
    output, said = rates(rows, "--by", "sex", status=1)
    assert "172 of 202" in said and "170, such as row 32" in said and '"exit_reason=thriving:MEANING"' in said
    assert (
        output["records"]["error"] and len(output["records"]["left_out"]) == 172 and output["groups"]["error"]
    )
    assert pooled(rates(rows, "--recode", "exit_reason=thriving:end")[0]) == pooled(rates(flock())[0])


def test_the_page_prints_no_rate_in_that_case(tmp_path, capsys):
    (tmp_path / "a.csv").write_text(
        "\n".join(",".join(map(str, row)) for row in flock()).replace(",end", ",fine")
    )
    assert main(["rates", str(tmp_path / "a.csv")]) == 1
    printed = capsys.readouterr().out
    assert "Records left out" in printed and "hazard" not in printed.lower()


def test_a_few_rows_stop_the_rates_only_if_they_share_a_fate(rates):
    def spoiled(fate):
        return flock() + [ewe(f"x{n}", fate, born="soon") for n in range(4)]

    assert len(rates(spoiled("end"))[0]["records"]["left_out"]) == 4
    for fate in ("death", "hyena"):
        assert "4 of them end or may end in death, against 30" in rates(spoiled(fate), status=1)[1]
    warnings = rates(spoiled("death"), "--left-out", "ignore")[0]["records"]["warnings"]
    assert "may be far from the truth" in warnings[-1]


def test_rows_entered_twice_are_no_bias(rates):
    assert pooled(rates(flock() + flock()[1:50])[0]) == pooled(rates(flock())[0])


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        *(
            (text, "2019-02-15")
            for text in ("02/2019", "2019-02", "Feb 2019", "févr. 2019", "2019-02-00", "00/02/2019")
        ),
        *((text, "2019-07-01") for text in ("2019", "2019-00-00")),
        ("2022", "2022-01-31"),
    ],
)
def test_a_vague_birth_is_put_in_the_middle_of_what_is_possible(rates, written, meant):
    output, said = rates([HEADER, ewe(1, born=written, came="2022-03-02")], "--width", "month")
    assert output == rates([HEADER, ewe(1, born=meant, came="2022-03-02")], "--width", "month")[0]
    assert "month or the year: 1" in said


@pytest.mark.parametrize("written", ["02/19", "13/2019", "2019-02-31", "about 2019"])
def test_other_vague_dates_are_not_guessed(rates, written):
    assert written in rates([HEADER, ewe(1, born=written)], status=1)[1]


@pytest.mark.parametrize(
    ("header", "age", "words"),
    [
        ("Âge à l'entrée (ans)", 2, ()),
        ("age (days)", 730, ("--age-at", "entry")),
        ("age at entry", "2 ans", ()),
        ("Age at entry", 2, ("--age-unit", "years")),
    ],
)
def test_an_age_stands_for_a_birth(rates, header, age, words):
    rows = [[header if name == "birth" else name for name in HEADER], ewe(1, born=age)]
    assert rates(rows, *words)[0] == rates([HEADER, ewe(1, born=date(2022, 1, 1) - timedelta(730))])[0]
    if words:
        assert " ".join(words) in rates(rows, status=2)[1]


def test_age_beside_a_birth_date_stays_a_grouping(rates):
    output, _said = rates([[*HEADER, "age"], [*ewe(1), "old"]], "--by", "age")
    assert output["records"]["groups"][0]["group"] == {"age": "old"}


def test_a_column_for_each_fate_and_an_animal_with_two(rates):
    rows = [
        [*HEADER[:4], "Date de décès", "Vendu le"],
        *([*row[:4], row[4] * (row[5] == "death"), ""] for row in flock()[1:]),
    ]
    rows += [[*ewe("s")[:4], "", "2022-03-01"], [*ewe("both")[:4], "2022-04-01", "2022-03-01"]]
    output, _said = rates(rows, *END)
    assert pooled(output) == pooled(rates([*flock(), ewe("s", "offtake", "2022-03-01")])[0])
    assert "death + offtake" in output["records"]["left_out"][0]["reason"]


def test_status_names_the_fate_unless_another_column_does(rates):
    rows = flock()
    assert pooled(rates([[*HEADER[:-1], "Status"], *rows[1:]])[0])[0] == 30
    assert pooled(rates([[*HEADER, "Status"], *([*row, "pregnant"] for row in rows[1:])])[0])[0] == 30


def test_unsexed_young_are_shared_between_the_sexes_and_unsexed_adults_are_listed(rates):
    young = [
        ewe(f"k{n}", "death", "2022-03-09", "2022-03-01", "2022-03-01", sex)
        for n, sex in enumerate(["", "?", "inconnu", "U"])
    ]
    found = rates([*flock(), *young, ewe("old", sex="")], "--by", "sex")[0]["records"]
    assert [group["deaths"] for group in found["groups"]] == [32, 2]
    assert [row["animal"] for row in found["left_out"]] == ["old"] and "no sex: 4" in " ".join(
        found["warnings"]
    )


def test_a_tag_may_come_back_but_not_overlap_or_outlive_its_animal(rates):
    again = [
        ewe(40, "end", "2023-06-01", came="2023-01-01"),
        ewe(0, "end", "2022-12-31", born="2022-06-01", came="2022-06-01"),
        ewe(1, "end", "2022-12-31", came="2022-06-01"),
        ewe(41, "offtake", "2022-08-01", came="2022-06-01"),
    ]
    found = rates(flock() + again)[0]["records"]
    assert [row["row"] for row in found["left_out"]] == [204, 205]
    assert found["all"]["intake"]["events"] == 0, "a stay that goes on is no purchase"


def test_a_dam_is_found_in_her_own_herd(rates):
    careers = [["Farm ID", *HEADER], ["a", *ewe(1)], ["b", *ewe(1)], ["b", *ewe(2)]]
    litters = [
        ["dam", "date", "herd"],
        ["001", "2022-03-01", "B"],
        [1, "2022-09-01", "b"],
        [1, "2022-03-01", "a"],
    ]
    groups = rates(careers, litters, "--by", "Farm ID")[0]["records"]["reproduction"]["groups"]
    assert [group["parturition"]["events"] for group in groups] == [1, 2]
    assert "Several females were tagged" in rates(careers, [row[:2] for row in litters], status=1)[1]


@pytest.mark.parametrize(
    ("columns", "young", "words"),
    [
        (["born_alive", "stillborn"], [[1, 0], [0, 1], [1, 0], [1, 0], [1, 0]], ("--repeats", "young")),
        (["born_alive", "stillborn"], [[1, 1], [1, 1], [2, 0], [2, 0], [1, 0]], ("--repeats", "young")),
        (
            ["lamb", "born_alive", "stillborn"],
            [["a", 1, 0], ["b", 0, 1], ["c", 1, 0], ["d", 1, 0], ["e", 1, 0]],
            (),
        ),
    ],
)
def test_a_row_for_each_young_makes_litters(rates, columns, young, words):
    rows = [
        ["dam", "date", *columns],
        *([dam, "2022-03-01", *cells] for dam, cells in zip((50, 50, 51, 51, 52), young, strict=True)),
    ]
    found = rates(flock(), rows, *words)[0]["records"]["reproduction"]["all"]
    assert (
        found["parturition"]["events"],
        found["prolificacy"]["value"],
        found["stillbirth"]["value"],
    ) == approx((3, 5 / 3, 1 / 5))
    if words:
        assert "--repeats young" in rates(flock(), rows, status=2)[1]


def test_sheets_that_are_alike_are_asked_about_and_keep_their_names_and_cells(rates, tmp_path):
    north = [["n", "deaths"], [40, 4], [60, 6]]
    south = [["Southern herds"], [], ["Morts", "Effectif"], [3, 50]]
    path = workbook(tmp_path, North=north, South=south, Notes=[["Collected in May"], ["by the district"]])
    assert "“North”, “South”" in rates(path, status=2)[1]
    groups = rates(path, "--sheets", "all")[0]["counts"]["groups"]
    assert [(group["group"], group["n"], group["deaths"]) for group in groups] == [
        ({"Sheet": "North"}, 100, 10),
        ({"Sheet": "South"}, 50, 3),
    ]
    assert rates(path, "--sheet", "South")[0]["counts"]["all"]["n"] == 50
    path = workbook(tmp_path, North=north, South=[*south, [2, "many"]])
    assert "sheet “South”, cell B5" in rates(path, "--sheets", "all", status=2)[1]


def test_herds_across_and_parameters_down(rates, tmp_path):
    rows = [["village", "Hill", "River"], ["n", 120, 90], ["deaths", 14, 17], ["sales", 22, 12]]
    assert rates(rows)[0] == rates([list(row) for row in zip(*rows, strict=True)])[0]
    assert "cell C3" in rates([*rows[:2], ["deaths", 14, "x"]], status=2)[1]
    herds = list(csv.reader(as_text(CATTLE, CATTLE | {"size": 80}).splitlines()))
    for name, table in (("down", herds), ("across", zip(*herds, strict=True))):
        (tmp_path / f"{name}.csv").write_text("\n".join(map(",".join, table)), "utf-8")
        assert main(["batch", str(tmp_path / f"{name}.csv"), "-o", str(tmp_path / f"{name}.out.csv")]) == 0
    assert read_csv(tmp_path / "across.out.csv") == read_csv(tmp_path / "down.out.csv")


def test_a_refusal_says_which_kind_of_table_was_assumed(rates):
    said = rates([["Tag No.", "Gender", "Hatched"], [1, "F", "2020-01-01"]], status=2)[1]
    assert "this kind: Careers" in said and "“Tag No.”, “Gender”. Not recognised: “Hatched”" in said
    assert (
        "this kind: Count sheet" in rates([["Tag No.", "Gender"], [1, "F"]], "--kind", "counts", status=2)[1]
    )


@pytest.mark.parametrize(("cell", "words"), [("n/a", ()), ("?", ()), (999, ("--missing", "999"))])
def test_an_unknown_count_is_not_zero(rates, cell, words):
    rows = [["zone", "n", "deaths", "sales"], ["a", 100, 10, 20], ["b", 100, 30, cell]]
    found = rates(rows, *words)[0]["counts"]
    assert [group["offtake"]["crude"]["value"] for group in found["groups"]] == [0.2, None]
    assert (found["all"]["offtake"]["crude"]["value"], found["all"]["death"]["crude"]["value"]) == (0.2, 0.2)
    assert "sales are unknown: 1" in found["warnings"][0]
    assert "1 of 3" in rates([*rows, ["c", 50, cell, 2]], *words, status=1)[1]


def test_an_empty_time_at_risk_is_announced(rates):
    found = rates("n,deaths,years_at_risk\n10,2,5\n10,2,\n")[0]["counts"]
    assert found["all"]["years_at_risk"] == 5 + 9 and "no years at risk: 1" in found["warnings"][0]


def test_a_bare_age_is_that_at_entry_where_it_is_shorter_than_the_stay(rates):
    rows = [["Age (months)" if name == "birth" else name for name in HEADER], ewe(1, born=30), ewe(2, born=0)]
    assert "ages at entry, as some are shorter" in rates(rows)[1]


@pytest.mark.parametrize(
    ("word", "meant"),
    [
        ("mort (diarrhée)", "death"),
        ("Vendu au louma", "offtake"),
        ("dead or sold", None),
        ("mort-né", None),
        ("sold?", None),
        ("sold, then died", None),
    ],
)
def test_a_fate_is_read_from_its_first_word_unless_the_others_cast_doubt(rates, word, meant):
    found = rates([*flock(), ewe("x", f'"{word}"', "2022-04-01")])[0]
    assert pooled(found) == pooled(rates([*flock(), *([ewe("x", meant, "2022-04-01")] if meant else [])])[0])


def test_the_last_day_of_the_survey_must_fit_the_exits(rates):
    rows = [[*row[:4], "", ""] if row[5] == "end" else row for row in flock()]
    assert "after the last day of the survey" in rates(rows, "--survey-end", "2022-04-30", status=1)[1]
    assert "over a year after" in " ".join(
        rates(rows, "--survey-end", "2052-12-31")[0]["records"]["warnings"]
    )


def test_sheets_may_each_use_the_same_tags_but_not_hold_the_same_animals(rates, tmp_path):
    others = [HEADER, *(ewe(tag, born="2020-01-01") for tag in range(10))]
    path = workbook(tmp_path, Sow=flock(10, 2), Ba=others)
    assert rates(path, "--sheets", "all")[0]["records"]["careers"] == 20
    path = workbook(tmp_path, May=flock(10, 2), June=flock(10, 6))
    assert "already used" in rates(path, "--sheets", "all", status=1)[1]


def test_a_column_of_counts_beyond_the_groupings_is_still_pointed_out(rates):
    rows = [[*"abcdef", "n", "deaths", "Crevés au pâturage"], [*"uvwxyz", 100, 10, 7]]
    assert "not counted: Crevés au pâturage" in rates(rows)[0]["counts"]["warnings"][0]


def test_an_option_for_another_kind_of_table_is_refused(rates):
    _output, said = rates("n,deaths,L\n40,12,3\n", "--column", "dam=L", status=2)
    assert "dam=L" in said and "“births”" in said
