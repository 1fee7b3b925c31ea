"""Messages that say where they apply, and the way out of a mistyped key."""

from collections.abc import Iterable
from difflib import get_close_matches

from dynmod_qt.errors import Problem
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.text.language import _


def placed(place: str, message: str) -> str:
    return _("{place}: {message}", place=place, message=message)


def in_row(table: Parameter, index: int, message: str) -> str:
    place = _("{table}, row {row}", table=table.title(), row=index + 1)
    return placed(place, message)


def in_scenario(name: str | None, problem: Problem) -> Problem:
    """The problem with its place, for someone who has a file and no cell before them."""
    place = ", ".join(filter(None, [_("Scenario “{name}”", name=name) if name else "", problem.path]))
    message = placed(place, problem.message) if place else problem.message
    return Problem(message, problem.path)


def way_out_of(key: str, known: Iterable[str], cutoff: float = 0.6, advice: str = "") -> str:
    """Suggests the nearest known key or, with none near enough, gives the advice."""
    if close := get_close_matches(key[:200], list(known), n=1, cutoff=cutoff):
        return _("Did you mean “{key}”?", key=close[0])
    return advice or _("Correct it or remove it.")
