"""`dynmod` and `dynmod FILE`."""

import os
import sys
from pathlib import Path

from dynmod_qt.errors import DynmodError
from dynmod_qt.gui import linux
from dynmod_qt.text.language import _

NO_DISPLAY = 2


def open_window(file: Path | None, language: str | None) -> int:
    if sys.platform == "linux":
        _check_linux()
        _connect_to_display()
    from dynmod_qt.gui.application import run_application

    return run_application(file, language)


def _no_display() -> str:
    return _(
        "There is no display to open the window on. Start from a desktop, or use a command that needs "
        "none, such as “dynmod run FILE”. “dynmod --help” lists them."
    )


def _check_linux() -> None:
    platform = os.environ.get("QT_QPA_PLATFORM") or ("wayland" if "WAYLAND_DISPLAY" in os.environ else "xcb")
    linux.require(linux.EVERYTHING if platform == "xcb" else linux.TO_DRAW)
    if platform == "xcb" and not os.environ.get("DISPLAY"):
        raise DynmodError(_no_display())


def _connect_to_display() -> None:
    """Where Qt cannot reach the display it aborts, and its message handler is the only way out."""
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    remarks: list[str] = []

    def leave_if_fatal(kind: QtMsgType, context: object, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            needs = linux.missing(linux.EVERYTHING)
            print(*remarks[:1], linux.advice(needs) if needs else _no_display(), sep="\n", file=sys.stderr)
            os._exit(NO_DISPLAY)
        remarks.append(message)

    if QApplication.instance() is None:
        qInstallMessageHandler(leave_if_fatal)
        QApplication(sys.argv[:1])
        qInstallMessageHandler(None)
        sys.stderr.writelines(f"{remark}\n" for remark in remarks)
