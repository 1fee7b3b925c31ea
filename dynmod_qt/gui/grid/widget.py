"""The grid: a view of a sheet that answers keys and clicks as a spreadsheet does."""

from collections.abc import Callable
from functools import cache, partial

from PySide6.QtCore import QEvent, QItemSelection, QKeyCombination, QRect, Qt
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
)
from PySide6.QtWidgets import QComboBox, QLineEdit, QMenu, QTableView, QWidget

from dynmod_qt.gui.grid.commands import COMMANDS, Command
from dynmod_qt.gui.grid.delegate import CellDelegate
from dynmod_qt.gui.grid.editing import RangeEditor
from dynmod_qt.gui.grid.fill_handle import FillHandle
from dynmod_qt.gui.grid.line_edit import text_of_key
from dynmod_qt.gui.grid.model import Index
from dynmod_qt.gui.grid.moving import Cursor
from dynmod_qt.gui.grid.sheet import Sheet
from dynmod_qt.gui.grid.summary import summary
from dynmod_qt.gui.grid.view import SheetView
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.text.language import _

Key, Modifier = Qt.Key, Qt.KeyboardModifier


@cache
def _commands_by_keys() -> dict[int, list[Command]]:
    found: dict[int, list[Command]] = {}
    for command in (command for command in COMMANDS if command.keys):
        found.setdefault(QKeySequence(command.keys)[0].toCombined(), []).append(command)  # type: ignore[index]
    return found


