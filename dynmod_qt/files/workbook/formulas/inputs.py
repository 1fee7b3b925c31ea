"""The values that the formulas use, in the place of `study.inputs.Inputs`, and what is wrong with them."""

from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np

from dynmod_qt.files.workbook.formulas import checks
from dynmod_qt.files.workbook.formulas.cells import Cells, is_choice
from dynmod_qt.files.workbook.formulas.workings import Workings
from dynmod_qt.files.workbook.terms import (
    Operand,
    Term,
    both,
    either,
    is_number,
    negation,
    terms,
    where,
)
from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import STEP_TOLERANCE, STEPS_PER_YEAR
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.inputs import Inputs, actual
from dynmod_qt.study.parameter import Parameter, cells_of
from dynmod_qt.study.sections import herd, nutrition, production, proj
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.study.sections.compare import ROLE
from dynmod_qt.text.language import _

_NEEDED_ONCE_GIVEN = {path for unit in production.UNITS for row in unit.figures for path in row.paths}
_TOGETHER = [
    [cell.path for cell in cells] for cells in (*production.GIVEN_TOGETHER, proj.PASTURE_GIVEN_TOGETHER)
]
_ALWAYS_THERE = (*production.UPKEEP.paths, proj.COST_PER_HEAD.path, *proj.GIFTS.paths)


class CellInputs(Inputs):
    """Arrays of terms, by path. What is given is what was given at export."""

    def __init__(self, cells: Cells, used: Mapping[str, Operand], years: int | None = None) -> None:
        super().__init__(cells.scenario.values, years)
        self._used = used

    def __contains__(self, path: object) -> bool:
        return path in _ALWAYS_THERE or super().__contains__(path)

    def array(self, row: Parameter) -> Array:
        by_cell = np.moveaxis(terms([self._used[path] for path in row.paths]), 0, -1)
        return by_cell.reshape(*by_cell.shape[:-1], 2, 3) if row.by_group else terms(by_cell[..., 0])[()]

    def _or_zero(self, row: Parameter) -> Array:
        return self.array(row)


class HerdCells:
    """Writes one row for each input: as typed, as used, and its problem."""

    def __init__(self, cells: Cells, work: Workings) -> None:
        self.cells, self._work, self.values = cells, work, cells.scenario.values
        self.typed: dict[str, Term] = {}
        self.used: dict[str, Operand] = {}
        self.steps_per_year = STEPS_PER_YEAR[actual(self.values, herd.STEP.path)]
        own_units = map(production.own_unit_rows, production.own_unit_numbers(self.values))
        rows: tuple[Parameter, ...] = (
            *herd.RATES,
            *production.ROWS,
            *(per_head for _name, per_head in own_units),
        )
        if nutrition.is_estimated(self.values):
            rows += tuple(entry.beside(self.values) for entry in nutrition.NUMBERS)
        self.problem = self.read(_("The herd's inputs"), (*cells_of(rows), herd.CULLING), self._herd_problems)
        self.inputs = CellInputs(cells, self.used)

    @property
    def culls_by_age(self) -> Term:
        return self.used[herd.CULLING.path]

    def read(
        self,
        title: str,
        declared: Iterable[Parameter],
        more: Callable[[], Iterable[tuple[str, Term]]] = tuple,
    ) -> Term:
        """Gives the first problem among these inputs, and among those that `more` then finds."""
        work, declared = self._work, list(declared)
        work.block(title, [_("As typed"), _("As used"), _("Problem")])
        labels = [self._label(cell) for cell in declared]
        for cell, label in zip(declared, labels, strict=True):
            self.typed[cell.path] = work.cell(label, self.cells.typed(cell.path))
            if cell.takes_coefficient:
                path = coefficient_path(cell.path)
                self.typed[path] = work.cell(self._label(parameter(path)), self.cells.typed(path))
            self.used[cell.path] = work.cell(label, self._as_used(cell), 1)
        problems = [work.cell(label, problem, 2) for label, problem in self._problems(declared)]
        problems += [work.cell(label, problem, 2) for label, problem in more()]
        return work.first_problem(_("First problem"), problems)

    def _label(self, cell: Parameter) -> str:
        return f"{self._work.words.reworded(cell.title())} [{cell.path}]"

    def _as_used(self, cell: Parameter) -> Operand:
        typed = self.typed[cell.path]
        if cell is herd.CULLING:
            return is_choice(typed, cell, "by_age")
        if not cell.is_number:
            return typed
        number = where(is_number(typed), typed, cell.default or 0)
        if cell.takes_coefficient:
            coefficient = self.typed[coefficient_path(cell.path)]
            return number * where(is_number(coefficient), coefficient, 1)
        return number

    def _problems(self, declared: list[Parameter]) -> Iterator[tuple[str, Term]]:
        words = self._work.words
        for cell in declared:
            typed, used = self.typed[cell.path], self.used[cell.path]
            is_sound = checks.is_valid(typed, cell, self._is_needed(cell))
            problem = checks.unless(is_sound, checks.bad_value(cell, words))
            if cell.takes_coefficient:
                is_too_far = both(is_sound, is_number(typed), negation(checks.within(used, cell.bounds)))
                problem = where(is_too_far, checks.bad_product(cell, words), problem)
            yield self._label(cell), problem
            if cell.takes_coefficient:
                factor = parameter(coefficient_path(cell.path))
                is_sound = checks.is_valid(self.typed[factor.path], factor)
                yield self._label(factor), checks.unless(is_sound, checks.bad_value(factor, words))

    def _is_needed(self, cell: Parameter) -> Operand:
        """A figure whose results are on show must stay, and some figures only go together."""
        if cell.path in self.values and cell.path in _NEEDED_ONCE_GIVEN:
            return True
        together = next((paths for paths in _TOGETHER if cell.path in paths), ())
        return either(*(is_number(self.typed[path]) for path in together)) if together else False

    def _herd_problems(self) -> Iterator[tuple[str, Term]]:
        shortest = 12 / self.steps_per_year * (1 - STEP_TOLERANCE)
        message = _("A group lasts less than one time step. Lengthen its duration.")
        long_enough = both(*(self.used[path] >= shortest for path in herd.DURATION.paths))
        yield _("Each group lasts a step or more"), checks.unless(long_enough, message)
        for setting in (herd.STEP, herd.AGEING, ROLE):
            yield setting.title(), checks.set_at_export(self.cells, [setting.path], setting.title())
        if nutrition.is_estimated(self.values):
            for setting in (nutrition.GRAZING, nutrition.SPECIES, herd.SPECIES):
                yield setting.title(), checks.set_at_export(self.cells, [setting.path], setting.title())
        if "interview" in self.values.sections:
            prefix = self.cells.name("interview.")
            counts = [path for name, path in self.cells.book.paths.items() if name.startswith(prefix)]
            yield _("The herder's counts"), checks.set_at_export(self.cells, counts, _("The herder's counts"))
