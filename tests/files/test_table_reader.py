import csv
import io
from contextlib import suppress
from datetime import date

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from dynmod_qt.errors import InputError
from dynmod_qt.files.batch.columns import herd_columns, template_columns
from dynmod_qt.files.tables.choices import Choices, Doubt
from dynmod_qt.files.tables.columns import Column
from dynmod_qt.files.tables.reader import read_table
from dynmod_qt.files.tables.source import Source, open_table, pasted_table
from dynmod_qt.files.tables.writing import write_template
from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.text.language import set_language

SEX = Parameter("sex", "Sex", kind=Kind.CHOICE, choices={"F": "female", "M": "male"})
COLUMNS = (
    Parameter("name", "Name", kind=Kind.TEXT),
    Column(Parameter("heads", "Heads", bounds=Bounds(-1e12)), aliases=["têtes comptées"]),
    Parameter("death", "Death", percent=True, bounds=Bounds(0, 1, below_high=True)),
    Parameter("sold", "Sold", percent=True, bounds=Bounds(0, 1)),
    Parameter("age", "Age", unit="months"),
    Parameter("born", "Born", kind=Kind.DATE),
    Parameter("left", "Left", kind=Kind.DATE),
    Column(SEX, choice_aliases={"F": ["brebis"]}),
)


def read(text, choices=None, encoding="utf-8"):
    return read_table(Source("t.csv", text.encode(encoding)), COLUMNS, choices)


def column(text, path, choices=None):
    table = read(text, choices)
    table.require_valid()
    return [row.get(path) for row in table.rows()]


def problems(text):
    return [str(problem) for problem in read(text).problems()]


@given(
    st.lists(
        st.tuples(
            st.text("abé' ,;\"\n\t", min_size=1).map(lambda text: f"x{text}x"),
            st.integers(-(10**9), 10**9),
            st.integers(0, 999),
            st.dates(date(1950, 1, 1), date(2030, 1, 1)),
        ),
        min_size=1,
        max_size=6,
    ),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "windows-1252"]),
    st.sampled_from(",;\t"),
    st.sampled_from([(".", ""), (".", ","), (",", " "), (",", "\u00a0"), (",", "."), (".", "'")]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["%Y-%m-%d", "%d %B %Y", "%b %d, %Y", "%Y/%m/%d 00:00:00", "%Y%m%d"]),
    st.booleans(),
)
def test_a_table_reads_the_same_however_it_is_saved(rows, encoding, separator, marks, end, dates, untidy):
    spelling = str.maketrans({".": marks[0], ",": marks[1]})
    lines = [["Name", "TETES comptées", "Death (%)", "born"]]
    for name, hundredths, thousandths, day in rows:
        numbers = f"{hundredths / 100:,.2f}", f"{thousandths / 10:.1f}"
        lines.append([name, *(number.translate(spelling) for number in numbers), day.strftime(dates)])
    if untidy:
        lines = [
            ["Survey of 2024"],
            [],
            *(padded for line in lines for padded in (["", *line, ""], [""] * 6)),
        ]
    text = io.StringIO()
    quoting = csv.QUOTE_ALL if end == "\r" else csv.QUOTE_MINIMAL
    csv.writer(text, delimiter=separator, lineterminator=end, quoting=quoting).writerows(lines)
    table = read(text.getvalue(), encoding=encoding)
    table.require_valid()
    assert table.rows() == tuple(
        {"name": name, "heads": heads / 100, "death": death / 1000, "born": day.isoformat()}
        for name, heads, death, day in rows
    )


@given(st.lists(st.text('0123456789.,;%e-+/" \t\n#aé²٣', max_size=12), max_size=24), st.binary(max_size=4))
def test_whatever_a_file_holds_each_row_is_either_valid_or_named(cells, tail):
    body = "".join(cell + (";" if index % 5 < 4 else "\n") for index, cell in enumerate(cells))
    with suppress(InputError):
        table = read_table(Source("t", f"heads;death;born;sex;age\n{body}".encode() + tail), COLUMNS)
        assert len(table.rows()) + len({problem.row for problem in table.problems()}) == len(table)
        assert not any(table.parameters[path].fault(row[path]) for row in table.rows() for path in row)


