"""Feed intake and enteric methane, by the IPCC's Tier 2 energy equations (docs/territories.md).

There is no branch on a number here, so that the workbook can run the same lines on its formulas.
"""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.model.herd import ADULT, FEMALE, JUVENILE, MALE, SUBADULT, Herd, per_group, total
from dynmod_qt.model.products import DAYS_PER_YEAR, mean_weight

MJ_PER_KG_OF_FEED = 18.45
MJ_PER_KG_OF_METHANE = 55.65
PROTEIN_IN_CARCASS = 0.15
_LITRES_PER_KG_GAINED = 5
_MJ_PER_KG_OF_WOOL = 24
_WORK_PER_HOUR = 0.1
_NEXT_TO_NONE = 1e-100

_DAMS, _SIRES, _JUVENILES = np.zeros((3, 2, 3))
_DAMS[FEMALE, ADULT] = _SIRES[MALE, ADULT] = _JUVENILES[:, JUVENILE] = 1

_MAINTENANCE = {
    "cattle": np.array([[0.322, 0.322, 0.322], [0.322, 0.322, 0.370]]),
    "sheep": np.outer([1, 1.15], [0.236, 0.236, 0.217]),
    "goats": np.full((2, 3), 0.315),
}
_MORE_FOR_A_COW_IN_MILK = 0.064
_ACTIVITY = {
    "cattle": {"stall": 0.0, "pasture": 0.17, "range": 0.36},  # of maintenance
    "sheep": {"stall": 0.0096, "pasture": 0.0107, "range": 0.024},  # MJ a kg of live weight
    "goats": {"stall": 0.019, "pasture": 0.019, "range": 0.024},
}
_MJ_PER_LITRE = {"sheep": 4.6, "goats": 3.0}
_PROTEIN_IN_MILK = {"sheep": 0.058, "goats": 0.034}


@dataclass(frozen=True)
class Diet:
    """The study's `nutrition` under its keys, then the production figures that it needs."""

    species: str
    grazing: str
    digestibility: Array
    weaning_months: Array
    milk_fat: Array
    methane_share: Array
    work_hours: Array
    co2_per_methane: Array
    weight_on_entering: Array
    milking_days: Array
    litres_per_day: Array
    wool_kg_per_year: Array
    draught_days: Array

    @property
    def protein_in_milk(self) -> Array | float:
        return 0.019 + 0.4 * self.milk_fat if self.species == "cattle" else _PROTEIN_IN_MILK[self.species]


@dataclass(frozen=True)
class Needs:
    """Net energy that one head takes from its feed, in MJ a day. Feed is used less well for `growing`."""

    living: Array
    growing: Array


@dataclass(frozen=True)
class Nutrition:
    diet: Diet
    intake_kg_per_day: Array
    methane_kg_per_head: Array
    feed_kg: Array
    methane_kg: Array

    @property
    def co2_equivalent_kg(self) -> Array:
        return self.methane_kg * self.diet.co2_per_methane


@dataclass(frozen=True)
class Intensity:
    """Methane shared between meat and milk by their protein. NaN for what the herd does not produce."""

    share_of_meat: Array
    per_kg_of_meat: Array
    per_litre_of_milk: Array


def daily_needs(diet: Diet, herd: Herd, mean: Array) -> Needs:
    weight, gain = mean_weight(diet.weight_on_entering), _daily_gain(diet, herd)
    suckling = np.minimum(per_group(diet.weaning_months) / herd.duration_months, 1) * _JUVENILES
    maintenance = _maintenance_coefficients(diet, herd) * weight**0.75
    activity = _ACTIVITY[diet.species][diet.grazing] * (maintenance if diet.species == "cattle" else weight)
    litres = _litres_per_dam(diet, herd, mean[..., FEMALE, ADULT], total(mean * suckling * gain))
    milk = per_group(litres * milk_energy(diet.species, diet.milk_fat)) * _DAMS
    pregnancy = per_group(_pregnancy_coefficient(diet, herd) * herd.parturition) * _DAMS
    work = per_group(_WORK_PER_HOUR * diet.work_hours * diet.draught_days / DAYS_PER_YEAR) * _SIRES
    wool = _MJ_PER_KG_OF_WOOL * diet.wool_kg_per_year / DAYS_PER_YEAR
    return Needs(
        (1 - suckling) * (maintenance * (1 + pregnancy + work) + activity + milk),
        (1 - suckling) * (_growth_energy(diet, weight, gain) + wool),
    )


