"""Parturitions kept with a row for each young."""

from dataclasses import replace

import numpy as np

from dynmod_qt.files.tables.cell_text import cell_text
from dynmod_qt.files.tables.choices import AS_ASKED, Decision, Doubt
from dynmod_qt.files.tables.table import Table
from dynmod_qt.text.language import _
from dynmod_qt.text.quoting import quoted

_FEW_SLIPS = 0.03
_YOUNG = ("born_alive", "stillborn")


def as_litters(table: Table) -> Table:
    """Rows with the same dam and date become one, if they are the young of a litter."""
    if not {"dam", "date"} <= table.layout.matches.keys():
        return table
    young = sum(
        (np.nan_to_num(table.values[path]) for path in _YOUNG if path in table.values), np.zeros(len(table))
    )
    litters = _repeats(table)
    by_young = [rows for rows in litters if young[rows].max() <= 1]
    sized = [rows for rows in litters if (young[rows] == len(rows)).all()]
    has_litter_sizes = bool((young > 1).any())
    litters = sized if has_litter_sizes else by_young
    if not litters:
        return table
    decision = _decision(table, litters)
    table = replace(table, decisions=[*table.decisions, decision])
    if decision.reading != "young":
        return table
    values = {"born_alive": np.ones(len(table)), **table.values}
    kept = np.ones(len(table), bool)
    for first, *others in litters:
        kept[others] = False
        for path in (path for path in _YOUNG if path in values and not has_litter_sizes):
            counts = values[path][[first, *others]]
            values[path][first] = np.nan if np.isnan(counts).all() else np.nansum(counts)
    place = (np.cumsum(kept) - 1).tolist()
    return replace(
        table,
        sheet_rows=table.sheet_rows[kept],
        values={path: values[path][kept] for path in table.parameters if path in values},
        unread={
            path: {place[row]: cell for row, cell in cells.items()} for path, cells in table.unread.items()
        },
        overlong=[place[row] for row in table.overlong],
    )


def _repeats(table: Table) -> list[list[int]]:
    events: dict[tuple[str, ...], list[int]] = {}
    columns = [
        table.values[path].tolist() for path in ("dam", "date", "herd", "outcome") if path in table.values
    ]
    for row, event in enumerate(zip(*columns, strict=True)):
        if event[0] and event[1] and not table.bad[row]:
            events.setdefault(event, []).append(row)
    return [rows for rows in events.values() if len(rows) > 1]


def _decision(table: Table, litters: list[list[int]]) -> Decision:
    reading, reason = table.choices.reading(Doubt.REPEATS, "dam"), _(AS_ASKED)
    if not reading:
        telling = (
            header
            for header, cells in table.other_columns().items()
            if 2 * sum(len({cell_text(cells[row]) for row in rows}) == len(rows) for rows in litters)
            > len(litters)
        )
        if header := next(telling, ""):
            reading, reason = "young", _("as {header} tells such rows apart", header=quoted(header))
        elif len(litters) <= max(1, _FEW_SLIPS * len(table)):
            reading, reason = "slips", _("as few rows repeat a dam and a date")
        else:
            reason = _("as many rows repeat a dam and a date")
    return Decision(Doubt.REPEATS, ("dam",), (table.layout.header("dam"),), reading, reason)
