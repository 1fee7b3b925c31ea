"""Many random runs of one scenario's projection, through its bad years."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dynmod_qt.analysis.effect import Effect
from dynmod_qt.analysis.herd_runs import ProjectionRun
from dynmod_qt.errors import InputError, Problem
from dynmod_qt.model.arrays import Array, Integers, Mask
from dynmod_qt.model.chance.rules import Rules
from dynmod_qt.model.chance.runs import Method, by_animals, by_counts, random_years
from dynmod_qt.model.herd import FEMALE, total
from dynmod_qt.model.production import produce
from dynmod_qt.progress import Progress, no_progress, part_of
from dynmod_qt.study.inputs import Inputs, Strike
from dynmod_qt.study.sections import risk
from dynmod_qt.study.sections.proj import COST, YEARLY_COST, reference_of
from dynmod_qt.study.values import Row, Values, section_of
from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import WHOLE

_MOST_WHOLE_HEADS = 1e12
MOST_WORK = 2e10
"""In draws: some minutes."""
_SHORT_WORK = 5e7
_MOST_PAIRED_WORK = 3e5  # in one run: about 1,000 goats for 20 years
_MOST_CELLS_KEPT = 500_000
_MOST_DOUBTED_CELLS = 20_000
_ANIMALS, _BAD_YEARS, _EFFECT = 0, 1, 2


@dataclass(frozen=True)
class RandomRuns:
    """Arrays are (run, year), and hold the end of each year. Money is None without prices."""

    expected: ProjectionRun
    """PROJ itself, with no bad years."""
    seed: int
    threshold: float
    bad_years: Sequence[Row]
    struck: Mask
    """(run, year, bad year)."""
    size: Array
    has_female: Mask
    cash_before_cost: Array | None
    """Before the costs that do not depend on the herd."""
    start_value: Array | None
    """Of year 1 alone."""
    end_value: Array | None

    @cached_property
    def cash_flow(self) -> Array | None:
        cost = self.expected.inputs.project().cost
        return None if self.cash_before_cost is None else self.cash_before_cost - cost

    @property
    def below_threshold(self) -> Array:
        """The chance of having been below the threshold by the end of each year."""
        return self._by_then(self.size < self.threshold)

    @property
    def died_out(self) -> Array:
        """The chance of having been left with no female by the end of each year."""
        return self._by_then(~self.has_female)

    def _by_then(self, happens: Mask) -> Array:
        # A pen that waits for its first animals has lost none.
        stocked = np.logical_or.accumulate(opening_sizes(self.expected) > 0)
        return np.logical_or.accumulate(happens & stocked, axis=1).mean(axis=0)


def opening_sizes(run: ProjectionRun) -> Array:
    """The herd at the start of each year, with that year's imports."""
    return total(run.year.start + run.year.imports)


def standard_error(by_run: Array) -> Array:
    """Of the mean over the first axis. NaN for a single run."""
    runs = len(by_run)
    return by_run.std(axis=0) / np.sqrt(runs - 1) if runs > 1 else np.full(by_run.shape[1:], np.nan)


def strikes(bad_years: Sequence[Row], runs: int, years: int, seed: int) -> Mask:
    """(run, year, bad year). The draws depend on a bad year's name alone, so scenarios share them."""
    struck = np.zeros((runs, years, len(bad_years)), bool)
    for index, row in enumerate(bad_years):
        name = risk.bad_year_key(row).encode(errors="replace")
        random = np.random.default_rng([seed, _BAD_YEARS, *name])
        struck[..., index] = float(row[risk.PROBABILITY.path]) > random.random((years, runs)).T
    return struck


@dataclass(frozen=True)
class Doubt:
    """Each run has its own share of the effect, from the triangle (low, 1, high)."""

    effect: Effect
    low: float
    high: float

    def shares(self, runs: int, seed: int) -> Array:
        return np.random.default_rng([seed, _EFFECT]).triangular(self.low, 1, self.high, runs)


@dataclass(frozen=True)
class _Block:
    """Runs that are drawn together. `kinds` is (run, year), and `inputs` has the same leading axes."""

    rules: Rules
    kinds: Integers
    inputs: Inputs


class Simulation:
    """`expected` is the projection of `values`, whose risk section is valid."""

    def __init__(self, expected: ProjectionRun, values: Values, doubt: Doubt | None = None) -> None:
        self.expected, self.values, self.doubt = expected, values, doubt
        self.bad_years = risk.bad_years(values)
        # A kind of year is a set of bad years that strike together, one bit each.
        self._bits = 1 << np.arange(len(self.bad_years))
        kinds = np.arange(2 ** len(self._bits))
        inputs = self._struck(expected.inputs, (kinds[:, None, None] & self._bits) > 0)
        self.rules = self._rules(inputs, len(kinds))
        self.by_counts, self.by_animals = by_counts(self.rules), by_animals(self.rules, expected.year)

    def block(self, struck: Mask, shares: Array | None) -> _Block:
        """`shares` holds each run's share of the effect, where that is in doubt."""
        if self.doubt is None or shares is None:
            return _Block(self.rules, struck @ self._bits, self._struck(self.expected.inputs, struck))
        inputs = self._struck(self.doubt.effect.inputs_at(shares), struck)
        own_kind = np.broadcast_to(np.arange(len(shares))[:, None], struck.shape[:2])
        return _Block(self._rules(inputs, len(shares)), own_kind, inputs)

    def _struck(self, inputs: Inputs, struck: Mask) -> Inputs:
        """`struck` is (..., year, bad year)."""
        return inputs.struck_by(Strike(row, struck[..., index]) for index, row in enumerate(self.bad_years))

    def _rules(self, inputs: Inputs, kinds: int) -> Rules:
        return Rules(inputs.herd, kinds, self.expected.setup.start, inputs.imports(), inputs.ceiling())

    def quickest(self, runs: int) -> Method:
        """Short jobs follow animals all the same, so that they give the very figures of a comparison."""
        listed = self.by_animals.work < max(self.by_counts.work, _SHORT_WORK / runs)
        return self.by_animals if listed else self.by_counts


