"""Random runs animal by animal, from one event to the next. The cost does not depend on the time step."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from dynmod_qt.model.arrays import Array, Integers
from dynmod_qt.model.chance.luck import Draw, Keys, branch, exponential, uniform
from dynmod_qt.model.chance.rules import MOTHERS, OLD_MALES, Counts, Odds, Room, Rules, Tally
from dynmod_qt.model.herd import GROUPS

# How an animal came to be in its class, which says what it does in the step of its coming.
PRESENT, AGED, BOUGHT = 0, 1, 2


class Animals(NamedTuple):
    """One element an animal, found in class `place` after `step` steps of the year.

    An event happens when the hazards that the animal has met add up to its allowance, an exponential draw.
    """

    run: Integers
    place: Integers
    step: Integers
    came: NDArray[np.int8]
    key: Keys
    first_key: Keys
    """`key` changes at each parturition, and a scenario with more of them must not change her sale."""
    loss_allowance: Array
    move_allowance: Array
    parturition_allowance: Array

    def take(self, which: Integers) -> "Animals":
        return Animals._make(column[which] for column in self)


def _joined(parts: Sequence[Animals]) -> Animals:
    return Animals._make(map(np.concatenate, zip(*parts, strict=True)))


def _hazard(probability: Array) -> Array:
    """Of a step's event, kept finite and above zero so that allowances can be divided by it."""
    return np.maximum(-np.log1p(-np.minimum(probability, 1 - 2**-53)), 1e-100)


def _ranks(sizes: Integers) -> tuple[Integers, Integers]:
    """For sets of those sizes laid end to end, each member's set and its rank in it."""
    owner = np.repeat(np.arange(len(sizes)), sizes)
    return owner, np.arange(len(owner)) - (sizes.cumsum() - sizes)[owner]


def _classes_at(points: Array, kind: Integers, running: Array) -> Integers:
    """Where each point falls in its kind's row of running totals."""
    kinds, classes = running.shape
    # Complex numbers sort by their real part first, so one search serves every row, with no rounding.
    all_rows = (np.arange(kinds)[:, None] + 1j * running).ravel()
    return all_rows.searchsorted(kind + 1j * points, "right") - kind * classes


