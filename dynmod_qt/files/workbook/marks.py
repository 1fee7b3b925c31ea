"""The marks by which an input sheet is read, in any language and wherever its cells have moved.

A sheet has one anchor cell. The anchor's row holds the columns' keys and its column the rows' keys.
"""

import re
from dataclasses import dataclass

from dynmod_qt.text.language import N_

FORMAT = 1

ANY_COLUMN = "*"
"""In a row's key, stands for each column's key: `herd.death.*` under `FJ` is `herd.death.FJ`."""
VALUE_COLUMN = "value"
"""Holds the value of a row whose key has no `*`."""
REFERENCE_COLUMN = "reference"
"""Recalls a value from another sheet, and is not read."""
EXPORTED_COLUMN = "exported"
"""Hidden. The row's numbers as they were written, which outlast a lost format or lost digits."""
NUMBER_COLUMN = "#"
"""Numbers a table's rows. One that is emptied keeps its place, since its rank can be an age or a phase."""
NAME_ROW = "name"
BASE_ROW = "based_on"
REMOVED_ROW = "removed"
"""The paths of the base's values that a variant removes, since its empty cells inherit."""
EMPTY_ROW = "empty"
"""A table's own empty row, unlike one inserted in the spreadsheet."""
NO_ROWS = "none"
"""A table that the study holds although it has no row."""
COPIES = "dynmod copies"
"""In the first cell of the sheet that repeats the inputs, where users' text could pass for keys."""
DEFAULT_SHOWN = "default"
"""Among a row's exported numbers: its cell shows the default, which the study does not hold."""

ADVICE = N_(
    "Type in the yellow cells, and keep the grey keys: this workbook can be opened again in Dynmod Qt."
)
"""Heads each input sheet, and gives away one that has lost its anchor."""
FORMER_ADVICE = (
    "Edit the yellow cells, then open this workbook in Dynmod Qt: results are not recomputed in Excel. "
    "Keep the grey keys.",
    "Modifiez les cellules jaunes, puis ouvrez ce classeur dans Dynmod Qt : les résultats ne sont pas "
    "recalculés dans Excel. Conservez les clés grises.",
)

_ANCHOR = re.compile(r"dynmod format (\d{1,6})(?:; ?(.*))?", re.IGNORECASE)
_PART = re.compile(r"(?:study|scenario (\d{1,6}))(?:; ?table (\S+))?", re.IGNORECASE)


def name_of(scenario: int | None, path: str) -> str:
    """The name by which formulas know an input or a result."""
    return ("" if scenario is None else f"scenario{scenario}.") + path.replace("+", "_")


@dataclass(frozen=True)
class Anchor:
    """`scenario` counts from 1, and is None for the values of the whole study."""

    scenario: int | None
    table: str = ""

    def __str__(self) -> str:
        owner = "study" if self.scenario is None else f"scenario {self.scenario}"
        return f"dynmod format {FORMAT}; {owner}" + (f"; table {self.table}" if self.table else "")


def read_anchor(text: str) -> tuple[int, Anchor | None] | None:
    """The format number of an anchor's text, and the anchor if the rest of it can be read."""
    found = _ANCHOR.fullmatch(" ".join(text.split()))
    if not found:
        return None
    part = _PART.fullmatch(found[2] or "")
    return int(found[1]), part and Anchor(int(part[1]) if part[1] else None, part[2] or "")
