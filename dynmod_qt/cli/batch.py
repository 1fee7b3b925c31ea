"""`dynmod batch TABLE [TABLE] -o OUT`."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

import numpy as np

from dynmod_qt.cli.output import NO_SOLUTION, progress_line
from dynmod_qt.cli.table_options import add_table_arguments, require_answers, say_notes, table_choices
from dynmod_qt.files.batch.columns import herd_columns
from dynmod_qt.files.batch.output import write_batch, write_sums
from dynmod_qt.files.batch.reading import read_herds
from dynmod_qt.files.batch.run import run_table
from dynmod_qt.files.batch.sums import add_up
from dynmod_qt.files.disk import refuse_to_replace_input
from dynmod_qt.files.opening import load_valid_study
from dynmod_qt.files.tables.source import open_table
from dynmod_qt.files.tables.writing import check_table_name
from dynmod_qt.progress import part_of
from dynmod_qt.report.terminal import printable
from dynmod_qt.study.places import placed
from dynmod_qt.text.language import _

_PROBLEMS_SHOWN = 3


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "tables",
        nargs="+",
        type=Path,
        metavar=_("TABLE"),
        help=_("a table with one herd a row, or GLEAM's two tables of herds and cohorts"),
    )
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        type=Path,
        metavar=_("OUT"),
        help=_("the .csv or .xlsx file to write"),
    )
    parser.add_argument(
        "--like",
        type=Path,
        metavar=_("FILE"),
        help=_("a study whose first scenario gives what the table lacks"),
    )
    parser.add_argument(
        "--sum-by",
        action="append",
        default=[],
        metavar=_("COLUMN"),
        help=_("write the sums by this column in place of the rows; repeat it for several"),
    )
    add_table_arguments(parser)


def main(options: Namespace) -> int:
    check_table_name(options.output)
    refuse_to_replace_input(options.output, [*options.tables, *filter(None, [options.like])])
    choices = table_choices(options, herd_columns(with_id=len(options.tables) > 1))
    like = load_valid_study(options.like).scenarios[0] if options.like else None
    choices = replace(choices, borrows=like is not None)
    with progress_line() as progress:
        opening = part_of(progress, 0, 5)
        count = len(options.tables)
        sources = [open_table(path, part_of(opening, i, count)) for i, path in enumerate(options.tables)]
        table = read_herds(sources, choices, lambda share: progress(0.2 + 0.3 * share), like)
        say_notes(table, table.unused_note())
        require_answers(table)
        batch = run_table(table, part_of(progress, 5, 10))
        if options.sum_by:
            write_sums(add_up(batch, options.sum_by), options.output)
        else:
            write_batch(batch, options.output, lambda share: progress(0.6 + 0.4 * share))
    for row in np.flatnonzero(~batch.results.solved)[:_PROBLEMS_SHOWN].tolist():
        problem = batch.problem(row) if table.bad[row] else placed(table.cell_name(row), batch.problem(row))
        print(printable(f"{table.place}, {problem}"), file=sys.stderr)
    for row in np.flatnonzero(batch.lacks_production)[:_PROBLEMS_SHOWN].tolist():
        print(printable(f"{table.place}, {batch.production_problem(row)}"), file=sys.stderr)
    print(batch.summary())
    return 0 if batch.results.solved.any() else NO_SOLUTION
