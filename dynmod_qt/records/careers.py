"""Animal records as columns. Dates are day numbers, counted from 1 January 1970."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dynmod_qt.model.arrays import Array, Integers, Mask

Labels = NDArray[np.str_]
FEMALE, MALE = 0, 1


class Entry(IntEnum):
    BIRTH = 0
    PURCHASE = 1
    START_OF_SURVEY = 2


class Exit(IntEnum):
    DEATH = 0
    OFFTAKE = 1
    END_OF_SURVEY = 2
    LOST = 3


class Outcome(IntEnum):
    PARTURITION = 0
    ABORTION = 1


def day_numbers(dates: Any) -> Integers:
    """Day numbers of `datetime.date` objects or ISO texts."""
    return np.asarray(dates, dtype="datetime64[D]").astype(np.intp)


def iso_dates(days: ArrayLike) -> Labels:
    return np.asarray(days).astype("datetime64[D]").astype(str)


@dataclass(frozen=True, eq=False)
class Careers:
    """One row for each animal. `groups` holds the grouping columns; `row` is its row in the user's table."""

    animal: Labels
    sex: Integers
    birth: Integers
    entry: Integers
    exit: Integers
    entry_reason: Integers
    exit_reason: Integers
    groups: Mapping[str, Labels]
    row: Integers

    def __len__(self) -> int:
        return len(self.animal)

    def take(self, rows: Integers | Mask) -> "Careers":
        columns = (self.sex, self.birth, self.entry, self.exit, self.entry_reason, self.exit_reason)
        sex, birth, entry, exit_day, entry_reason, exit_reason = (column[rows] for column in columns)
        groups = {name: labels[rows] for name, labels in self.groups.items()}
        return Careers(
            self.animal[rows], sex, birth, entry, exit_day, entry_reason, exit_reason, groups, self.row[rows]
        )

    @cached_property
    def stop(self) -> Integers:
        """The first day that adds no time at risk. A survey's last day counts, as its events do.

        See docs/field-rates.md, Animal records.
        """
        return self.exit + (self.exit_reason == Exit.END_OF_SURVEY)


@dataclass(frozen=True, eq=False)
class Parturitions:
    """One row for each parturition or abortion. Numbers of young are NaN where they were not recorded."""

    dam: Labels
    date: Integers
    kind: Integers
    born_alive: Array
    stillborn: Array
    row: Integers

    def __len__(self) -> int:
        return len(self.dam)

    def take(self, rows: Integers | Mask) -> "Parturitions":
        alive, dead = self.born_alive[rows], self.stillborn[rows]
        return Parturitions(self.dam[rows], self.date[rows], self.kind[rows], alive, dead, self.row[rows])


@dataclass(frozen=True, eq=False)
class Records:
    """Screened records. `dams` is the career of each parturition's dam.

    With `parturitions` None, reproduction was not recorded, and its rates are unknown rather than 0.
    """

    careers: Careers
    parturitions: Parturitions | None
    dams: Integers

    def where(self, kept: Mask) -> "Records":
        """These careers, with their parturitions."""
        theirs = kept[self.dams]
        parturitions = None if self.parturitions is None else self.parturitions.take(theirs)
        return Records(self.careers.take(kept), parturitions, (np.cumsum(kept) - 1)[self.dams[theirs]])

    def between(self, first_day: int, last_day: int) -> "Records":
        """What a survey from the first day to the last, both included, would have recorded."""
        seen = self.where((self.careers.entry <= last_day) & (self.careers.exit >= first_day))
        whole = seen.careers
        careers = replace(
            whole,
            entry=np.maximum(whole.entry, first_day),
            exit=np.minimum(whole.exit, last_day),
            entry_reason=np.where(whole.entry < first_day, Entry.START_OF_SURVEY, whole.entry_reason),
            exit_reason=np.where(whole.exit > last_day, Exit.END_OF_SURVEY, whole.exit_reason),
        )
        if seen.parturitions is None:
            return replace(seen, careers=careers)
        inside = (seen.parturitions.date >= first_day) & (seen.parturitions.date <= last_day)
        return Records(careers, seen.parturitions.take(inside), seen.dams[inside])


def number_groups(columns: Sequence[NDArray[Any]], rows: int) -> tuple[Integers, Integers]:
    """Number the combinations of values in sorted order: each row's group, and each group's first row."""
    group, first = np.zeros(rows, dtype=np.intp), np.zeros(min(rows, 1), dtype=np.intp)
    for column in columns:
        values, codes = np.unique(column, return_inverse=True)
        combined = group * len(values) + codes
        _distinct, first, group = np.unique(combined, return_index=True, return_inverse=True)
    return group, first


def likely_entry_reasons(birth: Integers, entry: Integers, herd: Labels | None = None) -> Integers:
    """For a table that gives none: birth, else presence on the herd's first day, else purchase.

    See docs/field-rates.md, Animal records.
    """
    group, first = number_groups([] if herd is None else [herd], len(entry))
    first_day = entry[first]
    np.minimum.at(first_day, group, entry)
    later = np.where(entry == first_day[group], Entry.START_OF_SURVEY, Entry.PURCHASE)
    return np.where(entry == birth, Entry.BIRTH, later)
