"""The rates on offer, each with a tick."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from dynmod_qt.analysis.records.offer import Offer
from dynmod_qt.gui.theme import em
from dynmod_qt.report.records.rates import offer_table
from dynmod_qt.text.language import _


class OfferedRates(QTreeWidget):
    ticked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.items: dict[str, QTreeWidgetItem] = {}
        self.setAccessibleName(_("Rates for the herd"))
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.itemChanged.connect(lambda: self.ticked.emit())

    def show_offer(self, offer: Offer | None) -> None:
        self.items = {}
        self.clear()
        if offer is None:
            return
        table = offer_table(offer)
        columns = range(len(table.columns))
        self.setHeaderLabels([column.title for column in table.columns])
        for row, rate in enumerate(offer.rates):
            item = self.items[rate.path] = QTreeWidgetItem([table.text(row, column) for column in columns])
            for column in columns[1:-1]:
                item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            item.setCheckState(0, Qt.CheckState.Checked if rate.is_advised else Qt.CheckState.Unchecked)
            if rate.value is None or offer.is_all_or_none:
                item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsUserCheckable)
            item.setSizeHint(
                0, QSize(self.fontMetrics().horizontalAdvance(rate.title) + em(self, 3), em(self, 1.7))
            )
            item.setDisabled(rate.value is None)
        self.addTopLevelItems(list(self.items.values()))

    def paths(self) -> set[str]:
        return {path for path, item in self.items.items() if item.checkState(0) == Qt.CheckState.Checked}
