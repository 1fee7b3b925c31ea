"""PROJ's horizon, its starting herd and each year's changes."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from dynmod_qt.errors import Problem
from dynmod_qt.study.parameter import Bounds, Kind, Parameter, cells_of
from dynmod_qt.study.section import Section, missing_beside
from dynmod_qt.study.sections import herd, production, shocks
from dynmod_qt.study.sections.steady import herd_sections
from dynmod_qt.study.values import Row, Values, cell_path
from dynmod_qt.text.language import N_, _

MOST_YEARS = MOST_EVENTS = 100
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
    N_("Purchases"),
    N_("Animals bought at the start of the year, as in restocking."),
    unit=N_("heads"),
    default=0,
    by_group=True,
)
GIFTS = replace(
    IMPORTS,
    path="gifts",
    label=N_("Animals given"),
    help=N_("They arrive at the start of the year, and the keeper does not pay for them."),
)
FIRST_YEAR = Parameter(
    "proj.first_year",
    N_("First year"),
    N_("The calendar year of year 1. It only changes the labels."),
    Kind.INTEGER,
    bounds=Bounds(1800, 2400),
    grouped_digits=False,
)

_cost = partial(Parameter, unit=N_("{currency}"), bounds=Bounds(0, 1e15), default=0)
COST = _cost(
    "cost", N_("Project cost"), N_("What the project costs in this year, such as a vaccination campaign.")
)
YEARLY_COST = _cost(
    "proj.yearly_cost",
    N_("Cost, every year"),
    N_("What the project costs in each year, whatever the size of the herd."),
)
COST_PER_HEAD = _cost(
    "proj.cost_per_head",
    N_("Cost per head, every year"),
    N_("What the project costs in each year, for each animal of the mean herd."),
)

MOST_HEADS = Parameter(
    "proj.ceiling.heads",
    N_("Ceiling, in animals"),
    N_("The most animals that the keeper keeps. The surplus is sold at the end of each year."),
    unit=N_("heads"),
)
MOST_TLU = Parameter(
    "proj.ceiling.tlu",
    N_("Ceiling, in livestock units"),
    N_("The most that the keeper keeps, in units of 250 kg. The surplus is sold at the end of each year."),
    unit=N_("TLU"),
)
PASTURE_AREA = Parameter(
    "proj.ceiling.area_ha",
    N_("Pasture"),
    N_("The area that this herd alone can graze. With its growth, it gives a ceiling in livestock units."),
    unit=N_("hectares"),
)
PASTURE_GROWTH = Parameter(
    "proj.ceiling.kg_per_ha",
    N_("Growth of the pasture"),
    N_("The dry matter that a hectare grows in a year."),
    unit=N_("kg a hectare"),
    bounds=Bounds(0, 100_000),
    usual=(100, 15_000),
)
USABLE_SHARE = Parameter(
    "proj.ceiling.usable_share",
    N_("Share that can be grazed"),
    N_("The rest is trampled, burnt or must be left. A third is usual in the Sahel."),
    percent=True,
    bounds=Bounds(0, 1),
    usual=(0.1, 0.8),
    default=1 / 3,
)
PASTURE_GIVEN_TOGETHER = (PASTURE_AREA, PASTURE_GROWTH)
CEILING = (MOST_HEADS, MOST_TLU, PASTURE_AREA, PASTURE_GROWTH, USABLE_SHARE)

EVENT_YEAR = Parameter(
    "year",
    N_("Year when it strikes"),
    N_("Counted from year 1 of the projection."),
    Kind.INTEGER,
    bounds=YEARS.bounds,
    required=True,
)
EVENTS = Parameter(
    "proj.events",
    N_("Dated shocks"),
    N_("Bad years that strike for certain, and what each does in its year."),
    Kind.TABLE,
    columns=(shocks.NAME, EVENT_YEAR, *shocks.COLUMNS),
)

_SET_BY_YEAR = (
    replace(COST_PER_HEAD, path="cost_per_head", label=N_("Cost per head"), modifies=COST_PER_HEAD.path),
    replace(MOST_HEADS, path="ceiling.heads", modifies=MOST_HEADS.path),
    replace(MOST_TLU, path="ceiling.tlu", modifies=MOST_TLU.path),
)
# Parturition comes first: with deaths and offtake, it is what a bad year changes.
_HERD_RATES = dict.fromkeys((herd.PARTURITION, *(row for row in herd.RATES if row.changes_by_year)))
YEARLY = {
    cell.path: cell
    for cell in cells_of((*_HERD_RATES, IMPORTS, GIFTS, COST, *_SET_BY_YEAR, *production.ROWS))
}
"""What a year can change, by its path below `proj.by_year.N`."""


def yearly_path(year: int, path: str) -> str:
    return f"proj.by_year.{year}.{path}"


@lru_cache(maxsize=20_000)
def split_yearly_path(path: str) -> tuple[int, str] | None:
    found = _YEARLY_PATH.fullmatch(path)
    return (int(found[1]), found[2]) if found else None


def yearly_changes(paths: Iterable[str]) -> dict[str, tuple[int, str]]:
    """For each path that is a year's change: the year, and the path that it changes."""
    return {path: found for path in paths if (found := split_yearly_path(path))}


