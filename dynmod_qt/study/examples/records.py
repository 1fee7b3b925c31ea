"""A simulated trial in sheep, as the animal records that a survey would give."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from dynmod_qt.records.careers import Careers, Parturitions, iso_dates
from dynmod_qt.study.examples import herds
from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections import records
from dynmod_qt.study.sections.trial import BANDS, TREATMENTS
from dynmod_qt.study.values import Rows, Value, Values
from dynmod_qt.text.language import N_, _

TITLE = N_("Deworming and vaccination trial in sheep (simulated)")
SEED = 2005
_COUNTED = ("herd_group", "n", "births", "purchases", "deaths", "offtakes", "at_end")
ILLUSTRATIVE_COUNTS: Rows = tuple(
    dict(zip(_COUNTED, row, strict=True))
    for row in (
        ("FJ", 120, 150, 0, 44, 12, 214),
        ("FS", 110, 0, 6, 12, 24, 80),
        ("FA", 310, 0, 10, 29, 52, 239),
        ("MJ", 115, 146, 0, 45, 58, 158),
        ("MS", 130, 0, 8, 11, 82, 45),
        ("MA", 125, 0, 12, 10, 84, 43),
    )
)


# Illustrative, like the animals. The two treatment columns are found by their values.
EXAMPLE_SETTINGS: dict[str, Value] = {
    TREATMENTS["a"].dose_price.path: 150,
    TREATMENTS["a"].dose_from_months.path: 3,
    TREATMENTS["a"].dose_months.path: "8 10",
    TREATMENTS["b"].dose_price.path: 100,
    TREATMENTS["b"].dose_from_months.path: 3,
    TREATMENTS["b"].dose_months.path: "11",
    BANDS.path: tuple(
        dict(zip((column.path for column in BANDS.columns), cells, strict=True))
        for cells in ((0, 9, 8000, 10, 9000), (6, 18, 16_000, 21, 22_000), (12, 28, 25_000, 35, 45_000))
    ),
}


def record_values(careers: Careers, parturitions: Parturitions) -> dict[str, Value]:
    """Simulated records as the shared values of a study."""
    slots = dict(zip((slot.path for slot in records.GROUP_SLOTS), careers.groups, strict=False))
    lives = _rows(
        animal=careers.animal.tolist(),
        sex=_keys(records.SEXES, careers.sex),
        birth=iso_dates(careers.birth).tolist(),
        entry=iso_dates(careers.entry).tolist(),
        entry_reason=_keys(records.ENTRY_REASONS, careers.entry_reason),
        exit=iso_dates(careers.exit).tolist(),
        exit_reason=_keys(records.EXIT_REASONS, careers.exit_reason),
        **{slot: careers.groups[name].tolist() for slot, name in slots.items()},
    )
    events = _rows(
        dam=parturitions.dam.tolist(),
        date=iso_dates(parturitions.date).tolist(),
        outcome=_keys(records.OUTCOMES, parturitions.kind),
        born_alive=parturitions.born_alive.astype(int).tolist(),
        stillborn=parturitions.stillborn.astype(int).tolist(),
    )
    names = {records.name_path("records", slot): name for slot, name in slots.items()}
    return {**names, records.CAREERS.path: lives, records.PARTURITIONS.path: events}


def _keys(choices: Mapping[str, str], codes: Any) -> list[str]:
    keys = list(choices)
    return [keys[code] for code in codes]


def _rows(**columns: Sequence[Any]) -> Rows:
    return tuple(dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True))


def trial_values() -> dict[str, Value]:
    """The example's records and settings, with its grouping columns named in the current language."""
    from dynmod_qt.records.simulation import Arm, TrueRates, simulate

    deworming, vaccination, levels = _("deworming"), _("vaccination"), (_("control"), _("treated"))
    untreated = TrueRates(
        age_from_months=(0, 6, 12, 72),
        death=((0.45, 0.25, 0.12, 0.25), (0.5, 0.28, 0.14, 0.25)),
        offtake=((0.1, 0.25, 0.2, 1.5), (0.25, 1.2, 1.5, 2)),
        intake=((0.02, 0.05, 0.04, 0), (0.02, 0.06, 0.08, 0)),
        parturition=(0, 0, 1.05, 0.9),
        abortion=(0, 0, 0.06, 0.06),
    )
    arms = [
        Arm(
            untreated.with_effect(death=0.6**dewormed * 0.85**vaccinated, parturition=1.1**dewormed),
            herds=5,
            herd_size=23,
            groups={deworming: levels[dewormed], vaccination: levels[vaccinated]},
        )
        for vaccinated, dewormed in product((0, 1), repeat=2)
    ]
    careers, parturitions = simulate(arms, seed=SEED, herd_variation=0.15)
    groups = {_("herd") if name == "herd" else name: labels for name, labels in careers.groups.items()}
    return {
        **record_values(replace(careers, groups=groups), parturitions),
        **EXAMPLE_SETTINGS,
        records.AGE_BANDS.path: "0 12 24 48",
        records.FACTORS.path: f"{deworming}, {vaccination}",
    }


def _build() -> Study:
    notes = _(
        "Simulated animals, not field data: 20 flocks of sheep followed for three years. In the simulation, "
        "deworming multiplies the hazard of death by 0.6 and that of parturition by 1.1, and vaccination "
        "multiplies the hazard of death by 0.85. The herd's own values, the weights and the prices "
        "are illustrative."
    )
    sheep = herds.starting_herd("sheep")
    return Study((Scenario(_(TITLE), sheep.values.with_changes({"notes": notes})),), Values(trial_values()))


EXAMPLES = (Example("trial", TITLE, _build),)
