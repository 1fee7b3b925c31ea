"""The untidy tables of tests/tables, each beside its clean twin."""

import json
import shlex
from pathlib import Path

import pytest
from pytest import approx

TABLES = Path(__file__).parents[1] / "tables"
CASES = json.loads((TABLES / "cases.json").read_text("utf-8"))
ANSWERS = {
    "total_unlabelled": ("--sums", "totals"),
    "zone_totals": ("--sums", "totals"),
    "sheet_per_herd": ("--sheets", "all"),
    "half_swapped_dates": ("--stored-dates", "swapped"),
}


def figures(output):
    found = output.get("records") or output["counts"]
    numbers = [found["all"][key] for key in ("deaths", "offtakes", "years_at_risk")]
    litters = found.get("reproduction", {}).get("all", {})
    return numbers + [litters[key]["value"] for key in ("parturition", "prolificacy") if litters]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_an_untidy_table_gives_its_twins_figures_or_names_the_cause(rates, monkeypatch, case):
    monkeypatch.chdir(TABLES)
    words, twin = (shlex.split(case[key])[1:] for key in ("run", "clean"))
    output, said = rates(*words, status=None)
    if case["want"] == "note" or not output:
        assert case["word"] in said.replace(words[0], "").lower()
    if case["want"] == "note" or case["name"] == "html_table":
        return
    output = output or rates(*words, *ANSWERS[case["name"]])[0]
    within = 0.05 if case["want"] == "near" else 1e-9
    assert figures(output) == approx(figures(rates(*twin)[0]), rel=within)
