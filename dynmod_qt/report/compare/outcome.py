"""One scenario against another: what kind of difference it is, its figures, and why any is missing."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from dynmod_qt.analysis.compare import (
    STEADY_SECTIONS,
    Side,
    SteadyAppraisal,
    appraise,
    appraise_runs,
    appraise_steady,
    at_constant_size,
    no_projection,
)
from dynmod_qt.analysis.effect import Effect, Obstacle
from dynmod_qt.model.appraisal import Appraisal, discounted, rates_of_return
from dynmod_qt.model.herd import total
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.differences import (
    SHOCK_TABLES,
    are_other_species,
    differing_paths,
    sizes_are_typed_alike,
)
from dynmod_qt.study.inputs import EFFECT_PATHS
from dynmod_qt.study.sections import production, proj
from dynmod_qt.study.years import Calendar
from dynmod_qt.text.language import N_, _, join_words
from dynmod_qt.text.numbers import PERCENT

MONEY_KEYS = ("npv", "irr", "benefit_cost", "payback_year", "npv_of_final_herd", "break_even")
NO_RATIO = N_("It has no project cost beyond the other's, so there is no benefit/cost ratio.")
_LIKE_NUMBERS = 0.01
_OBSTACLES = {
    Obstacle.NO_EFFECT: N_("It changes no rate or production figure, so it has no break-even effect."),
    Obstacle.OTHER_METHOD: N_("The two differ in step, ageing or culling, so there is no break-even effect."),
    Obstacle.OTHER_START: N_("The two start with different numbers, so there is no break-even effect."),
    Obstacle.NO_COST: N_("It has no extra cost, so it has no break-even effect."),
    Obstacle.NEVER_PAYS: N_("No effect up to twice the one typed would make it pay."),
}


class Nature(StrEnum):
    PROJECT = "project"
    SHOCK = "shock"
    OTHER_HERD = "other_herd"


@dataclass(frozen=True, eq=False)
class Outcome:
    """Text in place of a figure says why there is none."""

    reference: Side
    side: Side
    rate: float

    @property
    def years(self) -> int:
        return min(self.reference.years, self.side.years)

    @property
    def calendar(self) -> Calendar:
        return Calendar.of(self.side.scenario.values)

    @cached_property
    def differing(self) -> list[str]:
        return differing_paths(self.reference.scenario.values, self.side.scenario.values)

    @cached_property
    def appraisal(self) -> Appraisal | str:
        return appraise(self.reference, self.side, self.rate)

    @cached_property
    def steady(self) -> dict[str, SteadyAppraisal | str]:
        shared = (key for key in STEADY_SECTIONS if key in self.reference.steady and key in self.side.steady)
        return {section: appraise_steady(self.reference, self.side, section) for section in shared}

    @cached_property
    def nature(self) -> Nature:
        old, new = self.reference.scenario.values, self.side.scenario.values
        if are_other_species(old, new) or not (sizes_are_typed_alike(old, new) or self._start_alike()):
            return Nature.OTHER_HERD
        others = [parameter(path) for path in self.differing if path not in SHOCK_TABLES]
        if not (self.differing and self.years):
            return Nature.PROJECT
        # A drought can also be typed in its year's column.
        is_a_bad_year = all(declared.year and declared.modifies in EFFECT_PATHS for declared in others)
        is_shock = not others or (is_a_bad_year and self._ends_worse())
        return Nature.SHOCK if is_shock else Nature.PROJECT

    def _start_alike(self) -> bool:
        sides = (self.reference, self.side)
        if self.years:
            old, new = (side.projection.setup.start for side in sides if side.projection)
        elif section := next(iter(self.steady), None):
            # A steady herd's structure follows from its rates, so only its size is the user's.
            old, new = (total(side.steady[section].year.start) for side in sides)
        else:
            return True
        return bool(np.abs(new - old).sum() <= _LIKE_NUMBERS * old.sum())

    def _ends_worse(self) -> bool:
        if isinstance(self.appraisal, Appraisal):
            return self.appraisal.npv < 0
        return bool(self.side.sizes[self.years] < self.reference.sizes[self.years])

    @cached_property
    def effect(self) -> Effect | None:
        run, reference = self.side.projection, self.reference.projection
        return Effect(run, reference) if run and reference else None

    @cached_property
    def rates(self) -> list[float]:
        return [] if isinstance(self.appraisal, str) else rates_of_return(self.appraisal.flows)

    @cached_property
    def _constant_runs(self) -> Effect | None:
        if self.effect is None or isinstance(self.appraisal, str):
            return None
        runs = at_constant_size(self.effect.baseline, self.effect.run)
        return runs and Effect(runs[1], runs[0])

    @cached_property
    def constant_herd(self) -> Appraisal | None:
        capped = self._constant_runs
        return appraise_runs(capped.baseline, capped.run, self.years, self.rate) if capped else None

    @cached_property
    def break_even(self) -> float | Obstacle:
        return self._break_even(self.effect)

    @cached_property
    def break_even_at_constant_size(self) -> float | Obstacle:
        return self._break_even(self._constant_runs)

    def _break_even(self, effect: Effect | None) -> float | Obstacle:
        if effect is None or isinstance(self.appraisal, str):
            return Obstacle.NO_EFFECT
        if not (self.appraisal.discounted_cost > 0 or self.extra_upkeep > 0):
            return Obstacle.NO_COST
        return effect.break_even(self.years, self.rate)

    @cached_property
    def extra_upkeep(self) -> float:
        """What the higher upkeep for each head comes to, discounted."""
        if self.effect is None:
            return 0
        run, reference = self.effect.run, self.effect.baseline
        new, old = (side.inputs.array(production.UPKEEP)[: self.years] for side in (run, reference))
        return float(discounted(total(run.year.mean[: self.years] * (new - old)), self.rate).sum())

    @cached_property
    def extra_gifts(self) -> float:
        """What the animals given are worth, beyond any that the reference gets."""
        new, old = self.side.money, self.reference.money
        return float(new.gifts.sum() - old.gifts.sum()) if new and old else 0

    @property
    def buys_animals(self) -> bool:
        new, old = self.side.money, self.reference.money
        return bool(new and old and new.purchases.sum() > old.purchases.sum())

    @cached_property
    def shock_years(self) -> tuple[int, int] | None:
        """The first and last year of its own dated shocks or, if it has none, of those that it shares."""
        own, shared = (proj.events(side.scenario.values) for side in (self.side, self.reference))
        rows = [row for row in own if row not in shared] or own
        years = [int(row[proj.EVENT_YEAR.path]) for row in rows]
        if self.nature is Nature.SHOCK:
            years += filter(None, (parameter(path).year for path in self.differing))
        return (min(years), max(years)) if years else None

    @cached_property
    def answers(self) -> dict[str, float | str]:
        """Each figure by its key in the JSON, or the reason why there is none."""
        appraisal, recovery = self.appraisal, {"years_to_recover": years_to_recover(self.side)}
        if isinstance(appraisal, str):
            return {**dict.fromkeys(MONEY_KEYS, appraisal), **recovery}
        same = _("Its cash flows are the same as the baseline's.")
        never = _("It has not paid back by the last year.") if appraisal.flows.any() else same
        share = self.break_even
        return {
            "npv": appraisal.npv,
            "irr": self._rate_of_return(appraisal) if appraisal.flows.any() else same,
            "benefit_cost": appraisal.benefit_cost if appraisal.discounted_cost > 0 else _(NO_RATIO),
            "payback_year": appraisal.payback_year or never,
            "npv_of_final_herd": appraisal.npv_of_final_herd,
            "break_even": _(_OBSTACLES[share]) if isinstance(share, Obstacle) else share,
            **recovery,
        }

    @property
    def is_like_a_loan(self) -> bool:
        """Its rate of return is then a cost, and a high one is bad news."""
        if isinstance(self.appraisal, str) or len(self.rates) != 1:
            return False
        flows = np.trim_zeros(self.appraisal.flows)
        return bool(flows[0] > 0 > flows[-1])

    def _rate_of_return(self, appraisal: Appraisal) -> float | str:
        if len(self.rates) == 1:
            return self.rates[0]
        if self.rates:
            return _(
                "There are several rates of return ({rates}): go by the net present value.",
                rates=join_words(map(PERCENT, self.rates)),
            )
        if appraisal.npv > 0:
            return _("There is no rate of return: it gains at any discount rate.")
        return _("There is no rate of return: it loses at any discount rate.")


def years_to_recover(side: Side) -> float | str:
    if side.projection is None:
        return no_projection(side)
    if side.shock is None:
        return _("The herd has no fall to recover from.")
    return side.shock.years_to_recover or _("The herd is not back to its former size by the last year.")
