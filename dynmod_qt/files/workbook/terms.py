"""A formula and its value, built together, so that a cell never stores another number than it computes.

Terms take Python's arithmetic, alone or in NumPy arrays, so most of the model's formulas work on them as
they are. Only functions that Excel 2010 has are used.
"""

import math
import operator
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import Any

import numpy as np

from dynmod_qt.text.numbers import Format

Value = float | str | bool | None
"""None is an empty cell, and NaN an error."""
Operand = Any
"""A term, a constant, or an array of them."""

IN_WORKINGS = "\0"
"""Stands before a cell of the workings, for that sheet's name where the formula is on another."""
_COMPARED, _JOINED, _ADDED, _MULTIPLIED, _RAISED, _WHOLE = range(6)
_LONGEST_LITERAL = 240


class Term:
    """`binding` says how tightly its formula holds together, so that brackets are only added where needed."""

    __slots__ = ("binding", "formula", "value")

    def __init__(self, formula: str, value: Value, binding: int = _WHOLE) -> None:
        self.formula, self.value, self.binding = formula, value, binding

    def __float__(self) -> float:
        return _number(self.value)

    def __bool__(self) -> bool:
        """An amount may become other than zero. A choice between two formulas must go through `where`."""
        if isinstance(self.value, bool):
            raise TypeError("a condition on the cells cannot be settled at export")
        return True

    def __add__(self, other: Operand) -> Operand:
        return self if type(other) is not Term and _is(other, 0) else _binary(self, "+", other)

    def __radd__(self, other: Operand) -> Operand:
        return self if _is(other, 0) else _binary(other, "+", self)

    def __sub__(self, other: Operand) -> Operand:
        return self if type(other) is not Term and _is(other, 0) else _binary(self, "-", other)

    def __rsub__(self, other: Operand) -> Operand:
        return -self if _is(other, 0) else _binary(other, "-", self)

    def __mul__(self, other: Operand) -> Operand:
        if type(other) is Term:
            return _binary(self, "*", other)
        return self if _is(other, 1) else 0.0 if _is(other, 0) else _binary(self, "*", other)

    def __rmul__(self, other: Operand) -> Operand:
        return self if _is(other, 1) else 0.0 if _is(other, 0) else _binary(other, "*", self)

    def __truediv__(self, other: Operand) -> Operand:
        return self if _is(other, 1) else _binary(self, "/", other)

    def __rtruediv__(self, other: Operand) -> Operand:
        return _binary(other, "/", self)

    def __pow__(self, other: Operand) -> Operand:
        return self if _is(other, 1) else 1.0 if _is(other, 0) else _binary(self, "^", other)

    def __neg__(self) -> "Term":
        # Excel's sign binds before its power, so -a^b needs brackets.
        return Term(f"-{_bracketed(self, _WHOLE)}", -_number(self.value), _ADDED)

    def __abs__(self) -> Operand:
        return size_of(self)

    def __lt__(self, other: Operand) -> Operand:
        return _binary(self, "<", other)

    def __le__(self, other: Operand) -> Operand:
        return _binary(self, "<=", other)

    def __gt__(self, other: Operand) -> Operand:
        return _binary(self, ">", other)

    def __ge__(self, other: Operand) -> Operand:
        return _binary(self, ">=", other)


class Terms(np.ndarray):
    """An array of terms, on which NumPy's `maximum` and `minimum` give formulas too."""

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        plain = [np.asarray(part) if isinstance(part, Terms) else part for part in inputs]
        if method == "__call__" and ufunc in (np.maximum, np.minimum):
            return (largest if ufunc is np.maximum else smallest)(*plain)
        if method == "reduce" and ufunc is np.minimum and plain[0].ndim == 1:
            return smallest(*plain[0])
        result = getattr(ufunc, method)(*plain, **options)
        return result.view(Terms) if isinstance(result, np.ndarray) else result


def terms(parts: Any) -> Any:
    return np.array(parts, dtype=object).view(Terms)


