"""Controls and small dialogs for what does not fit in a grid."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from dynmod_qt.errors import InputError
from dynmod_qt.gui.grid.line_edit import ValueEdit
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.long_list import LongList
from dynmod_qt.gui.study_view import StudyView
from dynmod_qt.gui.theme import em
from dynmod_qt.gui.widgets import Banner, Label, column_in, plain_tip, row_of
from dynmod_qt.study.entries import read_entry
from dynmod_qt.study.parameter import Parameter

Options = Sequence[tuple[Any, str]]
"""Values with their labels."""


@guarded
class Picker(LongList):
    """A list that a passing scroll does not change. With `letters`, a long entry does not widen it."""

    def __init__(
        self, title: str, about: str = "", chosen: Callable[[Any], object] | None = None, letters: int = 0
    ) -> None:
        super().__init__()
        self._options: Options = []
        self.setAccessibleName(title)
        self.setToolTip(plain_tip(about))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        if letters:
            self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            self.setMinimumContentsLength(letters)
        else:
            self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            self.setMaximumWidth(em(self, 20))
        self.setMaxVisibleItems(25)
        if chosen:
            self.activated.connect(lambda: chosen(self.value()))

    def offer(self, options: Options | Mapping[Any, str], value: Any = None) -> "Picker":
        """A value that is not among the options shows as nothing chosen."""
        options = list(options.items() if isinstance(options, Mapping) else options)
        if options != self._options:
            self._options = options
            self.clear()
            self.addItems([label for _value, label in options])
        places = (index for index, (offered, _label) in enumerate(options) if offered == value)
        self.setCurrentIndex(next(places, -1))
        return self

    def value(self) -> Any:
        if self.currentIndex() < 0:
            return None
        value, _label = self._options[self.currentIndex()]
        return value

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def label_for(control: QWidget) -> Label:
    label = Label(control.accessibleName())
    label.setWordWrap(False)
    label.setBuddy(control)
    return label


def labelled(*controls: QWidget) -> QWidget:
    return row_of(*(part for control in controls for part in (label_for(control), control)))


def form_of(*controls: QWidget) -> QWidget:
    holder = QWidget()
    form = QFormLayout(holder)
    form.setContentsMargins(0, 0, 0, 0)
    for control in controls:
        form.addRow(label_for(control), control)
    return holder


class Entry(ValueEdit):
    """A field that is read and checked as a cell of this parameter is."""

    def __init__(self, declared: Parameter, text: str = "", currency: str = "") -> None:
        super().__init__(declared, text)
        self.editingFinished.connect(self.show_result)
        self.setAccessibleName(declared.heading(currency))
        self.selectAll()

    def value(self) -> Any:
        value = read_entry(self.declared, self.text()).value
        if fault := self.declared.fault(value):
            raise InputError(fault)
        return value


@guarded
class FormDialog(QDialog):
    """Stays open, with the reason, for as long as `read` refuses what its fields hold."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        about: str,
        fields: Sequence[QWidget],
        read: Callable[[], Any],
        parts: Sequence[QWidget] = (),
    ) -> None:
        super().__init__(parent)
        self.fields, self._read = fields, read
        self._answer: Any = None
        self.setWindowTitle(title)
        self.refusal = Banner("error")
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = column_in(self, margin=12, spacing=10)
        if about:
            layout.addWidget(Label(about))
        for part in (form_of(*fields), *parts, self.refusal, buttons):
            layout.addWidget(part)
        self.setMinimumWidth(em(self, 28))
        if fields:
            fields[0].setFocus()

    def accept(self) -> None:
        try:
            self._answer = self._read()
        except InputError as error:
            self.refusal.show_text(str(error))
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
        else:
            super().accept()

    def answer(self) -> Any:
        """What `read` gave, or None if the user cancels."""
        self.exec()
        self.deleteLater()
        return self._answer

    def edit(self, document: StudyView) -> None:
        """For a `read` that gives changes by path."""
        document.edit(self.answer() or {})
