"""Starts the window."""

import sys
from pathlib import Path

from PySide6.QtCore import QByteArray, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from dynmod_qt.gui.appearance import preferred_language
from dynmod_qt.gui.dialogs import TITLE
from dynmod_qt.gui.settings import settings
from dynmod_qt.gui.start_offer import is_first_start
from dynmod_qt.gui.window import MainWindow
from dynmod_qt.text.language import set_language

ICON = Path(__file__).with_name("icon.png")


def open_main_window(file: Path | None, language: str | None) -> MainWindow:
    set_language(language or preferred_language())
    window = MainWindow()
    sys.excepthook = lambda kind, error, traceback: window.report_unexpected(error)
    if is_first_start() and not file:
        window.offer_ways_in()
    geometry = settings().value("geometry")
    if isinstance(geometry, QByteArray) and window.restoreGeometry(geometry):
        window.show()
    else:
        screen = window.screen().availableSize()
        window.resize(min(screen.width(), 1366), min(screen.height(), 768))
        (window.showMaximized if screen.width() <= 1440 else window.show)()
    window.focus_first_input()

    def first_steps() -> None:
        if not window.files.offer_recovery() and file:
            window.files.open(file)

    QTimer.singleShot(0, window, first_steps)
    return window


def run_application(file: Path | None, language: str | None) -> int:
    application = QApplication.instance() or QApplication(sys.argv[:1])
    QApplication.setApplicationName(TITLE)
    QApplication.setWindowIcon(QIcon(str(ICON)))
    window = open_main_window(file, language)
    status = application.exec()
    window.deleteLater()
    return status
