"""A table of herds with its results."""

from dataclasses import dataclass
from functools import cached_property
from math import isnan

import numpy as np

from dynmod_qt.analysis.batch import BatchResults, run_herds
from dynmod_qt.files.batch.columns import HERD_ID
from dynmod_qt.files.batch.figures import Figures
from dynmod_qt.files.tables.table import Table
from dynmod_qt.model.arrays import Array, Mask
from dynmod_qt.model.steady import Fault
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.report.solving import fault_message
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import WHOLE


@dataclass(frozen=True)
class Batch:
    table: Table
    results: BatchResults
    figures: Figures

    @property
    def keys(self) -> tuple[str, ...]:
        return self.results.keys + self.results.production_keys

    @cached_property
    def numbers(self) -> Array:
        """A column for each key."""
        return np.hstack([self.results.numbers, self.results.production])

    @cached_property
    def lacks_production(self) -> Mask:
        return self.results.solved & self.figures.has_problem

    def production_problem(self, row: int) -> str:
        return self.figures.problem(row) if self.lacks_production[row] else ""

    def problem(self, row: int) -> str:
        """Why the row has no results, or "" if it has."""
        results = self.results
        if self.table.bad[row]:
            return " ".join(map(str, self.table.row_problems(row)))
        if results.fault[row] != Fault.NONE:
            section = "steady2" if results.holds[row] else "steady1"
            fault, group = int(results.fault[row]), int(results.fault_group[row])
            return fault_message(section, fault, group, float(results.female_growth[row]))
        if isnan(results.numbers[row, 0]):
            return _("These rates give numbers too large to compute. Check the offtake and the durations.")
        return ""

    def counts(self) -> tuple[int, int, int]:
        """The rows with results, with no stable herd, and with a fault."""
        solved, faulty = int(self.results.solved.sum()), int(self.table.bad.sum())
        return solved, len(self.table) - solved - faulty, faulty

    def summary(self) -> str:
        solved, unstable, faulty = map(WHOLE, self.counts())
        summary = _(
            "Rows with results: {solved}. With no stable herd: {unstable}. With a fault: {faulty}.",
            solved=solved,
            unstable=unstable,
            faulty=faulty,
        )
        if lacking := int(self.lacks_production.sum()):
            return f"{summary} {_('Lacking production or methane: {count}.', count=WHOLE(lacking))}"
        return summary


def run_table(table: Table, progress: Progress = no_progress) -> Batch:
    """The table has no question open and no column missing."""
    herds = {path: values for path, values in table.values.items() if path != HERD_ID.path}
    figures = Figures(table)
    results = run_herds(herds, ~table.bad, progress)
    results.production[figures.checked.bad] = np.nan
    return Batch(table, results, figures)
