"""What the pages call things, and that files worded by earlier releases are still read."""

import re

import pytest
from openpyxl import load_workbook

from dynmod_qt import api
from dynmod_qt.files.tables.columns import Matcher, as_columns
from dynmod_qt.report.compare.inputs import differing_inputs
from dynmod_qt.report.results import run_study
from dynmod_qt.study.examples.herds import starting_herd
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.sections.seasonal.parameters import RATES
from dynmod_qt.text.language import agreeing, speaking


def pages(study, language="en"):
    with speaking(language):
        return {answer.json_key: answer.page for answer in run_study(study).answers}


def herd_pages(species, changes=None, language="en"):
    return pages(Study((starting_herd(species).with_changes(changes or {}),)), language)


def table(page, title):
    return next(table for table in page.tables if table.title == title)


def rows(page, title):
    return {row.cells[0]: row.cells[1:] for row in table(page, title).rows}


def test_proj_gives_the_stock_and_the_production_each_under_its_name():
    page = herd_pages("cattle")["proj"]
    stock = rows(page, "Stock")["Tropical livestock units, mean stock (TLU)"]
    produced = rows(page, "Yearly production")["Tropical livestock units, production (TLU)"]
    accounts = [year["production"]["tlu"] for year in page.data()]
    assert stock == pytest.approx([account["stock"] for account in accounts])
    assert produced == pytest.approx([account["production"] for account in accounts])
    assert stock[0] > 4 * produced[0] > 0
    assert "Milk (litres a year)" in rows(page, "Yearly production")


def test_an_offtake_above_the_mean_number_is_explained_beside_the_solved_one():
    page = herd_pages("sheep")["steady2"]
    *_others, taken, turnover, solved = rows(page, "Flows")["Rams"]
    mean = rows(page, "Numbers")["Rams"][2]
    assert turnover == pytest.approx(taken / mean)
    assert turnover > 1 > solved
    note = table(page, "Flows").note
    assert f"More rams leave in a year ({taken:.1f}) than are there at any one time ({mean:.1f})" in note
    assert "solved offtake is another measure" in note
    assert "leave in a year" not in table(herd_pages("cattle")["steady1"], "Flows").note


def test_the_pages_of_a_goat_herd_speak_of_goats():
    groups = ["Chevrettes", "Jeunes chèvres", "Chèvres", "Chevreaux", "Jeunes boucs", "Boucs"]
    found = herd_pages("goats", language="fr")
    assert list(found["steady1"].diagram.names) == groups
    assert [series.name for series in found["proj"].charts[0].series] == groups
    for key in ("steady1", "steady2", "proj"):
        assert list(rows(found[key], "Effectifs"))[:6] == groups
        assert rows(found[key], "Par chèvre")


def test_a_herd_of_no_known_species_keeps_the_general_words():
    page = herd_pages("goats", {"herd.species": None})["steady1"]
    assert list(rows(page, "Numbers"))[:3] == ["Juvenile females", "Sub-adult females", "Adult females"]
    assert list(page.charts[0].categories) == ["Juveniles", "Sub-adults", "Adults"]


def test_warnings_and_errors_name_the_species_own_groups():
    page = herd_pages("goats", {"steady2.hold.MA": 20})["steady2"]
    assert "purchases of bucks" in page.warnings[0]
    page = herd_pages("goats", {"steady2.hold.FJ": 1e6})["steady2"]
    assert "this number of female kids" in page.error


def test_compared_herds_share_their_words_only_within_a_species():
    goats = starting_herd("goats")
    fewer_deaths = goats.with_changes({"herd.death.FS": 0.01})
    assert [row.cells[0] for row in differing_inputs([goats, fewer_deaths]).rows] == ["Death, young does"]
    labels = [row.cells[0] for row in differing_inputs([goats, starting_herd("cattle")]).rows]
    assert "Death, sub-adult females" in labels


@pytest.mark.parametrize("language", ["en", "fr"])
def test_an_agents_pages_use_everyday_words(language):
    study = EXAMPLES["vaccination"].build()
    asked = {"risk.runs": 20, "sensitivity.method": "sobol", "sensitivity.samples": 64}
    found = pages(Study(tuple(scenario.with_changes(asked) for scenario in study.scenarios)), language)
    assert all(found[key].tables for key in ("proj", "risk", "sensitivity", "compare"))
    texts = [
        text
        for page in found.values()
        for shown in page.tables
        for text in (page.sentence, shown.title, shown.note, *(str(row.cells[0]) for row in shown.rows))
    ]
    assert [text for text in texts if re.search(r"(?i)sobol|graine|seed|import", text)] == []


@pytest.mark.parametrize("header", ["Achats", "Importations", "Intake"])
def test_a_seasonal_table_may_still_call_its_purchases_imports(header):
    assert Matcher(as_columns(RATES.columns))(header).path == "intake"


@pytest.mark.parametrize(
    ("language", "label", "former"), [("en", "Purchases", "Imports"), ("fr", "Achats", "Importations")]
)
def test_a_workbook_that_varies_imports_still_opens(tmp_path, language, label, former):
    factors = ({"parameter": "proj.by_year.2.imports.FA", "low": 0, "high": 9},)
    changes = {"proj.by_year.2.imports.FA": 4, "sensitivity.section": "proj", "sensitivity.factors": factors}
    study, path = Study((starting_herd("goats").with_changes(changes),)), tmp_path / "goats.xlsx"
    api.export(study, path, language)
    book = load_workbook(path)
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    reworded = [cell for cell in cells if str(cell.value).startswith(f"{label}, ")]
    assert reworded
    for cell in reworded:
        cell.value = cell.value.replace(label, former)
    book.save(path)
    assert api.load_study(path) == study


@pytest.mark.parametrize(("language", "forms"), [("en", "s1s"), ("fr", "11s")])
def test_words_agree_with_their_count(language, forms):
    with speaking(language):
        assert "".join(agreeing(count, "1", "s") for count in (0, 1, 2)) == forms
