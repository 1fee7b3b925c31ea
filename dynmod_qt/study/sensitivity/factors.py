"""The parameters that vary, each with its range and its distribution, defaults filled in."""

import math
from dataclasses import dataclass

from dynmod_qt.study.sections import herd, proj, steady
from dynmod_qt.study.sections.sensitivity.settings import MODEL, setting
from dynmod_qt.study.sensitivity.results import MODELS
from dynmod_qt.study.sensitivity.varied import (
    COST_COEFFICIENT,
    Varied,
    fixed_keys,
    varied,
)
from dynmod_qt.study.species_words import words_for
from dynmod_qt.study.values import Row, Values, section_of
from dynmod_qt.text.numbers import significant

DEFAULT_SPREAD = 0.2
_ALWAYS_HELD = (*(rate.path for rate in herd.PARAMETERS if rate.default is not None), steady.GROWTH.path)
_HELD_NUMBER_OF_OFFTAKE = dict(zip(herd.OFFTAKE.paths, steady.HELD.paths, strict=True))


@dataclass(frozen=True)
class Factor:
    varied: Varied
    low: float
    high: float
    distribution: str
    centre: float
    sd: float

    @property
    def key(self) -> str:
        return self.varied.path


def factor_of(row: Row, values: Values) -> Factor:
    """Cells that hold no number take their default."""
    subject = varied(str(row["parameter"])).in_words(words_for(values))
    numbers = {key: float(cell) for key, cell in row.items() if not isinstance(cell, str)}
    low, high = default_range(subject, values)
    low, high = numbers.get("low", low), numbers.get("high", high)
    current = subject.current(values)
    centre = current if current is not None and low <= current <= high else (low + high) / 2
    distribution = str(row.get("distribution", "uniform"))
    return Factor(
        subject, low, high, distribution, numbers.get("centre", centre), numbers.get("sd", (high - low) / 4)
    )


def default_range(subject: Varied, values: Values) -> tuple[float, float]:
    """A fifth either side of the scenario's value, within the parameter's `spread`, and always valid."""
    entered = [value or 0.0 for value in subject.member_values(values)]
    lowest, highest, bounds = min(entered), max(entered), subject.bounds
    least, most = subject.spread
    spread = min(max(DEFAULT_SPREAD * max(abs(lowest), abs(highest)), least), most)
    spread = spread or (0.05 if subject.percent else 1)
    acts_on = "" if subject.is_coefficient else subject.members[0].reference_path
    floor = 0 if acts_on in herd.OFFTAKE.paths and lowest >= 0 else bounds.low
    # A bound that is not itself valid, or that would stop all births, is approached by half.
    floor = (lowest + floor) / 2 if bounds.above_low or acts_on == herd.PARTURITION.path else floor
    ceiling = (highest + bounds.high) / 2 if bounds.below_high else bounds.high
    low, high = max(lowest - spread, floor), min(highest + spread, ceiling)
    return _tidy(low, subject), _tidy(high, subject)


def offered_keys(values: Values) -> list[str]:
    """What a list should offer: the figures that the scenario holds and that the chosen tab uses."""
    model = setting(values, MODEL)
    yearly = [path for path in values if proj.yearly_parameter(path)]
    keys = []
    for subject in map(varied, (*fixed_keys(), *yearly)):
        paths = subject.multiplied_paths
        if subject.path == COST_COEFFICIENT.path:
            is_offered = model == "proj" and bool(proj.cost_paths(values))
        else:
            is_held = all(path in values or path in _ALWAYS_HELD for path in paths)
            is_offered = is_held and not (subject.is_coefficient and len(paths) == 1)
        if is_offered and all(is_used(path, values, model) for path in paths):
            keys.append(subject.path)
    return keys


def is_used(path: str, values: Values, model: str) -> bool:
    """Whether that tab reads the parameter. Steady2 solves the offtake of the groups that it holds."""
    start = proj.starting_section(values) if model == "proj" else None
    solves_offtake = model == "steady2" or (start and proj.takes_solved_offtake(values))
    if path in _HELD_NUMBER_OF_OFFTAKE:
        return not (solves_offtake and _HELD_NUMBER_OF_OFFTAKE[path] in values)
    if path in proj.STARTING_HERD.paths:
        return model == "proj" and start is None
    return section_of(path) not in MODELS.keys() - {model, start}


def _tidy(number: float, subject: Varied) -> float:
    rounded = significant(number, 4)
    return rounded if math.isfinite(rounded) and subject.bounds.allow(rounded) else number
