"""A project with only a share of its typed effect (docs/compare-and-risk.md, Break-even)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

import numpy as np

from dynmod_qt.analysis.herd_runs import ProjectionRun, run_set_up
from dynmod_qt.model.appraisal import discounted, project_flows
from dynmod_qt.model.arrays import Array, Mask, ratio
from dynmod_qt.model.herd import STEP_TOLERANCE
from dynmod_qt.study.inputs import EFFECT_ROWS, Inputs, PartialEffect, actual
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.sections import herd

MOST_SHARE = 2
_SCAN_POINTS, _ZOOM_POINTS, _ZOOMS = 21, 9, 3
_SAME = 1e-9


class Obstacle(Enum):
    """Why there is no break-even."""

    NO_EFFECT = auto()
    OTHER_METHOD = auto()
    OTHER_START = auto()
    NO_COST = auto()
    NEVER_PAYS = auto()


@dataclass(frozen=True)
class ChangedRow:
    """A rate or a figure in the baseline and with the project, as arrays of one shape."""

    row: Parameter
    before: Array
    after: Array

    @property
    def differs(self) -> Mask:
        return ~np.isclose(self.before, self.after, rtol=_SAME, atol=0)

    @property
    def relative_change(self) -> float | None:
        """Where it is the same in all the groups and years that change."""
        changes = ratio(self.after, self.before)[self.differs] - 1
        return float(changes[0]) if np.ptp(changes) < _SAME else None

    @property
    def changes_everywhere(self) -> bool:
        return bool((self.differs | (self.before == 0)).all())


class Effect:
    """What sets one projection's rates and figures apart from another's, over the first one's years."""

    def __init__(self, run: ProjectionRun, baseline: ProjectionRun) -> None:
        self.run, self.baseline = run, baseline
        self._baseline_inputs = Inputs(baseline.setup.values, len(run.year.end))

    @cached_property
    def changed_rows(self) -> list[ChangedRow]:
        def arrays(row: Parameter) -> Iterator[Array]:
            return (np.nan_to_num(inputs.array(row)) for inputs in (self._baseline_inputs, self.run.inputs))

        rows = (ChangedRow(row, *np.broadcast_arrays(*arrays(row))) for row in EFFECT_ROWS)
        return [changed for changed in rows if changed.differs.any()]

    @cached_property
    def obstacle(self) -> Obstacle | None:
        """Why a share of this effect has no meaning."""
        own, other = self.run.setup, self.baseline.setup
        if any(actual(own.values, way.path) != actual(other.values, way.path) for way in herd.METHODS):
            return Obstacle.OTHER_METHOD
        if not self.changed_rows:
            return Obstacle.NO_EFFECT
        return None if have_same_start(self.run, self.baseline) else Obstacle.OTHER_START

    @cached_property
    def limit(self) -> tuple[float, Parameter | None]:
        """The greatest share that leaves every value valid, and the parameter that sets it."""
        limits = [(self._most_share(changed), changed.row) for changed in self.changed_rows]
        return min(limits, key=lambda limit: limit[0], default=(np.inf, None))

    def _most_share(self, changed: ChangedRow) -> float:
        bounds = changed.row.bounds
        if changed.row is herd.DURATION:
            bounds = replace(
                bounds, low=12 / self.run.inputs.herd.steps_per_year - STEP_TOLERANCE, above_low=False
            )
        before, after = changed.before[changed.differs], changed.after[changed.differs]
        rises = after > before
        reach = (np.where(rises, bounds.high, bounds.low) - before) / (after - before)
        is_open = np.where(rises, bounds.below_high, bounds.above_low)
        return float((reach * np.where(is_open, 1 - 1e-6, 1)).min())

    def inputs_at(self, shares: Array) -> Inputs:
        """With a first axis for the shares."""
        return self.run.inputs.with_effect(PartialEffect(self._baseline_inputs, shares[:, None]))

    def break_even(self, years: int, rate: float) -> float | Obstacle:
        """The least share at which the net present value reaches zero."""
        if self.obstacle:
            return self.obstacle
        target = present_value(self.baseline, years, rate)

        def gains(shares: Array) -> Array:
            run = run_set_up(replace(self.run.setup, inputs=self.inputs_at(shares)), Inputs.money_yields)
            return np.broadcast_to(present_value(run, years, rate) - target, shares.shape)

        shares = np.linspace(0, min(MOST_SHARE, self.limit[0]), _SCAN_POINTS)
        found = gains(shares)
        if found[0] >= 0 or not (found >= 0).any():
            return 0.0 if found[0] >= 0 else Obstacle.NEVER_PAYS
        for _zoom in range(_ZOOMS):
            first = max(int((found >= 0).argmax()), 1)
            shares = np.linspace(shares[first - 1], shares[first], _ZOOM_POINTS)
            found = gains(shares)
        first = max(int((found >= 0).argmax()), 1)
        return float(np.interp(0, found[first - 1 : first + 1], shares[first - 1 : first + 1]))


def have_same_start(one: ProjectionRun, other: ProjectionRun) -> bool:
    return bool(np.allclose(one.setup.start, other.setup.start, rtol=_SAME, atol=0))


def flows_of(run: ProjectionRun, years: int) -> Array:
    """Of the first years, with the starting herd bought and the last of those herds sold."""
    money = run.production.money
    assert money
    return project_flows(money.cash_flow[..., :years], money.start_value, money.end_value[..., :years])


def present_value(run: ProjectionRun, years: int, rate: float) -> Array:
    return discounted(flows_of(run, years), rate).sum(axis=-1)
