"""A section of a scenario or a study: one top-level key of the file, and its parameters."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from dynmod_qt.errors import Problem
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.values import Values


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    parameters: tuple[Parameter, ...] = ()
    shared: bool = False
    """Whether it belongs to the whole study and not to one scenario."""
    needs: Callable[[Values], tuple[str, ...]] = lambda values: ()
    """The other sections that must be valid for this one to run."""
    resolve: Callable[[str], Parameter | None] = lambda path: None
    """Finds the parameters whose paths follow a pattern, such as a year's changes."""
    check: Callable[[Values], Iterable[Problem]] = lambda values: ()
    """Checks across values, run once each value here and in the needed sections is valid alone."""
    decode: Callable[[Any], Any] = lambda content: content
    """Reshapes the file's JSON to match the parameters, such as lists to a table. May raise InputError."""
    encode: Callable[[Any], Any] = lambda content: content
    """The inverse of `decode`."""
