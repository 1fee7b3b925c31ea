"""Estimates with their uncertainty, and differences between two of them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.model.arrays import Array, Mask, ratio

TAIL = 0.025
Z = NormalDist().inv_cdf(1 - TAIL)
FEW_EVENTS = 10
"""Below this many events the normal interval covers too seldom, and an exact one takes its place."""


def floats(*values: ArrayLike) -> list[Array]:
    return list(np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in values)))


class HerdInterval(NamedTuple):
    """Allows for differences between herds. NaN where they are too few, or one holds every event."""

    standard_error: Array
    low: Array
    high: Array
    herds: Array


@dataclass(frozen=True, eq=False)
class Estimate:
    """Values of any shape with their standard errors and 95 % intervals; NaN where there is no data.

    A value that is `events / base` keeps its base and its law, which an exact test needs.
    """

    value: Array
    standard_error: Array
    low: Array
    high: Array
    events: Array
    base: Array | None = None
    law: Literal["binomial", "poisson"] | None = None
    by_herd: HerdInterval | None = None

    @property
    def allows_for_herds(self) -> Mask:
        return np.isfinite(self.value * np.nan if self.by_herd is None else self.by_herd.low)

    @property
    def shown(self) -> "Estimate":
        """With the interval by herd where there is one."""
        if self.by_herd is None:
            return self
        plain = (self.standard_error, self.low, self.high)
        error, low, high = np.where(self.allows_for_herds, self.by_herd[:3], plain)
        return replace(self, standard_error=error, low=low, high=high)

    @property
    def known(self) -> Mask:
        return np.isfinite(self.value)

    @property
    def few_events(self) -> Mask:
        return self.known & (self.events < FEW_EVENTS)

    def __getitem__(self, index: Any) -> "Estimate":
        columns = (self.value, self.standard_error, self.low, self.high, self.events)
        value, error, low, high, events = (column[index] for column in columns)
        base = None if self.base is None else self.base[index]
        by_herd = self.by_herd and HerdInterval._make(column[index] for column in self.by_herd)
        return Estimate(value, error, low, high, events, base, self.law, by_herd)

    def through(self, function: Callable[[Array], Array], slope: ArrayLike) -> "Estimate":
        """The estimate of a monotonic function of this value, given its slope at the value.

        See docs/field-rates.md, Intervals and tests.
        """
        value, error, one_end, other_end, events = floats(
            function(self.value),
            np.abs(slope) * self.standard_error,
            function(self.low),
            function(self.high),
            self.events,
        )
        return Estimate(value, error, np.minimum(one_end, other_end), np.maximum(one_end, other_end), events)


def _needs_exact(events: Array, base: Array | None, law: str | None) -> Mask:
    if law == "binomial" and base is not None:
        return np.minimum(events, base - events) < FEW_EVENTS
    return events < FEW_EVENTS


def probability(events: ArrayLike, animals: ArrayLike) -> Estimate:
    """m / n, of variance p(1 − p) / n, with Clopper and Pearson's interval for few events or survivors.

    See docs/field-rates.md, Intervals and tests.
    """
    from scipy.special import betaincinv

    m, n = floats(events, animals)
    p = np.where((n > 0) & (m >= 0) & (m <= n), ratio(m, n), np.nan)
    error = np.sqrt(ratio(p * (1 - p), n))
    low, high = np.array(p - Z * error), np.array(p + Z * error)
    exact = np.isfinite(p) & _needs_exact(m, n, "binomial")
    hits, misses = m[exact], (n - m)[exact]
    low[exact] = np.where(hits > 0, betaincinv(hits, misses + 1, TAIL), 0)
    high[exact] = np.where(misses > 0, betaincinv(hits + 1, misses, 1 - TAIL), 1)
    return Estimate(p, error, low, high, m, n, "binomial")


def hazard(events: ArrayLike, years: ArrayLike) -> Estimate:
    """m / T, of variance μ / T, with Garwood's interval for few events.

    See docs/field-rates.md, Intervals and tests.
    """
    from scipy.special import gammaincinv

    m, time = floats(events, years)
    rate = np.where((time > 0) & (m >= 0), ratio(m, time), np.nan)
    error = np.sqrt(ratio(rate, time))
    low, high = np.array(rate - Z * error), np.array(rate + Z * error)
    exact = np.isfinite(rate) & _needs_exact(m, time, "poisson")
    low[exact] = np.where(m[exact] > 0, gammaincinv(m[exact], TAIL), 0) / time[exact]
    high[exact] = gammaincinv(m[exact] + 1, 1 - TAIL) / time[exact]
    return Estimate(rate, error, low, high, m, time, "poisson")


def joint(
    function: Callable[..., Array],
    *parts: Estimate,
    events: ArrayLike,
    low: float = -np.inf,
    high: float = np.inf,
) -> Estimate:
    """A function of independent estimates, monotonic in each, that cannot leave `low` to `high`.

    The standard error is the delta method's. Each side of the interval adds up, in squares, how far the
    function moves when one part goes to its own limit, so that parts with few events keep their skew.
    See docs/field-rates.md, Intervals and tests.
    """
    values = [part.value for part in parts]
    value = function(*values)

    def shift(index: int, to: Array) -> Array:
        return function(*values[:index], to, *values[index + 1 :]) - value

    variance = below = above = np.zeros_like(value)
    step = 1e-4
    for index, part in enumerate(parts):
        nudge = step * part.standard_error
        change = shift(index, part.value + nudge) - shift(index, part.value - nudge)
        variance = variance + (change / (2 * step)) ** 2
        moves = shift(index, part.low), shift(index, part.high)
        below, above = below + np.minimum(*moves) ** 2, above + np.maximum(*moves) ** 2
    limits = np.maximum(value - np.sqrt(below), low), np.minimum(value + np.sqrt(above), high)
    return Estimate(value, np.sqrt(variance), *limits, floats(events, value)[0])


@dataclass(frozen=True, eq=False)
class Difference:
    """first − second. Where `exact`, the p-value is an exact test's, or NaN if there is none."""

    estimate: Estimate
    z: Array
    p_value: Array
    exact: Mask


def difference(first: Estimate, second: Estimate) -> Difference:
    """first − second for independent groups, with a two-sided test of no difference.

    See docs/field-rates.md, Intervals and tests.
    """
    from scipy.special import ndtr

    events = np.minimum(first.events, second.events)
    gap = joint(np.subtract, first, second, events=events)
    z = ratio(gap.value, gap.standard_error)
    exact = gap.known & (
        _needs_exact(first.events, first.base, first.law)
        | _needs_exact(second.events, second.base, second.law)
    )
    p_value = np.array(2 * ndtr(-abs(z)))
    if exact.any():
        p_value[exact] = _exact_p_value(first, second, exact)
    return Difference(gap, z, p_value, exact)


def _exact_p_value(first: Estimate, second: Estimate, where: Mask) -> ArrayLike:
    """Twice the smaller tail of the first group's share of all the events."""
    from scipy.stats import binom, hypergeom

    if first.base is None or second.base is None or first.law != second.law:
        return np.nan
    m1, m2, n1, n2 = (x[where] for x in floats(first.events, second.events, first.base, second.base))
    if first.law == "poisson":
        share = binom(m1 + m2, n1 / (n1 + n2))
    else:
        share = hypergeom(np.rint(n1) + np.rint(n2), m1 + m2, np.rint(n1))
    return np.minimum(1, 2 * np.minimum(share.cdf(m1), share.sf(m1 - 1)))
