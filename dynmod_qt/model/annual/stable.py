"""The age structure that a herd settles into, and what its growth depends on."""

import math
from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.annual.herd import AnnualHerd
from dynmod_qt.model.annual.matrix import YearFlows, characteristic_polynomial, herd_matrix, year_flows
from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.model.matrices import (
    LifeCycle,
    growth_derivatives,
    reproductive_values,
    stable_heads,
    yearly_multiplication,
)


@dataclass(frozen=True, eq=False)
class StableAges:
    """Reproductive values and elasticities are by female class: those of males and castrates are 0."""

    multiplication: float
    structure: dict[str, Array]
    flows: YearFlows
    reproductive_values: Array  # 1 for the first class
    fecundity_elasticity: Array  # of λ to each F
    survival_elasticity: Array  # of λ to each P; with those of F, they sum to 1
    damping_ratio: float  # λ over the next largest modulus: 1 if waves never fade, NaN if there are none

    @property
    def growth_rate(self) -> float:
        """r = ln λ."""
        return math.log(self.multiplication)


def stable_ages(herd: AnnualHerd, size: float) -> StableAges | None:
    """The stable herd of `size` animals over all sexes; None if no female lives to have a daughter.

    See docs/seasonal-model.md, Annual age classes.
    """
    recruits, survival = herd.recruits("F"), herd.survival("F")
    # The death of the newborn is already in F, so a class 0 that loses none leads to the first age class.
    cycle = LifeCycle(
        survival=np.append(1.0, survival)[None, None],
        daughters=np.append(0.0, recruits)[None, None],
        band=tuple(range(len(survival) + 1)),
        open_ended=False,
    )
    multiplication = float(yearly_multiplication(cycle, 1)[0])
    if multiplication == 0:
        return None
    growth = np.log([multiplication])
    steady = cycle.discounted(growth)
    females = _age_classes(stable_heads(steady, np.ones((1, 1))))
    heads = _with_males(herd, females, multiplication)
    structure = herd.split(heads * size / heads.sum())
    values = _age_classes(reproductive_values(steady))
    by_survival, by_recruits = map(_age_classes, growth_derivatives(cycle, growth))
    return StableAges(
        multiplication=multiplication,
        structure=structure,
        flows=year_flows(herd, structure),
        reproductive_values=values / values[0],
        fecundity_elasticity=by_recruits * recruits,
        survival_elasticity=by_survival * survival,
        damping_ratio=_damping_ratio(herd),
    )


def _age_classes(by_class: Array) -> Array:
    """Those of the cycle's only herd and step, without the class 0 of the newborn."""
    return by_class[0, 0, 1:]


def _with_males(herd: AnnualHerd, females: Array, multiplication: float) -> Array:
    """Each class of males or castrates is fed only by classes before it in the matrix."""
    matrix = herd_matrix(herd)
    heads = np.pad(females, (0, len(matrix) - len(females)))
    for row in range(len(females), len(matrix)):
        heads[row] = matrix[row] @ heads / multiplication
    return heads


def _damping_ratio(herd: AnnualHerd) -> float:
    moduli = np.sort(np.append(abs(np.roots(characteristic_polynomial(herd))), 0.0))
    return float(ratio(moduli[-1], moduli[-2]))
