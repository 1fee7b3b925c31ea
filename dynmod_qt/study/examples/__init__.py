"""The studies that ship with the program."""

from dynmod_qt.modules import modules
from dynmod_qt.study.examples.example import Example

__all__ = ["EXAMPLES", "Example"]

EXAMPLES: dict[str, Example] = {
    example.key: example
    for module in modules("dynmod_qt.study.examples", "herds decisions seasonal annual records lessons")
    for example in module.EXAMPLES
}
