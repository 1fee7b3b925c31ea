"""Finds the rows that add up their neighbours: totals and subtotals that no label gives away."""

import numpy as np

from dynmod_qt.model.arrays import Array, Integers, Mask

_ROUNDING = 2e-3  # published totals are often rounded apart from their parts
_MOST_LEVELS = 4


def summing_rows(counts: Array) -> Integers:
    """`counts` has a column for each kind of count, with NaN where it is unknown."""
    counts = np.where(np.isfinite(counts) & (counts > 0), counts, 0)
    left, found = np.flatnonzero(counts.any(axis=1)), [np.empty(0, np.intp)]
    for _level in range(_MOST_LEVELS):
        is_sum = _sums_above_their_parts(counts[left])
        if not is_sum.any():
            is_sum = _sums_above_their_parts(counts[left][::-1])[::-1]
        found.append(left[is_sum])
        left = left[~is_sum]
    return np.sort(np.concatenate(found))


def _sums_above_their_parts(counts: Array) -> Mask:
    """Small herds add up by chance here and there, so sums only count if they explain half of the rows."""
    is_sum, explained, free_from = np.zeros(len(counts), bool), 0, 0
    parts = _parts_below(counts)
    for row in np.flatnonzero(parts).tolist():
        # A sum of sums is found at the next level, once these are gone.
        if row >= free_from:
            is_sum[row], free_from = True, row + 1 + parts[row]
            explained += 1 + parts[row] if parts[row] > 1 else 0
    return is_sum & (2 * explained > len(counts))


def _parts_below(counts: Array) -> Integers:
    """For each row, how many of the next ones add up to it, or 0."""
    running = np.cumsum(counts, axis=0)
    sizes = running.sum(axis=1)
    ends = np.searchsorted(sizes, sizes + counts.sum(axis=1) * (1 - _ROUNDING / 2))
    ends = np.minimum(ends, len(counts) - 1)
    parts = np.zeros(len(counts), np.intp)
    for end in (np.minimum(ends + 1, len(counts) - 1), ends):
        adds_up = np.isclose(running[end] - running, counts, rtol=_ROUNDING).all(axis=1)
        parts = np.where(adds_up & ((counts > 0).sum(axis=1) > 1), end - np.arange(len(counts)), parts)
    return parts
