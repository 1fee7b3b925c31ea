"""The studies that ship with the program."""

from dynmod_qt.study.examples import annual, decisions, herds, lessons, records
from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.examples.seasonal import flocks

__all__ = ["EXAMPLES", "Example"]

_MODULES = (herds, decisions, flocks, annual, records, lessons)
EXAMPLES: dict[str, Example] = {example.key: example for module in _MODULES for example in module.EXAMPLES}
