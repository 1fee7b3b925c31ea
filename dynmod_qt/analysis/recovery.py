"""How long a herd takes to get over a shock (docs/compare-and-risk.md, Shocks)."""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.analysis.herd_runs import run_projection
from dynmod_qt.model.herd import total
from dynmod_qt.study.sections import proj
from dynmod_qt.study.values import Row, Values

YEARS_TO_WAIT = 30
_AS_LARGE = 1 - 1e-6


@dataclass(frozen=True)
class Recovery:
    """Years count from 1. `back_in` is None if the herd is still smaller after YEARS_TO_WAIT years."""

    last_year: int
    before: float
    after: float
    """The fewest animals at the end of a year that the shock spans."""
    back_in: int | None

    @property
    def years(self) -> int | None:
        return None if self.back_in is None else self.back_in - self.last_year


def recovery(values: Values, first_year: int, last_year: int) -> Recovery:
    """From a shock in those years. The herd is followed past the projection's end, at its usual rates."""
    years = max(last_year + YEARS_TO_WAIT, values.get(proj.YEARS.path, proj.YEARS.default))
    year = run_projection({**values, proj.YEARS.path: years}, lambda inputs: inputs.yields_in(())).year
    sizes = np.append(total(year.start[0] + year.imports[0]), total(year.end))
    before = float(sizes[first_year - 1])
    back = np.flatnonzero(sizes[last_year : last_year + YEARS_TO_WAIT + 1] >= before * _AS_LARGE)
    lowest = float(sizes[first_year : last_year + 1].min())
    return Recovery(last_year, before, lowest, last_year + int(back[0]) if back.size else None)


def recovery_from_one(values: Values, bad_year: Row) -> Recovery:
    """As if that bad year struck once, in year 1."""
    return recovery(values.with_changes({proj.EVENTS.path: ({**bad_year, proj.EVENT_YEAR.path: 1},)}), 1, 1)
