"""Interviews of simulated herds: how often the 95 % intervals cover the truth. Rates are illustrative.

Usage: python benchmarks/interview.py [plain] [unsuited] [large] [speed]
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
from timing import best_seconds

from dynmod_qt.records.estimate import Z
from dynmod_qt.records.interview import interview_rates
from dynmod_qt.records.simulation import Arm, simulate, true_growth

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.records.interviews import (
    SPECIES,
    found_values,
    interviews,
    steady_growth,
    true_values,
    with_birth_season,
)

SIZES = (10, 30, 100)
DATES = ("2022-02-15", "2022-05-01", "2022-11-01")  # in, just after and long after the birth season
HERDS = {10: 1500, 30: 1000, 100: 500}
FEWEST_HERDS = 100
YOUNG = (("FJ",), ("MJ",))


def small_herds(rates, size, arms=None, herd_variation=0):
    """For each date, the herds that began their year within a third of `size` and still have an animal."""
    arms = arms or [Arm(rates, HERDS[size], size)]
    records = simulate(arms, seed=size, years=3, herd_variation=herd_variation)
    for date in DATES:
        herds = [
            herd for herd in interviews(*records, rates, date) if abs(herd.start_size - size) <= size / 3
        ]
        if len(herds) < FEWEST_HERDS:
            continue
        # The mean yield at each starting size, which also counts the herds that died out.
        line = np.polyfit([herd.start_size for herd in herds], [herd.yielded for herd in herds], 1)
        herds = [herd for herd in herds if herd.size > 0]
        yield herds, np.polyval(line, [herd.start_size for herd in herds])


def normal_interval(herd):
    margin = Z * np.sqrt(herd.born_alive**2 / max(herd.parturitions, 1) + herd.total_deaths)
    return herd.yielded - margin, herd.yielded + margin


def yield_covered(herds, truth, interval=lambda herd: herd.yield_interval()):
    low, high = np.array([interval(herd) for herd in herds]).T
    return (low <= truth) & (truth <= high)


def rate_coverage(found, name, true):
    """In percent, by group where the rate has groups, among the herds where it is defined."""
    low, high = found_values(found, name, "low"), found_values(found, name, "high")
    return 100 * ((low <= true) & (true <= high)).sum(axis=0) / np.isfinite(low).sum(axis=0)


def span(values):
    return f"{np.min(values):.0f}-{np.max(values):.0f}"


def birth_patterns(rates):
    return {"even": rates, "season": with_birth_season(rates)}


def large_herd(rates):
    """Its interviews in its seventh year."""
    records = simulate([Arm(rates, 1, 100_000 if rates.prolificacy < 2 else 20_000)], seed=1, years=7)
    return [interviews(*records, rates, date.replace("2022", "2026"))[0] for date in DATES]


def plain():
    print("Coverage in %, lowest to highest over dates and groups. Percentiles 10, 50, 90 of growth's error.")
    for species, even in SPECIES.items():
        for births, rates in birth_patterns(even).items():
            # A season delays first parturitions, so the growth that it gives has to be simulated.
            growth = (
                true_growth(even)
                if births == "even"
                else np.mean([herd.growth for herd in large_herd(rates)])
            )
            for size in SIZES:
                print(f"{species} {births} {size}: {plain_line(rates, size, growth)}", flush=True)


def plain_line(rates, size, growth):
    ours, normal, widths, found, without_births = [], [], [], [], []
    by_rate = {name: [] for name in true_values(rates)}
    for herds, truth in small_herds(rates, size):
        covered = yield_covered(herds, truth)
        ours.append(100 * covered.mean())
        normal.append(100 * yield_covered(herds, truth, normal_interval).mean())
        widths += [np.ptp(herd.yield_interval()) for herd in herds]
        without_births += list(covered[[herd.born_alive == 0 for herd in herds]])
        of_date = [interview_rates(herd) for herd in herds]
        found += of_date
        for name, true in true_values(rates).items():
            by_rate[name].append(rate_coverage(of_date, name, true))
    if not found:
        return "too few herds keep this size"
    errors = np.nanpercentile(100 * (steady_growth(found, rates) - growth), [10, 50, 90])
    figures = [
        f"{len(found)} interviews",
        f"yield {span(ours)}, normal {span(normal)}, width {np.median(widths):.0f}",
        ", ".join(f"{name} {span(coverage)}" for name, coverage in by_rate.items()),
        "growth " + " ".join(f"{error:+.0f}" for error in errors),
        f"capped {np.mean([bool(herd.capped) for herd in found]):.0%}",
        f"no birth {sum(without_births)} of {len(without_births)}",
    ]
    return "; ".join(figures)


def forgetting(herd, random, births_too):
    """Each young animal that died has one chance in three of being left out."""
    missed = {group: random.binomial(int(herd.deaths.get(group, 0)), 1 / 3) for group in YOUNG}
    deaths = {group: count - missed.get(group, 0) for group, count in herd.deaths.items()}
    born_alive = max(herd.born_alive - births_too * sum(missed.values()), 0)
    return replace(herd, deaths=deaths, born_alive=born_alive)


def unsuited():
    print("Coverage in % of the yield / of young females' death, and the median error of growth in points.")
    random = np.random.default_rng(1)
    for species in ("cattle", "goats"):
        rates = SPECIES[species]
        for size in SIZES:
            # Usual and good years, and one in five with 3 times the deaths and 0.6 of the births.
            effects = [(1, 1), (1, 1), (0.5, 1.2), (0.5, 1.2), (3, 0.6)]
            as_told = list(small_herds(rates, size))
            conditions = {
                "herds differ, CV 0.5": small_herds(rates, size, herd_variation=0.5),
                "herds differ, CV 1": small_herds(rates, size, herd_variation=1),
                "good and bad years": small_herds(
                    rates,
                    size,
                    [Arm(rates.with_effect(*effect), HERDS[size] // 5, size) for effect in effects],
                ),
            }
            for name, births_too in (("deaths forgotten", False), ("their births too", True)):
                conditions[name] = [
                    ([forgetting(herd, random, births_too) for herd in herds], truth)
                    for herds, truth in as_told
                ]
            for name, dates in conditions.items():
                covered, found = [], []
                for herds, truth in dates:
                    covered += list(yield_covered(herds, truth))
                    found += [interview_rates(herd) for herd in herds]
                death = rate_coverage(found, "death", true_values(rates)["death"])[0, 0]
                error = 100 * np.nanmedian(steady_growth(found, rates) - true_growth(rates))
                print(f"{species} {size}, {name}: {100 * np.mean(covered):.0f} / {death:.0f}, {error:+.1f}")


def large():
    print("Growth in %: true with even births, own, then daily Steady1 with pooled and exact ageing.")
    for species, even in SPECIES.items():
        for births, rates in birth_patterns(even).items():
            for date, herd in zip(DATES, large_herd(rates), strict=True):
                found = [interview_rates(herd)]
                steady = [steady_growth(found, rates, exact)[0] for exact in (False, True)]
                growths = (true_growth(even), herd.growth, *steady)
                print(species, births, date[5:], *(f"{100 * growth:.1f}" for growth in growths), flush=True)


def speed():
    herds, _truth = next(small_herds(SPECIES["goats"], 30))
    shared = replace(
        herds[0], deaths={("FJ", "MJ"): 5, ("FS", "FA", "MS", "MA"): 3}, offtake={("MS", "MA"): 6}
    )
    for name, herd in (("by group", herds[0]), ("shared", shared)):
        print(f"counts {name}: {1000 * best_seconds(lambda herd=herd: interview_rates(herd)):.2f} ms")


if __name__ == "__main__":
    for part in (plain, unsuited, large, speed):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
