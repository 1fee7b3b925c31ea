"""One result of a scenario, for many values of its parameters at once."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np

from dynmod_qt.analysis.herd_runs import MOST_HEADS, run_projection, run_steady, set_up_projection
from dynmod_qt.analysis.sensitivity.measures import Accounts, measure
from dynmod_qt.analysis.sensitivity.years import pooled_years
from dynmod_qt.model.appraisal import difference, discounted, project_flows
from dynmod_qt.model.arrays import Array, Integers, Mask
from dynmod_qt.model.herd import STEPS_PER_YEAR, total
from dynmod_qt.model.production import produce
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.inputs import Numbers, actual
from dynmod_qt.study.sections.coefficients import REFERENCES
from dynmod_qt.study.sections.herd import DURATIONS, lasts_a_step
from dynmod_qt.study.sensitivity.results import RESULTS
from dynmod_qt.study.sensitivity.varied import COST_COEFFICIENT, Varied, cost_paths
from dynmod_qt.study.values import Values

STEADY_BLOCK = 8192
# Sizes of a block of projections, which bound its memory and the wait for Cancel.
_HERD_YEARS, _HERD_STEPS, _HERD_STEP_AGES = 40_000, 4_000_000, 30_000_000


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
        if count := int(valid.sum()):
            numbers = {**values, **{path: drawn[valid] for path, drawn in changes.items()}}
            if not RESULTS[self.result].needs or self.result.startswith("solved_offtake"):
                numbers = {path: value for path, value in numbers.items() if "production." not in path}
            # Extreme draws overflow, and are then counted among those with no solution.
            with np.errstate(all="ignore"):
                accounts = accounts_of(numbers, self.model, count)
                results[valid] = np.where(accounts.solved, self._measure(accounts), np.nan)
        solved = np.isfinite(results)
        status = np.select([solved, valid], [Status.SOLVED, Status.NO_SOLUTION], Status.INVALID)
        return np.where(solved, results, np.nan), status

    def _measure(self, accounts: Accounts) -> Array:
        if self.result == "npv" and (money := accounts.production.money):
            flows = project_flows(money.cash_flow, money.start_value, money.end_value)
            return discounted(flows, self.discount).sum(axis=-1)
        key = self.result
        if number := RESULTS[key].own_unit:
            key = key.replace(f".{number}.", f".{self.values[f'production.own_units.{number}.name']}.")
        return measure(accounts, key, self.year if accounts.years else None)

    def _block_size(self, subjects: Sequence[Varied], draws: Array) -> int:
        if self.model != "proj":
            return STEADY_BLOCK
        highest = np.fmax.reduce(draws, axis=1, initial=0)
        longest = {
            each.path: top for subject, top in zip(subjects, highest, strict=True) for each in subject.members
        }
        return min(_projections_in_block(each, longest) for each in (self.values, self.baseline) if each)


def accounts_of(numbers: Numbers, model: str, herds: int) -> Accounts:
    if model != "proj":
        steady = run_steady(numbers, model)
        return Accounts(steady.year, steady.production, steady.solved, 0, steady.steady.solved_offtake)
    years = int(actual(numbers, "proj.years"))
    if (coefficient := numbers.get(COST_COEFFICIENT.path)) is not None:
        numbers = {**numbers, **{path: numbers[path] * coefficient for path in cost_paths(numbers)}}
    if actual(numbers, "herd.ageing") == "exact":
        run = run_projection(numbers)
        return Accounts(run.year, run.production, run.solved, years)
    setup = set_up_projection(numbers)
    year = pooled_years(setup.herd, setup.start, setup.imports, herds)
    production = produce(year, setup.inputs.yields(), setup.herd.parturition, setup.inputs.number("cost"))
    return Accounts(year, production, setup.usable & (total(year.end) < MOST_HEADS).all(axis=-1), years)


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
        **{each.path: lambda months: lasts_a_step(months, step) for each in DURATIONS},
    }
    for path, allows in checks.items():
        if isinstance(value := actual(numbers, path), np.ndarray):
            valid &= allows(value)
    return valid


def _projections_in_block(values: Values, longest: Mapping[str, float]) -> int:
    years, per_year = int(actual(values, "proj.years")), STEPS_PER_YEAR[actual(values, "herd.step")]
    size = min(_HERD_YEARS // years, _HERD_STEPS // (years * per_year), STEADY_BLOCK)
    if actual(values, "herd.ageing") == "exact":
        months = sum(max(values[each.path], longest.get(each.path, 0)) for each in DURATIONS) / 2
        size = min(size, int(_HERD_STEP_AGES / (max(years, 10) * per_year * months * per_year / 12)))
    return max(size, 1)
