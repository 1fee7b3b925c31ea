"""Writes each row of a table of herds, followed by its results."""

from collections.abc import Iterator, Sequence
from math import isnan
from pathlib import Path
from typing import BinaryIO

import numpy as np

from dynmod_qt.analysis.batch import HEAD_KEYS
from dynmod_qt.errors import InputError
from dynmod_qt.files.batch.echo import Echo
from dynmod_qt.files.batch.reading import PROBLEM_KEY, earlier_results
from dynmod_qt.files.batch.run import Batch
from dynmod_qt.files.disk import replacing
from dynmod_qt.files.tables.body import Body
from dynmod_qt.files.tables.cells import Cell
from dynmod_qt.files.tables.writing import (
    check_table_name,
    csv_separator,
    csv_text,
    is_csv,
    start_csv,
    write_csv_rows,
)
from dynmod_qt.model.arrays import Array
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import WHOLE, decimal_mark


def write_batch(batch: Batch, path: Path, progress: Progress = no_progress) -> None:
    check_table_name(path)
    with replacing(path) as file:
        output = _Output(batch, progress)
        if is_csv(path):
            output.write_csv(file)
        else:
            output.write_xlsx(file)


class _Output:
    def __init__(self, batch: Batch, progress: Progress) -> None:
        self._batch, self._progress = batch, progress
        layout, added = batch.table.layout, (*batch.results.keys, PROBLEM_KEY)
        stale = earlier_results(layout)
        kept = {index: header for index, header in enumerate(layout.headers) if index not in stale}
        self._echoes = {index: Echo(batch.table, index) for index in kept}
        self._headers = [
            *(f"{header} (input)" if header in added else header for header in kept.values()),
            *added,
        ]

    def _blocks(self) -> Iterator[tuple[list[tuple[Echo, Sequence[Cell]]], Array, list[str]]]:
        """The user's columns, the results and the problems, for some rows at a time."""
        start, solved = 0, self._batch.results.solved
        for indices, columns in Body(self._batch.table.layout).blocks(self._progress):
            rows = slice(start, start + len(indices))
            numbers = self._batch.results.numbers[rows]
            problems = [""] * len(indices)
            for row in np.flatnonzero(~solved[rows]).tolist():
                problems[row] = self._batch.problem(start + row)
            yield [(echo, columns[index]) for index, echo in self._echoes.items()], numbers, problems
            start += len(indices)

    def write_csv(self, file: BinaryIO) -> None:
        start_csv(file, self._headers)
        layout = csv_separator().join(["%.15g"] * len(self._batch.results.keys))
        for columns, numbers, problems in self._blocks():
            text = "\n".join([layout] * len(numbers)) % tuple(numbers.ravel().tolist())
            results = text.replace("nan", "").replace(".", decimal_mark()).split("\n")
            fields = (echo.csv_fields(cells) for echo, cells in columns)
            reasons = [problem and csv_text(problem) for problem in problems]
            write_csv_rows(file, zip(*fields, results, reasons, strict=True))

    def write_xlsx(self, file: BinaryIO) -> None:
        from dynmod_qt.files.tables.xlsx_writing import MOST_XLSX_ROWS, write_xlsx

        if len(self._batch.table) > MOST_XLSX_ROWS:
            raise InputError(_("A sheet holds at most {most} rows. Save as CSV.", most=WHOLE(MOST_XLSX_ROWS)))
        results = ["#,##0.0" if key in HEAD_KEYS else "0.0%" for key in self._batch.results.keys]
        formats = [*[""] * len(self._echoes), *results, ""]
        write_xlsx(file, _("Herds"), self._headers, formats, self._typed_rows())

    def _typed_rows(self) -> Iterator[list[Cell]]:
        for columns, numbers, problems in self._blocks():
            own = zip(*(map(echo.typed, cells) for echo, cells in columns), strict=True)
            for cells, results, problem in zip(own, numbers.tolist(), problems, strict=True):
                yield [*cells, *(None if isnan(number) else number for number in results), problem]
