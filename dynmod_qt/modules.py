"""Finds the modules of a package that are present."""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType


def modules(package: str, names: str) -> list[ModuleType]:
    return [import_module(f"{package}.{name}") for name in names.split() if find_spec(f"{package}.{name}")]
