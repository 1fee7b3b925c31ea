"""What the pages of the Records tab share: the choice of factors and their sheets."""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from dynmod_qt.analysis.records.cells import record_factors
from dynmod_qt.analysis.records.comparison import comparable_factors
from dynmod_qt.analysis.records.count_sheet import count_factors
from dynmod_qt.analysis.records.grouping import NO_GROUPING, Factor, factor_named, listed_names
from dynmod_qt.analysis.records.survey import survey_factors
from dynmod_qt.analysis.records.units import likely_unit
from dynmod_qt.gui.grid import Cell, Sheet
from dynmod_qt.gui.grid.sheets import column_sheet, name_cell
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.widgets import Label, column_in, without_mnemonics
from dynmod_qt.study.grouping_columns import group_slots
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.sections import records as declared
from dynmod_qt.study.values import Changes, Values
from dynmod_qt.text.language import _

_BOXES_IN_A_ROW = 6
_LISTS_OF_FACTORS = {
    declared.COUNTS_BY.path: count_factors,
    declared.RECORDS_BY.path: record_factors,
    declared.HERDS.path: record_factors,
    declared.COUNTS_UNIT.path: count_factors,
    declared.SURVEY_BY.path: survey_factors,
    declared.SURVEY_UNIT.path: survey_factors,
    declared.FACTORS.path: comparable_factors,
}


class FactorChoice(QWidget):
    """A tick box for each thing that rows can be grouped by. It edits a setting that lists their names."""

    def __init__(
        self, document: StudyView, setting: Parameter, usual: Callable[[Values], Sequence[Factor]]
    ) -> None:
        super().__init__()
        self._document, self._setting, self._usual = document, setting, usual
        self.boxes: dict[Factor, QCheckBox] = {}
        self._grid = QGridLayout()
        self._grid.setColumnStretch(_BOXES_IN_A_ROW, 1)
        self._grid.setHorizontalSpacing(14)
        layout = column_in(self, spacing=2)
        layout.addWidget(Label(setting.title(), bold=True))
        layout.addLayout(self._grid)

    def chosen(self) -> list[Factor]:
        shared = self._document.study.shared
        words, offered = listed_names(shared.get(self._setting.path, "")), self._offered()
        named = (factor_named(word, offered) for word in words)
        return [factor for factor in named if factor] if words else list(self._usual(shared))

    def refresh(self) -> None:
        if (offered := self._offered()) != list(self.boxes):
            for box in self.boxes.values():
                box.hide()
                box.deleteLater()
            self.boxes = {factor: self._add_box(place, factor) for place, factor in enumerate(offered)}
            self._keep_tab_order()
        chosen = self.chosen()
        for factor, box in self.boxes.items():
            box.setChecked(factor in chosen)
        self.setVisible(bool(offered))

    def _offered(self) -> list[Factor]:
        return _LISTS_OF_FACTORS[self._setting.path](self._document.study.shared)

    def _add_box(self, place: int, factor: Factor) -> QCheckBox:
        box = QCheckBox(without_mnemonics(factor.title[:30]))
        box.setAccessibleName(f"{self._setting.title()} {factor.title}")
        box.clicked.connect(lambda: self._toggle(factor))
        self._grid.addWidget(box, *divmod(place, _BOXES_IN_A_ROW))
        return box

    def _keep_tab_order(self) -> None:
        """Boxes made late would come last. Qt only orders widgets after one that takes the focus."""
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for earlier, later in pairwise([self, *self.boxes.values()]):
            QWidget.setTabOrder(earlier, later)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def _toggle(self, factor: Factor) -> None:
        chosen = self.chosen()
        chosen = [other for other in chosen if other != factor] if factor in chosen else [*chosen, factor]
        self._document.edit({self._setting.path: ", ".join(ticked.name for ticked in chosen) or NO_GROUPING})


def settings_sheet(settings: Sequence[Parameter], in_use: Mapping[Parameter, str]) -> Sheet:
    """A form whose empty cells show, in grey, what is used in their place."""
    cells = [Cell(in_use.get(setting, ""), (setting.path,)) for setting in settings]
    return column_sheet([setting.heading() for setting in settings], cells)


def shown_slots(shared: Values, section: str, spare: bool) -> dict[str, str]:
    """The title of each grouping column in use, and perhaps of one more, by slot."""
    used = {slot: name for name, slot in group_slots(shared, section).items()}
    free = [slot.path for slot in declared.GROUP_SLOTS if slot.path not in used]
    offered = free[:1] if spare else []
    return {
        slot.path: slot.title() if used.get(slot.path, slot.path) == slot.path else used[slot.path]
        for slot in declared.GROUP_SLOTS
        if slot.path in used or slot.path in offered
    }


def names_sheet(document: StudyView, section: str) -> Sheet:
    slots = shown_slots(document.study.shared, section, spare=True)
    shown = [slot for slot in declared.GROUP_SLOTS if slot.path in slots]
    paths = [declared.name_path(section, slot.path) for slot in shown]
    return Sheet(
        [_("Your name for it")],
        [slot.title() for slot in shown],
        lambda row, column: Cell(paths=(paths[row],)),
    )


def units_sheet(
    document: StudyView, section: str, unit: Parameter, left_out: Parameter, usual: str = ""
) -> Sheet:
    """The column that intervals go by, and what to do about the rows left out."""
    names = group_slots(document.study.shared, section)
    cells = [
        name_cell(unit, [*names, NO_GROUPING], usual or likely_unit(names)),
        Cell(paths=(left_out.path,)),
    ]
    return column_sheet([unit.heading(), left_out.heading()], cells)


def stale_factors(shared: Values) -> Changes:
    """Clears the settings that name a column which is no longer there."""
    return {
        path: None
        for path, offered in _LISTS_OF_FACTORS.items()
        if any(
            word != NO_GROUPING and not factor_named(word, offered(shared))
            for word in listed_names(shared.get(path, ""))
        )
    }
