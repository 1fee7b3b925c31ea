"""A section of a scenario or a study: one top-level key of the file, and its parameters."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from dynmod_qt.errors import Problem
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import _


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    parameters: tuple[Parameter, ...] = ()
    shared: bool = False
    """Whether it belongs to the whole study and not to one scenario."""
    is_a_list: bool = False
    """Whether the file holds it as a list, which `decode` turns into numbered keys."""
    is_a_question: bool = True
    """Whether a file that holds it with nothing inside still asks for it to be run."""
    needs: Callable[[Values], tuple[str, ...]] = lambda values: ()
    """The other sections that must be valid for this one to run."""
    numbered: tuple[Parameter, ...] = ()
    """The parameters whose paths hold a number, such as a year's changes, as they are for number 1."""
    resolve: Callable[[str], Parameter | None] = lambda path: None
    """Finds those parameters, for any number."""
    offered: Callable[[Values], Iterable[Parameter]] = lambda values: ()
    """Those of them that belong beside the values held, although they may be empty."""
    check: Callable[[Values], Iterable[Problem]] = lambda values: ()
    """Checks across values, run once each value here and in the needed sections is valid alone."""
    decode: Callable[[Any], Any] = lambda content: content
    """Reshapes the file's JSON to match the parameters, such as lists to a table. May raise InputError."""
    encode: Callable[[Any], Any] = lambda content: content
    """The inverse of `decode`."""


def missing_beside(cells: Sequence[Parameter], values: Values) -> Iterator[Problem]:
    """For parameters that are given together or not at all."""
    if given := next((cell for cell in cells if cell.path in values), None):
        for missing in (cell for cell in cells if cell.path not in values):
            message = _(
                "{name}: a value is needed, because “{other}” has one. Fill it in, or clear them all.",
                name=missing.title(),
                other=given.title(),
            )
            yield Problem(message, missing.path)
