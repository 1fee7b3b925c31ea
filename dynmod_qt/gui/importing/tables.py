"""From a file or the clipboard to an accepted table."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QApplication, QWidget

from dynmod_qt.errors import DynmodError
from dynmod_qt.files.tables.choices import Choices
from dynmod_qt.files.tables.columns import Columns
from dynmod_qt.files.tables.reader import read_table
from dynmod_qt.files.tables.source import SUFFIXES, Source, open_table, pasted_table
from dynmod_qt.files.tables.table import Table
from dynmod_qt.files.tables.writing import write_template
from dynmod_qt.gui.dialogs import choose_file_to_open, choose_file_to_save, show_error
from dynmod_qt.gui.importing.preview import PreviewDialog, Purpose, Reader, checked
from dynmod_qt.gui.jobs import wait_for
from dynmod_qt.progress import Progress
from dynmod_qt.study.values import Rows
from dynmod_qt.text.language import _

Result = TypeVar("Result")


def import_rows(
    parent: QWidget,
    title: str,
    columns: Columns,
    path: Path | None = None,
    *,
    clipboard: bool = False,
    most_rows: int | None = None,
) -> Rows | None:
    """Valid rows for a TABLE parameter, or None if the user gives up. Asks for a file if it is given none."""
    table = import_table(parent, title, columns, path, clipboard=clipboard, most_rows=most_rows)
    return None if table is None else table.rows()


def import_table(
    parent: QWidget,
    title: str,
    columns: Columns,
    path: Path | None = None,
    *,
    clipboard: bool = False,
    most_rows: int | None = None,
) -> Table | None:
    """As `import_rows`, with the other columns too. The rows in `Table.bad` are to be left out."""
    if clipboard:
        source: Source | None = pasted_table(QApplication.clipboard().text())
    else:
        path = path or choose_table(parent, title)
        source = open_source(parent, path) if path else None
    if source is None:
        return None
    return preview(
        parent, source, partial(read_table, source, columns), Purpose(title, _("Import"), most_rows)
    )


def save_template(parent: QWidget, name: str, columns: Columns, currency: str = "") -> None:
    """Asks where to write an empty table with these columns. `name` has no ending."""
    if path := choose_table_to_save(parent, _("Save an empty table"), name):
        attempt(parent, _("Writing the table…"), lambda progress: write_template(path, columns, currency))


def choose_table(parent: QWidget, title: str) -> Path | None:
    endings = " ".join(f"*{suffix}" for suffix in SUFFIXES)
    return choose_file_to_open(parent, title, f"{_('Tables')} ({endings})")


def choose_table_to_save(parent: QWidget, title: str, name: str) -> Path | None:
    kinds = f"{_('Excel table')} (*.xlsx);;{_('CSV table')} (*.csv)"
    return choose_file_to_save(parent, title, kinds, name)


def open_source(parent: QWidget, path: Path) -> Source | None:
    return attempt(parent, _("Reading the table…"), partial(open_table, path))


def preview(
    parent: QWidget,
    source: Source,
    read: Reader,
    purpose: Purpose,
    first_choices: Callable[[], Choices] = Choices,
) -> Table | None:
    def first_reading(progress: Progress) -> tuple[Table, Choices]:
        choices = first_choices()
        return checked(read(choices, progress)), choices

    if (found := attempt(parent, _("Reading the table…"), first_reading)) is None:
        return None
    dialog = PreviewDialog(parent, source, read, *found, purpose)
    accepted = dialog.table if dialog.exec() else None
    dialog.deleteLater()
    return accepted


def attempt(parent: QWidget, label: str, work: Callable[[Progress], Result]) -> Result | None:
    """Runs work off the interface thread. None if it is cancelled, or fails with a message to the user."""
    try:
        return wait_for(parent, label, work)
    except DynmodError as error:
        show_error(parent, str(error))
        return None