def as_term(operand: Operand) -> Term:
    return operand if type(operand) is Term else _constant(operand)


@lru_cache(maxsize=2000, typed=True)
def _constant(operand: float | str | bool) -> Term:
    if isinstance(operand, bool):
        return Term(str(operand).upper(), operand)
    if isinstance(operand, str):
        # Excel refuses a formula that holds a longer text, or a control character.
        text = "".join(letter if letter >= " " else " " for letter in operand)
        starts = range(0, max(len(text), 1), _LONGEST_LITERAL)
        pieces = [text[start : start + _LONGEST_LITERAL].replace('"', '""') for start in starts]
        return Term("&".join(f'"{piece}"' for piece in pieces), text, _JOINED if pieces[1:] else _WHOLE)
    number = float(operand)
    return Term(repr(number).removesuffix(".0").upper(), number, _ADDED if number < 0 else _WHOLE)


def is_error(value: Value) -> bool:
    return isinstance(value, float) and not math.isfinite(value)


def _is(operand: Operand, number: int) -> bool:
    return isinstance(operand, (int, float)) and operand == number


def _number(value: Value) -> float:
    return 0.0 if value is None else math.nan if isinstance(value, str) else float(value)


def _bracketed(term: Term, binding: int) -> str:
    return term.formula if term.binding >= binding else f"({term.formula})"


def _computed(function: Callable[..., Any], *values: Value) -> Value:
    numbers = [value if type(value) is float else _number(value) for value in values]
    try:
        result: float = function(*numbers)
    except (ArithmeticError, ValueError):
        return math.nan
    return result if math.isfinite(result + sum(numbers)) else math.nan


_OPERATORS: dict[str, tuple[Callable[..., Any], int]] = {
    "+": (operator.add, _ADDED),
    "-": (operator.sub, _ADDED),
    "*": (operator.mul, _MULTIPLIED),
    "/": (operator.truediv, _MULTIPLIED),
    "^": (math.pow, _RAISED),
    "<": (operator.lt, _COMPARED),
    "<=": (operator.le, _COMPARED),
    ">": (operator.gt, _COMPARED),
    ">=": (operator.ge, _COMPARED),
}


def _binary(left: Operand, sign: str, right: Operand) -> Operand:
    """Called a hundred thousand times for two scenarios, so it calls little itself."""
    if type(left) is not Term or type(right) is not Term:
        if isinstance(right, np.ndarray):
            return NotImplemented
        left, right = as_term(left), as_term(right)
    function, binding = _OPERATORS[sign]
    first = left.formula if left.binding >= binding else f"({left.formula})"
    second = right.formula if right.binding > binding else f"({right.formula})"
    one, other = left.value, right.value
    is_plain = sign in "+-*" and type(one) is float is type(other)
    value = function(one, other) if is_plain else _computed(function, one, other)
    return Term(f"{first}{sign}{second}", value, binding)


def for_each_cell(function: Callable[..., Operand]) -> Callable[..., Operand]:
    """Lets a function of single terms take arrays of them."""

    def on_any(*operands: Operand) -> Operand:
        for operand in operands:
            if isinstance(operand, np.ndarray):
                break
        else:
            return function(*operands)
        plain = [np.asarray(operand, dtype=object) for operand in operands]
        with np.errstate(all="ignore"):
            result = np.frompyfunc(function, len(operands), 1)(*plain)
        return result.view(Terms) if isinstance(result, np.ndarray) else result

    return on_any


def repeated_formula(function: Callable[..., Term]) -> Callable[..., Operand]:
    """For a long formula in many cells. Its text is built once, and its value once for the same numbers."""

    @cache
    def pattern(count: int) -> Term:
        return function(*(Term(f"{{{place}}}", 1.0) for place in range(count)))

    @lru_cache(maxsize=500)
    def value_for(*values: Value) -> Value:
        return function(*(Term("", value) for value in values)).value

    def in_one_cell(*operands: Operand) -> Term:
        parts, shape = [as_term(operand) for operand in operands], pattern(len(operands))
        formula = shape.formula.format(*[_bracketed(part, _WHOLE) for part in parts])
        return Term(formula, value_for(*[part.value for part in parts]), shape.binding)

    return for_each_cell(in_one_cell)