@pytest.mark.parametrize("encoding", ["windows-1252", "cp850", "mac-roman"])
def test_each_code_page_of_excel_keeps_its_accents_and_is_named(encoding):
    table = read("name;heads\nThiès et Kédougou;1\n", encoding=encoding)
    assert table.rows()[0]["name"] == "Thiès et Kédougou"
    assert encoding in table.notes()[0]


@pytest.mark.parametrize(
    ("text", "heads"),
    [
        ("heads\n2e+05\n1\u202f250\n", [200_000, 1250]),
        ("heads\n1,5\n2,5\n", [1.5, 2.5]),
        ("heads;age\n1,250;3\n0,5;3\n", [1.25, 0.5]),
        ("heads;age\n1,250;3\n0.5;3\n", [1250, 0.5]),
        ("heads;age\n1.250;3,5\n", [1250]),
        ('heads,age\n"1,250",3\n1.250,3\n', [1250, 1.25]),
        ("sep=;\nheads;age\n12;3\n", [12]),
    ],
)
def test_the_decimal_mark_follows_the_evidence(text, heads):
    assert column(text, "heads") == heads


def test_evidence_at_the_end_of_a_long_column_settles_its_start():
    assert column("heads;age\n" + "1.250;1\n" * 30_000 + "2,5;1\n", "heads")[0] == 1250


@pytest.mark.parametrize(
    ("text", "deaths"),
    [
        ("death\n12%\n0,5 %\n", [0.12, 0.005]),
        ("Death (%)\n0.5\n1.1\n", [0.005, 0.011]),
        ("name;death\n;%\na;0.5\n", [0.005]),
        ("death\n13\n5\n0.5\n", [0.13, 0.05, 0.005]),
        ("death\n0.13\n0.5\n", [0.13, 0.5]),
        ("death\n12%\n5\n", [0.12, 0.05]),
    ],
)
def test_a_column_of_rates_is_all_percentages_or_all_fractions(text, deaths):
    assert column(text, "death") == deaths


def test_fractions_under_a_percent_header_are_read_as_it_says_with_a_warning():
    table = read_table(pasted_table("size\tFemales at birth (%)\n9\t0.5\n"), herd_columns())
    assert table.value(0, "herd.female_at_birth") == 0.005
    assert any("very low" in note for note in table.notes())


def test_one_slip_among_fractions_is_a_fault_and_does_not_turn_the_others_into_percentages():
    table = read("death\n0.13\n1.3\n0.05\n")
    assert table.rows() == ({"death": 0.13}, {"death": 0.05})
    assert "cell A3: Death: 130" in str(next(table.problems()))
    assert "fractions" in table.notes()[0]


@pytest.mark.parametrize(
    ("text", "path", "doubt", "answers"),
    [
        ("heads;age\n1,250;3\n", "heads", Doubt.DECIMAL, {"point": 1250, "comma": 1.25}),
        ("death\n0.5\n12%\n", "death", Doubt.RATES, {"fraction": 0.5, "percent": 0.005}),
        ("death;sold\n0.5;12\n0.7;20\n", "death", Doubt.RATES, {"fraction": 0.5, "percent": 0.005}),
        ("born\n03/04/2020\n", "born", Doubt.DATES, {"day-first": "2020-04-03", "month-first": "2020-03-04"}),
    ],
)
def test_what_cannot_be_told_is_asked(text, path, doubt, answers):
    assert [(question.doubt, question.paths) for question in read(text).questions] == [(doubt, (path,))]
    with pytest.raises(InputError, match="cannot be told"):
        read(text).require_valid()
    for reading, value in answers.items():
        assert column(text, path, Choices().with_reading(doubt, reading, [path]))[0] == value


@pytest.mark.parametrize(
    "text",
    [
        "born\n03/04/2020\n13/04/2020\n",
        "born\n4/3/20\n4/13/20\n",
        "born;left\n03.04.2020;25.12.2021\n",
        "born\n3 avr. 2020\n",
        "born\nvendredi 3 avril 2020\n",
        "born\n03-Apr-20\n",
        "born\n2020-04-03T10:30:00Z\n",
        "born\n43924\n",
    ],
)
def test_the_third_of_april_in_its_usual_spellings(text):
    assert column(text, "born")[0] == "2020-04-03"


