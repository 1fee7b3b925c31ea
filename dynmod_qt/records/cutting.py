"""Cut careers by age and calendar time, and add up the time and the events in each cell."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from dynmod_qt.errors import InputError
from dynmod_qt.model.arrays import Array, Integers
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.records.careers import FEMALE, Careers, Entry, Exit, Outcome, Parturitions, Records
from dynmod_qt.records.periods import DAYS_A_YEAR, Calendar, age_in_days
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import WHOLE

BLOCK_PIECES = 60_000
MOST_CELLS = 3_000_000
FOREVER = 10**9

Totals = dict[str, Array]
KeyOf = Callable[[Integers, Integers, Integers], Integers]
"""The key of the cell, from a career, an age and a period."""
TIME_MEASURES = ("years", "female_years", "at_start", "span_years", "cut_short", "heads", "newborn_heads")
LITTER_MEASURES = (
    *("parturitions", "born_alive", "stillborn", "abortions"),
    *("counted", "young_squared", "alive_squared"),
)


_ENTRIES = {"births": Entry.BIRTH, "intakes": Entry.PURCHASE}
_EXITS = {"deaths": Exit.DEATH, "offtakes": Exit.OFFTAKE, "losses": Exit.LOST}


class Shape(StrEnum):
    HORIZONTAL = "horizontal"  # cohort and exact age
    VERTICAL = "vertical"  # cohort and period
    SQUARE = "square"  # age and period


class Pieces(NamedTuple):
    """Stretches of careers, each in one cell, which the animal would cross from `opens` until `closes`."""

    career: Integers
    age: Integers
    period: Integers
    opens: Integers
    closes: Integers


@dataclass(frozen=True, eq=False)
class Grid:
    """The limits of cells, in days. In every shape, period = cohort + age, counted from `first_period`."""

    shape: Shape
    careers: Careers
    age_edges: Integers
    period_edges: Integers
    first_period: int
    cohort: Integers

    @staticmethod
    def over(careers: Careers, shape: Shape, calendar: Calendar, age_edges: Integers | None = None) -> "Grid":
        days = [careers.birth.min(), careers.exit.max()] if len(careers) else [0, 0]
        first_year, last_year = calendar.year_of(days).tolist()
        periods = np.arange(first_year * calendar.phases, (last_year + 2) * calendar.phases + 1)
        edges = calendar.first_day(periods)
        if age_edges is None:
            age_edges = age_in_days(np.arange(len(periods)) / calendar.phases)
        return Grid(shape, careers, age_edges, edges, int(periods[0]), _class_of(careers.birth, edges))

    def locate(self, career: Integers, day: Integers) -> tuple[Integers, Integers]:
        """The age and period of the cell that each animal is in on a day."""
        if self.shape == Shape.VERTICAL:
            period = _class_of(day, self.period_edges)
            return period - self.cohort[career], period
        age = _class_of(day - self.careers.birth[career], self.age_edges)
        if self.shape == Shape.HORIZONTAL:
            return age, self.cohort[career] + age
        return age, _class_of(day, self.period_edges)

    def pieces(self, career: Integers) -> Pieces:
        birth, first, last = self.careers.birth[career], self.careers.entry[career], self.careers.exit[career]
        if self.shape == Shape.VERTICAL:
            of, period = _classes_crossed(first, last, self.period_edges)
            opens, closes = np.maximum(self.period_edges[period], birth[of]), self.period_edges[period + 1]
            return Pieces(career[of], period - self.cohort[career][of], period, opens, closes)
        of, age = _classes_crossed(first - birth, last - birth, self.age_edges)
        opens, closes = birth[of] + self.age_edges[age], birth[of] + self.age_edges[age + 1]
        if self.shape == Shape.HORIZONTAL:
            return Pieces(career[of], age, self.cohort[career][of] + age, opens, closes)
        first, last = np.maximum(first[of], opens), np.minimum(last[of], closes - 1)
        part, period = _classes_crossed(first, last, self.period_edges)
        opens = np.maximum(opens[part], self.period_edges[period])
        closes = np.minimum(closes[part], self.period_edges[period + 1])
        return Pieces(career[of[part]], age[part], period, opens, closes)

    def blocks(self, order: Integers) -> Iterator[tuple[Integers, float]]:
        """The careers in runs of about `BLOCK_PIECES` pieces, each with the share done before it."""
        first_age, first_period = self.locate(order, self.careers.entry[order])
        last_age, last_period = self.locate(order, self.careers.exit[order])
        crossed = last_age - first_age + (last_period - first_period) * (self.shape == Shape.SQUARE)
        pieces = np.cumsum(crossed + 1)
        start = 0
        while start < len(order):
            stop = int(np.searchsorted(pieces, pieces[start] + BLOCK_PIECES))
            yield order[start:stop], start / len(order)
            start = stop


def _class_of(day: Integers, edges: Integers) -> Integers:
    return np.searchsorted(edges, day, "right") - 1


def _classes_crossed(first: Integers, last: Integers, edges: Integers) -> tuple[Integers, Integers]:
    """For each class that a stretch of days touches: the stretch's index, and the class."""
    lowest = _class_of(first, edges)
    count = _class_of(last, edges) - lowest + 1
    of = np.repeat(np.arange(len(first)), count)
    return of, np.arange(len(of)) + (lowest + count - np.cumsum(count))[of]


