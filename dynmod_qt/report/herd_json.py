"""One herd's year and production under the keys of the JSON output."""

from typing import Any

import numpy as np

from dynmod_qt.analysis.herd_runs import ProjectionRun, SteadyRun
from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import SEXES, named_groups
from dynmod_qt.model.production import Account
from dynmod_qt.report.nutrition import nutrition_tree

ACCOUNT_KEYS = ("stock", "offtake", "imports", "stock_change", "production", "productivity")


def result_tree(run: SteadyRun | ProjectionRun) -> dict[str, Any]:
    """Every result as an array, under its keys."""
    year, production = run.year, run.production
    tree: dict[str, Any] = {
        "start": named_groups(year.start),
        "end": named_groups(year.end),
        "mean": named_groups(year.mean),
        "births": {sex: year.births[..., index] for index, sex in enumerate(SEXES)},
        "deaths": named_groups(year.deaths),
        "offtake": named_groups(year.offtake),
        "imports": named_groups(year.imports),
        "growth": year.growth,
        "offtake_rate": year.offtake_rate,
        "productivity": year.productivity,
    }
    if isinstance(run, ProjectionRun):
        tree["surplus"] = named_groups(np.zeros_like(year.end) if year.surplus is None else year.surplus)
    produced: dict[str, Any] = {name: _account(account) for name, account in production.units.items()}
    produced |= production.amounts
    if production.own_units:
        produced["own_units"] = {name: _account(account) for name, account in production.own_units.items()}
    if money := production.money:
        produced |= {"sales": dict(money.sales), "upkeep": money.upkeep, "cost": money.cost}
        produced |= {"cash_flow": money.cash_flow, "margin": money.margin}
    if unused := run.inputs.nutrition_obstacle():
        tree["nutrition"] = {"error": unused}
    if not produced:
        return tree
    per_female = {key: amount for key, amount in vars(run.inputs.per_female()).items() if amount is not None}
    return tree | {"production": produced | {"per_female": per_female}} | nutrition_tree(production)


def _account(account: Account) -> dict[str, Array]:
    return {key: getattr(account, key) for key in ACCOUNT_KEYS}
