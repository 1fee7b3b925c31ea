"""One year of a herd, in the shape that every tab reports."""

from dataclasses import dataclass
from functools import cached_property

from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.model.herd import ADULT, total


@dataclass(frozen=True)
class Year:
    """Heads by group; `births` by sex."""

    start: Array
    end: Array
    births: Array
    deaths: Array
    offtake: Array
    imports: Array

    @cached_property
    def mean(self) -> Array:
        return (self.start + self.imports + self.end) / 2

    @cached_property
    def moving_on(self) -> Array:
        """Juveniles that become sub-adults and sub-adults that become adults, by sex."""
        absorbed = self.deaths + self.offtake + self.end - self.start - self.imports
        return self.births[..., None] - absorbed[..., :ADULT].cumsum(axis=-1)

    @cached_property
    def growth(self) -> Array:
        return ratio(total(self.end), total(self.start)) - 1

    @cached_property
    def offtake_rate(self) -> Array:
        return ratio(total(self.offtake), total(self.mean))

    @cached_property
    def production(self) -> Array:
        """Heads that the herd yields, whether they leave it or add to it."""
        return total(self.end - self.start + self.offtake - self.imports)

    @cached_property
    def productivity(self) -> Array:
        return ratio(self.production, total(self.mean))
