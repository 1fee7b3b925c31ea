"""What a user does with the buttons, lists and forms of the Seasons tab."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QPushButton


def _button(user, text):
    return next(
        button
        for button in user.tab.findChildren(QPushButton)
        if button.text() == text and button.isVisible()
    )


def click(user, text):
    _button(user, text).click()
    user.activate()
    user.settle()


def choose(user, button, entry):
    menu = _button(user, button).menu()
    menu.aboutToShow.emit()
    action = next(action for action in menu.actions() if action.text() == entry)
    assert action.isEnabled()
    action.trigger()
    user.activate()
    user.settle()


def pick(picker, text):
    index = picker.findText(text)
    assert index >= 0, text
    picker.setCurrentIndex(index)
    picker.activated.emit(index)


def fill_in(*texts):
    """An answer to a form: its first fields in turn, then Enter."""

    def answer(dialog):
        for field, text in zip(dialog.fields, texts, strict=False):
            if isinstance(field, QComboBox):
                pick(field, text)
            else:
                field.setText(text)
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    return answer


def accept(preview):
    assert preview.accept_button.isEnabled(), preview.obstacle.text()
    preview.accept_button.click()