@guarded
class Grid(SheetView):
    def __init__(
        self,
        name: str,
        document: StudyView | None = None,
        source: Callable[[], Sheet] | None = None,
        *,
        fit_rows: bool = True,
    ) -> None:
        super().__init__(name, document, source, fit_rows)
        self._remark = self._refusal = ""
        self._says_sum = self._is_moving_on = False
        self._cursor = Cursor(self)
        self.ranges = RangeEditor(self, self.sheet_model)
        self.delegate = CellDelegate(self.sheet_model, self)
        self.delegate.entered.connect(self._enter)
        self.delegate.scaled.connect(self._scale)
        self.delegate.key_passed.connect(self._end_entry)
        self.setItemDelegate(self.delegate)
        self.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.fill_handle = FillHandle(self, self._fill) if document else None
        if self.fill_handle:
            self.fitted.connect(self.fill_handle.place)
            self.horizontalHeader().sectionResized.connect(self.fill_handle.place)

    def set_sheet(self, sheet: Sheet) -> None:
        super().set_sheet(sheet)
        self._explain()

    def offers(self, command: Command) -> bool:
        editable = self.sheet_model.document is not None
        return (editable or not command.edits) and (
            bool(self.sheet_model.sheet.table) or not command.needs_table
        )

    def focusInEvent(self, event: QFocusEvent) -> None:
        backward = event.reason() == Qt.FocusReason.BacktabFocusReason
        by_tab = backward or event.reason() == Qt.FocusReason.TabFocusReason
        if not self.currentIndex().isValid() or (by_tab and self._fit_rows):
            self._cursor.go_to_end(first=not (backward and self._fit_rows))
        if self.delegate.is_closing:
            # Qt would repaint every cell, and only those selected have changed.
            self.viewport().update(self.visualRegionForSelection(self.selectionModel().selection()))
        else:
            super().focusInEvent(event)
            self._explain()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if self.fill_handle:
            self.fill_handle.place()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self._refusal = ""
        self._explain()

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        self._explain()

    def _explain(self) -> None:
        if not self.hasFocus() or self._is_moving_on or not (index := self.currentIndex()).isValid():
            return
        text = summary(self.sheet_model, self.selectionModel().selection())
        said_sum, self._says_sum = self._says_sum, bool(text)
        if self.fill_handle:
            self.fill_handle.place()
            self._say(text or self.sheet_model.shown(index.row(), index.column()).explanation())
        elif text or said_sum:
            self._say(text)

    def _say(self, text: str) -> None:
        """A grid of results has no document, and speaks through that of the tab or window around it."""
        document: object = self.sheet_model.document
        holder: QWidget | None = self
        while not isinstance(document, StudyView) and holder and (holder := holder.parentWidget()):
            document = getattr(holder, "document", None)
        if isinstance(document, StudyView):
            document.said.emit(text)

    def _enter(self, row: int, column: int, text: str, filling: bool) -> None:
        self.ranges.enter(
            (position, text) for position in (self.ranges.selected() if filling else [(row, column)])
        )
        sheet = self.sheet_model.sheet
        if row < sheet.row_count and column < len(sheet.columns):
            shown = self.sheet_model.shown(row, column)
            self._remark = f"{self.ranges.remark} {shown.fault or shown.hint or ''}".strip()

    def _scale(self, operation: str) -> None:
        self.ranges.scale(operation)

    def _fill(self, source: QRect, reach: QRect) -> None:
        self.ranges.fill(source, reach)

    def _end_entry(self, event: QKeyEvent) -> None:
        """A remark about the entry stays in the status bar although the cursor moves on."""
        self._is_moving_on = True
        self._move_by_key(event)
        self._is_moving_on = False
        self._explain()
        if self._remark:
            self._say(self._remark)

    def _command_for(self, event: QKeyEvent) -> Command | None:
        pressed = QKeyCombination(event.modifiers() & ~Modifier.KeypadModifier, Key(event.key()))
        return next(filter(self.offers, _commands_by_keys().get(pressed.toCombined(), ())), None)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            if event.type() == QEvent.Type.ShortcutOverride and self._command_for(event):
                event.accept()
                return True
            if event.type() == QEvent.Type.KeyPress and self._is_tab(event):
                self._move_by_key(event)
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, text = event.key(), event.text()
        # AltGr, which French keyboards need for some signs, arrives on Windows as Ctrl with Alt.
        held = event.modifiers() & (Modifier.ControlModifier | Modifier.AltModifier)
        is_typing = (
            bool(text) and text.isprintable() and held not in (Modifier.ControlModifier, Modifier.AltModifier)
        )
        if command := self._command_for(event):
            command.run(self.ranges)
        elif key in (Key.Key_Return, Key.Key_Enter) and self.sheet_model.document:
            self._move_by_key(event)
        elif key == Key.Key_Escape and self.fill_handle:
            self.fill_handle.give_up()
            event.ignore()
        elif key == Key.Key_F2 or (key == Key.Key_Down and held == Modifier.AltModifier):
            self._open_editor(None)
        elif key == Key.Key_Backspace or is_typing:
            self._open_editor(text_of_key(event, self._current_parameter()) if is_typing else "")
        elif not (key in (Key.Key_Up, Key.Key_Down) and not event.modifiers() and self._leave_by_edge(key)):
            super().keyPressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._open_editor(None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        index = self.indexAt(event.position().toPoint())
        clicked_once = event.button() == Qt.MouseButton.LeftButton and len(self.selectedIndexes()) == 1
        if (
            clicked_once
            and index.isValid()
            and self.sheet_model.shown(index.row(), index.column()).has_choices
        ):
            self._open_editor(None)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for command in filter(self.offers, COMMANDS):
            menu.addAction(_(command.title), QKeySequence(command.keys), partial(command.run, self.ranges))
        menu.popup(event.globalPos())

    def _current_parameter(self) -> Parameter | None:
        index = self.currentIndex()
        return self.sheet_model.shown(index.row(), index.column()).parameter if index.isValid() else None

    def _open_editor(self, typed: str | None) -> None:
        """`typed` replaces the cell's text; None edits it."""
        index = self.currentIndex()
        if not index.isValid() or self.delegate.editor:
            return
        if self._current_parameter() is None:
            if document := self.sheet_model.document:
                about = self.sheet_model.shown(index.row(), index.column()).cell.help
                self._refusal = f"{_('This cell is computed. Type in the tinted cells.')} {about}".strip()
                document.said.emit(self._refusal)
            return
        self.delegate.replacing = bool(typed and typed.strip()) or typed == ""
        self._remark = ""
        self.edit(index)
        editor = self.delegate.editor
        if isinstance(editor, QLineEdit):
            editor.setText(editor.text() if typed is None else typed)
            editor.deselect()
        elif isinstance(editor, QComboBox):
            if typed and typed.strip():
                editor.keyPressEvent(QKeyEvent(QEvent.Type.KeyPress, 0, Modifier.NoModifier, typed))
            else:
                self.delegate.replacing = False
                editor.showPopup()

    @staticmethod
    def _is_tab(event: QKeyEvent) -> bool:
        return (
            event.key() in (Key.Key_Tab, Key.Key_Backtab) and not event.modifiers() & Modifier.ControlModifier
        )

    def _move_by_key(self, event: QKeyEvent) -> None:
        if self._refusal:
            # The key that would have ended the entry must not take the reason away with the cursor.
            self._say(f"{_('Nothing was changed.')} {self._refusal}")
            self._refusal = ""
            return
        step = -1 if event.key() == Key.Key_Backtab or event.modifiers() & Modifier.ShiftModifier else 1
        if event.key() in (Key.Key_Tab, Key.Key_Backtab):
            self._cursor.tab(step)
        elif event.key() in (Key.Key_Return, Key.Key_Enter):
            self._cursor.enter(step)
        else:
            self.keyPressEvent(event)

    def _leave_by_edge(self, key: int) -> bool:
        step = 1 if key == Key.Key_Down else -1
        edge = self.sheet_model.sheet.row_count - 1 if step > 0 else 0
        return self.currentIndex().row() == edge and self._cursor.to_next_grid(step)
