"""A panel beside the live tabs that leads a student from step to step."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from dynmod_qt.gui.document import Document
from dynmod_qt.gui.theme import em
from dynmod_qt.gui.widgets import Label, button, column_in, row_of, scrolling
from dynmod_qt.text.language import _


class StepPanel(QWidget):
    finished = Signal()

    def __init__(
        self, document: Document, show_tab: Callable[[str], None], leave: Callable[[], None]
    ) -> None:
        super().__init__()
        self.step_number = 0
        self._document, self._show_tab, self._leave = document, show_tab, leave
        self.setFixedWidth(em(self, 17))
        self._title, self._place = Label(bold=True, scale=1.2), Label(muted=True)
        self.question, self.task = Label(bold=True, scale=1.05), Label()
        self.show_cell = button(_("Show me the cell"), self.point_at_the_cell)
        self.back = button(_("Back"), lambda: self.go_to_step(self.step_number - 1))
        self.onward = button("", lambda: self.go_to_step(self.step_number + 1))
        document.changed.connect(self.follow_document)

    def go_to_step(self, number: int) -> None:
        raise NotImplementedError

    def follow_document(self) -> None:
        raise NotImplementedError

    def point_at_the_cell(self) -> None:
        raise NotImplementedError

    def _lay_out(self, parts: Sequence[QWidget], closing: str) -> None:
        text = QWidget()
        layout = column_in(text, spacing=8)
        for widget in (self._title, *parts):
            layout.addWidget(widget)
        layout.addStretch()
        layout = column_in(self, margin=8)
        layout.addWidget(scrolling(text), 1)
        layout.addWidget(row_of(self.back, self.onward))
        layout.addWidget(button(closing, self._leave))

    def _show_place(self, count: int) -> None:
        self._place.setText(_("Step {number} of {count}", number=self.step_number + 1, count=count))
        self.back.setEnabled(self.step_number > 0)
        self.onward.setText(_("Next") if self.step_number + 1 < count else _("Finish"))
