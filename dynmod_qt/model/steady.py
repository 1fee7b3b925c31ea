"""What Steady1 and Steady2 share: a herd that multiplies by the same factor at every step."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from dynmod_qt.model.arrays import Array, Integers, mean_decay
from dynmod_qt.model.hazards import StepRisks
from dynmod_qt.model.herd import ADULT, FEMALE, Herd, per_group
from dynmod_qt.model.year import Year


class Fault(IntEnum):
    NONE = 0
    NO_BIRTHS = 1
    PILES_UP = 2  # a group loses its animals more slowly than the herd shrinks
    CANNOT_HOLD = 3  # no offtake in range gives the number to hold


@dataclass(frozen=True)
class SteadyHerd:
    """A stable herd. Where there is a fault, `year` is NaN and `fault_group` indexes GROUPS."""

    year: Year
    female_growth: Array
    fault: Integers
    fault_group: Integers
    solved_offtake: Array | None = None


def steady_year(herd: Herd, heads: Array, log_multiplication: Array, risks: StepRisks, culled: Array) -> Year:
    """A year's totals as geometric sums (docs/model.md, Steady1).

    `culled` is the adults of each sex that leave for age in step 1.
    """
    steps = herd.steps_per_year
    sum_over_steps = steps * mean_decay(-log_multiplication * steps) / mean_decay(-log_multiplication)
    head_steps = heads * per_group(sum_over_steps)
    offtake = head_steps * risks.offtake
    offtake[..., ADULT] += culled * sum_over_steps[..., None]
    mothers = head_steps[..., FEMALE, ADULT] * np.exp(log_multiplication)
    return Year(
        start=heads,
        end=heads * per_group(np.exp(log_multiplication * steps)),
        births=mothers[..., None] * herd.newborn_per_female,
        deaths=head_steps * risks.death,
        offtake=offtake,
        imports=heads * 0.0,
    )
