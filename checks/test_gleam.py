"""`dynmod batch` on the tables of FAO's GLEAM R package, against what version 0.8.0 gives."""

import csv
from pathlib import Path

import pytest
from pytest import approx

from dynmod_qt.analysis.batch import HEAD_KEYS
from dynmod_qt.cli.program import main

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
pytestmark = pytest.mark.skipif(not DATA.exists(), reason="needs ../shared/data")


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def batch(folder, *names):
    tables = [str(DATA / f"gleam-{name}.csv") for name in names]
    assert main(["batch", *tables, "-o", str(folder / "out.csv"), "--lang", "en"]) == 0
    return read(folder / "out.csv")


def test_the_twelve_example_herds_match(tmp_path):
    herds = {row["herd_id"]: row for row in batch(tmp_path, "example-herds", "example-cohorts")}
    assert len(herds) == 12
    compared = set()
    for expected in read(DATA / "gleam-example-results.csv"):
        herd, group = herds[expected["herd_id"]], expected["cohort_short"]
        growth = float(expected["growth_rate_herd"])
        if expected["herd_id"] == "3":
            assert "no stable herd" in herd["problem"] and not herd["growth"]
            continue
        assert float(herd["growth"]) == approx(growth, abs=1e-6)
        if expected["herd_id"] not in ("4", "9", "10"):  # GLEAM had not settled these
            assert float(herd[f"start.{group}"]) == approx(float(expected["cohort_stock_size"]), rel=1e-6)
            assert float(herd[f"offtake_heads.{group}"]) == approx(float(expected["offtake_heads"]), rel=1e-6)
            compared.add((expected["herd_id"], group))
    assert len(compared) == 8 * 6


def test_each_national_herd_has_results_or_a_reason(tmp_path):
    herds = batch(tmp_path, "country-herds")
    solved = [row for row in herds if not row["problem"]]
    unstable = [row for row in herds if "no stable herd" in row["problem"]]
    faulty = [row for row in herds if row["problem"].startswith("cell ")]
    assert (len(solved), len(unstable), len(faulty)) == (357, 10, 339)
    assert min(float(row[key]) for row in solved for key in HEAD_KEYS if key.startswith("start")) >= 0
    assert not any(row["growth"] for row in unstable + faulty)
    assert [row["COUNTRY"] for row in herds] == [
        row["COUNTRY"] for row in read(DATA / "gleam-country-herds.csv")
    ]