def milk_energy(species: str, fat: Array) -> Array | float:
    """In MJ a litre."""
    return 1.47 + 40 * fat if species == "cattle" else _MJ_PER_LITRE[species]


def gross_energy(needs: Needs, digestibility: Array) -> Array:
    """What the feed must hold, in MJ a day."""
    digestibility = per_group(digestibility)
    percent = 100 * digestibility
    for_living = 1.123 - 4.092e-3 * percent + 1.126e-5 * percent**2 - 25.4 / percent
    for_growing = 1.164 - 5.16e-3 * percent + 1.308e-5 * percent**2 - 37.4 / percent
    return (needs.living / for_living + needs.growing / for_growing) / digestibility


def yearly_methane(energy: Array, methane_share: Array) -> Array:
    return energy * per_group(methane_share) * DAYS_PER_YEAR / MJ_PER_KG_OF_METHANE


def feeding(diet: Diet, energy: Array, head_years: Array) -> Nutrition:
    intake, methane = energy / MJ_PER_KG_OF_FEED, yearly_methane(energy, diet.methane_share)
    return Nutrition(
        diet, intake, methane, total(head_years * intake) * DAYS_PER_YEAR, total(head_years * methane)
    )


def intensity(methane_kg: Array, meat_kg: Array, litres: Array, milk_protein_kg: Array) -> Intensity:
    """A herd that loses more meat than it yields has only its milk to bear the methane."""
    meat_kg = (meat_kg + abs(meat_kg)) / 2
    meat_protein_kg = meat_kg * PROTEIN_IN_CARCASS + _NEXT_TO_NONE
    share = meat_protein_kg / (meat_protein_kg + milk_protein_kg)
    return Intensity(share, ratio(methane_kg * share, meat_kg), ratio(methane_kg * (1 - share), litres))


def _daily_gain(diet: Diet, herd: Herd) -> Array:
    entering = diet.weight_on_entering
    leaving = entering[..., [SUBADULT, ADULT, ADULT]]
    is_young = np.arange(3) != ADULT
    return np.maximum(leaving - entering, 0) / (herd.duration_months * DAYS_PER_YEAR / 12) * (1.0 * is_young)


def _maintenance_coefficients(diet: Diet, herd: Herd) -> Array:
    if diet.species != "cattle":
        return _MAINTENANCE[diet.species]
    lactation = np.maximum(per_group(diet.milking_days) / DAYS_PER_YEAR, per_group(diet.weaning_months) / 12)
    in_milk = np.minimum(per_group(herd.parturition) * lactation, 1)
    return _MAINTENANCE["cattle"] + _MORE_FOR_A_COW_IN_MILK * in_milk * _DAMS


def _litres_per_dam(diet: Diet, herd: Herd, dams: Array, gained_on_milk: Array) -> Array:
    """A day. With no dams, nobody gives the milk of the young that are left."""
    taken = herd.parturition * diet.milking_days * diet.litres_per_day / DAYS_PER_YEAR
    return taken + _LITRES_PER_KG_GAINED * gained_on_milk * dams / (dams**2 + _NEXT_TO_NONE)


def _pregnancy_coefficient(diet: Diet, herd: Herd) -> Array | float:
    if diet.species == "cattle":
        return 0.1
    litter = per_group(herd.prolificacy)
    second, third = (np.minimum(np.maximum(litter - born, 0), 1)[..., 0, 0] for born in (1, 2))
    return 0.077 + (0.126 - 0.077) * second + (0.150 - 0.126) * third


def _growth_energy(diet: Diet, weight: Array, gain: Array) -> Array:
    if diet.species == "cattle":
        grown = diet.weight_on_entering[..., ADULT:] * np.array([[0.8], [1.2]])
        return 22.02 * ratio(weight, grown) ** 0.75 * gain**1.097
    if diet.species == "sheep":
        return gain * (np.array([[2.1], [2.5]]) + np.array([[0.45], [0.35]]) * weight)
    return gain * (5 + 0.33 * weight)
