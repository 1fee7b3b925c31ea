"""Sheets of the three-group herd's inputs, with their coefficients when those are shown."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid import BLANK_CELL, Cell, Sheet, form_sheet
from dynmod_qt.model.herd import GROUPS, STEP_TOLERANCE, STEPS_PER_YEAR
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.parameter import SEX_NAMES
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import exact

_SHORT_AGES = {"J": N_("Juv."), "S": N_("Sub-ad."), "A": N_("Adult")}


@dataclass(frozen=True)
class GroupRow:
    title: str
    cell: Callable[[str], Cell]
    for_all: Cell = BLANK_CELL


def shows_coefficients(document: Document) -> bool:
    """Coefficients that are in use are never hidden."""
    return document.show_coefficients or "coefficients" in document.scenario.values.sections


def actual_text(document: Document, path: str) -> str:
    """Reference × coefficient, or nothing while either is not a number."""
    if any(isinstance(document.get(each), str) for each in (path, coefficient_path(path))):
        return ""
    value = actual(document.scenario.values, path)
    return parameter(path).show(value, digits=4 if value is None or abs(value) < 1000 else 10)


def months_in(document: Document, group: str) -> float | None:
    """The group's duration as the model takes it."""
    months, step = document.get(f"herd.duration_months.{group}"), document.get("herd.step", "month")
    if not isinstance(months, int | float) or not 0 < months < 1e6 or step not in STEPS_PER_YEAR:
        return None
    per_month = STEPS_PER_YEAR[step] / 12
    exact_ages = document.get("herd.ageing") == "exact"
    return int(months * per_month + 0.5 + STEP_TOLERANCE) / per_month if exact_ages else months


def rate_period(document: Document, group: str) -> str:
    months = months_in(document, group)
    if months is None:
        return ""
    return _("1 year") if months >= 12 - STEP_TOLERANCE else _("{months} mo.", months=exact(months, digits=3))


def period_help(document: Document, group: str) -> str:
    months = months_in(document, group)
    if months is None or months >= 12 - STEP_TOLERANCE:
        return _("For this group, it is per year.")
    return _(
        "This group lasts under a year, so it is over its whole {period}", period=rate_period(document, group)
    )


def input_rows(document: Document, path: str, cell: Callable[[str], Cell] | None = None) -> list[GroupRow]:
    """A parameter's row, then its coefficient's and its actual value's. `cell` replaces the inputs."""
    declared = parameter(f"{path}.FJ")
    cell = cell or (lambda group: Cell(paths=(f"{path}.{group}",)))
    rows = [GroupRow(declared.heading(document.scenario.currency), cell)]
    if declared.takes_coefficient and shows_coefficients(document):
        typed = {group: coefficient_path(f"{path}.{group}") for group in GROUPS if cell(group).paths}
        rows += [
            GroupRow(
                f"    {_('× coefficient')}",
                lambda group: Cell(paths=(typed[group],)) if group in typed else BLANK_CELL,
                Cell(paths=tuple(typed.values())),
            ),
            GroupRow(
                f"    {_('= actual')}",
                lambda group: (
                    Cell(actual_text(document, f"{path}.{group}")) if group in typed else BLANK_CELL
                ),
            ),
        ]
    return rows


def group_sheet(rows: Sequence[GroupRow]) -> Sheet:
    columns = [f"{_(SEX_NAMES[group[0]])}\n{_(_SHORT_AGES[group[1]])}" for group in GROUPS]
    columns += [_("All")] * any(row.for_all.paths for row in rows)

    def cell(row: int, column: int) -> Cell:
        return rows[row].cell(GROUPS[column]) if column < len(GROUPS) else rows[row].for_all

    return Sheet(columns, [row.title for row in rows], cell)


def single_values_sheet(document: Document, paths: Sequence[str]) -> Sheet:
    form = form_sheet(document, paths)
    if not shows_coefficients(document) or not any(parameter(path).takes_coefficient for path in paths):
        return form

    def cell(row: int, column: int) -> Cell:
        path = paths[row]
        if column and not parameter(path).takes_coefficient:
            return BLANK_CELL
        return (
            Cell(actual_text(document, path))
            if column == 2
            else Cell(paths=((path, coefficient_path(path))[column],))
        )

    return Sheet([_("Reference"), _("× coefficient"), _("= actual")], form.rows, cell)
