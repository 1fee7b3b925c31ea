"""The odds that whole animals face (docs/compare-and-risk.md, Risk).

Their means are the shares that PROJ applies to fractions of animals.
"""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from dynmod_qt.model.ageing import share_of_newborn_staying, shares_moving_on
from dynmod_qt.model.arrays import Array, Integers, Mask
from dynmod_qt.model.ceiling import Ceiling
from dynmod_qt.model.following import starting_newborn
from dynmod_qt.model.hazards import step_risks
from dynmod_qt.model.herd import GROUPS, Births, Herd

Counts = NDArray[np.int64]
MOTHERS, OLD_MALES = GROUPS.index("FA"), GROUPS.index("MA")
ADULTS = [MOTHERS, OLD_MALES]
JUVENILES = [GROUPS.index("FJ"), GROUPS.index("MJ")]
_POOLED_CLASSES = np.array([2, 1, 1, 2, 1, 1])  # the newborn have a class of their own
_ROUNDING = 1e-14  # three animals of 0.1 TLU must fit under a ceiling of 0.3


@dataclass(frozen=True)
class Odds:
    """One year's odds for a step, with a first axis for the kinds of year, and a second for the classes.

    Each animal brings in `purchase` others on average, where offtake is negative. All then risk `loss`,
    by death or offtake, and the survivors go to the next class with probability `move`.
    """

    purchase: Array
    loss: Array
    move: Array
    deaths_among_losses: Array
    """By group, not by class."""
    parturition: Array
    """An adult female's chance of it."""
    births: Births


@dataclass(frozen=True)
class Tally:
    """One year of many runs, as (run, group); `births` as (run, sex)."""

    end: Counts
    births: Counts
    deaths: Counts
    offtake: Counts


@dataclass(frozen=True)
class Room:
    """One year's ceiling: `most` is (kind, limit) and `per_head` is (kind, limit, group)."""

    most: Array
    per_head: Array

    def holds(self, heads: Counts, kind: Integers) -> Mask:
        """Whether each row of heads by group meets every limit of its kind of year."""
        load = (self.per_head[kind] * heads[:, None, :]).sum(axis=-1)
        return (load <= self.most[kind] * (1 + _ROUNDING)).all(axis=-1)


class Rules:
    """`herd` and `ceiling` have the leading axes (kind of year, year). Classes go by sex, then by age.

    Kinds may differ in their durations, if each run keeps one kind for all its years. There are then
    classes for the longest, and `last_class_used` gives each kind's last one, by group.
    """

    def __init__(self, herd: Herd, kinds: int, start: Array, imports: Array, ceiling: Ceiling = ()) -> None:
        self.herd, self.start, self.imports, self.ceiling = herd, start, imports, ceiling
        self.years = len(imports)
        self._shape = (kinds, self.years)
        used = (
            self._by_group(herd.age_classes)[:, 0].astype(np.intp)
            if herd.exact_ageing
            else np.tile(_POOLED_CLASSES, (kinds, 1))
        )
        sizes = used.max(axis=0)
        self.group = np.repeat(np.arange(len(GROUPS)), sizes)
        self.first_class = sizes.cumsum() - sizes
        self.last_class = sizes.cumsum() - 1
        self.last_class_used = self.first_class + used - 1
        self.newborn = self.first_class[JUVENILES]
        # The classes that last one step, so that an animal's place tells its age.
        self.counts_age = herd.exact_ageing & (herd.culls_by_age | ~np.isin(self.group, ADULTS))
        # With pooled ageing, a juvenile stage of under two steps sends some newborn straight to sub-adults.
        staying = share_of_newborn_staying(self._by_group(herd.steps)[:, 0, JUVENILES])
        self.newborn_skipping = np.zeros_like(staying) if herd.exact_ageing else 1 - staying
        self._risks = step_risks(herd)

    def _by_group(self, numbers: Array) -> Array:
        return np.broadcast_to(numbers, (*self._shape, 2, 3)).reshape(*self._shape, len(GROUPS))

    def odds(self, year: int) -> Odds:
        def by_class(numbers: Array) -> Array:
            return self._by_group(numbers)[:, year, self.group]

        def by_kind(numbers: Array) -> Array:
            return np.broadcast_to(numbers, self._shape)[:, year]

        herd, purchase = self.herd, np.maximum(-self._risks.offtake, 0)
        leaving = self._risks.death + np.maximum(self._risks.offtake, 0)
        if herd.exact_ageing:
            move = np.tile(self.counts_age.astype(float), (self._shape[0], 1))
        else:
            move = by_class(shares_moving_on(herd, self._risks.exit_hazard))
            move[:, self.newborn] = 1
        births = Births(*(by_kind(getattr(herd.births, part.name)) for part in fields(Births)))
        deaths_among_losses = self._by_group(self._risks.death / np.where(leaving > 0, leaving, 1))
        return Odds(
            purchase=by_class(purchase),
            # The minimums only trim rounding errors.
            loss=np.minimum(by_class(leaving / (1 + purchase)), 1),
            move=np.minimum(move, 1),
            deaths_among_losses=deaths_among_losses[:, year],
            parturition=births.parturitions / herd.steps_per_year,
            births=births,
        )

    def room(self, year: int) -> Room:
        kinds, limits = self._shape[0], [limit.in_year(year) for limit in self.ceiling]
        most = np.stack([np.broadcast_to(limit.most, kinds) for limit in limits], axis=1)
        per_head = np.stack([np.broadcast_to(limit.per_head, (kinds, 2, 3)) for limit in limits], axis=1)
        return Room(most, per_head.reshape(kinds, len(limits), len(GROUPS)))

    def starting_herd(self) -> Array:
        """Mean heads as (kind, class)."""
        newborn = starting_newborn(
            self.start, np.broadcast_to(self.herd.newborn_per_female, (*self._shape, 2))[:, 0]
        )
        others = np.tile(self.start.ravel(), (len(newborn), 1))
        others[:, JUVENILES] -= newborn
        heads = others[:, self.group] * self._spread(0)
        heads[:, self.newborn] += newborn
        return heads

    def imported(self, year: int) -> Array:
        """Mean heads as (kind, class)."""
        return self.imports[year].ravel()[self.group] * self._spread(year)

    def _spread(self, year: int) -> Array:
        """Each class's share of its group's arrivals: by survival, and not newborn if it can be."""
        age = np.arange(len(self.group)) - self.first_class[self.group]
        log_weight = -self._by_group(self._risks.exit_hazard)[:, year, self.group] * age
        last_age = (self.last_class_used - self.first_class)[:, self.group]
        is_newborn = np.isin(self.group, JUVENILES) & (age == 0)
        log_weight[(age > last_age) | (is_newborn & (last_age > 0))] = -np.inf
        weight = np.exp(log_weight - np.maximum.reduceat(log_weight, self.first_class, 1)[:, self.group])
        return weight / np.add.reduceat(weight, self.first_class, 1)[:, self.group]
