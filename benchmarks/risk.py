"""10,000 random 20-year runs at once, against single runs in a loop: python benchmarks/risk.py"""

from timing import best_seconds, timed

import dynmod_qt
from dynmod_qt.analysis.herd_runs import run_projection
from dynmod_qt.analysis.random_runs import Simulation, random_runs
from dynmod_qt.study.sections.risk import BAD_YEARS, illustrative_drought

RUNS, LOOPED = 10_000, 30
HERDS = {
    "50 cattle": ("cattle", {}),
    "40 goats": ("goats", {}),
    "40 goats under a ceiling": ("goats", {"proj.ceiling.heads": 45}),
    "a million goats": ("goats", {"steady1.size": 1e6}),
    "50 cattle, exact ageing": ("cattle", {"herd.ageing": "exact"}),
    "50 cattle, exact ageing, daily": ("cattle", {"herd.ageing": "exact", "herd.step": "day"}),
}


def draw(simulation, runs, seed=1):
    random_runs(simulation, simulation.quickest(runs), runs, seed)


def one_run(simulation):
    """By whichever method is quicker for a single run, without the time to set it up."""
    methods = [method for method in (simulation.by_counts, simulation.by_animals) if method.work < 1e6]
    return min(
        sum(timed(random_runs, simulation, method, 1, seed)[1] for seed in range(LOOPED)) / LOOPED
        for method in methods
    )


def main():
    print(f"{'Herd, with droughts':32}{'at once':>9}{'in a loop':>11}{'ratio':>7}")
    for name, (example, changes) in HERDS.items():
        values = dynmod_qt.example(example).scenarios[0].values
        values = values.with_changes({**changes, BAD_YEARS.path: (illustrative_drought(),)})
        simulation = Simulation(run_projection(values), values)
        at_once, looped = best_seconds(draw, simulation, RUNS, repeats=2), one_run(simulation) * RUNS
        print(f"{name:32}{at_once:8.1f}s{looped:10.0f}s{looped / at_once:7.0f}")
    print(f"The loop's time is that of {LOOPED} single random runs, scaled to {RUNS:,}.")


if __name__ == "__main__":
    main()
