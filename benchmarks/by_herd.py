"""Coverage of intervals where herds differ: python benchmarks/by_herd.py [rates] [trials] [growth]

The truth is what the same method gives for thousands of such herds.
"""

import os
import sys
from collections import defaultdict
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from dynmod_qt.analysis.records.comparison import compare_groups
from dynmod_qt.analysis.records.count_sheet import count_sheet
from dynmod_qt.analysis.records.indicators import count_rates
from dynmod_qt.analysis.records.offer import finer_counting, stable_year
from dynmod_qt.analysis.records.survey import screened_survey, survey_rates
from dynmod_qt.analysis.trial.herd import Key, Measure
from dynmod_qt.analysis.trial.run import run_trial
from dynmod_qt.errors import DynmodError
from dynmod_qt.records.herd_rates import herd_rates
from dynmod_qt.records.screening import screen
from dynmod_qt.records.simulation import Arm, simulate, true_growth
from dynmod_qt.study.values import Values

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.analysis import test_growth_comes_back as coming_back
from tests.analysis.trials import simulated_trial
from tests.records.interviews import SPECIES, durations, interviews, scenario_values, survey_rows

HERDS, VARIATION = (3, 5, 10, 30), 0.5
SURVEYS = TRIALS = 1000
GOATS = SPECIES["goats"]
RATIO = Key(Measure.RATIO, "a", "heads")


def count_rows(herds, random, group):
    """Herds of 20 to 120 head, followed for a year."""
    sizes = random.integers(20, 121, herds)
    deaths = random.binomial(sizes, -np.expm1(-0.3 * random.gamma(VARIATION**-2, VARIATION**2, herds)))
    return [
        {"group1": f"{group}{herd}", "group2": group, "n": int(n), "deaths": int(dead)}
        for herd, (n, dead) in enumerate(zip(sizes, deaths, strict=True))
    ]


def sheet_of(rows):
    return Values({"counts.rows": tuple(rows), "counts.names.group1": "herd", "groups.by": "group2"})


def estimates(herds, seed):
    rates = count_rates(count_sheet(sheet_of(count_rows(herds, np.random.default_rng(seed), "a"))), ())
    yield "counts: death hazard", rates.indicators["death.hazard"][0]
    yield "counts: corrected death", rates.indicators["death.corrected"][0]
    tables = simulate([Arm(GOATS, herds, 40)], seed=seed, years=1, herd_variation=VARIATION)
    records = screen(*tables).records
    found = herd_rates(
        records, durations(GOATS), np.unique(records.careers.groups["herd"], return_inverse=True)[1]
    )
    yield "records: kid death", found.death[0, 0]
    yield "records: doe offtake", found.offtake[0, 2]
    yield "records: parturition", found.parturition
    survey = screened_survey(Values({"survey.rows": survey_rows(interviews(*tables, GOATS, "2020-12-31"))}))
    pooled = survey.pooled(survey.groups(()))
    yield from ((f"survey: {name}", estimate[0]) for name, estimate in pooled.own_year().items())
    yield "survey: kid death", survey_rates(pooled, scenario_values(GOATS))["death"][0, 0, 0]


def equal_groups_differ(herds, seed):
    """By herd, and taking animals as independent."""
    random = np.random.default_rng(seed)
    rows = [*count_rows(herds, random, "a"), *count_rows(herds, random, "b")]
    contrast = compare_groups(sheet_of(rows), lambda factor, level: level).contrasts[0]
    plain = contrast.differences["hazard"].p_value[0]
    return (contrast.ratios[0].p_value if contrast.ratios[0] else plain) < 0.05, plain < 0.05


def show(rows):
    print(f"{'Herds in a group':<34}" + "".join(f"{herds:>16}" for herds in HERDS))
    for name, by_size in rows.items():
        shares = (np.mean(by_size[herds], axis=0) for herds in HERDS)
        print(
            f"{name:<34}" + "".join(f"{by_herd:>8.1%} ({plain:5.1%})" for by_herd, plain in shares),
            flush=True,
        )


def rates():
    truth = {name: estimate.value for name, estimate in estimates(15_000, SURVEYS)}
    rows = defaultdict(lambda: defaultdict(list))
    for herds in HERDS:
        for seed in range(SURVEYS):
            for name, found in estimates(herds, seed):
                rows[name][herds].append(
                    [each.low <= truth[name] <= each.high for each in (found.shown, found)]
                )
            rows["equal groups called different"][herds].append(equal_groups_differ(herds, seed))
    print(
        f"{SURVEYS} surveys each, death varying between herds with a CV of {VARIATION}; plain intervals in "
        f"brackets"
    )
    show(rows)


def trials():
    truth = run_trial(simulated_trial(1500, 23, TRIALS, VARIATION)).statistics[RATIO].estimate
    covered = defaultdict(list)
    for herds in HERDS:
        for seed in range(TRIALS):
            try:
                found = run_trial(simulated_trial(herds, 23, seed, VARIATION)).statistics[RATIO]
            except DynmodError:
                continue
            if np.isfinite(found.interval).all():
                covered[herds].append(
                    [low <= truth <= high for low, high in (found.interval, found.percentile)]
                )
    print(
        f"True ratio {truth:.3f}; trials with an interval, of {TRIALS}: {[*map(len, covered.values())]}; "
        f"percentiles in brackets"
    )
    show({"trial: ratio": covered})


def growth():
    print(
        "Growth: true, then the mean of 5 simulations through records and through a survey, pooled by day "
        "or as offered"
    )
    for species, herds in coming_back.HERDS.items():
        true, scenario, found = coming_back.culled(species), coming_back.scenario(species), []
        for seed in range(5):
            tables = simulate([Arm(true, herds, 60)], seed=seed, years=1)
            for route in (coming_back.from_records, coming_back.from_a_survey):
                taken = scenario.with_changes(route(species, tables).changes())
                ways = ({"herd.step": "day"}, finer_counting(taken))
                found.append([stable_year(taken.with_changes(way))[0] for way in ways])
        means = np.reshape(found, (5, 4)).mean(axis=0)
        print(f"  {species:<8} {true_growth(true):7.1%}" + "".join(f"{mean:9.1%}" for mean in means))


if __name__ == "__main__":
    for part in sys.argv[1:] or ["rates", "trials", "growth"]:
        {"rates": rates, "trials": trials, "growth": growth}[part]()
