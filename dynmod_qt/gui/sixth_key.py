"""On a French keyboard the key of the 6 types "-", so Ctrl with it would shrink the text."""

import sys
from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent

from dynmod_qt.gui.guard import guarded

SCAN_CODE = 7 if sys.platform == "win32" else 15


@guarded
class SixthKey(QObject):
    """Tells that key by its place from the other minus keys, which still shrink the text."""

    def __init__(self, window: QObject, pressed: Callable[[], object]) -> None:
        super().__init__(window)
        self._pressed = pressed
        window.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride):
            return False
        is_minus = (
            event.key() == Qt.Key.Key_Minus and event.modifiers() == Qt.KeyboardModifier.ControlModifier
        )
        if not (is_minus and event.nativeScanCode() == SCAN_CODE):
            return False
        event.accept()
        self._pressed()
        return True
