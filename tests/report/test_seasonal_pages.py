import json
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import dynmod_qt
from dynmod_qt import Scenario, Study
from dynmod_qt.report.results import run_study
from dynmod_qt.study.seasonal.reshaping import add_year
from dynmod_qt.text.language import set_language
from tests.model.seasonal_flocks import read_case
from tests.study.seasonal_studies import faults, ndiagne, results, tabaski


def pages(values):
    return {
        result.topic.key: result.page for result in run_study(Study((Scenario("Flock", values),))).answers
    }


def assert_holds(found, expected):
    for key, value in expected.items():
        if isinstance(value, dict):
            assert_holds(found[key], value)
        elif key != "name":
            assert found[key] == approx(value, rel=1e-6, abs=1e-7)


@pytest.mark.parametrize("key", ["tabaski", "ndiagne"])
@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_examples_are_the_reference_flocks(key, language):
    set_language(language)
    assert_holds(dynmod_qt.run(dynmod_qt.example(key))["scenarios"][0], read_case(f"seasonal-{key}")[0][1])


@pytest.mark.parametrize("key", ["tabaski", "ndiagne"])
def test_a_flock_comes_back_from_its_workbook(key, tmp_path):
    study = dynmod_qt.example(key)
    dynmod_qt.export(study, tmp_path / "flock.xlsx", "fr")
    assert dynmod_qt.load_study(tmp_path / "flock.xlsx") == study


def test_every_animal_is_accounted_for_from_phase_to_phase():
    flows = results(tabaski({"seasonal.target_multiplication": 1.05}))["by_phase"]
    for sex in "FM":
        herd, births, deaths, taken = (
            np.array(flows[name][sex]) for name in ("herd", "births", "deaths", "net_offtake")
        )
        assert herd + births - deaths - taken == approx([*herd[1:], 1.05 * herd[0]])


def test_the_pyramid_and_the_maps_hold_the_whole_herd_and_its_offtake():
    values = tabaski({"seasonal.pyramid_phase": 4})
    flows, (_herd, _flows, pyramid, *maps) = results(values)["by_phase"], pages(values)["seasonal"].charts
    for sex, bars, offtake_map in zip("FM", pyramid.series, maps, strict=True):
        assert abs(sum(bars.y)) == approx(flows["herd"][sex][3])
        assert offtake_map.values.sum(axis=0) == approx(flows["offtake"][sex])
    age, phase = np.unravel_index(maps[1].values.argmax(), maps[1].values.shape)
    assert (maps[1].y_labels[age], maps[1].x_labels[phase]) == ("6–7", "1\xa0Aug")


def test_later_years_are_discounted():
    values = tabaski({**add_year(tabaski(), 2025, None), "seasonal.discount_rate": 0.25})
    assert results(values)["net_offtake_value"] == approx(1.8 * results(tabaski())["net_offtake_value"])


def test_a_row_can_have_its_own_prolificacy():
    everywhere = {f"seasonal.rates[{row}].prolificacy": 1.5 for row in range(15)}
    assert results(tabaski(everywhere)) == results(tabaski({"seasonal.prolificacy": 1.5}))


def test_both_ends_of_the_stated_range_are_in_reach():
    error = results(tabaski({"seasonal.target_multiplication": 2}))["error"]
    ends = re.search(r"from ([\d.]+), .* to ([\d.]+),", error).groups()
    assert ends[1] == "1.367"
    for end in ends:
        assert "out of reach" not in results(tabaski({"seasonal.target_multiplication": float(end)})).get(
            "error", ""
        )


def test_old_males_that_pile_up_are_named_by_their_rows():
    kept = {f"seasonal.rates[{row}].{rate}": 0 for row in (24, 25, 26) for rate in ("death", "offtake")}
    assert "(rows 25-27)" in results(tabaski({**kept, "seasonal.last_class.M": "open"}))["error"]


def test_rows_that_are_not_used_or_have_no_price_are_named():
    warnings = pages(tabaski({"seasonal.max_age_months.M": 12, "seasonal.rates[1].price": None}))[
        "seasonal"
    ].warnings
    assert warnings[0].startswith("Rows 25-27 are not used")
    assert warnings[1].startswith("Price: rows 2 have")


