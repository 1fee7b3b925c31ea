"""Times `dynmod batch` against Python's csv module, and at ten times the rows.

Usage: python benchmarks/batch.py [ROWS]
Times are the processor time of whole processes, start-up included. Needs Linux or macOS.
"""

import csv
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from dynmod_qt.analysis.batch import HEAD_KEYS, RATE_KEYS
from dynmod_qt.model.herd import GROUPS

RESULTS_A_ROW = len(RATE_KEYS) + len(HEAD_KEYS)
ROWS_AT_ONCE = 10_000
RANGES = {
    "size": (20, 5000),
    "parturition": (0.4, 1.2),
    "prolificacy": (1, 1.5),
    "female_at_birth": (0.48, 0.52),
    **{f"death.{group}": (0.02, 0.2) for group in GROUPS},
    **{f"offtake.{group}": (0, 0.1) if group[0] == "F" else (0.2, 0.5) for group in GROUPS},
    **{
        f"duration_months.{group}": {"J": (6, 12), "S": (12, 36), "A": (60, 120)}[group[1]]
        for group in GROUPS
    },
}
PRODUCTION = {
    **{f"weight_kg.{group}": {"J": (15, 25), "S": (70, 110), "A": (220, 320)}[group[1]] for group in GROUPS},
    **{f"price.{group}": (40_000, 250_000) for group in GROUPS},
    "carcass_yield": (0.45, 0.5),
    "milking_days": (120, 240),
    "milk_litres_per_day": (0.5, 2),
    "digestibility": (0.5, 0.65),
}


def write_herds(path: Path, rows: int, share_bad: float = 0, ranges: dict = RANGES) -> None:
    random = np.random.default_rng(1)
    low, high = np.array(list(ranges.values())).T
    with path.open("w") as file:
        file.write(",".join(ranges) + "\n")
        for start in range(0, rows, ROWS_AT_ONCE):
            herds = random.uniform(low, high, (min(ROWS_AT_ONCE, rows - start), len(ranges)))
            herds[random.random(len(herds)) < share_bad, 0] = 0
            np.savetxt(file, herds, fmt="%.6g", delimiter=",")


def csv_seconds(table: Path, output: Path, count: int = RESULTS_A_ROW) -> float:
    """Reads the table as floats, and writes as many numbers as the results hold."""
    results = np.random.default_rng(2).uniform(0, 1000, count).tolist()
    start = time.process_time()
    with table.open(newline="") as source, output.open("w", newline="") as target:
        reader, writer = csv.reader(source), csv.writer(target)
        next(reader)
        for row in reader:
            list(map(float, row))
            writer.writerow(results)
    return time.process_time() - start


def batch_cost(table: Path, output: Path, *options: str) -> tuple[float, float]:
    """Seconds and peak megabytes."""
    command = [sys.executable, "-m", "dynmod_qt", "batch", str(table), "-o", str(output), *options]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _pid, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit("dynmod batch failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def main(rows: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        table, output = Path(folder) / "herds.csv", Path(folder) / "results.csv"
        write_herds(table, rows)
        baseline = min(csv_seconds(table, output) for _ in range(3))
        seconds, megabytes = min(batch_cost(table, output) for _ in range(3))
        print(f"{rows:,} rows: {seconds:.2f} s, {megabytes:.0f} MB; csv module {baseline:.2f} s")
        print(f"  {seconds / baseline:.2f} times the csv module (target: at most 3)")
        write_herds(table, rows, share_bad=0.5)
        print(f"  {batch_cost(table, output)[0] / baseline:.2f} times with half of the rows at fault")
        write_herds(table, rows, ranges=RANGES | PRODUCTION)
        produced = min(batch_cost(table, output, "--set", "species=cattle")[0] for _ in range(3))
        with output.open() as written:
            count = written.readline().count(",") - len(RANGES | PRODUCTION) - 1
        baseline = min(csv_seconds(table, output, count) for _ in range(3))
        print(
            f"With production and methane: {produced / baseline:.2f} times the csv module (target: at most 2)"
        )
        write_herds(table, 10 * rows)
        longer, megabytes = batch_cost(table, output)
        print(f"{10 * rows:,} rows: {longer:.2f} s, {megabytes:.0f} MB (target: under 1,000 MB)")
        print(f"  {longer / seconds:.1f} times the time (target: at most 12)")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100_000)
