"""Rows of a table of herds as scenarios."""

from dynmod_qt.analysis.batch import HEAD_KEYS, RATE_KEYS, SOLVED_KEYS
from dynmod_qt.analysis.batch_production import PRODUCTION_KEYS
from dynmod_qt.files.batch.columns import HERD_ID, OFFTAKE_SOLVED_BY, herd_columns
from dynmod_qt.files.batch.figures import Figures
from dynmod_qt.files.batch.reading import PROBLEM_KEY, PRODUCTION_PROBLEM_KEY
from dynmod_qt.files.tables.cell_text import cell_text
from dynmod_qt.files.tables.columns import name_key
from dynmod_qt.files.tables.table import Table
from dynmod_qt.study.scenario import LONGEST_NAME, Scenario
from dynmod_qt.study.sections.herd import SPECIES
from dynmod_qt.study.sections.steady import GROWTH, HOLD, SIZE
from dynmod_qt.study.values import BLANK, Scalar, Values
from dynmod_qt.text.language import _

_NAME_HEADERS = frozenset(map(name_key, ("name", "nom", "scenario", "herd name", "nom du troupeau")))
_RESULT_HEADERS = frozenset(
    (*RATE_KEYS, *HEAD_KEYS, *SOLVED_KEYS, PROBLEM_KEY, *PRODUCTION_KEYS, PRODUCTION_PROBLEM_KEY)
)
_MOST_NAME_PARTS = 4


class HerdRows:
    """Names each row after the user's own columns: one headed “name”, or else the first few."""

    def __init__(self, table: Table) -> None:
        self._table, self._in_doubt = table, Figures(table).in_doubt
        own = {
            header: cells
            for header, cells in table.other_columns(SPECIES.path).items()
            if header not in _RESULT_HEADERS
        }
        named = [cells for header, cells in own.items() if name_key(header[:100]) in _NAME_HEADERS]
        worded = [
            cells for cells in own.values() if any(_has_letters(cell_text(cell)) for cell in cells[:100])
        ]
        identifiers = [table.values[HERD_ID.path].tolist()] if HERD_ID.path in table.values else []
        self._parts = named[:1] or (identifiers + worded)[:_MOST_NAME_PARTS] or list(own.values())[:1]

    def name(self, row: int) -> str:
        parts = (" ".join(cell_text(cells[row])[:LONGEST_NAME].split()) for cells in self._parts)
        name = ", ".join(filter(None, parts))[:LONGEST_NAME]
        if not name:
            return _("Herd of row {row}", row=int(self._table.sheet_rows[row]) + 1)
        return name if _has_letters(name) else _("Herd {name}", name=name)[:LONGEST_NAME]

    def scenario(self, row: int) -> Scenario:
        """A bad entry is kept, so that it can be put right in the window."""
        parameters = [column.parameter for column in herd_columns() if column.path not in self._in_doubt]
        entries = {parameter.path: self._table.entry(row, parameter.path) for parameter in parameters}
        entries[SPECIES.path] = self._table.value(row, SPECIES.path)  # an unknown word is the user's own
        held = [hold.path for hold in HOLD if entries[hold.path] is not None]
        fallbacks: dict[str, Scalar] = {
            parameter.path: BLANK for parameter in parameters if parameter.required
        }
        fallbacks |= {OFFTAKE_SOLVED_BY[path]: 0 for path in held}
        if held:
            del fallbacks[SIZE.path]
        else:
            del entries[GROWTH.path]
        given = {path: entry for path, entry in entries.items() if entry is not None}
        return Scenario(self.name(row), Values(fallbacks | given))


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))
