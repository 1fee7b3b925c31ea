"""The herd on which a trial's groups are compared, and what each group's rates make it yield."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from dynmod_qt.analysis.trial.contrasts import effect, effect_ratio, interaction, is_treated
from dynmod_qt.analysis.trial.design import GROUP_KEYS, Design
from dynmod_qt.analysis.trial.rates import TrialRates
from dynmod_qt.errors import InputError, Problem
from dynmod_qt.model.arrays import Array, Mask, ratio
from dynmod_qt.model.seasonal import (
    Flock,
    SeasonalState,
    SexRates,
    animals_from_age,
    class_bands,
    solve_seasonal,
)
from dynmod_qt.records.careers import FEMALE, MALE
from dynmod_qt.records.seasonal_rates import SeasonalCells
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.number_lists import listed_numbers
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.sections import trial
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import _


class Measure(StrEnum):
    NET_OFFTAKE = "net_offtake"
    INTERACTION = "interaction"
    EFFECT = "effect"
    RATIO = "ratio"
    COST = "cost"
    BENEFIT_COST = "benefit_cost"


class Key(NamedTuple):
    """Names a statistic. Net offtake is `of` a group, the interaction of none, others of a treatment."""

    measure: Measure
    of: str = ""
    unit: str = ""


@dataclass(frozen=True, eq=False)
class TrialHerd:
    design: Design
    layout: SeasonalCells
    values: Values

    def __post_init__(self) -> None:
        culling, last = self.values.get(trial.CULLING.path), self.layout.age_from_months[-1]
        if culling is not None and culling <= last:
            message = _(
                "Culling at {culling} months leaves no animal in the band that starts at {months}. "
                "Cull later, or remove that band.",
                culling=int(culling),
                months=int(last),
            )
            raise InputError(Problem(message, trial.CULLING.path))

    @property
    def units(self) -> list[str]:
        """Heads, then weight and money where the bands have them."""
        given = set().union(*self.values.get(trial.BANDS.path) or ())
        needs = {"weight_kg": trial.WEIGHTS["F"], "value": trial.PRICES["F"]}
        return ["heads", *(unit for unit, column in needs.items() if column.path in given)]

    def solve(self, rates: TrialRates) -> SeasonalState:
        """The steady state of every (..., group)."""
        layout, culling = self.layout, self.values.get(trial.CULLING.path)
        oldest = layout.age_from_months[-1] + 1 if culling is None else culling
        class_band = class_bands(layout.age_from_months, oldest, layout.calendar.phases)

        def table(by_band_and_season: Array) -> Array:
            return np.swapaxes(by_band_and_season, -1, -2)[..., None, :, :]

        def of_sex(place: int, sex: str) -> SexRates:
            return SexRates(
                class_band,
                open_ended=culling is None,
                death=table(rates.death[..., place, :, :]),
                offtake=table(rates.offtake[place]),
                intake=table(rates.intake[place]),
                fertility=table(rates.fertility) if sex == "F" else 0.0,
                prolificacy=rates.prolificacy[..., None, None, None],
                price=self._by_band(trial.PRICES[sex]),
                weight=self._by_band(trial.WEIGHTS[sex]),
            )

        males = of_sex(MALE, "M") if rates.has_males else None
        seasons = layout.calendar.season_of_phases(layout.seasons)
        flock = Flock(of_sex(FEMALE, "F"), males, seasons, rates.female_at_birth)
        target = 1 + actual(self.values, trial.TARGET_GROWTH.path)
        return solve_seasonal(flock, target, actual(self.values, trial.SIZE.path))

    def statistics(self, state: SeasonalState) -> dict[Key, Array]:
        """Everything that gets an interval; all NaN for a replicate in which a group has no solution."""
        solved = np.where(state.failure.any(axis=-1, keepdims=True), np.nan, 1)
        by_sex = {
            "heads": state.net_offtake,
            "weight_kg": state.net_offtake_weight,
            "value": state.net_offtake_value,
        }
        yields = {unit: solved * sum(by_sex[unit].values()) for unit in self.units}
        found: dict[Key, Array] = {}
        for unit, amounts in yields.items():
            for group in range(self.design.groups):
                found[Key(Measure.NET_OFFTAKE, GROUP_KEYS[group], unit)] = amounts[..., group]
            if len(self.design.treatments) == 2:
                found[Key(Measure.INTERACTION, unit=unit)] = interaction(amounts)
        for place, treatment in enumerate(self.design.treatments):
            settings = trial.TREATMENTS[treatment.key]
            for unit, amounts in yields.items():
                found[Key(Measure.EFFECT, treatment.key, unit)] = effect(amounts, place)
                found[Key(Measure.RATIO, treatment.key, unit)] = effect_ratio(amounts, place)
            if price := self.values.get(settings.dose_price.path):
                doses = self._doses(state, is_treated(self.design.groups, place), settings)
                cost = found[Key(Measure.COST, treatment.key)] = solved[..., 0] * price * doses
                if "value" in yields:
                    found[Key(Measure.BENEFIT_COST, treatment.key)] = ratio(
                        found[Key(Measure.EFFECT, treatment.key, "value")], cost
                    )
        return found

    def _doses(self, state: SeasonalState, treated: Mask, settings: trial.TreatmentSettings) -> Array:
        """The doses of a year, summed over the treated groups."""
        months = listed_numbers(self.values, settings.dose_months)
        phases = [(month - 1) * state.flock.phases // 12 for month in months]
        of_treated = replace(
            state,
            flock=state.flock.with_rates(lambda rate: rate[..., treated, :, :, :]),
            target=state.target[..., treated],
            intensity=state.intensity[..., treated],
            births=state.births[..., treated, :],
        )
        dosed = animals_from_age(of_treated, actual(self.values, settings.dose_from_months.path), phases)
        return np.sum(list(dosed.values()), axis=(0, -2, -1))

    def _by_band(self, column: Parameter) -> Array:
        rows = [row for row in self.values.get(trial.BANDS.path) or () if row]
        return np.array([row.get(column.path, 0) for row in rows] or [0], dtype=float)
