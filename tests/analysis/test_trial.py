import json
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dynmod_qt.analysis.trial.contrasts import effect, effect_ratio, interaction
from dynmod_qt.analysis.trial.herd import Key, Measure
from dynmod_qt.analysis.trial.rates import GroupTallies
from dynmod_qt.analysis.trial.run import run_trial
from dynmod_qt.model.seasonal import reachable_multiplication
from dynmod_qt.progress import CancelledError
from dynmod_qt.records.seasonal_rates import unit_tallies
from dynmod_qt.report.results import answer_page
from dynmod_qt.report.trial.topic import TRIAL
from dynmod_qt.study.scenario import Scenario, Study
from tests.analysis.trials import simulated_trial, true_ratio

CAREERS = "records.careers"
HERD, DRENCH, VACCINE = "group1", "group2", "group3"
small_trial = cache(simulated_trial)


def page_of(values, changes=None):
    study = Study((Scenario("Trial"),), values.with_changes(changes or {}))
    return answer_page(TRIAL, study, study.scenarios[0])


def with_careers(values, change):
    """`change` gives each row's new cells, or None to drop the row."""
    rows = ((row, change(row)) for row in values[CAREERS])
    return values.with_changes({CAREERS: tuple({**row, **cells} for row, cells in rows if cells is not None)})


def test_the_published_productivities_give_the_published_ratio():
    amounts = np.array([418.1, 402.6, 497.6, 506.1])
    assert effect_ratio(amounts, 1) == pytest.approx(1.223, abs=5e-4)
    assert (effect(amounts, 0), effect(amounts, 1)) == pytest.approx((-7.0, 183.0))
    assert interaction(amounts) == pytest.approx(24.0)


def test_a_herd_that_lives_on_purchases_has_no_ratio():
    assert np.isnan(effect_ratio(np.array([-10.0, 5.0]), 0))


@pytest.mark.parametrize("step", ["month", "fortnight"])
def test_a_simulated_effect_is_recovered_and_none_is_invented(step):
    found = page_of(small_trial(herds=40, herd_size=50), {"trial.step": step}).data()
    drench, vaccine = (found["treatments"][key]["ratio"]["heads"] for key in "ab")
    assert drench["normal"][0] < true_ratio() < drench["normal"][1]
    assert drench["standard_error"] < 0.02
    assert vaccine["normal"][0] < 1 < vaccine["normal"][1]
    assert found["interaction"]["heads"]["normal"][0] < 0 < found["interaction"]["heads"]["normal"][1]


def test_the_cost_is_a_dose_for_each_head_of_the_treated_herds():
    everyone_in_january = {"trial.a.dose_from_months": 0, "trial.a.dose_months": "1", "trial.size": 200}
    found = page_of(small_trial(), everyone_in_january).data()["treatments"]["a"]
    assert found["cost"]["estimate"] == pytest.approx(150 * 2 * 200)
    assert found["benefit_cost"]["estimate"] == pytest.approx(found["effect"]["value"]["estimate"] / 60_000)


def test_weight_and_money_follow_the_bands_of_each_sex():
    band = {"weight_kg_F": 20, "weight_kg_M": 20, "price_F": 0, "price_M": 1}
    run = run_trial(
        small_trial().with_changes({"trial.bands": tuple({"from_months": age, **band} for age in (0, 12))})
    )
    heads, weight, value = (
        run.statistics[Key(Measure.NET_OFFTAKE, "0", unit)].estimate for unit in run.herd.units
    )
    assert (weight, value) == pytest.approx((20 * heads, run.state.net_offtake["M"][0]))


def test_one_treatment_is_compared_with_all_the_other_animals():
    found = page_of(small_trial(), {"trial.a.column": "Vaccine"}).data()
    without, treated = (group["net_offtake"]["heads"]["estimate"] for group in found["groups"].values())
    assert found["treatments"]["a"]["effect"]["heads"]["estimate"] == pytest.approx(treated - without)
    assert sum(group["careers"] for group in found["groups"].values()) == len(small_trial()[CAREERS])
    assert "interaction" not in found


def test_a_seed_fixes_the_intervals_and_leaves_the_estimates_alone():
    first, again, other = (
        page_of(small_trial(), {"trial.seed": seed}).data()["interaction"]["heads"] for seed in (1, 1, 2)
    )
    assert first == again
    assert first["estimate"] == other["estimate"] and first["percentile"] != other["percentile"]


@pytest.mark.parametrize("resample", ["careers", "herds"])
def test_a_replicate_counts_each_career_as_often_as_it_is_drawn(resample):
    herd = run_trial(small_trial(resample=resample)).herd
    design, tallies = herd.design, GroupTallies.of(herd.design, herd.layout)
    draws = tallies.draw(np.random.default_rng(0), 1)[0]
    times = draws[design.herd] if resample == "herds" else draws
    by_career = unit_tallies(design.records, herd.layout)
    for group in range(4):
        expected = by_career.totals(times * (design.group == group))
        assert all(
            tallies.totals(draws)[name][group] == pytest.approx(total) for name, total in expected.items()
        )
    if resample == "careers":
        assert np.bincount(design.group, times).tolist() == np.bincount(design.group).tolist()
    else:
        assert draws.reshape(4, 5).sum(axis=1).tolist() == [5] * 4


def test_drawing_herds_widens_the_intervals_where_herds_differ():
    trial = simulated_trial(herds=12, herd_size=40, herd_variation=0.6)
    careers, herds = (page_of(trial, {"trial.resample": unit}) for unit in ("careers", "herds"))
    narrow, wide = (
        page.data()["treatments"]["a"]["effect"]["heads"]["standard_error"] for page in (careers, herds)
    )
    assert wide > 1.3 * narrow
    assert "draw whole herds" in careers.warnings[-1]


