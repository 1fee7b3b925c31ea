"""One result from a run of many herds (docs/sensitivity.md, Results)."""

from dataclasses import replace
from functools import partial

import numpy as np

from dynmod_qt.analysis.herd_runs import run_projection, run_steady
from dynmod_qt.model.appraisal import discounted
from dynmod_qt.model.arrays import Array, ratio
from dynmod_qt.model.production import Yields
from dynmod_qt.study.inputs import Inputs, Numbers
from dynmod_qt.study.sections.production import MEAT, MILK
from dynmod_qt.study.sensitivity.results import Accounts, OverYears, Reader, Result


def accounts_of(numbers: Numbers, model: str, result: Result) -> Accounts:
    """With no more of the production than that result needs."""
    yields = partial(_yields_for, result)
    if model == "proj":
        run = run_projection(numbers, yields)
        return Accounts(run.year, run.production, run.solved, run.year.end.shape[-3])
    steady = run_steady(numbers, model, yields)
    return Accounts(steady.year, steady.production, steady.solved, 0, steady.steady.solved_offtake)


def _yields_for(result: Result, inputs: Inputs) -> Yields:
    if result.is_of_nutrition:
        return replace(inputs.yields_in([MEAT, MILK]), diet=inputs.diet())
    if result.is_money:
        return inputs.money_yields()
    return inputs.yields_in(filter(None, [result.counts_in]), filter(None, [result.own_unit]))


def measure(accounts: Accounts, result: Result, year: int | None = None, discount: float = 0) -> Array:
    """Of one year of a projection, or else of all its years."""
    first, last = (year - 1, year) if year else (0, accounts.years)

    def by_year(read: Reader | None) -> Array:
        assert read
        return in_the_years(np.asarray(read(accounts)))

    def in_the_years(numbers: Array) -> Array:
        if not accounts.years:
            return numbers[..., None]
        return np.broadcast_to(numbers, (*numbers.shape[:-1], accounts.years))[..., first:last]

    numbers = by_year(result.read)
    match result.over_years:
        case OverYears.SUM:
            return numbers.sum(axis=-1)
        case OverYears.MEAN:
            return numbers.mean(axis=-1)
        case OverYears.FIRST:
            return numbers[..., 0]
        case OverYears.LAST:
            return numbers[..., -1]
        case OverYears.RATIO_OF_SUMS:
            return ratio(numbers.sum(axis=-1), by_year(result.read_divisor).sum(axis=-1))
        case OverYears.YEARLY_GROWTH:
            multiplication = ratio(numbers[..., -1], by_year(result.read_divisor)[..., 0])
            return multiplication ** (1 / numbers.shape[-1]) - 1
        case OverYears.AS_ONE_PERIOD:
            return result.read(accounts, lambda amounts: in_the_years(np.asarray(amounts)).sum(axis=-1))
        case OverYears.DISCOUNTED:
            return discounted(numbers, discount).sum(axis=-1)