class ListedHerds:
    """The living animals of all the runs, in one list."""

    def __init__(self, rules: Rules, keys: Keys, random: Generator) -> None:
        self._rules, self._keys, self._random = rules, keys, random
        nobody = np.zeros(0, np.intp)
        self._living = [self._new(nobody, nobody, nobody, keys[:0])]

    def add(self, mean_heads: Array, kind: Integers, occasion: int) -> Counts:
        """Picks animals one head apart along the running total, from a random first point."""
        keys, running = branch(self._keys, occasion), mean_heads.cumsum(axis=1)
        runs, heads = kind.argsort(kind="stable"), running[kind, -1]
        turn, number = _ranks(np.ceil(heads[runs]).astype(np.intp))
        points = uniform(keys, Draw.ROUNDING)[runs[turn]] + number
        inside = points < heads[runs[turn]]
        turn, run = turn[inside], runs[turn[inside]]
        place = _classes_at(points[inside], kind[run], running)
        # An animal is known by its rank in its group, whatever the other groups hold.
        group = self._rules.group[place]
        cells = turn * len(GROUPS) + group
        rank = np.arange(len(cells)) - cells.searchsorted(cells)
        animals = self._new(run, place, 0 * run, branch(branch(keys[run], group), rank))
        self._living.append(animals)
        return self._count(animals.run, animals.place)

    def live_a_year(self, odds: Odds, kind: Integers, done: Callable[[float], None]) -> Tally:
        end, deaths, offtake = np.zeros((3, len(kind), len(GROUPS)), np.int64)
        tally = Tally(end, np.zeros((len(kind), 2), np.int64), deaths, offtake)
        animals = _joined(self._living)
        self._living = [animals.take(np.zeros(0, np.intp))]
        while animals.run.size:
            animals = _joined(list(self._next_events(animals, odds, kind[animals.run], tally)))
            done(0)
        return tally

    def sell_surplus(self, room: Room, kind: Integers, year: int) -> Counts:
        """Sells animals in order of their luck until the rest fit, and gives those sold as (run, group)."""
        animals = _joined(self._living)
        heads = self._count(animals.run, animals.place)
        is_over = ~room.holds(heads, kind)
        at_risk = np.flatnonzero(is_over[animals.run])
        luck = uniform(branch(animals.first_key[at_risk], Draw.SALE), year)
        queue = at_risk[np.lexsort((luck, animals.run[at_risk]))]
        run, group = animals.run[queue], self._rules.group[animals.place[queue]]
        # The end of a run's queue is sold first, so an animal stays if it fits with those ahead of it.
        queued = heads * is_over[:, None]
        in_earlier_runs = queued.cumsum(axis=0) - queued
        with_those_ahead = np.eye(len(GROUPS), dtype=np.int64)[group].cumsum(axis=0) - in_earlier_runs[run]
        sold = queue[~room.holds(with_those_ahead, kind[run])]
        self._living = [animals.take(np.delete(np.arange(len(animals.run)), sold))]
        return self._count(animals.run[sold], animals.place[sold])

    def _new(self, run: Integers, place: Integers, step: Integers, key: Keys, came: int = PRESENT) -> Animals:
        allowances = (exponential(key, draw) for draw in (Draw.LOSS, Draw.MOVE + place, Draw.PARTURITION))
        return Animals(run, place, step, np.full(len(run), came, np.int8), key, key, *allowances)

    def _next_events(self, animals: Animals, odds: Odds, kind: Integers, tally: Tally) -> Iterator[Animals]:
        """Follows each animal to its loss, its next group or the year's end. Yields those still to follow."""
        rules, run, place = self._rules, animals.run, animals.place
        counts_age, group, steps = rules.counts_age[place], rules.group[place], rules.herd.steps_per_year
        cell = kind * len(rules.group) + place
        loss_hazard, move_hazard = (_hazard(chance).ravel()[cell] for chance in (odds.loss, odds.move))
        until_lost = self._wait(animals.loss_allowance, loss_hazard)
        if rules.herd.exact_ageing:
            until_moving = np.where(counts_age, rules.last_class_used[kind, group] + 1 - place, steps + 1)
        else:
            until_moving = self._wait(animals.move_allowance, move_hazard)
        stay = np.minimum(np.minimum(until_lost, until_moving), steps - animals.step)
        is_lost, leaves = until_lost == stay, np.minimum(until_lost, until_moving) == stay
        animals.loss_allowance[:] -= stay * loss_hazard
        animals.move_allowance[:] -= stay * move_hazard

        lost = np.flatnonzero(is_lost)
        dies = uniform(animals.key[lost], Draw.CAUSE) < odds.deaths_among_losses[kind[lost], group[lost]]
        moving, adult = leaves & ~is_lost, (group == MOTHERS) | (group == OLD_MALES)
        taken = np.concatenate([lost[~dies], np.flatnonzero(moving & adult)])
        tally.deaths[:] += self._count(run[lost[dies]], place[lost[dies]])
        tally.offtake[:] += self._count(run[taken], place[taken])
        yield from self._births(animals, np.flatnonzero(group == MOTHERS), stay - leaves, odds, kind, tally)
        if odds.purchase.any():
            yield self._purchases(animals, stay, odds.purchase.ravel()[cell], tally)

        which = np.flatnonzero(~leaves)
        kept = animals.take(which)
        kept.place[:] += counts_age[which] * stay[which]
        kept.step[:], kept.came[:] = 0, PRESENT
        self._living.append(kept)
        tally.end[:] += self._count(kept.run, kept.place)
        which = np.flatnonzero(moving & ~adult)
        yield self._aged(animals.take(which), stay[which], kind[which])

    def _aged(self, animals: Animals, stay: Integers, kind: Integers) -> Animals:
        rules = self._rules
        last = rules.last_class[rules.group[animals.place]] if rules.herd.exact_ageing else animals.place
        place = last + 1
        for newborn, share in zip(rules.newborn, rules.newborn_skipping.T, strict=True):
            if share.any():
                place += (animals.place == newborn) & (uniform(animals.key, Draw.SKIP) < share[kind])
        animals.came[:] = AGED
        allowance = exponential(animals.key, Draw.MOVE + place)
        return animals._replace(place=place, step=animals.step + stay, move_allowance=allowance)

    def _purchases(self, animals: Animals, stay: Integers, rate: Array, tally: Tally) -> Animals:
        """Negative offtake brings in animals of the same age as those present."""
        random, first = self._random, (animals.came == BOUGHT).astype(np.intp)
        like = np.repeat(np.arange(len(stay)), random.poisson((stay - first) * rate))
        delay = random.integers(first[like], stay[like])
        run, place = animals.run[like], animals.place[like]
        place += self._rules.counts_age[place] * delay
        tally.offtake[:] -= self._count(run, place)
        keys = random.integers(2**64, size=len(like), dtype=np.uint64)
        return self._new(run, place, animals.step[like] + delay, keys, BOUGHT)

    def _births(
        self,
        animals: Animals,
        females: Integers,
        steps_lived: Integers,
        odds: Odds,
        kind: Integers,
        tally: Tally,
    ) -> Iterator[Animals]:
        """A female can give birth at each count that finds her adult, from her coming of age."""
        hazards, allowance = _hazard(odds.parturition), animals.parturition_allowance
        step = animals.step[females] - (animals.came[females] == AGED)
        while females.size:
            hazard, chances = hazards[kind[females]], animals.step[females] + steps_lived[females] - step
            wait = self._wait(allowance[females], hazard, most=chances)
            allowance[females] -= chances * hazard
            females, step = females[wait <= chances], (step + wait)[wait <= chances]
            key = animals.key[females]
            yield self._litters(
                animals.run[females], step, branch(key, Draw.LITTER), odds, kind[females], tally
            )
            animals.key[females] = key = branch(key, Draw.NEXT_PARTURITION)
            allowance[females] = exponential(key, Draw.PARTURITION)

    def _litters(
        self, run: Integers, step: Integers, keys: Keys, odds: Odds, kind: Integers, tally: Tally
    ) -> Animals:
        sizes = (odds.births.litter_size[kind] + uniform(keys, Draw.LITTER_SIZE)).astype(np.intp)
        litter, rank = _ranks(sizes)
        key = branch(keys[litter], Draw.MOVE + rank)
        alive = uniform(key, Draw.BORN_ALIVE) < odds.births.share_alive[kind[litter]]
        litter, key = litter[alive], key[alive]
        sex = (uniform(key, Draw.SEX) > odds.births.share_female[kind[litter]]).astype(np.intp)
        tally.births[:] += np.bincount(2 * run[litter] + sex, minlength=tally.births.size).reshape(-1, 2)
        return self._new(run[litter], self._rules.newborn[sex], step[litter], key)

    def _wait(self, allowance: Array, hazard: Array, most: Integers | None = None) -> Integers:
        """The step, from 1, in which an event first happens, or one past `most` (by default a year)."""
        steps = np.minimum(allowance / hazard, self._rules.herd.steps_per_year if most is None else most)
        return np.maximum(steps, 0).astype(np.intp) + 1

    def _count(self, run: Integers, place: Integers) -> Counts:
        cells = run * len(GROUPS) + self._rules.group[place]
        return np.bincount(cells, minlength=len(self._keys) * len(GROUPS)).reshape(-1, len(GROUPS))
