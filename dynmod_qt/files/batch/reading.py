"""Reads a table of herds, and checks each row by the rules that hold in the window."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from dynmod_qt.analysis.batch import HEAD_KEYS, RATE_KEYS, SOLVED_KEYS, choosing, holding
from dynmod_qt.analysis.batch_production import PRODUCTION_KEYS
from dynmod_qt.errors import InputError
from dynmod_qt.files.batch.cohorts import JOINED_PATHS, with_cohorts
from dynmod_qt.files.batch.columns import (
    COHORT,
    HERD_ID,
    MAIN_FIGURES,
    OFFTAKE_SOLVED_BY,
    cohort_columns,
    herd_columns,
    is_gleam,
)
from dynmod_qt.files.batch.figures import Figures
from dynmod_qt.files.batch.lending import lent_values, other_species
from dynmod_qt.files.tables.choices import Choices
from dynmod_qt.files.tables.layout import TableLayout, find_layout
from dynmod_qt.files.tables.reader import read_layout
from dynmod_qt.files.tables.source import Source
from dynmod_qt.files.tables.table import CellProblem, Rule, Table
from dynmod_qt.model.arrays import Mask
from dynmod_qt.model.herd import STEPS_PER_YEAR
from dynmod_qt.progress import Progress, no_progress, part_of
from dynmod_qt.study.catalogue import SECTIONS, parameter
from dynmod_qt.study.places import placed
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections.herd import DURATIONS, STEP, lasts_a_step
from dynmod_qt.study.sections.steady import GROWTH, HOLD, SIZE
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import _

PROBLEM_KEY, PRODUCTION_PROBLEM_KEY = "problem", "production_problem"
_HELD_FEMALES = next(hold.path for hold in HOLD if hold.required)


def read_herds(
    sources: Sequence[Source],
    choices: Choices | None = None,
    progress: Progress = no_progress,
    like: Scenario | None = None,
) -> Table:
    """One table with a herd a row, or GLEAM's tables of herds and of cohorts in either order.

    `like` lends what the table lacks, where the choices say so.
    """
    choices = choices or Choices()
    source, cohort_layout = _tell_apart(sources, choices)
    layout = find_layout(source, herd_columns(), choices)
    gleam = cohort_layout is not None or is_gleam(layout.headers)
    if gleam:
        columns = herd_columns(gleam=True, with_id=cohort_layout is not None)
        layout = find_layout(source, columns, choices)
        choices = replace(choices, given={STEP.path: "day", **choices.given})
    lender = like if choices.borrows else None
    lent = lent_values(lender, {*layout.matches, *choices.given}) if lender else {}
    lent = {path: value for path, value in lent.items() if not (cohort_layout and path in JOINED_PATHS)}
    choices = replace(choices, given={**lent, **choices.given})
    layout = _fitted(layout, choices, joined=cohort_layout is not None)
    table = read_layout(layout, choices, part_of(progress, 0, 2) if cohort_layout else progress)
    if cohort_layout:
        cohorts = read_layout(cohort_layout, Choices(readings=choices.readings), part_of(progress, 1, 2))
        if problems := cohorts.column_problems():
            raise InputError(*(placed(cohorts.place, problem.message) for problem in problems))
        table = with_cohorts(table, cohorts)
    if gleam and choices.given[STEP.path] == "day":
        table = replace(table, remarks=[_("This is GLEAM's layout: the time step is a day."), *table.remarks])
    rules = (*table.rules, *_needed_values(table), *_short_durations(table))
    table = replace(table, rules=(*rules, *(other_species(table, lender) if lender else ())))
    figures, remarks = Figures(table), table.remarks
    if lender:
        remarks = [_("What the table lacks is taken from “{name}”.", name=lender.name), *remarks]
    return replace(table, remarks=[*remarks, *figures.notes()], caution=figures.caution())


def lacks_its_other_table(source: Source) -> bool:
    """Whether this is only one of GLEAM's two tables."""
    layout = find_layout(source, herd_columns(with_id=True), Choices())
    if any(duration.path in layout.matches for duration in DURATIONS):
        return False
    has_herds = is_gleam(layout.headers) and HERD_ID.path in layout.matches
    return has_herds != (_cohort_layout(source, Choices()) is not None)


def earlier_results(layout: TableLayout) -> set[int]:
    """Where the table is itself the output of a run, the columns that the run added."""
    keys = {*RATE_KEYS, *HEAD_KEYS, PROBLEM_KEY}
    if not keys <= set(layout.headers):
        return set()
    return {
        index
        for index, header in enumerate(layout.headers)
        if header in (*keys, *SOLVED_KEYS, *PRODUCTION_KEYS, PRODUCTION_PROBLEM_KEY)
    }


