"""Goal seek: the values of one parameter at which the result meets a target."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from dynmod_qt.analysis.sensitivity.runs import Outcomes, Question
from dynmod_qt.model.arrays import Array
from dynmod_qt.progress import Progress, no_progress, part_of
from dynmod_qt.study.sensitivity.varied import Varied
from dynmod_qt.text.numbers import significant

MOST_SOLUTIONS = 8
_SCAN_POINTS, _ZOOM_POINTS, _ZOOMS = 120, 33, 8
_CLOSE_ENOUGH = 1e-7


@dataclass(frozen=True)
class Solution:
    """Not `exact` where the result jumps over the target, as it does with durations in whole steps."""

    value: float
    result: float
    exact: bool


@dataclass(frozen=True)
class Search:
    """`solutions` starts with the nearest to the scenario's value. `base` is the scenario's result."""

    base: float
    solutions: Sequence[Solution]
    values: Array
    scan: Outcomes

    @property
    def is_flat(self) -> bool:
        known = self.scan.results[~np.isnan(self.scan.results)]
        return known.size > 1 and bool(np.ptp(known) <= 1e-10 * max(abs(known).max(), 1e-2))


def seek_goal(
    question: Question,
    subject: Varied,
    target: float,
    low: float | None = None,
    high: float | None = None,
    progress: Progress = no_progress,
) -> Search:
    """Scans the range, by default every valid value, and closes in on each crossing of the target."""

    def results_at(values: Array) -> Array:
        return question.outcomes([subject], values[None], lambda share: progress(0.5)).results

    entered = float(np.mean([value or 0 for value in subject.member_values(question.values)]))
    values = _scanned_values(subject, entered, low, high)
    found = question.outcomes([subject], np.append(values, np.nan)[None], part_of(progress, 0, 2))
    base, scan = float(found.results[-1]), Outcomes(found.results[:-1], found.status[:-1])
    if (search := Search(base, [], values, scan)).is_flat:
        return search
    brackets = sorted(_brackets(scan.results - target), key=lambda index: abs(values[index] - entered))
    closed = (
        _close_in(results_at, target, *values[index : index + 2]) for index in brackets[:MOST_SOLUTIONS]
    )
    distinct = {significant(solution.value, 8): solution for solution in closed if solution}
    return Search(
        base, sorted(distinct.values(), key=lambda solution: abs(solution.value - entered)), values, scan
    )


def _scanned_values(subject: Varied, entered: float, low: float | None, high: float | None) -> Array:
    """Even steps, and steps that widen away from the scenario's value, as a range may reach 10^12."""
    bounds = subject.bounds
    size = abs(entered) or 1.0
    low = bounds.low + (1e-9 * size if bounds.above_low else 0) if low is None else low
    high = bounds.high - (1e-9 if bounds.below_high else 0) if high is None else high
    away = np.geomspace(1e-3 * size, max(high - entered, entered - low, size), _SCAN_POINTS)
    values = np.unique([*np.linspace(low, high, _SCAN_POINTS), entered, *(entered - away), *(entered + away)])
    return values[(values >= low) & (values <= high)]


def _brackets(gaps: Array) -> list[int]:
    """The steps that cross the target, and those that lose their solution and so may hide a crossing."""
    crosses = np.sign(gaps[:-1]) * np.sign(gaps[1:]) <= 0
    return np.flatnonzero(crosses | (np.isnan(gaps[:-1]) != np.isnan(gaps[1:]))).tolist()


def _close_in(
    results_at: Callable[[Array], Array], target: float, low: float, high: float
) -> Solution | None:
    """Subdivides in place of bisecting: many herds cost little more than one, and gaps do no harm."""
    scale = 0.0
    for _zoom in range(_ZOOMS):
        values = np.linspace(low, high, _ZOOM_POINTS)
        gaps = results_at(values) - target
        brackets = _brackets(gaps)
        if not brackets:
            return None
        index = min(brackets, key=lambda first: bool(np.isnan(gaps[first : first + 2]).any()))
        (low, high), ends = values[index : index + 2], gaps[index : index + 2]
        scale = scale or float(np.nanmax(abs(gaps)))
    if np.isnan(ends).any():
        return None
    gap, value = min(zip(ends, (low, high), strict=True), key=lambda pair: abs(pair[0]))
    return Solution(
        float(value), float(gap + target), bool(abs(gap) <= _CLOSE_ENOUGH * max(scale, abs(target)))
    )
