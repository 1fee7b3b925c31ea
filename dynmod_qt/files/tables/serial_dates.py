"""Dates as spreadsheets store them."""

from datetime import date, datetime, time, timedelta

_DAYS_FROM_1900_TO_1904 = 1462
_LAST_DAY = 2_958_465  # 31 December 9999


def plain_date(moment: datetime) -> date:
    return moment.date() if moment.time() == time() else moment.replace(tzinfo=None)


def serial_date(days: float, from_1904: bool = False) -> date | str:
    """A time of day, or a number that no date has, comes back as text that no column reads as a number."""
    if 0 <= days < 1:
        return str(timedelta(seconds=round(days * 86400)))
    if from_1904:
        days += _DAYS_FROM_1900_TO_1904
    if not 1 <= days < _LAST_DAY:
        return "########"
    # Excel counts a 29 February 1900 that never was.
    return plain_date(
        datetime(1899, 12, 30) + timedelta(days=1 if days < 60 else 0, seconds=round(days * 86400))
    )


def iso_cell(text: str) -> date | str:
    """A time of day or a duration has no date, and stays text."""
    try:
        return plain_date(datetime.fromisoformat(text))
    except ValueError:
        return text
