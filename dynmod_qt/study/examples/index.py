"""The studies that ship with the program."""

from dynmod_qt.study.examples import annual, decisions, district, exercise, herder, herds, lessons, records
from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.examples.seasonal import flocks

_MODULES = (herds, herder, decisions, district, flocks, annual, records, exercise, lessons)
EXAMPLES: dict[str, Example] = {example.key: example for module in _MODULES for example in module.EXAMPLES}
