"""The N'Diagne tables of ISRA and CIRAD's herd monitoring, imported into the window as they are."""

import csv
import os
from pathlib import Path

import pytest
from pytest import approx

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from dynmod_qt import example
from dynmod_qt.text.language import set_language
from tests.gui.driver import Driver
from tests.gui.seasonal_steps import accept, choose, click, fill_in

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
pytestmark = pytest.mark.skipif(not DATA.exists(), reason="needs ../shared/data")


@pytest.fixture
def user(qtbot, tmp_path, monkeypatch):
    monkeypatch.setenv("DYNMOD_HOME", str(tmp_path))
    set_language("en")
    driver = Driver()
    yield driver
    driver.close()


def test_the_imported_rates_give_the_published_potentials(user):
    user.show("seasonal/rates")
    user.will_answer(DATA / "ndiagne-rates.csv", accept, fill_in())
    choose(user, "Import or replace", "From a file…")
    shipped = example("ndiagne").scenarios[0].values
    for path in ("seasonal.rates", "seasonal.seasons", "seasonal.phases"):
        assert user.document.get(path) == shipped[path]
    user.show("seasonal/flock")
    for path, text in (("prolificacy", "1.02"), ("max_age_months.F", "96"), ("last_class.F", "o")):
        user.enter(f"seasonal.{path}", text)

    user.show("seasonal/figures")
    user.will_answer(DATA / "ndiagne-published.csv", accept)
    click(user, "Import yearly figures…")
    with (DATA / "ndiagne-published.csv").open(encoding="utf-8", newline="") as file:
        published = list(csv.DictReader(file))
    rainfall = [float(row["rainfall_mm"]) for row in published]
    assert [row["figure_1"] for row in user.document.get("ltre.figures")] == rainfall
    assert [row["figure_1"] for row in shipped["ltre.figures"]] == rainfall
    found = user.tab.results.page.data()["series"]["max_multiplication"]
    expected = [float(row["max_multiplication"]) for row in published]
    # The assumed spread of births fits 1984 worst.
    assert found[0] == approx(expected[0], abs=0.026)
    assert found[1:] == approx(expected[1:], abs=0.006)