def test_the_curve_is_only_drawn_on_request_and_agrees_with_single_targets():
    assert list(pages(tabaski())) == ["seasonal"]
    curve = results(tabaski({"seasonal.curve_points": 5}), "production_curve")
    alone = results(tabaski({"seasonal.target_multiplication": curve["target_multiplication"][2]}))
    assert curve["net_offtake"]["F"][2] == approx(alone["net_offtake"]["F"])


def test_contributions_add_up_alike_by_rate_band_and_season():
    ltre = results(ndiagne(), "ltre")
    for design in (*ltre["years"].values(), ltre["random"]):
        for split in ("contribution", "by_band", "by_season"):
            assert sum(design[split].values()) == approx(design["explained"])
    assert ltre["years"]["1994"]["explained"] == approx(ltre["years"]["1994"]["difference"], abs=2e-4)


def test_correlations_agree_with_scipy_over_the_years_that_have_a_figure():
    values = ndiagne({"ltre.season": "rains", "ltre.age_from_months": 0})
    found = results(values, "yearly_figures")
    lamb_deaths = [row["death"] for row in values["seasonal.rates"][::15]]
    assert found["series"]["death"] == approx(lamb_deaths)
    expected = stats.pearsonr([row["figure_2"] for row in values["ltre.figures"][4:]], lamb_deaths[4:])
    grass = found["correlation"]["figure_2"]["death"]
    assert grass["years"] == 8
    assert [grass[key] for key in ("coefficient", "low", "high")] == approx(
        [expected.statistic, *expected.confidence_interval()]
    )
    assert found["correlation"]["figure_2"]["prolificacy"]["coefficient"] is None


TWO_YEARS = tabaski({**add_year(tabaski(), 2025, None), "seasonal.curve_points": 3})
EXTREMES = {
    "seasonal.target_multiplication": [1e-9, 0.5, 1, 100],
    "seasonal.max_age_months.F": [0.5, 7, 96],
    "seasonal.max_age_months.M": [0.5, 200],
    "seasonal.last_class.F": ["open", "culled"],
    "seasonal.last_class.M": ["open", "culled"],
    "seasonal.female_at_birth": [1e-6, 1],
    "seasonal.weaning_months": [0, 36],
    "seasonal.size": [1e-6, 1e12],
    "ltre.age_from_months": [0, 24, 5],
    "ltre.plotted": ["death", "cycle_births", "fertility_contribution"],
    "ltre.figures": [({"year": 2024, "figure_1": 3},), ({"year": 1990, "figure_3": 3},)],
}


@given(
    st.fixed_dictionaries(
        {}, optional={path: st.sampled_from(extremes) for path, extremes in EXTREMES.items()}
    ),
    st.dictionaries(
        st.tuples(
            st.sampled_from([0, 9, 27, 39]), st.sampled_from(["fertility", "death", "offtake", "intake"])
        ),
        st.sampled_from([0, 1e-9, 0.5, 1]),
        max_size=4,
    ),
)
def test_any_valid_flock_gets_an_answer_or_a_reason(settings, rates):
    cells = {
        f"seasonal.rates[{row + step}].{rate}": value
        for (row, rate), value in rates.items()
        for step in range(3)
    }
    values = TWO_YEARS.with_changes({**settings, **cells})
    assert not faults(values)
    for page in pages(values).values():
        assert page.error or page.tables
        json.dumps(page.data(), allow_nan=False)


def test_the_curves_sentence_names_its_peak_and_explains_values_below_zero():
    values = ndiagne({"seasonal.curve_points": 21})
    curve = results(values, "production_curve")
    heads = [sum(by_sex) for by_sex in zip(*curve["net_offtake"].values(), strict=True)]
    sentence = pages(values)["production_curve"].sentence
    assert f"at {curve['target_multiplication'][heads.index(max(heads))]:.3f}." in sentence
    assert min(heads) < 0 and "more animals are brought in" in sentence
