"""Joins GLEAM's table of cohorts to its table of herds."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from dynmod_qt.files.batch.columns import COHORT, COHORT_KEYS, HERD_ID
from dynmod_qt.files.tables.table import CellProblem, Rule, Table
from dynmod_qt.model.arrays import Integers
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.text.direction import isolated
from dynmod_qt.text.language import _
from dynmod_qt.text.quoting import listed, quoted

JOINED_PATHS = tuple(f"herd.{key}.{group}" for key in COHORT_KEYS.values() for group in GROUPS)
_WHOLE_WITH_POINT = re.compile(r"^(\d+)[.,]0$")


def with_cohorts(herds: Table, cohorts: Table) -> Table:
    """The herds with their groups' rates. A fault in a cohort is a problem of its herd."""
    if HERD_ID.path not in herds.values:
        return herds
    identifiers = _identifiers(herds)
    numbers = {name: number for number, name in enumerate(dict.fromkeys(identifiers))}
    herd = np.array([numbers[name] for name in identifiers], np.intp)
    owners = _identifiers(cohorts)
    owner = np.array([numbers.get(name, -1) if name else -1 for name in owners], np.intp)
    named = ~herds.faulty[HERD_ID.path]
    values, rules = dict(herds.values), list(herds.rules)
    # A herd that lacks a group is pointed to any row of its own whose group could not be read.
    unclear = np.flatnonzero(cohorts.faulty[COHORT.path] & (owner >= 0))
    for group in GROUPS:
        rows = np.flatnonzero((cohorts.values[COHORT.path] == group) & (owner >= 0))
        counts = np.bincount(owner[rows], minlength=len(numbers))[herd]
        row_of_herd = np.full(len(numbers), -1, np.intp)
        row_of_herd[owner[unclear]] = unclear
        row_of_herd[owner[rows]] = rows
        row = row_of_herd[herd]
        usable = (counts == 1) & ~cohorts.bad[row]
        for name, key in COHORT_KEYS.items():
            values[f"herd.{key}.{group}"] = np.where(usable, cohorts.values[name][row], np.nan)
        rules.append(Rule(named & ~usable, partial(_problem, herds, cohorts, group, counts, row)))
    strays = dict.fromkeys(name or "" for name in owners if not name or name not in numbers)
    remarks = [*herds.remarks, *cohorts.layout.notes, *cohorts.remarks]
    if strays:
        remarks.append(
            _("Cohorts left out, whose herd is not in the table of herds: {names}.", names=listed(strays))
        )
    return replace(
        herds,
        values=values,
        rules=tuple(rules),
        decisions=herds.decisions + cohorts.decisions,
        remarks=remarks,
    )


def _identifiers(table: Table) -> list[str | None]:
    """Some programs write herd 7 as 7.0."""
    names = table.values[HERD_ID.path].tolist()
    return [name and _WHOLE_WITH_POINT.sub(r"\1", name) for name in names]


def _problem(
    herds: Table, cohorts: Table, group: str, counts: Integers, rows: Integers, herd: int
) -> CellProblem:
    if counts[herd] <= 1 and rows[herd] >= 0:
        problems = cohorts.row_problems(int(rows[herd]))
        messages = [problems[0].message, *map(str, problems[1:])]
        return CellProblem(
            herd, "", f"{isolated(cohorts.place)}, {problems[0].cell} ({group})", " ".join(messages)
        )
    message = _(
        "Herd {name} needs one row for {group} in {table}, and has {count}.",
        name=quoted(str(herds.value(herd, HERD_ID.path))),
        group=group,
        table=cohorts.place,
        count=int(counts[herd]),
    )
    return CellProblem(herd, HERD_ID.path, herds.cell_name(herd, HERD_ID.path), message)
