"""Brings the user's own tables into the window, through a preview. Nothing changes until it is accepted."""

from dynmod_qt.gui.importing.herds import import_herds
from dynmod_qt.gui.importing.tables import import_rows, import_table, save_template

__all__ = ["import_herds", "import_rows", "import_table", "save_template"]