def test_dates_in_both_orders_are_never_read_cell_by_cell():
    text = "born\n13/04/2020\n04/14/2020\n"
    assert read(text).questions
    assert read(text, Choices().with_reading(Doubt.DATES, "day-first")).bad.tolist() == [False, True]


@pytest.mark.parametrize(
    "cell", ["#DIV/0!", "#VALEUR!", "nan", "inf", "1e999", "1_0", "12 head", "1 2", "5%"]
)
def test_what_is_not_a_number_is_named_with_its_cell(cell):
    (problem,) = problems(f"Title\n\nname;heads\na;1\nb;{cell}\n")
    assert problem.startswith("cell B5: Heads") and cell in problem


def test_a_formula_with_no_stored_value_is_named_and_a_percent_cell_is_its_fraction(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "Read me"
    sheet = book.create_sheet("2024")
    for row in (["name", "heads", "Death (%)"], [7, 3, 0.005], ["b", "=1+1", 0.1]):
        sheet.append(row)
    sheet["C2"].number_format = sheet["C3"].number_format = "0.0%"
    book.save(tmp_path / "Herds.csv")
    table = read_table(open_table(tmp_path / "Herds.csv"), COLUMNS)
    assert table.rows() == ({"name": "7", "heads": 3, "death": 0.005},)
    with pytest.raises(InputError, match="sheet “2024”, cell B3: Heads: The cell holds a formula with no"):
        table.require_valid()


def test_a_decimal_comma_that_splits_a_cell_does_not_shift_the_row():
    (problem,) = problems("heads,age\n1,2\n1,5,2\n")
    assert problem.startswith("row 3: There are more cells than headers")


def test_a_stray_quote_does_not_swallow_the_rows_below():
    with pytest.raises(InputError, match="quotation mark in row 2"):
        read('heads,name\n1,"a\n2,b\n3,c\n')


def test_totals_remarks_and_repeated_headers_are_left_out_and_said_to_be():
    table = read("name;heads;age\n;-;-\na;1;2\nname;heads;age\nb;3;4\nTotal;4;6\n\nSource: survey\n")
    assert [row["name"] for row in table.rows()] == ["a", "b"]
    assert table.notes()[-1].endswith("2, 4, 6, 8.")


def test_a_unit_in_a_header_is_converted_or_stops_the_match():
    table = read("Age (years);Heads (thousands)\n2;3\n")
    assert table.rows() == ({"age": 24},)
    assert "“Heads (thousands)” was not read as “Heads”" in table.notes()[-1]


def test_a_heading_that_spans_several_columns_belongs_to_each():
    table = read_table(pasted_table("Size\tDeath (%)\t\n\tFJ\tFS\n50\t13\t0,5\n"), herd_columns())
    assert [table.value(0, path) for path in ("steady1.size", "herd.death.FS")] == approx([50, 0.005])


def test_the_user_chooses_between_two_columns_of_one_name_and_the_other_is_kept():
    text = "heads;Heads;sex\n1;2;Brebis\n"
    with pytest.raises(InputError, match="A “heads”, B “Heads”"):
        read(text).require_valid()
    table = read(text, Choices(matches={"heads": "B"}))
    assert table.rows() == ({"heads": 2, "sex": "F"},)
    assert table.other_columns() == {"heads": ["1"]}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 256)), "not a table"),
        (b"a\n" * 2_000_001, "2,000,000 rows"),
        (b"a," * 600_000, "endless line"),
    ],
    ids=["empty", "picture", "long", "wide"],
)
def test_what_is_not_a_table_of_a_usable_size_is_refused(tmp_path, content, cause):
    (tmp_path / "t.csv").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_table(open_table(tmp_path / "t.csv"), COLUMNS)


@pytest.mark.parametrize("name", ["t.csv", "t.xlsx"])
@pytest.mark.parametrize(("written", "read_in"), [("fr", "en"), ("en", "fr")])
def test_every_column_of_a_template_is_recognised_in_the_other_language(tmp_path, name, written, read_in):
    set_language(written)
    write_template(tmp_path / name, template_columns())
    set_language(read_in)
    matches = read_table(open_table(tmp_path / name), herd_columns()).layout.matches
    assert matches == {parameter.path: index for index, parameter in enumerate(template_columns())}
