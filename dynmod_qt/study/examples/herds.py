"""A starting herd for each species, and the Mali herd of Ba et al. (2011)."""

from typing import Any

from dynmod_qt.model.herd import GROUPS
from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.schema import scenario_from_dict
from dynmod_qt.text.language import N_, _, in_every_language

ILLUSTRATIVE = N_(
    "Based on illustrative values for a traditional herd. Those that were not replaced are not measurements."
)
# A monthly step would add 1 to 3 points to the growth of such quick breeders.
_BY_DAY = {"step": "day"}


def _groups(*numbers: float) -> dict[str, float]:
    """Three numbers serve both sexes."""
    return dict(zip(GROUPS, numbers * (len(GROUPS) // len(numbers)), strict=True))


def _example(key: str, title: str, size: float, hold: tuple[float, float], **sections: Any) -> Example:
    def build() -> Study:
        content = {
            "currency": "FCFA",
            "steady1": {"size": size},
            "steady2": {"hold": {"FA": hold[0], "MA": hold[1]}},
            "proj": {"years": 20, "start_from": "steady1"},
            **sections,
            "herd": {"species": key, **sections["herd"]},
            "notes": _(sections.get("notes", ILLUSTRATIVE)),
        }
        return Study((scenario_from_dict(content, _(title)),))

    return Example(key, title, build, is_starting_herd=True)


def _herd(parturition: float, prolificacy: float, stillbirth: float, **by_group: tuple[float, ...]) -> Any:
    births = {"parturition": parturition, "prolificacy": prolificacy, "stillbirth": stillbirth}
    return {**births, "female_at_birth": 0.5, **_production(**by_group)}


def _production(**figures: float | tuple[float, ...]) -> dict[str, Any]:
    return {key: _groups(*value) if isinstance(value, tuple) else value for key, value in figures.items()}


EXAMPLES = (
    _example(
        "cattle",
        N_("Sahel cattle (illustrative)"),
        size=50,
        hold=(20, 4),
        herd=_herd(
            0.5,
            1,
            0,
            duration_months=(12, 36, 132, 12, 36, 72),
            death=(0.13, 0.05, 0.03),
            offtake=(0, 0.05, 0.05, 0.05, 0.25, 0.15),
        ),
        production=_production(
            weight_kg=(20, 90, 250, 20, 100, 300),
            price=(45000, 110000, 160000, 45000, 130000, 240000),
            carcass_yield=0.47,
            milking_days=180,
            milk_litres_per_day=1.2,
            milk_price=300,
            hide_kg=(1, 3, 5, 1, 3, 6),
            manure_kg_per_day=(0.3, 1.2, 2.2, 0.3, 1.4, 2.6),
            feed_share_of_weight=0.025,
        ),
    ),
    _example(
        "sheep",
        N_("Sheep (illustrative)"),
        size=60,
        hold=(30, 3),
        herd=_herd(
            1.05,
            1.1,
            0.03,
            duration_months=(6, 6, 84, 6, 6, 36),
            death=(0.18, 0.06, 0.1),
            offtake=(0.02, 0.1, 0.17, 0.08, 0.45, 0.7),
        ),
        production=_production(
            weight_kg=(3, 16, 30, 3.2, 18, 40),
            price=(12000, 25000, 38000, 14000, 35000, 75000),
            carcass_yield=0.45,
            hide_kg=(0.2, 0.4, 0.6, 0.2, 0.4, 0.8),
            manure_kg_per_day=(0.1, 0.25, 0.35, 0.1, 0.3, 0.45),
            feed_share_of_weight=0.032,
        ),
    ),
    _example(
        "goats",
        N_("Goats (illustrative)"),
        size=40,
        hold=(18, 2),
        herd=_herd(
            1.2,
            1.3,
            0.04,
            duration_months=(6, 6, 84, 6, 6, 36),
            death=(0.22, 0.06, 0.12),
            offtake=(0.02, 0.12, 0.23, 0.08, 0.45, 0.7),
        ),
        production=_production(
            weight_kg=(2, 11, 25, 2.2, 12, 30),
            price=(8000, 16000, 25000, 8000, 19000, 35000),
            carcass_yield=0.46,
            milking_days=90,
            milk_litres_per_day=0.3,
            milk_price=300,
            hide_kg=(0.15, 0.3, 0.5, 0.15, 0.3, 0.6),
            manure_kg_per_day=(0.08, 0.2, 0.3, 0.08, 0.2, 0.35),
            feed_share_of_weight=0.035,
        ),
    ),
    _example(
        "camels",
        N_("Camels (illustrative)"),
        size=40,
        hold=(18, 3),
        herd=_herd(
            0.42,
            1,
            0.03,
            duration_months=(12, 48, 180, 12, 48, 144),
            death=(0.2, 0.05, 0.03),
            offtake=(0, 0.02, 0.03, 0.03, 0.25, 0.18),
        ),
        production=_production(
            weight_kg=(30, 160, 400, 33, 175, 480),
            price=(110000, 260000, 420000, 110000, 290000, 520000),
            carcass_yield=0.53,
            milking_days=330,
            milk_litres_per_day=3,
            milk_price=400,
            manure_kg_per_day=(0.5, 1.8, 2.8, 0.5, 2, 3.2),
            feed_share_of_weight=0.016,
        ),
    ),
    _example(
        "pigs",
        N_("Village pigs (illustrative)"),
        size=30,
        hold=(5, 1),
        herd=_BY_DAY
        | _herd(
            1.5,
            7,
            0.07,
            duration_months=(3, 7, 48, 3, 7, 36),
            death=(0.25, 0.1, 0.1),
            offtake=(0.25, 0.69, 0.35, 0.3, 0.85, 0.65),
        ),
        production=_production(
            weight_kg=(0.9, 8, 55, 0.9, 8, 60),
            price=(6000, 25000, 55000, 6000, 26000, 60000),
            carcass_yield=0.7,
            manure_kg_per_day=(0.05, 0.3, 0.6),
            feed_share_of_weight=0.035,
        ),
    ),
    _example(
        "poultry",
        N_("Village poultry (illustrative)"),
        size=40,
        hold=(8, 2),
        herd=_BY_DAY
        | _herd(
            2.8,
            8,
            0,
            duration_months=(2, 4, 30, 2, 4, 18),
            death=(0.55, 0.3, 0.35),
            offtake=(0, 0.59, 0.37, 0, 0.73, 0.6),
        ),
        production=_production(
            weight_kg=(0.03, 0.3, 1.1, 0.03, 0.35, 1.6),
            price=(300, 1500, 2500, 300, 1800, 3500),
            carcass_yield=0.68,
            feed_share_of_weight=0.06,
            eggs_per_year=15,
            egg_price=75,
        ),
    ),
    _example(
        "mali",
        N_("Cattle of southern Mali"),
        size=100,
        hold=(31, 22),
        notes=N_(
            "Cotton zone of southern Mali: survey means from Ba, Lesnoff, Coulibaly, Poccard-Chapuis and "
            "Moulin (2011), HAL hal-00719396. The paper prints no offtake for the young: 10 % of sub-adults "
            "is assumed. Steady1's adult offtake is Steady2's, rounded."
        ),
        herd={"species": "cattle"}
        | _herd(
            0.53,
            1,
            0,
            duration_months=(12, 36, 132, 12, 36, 72),
            death=(0.12, 0.04, 0.03),
            offtake=(0, 0.1, 0.066, 0, 0.1, 0.05),
        ),
        proj={"years": 20, "start_from": "steady2_offtake"},
    ),
)


def starting_herd(key: str) -> Scenario:
    return next(example for example in EXAMPLES if example.key == key).build().scenarios[0]


def is_example_name(name: str) -> bool:
    return any(name in in_every_language(example.title) for example in EXAMPLES)
