"""Axes with round ticks, in the user's language."""

import html
import math
import textwrap
from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QColor, QFont, QFontMetrics, Qt

from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import Format

_FEW_NAMES = 8
Ticks = list[tuple[float, str]]


def number_ticks(low: float, high: float, most: int, style: Format, unsigned: bool = False) -> Ticks:
    rough = (high - low) / max(most, 5 if unsigned else 2)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * multiple for multiple in (1, 2, 5, 10) if power * multiple >= rough * 0.999)
    if style.decimals == 0 and not style.percent and high - low >= 1:
        step = max(step, 1)
    millions = step >= 2e5 and max(-low, high) < 1e12 and not style.percent
    scale = 1e-6 if millions else 1
    decimals = max(0, -math.floor(math.log10(step * scale * (100 if style.percent else 1)) + 1e-9))
    shown = Format(decimals, style.percent, grouped=style.grouped)
    places = np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1) * step
    texts = [shown(abs(place * scale) if unsigned else place * scale) for place in places]
    return [
        (
            place,
            _("{number} M", number=text) if millions and place else text if place or not millions else "0",
        )
        for place, text in zip(places.tolist(), texts, strict=True)
    ]


class Axis(pg.AxisItem):
    def __init__(self, side: str, font: QFont, ink: QColor, line: QColor) -> None:
        super().__init__(side, pen=line, textPen=ink, maxTickLength=3)
        self._metrics, self._ink = QFontMetrics(font), ink
        self._shown_ticks: Ticks = []
        self._shown_label: tuple[str, int] | None = None
        self.setStyle(tickFont=font, autoExpandTextSpace=False, hideOverlappingLabels=False, tickAlpha=255)
        self.enableAutoSIPrefix(False)
        self.label.setFont(font)

    def category_ticks(self, names: Sequence[str], length: int, room_across: int) -> Ticks:
        """Names wrapped or shortened to fit, and thinned out where there are too many."""
        pitch, line = length / max(len(names), 1), self._metrics.height()
        if self.orientation == "left":
            texts = [
                self._metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, room_across) for name in names
            ]
            needed = line * 0.75
        else:
            letters = max(int(pitch / self._metrics.averageCharWidth()), 4)
            texts = ["\n".join(textwrap.wrap(name, letters, break_long_words=False)[:3]) for name in names]
            needed = max(map(self._width, texts), default=0) + (8 if len(names) > _FEW_NAMES else -4)
            if len(names) <= _FEW_NAMES and needed > pitch:
                # Each of a few names matters, so they take two rows in turn.
                cut = (
                    self._metrics.elidedText(name, Qt.TextElideMode.ElideRight, int(2 * pitch))
                    for name in names
                )
                return [(float(place), "\n" * (place % 2) + name) for place, name in enumerate(cut)]
        return [(float(place), text) for place, text in enumerate(texts)][
            :: max(math.ceil(needed / max(pitch, 0.01)), 1)
        ]

    def show_ticks(self, ticks: Ticks, title: str, length: int) -> int:
        """Returns the room that the axis takes."""
        line = self._metrics.height()
        if self.orientation == "left":
            room = max((self._width(text) for _place, text in ticks), default=0) + 12
        else:
            room = max((text.count("\n") + 1 for _place, text in ticks), default=1) * line + 7
        letters = max(int(length / self._metrics.averageCharWidth()), 8)
        if self._width(title) > length:
            title = "\n".join(textwrap.wrap(title, letters, max_lines=2, placeholder="…"))
        room += (line + 2) * len(title.splitlines())
        relabelled = self._shown_label != (title, room)
        if relabelled:
            self.setLabel(html.escape(title).replace("\n", "<br>"), color=self._ink.name())
            self.showLabel(bool(title))
            (self.setWidth if self.orientation == "left" else self.setHeight)(room)
        if relabelled or self._shown_ticks != ticks:
            self.setTicks([ticks])
        self._shown_ticks, self._shown_label = ticks, (title, room)
        return room

    def _width(self, text: str) -> int:
        return max(map(self._metrics.horizontalAdvance, text.split("\n")))