def _cohort_layout(source: Source, choices: Choices) -> TableLayout | None:
    layout = find_layout(
        source, cohort_columns(), Choices(encoding=choices.encoding, separator=choices.separator)
    )
    return layout if COHORT.path in layout.matches and len(layout.matches) > 3 else None


def _tell_apart(sources: Sequence[Source], choices: Choices) -> tuple[Source, TableLayout | None]:
    cohorts = [_cohort_layout(source, choices) for source in sources]
    if len(sources) == 2 and any(cohorts) and not all(cohorts):
        return (sources[1], cohorts[0]) if cohorts[0] else (sources[0], cohorts[1])
    if len(sources) > 1:
        raise InputError(
            _(
                "Two tables go together only as GLEAM's herds and cohorts, joined by herd_id. "
                "Run other tables one at a time."
            )
        )
    if lacks_its_other_table(sources[0]) and not (choices.given or choices.matches):
        message = _("This is one of GLEAM's two tables, of herds and of cohorts. Give both.")
        raise InputError(placed(sources[0].name, message))
    own = find_layout(sources[0], herd_columns(), choices)
    return sources[0], None if any(duration.path in own.matches for duration in DURATIONS) else cohorts[0]


def _fitted(layout: TableLayout, choices: Choices, joined: bool) -> TableLayout:
    """The layout with only the columns that apply to this table, and only those it cannot lack required."""
    stale = earlier_results(layout)
    found = {path: [index] for path, index in layout.matches.items()} | layout.rivals
    found = {path: [index for index in indices if index not in stale] for path, indices in found.items()}
    held = [hold.path for hold in HOLD if found.get(hold.path) or hold.path in choices.given]
    optional = {OFFTAKE_SOLVED_BY[path] for path in held}
    if held:
        optional.add(SIZE.path)
    else:
        found.pop(GROWTH.path, None)
    if joined:
        optional.update(JOINED_PATHS)
        found = {path: indices for path, indices in found.items() if path not in JOINED_PATHS}
    # Two columns that could be one optional figure both pass through, as the user's own.
    found = {
        path: indices for path, indices in found.items() if len(indices) == 1 or path not in layout.lenient
    }
    offered = {*found, *choices.given, *choices.matches, *(cell.path for cell in MAIN_FIGURES)}
    columns = tuple(
        replace(column, parameter=replace(column.parameter, required=False))
        if column.path in optional
        else column
        for column in layout.columns
        if column.path in offered or not column.is_lenient
    )
    return replace(
        layout,
        columns=columns,
        matches={path: indices[0] for path, indices in found.items() if len(indices) == 1},
        rivals={path: indices for path, indices in found.items() if len(indices) > 1},
    )


def _needed_values(table: Table) -> Iterator[Rule]:
    """Steady1 needs a size, Steady2 the adult females to hold, and a group that is not held its offtake."""
    if not any(hold.path in table.values for hold in HOLD):
        return

    def empty(path: str) -> Mask:
        if path not in table.values:
            return np.ones(len(table), bool)
        return np.isnan(table.values[path]) & ~table.faulty[path]

    def problem(path: str, row: int) -> CellProblem:
        return CellProblem(row, path, table.cell_name(row, path), parameter(path).fault(None) or "")

    holds = holding(table.values, len(table))
    needed = {SIZE.path: ~holds & empty(_HELD_FEMALES), _HELD_FEMALES: holds}
    needed |= {offtake: empty(hold) for hold, offtake in OFFTAKE_SOLVED_BY.items() if hold in table.values}
    yield from (Rule(rows & empty(path), partial(problem, path)) for path, rows in needed.items())


def _short_durations(table: Table) -> Iterator[Rule]:
    def problem(path: str, step: str, row: int) -> CellProblem:
        values = {duration.path: duration.bounds.high for duration in DURATIONS}
        herd = Values({**values, STEP.path: step, path: float(table.values[path][row])})
        message = next(iter(SECTIONS["herd"].check(herd))).message
        return CellProblem(row, path, table.cell_name(row, path), message)

    for step in STEP.choices:
        at_this_step = choosing(table.values, STEP, step, len(table))
        for path in (
            duration.path for duration in DURATIONS if duration.path in table.values and at_this_step.any()
        ):
            months = np.where(table.faulty[path], np.nan, table.values[path])
            too_short = at_this_step & (months > 0) & ~lasts_a_step(months, STEPS_PER_YEAR[step])
            if too_short.any():
                yield Rule(too_short, partial(problem, path, step))
