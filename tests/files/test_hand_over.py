"""What someone who has only a spreadsheet sees, and can do, with an exported workbook."""

import re
import shutil
import subprocess

import pytest
from openxml_audit import FileFormat, OpenXmlValidator, ValidationSeverity
from pytest import approx

import dynmod_qt as dynmod
from dynmod_qt.files.tables.cells import Unreadable, address
from dynmod_qt.files.workbook.reader import study_from_workbook
from dynmod_qt.files.workbook.writer import workbook_bytes
from dynmod_qt.report.results import run_study
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.variants import own_changes, variant
from dynmod_qt.text.language import speaking
from dynmod_qt.text.numbers import DASH
from tests.files.spreadsheet import (
    Workbook,
    converted,
    live_book,
    needs_libreoffice,
    recalculated,
)
from tests.files.test_live_workbook import differences, goats, quick, with_a_drought_and_help

IN_EXCEL_2010 = {
    *("ABS", "AND", "COUNT", "COUNTA", "EXP", "FIXED", "IF", "IFERROR", "INDEX", "INT", "ISNUMBER"),
    *("LN", "MATCH", "MAX", "MIN", "NA", "NOT", "OR", "SUM", "SUMPRODUCT"),
}


@pytest.fixture(scope="module")
def vaccination():
    with speaking("en"):
        return workbook_bytes(run_study(quick(dynmod.example("vaccination"))))


def on_the_first_sheet(book, label, column):
    row = next(row for row, cells in book.sheets["Summary"].rows.items() if cells[0] == label)
    return "Summary", address(row, column)


@needs_libreoffice
def test_task_e_a_lower_kid_death_is_tried_on_the_first_page(vaccination, tmp_path):
    book = Workbook(vaccination)
    before = book.text("Summary")
    assert "it gains 339,000 FCFA" in before and "of the runs" in before
    book.type_in(*on_the_first_sheet(book, "Death", 2), 0.1)
    (after,) = recalculated([book], tmp_path)

    base, project = study_from_workbook(after.content)[0].scenarios
    assert base.values["herd.death.FJ"] == project.values["herd.death.FJ"] == 0.1
    assert "herd.death.FJ" not in own_changes(project, base)
    assert differences(after) == []
    assert f"it gains {after.value('scenario2.compare.npv'):,.0f} FCFA" in after.text("Summary")
    for sheet in ("Summary", "Compare", "Risk", "PROJ", "Steady1"):
        assert not re.search(r"339,000|% of the runs|runs in 10|yields \d|goes from \d", after.text(sheet)), (
            sheet
        )
    assert "Out of date" in after.text("Risk") and "Out of date" not in book.text("Risk")


@needs_libreoffice
def test_a_narrow_gain_is_called_one_and_no_margin_hides_the_cost(vaccination, tmp_path):
    book = Workbook(vaccination)
    book.type("scenario2.proj.cost_per_head", 1500)
    (after,) = recalculated([book], tmp_path)
    assert 1 < after.value("scenario2.compare.benefit_cost") < 1.1
    assert "barely pays" in after.text("Summary")
    assert "A struck cell" in after.text("Summary") and "A struck cell" not in book.text("Summary")
    margins = re.findall("^Margin.*FCFA.$", after.text("Steady1"), re.MULTILINE)
    assert margins == ["Margin (FCFA)", "Margin before project costs (FCFA)"]


@needs_libreoffice
def test_every_stored_value_is_the_one_that_its_formula_gives(tmp_path):
    books = [live_book(quick(with_a_drought_and_help("month"))), live_book(dynmod.example("herder"))]
    for stored, fresh in zip(books, recalculated(books, tmp_path), strict=True):
        for name, sheet in stored.sheets.items():
            cells = {(row, column): cell for row, column, cell in sheet.cells()}
            assert not [cell for cell in cells.values() if isinstance(cell, Unreadable)], name
            found = {(row, column): cell for row, column, cell in fresh.sheets[name].cells()}
            near = {
                spot: approx(cell, rel=1e-6, abs=1e-6) if isinstance(cell, float) else cell
                for spot, cell in cells.items()
            }
            assert found == near, name


