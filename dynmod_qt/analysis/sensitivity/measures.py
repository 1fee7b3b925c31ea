"""One result, by its key, from the accounts of many herds."""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array, Mask, ratio
from dynmod_qt.model.herd import SEXES, named_groups, total
from dynmod_qt.model.production import Production
from dynmod_qt.model.year import Year


@dataclass(frozen=True)
class Accounts:
    """With `years`, the last leading axis is the year."""

    year: Year
    production: Production
    solved: Mask
    years: int = 0
    solved_offtake: Array | None = None


def measure(accounts: Accounts, key: str, year: int | None = None) -> Array:
    """Over a whole projection, flows are added up, stocks are averaged, and a ratio is that of its sums."""
    first, last = (year - 1, year) if year else (0, accounts.years)

    def span(numbers: Array) -> Array:
        """With a last axis for the years asked."""
        if not accounts.years:
            return np.asarray(numbers)[..., None]
        return np.broadcast_to(numbers, (*np.shape(numbers)[:-1], accounts.years))[..., first:last]

    def summed(numbers: Array) -> Array:
        return span(numbers).sum(axis=-1)

    heads = accounts.year
    name, _dot, part = key.partition(".")
    match name:
        case "productivity":
            return ratio(summed(heads.production), summed(total(heads.mean)))
        case "offtake_rate":
            return ratio(summed(total(heads.offtake)), summed(total(heads.mean)))
        case "growth":
            start, end = span(total(heads.start)), span(total(heads.end))
            return ratio(end[..., -1], start[..., 0]) ** (1 / end.shape[-1]) - 1
        case "births":
            return summed(heads.births[..., SEXES.index(part)] if part else heads.births.sum(axis=-1))
        case "solved_offtake":
            return _of_group(np.asarray(accounts.solved_offtake), part)
        case "start" | "end":
            return span(_of_group(getattr(heads, name), part))[..., 0 if name == "start" else -1]
        case "mean":
            return span(_of_group(heads.mean, part)).mean(axis=-1)
        case "deaths" | "offtake":
            return summed(_of_group(getattr(heads, name), part))

    production = accounts.production
    subject, _dot, line = part.rpartition(".")
    if subject == "sales" and production.money:
        return summed(production.money.sales[line])
    if not subject:
        return summed(
            production.amounts[line] if line in production.amounts else getattr(production.money, line)
        )
    account = production.units.get(subject) or production.own_units[subject.removeprefix("own_units.")]
    if line == "productivity":
        return ratio(summed(account.production), summed(account.stock))
    return span(account.stock).mean(axis=-1) if line == "stock" else summed(getattr(account, line))


def _of_group(by_group: Array, group: str) -> Array:
    """The whole herd if no group is named."""
    return named_groups(by_group)[group] if group else total(by_group)
