"""Field rates in the definitions of the herd of three age groups."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.model.arrays import Array, Integers, mean_decay, ratio
from dynmod_qt.model.herd import ADULT
from dynmod_qt.records.by_herd import LOG, PLAIN, PROBABILITY, with_herd_interval, without_each
from dynmod_qt.records.careers import FEMALE, Records
from dynmod_qt.records.counts import Counts, intake_hazard, probability_over
from dynmod_qt.records.cutting import FOREVER, LITTER_MEASURES, Grid, Shape, Totals, tally
from dynmod_qt.records.estimate import Estimate, hazard, joint, probability
from dynmod_qt.records.lexis import litters_of
from dynmod_qt.records.periods import Calendar, age_in_days
from dynmod_qt.records.reproduction import reproduction

SCALES = {"offtake": PLAIN, "parturition": LOG, "prolificacy": LOG}
"""For intervals by herd. The other rates are probabilities."""


@dataclass(frozen=True, eq=False)
class HerdRates:
    """`death`, `offtake` and `totals` are (sex, age group); the other rates are single values.

    Offtake holds the old animals, so these rates go with `culling: in_offtake`.
    """

    death: Estimate
    offtake: Estimate
    parturition: Estimate
    prolificacy: Estimate
    stillbirth: Estimate
    female_at_birth: Estimate
    totals: Totals

    @property
    def estimates(self) -> dict[str, Estimate]:
        """By the name of the rate."""
        return {name: value for name, value in vars(self).items() if isinstance(value, Estimate)}

    @property
    def early_parturitions(self) -> float:
        """Only adults give birth in this herd, so they are credited with those of younger females."""
        return float(np.nansum(self.totals["parturitions"][FEMALE, :ADULT]))

    @property
    def own_year(self) -> tuple[float, float]:
        """The growth and the productivity of these animals, with no model. NaN if no birth was recorded."""
        total = {name: float(by_group.sum()) for name, by_group in self.totals.items()}
        years = total["years"] if total["births"] > 0 else 0
        productivity = float(ratio(total["births"] - total["deaths"], years))
        with np.errstate(over="ignore"):
            return float(
                np.expm1(productivity + ratio(total["intakes"] - total["offtakes"], years))
            ), productivity


def death_and_offtake(counts: Counts, duration_months: ArrayLike) -> tuple[Estimate, Estimate]:
    """Death if nothing were taken off, and net offtake as it competes with death.

    Both are per year, or over the whole group where it lasts under a year.
    See docs/field-rates.md, Rates for the herd models.
    """
    years = np.minimum(np.asarray(duration_months, dtype=float) / 12, 1)
    dying = hazard(counts.deaths, counts.years_at_risk)
    leaving = hazard(counts.offtakes, counts.years_at_risk)

    def net_offtake(death: Array, offtake: Array, intake: Array) -> Array:
        net = (offtake - intake) * years
        return net * mean_decay(death * years + net)

    # Purchases over a few days at risk make the exponential overflow: the rate is then unknown.
    with np.errstate(over="ignore", invalid="ignore"):
        offtake = joint(
            net_offtake,
            dying,
            leaving,
            intake_hazard(counts),
            events=counts.offtakes + counts.intakes,
            high=1,
        )
    return probability_over(dying, years), offtake


def herd_rates(records: Records, duration_months: ArrayLike, herd: Integers | None = None) -> HerdRates:
    """The rates of the six groups whose durations are given as (sex, age group). Adults are of any age.

    `herd` numbers each career's. See docs/field-rates.md, Rates for the herd models.
    """
    months = np.broadcast_to(np.asarray(duration_months, dtype=float), (2, 3))
    careers = records.careers
    ends = age_in_days(np.cumsum(months[:, :ADULT], axis=1) / 12)
    edges = np.unique([0, *ends.flat, FOREVER])
    group_of = np.array([np.searchsorted(of_sex, edges, "right") for of_sex in ends])
    stratum = careers.sex + (0 if herd is None else 2 * herd)

    def key_of(career: Integers, age: Integers, period: Integers) -> Integers:
        return stratum[career] * 3 + group_of[careers.sex[career], age]

    key, sums = tally(records, Grid.over(careers, Shape.HORIZONTAL, Calendar(), edges), key_of, stratum)
    size = (stratum.max(initial=0) // 2 + 1) * months.size
    parts = {
        name: np.bincount(key, total, size).astype(float).reshape(-1, 2, 3) for name, total in sums.items()
    }
    if records.parturitions is None:
        parts |= {name: parts[name] * np.nan for name in LITTER_MEASURES}
    return rates_of_herds(parts, months, by_herd=herd is not None)


def rates_of_herds(parts: Totals, months: Array, by_herd: bool) -> HerdRates:
    """From each measure as (herd, sex, age group)."""
    totals = {name: part.sum(axis=0, keepdims=True) for name, part in parts.items()}
    found = _estimates(totals, months)
    if by_herd:
        group = np.zeros(len(parts["years"]), np.intp)
        has_time = parts["years"] > 0
        for name, rest in _estimates(without_each(parts, group), months).items():
            present = has_time if rest.value.ndim > 1 else np.asarray(has_time[:, FEMALE].any(axis=1))
            found[name] = with_herd_interval(
                found[name], rest.value, group, SCALES.get(name, PROBABILITY), present
            )
    return HerdRates(
        **{name: estimate[0] for name, estimate in found.items()},
        totals={name: total[0] for name, total in totals.items()},
    )


def _estimates(totals: Totals, months: Array) -> dict[str, Estimate]:
    counts = Counts.of(
        np.nan, totals["deaths"], totals["offtakes"], totals["years"], intakes=totals["intakes"]
    )
    litters = {name: totals[name][:, FEMALE].sum(axis=1) for name in LITTER_MEASURES}
    breeding = reproduction(litters_of({**litters, "female_years": totals["years"][:, FEMALE, ADULT]}))
    death, offtake = death_and_offtake(counts, months)
    born = totals["births"].sum(axis=2)
    return {
        "death": death,
        "offtake": offtake,
        "parturition": breeding.parturition,
        "prolificacy": breeding.prolificacy,
        "stillbirth": breeding.stillbirth,
        "female_at_birth": probability(born[:, FEMALE], born.sum(axis=1)),
    }
