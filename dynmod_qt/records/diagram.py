"""The lines and marks of a Lexis diagram: calendar years across, years of age up."""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array, Integers
from dynmod_qt.records.careers import Records
from dynmod_qt.records.periods import DAYS_A_YEAR, Calendar

MOST_LINES = 500


@dataclass(frozen=True, eq=False)
class Diagram:
    """`lines` is (career, entry or exit, year or age); `events` is (parturition or abortion, year or age).

    `career` gives each line's place in the careers, for its identifier, sex, groups and reasons.
    """

    career: Integers
    lines: Array
    events: Array
    event_kind: Integers
    careers_not_drawn: int

    @property
    def exits(self) -> Array:
        """The end of each line, as (career, year or age)."""
        return self.lines[:, -1]


def lexis_diagram(records: Records, most_lines: int = MOST_LINES) -> Diagram:
    """All the careers or, where they are too many to read, a sample spread evenly over the birth dates.

    See docs/field-rates.md, Lexis cells.
    """
    careers = records.careers
    count = min(len(careers), most_lines)
    drawn = np.zeros(len(careers), dtype=bool)
    drawn[np.argsort(careers.birth, kind="stable")[np.arange(count) * len(careers) // max(count, 1)]] = True
    shown = records.where(drawn)
    birth = shown.careers.birth
    lines = np.stack([_points(shown.careers.entry, birth), _points(shown.careers.exit, birth)], axis=1)
    events = shown.parturitions
    dates, kinds = (shown.dams, shown.dams) if events is None else (events.date, events.kind)  # none: empty
    return Diagram(
        np.flatnonzero(drawn), lines, _points(dates, birth[shown.dams]), kinds, len(careers) - count
    )


def _points(day: Integers, birth: Integers) -> Array:
    years = Calendar()
    year = years.year_of(day)
    start, end = years.first_day(year), years.first_day(year + 1)
    return np.stack([year + (day - start) / (end - start), (day - birth) / DAYS_A_YEAR], axis=-1)
