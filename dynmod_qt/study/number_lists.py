"""Settings that are typed as whole numbers between spaces, such as `3 7 11`."""

from collections.abc import Iterator
from dataclasses import dataclass

from dynmod_qt.errors import InputError, Problem
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import _


@dataclass(frozen=True, slots=True, kw_only=True)
class NumberList(Parameter):
    """By default, of months of the year."""

    lowest: int = 1
    highest: int = 12
    starts_at_lowest: bool = False  # whether or not it is typed


def listed_numbers(values: Values, declared: NumberList) -> list[int]:
    """In rising order, without repeats."""
    text = str(values.get(declared.path, declared.default or ""))
    words = text.replace(";", " ").replace(", ", " ").split()
    low, high = declared.lowest, declared.highest
    if not all(word.isdecimal() and len(word) < 4 and low <= int(word) <= high for word in words):
        message = _(
            "{name}: {value}. Type whole numbers from {low} to {high}, with spaces between them.",
            name=declared.title(),
            value=declared.quote(text),
            low=low,
            high=high,
        )
        raise InputError(Problem(message, declared.path))
    numbers = set(map(int, words))
    return sorted(numbers | {low} if numbers and declared.starts_at_lowest else numbers)


def list_problems(values: Values, *lists: NumberList) -> Iterator[Problem]:
    for declared in lists:
        try:
            listed_numbers(values, declared)
        except InputError as error:
            yield from error.problems
