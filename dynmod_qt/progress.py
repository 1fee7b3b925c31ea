"""How long work reports its progress and is cancelled."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Called often with the share done, from 0 to 1. It may raise `CancelledError` to stop the work."""


class CancelledError(Exception):
    """The user stopped the work."""


def no_progress(share_done: float) -> None:
    """For callers that show no progress."""


def part_of(progress: Progress, index: int, count: int) -> Progress:
    """Progress of one of `count` equal parts of a job."""
    return lambda share_done: progress((index + share_done) / count)
