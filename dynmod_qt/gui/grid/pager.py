"""Two arrows in a grid's corner, for the columns that do not fit."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QTableView, QWidget

from dynmod_qt.gui.widgets import flat_button
from dynmod_qt.text.language import _


class Pager(QWidget):
    """In a page that scrolls, a table's own scroll bar would often be out of sight, under its last row."""

    def __init__(self, grid: QTableView, side: int) -> None:
        super().__init__(grid)
        self._grid, self._bar = grid, grid.horizontalScrollBar()
        self.back = flat_button(_("Earlier columns"), "chevron-left")
        self.onward = flat_button(_("More columns"), "chevron-right")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for arrow, way in ((self.back, -1), (self.onward, 1)):
            arrow.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
            arrow.setToolTip(arrow.text())
            arrow.setAutoRaise(False)
            arrow.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            arrow.setFixedSize(side, side)
            arrow.clicked.connect(partial(self._turn, way))
            layout.addWidget(arrow)
        self.setFixedSize(2 * side, side)
        self._bar.valueChanged.connect(self._follow)
        self._bar.rangeChanged.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        self.back.setEnabled(self._bar.value() > 0)
        self.onward.setEnabled(self._bar.value() < self._bar.maximum())

    def _turn(self, way: int) -> None:
        """To the start of a column, so that none is passed over."""
        columns, width, here = self._grid.horizontalHeader(), self._grid.viewport().width(), self._bar.value()
        starts = [columns.sectionPosition(column) for column in range(columns.count())]
        in_reach = [start for start in starts if 0 < (start - here) * way <= width]
        self._bar.setValue(max(in_reach, key=lambda start: start * way, default=here + way * width))
