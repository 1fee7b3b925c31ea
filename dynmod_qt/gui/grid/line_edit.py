"""The field in which a parameter's value is typed, in a cell or in a form."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from dynmod_qt.gui.guard import guarded
from dynmod_qt.study.entries import read_entry
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.text.numbers import decimal_mark


def text_of_key(event: QKeyEvent, declared: Parameter | None) -> str:
    """In a number, the keypad's point is the decimal mark."""
    on_keypad = event.modifiers() & Qt.KeyboardModifier.KeypadModifier
    is_point = on_keypad and event.text() in (".", ",") and declared and declared.is_number
    return decimal_mark() if is_point else event.text()


@guarded
class ValueEdit(QLineEdit):
    def __init__(self, declared: Parameter, text: str, parent: QWidget | None = None) -> None:
        super().__init__(text, parent)
        self.declared = declared

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (text := text_of_key(event, self.declared)) != event.text():
            self.insert(text)
        else:
            super().keyPressEvent(event)

    def show_result(self) -> None:
        """In place of a calculation, so that the user sees how it was read."""
        value, remark = read_entry(self.declared, self.text())
        if remark and not self.declared.fault(value):
            self.setText(self.declared.show(value, digits=12))
