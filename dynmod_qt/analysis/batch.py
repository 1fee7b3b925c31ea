"""Steady1 or Steady2 on many herds, which may differ in their step, ageing, culling and held groups."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynmod_qt.analysis.batch_production import FIGURE_PATHS, production_columns, production_keys
from dynmod_qt.analysis.herd_runs import MOST_HEADS, steady_herd
from dynmod_qt.model.arrays import Array, Integers, Mask
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.model.steady import Fault, SteadyHerd
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.sections import nutrition
from dynmod_qt.study.sections.herd import METHODS, OFFTAKE, SPECIES
from dynmod_qt.study.sections.steady import HELD

RATE_KEYS = ("growth", "productivity", "offtake_rate")
# `offtake.FJ` is the rate in the input, so the heads need a name of their own.
HEAD_KEYS = tuple(f"{name}.{group}" for name in ("start", "offtake_heads") for group in GROUPS)
SOLVED_KEYS = tuple(f"solved_offtake.{group}" for group in GROUPS)
_HERDS_IN_A_BLOCK = 8192

Herds = Mapping[str, NDArray[Any]]
"""By path, a value for each herd: NaN or None where it has none."""


@dataclass(frozen=True)
class BatchResults:
    keys: tuple[str, ...]
    numbers: Array
    """A row for each herd and a column for each key. NaN where there is no result."""
    holds: Mask
    """The herds that ran in Steady2."""
    fault: Integers
    fault_group: Integers
    female_growth: Array
    production_keys: tuple[str, ...]
    production: Array

    @property
    def solved(self) -> Mask:
        return ~np.isnan(self.numbers[:, 0])


def holding(herds: Herds, count: int) -> Mask:
    """The herds that have a number to hold."""
    held = [~np.isnan(herds[path]) for path in HELD.paths if path in herds]
    return np.logical_or.reduce([np.zeros(count, bool), *held])


def choosing(herds: Herds, choice: Parameter, key: str, count: int) -> Mask:
    """The herds whose step or ageing is `key`."""
    if choice.path not in herds:
        return np.full(count, key == choice.default)
    chosen = herds[choice.path]
    return (chosen == key) | ~chosen.astype(bool) if key == choice.default else chosen == key


def species_of_rows(herds: Herds, count: int) -> NDArray[Any]:
    """That of the equations for intake: None where it is not known."""
    chosen, own = (herds.get(entry.path, np.full(count, None)) for entry in (nutrition.SPECIES, SPECIES))
    return np.where(chosen.astype(bool), chosen, own)


def run_herds(herds: Herds, valid: Mask, progress: Progress = no_progress) -> BatchResults:
    count = len(valid)
    holds = holding(herds, count)
    keys = RATE_KEYS + HEAD_KEYS + (SOLVED_KEYS if holds.any() else ())
    produced = production_keys(herds)
    results = BatchResults(
        keys,
        np.full((count, len(keys)), np.nan),
        holds,
        np.zeros(count, np.intp),
        np.zeros(count, np.intp),
        np.full(count, np.nan),
        produced,
        np.full((count, len(produced)), np.nan),
    )
    done, to_do = 0, int(valid.sum())
    for section, settings, rows in _blocks(herds, valid, holds):
        progress(done / to_do)
        # A herd that outgrows a float gets no result, and must not stop the others.
        with np.errstate(all="ignore"):
            numbers = _numbers(herds, rows, settings) | settings
            steady = steady_herd(numbers, section)
            _keep(results, rows, steady, herds)
            if produced:
                typed = {path: herds[path][rows] for path in FIGURE_PATHS & herds.keys()}
                results.production[rows] = production_columns(produced, steady.year, numbers, typed)
        done += len(rows)
    results.production[~results.solved] = np.nan
    return results


def _blocks(herds: Herds, valid: Mask, holds: Mask) -> Iterator[tuple[str, dict[str, str], Integers]]:
    """Herds that the model can take at once."""
    count = len(valid)
    methods = (*METHODS, nutrition.GRAZING) if nutrition.is_asked(herds) else METHODS
    choosers = {
        method.path: {key: choosing(herds, method, key, count) for key in method.choices}
        for method in methods
    }
    if nutrition.is_asked(herds):
        species = species_of_rows(herds, count)
        choosers[SPECIES.path] = {key: species == key for key in (*SPECIES.choices, None)}  # type: ignore[misc]
    in_use = ([(key, rows) for key, rows in chooser.items() if rows.any()] for chooser in choosers.values())
    sections = {"steady1": valid & ~holds, "steady2": valid & holds}
    for (section, of_section), *chosen in product(sections.items(), *in_use):
        rows = np.flatnonzero(np.logical_and.reduce([of_section, *(alike for _key, alike in chosen)]))
        settings = {path: key for path, (key, _alike) in zip(choosers, chosen, strict=True) if key}
        for start in range(0, len(rows), _HERDS_IN_A_BLOCK):
            yield section, settings, rows[start : start + _HERDS_IN_A_BLOCK]


def _numbers(herds: Herds, rows: Integers, settings: Mapping[str, str]) -> dict[str, Any]:
    # The offtake of a held group is solved, so a table may leave it out.
    numbers: dict[str, Any] = dict.fromkeys(OFFTAKE.paths, 0.0)
    for path, values in herds.items():
        if (declared := parameter(path)).is_number:
            default = numbers.get(path, declared.beside(settings).default)
            numbers[path] = (
                values[rows] if default is None else np.nan_to_num(values[rows], nan=float(default))
            )
    return numbers


def _keep(results: BatchResults, rows: Integers, steady: SteadyHerd, herds: Herds) -> None:
    year = steady.year
    numbers = np.column_stack(
        [
            year.growth,
            year.productivity,
            year.offtake_rate,
            year.start.reshape(-1, 6),
            year.offtake.reshape(-1, 6),
        ]
    )
    solved = (steady.fault == Fault.NONE) & (abs(numbers) < MOST_HEADS).all(axis=1)
    if steady.solved_offtake is not None:
        held = [
            ~np.isnan(herds[path][rows]) if path in herds else np.zeros(len(rows), bool)
            for path in HELD.paths
        ]
        offtake = np.where(np.column_stack(held), steady.solved_offtake.reshape(-1, 6), np.nan)
        numbers = np.column_stack([numbers, offtake])
    results.numbers[rows[solved], : numbers.shape[1]] = numbers[solved] + 0.0
    results.fault[rows] = steady.fault
    results.fault_group[rows] = steady.fault_group
    results.female_growth[rows] = steady.female_growth
