"""A seasonal flock with the rates of a three-group herd, alike in every season."""

import math

import numpy as np

from dynmod_qt.analysis.herd_runs import steady_herd
from dynmod_qt.analysis.seasonal.runs import SeasonalSetup
from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.model.hazards import death_hazard, offtake_hazard, risks_from_hazards
from dynmod_qt.model.herd import ADULT, FEMALE, JUVENILE, SEXES, Herd
from dynmod_qt.model.seasonal import reachable_multiplication
from dynmod_qt.model.year import Year
from dynmod_qt.study.inputs import Inputs, Numbers
from dynmod_qt.study.seasonal.calendar import season_rows
from dynmod_qt.study.sections.production import LIVE_WEIGHT
from dynmod_qt.study.sections.seasonal import parameters as declared
from dynmod_qt.study.values import Row, Value
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import significant

_PHASES = 24
_JULY = 7
_USUAL_SIZE = 100
_ROUNDING = 1e-4


def flock_from_herd(values: Numbers) -> dict[str, Value]:
    """The seasonal section for a valid herd and production. Its target is the growth of the stable herd."""
    inputs = Inputs(values)
    herd = inputs.herd
    ends = _band_ends(herd)
    seasons = {_("rains"): list(range(1, 9)), _("dry"): list(range(9, _PHASES + 1))}
    size = values.get("steady1.size")
    flock: dict[str, Value] = {
        declared.PHASES.path: _PHASES,
        declared.START_MONTH.path: _JULY,
        declared.SEASONS.path: season_rows(seasons),
        declared.PROLIFICACY.path: _rounded(float(herd.births.live_litter)),
        declared.FEMALE_AT_BIRTH.path: float(herd.births.share_female),
        declared.SIZE.path: _USUAL_SIZE if size is None or declared.SIZE.fault(size) else size,
    }
    rows: list[Row] = []
    bands = _band_rates(inputs)
    for index, sex in enumerate(SEXES):
        flock[declared.MAX_AGE[sex].path] = float(ends[index, ADULT])
        flock[declared.LAST_CLASS[sex].path] = "culled"
        for group, age in enumerate([0, *ends[index, :ADULT].tolist()]):
            key: Row = {"sex": sex, "age_from_months": age}
            rows += [{**key, "season": season, **bands[index][group]} for season in seasons]
    flock[declared.RATES.path] = tuple(rows)
    stable = steady_herd({**values, "steady1.size": flock[declared.SIZE.path]}, "steady1").year
    flock[declared.TARGET.path] = _target(stable, flock)
    if _breeds_within_a_year(herd):
        flock[declared.SIZE.path] = _size_without_newborn(stable, flock)
    return flock


def _breeds_within_a_year(herd: Herd) -> bool:
    """The two models treat the newborn differently, which only shows in such a herd."""
    return bool(herd.duration_months[FEMALE, :ADULT].sum() < 12)


def _band_ends(herd: Herd) -> Array:
    """In months, by sex and age group. The phase of birth comes on top of the first band."""
    phases = np.maximum(np.round(herd.duration_months * _PHASES / 12), 1)
    if _breeds_within_a_year(herd):
        phases[:, JUVENILE] = np.maximum(phases[:, JUVENILE] - 1, 1)
    return np.cumsum(phases, axis=-1) * 12 / _PHASES


def _band_rates(inputs: Inputs) -> list[list[dict[str, float]]]:
    """By sex and age group, from the herd's hazards spread evenly over the phases."""
    herd, yields = inputs.herd, inputs.yields_in([LIVE_WEIGHT], with_money=True)
    dying = death_hazard(herd.death)
    phases_of_rates = herd.rate_period * _PHASES / herd.steps_per_year
    risks = risks_from_hazards(dying, offtake_hazard(herd.offtake, dying), phases_of_rates)
    fertility = np.zeros((2, 3))
    fertility[FEMALE, ADULT] = herd.births.parturitions / _PHASES
    columns = {
        "fertility": fertility,
        "death": risks.death,
        # Where a group is emptied in one phase, rounding must not take the exits past 1.
        "offtake": np.maximum(np.minimum(risks.offtake, 1 - risks.death - _ROUNDING), 0),
        "intake": np.maximum(-risks.offtake, 0),
        "weight_kg": yields.units.get(LIVE_WEIGHT.key),
        "price": yields.price,
    }
    given = {name: column for name, column in columns.items() if column is not None}
    return [
        [
            {
                name: _rounded(float(column[sex, group]))
                for name, column in given.items()
                if column[sex, group]
            }
            for group in range(3)
        ]
        for sex in range(2)
    ]


def _rounded(number: float) -> float:
    """Four digits are enough to read, and prices keep their units."""
    return significant(number, 4) if number < 1000 else round(number)


def _target(stable: Year, flock: dict[str, Value]) -> float:
    """The nearest in reach, since the two models differ a little."""
    growth = float(stable.growth)
    wanted = round(1 + growth, 3) if math.isfinite(growth) else 1.0
    lowest, highest = map(float, reachable_multiplication(SeasonalSetup(flock).flock))
    return min(max(wanted, lowest), highest) if highest > 0 else 1.0


def _size_without_newborn(stable: Year, flock: dict[str, Value]) -> float:
    """The size that has as many births as the three-group herd, which is counted with its newborn."""
    setup = SeasonalSetup(flock)
    size = setup.number(declared.SIZE.path)
    matching = size * float(ratio(stable.births.sum(), setup.solve().births.sum()))
    return significant(matching, 3) if 0 < matching < size else size
