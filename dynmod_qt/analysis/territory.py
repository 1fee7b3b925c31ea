"""A territory's herds added up by year, and set against its feed (docs/territories.md)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.model.ceiling import grazed_kg
from dynmod_qt.model.herd import total
from dynmod_qt.model.production import Production, methane_intensity
from dynmod_qt.model.year import Year
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections.production import FEED, MEAT, MILK, TLU
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import fold

Amounts = Mapping[str, Array]
"""By key, with a value for each year. A herd lacks the keys that its figures do not allow."""


def herd_amounts(year: Year, production: Production) -> Amounts:
    amounts = {"heads": total(year.end)}
    units, fed = production.units, production.nutrition
    if TLU.key in units:
        amounts[TLU.key] = units[TLU.key].stock
    if MEAT.key in units:
        amounts[MEAT.key] = units[MEAT.key].offtake
    amounts |= {key: production.amounts[key] for key in (MILK.key, FEED.key) if key in production.amounts}
    if fed:
        amounts |= {key: getattr(fed, key) for key in (FEED.key, "methane_kg", "co2_equivalent_kg")}
    if fed and (shared := methane_intensity(production)):
        amounts["meat_produced_kg"] = units[MEAT.key].production
        amounts["methane_of_meat_kg"] = fed.methane_kg * shared.share_of_meat
    if FEED.key in amounts:
        amounts["fed_tlu"] = amounts[TLU.key]
    if production.money:
        amounts["cash_flow"] = production.money.cash_flow
    return amounts


def feed_on_offer(area: Any, growth: Any, usable_share: Any, other_kg: Any) -> Any:
    return grazed_kg(area, growth, usable_share) + other_kg


@dataclass(frozen=True)
class Member:
    """One kind of herd. `amounts` are for one such herd, over its own projection."""

    scenario: Scenario
    count: Any
    amounts: Amounts

    @property
    def name(self) -> str:
        return self.scenario.name

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar.of(self.scenario.values)

    @property
    def years(self) -> int:
        return len(self.amounts["heads"])


@dataclass(frozen=True, eq=False)
class Territory:
    """Its numbers may be a workbook's formulas."""

    number: int
    name: str
    members: Sequence[Member]
    feed_kg: Any = None
    """What is on offer in a year, if that is given."""
    other_feed_kg: float = 0
    """The part of it that is not pasture."""

    @cached_property
    def calendar(self) -> Calendar:
        """By the calendar where every herd has one, from the first year that they share."""
        offsets = [member.calendar.offset for member in self.members]
        return Calendar(max(offsets) if all(offsets) else 0)

    @cached_property
    def years(self) -> int:
        return max(min(member.years - self.skipped(member) for member in self.members), 0)

    def skipped(self, member: Member) -> int:
        """The years of that herd before the first one that all share."""
        return self.calendar.offset and self.calendar.offset - member.calendar.offset

    @cached_property
    def currency(self) -> str:
        """That of the first herd with prices."""
        return next(
            (member.scenario.currency for member in self.members if "cash_flow" in member.amounts), ""
        )

    @cached_property
    def by_herd(self) -> dict[str, dict[str, Array]]:
        """By key, then by the name of each herd that has it."""
        found: dict[str, dict[str, Array]] = {}
        for member in self.members:
            years = slice(self.skipped(member), self.skipped(member) + self.years)
            for key, amounts in member.amounts.items():
                if key != "cash_flow" or not self.has_other_currency(member):
                    found.setdefault(key, {})[member.name] = amounts[years] * member.count
        return found

    @cached_property
    def sums(self) -> dict[str, Array]:
        return {key: sum(parts.values()) for key, parts in self.by_herd.items()}  # type: ignore[misc]

    def has_other_currency(self, member: Member) -> bool:
        currency = member.scenario.currency
        return (
            "cash_flow" in member.amounts
            and currency != self.currency
            and fold(currency) != fold(self.currency)
        )

    def lacking(self, key: str) -> list[str]:
        return [member.name for member in self.members if member.name not in self.by_herd.get(key, ())]

    def follows(self, other: "Territory") -> bool:
        """Whether it has a herd of the other, or a variant of one, as a plan does."""
        names = {member.name for member in other.members}
        return any(names & {member.name, member.scenario.based_on} for member in self.members)

    def is_comparable(self, other: "Territory", key: str) -> bool:
        """Whether both have this sum, and leave out the same herds or their variants."""
        own, others = set(self.lacking(key)), set(other.lacking(key))
        alike = (others & {one.name, one.scenario.based_on} for one in self.members if one.name in own)
        return key in self.sums and key in other.sums and len(own) == len(others) and all(alike)

    @cached_property
    def balance(self) -> Array | None:
        is_known = self.feed_kg is not None and FEED.key in self.sums
        return self.feed_kg - self.sums[FEED.key] if is_known else None

    @cached_property
    def tlu_carried(self) -> Array | None:
        """Of these very herds, so that it is passed in just the years of deficit."""
        if self.balance is None:
            return None
        return ratio(self.sums["fed_tlu"], self.sums[FEED.key]) * self.feed_kg

    def methane_per_kg_of_meat(self, years: slice) -> Array | None:
        """Each herd shares its own methane first, so that sheep's is not put down to cows' milk."""
        if "meat_produced_kg" not in self.sums:
            return None
        return ratio(*(self.sums[key][years].sum() for key in ("methane_of_meat_kg", "meat_produced_kg")))
