"""Preferences that last from one start to the next."""

from PySide6.QtCore import QSettings

from dynmod_qt.files.home import home_folder


def settings() -> QSettings:
    return QSettings(str(home_folder() / "settings.ini"), QSettings.Format.IniFormat)
