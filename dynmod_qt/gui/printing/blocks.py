"""The strips that a report is stacked from. A page breaks between two of them, never inside one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil

import shiboken6
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from dynmod_qt.gui.chart.picture import Picture
from dynmod_qt.gui.printing.chart import PrintedChart, PrintedLifeCycle, least_height
from dynmod_qt.gui.printing.style import INK, Lettering, Style
from dynmod_qt.report.charts import AnyChart, Chart, HeatMap, LifeCycle
from dynmod_qt.report.page import Figure
from dynmod_qt.text.numbers import compact

_MOST_FIGURES_ACROSS = 4


@dataclass(frozen=True)
class Block:
    """`paint` draws from the painter's origin."""

    height: float
    paint: Callable[[QPainter], None]
    above: float = 0
    """Space that is dropped at the top of a page."""
    keep_with_next: bool = False
    header: "Block | None" = None
    """Repeated above this block if it starts a page."""


def rule(painter: QPainter, style: Style, y: float, x: float = 0, width: float | None = None) -> None:
    painter.fillRect(QRectF(x, y, width or style.width, style.point * 0.4), INK.line)


def paragraph(
    text: str, lettering: Lettering, style: Style, above: float = 1, keep_with_next: bool = False
) -> Iterator[Block]:
    """A block for each line, so that long notes run over pages. `above` is in gaps."""
    lines = lettering.wrap(text, style.width) if text.strip() else []
    for index, line in enumerate(lines):
        paint = partial(lettering.write, x=0, y=0, lines=[line])
        holds_next = keep_with_next or (index in (0, len(lines) - 2) and len(lines) > 1)
        yield Block(lettering.line, paint, style.gap * above if index == 0 else 0, holds_next)


def chapter(title: str, style: Style) -> Block:
    lines = style.chapter.wrap(title, style.width, 4)
    height = len(lines) * style.chapter.line + style.point * 3

    def paint(painter: QPainter) -> None:
        style.chapter.write(painter, 0, 0, lines)
        painter.fillRect(QRectF(0, height - style.point, style.width, style.point), INK.accent)

    return Block(height, paint, style.gap * 4, keep_with_next=True)


def notice(text: str, edge: QColor, paper: QColor, style: Style) -> Block:
    """A warning or an error, on a tinted strip."""
    lines = style.body.wrap(text, style.width - 3 * style.gap, 20)
    height = len(lines) * style.body.line + style.gap

    def paint(painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, style.width, height), paper)
        painter.fillRect(QRectF(0, 0, 2 * style.point, height), edge)
        style.body.write(painter, style.gap * 1.5, style.gap / 2, lines)

    return Block(height, paint, style.gap)


def figure_rows(figures: Sequence[Figure], style: Style) -> Iterator[Block]:
    if figures:
        across = max(ceil(len(figures) / ceil(len(figures) / _MOST_FIGURES_ACROSS)), 3)
        for first in range(0, len(figures), across):
            yield _figure_row(figures[first : first + across], across, style)


def _figure_row(figures: Sequence[Figure], across: int, style: Style) -> Block:
    gap, pitch = style.gap, (style.width + style.gap) / across
    room = pitch - 3.6 * gap
    labels = [style.cell.wrap(figure.label, room, 3) for figure in figures]
    values = [compact(figure.value, figure.format) for figure in figures]
    beside = [
        style.figure.width(f"{value} ") + style.small.width(figure.after_value) <= room
        for figure, value in zip(figures, values, strict=True)
    ]
    top = gap + max(map(len, labels)) * style.cell.line
    after = [style.small.wrap(figure.after_value, room) for figure in figures]
    under = max(0 if is_beside else len(lines) for lines, is_beside in zip(after, beside, strict=True))
    height = top + style.figure.line + under * style.small.line + gap * 0.8

    def paint(painter: QPainter) -> None:
        for index, value in enumerate(values):
            painter.fillRect(QRectF(index * pitch, 0, pitch - gap, height), INK.note_paper)
            x, y = index * pitch + 1.3 * gap, top + style.figure.line
            style.cell.write(painter, x, gap, labels[index])
            style.figure.write(painter, x, top, [value])
            if beside[index]:
                x, y = x + style.figure.width(f"{value} "), y - style.small.line * 1.25
            style.small.write(painter, x, y, after[index])

    return Block(height, paint, gap, keep_with_next=True)


def value_rows(values: Sequence[tuple[str, str]], style: Style) -> Iterator[Block]:
    """Labels and their values, in two columns."""
    for first in range(0, len(values), 2):
        yield _value_row(values[first : first + 2], style, above=style.gap if first == 0 else 0)


def _value_row(pair: Sequence[tuple[str, str]], style: Style, above: float) -> Block:
    cell, pad, width = style.cell, style.gap * 0.6, style.width / 2 - 1.5 * style.gap
    values = [cell.wrap(value, width * 0.55, 6) for _label, value in pair]
    labels = [
        cell.wrap(label, width - 4 * pad - max(map(cell.width, lines)), 6)
        for (label, _value), lines in zip(pair, values, strict=True)
    ]
    height = max(map(len, (*labels, *values))) * cell.line + pad

    def paint(painter: QPainter) -> None:
        for x, label, value in zip((0, style.width - width), labels, values, strict=False):
            cell.write(painter, x + pad, pad / 2, label)
            cell.write(painter, x + width - pad, pad / 2, value, right=True)
            rule(painter, style, height, x, width)

    return Block(height, paint, above)


def chart_rows(charts: Sequence[AnyChart], style: Style, least_points: int = 165) -> Iterator[Block]:
    """Two across, unless a chart needs the width or is the last."""
    waiting = list(charts)
    while waiting:
        count = 1 if any(map(_is_wide, waiting[:2])) else 2
        row, waiting = waiting[:count], waiting[count:]
        bars = max(
            len(chart.categories) if isinstance(chart, Chart) and chart.horizontal else 0 for chart in row
        )
        height = min(max(least_points, 60 + 10 * bars), 330) * style.point
        width = (style.width + style.gap) / len(row) - style.gap
        height = max(height, *(least_height(chart, width) for chart in row))
        yield Block(height, partial(_paint_charts, charts=row, height=height, style=style), style.gap * 1.5)


def _is_wide(chart: AnyChart) -> bool:
    if isinstance(chart, HeatMap):
        return False
    return max(map(len, chart.categories), default=0) > 26 or len(chart.series) > 12


def _paint_charts(painter: QPainter, charts: Sequence[AnyChart], height: float, style: Style) -> None:
    pitch = (style.width + style.gap) / len(charts)
    for index, chart in enumerate(charts):
        view = PrintedChart(INK)
        view.resize(round(pitch - style.gap), round(height))
        view.set_chart(chart)
        _draw_once(painter, view, index * pitch)


def life_cycle(cycle: LifeCycle, style: Style) -> Block:
    height = 215 * style.point

    def paint(painter: QPainter) -> None:
        view = PrintedLifeCycle(INK)
        view.resize(round(style.width), round(height))
        view.set_life_cycle(cycle)
        _draw_once(painter, view, 0)

    return Block(height, paint, 2 * style.gap)


def _draw_once(painter: QPainter, view: Picture, left: float) -> None:
    painter.save()
    painter.translate(left, 0)
    view.draw(painter)
    painter.restore()
    shiboken6.delete(view)  # now, and on this thread: a command has no event loop to do it later
