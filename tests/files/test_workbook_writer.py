import re
import zipfile
from io import BytesIO

import openpyxl
import pytest
from openpyxl.utils.cell import range_to_tuple

from dynmod_qt.files.workbook.writer import workbook_bytes
from dynmod_qt.report.proj import PROJ
from dynmod_qt.report.results import run_study
from dynmod_qt.report.steady import STEADY1, STEADY2
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.text.language import speaking
from tests.files.workbook_editing import cattle, cell_with, input_cell, opened
from tests.files.workbook_gallery import CHARTS, GALLERY


@pytest.fixture(scope="module")
def results():
    barren = cattle({"herd.parturition": 0}).scenarios[0]
    with speaking("en"):
        study = Study((Scenario("=1+1", cattle().scenarios[0].values), barren))
        return run_study(study, topics=[STEADY1, STEADY2, PROJ])


@pytest.fixture(scope="module")
def book(results):
    with speaking("en"):
        return openpyxl.load_workbook(BytesIO(workbook_bytes(results)), data_only=True)


@pytest.fixture(scope="module")
def gallery():
    with speaking("en"):
        return workbook_bytes(run_study(cattle(), topics=[GALLERY]))


def texts(sheet):
    return [cell.value for row in sheet.iter_rows() for cell in row if isinstance(cell.value, str)]


def chart_named(book, title):
    charts = (chart for sheet in book for chart in sheet._charts)
    return next(chart for chart in charts if chart.title.tx.rich.p[0].r[0].t == title)


def drawn(book, source):
    sheet, (column, first, _column, last) = range_to_tuple(source.numRef.f)
    return [book[sheet].cell(row, column).value for row in range(first, last + 1)]


def test_the_summary_comes_first_with_productivity_as_a_real_percentage(book, results):
    assert book.sheetnames[:4] == ["Summary", "Steady1", "Steady2", "PROJ"]
    figure = cell_with(book["Summary"], "Productivity").offset(1, 0)
    assert figure.value == pytest.approx(results.answers[0].page.figures[0].value)
    assert figure.number_format == "#,##0.0\\ %"


def test_a_herd_with_no_steady_state_says_why_on_the_summary_and_on_its_tab(book, results):
    reason = results.failures[0].page.error
    assert reason in " ".join(texts(book["Summary"]))
    assert reason in texts(book["Steady1"])


def test_every_number_of_the_projection_is_on_its_sheet(book, results):
    page = next(answer.page for answer in results.answers if answer.topic.key == "proj")
    rows = [row[:21] for row in book["PROJ"].iter_rows(values_only=True)]
    for expected in (row.cells for table in page.tables for row in table.rows):
        assert any(row[0] == expected[0] and row[1:] == pytest.approx(tuple(expected[1:])) for row in rows)


def test_a_scenario_named_like_a_formula_stays_text(results):
    with_formulas = opened(workbook_bytes(results))
    for sheet in ("Summary", "Steady1", "Parameters 1", "Workings"):
        assert cell_with(with_formulas[sheet], "=1+1").data_type == "s"


def test_every_sheet_in_sight_has_a_print_area_and_the_long_ones_frozen_headers(book):
    in_sight = [sheet for sheet in book if sheet.sheet_state == "visible"]
    assert all(sheet.print_area for sheet in in_sight)
    assert all(sheet.freeze_panes for sheet in in_sight[1:])


def test_a_choice_is_offered_as_a_list(book):
    sheet = book["Parameters 1"]
    cell = input_cell(sheet, "herd.step").coordinate
    (offer,) = (rule for rule in sheet.data_validations.dataValidation if cell in rule.sqref)
    assert offer.formula1 == '"month,fortnight,week,day"'


def test_the_pyramid_draws_the_herd_with_females_on_the_left(book):
    females, males = (drawn(book, series.val) for series in chart_named(book, "Age pyramid").series)
    assert max(females) < 0 < min(males)
    assert sum(males) - sum(females) == pytest.approx(50)


def test_every_kind_of_chart_is_native_with_both_axes_shown(gallery):
    with zipfile.ZipFile(BytesIO(gallery)) as package:
        charts = [package.read(name).decode() for name in package.namelist() if "charts/chart" in name]
    assert len(charts) == len(CHARTS)  # a heat map is no chart, and the first sheet repeats one
    for chart in charts:
        axes = re.findall(r"<(?:cat|val)Ax>.*?</(?:cat|val)Ax>", chart)
        assert len(axes) == 2
        assert all('<delete val="0"' in axis for axis in axes)
        assert not re.search(r'val="-?(nan|inf)', chart)
        assert chart.count("<numRef>") == chart.count("<numCache>") > 0
        assert chart.count("<strRef>") == chart.count("<strCache>")


def test_a_floating_bar_that_crosses_zero_is_painted_on_both_sides(gallery):
    book = opened(gallery)
    painted = [
        (drawn(book, layer.val)[0], point.spPr.solidFill.srgbClr)
        for layer in chart_named(book, "Tornado").series
        for point in layer.dPt
        if point.idx == 0
    ]
    lengths, colours = zip(*painted, strict=True)
    assert lengths == pytest.approx((0.1, 0.05, -0.02))
    assert colours == ("0072B2", "D55E00", "0072B2")


def test_a_heat_map_is_a_colour_scaled_range_with_its_first_row_at_the_bottom(gallery):
    sheet = opened(gallery).worksheets[1]
    (scaled,) = (found for found in sheet.conditional_formatting if found.rules[0].type == "colorScale")
    assert [[cell.value for cell in row] for row in sheet[str(scaled.sqref)]] == [["–", 0.4], [0.1, 0.2]]


def test_a_number_outside_its_range_cannot_be_typed(book):
    sheet = book["Parameters 1"]
    cell = input_cell(sheet, "herd.death.*", "FA").coordinate
    (rule,) = (rule for rule in sheet.data_validations.dataValidation if cell in rule.sqref)
    assert (rule.type, float(rule.formula1), rule.showErrorMessage) == ("decimal", 0, True)
    assert 0.9999 < float(rule.formula2) < 1 and "below 100" in rule.error


def test_a_study_too_large_to_be_live_is_exported_fixed(monkeypatch):
    monkeypatch.setattr("dynmod_qt.files.workbook.live_pages.MOST_LIVE_YEARS", 10)
    book = openpyxl.load_workbook(BytesIO(workbook_bytes(run_study(cattle()))), data_only=True)
    assert "Workings" not in book.sheetnames
    assert "too large" in " ".join(texts(book["Summary"]))
    assert "Balance (fixed)" in texts(book["PROJ"])