def test_a_herd_that_holds_treated_and_untreated_animals_is_drawn_whole():
    mixed = with_careers(
        small_trial(resample="herds"), lambda row: {HERD: f"{row[VACCINE]} {int(row[HERD][1:]) % 5}"}
    )
    herd = run_trial(mixed).herd
    tallies = GroupTallies.of(herd.design, herd.layout)
    assert [len(stratum) for stratum in tallies.strata] == [5, 5]
    assert set(tallies.drawn_as[0]) == set(tallies.drawn_as[1])


def test_replicates_that_cannot_reach_the_target_are_counted():
    highest = reachable_multiplication(run_trial(small_trial()).state.flock)[1].min()
    page = page_of(small_trial(), {"trial.target_growth": float(highest) - 1.03})
    counts = page.data()["replicates"]
    assert 0 < counts["no_solution"]["target_out_of_reach"] == counts["drawn"] - counts["solved"]
    assert f"no solution: {counts['drawn'] - counts['solved']} of 100" in page.warnings[0]


def test_a_cell_with_no_animals_takes_the_rate_of_all_groups_and_says_so():
    def without_treated_males(row):
        return None if (row["sex"], row[DRENCH], row[VACCINE]) == ("M", "yes", "no") else {}

    trial = with_careers(small_trial(), without_treated_males)
    run = run_trial(trial)
    pooled = run.totals["deaths"][:, 1].sum(axis=0) / run.totals["heads"][:, 1].sum(axis=0)
    assert pooled.all() and run.rates.death[1, 1] == pytest.approx(pooled)
    assert any("no data in their group: 3" in warning for warning in page_of(trial).warnings)


def test_replicates_with_an_empty_cell_are_counted():
    page = page_of(small_trial(herds=2, herd_size=15), {"trial.season_starts": "1 4 7 10"})
    count = page.data()["replicates"]["with_empty_cells"]
    assert count and any(f"kept its estimate: {count}." in warning for warning in page.warnings)


def test_records_of_females_alone_give_a_herd_of_females():
    page = page_of(with_careers(small_trial(), lambda row: {} if row["sex"] == "F" else None))
    assert any("females alone" in warning for warning in page.warnings)
    assert any("half of the young" in warning for warning in page.warnings)


def test_spellings_are_matched_and_animals_in_no_group_are_counted():
    def retyped(row):
        return {
            DRENCH: "" if row[HERD] == "H01" else row[DRENCH].upper() if row["sex"] == "M" else row[DRENCH]
        }

    found = page_of(with_careers(small_trial(), retyped)).data()
    assert found["left_out"]["careers_in_no_group"] == sum(
        row[HERD] == "H01" for row in small_trial()[CAREERS]
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"trial.a.column": "dip"}, "no “dip”. Choose from: drench, herd, vaccine."),
        ({"trial.a.column": "herd"}, "Untreated value, A: a value is needed"),
        ({"trial.a.column": "herd", "trial.a.untreated": "H01"}, "Treated value, A: a value is needed"),
        ({"trial.a.column": "drench", "trial.b.column": "drench"}, "Both treatments use"),
        ({"trial.a.treated": "no"}, "both treated and untreated"),
        ({"trial.target_growth": 2}, "a target that every group can reach"),
        ({"trial.culling_months": 12}, "Cull later"),
        ({"trial.bands": ({"from_months": 0}, {"from_months": 500})}, "none aged 500+ months"),
        ({"trial.bands[1].from_months": 12}, "Age band 3 starts at 12 months"),
        ({"trial.bands[1].price_M": None}, "Price of males: age band 2 has no value"),
        ({"trial.a.dose_months": None}, "type when it is given"),
        ({"trial.a.dose_months": "13"}, "from 1 to 12"),
        ({"records.parturitions": None}, "needs parturitions"),
        ({CAREERS: None}, "no animal records"),
    ],
)
def test_a_trial_that_cannot_be_judged_says_why(changes, words):
    assert words in page_of(small_trial(), changes).error


def test_crossed_treatments_need_all_four_groups_and_herds_need_company():
    three = with_careers(small_trial(), lambda row: None if row[DRENCH] == row[VACCINE] == "yes" else {})
    assert (
        "No animal is in the group “drench + vaccine”"
        in page_of(three.with_changes({"records.left_out": "ignore"})).error
    )
    assert "has one herd" in page_of(small_trial(herds=1, resample="herds")).error


def test_a_trial_can_be_cancelled_part_way():
    def progress(share_done):
        if share_done > 0.101:
            raise CancelledError

    with pytest.raises(CancelledError):
        run_trial(small_trial().with_changes({"trial.replicates": 100_000}), progress)


@settings(max_examples=25)
@given(
    st.integers(1, 12),
    st.integers(0, 99),
    st.sampled_from(["1", "3 7 11"]),
    st.sampled_from(["careers", "herds"]),
    st.sampled_from([None, 60]),
)
def test_a_tiny_trial_gives_a_page_or_a_reason(herd_size, seed, seasons, resample, culling):
    trial = simulated_trial(2, herd_size, seed, season_starts=seasons, resample=resample)
    page = page_of(trial, {"trial.culling_months": culling})
    found = json.loads(json.dumps(page.data(), allow_nan=False))
    assert (
        page.error or found["replicates"]["solved"] + sum(found["replicates"]["no_solution"].values()) == 100
    )
