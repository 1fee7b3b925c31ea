"""A drop-down list that, once it is long, opens under headings with a field to search it."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QFrame, QLineEdit, QListWidget, QListWidgetItem, QWidget

from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.icons import icon
from dynmod_qt.gui.theme import TIGHT, em, scaled_font
from dynmod_qt.gui.widgets import column_in
from dynmod_qt.text.language import _, fold

_LONGEST_PLAIN_LIST = 15
_PLACE = Qt.ItemDataRole.UserRole
_MOVING_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


def matches(search: str, text: str) -> bool:
    """Each word, in any order, whatever its accents and capitals."""
    return all(word in fold(text) for word in fold(search).replace("-", " ").split())


def search_field(name: str) -> QLineEdit:
    field = QLineEdit(placeholderText=name, clearButtonEnabled=True)
    field.setAccessibleName(name)
    field.addAction(icon("search", field), QLineEdit.ActionPosition.LeadingPosition)
    return field


@guarded
class LongList(QComboBox):
    found = Signal()
    """An entry was chosen in the search."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.headings: Sequence[str] = ()
        """The heading of each entry, if they have any."""

    def showPopup(self) -> None:
        if self.count() > _LONGEST_PLAIN_LIST:
            _Search(self, "")
        else:
            super().showPopup()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_letter = event.text().isalnum() and not event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if is_letter and self.count() > _LONGEST_PLAIN_LIST:
            _Search(self, event.text())
        else:
            super().keyPressEvent(event)

    def choose(self, index: int) -> None:
        self.setCurrentIndex(index)
        self.activated.emit(index)
        self.found.emit()


@guarded
class _Search(QFrame):
    def __init__(self, owner: LongList, typed: str) -> None:
        super().__init__(owner, Qt.WindowType.Popup)
        self._owner = owner
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.field, self.entries = search_field(_("Search")), QListWidget()
        self.entries.setAccessibleName(owner.accessibleName())
        self.entries.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.entries.setWordWrap(True)
        self.entries.itemClicked.connect(self._choose)
        layout = column_in(self, margin=TIGHT, spacing=TIGHT)
        layout.addWidget(self.field)
        layout.addWidget(self.entries)
        self.field.setText(typed)
        self.field.textChanged.connect(self._list_matches)
        self._list_matches(typed)
        screen, corner = owner.screen().availableGeometry(), owner.mapToGlobal(owner.rect().bottomLeft())
        self.resize(max(owner.width(), em(self, 26)), min(em(self, 24), screen.height()))
        self.move(
            min(corner.x(), screen.right() - self.width()), min(corner.y(), screen.bottom() - self.height())
        )
        self.show()
        self.field.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _MOVING_KEYS:
            self.entries.keyPressEvent(event)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose(self.entries.currentItem())
        else:
            super().keyPressEvent(event)

    def _list_matches(self, search: str) -> None:
        owner, under_heading = self._owner, dict[str, list[int]]()
        for index, heading in enumerate(owner.headings or [""] * owner.count()):
            if matches(search, f"{heading} {owner.itemText(index)}"):
                under_heading.setdefault(heading, []).append(index)
        self.entries.clear()
        items = {}
        for heading, places in under_heading.items():
            if heading:
                self._add_heading(heading)
            for index in places:
                items[index] = QListWidgetItem(owner.itemText(index), self.entries)
                items[index].setData(_PLACE, index)
        if not items:
            self._add_heading(_("Nothing matches."))
        elif not search and owner.currentIndex() in items:
            self.entries.setCurrentItem(items[owner.currentIndex()])
        else:
            self.entries.setCurrentItem(max(items.values(), key=lambda item: _closeness(search, item.text())))

    def _add_heading(self, text: str) -> None:
        item = QListWidgetItem(text, self.entries)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        item.setFont(scaled_font(self.font(), bold=True))

    def _choose(self, item: QListWidgetItem | None) -> None:
        if item and (index := item.data(_PLACE)) is not None:
            self.close()
            self._owner.choose(index)


def _closeness(search: str, text: str) -> tuple[bool, bool]:
    return fold(text) == fold(search), fold(text).startswith(fold(search))
