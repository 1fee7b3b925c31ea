"""The studies that ship with the program."""

from dynmod_qt.study.examples import annual, decisions, herds, lessons, records, seasonal
from dynmod_qt.study.examples.example import Example

__all__ = ["EXAMPLES", "Example"]

_MODULES = (herds, decisions, seasonal, annual, records, lessons)
EXAMPLES: dict[str, Example] = {example.key: example for module in _MODULES for example in module.EXAMPLES}
