"""Shows where the keyboard is. Fusion's own mark on buttons and lists is too faint to see."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QTabBar, QWidget

from dynmod_qt.gui.guard import guarded, keep_while_it_exists
from dynmod_qt.gui.theme import colours


@guarded
class FocusRing(QWidget):
    """Lies over its parent, and is drawn while that has the focus."""

    def __init__(self, control: QWidget) -> None:
        super().__init__(control)
        keep_while_it_exists(self)
        self._control = control
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.resize(control.screen().size())
        self.show()

    def paintEvent(self, event: QPaintEvent) -> None:
        control = self._control
        if control.hasFocus():
            box = control.tabRect(control.currentIndex()) if isinstance(control, QTabBar) else control.rect()
            with QPainter(self) as painter:
                painter.setPen(QPen(colours().accent, 2))
                painter.drawRect(box.adjusted(1, 1, -1, -1))


def _follow_focus(old: QWidget | None, new: QWidget | None) -> None:
    if isinstance(new, QAbstractButton | QComboBox | QTabBar) and not new.findChild(FocusRing):
        FocusRing(new)


@cache
def ring_focused_controls() -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    application.focusChanged.connect(_follow_focus)
