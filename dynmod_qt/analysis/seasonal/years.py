"""Each year's results and rates, set against the user's own yearly figures."""

import math
from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array, added_up
from dynmod_qt.model.seasonal import FixedLtre, Flock, SeasonalState
from dynmod_qt.records.estimate import Z

_RATES = ("fertility", "prolificacy", "death", "offtake", "intake")


def yearly_series(flock: Flock, ltre: FixedLtre, season: int | None, band: int | None) -> dict[str, Array]:
    """The potential, then contributions and female rates, over one season or band or over all of them.

    A rate is the mean over the phases of the year and the classes of age.
    """
    phases, classes = np.bincount(flock.phase_season), np.bincount(flock.females.class_band)
    cells: Array = np.ones(flock.in_use("F").shape)
    if season is not None:
        cells *= (np.arange(cells.shape[0]) == season)[:, None]
    if band is not None:
        cells *= np.arange(cells.shape[1]) == band
    classes = np.pad(classes, (0, cells.shape[1] - len(classes)))
    weights = cells * phases[:, None] * (classes if band is None else 1)
    series = {"max_multiplication": ltre.multiplication}
    for name, part in ltre.contribution.items():
        series[f"{name}_contribution"] = (part * cells).sum(axis=(1, 2))
    return series | {
        name: (flock.rate("F", name) * weights).sum(axis=(1, 2)) / weights.sum() for name in _RATES
    }


def cycle_series(state: SeasonalState, discount_rate: float) -> dict[str, Array]:
    """The years of the steady cycle, with money undiscounted so that late years do not look worse."""
    years = state.flock.years
    value = added_up(state.yearly_net_offtake_value)
    return {
        "cycle_births": state.births.reshape(years, -1).sum(axis=1),
        "cycle_net_offtake": added_up(state.yearly_net_offtake),
        "cycle_net_offtake_weight": added_up(state.yearly_net_offtake_weight),
        "cycle_net_offtake_value": value * (1 + discount_rate) ** np.arange(years),
    }


@dataclass(frozen=True)
class Correlation:
    """Pearson's, with its 95 % interval by Fisher's z and the least-squares line. NaN where there is none."""

    years: int
    coefficient: float = math.nan
    low: float = math.nan
    high: float = math.nan
    slope: float = math.nan
    intercept: float = math.nan


def correlate(x: Array, y: Array) -> Correlation:
    """Over the years that have both. It needs three, and the interval needs four."""
    known = np.isfinite(x) & np.isfinite(y)
    x, y, count = x[known], y[known], int(known.sum())
    if count < 3 or not (_varies(x) and _varies(y)):
        return Correlation(count)
    dx, dy = ((series - series.mean()) / np.ptp(series) for series in (x, y))
    coefficient = float(np.clip(dx @ dy / math.sqrt((dx @ dx) * (dy @ dy)), -1, 1))
    slope = float(dx @ dy / (dx @ dx) * np.ptp(y) / np.ptp(x))
    margin = Z / math.sqrt(count - 3) if count > 3 else math.nan
    centre = math.atanh(coefficient) if abs(coefficient) < 1 else coefficient * math.inf
    ends = math.tanh(centre - margin), math.tanh(centre + margin)
    return Correlation(count, coefficient, *ends, slope, float(y.mean() - slope * x.mean()))


def _varies(numbers: Array) -> bool:
    """By more than rounding errors, which would otherwise correlate by chance."""
    return bool(np.ptp(numbers) > max(1e-9 * abs(numbers).max(), 1e-100))
