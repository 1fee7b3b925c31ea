"""Results as the values that JSON can hold."""

from typing import Any

import numpy as np


def json_ready(tree: Any, year: int | None = None) -> Any:
    """Nested arrays as plain numbers and lists, with None for NaN. `year` picks from the last axis."""
    if isinstance(tree, dict):
        return {key: json_ready(branch, year) for key, branch in tree.items()}
    if isinstance(tree, np.ndarray | np.generic):
        return json_ready((tree if year is None else tree.ravel()[year % tree.size]).tolist())
    if isinstance(tree, list | tuple):
        return [json_ready(branch) for branch in tree]
    if isinstance(tree, float):
        return tree + 0.0 if np.isfinite(tree) else None
    return tree
