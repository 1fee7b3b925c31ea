"""Small widgets that every tab shares. None of them reads users' text as markup."""

import html
from collections.abc import Callable
from typing import Literal

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.icons import icon, icon_size
from dynmod_qt.gui.theme import GAP, TIGHT, colours, em, scaled_font

_NESTED_LAYOUTS = 6


def plain_tip(text: str) -> str:
    """A tooltip that shows its text as it is, wrapped."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def without_mnemonics(text: str) -> str:
    """For users' text in a menu, a button or a tab."""
    return text.replace("&", "&&")


class Label(QLabel):
    def __init__(self, text: str = "", *, muted: bool = False, bold: bool = False, scale: float = 1) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setText(text)
        if bold or scale != 1:
            self.setFont(scaled_font(self.font(), scale, bold))
        if muted:
            self.setForegroundRole(QPalette.ColorRole.PlaceholderText)

    def show_text(self, text: str) -> None:
        """Takes no room while there is no text."""
        self.setText(text)
        self.setVisible(bool(text))


def button(text: str, action: Callable[[], object]) -> QPushButton:
    pushed = QPushButton(text)
    pushed.setAutoDefault(False)
    pushed.clicked.connect(lambda: action())
    return pushed


def flat_button(text: str, picture: str) -> QToolButton:
    flat = QToolButton(autoRaise=True, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    flat.setText(text)
    flat.setAccessibleName(text)
    flat.setIcon(icon(picture, flat))
    flat.setIconSize(icon_size(flat))
    return flat


def fill_with(widget: QWidget, paper: QColor) -> None:
    palette = widget.palette()
    palette.setColor(QPalette.ColorRole.Window, paper)
    widget.setPalette(palette)
    widget.setAutoFillBackground(True)


def row_of(*widgets: QWidget) -> QWidget:
    """Widgets side by side, from the left."""
    holder = QWidget()
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget)
    layout.addStretch()
    return holder


def column_in(widget: QWidget, margin: int = 0, spacing: int = GAP) -> QVBoxLayout:
    layout = QVBoxLayout(widget)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    return layout


def scrolling(content: QWidget) -> QScrollArea:
    return _scroll_in(QScrollArea(), content)


def _scroll_in(area: QScrollArea, content: QWidget) -> QScrollArea:
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidgetResizable(True)
    area.setWidget(content)
    return area


def lay_out_now() -> None:
    """Qt otherwise passes a change of size up by one layout at each turn of its event loop."""
    for _level in range(_NESTED_LAYOUTS):
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)


@guarded
class Pane(QScrollArea):
    """As tall as its contents where there is room. Beside a long grid, it scrolls in place of the page."""

    def __init__(self, *contents: QWidget) -> None:
        super().__init__()
        self._holder = QWidget()
        layout = column_in(self._holder)
        for content in contents:
            layout.addWidget(content)
        _scroll_in(self, self._holder)

    def sizeHint(self) -> QSize:
        return QSize(0, min(self.maximumHeight(), em(self, 4)))

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize):
            wrapped = self._holder.heightForWidth(self.width())
            self.setMaximumHeight(wrapped if wrapped > 0 else self._holder.sizeHint().height())
        return super().event(event)


class Rule(QWidget):
    """A thin line between two parts of the window."""

    def __init__(self, upright: bool = False) -> None:
        super().__init__()
        fill_with(self, colours().line)
        (self.setFixedWidth if upright else self.setFixedHeight)(1)


class Banner(QFrame):
    """A message in the page, so that nothing interrupts typing. Hidden while it has no text."""

    def __init__(self, tone: Literal["error", "hint", "note"], *buttons: QWidget) -> None:
        super().__init__()
        theme = colours()
        paper = {"error": theme.error_paper, "hint": theme.hint_paper, "note": theme.note_paper}[tone]
        fill_with(self, paper)
        self.label = Label()
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = self._layout = QBoxLayout(QBoxLayout.Direction.LeftToRight, self)
        layout.setContentsMargins(GAP, TIGHT, GAP, TIGHT)
        layout.addWidget(self.label, 1)
        for control in buttons:
            layout.addWidget(control)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Minimum)
        self.hide()

    def show_text(self, text: str) -> None:
        self.label.setText(text)
        self.setVisible(bool(text))

    def add_button(self, pushed: QWidget) -> None:
        """Under the text, which several buttons beside it would squeeze."""
        self._layout.setDirection(QBoxLayout.Direction.TopToBottom)
        self._layout.addWidget(pushed, alignment=Qt.AlignmentFlag.AlignLeft)

    def text(self) -> str:
        return self.label.text()


class Fold(QWidget):
    """A titled part of a page that opens on request, to keep the rarer inputs out of the way."""

    def __init__(self, title: str, *contents: QWidget, opened: bool = False) -> None:
        super().__init__()
        self._title = title
        self.toggle = flat_button(title, "chevron-right")
        self.toggle.setFont(scaled_font(self.font(), bold=True))
        self.body = QWidget()
        self.contents = column_in(self.body)
        for content in contents:
            self.contents.addWidget(content)
        layout = column_in(self, spacing=2)
        layout.addWidget(self.toggle)
        layout.addWidget(self.body)
        self.toggle.clicked.connect(self._turn)
        self.set_open(opened)

    def show_state(self, state: str) -> None:
        """A few words after the title, on what the fold holds."""
        self.toggle.setText(f"{self._title} ({state})" if state else self._title)

    def set_open(self, opened: bool) -> None:
        self.body.setVisible(opened)
        self.toggle.setIcon(icon("chevron-down" if opened else "chevron-right", self))

    def _turn(self) -> None:
        self.set_open(self.body.isHidden())
        lay_out_now()
        bring_into_sight(self)


def bring_into_sight(widget: QWidget) -> None:
    holder: QWidget | None = widget
    while holder and (holder := holder.parentWidget()):
        if isinstance(holder, QScrollArea):
            holder.ensureWidgetVisible(widget, 0, GAP)
