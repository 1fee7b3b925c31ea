import shutil
import subprocess
from datetime import date

import openpyxl
import pytest

from dynmod_qt.errors import InputError
from dynmod_qt.files.opening import open_study
from dynmod_qt.files.workbook.errors import NotAStudyWorkbookError
from dynmod_qt.files.workbook.reader import study_from_workbook
from dynmod_qt.files.workbook.writer import template_bytes
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.validation import study_problems
from dynmod_qt.text.language import speaking
from tests.files.workbook_editing import cattle, cell_with, exported, input_cell, opened, reread, saved

DROUGHT = {"proj.by_year.3.herd.death.FJ": 0.4, "proj.by_year.4.imports.FA": 5}
DEATH = ("herd.death.*", "FA")


@pytest.fixture
def book():
    return opened(exported(cattle(DROUGHT)))


def refusal(book):
    with pytest.raises(InputError) as raised:
        reread(book)
    return str(raised.value)


def problems_of(book, tmp_path):
    (tmp_path / "Herd.xlsx").write_bytes(saved(book))
    return [problem.message for problem in open_study(tmp_path / "Herd.xlsx").problems]


@pytest.mark.parametrize("key", EXAMPLES)
def test_an_example_exported_in_french_opens_the_same_in_english(key):
    with speaking("fr"):
        study = EXAMPLES[key].build()
        content = exported(study)
    assert study_from_workbook(content)[0] == study


@pytest.mark.parametrize(
    ("typed", "number_format", "share"),
    [
        (0.125, "0%", 0.125),
        ("12,5", "@", 0.125),
        ("12.5 %", "General", 0.125),
        ("12\u202f%", "0%", 0.12),
        ("0,5 %", "General", 0.005),
        (12.5, "General", 0.125),
        (12.5, '0.0" %"', 0.125),
        (0, "General", 0),
    ],
)
def test_a_death_rate_is_read_however_it_is_typed(book, typed, number_format, share):
    cell = input_cell(book["Parameters"], *DEATH)
    cell.value, cell.number_format = typed, number_format
    assert reread(book) == cattle(DROUGHT | {"herd.death.FA": share})


def test_rates_keep_their_values_when_every_format_is_cleared(book):
    for cell in (cell for sheet in book for row in sheet.iter_rows() for cell in row):
        cell.number_format = "General"
    assert reread(book) == cattle(DROUGHT)


@pytest.mark.parametrize("typed", [0.5, "0,5"])
def test_a_new_small_rate_with_no_percent_sign_is_not_guessed(book, typed):
    cell = input_cell(book["Parameters"], *DEATH)
    cell.value, cell.number_format = typed, "General"
    message = refusal(book)
    assert f"cell {cell.coordinate}" in message
    assert "50\u00a0% or 0.5\u00a0%" in message


@pytest.mark.parametrize(("typed", "price"), [("1 250,5", 1250.5), (" 45000 ", 45000), ("1,250.5", 1250.5)])
def test_a_price_typed_as_text_is_read(book, typed, price):
    input_cell(book["Parameters"], "production.price.*", "FJ").value = typed
    assert reread(book).scenarios[0].values["production.price.FJ"] == price


@pytest.mark.parametrize("language", ["en", "fr"])
def test_a_price_that_two_languages_read_differently_is_not_guessed(book, language, tmp_path):
    cell = input_cell(book["Parameters"], "production.price.*", "FJ")
    cell.value = "45,000"
    with speaking(language):
        (message,) = problems_of(book, tmp_path)
    assert cell.coordinate in message
    assert "45,000" in message


@pytest.mark.parametrize(
    ("typed", "said"),
    [(1.3, "130\u00a0%"), ("many", "“many”"), (None, "needed"), (date(2024, 2, 1), "2024-02-01")],
)
def test_a_bad_rate_is_named_by_file_sheet_and_cell(book, typed, said, tmp_path):
    cell = input_cell(book["Parameters"], *DEATH)
    cell.value = typed
    (message,) = problems_of(book, tmp_path)
    assert message.startswith(f"Herd.xlsx, sheet “Parameters”, cell {cell.coordinate}: Death, adult females")
    assert said in message


