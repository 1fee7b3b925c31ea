"""What a fill puts in each cell."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import isclose

from PySide6.QtCore import QRect

from dynmod_qt.gui.grid.model import Position, SheetModel, Shown
from dynmod_qt.gui.grid.system_format import Unread
from dynmod_qt.text.numbers import exact


def filled(model: SheetModel, source: QRect, reach: QRect) -> Iterator[tuple[Position, str]]:
    """For the cells of `reach` outside `source`. In these rectangles, x is the column and y the row."""
    is_across = reach.width() > source.width()
    if not is_across:
        source, reach = (QRect(area.y(), area.x(), area.height(), area.width()) for area in (source, reach))
    for line in range(source.top(), source.bottom() + 1):
        positions = {
            place - source.left(): (line, place) if is_across else (place, line)
            for place in range(reach.left(), reach.right() + 1)
        }
        origins = [model.shown(*positions.pop(offset)) for offset in range(source.width())]
        series = _series(origins)
        for offset, position in positions.items():
            origin = origins[offset % len(origins)]
            if can_fill(origin, model.shown(*position)):
                number = series and round(series[0] + series[1] * offset, 10)
                yield position, repeated(origin) if number is None else exact(number, grouped=False)


def can_fill(origin: Shown, target: Shown) -> bool:
    return origin.parameter is not None and origin.cell.restates == target.cell.restates


def repeated(origin: Shown) -> str:
    if origin.grey:
        return ""
    return Unread(origin.value) if origin.is_bad_number else origin.typed()


def _series(origins: Sequence[Shown]) -> tuple[float, float] | None:
    """The first number and the step, if they are typed numbers that go by even steps, as 10, 20 do."""
    numbers = [number for shown in origins if not shown.grey and (number := shown.number()) is not None]
    steps = [after - before for before, after in pairwise(numbers)]
    is_even = steps and len(numbers) == len(origins) and all(isclose(step, steps[0]) for step in steps)
    return (numbers[0], steps[0]) if is_even else None
