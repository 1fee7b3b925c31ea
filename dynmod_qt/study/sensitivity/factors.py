"""The parameters that vary, each with its range and its distribution, defaults filled in."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from dynmod_qt.study.sections import proj
from dynmod_qt.study.sections.sensitivity.settings import FACTORS, MODEL, RESULT, setting
from dynmod_qt.study.sensitivity.results import RESULTS, is_given
from dynmod_qt.study.sensitivity.varied import (
    COST_COEFFICIENT,
    Varied,
    cost_paths,
    fixed_keys,
    varied,
)
from dynmod_qt.study.values import Row, Rows, Values

DEFAULT_SPREAD = 0.2
# A fifth of a low rate is less than what separates two herds or two years.
_LEAST_SPREAD = {"death": 0.05, "offtake": 0.05, "stillbirth": 0.02, "growth": 0.05, "parturition": 0.25}
_MONEY_ROWS = ("price", "upkeep", "milk_price")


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


def filled_rows(values: Values) -> list[tuple[int, Row]]:
    """The user's rows that are not blank, each with its place in the table."""
    return [(index, row) for index, row in enumerate(values.get(FACTORS.path) or ()) if row]


def factor_rows(values: Values) -> Rows:
    """The user's rows, or the default ones if there are none."""
    rows = values.get(FACTORS.path) or ()
    return rows if any(rows) else tuple({"parameter": key} for key in _default_keys(values))


def factors(values: Values) -> list[Factor]:
    return [factor_of(row, values) for row in factor_rows(values) if row]


def factor_of(row: Row, values: Values) -> Factor:
    """Cells that hold no number take their default."""
    subject = varied(str(row["parameter"]))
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
    """A fifth either side of the scenario's value, more for low rates, and always valid."""
    entered = [value or 0.0 for value in subject.member_values(values)]
    lowest, highest, bounds = min(entered), max(entered), subject.bounds
    name = "" if subject.is_coefficient else subject.members[0].row_path.rpartition(".")[2]
    spread = max(DEFAULT_SPREAD * max(abs(lowest), abs(highest)), _LEAST_SPREAD.get(name, 0))
    spread = 0.05 if name == "female_at_birth" else spread or (0.05 if subject.percent else 1)
    floor = 0 if name == "offtake" and lowest >= 0 else bounds.low
    # A bound that is not itself valid, or that would stop all births, is approached by half.
    floor = (lowest + floor) / 2 if bounds.above_low or name == "parturition" else floor
    ceiling = (highest + bounds.high) / 2 if bounds.below_high else bounds.high
    low, high = max(lowest - spread, floor), min(highest + spread, ceiling)
    return _tidy(low, subject), _tidy(high, subject)


def offered_keys(values: Values) -> list[str]:
    """What a list should offer: the figures that the scenario holds and that the chosen tab uses."""
    model = setting(values, MODEL)
    yearly = [path for path in values if proj.yearly_parameter(path)]
    keys = []
    for subject in map(varied, (*fixed_keys(), *yearly)):
        paths = [member.path.removeprefix("coefficients.") for member in subject.members]
        if subject.path == COST_COEFFICIENT.path:
            is_offered = model == "proj" and bool(cost_paths(values))
        else:
            is_held = all(path in values or path in ("herd.stillbirth", "steady2.growth") for path in paths)
            is_offered = is_held and not (subject.is_coefficient and len(paths) == 1)
        if is_offered and all(is_used(path, values, model) for path in paths):
            keys.append(subject.path)
    return keys


def is_used(path: str, values: Values, model: str) -> bool:
    """Whether that tab reads the parameter. Steady2 solves the offtake of the groups that it holds."""
    start = proj.starting_section(values) if model == "proj" else None
    solves_offtake = model == "steady2" or (start and values.get(proj.START_FROM.path) == "steady2_offtake")
    if path.startswith("herd.offtake."):
        return not (solves_offtake and f"steady2.hold.{path[-2:]}" in values)
    if path.startswith("proj.start."):
        return model == "proj" and start is None
    return path.partition(".")[0] not in {"steady1", "steady2", "proj"} - {model, start}


def _default_keys(values: Values) -> Iterator[str]:
    model = setting(values, MODEL)
    yield "herd.parturition"
    if values.get("herd.prolificacy") != 1:
        yield "herd.prolificacy"
    for age in "JSA":
        tied = f"herd.death.{age}"
        is_alike = varied(tied).current(values) is not None
        yield from [tied] if is_alike else (f"herd.death.{sex}{age}" for sex in "FM")
    offtakes = (f"herd.offtake.{group}" for group in ("FS", "FA", "MS", "MA"))
    yield from (path for path in offtakes if is_used(path, values, model))
    yield from ("herd.duration_months.FS", "herd.duration_months.FA")
    result = RESULTS.get(setting(values, RESULT), RESULTS["productivity"])
    is_money = "production.price" in result.needs and ".value." not in result.key
    rows = (*result.needs, *(f"production.{name}" for name in _MONEY_ROWS if is_money))
    for row in dict.fromkeys(rows):
        if is_given(values, row) and row.startswith("production.") and not result.own_unit:
            yield row if row in values else f"coefficients.{row}"
    if is_money and model == "proj" and cost_paths(values):
        yield COST_COEFFICIENT.path


def _tidy(number: float, subject: Varied) -> float:
    rounded = float(f"{number:.4g}")
    return rounded if math.isfinite(rounded) and subject.bounds.allow(rounded) else number
