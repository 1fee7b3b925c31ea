"""The window's pictures, in the report's font and with no bitmaps, which would blur on paper."""

from dynmod_qt.gui.chart import ChartView
from dynmod_qt.gui.chart.layout import Surround
from dynmod_qt.gui.chart.life_cycle import LifeCycleView
from dynmod_qt.gui.chart.style import ChartStyle
from dynmod_qt.gui.printing.style import INK, report_font
from dynmod_qt.gui.theme import Colours
from dynmod_qt.report.charts import AnyChart

_POINTS = 8.25


class PrintedChart(ChartView):
    _is_for_paper = True

    def __init__(self, theme: Colours) -> None:
        super().__init__(theme)
        self.setFont(report_font(_POINTS))


class PrintedLifeCycle(LifeCycleView):
    def __init__(self, theme: Colours) -> None:
        super().__init__(theme)
        self.setFont(report_font(_POINTS))


def least_height(chart: AnyChart, width: float) -> int:
    """With all its words, and a plot of ten lines."""
    surround = Surround(chart, round(width), ChartStyle(report_font(_POINTS), INK))
    return surround.height + max(surround.least_plot, 10 * surround.style.label.line)
