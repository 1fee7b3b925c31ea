"""The production, feed and methane of many steady herds. Each row has what its own figures allow."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from dynmod_qt.model.arrays import Array
from dynmod_qt.model.production import produce
from dynmod_qt.model.year import Year
from dynmod_qt.study.inputs import Inputs
from dynmod_qt.study.sections import nutrition, production
from dynmod_qt.study.sensitivity.results import RESULTS, Accounts, Result

PRODUCTION_KEYS = (
    "production.tlu.stock",
    "production.live_weight_kg.stock",
    "production.meat_kg.offtake",
    "production.meat_kg.production",
    *(f"production.{product.key}" for product in production.PRODUCTS),
    "production.cash_flow",
    "production.margin",
    *(key for key, result in RESULTS.items() if result.is_of_nutrition),
)
FIGURE_PATHS = frozenset(cell.path for cell in (*production.PARAMETERS, *nutrition.PARAMETERS))
_NONE_IF_EMPTY = (
    production.MILKING_DAYS,
    production.DAILY_MILK,
    production.DRAUGHT_DAYS,
    production.EGGS_PER_HEN,
)


def production_keys(paths: Mapping[str, Any]) -> tuple[str, ...]:
    """The results that a table with these columns can have."""
    return tuple(key for key in PRODUCTION_KEYS if _is_possible(RESULTS[key], paths))


def _is_possible(result: Result, paths: Mapping[str, Any]) -> bool:
    has_figures = all(figure.is_in(paths) for figure in result.needs)
    return has_figures and (nutrition.is_asked(paths) or not result.is_of_nutrition)


def production_columns(
    keys: tuple[str, ...], year: Year, numbers: Mapping[str, Any], typed: Mapping[str, Array]
) -> Array:
    """A column for each key. `numbers` have their defaults, and `typed` have NaN where a cell is empty."""
    none = {row.path: np.nan_to_num(numbers[row.path]) for row in _NONE_IF_EMPTY if row.path in numbers}
    inputs = Inputs({**numbers, **none})
    counted = dict.fromkeys(filter(None, (RESULTS[key].counts_in for key in keys)))
    yields = replace(inputs.yields_in(counted, with_money=True), diet=inputs.diet())
    accounts = Accounts(year, produce(year, inputs.herd, yields), np.ones((), bool))
    columns = np.full((len(year.start), len(keys)), np.nan)
    for index, result in enumerate(RESULTS[key] for key in keys):
        if yields.diet or not result.is_of_nutrition:
            given = [
                np.logical_or.reduce([~np.isnan(typed[path]) for path in figure.paths if path in typed])
                for figure in result.needs
            ]
            columns[:, index] = np.where(np.logical_and.reduce(given), result.read(accounts), np.nan)
    return np.where(np.isfinite(columns), columns + 0.0, np.nan)
