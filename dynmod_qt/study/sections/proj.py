"""PROJ's horizon, its starting herd and each year's changes."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from dynmod_qt.errors import Problem
from dynmod_qt.study.parameter import Bounds, Kind, Parameter, cells_of
from dynmod_qt.study.section import Section
from dynmod_qt.study.sections import herd, production
from dynmod_qt.study.sections.steady import HERD_SECTIONS
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _

MOST_YEARS = 100
_YEARLY_PATH = re.compile(r"proj\.by_year\.([1-9]\d?|100)\.(.+)")

YEARS = Parameter(
    "proj.years",
    N_("Years"),
    N_("Length of the projection."),
    Kind.INTEGER,
    bounds=Bounds(1, MOST_YEARS),
    default=20,
)
START_FROM = Parameter(
    "proj.start_from",
    N_("Start from"),
    N_("Where the starting numbers come from. With Steady2's solved offtake, the herd keeps its numbers."),
    Kind.CHOICE,
    choices={
        "typed": N_("typed numbers"),
        "steady1": N_("Steady1's herd"),
        "steady2": N_("Steady2's herd"),
        "steady2_offtake": N_("Steady2's herd and offtake"),
    },
    default="typed",
)
_STEADY_ORIGINS = {"steady1": "steady1", "steady2": "steady2", "steady2_offtake": "steady2"}
CHART_STEP = Parameter(
    "proj.chart_step",
    N_("Charts by"),
    N_("Whether the charts have a point for each year or for each month."),
    Kind.CHOICE,
    choices={"year": N_("year"), "month": N_("month")},
    default="year",
)
STARTING_HERD = Parameter(
    "proj.start", N_("Starting herd"), N_("Animals at the start of year 1."), unit=N_("heads"), by_group=True
)
START = STARTING_HERD.cells()
IMPORTS = Parameter(
    "imports",
    N_("Imports"),
    N_("Animals brought in at the start of the year, as in restocking."),
    unit=N_("heads"),
    default=0,
    by_group=True,
)
COST = Parameter(
    "cost",
    N_("Project cost"),
    N_("What the project costs in this year, such as a vaccination campaign."),
    unit=N_("{currency}"),
    bounds=Bounds(0, 1e15),
    default=0,
)
# Parturition comes first: with deaths and offtake, it is what a bad year changes.
_HERD_RATES = dict.fromkeys((herd.PARTURITION, *(row for row in herd.RATES if row.changes_by_year)))
YEARLY = {cell.path: cell for cell in cells_of((*_HERD_RATES, IMPORTS, COST, *production.ROWS))}
"""What a year can change, by its path below `proj.by_year.N`."""


def yearly_path(year: int, path: str) -> str:
    return f"proj.by_year.{year}.{path}"


def split_yearly_path(path: str) -> tuple[int, str] | None:
    found = _YEARLY_PATH.fullmatch(path)
    return (int(found[1]), found[2]) if found else None


def yearly_changes(paths: Iterable[str]) -> dict[str, tuple[int, str]]:
    """For each path that is a year's change: the year, and the path that it changes."""
    return {path: found for path in paths if (found := split_yearly_path(path))}


def cost_paths(paths: Iterable[str]) -> list[str]:
    return [path for path, (_year, changed) in yearly_changes(paths).items() if changed == COST.path]


def starting_section(values: Mapping[str, Any]) -> str | None:
    """The steady state that gives the starting herd, if one does."""
    return _STEADY_ORIGINS.get(values.get(START_FROM.path, ""))


def takes_solved_offtake(values: Mapping[str, Any]) -> bool:
    return values.get(START_FROM.path) == "steady2_offtake"


def yearly_parameter(path: str) -> Parameter | None:
    year, changed = split_yearly_path(path) or (0, "")
    if changed not in YEARLY:
        return None
    return replace(
        YEARLY[changed], path=path, year=year, modifies=changed, required=False, takes_coefficient=False
    )


def _needs(values: Values) -> tuple[str, ...]:
    start = starting_section(values)
    return (*HERD_SECTIONS, start) if start else HERD_SECTIONS


def _check(values: Values) -> Iterator[Problem]:
    if starting_section(values) is None:
        for missing in (cell for cell in START if cell.path not in values):
            yield Problem(replace(missing, required=True).fault(None) or "", missing.path)
    years = values.get(YEARS.path, YEARS.default)
    changes = yearly_changes(values)
    last_changed = max((year for year, _changed in changes.values()), default=0)
    if last_changed > years:
        message = _(
            "Year {year} has changes, but the projection lasts {years} years. Lengthen it, or delete them.",
            year=last_changed,
            years=int(years),
        )
        yield Problem(message, YEARS.path)
    for path, (year, changed) in changes.items():
        if changed not in values and YEARLY[changed].default is None:
            message = _(
                "{name}: year {year} has a value but the herd has none. Enter the herd's value too.",
                name=YEARLY[changed].title(),
                year=year,
            )
            yield Problem(message, path)


SECTIONS = (
    Section(
        "proj",
        "PROJ",
        (YEARS, START_FROM, CHART_STEP, *START),
        needs=_needs,
        numbered=tuple(filter(None, (yearly_parameter(yearly_path(1, path)) for path in YEARLY))),
        resolve=yearly_parameter,
        check=_check,
    ),
)
