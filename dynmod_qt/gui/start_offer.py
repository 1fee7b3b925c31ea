"""The ways in, offered above the tabs until one is taken or the offer is closed."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QWidget

from dynmod_qt.gui.icons import icon, icon_size
from dynmod_qt.gui.settings import settings
from dynmod_qt.gui.theme import GAP, MARGIN, colours
from dynmod_qt.gui.widgets import Label, button, fill_with, flat_button
from dynmod_qt.text.language import _

_ANSWERED = "start_offer_answered"


def is_first_start() -> bool:
    return not settings().contains(_ANSWERED)


class StartOffer(QWidget):
    def __init__(self, ways: Sequence[tuple[str, str, Callable[[], object]]]) -> None:
        """Each way in is its title, its icon and what it does."""
        super().__init__()
        fill_with(self, colours().note_paper)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(MARGIN, GAP, GAP, GAP)
        question = Label(_("Where to start?"), bold=True)
        question.setWordWrap(False)
        layout.addWidget(question)
        self.buttons = [button(title, action) for title, _picture, action in ways]
        for pushed, (_title, picture, _action) in zip(self.buttons, ways, strict=True):
            pushed.setIcon(icon(picture, self))
            pushed.setIconSize(icon_size(self))
            pushed.clicked.connect(self._put_away)
            layout.addWidget(pushed)
        layout.addStretch()
        self.dismiss = flat_button(_("Close"), "x")
        self.dismiss.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        self.dismiss.clicked.connect(self._put_away)
        layout.addWidget(self.dismiss)
        self.hide()

    def _put_away(self) -> None:
        settings().setValue(_ANSWERED, "yes")
        self.hide()
