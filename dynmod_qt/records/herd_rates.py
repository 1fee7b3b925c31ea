"""Field rates in the definitions of the herd of three age groups."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.model.arrays import Array, Integers, mean_decay
from dynmod_qt.model.herd import ADULT
from dynmod_qt.records.careers import FEMALE, Records
from dynmod_qt.records.counts import Counts, intake_hazard, probability_over
from dynmod_qt.records.cutting import FOREVER, LITTER_MEASURES, Grid, Shape, Totals, tally
from dynmod_qt.records.estimate import Estimate, hazard, joint, probability
from dynmod_qt.records.lexis import litters_of
from dynmod_qt.records.periods import Calendar, age_in_days
from dynmod_qt.records.reproduction import reproduction

_PAST_LAST_AGE = ADULT + 1
_SEXES, _AGES = 2, _PAST_LAST_AGE + 1


@dataclass(frozen=True, eq=False)
class HerdRates:
    """`death`, `offtake` and `counts` are (sex, age group); the other rates are single values.

    Only adults give birth in this herd, so the `early_parturitions` of younger females are credited to
    them. It culls adults at their last age, so the `years_past_last_age` and their events are left out.
    """

    death: Estimate
    offtake: Estimate
    parturition: Estimate
    prolificacy: Estimate
    stillbirth: Estimate
    female_at_birth: Estimate
    counts: Counts
    early_parturitions: float
    years_past_last_age: float

    @property
    def estimates(self) -> dict[str, Estimate]:
        """By the name of the rate."""
        return {name: value for name, value in vars(self).items() if isinstance(value, Estimate)}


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


def _totals_by_group(records: Records, months: Array) -> Totals:
    """Each measure as (sex, age group), with one more group for the time past the last age."""
    careers = records.careers
    ends = age_in_days(np.cumsum(months, axis=1) / 12)
    edges = np.unique([0, *ends.flat, FOREVER])
    group_of = np.array([np.searchsorted(of_sex, edges, "right") for of_sex in ends])

    def key_of(career: Integers, age: Integers, period: Integers) -> Integers:
        return careers.sex[career] * _AGES + group_of[careers.sex[career], age]

    key, sums = tally(records, Grid.over(careers, Shape.HORIZONTAL, Calendar(), edges), key_of, careers.sex)
    return {
        name: np.bincount(key, total, _SEXES * _AGES).astype(float).reshape(_SEXES, _AGES)
        for name, total in sums.items()
    }


def herd_rates(records: Records, duration_months: ArrayLike) -> HerdRates:
    """The rates of the six groups whose durations are given as (sex, age group).

    See docs/field-rates.md, Rates for the herd models.
    """
    months = np.broadcast_to(np.asarray(duration_months, dtype=float), (2, 3))
    totals = _totals_by_group(records, months)
    herd = {name: total[:, :_PAST_LAST_AGE] for name, total in totals.items()}
    counts = Counts.of(
        np.nan,
        herd["deaths"],
        herd["offtakes"],
        herd["years"],
        intakes=herd["intakes"],
        losses=herd["losses"],
    )
    unrecorded = np.nan if records.parturitions is None else 0
    litters = {name: np.asarray(herd[name][FEMALE].sum() + unrecorded) for name in LITTER_MEASURES}
    breeding = reproduction(litters_of({**litters, "female_years": herd["years"][FEMALE, ADULT]}))
    return HerdRates(
        *death_and_offtake(counts, months),
        parturition=breeding.parturition,
        prolificacy=breeding.prolificacy,
        stillbirth=breeding.stillbirth,
        female_at_birth=probability(totals["births"][FEMALE].sum(), totals["births"].sum()),
        counts=counts,
        early_parturitions=float(np.nansum(herd["parturitions"][FEMALE, :ADULT])),
        years_past_last_age=float(totals["years"][:, _PAST_LAST_AGE].sum()),
    )
