"""Runs every herd of a table, from the File menu."""

from PySide6.QtWidgets import QWidget

from dynmod_qt.files.batch.run import run_table
from dynmod_qt.files.batch.scenarios import HerdRows
from dynmod_qt.gui.batch.results import BatchDialog
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.importing.herds import choose_herds
from dynmod_qt.gui.importing.preview import Purpose
from dynmod_qt.gui.importing.tables import attempt
from dynmod_qt.text.language import _


def run_batch(parent: QWidget, document: Document) -> None:
    chosen = choose_herds(
        parent, document, Purpose(_("Run many herds"), _("Run the herds"), keeps_bad_rows=True)
    )
    if chosen is None:
        return
    table = chosen.table
    done = attempt(parent, _("Running the herds…"), lambda tell: (run_table(table, tell), HerdRows(table)))
    if done:
        BatchDialog(parent, document, *done, chosen.files).show()
