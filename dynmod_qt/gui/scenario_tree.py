"""The study's herds and their variants, beside the tabs."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import QFrame, QMenu, QToolButton, QTreeWidget, QTreeWidgetItem, QWidget

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.icons import icon, icon_size
from dynmod_qt.gui.theme import GAP, TIGHT, colours, em
from dynmod_qt.gui.widgets import Label, column_in, plain_tip
from dynmod_qt.study.variants import in_order_of_descent
from dynmod_qt.text.language import _

WIDTH = 11.5
"""In lines of text."""
_PLACE = Qt.ItemDataRole.UserRole


class ScenarioTree(QWidget):
    def __init__(self, document: Document, menu: QMenu, buttons: Sequence[QAction], rename: QAction) -> None:
        super().__init__()
        self._document, self._menu = document, menu
        self._bases: dict[str, str] = {}
        self._items: dict[str, QTreeWidgetItem] = {}
        self.setFixedWidth(em(self, WIDTH))
        self.tree = tree = QTreeWidget()
        tree.setHeaderHidden(True)
        tree.setWordWrap(True)
        tree.setItemsExpandable(False)
        tree.setAccessibleName(_("Scenarios"))
        tree.setRootIsDecorated(False)
        tree.setIndentation(em(self, 0.7))
        tree.setIconSize(icon_size(self))
        tree.setFrameShape(QFrame.Shape.NoFrame)
        tree.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        palette, theme = tree.palette(), colours()
        palette.setColor(QPalette.ColorRole.Base, theme.panel)
        palette.setColor(QPalette.ColorRole.Highlight, theme.note_paper)
        palette.setColor(QPalette.ColorRole.HighlightedText, theme.text)
        tree.setPalette(palette)
        tree.currentItemChanged.connect(self._select)
        tree.itemDoubleClicked.connect(rename.trigger)
        tree.customContextMenuRequested.connect(self._offer_menu)
        title = Label(tree.accessibleName(), bold=True, muted=True)
        title.setContentsMargins(TIGHT, GAP, 0, TIGHT)
        layout = column_in(self, margin=TIGHT, spacing=0)
        layout.addWidget(title)
        layout.addWidget(tree, 1)
        for action in buttons:
            layout.addWidget(self._button(action))
        layout.addStretch()
        document.changed.connect(self.follow_document)
        self.follow_document()

    def follow_document(self) -> None:
        scenarios = self._document.study.scenarios
        bases = {scenario.name: scenario.based_on for scenario in scenarios}
        self.tree.blockSignals(True)
        if list(bases.items()) != list(self._bases.items()):
            self._bases = bases
            self._list_scenarios()
        self.tree.setCurrentItem(self._items[self._document.scenario.name])
        self.tree.blockSignals(False)

    def _list_scenarios(self) -> None:
        self.tree.clear()
        self._items, depths = {}, dict[str, int]()
        herd, variant = icon("circle-dot", self), icon("corner-down-right", self)
        for name in in_order_of_descent(self._bases):
            base = self._bases[name]
            item = QTreeWidgetItem(self._items.get(base) or self.tree.invisibleRootItem(), [name])
            self._items[name], depths[name] = item, depths.get(base, -1) + 1
            item.setIcon(0, variant if depths[name] else herd)
            item.setToolTip(0, plain_tip(name))
            item.setData(0, _PLACE, self._document.study.index_of(name))
            item.setSizeHint(0, self._size_of(name, depths[name]))
        self.tree.expandAll()
        self.tree.setMaximumHeight(sum(item.sizeHint(0).height() for item in self._items.values()) + GAP)

    def _size_of(self, name: str, depth: int) -> QSize:
        """Qt does not make a tree's rows taller for the lines that it wraps."""
        taken = 2 * TIGHT + depth * self.tree.indentation() + icon_size(self).width() + 2 * GAP
        room = QRect(0, 0, max(self.width() - taken, em(self, 3)), 0)
        return QSize(0, self.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, name).height() + GAP)

    def _button(self, action: QAction) -> QToolButton:
        flat = QToolButton(autoRaise=True, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        flat.setDefaultAction(action)
        flat.setAccessibleName(action.iconText())
        flat.setIconSize(icon_size(self))
        flat.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        flat.setStyleSheet("::menu-indicator { image: none }")
        return flat

    def _select(self, item: QTreeWidgetItem | None) -> None:
        if item:
            self._document.select(item.data(0, _PLACE))

    def _offer_menu(self, point: QPoint) -> None:
        self._menu.popup(self.tree.viewport().mapToGlobal(point))
