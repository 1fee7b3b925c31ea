"""Intervals that allow for differences between herds, found by leaving out one herd at a time.

See docs/field-rates.md, Intervals by herd.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dynmod_qt.model.arrays import Array, Integers, Mask, ratio
from dynmod_qt.records.careers import number_groups
from dynmod_qt.records.estimate import TAIL, Estimate, HerdInterval

FEWEST_HERDS = 3


class Scale(NamedTuple):
    """On which an estimate is nearly normal."""

    there: Callable[[Array], Array]
    back: Callable[[Array], Array]


LOG = Scale(np.log, np.exp)
PROBABILITY = Scale(lambda p: np.log(-np.log1p(-p)), lambda x: -np.expm1(-np.exp(x)))
PLAIN = Scale(np.asarray, np.asarray)


def sums_by(group: Integers, parts: Array) -> Array:
    """Along the first axis."""
    sums = np.zeros((group.max(initial=-1) + 1, *parts.shape[1:]))
    np.add.at(sums, group, parts)
    return sums


def without_each(parts: Mapping[str, Array], group: Integers) -> dict[str, Array]:
    """For each herd's part of a group, the group's totals without it."""
    return {name: np.maximum(sums_by(group, part)[group] - part, 0) for name, part in parts.items()}


def _variance(without: Array, group: Integers, present: Mask) -> tuple[Array, Array]:
    """And the number of herds."""
    herds = sums_by(group, present.astype(float))
    mean = ratio(sums_by(group, np.where(present, without, 0)), herds)
    squares = sums_by(group, np.where(present, without - mean[group], 0) ** 2)
    return np.where(herds >= FEWEST_HERDS, ratio(herds - 1, herds) * squares, np.nan), herds


def with_herd_interval(
    whole: Estimate, without: Array, group: Integers, scale: Scale, present: Mask | bool = True
) -> Estimate:
    """`without` is the group's value without each herd, and `present` the herds that have data for it."""
    from scipy.special import stdtrit

    with np.errstate(all="ignore"):
        present = np.broadcast_to(present, without.shape)
        variance, herds = _variance(scale.there(without), group, present)
        margin = stdtrit(herds - 1, 1 - TAIL) * np.sqrt(variance)
        # Herds that agree to the last animal do so by chance, and would give an interval of no width.
        margin = np.where(np.isfinite(margin) & (margin > 1e-9), margin, np.nan)
        centre = scale.there(whole.value)
        error = np.where(np.isnan(margin), np.nan, np.sqrt(_variance(without, group, present)[0]))
        interval = HerdInterval(error, scale.back(centre - margin), scale.back(centre + margin), herds)
    return replace(whole, by_herd=interval)


class HazardRatio(NamedTuple):
    value: float
    low: float
    high: float
    p_value: float
    herds: int


def hazard_ratio(
    events: Array, years: Array, is_second: Mask, herd: Integers, stratum: Integers
) -> HazardRatio | None:
    """The second group's over the first's, by Mantel and Haenszel's rule. None with too few data."""
    from scipy.special import stdtr, stdtrit

    herd, _first = number_groups([herd], len(events))
    part, first = number_groups([herd, stratum], len(events))
    sides = [events * is_second, years * is_second, events * ~is_second, years * ~is_second]
    parts = sums_by(part, np.column_stack(sides))
    herd, stratum = herd[first], stratum[first]
    totals = sums_by(stratum, parts)
    whole = _weighted_events(totals).sum(axis=0)
    rest = np.maximum(totals[stratum] - parts, 0)
    without = whole + sums_by(herd, _weighted_events(rest) - _weighted_events(totals[stratum]))
    if not (without > 1e-9).all():
        return None
    logs = np.log(without[:, 0] / without[:, 1])
    in_second, in_first = (sums_by(herd, parts)[:, side] > 0 for side in (1, 3))
    if min(in_first.sum(), in_second.sum()) < FEWEST_HERDS:
        return None
    # Herds that hold both groups make one sample, and otherwise each group's herds are a sample of their own.
    sample = np.zeros(len(logs), np.intp) if (in_first & in_second).any() else in_second.astype(np.intp)
    variances, herds = _variance(logs, sample, in_first | in_second)
    error, freedom = float(np.sqrt(variances.sum())), float((herds - 1).sum())
    if not error > 1e-9:
        return None
    centre, margin = float(np.log(whole[0] / whole[1])), stdtrit(freedom, 1 - TAIL) * error
    value, low, high = np.exp([centre, centre - margin, centre + margin]).tolist()
    return HazardRatio(value, low, high, float(2 * stdtr(freedom, -abs(centre) / error)), int(herds.sum()))


def _weighted_events(totals: Array) -> Array:
    """Each group's events, times the other's share of the time at risk."""
    second, second_years, first, first_years = totals.T
    share = np.nan_to_num(ratio(first_years, first_years + second_years))
    return np.column_stack([second * share, first * (1 - share)])
