"""A heat map's cells."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from dynmod_qt.report.charts import HEAT_COLOURS, HeatMap

_SHADES = 256
_MOST_TRACED_CELLS = 20_000  # more are too small to tell apart, and would swell the file
_OVERLAP = 1.04  # or readers of a PDF show a seam between cells


def heat_range(chart: HeatMap) -> tuple[float, float]:
    known = chart.values[np.isfinite(chart.values)]
    low, high = float(known.min(initial=0)), float(known.max(initial=0))
    return low, high if high > low else low + 1


def paint_cells(painter: QPainter, chart: HeatMap, plot: QRectF, as_shapes: bool) -> None:
    """`as_shapes` is for paper, where an image would blur."""
    if not chart.values.size:
        return
    (rows, columns), (low, high) = chart.values.shape, heat_range(chart)
    values = chart.values[::-1]
    known = np.isfinite(values)
    shares = np.round((np.where(known, values, low) - low) / (high - low) * _SHADES) / _SHADES
    stops, colours = np.linspace(0, 1, len(HEAT_COLOURS)), [QColor(name).rgb() for name in HEAT_COLOURS]
    pixels = np.where(known, 0xFF000000, 0).astype(np.uint32, order="C")
    for shift in (16, 8, 0):
        pixels |= (
            np.interp(shares, stops, [rgb >> shift & 0xFF for rgb in colours]).astype(np.uint32) << shift
        )
    if not as_shapes or values.size > _MOST_TRACED_CELLS:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        painter.drawImage(plot, QImage(pixels.data, columns, rows, QImage.Format.Format_ARGB32).copy())
        return
    width, height = plot.width() / columns, plot.height() / rows
    for row, column in np.argwhere(known).tolist():
        cell = QRectF(
            plot.left() + column * width, plot.top() + row * height, width * _OVERLAP, height * _OVERLAP
        )
        painter.fillRect(cell, QColor.fromRgba(int(pixels[row, column])))
