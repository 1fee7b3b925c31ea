"""The samples are the workbook of `cell_kinds`, saved again by LibreOffice."""

import io
import zipfile
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dynmod_qt.errors import InputError
from dynmod_qt.files.tables import package
from dynmod_qt.files.tables.cells import Percent, Unreadable, address
from dynmod_qt.files.tables.sheets import read_sheets

SAMPLES = Path(__file__).with_name("samples")


def workbook(cells, formats=None, epoch=None):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.epoch = epoch or book.epoch
    for name, value in cells.items():
        book.active[name] = value
    for name, code in (formats or {}).items():
        book.active[name].number_format = code
    book.save(content)
    return content.getvalue()


def cell_kinds():
    cells = {"B2": 0.12, "C2": "#DIV/0!", "E2": "=1+1", "F2": date(2020, 3, 4), "I2": "a  b\nc"}
    return workbook(cells, {"B2": "0%"})


def edited(content, part, old, new):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(result, "w") as target:
        assert old in source.read(part)
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new, 1 if name == part else 0))
    return result.getvalue()


def sample(kind):
    return cell_kinds() if kind == "xlsx" else (SAMPLES / f"cell-kinds.{kind}").read_bytes()


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_each_format_gives_typed_cells_at_their_addresses(kind):
    (sheet,) = read_sheets(sample(kind))
    cells = {address(row, column): cell for row, column, cell in sheet.cells()}
    assert cells["B2"] == 0.12 and isinstance(cells["B2"], Percent)
    assert cells["C2"] == Unreadable("#DIV/0!")
    assert cells["E2"] == (Unreadable() if kind == "xlsx" else 2)
    assert (cells["F2"], cells["I2"]) == (date(2020, 3, 4), "a  b\nc")


def test_the_zero_that_a_program_stores_for_a_formula_it_cannot_calculate_is_not_a_value():
    content = edited(workbook({"A1": 7}), "xl/worksheets/sheet1.xml", b"<v>7</v>", b"<f>3+4</f><v>0</v>")
    assert read_sheets(content)[0].cell(0, 0) == Unreadable()
    calculated = edited(content, "xl/workbook.xml", b'fullCalcOnLoad="1"', b"")
    assert read_sheets(calculated)[0].cell(0, 0) == 0


def test_a_percent_sign_that_is_only_a_caption_does_not_make_a_fraction():
    cell = read_sheets(workbook({"A1": 12}, {"A1": '0" %"'}))[0].cell(0, 0)
    assert cell == 12 and not isinstance(cell, Percent)


def test_dates_counted_from_1904_are_the_same_days():
    content = workbook({"A1": date(2020, 3, 4)}, epoch=datetime(1904, 1, 1))
    assert read_sheets(content)[0].cell(0, 0) == date(2020, 3, 4)


def test_a_stray_far_cell_costs_one_row():
    (sheet,) = read_sheets(workbook({"A1": 1, "XFD1048576": "x"}))
    assert list(sheet.rows) == [0, 1_048_575] and sheet.cell(1_048_575, 16_383) == "x"


def test_a_cell_repeated_over_a_whole_sheet_is_refused():
    row = b'<table:table-row table:number-rows-repeated="999999"><table:table-cell office:value="1" '
    row += b'office:value-type="float" table:number-columns-repeated="9999"/></table:table-row>'
    with pytest.raises(InputError, match="10,000,000 cells"):
        read_sheets(edited(sample("ods"), "content.xml", b"<table:table-row", row + b"<table:table-row"))


def test_a_workbook_that_unpacks_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(package, "MOST_UNPACKED_MEGABYTES", 1)
    with pytest.raises(InputError, match="unpacks to more than 1 MB"):
        read_sheets(edited(cell_kinds(), "xl/worksheets/sheet1.xml", b"<row", b" " * 2_000_000 + b"<row"))


@pytest.mark.parametrize(
    ("old", "new"),
    [(b"<row", b"<a>" * 200 + b"</a>" * 200 + b"<row"), (b"<worksheet", b"<!DOCTYPE a []><worksheet")],
    ids=["nesting", "document type"],
)
def test_xml_that_no_spreadsheet_writes_is_refused(old, new):
    with pytest.raises(InputError, match="damaged"):
        read_sheets(edited(cell_kinds(), "xl/worksheets/sheet1.xml", old, new))


@pytest.mark.parametrize(
    ("kind", "part", "root"),
    [
        ("xlsx", "_rels/.rels", b"<Relationships"),
        ("xlsx", "xl/workbook.xml", b"<workbook"),
        ("xlsx", "xl/styles.xml", b"<styleSheet"),
        ("xlsx", "xl/worksheets/sheet1.xml", b"<worksheet"),
        ("ods", "content.xml", b"<office:document-content"),
    ],
)
def test_entities_that_expand_are_refused(kind, part, root):
    entities = b'<!DOCTYPE a [<!ENTITY a "herd"><!ENTITY b "&a;&a;&a;"><!ENTITY c "&b;&b;&b;">]>'
    with pytest.raises(InputError, match="damaged"):
        read_sheets(edited(sample(kind), part, root, entities + root + b' note="&c;"'))


@given(st.sampled_from(["xlsx", "xls", "ods"]), st.floats(0.01, 0.99))
def test_a_workbook_cut_short_is_refused_or_read_right(kind, share):
    content = sample(kind)
    with suppress(InputError):
        assert read_sheets(content[: int(len(content) * share)]) == read_sheets(content)
