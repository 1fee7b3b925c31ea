"""Works the real window as a user does: keys, menus, the clipboard and dialogs."""

import time

from PySide6.QtCore import QEvent, QPoint, QRect, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMenu, QMessageBox

from dynmod_qt.gui.export.dialog import ExportDialog
from dynmod_qt.gui.grid import Grid
from dynmod_qt.gui.jobs import jobs_are_running
from dynmod_qt.gui.widgets import Fold
from dynmod_qt.gui.window import MainWindow


class Driver:
    def __init__(self, study=None, size=(1366, 768)):
        self.window = MainWindow(study)
        self.document = self.window.document
        self.messages = []
        self._answers, self._failures = [], []
        self._watch = QTimer(interval=5)
        self._watch.timeout.connect(self._answer_dialog)
        self._watch.start()
        self.window.resize(*size)
        self.window.show()
        self.activate()
        self.window.focus_first_input()

    def activate(self):
        self.window.activateWindow()
        assert QTest.qWaitForWindowActive(self.window)

    def close(self):
        self._watch.stop()
        self.window.finish_typing()
        self.document.mark_saved()
        self.window.close()
        self.window.deleteLater()
        QTest.qWait(1)
        assert not self._failures, self._failures
        assert not self._answers, "a dialog that the test expected never came"

    @property
    def tab(self):
        return self.window.tabs.current_page()

    @property
    def status(self):
        return self.window.status.text()

    def show(self, route):
        self.window.show_tab(route)
        self.settle()
        return self.tab

    def settle(self, seconds=120):
        """Wait for background work and for the repaint."""
        deadline = time.monotonic() + seconds
        QApplication.processEvents()
        while jobs_are_running():
            assert time.monotonic() < deadline, "background work never ended"
            QApplication.processEvents()
            time.sleep(0.005)
        QApplication.processEvents()

    def _focused(self):
        # Before PySide 6.10, a pop-up's child is lost to Python as soon as nothing holds the pop-up.
        self._holder = QApplication.activePopupWidget() or QApplication.focusWidget() or self.window
        return self._holder.focusWidget() or self._holder

    def press(self, *keys):
        """Keys such as "Return" or "Ctrl+V", sent to whatever has the focus."""
        for name in keys:
            pressed = QKeySequence(name)[0]
            QTest.keyClick(self._focused(), pressed.key(), pressed.keyboardModifiers())
            QApplication.processEvents()

    def type(self, text):
        for letter in text:
            target = self._focused()
            # QTest's own `sendKeyEvent` mangles what is not ASCII before PySide 6.10.
            for kind in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
                event = QKeyEvent(kind, Qt.Key.Key_unknown, Qt.KeyboardModifier.NoModifier, letter)
                QApplication.sendEvent(target, event)

    def find(self, path):
        """The grid in the current tab where this parameter is typed, and the cell. Opens folds to find it."""
        for fold in [None, *self.tab.findChildren(Fold)]:
            if fold:
                fold.set_open(True)
            for grid in self.tab.findChildren(Grid):
                if grid.isVisible() and (position := grid.position_of(path)):
                    return grid, position
        raise AssertionError(f"no cell for {path} in this tab")

    def go_to(self, path):
        grid, position = self.find(path)
        grid.setFocus()
        grid.go_to(position)
        return grid

    def cell(self, path):
        grid, position = self.find(path)
        return grid.sheet_model.shown(*position)

    def enter(self, path, text):
        self.go_to(path)
        self.type(text)
        self.press("Return")
        self.settle()

    def paste(self, path, text):
        self.go_to(path)
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")
        self.settle()

    def figures(self):
        """The headline figures in sight, by label."""
        assert self.tab.results.is_current, self.tab.results.error.text()
        cards = [card for card in self.tab.results.figures.cards if card.isVisible()]
        return {
            card.figure.label: card.figure.format(card.figure.value).replace("\xa0", " ") for card in cards
        }

    def result(self, title):
        """The chart or table with this title, reached through the button under the results."""
        results = self.tab.results
        results.contents.click()
        menu = QApplication.activePopupWidget()
        next(action for action in menu.actions() if action.text() == title).trigger()
        menu.close()
        self.settle()
        return next(part.view for part in results.parts if part.content and part.content.title == title)

    def parts_in_sight(self):
        self.settle()
        port = self.tab.results.area.viewport()
        shown = (part for part in self.tab.results.parts if part.isVisible())
        return [
            part for part in shown if port.rect().intersects(QRect(part.mapTo(port, QPoint()), part.size()))
        ]

    def titles_in_sight(self):
        return [part.content.title for part in self.parts_in_sight()]

    def menu(self, *titles):
        parent = self.window.menuBar()
        for title in titles:
            action = next(offered for offered in parent.actions() if offered.text().replace("&", "") == title)
            # Before PySide 6.10, `action.menu()` hands the menu to Python, which then deletes it.
            menus = (menu for menu in self.window.findChildren(QMenu) if menu.menuAction() is action)
            if parent := next(menus, None):
                parent.aboutToShow.emit()
        assert action.isEnabled()
        action.trigger()
        self.settle()
        if self.window.isVisible() and not QApplication.activeModalWidget():
            self.activate()

    def will_answer(self, *answers):
        """For the next dialogs in turn: a button's text, a file's path, or a function of the dialog."""
        self._answers += answers

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog.inherits("QProgressDialog") or dialog.property("answered"):
            return
        if self._is_another_windows(dialog):
            return
        dialog.setProperty("answered", True)
        # From a timer of its own, since this one cannot fire again while an answer opens another dialog.
        QTimer.singleShot(0, lambda: self._answer(dialog))

    def _is_another_windows(self, widget):
        while widget is not None and not isinstance(widget, MainWindow):
            widget = widget.parentWidget()
        return widget not in (None, self.window)

    def _answer(self, dialog):
        try:
            if isinstance(dialog, QMessageBox):
                self.messages.append(dialog.text())
            assert self._answers, f"unexpected dialog: {self.messages[-1:] or dialog.windowTitle()}"
            answer = self._answers.pop(0)
            if callable(answer):
                answer(dialog)
            elif isinstance(dialog, ExportDialog):
                self._answers.insert(0, answer)
                dialog.elsewhere.click()
            elif isinstance(dialog, QFileDialog):
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
                dialog.accept()
            else:
                next(
                    button for button in dialog.buttons() if button.text().replace("&", "") == answer
                ).click()
        except Exception as error:
            self._failures.append(error)
            dialog.reject()
