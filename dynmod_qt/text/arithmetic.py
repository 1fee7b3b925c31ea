"""Arithmetic and ages as people type them in a cell. The text is parsed here, and never run."""

import math
import re
from dataclasses import dataclass

from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import NumberError, read_number

LONGEST_CALCULATION, DEEPEST_BRACKETS = 200, 10
MONTH, YEAR = 1, 12
"""In months."""

# Both languages at once: people keep their own words whatever the window speaks.
_MONTHS_IN = {
    **dict.fromkeys(("m", "mo", "month", "months", "mois"), MONTH),
    **dict.fromkeys(("y", "yr", "yrs", "year", "years", "a", "an", "ans", "année", "années"), YEAR),
    **dict.fromkeys(("annee", "annees"), YEAR),
}
_AND = ("and", "et")
_SIGNS = str.maketrans("×÷−–", "*/--")
_TOKEN = re.compile(r"[0-9.,](?:[0-9.,'’]|\s(?=[0-9]))*(?:e[+-]?[0-9]+)?|[^\W\d]+|\S")
_RANGE_OR_DATE = re.compile(r"[^-+*/()]+(-[^-+*/()]+)+|[0-9]+/[0-9]+/[0-9]+")


@dataclass(frozen=True)
class Calculation:
    value: float
    is_share: bool
    """Whether it is a fraction of 1, as `11/43` and `50%/2` are, and `20+5` and `11/43*100` are not."""


def is_calculation(text: str, unit_months: int = 0) -> bool:
    """Without `=`, `10-12` may be a range and `25/03/2020` a date, so they are none."""
    if text.lstrip().startswith("="):
        return True
    tokens = _tokens(text[: LONGEST_CALCULATION + 1])
    units = [token for token in tokens if token in _MONTHS_IN] if unit_months else []
    has_other_words = any(token.isalpha() and token not in (*units, *_AND) for token in tokens)
    if has_other_words or is_scaling(text) or _RANGE_OR_DATE.fullmatch("".join(tokens)):
        return False
    has_number = any(token[-1].isdigit() for token in tokens)
    # A spreadsheet writes a negative amount as (12).
    return has_number and (bool(units) or any(token in "+-*/" for token in tokens[1:]))


def is_scaling(text: str) -> bool:
    """Such as `*0.6` or `/2`, which need a number before them."""
    return text.lstrip().translate(_SIGNS).startswith(("*", "/"))


def calculate(text: str, unit_months: int = 0) -> Calculation:
    """With `unit_months`, ages such as `8 years` are numbers too, in a unit of that many months."""
    if len(text) > LONGEST_CALCULATION:
        raise NumberError(_("Keep a calculation to {most} characters.", most=LONGEST_CALCULATION))
    tokens = _tokens(text.strip().removeprefix("="))
    value = _Parser(tokens, unit_months).whole()
    return Calculation(value, ("/" in tokens or "%" in tokens) and not _is_times_100(tokens))


def _is_times_100(tokens: list[str]) -> bool:
    """As `11/43*100` and `11*100/43` are, which are percentages already. `11/(2*100)` is not."""
    divisors: list[bool] = []  # for each open bracket, whether it follows a “/”
    for before, token, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False):
        if token == "(":
            divisors.append(before == "/")
        elif token == ")":
            divisors.pop()
        elif (
            token == "100" and "*" in (before, after) and not (before == "/" or after == "%" or any(divisors))
        ):
            return True
    return False


def _tokens(text: str) -> list[str]:
    return _TOKEN.findall(text.lower().translate(_SIGNS))


def _finite(number: float) -> float:
    if not math.isfinite(number):
        raise NumberError(_("The result is too large: check the calculation."))
    return number


class _Parser:
    def __init__(self, tokens: list[str], unit_months: int) -> None:
        self._ahead, self._unit_months = ["", *reversed(tokens)], unit_months

    def whole(self) -> float:
        value = self._sum(depth=0)
        if self._ahead[-1]:
            raise self._unexpected()
        return value

    def _take(self, *wanted: str) -> str:
        return self._ahead.pop() if self._ahead[-1] in wanted else ""

    def _sum(self, depth: int) -> float:
        total = self._product(depth)
        while sign := self._take("+", "-"):
            term = self._product(depth)
            # To a spreadsheet's 15 digits, so that 0.3-0.1-0.2 is 0.
            result = _finite(total + term if sign == "+" else total - term)
            total = 0.0 if abs(result) < abs(term) * 1e-15 else result
        return total

    def _product(self, depth: int) -> float:
        product = self._factor(depth)
        while sign := self._take("*", "/"):
            factor = self._factor(depth)
            if sign == "/" and factor == 0:
                raise NumberError(_("This divides by zero: change the number after “/”."))
            product = _finite(product * factor if sign == "*" else product / factor)
        return product

    def _factor(self, depth: int) -> float:
        sign = -1 if self._take("+", "-") == "-" else 1
        if self._take("("):
            if depth == DEEPEST_BRACKETS:
                raise NumberError(_("Keep to {most} brackets inside one another.", most=DEEPEST_BRACKETS))
            value = self._sum(depth + 1)
            if not self._take(")"):
                raise self._unexpected()
        else:
            value = self._quantity()
        return sign * (value / 100 if self._take("%") else value)

    def _quantity(self) -> float:
        number = self._number()
        if not self._unit_months or self._ahead[-1] not in _MONTHS_IN:
            return number
        unit = _MONTHS_IN[self._ahead.pop()]
        months = number * unit
        if unit == YEAR and (self._take(*_AND) or self._ahead[-1][:1].isdigit()):
            months += self._number()
            if _MONTHS_IN.get(self._ahead[-1]) != MONTH:
                raise self._unexpected()
            self._ahead.pop()
        return _finite(months / self._unit_months)

    def _number(self) -> float:
        if not re.match(r"[0-9.,]", self._ahead[-1]):
            raise self._unexpected()
        return read_number(self._ahead.pop())

    def _unexpected(self) -> NumberError:
        if token := self._ahead[-1]:
            return NumberError(
                _("“{text}” has no place here: use numbers, + − * / and brackets.", text=token[:20])
            )
        return NumberError(_("The calculation is unfinished: add the missing number or bracket."))
