from PySide6.QtWidgets import QLabel

from dynmod_qt.study.examples.index import EXAMPLES


def test_the_tab_opens_on_the_niger_herd_without_changing_the_study(user):
    tab = user.show("annual")
    assert user.figures()["Multiplication λ"] == "1.022"
    assert (tab.first_calving.value(), tab.culling.value()) == (4, 11)
    assert any("Tacher" in label.text() for label in tab.findChildren(QLabel) if label.isVisible())
    assert not user.document.is_modified


def test_culling_a_year_earlier_is_one_key_and_one_undo(start):
    user = start(EXAMPLES["niger"].build())
    tab = user.show("annual")
    tab.culling.setFocus()
    user.press("Down")
    assert user.figures()["Multiplication λ"] == "1.003"
    assert user.cell("annual.ages[10].death.F").text == ""
    assert user.cell("annual.ages[10].death.M").text == "2"
    user.press("Ctrl+Z")
    assert (tab.culling.value(), user.figures()["Multiplication λ"]) == (11, "1.022")
    assert not user.document.can_undo


def test_calving_a_year_earlier_speeds_up_growth(user):
    tab = user.show("annual")
    tab.first_calving.setFocus()
    user.press("Ctrl+A")
    user.type("3")
    user.press("Return")
    assert user.cell("annual.ages[3].fecundity").text == "0.6"
    assert float(user.figures()["Multiplication λ"]) > 1.04
    user.press("Ctrl+Z")
    assert not user.document.is_modified


def test_a_cleared_death_rate_is_marked_and_dims_the_results(user):
    tab = user.show("annual")
    user.go_to("annual.ages[2].death.F")
    user.press("Delete")
    assert "age 2 has no value" in user.cell("annual.ages[2].death.F").fault
    assert not tab.results.is_current
    assert not tab.culling.isEnabled()


def test_a_pasted_herd_is_projected_in_french(start):
    user = start(language="fr")
    tab = user.show("annual")
    tab.pages.show_page("start")
    assert user.cell("annual.start[0].F").text == "101,4"
    user.paste("annual.start[3].F", "100,5\t10\n")
    assert tab.results.page.charts[-2].title in user.titles_in_sight()
    assert tab.results.page.tables[-1].text(0, 1) == "110,5"