@pytest.mark.parametrize(("typed", "said"), [("=3/100", "no stored value"), ("#DIV/0!", "#DIV/0!")])
def test_a_cell_with_no_value_is_never_read_as_zero(book, typed, said):
    cell = input_cell(book["Parameters"], "herd.stillbirth")
    cell.value = typed
    assert f"cell {cell.coordinate}" in refusal(book)
    assert said in refusal(book)


def test_new_changes_coefficients_and_choices_can_be_typed(book):
    input_cell(book["Yearly changes"], "proj.by_year.*.herd.parturition", 7).value = 0.3
    input_cell(book["Yearly changes"], "proj.by_year.*.imports.FA", 4).value = None
    input_cell(book["Parameters"], "coefficients.herd.death.*", "MJ").value = "80 %"
    input_cell(book["Parameters"], "herd.step").value = " Week"
    assert reread(book) == cattle(
        {
            "proj.by_year.3.herd.death.FJ": 0.4,
            "proj.by_year.7.herd.parturition": 0.3,
            "coefficients.herd.death.MJ": 0.8,
            "herd.step": "week",
        }
    )


def test_a_year_is_added_by_typing_its_number_above_a_new_column(book):
    sheet = book["Yearly changes"]
    sheet.cell(cell_with(sheet, "exported").row, 40, 21)
    input_cell(sheet, "proj.by_year.*.cost", 21).value = 500
    assert reread(book).scenarios[0].values["proj.by_year.21.cost"] == 500


def test_inserted_rows_and_columns_and_moved_sheets_change_nothing():
    study = Study((*cattle(DROUGHT).scenarios, Scenario("Plain", cattle().scenarios[0].values)))
    book = opened(exported(study))
    book.create_sheet("Mine")["A1"] = 12
    for number, sheet in enumerate(book.worksheets):
        for merged in list(sheet.merged_cells.ranges):
            sheet.unmerge_cells(str(merged))
        for position in (14, 5, 1):
            sheet.insert_rows(position)
            sheet.insert_cols(position)
        sheet["A1"] = sheet["A16"] = "Checked with the herder"
        sheet.title = f"Renamed {number}"
        book.move_sheet(sheet, -number)
    assert reread(book) == study


def test_a_copied_sheet_becomes_a_scenario_once_it_has_its_own_number(book):
    copy = book.copy_worksheet(book["Parameters"])
    input_cell(copy, "name").value = "Copy"
    mark = cell_with(copy, "dynmod format 1; scenario 1")
    assert f"cell {mark.coordinate}: Sheet “Parameters” has the same mark" in refusal(book)
    mark.value = "dynmod format 1; scenario 2"
    assert reread(book).scenarios[1] == Scenario("Copy", cattle().scenarios[0].values)


@pytest.mark.parametrize(
    ("sheet", "row_key", "column_key", "shift"),
    [
        ("Parameters", "herd.death.*", "value", 0),
        ("Parameters", "herd.parturition", "FA", 0),
        ("Parameters", "herd.parturition", "value", -1),
        ("Parameters", "herd.parturition", "MA", 9),
        ("Yearly changes", "proj.by_year.*.herd.parturition", "reference", 0),
    ],
)
def test_a_number_typed_where_nothing_reads_it_is_reported(book, sheet, row_key, column_key, shift):
    cell = input_cell(book[sheet], row_key, column_key).offset(0, shift)
    cell.value = 0.77
    assert f"sheet “{sheet}”, cell {cell.coordinate}: “0.77” is in a cell that is not read" in refusal(book)


def bad_years(*names):
    return cattle(
        {"risk.bad_years": tuple({"name": name, "probability": 0.2} if name else {} for name in names)}
    )


