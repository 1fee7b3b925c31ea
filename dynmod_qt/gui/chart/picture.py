"""A widget that can be copied, or saved as PNG or SVG."""

from PySide6.QtCore import QBuffer, QSize, Qt
from PySide6.QtGui import (
    QContextMenuEvent,
    QFont,
    QImage,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import QApplication, QDialog, QMenu, QWidget

from dynmod_qt.errors import DynmodError
from dynmod_qt.files.disk import write_file
from dynmod_qt.gui.chart.lettering import Text
from dynmod_qt.gui.chart.style import ChartStyle
from dynmod_qt.gui.dialogs import choose_file_to_save, show_error
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import Colours, colours, em
from dynmod_qt.gui.widgets import column_in
from dynmod_qt.text.language import _

_SHARPNESS = 2


class _Enlargement(QDialog):
    pass


@guarded
class Picture(QWidget):
    """Subclasses paint in `paint_content`, and name the picture through its accessible name."""

    def __init__(self, theme: Colours | None = None) -> None:
        super().__init__()
        self.theme = theme or colours()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self._style: ChartStyle | None = None

    def chart_style(self) -> ChartStyle:
        if self._style is None or self._style.font != self.font():
            self._style = ChartStyle(QFont(self.font()), self.theme)
        return self._style

    def texts(self) -> list[Text]:
        """Every line that is written, with its place in the widget."""
        raise NotImplementedError

    def paint_content(self, painter: QPainter) -> None:
        raise NotImplementedError

    def twin(self) -> "Picture":
        """Another widget with the same picture."""
        raise NotImplementedError

    def enlarge(self) -> None:
        """Fills the window, for a projector or a crowded chart. An enlarged picture closes."""
        if isinstance(holder := self.parentWidget(), _Enlargement):
            holder.accept()
            return
        dialog = _Enlargement(self)
        dialog.setWindowTitle(self.accessibleName())
        column_in(dialog).addWidget(self.twin())
        dialog.resize(self.window().size() * 0.92)
        dialog.exec()
        dialog.deleteLater()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.enlarge()

    def draw(self, painter: QPainter) -> None:
        """The whole picture at the widget's size, for a file or a page."""
        painter.fillRect(self.rect(), self.theme.paper)
        self.paint_content(painter)

    def minimumSizeHint(self) -> QSize:
        return QSize(em(self, 12), em(self, 10))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.theme.paper)
            painter.setPen(self.theme.accent if self.hasFocus() else self.theme.line)
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            self.paint_content(painter)

    def image(self) -> QImage:
        image = QImage(self.size() * _SHARPNESS, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            painter.scale(_SHARPNESS, _SHARPNESS)
            self.draw(painter)
        return image

    def file_content(self, as_svg: bool) -> bytes:
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        if as_svg:
            from PySide6.QtSvg import QSvgGenerator

            svg = QSvgGenerator()
            svg.setOutputDevice(buffer)
            svg.setResolution(self.logicalDpiY())
            svg.setSize(self.size())
            svg.setViewBox(self.rect())
            with QPainter(svg) as painter:
                self.draw(painter)
        else:
            self.image().save(buffer, "PNG")  # type: ignore[call-overload]
        return bytes(buffer.data().data())

    def copy(self) -> None:
        QApplication.clipboard().setImage(self.image())

    def save(self, ending: str) -> None:
        kinds = f"{ending.upper()} (*.{ending})"
        if path := choose_file_to_save(self, _("Save the chart"), kinds, f"{self.accessibleName()}.{ending}"):
            try:
                write_file(path, self.file_content(as_svg=ending == "svg"))
            except DynmodError as error:
                show_error(self, str(error))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.enlarge()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(_("Enlarge or reduce"), self.enlarge)
        menu.addAction(_("Copy the chart"), self.copy)
        menu.addAction(_("Save as PNG…"), lambda: self.save("png"))
        menu.addAction(_("Save as SVG…"), lambda: self.save("svg"))
        menu.popup(event.globalPos())
