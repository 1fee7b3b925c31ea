"""Writes each row of a table of herds, followed by its results."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import isnan
from pathlib import Path
from typing import BinaryIO

import numpy as np

from dynmod_qt.analysis.batch import RATE_KEYS, SOLVED_KEYS
from dynmod_qt.errors import InputError
from dynmod_qt.files.batch.echo import Echo
from dynmod_qt.files.batch.reading import PROBLEM_KEY, PRODUCTION_PROBLEM_KEY, earlier_results
from dynmod_qt.files.batch.run import Batch
from dynmod_qt.files.batch.sums import COUNT_KEYS, Sums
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
from dynmod_qt.model.arrays import Array, Mask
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


def write_sums(sums: Sums, path: Path) -> None:
    check_table_name(path)
    headers = [*sums.headers, *sums.keys, "rows_left_out"]
    notes = (
        "; ".join(f"{key}: {count}" for key, count in sums.left_out(group).items())
        for group in range(len(sums.labels))
    )
    with replacing(path) as file:
        if is_csv(path):
            start_csv(file, headers)
            rows = zip(sums.labels, _csv_numbers(sums.numbers), notes, strict=True)
            write_csv_rows(
                file, ([*map(csv_text, labels), numbers, csv_text(note)] for labels, numbers, note in rows)
            )
        else:
            lines = zip(sums.labels, _cells(sums.numbers), notes, strict=True)
            formats = [*[""] * len(sums.headers), *map(_number_format, sums.keys), ""]
            _write_sheet(
                file,
                headers,
                formats,
                len(sums.labels),
                ([*labels, *cells, note] for labels, cells, note in lines),
            )


def _csv_numbers(numbers: Array) -> list[str]:
    """For each row, its fields already joined."""
    layout = csv_separator().join(["%.15g"] * numbers.shape[1])
    text = "\n".join([layout] * len(numbers)) % tuple(numbers.ravel().tolist())
    return text.replace("nan", "").replace(".", decimal_mark()).split("\n")


def _cells(numbers: Array) -> list[list[Cell]]:
    return [[None if isnan(number) else number for number in row] for row in numbers.tolist()]


def _number_format(key: str) -> str:
    if key in (*RATE_KEYS, *SOLVED_KEYS):
        return "0.0%"
    return "#,##0" if key in COUNT_KEYS else "0.000" if key.startswith("nutrition.methane.") else "#,##0.0"


def _write_sheet(
    file: BinaryIO, headers: list[str], formats: list[str], count: int, rows: Iterator[list[Cell]]
) -> None:
    from dynmod_qt.files.tables.xlsx_writing import MOST_XLSX_ROWS, write_xlsx

    if count > MOST_XLSX_ROWS:
        raise InputError(_("A sheet holds at most {most} rows. Save as CSV.", most=WHOLE(MOST_XLSX_ROWS)))
    write_xlsx(file, _("Herds"), headers, formats, rows)


@dataclass(frozen=True)
class _Part:
    """Columns of results, then one that says why a row lacks them."""

    keys: tuple[str, ...]
    numbers: Array
    problem_key: str
    has_problem: Mask
    problem: Callable[[int], str]

    def problems(self, rows: slice) -> list[str]:
        problems = [""] * (rows.stop - rows.start)
        for row in np.flatnonzero(self.has_problem[rows]).tolist():
            problems[row] = self.problem(rows.start + row)
        return problems


class _Output:
    def __init__(self, batch: Batch, progress: Progress) -> None:
        self._batch, self._progress = batch, progress
        has_production = bool(batch.results.production_keys) or batch.lacks_production.any()
        # Programs that read the columns by their place find the same ones there, whatever follows.
        self._parts = [
            _Part(
                batch.results.keys, batch.results.numbers, PROBLEM_KEY, ~batch.results.solved, batch.problem
            )
        ]
        if has_production:
            keys, numbers = batch.results.production_keys, batch.results.production
            self._parts.append(
                _Part(keys, numbers, PRODUCTION_PROBLEM_KEY, batch.lacks_production, batch.production_problem)
            )
        layout = batch.table.layout
        added = [key for part in self._parts for key in (*part.keys, part.problem_key)]
        stale = earlier_results(layout)
        kept = {index: header for index, header in enumerate(layout.headers) if index not in stale}
        self._echoes = {index: Echo(batch.table, index) for index in kept}
        self._headers = [
            *(f"{header} (input)" if header in added else header for header in kept.values()),
            *added,
        ]

    def _blocks(self) -> Iterator[tuple[list[tuple[Echo, Sequence[Cell]]], slice]]:
        """The user's columns, for some rows at a time."""
        start = 0
        for indices, columns in Body(self._batch.table.layout).blocks(self._progress):
            yield (
                [(echo, columns[index]) for index, echo in self._echoes.items()],
                slice(start, start + len(indices)),
            )
            start += len(indices)

    def write_csv(self, file: BinaryIO) -> None:
        start_csv(file, self._headers)
        for columns, rows in self._blocks():
            fields = [echo.csv_fields(cells) for echo, cells in columns]
            for part in self._parts:
                fields += [_csv_numbers(part.numbers[rows])] if part.keys else []
                fields.append([problem and csv_text(problem) for problem in part.problems(rows)])
            write_csv_rows(file, zip(*fields, strict=True))

    def write_xlsx(self, file: BinaryIO) -> None:
        added = [style for part in self._parts for style in (*map(_number_format, part.keys), "")]
        formats = [*[""] * len(self._echoes), *added]
        _write_sheet(file, self._headers, formats, len(self._batch.table), self._typed_rows())

    def _typed_rows(self) -> Iterator[list[Cell]]:
        for columns, rows in self._blocks():
            lines = [
                list(cells)
                for cells in zip(*(map(echo.typed, cells) for echo, cells in columns), strict=True)
            ]
            for part in self._parts:
                for line, cells, problem in zip(
                    lines, _cells(part.numbers[rows]), part.problems(rows), strict=True
                ):
                    line += [*cells, problem]
            yield from lines
