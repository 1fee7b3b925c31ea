"""Numbers and dates on the clipboard, which other programs write in the system's format."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QLocale

from dynmod_qt.study.parameter import Parameter
from dynmod_qt.text.arithmetic import is_calculation
from dynmod_qt.text.numbers import decimal_mark, exact, read_with_mark


class Unread(str):
    """Text that stays in its cell as it is, and so is marked, where reading it would be a guess."""


def system_mark() -> str:
    return "," if QLocale.system().decimalPoint() == "," else "."


def copied_number(typed: str) -> str:
    """From a number with no groups of digits, in the program's language."""
    return typed.replace(decimal_mark(), system_mark())


class PastedNumbers:
    """Reads the numbers of one paste. Only such as `150,000` can be read in two ways."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._mark = system_mark()
        self._other_mark = "." if self._mark == "," else ","
        self._groups_with_other_mark = QLocale.system().groupSeparator() == self._other_mark
        self._readings = {text: self._read(text) for text in set(texts)}
        readings = self._readings.values()
        self._confirms_system = any(own is not None and other is None for own, other in readings)
        self._belies_system = any(own is None and other is not None for own, other in readings)

    def as_typed(self, text: str, declared: Parameter | None) -> str:
        own, other = self._readings[text]
        sign = "%" if text.rstrip().endswith("%") else ""
        if own is None and other is None:
            # A spreadsheet's 3/4 may well be a date.
            return Unread(text) if "=" not in text and is_calculation(text) else text
        if own is not None and other is not None and own != other:
            otherwise = exact(other, grouped=False) + sign
            if self._is_in_doubt(text, declared is None or not declared.fault(declared.read(otherwise))):
                return Unread(text)
        number = other if own is None else own
        assert number is not None
        return exact(number, grouped=False) + sign

    def _read(self, text: str) -> tuple[float | None, float | None]:
        bare = text.strip().removesuffix("%")
        return read_with_mark(bare, self._mark), read_with_mark(bare, self._other_mark)

    def _is_in_doubt(self, text: str, fits_otherwise: bool) -> bool:
        if self._belies_system:
            return True
        if self._other_mark in text:
            return not self._groups_with_other_mark
        # Decimals seldom end in a zero, and thousands often do.
        return text.rstrip("% \u00a0").endswith("0") and fits_otherwise and not self._confirms_system


def read_dates(texts: Sequence[str]) -> list[str]:
    """In ISO form, or as they are. With no day above 12 among them, the system must put the day first."""
    from dynmod_qt.files.tables.date_cells import read_date  # not needed at the start

    dates = [read_date(text) for text in texts]
    some_day_first = any(day.day_first and not day.month_first for day in dates)
    some_month_first = any(day.month_first and not day.day_first for day in dates)
    if some_day_first != some_month_first:
        days = [day.day_first if some_day_first else day.month_first for day in dates]
    elif not some_day_first and QLocale.system().dateFormat(QLocale.FormatType.ShortFormat).startswith("d"):
        days = [day.day_first for day in dates]
    else:
        readings = [{day.day_first, day.month_first} - {None} for day in dates]
        days = [found.pop() if len(found) == 1 else None for found in readings]
    return [day or text for day, text in zip(days, texts, strict=True)]
