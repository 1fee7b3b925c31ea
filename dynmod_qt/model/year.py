"""One year of a herd, in the shape that every tab reports (docs/model.md, A year's results)."""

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
    surplus: Array | None = None
    """With a ceiling, the part of `offtake` that is sold at the end, after the mean is taken."""

    @cached_property
    def mean(self) -> Array:
        return (self.start + self.imports + self.before_surplus) / 2

    @property
    def before_surplus(self) -> Array:
        return self.end if self.surplus is None else self.end + self.surplus

    @cached_property
    def stock_change(self) -> Array:
        return self.end - self.start

    @cached_property
    def moving_on(self) -> Array:
        """Juveniles that become sub-adults and sub-adults that become adults, by sex."""
        absorbed = self.deaths + self.offtake + self.end - self.start - self.imports
        return self.births[..., None] - absorbed[..., :ADULT].cumsum(axis=-1)

    @cached_property
    def growth(self) -> Array:
        return ratio(self.totals["end"], self.totals["start"]) - 1

    @cached_property
    def offtake_rate(self) -> Array:
        return ratio(self.totals["offtake"], self.totals["mean"])

    @cached_property
    def production(self) -> Array:
        """Heads that the herd yields, whether they leave it or add to it."""
        totals = self.totals
        return totals["end"] - totals["start"] + totals["offtake"] - totals["imports"]

    @cached_property
    def productivity(self) -> Array:
        return ratio(self.production, self.totals["mean"])

    @cached_property
    def totals(self) -> dict[str, Array]:
        """Summed first, since arithmetic on a million herds by group costs six times the memory."""
        totals = {name: total(getattr(self, name)) for name in ("start", "end", "offtake", "imports")}
        last_count = totals["end"] if self.surplus is None else totals["end"] + total(self.surplus)
        return totals | {"mean": (totals["start"] + totals["imports"] + last_count) / 2}
