"""What a year's heads weigh, yield and earn."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.model.herd import ADULT, FEMALE, per_group, total
from dynmod_qt.model.year import Year

KG_PER_TLU = 250
DAYS_PER_YEAR = 365


@dataclass(frozen=True)
class Yields:
    """Figures per head, or None where they are not given. `product_prices` has the keys of the amounts."""

    weight_kg: Array | None
    carcass_yield: Array | None
    price: Array | None
    milking_days: Array | None
    milk_litres_per_day: Array | None
    hide_kg: Array | None
    wool_kg_per_year: Array | None
    manure_kg_per_day: Array | None
    feed_share_of_weight: Array | None
    upkeep: Array | None
    product_prices: Mapping[str, Array]
    own_units: Mapping[str, Array]


@dataclass(frozen=True)
class Account:
    """The year in one unit."""

    stock: Array
    offtake: Array
    imports: Array
    stock_change: Array

    @property
    def production(self) -> Array:
        return self.stock_change + self.offtake - self.imports

    @property
    def productivity(self) -> Array:
        return ratio(self.production, self.stock)


@dataclass(frozen=True)
class Money:
    animals: Account
    sales: Mapping[str, Array]
    upkeep: Array
    cost: Array
    start_value: Array
    end_value: Array

    @property
    def cash_flow(self) -> Array:
        return (
            self.animals.offtake - self.animals.imports + sum(self.sales.values()) - self.upkeep - self.cost
        )

    @property
    def margin(self) -> Array:
        return self.cash_flow + self.animals.stock_change


@dataclass(frozen=True)
class Production:
    """Only what the given figures allow: no weights, no meat; no prices, no money."""

    units: Mapping[str, Account]
    own_units: Mapping[str, Account]
    amounts: Mapping[str, Array]
    money: Money | None


def mean_weight(weight_on_entering: Array) -> Array:
    return (weight_on_entering + weight_on_entering[..., [1, 2, 2]]) / 2


def account(year: Year, per_head: Array) -> Account:
    heads = (year.mean, year.offtake, year.imports, year.end - year.start)
    return Account(*(total(count * per_head) for count in heads))


def produce(year: Year, yields: Yields, parturition: Array, cost: Array, years_long: float = 1) -> Production:
    """Production of a year, or of a period that lasts `years_long` years."""
    units = {name: account(year, per_head) for name, per_head in _per_head(yields).items()}
    amounts = _amounts(year, yields, parturition, years_long)
    money = None
    if yields.price is not None:
        upkeep = year.mean * (0.0 if yields.upkeep is None else yields.upkeep)
        money = Money(
            animals=units["value"],
            sales={name: amounts[name] * price for name, price in yields.product_prices.items()},
            upkeep=total(upkeep) * years_long,
            cost=cost,
            start_value=total(year.start * yields.price),
            end_value=total(year.end * yields.price),
        )
    own_units = {name: account(year, per_head) for name, per_head in yields.own_units.items()}
    return Production(units, own_units, amounts, money)


def _per_head(yields: Yields) -> dict[str, Array]:
    units = {}
    if yields.weight_kg is not None:
        weight = units["live_weight_kg"] = mean_weight(yields.weight_kg)
        if yields.carcass_yield is not None:
            units["meat_kg"] = weight * per_group(yields.carcass_yield)
        units["metabolic_kg"] = weight**0.75
        units["tlu"] = weight / KG_PER_TLU
    if yields.price is not None:
        units["value"] = yields.price
    return units


def _amounts(year: Year, yields: Yields, parturition: Array, years_long: float) -> dict[str, Array]:
    head_years = year.mean * years_long
    amounts = {}
    if yields.milking_days is not None and yields.milk_litres_per_day is not None:
        lactations = head_years[..., FEMALE, ADULT] * parturition
        amounts["milk_litres"] = lactations * yields.milking_days * yields.milk_litres_per_day
    if yields.hide_kg is not None:
        amounts["hides_kg"] = total(np.maximum(year.offtake, 0) * yields.hide_kg)
    if yields.wool_kg_per_year is not None:
        amounts["wool_kg"] = total(head_years * yields.wool_kg_per_year)
    if yields.manure_kg_per_day is not None:
        amounts["manure_kg"] = total(head_years * yields.manure_kg_per_day) * DAYS_PER_YEAR
    if yields.weight_kg is not None and yields.feed_share_of_weight is not None:
        weight_years = total(head_years * mean_weight(yields.weight_kg))
        amounts["feed_kg"] = weight_years * yields.feed_share_of_weight * DAYS_PER_YEAR
    return amounts
