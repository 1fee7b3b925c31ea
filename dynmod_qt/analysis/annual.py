"""Runs the annual age classes on a scenario's valid values."""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.errors import NoSolutionError
from dynmod_qt.model.annual import (
    AnnualHerd,
    BackwardProjection,
    StableAges,
    project_backward,
    project_forward,
    stable_ages,
)
from dynmod_qt.model.annual.herd import SEXES
from dynmod_qt.model.arrays import Array
from dynmod_qt.study.age_lists import as_rows, by_age
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.sections import annual
from dynmod_qt.study.sections.annual import CASTRATION, DEATH, FECUNDITY, RATES, SALES, START
from dynmod_qt.study.values import Rows, Values
from dynmod_qt.text.language import _


@dataclass(frozen=True, eq=False)
class AnnualRun:
    herd: AnnualHerd
    stable: StableAges
    starts_stable: bool
    too_old: float  # animals of the starting herd that have no class
    forward: dict[str, Array]
    backward: BackwardProjection


def _numbers(rows: Rows, column: str) -> Array:
    return np.array([cell or 0 for cell in by_age(rows, column)], dtype=float)


def annual_herd(values: Values) -> AnnualHerd:
    rows = values[RATES.path]
    death = {sex: rates for sex in SEXES if len(rates := _numbers(rows, DEATH[sex].path))}
    return AnnualHerd(
        fecundity=_numbers(rows, FECUNDITY.path),
        death=death,
        sales={sex: _numbers(rows, SALES[sex].path) for sex in death},
        castration=_numbers(rows, CASTRATION.path),
        female_at_birth=actual(values, annual.FEMALE_AT_BIRTH.path),
        plain=actual(values, annual.COEFFICIENTS.path) == "plain",
    )


def with_female_rates(rows: Rows, herd: AnnualHerd) -> Rows:
    """The table with this herd's females, and its other columns as they were typed."""
    lists = {column.path: by_age(rows, column.path) for column in RATES.columns}
    females = {
        FECUNDITY.path: herd.fecundity,
        DEATH["F"].path: herd.death["F"],
        SALES["F"].path: herd.sales["F"],
    }
    return as_rows(
        lists | {column: np.asarray(rates).tolist() for column, rates in females.items() if lists[column]}
    )


def run_annual(values: Values) -> AnnualRun:
    herd = annual_herd(values)
    stable = stable_ages(herd, actual(values, annual.SIZE.path))
    if stable is None:
        raise NoSolutionError(
            _(
                "No female lives to have a daughter, so there is no stable herd. "
                "Enter young per female at an age that females reach."
            )
        )
    typed = {sex: _numbers(values.get(START.path) or (), sex) for sex in SEXES}
    starts_stable = not any(map(len, typed.values()))
    start = (
        stable.structure if starts_stable else {sex: herd.by_class(sex, typed[sex]) for sex in herd.classes}
    )
    years_back = int(actual(values, annual.YEARS_BACK.path))
    if starts_stable and years_back:
        # Inverting the matrix magnifies rounding errors, and a stable herd's past is known without it.
        backward = BackwardProjection(
            start["F"] / stable.multiplication ** np.arange(years_back + 1)[:, None]
        )
    elif years_back:
        backward = project_backward(herd, start["F"], years_back)
    else:
        backward = BackwardProjection(start["F"][None])
    return AnnualRun(
        herd=herd,
        stable=stable,
        starts_stable=starts_stable,
        too_old=float(sum(heads[herd.classes.get(sex, 0) :].sum() for sex, heads in typed.items())),
        forward=project_forward(herd, start, int(actual(values, annual.YEARS.path))),
        backward=backward,
    )
