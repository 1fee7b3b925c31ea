"""Field records: the cost of Lexis grouping, and how often 95 % intervals cover known rates.

Usage: python benchmarks/records.py [speed] [coverage]
"""

import sys
import tracemalloc
from collections import defaultdict
from pathlib import Path

import numpy as np
from timing import best_seconds, timed

from dynmod_qt.analysis.records.cells import cutting_for
from dynmod_qt.analysis.records.indicators import AgeCurves, breeding_rates
from dynmod_qt.records.cutting import Shape
from dynmod_qt.records.estimate import difference
from dynmod_qt.records.herd_rates import herd_rates
from dynmod_qt.records.lexis import lexis_cells
from dynmod_qt.records.periods import Calendar
from dynmod_qt.records.regression import regression
from dynmod_qt.records.screening import screen
from dynmod_qt.records.simulation import Arm, TrueRates, simulate
from dynmod_qt.study.values import Values

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.records.shortcuts import exit_observations

SURVEYS = 500
FORTNIGHTS = Calendar(24)


def young_alive_at_six_months(records):
    cutting = cutting_for(Values(), ())
    return breeding_rates(records, cutting, (), 12, AgeCurves(records, cutting, ())).indicators[
        "young_alive.6"
    ]


def peak_megabytes(work, *arguments):
    tracemalloc.start()
    work(*arguments)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def speed():
    tables = simulate([Arm(herds=3000, herd_size=100)], seed=0, years=5)
    everyone = screen(*tables).records
    print(f"Screening {len(everyone.careers):,} careers: {timed(screen, *tables)[1]:.1f} s")
    rank = np.random.default_rng(0).permutation(len(everyone.careers))
    small, large = everyone.where(rank < 100_000), everyone.where(rank < 1_000_000)
    print(f"Grouping by fortnight, {len(small.careers):,} then {len(large.careers):,} careers (CPU time)")
    for shape in Shape:
        few, many = (
            best_seconds(lexis_cells, records, shape, FORTNIGHTS, repeats=2) for records in (small, large)
        )
        print(f"  {shape:<10} {few:5.2f} s {many:6.2f} s  ratio {many / few:4.1f} (target: 12 or less)")
    few, many = (peak_megabytes(lexis_cells, records, Shape.SQUARE, FORTNIGHTS) for records in (small, large))
    print(f"  peak memory for squares: {few:.0f} MB, then {many:.0f} MB")


def estimates_and_truths(true, herds, seed):
    arms = [Arm(true.with_effect(death=x), herds, 30, {"group": name}) for name, x in (("a", 1), ("b", 0.5))]
    both = screen(*simulate(arms, seed=seed)).records
    control = both.where(both.careers.groups["group"] == "a")
    rates, years = herd_rates(control, [6, 6, 400]), np.array([0.5, 0.5, 1])
    death, net = np.array(true.death), np.array(true.offtake) - true.intake
    yield "death", rates.death, 1 - np.exp(-death * years)
    yield "net offtake", rates.offtake, net / (death + net) * (1 - np.exp(-(death + net) * years))
    yield "parturition", rates.parturition, true.parturition[2]
    for name in ("prolificacy", "stillbirth", "female_at_birth"):
        yield name, getattr(rates, name), getattr(true, name)
    fecundity = true.parturition[2] * true.prolificacy * (1 - true.stillbirth)
    yield (
        "young alive at 6 months",
        young_alive_at_six_months(control),
        fecundity * np.exp(-death[:, 0] / 2).mean(),
    )
    cells = lexis_cells(both, Shape.HORIZONTAL, Calendar(), ["group"])
    ewes = cells.where((cells.keys["sex"] == 0) & (cells.keys["age"] >= 1)).merged(groups=["group"])
    ewe_rates = ewes.exit_rates()
    yield "corrected probability", ewe_rates.corrected[0], 1 - np.exp(-death[0, 2])
    yield (
        "difference of hazards",
        difference(ewe_rates.hazard[0], ewe_rates.hazard[1]).estimate,
        death[0, 2] / 2,
    )
    fit = regression(exit_observations("poisson", ewes.counts, ewes.groups, references={"group": "a"}))
    yield "Poisson effect", fit.coefficients[1].wald, np.log(0.5)


def coverage():
    cases = {
        "300 head": (TrueRates(shortest_interval_days=1), 10),
        "30 head": (TrueRates(shortest_interval_days=1), 1),
        "300, spaced": (TrueRates(), 10),
    }
    covered = defaultdict(lambda: defaultdict(list))
    for case, (true, herds) in cases.items():
        for seed in range(SURVEYS):
            for name, estimate, truth in estimates_and_truths(true, herds, seed):
                inside = np.ravel((estimate.low <= truth) & (truth <= estimate.high))
                covered[name][case].extend(inside[np.isfinite(np.ravel(estimate.low))])
    print(f"Share of 95 % intervals that cover the truth, in {SURVEYS} surveys of three years")
    print("(parturitions fall at random, or are spaced by 150 days or more)")
    print(f"  {'':<24}" + "".join(f"{case:>13}" for case in cases))
    for name, by_case in covered.items():
        print(f"  {name:<24}" + "".join(f"{np.mean(hits):13.1%}" for hits in by_case.values()))


if __name__ == "__main__":
    for part in sys.argv[1:] or ["speed", "coverage"]:
        {"speed": speed, "coverage": coverage}[part]()
