"""Keeps an error in a method that Qt calls from ending the program."""

import sys
from collections.abc import Callable
from functools import wraps
from types import FunctionType
from typing import Any, TypeVar

Class = TypeVar("Class", bound=type)


def qt_overrides(cls: type) -> list[str]:
    """The class's own methods that Qt may call in place of its own."""
    qt_bases = [base for base in cls.__mro__ if base.__module__.startswith("PySide6")]
    own = (name for name, member in vars(cls).items() if isinstance(member, FunctionType) and name[0] != "_")
    return [name for name in own if any(name in vars(base) for base in qt_bases)]


def guarded(cls: Class) -> Class:
    """On Python 3.11, PySide crashes the process when most built-in errors leave such a method."""
    for name in qt_overrides(cls):
        setattr(cls, name, _reporting_errors(vars(cls)[name], name in ("event", "eventFilter") or None))
    return cls


def _reporting_errors(method: Callable[..., Any], result_on_error: Any) -> Callable[..., Any]:
    @wraps(method)
    def call(*arguments: Any) -> Any:
        try:
            return method(*arguments)
        except Exception as error:
            sys.excepthook(type(error), error, error.__traceback__)
            return result_on_error

    return call
