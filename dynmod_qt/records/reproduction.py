"""Reproduction indicators from counts of parturitions and young."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.records.estimate import TAIL, Estimate, floats, hazard, joint, probability


@dataclass(frozen=True, eq=False)
class Litters:
    """What groups of females gave; NaN for what was not recorded. Build them with `Litters.of`.

    The young are those of the `counted` parturitions, whose litter size is known. The sums of squared
    litter sizes give the variance of prolificacy.
    """

    female_years: Array
    parturitions: Array
    born_alive: Array
    stillborn: Array
    abortions: Array
    counted: Array
    young_squared: Array
    alive_squared: Array

    @staticmethod
    def of(
        female_years: ArrayLike,
        parturitions: ArrayLike,
        born_alive: ArrayLike = np.nan,
        stillborn: ArrayLike = np.nan,
        abortions: ArrayLike = np.nan,
    ) -> "Litters":
        """From totals alone, which leave prolificacy and fecundity without an interval."""
        return Litters(
            *floats(
                female_years, parturitions, born_alive, stillborn, abortions, parturitions, np.nan, np.nan
            )
        )


@dataclass(frozen=True, eq=False)
class Reproduction:
    """Hazards and fecundity are per female and year. `net_prolificacy` counts live young alone."""

    parturition: Estimate
    abortion: Estimate
    interval_years: Estimate
    prolificacy: Estimate
    net_prolificacy: Estimate
    stillbirth: Estimate
    fecundity: Estimate


def reproduction(litters: Litters) -> Reproduction:
    """The indicators that these litters give (docs/field-rates.md, From counts)."""
    young = litters.born_alive + litters.stillborn
    parturition = hazard(litters.parturitions, litters.female_years)
    alive = _mean_litter(litters.born_alive, litters.alive_squared, litters.counted, least=0)
    fecundity = joint(np.multiply, parturition, alive, events=litters.parturitions, low=0)
    return Reproduction(
        parturition=parturition,
        abortion=hazard(litters.abortions, litters.female_years),
        interval_years=parturition.through(lambda mu: ratio(1, mu), ratio(1, parturition.value**2)),
        prolificacy=_mean_litter(young, litters.young_squared, litters.counted, least=1),
        net_prolificacy=alive,
        stillbirth=probability(litters.stillborn, young),
        fecundity=_zero_where_barren(fecundity, parturition),
    )


def _mean_litter(young: Array, squared: Array, litters: Array, least: float) -> Estimate:
    """Mean litter size, with Student's interval (docs/field-rates.md, Intervals and tests)."""
    from scipy.special import stdtrit

    mean = ratio(young, litters)
    freedom = np.where(litters > 1, litters - 1, np.nan)
    error = np.sqrt(np.maximum(ratio(squared, litters) - mean**2, 0) / freedom)
    # Litters that are all alike do not prove that none can differ: bound the share that could.
    unseen = 1 - TAIL ** ratio(1, litters)
    margin = np.where(error < 1e-9, unseen, stdtrit(freedom, 1 - TAIL) * error)
    return Estimate(mean, error, np.maximum(mean - margin, least), mean + margin, litters)


def _zero_where_barren(fecundity: Estimate, parturition: Estimate) -> Estimate:
    """Females that were watched and never gave birth had no young, though their litter size is unknown."""
    barren = parturition.value == 0
    value, low = np.where(barren, 0, fecundity.value), np.where(barren, 0, fecundity.low)
    return Estimate(value, fecundity.standard_error, low, fecundity.high, fecundity.events)


def young_alive(fecundity: Estimate, death: Estimate) -> Estimate:
    """Young that reach an age per female and year, given the corrected `death` up to that age.

    See docs/field-rates.md, From counts.
    """
    return joint(lambda born, dead: born * (1 - dead), fecundity, death, events=fecundity.events, low=0)
