"""Steady2: the offtake that holds given numbers of animals (docs/model.md, Steady2)."""

from dataclasses import dataclass, replace

import numpy as np

from dynmod_qt.model.ageing import NEWBORN_STEPS, log_sum_over_ages, share_moving_on, share_of_newborn_staying
from dynmod_qt.model.arrays import Array, Integers, Mask, bracketed_root
from dynmod_qt.model.hazards import (
    HIGHEST_EXIT_HAZARD,
    LOWEST_OFFTAKE,
    crude_offtake,
    death_hazard,
    offtake_hazard,
    risks_from_hazards,
)
from dynmod_qt.model.herd import ADULT, FEMALE, GROUPS, JUVENILE, SUBADULT, Herd, per_group
from dynmod_qt.model.steady import Fault, SteadyHerd, steady_year

_SAME_HEADS = 1e-9
_NO_SHARE, _NO_SUCH_SHARE = 1e-100, 2


@dataclass(frozen=True)
class _Hazards:
    """One age group's hazards, each over `period` steps."""

    death: Array
    typed_offtake: Array
    lowest_offtake: Array
    period: Array

    def exits_a_step(self, offtake: Array) -> Array:
        return (self.death + offtake) / self.period


@dataclass(frozen=True)
class _AgeGroup:
    """One age group of both sexes, in a herd that multiplies by e^log_multiplication a step."""

    age: int
    steps: Array
    exact_ageing: bool
    log_multiplication: Array
    moves_on: bool

    def share_in_first_step(self, exit_hazard: Array) -> Array:
        """Share of the group that has just entered it; 0 or less if the group would pile up."""
        if not self.moves_on:
            return -np.expm1(-exit_hazard - self.log_multiplication)
        if self.exact_ageing:
            return np.exp(-log_sum_over_ages(exit_hazard + self.log_multiplication, self.steps))
        survival = np.exp(-exit_hazard - self.log_multiplication)
        gap = 1 - survival * (1 - share_moving_on(exit_hazard, self.steps - NEWBORN_STEPS[self.age]))
        if self.age != JUVENILE:
            return gap
        return gap / (abs(gap) + survival * share_of_newborn_staying(self.steps))

    def leaving(self, exit_hazard: Array, entering: Array, heads: Array) -> Array:
        """Animals that outgrow the group in a step, over the multiplication: those entering the next."""
        decline = exit_hazard + self.log_multiplication
        if not self.moves_on:
            return np.zeros_like(heads)
        if self.exact_ageing:
            return entering * np.exp(np.minimum(-decline * self.steps, 600))
        if self.age != JUVENILE:
            return heads * np.exp(-decline) * share_moving_on(exit_hazard, self.steps)
        older = np.maximum(heads - entering, 0) * share_moving_on(exit_hazard, self.steps - 1)
        return np.exp(-decline) * (entering * (1 - share_of_newborn_staying(self.steps)) + older)

    def exit_hazard_for(self, share_in_first_step: Array, lowest_exit_hazard: Array) -> Array:
        """NaN where no offtake in range gives that share."""
        survival = bracketed_root(
            lambda survival: self.share_in_first_step(-np.log(survival)) - share_in_first_step,
            np.exp(-HIGHEST_EXIT_HAZARD),
            np.exp(-lowest_exit_hazard),
        )
        return -np.log(survival)


@dataclass(frozen=True)
class _Settled:
    """One age group of both sexes, once its offtake is known. Arrays end in the sex."""

    heads: Array
    offtake_hazard: Array
    passing_on: Array
    """Those that outgrow it in a step, over the multiplication."""
    emptied: Mask
    """More adults arrive than are held, so all leave at each step."""
    fault: Integers


