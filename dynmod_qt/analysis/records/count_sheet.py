"""A study's count sheet as counts, with what is doubtful in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np

from dynmod_qt.analysis.records.grouping import (
    OF_COUNTS,
    Factor,
    Groups,
    group_rows,
    mistaken_counts,
    mistaken_dates,
    offered_factors,
    spelled_alike,
)
from dynmod_qt.analysis.records.left_out import bias_of, commonest_cause, require_no_bias
from dynmod_qt.analysis.records.sound_rows import SoundRows
from dynmod_qt.analysis.records.units import numbered_units, unit_column
from dynmod_qt.errors import InputError
from dynmod_qt.model.arrays import Array, Integers, Mask
from dynmod_qt.records.careers import Labels
from dynmod_qt.records.counts import Counts, imbalance
from dynmod_qt.records.screening import Rejection
from dynmod_qt.study.grouping_columns import group_slots
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.places import placed
from dynmod_qt.study.sections.records import COUNTS, COUNTS_LEFT_OUT, COUNTS_UNIT, PERIOD
from dynmod_qt.study.sections.records.counts import COUNTS_UNUSED, KINDS_OF_OFFTAKE, UNKNOWN
from dynmod_qt.study.validation import require_valid
from dynmod_qt.study.values import Row, Values
from dynmod_qt.text.language import N_, _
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
    unit: str | None = None
    """The grouping column that intervals by herd go by."""
    rejections: Sequence[Rejection] = ()
    unused: str = ""

    @property
    def bias(self) -> str:
        return bias_of(self.rejections, len(self.rows))

    @property
    def has_groups(self) -> bool:
        return any("herd_group" in row for row in self.rows)

    @property
    def herds(self) -> Integers | None:
        return numbered_units(self.groupings(), self.unit)

    def groupings(self) -> dict[str, Labels]:
        return {factor.name: labels for factor, labels in self.labels(list(map(Factor, self.slots))).items()}

    def where(self, kept: Mask) -> "CountSheet":
        return replace(self, rows=list(compress(self.rows, kept)), numbers=list(compress(self.numbers, kept)))

    def is_unknown(self, *paths: str) -> Mask:
        return np.array([any(row.get(path) == UNKNOWN for path in paths) for row in self.rows], dtype=bool)

    def column(self, path: str, empty: float = np.nan) -> Array:
        """Unknown counts are as empty ones here. `offtakes` adds up its kinds."""
        paths = KINDS_OF_OFFTAKE if path == "offtakes" else (path,)
        known = ([float(row[key]) for key in paths if row.get(key, UNKNOWN) != UNKNOWN] for row in self.rows)
        return np.array([sum(counts) if counts else empty for counts in known], dtype=float)

    def has(self, path: str) -> bool:
        return bool(np.isfinite(self.column(path)).any())

    @cached_property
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
        yield from (
            placed(_("row {row}", row=found.row).capitalize(), found.reason) for found in self.rejections
        )
        yield from mistaken_counts(self.groupings(), self.unused)
        yield from mistaken_dates(self.groupings())
        yield from self._gaps()
        counts = self.counts
        counted = np.where(
            self.is_unknown("births", "purchases", *KINDS_OF_OFFTAKE), np.nan, self.column("at_end")
        )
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

    def _gaps(self) -> Iterator[str]:
        sold = self.column("offtakes")
        unknown_sales = self.is_unknown(*KINDS_OF_OFFTAKE)
        gaps = {
            N_(
                "Rows whose sales are unknown: {count}, such as row {row}. They are left out of the "
                "offtake rates, and their corrected death may be too low."
            ): unknown_sales,
            N_(
                "Rows whose births or purchases are unknown: {count}, such as row {row}. Those animals "
                "are missing from the herd at risk, so the rates may be too high."
            ): self.is_unknown("births", "purchases"),
            N_(
                "Rows with no number of sales: {count}, such as row {row}. They count as none sold. Type "
                "? where it is unknown."
            ): np.isnan(sold) & ~unknown_sales & (sold == 0).any(),
            N_(
                "Rows with no years at risk: {count}, such as row {row}. Theirs are worked out from the "
                "counts, and the other rows keep their own."
            ): np.isnan(self.counts.years) & self.has("years_at_risk"),
        }
        for message, rows in gaps.items():
            if rows.any():
                yield _(message, count=WHOLE(int(rows.sum())), row=self.numbers[rows.argmax()])


def count_sheet(shared: Values) -> CountSheet:
    """Raises NoSolutionError where the rows left out would bias the rates."""
    require_valid(shared, "counts")
    sound = SoundRows("counts", shared.get(COUNTS.path) or (), (), "")
    if not sound.rows:
        raise InputError(_("The count sheet is empty. Type a row for each group, or import a table."))
    sound.leave_out(
        [UNKNOWN in (row["n"], row["deaths"]) for row in sound.rows],
        N_("The animals at the start or the deaths are unknown, so the row is left out."),
    )
    if not sound.rows:
        raise InputError(commonest_cause(sound.rejections))
    months, slots = float(actual(shared, PERIOD.path)), group_slots(shared, "counts")
    unit = unit_column(shared, COUNTS_UNIT, slots)
    sheet = CountSheet(
        sound.rows, sound.numbers, months, slots, unit, sound.rejections, shared.get(COUNTS_UNUSED.path, "")
    )
    require_no_bias(sheet.bias, shared, COUNTS_LEFT_OUT)
    return sheet
