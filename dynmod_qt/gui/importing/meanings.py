"""The step of the preview in which the user says what the table's own words and codes mean."""

import re
from collections import Counter
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QGridLayout, QLineEdit

from dynmod_qt.files.tables.cell_text import cell_text
from dynmod_qt.files.tables.choices import Choices
from dynmod_qt.files.tables.table import Table
from dynmod_qt.gui.forms import Picker, label_for
from dynmod_qt.gui.importing.controls import Controls, clear, mark
from dynmod_qt.gui.widgets import Label, column_in, row_of
from dynmod_qt.text.language import N_, _, agreeing, fold
from dynmod_qt.text.numbers import WHOLE
from dynmod_qt.text.quoting import quoted

_MOST_WORDS = 20


class MeaningControls(Controls):
    def __init__(self) -> None:
        super().__init__()
        self.pickers: dict[tuple[str, str], Picker] = {}
        """By path and word."""
        self.codes = QLineEdit(placeholderText=_("such as 999 -1"))
        self.codes.setAccessibleName(_("Codes for no value"))
        self.codes.editingFinished.connect(self._declare_codes)
        self._grid = QGridLayout()
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(0, 1)
        layout = column_in(self, spacing=3)
        layout.addLayout(self._grid)
        layout.addWidget(row_of(label_for(self.codes), self.codes))

    def show_table(self, table: Table, choices: Choices) -> None:
        self.choices = choices
        self.codes.setText(" ".join(choices.missing))
        focused = [key for key, picker in self.pickers.items() if picker.hasFocus()]
        places = {key: place for place, key in enumerate(self.pickers)}
        clear(self._grid)
        self.pickers = {}
        words = _words(table, choices)
        for path, word in sorted(words, key=lambda key: places.get(key, len(places))):
            self._add(table, path, word, words[path, word])
        if focused and focused[0] in self.pickers:
            self.pickers[focused[0]].show()
            self.pickers[focused[0]].setFocus()

    def _add(self, table: Table, path: str, word: str, unread: int) -> None:
        parameter = table.parameters[path]
        title = f"{parameter.title()} · {quoted(word)}"
        picker = self.pickers[path, word] = Picker(title, letters=12)
        picker.setPlaceholderText(_("Choose…"))
        options = {key: parameter.show(key) for key in parameter.choices} | {"": _("(no value)")}
        picker.offer(options, self.choices.meanings.get(path, {}).get(word))
        picker.activated.connect(partial(self._mean, path, word))
        rows = _(agreeing(unread, N_("in {count} row"), N_("in {count} rows")), count=WHOLE(unread))
        label = Label(f"{title}, {rows}" if unread else title)
        mark(label, unread > 0)
        self._grid.addWidget(label, len(self.pickers), 0)
        self._grid.addWidget(picker, len(self.pickers), 1)

    def _mean(self, path: str, word: str, _index: int) -> None:
        self.chosen.emit(self.choices.with_meaning(path, word, self.pickers[path, word].value()))

    def _declare_codes(self) -> None:
        if self.codes.isModified():
            self.codes.setModified(False)
            codes = re.split(r"[\s;]+|,(?=[\s-])", self.codes.text())
            self.chosen.emit(replace(self.choices, missing=tuple(filter(None, codes))))


def _words(table: Table, choices: Choices) -> dict[tuple[str, str], int]:
    """Those that the user has explained, and the commonest of those that are not known, with their rows."""
    found = {
        (path, word): 0
        for path, meanings in choices.meanings.items()
        if path in table.layout.matches
        for word in meanings
    }
    for path in (path for path in table.layout.matches if table.parameters[path].choices):
        spelling: dict[str, str] = {}
        counts: Counter[str] = Counter()
        for word, count in Counter(map(cell_text, table.unread.get(path, {}).values())).items():
            counts[spelling.setdefault(fold(word), word)] += count
        found |= {(path, word): count for word, count in counts.most_common(_MOST_WORDS)}
    return found
