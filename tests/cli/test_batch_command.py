import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from dynmod_qt.analysis.herd_runs import steady_herd
from dynmod_qt.cli.program import main
from dynmod_qt.files.batch.reading import read_herds
from dynmod_qt.files.batch.run import run_table
from dynmod_qt.files.batch.scenarios import HerdRows
from dynmod_qt.files.tables.choices import Choices, Doubt
from dynmod_qt.files.tables.source import pasted_table
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.study.validation import problems
from tests.files.herd_tables import (
    CATTLE,
    DAYS,
    GLEAM_HERDS,
    as_text,
    by_group,
    gleam_cohorts,
    read_csv,
    without,
)


@pytest.fixture
def batch(tmp_path):
    def run(*tables, options=(), output="out.csv", status=0):
        paths = [tmp_path / f"table{index}.csv" for index in range(len(tables))]
        for path, text in zip(paths, tables, strict=True):
            path.write_text(text, "utf-8")
        assert main(["batch", *map(str, paths), "-o", str(tmp_path / output), *options]) == status
        if status != 2 and output.endswith(".csv"):
            return read_csv(tmp_path / output, ";" if "fr" in options else ",")

    return run


def growth_alone(herd):
    values = {f"herd.{key}": value for key, value in without(herd, "village", "size").items()}
    return float(steady_herd({**values, "steady1.size": herd["size"]}, "steady1").year.growth)


def test_each_row_gets_its_results_or_its_reason_in_order(batch, capsys):
    changes = [
        {},
        {"death.FA": 1.3},
        {"parturition": 0},
        {"duration_months.MJ": 0.5},
        {"size": ""},
        {"size": 80},
    ]
    rows = batch(as_text(*(CATTLE | {"village": f"v{i}"} | change for i, change in enumerate(changes))))
    assert [row["village"] for row in rows] == [f"v{i}" for i in range(6)]
    assert [bool(row["growth"]) for row in rows] == [True, False, False, False, False, True]
    assert float(rows[0]["growth"]) == approx(growth_alone(CATTLE))
    assert sum(float(rows[5][f"start.{group}"]) for group in GROUPS) == approx(80)
    assert rows[1]["problem"].startswith("cell N3: Death, adult females: 130")
    assert "Without births" in rows[2]["problem"]
    assert "less than one time step" in rows[3]["problem"]
    assert "a value is needed" in rows[4]["problem"]
    assert capsys.readouterr().out == "Rows with results: 2. With no stable herd: 1. With a fault: 3.\n"


@given(
    st.lists(
        st.fixed_dictionaries(
            {
                "step": st.sampled_from(["", "month", "fortnight", "week", "day"]),
                "ageing": st.sampled_from(["", "pooled", "exact"]),
                "size": st.sampled_from([50, 50, 50, ""]),
                "parturition": st.sampled_from([0, 0.5, 0.5, 2, 2, 13]),
                "duration_months.FJ": st.sampled_from([0.3, 6, 12]),
                "offtake.MA": st.sampled_from([-2, 0, 0.4, ""]),
                "hold.FA": st.sampled_from(["", "", 40, 40, 0]),
                "hold.MA": st.sampled_from(["", "", 0, 8]),
                "growth": st.sampled_from(["", 0.02]),
            }
        ),
        min_size=1,
        max_size=6,
    )
)
def test_a_row_among_others_fares_as_its_scenario_does_alone(changes):
    source = pasted_table(as_text(*(CATTLE | change for change in changes)))
    batch = run_table(read_herds([source], Choices().with_reading(Doubt.RATES, "fraction")))
    herds = HerdRows(batch.table)
    for row, numbers in enumerate(batch.results.numbers):
        values = herds.scenario(row).values
        assert bool(problems(values)) == batch.table.bad[row]
        assert bool(batch.problem(row)) != batch.results.solved[row]
        if not batch.table.bad[row]:
            year = steady_herd(values, "steady2" if "steady2" in values.sections else "steady1").year
            alone = [year.growth, year.productivity, year.offtake_rate, *year.start.flat, *year.offtake.flat]
            assert list(numbers[:15]) == approx(list(map(float, alone)), rel=1e-6, abs=1e-9, nan_ok=True)


def test_numbers_to_hold_need_neither_a_size_nor_their_offtake(batch):
    held = without(CATTLE, "size", "offtake.FA", "offtake.MA") | {"hold.FA": 40, "hold.MA": 8, "growth": "1%"}
    (row,) = batch(as_text(held))
    assert [float(row[key]) for key in ("start.FA", "start.MA", "growth")] == approx([40, 8, 0.01])
    assert row["growth (input)"] == "1%"
    assert 0 < float(row["solved_offtake.MA"]) < 1 and row["solved_offtake.FJ"] == ""


def test_a_french_table_in_percentages_gives_the_same_herd(batch):
    french = {
        "Effectif": "1 250",
        "Taux de mise bas (%)": 50,
        "PROLIFICITE": "1,0",
        "female_at_birth": "0,5",
        **{f"Durée {group} (ans)": years for group, years in zip(GROUPS, (1, 3, 11, 1, 3, 6), strict=True)},
        **by_group("mortalité", 13, 5, 3, 13, 5, 3),
        **by_group("taux d'exploitation", 0, 5, 5, 5, 25, 15),
    }
    (row,) = batch("Enquête 2024\n\n" + as_text(french, separator=";"))
    assert float(row["growth"]) == approx(growth_alone(CATTLE))
    assert row["Effectif"] == "1250"


