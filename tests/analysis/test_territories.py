import subprocess

import pytest
from pytest import approx

import dynmod_qt
from dynmod_qt import InputError, Study
from dynmod_qt.report.results import answer_page
from dynmod_qt.report.territory.topic import topic_for
from dynmod_qt.study.schema import study_from_dict, study_to_dict
from tests.cases import case
from tests.files.spreadsheet import live_book, needs_libreoffice, recalculated
from tests.files.test_live_workbook import differences
from tests.gui.test_printing import needs_poppler

HERDS = "territories.1.herds"


def district(cattle=(), goats=(), shared=()):
    study = study_from_dict(case("territory-district"))
    herds = (herd.with_changes(dict(own)) for herd, own in zip(study.scenarios, (cattle, goats), strict=True))
    return Study(tuple(herds), study.shared.with_changes(dict(shared)))


def summed(study):
    return dynmod_qt.run(study)["territories"][0]


def page(study):
    return answer_page(topic_for(None), study, study.scenarios[0])


def test_heads_are_a_count_of_the_starting_herd():
    by_heads = district(shared={f"{HERDS}[0].count": None, f"{HERDS}[0].heads": 30_000})
    assert summed(by_heads)["years"] == summed(district())["years"]


def test_herds_are_added_by_the_calendar():
    study = district({"proj.first_year": 2024}, {"proj.first_year": 2026})
    found, (cattle, goats) = summed(study), (herd["proj"] for herd in dynmod_qt.run(study)["scenarios"])
    assert [year["year"] for year in found["years"]] == list(range(2026, 2034))
    heads = 300 * sum(cattle[2]["end"].values()) + 1200 * sum(goats[0]["end"].values())
    assert found["years"][0]["heads"] == approx(heads)
    assert any("start in different years" in warning for warning in found["warnings"])
    assert "no first year for “Goats”" in " ".join(summed(district({"proj.first_year": 2024}))["warnings"])
    assert "no year in common" in page(district({"proj.first_year": 2000}, {"proj.first_year": 2026})).error


def test_a_sum_names_the_herds_that_it_lacks():
    found = summed(district({"currency": "FCFA"}, {"currency": "birr"}))
    assert found["left_out"] == {key: ["Goats"] for key in ("methane_kg", "co2_equivalent_kg", "cash_flow")}
    assert found["years"][0]["cash_flow"] == approx(300 * 1887492.981)
    assert ["Methane" in found["warnings"][0], "currency is another" in found["warnings"][1]] == [True, True]


@pytest.mark.parametrize(
    ("area", "goats", "said"),
    [
        (900_000, {}, "is enough"),
        (250_000, {}, "only just enough"),
        (100_000, {}, "falls short in year 1"),
        (900_000, {"production.feed_share_of_weight": None}, "cannot be said"),
        (10, {"production.feed_share_of_weight": None}, "falls short"),
    ],
)
def test_the_verdict_claims_no_more_than_the_sums_show(area, goats, said):
    assert said in page(district(goats=goats, shared={"territories.1.feed.area_ha": area})).sentence


def test_the_land_is_overstocked_in_just_the_years_of_deficit():
    found = summed(dynmod_qt.example("district"))
    short = [year["year"] for year in found["years"] if year["feed_balance_kg"] < 0]
    assert 0 < len(short) < len(found["years"]) and found["first_deficit_year"] == short[0]
    assert [year["year"] for year in found["years"] if year["tlu"] > year["tlu_carried"]] == short


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({f"{HERDS}[1].scenario": "Goat"}, "row 2: No scenario is named “Goat”. Did you mean"),
        ({f"{HERDS}[1].heads": 5}, "Keep one"),
        ({f"{HERDS}[1].count": -5}, "at least 0"),
        ({"territories.1.feed.kg_per_ha": None}, "a value is needed"),
        ({"territories.2.name": "District"}, "Two territories are named"),
        ({HERDS: ()}, "has no herd yet"),
    ],
)
def test_a_bad_entry_is_named(changes, said):
    assert said in page(district(shared=changes)).error


@pytest.mark.parametrize("listed", [{"name": "A"}, [1], [{}] * 21, [{"herd": []}], [{"feed": {"area": 1}}]])
def test_a_badly_shaped_list_is_refused(listed):
    with pytest.raises(InputError, match="territories"):
        study_from_dict({**case("territory-district"), "territories": listed})


def test_territories_are_saved_as_they_were_given(tmp_path):
    assert study_to_dict(district())["territories"] == case("territory-district")["territories"]
    study = district(shared={"territories.2.name": "=1+1", "territories.2.herds[0].scenario": "Goats"})
    dynmod_qt.export(study, tmp_path / "two.xlsx", "fr")
    assert dynmod_qt.load_study(tmp_path / "two.xlsx") == study


@needs_libreoffice
def test_the_workbook_follows_counts_feed_and_rates_and_no_other_list(tmp_path):
    study = district(shared={"territories.2.name": "Few", "territories.2.herds[0].scenario": "Cattle"})
    followed, renamed = live_book(study), live_book(study)
    sheet, counts = followed.names[f"{HERDS}.count"]
    followed.type_in(sheet, counts.partition(":")[0], 2000)
    followed.type("territories.1.feed.usable_share", 0.4)
    followed.type("scenario1.nutrition.digestibility", 0.5)
    renamed.type_in(sheet, renamed.names[f"{HERDS}.scenario"][1].partition(":")[0], "Goats")
    followed, renamed = recalculated([followed, renamed], tmp_path)
    assert differences(followed) == []
    assert "The feed of “District” falls short in year 1" in followed.text("Summary")
    assert "cannot follow" in renamed.value("territories.problem")


@needs_poppler
def test_the_report_leads_with_the_territory(tmp_path):
    study = dynmod_qt.example("district")
    dynmod_qt.export(study, tmp_path / "district.pdf")
    text = subprocess.check_output(["pdftotext", "-l", "2", tmp_path / "district.pdf", "-"], encoding="utf-8")
    assert "falls short in 2032" in " ".join(text.split()) and "Meat from offtake" in text
