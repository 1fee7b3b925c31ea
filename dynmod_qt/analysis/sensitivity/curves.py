"""One parameter at a time: the result along each range, with the others as in the scenario."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dynmod_qt.analysis.sensitivity.runs import Outcomes, Question
from dynmod_qt.model.arrays import Array
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.sensitivity.factors import Factor

POINTS = 21


@dataclass(frozen=True)
class Curve:
    factor: Factor
    values: Array
    outcomes: Outcomes

    @property
    def solved(self) -> Array:
        """The results that exist, from the low end to the high end."""
        results = self.outcomes.results
        return results[~np.isnan(results)]

    @property
    def swing(self) -> float:
        """The gap between the highest and lowest results, wherever they are on the curve."""
        return float(np.ptp(self.solved)) if self.solved.size else np.nan


@dataclass(frozen=True)
class Curves:
    """`base` is the scenario's own result."""

    base: float
    curves: Sequence[Curve]

    def ranked(self) -> list[Curve]:
        return sorted(self.curves, key=lambda curve: -np.nan_to_num(curve.swing, nan=-1))


def trace_curves(question: Question, factors: Sequence[Factor], progress: Progress = no_progress) -> Curves:
    draws = np.full((len(factors), len(factors) * POINTS + 1), np.nan)
    parts = [slice(index * POINTS, (index + 1) * POINTS) for index in range(len(factors))]
    for drawn, factor, part in zip(draws, factors, parts, strict=True):
        drawn[part] = np.linspace(factor.low, factor.high, POINTS)
    found = question.outcomes([factor.varied for factor in factors], draws, progress)
    curves = [
        Curve(factor, drawn[part], Outcomes(found.results[part], found.status[part]))
        for drawn, factor, part in zip(draws, factors, parts, strict=True)
    ]
    return Curves(float(found.results[-1]), curves)
