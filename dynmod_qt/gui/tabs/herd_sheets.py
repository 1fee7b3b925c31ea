"""Sheets of the three-group herd's inputs, with their coefficients when those are shown."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

from dynmod_qt.gui.grid import BLANK_CELL, Cell, Sheet, form_sheet
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.model.herd import AGES, GROUPS, SEXES, STEP_TOLERANCE, STEPS_PER_YEAR, steps_in
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.parameter import SEX_NAMES, Parameter
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.study.sections.herd import AGEING, CULLING, DURATION, OFFTAKE, STEP
from dynmod_qt.study.species_words import Words, words_for
from dynmod_qt.study.values import Scalar
from dynmod_qt.text.arithmetic import YEAR
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import exact

_SHORT_AGES = {"J": N_("Juv."), "S": N_("Sub-ad."), "A": N_("Adult")}
_LONGEST_COLUMN_NAME = 18
_BY_CULLING = {
    OFFTAKE.path: (
        N_("It leaves out the animals culled for age, who go on top of it."),
        N_("It holds the old animals too: none are culled for age on top of it."),
    ),
    DURATION.path: (
        N_("Adults are culled at its end."),
        N_("Adults leave only by death or offtake here, so they are not culled at its end."),
    ),
}


@dataclass(frozen=True)
class GroupRow:
    title: str
    cell: Callable[[str], Cell]
    for_all: Cell = BLANK_CELL


@dataclass(frozen=True)
class _EndAge(Parameter):
    """A duration that is shown and typed as the age at its end, in years."""

    earlier: tuple[tuple[str, float], ...] = ()
    """The paths and months of the younger groups of this sex."""

    @property
    def start(self) -> float:
        return sum(months for _path, months in self.earlier)

    def beside(self, others: Mapping[str, Any]) -> Parameter:
        typed = {path: months for path, months in others.items() if isinstance(months, int | float)}
        return replace(self, earlier=tuple((path, typed.get(path, months)) for path, months in self.earlier))

    def read(self, text: str) -> Scalar | None:
        years = super().read(text)
        return round(years * YEAR - self.start, 9) if isinstance(years, int | float) else years

    def show(self, value: Scalar | None, digits: int = 15) -> str:
        if isinstance(value, int | float):
            return super().show((self.start + value) / YEAR, digits if digits == 15 else 3)
        return super().show(value)


@lru_cache(maxsize=64)
def _end_age(group: str, earlier: tuple[tuple[str, float], ...]) -> _EndAge:
    declaration = parameter(DURATION.path_of(group)).declaration(
        label=N_("Age at the end"),
        unit=N_("years"),
        help=N_("The culling age. Type it as 8 years or 96 months, and the duration follows.")
        if group.endswith("A")
        else N_("Type an age, such as 8 years or 14 months, and the duration follows."),
    )
    return _EndAge(**declaration, earlier=earlier)


def end_age_row(document: StudyView) -> GroupRow:
    return GroupRow(_end_age(GROUPS[0], ()).heading(), partial(_end_age_cell, document))


def _end_age_cell(document: StudyView, group: str) -> Cell:
    sex, age = tuple(group)
    paths = [DURATION.path_of(sex + younger) for younger in AGES[: AGES.index(age)]]
    earlier = tuple((path, document.get(path)) for path in paths)
    if not all(isinstance(months, int | float) for _path, months in earlier):
        return BLANK_CELL
    declared = _end_age(group, earlier)
    if age == "A" and document.get(CULLING.path) == "in_offtake":
        about = _(
            "No age is set, because the offtake already holds the old animals. To cull them at an age, "
            "change “Old animals” under “Time step and ageing”, and take them out of the offtake."
        )
        return Cell(_("no limit"), help=about, muted=True)
    return Cell(paths=(declared.path,), parameter=declared, restates=True)


def shows_coefficients(document: StudyView) -> bool:
    """Coefficients that are in use are never hidden."""
    return document.show_coefficients or "coefficients" in document.scenario.values.sections


def actual_text(document: StudyView, path: str, in_full: bool = False) -> str:
    """Reference × coefficient, or nothing while either is not a number."""
    if any(isinstance(document.get(factor), str) for factor in (path, coefficient_path(path))):
        return ""
    value = actual(document.scenario.values, path)
    is_short = not in_full and (value is None or abs(value) < 1000)
    return parameter(path).show(value, digits=4 if is_short else 12)


def months_in(document: StudyView, group: str) -> float | None:
    """The group's duration as the model takes it."""
    months, step = document.get(DURATION.path_of(group)), document.get(STEP.path, STEP.default)
    if not isinstance(months, int | float) or not 0 < months < 1e6 or step not in STEPS_PER_YEAR:
        return None
    if document.get(AGEING.path) != "exact":
        return months
    return (
        float(steps_in(np.array(months), STEPS_PER_YEAR[step], exact_ageing=True)) * 12 / STEPS_PER_YEAR[step]
    )


