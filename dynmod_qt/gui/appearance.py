"""Language, theme and text size, for the whole application."""

from PySide6.QtCore import QLibraryInfo, QLocale, Qt, QTranslator
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QApplication

from dynmod_qt.gui.settings import settings
from dynmod_qt.gui.theme import apply_theme, scaled_font
from dynmod_qt.text.language import LANGUAGES, N_, language, system_language

THEMES = {"system": N_("As the system"), "light": N_("Light"), "dark": N_("Dark")}
TEXT_SIZES = (90, 100, 115, 130, 150, 175, 200)

_qt_translators: list[QTranslator] = []


def preferred_language() -> str:
    chosen = settings().value("language")
    if isinstance(chosen, str) and chosen in LANGUAGES:
        return chosen
    # Qt also knows the language of macOS, which sets no variable for it.
    return "fr" if QLocale.system().uiLanguages()[0].startswith("fr") else system_language()


def theme_name() -> str:
    return str(settings().value("theme", "system"))


def text_size() -> int:
    """In percent."""
    return next((size for size in TEXT_SIZES if str(size) == str(settings().value("text_size"))), 100)


def apply_appearance() -> None:
    """Widgets made after this call follow the current language and the settings."""
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("Fusion")
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    apply_theme(dark=theme_name() == "dark" or (theme_name() == "system" and system_is_dark))
    QApplication.setFont(
        scaled_font(QFontDatabase.systemFont(QFontDatabase.SystemFont.GeneralFont), text_size() / 100)
    )
    while _qt_translators:
        QApplication.removeTranslator(_qt_translators.pop())
    translator = QTranslator()
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if language() != "en" and translator.load(f"qtbase_{language()}", folder):
        QApplication.installTranslator(translator)
        _qt_translators.append(translator)
