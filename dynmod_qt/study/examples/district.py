"""An illustrative district: three species, each kept in two ways."""

from dataclasses import replace

from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.examples.herds import starting_herd
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.territories import entries
from dynmod_qt.study.values import Changes, Values
from dynmod_qt.text.language import N_, _

_PASTORAL: Changes = {"nutrition.digestibility": 0.56, "nutrition.grazing": "range"}
_SETTLED: Changes = {"nutrition.digestibility": 0.59, "nutrition.grazing": "pasture"}
_NOT_MILKED = {"production.milking_days": 0, "production.milk_litres_per_day": 0}
_HERDS: tuple[tuple[str, str, int, Changes], ...] = (
    (N_("Pastoral cattle"), "cattle", 24_000, _PASTORAL),
    (
        N_("Agro-pastoral cattle"),
        "cattle",
        11_000,
        {
            **_SETTLED,
            "herd.parturition": 0.55,
            "herd.offtake.MA": 0.1,
            "production.draught_days_per_year": 40,
        },
    ),
    (N_("Pastoral sheep"), "sheep", 30_000, {**_PASTORAL, **_NOT_MILKED}),
    (
        N_("Agro-pastoral sheep"),
        "sheep",
        18_000,
        {**_SETTLED, **_NOT_MILKED, "herd.parturition": 1.15, "herd.offtake.FA": 0.2},
    ),
    (N_("Pastoral goats"), "goats", 36_000, {**_PASTORAL, "herd.offtake.FA": 0.25}),
    (
        N_("Agro-pastoral goats"),
        "goats",
        22_000,
        {**_SETTLED, "herd.parturition": 1.3, "herd.offtake.FA": 0.28},
    ),
)


def _herd(name: str, species: str, changes: Changes) -> Scenario:
    scenario = starting_herd(species)
    common = {
        **dict.fromkeys(scenario.values.under("steady2")),
        "proj.first_year": 2026,
        "proj.years": 11,
        "appraisal.role": "left_out",
    }
    return replace(scenario.with_changes({**common, **changes}), name=_(name))


def _district() -> Study:
    own = entries(1)
    shared: Changes = {
        own.name.path: _("Illustrative district"),
        own.herds.path: tuple(
            {"scenario": _(name), "heads": heads} for name, _species, heads, _changes in _HERDS
        ),
        own.area.path: 300_000,
        own.growth.path: 900,
        own.other_feed.path: 12_000_000,
    }
    return Study(
        tuple(_herd(name, species, changes) for name, species, _heads, changes in _HERDS),
        Values().with_changes(shared),
    )


EXAMPLES = (Example("district", N_("A district and its feed (illustrative)"), _district),)
