"""Guards where Python and Qt meet: errors in methods that Qt calls, and objects that only Qt owns."""

import sys
from collections.abc import Callable
from functools import wraps
from types import FunctionType
from typing import Any, TypeVar

from PySide6.QtCore import QObject

Class = TypeVar("Class", bound=type)
_owned_by_qt: dict[int, object] = {}


def keep_while_it_exists(child: QObject) -> None:
    """For a child of an object that Qt made, such as a dialog's button or a table's viewport.

    Python holds neither, so it would collect the two and strip the child of its attributes.
    """
    key = id(child)
    _owned_by_qt[key] = child
    child.destroyed.connect(lambda: _owned_by_qt.pop(key, None))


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
