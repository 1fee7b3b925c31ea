"""Discounted cash flows with and without a project, and recovery from a shock (docs/compare-and-risk.md)."""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array, bracketed_root, ratio

SMALLEST_SHOCK = 0.02
_ROUNDING = 1e-11


def project_flows(cash_flow: Array, start_value: Array, end_value: Array) -> Array:
    """Cash flows by year (last axis), with the starting herd bought in year 1 and the final herd sold."""
    flows = np.array(cash_flow, dtype=float)
    flows[..., 0] -= start_value[..., 0]
    flows[..., -1] += end_value[..., -1]
    return flows


def difference(with_project: Array, without: Array) -> Array:
    """With exact zeros where the two differ only by rounding, which would give false rates of return."""
    gap = with_project - without
    return np.where(abs(gap) > _ROUNDING * np.maximum(abs(with_project), abs(without)), gap, 0.0)


def discounted(flows: Array, rate: float) -> Array:
    """Year t is divided by (1 + rate)^(t − 1)."""
    return flows / (1 + rate) ** np.arange(flows.shape[-1])


def rates_of_return(flows: Array) -> list[float]:
    """Every rate above −100 % at which the discounted flows add up to zero, in rising order."""
    flows = np.trim_zeros(flows)
    if not (flows > 0).any() or not (flows < 0).any():
        return []
    flows = flows / abs(flows).max()

    def balance(log_factor: Array) -> Array:
        exponents = -log_factor[:, None] * np.arange(len(flows))
        weights = np.exp(exponents - exponents.max(axis=-1, keepdims=True))
        return weights @ flows / (weights @ abs(flows))

    # The polynomial's roots in 1 + rate are only roughly right, so they serve to fence each true root.
    guesses = np.unique(np.log(abs(np.roots(flows)).clip(1e-300)).round(6))
    fences = np.concatenate([guesses[:1] - 5, (guesses[:-1] + guesses[1:]) / 2, guesses[-1:] + 5])
    crossing = bracketed_root(balance, fences[:-1], fences[1:])
    touching = np.where(abs(balance(guesses)) < _ROUNDING, guesses, np.nan)
    roots = np.where(np.isnan(crossing), touching, crossing)
    return np.expm1(roots[~np.isnan(roots)]).tolist()


@dataclass(frozen=True)
class Appraisal:
    """`flows` and `costs` are the project's less the baseline's, by year. `flows` is net of `costs`."""

    flows: Array
    costs: Array
    rate: float
    final_herd: float = 0
    """The part of the last year's flow that is the difference in the herds left."""

    @property
    def running_total(self) -> Array:
        return discounted(self.flows, self.rate).cumsum()

    @property
    def npv(self) -> float:
        return float(self.running_total[-1])

    @property
    def npv_of_final_herd(self) -> float:
        return self.final_herd / (1 + self.rate) ** (len(self.flows) - 1)

    @property
    def discounted_cost(self) -> float:
        return float(discounted(self.costs, self.rate).sum())

    @property
    def benefit_cost(self) -> float:
        """NaN unless the project costs more than the baseline."""
        return (
            (self.npv + self.discounted_cost) / self.discounted_cost if self.discounted_cost > 0 else np.nan
        )

    @property
    def payback_year(self) -> int | None:
        """The year from which the discounted running total stays at zero or above."""
        behind = np.flatnonzero(self.running_total < -_ROUNDING * abs(self.flows).max())
        year = int(behind[-1]) + 2 if behind.size else 1
        return year if year <= len(self.flows) and self.flows.any() else None


@dataclass(frozen=True)
class Shock:
    """A herd's deepest fall. `years_to_recover` runs from its low point until it is as large as before."""

    years_to_recover: int | None


def deepest_shock(sizes: Array) -> Shock | None:
    """`sizes` holds the starting herd, then the herd at the end of each year."""
    peaks = np.maximum.accumulate(sizes)
    share_left = np.nan_to_num(ratio(sizes, peaks), nan=1)
    lowest = int(share_left.argmin())
    if share_left[lowest] > 1 - SMALLEST_SHOCK:
        return None
    back = np.flatnonzero(sizes[lowest:] >= peaks[lowest] * (1 - _ROUNDING))
    return Shock(int(back[0]) if back.size else None)
