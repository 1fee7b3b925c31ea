"""Formats and columns that several pages share."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.model.arrays import Array
from dynmod_qt.report.page import Column, Row
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import AMOUNT, Format

WHOLE_PERCENT, SIGNED_WHOLE_PERCENT = Format(0, percent=True), Format(0, percent=True, signed=True)


def single(number: ArrayLike) -> Any:
    """For a figure or a cell. Unlike `float`, it leaves a workbook's formula as it is."""
    return np.asarray(number).item()


def amounts_format(amounts: ArrayLike) -> Format:
    """One precision for amounts that are read together: that of the largest."""
    return Format(AMOUNT.decimals_for(float(np.abs(np.asarray(amounts, dtype=float)).max())))


def heads_format(heads: float) -> Format:
    """One precision for a whole table, from the size of its herd."""
    return Format(0 if heads >= 5000 else 1 if heads >= 20 else 2)


def year_columns(years: int, calendar: Calendar) -> list[Column]:
    """The rows' labels, then years 1 and up."""
    return [Column(_("Year")), *(Column(calendar.label(year)) for year in range(1, years + 1))]


def yearly_row(label: str, numbers: Array, style: Format | None = None, strong: bool = False) -> Row:
    """With no `style`, one precision for the whole row."""
    shown = style or amounts_format(np.nan_to_num(numbers.astype(float)))
    return Row([label, *numbers.tolist()], shown, strong)
