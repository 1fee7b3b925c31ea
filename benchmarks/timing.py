"""The stopwatch of the benchmarks."""

import time


def timed(work, *arguments, clock=time.process_time):
    """The result of one call, and its seconds. Processor time ignores what else the machine is doing."""
    start = clock()
    return work(*arguments), clock() - start


def best_seconds(work, *arguments, repeats=3, clock=time.process_time):
    return min(timed(work, *arguments, clock=clock)[1] for _ in range(repeats))
