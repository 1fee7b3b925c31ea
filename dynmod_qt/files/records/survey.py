"""Surveys as forms give them: the young under one word, a column for each kind of offtake, totals."""

from dataclasses import replace

import numpy as np

from dynmod_qt.files.records.survey_headers import YOUNG, may_name_both_sexes
from dynmod_qt.files.tables.choices import Choices
from dynmod_qt.files.tables.layout import TableLayout
from dynmod_qt.files.tables.table import Table
from dynmod_qt.text.language import _
from dynmod_qt.text.quoting import quoted

OTHER_OFFTAKE = ("slaughters", "gifts")


def with_young_of_both_sexes(layout: TableLayout, choices: Choices) -> TableLayout:
    """“Agneaux morts” are of both sexes, unless the females have a column of their own."""
    matches, notes = dict(layout.matches), list(layout.notes)
    for path in layout.matches:
        what, _dot, key = path.partition(".")
        both = f"{what}.{YOUNG}"
        is_alone = key == "MJ" and matches.keys().isdisjoint((f"{what}.FJ", both)) and what != "today"
        if (
            is_alone
            and choices.matches.keys().isdisjoint((path, both))
            and may_name_both_sexes(layout.header(path))
        ):
            matches[both] = matches.pop(path)
            notes.append(
                _("{header} was read as the young of both sexes.", header=quoted(layout.header(path)))
            )
    return replace(layout, matches=matches, notes=tuple(notes))


def as_interviews(table: Table) -> Table:
    return _with_all_offtake(_without_total_columns(table))


def _without_total_columns(table: Table) -> Table:
    """A survey's columns add up, so “Deaths” beside the deaths of each group would count them twice."""
    values, remarks = dict(table.values), list(table.remarks)
    for path in sorted(table.layout.matches, key=len):
        what, _dot, key = path.partition(".")
        parts = [
            np.nan_to_num(counts)
            for other, counts in values.items()
            if other.startswith(f"{what}.") and set(other.partition(".")[2].split("+")) < set(key.split("+"))
        ]
        counted = values[path] > 0
        if parts and counted.any() and np.mean((values[path] == sum(parts))[counted]) > 0.5:
            values[path] = np.maximum(values[path] - sum(parts), 0)
            message = _(
                "{header} is mostly the sum of other columns, so only what it has beyond them was counted.",
                header=quoted(table.layout.header(path)),
            )
            remarks.append(message)
    return replace(table, values=values, remarks=remarks)


def _with_all_offtake(table: Table) -> Table:
    values, unread, unknown = dict(table.values), dict(table.unread), dict(table.unknown)
    for path in [path for path in values if path.partition(".")[0] in OTHER_OFFTAKE]:
        offtake, counts = f"offtake.{path.partition('.')[2]}", values.pop(path)
        faults = {row: str(table.entry(row, path)) for row in np.flatnonzero(table.faulty[path]).tolist()}
        values[offtake] = np.nan_to_num(values.get(offtake, 0.0)) + np.nan_to_num(counts)
        unread[offtake] = {**unread.get(offtake, {}), **faults}
        if path in unknown:
            unknown[offtake] = unknown.pop(path) | unknown.get(offtake, False)
    values = {path: values[path] for path in table.parameters if path in values}
    return replace(table, values=values, unread=unread, unknown=unknown)
