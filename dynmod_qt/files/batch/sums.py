"""The results of a table of herds, added up by some of its columns. Ratios are taken from the sums."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynmod_qt.analysis.batch import HEAD_KEYS, RATE_KEYS
from dynmod_qt.errors import InputError
from dynmod_qt.files.batch.reading import earlier_results
from dynmod_qt.files.batch.run import Batch
from dynmod_qt.files.tables.body import Body
from dynmod_qt.files.tables.cell_text import cell_text
from dynmod_qt.files.tables.table import Table
from dynmod_qt.model.arrays import Array, Integers, ratio
from dynmod_qt.study.places import placed, way_out_of
from dynmod_qt.text.language import _, fold

COUNT_KEYS = ("rows", "rows_without_results")
_WEIGHED_BY = {
    "nutrition.methane.per_kg_of_meat": "production.meat_kg.production",
    "nutrition.methane.per_litre_of_milk": "production.milk_litres",
}


@dataclass(frozen=True)
class Sums:
    """A row for each group, in the order in which they first appear, and a last one for them all."""

    headers: Sequence[str]
    labels: Sequence[Sequence[str]]
    keys: tuple[str, ...]
    numbers: Array
    counted: Integers
    """For each of those numbers, the rows that it comes from."""

    def left_out(self, group: int) -> dict[str, int]:
        """By key, the rows that have results and are missing from a sum that is shown."""
        solved = int(self.counted[group, len(COUNT_KEYS)])
        counts = zip(self.keys, self.counted[group].tolist(), strict=True)
        return {key: solved - count for key, count in counts if 0 < count < solved and key not in _WEIGHED_BY}


def grouping_columns(table: Table) -> dict[str, int]:
    """The user's own columns, and those of words such as the species."""
    layout = table.layout
    numbers = {index for path, index in layout.matches.items() if table.parameters[path].is_number}
    unfit = numbers | earlier_results(layout)
    return {header: index for index, header in enumerate(layout.headers) if header and index not in unfit}


def add_up(batch: Batch, headers: Sequence[str]) -> Sums:
    """Raises InputError for a header that the table lacks."""
    labels, groups = _groups(batch.table, [_index_of(batch.table, header) for header in headers])
    results = dict(zip(batch.keys, batch.numbers.T, strict=True))

    def summed(numbers: NDArray[Any]) -> Array:
        sums = np.bincount(groups, np.nan_to_num(numbers), len(labels))
        return np.append(sums, sums.sum())

    def lines() -> Iterator[tuple[str, Array, Array]]:
        ones = np.ones(len(groups))
        yield from zip(
            COUNT_KEYS, (summed(ones), summed(1.0 * ~batch.results.solved)), (ones, ones), strict=True
        )
        start = sum(results[key] for key in HEAD_KEYS[:6]) + 0 * ones
        yield "heads", summed(start), start
        mean = start * (1 + results["growth"] / 2)
        weights = dict(zip(RATE_KEYS, (start, mean, mean), strict=True))
        weights |= {key: results[amount] for key, amount in _WEIGHED_BY.items() if key in results}
        for key, numbers in results.items():
            if key in weights:
                weight = np.where(np.isnan(numbers), 0, weights[key])
                yield key, ratio(summed(numbers * weight), summed(weight)), numbers
            elif not key.startswith("solved_offtake"):
                yield key, summed(numbers), numbers

    keys, sums, sources = zip(*lines(), strict=True)
    counted = np.column_stack([summed(1.0 * ~np.isnan(source)) for source in sources]).astype(np.intp)
    whole = [_("All"), *[""] * (len(headers) - 1)]
    return Sums(headers, [*labels, whole], keys, np.where(counted, np.column_stack(sums), np.nan), counted)


def _index_of(table: Table, header: str) -> int:
    known = grouping_columns(table)
    index = known.get(header, {fold(name): index for name, index in known.items()}.get(fold(header)))
    if index is None:
        message = _("There is no column “{name}” to add up by.", name=header[:100])
        raise InputError(placed(table.place, f"{message} {way_out_of(header, known)}"))
    return index


def _groups(table: Table, indices: Sequence[int]) -> tuple[list[list[str]], Integers]:
    """“Nord”, “nord” and “Nord ” are one group, under its first spelling."""
    spellings: dict[tuple[str, ...], int] = {}
    codes: list[int] = []
    for _rows, columns in Body(table.layout).blocks():
        rows = zip(*(map(cell_text, columns[index]) for index in indices), strict=True)
        codes += [spellings.setdefault(row, len(spellings)) for row in rows]
    labels: dict[tuple[str, ...], list[str]] = {}
    keys = [tuple(" ".join(fold(text).split()) for text in row) for row in spellings]
    for key, row in zip(keys, spellings, strict=True):
        labels.setdefault(key, [text or _("(empty)") for text in row])
    places = {key: place for place, key in enumerate(labels)}
    return list(labels.values()), np.array([places[key] for key in keys], np.intp)[codes]
