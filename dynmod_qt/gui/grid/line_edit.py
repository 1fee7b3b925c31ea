"""The field in which a parameter's value is typed, in a cell or in a form."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from dynmod_qt.gui.grid.system_format import PastedNumbers, Unread
from dynmod_qt.gui.guard import guarded
from dynmod_qt.study.entries import read_entry
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import both_readings, decimal_mark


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
        self._is_typing = False
        self.textEdited.connect(self._read_pasted)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._is_typing = not event.matches(QKeySequence.StandardKey.Paste)
        if (text := text_of_key(event, self.declared)) != event.text():
            self.insert(text)
        else:
            super().keyPressEvent(event)
        self._is_typing = False

    def _read_pasted(self, text: str) -> None:
        """A pasted number is in the system's format. Qt has no hook for a paste from its own menu."""
        text = text.strip()
        if self._is_typing or not self.declared.is_number or text != QApplication.clipboard().text().strip():
            return
        typed = PastedNumbers([text]).as_typed(text, self.declared)
        if isinstance(typed, Unread) and (numbers := both_readings(text.removesuffix("%"))):
            # Both stand in the field, which is refused until one is taken out.
            typed = _("{small} or {large}?", small=numbers[0], large=numbers[1])
        self.setText(typed)

    def show_result(self) -> None:
        """In place of a calculation, so that the user sees how it was read."""
        value, remark = read_entry(self.declared, self.text())
        if remark and not self.declared.fault(value):
            self.setText(self.declared.show(value, digits=7))
