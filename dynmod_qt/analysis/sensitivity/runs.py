"""One result of a scenario, for many values of its parameters at once."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np

from dynmod_qt.analysis.sensitivity.measures import accounts_of, measure
from dynmod_qt.model.appraisal import difference
from dynmod_qt.model.arrays import Array, Integers, Mask
from dynmod_qt.model.exact_calendars import FEWEST_HERDS
from dynmod_qt.model.herd import STEPS_PER_YEAR
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.inputs import Numbers, actual
from dynmod_qt.study.sections.coefficients import REFERENCES
from dynmod_qt.study.sections.herd import DURATION, lasts_a_step
from dynmod_qt.study.sections.proj import cost_paths
from dynmod_qt.study.sensitivity.results import RESULTS
from dynmod_qt.study.sensitivity.varied import COST_COEFFICIENT, Varied
from dynmod_qt.study.values import Values

STEADY_BLOCK = 8192
# Sizes of a block of projections, which bound its memory and the wait for Cancel.
_HERD_YEARS, _HERD_AGES, _HERD_YEAR_AGES = 21_000, 1_500_000, 60_000_000
# With exact ageing, a group's tables for the steps of a year weigh as much as this many months of age.
_MONTHS_OF_TABLES = 36


class Status(IntEnum):
    SOLVED = 0
    INVALID = 1  # values that the scenario's cells would refuse
    NO_SOLUTION = 2  # no stable herd, a herd past counting, or a ratio over zero


@dataclass(frozen=True)
class Outcomes:
    """`results` is NaN wherever `status` is not SOLVED."""

    results: Array
    status: Integers

    def count(self, status: Status) -> int:
        return int(np.count_nonzero(self.status == status))


@dataclass(frozen=True)
class Question:
    """A result of one tab for valid values. `npv` also takes a baseline and a discount rate."""

    values: Values
    model: str
    result: str
    year: int | None = None
    baseline: Values | None = None
    discount: float = 0

    def outcomes(
        self, subjects: Sequence[Varied], draws: Array, progress: Progress = no_progress
    ) -> Outcomes:
        """`draws` has a row for each subject and a column for each herd. NaN keeps the scenario's value."""
        herds, block = draws.shape[1], self._block_size(subjects, draws)
        results, status = np.empty(herds), np.empty(herds, dtype=np.intp)
        for first in range(0, herds, block):
            progress(first / herds)
            part = slice(first, first + block)
            results[part], status[part] = self._block(subjects, draws[:, part])
        return Outcomes(results, status)

    def _block(self, subjects: Sequence[Varied], draws: Array) -> tuple[Array, Integers]:
        herds = draws.shape[1]
        changes = _changes(self.values, subjects, draws)
        if self.baseline is None:
            return self._run(self.values, changes, herds)
        # What the two scenarios have in common is uncertain in both; the rest is the project's own.
        alike = {
            member.path
            for subject in subjects
            for member, ours, theirs in zip(
                subject.members, *map(subject.member_values, (self.values, self.baseline)), strict=True
            )
            if ours == theirs and member is not COST_COEFFICIENT
        }
        with_project, status = self._run(self.values, changes, herds)
        without, other_status = self._run(self.baseline, {path: changes[path] for path in alike}, herds)
        status = np.where(status == Status.SOLVED, other_status, status)
        return np.where(status == Status.SOLVED, difference(with_project, without), np.nan), status

    def _run(self, values: Values, changes: Mapping[str, Array], herds: int) -> tuple[Array, Integers]:
        valid = _are_valid({**values, **changes}, herds)
        results = np.full(herds, np.nan)
        if valid.any():
            numbers = {**values, **{path: drawn[valid] for path, drawn in changes.items()}}
            if (coefficient := numbers.get(COST_COEFFICIENT.path)) is not None:
                numbers |= {path: numbers[path] * coefficient for path in cost_paths(numbers)}
            # Extreme draws overflow, and are then counted among those with no solution.
            with np.errstate(all="ignore"):
                accounts = accounts_of(numbers, self.model, RESULTS[self.result])
                year = self.year if accounts.years else None
                measured = measure(accounts, RESULTS[self.result], year, self.discount)
                results[valid] = np.where(accounts.solved, measured, np.nan)
        solved = np.isfinite(results)
        status = np.select([solved, valid], [Status.SOLVED, Status.NO_SOLUTION], Status.INVALID)
        return np.where(solved, results, np.nan), status

    def _block_size(self, subjects: Sequence[Varied], draws: Array) -> int:
        if self.model != "proj":
            return STEADY_BLOCK
        highest = np.fmax.reduce(draws, axis=1, initial=0)
        longest = {
            member.path: top
            for subject, top in zip(subjects, highest, strict=True)
            for member in subject.members
        }
        return min(
            _projections_in_block(values, longest) for values in (self.values, self.baseline) if values
        )


def _changes(values: Values, subjects: Sequence[Varied], draws: Array) -> dict[str, Array]:
    return {
        member.path: np.where(np.isnan(drawn), np.nan if current is None else current, drawn)
        for subject, drawn in zip(subjects, draws, strict=True)
        for member, current in zip(subject.members, subject.member_values(values), strict=True)
    }


def _are_valid(numbers: Numbers, herds: int) -> Mask:
    """Each value is within its own bounds; these are the checks across values."""
    valid = np.ones(herds, dtype=bool)
    step = actual(numbers, "herd.step")
    checks: dict[str, Callable[[Any], Any]] = {
        **{path: reference.bounds.allow for path, reference in REFERENCES.items() if path in numbers},
        **dict.fromkeys(DURATION.paths, lambda months: lasts_a_step(months, STEPS_PER_YEAR[step])),
    }
    for path, allows in checks.items():
        if isinstance(value := actual(numbers, path), np.ndarray):
            valid &= allows(value)
    return valid


def _projections_in_block(values: Values, longest: Mapping[str, float]) -> int:
    years, per_year = int(actual(values, "proj.years")), STEPS_PER_YEAR[actual(values, "herd.step")]
    size = min(_HERD_YEARS // years, STEADY_BLOCK)
    if actual(values, "herd.ageing") == "exact":
        months = sum(max(values[path], longest.get(path, 0)) + _MONTHS_OF_TABLES for path in DURATION.paths)
        ages = int(months * per_year / 12)
        size = min(size, _HERD_AGES // ages, _HERD_YEAR_AGES // (years * ages))
    return max(size, FEWEST_HERDS)
