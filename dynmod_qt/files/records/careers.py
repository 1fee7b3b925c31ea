"""Careers as farm books keep them: ages for births, a column for each fate, dates known to the month."""

import re
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from dynmod_qt.files.records.kinds import AGES, EXITS
from dynmod_qt.files.tables.cell_text import cell_text
from dynmod_qt.files.tables.choices import AS_ASKED, Decision, Doubt
from dynmod_qt.files.tables.table import Table
from dynmod_qt.records.periods import DAYS_A_YEAR
from dynmod_qt.study.sections.records import EXIT_REASONS
from dynmod_qt.study.values import Scalar
from dynmod_qt.text.language import _, fold
from dynmod_qt.text.numbers import WHOLE
from dynmod_qt.text.quoting import quoted

_FEW_SLIPS = 0.03


def is_a_bare_age(header: str) -> bool:
    return not re.search(
        "entr|start|enrol|recrui|visit|purchase|achat|debut|exit|sortie|death|deces|mort", fold(header)
    )


def as_careers(table: Table, reason_for_all: Scalar | None) -> Table:
    """The table with the study's columns alone. A reason given for all rows goes to those with an exit."""
    careers = _Careers(table)
    for path, reason in EXITS.items():
        if path in table.values:
            careers.take_exits(path, reason)
    if reason_for_all:
        careers.give_reason(reason_for_all)
    if "birth" in table.values:
        careers.settle_vague_births()
    for path, when in AGES.items():
        if path in table.values:
            careers.take_ages(path, careers.time_of_ages(path, when))
    columns = tuple(
        replace(column, parameter=replace(column.parameter, required=False))
        if column.path == "sex" and "sex" in table.values
        else column
        for column in table.layout.columns
    )
    values = {
        column.path: careers.values[column.path]
        for column in columns
        if column.path in careers.values and column.path not in (*AGES, *EXITS)
    }
    return replace(
        table,
        layout=replace(table.layout, columns=columns),
        values=values,
        unread=careers.unread,
        remarks=careers.remarks,
        decisions=careers.decisions,
    )


class _Careers:
    def __init__(self, table: Table) -> None:
        self._table = table
        self.values, self.remarks = dict(table.values), list(table.remarks)
        self.decisions = list(table.decisions)
        self.unread = {path: dict(cells) for path, cells in table.unread.items()}

    def _column(self, path: str) -> Any:
        self.unread.setdefault(path, {})
        return self.values.setdefault(path, np.full(len(self._table), None, object))

    def _known(self, path: str, row: int) -> str | None:
        return self.values[path][row] if path in self.values else None

    def take_exits(self, path: str, reason: str) -> None:
        """Two fates for one animal are both kept, as a reason that is not one, so that its row is listed."""
        days, reasons = self._column("exit"), self._column("exit_reason")
        self.unread["exit"] |= self.unread.get(path, {})
        for row in np.flatnonzero(self.values[path].astype(bool)).tolist():
            day = self.values[path][row]
            if reasons[row] not in (None, reason) or (days[row] not in (None, day) and not reasons[row]):
                earlier = _(EXIT_REASONS[reasons[row]]) if reasons[row] else days[row]
                self.unread["exit_reason"][row], reasons[row] = f"{earlier} + {_(EXIT_REASONS[reason])}", None
            else:
                days[row], reasons[row] = min(day, days[row] or day), reason
                self.unread["exit_reason"].pop(row, None)

    def give_reason(self, reason: Scalar) -> None:
        reasons = self._column("exit_reason")
        reasons[self._column("exit").astype(bool) & ~reasons.astype(bool)] = reason

    def settle_vague_births(self) -> None:
        births = self.values["birth"]
        vague = [row for row, birth in enumerate(births.tolist()) if birth and len(birth) < len("2019-02-15")]
        for row in vague:
            seen = self._known("entry", row) or self._known("exit", row)
            is_seen_at_birth = self._known("entry_reason", row) == "birth" and self._known("entry", row)
            births[row] = (
                seen
                if is_seen_at_birth and seen and seen.startswith(births[row])
                else _middle(births[row], seen)
            )
        if vague:
            self.remarks.append(
                _(
                    "Births known only to the month or the year: {count}. Each was put in the middle of "
                    "that time.",
                    count=WHOLE(len(vague)),
                )
            )

    def time_of_ages(self, path: str, when: str) -> str:
        """Under a bare “Age”, animals younger than their stay can only have had that age at entry."""
        table, layout = self._table, self._table.layout
        if (
            path not in layout.matches
            or path in table.choices.matches
            or not is_a_bare_age(layout.header(path))
        ):
            return when
        reading, reason = table.choices.reading(Doubt.AGE_AT, path), _(AS_ASKED)
        if not reading:
            entry, left = (
                np.array(self.values.get(key, [None] * len(table)), "datetime64[D]")
                for key in ("entry", "exit")
            )
            stay = (left - entry) / np.timedelta64(DAYS_A_YEAR, "D") * 12
            rounding = 1 if (self.values[path] % 12 > 0).any() else 12
            if np.mean(stay > self.values[path] + rounding) > _FEW_SLIPS:
                reading, reason = "entry", _("as some are shorter than the animal's stay")
            else:
                reason = _("as the header does not say")
        self.decisions.append(Decision(Doubt.AGE_AT, (path,), (layout.header(path),), reading, reason))
        return reading or when

    def take_ages(self, path: str, when: str) -> None:
        if when not in self.values:
            return
        births, ages, count = self._column("birth"), self.values[path], 0
        for row in np.flatnonzero(~births.astype(bool) & self.values[when].astype(bool)).tolist():
            if self._table.faulty[path][row]:
                self.unread["birth"][row] = cell_text(self.unread[path].get(row, ages[row]))
            elif np.isfinite(ages[row]) and row not in self.unread["birth"]:
                day = date.fromisoformat(self.values[when][row])
                births[row] = (day - timedelta(round(ages[row] * DAYS_A_YEAR / 12))).isoformat()
                count += 1
        if count and path in self._table.layout.matches:
            message = _(
                "Births worked out from {header}, read as “{age}”: {count}.",
                header=quoted(self._table.layout.header(path)),
                age=self._table.parameters[f"age_at_{when}"].title(),
                count=WHOLE(count),
            )
            self.remarks.append(message)


def _middle(period: str, seen: str | None) -> str:
    """Of a month or a year, or of its part before the animal was first seen."""
    year, month = int(period[:4]), int(period[5:] or 0)
    first = date(year, month or 1, 1)
    middle = date(year, month, 15) if month else date(year, 7, 1)
    if seen and first <= (day := date.fromisoformat(seen)) < middle:
        middle = first + (day - first) // 2
    return middle.isoformat()
