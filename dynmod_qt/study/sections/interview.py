"""What a herder can tell: today's animals, and the last 12 months' births, deaths, sales and purchases."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np

from dynmod_qt.errors import Problem
from dynmod_qt.model.herd import GROUPS, STEPS_PER_YEAR
from dynmod_qt.records.interview import Counts, Interview
from dynmod_qt.study.parameter import GROUP_NAMES, Bounds, Kind, Parameter, cells_of
from dynmod_qt.study.section import Section
from dynmod_qt.study.sections import herd
from dynmod_qt.study.values import Values, section_of
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import exact

_count = partial(Parameter, default=0)

TODAY = _count(
    "interview.today", N_("Today"), N_("Animals in the herd today."), unit=N_("heads"), by_group=True
)
PARTURITIONS = Parameter(
    "interview.parturitions",
    N_("Parturitions"),
    N_("How many times a female gave birth in the last 12 months. Twins count once."),
    required=True,
)
BORN_ALIVE = Parameter(
    "interview.born_alive",
    N_("Born alive"),
    N_("Young born alive in the last 12 months, with those that have since died or left."),
    required=True,
)
STILLBORN = _count("interview.stillborn", N_("Born dead"), N_("Young born dead in the last 12 months."))
DEATHS = _count(
    "interview.deaths",
    N_("Died"),
    N_("Animals that died in the last 12 months, in the group that they were in then."),
    by_group=True,
)
OFFTAKE = _count(
    "interview.offtake",
    N_("Sold or eaten"),
    N_(
        "Animals sold, eaten or given away in the last 12 months, the old ones too, in the group that they "
        "were in then."
    ),
    by_group=True,
)
PURCHASES = _count(
    "interview.purchases",
    N_("Bought"),
    N_("Animals bought or received in the last 12 months, in the group that they were in then."),
    by_group=True,
)
FIRST_PARTURITION = Parameter(
    "interview.first_parturition_months",
    N_("Age at first parturition"),
    N_("Females are adult from this age. In the window, it sets how long animals stay sub-adult."),
    unit=N_("months"),
    bounds=Bounds(0, 600, above_low=True),
    usual=(4, 72),
)
TYPED_OVER = Parameter(
    "interview.typed_over",
    N_("Values that do not follow the counts"),
    N_("Their keys, with spaces between them. The window keeps this list."),
    Kind.TEXT,
)
FLOWS = (DEATHS, OFFTAKE, PURCHASES)
PARAMETERS = cells_of((TODAY, PARTURITIONS, BORN_ALIVE, STILLBORN, *FLOWS, FIRST_PARTURITION, TYPED_OVER))

_JOINT_HELP = N_("Animals that were in one of these groups. Leave out those that are counted in another row.")


@dataclass(frozen=True)
class JointCount(Parameter):
    """One count for several groups, under a key such as `FJ+MJ`."""

    groups: tuple[str, ...] = ()
    flow: str = ""

    def row_label(self) -> str:
        return f"{_(self.label)}, {' + '.join(_(GROUP_NAMES[group]) for group in self.groups)}"


_OF_THE_HERD = frozenset((*herd.DURATION.paths, herd.FEMALE_AT_BIRTH.path))


@lru_cache(maxsize=500)
def joint_count(path: str) -> JointCount | None:
    flow_path, _dot, key = path.rpartition(".")
    flow, groups = next((flow for flow in FLOWS if flow.path == flow_path), None), tuple(key.split("+"))
    if flow is None or not 1 < len(groups) == len(set(groups) & set(GROUPS)):
        return None
    declared = flow.declaration(path=path, help=_JOINT_HELP, by_group=False)
    return JointCount(**declared, groups=groups, flow=flow.path)


def counts_of(values: Mapping[str, Any], flow: Parameter) -> Counts:
    single = {(group,): values[flow.path_of(group)] for group in GROUPS if flow.path_of(group) in values}
    joint = (count for path in values if "+" in path and (count := joint_count(path)))
    return single | {count.groups: values[count.path] for count in joint if count.flow == flow.path}


def interview_of(values: Mapping[str, Any]) -> Interview:
    """From values that are each valid. The same counts give the same object, which keeps its rates."""
    paths = tuple(path for path in values if path in _OF_THE_HERD or section_of(path) == "interview")
    return _interview(paths, *(values[path] for path in paths))


@lru_cache(maxsize=16, typed=True)
def _interview(paths: tuple[str, ...], *told: Any) -> Interview:
    values = dict(zip(paths, told, strict=True))

    def by_group(row: Parameter) -> np.ndarray:
        return np.array([values.get(path, 0) for path in row.paths], dtype=float).reshape(2, 3)

    return Interview(
        today=by_group(TODAY),
        parturitions=values[PARTURITIONS.path],
        born_alive=values[BORN_ALIVE.path],
        stillborn=values.get(STILLBORN.path, 0),
        deaths=counts_of(values, DEATHS),
        offtake=counts_of(values, OFFTAKE),
        purchases=counts_of(values, PURCHASES),
        duration_months=by_group(herd.DURATION),
        female_at_birth=values[herd.FEMALE_AT_BIRTH.path],
    )


def subadult_months(values: Mapping[str, Any], sex: str) -> float | None:
    """From the end of the juvenile group to the first parturition, if that is a valid duration."""
    age, juvenile = values.get(FIRST_PARTURITION.path), values.get(herd.DURATION.path_of(f"{sex}J"))
    steps = STEPS_PER_YEAR.get(values.get(herd.STEP.path, herd.STEP.default))
    if not (isinstance(age, int | float) and isinstance(juvenile, int | float) and steps):
        return None
    months = round(age - juvenile, 9)
    return months if herd.lasts_a_step(months, steps) and herd.DURATION.bounds.allow(months) else None


def _check(values: Values) -> Iterator[Problem]:
    told = interview_of(values)
    if FIRST_PARTURITION.path in values and subadult_months(values, "F") is None:
        message = _(
            "{name}: {value} months. It must come after the juvenile group, which ends at {end} months.",
            name=FIRST_PARTURITION.title(),
            value=exact(values[FIRST_PARTURITION.path]),
            end=exact(values[herd.DURATION.path_of("FJ")]),
        )
        yield Problem(message, FIRST_PARTURITION.path)
    if told.size <= 0:
        yield Problem(_("There is no animal in the herd today. Type today's numbers."), TODAY.path_of("FA"))
    elif told.start_size <= 0:
        message = _(
            "The counts don't add up: {size} animals today, less {born} born and {bought} bought, plus "
            "{died} dead and {sold} sold, would leave {start} a year ago. Look for deaths or sales that "
            "were forgotten.",
            size=exact(told.size),
            born=exact(told.born_alive),
            bought=exact(told.total_purchases),
            died=exact(told.total_deaths),
            sold=exact(told.total_offtake),
            start=exact(told.start_size, digits=6),
        )
        yield Problem(message, BORN_ALIVE.path)


SECTIONS = (
    Section(
        "interview",
        N_("The herder's counts"),
        PARAMETERS,
        needs=lambda values: ("herd",),
        resolve=joint_count,
        check=_check,
    ),
)
