"""All that relies on openpyxl's private parts. `pyproject.toml` bounds its version for their sake."""

from typing import Any

from openpyxl.chart.error_bar import ErrorBars
from openpyxl.styles import Font
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet.hyperlink import Hyperlink


class OrderedErrorBars(ErrorBars):
    # openpyxl writes minus before plus, against the schema.
    __nested__ = ErrorBars.__nested__
    __elements__ = ("errDir", "errBarType", "errValType", "noEndCap", "plus", "minus", "val", "spPr")


class OrderedFont(Font):
    # openpyxl's own order fails the OOXML check.
    __nested__ = Font.__nested__
    __elements__ = ("b", "i", "strike", "sz", "color", "name")


def set_first_font(workbook: Any, font: OrderedFont) -> None:
    workbook._fonts = IndexedList([font])
    workbook._named_styles["Normal"].font = font


def put_in_order(workbook: Any, sheets: list[Any]) -> None:
    workbook._sheets[:] = sheets


def add_link(sheet: Any, cell: str, location: str) -> None:
    sheet._hyperlinks.append(Hyperlink(cell, location))


def series_count(chart: Any) -> int:
    return sum(len(plot.series) for plot in chart._charts)
