"""A study's tables of careers and parturitions as screened records."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dynmod_qt.analysis.records.grouping import spelled_alike
from dynmod_qt.errors import InputError, Problem
from dynmod_qt.model.arrays import Integers, Mask
from dynmod_qt.records.careers import (
    Careers,
    Labels,
    Parturitions,
    Records,
    day_numbers,
    likely_entry_reasons,
)
from dynmod_qt.records.screening import Rejection, Screening, Table, screen
from dynmod_qt.study.grouping_columns import group_slots
from dynmod_qt.study.sections import records as declared
from dynmod_qt.study.sections.records import RecordField
from dynmod_qt.study.validation import require_valid
from dynmod_qt.study.values import Row, Rows, Values
from dynmod_qt.text.language import N_, _, fold

_HERD_WORDS = ("herd", "flock", "troupeau", "farm", "elevage")
_FEW_UNFINISHED = 0.02
_AS_WORDED = "{fault}"

# Records are long and seldom edited, so the last ones are kept.
_last: list[tuple[dict[str, Any], Screening]] = []


def screened_records(shared: Values) -> Screening:
    """The usable records, whose `careers.groups` go by the user's names, and the list of the others."""
    require_valid(shared, "records")
    held = shared.under("records")
    for same, screening in _last[:]:
        if same == held:
            return screening
    if not any(shared.get(declared.CAREERS.path) or ()):
        raise InputError(_("There are no animal records yet. Import a table of careers, or type them."))
    screening = _screen(shared)
    _last[:] = [(held, screening)]
    return screening


def usable_records(shared: Values) -> Records:
    """Raises InputError if every career was left out."""
    screening = screened_records(shared)
    if not len(screening.records.careers):
        first = screening.rejections[0]
        raise InputError(_("No career can be used. Row {row}: {reason}", row=first.row, reason=first.reason))
    return screening.records


def herd_column(names: Iterable[str]) -> str | None:
    """The grouping column whose name says that it holds herds."""
    return next((name for name in names if fold(name).removesuffix("s") in _HERD_WORDS), None)


@dataclass(frozen=True)
class _CellFault:
    """Worded when it is shown, in the language of the moment."""

    field: RecordField
    value: Any

    def __str__(self) -> str:
        return self.field.record_fault(self.value) or ""


class _Cells:
    """The rows of one table whose cells can all be read."""

    def __init__(self, table: Table, rows: Rows, fields: Sequence[RecordField]) -> None:
        self._table, self._identifier = table, fields[0].path
        self.rejections: list[Rejection] = []
        self.unread: set[str] = set()
        self.rows = [row for row in rows if row]
        self.numbers = [_row_number(row, index) for index, row in enumerate(rows) if row]
        self.leave_out(
            [row.keys() == {"row"} for row in self.rows],
            N_("The row's cells do not line up with the headers. Check its separators in the file."),
        )
        for field in fields:
            cells = [row.get(field.path) for row in self.rows]
            faulty = {cell for cell in set(cells) if field.record_fault(cell)}
            if faulty:
                self.leave_out([cell in faulty for cell in cells], _AS_WORDED, field)

    def leave_out(self, faulty: Sequence[bool], message: str, field: RecordField | None = None) -> None:
        for index in np.flatnonzero(faulty).tolist():
            row = self.rows[index]
            animal = str(row.get(self._identifier, "")).strip()
            fields = {"fault": _CellFault(field, row.get(field.path))} if field else {}
            self.rejections.append(Rejection(self._table, self.numbers[index], animal, message, fields))
            self.unread.add(animal)
        self.rows = [row for row, is_out in zip(self.rows, faulty, strict=True) if not is_out]
        self.numbers = [number for number, is_out in zip(self.numbers, faulty, strict=True) if not is_out]

    def labels(self, path: str) -> Labels:
        return np.array([str(row.get(path, "")).strip() for row in self.rows], dtype=str)

    def codes(self, path: str, choices: Mapping[str, str], default: int = -1) -> Integers:
        """The choices are declared in the order of their codes."""
        code: dict[Any, int] = {key: place for place, key in enumerate(choices)}
        return np.array([code.get(row.get(path), default) for row in self.rows], dtype=np.intp)


