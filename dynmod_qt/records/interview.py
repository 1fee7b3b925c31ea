"""A herd's rates from today's animals and a recall of the last 12 months (docs/interview.md, Method).

It runs at each key press, so it works on one herd, in plain floats and without SciPy. Lists by group are
in the order of GROUPS.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.records.estimate import FEW_EVENTS, Z

Counts = Mapping[tuple[str, ...], float]
"""Animals by the groups that they may have been in: ("FJ", "MJ") -> 11. Keys may overlap, and add up."""

MOST_LEAVING = 0.99
"""Of those that enter a group, the largest share that its time at risk lets leave."""

_FJ, _FS, _FA, _MJ, _MS, _MA = range(len(GROUPS))
_LARGEST_EXPONENT = 200.0  # far beyond any herd; keeps absurd counts from overflowing
_NEWTON_LIMIT = 60
_SHARING_LIMIT = 200
_SETTLED = 1e-9
_LEAST_STRIDE = 0.02
_BOLD_ROUNDS = 15  # after these the longest stride shrinks, which breaks cycles


@dataclass(frozen=True)
class Interview:
    """What a herder can tell. Events count in the group that the animal was in when they happened."""

    today: Array
    parturitions: float
    born_alive: float
    stillborn: float
    deaths: Counts
    offtake: Counts
    purchases: Counts
    duration_months: Array
    female_at_birth: float

    @property
    def size(self) -> float:
        return float(sum(_by_group(self.today)))

    @property
    def total_deaths(self) -> float:
        return float(sum(self.deaths.values()))

    @property
    def total_offtake(self) -> float:
        return float(sum(self.offtake.values()))

    @property
    def total_purchases(self) -> float:
        return float(sum(self.purchases.values()))

    @property
    def start_size(self) -> float:
        """Heads 12 months ago. At 0 or less, the counts don't add up."""
        return self.size - self.yielded - self.total_purchases + self.total_offtake

    @property
    def yielded(self) -> float:
        """Heads that could have been taken during the year without shrinking the herd."""
        return float(self.born_alive) - self.total_deaths

    @property
    def growth(self) -> float:
        """NaN where the counts don't add up."""
        return _ratio(self.size, self.start_size) - 1

    @property
    def productivity(self) -> float:
        """The yield over the mean size; NaN where the counts don't add up."""
        if self.start_size <= 0:
            return math.nan
        return _ratio(self.yielded, (self.start_size + self.size) / 2)

    @cached_property
    def rates(self) -> "InterviewRates":
        return interview_rates(self)

    def yield_interval(self) -> tuple[float, float]:
        """95 % limits, in heads, of the mean yield of such herds (docs/interview.md, Method).

        Young come by litters, so chance acts on the number of litters.
        """
        born = float(self.born_alive)
        litters = min(float(self.parturitions), born) or born
        litter_size = born / litters if litters else 1.0
        births = _skewed_count(litters).times(litter_size)
        yielded = births.minus(_skewed_count(self.total_deaths))
        return yielded.low, yielded.high


@dataclass(frozen=True)
class Rate:
    """In the herd's own terms, with its 95 % limits. NaN where undefined, and not held to any range."""

    value: float
    low: float
    high: float
    events: float
    """What it rests on, after sharing. For offtake, purchases count too."""


@dataclass(frozen=True)
class InterviewRates:
    years_at_risk: Array
    by_group: Mapping[str, Mapping[str, Rate]]
    """`death` and `offtake`, then by name in GROUPS."""
    single: Mapping[str, Rate]
    """`parturition`, `prolificacy` and `stillbirth`."""
    capped: tuple[str, ...]
    """Groups that more than MOST_LEAVING of their entrants left."""
    unplaced: tuple[str, ...]
    """The groups of any count that enters no rate, because none of them has time at risk."""


def interview_rates(interview: Interview) -> InterviewRates:
    """The rates that go with `culling: in_offtake` (docs/interview.md, Method)."""
    years, capped = _settled_years_at_risk(interview)
    deaths, offtake, purchases = (
        _shared(counts, years) for counts in (interview.deaths, interview.offtake, interview.purchases)
    )
    death_rates, offtake_rates = {}, {}
    for index, months in enumerate(_by_group(interview.duration_months)):
        group = GROUPS[index]
        hazard_per_event = _ratio(min(months / 12, 1.0), years[index])
        death_rates[group] = _death(deaths[index], hazard_per_event)
        offtake_rates[group] = _offtake(offtake[index], purchases[index], deaths[index], hazard_per_event)
    parturitions, stillborn = float(interview.parturitions), float(interview.stillborn)
    young = float(interview.born_alive) + stillborn
    return InterviewRates(
        years_at_risk=np.array(years).reshape(2, 3),
        by_group={"death": death_rates, "offtake": offtake_rates},
        single={
            "parturition": Rate(*_count(parturitions).times(_ratio(1, years[_FA])), parturitions),
            "prolificacy": _prolificacy(young, parturitions),
            "stillbirth": _stillbirth(stillborn, young),
        },
        capped=capped,
        unplaced=_unplaced(interview, years),
    )