@needs_libreoffice
def test_a_bad_value_gives_a_message_and_no_number(tmp_path):
    study = Study((goats({"proj.events": ({"name": "Drought", "year": 2, "price_fall": 0.3},)}),))
    faults = {
        "Death, does": ("herd.death.FA", 1.3),
        "Parturition rate": ("herd.parturition", "a lot"),
        "Offtake, bucks": ("herd.offtake.MA", None),
        "Price, does": ("production.price.FA", None),
        "female kids” is out of range once multiplied": ("coefficients.herd.death.FJ", 9),
        "less than one time step": ("herd.duration_months.FJ", 0.01),
        "In the yearly changes": ("proj.by_year.2.herd.death.FA", -0.2),
        "“Time step” has changed": ("herd.step", "week"),
        "“Years” has changed": ("proj.years", 9),
        "Without births": ("herd.parturition", 0),
        "Old animals": ("herd.culling", "never"),
        "needs a number for each": ("proj.start_from", "typed numbers"),
    }
    books = [live_book(study) for _fault in range(len(faults) + 1)]
    for book, (path, value) in zip(books, faults.values(), strict=False):
        book.type(f"scenario1.{path}", value)
    sheet, years = books[-1].names["scenario1.proj.events.year"]
    books[-1].type_in(sheet, years.partition(":")[0], 40)
    for book, said in zip(recalculated(books, tmp_path), [*faults, "In the dated shocks"], strict=True):
        assert said in book.text("PROJ")
        assert set(book.values("scenario1.proj.heads")) == {DASH}, said
        numbers = [cell for _row, _column, cell in book.sheets["PROJ"].cells() if isinstance(cell, float)]
        assert numbers == [], said


@needs_libreoffice
def test_changed_counts_are_not_passed_over(tmp_path):
    book = Workbook(workbook_bytes(run_study(dynmod.example("herder"))))
    assert "between 5 and 35" in book.text("Summary")
    book.type("scenario1.interview.born_alive", 20)
    (after,) = recalculated([book], tmp_path)
    assert "counts” has changed" in after.text("Summary") and "between 5" not in after.text("Summary")
    assert after.value("scenario1.steady2.productivity") == DASH


@needs_libreoffice
def test_a_variants_cell_follows_its_base_until_it_is_typed_and_again_once_it_is_emptied(
    vaccination, tmp_path
):
    book = Workbook(vaccination)
    book.type("scenario1.herd.prolificacy", 1.5)
    book.type("scenario2.herd.stillbirth", 0.08)
    book.type("scenario2.herd.offtake.FA", None)
    book.type("scenario1.herd.offtake.FA", 0.2)
    (after,) = recalculated([book], tmp_path)
    assert differences(after) == []
    saved = [converted([after.content], tmp_path, ending)[0].read_bytes() for ending in ("ods", "xls")]
    for content in (book.without_values(), after.content, *saved):
        base, project = study_from_workbook(content)[0].scenarios
        assert [path for path in own_changes(project, base) if path.startswith("herd.")] == [
            "herd.stillbirth"
        ]
        assert (project.values["herd.prolificacy"], project.values["herd.offtake.FA"]) == (1.5, 0.2)
        assert "steady2.growth" not in base.values


def test_a_variants_value_that_equals_its_bases_stays_its_own():
    base = goats()
    study = Study((base, variant(base, "Same", {"herd.parturition": base.values["herd.parturition"]})))
    assert study_from_workbook(live_book(study).content)[0].scenarios[1].pinned == {"herd.parturition"}


def test_the_formulas_keep_to_excel_2010_and_its_limits(vaccination):
    parts = Workbook(vaccination).parts.values()
    formulas = [formula for part in parts for formula in re.findall("<f>(.*?)</f>", part)]
    outside_texts = (re.sub(r'"[^"]*"', "", formula) for formula in formulas)
    assert {
        name for formula in outside_texts for name in re.findall(r"([A-Za-z.]+)\(", formula)
    } <= IN_EXCEL_2010
    assert max(map(len, formulas)) < 8192


def test_exact_ageing_is_exported_fixed():
    book = live_book(Study((goats({"herd.ageing": "exact"}),)))
    assert "Workings" not in book.sheet_names
    assert all("Fixed: these results" in book.text(sheet) for sheet in ("Summary", "Steady1", "PROJ"))


@needs_libreoffice
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler is not installed")
@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_vaccination_example_prints_on_few_pages_with_the_verdict_on_the_first(language, tmp_path):
    with speaking(language):
        content = workbook_bytes(run_study(dynmod.example("vaccination")))
    (pdf,) = converted([content], tmp_path, "pdf")
    pages = subprocess.check_output(["pdftotext", pdf, "-"], text=True).split("\f")[:-1]
    assert len(pages) <= 15
    assert all(
        word in pages[0] for word in {"en": ("pays", "assumed"), "fr": ("rentable", "Hypothèses")}[language]
    )


@pytest.mark.parametrize("name", ["vaccination", "herder", "tabaski"])
def test_the_file_follows_the_ooxml_schemas(name, tmp_path):
    file = tmp_path / "study.xlsx"
    dynmod.export(dynmod.example(name), file, "fr")
    found = OpenXmlValidator(FileFormat.OFFICE_2010, max_errors=0).validate(file).errors
    assert [str(fault) for fault in found if fault.severity is ValidationSeverity.ERROR] == []
