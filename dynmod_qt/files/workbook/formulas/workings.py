"""The sheet of workings: one labelled quantity a row, with the years or a search's steps across."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from openpyxl.utils import get_column_letter

from dynmod_qt.files.workbook import looks
from dynmod_qt.files.workbook.canvas import Book
from dynmod_qt.files.workbook.terms import IN_WORKINGS, Operand, Term, as_term, terms
from dynmod_qt.model.herd import GROUPS, SEXES
from dynmod_qt.study.parameter import SEX_NAMES
from dynmod_qt.study.species_words import ANY_SPECIES
from dynmod_qt.text.language import _

_LABEL, _NUMBER = replace(looks.LABEL, wrap=False), replace(looks.NUMBER, colour=looks.INK)
_FIRST_COLUMN, _BAND = 2, 12
_LETTERS = [get_column_letter(_FIRST_COLUMN + column) for column in range(128)]


class Workings:
    def __init__(self, book: Book) -> None:
        self._book, self.words = book, ANY_SPECIES
        about = _("How each live result is worked out from the yellow cells.")
        canvas = self.canvas = book.add_sheet(_("Workings"), looks.MUTED, about)
        book.workings = canvas
        canvas.widths = {1: 78, **dict.fromkeys(range(_FIRST_COLUMN, len(_LETTERS)), 13)}
        canvas.add((_("Workings"), looks.TITLE))
        advice = _(
            "Each row is one quantity, and each column a year or one step of a search. Click a cell to see "
            "its formula. Type nothing here. The rows below are not printed."
        )
        canvas.add_across(f"{about} {advice}", looks.NOTE, 4)
        canvas.freeze(2, 1)
        canvas.set_up_printing(4)
        self._rows: dict[str, int] = {}

    def chapter(self, title: str) -> None:
        self.canvas.row += 1
        self.canvas.add_band(title, looks.BANNER, _BAND)

    def block(self, title: str, columns: Sequence[str] = (), method: str = "") -> None:
        """Labels need only differ within a block."""
        self._rows = {}
        headings = [*columns, *[None] * (_BAND - 1 - len(columns))]
        self.canvas.add((title, looks.SECTION), *((heading, looks.HEADER) for heading in headings))
        if method:
            self.canvas.add((method, replace(looks.NOTE, wrap=False)))

    def cell(self, label: str, term: Operand, column: int = 0) -> Term:
        """Writes a formula, and gives the cell to use in its place."""
        if (row := self._rows.get(label)) is None:
            row = self._rows[label] = self.canvas.add((label, _LABEL))
        term = as_term(term)
        self.canvas.cells[row][_FIRST_COLUMN + column] = (term, _NUMBER)
        return Term(f"{IN_WORKINGS}{_LETTERS[column]}{row}", term.value)

    def row(self, label: str, parts: Operand) -> Operand:
        """One term, or one for each column."""
        if np.ndim(parts) == 0:
            return self.cell(label, np.asarray(parts, dtype=object).item())
        return terms([self.cell(label, part, column) for column, part in enumerate(parts)])

    def by_group(self, label: str, parts: Operand) -> Operand:
        """An array that ends in (sex, age group)."""
        flat = parts.reshape(*parts.shape[:-2], len(GROUPS))
        return self._by_name(label, flat, [*map(self.words.animals, GROUPS)]).reshape(parts.shape)

    def by_sex(self, label: str, parts: Operand) -> Operand:
        return self._by_name(label, parts, [_(SEX_NAMES[sex]).lower() for sex in SEXES])

    def first_problem(self, label: str, problems: Sequence[Term]) -> Term:
        """The first text among cells of one column that follow each other."""
        cells = f"{problems[0].formula}:{problems[-1].formula.removeprefix(IN_WORKINGS)}"
        value = next((problem.value for problem in problems if problem.value), "")
        return self.cell(label, Term(f'IFERROR(INDEX({cells},MATCH("?*",{cells},0)),"")', value))

    def named(self, name: str, cells: Operand) -> Operand:
        """Gives a name to a cell or to a row of them. A single cell is then used by that name."""
        row = np.atleast_1d(cells)
        ends = dict.fromkeys(cell.formula.removeprefix(IN_WORKINGS) for cell in (row[0], row[-1]))
        self._book.define(name, self.canvas, ":".join(ends))
        return Term(name, cells.value) if isinstance(cells, Term) else cells

    def _by_name(self, label: str, parts: Operand, names: Sequence[str]) -> Operand:
        kept = terms(parts)
        for index, name in enumerate(names):
            kept[..., index] = self.row(f"{label}, {name}", parts[..., index])
        return kept
