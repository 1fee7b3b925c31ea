"""The grid's commands, as its keys, its context menu and the Edit menu offer them."""

from collections.abc import Callable
from dataclasses import dataclass

from dynmod_qt.gui.grid.editing import RangeEditor
from dynmod_qt.text.language import N_


@dataclass(frozen=True)
class Command:
    title: str
    keys: str
    run: Callable[[RangeEditor], None]
    edits: bool = True
    needs_table: bool = False


COMMANDS = (
    Command(N_("Cut"), "Ctrl+X", RangeEditor.cut),
    Command(N_("Copy"), "Ctrl+C", RangeEditor.copy, edits=False),
    Command(
        N_("Copy with titles"), "Ctrl+Shift+C", lambda editor: editor.copy(with_titles=True), edits=False
    ),
    Command(N_("Paste"), "Ctrl+V", RangeEditor.paste),
    Command(N_("Clear"), "Del", RangeEditor.clear),
    Command(N_("Fill down"), "Ctrl+D", RangeEditor.fill_down),
    Command(N_("Fill right"), "Ctrl+R", RangeEditor.fill_right),
    Command(N_("Insert a row"), "Ctrl+Shift+I", RangeEditor.insert_row, needs_table=True),
    Command(N_("Delete the rows"), "Ctrl+Del", RangeEditor.delete_rows, needs_table=True),
)
