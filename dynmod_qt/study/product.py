"""What a herd's production is counted in. Pages, the JSON and Sensitivity all derive from these records."""

from collections.abc import Callable, Container
from dataclasses import dataclass

from dynmod_qt.model.arrays import Array
from dynmod_qt.study.parameter import Parameter


@dataclass(frozen=True)
class Quantity:
    """`key` is its name in the JSON. `formula` takes the `figures` in their order."""

    key: str
    label: str
    unit: str
    formula: Callable[..., Array]
    figures: tuple[Parameter, ...]

    def is_given(self, paths: Container[str]) -> bool:
        return all(figure.is_in(paths) for figure in self.figures)


@dataclass(frozen=True)
class Unit(Quantity):
    """A way to count the animals themselves, such as their weight. Its formula gives that of one head."""


@dataclass(frozen=True)
class Product(Quantity):
    """A yearly amount, such as milk. Its formula first takes the animals kept."""

    price: Parameter | None = None
    sales_label: str = ""