def test_an_emptied_table_row_keeps_its_rank_and_an_inserted_one_takes_none():
    book = opened(exported(bad_years("Drought", "Flood", "Plague", "Theft")))
    sheet = book["Bad years"]
    for cell in (cell_with(sheet, "Flood"), cell_with(sheet, "Theft")):
        cell.value = cell.offset(0, 1).value = None
    sheet.insert_rows(cell_with(sheet, "Plague").row)
    assert reread(book) == bad_years("Drought", None, "Plague")


def test_a_row_added_to_a_table_is_read_and_its_missing_cell_is_named(tmp_path):
    book = opened(exported(bad_years("Drought")))
    added = cell_with(book["Bad years"], "Drought").offset(3, 0)
    added.value = "Flood"
    (message,) = problems_of(book, tmp_path)
    assert f"sheet “Bad years”, cell {added.offset(0, 1).coordinate}: Bad years, row 2" in message


def test_a_table_column_that_lost_its_key_is_not_taken_for_remarks():
    book = opened(exported(bad_years("Drought")))
    cell_with(book["Bad years"], "name").value = None
    assert "“Drought” is in a cell that is not read" in refusal(book)


def test_a_misspelt_key_is_reported_with_the_right_one(book):
    cell_with(book["Parameters"], "herd.prolificacy").value = "herd.prolificity"
    assert "Did you mean “herd.prolificacy”?" in refusal(book)


def test_a_value_given_in_two_rows_is_reported(book):
    cell_with(book["Parameters"], "herd.prolificacy").value = "herd.parturition"
    assert "“herd.parturition” is also given in sheet “Parameters”" in refusal(book)


def test_a_drought_is_not_dropped_when_its_sheet_loses_its_keys(book):
    sheet = book["Yearly changes"]
    sheet.delete_cols(cell_with(sheet, "exported").column - 1)
    assert "“Yearly changes” has lost its grey keys" in refusal(book)


def test_a_newer_format_is_refused(book):
    cell_with(book["Parameters"], "dynmod format 1; scenario 1").value = "dynmod format 2; anything"
    assert "Install a newer version" in refusal(book)


def test_someone_elses_spreadsheet_is_pointed_to_the_table_import(tmp_path):
    (tmp_path / "Herds.xlsx").write_bytes(saved(openpyxl.Workbook()))
    with pytest.raises(NotAStudyWorkbookError, match=r"Herds\.xlsx.*import it as a table"):
        open_study(tmp_path / "Herds.xlsx")


def test_a_filled_template_is_a_valid_study():
    book = opened(template_bytes())
    herd = cattle().scenarios[0].values.under("herd") | {"steady1.size": 50}
    for path, value in herd.items():
        row, _dot, group = path.rpartition(".")
        keys = (f"{row}.*", group) if group.isupper() else (path,)
        input_cell(book["Parameters"], *keys).value = value
    study = reread(book)
    assert study.scenarios[0].values == herd
    assert not study_problems(study)


@pytest.mark.skipif(not shutil.which("soffice"), reason="install LibreOffice, with soffice on the PATH")
@pytest.mark.parametrize("ending", ["xlsx", "ods", "xls"])
def test_a_workbook_saved_by_libreoffice_is_the_same_study(ending, tmp_path, tmp_path_factory):
    changes = DROUGHT | {"herd.death.MA": 0.1 + 0.2, "herd.parturition": 1 / 3, "notes": "=1+1\n  _x000D_"}
    book = opened(exported(cattle(changes)))
    input_cell(book["Parameters"], "steady1.size").value = "=30+45"
    (tmp_path / "Herd.xlsx").write_bytes(saved(book))
    profile = (tmp_path_factory.getbasetemp() / "libreoffice").as_uri()
    command = [
        shutil.which("soffice"),
        f"-env:UserInstallation={profile}",
        "--headless",
        "--convert-to",
        ending,
    ]
    subprocess.run([*command, "--outdir", "saved", "Herd.xlsx"], cwd=tmp_path, check=True, timeout=300)
    assert open_study(tmp_path / "saved" / f"Herd.{ending}").study == cattle(changes | {"steady1.size": 75})
