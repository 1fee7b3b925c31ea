"""Random runs as counts by class, drawn step by step. The cost does not depend on the size of the herd."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from dynmod_qt.model.arrays import Array, Integers
from dynmod_qt.model.chance.luck import Keys
from dynmod_qt.model.chance.rules import ADULTS, MOTHERS, Counts, Odds, Room, Rules, Tally


class CountedHerds:
    """Heads as (class, run)."""

    def __init__(self, rules: Rules, keys: Keys, random: Generator) -> None:
        self._rules, self._random = rules, random
        self._heads = np.zeros((len(rules.group), len(keys)), np.int64)

    def add(self, mean_heads: Array, kind: Integers, occasion: int) -> Counts:
        """Rounds the running total at random, which keeps each class's mean and each whole number."""
        running = np.floor(mean_heads.cumsum(axis=1)[kind].T + self._random.random(len(kind)))
        heads = np.diff(running.astype(np.int64), axis=0, prepend=0)
        self._heads += heads
        return self._by_group(heads)

    def live_a_year(self, odds: Odds, kind: Integers, done: Callable[[float], None]) -> Tally:
        rules, random, heads = self._rules, self._random, self._heads
        steps = rules.herd.steps_per_year
        loss, purchase = odds.loss[kind].T.copy(), odds.purchase[kind].T
        # Most animals stay where they are, so draw those that do not, then why.
        moving_on = (1 - loss) * odds.move[kind].T
        leaving = np.minimum(loss + moving_on, 1)
        moved_among_leaving = np.minimum(moving_on / np.where(leaving > 0, leaving, 1), 1)
        buying = np.flatnonzero(odds.purchase.any(axis=0))
        oldest = rules.last_class[ADULTS]
        mothers = slice(rules.first_class[MOTHERS], rules.last_class[MOTHERS] + 1)
        last_used, runs = rules.last_class_used[kind].T, np.arange(len(kind))
        some_leave_sooner = (rules.last_class_used != rules.last_class).any()
        newborn_skipping = rules.newborn_skipping[kind].T
        parturition = odds.parturition[kind]
        lost, bought = np.zeros_like(heads), np.zeros_like(heads)
        births, culled = np.zeros((2, 2, len(kind)), np.int64)

        for step in range(steps):
            if buying.size:
                purchases = random.poisson(heads[buying] * purchase[buying])
                heads[buying] += purchases
                bought[buying] += purchases
            if rules.herd.exact_ageing:
                gone = heads.copy()
                moving = heads - random.binomial(heads, loss)
            else:
                gone = random.binomial(heads, leaving)
                moving = random.binomial(gone, moved_among_leaving)
            lost += gone - moving
            heads -= gone
            if some_leave_sooner:
                outgrowing = moving[last_used, runs]
                moving[last_used, runs] = 0
                moving[rules.last_class] = outgrowing
            if rules.herd.culls_by_age:
                culled += moving[oldest]
            else:
                heads[oldest] += moving[oldest]
            moving[oldest] = 0
            heads[1:] += moving[:-1]
            if rules.newborn_skipping.any():
                skipping = random.binomial(moving[rules.newborn], newborn_skipping)
                heads[rules.newborn + 1] -= skipping
                heads[rules.newborn + 2] += skipping
            young = self._litters(random.binomial(heads[mothers].sum(axis=0), parturition), odds, kind)
            heads[rules.newborn] = young
            births += young
            done((step + 1) / steps)

        # A year's odds do not change, so the cause of its losses can be drawn once for all its steps.
        deaths = random.binomial(self._by_group(lost), odds.deaths_among_losses[kind])
        offtake = self._by_group(lost - bought) - deaths
        offtake[:, ADULTS] += culled.T
        return Tally(self._by_group(heads), births.T, deaths, offtake)

    def sell_surplus(self, room: Room, kind: Integers, year: int) -> Counts:
        """Sells animals in a random order until the rest fit, and gives those sold as (run, group).

        Tossing a coin for each animal splits that order in two, and the last sale lies in one of the
        halves. So a herd of any size takes a few dozen draws for each class.
        """
        before = self._by_group(self._heads)
        runs = np.flatnonzero(~room.holds(before, kind))
        undecided = self._heads[:, runs]
        self._heads[:, runs] = 0
        # Those kept always fit, and never would with all the undecided, so the last of these is sold.
        while runs.size:
            later_half = self._random.binomial(undecided, 0.5)
            fits = room.holds(self._by_group(self._heads[:, runs] + later_half), kind[runs])
            self._heads[:, runs] += later_half * fits
            undecided = np.where(fits, undecided - later_half, later_half)
            goes_on = undecided.sum(axis=0) > 1
            runs, undecided = runs[goes_on], undecided[:, goes_on]
        return before - self._by_group(self._heads)

    def _litters(self, parturitions: Counts, odds: Odds, kind: Integers) -> Counts:
        """Live young as (sex, run). A litter has one of the two whole sizes around the prolificacy."""
        fraction, whole = np.modf(odds.births.litter_size)
        young = parturitions * whole.astype(np.int64)[kind]
        if fraction.any():
            young += self._random.binomial(parturitions, fraction[kind])
        if (odds.births.share_alive < 1).any():
            young = self._random.binomial(young, odds.births.share_alive[kind])
        females = self._random.binomial(young, odds.births.share_female[kind])
        return np.stack([females, young - females])

    def _by_group(self, heads: Counts) -> Counts:
        return np.add.reduceat(heads, self._rules.first_class).T
