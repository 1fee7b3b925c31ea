"""Messages that say where they apply."""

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
