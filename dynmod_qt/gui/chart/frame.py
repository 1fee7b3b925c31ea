"""From a chart's numbers to pixels."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from dynmod_qt.model.arrays import Array


@dataclass(frozen=True)
class Scale:
    """`low` is at the pixel `start`, and `high` at `end`."""

    low: float
    high: float
    start: float
    end: float

    @property
    def pixels_per_unit(self) -> float:
        return abs(self.end - self.start) / (self.high - self.low)

    def pixel(self, number: float) -> float:
        return self.start + (number - self.low) / (self.high - self.low) * (self.end - self.start)

    def pixels(self, numbers: Array) -> Array:
        return self.start + (numbers - self.low) / (self.high - self.low) * (self.end - self.start)

    def number(self, pixel: float) -> float:
        return self.low + (pixel - self.start) / (self.end - self.start) * (self.high - self.low)


@dataclass(frozen=True)
class Frame:
    """x is the position and y the value, whichever way the chart lies."""

    plot: QRectF
    x: Scale
    y: Scale
    horizontal: bool

    def on_screen(self, x: Array, y: Array) -> tuple[Array, Array]:
        along, value = self.x.pixels(x), self.y.pixels(y)
        return (value, along) if self.horizontal else (along, value)

    def points(self, x: Array, y: Array) -> list[QPointF]:
        across, down = self.on_screen(x, y)
        return list(map(QPointF, across.tolist(), down.tolist()))

    def boxes(self, x: Array, width: float, start: Array, end: Array) -> Array:
        """A row for each bar: left, top, width and height."""
        one, other = (
            np.array(self.on_screen(x - width / 2, start)),
            np.array(self.on_screen(x + width / 2, end)),
        )
        return np.concatenate([np.minimum(one, other), abs(one - other)]).T
