"""Effects of treatments, from amounts whose last axis is the groups: 0 and a, or 0, a, b and ab."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dynmod_qt.model.arrays import Array, Mask
from dynmod_qt.records.estimate import TAIL, Z


def is_treated(groups: int, treatment: int) -> Mask:
    """Which groups have a treatment, numbered 0 for a and 1 for b."""
    return np.arange(groups) // 2**treatment % 2 == 1


def treated_sum(amounts: Array, treatment: int) -> Array:
    return amounts[..., is_treated(amounts.shape[-1], treatment)].sum(axis=-1)


def untreated_sum(amounts: Array, treatment: int) -> Array:
    return amounts[..., ~is_treated(amounts.shape[-1], treatment)].sum(axis=-1)


def effect(amounts: Array, treatment: int) -> Array:
    return treated_sum(amounts, treatment) - untreated_sum(amounts, treatment)


def effect_ratio(amounts: Array, treatment: int) -> Array:
    """NaN where the untreated groups yield nothing or buy more than they sell: the sign would mislead."""
    without = untreated_sum(amounts, treatment)
    return treated_sum(amounts, treatment) / np.where(without > 0, without, np.nan)


def interaction(amounts: Array) -> Array:
    neither, only_a, only_b, both = np.moveaxis(amounts, -1, 0)
    return (both - only_a) - (only_b - neither)


class FewHerds(NamedTuple):
    """The herds that were drawn, and the groups within which they were. Few herds spread too little."""

    herds: int
    groups: int

    def margin(self, spread: float) -> float:
        from scipy.special import stdtrit

        freedom = self.herds - self.groups
        return float(stdtrit(freedom, 1 - TAIL) * spread * np.sqrt(self.herds / freedom))


@dataclass(frozen=True, eq=False)
class Bootstrapped:
    """An estimate and its 95 % intervals, which are NaN if most replicates have no value."""

    estimate: float
    replicates: Array
    standard_error: float
    percentile: tuple[float, float]
    interval: tuple[float, float]
    """That of the headline: Student's where herds were drawn, and otherwise the percentiles."""

    @staticmethod
    def of(
        estimate: float, replicates: Array, herds: FewHerds | None = None, is_ratio: bool = False
    ) -> "Bootstrapped":
        known = replicates[np.isfinite(replicates)]
        if np.isnan(estimate) or 2 * len(known) < len(replicates):
            return Bootstrapped(estimate, known[:0], np.nan, (np.nan, np.nan), (np.nan, np.nan))
        low, high = np.quantile(known, [0.025, 0.975]).tolist()
        error, interval = float(known.std(ddof=1)), (low, high)
        if herds and is_ratio and min(estimate, known.min()) > 0:
            times = float(np.exp(herds.margin(np.log(known).std(ddof=1))))
            interval = estimate / times, estimate * times
        elif herds:
            interval = estimate - herds.margin(error), estimate + herds.margin(error)
        return Bootstrapped(estimate, known, error, (low, high), interval)

    @property
    def excludes_zero(self) -> bool:
        low, high = self.interval
        return low > 0 or high < 0

    @property
    def normal(self) -> tuple[float, float]:
        margin = Z * self.standard_error
        return self.estimate - margin, self.estimate + margin