def _call(name: str, value: Value, *arguments: Term) -> Term:
    return Term(f"{name}({','.join([argument.formula for argument in arguments])})", value)


def _function(name: str, compute: Callable[..., Any]) -> Callable[..., Operand]:
    def call(*operands: Operand) -> Term:
        arguments = [as_term(operand) for operand in operands]
        return _call(name, _computed(compute, *[argument.value for argument in arguments]), *arguments)

    return for_each_cell(call)


exp, ln, size_of = _function("EXP", math.exp), _function("LN", math.log), _function("ABS", abs)
largest, smallest = _function("MAX", max), _function("MIN", min)
whole_part = _function("INT", lambda number: float(math.floor(number)))
both = _function("AND", lambda *conditions: all(conditions))
either = _function("OR", lambda *conditions: any(conditions))
negation = _function("NOT", operator.not_)


@for_each_cell
def where(condition: Term, then: Operand, otherwise: Operand) -> Term:
    then, otherwise = as_term(then), as_term(otherwise)
    value = math.nan if is_error(condition.value) else then.value if condition.value else otherwise.value
    return _call("IF", 0.0 if value is None else value, condition, then, otherwise)


def unless_error(term: Operand, otherwise: Operand) -> Term:
    term, otherwise = as_term(term), as_term(otherwise)
    return _call("IFERROR", otherwise.value if is_error(term.value) else term.value, term, otherwise)


def is_number(term: Term) -> Term:
    return _call("ISNUMBER", type(term.value) in (int, float) and not is_error(term.value), term)


def equal(left: Operand, right: Operand) -> Term:
    """An empty cell equals "" and 0, and capitals do not count."""
    one, other = as_term(left), as_term(right)
    first, second = (value.lower() if isinstance(value, str) else value for value in (one.value, other.value))
    value = first == second or (None in (first, second) and not (first or second))
    formula = f"{_bracketed(one, _JOINED)}={_bracketed(other, _JOINED)}"
    return Term(formula, math.nan if is_error(first) or is_error(second) else value, _COMPARED)


def is_empty(term: Term) -> Term:
    return equal(term, "")


def first_text(*texts: Operand) -> Term:
    """The first that is not empty."""
    text = as_term(texts[0])
    return where(is_empty(text), first_text(*texts[1:]), text) if texts[1:] else text


def joined(*parts: Operand) -> Term:
    pieces = [as_term(part) for part in parts if not (isinstance(part, str) and not part)] or [as_term("")]
    is_faulty = any(is_error(piece.value) for piece in pieces)
    value = math.nan if is_faulty else "".join(str(piece.value or "") for piece in pieces)
    return Term("&".join(_bracketed(piece, _JOINED) for piece in pieces), value, _JOINED)


def filled_in(message: str, **fields: Operand) -> Term:
    """A message whose `{fields}` follow the cells."""
    first, *others = message.split("{")
    rest = (other.split("}") for other in others)
    return joined(first, *(part for name, text in rest for part in (fields[name], text)))


def written(number: Operand, decimals: int = 0) -> Term:
    """As text. FIXED follows the reader's own separators, where TEXT's codes differ between languages."""
    term = as_term(number)
    value = math.nan if is_error(term.value) else Format(decimals)(_number(term.value))
    return _call("FIXED", value, term, as_term(decimals))


def sum_of_products(lefts: Iterable[Operand], rights: Iterable[Operand]) -> Operand:
    """Of cells and zeros. The matrices are most of a workbook, so this is written for speed."""
    pairs = [pair for pair in zip(lefts, rights, strict=True) if type(pair[0]) is Term is type(pair[1])]
    if not pairs:
        return 0.0
    formula = "+".join([f"{left.formula}*{right.formula}" for left, right in pairs])
    return Term(formula, sum([left.value * right.value for left, right in pairs]), _ADDED)