def held_herd(herd: Herd, hold: Array, growth: Array) -> SteadyHerd:
    """`hold` is heads by group, NaN where the group keeps the herd's own offtake. FA must be held."""
    herds = np.broadcast_shapes(herd.shape, hold.shape[:-2], np.shape(growth))
    hold = np.broadcast_to(hold, (*herds, 2, 3))
    log_multiplication = np.broadcast_to(np.log1p(growth) / herd.steps_per_year, herds)
    dying = death_hazard(herd.death)
    groups = _settle_youngest_first(herd, hold, dying, log_multiplication)

    heads = np.stack([group.heads for group in groups], axis=-1)
    taking = np.stack([group.offtake_hazard for group in groups], axis=-1)
    emptied = np.stack([group.emptied for group in groups], axis=-1)
    risks = risks_from_hazards(dying, taking, herd.rate_period)
    risks = replace(
        risks, death=np.where(emptied, 0, risks.death), offtake=np.where(emptied, 1, risks.offtake)
    )
    culled = groups[ADULT].passing_on * np.exp(log_multiplication)[..., None]
    solved_offtake = np.where(np.isnan(hold), np.nan, np.where(emptied, 1.0, crude_offtake(taking, dying)))

    fault, fault_group = _first_fault(herd, np.stack([group.fault for group in groups], axis=-1))
    unless_faulty = per_group(np.where(fault == Fault.NONE, 1.0, np.nan))
    year = steady_year(herd, heads * unless_faulty, log_multiplication, risks, culled)
    return SteadyHerd(
        year, np.broadcast_to(growth, herds), fault, fault_group, solved_offtake * unless_faulty
    )


def _settle_youngest_first(
    herd: Herd, hold: Array, dying: Array, log_multiplication: Array
) -> list[_Settled]:
    """The held adult females give the newborn, and each group then gives the next its entrants."""
    typed = np.broadcast_to(offtake_hazard(herd.offtake, dying), hold.shape)
    lowest = offtake_hazard(np.array(LOWEST_OFFTAKE), dying)
    entering = hold[..., FEMALE, ADULT, None] * herd.newborn_per_female
    groups = []
    for age in (JUVENILE, SUBADULT, ADULT):
        moves_on = age != ADULT or herd.culls_by_age
        group = _AgeGroup(
            age, herd.steps[..., age], herd.exact_ageing, log_multiplication[..., None], moves_on
        )
        hazards = _Hazards(dying[..., age], typed[..., age], lowest[..., age], herd.rate_period[..., age])
        groups.append(_settle(group, hazards, entering, hold[..., age]))
        entering = groups[-1].passing_on
    return groups


def _settle(group: _AgeGroup, hazards: _Hazards, entering: Array, wanted: Array) -> _Settled:
    held = ~np.isnan(wanted)
    exit_hazard = np.minimum(hazards.exits_a_step(hazards.typed_offtake), HIGHEST_EXIT_HAZARD)
    typed_share = group.share_in_first_step(exit_hazard)
    misses = held & ~(abs(wanted * typed_share - entering) <= _SAME_HEADS * entering)
    emptied = misses & (entering >= wanted) & (group.age == ADULT)
    to_solve = misses & ~emptied

    taking, cannot_hold = hazards.typed_offtake, np.zeros_like(held)
    if to_solve.any():
        has_room = to_solve & (wanted > entering)
        wanted_share = np.where(has_room, entering / np.where(has_room, wanted, 1), _NO_SUCH_SHARE)
        solved = group.exit_hazard_for(wanted_share, hazards.exits_a_step(hazards.lowest_offtake))
        cannot_hold = to_solve & (np.isnan(solved) | (entering == 0))
        is_solved = to_solve & ~cannot_hold
        exit_hazard = np.where(is_solved, solved, exit_hazard)
        taking = np.where(is_solved, exit_hazard * hazards.period - hazards.death, taking)

    never_leave = typed_share < _NO_SHARE
    heads = np.where(held, wanted, entering / np.where(never_leave, 1, typed_share))
    passing_on = np.where(emptied, entering - heads, group.leaving(exit_hazard, entering, heads))
    piles_up = ~held & never_leave & (entering > 0)
    fault = np.where(cannot_hold, Fault.CANNOT_HOLD, np.where(piles_up, Fault.PILES_UP, Fault.NONE))
    return _Settled(heads, taking, passing_on, emptied, fault)


def _first_fault(herd: Herd, faults: Integers) -> tuple[Integers, Integers]:
    """Each herd's first fault and its group: the older groups' follow from it."""
    by_group = faults.reshape(*faults.shape[:-2], len(GROUPS))
    group = (by_group != Fault.NONE).argmax(axis=-1)
    fault = np.take_along_axis(by_group, group[..., None], axis=-1)[..., 0]
    return np.where(herd.newborn_per_female[..., FEMALE] <= 0, Fault.NO_BIRTHS, fault), group
