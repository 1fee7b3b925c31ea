"""Brings a table of field data into the study, read as it was the last time."""

from PySide6.QtWidgets import QWidget

from dynmod_qt.files.records.foresight import with_foresight
from dynmod_qt.files.records.kept_choices import keeping, kept_choices
from dynmod_qt.files.records.kinds import COUNTS, PARTURITIONS, RecordKind
from dynmod_qt.files.records.reading import read_records, table_values
from dynmod_qt.files.tables.choices import Choices
from dynmod_qt.files.tables.table import Table
from dynmod_qt.gui.importing.preview import Purpose
from dynmod_qt.gui.importing.tables import attempt, choose_table, open_source, preview
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.tabs.records.parts import stale_factors
from dynmod_qt.progress import Progress
from dynmod_qt.text.language import N_, _, agreeing
from dynmod_qt.text.numbers import WHOLE


def import_into(parent: QWidget, document: StudyView, kind: RecordKind, title: str) -> None:
    """Replaces one of the study's tables, in one undo step."""
    path, shared = choose_table(parent, title), document.study.shared
    source = open_source(parent, path) if path else None
    if source is None:
        return

    def read(choices: Choices, progress: Progress) -> Table:
        return with_foresight(read_records(source, kind, choices, progress), kind, shared)

    purpose = Purpose(title, _("Import"), kind.most_rows, keeps_bad_rows=kind is not COUNTS)
    table = preview(parent, source, read, purpose, lambda: kept_choices(source, kind, shared))
    if table is None:
        return
    if found := attempt(parent, _("Reading the table…"), lambda progress: table_values(table, kind)):
        changes, notes = found
        stale = {} if kind is PARTURITIONS else stale_factors(shared.with_changes(changes))
        document.edit({**changes, **stale, **keeping(table, kind, shared)})
        count = len(document.get(kind.target.path))
        imported = agreeing(
            count,
            N_("{count} row was imported. Undo brings back the earlier table."),
            N_("{count} rows were imported. Undo brings back the earlier table."),
        )
        document.said.emit(" ".join([_(imported, count=WHOLE(count)), *notes]))
