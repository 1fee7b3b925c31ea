"""The usual sheets: a form, an editable table and a table of results."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from dynmod_qt.gui.grid.sheet import Cell, Sheet
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.report.page import Table
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.parameter import Kind, Parameter
from dynmod_qt.study.values import cell_path
from dynmod_qt.text.numbers import Format, exact

_MOST_TITLED_ROWS = 300
_MOST_CHOICES = 200
# A list translates its labels. This invisible mark keeps the user's own words as they are.
_UNTRANSLATED = "\u200b"


def column_sheet(titles: Sequence[str], cells: Sequence[Cell]) -> Sheet:
    """One untitled column, with a title for each cell."""
    return Sheet([""], titles, lambda row, column: cells[row])


def form_sheet(document: StudyView, paths: Sequence[str]) -> Sheet:
    """A row for each parameter."""
    titles = [parameter(path).heading(document.scenario.currency) for path in paths]
    return column_sheet(titles, [Cell(paths=(path,)) for path in paths])


def strip_sheet(paths: Sequence[str]) -> Sheet:
    """A column for each parameter, where height is short."""
    titles = [parameter(path).heading() for path in paths]
    return Sheet(titles, [""], lambda row, column: Cell(paths=(paths[column],)))


def table_sheet(document: StudyView, path: str, titles: Mapping[str, str] | None = None) -> Sheet:
    """A table parameter, or the columns that `titles` names, with a blank row at the end for a new entry."""
    if titles is None:
        titles = {
            column.path: column.heading(document.scenario.currency) for column in parameter(path).columns
        }
    columns = list(titles)
    return Sheet(
        list(titles.values()),
        len(document.get(path) or ()) + 1,
        lambda row, column: Cell(paths=(cell_path(path, row, columns[column]),)),
        table=path,
    )


def name_cell(declared: Parameter, names: Iterable[str], grey: str | None) -> Cell:
    choices = {name: name + _UNTRANSLATED for name in sorted(names)}
    listed = (
        replace(declared, kind=Kind.CHOICE, choices=choices) if 0 < len(choices) <= _MOST_CHOICES else None
    )
    return Cell(grey or "", (declared.path,), parameter=listed)


def number_cell(number: float | None, style: Format, strong: bool = False) -> Cell:
    """Shown rounded, and copied with its digits."""
    if number is None or not math.isfinite(number):
        copied = ""
    elif style.percent:
        copied = exact(number * 100, grouped=False, digits=12) + "%"
    else:
        copied = exact(number, grouped=False, digits=12)
    return Cell(style(number), copied=copied, strong=strong)


def result_sheet(table: Table) -> Sheet:
    """The first column titles the rows, and so stays in sight, unless the table is long."""
    first = 1 if len(table.rows) <= _MOST_TITLED_ROWS else 0

    def cell(row: int, column: int) -> Cell:
        value, style = table.cell(row, column + first)
        strong = table.rows[row].strong
        if isinstance(value, str):
            return Cell(value, is_text=True, strong=strong)
        return number_cell(value, style, strong)

    return Sheet(
        [column.title for column in table.columns[first:]],
        [table.text(row, 0) for row in range(len(table.rows))] if first else len(table.rows),
        cell,
        corner=table.columns[0].title if first else "",
        strong_rows={index for index, row in enumerate(table.rows) if row.strong} if first else (),
    )
