import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from dynmod_qt.analysis.records.animals import usable_records
from dynmod_qt.analysis.records.offer import herd_offer
from dynmod_qt.report.records.rates import offer_table
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.study.examples.records import ILLUSTRATIVE_COUNTS
from dynmod_qt.study.validation import problems
from dynmod_qt.text.language import _
from tests.record_files import FLOCK, IMPOSSIBLE, LAMBINGS, LAMBS, written


def type_own_counts(user):
    """The example's, with one more adult male."""
    rows = [list(row.values())[1:] for row in ILLUSTRATIVE_COUNTS]
    rows[-1][0] += 1
    rows[-1][-1] += 1
    user.paste("counts.rows[0].n", "\n".join("\t".join(map(str, row)) for row in rows))


def push(user, text):
    button = next(button for button in user.tab.findChildren(QPushButton) if button.text() == text)
    QTest.keyClick(button, Qt.Key.Key_Space)
    user.settle()
    user.activate()


def accept(dialog):
    assert dialog.accept_button.isEnabled(), dialog.obstacle.text()
    dialog.accept_button.click()


def bring_in(user, button, path):
    user.will_answer(path, accept)
    push(user, button)


def tick(user, name):
    QTest.keyClick(
        next(box for factor, box in user.tab.factors.boxes.items() if factor.name == name), Qt.Key.Key_Space
    )
    user.settle()


def table(user, title):
    found = next(table for table in user.tab.results.page.tables if table.title == title)
    return [
        [found.text(row, at).replace("\xa0", " ") for at in range(len(found.columns))]
        for row in range(len(found.rows))
    ]


@pytest.mark.parametrize("page", ["counts", "animals", "groups"])
def test_looking_at_a_page_changes_nothing_and_shows_no_error(user, page):
    tab = user.show(f"records/{page}")
    assert tab.results.is_current and tab.results.page.sentence
    assert not user.document.is_modified


def test_a_typed_death_unbalances_the_sheet_until_the_end_count_follows(user):
    tab = user.show("records/counts")
    assert "illustrative" in tab.results.warnings.text()
    type_own_counts(user)
    assert not tab.results.page.warnings
    user.enter("counts.rows[2].deaths", "39")
    assert "Row 3 does not balance" in tab.results.warnings.text()
    assert table(user, "Death")[2][:3] == ["Adult females", "12.4 %", "13.5 %"]
    user.enter("counts.rows[2].at_end", "229")
    assert not tab.results.page.warnings
    user.enter("counts.rows[2].deaths", "900")
    assert not tab.results.is_current and "out of 320" in user.cell("counts.rows[2].deaths").fault


def test_imported_counts_give_the_published_rates_and_finding(user, tmp_path):
    user.show("records/counts")
    bring_in(user, "Import counts…", written(tmp_path, "lambs.csv", LAMBS))
    assert user.figures() == {
        "Crude death": "22.4 %",
        "Corrected death": "27.4 %",
        "Death hazard": "0.321",
        "Crude offtake": "36.6 %",
    }
    sentence = user.show("records/groups").results.page.sentence
    assert "“TREATED” is 0.57 times that for “CTRL”" in sentence and "unlikely" in sentence
    user.press("Ctrl+Z")
    assert not user.document.is_modified


def test_imported_careers_list_what_is_impossible_and_can_be_mended_in_place(user, tmp_path):
    user.show("records/animals")
    bring_in(user, "Import careers…", written(tmp_path, "flock.csv", FLOCK + IMPOSSIBLE))
    bring_in(user, "Import parturitions…", written(tmp_path, "lambings.csv", LAMBINGS))
    assert "4 of 8" in user.tab.results.error.text() and not user.figures()
    assert len(table(user, "Records left out")) == 4 and user.tab.results.is_current
    user.enter("records.left_out", "use the others")
    assert user.figures()["Careers used"] == "4"
    assert "Careers left out: 4." in user.tab.results.warnings.text()
    assert [row[1] for row in table(user, "Records left out")] == ["6", "7", "8", "9"]
    user.enter("records.careers[6].birth", "2020-02-02")
    assert user.figures()["Careers used"] == "5"
    tick(user, "age")
    tick(user, "herd")
    assert [(row[0], row[3]) for row in table(user, "Cells")] == [
        ("north", "2"),
        ("south", "0"),
        ("All animals", "2"),
    ]


def test_new_careers_drop_a_grouping_that_they_lack(start, tmp_path):
    user = start(EXAMPLES["trial"].build())
    user.show("records/animals")
    tick(user, "deworming")
    bring_in(user, "Import careers…", written(tmp_path, "flock.csv", FLOCK))
    assert "is not in the careers" in user.tab.results.error.text()
    bring_in(user, "Import parturitions…", written(tmp_path, "lambings.csv", LAMBINGS))
    assert user.figures()["Careers used"] == "4"
    assert user.show("records/groups").results.is_current


