"""The interviews that the keepers of simulated herds would give. All rates here are illustrative."""

from dataclasses import replace

import numpy as np

from dynmod_qt.model.hazards import LOWEST_OFFTAKE, crude_offtake
from dynmod_qt.model.herd import ADULT, GROUPS, Herd
from dynmod_qt.model.steady1 import stable_herd
from dynmod_qt.records.careers import Entry, Exit, Outcome, day_numbers
from dynmod_qt.records.interview import Interview
from dynmod_qt.records.simulation import TrueRates
from dynmod_qt.study.values import Values

ADULT_MONTHS = 84  # unused by rates whose offtake holds the old animals
HIGHEST_RATE = 1 - 1e-9


def _species(ages, death, female_offtake, male_offtake, parturition, litter_sizes, interval_days):
    return TrueRates(
        age_from_months=(0, *ages),
        death=(death, death),
        offtake=(female_offtake, male_offtake),
        intake=((0, 0.02, 0.02), (0, 0.02, 0.04)),
        parturition=(0, 0, parturition),
        abortion=(0, 0, 0),
        litter_sizes=litter_sizes,
        shortest_interval_days=interval_days,
    )


_FIVE_TO_NINE = (0, 0, 0, 0, 0.15, 0.2, 0.3, 0.2, 0.15)
SPECIES = {
    "cattle": _species((12, 48), (0.14, 0.05, 0.03), (0, 0.07, 0.14), (0.05, 0.3, 0.25), 0.5, (1,), 330),
    "sheep": _species((6, 14), (0.4, 0.12, 0.1), (0.05, 0.25, 0.28), (0.2, 1.2, 1), 1.05, (0.9, 0.1), 200),
    "goats": _species((6, 14), (0.5, 0.1, 0.13), (0.05, 0.3, 0.36), (0.2, 1, 1.2), 1.2, (0.7, 0.3), 180),
    "pigs": _species((3, 12), (1.4, 0.3, 0.1), (0.6, 1.6, 0.65), (0.8, 2.5, 1.5), 1.4, _FIVE_TO_NINE, 160),
    "poultry": _species((2, 7), (4.5, 1.2, 0.5), (0.2, 1.7, 0.8), (0.3, 3.5, 2), 2.5, _FIVE_TO_NINE, 90),
}


def with_birth_season(rates):
    """Every birth falls in January to March."""
    factor = 365 / 90
    longest_interval = 0.95 * 365 / (factor * rates.parturition[ADULT])
    return replace(
        rates,
        parturition_by_month=(factor,) * 3 + (0,) * 9,
        shortest_interval_days=min(rates.shortest_interval_days, longest_interval),
    )


def durations(rates):
    _birth, weaned, adult = rates.age_from_months
    return np.array([[weaned, adult - weaned, ADULT_MONTHS]] * 2, dtype=float)


def interviews(careers, parturitions, rates, on):
    """One interview for each herd, on the morning of the ISO date `on`, about the 365 days before it."""
    today = day_numbers(on)
    names, herd = np.unique(careers.groups["herd"], return_inverse=True)
    first_days = np.array(rates.age_from_months[1:]) * 365 / 12

    def in_the_year(days):
        return (days >= today - 365) & (days < today)

    def by_herd_and_group(which, day):
        group = 3 * careers.sex + np.digitize(day - careers.birth, first_days)
        return np.bincount((6 * herd + group)[which], minlength=6 * len(names)).reshape(-1, 6).astype(float)

    heads = by_herd_and_group((careers.entry < today) & (careers.stop >= today), today - 0.5)
    deaths, offtake = (
        by_herd_and_group((careers.exit_reason == reason) & in_the_year(careers.exit), careers.exit)
        for reason in (Exit.DEATH, Exit.OFFTAKE)
    )
    bought = (careers.entry_reason == Entry.PURCHASE) & in_the_year(careers.entry)
    purchases = by_herd_and_group(bought, careers.entry)
    recalled = (parturitions.kind == Outcome.PARTURITION) & in_the_year(parturitions.date)
    herd_of_dam = herd[np.searchsorted(careers.animal, parturitions.dam[recalled])]
    litters, born_alive, stillborn = (
        np.bincount(herd_of_dam, weights, len(names)).tolist()
        for weights in (None, parturitions.born_alive[recalled], parturitions.stillborn[recalled])
    )

    def counts(by_group):
        return {(group,): count for group, count in zip(GROUPS, by_group.tolist(), strict=True) if count}

    return [
        Interview(
            today=heads[index].reshape(2, 3),
            parturitions=litters[index],
            born_alive=born_alive[index],
            stillborn=stillborn[index],
            deaths=counts(deaths[index]),
            offtake=counts(offtake[index]),
            purchases=counts(purchases[index]),
            duration_months=durations(rates),
            female_at_birth=rates.female_at_birth,
        )
        for index in range(len(names))
    ]


def survey_rows(told):
    def row(interview):
        flows = {"deaths": interview.deaths, "offtake": interview.offtake, "purchases": interview.purchases}
        return {
            **{
                f"today.{group}": heads
                for group, heads in zip(GROUPS, interview.today.ravel().tolist(), strict=True)
            },
            **{key: getattr(interview, key) for key in ("parturitions", "born_alive", "stillborn")},
            **{
                f"{name}.{group}": counts.get((group,), 0)
                for name, counts in flows.items()
                for group in GROUPS
            },
        }

    return tuple(map(row, told))


def scenario_values(rates):
    """The age groups alone."""
    months = durations(rates).ravel().tolist()
    return Values({f"herd.duration_months.{group}": span for group, span in zip(GROUPS, months, strict=True)})


def true_values(rates):
    """The simulator's hazards in the herd's own terms."""
    period = np.minimum(durations(rates) / 12, 1)
    dying, taken = period * rates.death, period * (np.array(rates.offtake) - rates.intake)
    return {
        "death": -np.expm1(-dying),
        "offtake": crude_offtake(taken, dying),
        "parturition": rates.parturition[ADULT],
        "prolificacy": rates.prolificacy,
        "stillbirth": rates.stillbirth,
    }


def found_values(found, name, part="value"):
    """One part of a rate from each of many interviews, by (herd) or (herd, sex, age group)."""
    if name in found[0].single:
        return np.array([getattr(rates.single[name], part) for rates in found])
    parts = [[getattr(rates.by_group[name][group], part) for group in GROUPS] for rates in found]
    return np.array(parts).reshape(-1, 2, 3)


def steady_growth(found, rates, exact_ageing=False):
    """The females' growth in a daily Steady1. The true rate stands in for one undefined or out of range."""
    ranges = {
        "death": (0, HIGHEST_RATE),
        "offtake": (LOWEST_OFFTAKE, HIGHEST_RATE),
        "parturition": (0, 12),
        "prolificacy": (1, 30),
        "stillbirth": (0, HIGHEST_RATE),
    }
    used = {}
    for name, true in true_values(rates).items():
        values, (lowest, highest) = found_values(found, name), ranges[name]
        used[name] = np.where((values >= lowest) & (values <= highest), values, true)
    herd = Herd(
        steps_per_year=365,
        exact_ageing=exact_ageing,
        duration_months=durations(rates),
        female_at_birth=np.array(rates.female_at_birth),
        culls_by_age=False,
        **used,
    )
    return stable_herd(herd, np.array(100.0)).female_growth
