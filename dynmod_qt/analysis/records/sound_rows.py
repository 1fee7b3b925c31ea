"""The rows of a study's table whose cells can all be read, and a rejection for each of the others."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dynmod_qt.model.arrays import Integers
from dynmod_qt.records.careers import Labels
from dynmod_qt.records.screening import Rejection, Table
from dynmod_qt.study.parameter import Kind
from dynmod_qt.study.sections.records import RecordField
from dynmod_qt.study.sections.records.counts import UNKNOWN
from dynmod_qt.study.values import Row, Rows
from dynmod_qt.text.language import N_, _

_AS_WORDED = "{fault}"


@dataclass(frozen=True)
class CellFault:
    """Worded when it is shown, in the language of the moment."""

    field: RecordField
    value: Any

    def __str__(self) -> str:
        if self.value == UNKNOWN and self.field.is_number:
            return _(
                "{name}: it is unknown. If that means none, give 0 as its value for all rows when importing "
                "(--set {key}=0).",
                name=self.field.title(),
                key=self.field.path,
            )
        return self.field.record_fault(self.value) or ""


class SoundRows:
    """`indices` are their places in the study's table, and `numbers` those in the imported file."""

    def __init__(self, table: Table, rows: Rows, fields: Sequence[RecordField], identifier: str) -> None:
        self._table, self._identifier = table, identifier
        self.rejections: list[Rejection] = []
        self.rows = [row for row in rows if row]
        self.indices = [index for index, row in enumerate(rows) if row]
        self.leave_out(
            [row.keys() == {"row"} for row in self.rows],
            N_("The row's cells do not line up with the headers. Check its separators in the file."),
        )
        for field in fields:
            cells = [row.get(field.path) for row in self.rows]
            faulty = {cell for cell in set(cells) if field.record_fault(cell)}
            if faulty:
                self.leave_out([cell in faulty for cell in cells], _AS_WORDED, field)

    @property
    def numbers(self) -> list[int]:
        return list(map(_row_number, self.rows, self.indices))

    def leave_out(self, faulty: Sequence[bool], message: str, field: RecordField | None = None) -> None:
        for place in np.flatnonzero(faulty).tolist():
            row, index = self.rows[place], self.indices[place]
            name = str(row.get(self._identifier, "")).strip()
            fields = {"fault": CellFault(field, row.get(field.path))} if field else {}
            # Each unknown word is a cause of its own, since each needs its own meaning.
            word = row.get(field.path) if field and field.kind is Kind.CHOICE else ""
            cause = f"{field.path} {word}" if field else message
            self.rejections.append(
                Rejection(self._table, index, _row_number(row, index), name, message, fields, cause)
            )
        self.rows = [row for row, is_out in zip(self.rows, faulty, strict=True) if not is_out]
        self.indices = [index for index, is_out in zip(self.indices, faulty, strict=True) if not is_out]

    def labels(self, path: str) -> Labels:
        return np.array([str(row.get(path, "")).strip() for row in self.rows], dtype=str)

    def codes(self, path: str, choices: Mapping[str, str], default: int = -1) -> Integers:
        """The choices are declared in the order of their codes."""
        code: dict[Any, int] = {key: place for place, key in enumerate(choices)}
        return np.array([code.get(row.get(path), default) for row in self.rows], dtype=np.intp)


def _row_number(row: Row, index: int) -> int:
    number = row.get("row")
    return number if isinstance(number, int) and 0 < number < 1e9 else index + 1
