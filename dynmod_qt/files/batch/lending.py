"""What a scenario lends to a table of herds that lacks it."""

from collections.abc import Collection, Iterator

import numpy as np

from dynmod_qt.errors import InputError, Problem
from dynmod_qt.files.tables.table import CellProblem, Rule, Table
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.places import in_scenario
from dynmod_qt.study.scenario import Scenario
from dynmod_qt.study.sections import herd, nutrition, production, steady
from dynmod_qt.study.validation import problems
from dynmod_qt.study.values import Scalar
from dynmod_qt.text.language import _

_SIZES = (steady.SIZE, *steady.HOLD)


def lent_values(scenario: Scenario, found: Collection[str]) -> dict[str, Scalar]:
    """With their coefficients. `found` are the table's own columns. Raises InputError."""
    values = scenario.values
    sizes = [key for key in ("steady1", "steady2") if key in values.sections][:1]
    if any(cell.path in found for cell in _SIZES):
        sizes = []  # a herd of unknown size must not pass for one of the scenario's size
    if faults := problems(values, [*steady.HERD_SECTIONS, *sizes]):
        raise InputError(in_scenario(scenario.name, Problem(faults[0].message)))
    cells = (*herd.PARAMETERS, *production.PARAMETERS, *nutrition.PARAMETERS)
    paths = [*(cell.path for cell in cells), *(path for key in sizes for path in values.under(key))]
    return {path: actual(values, path) for path in paths if path in values}


def other_species(table: Table, scenario: Scenario) -> Iterator[Rule]:
    path, own = herd.SPECIES.path, scenario.values.get(herd.SPECIES.path)

    def problem(row: int) -> CellProblem:
        message = _(
            "This herd is of {species}, and cannot take values from “{name}”, which is of {own}. Run each "
            "species apart.",
            species=herd.SPECIES.show(table.value(row, path)),
            name=scenario.name,
            own=herd.SPECIES.show(own),
        )
        return CellProblem(row, path, table.cell_name(row, path), message)

    if own and path in table.values:
        yield Rule(np.asarray(table.values[path] != own), problem)
