"""Effects of treatments, from amounts whose last axis is the groups: 0 and a, or 0, a, b and ab."""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array, Mask
from dynmod_qt.records.estimate import Z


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


@dataclass(frozen=True, eq=False)
class Bootstrapped:
    """An estimate and its 95 % intervals, which are NaN if most replicates have no value."""

    estimate: float
    replicates: Array
    standard_error: float
    percentile: tuple[float, float]

    @staticmethod
    def of(estimate: float, replicates: Array) -> "Bootstrapped":
        known = replicates[np.isfinite(replicates)]
        if np.isnan(estimate) or 2 * len(known) < len(replicates):
            return Bootstrapped(estimate, known[:0], np.nan, (np.nan, np.nan))
        low, high = np.quantile(known, [0.025, 0.975]).tolist()
        return Bootstrapped(estimate, known, float(known.std(ddof=1)), (low, high))

    @property
    def excludes_zero(self) -> bool:
        low, high = self.percentile
        return low > 0 or high < 0

    @property
    def normal(self) -> tuple[float, float]:
        margin = Z * self.standard_error
        return self.estimate - margin, self.estimate + margin
