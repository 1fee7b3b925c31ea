"""The rate tables of a seasonal flock, one or many at once."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from operator import itemgetter
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.model.arrays import Array, Integers, Mask
from dynmod_qt.model.matrices import LifeCycle

RATES = ("death", "offtake", "intake", "fertility", "prolificacy", "price", "weight")
# Tables are solved in groups of about this many numbers, which bounds memory and stays near the cache.
_GROUP_NUMBERS = 400_000

Result = TypeVar("Result")


def class_bands(band_starts_months: ArrayLike, max_age_months: float, phases: int) -> Integers:
    """The band of each class from 1 up: class i takes the band that holds an age of i − 1 phases.

    See docs/seasonal-model.md, Seasonal steady state.
    """
    age_months = np.arange(round(max_age_months * phases / 12)) * 12 / phases
    return np.searchsorted(np.asarray(band_starts_months, dtype=float), age_months + 1e-9) - 1


@dataclass(frozen=True, eq=False)
class SexRates:
    """Rates per phase. Each broadcasts to (..., years, seasons, bands); leading axes are separate tables."""

    class_band: Integers  # of classes 1 and up; class 0 takes band 0
    open_ended: bool  # otherwise the survivors of the last class are culled
    death: Array | float = 0.0
    offtake: Array | float = 0.0
    intake: Array | float = 0.0
    fertility: Array | float = 0.0
    prolificacy: Array | float = 1.0
    price: Array | float = 0.0
    weight: Array | float = 0.0

    @cached_property
    def band(self) -> tuple[int, ...]:
        """The band of each class from 0 up."""
        return (0, *np.asarray(self.class_band).tolist())

    @cached_property
    def shape(self) -> tuple[int, ...]:
        shape = np.broadcast_shapes((1, 1, 1), *(np.shape(getattr(self, name)) for name in RATES))
        return (*shape[:-1], max(shape[-1], max(self.band) + 1))


@dataclass(frozen=True, eq=False)
class Flock:
    """Females, optional males, and the calendar that they share."""

    females: SexRates
    males: SexRates | None
    phase_season: Integers  # the season of each phase of a year
    female_at_birth: float = 0.5

    @property
    def sexes(self) -> dict[str, SexRates]:
        return {"F": self.females} | ({"M": self.males} if self.males else {})

    @property
    def phases(self) -> int:
        return len(self.phase_season)

    @cached_property
    def _shape(self) -> tuple[int, ...]:
        shape = np.broadcast_shapes(*(rates.shape[:-1] for rates in self.sexes.values()))
        return (*shape[:-1], max(shape[-1], int(np.max(self.phase_season)) + 1))

    @property
    def tables(self) -> tuple[int, ...]:
        """Shape of the leading axes."""
        return self._shape[:-2]

    @property
    def years(self) -> int:
        return self._shape[-2]

    def share_at_birth(self, sex: str) -> float:
        return self.female_at_birth if sex == "F" else 1 - self.female_at_birth

    def rate(self, sex: str, name: str) -> Array:
        """A rate at its full shape, (..., years, seasons, bands)."""
        rates = self.sexes[sex]
        return np.broadcast_to(np.asarray(getattr(rates, name), dtype=float), (*self._shape, rates.shape[-1]))

    def in_use(self, sex: str) -> Mask:
        """The (seasons, bands) cells that some class meets in some phase."""
        rates = self.sexes[sex]
        cells = np.zeros((self._shape[-1], rates.shape[-1]), dtype=bool)
        cells[np.ix_(self.phase_season, np.array(rates.band))] = True
        return cells

    @cached_property
    def incomplete(self) -> Mask:
        """The tables in which a rate that is needed is not a finite number."""
        found = np.zeros(self.tables, dtype=bool)
        for sex in self.sexes:
            in_use = self.in_use(sex)
            for name in RATES:
                found |= (~np.isfinite(self.rate(sex, name)) & in_use).any(axis=(-3, -2, -1))
        return found

    def by_phase(self, rate: Array) -> Array:
        """From (..., years, seasons, bands) to (..., phases of the whole cycle, bands)."""
        return rate[..., self.phase_season, :].reshape(*rate.shape[:-3], -1, rate.shape[-1])

    def with_rates(self, change: Callable[[Array], Array]) -> "Flock":
        """The flock with a function applied to every rate at its full shape."""
        changed = {
            sex: replace(rates, **{name: change(self.rate(sex, name)) for name in RATES})  # type: ignore[arg-type]
            for sex, rates in self.sexes.items()
        }
        return replace(self, females=changed["F"], males=changed.get("M"))

    def with_classes(self, sex: str, class_band: Integers) -> "Flock":
        sexes = self.sexes | {sex: replace(self.sexes[sex], class_band=class_band)}
        return replace(self, females=sexes["F"], males=sexes.get("M"))

    def survival(self, sex: str, intensity: ArrayLike) -> Array:
        """s by (..., years, seasons, bands). The intensity, one for each table, acts on females alone.

        See docs/seasonal-model.md, Seasonal steady state.
        """
        scale = np.asarray(intensity, dtype=float)[..., None, None, None] if sex == "F" else 1.0
        return 1 - self.rate(sex, "death") + self.rate(sex, "intake") - scale * self.rate(sex, "offtake")

    def life_cycle(self, sex: str, survival: Array) -> LifeCycle:
        """For a flock with one leading axis."""
        rates = self.sexes[sex]
        daughters = self.female_at_birth * self.rate(sex, "fertility") * self.rate(sex, "prolificacy")
        return LifeCycle(
            self.by_phase(np.maximum(survival, 0)), self.by_phase(daughters), rates.band, rates.open_ended
        )


def over_tables(
    function: Callable[..., Result], flock: Flock, tables: tuple[int, ...], *extras: Array
) -> Result:
    """Call `function(flock, *extras)` on groups of tables along one axis, and join what it returns.

    It returns an array, or dictionaries and dataclasses of them. Extras and results start with the axes
    `tables`. The results of incomplete tables are NaN.
    """
    count = math.prod(tables)
    steps = flock.years * flock.phases
    group = max(1, _GROUP_NUMBERS // (steps * (steps + len(flock.females.band))))
    flat = flock.with_rates(lambda rate: _flattened(np.where(np.isfinite(rate), rate, 0), tables))
    extras = tuple(extra.reshape(count, *extra.shape[len(tables) :]) for extra in extras)
    parts = []
    for first in range(0, count, group):
        rows = slice(first, first + group)
        some = flat if count <= group else flat.with_rates(itemgetter(rows))
        parts.append(function(some, *(extra[rows] for extra in extras)))
    incomplete = np.broadcast_to(flock.incomplete, tables).ravel()
    joined: Result = _joined(parts, incomplete, tables)
    return joined


def _joined(parts: list[Any], incomplete: Mask, tables: tuple[int, ...]) -> Any:
    first = parts[0]
    if isinstance(first, np.ndarray):
        whole = np.concatenate(parts)
        whole[incomplete] = np.nan
        return whole.reshape((*tables, *whole.shape[1:]))
    if isinstance(first, dict):
        return {key: _joined([part[key] for part in parts], incomplete, tables) for key in first}
    by_field = [{field.name: getattr(part, field.name) for field in fields(part)} for part in parts]
    return replace(first, **_joined(by_field, incomplete, tables))


def _flattened(rate: Array, tables: tuple[int, ...]) -> Array:
    return np.broadcast_to(rate, (*tables, *rate.shape[-3:])).reshape(-1, *rate.shape[-3:])
