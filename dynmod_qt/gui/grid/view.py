"""The grid widget."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import product

from PySide6.QtCore import QEvent, QKeyCombination, QSize, Qt
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QComboBox, QHeaderView, QLineEdit, QMenu, QSizePolicy, QTableView

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.grid.commands import COMMANDS, Command
from dynmod_qt.gui.grid.delegate import CellDelegate
from dynmod_qt.gui.grid.editing import Position, RangeEditor
from dynmod_qt.gui.grid.model import Index, SheetModel, Shown
from dynmod_qt.gui.grid.moving import Cursor
from dynmod_qt.gui.grid.painting import PADDING, Header
from dynmod_qt.gui.grid.sheet import Sheet
from dynmod_qt.gui.grid.sizing import Measurer
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.widgets import Label
from dynmod_qt.text.language import _

Key, Modifier = Qt.Key, Qt.KeyboardModifier
_FEW_COLUMNS = 12
_NO_LIMIT = 2**24 - 1


def _between(first: int, last: int, count: int) -> range:
    """Qt gives −1 for a place past the last row or column."""
    return range(max(first, 0), count if last < 0 else last + 1)


@guarded
class Grid(QTableView):
    """With `source`, the grid asks for its sheet whenever `refresh` is called while it is in sight.

    With `fit_rows` it is as tall as its rows; otherwise it takes the room it is given and scrolls.
    """

    def __init__(
        self,
        name: str,
        document: Document | None = None,
        source: Callable[[], Sheet] | None = None,
        *,
        fit_rows: bool = True,
    ) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.source, self._fit_rows = source, fit_rows
        self._doubt: str | None = None
        self.title_width: Callable[[], int] | None = None
        """Set on grids that stand one above the other, to align their columns."""
        self.sheet_model = SheetModel(document)
        self.sheet_model.setParent(self)
        self.measurer = Measurer(self.font())
        self.ranges = RangeEditor(self, self.sheet_model)
        self.cursor_moves = Cursor(self)
        self._columns = Header(Qt.Orientation.Horizontal, self.sheet_model, self)
        self._rows = Header(Qt.Orientation.Vertical, self.sheet_model, self)
        self.setHorizontalHeader(self._columns)
        self.setVerticalHeader(self._rows)
        self.setModel(self.sheet_model)
        self._rows.setDefaultSectionSize(self.measurer.row_height)
        self._rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self._corner = Label()
        self._corner.setParent(self)
        self._corner.setAutoFillBackground(True)
        self._corner.setIndent(PADDING)
        self.setCornerButtonEnabled(False)
        self.delegate = CellDelegate(self.sheet_model, self)
        self.delegate.entered.connect(self._enter)
        self.delegate.key_passed.connect(self._end_entry)
        self.setItemDelegate(self.delegate)
        self.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.valueChanged.connect(self._fit, Qt.ConnectionType.QueuedConnection)
        if fit_rows:
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def refresh(self) -> None:
        if self.source and self.isVisible():
            self.set_sheet(self.source())

    def set_sheet(self, sheet: Sheet) -> None:
        row, column = self.currentIndex().row(), self.currentIndex().column()
        scrolled = self.horizontalScrollBar().value(), self.verticalScrollBar().value()
        old, old_cells = self.sheet_model.sheet, self.sheet_model.known_cells()
        retitled = (old.columns, old.rows, old.strong_rows) != (sheet.columns, sheet.rows, sheet.strong_rows)
        if retitled:
            self.measurer.known_widths.clear()
        reshaped = self.sheet_model.set_sheet(sheet)
        self._corner.setText(sheet.corner)
        self._fit()
        if reshaped and row >= 0:
            self.go_to((min(row, sheet.row_count - 1), min(column, len(sheet.columns) - 1)))
            self.horizontalScrollBar().setValue(scrolled[0])
            self.verticalScrollBar().setValue(scrolled[1])
        if retitled:
            for part in (self, self._rows, self._columns):
                part.viewport().update()
        else:
            self._repaint_changes(old_cells)
        self._explain()

    def _repaint_changes(self, old_cells: Mapping[Position, Shown]) -> None:
        """An edit seldom changes more than a cell or two of the inputs."""
        model, area = self.sheet_model, self.viewport().rect()
        rows = _between(self.rowAt(0), self.rowAt(area.bottom()), model.sheet.row_count)
        columns = _between(self.columnAt(0), self.columnAt(area.right()), len(model.sheet.columns))
        changed = [
            position
            for position in product(rows, columns)
            if position not in old_cells or old_cells[position].look != model.shown(*position).look
        ]
        if changed:
            spans = [(min(axis), max(axis)) for axis in zip(*changed, strict=True)]
            first, last = (self.visualRect(model.index(*corner)) for corner in zip(*spans, strict=True))
            self.viewport().update(first.united(last))

    def go_to(self, position: Position) -> None:
        index = self.sheet_model.index(*position)
        self.selectionModel().setCurrentIndex(index, self.selectionModel().SelectionFlag.ClearAndSelect)

    def position_of(self, path: str) -> Position | None:
        """Where this parameter is typed."""
        return next(
            (
                p
                for p in self.sheet_model.sheet.positions()
                if self.sheet_model.sheet.cell(*p).paths == (path,)
            ),
            None,
        )

    def offers(self, command: Command) -> bool:
        editable = self.sheet_model.document is not None
        return (editable or not command.edits) and (
            bool(self.sheet_model.sheet.table) or not command.needs_table
        )

    def _fit(self) -> None:
        sheet, frame = self.sheet_model.sheet, 2 * self.frameWidth()
        bar = self.verticalScrollBar().sizeHint().width()
        rows_height = sheet.row_count * self.measurer.row_height
        scrolls_down = not self._fit_rows and rows_height + self._columns.thickness + frame > self.height()
        room = self._room() - frame - bar * scrolls_down
        sizes = self.measurer.measure(
            self.sheet_model, room, self._in_sight(), self.title_width and self.title_width()
        )
        for column, width in enumerate(sizes.columns):
            self._columns.resizeSection(column, width)
        if (self._rows.thickness, self._columns.thickness) != (sizes.row_header, sizes.column_header):
            self._rows.thickness, self._columns.thickness = sizes.row_header, sizes.column_header
            self._rows.setVisible(sizes.row_header > 0)
            self._columns.setVisible(sizes.column_header > 0)
            self.updateGeometries()
        self._corner.setGeometry(frame // 2, frame // 2, sizes.row_header, sizes.column_header)
        if self._fit_rows:
            overflows = sizes.row_header + sum(sizes.columns) > room
            policy = (
                Qt.ScrollBarPolicy.ScrollBarAlwaysOn if overflows else Qt.ScrollBarPolicy.ScrollBarAlwaysOff
            )
            self.setHorizontalScrollBarPolicy(policy)
            if len(sheet.columns) == 1:
                self.setMaximumWidth(sizes.row_header + sizes.columns[0] + frame)
            else:
                self.setMaximumWidth(_NO_LIMIT)
            self.setFixedHeight(sizes.column_header + rows_height + frame + bar * overflows)

    def _in_sight(self) -> tuple[range, range]:
        sheet, line = self.sheet_model.sheet, self.measurer.line
        if self._fit_rows and len(sheet.columns) <= _FEW_COLUMNS:
            self.measurer.known_widths.clear()
            return range(sheet.row_count), range(len(sheet.columns))
        top, left = max(self.rowAt(0), 0), max(self.columnAt(0), 0)
        rows = sheet.row_count if self._fit_rows else self.height() // self.measurer.row_height + 1
        columns = (self.width() - self._rows.thickness) // (line * 5 // 2) + 1
        return range(top, min(top + rows, sheet.row_count)), range(
            left, min(left + columns, len(sheet.columns))
        )

    def _room(self) -> int:
        """The width that the grid has, or could have if it did not keep to its contents."""
        parent = self.parentWidget()
        if parent and (layout := parent.layout()) and self.width() >= self.maximumWidth():
            return max(layout.contentsRect().width(), self.width())
        return self.width()

    def sizeHint(self) -> QSize:
        return QSize(self.measurer.line * 16, self.measurer.row_height * 6)

    def minimumSizeHint(self) -> QSize:
        return QSize(self.measurer.line * 8, self.measurer.row_height * 5)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        backward = event.reason() == Qt.FocusReason.BacktabFocusReason
        by_tab = backward or event.reason() == Qt.FocusReason.TabFocusReason
        if not self.currentIndex().isValid() or (by_tab and self._fit_rows):
            self.cursor_moves.go_to_end(first=not (backward and self._fit_rows))
        super().focusInEvent(event)
        self._explain()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self._explain()

    def _explain(self) -> None:
        index, document = self.currentIndex(), self.sheet_model.document
        if document and index.isValid() and self.hasFocus():
            document.said.emit(self.sheet_model.shown(index.row(), index.column()).explanation())

    def _enter(self, row: int, column: int, text: str, filling: bool) -> None:
        self.ranges.enter(
            (position, text) for position in (self.ranges.selected() if filling else [(row, column)])
        )

        sheet = self.sheet_model.sheet
        if row < sheet.row_count and column < len(sheet.columns):
            self._doubt = self.sheet_model.shown(row, column).hint

    def _end_entry(self, event: QKeyEvent) -> None:
        """A doubt about the entry stays in the status bar although the cursor moves on."""
        self._move_by_key(event)
        if self._doubt and self.sheet_model.document:
            self.sheet_model.document.said.emit(self._doubt)

    def _command_for(self, event: QKeyEvent) -> Command | None:
        pressed = QKeySequence(
            QKeyCombination(event.modifiers() & ~Modifier.KeypadModifier, Key(event.key()))
        )
        return next(
            (
                command
                for command in COMMANDS
                if QKeySequence(command.keys) == pressed and self.offers(command)
            ),
            None,
        )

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
        elif key == Key.Key_F2 or (key == Key.Key_Down and held == Modifier.AltModifier):
            self._open_editor(None)
        elif key == Key.Key_Backspace or is_typing:
            self._open_editor(text if is_typing else "")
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

    def _open_editor(self, typed: str | None) -> None:
        """`typed` replaces the cell's text; None edits it."""
        index = self.currentIndex()
        if not index.isValid() or self.delegate.editor:
            return
        if self.sheet_model.shown(index.row(), index.column()).parameter is None:
            if document := self.sheet_model.document:
                document.said.emit(_("This cell is computed. Type in the tinted cells."))
            return
        self.delegate.replacing = bool(typed and typed.strip()) or typed == ""
        self._doubt = None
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
        step = -1 if event.key() == Key.Key_Backtab or event.modifiers() & Modifier.ShiftModifier else 1
        if event.key() in (Key.Key_Tab, Key.Key_Backtab):
            self.cursor_moves.tab(step)
        elif event.key() in (Key.Key_Return, Key.Key_Enter):
            self.cursor_moves.enter(step)
        else:
            self.keyPressEvent(event)

    def _leave_by_edge(self, key: int) -> bool:
        step = 1 if key == Key.Key_Down else -1
        edge = self.sheet_model.sheet.row_count - 1 if step > 0 else 0
        return self.currentIndex().row() == edge and self.cursor_moves.to_next_grid(step)