def test_a_missing_column_is_named_and_an_option_gives_its_value(batch, capsys):
    table = as_text(without(CATTLE, "female_at_birth", "size") | {"N 2024": 50})
    batch(table, status=2)
    assert "No column was found for: Herd size; Females at birth." in capsys.readouterr().err
    options = ["--column", "size=N 2024", "--set", "female_at_birth=50%", "--set", "step=day"]
    (row,) = batch(table, options=options)
    assert float(row["growth"]) == approx(growth_alone(CATTLE | {"step": "day"}))


def test_a_doubt_stops_the_run_and_names_the_option_that_settles_it(batch, capsys, tmp_path):
    table = as_text(CATTLE | by_group("death", 13, 5, 0.5, 13, 5, 3))
    batch(table, status=2)
    assert "Add --rates death.FA=fraction or --rates death.FA=percent." in capsys.readouterr().err
    assert not (tmp_path / "out.csv").exists()
    (row,) = batch(table, options=["--rates", "death.FA,death.MA=percent"])
    assert float(row["growth"]) == approx(growth_alone(CATTLE | {"death.FA": 0.005}))


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ("--set=sise=3", "Did you mean “size”"),
        ("--set=death=13", "1,300"),
        ("--set=size", "Write a key"),
        ("--column=size=heads", "does not name exactly one column"),
        ("--rates=half", "fraction, percent"),
        ("--encoding=klingon", "not in the encoding"),
        ("--header-row=99", "no table"),
    ],
)
def test_a_bad_option_is_named(batch, capsys, option, cause):
    batch(as_text(CATTLE), options=[option], status=2)
    assert cause in capsys.readouterr().err


def test_gleams_layouts_are_in_days_at_a_daily_step(batch):
    wide = {"size_total": 50, "parturition_rate": 0.5, "litsize": 1, "female_birth_fraction": 0.5}
    for group, days in zip(GROUPS, DAYS, strict=True):
        wide |= {f"offtake_rate.{group}": CATTLE[f"offtake.{group}"], f"duration.{group}": days}
        wide[f"mort_rate.{group}"] = CATTLE[f"death.{group}"]
    cohorts = gleam_cohorts(8, 7.0)
    rows = [*batch(as_text(wide)), *batch(GLEAM_HERDS, cohorts), *batch(cohorts, GLEAM_HERDS)]
    assert [float(row["growth"]) for row in rows] == approx([growth_alone(CATTLE | {"step": "day"})] * 5)


def test_a_fault_in_a_cohort_is_the_problem_of_its_herd_alone(batch, capsys):
    first, second = batch(GLEAM_HERDS, gleam_cohorts(7, 8, 9).replace("8\tFS\t1095\t0.05", "8\tFS\t1095\tx"))
    assert first["growth"] and second["problem"].startswith("table1.csv, cell D10 (FS): Offtake: “x”")
    assert "not in the table of herds: “9”" in capsys.readouterr().err
    first, second = batch(GLEAM_HERDS, gleam_cohorts(7, 8).replace("8\tFS", "8\tSF"))
    assert first["growth"] and "cell B10 (FS): Cohort: “SF”" in second["problem"]
    first, second = batch(GLEAM_HERDS, gleam_cohorts(7, 7), status=1)
    assert "and has 2" in first["problem"] and "and has 0" in second["problem"]
    batch(GLEAM_HERDS, status=2)
    assert "Give both" in capsys.readouterr().err


OWN = {"village": "=1+1", "code": "007", "longitude": -16.93, "@note": '+221 77; "a"'}


def test_a_french_csv_has_decimal_commas_and_no_formula(batch, tmp_path):
    (row,) = batch(as_text(CATTLE | OWN), options=["--lang", "fr"])
    assert (tmp_path / "out.csv").read_bytes().startswith(b"\xef\xbb\xbfvillage;size;")
    assert [row[key] for key in ("village", "code", "longitude", "'@note", "death.FJ")] == [
        *("'=1+1", "007", "-16,93", '\'+221 77; "a"', "0,13")
    ]
    assert float(row["growth"].replace(",", ".")) == approx(growth_alone(CATTLE)) and "." not in row["growth"]


def test_a_workbook_has_numbers_as_numbers_and_text_as_text(batch, tmp_path):
    batch(as_text(CATTLE | OWN), output="out.xlsx")
    headers, cells = openpyxl.load_workbook(tmp_path / "out.xlsx").active.rows
    row = {header.value: cell for header, cell in zip(headers, cells, strict=True)}
    assert [row[key].value for key in OWN] == list(OWN.values()) and row["village"].data_type == "s"
    assert (row["growth"].value, row["growth"].number_format) == (approx(growth_alone(CATTLE)), "0.0%")


def test_an_output_can_be_run_again_and_never_replaces_its_input(batch, tmp_path, capsys):
    first = batch(as_text(CATTLE | {"hold.FA": 40, "growth": 0.01}, CATTLE))
    assert batch((tmp_path / "out.csv").read_text("utf-8")) == first
    batch(as_text(CATTLE), output="table0.csv", status=2)
    assert "also the input" in capsys.readouterr().err
    assert (tmp_path / "table0.csv").read_text("utf-8") == as_text(CATTLE)


def test_rows_keep_their_own_results_across_blocks(batch):
    rows = batch(as_text(*(CATTLE | {"size": size if size % 1000 else 0} for size in range(9000))))
    heads = [sum(float(row[f"start.{group}"] or 0) for group in GROUPS) for row in rows]
    assert heads == approx([float(row["size"]) for row in rows])
    assert rows[8000]["problem"].startswith("cell B8002")
