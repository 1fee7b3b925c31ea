"""Icons of the Lucide set, drawn in the theme's colours at the size of the text."""

from functools import cache
from importlib.resources import files
from io import BytesIO
from zipfile import ZipFile

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QWidget

from dynmod_qt.gui.theme import colours, em


def icon_size(widget: QWidget) -> QSize:
    return QSize(em(widget, 1.1), em(widget, 1.1))


def icon(name: str, widget: QWidget, colour: QColor | None = None) -> QIcon:
    """With a picture for each screen's scale, so that none is stretched."""
    ink = (colour or colours().accent).name().encode()
    drawing = QSvgRenderer(_archive().read(f"{name}.svg").replace(b"currentColor", ink))
    made = QIcon()
    for scale in {screen.devicePixelRatio() for screen in QApplication.screens()}:
        picture = QPixmap(icon_size(widget) * scale)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            drawing.render(painter)
        made.addPixmap(picture)
    return made


@cache
def _archive() -> ZipFile:
    return ZipFile(BytesIO((files("lucide") / "lucide.zip").read_bytes()))
