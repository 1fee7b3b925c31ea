"""The table of PROJ's dated shocks or of Risk's bad years: a column for each, and a spare one."""

from dataclasses import dataclass, replace

from dynmod_qt.gui.grid import Cell, Sheet
from dynmod_qt.gui.tab import Tab
from dynmod_qt.gui.widgets import button
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.sections.proj import EVENT_YEAR, MOST_YEARS
from dynmod_qt.study.species_words import words_for
from dynmod_qt.study.values import Scalar, cell_path
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import N_, _


@dataclass(frozen=True)
class _CalendarYear(Parameter):
    """Shown and typed by the calendar, and kept as its rank."""

    offset: int = 0

    def read(self, text: str) -> Scalar | None:
        year = super().read(text)
        return year - self.offset if isinstance(year, int) and year > MOST_YEARS else year

    def show(self, value: Scalar | None, digits: int = 15) -> str:
        return super().show(value + self.offset if isinstance(value, int) else value, digits)


class ShockTable:
    def __init__(self, tab: Tab, table: Parameter, most: int) -> None:
        self._document, self._table, self._most = tab.document, table, most
        self.grid = tab.grid(table.title(), self._sheet)
        self.remove = button(_("Remove this one"), self._remove)

    @property
    def count(self) -> int:
        return len(self._document.get(self._table.path) or ())

    def refresh(self) -> None:
        self.remove.setEnabled(self.count > 0)

    def _sheet(self) -> Sheet:
        rows = list(map(self._as_typed_here, self._table.columns))
        titles = [str(number + 1) for number in range(self.count)]
        if self.count < self._most:
            titles.append(_("New one"))

        def cell(row: int, column: int) -> Cell:
            return Cell(paths=(cell_path(self._table.path, column, rows[row].path),), parameter=rows[row])

        words = words_for(self._document.scenario.values)
        headings = [words.reworded(column.heading()) for column in rows]
        return Sheet(titles, headings, cell, self._table.title(), {0, 1})

    def _as_typed_here(self, column: Parameter) -> Parameter:
        """Not required, so that clearing a column removes its shock."""
        optional = replace(column, required=False)
        offset = Calendar.of(self._document.scenario.values).offset
        if column is not EVENT_YEAR or not offset:
            return optional
        declared = optional.declaration(grouped_digits=False, help=N_("A calendar year."))
        return _CalendarYear(**declared, offset=offset)

    def _remove(self) -> None:
        """The one under the cursor, or else the last."""
        rows, column = list(self._document.get(self._table.path)), self.grid.currentIndex().column()
        del rows[column if 0 <= column < len(rows) else -1]
        self._document.edit({self._table.path: tuple(filter(None, rows))})
