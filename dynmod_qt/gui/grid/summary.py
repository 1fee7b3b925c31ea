"""The sum, mean and count of a selection, for the status bar."""

from PySide6.QtCore import QItemSelection

from dynmod_qt.gui.grid.model import SheetModel, positions_in
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import NO_BREAK_SPACE, exact, significant

_MOST_SUMMED_CELLS = 20_000


def summary(model: SheetModel, selection: QItemSelection) -> str:
    """Empty unless two numbers or more are selected."""
    size = sum(area.width() * area.height() for area in selection)  # type: ignore[attr-defined]
    if size > _MOST_SUMMED_CELLS:
        return _("Select at most {most} cells to read their sum.", most=exact(_MOST_SUMMED_CELLS))
    cells = [model.shown(*position) for position in positions_in(selection)] if size > 1 else []
    numbers = [(number, shown.is_percent) for shown in cells if (number := shown.number()) is not None]
    if len(numbers) < 2:
        return ""
    total = sum(number for number, _is_percent in numbers)
    unit = f"{NO_BREAK_SPACE}%" if all(is_percent for _number, is_percent in numbers) else ""
    return _(
        "Sum: {sum}    Mean: {mean}    Count: {count}",
        sum=_rounded(total) + unit,
        mean=_rounded(total / len(numbers)) + unit,
        count=exact(len(numbers)),
    )


def _rounded(number: float) -> str:
    return exact(round(number, 2) if abs(number) >= 10 else significant(round(number, 12), 4))
