"""The two ways to draw random runs, and the yearly accounts that they give."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from dynmod_qt.model.arrays import Integers
from dynmod_qt.model.chance.animals import ListedHerds
from dynmod_qt.model.chance.counts import CountedHerds
from dynmod_qt.model.chance.luck import Keys
from dynmod_qt.model.chance.rules import Rules
from dynmod_qt.model.herd import GROUPS, total
from dynmod_qt.model.year import Year

# Following one animal for a year takes about as long as this many draws of a class's losses.
_DRAWS_PER_ANIMAL = 6
_DRAWS_FOR_BIRTHS = 8
# A sale at the ceiling, for each class or for each animal present.
_DRAWS_TO_SELL_FROM_A_CLASS, _DRAWS_TO_SELL_AN_ANIMAL = 10, 4
_CELLS_AT_ONCE = 100_000
_MOST_LISTED = 1_000_000


@dataclass(frozen=True)
class Method:
    """How runs are drawn, the work that one takes, in draws, and how many to hold in memory at once."""

    herds: type[CountedHerds | ListedHerds]
    work: float
    runs_at_once: int

    @property
    def follows_animals(self) -> bool:
        return self.herds is ListedHerds


def by_counts(rules: Rules) -> Method:
    classes = len(rules.group)
    draws = classes * (1 if rules.herd.exact_ageing else 2) + _DRAWS_FOR_BIRTHS
    selling = classes * _DRAWS_TO_SELL_FROM_A_CLASS if rules.ceiling else 0
    work = rules.years * (rules.herd.steps_per_year * draws + selling)
    return Method(CountedHerds, work, _at_once(rules, classes))


def by_animals(rules: Rules, expected: Year) -> Method:
    """`expected` is PROJ under the same ceiling. Its leading axes are the year, or (kind, year)."""
    # The surplus would hide the animals bought during the year, which are listed like the others.
    offtake = expected.offtake if expected.surplus is None else expected.offtake - expected.surplus
    animals = total(expected.start + expected.imports - np.minimum(offtake, 0))
    animals = animals + 2 * expected.births.sum(axis=-1) + len(GROUPS)
    work = float(animals.sum(axis=-1).mean()) * _DRAWS_PER_ANIMAL
    if rules.ceiling:
        work += float(total(expected.before_surplus).sum(axis=-1).mean()) * _DRAWS_TO_SELL_AN_ANIMAL
    return Method(
        ListedHerds, work if animals.max() < _MOST_LISTED else np.inf, _at_once(rules, animals.max())
    )


def _at_once(rules: Rules, cells: float) -> int:
    return max(1, int(_CELLS_AT_ONCE / max(cells, rules.years)))


def random_years(
    rules: Rules,
    method: Method,
    kinds: Integers,
    keys: Keys,
    random: Generator,
    done: Callable[[float], None],
) -> Year:
    """Accounts with the leading axes (run, year) of `kinds`, which says what kind of year each one is.

    `keys` holds the luck of each run's animals.
    """
    runs, years = kinds.shape
    herds = method.herds(rules, keys, random)
    counts, deaths, offtake, imports, surplus = np.zeros((5, runs, years + 1, len(GROUPS)))
    births = np.zeros((runs, years, 2))
    counts[:, 0] = herds.add(rules.starting_herd(), kinds[:, 0], 0)
    for year, kind in enumerate(kinds.T):

        def part_done(share: float, year: int = year) -> None:
            done((year + share) / years)

        if rules.imports[year].any():
            imports[:, year] = herds.add(rules.imported(year), kind, year + 1)
        tally = herds.live_a_year(rules.odds(year), kind, part_done)
        if rules.ceiling:
            surplus[:, year] = herds.sell_surplus(rules.room(year), kind, year)
        deaths[:, year], offtake[:, year] = tally.deaths, tally.offtake + surplus[:, year]
        counts[:, year + 1], births[:, year] = tally.end - surplus[:, year], tally.births
    start, end, deaths, offtake, imports, surplus = (
        heads[:, :years].reshape(runs, years, 2, 3)
        for heads in (counts, counts[:, 1:], deaths, offtake, imports, surplus)
    )
    return Year(start, end, births, deaths, offtake, imports, surplus if rules.ceiling else None)
