"""The chart widget. It cannot be panned or zoomed, so a stray scroll never loses the view."""

from PySide6.QtCore import QEvent, QPoint
from PySide6.QtGui import QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QToolTip

from dynmod_qt.gui.chart.hover import values_at
from dynmod_qt.gui.chart.layout import Layout, Surround
from dynmod_qt.gui.chart.lettering import Text, write
from dynmod_qt.gui.chart.picture import Picture
from dynmod_qt.gui.chart.plot import Plot
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.theme import Colours
from dynmod_qt.gui.widgets import plain_tip
from dynmod_qt.report.charts import AnyChart, Chart, HeatMap


@guarded
class ChartView(Picture):
    """It asks for more height where its words need it, and cuts none of them."""

    _is_for_paper = False

    def __init__(self, theme: Colours | None = None) -> None:
        super().__init__(theme)
        self.chart: AnyChart = Chart("", [])
        self._last_surround: Surround | None = None
        self._last_layout: Layout | None = None
        self._plot = Plot(self)
        self._plotted: Layout | None = None
        self.setMouseTracking(True)

    def set_chart(self, chart: AnyChart) -> None:
        self.chart = chart
        self.setAccessibleName(chart.title)
        self._keep_least_height()
        self.update()

    def plot_height(self) -> int:
        """Pixels of the plotting area itself."""
        return max(self.height() - self._surround().height, 0)

    def height_for_plot(self, plot_pixels: int) -> int:
        """The height that gives this much plot at the present width, or more if the rows' names need it."""
        surround = self._surround()
        return surround.height + max(plot_pixels, surround.least_plot)

    def arranged(self) -> Layout:
        surround, last = self._surround(), self._last_layout
        if not (last and last.surround is surround and last.height == self.height()):
            last = self._last_layout = Layout(surround, self.height())
        return last

    def texts(self) -> list[Text]:
        return self.arranged().texts

    def twin(self) -> Picture:
        view = ChartView()
        view.set_chart(self.chart)
        return view

    def paint_content(self, painter: QPainter) -> None:
        layout = self.arranged()
        if layout is not self._plotted:
            self._plotted = layout
            if isinstance(self.chart, HeatMap):
                self._plot.show_heat(self.chart, layout.frame, as_shapes=self._is_for_paper)
            elif layout.surround.marks:
                self._plot.show_marks(layout.surround.marks, layout.frame, self.theme.text)
        painter.save()
        layout.paint_under_marks(painter)
        self._plot.paint(painter, for_a_file=painter.device() is not self)
        write(painter, layout.texts)
        painter.restore()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._keep_least_height()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        QToolTip.showText(
            event.globalPosition().toPoint(), plain_tip(self.text_at(event.position().toPoint())), self
        )

    def leaveEvent(self, event: QEvent) -> None:
        QToolTip.hideText()

    def text_at(self, point: QPoint) -> str:
        frame = self.arranged().frame
        if not frame.plot.contains(point):
            return ""
        x, y = (point.y(), point.x()) if frame.horizontal else (point.x(), point.y())
        spans = (scale.high - scale.low for scale in (frame.x, frame.y))
        return values_at(self.chart, frame.x.number(x), frame.y.number(y), *spans)

    def _surround(self) -> Surround:
        style, last = self.chart_style(), self._last_surround
        if not (last and last.chart is self.chart and last.width == self.width() and last.style is style):
            last = self._last_surround = Surround(self.chart, self.width(), style)
        return last

    def _keep_least_height(self) -> None:
        self.setMinimumHeight(max(self.height_for_plot(0), self.minimumSizeHint().height()))
