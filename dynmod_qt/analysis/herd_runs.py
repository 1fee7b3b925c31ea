"""Steady1, Steady2 and PROJ run on valid values, for one herd or an array of them."""

from dataclasses import dataclass, fields

import numpy as np

from dynmod_qt.model.arrays import Array, Mask
from dynmod_qt.model.herd import Herd, named_groups, total
from dynmod_qt.model.production import Production, produce
from dynmod_qt.model.projection import Projection, project
from dynmod_qt.model.steady import Fault, SteadyHerd
from dynmod_qt.model.steady1 import stable_herd
from dynmod_qt.model.steady2 import held_herd
from dynmod_qt.model.year import Year
from dynmod_qt.study.inputs import Inputs, Numbers, actual
from dynmod_qt.study.sections.coefficients import coefficient_path

MOST_HEADS = 1e100


@dataclass(frozen=True)
class SteadyRun:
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
    herd: Herd
    start: Array
    imports: Array
    origin: SteadyHerd | None
    usable: Mask
    """False where the starting steady herd does not exist, or needs an offtake of 100 %."""


@dataclass(frozen=True)
class ProjectionRun:
    setup: ProjectionSetup
    projection: Projection
    production: Production

    @property
    def year(self) -> Year:
        """With a last leading axis for the years."""
        return self.projection.years

    @property
    def solved(self) -> Mask:
        return self.setup.usable & (total(self.year.end) < MOST_HEADS).all(axis=-1)

    def by_month(self) -> tuple[Year, Production]:
        """One herd's accounts with axes (month, year). A year's project cost is spread over its months."""
        months = self.projection.months
        months = Year(*(getattr(months, each.name).swapaxes(0, 1) for each in fields(Year)))
        inputs, parturition = self.setup.inputs, self.setup.herd.parturition
        return months, produce(months, inputs.yields(), parturition, inputs.number("cost") / 12, 1 / 12)


def steady_herd(values: Numbers, section: str) -> SteadyHerd:
    inputs = Inputs(values)
    if section == "steady1":
        return stable_herd(inputs.herd(), inputs.number("steady1.size"))
    return held_herd(inputs.herd(), inputs.by_group("steady2.hold"), inputs.number("steady2.growth"))


def run_steady(values: Numbers, section: str) -> SteadyRun:
    """`section` is `steady1` or `steady2`."""
    steady, inputs = steady_herd(values, section), Inputs(values)
    return SteadyRun(
        steady, produce(steady.year, inputs.yields(), inputs.number("herd.parturition"), np.zeros(()))
    )


def set_up_projection(values: Numbers) -> ProjectionSetup:
    start_from, years = actual(values, "proj.start_from"), int(actual(values, "proj.years"))
    origin = None if start_from == "typed" else steady_herd(values, start_from.partition("_")[0])
    start = Inputs(values).by_group("proj.start") if origin is None else origin.year.start
    usable = ~np.isnan(total(start))
    if origin is not None and origin.solved_offtake is not None and start_from == "steady2_offtake":
        values = dict(values)
        for group, solved in named_groups(origin.solved_offtake).items():
            if f"steady2.hold.{group}" in values:
                usable = usable & (solved < 1)
                values[f"herd.offtake.{group}"] = np.where(solved < 1, solved, 0)[()]
                values.pop(coefficient_path(f"herd.offtake.{group}"), None)
    inputs = Inputs(values, years)
    imports = inputs.by_group("imports")
    imports = np.broadcast_to(imports, (*imports.shape[:-3], years, 2, 3))
    return ProjectionSetup(values, inputs, inputs.herd(), start, imports, origin, usable)


def run_projection(values: Numbers) -> ProjectionRun:
    setup = set_up_projection(values)
    # The fastest-breeding herds outgrow a float within a century; `solved` reports them.
    with np.errstate(over="ignore", invalid="ignore"):
        projection = project(setup.herd, setup.start, setup.imports)
        inputs = setup.inputs
        production = produce(projection.years, inputs.yields(), setup.herd.parturition, inputs.number("cost"))
    return ProjectionRun(setup, projection, production)
