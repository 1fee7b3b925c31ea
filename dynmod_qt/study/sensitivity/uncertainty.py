"""Estimates from field data as the factors of a sensitivity analysis."""

import math
from collections.abc import Mapping

from dynmod_qt.study.sections.sensitivity.settings import FACTORS, choosing
from dynmod_qt.study.sensitivity.varied import find_varied, varied
from dynmod_qt.study.values import Changes, Row, Values

STANDARD_ERRORS_IN_RANGE = 3


def uncertainty_changes(
    estimates: Mapping[str, tuple[float, float]], values: Values | None = None
) -> Changes:
    """Changes to a scenario that make it draw each estimate from its sampling distribution.

    `estimates` is {path: (estimate, standard error)}, with rates as fractions. Each becomes a normal
    factor that stops three standard errors away, or sooner where valid values do. An estimate that is
    not a valid value, or whose error is not above 0, gives no factor; if none does, nothing changes.
    Given the scenario's `values`, its factors on other parameters are kept. The estimates themselves
    are not written to the herd.
    """
    rows = [row for path, pair in estimates.items() if (row := _normal_row(path, *map(float, pair)))]
    if not rows:
        return {}
    replaced = {path for row in rows for path in _member_paths(row)}
    earlier = (values or Values()).get(FACTORS.path) or ()
    kept = [row for row in earlier if row and replaced.isdisjoint(_member_paths(row))]
    return {**choosing(values or Values(), "sobol"), FACTORS.path: (*rows, *kept)}


def _normal_row(path: str, estimate: float, error: float) -> Row | None:
    bounds = varied(path).bounds
    if not (bounds.allow(estimate) and 0 < error < math.inf):
        return None
    # An end that is not itself valid, such as a death of 100 %, is kept at a distance.
    floor = bounds.low + (estimate - bounds.low) / 100 if bounds.above_low else bounds.low
    ceiling = bounds.high - (bounds.high - estimate) / 100 if bounds.below_high else bounds.high
    reach = STANDARD_ERRORS_IN_RANGE * error
    decimals = 2 - math.floor(math.log10(error))
    low, high = max(round(estimate - reach, decimals), floor), min(round(estimate + reach, decimals), ceiling)
    centre = min(max(round(estimate, decimals), low), high)
    numbers = {"low": low, "high": high, "centre": centre, "sd": round(error, decimals)}
    return {"parameter": path, "distribution": "normal", **numbers}


def _member_paths(row: Row) -> list[str]:
    subject = find_varied(str(row.get("parameter", "")))
    return [member.path for member in subject.members] if subject else []
