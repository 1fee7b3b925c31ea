"""Production against the growth target."""

import numpy as np

from dynmod_qt.model.seasonal.flock import Flock
from dynmod_qt.model.seasonal.limits import reachable_multiplication
from dynmod_qt.model.seasonal.steady import SeasonalState, solve_seasonal

_WIDEST_DECLINE = 0.2


def production_curve(
    flock: Flock, target: float, size: float, discount_rate: float = 0.0, points: int = 21
) -> SeasonalState:
    """Steady states of one table along a first axis of evenly spaced targets, up to the highest in reach.

    The curve starts a fifth below a constant herd, the target or that highest, whichever is least, or at
    the lowest target in reach: far below that, the herd is only being sold off.
    """
    lowest, highest = map(float, reachable_multiplication(flock))
    if not highest > 0:  # nothing is in reach: every point carries the failure
        return solve_seasonal(flock, np.full(points, target), size, discount_rate)
    first = max(lowest, (1 - _WIDEST_DECLINE) * min(1.0, target, highest))
    return solve_seasonal(flock, np.linspace(first, highest, points), size, discount_rate)
