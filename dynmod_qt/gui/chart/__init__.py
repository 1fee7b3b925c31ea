"""The one chart view: it draws any chart description."""

from dynmod_qt.gui.chart.view import ChartView

__all__ = ["ChartView"]
