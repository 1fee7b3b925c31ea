"""Individual animals that live by known rates, to try the estimators on. It shares no code with them.

Time is continuous, in days, and dates are rounded down. Each event is drawn at a rate above its own
and then kept in proportion (thinning), which is exact for rates that change with age and season.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from dynmod_qt.model.arrays import Array, Integers
from dynmod_qt.records.careers import FEMALE, Careers, Entry, Exit, Labels, Outcome, Parturitions

_YEAR = 365
_EVEN = (1.0,) * 12
_OLDEST_FOUNDER_DAYS = 25 * _YEAR


@dataclass(frozen=True)
class TrueRates:
    """Hazards per year by age band, as (females, males) where both have them. The defaults are illustrative.

    A purchase brings in an animal of the same sex and age as one that is present. `litter_sizes` gives
    the shares of singles, twins and so on. Each `..._by_month` multiplies a hazard, January first.
    """

    age_from_months: Sequence[float] = (0, 6, 12)
    death: Sequence[Sequence[float]] = ((0.45, 0.25, 0.12), (0.5, 0.28, 0.14))
    offtake: Sequence[Sequence[float]] = ((0.1, 0.3, 0.25), (0.25, 1.2, 1.5))
    intake: Sequence[Sequence[float]] = ((0.02, 0.05, 0.04), (0.02, 0.06, 0.08))
    parturition: Sequence[float] = (0, 0, 1.05)
    abortion: Sequence[float] = (0, 0, 0.06)
    litter_sizes: Sequence[float] = (0.8, 0.19, 0.01)
    stillbirth: float = 0.04
    female_at_birth: float = 0.5
    death_by_month: Sequence[float] = _EVEN
    offtake_by_month: Sequence[float] = _EVEN
    parturition_by_month: Sequence[float] = _EVEN
    shortest_interval_days: float = 150

    @property
    def prolificacy(self) -> float:
        return sum(size * share for size, share in enumerate(self.litter_sizes, start=1))

    def with_effect(self, death: float = 1, parturition: float = 1) -> "TrueRates":
        """These rates under a treatment that multiplies the two hazards."""
        return replace(
            self,
            death=[[rate * death for rate in of_sex] for of_sex in self.death],
            parturition=[rate * parturition for rate in self.parturition],
        )


@dataclass(frozen=True)
class Arm:
    """Herds that share their rates and their values in the grouping columns."""

    rates: TrueRates = field(default_factory=TrueRates)
    herds: int = 10
    herd_size: int = 30
    groups: Mapping[str, str] = field(default_factory=dict)


class _Animals(NamedTuple):
    herd: Integers
    sex: Integers
    birth: Array
    entry: Array
    reason: Integers


def _band(rates: TrueRates, age_days: Array) -> Integers:
    return np.digitize(age_days, np.array(rates.age_from_months) * _YEAR / 12) - 1


def _in_month(factors: Sequence[float], time: Array) -> Array:
    month = np.floor(time).astype(int).astype("datetime64[D]").astype("datetime64[M]").astype(int) % 12
    return np.array(factors)[month]


def _stable_herd(rates: TrueRates) -> tuple[float, Array]:
    """The yearly multiplication and the shares by (sex, day of age), by Euler and Lotka's equation."""
    ages = np.arange(0.5, _OLDEST_FOUNDER_DAYS, dtype=float)
    band = _band(rates, ages)
    daily = (np.array(rates.death) + rates.offtake - np.array(rates.intake))[:, band] / _YEAR
    born = np.array([[rates.female_at_birth], [1 - rates.female_at_birth]])
    present = born * np.exp(daily / 2 - np.cumsum(daily, axis=1))
    daughters = (
        present[FEMALE] * np.array(rates.parturition)[band] * rates.prolificacy * (1 - rates.stillbirth)
    )
    low, high = -3.0, 3.0
    for _ in range(45):
        middle = (low + high) / 2
        replaced = (daughters * np.exp(-middle * ages / _YEAR)).sum() > _YEAR
        low, high = (middle, high) if replaced else (low, middle)
    # A shrinking herd keeps the ages of a constant one, or its founders would all be very old.
    shares = present * np.exp(-max(low, 0) * ages / _YEAR)
    return float(np.exp(low)), shares / shares.sum()