# Time at risk


def _settled_years_at_risk(interview: Interview) -> tuple[list[float], tuple[str, ...]]:
    """Time at risk and the sharing of counts, which depend on one another, and the capped groups.

    A group that is given more exits has less time, and so gets fewer in the next round. Near the cap
    this swings for ever, so each round goes only part of the way.
    """
    if not (interview.size > 0 and interview.start_size > 0):
        return [0.0] * len(GROUPS), ()
    log_growth = math.log(interview.size) - math.log(interview.start_size)
    from_today = [heads * _mean_decay(log_growth) for heads in _by_group(interview.today)]
    durations = [months / 12 for months in _by_group(interview.duration_months)]
    born, female = float(interview.born_alive), float(interview.female_at_birth)
    net_exits = _net_exits(interview)

    def years_given(leaving: Sequence[float]) -> tuple[list[float], tuple[str, ...]]:
        years, capped = from_today.copy(), []
        for young_groups, entering in (((_FJ, _FS), born * female), ((_MJ, _MS), born * (1 - female))):
            for group in young_groups:
                if durations[group] > 1 or not entering > 0:
                    break
                if leaving[group] > MOST_LEAVING * entering:
                    capped.append(GROUPS[group])
                years[group], entering = _passage(entering, leaving[group], durations[group], log_growth)
        return years, tuple(capped)

    years, capped = years_given([0.0] * len(GROUPS))
    leaving = _shared(net_exits, years)
    stride, last_gaps = 1.0, [0.0] * len(GROUPS)
    for round_number in range(1, _SHARING_LIMIT + 1):
        years, capped = years_given(leaving)
        gaps = [new - old for new, old in zip(_shared(net_exits, years), leaving, strict=True)]
        if not any(abs(gap) > _SETTLED * (1 + abs(old)) for gap, old in zip(gaps, leaving, strict=True)):
            break
        stride = min(_next_stride(stride, last_gaps, gaps), _BOLD_ROUNDS / round_number)
        last_gaps = gaps
        leaving = [old + stride * gap for old, gap in zip(leaving, gaps, strict=True)]
    return years, capped


def _next_stride(stride: float, last_gaps: Sequence[float], gaps: Sequence[float]) -> float:
    """The share of the way to go: by Aitken's rule, the one that would have closed the last gaps best."""
    closed = [last - gap for last, gap in zip(last_gaps, gaps, strict=True)]
    along = sum(last * change for last, change in zip(last_gaps, closed, strict=True))
    best = stride * _ratio(along, sum(change * change for change in closed))
    return min(max(best, _LEAST_STRIDE), 1.0) if best > 0 else min(2 * stride, 1.0)


def _passage(entering: float, leaving: float, duration: float, log_growth: float) -> tuple[float, float]:
    """The years lived in a group that lasts a year or less, and the animals that enter the next one."""
    growth = log_growth * duration
    decline = _exit_hazard(min(leaving / entering, MOST_LEAVING), growth) + growth
    return entering * duration * _mean_decay(decline), entering * _decay(decline)


def _exit_hazard(share_leaving: float, growth: float) -> float:
    """The u, over a whole group, for which u · E(u + growth) = share_leaving.

    Newton's method on ln(1 − share), which is straight in u where the herd doesn't grow. A step that
    leaves the bracket of the root is replaced by its middle.
    """
    if share_leaving == 0:
        return 0.0
    reach = _LARGEST_EXPONENT * (1 + abs(growth))
    low, high = (0.0, reach) if share_leaving > 0 else (-reach, 0.0)
    target = math.log1p(-share_leaving)
    hazard = min(max(-target, low), high)
    for _ in range(_NEWTON_LIMIT):
        decline = hazard + growth
        mean = _mean_decay(decline)
        left = hazard * mean
        low, high = (hazard, high) if left < share_leaving else (low, hazard)
        mean_slope = (_decay(decline) - mean) / decline if abs(decline) > 1e-6 else -0.5
        slope = mean + hazard * mean_slope
        step = (math.log1p(-left) - target) * (1 - left) / slope if left < 1 and slope > 0 else math.inf
        if abs(step) < 1e-7:  # taking it squares that error
            return hazard + step
        hazard = hazard + step if low < hazard + step < high else (low + high) / 2
    return hazard


def _net_exits(interview: Interview) -> Counts:
    net: dict[tuple[str, ...], float] = {}
    for counts, sign in ((interview.deaths, 1), (interview.offtake, 1), (interview.purchases, -1)):
        for groups, count in counts.items():
            net[groups] = net.get(groups, 0.0) + sign * count
    return net


