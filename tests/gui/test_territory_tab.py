import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from pytest import approx

import dynmod_qt
from dynmod_qt.gui.batch.results import BatchDialog
from tests.files.herd_tables import read_csv
from tests.gui.test_importing import RUN, accept, texts


@pytest.fixture
def planner(start):
    user = start(dynmod_qt.example("district"))
    user.show("territory")
    return user


def test_one_change_reaches_every_herd_and_one_undo_removes_it(planner):
    before, alone = planner.document.study, planner.tab.results.page.data()[0]

    def fill(form):
        QTest.keyClicks(form.pages[0].lines[0][1], "30")
        QTest.keyClicks(form.name, "PPR")
        QTest.keyClick(form, Qt.Key.Key_Return)

    planner.will_answer(fill)
    planner.tab.add_change.click()
    planner.activate()
    without, with_plan = dynmod_qt.run(planner.document.study)["territories"]
    assert [year["meat_kg"] for year in without["years"]] == approx(
        [year["meat_kg"] for year in alone["years"]]
    )
    assert list(with_plan["counts"]) == [f"{herd.name} (PPR)" for herd in before.scenarios]
    assert with_plan["feed_on_offer_kg"] == without["feed_on_offer_kg"]
    page = planner.tab.results.page
    assert (
        page.sentence.startswith("The feed of “Illustrative district (PPR)”")
        and "Methane changes by +" in page.sentence
    )
    assert page.tables[0].title == "Territories side by side"
    planner.press("Ctrl+Z")
    assert planner.document.study == before and planner.figures()


def test_a_renamed_herd_stays_listed_and_a_deleted_one_is_missed(planner):
    figures = planner.figures()
    planner.will_answer(lambda form: (QTest.keyClicks(form.fields[0], "Zebus"), form.accept()))
    planner.menu("Scenario", "Rename, currency and notes…")
    assert planner.cell("territories.1.herds[0].scenario").text.startswith("Zebus")
    assert planner.figures() == figures
    planner.menu("Scenario", "Delete")
    assert "No scenario is named “Zebus”" in planner.tab.results.error.text()


def test_deleting_a_territory_keeps_the_others_whole(planner):
    planner.tab.new.click()
    planner.enter("territories.2.herds[0].scenario", "Pastoral goats")
    planner.enter("territories.2.feed.other_kg", "5000")
    planner.tab.go_to("territories.1.name")
    planner.tab.delete.click()
    assert dict(planner.document.study.shared) == {
        "territories.1.name": "New territory",
        "territories.1.herds": ({"scenario": "Pastoral goats"},),
        "territories.1.feed.other_kg": 5_000_000,
    }


def test_methane_is_asked_for_in_one_click(user):
    tab = user.show("territory")
    assert tab.invitation.isVisible() and not user.document.can_undo  # the opening herd is not listed
    user.document.edit({"herd.death.FJ": 0.2})
    assert "Methane" not in [chart.title for chart in tab.results.page.charts]
    tab.estimate.click()
    assert "Methane" in [chart.title for chart in tab.results.page.charts]
    user.show("steady1")
    before = user.figures()["Methane"]
    assert user.cell("nutrition.methane_share").text == "7"
    user.enter("nutrition.grazing", "in a stall")
    assert user.figures()["Methane"] != before


def test_a_table_borrows_from_the_open_herd_is_added_up_and_becomes_a_territory(user, tmp_path):
    (tmp_path / "zones.csv").write_text("zone,village,size\nNorth,Ka,100\nNorth,Li,300\nSouth,Mo,50\n")

    def borrow(dialog):
        assert not dialog.accept_button.isEnabled()
        dialog.borrow.click()
        accept(dialog)

    user.will_answer("Choose a file…", tmp_path / "zones.csv", borrow)
    user.menu(*RUN)
    results = user.window.findChild(BatchDialog)
    QTest.keyClick(results.sum_by[0], Qt.Key.Key_Down)
    assert texts(results.grid) == ["North", "South", "All"]
    user.will_answer(tmp_path / "sums.csv")
    results.save_button.click()
    tlu = float(read_csv(tmp_path / "sums.csv")[-1]["production.tlu.stock"])
    results.territory_button.click()
    user.settle()
    assert user.tab.results.page.data()[0]["years"][0]["tlu"] == approx(tlu)