def true_growth(rates: TrueRates) -> float:
    """The yearly growth that these rates settle into, seasons aside."""
    multiplication, _shares = _stable_herd(rates)
    return multiplication - 1


@dataclass(frozen=True)
class _Life:
    """The draws for one arm, whose herds multiply the death hazard by their `frailty`."""

    rates: TrueRates
    frailty: Array
    end: float
    random: np.random.Generator

    def founders(self, size: int, start: float) -> _Animals:
        _multiplication, shares = _stable_herd(self.rates)
        herd = np.repeat(np.arange(len(self.frailty)), size)
        sex, age = np.divmod(self.random.choice(shares.size, len(herd), p=shares.ravel()), shares.shape[1])
        birth = start - age - 1 + self.random.random(len(herd))
        return _Animals(
            herd, sex, birth, np.full(len(herd), start), np.full(len(herd), Entry.START_OF_SURVEY)
        )

    def exits(self, animals: _Animals) -> tuple[Array, Integers]:
        rates = self.rates
        death, offtake = np.array(rates.death), np.array(rates.offtake)
        frailty = self.frailty[animals.herd]
        ceiling = frailty * death.max() * max(rates.death_by_month) + offtake.max() * max(
            rates.offtake_by_month
        )
        time, reason = animals.entry.copy(), np.full(len(frailty), Exit.END_OF_SURVEY)
        alive = np.arange(len(time))
        while len(alive):
            time[alive] += self.random.exponential(_YEAR / np.maximum(ceiling[alive], 1e-9))
            alive = alive[time[alive] < self.end]
            now = time[alive]
            cell = animals.sex[alive], _band(rates, now - animals.birth[alive])
            dying = death[cell] * frailty[alive] * _in_month(rates.death_by_month, now)
            leaving = dying + offtake[cell] * _in_month(rates.offtake_by_month, now)
            draw = self.random.random(len(alive)) * ceiling[alive]
            reason[alive[draw < leaving]] = np.where(draw < dying, Exit.DEATH, Exit.OFFTAKE)[draw < leaving]
            alive = alive[draw >= leaving]
        return np.minimum(time, self.end), reason

    def purchases(self, animals: _Animals, until: Array) -> _Animals:
        intake = np.array(self.rates.intake)
        stay = until - animals.entry
        like = np.repeat(np.arange(len(stay)), self.random.poisson(intake.max() * stay / _YEAR))
        time = animals.entry[like] + stay[like] * self.random.random(len(like))
        rate = intake[animals.sex[like], _band(self.rates, time - animals.birth[like])]
        kept = self.random.random(len(like)) * intake.max() < rate
        like, reason = like[kept], np.full(kept.sum(), Entry.PURCHASE)
        return _Animals(animals.herd[like], animals.sex[like], animals.birth[like], time[kept], reason)

    def pregnancies(self, animals: _Animals, until: Array) -> tuple[Integers, Array, Integers]:
        """Each female has a chance at every shortest interval, from a random first one."""
        rates, gap = self.rates, self.rates.shortest_interval_days
        parturition, abortion = (
            np.array(rates.parturition) * gap / _YEAR,
            np.array(rates.abortion) * gap / _YEAR,
        )
        ceiling = max(parturition.max() * max(rates.parturition_by_month) + abortion.max(), 1e-9)
        if ceiling > 1 or gap < 1:
            raise ValueError("shortest_interval_days must be 1 or more, and short enough for these hazards")
        dam = np.flatnonzero(animals.sex == FEMALE)
        time = animals.entry[dam] + gap * (self.random.random(len(dam)) - 1)
        found = [(dam[:0], time[:0], dam[:0])]
        while len(dam):
            time = time + gap * self.random.geometric(ceiling, len(dam))
            dam, time = dam[time < until[dam]], time[time < until[dam]]
            band = _band(rates, time - animals.birth[dam])
            to_term = parturition[band] * _in_month(rates.parturition_by_month, time)
            draw = self.random.random(len(dam)) * ceiling
            kept = draw < to_term + abortion[band]
            kind = np.where(draw < to_term, Outcome.PARTURITION, Outcome.ABORTION)
            found.append((dam[kept], time[kept], kind[kept]))
        dam, time, kind = map(np.concatenate, zip(*found, strict=True))
        return dam, time, kind

    def litters(self, herd: Integers, time: Array, kind: Integers) -> tuple[Integers, Integers, _Animals]:
        rates = self.rates
        young = 1 + self.random.choice(len(rates.litter_sizes), len(time), p=rates.litter_sizes)
        young *= kind == Outcome.PARTURITION
        stillborn = self.random.binomial(young, rates.stillbirth)
        of = np.repeat(np.arange(len(time)), young - stillborn)
        sex = (self.random.random(len(of)) >= rates.female_at_birth).astype(np.intp)
        return (
            young - stillborn,
            stillborn,
            _Animals(herd[of], sex, time[of], time[of], np.full(len(of), Entry.BIRTH)),
        )


