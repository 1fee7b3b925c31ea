"""The fonts and colours of a chart."""

from PySide6.QtGui import QColor, QFont

from dynmod_qt.gui.chart.lettering import Lettering
from dynmod_qt.gui.theme import Colours, scaled_font

MARGIN = 8


class ChartStyle:
    def __init__(self, font: QFont, theme: Colours) -> None:
        self.font, self.theme = font, theme
        self.title = Lettering(scaled_font(font, bold=True))
        self.figure = Lettering(scaled_font(font, 1.3, bold=True))
        self.label = Lettering(scaled_font(font, 0.92))
        self.value = Lettering(scaled_font(font, 0.85))


def ink_on(colour: QColor) -> QColor:
    """Black or white, whichever stands out more. The luminance is that of WCAG 2, with a plain gamma."""
    luminance = (
        0.2126 * colour.redF() ** 2.2 + 0.7152 * colour.greenF() ** 2.2 + 0.0722 * colour.blueF() ** 2.2
    )
    return QColor("black" if luminance > 0.18 else "white")
