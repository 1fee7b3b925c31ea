"""The most animals that a keeper keeps (docs/model.md, The ceiling). The last leading axis is the year."""

from dataclasses import dataclass

import numpy as np

from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import total
from dynmod_qt.model.products import DAYS_PER_YEAR

KG_EATEN_BY_A_TLU_DAILY = 6.25


@dataclass(frozen=True)
class Limit:
    """Heads, each weighed by `per_head`, may add up to `most`, which is infinite where there is no limit."""

    most: Array
    per_head: Array

    def in_year(self, year: int) -> "Limit":
        """An axis of length 1 serves every year."""
        most, per_head = np.atleast_1d(self.most), np.array(self.per_head, ndmin=3, copy=None)
        return Limit(
            most[..., min(year, most.shape[-1] - 1)], per_head[..., min(year, per_head.shape[-3] - 1), :, :]
        )


Ceiling = tuple[Limit, ...]


def heads_limit(most: Array) -> Limit:
    return Limit(most, np.ones((1, 2, 3)))


def share_kept(ceiling: Ceiling, heads: Array, year: int) -> Array:
    """The same share of every class is sold: the least that meets each limit."""
    share = np.ones(heads.shape[:-2])
    for limit in (limit.in_year(year) for limit in ceiling):
        load = total(heads * limit.per_head)
        is_over = load > limit.most
        share = np.minimum(share, np.where(is_over, limit.most / np.where(is_over, load, 1), 1))
    return share


def grazed_kg(hectares: Array, kg_per_hectare: Array, usable_share: Array) -> Array:
    """The dry matter that a pasture gives in a year."""
    return hectares * kg_per_hectare * usable_share


def tlu_carried(hectares: Array, kg_per_hectare: Array, usable_share: Array) -> Array:
    return grazed_kg(hectares, kg_per_hectare, usable_share) / (KG_EATEN_BY_A_TLU_DAILY * DAYS_PER_YEAR)
