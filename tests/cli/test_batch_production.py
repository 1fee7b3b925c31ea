import pytest
from pytest import approx

import dynmod_qt
from dynmod_qt.cli.program import main
from tests.files.herd_tables import CATTLE, as_text, by_group, read_csv, without

WEIGHED = CATTLE | {
    "species": "Bovins",
    **by_group("weight_kg", 20, 90, 250, 20, 100, 300),
    **by_group("price", 45000, 110000, 160000, 45000, 130000, 240000),
    "carcass_yield": 0.47,
    "milking_days": 180,
    "milk_litres_per_day": 1.2,
    "milk_price": 300,
    "digestibility": 0.58,
}


@pytest.fixture
def batch(tmp_path):
    def run(*herds, options=(), status=0):
        (tmp_path / "herds.csv").write_text(as_text(*herds), "utf-8")
        assert (
            main(["batch", str(tmp_path / "herds.csv"), "-o", str(tmp_path / "out.csv"), *options]) == status
        )
        return status == 2 or read_csv(tmp_path / "out.csv")

    return run


@pytest.fixture
def like(tmp_path):
    dynmod_qt.save_study(dynmod_qt.example("cattle"), tmp_path / "cattle.dynmod")
    return ["--like", str(tmp_path / "cattle.dynmod")]


def cattle_alone(changes=()):
    scenario = dynmod_qt.example("cattle").scenarios[0]
    return dynmod_qt.run_scenario(scenario.with_changes({"nutrition.digestibility": 0.58, **dict(changes)}))[
        "steady1"
    ]


def test_each_row_has_the_production_of_its_own_scenario(batch):
    dry = {"milking_days": "", "milk_litres_per_day": ""}
    rows = batch(WEIGHED, WEIGHED | {"species": "goat", "grazing": "range"}, WEIGHED | dry)
    changes = (
        {},
        {"nutrition.species": "goats", "nutrition.grazing": "range"},
        {f"production.{key}": None for key in dry},
    )
    for row, alone in zip(rows, map(cattle_alone, changes), strict=True):
        assert float(row["nutrition.methane_kg"]) == approx(alone["nutrition"]["methane_kg"])
        assert float(row["production.cash_flow"]) == approx(alone["production"]["cash_flow"])
        assert float(row["production.meat_kg.offtake"]) == approx(alone["production"]["meat_kg"]["offtake"])
    assert [bool(row["production.milk_litres"]) for row in rows] == [True, True, False]


@pytest.mark.parametrize(
    ("cell", "said"),
    [
        ({"weight_kg.FA": "heavy"}, "cell AA3"),
        ({"weight_kg.FA": ""}, "a value is needed"),
        ({"price.MA": -1}, "at least 0"),
        ({"species": "llama"}, "llama"),
    ],
)
def test_a_bad_figure_empties_only_that_rows_production(batch, cell, said):
    good, bad = batch(WEIGHED, WEIGHED | cell)
    assert (bad["growth"], bad["problem"], bad["production.tlu.stock"]) == (good["growth"], "", "")
    assert said in bad["production_problem"] and not good["production_problem"]


def test_a_species_with_no_equations_keeps_its_other_production(batch):
    (pigs,) = batch(WEIGHED | {"species": "porcs"})
    assert pigs["production.tlu.stock"] and not pigs["nutrition.methane_kg"]
    assert "not estimated for pigs" in pigs["production_problem"]


@pytest.mark.parametrize(
    "own", [{"species": "llama"}, {"carcass_yield": 47}, {"milk_price": "1,200"}, {"poids FA": "lourd"}]
)
def test_a_table_that_ran_before_gives_the_same_columns_in_the_same_places(batch, own):
    (plain,), (found,) = batch(CATTLE), batch(CATTLE | own)
    assert list(without(found, *own).items())[: len(plain)] == list(plain.items())


def test_a_result_can_be_run_again(batch):
    (first,) = batch(WEIGHED)
    assert batch(first) == [first]


def test_a_scenario_lends_what_the_table_lacks_and_no_size(batch, like):
    own, borrowed, unsized, goats = batch(
        {"village": "Ka", "size": 50, "parturition": 0.7, "species": "cattle"},
        {"village": "Li", "size": 50},
        {"village": "Mo", "parturition": 0.7},
        {"village": "Nu", "size": 50, "species": "goats"},
        options=like,
    )
    assert float(own["growth"]) == approx(cattle_alone({"herd.parturition": 0.7})["growth"])
    assert float(borrowed["production.milk_litres"]) == approx(cattle_alone()["production"]["milk_litres"])
    assert "a value is needed" in unsized["problem"] and "cannot take values" in goats["problem"]


def test_sums_take_their_ratios_from_the_sums(batch):
    herds = (
        WEIGHED | {"zone": "Nord", "size": 1000},
        WEIGHED | {"zone": "nord ", "size": 10, "parturition": 0.9, "weight_kg.FA": "?"},
        WEIGHED | {"zone": "Nord", "size": 200, "parturition": 0.3},
        WEIGHED | {"zone": "Sud", "size": "many"},
    )
    rows = batch(*herds)[:3]
    north, south, whole = batch(*herds, options=["--sum-by", "zone"])
    ends = sum(herd["size"] * (1 + float(row["growth"])) for herd, row in zip(herds, rows, strict=False))
    assert float(north["growth"]) == approx(ends / 1210 - 1)
    taken = sum(float(value) for row in rows for key, value in row.items() if key.startswith("offtake_heads"))
    assert float(north["offtake_rate"]) == approx(taken / ((1210 + ends) / 2))
    of_meat = float(north["nutrition.methane.per_kg_of_meat"]) * float(north["production.meat_kg.production"])
    of_milk = float(north["nutrition.methane.per_litre_of_milk"]) * float(north["production.milk_litres"])
    assert of_meat + of_milk == approx(float(north["nutrition.methane_kg"]))
    assert "production.tlu.stock: 1" in north["rows_left_out"]
    assert (south["rows_without_results"], south["start.FA"], whole["rows"]) == ("1", "", "4")


def test_an_unknown_column_to_sum_by_is_refused(batch, capsys):
    batch(CATTLE, options=["--sum-by", "vilage"], status=2)
    assert "village" in capsys.readouterr().err
