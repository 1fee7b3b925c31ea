"""The window's chart view, in the report's font and with no bitmaps, which would blur on paper."""

from collections import defaultdict
from itertools import product

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath
from PySide6.QtWidgets import QGraphicsPathItem

from dynmod_qt.gui.chart import ChartView
from dynmod_qt.gui.chart.life_cycle import LifeCycleView
from dynmod_qt.gui.guard import guarded
from dynmod_qt.gui.printing.style import report_font
from dynmod_qt.gui.theme import Colours

_MOST_CELLS = 20_000  # more are too small to tell apart, and would swell the file
_OVERLAP = 1.04  # or readers show a seam between cells


@guarded
class PrintedChart(ChartView):
    def font(self) -> QFont:
        # Asked for while the view is built, before any font could be set.
        return report_font(8.25)

    def draw(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        for item in self._drawing.items:
            if isinstance(item, pg.ScatterPlotItem):
                item.setExportMode(True, {"antialias": True})
            elif isinstance(item, pg.ImageItem) and item.image.size <= _MOST_CELLS:
                _trace_cells(item)
        super().draw(painter)


class PrintedLifeCycle(LifeCycleView):
    def __init__(self, theme: Colours) -> None:
        super().__init__(theme)
        self.setFont(report_font(8.25))


def _trace_cells(heat_map: pg.ImageItem) -> None:
    """Puts a shape for each colour in place of the image."""
    heat_map.render()
    if (image := heat_map.qimage) is None:  # no cell has a value
        return
    shapes: dict[int, QPainterPath] = defaultdict(QPainterPath)
    for x, y in product(range(image.width()), range(image.height())):
        shapes[image.pixel(x, y)].addRect(QRectF(x, y, _OVERLAP, _OVERLAP))
    for colour, shape in shapes.items():
        shape.setFillRule(Qt.FillRule.WindingFill)
        cells = QGraphicsPathItem(shape, heat_map)
        cells.setPen(Qt.PenStyle.NoPen)
        cells.setBrush(QColor.fromRgba(colour))
    heat_map.setFlag(heat_map.GraphicsItemFlag.ItemHasNoContents)
