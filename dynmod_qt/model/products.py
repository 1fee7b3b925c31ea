"""The formula of each unit and product (docs/model.md, Production).

study/sections/production.py says which figures each one takes.
"""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import ADULT, FEMALE, JUVENILE, MALE, SUBADULT, per_group, total

KG_PER_TLU = 250
DAYS_PER_YEAR = 365


def mean_weight(weight_on_entering: Array) -> Array:
    weight_on_leaving = weight_on_entering.copy(order="K")
    weight_on_leaving[..., JUVENILE:ADULT] = weight_on_entering[..., SUBADULT:]
    return (weight_on_entering + weight_on_leaving) / 2


def meat(weight_on_entering: Array, carcass_yield: Array) -> Array:
    return mean_weight(weight_on_entering) * per_group(carcass_yield)


def metabolic_weight(weight_on_entering: Array) -> Array:
    return mean_weight(weight_on_entering) ** 0.75


def livestock_units(weight_on_entering: Array) -> Array:
    return mean_weight(weight_on_entering) / KG_PER_TLU


@dataclass(frozen=True)
class Kept:
    """The animals that give a period's products."""

    head_years: Array
    offtake: Array
    parturitions_per_female: Array
    """In a year."""


def milk(kept: Kept, milking_days: Array, litres_per_day: Array) -> Array:
    lactations = kept.head_years[..., FEMALE, ADULT] * kept.parturitions_per_female
    return lactations * milking_days * litres_per_day


def hides(kept: Kept, kg_per_hide: Array) -> Array:
    return total(np.maximum(kept.offtake, 0) * kg_per_hide)


def wool(kept: Kept, kg_per_year: Array) -> Array:
    return total(kept.head_years * kg_per_year)


def manure(kept: Kept, kg_per_day: Array) -> Array:
    return total(kept.head_years * kg_per_day) * DAYS_PER_YEAR


def draught(kept: Kept, days_per_year: Array) -> Array:
    return kept.head_years[..., MALE, ADULT] * days_per_year


def eggs(kept: Kept, eggs_per_year: Array) -> Array:
    return kept.head_years[..., FEMALE, ADULT] * eggs_per_year


def feed(kept: Kept, weight_on_entering: Array, daily_share_of_weight: Array) -> Array:
    return total(kept.head_years * mean_weight(weight_on_entering)) * daily_share_of_weight * DAYS_PER_YEAR
