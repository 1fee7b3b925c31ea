"""What a bad year does to a rate or a figure (docs/compare-and-risk.md, Bad years)."""

import numpy as np

from dynmod_qt.model.arrays import Array

_ALMOST_ALL = 1 - 1e-12


def lowered(figure: Array, share: Array) -> Array:
    return figure * (1 - share)


def raised(figure: Array, share: Array) -> Array:
    return figure * (1 + share)


def with_extra_exits(probability: Array, share: Array) -> Array:
    """That share of the spared also goes. Never quite all: no hazard gives that."""
    return np.minimum(probability + (1 - probability) * share, np.maximum(probability, _ALMOST_ALL))
