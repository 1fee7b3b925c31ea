"""Whether the plain numbers in a column of rates are percentages or fractions."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dynmod_qt.files.tables.choices import AS_ASKED
from dynmod_qt.files.tables.columns import Column
from dynmod_qt.files.tables.number_cells import Form, NumberCells
from dynmod_qt.text.language import N_

# Up to this share of a table's rates can be too large for fractions and still count as slips.
_MOST_SLIPS = 0.2


class Verdict(NamedTuple):
    unit: str | None
    """`percent`, `fraction`, or None to ask."""
    reason: str
    """In English."""


@dataclass(frozen=True)
class Evidence:
    column: Column
    chosen: str | None
    stated: str
    large: int
    """Plain numbers that make sense as percentages only."""
    small: int
    """Other plain numbers, zeros apart."""
    median: float
    has_signs: bool
    has_formats: bool

    @property
    def path(self) -> str:
        return self.column.path

    @property
    def family(self) -> str:
        return self.column.parameter.row_path

    def is_usual(self, factor: float) -> bool:
        usual = self.column.parameter.usual
        return usual is not None and usual[0] <= self.median * factor <= usual[1]


def gather_evidence(column: Column, cells: NumberCells, chosen: str | None, stated: str) -> Evidence:
    plain = cells.numbers[cells.having(Form.PLAIN) & (cells.numbers != 0)]
    large = int(((abs(plain) > 1) | ((plain == 1) & ~column.parameter.bounds.allow(plain))).sum())
    return Evidence(
        column,
        chosen,
        stated,
        large,
        len(plain) - large,
        float(np.median(np.clip(plain[:10_000], -1e9, 1e9))) if len(plain) else 0,
        bool(cells.having(Form.PERCENT_SIGN).any()),
        bool(cells.having(Form.PERCENT_FORMAT).any()),
    )


def decide_rates(columns: Sequence[Evidence]) -> dict[str, Verdict]:
    """A verdict for each column that has a plain number other than 0, by path."""
    columns = [column for column in columns if column.large + column.small]
    undeclared = [column for column in columns if not (column.stated or column.column.unit)]
    large, share_large = sum(column.large for column in undeclared), _share_large(undeclared)
    verdicts = {}
    for column in columns:
        family = [other for other in undeclared if other.family == column.family]
        share_nearby = max(share_large, _share_large(family)) if len(family) > 2 else share_large
        verdicts[column.path] = _from_itself(column, share_nearby)
    in_percent = [
        column for column in columns if (verdict := verdicts[column.path]) and verdict.unit == "percent"
    ]
    looks_like_percent = (large > 1 and share_large > _MOST_SLIPS) or any(
        column.large > column.small and not column.stated for column in in_percent
    )
    return {
        column.path: verdicts[column.path]
        or _from_neighbours(column, columns, in_percent, looks_like_percent)
        for column in columns
    }


def _share_large(columns: Sequence[Evidence]) -> float:
    return sum(column.large for column in columns) / max(
        sum(column.large + column.small for column in columns), 1
    )


def _from_itself(column: Evidence, share_large: float) -> Verdict | None:
    if column.chosen:
        return Verdict(column.chosen, AS_ASKED)
    if column.stated == "percent" and column.has_formats and not column.large:
        return Verdict(None, N_("as only some cells are formatted as percentages"))
    if column.stated:
        return Verdict(column.stated, N_("as the header says"))
    if column.column.unit:
        return Verdict(column.column.unit, N_("as is the rule in this layout"))
    stands_alone = not column.column.parameter.group and column.is_usual(0.01)
    mostly_large = column.large > column.small and (column.large > 1 or stands_alone or column.has_signs)
    if mostly_large or (column.large and share_large >= 0.5):
        return Verdict("percent", N_("as the numbers are too large for fractions"))
    if column.has_signs:
        return Verdict(None, N_("as only some cells have a % sign"))
    return None


def _from_neighbours(
    column: Evidence, columns: Sequence[Evidence], in_percent: Sequence[Evidence], looks_like_percent: bool
) -> Verdict:
    doubt = Verdict(None, N_("as other rates in the table look like percentages"))
    if any(other.family == column.family for other in in_percent):
        return doubt
    if looks_like_percent:
        family = [other for other in columns if other.family == column.family]
        only_fractions_fit = column.is_usual(1) and not column.is_usual(0.01)
        if any(other.large for other in family) or not (len(family) > 2 or only_fractions_fit):
            return doubt
    return Verdict("fraction", N_("as the numbers are small and have no % sign"))