def test_one_groups_rates_and_their_uncertainty_fill_the_herd_in_one_step(start):
    user = start(study := EXAMPLES["trial"].build())
    user.show("records/animals")
    deaths = []
    for presses in (1, 2):

        def choose(dialog, presses=presses):
            for _press in range(presses):
                QTest.keyClick(dialog.levels["deworming"], Qt.Key.Key_Down)
            dialog.with_uncertainty.click()
            accept(dialog)

        user.will_answer(choose)
        push(user, "Use these rates…")
        values = user.document.scenario.values
        deaths.append(values["herd.death.FJ"])
        assert "herd.death.FJ" in {row["parameter"] for row in values["sensitivity.factors"]}
        assert not problems(values)
        user.press("Ctrl+Z")
        assert user.document.study == study
    assert deaths[0] > deaths[1]


def test_simulated_records_fill_a_seasonal_table_that_then_runs(user):
    user.show("records/animals")
    push(user, "Try simulated records")

    def choose(dialog):
        QTest.keyClick(dialog.target, Qt.Key.Key_Down)
        accept(dialog)

    user.will_answer(choose)
    push(user, "Use these rates…")
    assert len(user.document.get("seasonal.rates")) > 8
    tab = user.show("seasonal")
    assert tab.results.is_current, tab.results.error.text()


def test_counts_fill_only_the_rates_that_they_give(user):
    before = user.document.scenario.values
    user.show("records/counts")
    type_own_counts(user)
    user.will_answer(accept)
    push(user, "Use these rates…")
    after = user.document.scenario.values
    assert after["herd.death.FA"] == pytest.approx(0.1003, abs=1e-4)
    assert after["herd.parturition"] == before["herd.parturition"]


def test_an_empty_table_is_saved_to_fill_in(user, tmp_path):
    tab = user.show("records/animals")
    user.will_answer(tmp_path / "careers.csv")
    tab.templates.actions()[0].trigger()
    assert (tmp_path / "careers.csv").read_text("utf-8-sig").startswith("Herd,Animal,Sex,Born on")


def test_the_tab_key_goes_from_the_table_to_the_groupings(user):
    tab = user.show("records/animals")
    tab.rows.setFocus()
    tab.focusNextChild()
    assert user.window.focusWidget().accessibleName() == "Group by Sex"


def test_the_first_entry_clears_the_example_counts(user):
    user.show("records/counts")
    user.enter("counts.months", "6")
    user.paste("counts.rows[0].n", "12\t30\t0\t9\t2")
    own = {"herd_group": "FJ", "n": 12, "births": 30, "purchases": 0, "deaths": 9, "offtakes": 2}
    assert user.document.study.shared["counts.rows"] == (own,)
    assert "present from the start" in user.tab.results.sentence.text()
    user.press("Ctrl+Z", "Ctrl+Z")
    assert not user.document.is_modified


def test_a_tabs_shortcut_returns_to_the_page_that_was_left(user):
    user.show("records/animals")
    user.press("Ctrl+1", "Ctrl+9")
    assert user.window.tabs.route() == "records/animals"


def test_offered_rates_on_few_events_show_no_absurd_limits(user, tmp_path):
    user.show("records/animals")
    bring_in(user, "Import careers…", written(tmp_path, "flock.csv", FLOCK))
    offer = herd_offer(usable_records(user.document.study.shared), user.document.scenario.values)
    assert any(rate.estimate.low < -1 for rate in offer.rates)
    shown = offer_table(offer)
    limits = [shown.text(row, at) for row in range(len(shown.rows)) for at in (3, 4)]
    shares = [float(limit[:-2].replace("−", "-").replace(",", "")) for limit in limits if limit.endswith("%")]
    assert shares and max(map(abs, shares)) <= 100


@pytest.mark.parametrize(
    ("death_on", "note"),
    [("2022-02-01", "pour Sexe = Mâles"), ("2021-01-03", "Seule la régression de Poisson")],
)
def test_notes_on_regressions_agree_with_the_tables(start, tmp_path, death_on, note):
    user = start(language="fr")
    user.show("records/animals")
    flock = FLOCK.replace("2022-02-01", death_on)
    bring_in(user, _("Import careers…"), written(tmp_path, "flock.csv", flock))
    user.show("records/groups")
    if not next(box for factor, box in user.tab.factors.boxes.items() if factor.name == "sex").isChecked():
        tick(user, "sex")
    assert note in " ".join(user.tab.results.page.warnings)
    assert table(user, "Régressions")
