"""From records to a scenario's values, and on through the herd models."""

import numpy as np
import pytest
from pytest import approx

from dynmod_qt.analysis.records.animals import screened_records, usable_records
from dynmod_qt.analysis.records.count_sheet import count_sheet
from dynmod_qt.analysis.records.offer import count_offer, herd_offer
from dynmod_qt.analysis.records.seasonal_offer import seasonal_offer
from dynmod_qt.errors import InputError
from dynmod_qt.files.study_file import study_from_bytes, study_to_bytes
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.records.careers import Entry, Exit
from dynmod_qt.records.simulation import Arm, TrueRates, simulate, true_growth
from dynmod_qt.report.records.rates import offer_table
from dynmod_qt.report.results import run_study
from dynmod_qt.study import catalogue
from dynmod_qt.study.examples.index import EXAMPLES
from dynmod_qt.study.examples.records import record_values
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections import herd
from dynmod_qt.study.validation import problems
from dynmod_qt.study.values import Values

# The simulated sheep are never culled, so adults are given all the time that they need.
HERD = Values(
    {f"herd.duration_months.{group}": months for group, months in zip(GROUPS, (6, 6, 480) * 2, strict=True)}
)
SHEEP = EXAMPLES["sheep"].build().scenarios[0].values


def simulated(rates=None, herds=100, size=80, seed=1):
    return Values(record_values(*simulate([Arm(rates or TrueRates(), herds, size)], seed=seed)))


def results(values):
    return run_study(Study((Scenario("herd", values),))).to_json()["scenarios"][0]


@pytest.mark.parametrize("effect", [1.6, 1, 0.4])
def test_records_then_rates_then_proj_give_back_the_simulated_growth(effect):
    rates = TrueRates().with_effect(death=effect)
    records = usable_records(simulated(rates))
    careers = records.careers
    founders = careers.take(careers.entry_reason == Entry.START_OF_SURVEY)
    group = founders.sex * 3 + np.digitize(founders.entry - founders.birth, [183, 365])
    start = {f"proj.start.{name}": int(heads) for name, heads in zip(GROUPS, np.bincount(group), strict=True)}
    values = HERD.with_changes({**herd_offer(records, HERD).changes(), **start, "proj.years": 3})
    counted = ((careers.exit_reason == Exit.END_OF_SURVEY).sum() / len(founders)) ** (1 / 3) - 1
    # Simulated time is continuous, so the gap shrinks with the model's step.
    for ageing, step, gap in (("pooled", "month", 0.015), ("exact", "month", 0.01), ("exact", "week", 0.003)):
        end = results(values.with_changes({"herd.ageing": ageing, "herd.step": step}))["proj"][-1]["end"]
        assert (sum(end.values()) / len(founders)) ** (1 / 3) - 1 == approx(counted, abs=gap)


def test_a_new_seasonal_table_grows_as_the_simulated_herd_with_its_own_offtake():
    shared = simulated()
    values = Values().with_changes(seasonal_offer(usable_records(shared), Values(), shared).changes())
    found = results(values.with_changes({"seasonal.target_multiplication": 1 + true_growth(TrueRates())}))
    assert found["seasonal"]["intensity"] == approx(1, abs=0.06)


def test_a_seasonal_table_keeps_its_prices_and_the_rates_that_have_no_data():
    shared = simulated(herds=5)
    rows = tuple(
        {"sex": "F", "age_from_months": age, "season": "all", "death": 0.5, "price": 7}
        for age in (0, 12, 900)
    )
    table = {"phases": 12, "size": 10, "max_age_months.F": 1200, "rates": rows}
    table["seasons"] = ({"name": "all", "phases": "1-12"},)
    values = Values({f"seasonal.{key}": value for key, value in table.items()})
    filled = values.with_changes(seasonal_offer(usable_records(shared), values, shared).changes())
    young, adults, ancient = filled["seasonal.rates"]
    assert adults["death"] == approx(0.12 / 12, rel=0.4) and adults["death"] < young["death"]
    assert (young["price"], adults["price"], ancient) == (7, 7, rows[2])
    assert not problems(filled)


