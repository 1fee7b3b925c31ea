"""A table of herds with its results."""

from dataclasses import dataclass
from math import isnan

from dynmod_qt.analysis.batch import BatchResults, run_herds
from dynmod_qt.files.batch.columns import HERD_ID
from dynmod_qt.files.tables.table import Table
from dynmod_qt.model.steady import Fault
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.report.solving import fault_message
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import WHOLE


@dataclass(frozen=True)
class Batch:
    table: Table
    results: BatchResults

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
        return _(
            "Rows with results: {solved}. With no stable herd: {unstable}. With a fault: {faulty}.",
            solved=solved,
            unstable=unstable,
            faulty=faulty,
        )


def run_table(table: Table, progress: Progress = no_progress) -> Batch:
    """The table has no question open and no column missing."""
    herds = {path: values for path, values in table.values.items() if path != HERD_ID.path}
    return Batch(table, run_herds(herds, ~table.bad, progress))
