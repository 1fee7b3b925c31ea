"""Array helpers that the equations share."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Integers = NDArray[np.intp]
Mask = NDArray[np.bool_]

_TINY = 1e-300


def mean_decay(x: ArrayLike) -> Array:
    """E(x) = (1 − e^−x) / x, the mean of e^−xt over a period; E(0) = 1."""
    negated = -_TINY - np.asarray(x, dtype=float)  # moves 0 off the pole and nothing else
    return np.expm1(negated) / negated


def ratio(top: ArrayLike, bottom: ArrayLike) -> Array:
    """top / bottom, with NaN for a ratio over zero."""
    if np.asarray(bottom).dtype == object:  # a workbook's formulas, which handle that themselves
        return np.divide(top, bottom)
    bottom = np.asarray(bottom, dtype=float)
    return np.asarray(top, dtype=float) / np.where(bottom == 0, np.nan, bottom)


def added_up(parts: Mapping[str, Array]) -> Array:
    """The sum of arrays of one shape, such as those of each sex."""
    return np.sum(list(parts.values()), axis=0)


def bracketed_root(
    function: Callable[[Array], Array], low: ArrayLike, high: ArrayLike, tolerance: float = 1e-14
) -> Array:
    """Roots of many functions at once by Chandrupatla's method; NaN where the ends have one sign.

    SciPy's `find_root` does the same, but importing it doubles the time that the window takes to open.
    """
    a, b = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    a, b, fa, fb = np.broadcast_arrays(a, b, function(a), function(b))
    bracketed = np.sign(fa) * np.sign(fb) <= 0
    done = ~bracketed | (fa == 0) | (fb == 0)
    root = np.where(fa == 0, a, b)
    share = np.full(a.shape, 0.5)
    for _ in range(200):
        if done.all():
            break
        x = a + share * (b - a)
        fx = function(x)
        same_side = np.sign(fx) == np.sign(fa)
        c, fc = np.where(same_side, a, b), np.where(same_side, fa, fb)
        b, fb = np.where(same_side, b, a), np.where(same_side, fb, fa)
        a, fa = x, fx
        root = np.where(done, root, np.where(abs(fa) < abs(fb), a, b))
        with np.errstate(all="ignore"):
            margin = tolerance * (1 + abs(root)) / abs(b - a)
            done = done | (margin > 0.5) | (fa == 0)
            xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
            quadratic = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            smooth = (phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi)
            share = np.where(smooth & ~done, np.minimum(np.maximum(quadratic, margin), 1 - margin), 0.5)
    return np.where(bracketed, root, np.nan)
