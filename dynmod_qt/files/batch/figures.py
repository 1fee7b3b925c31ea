"""Weights, prices and nutrition in a table of herds. A fault in them only costs a row its production."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from dynmod_qt.analysis.batch import species_of_rows
from dynmod_qt.analysis.batch_production import FIGURE_PATHS
from dynmod_qt.files.tables.choices import merged
from dynmod_qt.files.tables.table import CellProblem, Rule, Table
from dynmod_qt.model.arrays import Mask
from dynmod_qt.study.places import placed
from dynmod_qt.study.section import missing_beside
from dynmod_qt.study.sections import herd, nutrition, production
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import WHOLE
from dynmod_qt.text.quoting import listed


class Figures:
    def __init__(self, table: Table) -> None:
        self._table = table
        self.questions = merged(
            decision
            for decision in table.decisions
            if not decision.reading and decision.paths[0] in FIGURE_PATHS
        )
        self.in_doubt = {path for question in self.questions for path in question.paths}

    @cached_property
    def checked(self) -> Table:
        """The table with these columns alone, held to the rules that they have in the window."""
        table = self._table
        paths = FIGURE_PATHS | ({herd.SPECIES.path} if nutrition.is_asked(table.values) else set())
        columns = tuple(replace(column, is_lenient=False) for column in table.layout.columns)
        return replace(
            table,
            layout=replace(table.layout, columns=columns),
            values={path: values for path, values in table.values.items() if path in paths},
            overlong=[],
            rules=tuple(self._rules()),
        )

    def problem(self, row: int) -> str:
        """Why a row that has results lacks its production or its methane, or "" if it does not."""
        if self.checked.bad[row]:
            return " ".join(map(str, self.checked.row_problems(row)))
        return placed(self._table.cell_name(row), self._obstacle(row)) if self._lacks_methane[row] else ""

    @property
    def has_problem(self) -> Mask:
        return self.checked.bad | self._lacks_methane

    def notes(self) -> Iterator[str]:
        for question in self.questions:
            yield f"{question.message()} {_('Until that is settled, production is left empty.')}"

    def caution(self) -> str:
        rows = np.flatnonzero(self.has_problem & ~self._table.bad)
        if not len(rows):
            return ""
        return _(
            "Rows that lack their production or their methane: {count}. The first: {problem}",
            count=WHOLE(len(rows)),
            problem=self.problem(int(rows[0]))[:400],
        )

    @cached_property
    def _lacks_methane(self) -> Mask:
        values, count = self._table.values, len(self._table)
        if not nutrition.is_asked(values):
            return np.zeros(count, bool)
        is_ruminant = np.isin(species_of_rows(values, count).astype(str), list(nutrition.SPECIES.choices))
        return ~(is_ruminant & self._filled(production.WEIGHT.paths[0]))

    def _obstacle(self, row: int) -> str:
        values = self._row(row, (herd.SPECIES.path, nutrition.SPECIES.path, *production.WEIGHT.paths))
        if nutrition.species_of(values) is None:
            return _("Intake and methane need the species. Give it in a column named “species”.")
        return nutrition.obstacle(values)

    def _row(self, row: int, paths: tuple[str, ...]) -> Values:
        entries = {path: self._table.entry(row, path) for path in paths}
        return Values({path: entry for path, entry in entries.items() if entry is not None})

    def _filled(self, path: str) -> Mask:
        table = self._table
        if path not in table.values:
            return np.zeros(len(table), bool)
        return ~np.isnan(table.values[path]) | table.faulty[path]

    def _rules(self) -> Iterator[Rule]:
        table = self._table

        def incomplete(index: int, row: int) -> CellProblem:
            cells = production.GIVEN_TOGETHER[index]
            problem = next(missing_beside(cells, self._row(row, tuple(cell.path for cell in cells))))
            return CellProblem(row, problem.path, table.cell_name(row, problem.path), problem.message)

        def doubtful(headers: tuple[str, ...], row: int) -> CellProblem:
            message = _("{columns} can be read in two ways.", columns=listed(headers))
            return CellProblem(row, "", table.cell_name(row), message)

        for index, cells in enumerate(production.GIVEN_TOGETHER):
            filled = np.array([self._filled(cell.path) for cell in cells])
            yield Rule(np.asarray(filled.any(axis=0) & ~filled.all(axis=0)), partial(incomplete, index))
        for question in self.questions:
            yield Rule(np.ones(len(table), bool), partial(doubtful, question.headers))
