"""Untidy field tables give the figures of their clean twins, or a message that names the cause."""

import re
import zipfile
from datetime import date

import numpy as np
import openpyxl
import pytest

from dynmod_qt.files.tables.sums import summing_rows
from tests.files.spreadsheet import converted, needs_libreoffice

HEADER = ["village", "keeper", "n", "deaths", "offtakes"]
NORTH = [["North", "a", 31, 4, 6], ["North", "b", 52, 7, 3], ["North", "c", 18, 1, 2]]
SOUTH = [["South", "d", 64, 9, 11], ["South", "e", 27, 2, 5]]
OF_NORTH, OF_SOUTH, OF_ALL = [101, 12, 11], [91, 11, 16], [192, 23, 27]
CAREERS = """animal,sex,birth,entry,exit,exit_reason
1,F,2020-03-04,2022-01-01,2022-12-31,end
2,M,2022-02-07,2022-02-07,2022-05-25,death
999,F,2021-06-19,2022-01-01,2022-09-03,offtake
"""


def totals(output):
    return [output["counts"]["all"][key] for key in ("n", "deaths", "offtakes")]


def workbook(folder, rows, arrange=lambda sheet: None, **replacements):
    """`replacements` are a pattern and what takes its place, for the `sheet` or the `book` part."""
    book, path = openpyxl.Workbook(), folder / "table.xlsx"
    for row in rows:
        book.active.append(row)
    arrange(book.active)
    book.save(path)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    for key, (pattern, text) in replacements.items():
        name = {"sheet": "xl/worksheets/sheet1.xml", "book": "xl/workbook.xml"}[key]
        parts[name], count = re.subn(pattern, text, parts[name])
        assert count
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return path


def career_rows(day):
    rows = (line.split(",") for line in CAREERS.splitlines())
    return [[day(date.fromisoformat(cell)) if "-" in cell else cell for cell in row] for row in rows]


@pytest.mark.parametrize(
    "label", [["North Total", ""], ["Total North", ""], ["North", "TOTAL"], ["", "Sous-total Nord"]]
)
def test_a_labelled_total_is_left_out_wherever_its_label_stands(rates, label):
    output, said = rates([HEADER, *NORTH, label + OF_NORTH, *SOUTH])
    assert totals(output) == OF_ALL and "header again: 5." in said


def test_a_remark_that_holds_the_word_total_keeps_its_row(rates):
    rows = [[*HEADER, "remark"], *([*row, "total loss"] for row in NORTH)]
    assert totals(rates(rows)[0]) == OF_NORTH


@pytest.mark.parametrize(
    ("rows", "numbers"),
    [
        ([*NORTH, *SOUTH, ["", "", *OF_ALL]], "7"),
        ([*NORTH, ["North", "", *OF_NORTH], *SOUTH, ["South", "", *OF_SOUTH], ["", "", *OF_ALL]], "5, 8, 9"),
        (
            [["Land", "", *OF_ALL], ["North", "", *OF_NORTH], *NORTH, ["South", "", *OF_SOUTH], *SOUTH],
            "2, 3, 7",
        ),
    ],
)
def test_rows_that_add_up_others_are_asked_about(rates, rows, numbers):
    said = rates([HEADER, *rows], status=2)[1]
    assert f"neighbours: {numbers}." in said and "--sums totals" in said
    assert totals(rates([HEADER, *rows], "--sums", "totals")[0]) == OF_ALL
    assert totals(rates([HEADER, *rows], "--sums", "animals")[0])[0] == sum(row[2] for row in rows)


@pytest.mark.parametrize("seed", range(20))
def test_planted_subtotals_are_found_and_plain_herds_are_not_taken_for_any(seed):
    chance = np.random.default_rng(seed)
    sizes = chance.integers(3, 60, 200)
    herds = np.column_stack([sizes, chance.binomial(sizes, 0.15), chance.binomial(sizes, 0.2) + 1])
    assert summing_rows(herds).size == 0
    villages = np.split(herds, np.sort(chance.choice(np.arange(1, 200), 15, replace=False)))
    listed = [part for village in villages for part in (village, village.sum(axis=0, keepdims=True))]
    table = np.vstack([*listed, herds.sum(axis=0)])
    assert np.delete(table, summing_rows(table), axis=0).sum(axis=0).tolist() == herds.sum(axis=0).tolist()


