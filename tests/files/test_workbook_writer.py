import re
import zipfile
from io import BytesIO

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
        return opened(workbook_bytes(results))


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
    assert figure.value == results.answers[0].page.figures[0].value
    assert figure.number_format == "#,##0.0\\ %"


def test_a_herd_with_no_steady_state_says_why_on_the_summary_and_on_its_tab(book, results):
    reason = results.failures[0].page.error
    assert reason in texts(book["Summary"])
    assert reason in texts(book["Steady1"])


def test_every_number_of_the_projection_is_on_its_sheet(book, results):
    page = next(answer.page for answer in results.answers if answer.topic.key == "proj")
    rows = {row[:21] for row in book["PROJ"].iter_rows(values_only=True)}
    assert {tuple(row.cells) for table in page.tables for row in table.rows} <= rows


def test_a_scenario_named_like_a_formula_stays_text(book):
    assert "=1+1" in texts(book["Summary"])
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]


def test_every_sheet_has_frozen_headers_and_a_print_area(book):
    assert all(sheet.freeze_panes and sheet.print_area for sheet in book)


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
    assert len(charts) == len(CHARTS) - 1
    for chart in charts:
        axes = re.findall(r"<(?:cat|val)Ax>.*?</(?:cat|val)Ax>", chart)
        assert len(axes) == 2
        assert all('<delete val="0"' in axis for axis in axes)
        assert not re.search(r'val="-?(nan|inf)', chart)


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
    (scaled,) = sheet.conditional_formatting
    assert [[cell.value for cell in row] for row in sheet[str(scaled.sqref)]] == [["–", 0.4], [0.1, 0.2]]
