"""Numbers as people type them and read them."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

from dynmod_qt.text.language import _, language

DASH = "–"
NO_BREAK_SPACE = "\u00a0"

_SPACES = re.compile(r"[\s\u200b\ufeff'’]+")
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}({re.escape(mark)}\d{{3}})+", re.ASCII) for mark in " ,."}


class NumberError(ValueError):
    """Text that is not one clear number. The message says why."""


def decimal_mark() -> str:
    return "," if language() == "fr" else "."


def read_with_mark(text: str, mark: str) -> float | None:
    """The number that the text spells if its decimal mark is `mark`, or None if it spells none."""
    text = _SPACES.sub(" ", text).strip().replace("−", "-").replace("–", "-").replace("- ", "-")
    whole, point, decimals = text.partition(mark)
    for separator in (" ", "." if mark == "," else ","):
        if separator in whole:
            if not _GROUPED[separator].fullmatch(whole):
                return None
            whole = whole.replace(separator, "")
    plain = whole + ("." if point else "") + decimals
    number = float(plain) if _PLAIN.fullmatch(plain) else math.nan
    return number if math.isfinite(number) else None


def read_number(text: str) -> float:
    """One typed number, with either decimal mark. `1,250` follows the current language."""
    with_point, with_comma = read_with_mark(text, "."), read_with_mark(text, ",")
    if with_point is None or with_comma is None or with_point == with_comma:
        number = with_comma if with_point is None else with_point
        if number is None:
            raise NumberError(_("Type a number, such as 12 or 12.5."))
        return number
    if language() == "en":
        return with_point
    if "," in text:
        return with_comma
    # French speakers write 45.000 for thousands, but their keypad also types a point for decimals.
    raise NumberError(
        _(
            "The point could mark decimals or thousands: type {small} or {large}.",
            small=exact(with_point),
            large=exact(with_comma),
        )
    )


def both_readings(text: str) -> list[str]:
    """The smaller and the larger as they would be typed, if each decimal mark gives its own. Else empty."""
    readings = {read_with_mark(text, mark) for mark in ".,"}
    numbers = sorted((number for number in readings if number is not None), key=abs)
    return [exact(number, grouped=False) for number in numbers] if len(numbers) == 2 else []


def doubt_about(text: str) -> str:
    """The way out for a number that reads differently with each decimal mark, or nothing."""
    if not (numbers := both_readings(text)):
        return ""
    small, large = numbers
    return _("This could be {small} or {large}: type the one that you mean.", small=small, large=large)


def shift(number: float, places: int) -> float:
    """number × 10^places without binary noise, so that 7 % is 0.07 and back."""
    return float(Decimal(repr(float(number))).scaleb(places))


def _localise(english: str) -> str:
    return english.replace(",", NO_BREAK_SPACE).replace(".", ",") if language() == "fr" else english


def exact(number: float, *, grouped: bool = True, digits: int = 15) -> str:
    """All the digits that a number has, up to `digits` significant ones."""
    text = f"{number + 0.0:.{digits}g}"
    needs_layout = "e" in text or (grouped and abs(number) >= 999)
    if needs_layout and 1e-9 <= abs(number) < 1e15:
        text = format(Decimal(text), ",f" if grouped else "f")
    return _localise(text)


@dataclass(frozen=True, slots=True)
class Format:
    """How a result is shown. With `decimals` None, larger numbers get fewer decimals."""

    decimals: int | None = None
    percent: bool = False
    signed: bool = False
    grouped: bool = True

    def decimals_for(self, shown: float) -> int:
        if self.decimals is not None:
            return self.decimals
        size = abs(shown)
        return 0 if size >= 999.95 else 1 if size >= 0.995 or size < 0.005 else 2

    def __call__(self, number: float | None) -> str:
        if number is None or not math.isfinite(number):
            return DASH
        shown = float(number) * (100 if self.percent else 1)
        decimals = self.decimals_for(shown)
        shown = round(shown, decimals) + 0.0
        sign = "+" if self.signed and shown else ""
        grouping = "," if self.grouped else ""
        layout = f"{sign}.2e" if abs(shown) >= 1e15 else f"{sign}{grouping}.{decimals}f"
        text = _localise(format(shown, layout)).replace("-", "−")
        return f"{text}{NO_BREAK_SPACE}%" if self.percent else text


AMOUNT = Format()
WHOLE = Format(0)
YEAR = Format(0, grouped=False)
RATIO = Format(3)
PERCENT = Format(1, percent=True)
SIGNED_PERCENT = Format(1, percent=True, signed=True)


def compact(number: float, style: Format = AMOUNT) -> str:
    """A headline figure, with millions and billions abbreviated."""
    if style.percent or not 1e6 <= abs(number) < 1e15:
        return style(number)
    two_decimals = Format(2, signed=style.signed)
    if abs(number) >= 1e9:
        return _("{number} bn", number=two_decimals(number / 1e9))
    return _("{number} M", number=two_decimals(number / 1e6))


def significant(number: float, digits: int) -> float:
    """Rounded to that many digits, wherever the decimal mark falls."""
    return float(f"{number:.{digits}g}")