def rate_period(document: StudyView, group: str) -> str:
    months = months_in(document, group)
    if months is None:
        return ""
    return _("1 year") if months >= 12 - STEP_TOLERANCE else _("{months} mo.", months=exact(months, digits=3))


def period_help(document: StudyView, group: str) -> str:
    months = months_in(document, group)
    if months is None or months >= 12 - STEP_TOLERANCE:
        return _("For this group, it is per year.")
    return _(
        "This group lasts under a year, so it is over its whole {period}", period=rate_period(document, group)
    )


def rate_help(document: StudyView, rate: Parameter, group: str) -> str:
    """With what depends on the group, and on how old animals leave."""
    parts = [period_help(document, group)] if rate.over_group_period else []
    if group in ("FA", "MA") and rate.row_path in _BY_CULLING:
        by_age, in_offtake = _BY_CULLING[rate.row_path]
        parts.append(_(in_offtake if document.get(CULLING.path) == "in_offtake" else by_age))
    return " ".join([_(rate.help), *parts]) if parts else ""


def input_rows(
    document: StudyView, declared: Parameter, cell: Callable[[str], Cell] | None = None
) -> list[GroupRow]:
    """A parameter's row, then its coefficient's and its actual value's. `cell` replaces the inputs."""
    cell = cell or (lambda group: Cell(paths=(declared.path_of(group),)))
    rows = [GroupRow(declared.heading(document.scenario.currency), cell)]
    if declared.takes_coefficient and shows_coefficients(document):
        typed = {group: coefficient_path(declared.path_of(group)) for group in GROUPS if cell(group).paths}
        rows += [
            GroupRow(
                f"    {_('× coefficient')}",
                lambda group: Cell(paths=(typed[group],)) if group in typed else BLANK_CELL,
                Cell(paths=tuple(typed.values())),
            ),
            GroupRow(
                f"    {_('= actual')}",
                lambda group: (
                    Cell(actual_text(document, declared.path_of(group))) if group in typed else BLANK_CELL
                ),
            ),
        ]
    return rows


def _group_column(sex: str, age: str, words: Words) -> str:
    name = words.group(sex + age) if words.fit_six_columns else _(_SHORT_AGES[age])
    if len(name) > _LONGEST_COLUMN_NAME:
        name = words.ages()[AGES.index(age)]
    return f"{_(SEX_NAMES[sex])}\n{name}"


def group_sheet(document: StudyView, rows: Sequence[GroupRow]) -> Sheet:
    words = words_for(document.scenario.values)
    columns = [_group_column(sex, age, words) for sex in SEXES for age in AGES]
    if any(row.for_all.paths for row in rows):
        columns.append(_("All"))

    def cell(row: int, column: int) -> Cell:
        return rows[row].cell(GROUPS[column]) if column < len(GROUPS) else rows[row].for_all

    return Sheet(columns, [row.title for row in rows], cell)


def single_values_sheet(document: StudyView, paths: Sequence[str]) -> Sheet:
    form = form_sheet(document, paths)
    if not shows_coefficients(document) or not any(parameter(path).takes_coefficient for path in paths):
        return form

    def cell(row: int, column: int) -> Cell:
        path = paths[row]
        if column and not parameter(path).takes_coefficient:
            return BLANK_CELL
        inputs = (path, coefficient_path(path))
        return Cell(paths=(inputs[column],)) if column < len(inputs) else Cell(actual_text(document, path))

    return Sheet([_("Reference"), _("× coefficient"), _("= actual")], form.rows, cell)
