"""Walks the declarations, so that a parameter that is declared but not wired in is found at once."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

import dynmod_qt
from dynmod_qt import Study
from dynmod_qt.analysis.herd_runs import run_projection, run_steady
from dynmod_qt.analysis.seasonal.conversion import flock_from_herd
from dynmod_qt.model.steady1 import HERDS_IN_A_BLOCK
from dynmod_qt.report.herd_json import result_tree
from dynmod_qt.study.sections import herd, production
from dynmod_qt.study.sections.proj import yearly_path
from dynmod_qt.study.sensitivity.results import RESULTS
from dynmod_qt.study.sensitivity.varied import find_varied
from tests.cases import leaves
from tests.files.spreadsheet import live_book, needs_libreoffice, recalculated
from tests.files.test_live_workbook import differences
from tests.gui.driver import Driver

NUMBERS = [cell for cell in (*herd.PARAMETERS, *production.PARAMETERS) if cell.is_number]
IN_THE_FLOCK = [cell for cell in NUMBERS if cell.row_path in ("production.weight_kg", "production.price")]
IN_THE_FLOCK += [cell for cell in NUMBERS if cell in herd.PARAMETERS]


def for_every(parameters):
    return pytest.mark.parametrize("declared", parameters, ids=lambda declared: declared.path)


@cache
def cattle():
    """With a value for every parameter, in a herd so large that chance hardly shows."""
    scenario = dynmod_qt.example("cattle").scenarios[0]
    filled = {
        cell.path: scenario.values.get(cell.path)
        or (0.1 if cell.percent else min(cell.bounds.high / 10, 500))
        for cell in NUMBERS
    }
    start = {f"proj.start.{cell.group}": 1e11 / 6 for cell in herd.DURATIONS}
    return scenario.with_changes({**filled, **start, "proj.start_from": "typed", "proj.years": 2})


def other_value(declared):
    return round(cattle().values[declared.path] * 1.25, 6)


def changed(declared):
    return cattle().with_changes({declared.path: other_value(declared)})


@cache
def results_as_entered():
    return dynmod_qt.run_scenario(cattle())


def test_every_number_has_a_cell_that_takes_it(qtbot):
    user = Driver(Study((cattle(),)))
    for route, path_of in (("steady1", lambda path: path), ("proj", lambda path: yearly_path(2, path))):
        user.show(route)
        for declared in NUMBERS:
            if route == "steady1" or declared.changes_by_year:
                user.enter(path_of(declared.path), declared.show(other_value(declared)))
                assert user.document.get(path_of(declared.path)) == approx(other_value(declared))
    user.close()


@for_every(NUMBERS)
def test_every_number_changes_some_result_of_each_tab(declared):
    found = dynmod_qt.run_scenario(changed(declared))
    assert found["steady1"] != results_as_entered()["steady1"]
    assert found["proj"] != results_as_entered()["proj"]
    assert find_varied(declared.path)


@for_every(NUMBERS)
def test_every_number_may_be_an_array_of_more_herds_than_a_block(declared):
    numbers = np.full(HERDS_IN_A_BLOCK + 2, float(cattle().values[declared.path]))
    numbers[-1] = other_value(declared)
    for run in (lambda values: run_steady(values, "steady1"), run_projection):
        many, one = run({**cattle().values, declared.path: numbers}), run(changed(declared).values)
        found = dict(leaves(result_tree(many)))
        for path, expected in leaves(result_tree(one)):
            last = np.broadcast_to(found[path], (len(numbers), *np.shape(one.year.growth)))[-1]
            assert last == approx(np.broadcast_to(expected, last.shape), rel=1e-6, abs=1e-6), path


def test_every_number_survives_the_workbook(tmp_path):
    changes = {declared.path: other_value(declared) for declared in NUMBERS}
    changes |= {yearly_path(2, cell.path): other_value(cell) for cell in NUMBERS if cell.changes_by_year}
    study = Study((cattle().with_changes(changes),))
    dynmod_qt.export(study, tmp_path / "herd.xlsx")
    assert dynmod_qt.load_study(tmp_path / "herd.xlsx") == study


@needs_libreoffice
def test_every_number_moves_the_workbook_as_it_moves_the_program(tmp_path):
    """Each by its own share, as the herd's value and in a year, so that no two faults can cancel out."""
    book = live_book(Study((cattle(),)))
    for place, declared in enumerate(NUMBERS):
        usual, share = cattle().values[declared.path], 1.05 + place / 500
        book.type(f"scenario1.{declared.path}", usual * share)
        if declared.changes_by_year:
            book.type(f"scenario1.{yearly_path(2, declared.path)}", usual * share**2)
    assert differences(*recalculated([book], tmp_path)) == []


@for_every(NUMBERS)
def test_every_number_moves_risk_as_it_moves_proj(declared):
    found = dynmod_qt.run_scenario(changed(declared).with_changes({"risk.runs": 2}))
    assert found["risk"]["mean_size"] == approx(
        [sum(year["end"].values()) for year in found["proj"]], rel=2e-5
    )
    cash_flows = [year["production"]["cash_flow"] for year in found["proj"]]
    assert found["risk"]["cash_flow"]["mean"] == approx(cash_flows, rel=5e-5)


@for_every(IN_THE_FLOCK)
def test_rates_weights_and_prices_move_the_seasonal_flock(declared):
    # These two come from Steady1, and would move even if the flock's own rates did not.
    from_steady1 = {"seasonal.target_multiplication": 0, "seasonal.size": 0}
    before, after = (flock_from_herd(scenario.values) for scenario in (cattle(), changed(declared)))
    assert before.keys() >= from_steady1.keys()
    assert before | from_steady1 != after | from_steady1


@pytest.mark.parametrize("product", production.PRODUCTS, ids=lambda product: product.key)
def test_every_product_is_reported_sold_and_can_be_studied(product):
    produced = results_as_entered()["steady1"]["production"]
    assert produced[product.key] > 0
    assert f"production.{product.key}" in RESULTS
    if product.price:
        assert produced["sales"][product.key] == approx(
            produced[product.key] * cattle().values[product.price.path]
        )
