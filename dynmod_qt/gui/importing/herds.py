"""Tables with one herd a row."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QApplication, QWidget

from dynmod_qt.files.batch.columns import template_columns
from dynmod_qt.files.batch.reading import lacks_its_other_table, read_herds
from dynmod_qt.files.batch.scenarios import HerdRows
from dynmod_qt.files.tables.source import Source, pasted_table
from dynmod_qt.files.tables.table import Table
from dynmod_qt.gui.dialogs import ask
from dynmod_qt.gui.document import Document
from dynmod_qt.gui.importing.preview import Purpose
from dynmod_qt.gui.importing.tables import attempt, choose_table, open_source, preview, save_template
from dynmod_qt.study.scenario import MOST_SCENARIOS
from dynmod_qt.text.language import N_, _, agreeing

_FILE, _CLIPBOARD, _EMPTY_TABLE = range(3)  # the answers to `_ask_origin`


@dataclass(frozen=True)
class ChosenHerds:
    table: Table
    files: list[Path]


def import_herds(parent: QWidget, document: Document, path: Path | None = None) -> None:
    """Each row becomes a scenario, all in one undo step."""
    room = MOST_SCENARIOS - len(document.study.scenarios)
    too_many = _(
        "A study holds at most {most} scenarios: for more, use “Run many herds”.", most=MOST_SCENARIOS
    )
    chosen = choose_herds(
        parent, document, Purpose(_("Import a table of herds"), _("Import"), room, too_many), path
    )
    if chosen is None:
        return
    herds = HerdRows(chosen.table)
    scenarios = [herds.scenario(row) for row in np.flatnonzero(~chosen.table.bad).tolist()]
    document.add_scenarios(*scenarios)
    added = agreeing(
        len(scenarios),
        N_("{count} scenario was added. Undo removes it."),
        N_("{count} scenarios were added. Undo removes them."),
    )
    document.said.emit(_(added, count=len(scenarios)))


def choose_herds(
    parent: QWidget, document: Document, purpose: Purpose, path: Path | None = None
) -> ChosenHerds | None:
    """The table of herds that the user picks and accepts."""
    files: list[Path] = []

    def from_file(title: str, known: Path | None = None) -> Source | None:
        chosen = known or choose_table(parent, title)
        files.extend([chosen] if chosen else [])
        return open_source(parent, chosen) if chosen else None

    origin = _FILE if path else _ask_origin(parent)
    if origin == _EMPTY_TABLE:
        save_template(parent, _("Herds"), template_columns())
    if origin not in (_FILE, _CLIPBOARD):
        return None
    first = (
        pasted_table(QApplication.clipboard().text())
        if origin == _CLIPBOARD
        else from_file(purpose.title, path)
    )
    if first is None:
        return None
    is_half = attempt(parent, _("Reading the table…"), lambda progress: lacks_its_other_table(first))
    if is_half is None:
        return None
    sources = [first]
    if is_half:
        second = from_file(_("Choose GLEAM's other table, of herds or of cohorts"))
        if second is None:
            return None
        sources.append(second)
    lender = document.scenario if "herd" in document.scenario.values.sections else None
    table = preview(parent, first, partial(read_herds, sources, like=lender), replace(purpose, lender=lender))
    return None if table is None else ChosenHerds(table, files)


def _ask_origin(parent: QWidget) -> int | None:
    question = _(
        "The table has one herd a row and one parameter a column, under a row of headers. "
        "An empty table shows the columns to fill in."
    )
    return ask(parent, question, _("Choose a file…"), _("Paste the copied cells"), _("Save an empty table…"))
