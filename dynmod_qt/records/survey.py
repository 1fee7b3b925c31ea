"""Many interviews pooled, with intervals by herd (docs/field-rates.md, Surveys)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array, Integers, ratio
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.records.by_herd import (
    PLAIN,
    PROBABILITY,
    Scale,
    sums_by,
    with_herd_interval,
    without_each,
)
from dynmod_qt.records.careers import number_groups
from dynmod_qt.records.estimate import Estimate, Z
from dynmod_qt.records.herd_rates import SCALES
from dynmod_qt.records.interview import Counts, Interview

MOST_LEFT_OUT_IN_TURN = 200
"""More herds than this are left out in as many batches, which gives nearly the same intervals."""
_GROWTH = Scale(np.log1p, np.expm1)
Columns = Mapping[str, Array]
"""Counts by their keys in an interview, such as `today.FA` or `deaths.FJ+MJ`."""


@dataclass(frozen=True, eq=False)
class OwnYear:
    """What needs no model, for each herd or each group of herds."""

    size: Array
    born_alive: Array
    deaths: Array
    offtake: Array
    purchases: Array

    @staticmethod
    def of(columns: Columns) -> "OwnYear":
        def total(what: str) -> Array:
            return np.sum(
                [counts for key, counts in columns.items() if key.partition(".")[0] == what], axis=0
            )

        return OwnYear(*map(total, ("today", "born_alive", "deaths", "offtake", "purchases")))

    @property
    def yielded(self) -> Array:
        return self.born_alive - self.deaths

    @property
    def start_size(self) -> Array:
        return self.size - self.yielded - self.purchases + self.offtake

    @property
    def growth(self) -> Array:
        return ratio(self.size, self.start_size) - 1

    @property
    def productivity(self) -> Array:
        return ratio(self.yielded, (self.start_size + self.size) / 2)


class Pooled:
    """Interviews added up by `group`. Those of one `herd` are left out together."""

    def __init__(self, columns: Columns, group: Integers, herd: Integers) -> None:
        part, first = number_groups([group, herd], len(group))
        self.herds = np.bincount(group[first])
        self.totals = {key: sums_by(group, counts) for key, counts in columns.items()}
        place = np.arange(len(first)) - (np.cumsum(self.herds) - self.herds)[group[first]]
        batch, first = number_groups([group, place[part] % MOST_LEFT_OUT_IN_TURN], len(group))
        self._group = group[first]
        self._rest = without_each(
            {key: sums_by(batch, counts) for key, counts in columns.items()}, self._group
        )

    def own_year(self) -> dict[str, Estimate]:
        whole, rest = OwnYear.of(self.totals), OwnYear.of(self._rest)
        unknown, events = np.full(len(self.herds), np.nan), whole.born_alive + whole.deaths

        def estimate(name: str, scale: Scale) -> Estimate:
            plain = Estimate(getattr(whole, name), unknown, unknown, unknown, events)
            return with_herd_interval(plain, getattr(rest, name), self._group, scale)

        return {"growth": estimate("growth", _GROWTH), "productivity": estimate("productivity", PLAIN)}

    def rates(
        self, months: Array, female_at_birth: float, progress: Progress = no_progress
    ) -> dict[str, Estimate]:
        """As (group) or (group, sex, age group)."""
        whole = _rates(self.totals, months, female_at_birth, no_progress)
        rest = _rates(self._rest, months, female_at_birth, progress)
        return {
            name: with_herd_interval(estimate, rest[name].value, self._group, SCALES.get(name, PROBABILITY))
            for name, estimate in whole.items()
        }


def interview_in(columns: Columns, row: int, months: Array, female_at_birth: float) -> Interview:
    def flow(what: str) -> Counts:
        named = ((key.partition("."), float(counts[row])) for key, counts in columns.items())
        return {
            tuple(groups.split("+")): count for (name, _dot, groups), count in named if name == what and count
        }

    return Interview(
        today=np.array([columns[f"today.{group}"][row] for group in GROUPS]).reshape(2, 3),
        parturitions=columns["parturitions"][row],
        born_alive=columns["born_alive"][row],
        stillborn=columns["stillborn"][row],
        deaths=flow("deaths"),
        offtake=flow("offtake"),
        purchases=flow("purchases"),
        duration_months=months,
        female_at_birth=female_at_birth,
    )


def _rates(
    columns: Columns, months: Array, female_at_birth: float, progress: Progress
) -> dict[str, Estimate]:
    count = len(columns["parturitions"])
    found: dict[str, list[Array]] = {}
    for row in range(count):
        progress(row / count)
        rates = interview_in(columns, row, months, female_at_birth).rates
        for name, by_group in rates.by_group.items():
            found.setdefault(name, []).append(
                np.reshape([[*vars(by_group[group]).values()] for group in GROUPS], (2, 3, -1))
            )
        for name, rate in rates.single.items():
            found.setdefault(name, []).append(np.array([*vars(rate).values()]))
    estimates = {}
    for name, rows in found.items():
        value, low, high, events = np.moveaxis(np.array(rows), -1, 0)
        estimates[name] = Estimate(value, (high - low) / (2 * Z), low, high, events)
    return estimates
