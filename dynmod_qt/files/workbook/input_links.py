"""Ties the yellow cells to the rest: their names, a variant's base, and the first sheet's own cells."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dynmod_qt.files.workbook import marks
from dynmod_qt.files.workbook.canvas import Book, Canvas, address
from dynmod_qt.files.workbook.changes import AsExported
from dynmod_qt.files.workbook.sheet_xml import Content
from dynmod_qt.files.workbook.terms import Term, is_empty, where


@dataclass
class Links:
    book: Book
    as_exported: AsExported | None = None
    typed_elsewhere: Mapping[str, str] = field(default_factory=dict)
    """By name, the cell of the first sheet that gives the value."""

    def name(self, scenario: int | None, path: str, canvas: Canvas, cells: str) -> None:
        name = marks.name_of(scenario, path)
        self.book.define(name, canvas, cells)
        self.book.paths[name] = path

    def own(self, scenario: int | None, path: str, content: Content) -> Content:
        cell = self.typed_elsewhere.get(marks.name_of(scenario, path))
        return pointing_at(cell, content) if cell else content

    def watch(self, canvas: Canvas, rows: range, columns: range) -> None:
        if self.as_exported and rows and columns:
            cells = [[canvas.cells[row].get(column, (None,))[0] for column in columns] for row in rows]
            self.as_exported.watch(canvas, rows[0], columns[0], cells)


def pointing_at(source: str, content: Content) -> Term:
    """The reader knows this shape of formula."""
    cell = Term(source, float(content) if isinstance(content, int | float) else str(content or ""))
    return where(is_empty(cell), "", cell)


def span(first: tuple[int, int], last: tuple[int, int]) -> str:
    return f"{address(*first)}:{address(*last)}"
