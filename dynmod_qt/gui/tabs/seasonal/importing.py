"""Brings in a table of rates or of yearly figures, from a file or the clipboard."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QApplication

from dynmod_qt.files.tables.choices import Choices
from dynmod_qt.files.tables.columns import Column, Matcher
from dynmod_qt.files.tables.layout import find_layout
from dynmod_qt.files.tables.reader import read_table
from dynmod_qt.files.tables.source import Source, pasted_table
from dynmod_qt.files.tables.table import Table
from dynmod_qt.gui.forms import FormDialog, Picker
from dynmod_qt.gui.grid import Grid
from dynmod_qt.gui.grid.editing import RangeEditor
from dynmod_qt.gui.grid.model import Position
from dynmod_qt.gui.importing.preview import Purpose
from dynmod_qt.gui.importing.tables import choose_table, import_rows, open_source, preview, save_template
from dynmod_qt.gui.tabs.seasonal.base import SeasonalTab
from dynmod_qt.gui.tabs.seasonal.options import month_options, phase_options
from dynmod_qt.progress import Progress
from dynmod_qt.study.seasonal.recalendaring import set_phases, share_year, start_in, table_seasons
from dynmod_qt.study.seasonal.reshaping import no_ages_of_males
from dynmod_qt.study.sections.seasonal import parameters as declared
from dynmod_qt.study.values import Changes, Rows
from dynmod_qt.text.language import _, fold

_ALIASES = {
    "year": ("campagne",),
    "age_from_months": ("age", "age from", "age band", "classe d'age", "age de debut"),
    "death": ("mortality", "mortalite", "mort"),
    "offtake": ("exploitation",),
    "intake": ("imports", "importation", "entrees"),
    "weight_kg": ("live weight", "poids vif"),
}
_SEX_WORDS = {"F": ("females", "femelles"), "M": ("males", "mâles")}
RATE_COLUMNS = tuple(
    Column(
        column,
        _ALIASES.get(column.path, ()),
        _SEX_WORDS if column.path == "sex" else {},
    )
    for column in declared.RATES.columns
)
_FIGURE_COLUMNS = tuple(Column(column, _ALIASES.get(column.path, ())) for column in declared.FIGURES.columns)
_MOST_FIGURE_ROWS = 500


class HeaderAwareEditor(RangeEditor):
    """A pasted table that has its header is read by its columns' names, and not cell by cell."""

    def __init__(self, grid: Grid, least_names: int, paste_table: Callable[[], None]) -> None:
        super().__init__(grid, grid.sheet_model)
        self._least_names, self._paste_table = least_names, paste_table

    def enter(self, texts: Iterable[tuple[Position, str]]) -> None:
        cells = list(texts)
        rows = [row for (row, _column), _text in cells]
        first_row = [text for (row, _column), text in cells if row == rows[0]]
        is_pasted = len(first_row) < len(cells) and first_row[0] in QApplication.clipboard().text()
        if is_pasted and self._is_header(first_row):
            self._paste_table()
        else:
            super().enter(cells)

    def _is_header(self, texts: list[str]) -> bool:
        """A line of a CSV file arrives as one cell."""
        found = map(Matcher(RATE_COLUMNS), re.split("[,;\t]", "\t".join(texts)))
        return len({column.path for column in found if column}) >= self._least_names


def import_rates(tab: SeasonalTab, clipboard: bool = False) -> None:
    title = _("Import a table of rates")
    if rows := import_rows(tab, title, RATE_COLUMNS, clipboard=clipboard, most_rows=declared.MOST_ROWS):
        settle_calendar(tab, title, rows)


def settle_calendar(tab: SeasonalTab, title: str, rows: Rows) -> None:
    """Asks what a table cannot say about itself, then puts it in place as one edit."""
    changes: Changes = {declared.RATES.path: rows, declared.SHOWN_YEAR.path: None}
    if not any(row.get("sex") == "M" for row in rows):
        changes = {**changes, **no_ages_of_males()}
    values = tab.values.with_changes(changes)
    names = table_seasons(values)
    is_known = set(map(fold, names)) == set(map(fold, tab.rates_layout.seasons))
    phases = Picker(declared.PHASES.title()).offer(phase_options(), values.get(declared.PHASES.path))
    month = Picker(_("Starting in")).offer(month_options(), values.get(declared.START_MONTH.path))
    seasons = Picker(_("Seasons")).offer(
        [(True, _("as on the present calendar")), (False, _("equal parts, in the table's order"))], is_known
    )

    def change() -> Changes:
        count = phases.value() or declared.PHASE_COUNTS[0]
        if not seasons.value():
            calendar = {declared.START_MONTH.path: month.value(), declared.PYRAMID_PHASE.path: None}
            return {**changes, **calendar, **share_year(values, count)}
        redrawn = set_phases(values, count, convert=False)
        return {**changes, **redrawn, **start_in(values.with_changes(redrawn), month.value())}

    about = _(
        "The table's rates are per phase, and its seasons are: {seasons}. Say how its year is cut. Then "
        "check the seasons' lengths, the last ages and the prolificacy under “Herd and calendar”.",
        seasons=", ".join(name[:30] for name in names[:24]),
    )
    FormDialog(tab, title, about, [phases, month, seasons], change).edit(tab.document)


def save_rates_template(tab: SeasonalTab) -> None:
    save_template(tab, declared.RATES.title(), RATE_COLUMNS, tab.document.scenario.currency)


def import_figures(tab: SeasonalTab, clipboard: bool = False) -> None:
    """The figures take their names from the headers."""
    title = _("Import yearly figures")
    if clipboard:
        source: Source | None = pasted_table(QApplication.clipboard().text())
    else:
        path = choose_table(tab, title)
        source = open_source(tab, path) if path else None
    purpose = Purpose(title, _("Import"), _MOST_FIGURE_ROWS)
    table = preview(tab, source, partial(_read_figures, source), purpose) if source else None
    if table is not None:
        found = table.layout
        names = {
            name.path: found.header(key) if key in found.matches else None
            for key, name in declared.FIGURE_NAMES.items()
        }
        tab.document.edit({declared.FIGURES.path: table.rows(), **names})


def _read_figures(source: Source, choices: Choices, progress: Progress) -> Table:
    """Unless others are picked, the figures are the first columns besides the year."""
    found = find_layout(source, _FIGURE_COLUMNS, choices)
    wanted = [key for key in declared.FIGURE_NAMES if key not in found.matches and key not in choices.matches]
    spare = [index for index in found.unmatched if found.headers[index] and "year" in found.matches]
    matches = {**dict(zip(wanted, spare, strict=False)), **choices.matches}
    return read_table(source, _FIGURE_COLUMNS, replace(choices, matches=matches), progress)
