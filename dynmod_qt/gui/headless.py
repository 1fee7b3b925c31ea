"""Starts Qt for drawing where no window is wanted and there may be no display."""

import sys
import threading

from dynmod_qt.errors import DynmodError
from dynmod_qt.gui import linux
from dynmod_qt.text.language import _


def start_qt_for_drawing() -> None:
    """Does nothing where Qt's widgets are already running."""
    linux.require(linux.TO_DRAW)
    from PySide6.QtWidgets import QApplication

    running = QApplication.instance()
    if threading.current_thread() is not threading.main_thread():
        raise DynmodError(_("A PDF report can only be drawn on the main thread. Export it from there."))
    if running and not isinstance(running, QApplication):
        raise DynmodError(_("A PDF report needs Qt's widgets. Start Qt with a QApplication."))
    if not running:
        # Windows' own platform needs no display, and there the off-screen one would find no font.
        QApplication(["dynmod", "-platform", "windows" if sys.platform == "win32" else "offscreen"])