def tally(
    records: Records,
    grid: Grid,
    key_of: KeyOf,
    stratum: Integers,
    progress: Progress = no_progress,
) -> tuple[Integers, Totals]:
    """The sorted keys that animals pass through, and the totals of each (docs/field-rates.md, Lexis cells).

    Careers of one `stratum` and birth date share keys, so taking them together keeps blocks' results small.
    """
    key, totals = _time_by_key(grid, key_of, stratum, progress)

    def add_events(career: Integers, day: Integers, amounts: Totals) -> None:
        cell = np.searchsorted(key, key_of(career, *grid.locate(career, day)))
        for name, amount in amounts.items():
            totals[name] = np.bincount(cell, amount, len(key)).astype(float)

    careers = records.careers
    everyone = np.arange(len(careers))
    add_events(everyone, careers.entry, _one_for_reason(careers.entry_reason, _ENTRIES))
    add_events(everyone, careers.exit, _one_for_reason(careers.exit_reason, _EXITS))
    if records.parturitions is None:
        totals.update({name: np.full(len(key), np.nan) for name in LITTER_MEASURES})
    else:
        add_events(records.dams, records.parturitions.date, _litter_amounts(records.parturitions))
    progress(1)
    return key, totals


def _time_by_key(grid: Grid, key_of: KeyOf, stratum: Integers, progress: Progress) -> tuple[Integers, Totals]:
    careers = grid.careers
    ends = careers.exit_reason == Exit.END_OF_SURVEY
    survey_stop = int(careers.stop.max()) if ends.any() else FOREVER
    keys, sums = [np.zeros(0, dtype=np.intp)], [np.zeros((len(TIME_MEASURES), 0))]
    cells = 0
    for block, done in grid.blocks(np.lexsort((careers.birth, stratum))):
        progress(done)
        pieces = grid.pieces(block)
        piece_keys = key_of(pieces.career, pieces.age, pieces.period)
        block_keys, block_sums = _sum_by_key(piece_keys, _time_in(pieces, careers, survey_stop))
        keys.append(block_keys)
        sums.append(block_sums)
        cells += len(block_keys)
        if cells > MOST_CELLS:
            raise InputError(
                _(
                    "This grouping makes more than {count} cells. Choose wider cells or fewer groups.",
                    count=WHOLE(MOST_CELLS),
                )
            )
    key, time = _sum_by_key(np.concatenate(keys), list(np.concatenate(sums, axis=1)))
    return key, dict(zip(TIME_MEASURES, time, strict=True))


def _one_for_reason(reasons: Integers, measures: Mapping[str, int]) -> Totals:
    return {name: (reasons == reason).astype(float) for name, reason in measures.items()}


def _litter_amounts(events: Parturitions) -> Totals:
    """What each parturition or abortion adds to `LITTER_MEASURES`."""
    born = events.kind == Outcome.PARTURITION
    counted = born & np.isfinite(events.born_alive + events.stillborn)
    alive, dead = np.where(counted, events.born_alive, 0), np.where(counted, events.stillborn, 0)
    return {
        "parturitions": born.astype(float),
        "born_alive": alive,
        "stillborn": dead,
        "abortions": (~born).astype(float),
        "counted": counted.astype(float),
        "young_squared": (alive + dead) ** 2,
        "alive_squared": alive**2,
    }


def _time_in(pieces: Pieces, careers: Careers, survey_stop: int) -> list[Array]:
    """What each piece adds to `TIME_MEASURES`."""
    career, opens, closes = pieces.career, pieces.opens, pieces.closes
    entry, stop = careers.entry[career], careers.stop[career]
    came, went = careers.entry_reason[career], careers.exit_reason[career]
    first = np.maximum(entry, opens)
    years = (np.minimum(stop, closes) - first) / DAYS_A_YEAR
    there = (came != Entry.PURCHASE.value) | (entry < opens)
    at_start = there & (entry <= opens)
    # An animal that died or was sold would have been watched until the survey's end, so that whether
    # a cell is complete does not depend on who survived.
    watched_until = np.minimum(closes, np.where(went == Exit.END_OF_SURVEY.value, stop, survey_stop))
    cut_short = (there & ~at_start) | (watched_until < closes)
    watched_until = np.where(went == Exit.LOST.value, np.minimum(stop, watched_until), watched_until)
    heads = there * (watched_until - first) / (closes - opens)
    female_years = years * (careers.sex[career] == FEMALE)
    span = at_start * (closes - opens) / DAYS_A_YEAR
    return [years, female_years, 1.0 * at_start, span, 1.0 * cut_short, heads, heads * (pieces.age == 0)]


def _sum_by_key(keys: Integers, columns: list[Array]) -> tuple[Integers, Array]:
    distinct, place = np.unique(keys, return_inverse=True)
    return distinct, np.array([np.bincount(place, column, len(distinct)) for column in columns], dtype=float)
