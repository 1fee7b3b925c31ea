"""Steady2: the offtake that holds given numbers of animals."""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.ageing import log_sum_over_ages, share_moving_on, share_of_newborn_staying
from dynmod_qt.model.arrays import Array, Mask, bracketed_root
from dynmod_qt.model.hazards import (
    HIGHEST_EXIT_HAZARD,
    LOWEST_OFFTAKE,
    StepRisks,
    crude_offtake,
    death_hazard,
    offtake_hazard,
    risks_from_hazards,
)
from dynmod_qt.model.herd import ADULT, FEMALE, JUVENILE, Herd, per_group
from dynmod_qt.model.steady import Fault, SteadyHerd, steady_year

_SAME_HEADS = 1e-9


@dataclass(frozen=True)
class _AgeGroup:
    """One age group of both sexes, in a herd that multiplies by e^log_multiplication a step."""

    age: int
    steps: Array
    exact_ageing: bool
    log_multiplication: Array

    def share_in_first_step(self, exit_hazard: Array) -> Array:
        """Share of the group that has just entered it; 0 or less if the group would pile up."""
        if self.exact_ageing:
            return np.exp(-log_sum_over_ages(exit_hazard + self.log_multiplication, self.steps))
        survival = np.exp(-exit_hazard - self.log_multiplication)
        gap = 1 - survival * (1 - share_moving_on(exit_hazard, self.steps - (self.age == JUVENILE)))
        if self.age != JUVENILE:
            return gap
        return gap / (abs(gap) + survival * share_of_newborn_staying(self.steps))

    def leaving(self, exit_hazard: Array, entering: Array, heads: Array) -> Array:
        """Animals that outgrow the group in a step, over the multiplication: those entering the next."""
        decline = exit_hazard + self.log_multiplication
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


def held_herd(herd: Herd, hold: Array, growth: Array) -> SteadyHerd:
    """`hold` is heads by group, NaN where the group keeps the herd's own offtake. FA must be held."""
    shape = (*np.broadcast_shapes(herd.shape, hold.shape[:-2], np.shape(growth)), 2, 3)
    hold = np.broadcast_to(hold, shape)
    log_multiplication = np.broadcast_to(np.log1p(growth) / herd.steps_per_year, shape[:-2])
    period, dying = herd.rate_period, death_hazard(herd.death)
    taking = np.broadcast_to(offtake_hazard(herd.offtake, dying), shape).copy()
    lowest_exit_hazard = (dying + offtake_hazard(np.array(LOWEST_OFFTAKE), dying)) / period
    heads = np.empty(shape)
    emptied, cannot_hold, piles_up = (np.zeros(shape, dtype=bool) for _ in range(3))

    entering = hold[..., FEMALE, ADULT, None] * herd.newborn_per_female
    for age in range(3):
        group = _AgeGroup(age, herd.steps[..., age], herd.exact_ageing, log_multiplication[..., None])
        wanted = hold[..., age]
        held = ~np.isnan(wanted)
        exit_hazard = np.minimum((dying + taking)[..., age] / period[..., age], HIGHEST_EXIT_HAZARD)
        share = group.share_in_first_step(exit_hazard)
        to_solve = held & ~(abs(wanted * share - entering) <= _SAME_HEADS * entering)
        if age == ADULT:
            emptied[..., age] = to_solve & (entering >= wanted)
            to_solve &= ~emptied[..., age]
        if to_solve.any():
            has_room = to_solve & (wanted > entering)
            wanted_share = np.where(has_room, entering / np.where(has_room, wanted, 1), 2)
            solved = group.exit_hazard_for(wanted_share, lowest_exit_hazard[..., age])
            cannot_hold[..., age] = to_solve & (np.isnan(solved) | (entering == 0))
            to_solve &= ~cannot_hold[..., age]
            exit_hazard = np.where(to_solve, solved, exit_hazard)
            solved_taking = exit_hazard * period[..., age] - dying[..., age]
            taking[..., age] = np.where(to_solve, solved_taking, taking[..., age])
        piles_up[..., age] = ~held & (share < 1e-100) & (entering > 0)
        heads[..., age] = np.where(held, wanted, entering / np.where(share < 1e-100, 1, share))
        surplus = entering - heads[..., age]
        entering = group.leaving(exit_hazard, entering, heads[..., age])

    risks = risks_from_hazards(dying, taking, period)
    risks = StepRisks(
        risks.exit_hazard, np.where(emptied, 0, risks.death), np.where(emptied, 1, risks.offtake)
    )
    culled = np.where(emptied[..., ADULT], surplus, entering) * np.exp(log_multiplication)[..., None]
    no_births = np.broadcast_to(herd.newborn_per_female[..., FEMALE] <= 0, shape[:-2])
    fault, fault_group = _youngest_fault(no_births, cannot_hold, piles_up)
    unless_faulty = per_group(np.where(fault == Fault.NONE, 1.0, np.nan))
    solved_offtake = np.where(np.isnan(hold), np.nan, np.where(emptied, 1.0, crude_offtake(taking, dying)))
    return SteadyHerd(
        steady_year(herd, heads * unless_faulty, log_multiplication, risks, culled),
        np.broadcast_to(growth, shape[:-2]),
        fault,
        fault_group,
        solved_offtake * unless_faulty,
    )


def _youngest_fault(no_births: Mask, cannot_hold: Mask, piles_up: Mask) -> tuple[np.ndarray, np.ndarray]:
    """Each herd's first fault and its group: the older groups' follow from it."""
    by_group = (cannot_hold * Fault.CANNOT_HOLD + piles_up * Fault.PILES_UP).reshape(*no_births.shape, 6)
    group = (by_group > 0).argmax(axis=-1)
    fault = np.take_along_axis(by_group, group[..., None], axis=-1)[..., 0]
    return np.where(no_births, Fault.NO_BIRTHS, fault), group