def reference_of(path: str) -> str:
    """The path that a year's change replaces. Any other path is its own."""
    declared = yearly_parameter(path)
    return declared.modifies if declared else path


def cost_paths(paths: Iterable[str]) -> list[str]:
    """Those that hold a part of the project's cost."""
    costs = (COST.path, YEARLY_COST.path, COST_PER_HEAD.path)
    return [path for path in paths if reference_of(path) in costs]


def has_ceiling(paths: Iterable[str]) -> bool:
    limits = (MOST_HEADS.path, MOST_TLU.path, PASTURE_AREA.path)
    return any(reference_of(path) in limits for path in paths)


def events(values: Mapping[str, Any]) -> list[Row]:
    return [row for row in values.get(EVENTS.path) or () if row]


def years_to_show(values: Mapping[str, Any]) -> int:
    """For labels and columns, which are also needed while the entry is bad: it is then the default."""
    years = values.get(YEARS.path)
    return int(years if years and not YEARS.fault(years) else YEARS.default or 1)


def last_shock_year(values: Mapping[str, Any]) -> int:
    """0 if no dated shock has a valid year."""
    years = (row.get(EVENT_YEAR.path) for row in events(values))
    return max((int(year) for year in years if year and not EVENT_YEAR.fault(year)), default=0)


def starting_section(values: Mapping[str, Any]) -> str | None:
    """The steady state that gives the starting herd, if one does."""
    return _STEADY_ORIGINS.get(values.get(START_FROM.path, ""))


def takes_solved_offtake(values: Mapping[str, Any]) -> bool:
    return values.get(START_FROM.path) == "steady2_offtake"


@lru_cache(maxsize=20_000)
def yearly_parameter(path: str) -> Parameter | None:
    year, changed = split_yearly_path(path) or (0, "")
    if changed not in YEARLY:
        return None
    declared = YEARLY[changed]
    return replace(
        declared,
        path=path,
        year=year,
        modifies=declared.reference_path,
        required=False,
        takes_coefficient=False,
    )


def _needs(values: Values) -> tuple[str, ...]:
    start = starting_section(values)
    return (*herd_sections(values), start) if start else herd_sections(values)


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
        if changed not in values and YEARLY[changed].default is None and YEARLY[changed] not in _SET_BY_YEAR:
            message = _(
                "{name}: year {year} has a value but the herd has none. Enter the herd's value too.",
                name=YEARLY[changed].title(),
                year=year,
            )
            yield Problem(message, path)
    yield from _event_problems(values, int(years))
    yield from _ceiling_problems(values)


def _event_problems(values: Values, years: int) -> Iterator[Problem]:
    rows = values.get(EVENTS.path) or ()
    if len(rows) > MOST_EVENTS:
        message = _("There are {count} dated shocks. Keep to {most}.", count=len(rows), most=MOST_EVENTS)
        yield Problem(message, cell_path(EVENTS.path, MOST_EVENTS, shocks.NAME.path))
    for index, row in enumerate(rows[:MOST_EVENTS]):
        if row and row[EVENT_YEAR.path] > years:
            message = _(
                "“{name}” strikes in year {year}, but the projection lasts {years} years. "
                "Lengthen it, or move the shock.",
                name=row[shocks.NAME.path],
                year=row[EVENT_YEAR.path],
                years=years,
            )
            yield Problem(message, cell_path(EVENTS.path, index, EVENT_YEAR.path))


def _ceiling_problems(values: Values) -> Iterator[Problem]:
    yield from missing_beside(PASTURE_GIVEN_TOGETHER, values)
    by_weight = (path for path in values if reference_of(path) in (MOST_TLU.path, PASTURE_AREA.path))
    if not production.WEIGHT.is_in(values) and (path := next(by_weight, None)):
        message = _(
            "A ceiling in livestock units needs the animals' weights. Enter them, or give it in heads."
        )
        yield Problem(message, path)


SECTIONS = (
    Section(
        "proj",
        "PROJ",
        (YEARS, FIRST_YEAR, START_FROM, CHART_STEP, *START, YEARLY_COST, COST_PER_HEAD, *CEILING, EVENTS),
        needs=_needs,
        numbered=tuple(filter(None, (yearly_parameter(yearly_path(1, path)) for path in YEARLY))),
        resolve=yearly_parameter,
        check=_check,
    ),
)
