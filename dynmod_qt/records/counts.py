"""Probabilities and hazards from counts of animals, time at risk and events."""

from dataclasses import dataclass, fields
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.model.arrays import Array, mean_decay, ratio
from dynmod_qt.records.estimate import Estimate, floats, hazard, joint, probability

Cause = Literal["death", "offtake"]


@dataclass(frozen=True, eq=False)
class Counts:
    """Groups of animals, each followed over one period. Build them with `Counts.of`.

    `intakes` and `births` joined after the start; `losses` left for an unknown cause. `years` is the
    time at risk, NaN where it was not measured.
    """

    at_start: Array
    deaths: Array
    offtakes: Array
    years: Array
    intakes: Array
    births: Array
    losses: Array
    period_years: Array

    @staticmethod
    def of(
        at_start: ArrayLike,
        deaths: ArrayLike,
        offtakes: ArrayLike = 0,
        years: ArrayLike = np.nan,
        *,
        intakes: ArrayLike = 0,
        births: ArrayLike = 0,
        losses: ArrayLike = 0,
        period_years: ArrayLike = 1,
    ) -> "Counts":
        return Counts(*floats(at_start, deaths, offtakes, years, intakes, births, losses, period_years))

    def __getitem__(self, index: Any) -> "Counts":
        return Counts(*(getattr(self, field.name)[index] for field in fields(self)))

    def events(self, cause: Cause) -> Array:
        return {"death": self.deaths, "offtake": self.offtakes}[cause]

    @property
    def exits(self) -> Array:
        return self.deaths + self.offtakes + self.losses

    @property
    def at_end(self) -> Array:
        return self.at_start + self.births + self.intakes - self.exits

    @property
    def exposed(self) -> Array:
        """n: the animals at the start, and half of those that joined later."""
        return self.at_start + (self.intakes + self.births) / 2

    def corrected_size(self, cause: Cause) -> Array:
        """n_c = n − other exits / 2 (docs/field-rates.md, From counts)."""
        return self.exposed - (self.exits - self.events(cause)) / 2

    @property
    def approximate_years(self) -> Array:
        """Time at risk if animals come and go in mid-period (docs/field-rates.md, From counts)."""
        return self.period_years * (self.exposed - self.exits / 2)

    @property
    def years_at_risk(self) -> Array:
        return np.where(np.isnan(self.years), self.approximate_years, self.years)


def imbalance(counts: Counts, at_end: ArrayLike) -> Array:
    """Animals counted at the end, less start + births + purchases − deaths − sales: 0 where they balance.

    See docs/field-rates.md, From counts.
    """
    return np.round(np.asarray(at_end, dtype=float) - counts.at_end, 9) + 0.0


@dataclass(frozen=True, eq=False)
class ExitRates:
    """The ways of measuring one cause of exit. Probabilities are over the period, hazards per year."""

    crude: Estimate
    hazard: Estimate
    hazard_without_time: Estimate
    crude_from_hazards: Estimate
    corrected_from_hazard: Estimate
    corrected: Estimate


def exit_rates(counts: Counts, cause: Cause = "death") -> ExitRates:
    """Every way of measuring one cause of exit (docs/field-rates.md, From counts)."""
    events, period = counts.events(cause), counts.period_years
    own = hazard(events, counts.years_at_risk)
    others = hazard(counts.exits - events, counts.years_at_risk)
    return ExitRates(
        crude=probability(events, counts.exposed),
        hazard=own,
        hazard_without_time=hazard(events, counts.approximate_years),
        crude_from_hazards=joint(
            lambda mu, rest: mu * period * mean_decay((mu + rest) * period),
            own,
            others,
            events=events,
            low=0,
            high=1,
        ),
        corrected_from_hazard=probability_over(own, period),
        corrected=probability(events, counts.corrected_size(cause)),
    )


def crude_survival(counts: Counts) -> Estimate:
    """The share that did not leave (docs/field-rates.md, From counts)."""
    return probability(counts.exposed - counts.exits, counts.exposed)


def intake_hazard(counts: Counts) -> Estimate:
    """Animals brought in per year at risk (docs/field-rates.md, From counts)."""
    return hazard(counts.intakes, counts.years_at_risk)


def probability_over(rate: Estimate, years: ArrayLike) -> Estimate:
    """1 − e^(−μΔt): the probability over `years` if this hazard acted alone.

    See docs/field-rates.md, From counts.
    """
    span = np.asarray(years, dtype=float)
    return rate.through(lambda mu: -np.expm1(-mu * span), span * np.exp(-rate.value * span))


def compounded(short: Estimate, periods: ArrayLike) -> Estimate:
    """1 − (1 − p)^k: the corrected probability over k short periods, from their pooled crude one.

    See docs/field-rates.md, From counts.
    """
    k = np.asarray(periods, dtype=float)
    slope = np.where(short.value == 1, 0, ratio(k * (1 - short.value) ** k, 1 - short.value))
    return short.through(lambda p: 1 - (1 - p) ** k, slope)