def simulate(
    arms: Sequence[Arm],
    *,
    seed: int,
    years: int = 3,
    first_year: int = 2020,
    herd_variation: float = 0,
) -> tuple[Careers, Parturitions]:
    """A survey of whole calendar years. Careers get a `herd` column besides their arm's `groups`.

    `herd_variation` is the coefficient of variation of the death hazard between herds.
    See docs/field-rates.md, How far this is checked.
    """
    random = np.random.default_rng(seed)
    start, end = (
        float((date(year, 1, 1) - date(1970, 1, 1)).days) for year in (first_year, first_year + years)
    )
    lives, events = [], []
    animals_so_far = herds_so_far = 0
    for arm in arms:
        variance = herd_variation**2
        frailty = random.gamma(1 / variance, variance, arm.herds) if variance else np.ones(arm.herds)
        life = _Life(arm.rates, frailty, end, random)
        animals = life.founders(arm.herd_size, start)
        while len(animals.herd):
            until, reason = life.exits(animals)
            dam, time, kind = life.pregnancies(animals, until)
            alive, stillborn, newborn = life.litters(animals.herd[dam], time, kind)
            numbered = animals._replace(herd=animals.herd + herds_so_far)
            lives.append((*numbered, np.minimum(until, end - 1), reason))
            events.append((dam + animals_so_far, time, kind, alive, stillborn))
            animals_so_far += len(until)
            animals = _Animals._make(
                map(np.concatenate, zip(newborn, life.purchases(animals, until), strict=True))
            )
        herds_so_far += arm.herds
    herd, sex, birth, entry, came, left, went = map(np.concatenate, zip(*lives, strict=True))
    dam, time, kind, alive, stillborn = map(np.concatenate, zip(*events, strict=True))
    birth, entry, left, day = (np.floor(moment).astype(np.intp) for moment in (birth, entry, left, time))
    arm_of = np.repeat(np.arange(len(arms)), [arm.herds for arm in arms])[herd]
    groups = {"herd": _names("H", herds_so_far)[herd]}
    groups.update({name: np.array([arm.groups[name] for arm in arms])[arm_of] for name in arms[0].groups})
    names = _names("A", animals_so_far)
    # Rows are numbered as in a sheet, under a line of headings.
    return (
        Careers(names, sex, birth, entry, left, came, went, groups, np.arange(len(names)) + 2),
        Parturitions(
            names[dam], day, kind, alive.astype(float), stillborn.astype(float), np.arange(len(dam)) + 2
        ),
    )


def _names(prefix: str, count: int) -> Labels:
    return np.array([f"{prefix}{number:0{len(str(count))}}" for number in range(1, count + 1)])
