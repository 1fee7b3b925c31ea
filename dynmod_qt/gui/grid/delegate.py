"""Edits a grid's cells in place."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from dynmod_qt.gui.grid.line_edit import ValueEdit
from dynmod_qt.gui.grid.model import Index, SheetModel
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.long_list import LongList
from dynmod_qt.study.sensitivity.choices import headings_of
from dynmod_qt.text.arithmetic import is_scaling
from dynmod_qt.text.language import _

Key = Qt.Key
_ENTER_KEYS = (Key.Key_Return, Key.Key_Enter)
_ENDING_KEYS = (*_ENTER_KEYS, Key.Key_Tab, Key.Key_Backtab)


@guarded
class CellDelegate(QStyledItemDelegate):
    entered = Signal(int, int, str, bool)
    """Row, column, text, and whether it fills the selection."""
    scaled = Signal(str)
    """An operation for the selection, such as `*0.6`."""
    key_passed = Signal(object)
    """The key that ended the entry, for the grid to move by."""

    def __init__(self, model: SheetModel, grid: QTableView) -> None:
        super().__init__(grid)
        self._model, self._grid = model, grid
        self._first_text: str | None = None
        self.editor: QLineEdit | QComboBox | None = None
        self.is_closing = False
        self.replacing = False
        """Whether typing opened the editor. Left and right then leave the cell, as in a spreadsheet."""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        shown = self._model.shown(index.row(), index.column())
        assert shown.parameter
        editor: QLineEdit | QComboBox
        if shown.has_choices:
            editor = LongList(parent)
            editor.headings = headings_of(shown.parameter.choices)
            editor.found.connect(self.finish)
            editor.addItems([_(label) for label in shown.parameter.choices.values()])
            editor.setCurrentIndex(editor.findText(shown.text))
            editor.view().setMinimumWidth(editor.view().sizeHintForColumn(0) + 30)
            editor.setMaxVisibleItems(20)
            editor.view().pressed.connect(self._choose)
            editor.activated.connect(lambda: None if self.replacing else self.finish())
        else:
            editor = ValueEdit(shown.parameter, "" if shown.grey else shown.typed(), parent)
            editor.setFrame(False)
            editor.setPlaceholderText(shown.text if shown.grey else "")
        editor.setAccessibleName(shown.parameter.title())
        self.editor = editor
        # Pasted text that was left unread is read once it is typed.
        self._first_text = None if self.replacing and shown.is_bad_number else self._text()
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """The editor got its text when it was made."""

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        editor.setGeometry(option.rect)

    def setModelData(self, editor: QWidget, model: object, index: Index) -> None:
        """Called by Qt when the editor loses the focus."""
        if editor is self.editor:
            self._take_entry(index, False)()

    def destroyEditor(self, editor: QWidget, index: Index) -> None:
        if editor is self.editor:
            self.editor = None
        super().destroyEditor(editor, index)

    def finish(self, filling: bool = False) -> None:
        """Close the open editor, if there is one, and enter its text."""
        editor, index = self.editor, self._grid.currentIndex()
        if editor is None:
            return
        enter = self._take_entry(index, filling)
        self.is_closing = True
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
        self.is_closing = False
        enter()

    def _take_entry(self, index: Index, filling: bool) -> Callable[[], object]:
        """Lets go of the editor, and gives what enters its text."""
        text, scales, self.editor = self._text(), self._is_scaling(), None
        if text == self._first_text and not filling:
            return lambda: None
        if scales:
            return partial(self.scaled.emit, text.strip())
        return partial(self.entered.emit, index.row(), index.column(), text, filling)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched is self.editor and isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            key = event.key()
            is_line = isinstance(watched, QLineEdit)
            leaves = key in (Key.Key_Up, Key.Key_Down) or (
                self.replacing and key in (Key.Key_Left, Key.Key_Right)
            )
            if key in _ENDING_KEYS or (is_line and leaves):
                filling = key in _ENTER_KEYS and bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
                filling |= key in _ENTER_KEYS and self._is_scaling()
                self.finish(filling)
                if not filling:
                    self.key_passed.emit(event)
                return True
        return super().eventFilter(watched, event)

    def _is_scaling(self) -> bool:
        editor = self.editor
        return isinstance(editor, ValueEdit) and editor.declared.is_number and is_scaling(editor.text())

    def _choose(self, choice: Index) -> None:
        if isinstance(self.editor, QComboBox):
            self.editor.setCurrentIndex(choice.row())
            self.finish()

    def _text(self) -> str:
        if isinstance(self.editor, QComboBox):
            return self.editor.currentText()
        return self.editor.text() if self.editor else ""
