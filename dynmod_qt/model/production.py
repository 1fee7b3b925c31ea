"""What a year's heads weigh, yield and earn (docs/model.md, Production)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.model.hazards import share_outliving_group
from dynmod_qt.model.herd import ADULT, FEMALE, JUVENILE, SUBADULT, Herd, total
from dynmod_qt.model.nutrition import (
    Diet,
    Intensity,
    Nutrition,
    daily_needs,
    feeding,
    gross_energy,
    intensity,
)
from dynmod_qt.model.products import Kept
from dynmod_qt.model.year import Year


@dataclass(frozen=True)
class Output:
    """A product's formula, the figures that it takes after the animals kept, and its price if it has one."""

    formula: Callable[..., Array]
    figures: tuple[Array, ...]
    price: Array | None

    def amount(self, kept: Kept) -> Array:
        return self.formula(kept, *self.figures)


@dataclass(frozen=True)
class Yields:
    """What the given figures allow. `units`, `own_units`, `price` and `upkeep` are for one head."""

    units: Mapping[str, Array] = field(default_factory=dict)
    own_units: Mapping[str, Array] = field(default_factory=dict)
    products: Mapping[str, Output] = field(default_factory=dict)
    price: Array | None = None
    upkeep: Array | float = 0.0
    diet: Diet | None = None


@dataclass(frozen=True)
class Project:
    """What a project spends in a year, and the part of the imports that it gives."""

    cost: Array | float = 0.0
    cost_per_head: Array | None = None
    gifts: Array | None = None

    def total_cost(self, year: Year) -> Array:
        return np.asarray(
            self.cost + (0 if self.cost_per_head is None else self.cost_per_head * total(year.mean))
        )


NO_PROJECT = Project()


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
    gifts: Array
    start_value: Array
    end_value: Array

    @property
    def purchases(self) -> Array:
        return self.animals.imports - self.gifts

    @property
    def cash_flow(self) -> Array:
        return self.animals.offtake - self.purchases + sum(self.sales.values()) - self.upkeep - self.cost

    @property
    def margin(self) -> Array:
        return self.cash_flow + self.animals.stock_change


@dataclass(frozen=True)
class PerFemale:
    """What one adult female gives in a year. Her young must survive a group with no offtake."""

    new_subadults: Array
    new_adults: Array
    milk_litres: Array | None


@dataclass(frozen=True)
class Production:
    """Only what the given figures allow: no weights, no meat; no prices, no money."""

    units: Mapping[str, Account]
    own_units: Mapping[str, Account]
    amounts: Mapping[str, Array]
    money: Money | None
    nutrition: Nutrition | None = None


def account(year: Year, per_head: Array) -> Account:
    heads = (year.mean, year.offtake, year.imports, year.stock_change)
    return Account(*(total(count * per_head) for count in heads))


def per_female(herd: Herd, milk: Output | None) -> PerFemale:
    surviving = share_outliving_group(herd)
    subadults = herd.births.live_young * surviving[..., JUVENILE]
    adults = subadults * surviving[..., SUBADULT]
    one_female = np.zeros((2, 3))
    one_female[FEMALE, ADULT] = 1
    litres = milk.amount(Kept(one_female, np.zeros((2, 3)), herd.births.parturitions)) if milk else None
    return PerFemale(subadults.sum(axis=-1), adults.sum(axis=-1), litres)


def produce(
    year: Year, herd: Herd, yields: Yields, project: Project = NO_PROJECT, years_long: float = 1
) -> Production:
    """Production of a year, or of a period that lasts `years_long` years."""
    kept = Kept(year.mean * years_long, year.offtake, herd.births.parturitions)
    amounts = {name: output.amount(kept) for name, output in yields.products.items()}
    money = None
    if yields.price is not None:
        prices = {name: output.price for name, output in yields.products.items() if output.price is not None}
        money = Money(
            animals=account(year, yields.price),
            sales={name: amounts[name] * price for name, price in prices.items()},
            upkeep=total(kept.head_years * yields.upkeep),
            cost=project.total_cost(year) * years_long,
            gifts=np.zeros(()) if project.gifts is None else total(project.gifts * yields.price),
            start_value=total(year.start * yields.price),
            end_value=total(year.end * yields.price),
        )
    units = {name: account(year, per_head) for name, per_head in yields.units.items()}
    own_units = {name: account(year, per_head) for name, per_head in yields.own_units.items()}
    fed = None
    if diet := yields.diet:
        energy = gross_energy(daily_needs(diet, herd, year.mean), diet.digestibility)
        fed = feeding(diet, energy, kept.head_years)
    return Production(units, own_units, amounts, money, fed)


def methane_intensity(
    production: Production, over: Callable[[Array], Array] = np.asanyarray
) -> Intensity | None:
    """Of each year, or of the years that `over` adds up. None without meat or methane."""
    fed, meat = production.nutrition, production.units.get("meat_kg")
    if fed is None or meat is None:
        return None
    litres = production.amounts.get("milk_litres", 0 * fed.methane_kg)
    parts = (fed.methane_kg, meat.production, litres, litres * fed.diet.protein_in_milk)
    return intensity(*map(over, parts))
