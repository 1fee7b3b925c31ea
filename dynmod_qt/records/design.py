"""Turn factors into the columns of a regression. Users' labels are only ever compared, never evaluated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

import numpy as np

from dynmod_qt.errors import InputError
from dynmod_qt.model.arrays import Array, Mask
from dynmod_qt.records.careers import Labels
from dynmod_qt.text.language import _

Term = tuple[str, ...]
"""The name of a factor, or the names of several for their interaction. The intercept has none."""

MOST_COEFFICIENTS = 300
MOST_ENTRIES = 20_000_000


@dataclass(frozen=True, eq=False)
class Design:
    """`columns` gives the term and the levels that each column of `matrix` stands for."""

    matrix: Array
    columns: list[tuple[Term, tuple[str, ...]]]


def design(
    factors: Mapping[str, Labels], levels: Mapping[str, Sequence[str]], terms: Sequence[Term], rows: int
) -> Design:
    """Contrasts with each factor's first level, without those that earlier columns already determine.

    See docs/field-rates.md, Regressions.
    """
    count = 1 + sum(prod(len(levels[name]) - 1 for name in term) for term in terms)
    most = min(MOST_COEFFICIENTS, MOST_ENTRIES // max(rows, 1))
    if count > most:
        raise InputError(
            _(
                "The regression would have {count} coefficients, and the limit is {most}. "
                "Use fewer factors or levels.",
                count=count,
                most=most,
            )
        )
    columns = [(term, of) for term in [(), *terms] for of in product(*(levels[name][1:] for name in term))]
    matrix = np.ones((rows, len(columns)))
    for index, (term, of) in enumerate(columns):
        for name, level in zip(term, of, strict=True):
            matrix[:, index] *= factors[name] == level
    kept = independent_columns(matrix)
    return Design(matrix[:, kept], [columns[index] for index in np.flatnonzero(kept)])


def independent_columns(matrix: Array) -> Mask:
    """The columns that are no combination of those before them."""
    remaining = matrix.T @ matrix
    smallest = 1e-9 * np.maximum(np.diag(remaining), 1)
    kept = np.zeros(len(remaining), dtype=bool)
    for index in range(len(remaining)):
        if remaining[index, index] > smallest[index]:
            kept[index] = True
            remaining = remaining - np.outer(remaining[index], remaining[index]) / remaining[index, index]
    return kept


def determined_columns(matrix: Array) -> Mask:
    """The columns whose coefficient these rows fix, whatever the other coefficients are."""
    cross = matrix.T @ matrix
    return np.diag(np.linalg.pinv(cross, rcond=1e-11, hermitian=True) @ cross) > 1 - 1e-6