def test_a_table_of_several_years_takes_each_years_own_rates():
    shared = simulated(herds=5)
    rows = tuple(
        {"year": year, "sex": "F", "age_from_months": 0, "season": "all"} for year in (2020, 2021, 2030)
    )
    table = {"phases": 12, "size": 10, "max_age_months.F": 120, "rates": rows}
    table["seasons"] = ({"name": "all", "phases": "1-12"},)
    values = Values({f"seasonal.{key}": value for key, value in table.items()})
    first, second, unseen = seasonal_offer(usable_records(shared), values, shared).changes()["seasonal.rates"]
    assert first["death"] != second["death"] and first["prolificacy"] != second["prolificacy"]
    assert unseen == rows[2]


def test_a_new_seasonal_table_is_refused_rather_than_left_with_a_gap():
    shared = simulated(herds=2)
    uncounted = tuple({"dam": row["dam"], "date": row["date"]} for row in shared["records.parturitions"])
    shared = shared.with_changes({"records.parturitions": uncounted})
    with pytest.raises(InputError, match="no value for: Prolificacy"):
        seasonal_offer(usable_records(shared), Values(), shared)


def test_rates_with_no_data_are_left_as_they_are():
    records = usable_records(simulated(herds=3).with_changes({"records.parturitions": None}))
    changes = herd_offer(records.where(records.careers.sex == 0), SHEEP).changes()
    assert {path for path in changes if "female" not in path and "culling" not in path} == {
        f"herd.{rate}.{group}" for rate in ("death", "offtake") for group in GROUPS[:3]
    }


def test_a_new_rate_that_field_data_cannot_give_is_offered_and_stays_as_it_is(monkeypatch):
    new = Parameter("herd.theft", "Theft", percent=True, changes_by_year=True)
    monkeypatch.setattr(herd, "PARAMETERS", (*herd.PARAMETERS, new))
    monkeypatch.setitem(catalogue.PARAMETERS, new.path, new)
    values = SHEEP.with_changes({new.path: 0.02})
    sheet = count_sheet(Values({"counts.rows": ({"herd_group": "FA", "n": 100, "deaths": 30},)}))
    try:
        for offer in (herd_offer(usable_records(simulated(herds=3)), values), count_offer(sheet, values)):
            declared = [rate.path for rate in herd.PARAMETERS if rate.changes_by_year]
            assert [rate.path for rate in offer.rates] == declared
            assert (offer.rates[-1].current, offer.rates[-1].value) == (0.02, None)
            assert offer.changes() and new.path not in offer.changes()
            assert offer_table(offer).rows[-1].cells[-1] == "no data: not used"
    finally:
        catalogue.find_parameter.cache_clear()


def test_early_parturitions_are_reported():
    records = usable_records(simulated(herds=3))
    assert not herd_offer(records, HERD).warnings
    short = HERD.with_changes({"herd.duration_months.FS": 18, "herd.duration_months.FA": 24})
    (early,) = herd_offer(records, short).warnings
    assert "before the adult age" in early


def test_counts_give_a_short_group_its_own_span_and_no_offtake_where_none_was_counted():
    rows = (
        {"herd_group": "FJ", "n": 100, "deaths": 30, "years_at_risk": 80},
        {"herd_group": "FA", "n": 100, "deaths": 0, "offtakes": 20, "parturitions": 99, "years_at_risk": 90},
    )
    changes = count_offer(count_sheet(Values({"counts.rows": rows, "counts.months": 1.5})), SHEEP).changes()
    expected = {
        "death.FJ": 1 - np.exp(-30 / 80 / 2),
        "death.FA": 0,
        "offtake.FA": 1 - np.exp(-20 / 90),
        "parturition": 1.1,
    }
    assert changes.pop("herd.culling") == "in_offtake"
    assert changes == approx({f"herd.{key}": value for key, value in expected.items()}, abs=1e-4)


def test_unchanged_records_are_screened_once_and_edited_ones_again():
    shared = simulated(herds=1)
    first = screened_records(shared)
    assert screened_records(shared.with_changes({"lexis.width": "week"})) is first
    (fault,) = (
        each
        for each in screened_records(shared.with_changes({"records.careers[2].sex": "?"})).rejections
        if each.table == "careers"
    )
    assert fault.row == 3


def test_the_example_is_marked_as_simulated_and_survives_its_file():
    study = EXAMPLES["trial"].build()
    assert "simulated" in study.scenarios[0].name
    assert study_from_bytes(study_to_bytes(study)) == study == EXAMPLES["trial"].build()
    screening = screened_records(study.shared)
    assert 1400 < len(screening.records.careers) < 1700 and not screening.rejections
