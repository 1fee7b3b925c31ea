"""The growth targets along which production is drawn."""

import numpy as np

from dynmod_qt.model.arrays import Array
from dynmod_qt.model.seasonal.flock import Flock
from dynmod_qt.model.seasonal.limits import reachable_multiplication

_WIDEST_DECLINE = 0.2


def curve_targets(flock: Flock, target: float, points: int = 21) -> Array:
    """Evenly spaced targets for one table, up to the highest in reach.

    They start a fifth below a constant herd, the target or that highest, whichever is least, or at
    the lowest target in reach: far below that, the herd is only being sold off.
    See docs/seasonal-model.md, Seasonal steady state.
    """
    lowest, highest = map(float, reachable_multiplication(flock))
    if not highest > 0:  # nothing is in reach: every point will carry the failure
        return np.full(points, float(target))
    return np.linspace(max(lowest, (1 - _WIDEST_DECLINE) * min(1.0, target, highest)), highest, points)
