"""A scenario's yellow cells, as terms. A variant's empty cell gives way to its base's."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from dynmod_qt.files.workbook import marks
from dynmod_qt.files.workbook.canvas import Book
from dynmod_qt.files.workbook.entries import cell_content
from dynmod_qt.files.workbook.input_owners import shows_default
from dynmod_qt.files.workbook.terms import Operand, Term, either, equal, is_empty, where
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.variants import NOT_INHERITED, ancestors
from dynmod_qt.text.language import in_every_language


@dataclass(frozen=True)
class Cells:
    book: Book
    line: list[tuple[int, Scenario]]
    """The scenario, then those that it follows, each with its number."""

    @classmethod
    def of(cls, book: Book, study: Study, scenario: Scenario) -> "Cells":
        line = (scenario, *ancestors(study, scenario))
        return cls(book, [(study.index_of(member.name) + 1, member) for member in line])

    @property
    def scenario(self) -> Scenario:
        return self.line[0][1]

    def name(self, path: str) -> str:
        return marks.name_of(self.line[0][0], path)

    def sources(self, path: str) -> Iterator[tuple[str, Scenario]]:
        """The names that can give this value, nearest first, each with its scenario."""
        for place, (number, member) in enumerate(self.line):
            if (name := marks.name_of(number, path)) in self.book.names:
                yield name, member
            base = self.line[place + 1][1] if self.line[place + 1 :] else None
            if path in NOT_INHERITED or (base and path in base.values and path not in member.values):
                return

    def typed(self, path: str, otherwise: Operand = "") -> Operand:
        """`otherwise` where it is empty."""
        found = otherwise
        for name, member in reversed(list(self.sources(path))):
            value: Any = (
                parameter(path).default if shows_default(member.values, path) else member.values.get(path)
            )
            content = cell_content(parameter(path), value) if isinstance(value, str) else value
            cell = Term(name, content if isinstance(content, str | None) else float(value))
            found = where(is_empty(cell), found, cell)
        return found


def is_choice(cell: Term, declared: Parameter, key: str) -> Term:
    """By its label in either language, or its key, as the reader takes it."""
    empty = [""] if key == declared.default else []
    spellings = dict.fromkeys([*in_every_language(declared.choices[key]), key, *empty])
    return either(*(equal(cell, spelling) for spelling in spellings))
