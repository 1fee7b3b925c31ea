"""Colours and sizes, in a light or a dark theme and at any text size."""

from dataclasses import dataclass
from functools import cache

from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QApplication, QWidget

Role = QPalette.ColorRole

# The scale of type, against the system's font, and of spacing, in pixels.
SMALL, LEAD, FIGURE = 0.9, 1.12, 1.75
TIGHT, GAP, MARGIN = 4, 8, 12


@dataclass(frozen=True)
class Colours:
    text: QColor
    muted: QColor
    paper: QColor
    panel: QColor
    line: QColor
    accent: QColor
    input_text: QColor
    input_paper: QColor
    error: QColor
    error_paper: QColor
    hint: QColor
    hint_paper: QColor
    note_paper: QColor
    card_paper: QColor


_LIGHT_AND_DARK = {
    "text": ("#1d2329", "#e6e9ec"),
    "muted": ("#646d76", "#9ea7b0"),
    "paper": ("#ffffff", "#1e2226"),
    "panel": ("#f4f6f8", "#2a2f35"),
    "line": ("#d3d8de", "#454c54"),
    "accent": ("#0072b2", "#56b4e9"),
    "input_text": ("#0b3f91", "#a9d3ff"),
    "input_paper": ("#fffbe9", "#33352b"),
    "error": ("#b3261e", "#ff9c92"),
    "error_paper": ("#fde3e0", "#542622"),
    "hint": ("#b36b00", "#f0b849"),
    "hint_paper": ("#fff1d1", "#4a3b17"),
    "note_paper": ("#e4f0f9", "#203a4d"),
    "card_paper": ("#f0f6fb", "#252f38"),
}


@cache
def _colours(is_dark: bool) -> Colours:
    return Colours(
        **{name: QColor(dark if is_dark else light) for name, (light, dark) in _LIGHT_AND_DARK.items()}
    )


def colours(dark: bool | None = None) -> Colours:
    """By default, those of the application's theme."""
    if dark is None:
        dark = QApplication.palette().color(Role.Window).lightness() < 128
    return _colours(dark)


def apply_theme(dark: bool) -> None:
    theme = colours(dark)
    palette = QPalette(theme.panel, theme.panel)
    for colour, roles in (
        (theme.text, (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText)),
        (theme.paper, (Role.Base, Role.ToolTipBase, Role.HighlightedText)),
        (theme.panel, (Role.Window, Role.AlternateBase)),
        (theme.accent, (Role.Highlight, Role.Link, Role.Accent)),
        (theme.muted, (Role.PlaceholderText,)),
    ):
        for role in roles:
            palette.setColor(role, colour)
    for role in (Role.WindowText, Role.Text, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, theme.muted.darker(130 if dark else 70))
    QApplication.setPalette(palette)
    # Fusion outlines a tick box with a darker shade of the window, which vanishes in the dark.
    palette.setColor(Role.Window, theme.text if dark else theme.panel)
    for kind in ("QCheckBox", "QRadioButton"):
        QApplication.setPalette(palette, kind)  # type: ignore[arg-type]


def em(widget: QWidget, count: float = 1) -> int:
    """A length in lines of text, so that layouts follow the text size."""
    return round(widget.font().pointSizeF() * widget.logicalDpiY() / 72 * 1.25 * count)


def scaled_font(font: QFont, scale: float = 1, bold: bool = False) -> QFont:
    scaled = QFont(font)
    scaled.setPointSizeF(font.pointSizeF() * scale)
    scaled.setBold(bold)
    return scaled