def _row_number(row: Row, index: int) -> int:
    number = row.get("row")
    return number if isinstance(number, int) and 0 < number < 1e9 else index + 1


def _screen(shared: Values) -> Screening:
    lives = _Cells("careers", shared[declared.CAREERS.path], declared.CAREER_FIELDS)
    careers = _careers(lives, shared)
    rows = shared.get(declared.PARTURITIONS.path) or ()
    events = _Cells("parturitions", rows, declared.PARTURITION_FIELDS)
    unread_dams = lives.unread - set(careers.animal.tolist())
    events.leave_out(
        [str(row["dam"]).strip() in unread_dams for row in events.rows],
        N_("This dam's career was left out. Correct it first."),
    )
    screening = screen(careers, _parturitions(events) if events.rows else None)
    rejections = [*lives.rejections, *events.rejections, *screening.rejections]
    return replace(
        screening,
        rejections=tuple(sorted(rejections, key=lambda rejection: (rejection.table, rejection.row))),
    )


def _careers(cells: _Cells, shared: Values) -> Careers:
    survey_end = shared.get(declared.SURVEY_END.path)
    cells.leave_out(
        [bool(row.get("exit")) and not row.get("exit_reason") for row in cells.rows],
        N_("The exit has a date and no reason. Give death, offtake, end of survey or lost."),
    )
    cells.leave_out(
        [not row.get("exit") and (row.get("exit_reason") or "end") != "end" for row in cells.rows],
        N_("The exit has a reason and no date. Give the date."),
    )
    still_there = [not (row.get("exit") or survey_end) for row in cells.rows]
    if sum(still_there) > max(1, _FEW_UNFINISHED * len(still_there)):
        message = _(
            "Animals with no exit date: {count}. Leaving them out would overstate deaths and offtake. If "
            "they are still in the herd, give the last day of the survey (--survey-end on the command line).",
            count=sum(still_there),
        )
        raise InputError(Problem(message, declared.SURVEY_END.path))
    cells.leave_out(
        still_there,
        N_("There is no exit date. If the animal is still in the herd, give the last day of the survey."),
    )
    cells.leave_out(
        [not row.get("entry") and (row.get("entry_reason") or "birth") != "birth" for row in cells.rows],
        N_("The animal was not followed from birth, and has no entry date. Give the date."),
    )
    birth = day_numbers([row["birth"] for row in cells.rows])
    entry = day_numbers([row.get("entry") or row["birth"] for row in cells.rows])
    groups = {name: spelled_alike(cells.labels(slot).tolist()) for name, slot in group_slots(shared).items()}
    given = cells.codes("entry_reason", declared.ENTRY_REASONS)
    likely = likely_entry_reasons(birth, entry, groups.get(herd_column(groups) or ""))
    return Careers(
        animal=cells.labels("animal"),
        sex=cells.codes("sex", declared.SEXES),
        birth=birth,
        entry=entry,
        exit=day_numbers([row.get("exit") or survey_end for row in cells.rows]),
        entry_reason=np.where(given < 0, likely, given),
        exit_reason=cells.codes(
            "exit_reason", declared.EXIT_REASONS, list(declared.EXIT_REASONS).index("end")
        ),
        groups=groups,
        row=np.array(cells.numbers, dtype=np.intp),
    )


def _parturitions(cells: _Cells) -> Parturitions:
    alive, dead = (
        np.array([row.get(path) for row in cells.rows], dtype=float) for path in ("born_alive", "stillborn")
    )
    # In a table that counts the stillborn, an empty cell beside a known litter means none.
    none_dead: Mask = np.isnan(dead) & np.isfinite(alive) & np.isfinite(dead).any()
    return Parturitions(
        dam=cells.labels("dam"),
        date=day_numbers([row["date"] for row in cells.rows]),
        kind=cells.codes("outcome", declared.OUTCOMES, 0),
        born_alive=alive,
        stillborn=np.where(none_dead, 0, dead),
        row=np.array(cells.numbers, dtype=np.intp),
    )
