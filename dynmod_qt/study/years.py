"""A projection's years as people name them: by the calendar where the first one is known."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from dynmod_qt.model.arrays import Array
from dynmod_qt.study.sections.proj import FIRST_YEAR
from dynmod_qt.text.language import _

USUAL_YEARS = 10  # the horizon offered to a herd that has none of its own


@dataclass(frozen=True)
class Calendar:
    offset: int = 0
    """What turns a year counted from 1 into its label."""

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Calendar":
        first = values.get(FIRST_YEAR.path)
        return cls(0 if first is None or FIRST_YEAR.fault(first) else int(first) - 1)

    def label(self, year: int) -> str:
        return str(int(year) + self.offset)

    def phrase(self, year: int) -> str:
        """To follow "the end of" in a sentence."""
        return self.label(year) if self.offset else _("year {number}", number=int(year))

    def axis(self, count: int, first: int = 1) -> Array:
        return np.arange(count, dtype=float) + first + self.offset


def coming_year() -> int:
    """The calendar year that holds most of the next twelve months."""
    today = date.today()
    return today.year + 1 if today.month > 6 else today.year
