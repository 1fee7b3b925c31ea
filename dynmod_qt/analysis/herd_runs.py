"""Steady1, Steady2 and PROJ run on valid values, for one herd or an array of them."""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from dynmod_qt.model.arrays import Array, Mask
from dynmod_qt.model.herd import named_groups, total
from dynmod_qt.model.production import Production, Project, Yields, produce
from dynmod_qt.model.projection import Projection, project
from dynmod_qt.model.steady import Fault, SteadyHerd
from dynmod_qt.model.steady1 import stable_herd
from dynmod_qt.model.steady2 import held_herd
from dynmod_qt.model.year import Year
from dynmod_qt.study.inputs import Inputs, Numbers, actual
from dynmod_qt.study.sections import proj, steady
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.study.sections.herd import OFFTAKE

MOST_HEADS = 1e100
ChooseYields = Callable[[Inputs], Yields]
"""A caller that needs only part of the production saves time by asking for that."""


@dataclass(frozen=True)
class SteadyRun:
    inputs: Inputs
    steady: SteadyHerd
    production: Production

    @property
    def year(self) -> Year:
        return self.steady.year

    @property
    def solved(self) -> Mask:
        return self.steady.fault == Fault.NONE


@dataclass(frozen=True)
class ProjectionSetup:
    """What PROJ runs on. `values` includes any offtake taken from Steady2."""

    values: Numbers
    inputs: Inputs
    start: Array
    origin: SteadyHerd | None
    usable: Mask
    """False where the starting steady herd does not exist, or needs an offtake of 100 %."""


@dataclass(frozen=True)
class ProjectionRun:
    setup: ProjectionSetup
    projection: Projection
    production: Production

    @property
    def inputs(self) -> Inputs:
        return self.setup.inputs

    @property
    def year(self) -> Year:
        """With a last leading axis for the years."""
        return self.projection.years

    @property
    def solved(self) -> Mask:
        return self.setup.usable & (total(self.year.end) < MOST_HEADS).all(axis=-1)

    @property
    def costs(self) -> Array:
        """The project's, by year."""
        return np.broadcast_to(self.inputs.project().total_cost(self.year), self.year.end.shape[:-2])

    def by_month(self) -> tuple[Year, Production]:
        """One herd's accounts with axes (month, year). A year's project cost is spread over its months."""
        accounts = {account.name: getattr(self.projection.months, account.name) for account in fields(Year)}
        months = Year(**{name: heads.swapaxes(0, 1) for name, heads in accounts.items() if heads is not None})
        gifts = np.zeros_like(months.imports)
        gifts[0] = self.inputs.array(proj.GIFTS)
        project = Project(self.costs, gifts=gifts)
        return months, produce(months, self.inputs.herd, self.inputs.yields(), project, 1 / 12)


def steady_herd(values: Numbers, section: str) -> SteadyHerd:
    return _solve(Inputs(values), section)


def _solve(inputs: Inputs, section: str) -> SteadyHerd:
    if section == "steady1":
        return stable_herd(inputs.herd, inputs.array(steady.SIZE))
    return held_herd(inputs.herd, inputs.array(steady.HELD), inputs.array(steady.GROWTH))


def run_steady(values: Numbers, section: str, yields: ChooseYields = Inputs.yields) -> SteadyRun:
    """`section` is `steady1` or `steady2`."""
    inputs = Inputs(values)
    solved = _solve(inputs, section)
    return SteadyRun(inputs, solved, produce(solved.year, inputs.herd, yields(inputs)))


def set_up_projection(values: Numbers) -> ProjectionSetup:
    section, years = proj.starting_section(values), int(actual(values, proj.YEARS.path))
    origin = steady_herd(values, section) if section else None
    start = Inputs(values).array(proj.STARTING_HERD) if origin is None else origin.year.start
    usable = ~np.isnan(total(start))
    if origin is not None and origin.solved_offtake is not None and proj.takes_solved_offtake(values):
        values = dict(values)
        for group, solved in named_groups(origin.solved_offtake).items():
            if steady.HELD.path_of(group) in values:
                usable = usable & (solved < 1)
                values[OFFTAKE.path_of(group)] = np.where(solved < 1, solved, 0)[()]
                values.pop(coefficient_path(OFFTAKE.path_of(group)), None)
    return ProjectionSetup(values, Inputs(values, years), start, origin, usable)


def run_projection(values: Numbers, yields: ChooseYields = Inputs.yields) -> ProjectionRun:
    return run_set_up(set_up_projection(values), yields)


def run_set_up(setup: ProjectionSetup, yields: ChooseYields = Inputs.yields) -> ProjectionRun:
    inputs = setup.inputs
    # The fastest-breeding herds outgrow a float within a century; `solved` reports them.
    with np.errstate(over="ignore", invalid="ignore"):
        projection = project(inputs.herd, setup.start, inputs.imports(), inputs.ceiling())
        production = produce(projection.years, inputs.herd, yields(inputs), inputs.project())
    return ProjectionRun(setup, projection, production)
