"""What is written along an axis: round numbers in the user's language, or the names of categories."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dynmod_qt.gui.chart.lettering import Lettering
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import Format

Range = tuple[float, float]
_MOST_STEPS, _FEWEST_TICKS = 8, 3
_FEW_NAMES, _MOST_NAMED_ROWS, _LONGEST_IN_TURNS = 8, 15, 30


class Tick(NamedTuple):
    place: float
    lines: Sequence[str]


def number_ticks(
    span: Range, style: Format, unsigned: bool, lettering: Lettering, length: float, is_upright: bool
) -> list[Tick]:
    """As many as have room along `length` pixels, and never fewer than two."""
    low, high = span
    ticks: list[Tick] = []
    # Steps of 3 and 4 are less round, and only serve where the others would leave the axis almost bare.
    for multiples in ((1, 2, 5), (1, 2, 3, 4, 5)):
        for step in _steps(span, style, multiples):
            if len(coarser := _ticks_by(step, span, style, unsigned)) < 2 and ticks:
                break
            ticks = coarser
            size = lettering.line if is_upright else lettering.widest(tick.lines[0] for tick in ticks)
            if step / (high - low) * length >= size + lettering.line * 0.7:
                if len(ticks) >= _FEWEST_TICKS:
                    return ticks
                break
    return ticks


def _steps(span: Range, style: Format, multiples: Sequence[int]) -> Iterator[float]:
    length = span[1] - span[0]
    is_whole = style.decimals == 0 and not style.percent and length >= 1
    least = max(length / _MOST_STEPS, 1 if is_whole else 0)
    first = math.floor(math.log10(least))
    steps = (10.0**power * multiple for power in range(first, first + 3) for multiple in multiples)
    return (step for step in steps if step >= least * 0.999)


def _ticks_by(step: float, span: Range, style: Format, unsigned: bool) -> list[Tick]:
    low, high = span
    largest, unit, pattern = max(-low, high), 1.0, "{number}"
    if not style.percent and 1e6 <= largest < 1e15 and step >= largest / 1000:
        unit, pattern = (1e9, _("{number} bn")) if largest >= 1e9 else (1e6, _("{number} M"))
    decimals = max(0, -math.floor(math.log10(step / unit * (100 if style.percent else 1)) + 1e-9))
    shown = Format(decimals, style.percent, grouped=style.grouped)

    def text(place: float) -> str:
        if not place and unit > 1:
            return "0"
        return pattern.format(number=shown((abs(place) if unsigned else place) / unit))

    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [Tick(count * step, [text(count * step)]) for count in counts]


def names_across(names: Sequence[str], lettering: Lettering, pitch: float) -> list[Tick]:
    """Whole names under their places. Of a long run, such as months or ages, only some are written."""
    gap = lettering.line / 3
    needed = lettering.longest_word(names) + gap
    if len(names) > _FEW_NAMES:
        stride = math.ceil((needed + gap) / pitch)
        return [
            Tick(place, lettering.wrap(names[place], stride * pitch - gap))
            for place in range(0, len(names), stride)
        ]
    if needed <= pitch or max(map(len, names)) > _LONGEST_IN_TURNS:
        return [Tick(place, lettering.wrap(name, pitch - gap)) for place, name in enumerate(names)]
    # Each of a few names matters, so they take two rows in turn.
    wrapped = [lettering.wrap(name, 1.7 * pitch - gap) for name in names]
    upper_row = [""] * max(map(len, wrapped[::2]))
    return [Tick(place, upper_row * (place % 2) + lines) for place, lines in enumerate(wrapped)]


class NamedRows:
    """Whole names beside their rows."""

    def __init__(self, names: Sequence[str], lettering: Lettering, room: float) -> None:
        self._ticks = [Tick(place, lettering.wrap(name, room)) for place, name in enumerate(names)]
        self.width = lettering.widest(line for tick in self._ticks for line in tick.lines)
        most_lines = max((len(tick.lines) for tick in self._ticks), default=1)
        self._pitch = most_lines * lettering.line
        # A ranking with every other name missing would mislead, so a short one keeps the height for all.
        self.least_height = math.ceil(self._pitch * (len(names) + 0.2)) * (len(names) <= _MOST_NAMED_ROWS)

    def ticks(self, pitch: float) -> list[Tick]:
        return self._ticks[:: max(math.ceil(self._pitch / pitch - 1e-6), 1)]