def _shared(counts: Counts, years: Sequence[float]) -> list[float]:
    """Each count goes to its groups in proportion to their time at risk."""
    events = [0.0] * len(GROUPS)
    for groups, count in counts.items():
        indices = [GROUPS.index(group) for group in groups]
        together = sum([years[index] for index in indices])
        if together > 0:
            for index in indices:
                events[index] += float(count) * (years[index] / together)
    return events


def _unplaced(interview: Interview, years: Sequence[float]) -> tuple[str, ...]:
    at_risk = {group for group, time in zip(GROUPS, years, strict=True) if time > 0}
    named = {
        group
        for counts in (interview.deaths, interview.offtake, interview.purchases)
        for groups, count in counts.items()
        if count > 0 and at_risk.isdisjoint(groups)
        for group in groups
    }
    return tuple(group for group in GROUPS if group in named)


# Rates and their limits


class _Interval(NamedTuple):
    value: float
    low: float
    high: float

    def times(self, factor: float) -> "_Interval":
        return _Interval(self.value * factor, self.low * factor, self.high * factor)

    def minus(self, other: "_Interval") -> "_Interval":
        """Each side adds the two distances in squares, as `estimate.joint` does."""
        value = self.value - other.value
        below = math.hypot(self.value - self.low, other.high - other.value)
        above = math.hypot(self.high - self.value, other.value - other.low)
        return _Interval(value, value - below, value + above)


def _count(events: float) -> _Interval:
    """A Poisson count's limits by the rule of `estimate.hazard`: normal, unless events are few."""
    if events < FEW_EVENTS:
        return _skewed_count(events)
    margin = Z * math.sqrt(events)
    return _Interval(events, events - margin, events + margin)


def _skewed_count(events: float) -> _Interval:
    """Garwood's limits of a Poisson count, in Wilson and Hilferty's closed form."""

    def gamma_quantile(shape: float, z: float) -> float:
        root = 1 - 1 / (9 * shape) + z / (3 * math.sqrt(shape))
        return shape * max(root, 0.0) ** 3

    return _Interval(events, gamma_quantile(events, -Z) if events > 0 else 0.0, gamma_quantile(events + 1, Z))


def _death(deaths: float, hazard_per_event: float) -> Rate:
    value, low, high = (1 - _decay(hazard) for hazard in _count(deaths).times(hazard_per_event))
    return Rate(value, low, high, deaths)


def _offtake(offtake: float, purchases: float, deaths: float, hazard_per_event: float) -> Rate:
    """Net of purchases. Deaths compete for the same animals, so their doubt is added, in squares.

    A group with no purchase is taken to buy none, and its offtake stays at 0 or above.
    """

    def taken_off(net_offtake: float, dead: float) -> float:
        return net_offtake * hazard_per_event * _mean_decay((net_offtake + dead) * hazard_per_event)

    net = _count(offtake).minus(_count(purchases)) if purchases > 0 else _count(offtake)
    value, low, high = (taken_off(count, deaths) for count in net)
    dead = _count(deaths)
    least, most = sorted((taken_off(net.value, dead.low), taken_off(net.value, dead.high)))
    low, high = value - math.hypot(value - low, value - least), value + math.hypot(high - value, most - value)
    return Rate(value, low if purchases > 0 else max(low, 0.0), min(high, 1.0), offtake + purchases)


def _prolificacy(young: float, parturitions: float) -> Rate:
    """Each litter has one young for certain, and only the others are left to chance."""
    certain = parturitions if young >= parturitions else 0.0
    value, low, high = (_ratio(certain + others, parturitions) for others in _count(young - certain))
    return Rate(value, low, high, parturitions)


def _stillbirth(stillborn: float, young: float) -> Rate:
    """With Wilson's limits, corrected for continuity."""
    if not young > 0:
        return Rate(math.nan, math.nan, math.nan, stillborn)

    def limit(events: float, z: float) -> float:
        spread = math.sqrt(events * (1 - events / young) + z * z / 4)
        return (events + z * z / 2 + z * spread) / (young + z * z)

    low = limit(stillborn - 0.5, -Z) if stillborn > 0.5 else 0.0
    high = limit(stillborn + 0.5, Z) if stillborn + 0.5 < young else 1.0
    return Rate(stillborn / young, low, high, stillborn)


# The helpers of model/arrays.py, for one float


def _by_group(numbers: Array) -> list[float]:
    return np.asarray(numbers, dtype=float).ravel().tolist()


def _ratio(top: float, bottom: float) -> float:
    return top / bottom if bottom > 0 else math.nan


def _decay(x: float) -> float:
    return math.exp(min(-x, _LARGEST_EXPONENT))


def _mean_decay(x: float) -> float:
    """E(x) = (1 − e^−x) / x."""
    x = max(x, -_LARGEST_EXPONENT)
    return -math.expm1(-x) / x if x else 1.0
