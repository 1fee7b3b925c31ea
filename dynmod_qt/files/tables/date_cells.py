"""Dates in their usual spellings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache

from dynmod_qt.files.tables.cell_text import cell_text
from dynmod_qt.files.tables.cells import Cell
from dynmod_qt.files.tables.serial_dates import serial_date
from dynmod_qt.text.language import LANGUAGES, fold

_TIME = re.compile(
    r"(t|,? (a |at )?)\d{1,2}[:h]\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d(:?\d\d)?)?$"
)
_PARTS = re.compile(r"[a-z]+|[0-9]+")
_ORDINAL = re.compile(r"(?<=\d)(er|st|nd|rd|th)\b")
_SERIAL = re.compile(r"[1-7][0-9]{4}([.,][0-9]+)?")  # 1927 to 2119
_PLACEHOLDER = re.compile(
    r"[0 ./:-]+|(1899-12-3[01]|1900-01-0[01]|0001-01-01|9999-12-31|0[01]/0[01]/1900|3[01]/12/(1899|9999))\b.*"
)
_YEAR = re.compile(r"(19|20)\d\d")
_LONGEST_DATE = 60


@dataclass(frozen=True)
class DateReadings:
    """A cell's date in ISO form under each order, or None where it gives no date."""

    day_first: str | None = None
    month_first: str | None = None
    short_year: bool = False
    serial: bool = False

    def under(self, order: str | None) -> str | None:
        return self.month_first if order == "month-first" else self.day_first


def last_short_year() -> int:
    """Two digits stand for a year in the century that ends here."""
    return date.today().year + 5


def is_placeholder(cell: Cell) -> bool:
    """What databases write where there is no date, such as the exit of a living animal."""
    text = cell_text(cell)
    return text[:1].isdigit() and _PLACEHOLDER.fullmatch(text) is not None


def seem_half_swapped(cells: Sequence[Cell]) -> bool:
    """A spreadsheet that expects the other order makes dates of days up to 12, and text of the rest."""
    stored = [cell for cell in cells if isinstance(cell, date) and not is_placeholder(cell)]
    if all(day.day == day.month for day in stored) or any(day.day > 12 for day in stored):
        return False
    typed = [read_date(cell) for cell in cells if isinstance(cell, str)]
    typed = [day for day in typed if day.day_first != day.month_first]
    return bool(typed) and not any(day.day_first and day.month_first for day in typed)


def swapped(cell: Cell) -> Cell:
    return date(cell.year, cell.day, cell.month) if isinstance(cell, date) and cell.day <= 12 else cell


def read_date(cell: Cell) -> DateReadings:
    if isinstance(cell, date):
        return DateReadings(cell.isoformat()[:10], cell.isoformat()[:10])
    text = cell_text(cell)
    if len(text) > _LONGEST_DATE:
        return DateReadings()
    if _SERIAL.fullmatch(text):
        day = str(serial_date(float(text[:5])))
        return DateReadings(day, day, serial=True)
    text = _ORDINAL.sub("", _TIME.sub("", text.lower() if text.isascii() else fold(text)))
    parts = _PARTS.findall(text)
    if len(parts) == 4 and parts[0] in _names("days"):
        del parts[0]
    if len(parts) == 1 and len(text) == 8 and text.isdigit():
        parts = [text[:4], text[4:6], text[6:]] if text[:2] in ("19", "20") else []
    if len(parts) != 3:
        return DateReadings()
    first, second, third = parts
    if len(first) == 4 and first.isdigit():
        day_first = month_first = _iso(first, second, third)
    elif first.isalpha() or second.isalpha():
        day_first = month_first = _iso(third, first, second) or _iso(third, second, first)
    else:
        day_first, month_first = _iso(third, second, first), _iso(third, first, second)
    short_year = len(third) == 2 and not (len(first) == 4 and first.isdigit())
    return DateReadings(day_first, month_first, short_year)


def read_month_or_year(cell: Cell) -> DateReadings:
    """As `2019-02` or `2019`. The year needs its four digits: 02/19 could be a day."""
    parts = _PARTS.findall(fold(cell_text(cell)[:_LONGEST_DATE]))
    if len(parts) == 3:  # databases write 2019-02-00 or 00/00/2019
        parts = parts if _YEAR.fullmatch(parts[0]) else parts[::-1]
        parts = [] if parts[2].strip("0") else [part for part in parts if part.strip("0")]
    years = [part for part in parts if _YEAR.fullmatch(part)]
    months = [part for part in parts if part not in years]
    if len(years) != 1 or len(months) > 1:
        return DateReadings()
    day = _iso(years[0], months[0] if months else "1", "1")
    period = day and day[: 7 if months else 4]
    return DateReadings(period, period)


def _iso(year: str, month: str, day: str) -> str | None:
    try:
        number = int(year)
        if len(year) == 2:
            number = last_short_year() - (last_short_year() - number) % 100
        found = date(number, int(month) if month.isdigit() else _names("months")[month], int(day))
    except (ValueError, KeyError, OverflowError):
        return None
    return found.isoformat() if number >= 1000 else None


@cache
def _names(kind: str) -> dict[str, int]:
    """The names of the months or the days in both languages, and each start that only one of them has."""
    from babel.dates import get_day_names, get_month_names

    names = get_month_names if kind == "months" else get_day_names
    starts: dict[str, set[int]] = {}
    for code in LANGUAGES:
        for number, name in names("wide", locale=code).items():
            for length in range(3, len(name) + 1):
                starts.setdefault(fold(name)[:length], set()).add(number)
    return {start: min(numbers) for start, numbers in starts.items() if len(numbers) == 1}