def paired_methods(simulations: Sequence[Simulation], runs: int, most_work: float) -> list[Method]:
    """Only herds followed animal by animal share their luck, which matters most in small ones."""
    work = max(simulation.by_animals.work for simulation in simulations)
    if work < _MOST_PAIRED_WORK and work * runs < most_work:
        return [simulation.by_animals for simulation in simulations]
    return [simulation.quickest(runs) for simulation in simulations]


def random_runs(
    simulation: Simulation,
    method: Method,
    runs: int,
    seed: int,
    progress: Progress = no_progress,
    most_work: float = MOST_WORK,
) -> RandomRuns:
    """Raises InputError past a limit."""
    expected, bad_years, years = simulation.expected, simulation.bad_years, simulation.rules.years
    _require_within_limits(expected, method, runs, most_work)
    struck = strikes(bad_years, runs, years, seed)
    random = np.random.default_rng([seed, _ANIMALS])
    keys = random.integers(2**64, size=runs, dtype=np.uint64)
    size, has_female = np.zeros((runs, years)), np.zeros((runs, years), bool)
    priced = expected.production.money is not None
    cash_flow, start_value, end_value = (np.zeros((runs, width)) for width in (years, 1, years))
    shares = simulation.doubt.shares(runs, seed) if simulation.doubt else None
    at_once = (
        min(method.runs_at_once, _MOST_DOUBTED_CELLS // years) if simulation.doubt else method.runs_at_once
    )
    firsts = range(0, runs, at_once)
    for index, first in enumerate(firsts):
        part, done = slice(first, first + at_once), part_of(progress, index, len(firsts))
        block = simulation.block(struck[part], None if shares is None else shares[part])
        year = random_years(block.rules, method, block.kinds, keys[part], random, done)
        size[part], has_female[part] = total(year.end), year.end[..., FEMALE, :].any(axis=-1)
        inputs = block.inputs
        project = replace(inputs.project(), cost=0.0)
        if priced and (money := produce(year, inputs.herd, inputs.money_yields(), project).money):
            cash_flow[part], end_value[part] = money.cash_flow, money.end_value
            start_value[part] = money.start_value[:, :1]

    first_herd = next((heads for heads in opening_sizes(expected) if heads), 0)
    # Rounded, or half of a steady herd of 40 could be a hair above 20.
    threshold = float(simulation.values.get(risk.THRESHOLD.path, round(first_herd / 2, 6)))
    amounts = (cash_flow, start_value, end_value) if priced else (None, None, None)
    return RandomRuns(expected, seed, threshold, bad_years, struck, size, has_female, *amounts)


_recent: deque[tuple[object, RandomRuns]] = deque(maxlen=8)


def recent_or_new_runs(
    simulation: Simulation,
    method: Method,
    runs: int,
    seed: int,
    progress: Progress,
    most_work: float = MOST_WORK,
) -> RandomRuns:
    """As `random_runs`, but a new cost or discount rate, or an edit elsewhere, draws nothing anew."""
    _require_within_limits(simulation.expected, method, runs, most_work)
    doubt = simulation.doubt
    doubted = doubt and (doubt.low, doubt.high, dict(doubt.effect.baseline.setup.values))
    drawn_values = {path: value for path, value in simulation.values.items() if _changes_the_draws(path)}
    asked = (drawn_values, doubted, method, runs, seed)
    for earlier, drawn in list(_recent):
        if earlier == asked:
            return replace(drawn, expected=simulation.expected)
    drawn = random_runs(simulation, method, runs, seed, progress, most_work)
    if drawn.size.size <= _MOST_CELLS_KEPT:
        _recent.append((asked, drawn))
    return drawn


def _changes_the_draws(path: str) -> bool:
    fixed_costs_and_settings = (COST.path, YEARLY_COST.path, risk.RUNS.path, risk.SEED.path)
    return section_of(path) != "appraisal" and reference_of(path) not in fixed_costs_and_settings


def _require_within_limits(expected: ProjectionRun, method: Method, runs: int, most_work: float) -> None:
    # Bad years only shrink a herd, so PROJ bounds the mean of the runs.
    too_large = np.maximum(opening_sizes(expected), total(expected.year.end)) > _MOST_WHOLE_HEADS
    if too_large.any():
        raise InputError(
            _(
                "The herd passes {most} heads in year {year}, too many for random runs. "
                "Shorten the projection, raise offtake or start with fewer animals.",
                most=WHOLE(_MOST_WHOLE_HEADS),
                year=too_large.argmax() + 1,
            )
        )
    if method.work * runs > most_work:
        message = _(
            "{runs} runs of this herd would take too long: the most is {most}. "
            "Ask for fewer, or choose pooled ageing, a longer time step or fewer years.",
            runs=WHOLE(runs),
            most=WHOLE(most_work // method.work),
        )
        raise InputError(Problem(message, risk.RUNS.path))
