"""A study's count sheet as counts, with what is doubtful in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from dynmod_qt.analysis.records.grouping import (
    OF_COUNTS,
    Factor,
    Groups,
    group_rows,
    mistaken_groupings,
    offered_factors,
    spelled_alike,
)
from dynmod_qt.errors import InputError
from dynmod_qt.model.arrays import Array
from dynmod_qt.records.careers import Labels
from dynmod_qt.records.counts import Counts, imbalance
from dynmod_qt.study.grouping_columns import group_slots
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.sections.records import COUNTS, PERIOD
from dynmod_qt.study.sections.records.counts import KINDS_OF_OFFTAKE
from dynmod_qt.study.validation import require_valid
from dynmod_qt.study.values import Row, Values
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import WHOLE, exact


def count_factors(shared: Values) -> list[Factor]:
    """What the sheet can be grouped by."""
    has_herd_groups = any("herd_group" in row for row in shared.get(COUNTS.path) or ())
    return offered_factors(list(group_slots(shared, "counts")), OF_COUNTS if has_herd_groups else {})


def usual_count_factors(shared: Values) -> list[Factor]:
    """The first grouping column, and the sex and age group."""
    return [factor for place, factor in enumerate(count_factors(shared)) if factor.key or place == 0]


@dataclass(frozen=True, eq=False)
class CountSheet:
    rows: Sequence[Row]
    numbers: Sequence[int]
    """Each row's number in the grid."""
    months: float
    slots: dict[str, str]

    def column(self, path: str, empty: float = np.nan) -> Array:
        return np.array([row.get(path, empty) for row in self.rows], dtype=float)

    def has(self, path: str) -> bool:
        return any(path in row for row in self.rows)

    @property
    def counts(self) -> Counts:
        return Counts.of(
            self.column("n"),
            self.column("deaths"),
            self.column("offtakes", 0),
            self.column("years_at_risk"),
            intakes=self.column("purchases", 0),
            births=self.column("births", 0),
            period_years=self.months / 12,
        )

    def labels(self, factors: Sequence[Factor]) -> dict[Factor, Labels]:
        return {
            factor: spelled_alike(row.get(factor.key or self.slots[factor.name], "") for row in self.rows)
            for factor in factors
        }

    def groups(self, factors: Sequence[Factor]) -> Groups:
        return group_rows(self.labels(factors), len(self.rows))

    def doubts(self) -> Iterator[str]:
        columns = self.labels([Factor(name) for name in self.slots])
        yield from mistaken_groupings(
            {factor.name: labels for factor, labels in columns.items()}, of_counts=True
        )
        counts, counted = self.counts, self.column("at_end")
        for row in np.flatnonzero(np.abs(imbalance(counts, counted)) > 0).tolist():
            yield _(
                "Row {row} does not balance: start + born + bought − died − sold is {expected}, "
                "but {counted} were counted at the end.",
                row=self.numbers[row],
                expected=WHOLE(counts.at_end[row]),
                counted=WHOLE(counted[row]),
            )
        animals = counts.at_start + counts.births + counts.intakes
        too_long = np.flatnonzero(counts.years > 1.01 * animals * counts.period_years).tolist()
        if too_long:
            yield _(
                "Rows with more years at risk than their animals can spend in {months} months: {count}, "
                "such as row {row}. Check the length of the period. Hazards do not depend on it.",
                months=exact(self.months),
                count=WHOLE(len(too_long)),
                row=self.numbers[too_long[0]],
            )


def count_sheet(shared: Values) -> CountSheet:
    require_valid(shared, "counts")
    filled = {
        index + 1: _with_all_offtake(row) for index, row in enumerate(shared.get(COUNTS.path) or ()) if row
    }
    if not filled:
        raise InputError(_("The count sheet is empty. Type a row for each group, or import a table."))
    months = float(actual(shared, PERIOD.path))
    return CountSheet(list(filled.values()), list(filled), months, group_slots(shared, "counts"))


def _with_all_offtake(row: Row) -> Row:
    counted = [float(row[kind]) for kind in KINDS_OF_OFFTAKE if kind in row]
    return {**row, "offtakes": sum(counted)} if counted else row
