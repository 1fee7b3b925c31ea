"""One herd's year and production under the keys of the JSON output."""

from typing import Any

import numpy as np

from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import GROUPS, SEXES
from dynmod_qt.model.production import Account, Production
from dynmod_qt.model.year import Year

ACCOUNT_KEYS = ("stock", "offtake", "imports", "stock_change", "production", "productivity")


def result_tree(year: Year, production: Production) -> dict[str, Any]:
    """Every result as an array, under its keys."""
    tree: dict[str, Any] = {
        "start": by_group(year.start),
        "end": by_group(year.end),
        "mean": by_group(year.mean),
        "births": {sex: year.births[..., index] for index, sex in enumerate(SEXES)},
        "deaths": by_group(year.deaths),
        "offtake": by_group(year.offtake),
        "imports": by_group(year.imports),
        "growth": year.growth,
        "offtake_rate": year.offtake_rate,
        "productivity": year.productivity,
    }
    produced: dict[str, Any] = {name: _account(each) for name, each in production.units.items()}
    produced |= production.amounts
    if production.own_units:
        produced["own_units"] = {name: _account(each) for name, each in production.own_units.items()}
    if money := production.money:
        produced |= {"sales": dict(money.sales), "upkeep": money.upkeep, "cost": money.cost}
        produced |= {"cash_flow": money.cash_flow, "margin": money.margin}
    return tree | ({"production": produced} if produced else {})


def by_group(heads: Array) -> dict[str, Array]:
    return {group: heads[..., index // 3, index % 3] for index, group in enumerate(GROUPS)}


def plain(tree: Any, year: int | None = None) -> Any:
    """Nested arrays as plain numbers and lists, with None for NaN. `year` picks from the last axis."""
    if isinstance(tree, dict):
        return {key: plain(branch, year) for key, branch in tree.items()}
    if isinstance(tree, np.ndarray | np.generic):
        return plain((tree if year is None else tree.ravel()[year % tree.size]).tolist())
    if isinstance(tree, list | tuple):
        return [plain(each) for each in tree]
    if isinstance(tree, float):
        return tree + 0.0 if np.isfinite(tree) else None
    return tree


def _account(account: Account) -> dict[str, Array]:
    return {key: getattr(account, key) for key in ACCOUNT_KEYS}