@pytest.mark.parametrize(
    "ending",
    ["xlsx", pytest.param("ods", marks=needs_libreoffice), pytest.param("xls", marks=needs_libreoffice)],
)
def test_a_merged_name_stands_in_each_row_and_hidden_rows_are_reported(rates, tmp_path, ending):
    def arrange(sheet):
        sheet.merge_cells("A2:A4")
        sheet.merge_cells("E5:E6")
        sheet.row_dimensions[3].hidden = True

    path = workbook(tmp_path, [HEADER, *NORTH, *SOUTH], arrange)
    path = path if ending == "xlsx" else converted([path.read_bytes()], tmp_path, ending)[0]
    output, said = rates(path, "--by", "village")
    assert [(group["n"], group["offtakes"]) for group in output["counts"]["groups"]] == [(101, 11), (91, 11)]
    assert "hidden in the sheet were read too: 3." in said


@pytest.mark.parametrize(
    "cell",
    [
        't="inlineStr"><v>{0}</v><is><t>{0}</t></is>',
        't="inlineStr"><is><t>{0}</t></is><v>{0}</v>',
        't="n"><v>{0}</v><is><t>{0}</t></is>',
    ],
)
def test_a_cell_with_a_value_and_a_text_is_read_once(rates, tmp_path, cell):
    path = workbook(tmp_path, [HEADER, *NORTH], sheet=(r't="n"><v>(\d+)</v>', cell.format(r"\1")))
    assert totals(rates(path)[0]) == OF_NORTH


def test_a_time_of_day_does_not_spoil_the_file(rates, tmp_path):
    rows = [[*HEADER, "hour"], *([*row, 777] for row in NORTH)]
    path = workbook(tmp_path, rows, sheet=('t="n"><v>777', 't="d"><v>08:30:00'))
    assert totals(rates(path)[0]) == OF_NORTH


def test_the_1904_system_of_recent_excel(rates, tmp_path):
    both = '<workbookPr date1904="1"/><x15:workbookPr xmlns:x15="x15"/>'
    rows = career_rows(lambda day: date.fromordinal(day.toordinal() - 1462))
    path = workbook(tmp_path, rows, book=("<workbookPr ?/>", both))
    assert rates(path, "--by", "year")[0] == rates(CAREERS, "--by", "year")[0]


def test_dates_that_a_spreadsheet_half_swapped_are_asked_about(rates, tmp_path):
    rows = career_rows(lambda day: f"{day:%d/%m/%Y}" if day.day > 12 else date(day.year, day.day, day.month))
    path = workbook(tmp_path, rows)
    assert "--stored-dates swapped" in rates(path, status=2)[1]
    assert rates(path, "--stored-dates", "swapped")[0] == rates(CAREERS)[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({",end": ",Survived", ",death": ",décédé", ",offtake": ",réformé", ",F,": ",brebis,"}, []),
        ({"animal,sex,birth": "Tag No.,Gender,Date Born"}, []),
        ({"animal,sex,birth": "goat/animal,goat/sex,goat/birth"}, []),
        (
            {",F,": ",1,", ",M,": ",2,", ",end": ",0"},
            ["--recode", "sex=1:F,2:male", "--recode", "exit_reason=0:end"],
        ),
        ({"2022-12-31,end": "0000-00-00,"}, ["--survey-end", "2022-12-31"]),
        ({"2022-12-31,end": "31/12/9999,"}, ["--survey-end", "2022-12-31"]),
        ({"2022-12-31,end": "999,999"}, ["--survey-end", "2022-12-31", "--missing", "999"]),
        ({",": "|"}, ["--separator", "bar"]),
    ],
)
def test_other_words_headers_and_codes(rates, changes, words):
    text = CAREERS
    for old, new in changes.items():
        text = text.replace(old, new)
    assert rates(text, *words)[0] == rates(CAREERS)[0]


def test_a_meaning_that_is_no_choice_is_refused(rates):
    said = rates(CAREERS, "--recode", "sex=1:F,2:X", status=2)[1]
    assert "--recode 2:X" in said and "F, M" in said


def test_a_likely_code_is_pointed_out_until_it_is_declared(rates):
    rows = [[*HEADER, "births"], [*NORTH[0], 12], [*NORTH[1], 999]]
    assert "--missing 999" in rates(rows)[1]
    assert "999" not in rates(rows, "--missing", "999")[1]


def test_row_names_with_no_header_are_only_taken_where_the_cells_show_it(rates):
    assert totals(rates([HEADER, *([number, *row] for number, row in enumerate(NORTH))])[0]) == OF_NORTH
    assert "more cells than headers" in rates([HEADER, *([*row, 5] for row in NORTH)], status=2)[1]


@pytest.mark.parametrize(
    ("start", "kind"), [("\ufeff <html><table>", "HTML"), ('<?xml version="1.0"?>', "XML")]
)
def test_markup_is_named_for_what_it_is(rates, start, kind):
    assert f"a file of {kind}" in rates(start + "\n<tr><td>n</td></tr>", status=2)[1]
