"""Territories: lists of the study's herds, with the feed on offer. Each has its number in its paths."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any

from dynmod_qt.errors import InputError, Problem
from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.places import in_row
from dynmod_qt.study.section import Section, missing_beside
from dynmod_qt.study.sections import proj
from dynmod_qt.study.values import Values, cell_path
from dynmod_qt.text.language import N_, _

KEY = "territories"
MOST_TERRITORIES, MOST_ROWS = 20, 200
_NUMBERED = re.compile(r"territories\.([1-9]\d?)\.")

SCENARIO = Parameter("scenario", N_("Herd"), N_("The name of a scenario."), Kind.TEXT, required=True)
COUNT = Parameter(
    "count", N_("Number of such herds"), N_("Give this or the animals in all. With neither, it is one herd.")
)
HEADS = Parameter(
    "heads",
    N_("Animals in all"),
    N_("All the animals that are kept this way, at the start of the herd's first year."),
)


@dataclass(frozen=True)
class _OfTerritory(Parameter):
    number: int = 1

    def row_label(self) -> str:
        return _("{name}, territory {number}", name=_(self.label), number=self.number)


@dataclass(frozen=True)
class Entries:
    """The parameters of one territory."""

    name: Parameter
    herds: Parameter
    area: Parameter
    growth: Parameter
    usable_share: Parameter
    other_feed: Parameter

    @property
    def all(self) -> tuple[Parameter, ...]:
        return tuple(getattr(self, part.name) for part in fields(self))

    @property
    def feed(self) -> tuple[Parameter, ...]:
        return self.area, self.growth, self.usable_share, self.other_feed


_ENTRIES = (
    Parameter("name", N_("Name"), N_("What the territory is called."), Kind.TEXT),
    Parameter(
        "herds",
        N_("Herds"),
        N_("Each row is a scenario, with a number of such herds or else their animals in all."),
        Kind.TABLE,
        columns=(SCENARIO, COUNT, HEADS),
    ),
    replace(proj.PASTURE_AREA, path="feed.area_ha", help=N_("The area that all these herds can graze.")),
    replace(proj.PASTURE_GROWTH, path="feed.kg_per_ha"),
    replace(proj.USABLE_SHARE, path="feed.usable_share"),
    Parameter(
        "feed.other_kg",
        N_("Other feed"),
        N_("Dry matter of crop residues, fodder and bought feed that the herds can eat in a year."),
        unit=N_("kg a year"),
        bounds=Bounds(0, 1e15),
        default=0,
    ),
)


@cache
def entries(number: int) -> Entries:
    numbered = (entry.declaration(path=f"{KEY}.{number}.{entry.path}") for entry in _ENTRIES)
    return Entries(*(_OfTerritory(**declaration, number=number) for declaration in numbered))


def number_in(path: str) -> int | None:
    found = _NUMBERED.match(path)
    return int(found[1]) if found and int(found[1]) <= MOST_TERRITORIES else None


def numbers(paths: Iterable[str]) -> list[int]:
    return sorted(set(filter(None, map(number_in, paths))))


def name_of(shared: Values, number: int) -> str:
    return str(shared.get(entries(number).name.path) or _("Territory {number}", number=number))


def _resolve(path: str) -> Parameter | None:
    number = number_in(path)
    return next((entry for entry in entries(number).all if entry.path == path), None) if number else None


def _check(values: Values) -> Iterator[Problem]:
    names = []
    for number in numbers(values):
        own, name = entries(number), name_of(values, number)
        if name in names:
            yield Problem(_("Two territories are named “{name}”. Rename one.", name=name), own.name.path)
        names.append(name)
        yield from missing_beside((own.area, own.growth), values)
        rows = values.get(own.herds.path) or ()
        if len(rows) > MOST_ROWS:
            message = _("There are {count} rows of herds. Keep to {most}.", count=len(rows), most=MOST_ROWS)
            yield Problem(message, cell_path(own.herds.path, MOST_ROWS, SCENARIO.path))
        for index, row in enumerate(rows[:MOST_ROWS]):
            if COUNT.path in row and HEADS.path in row:
                message = _("It has both a number of herds and the animals in all. Keep one.")
                yield Problem(in_row(own.herds, index, message), cell_path(own.herds.path, index, HEADS.path))


def _decode(listed: Any) -> Any:
    is_a_list = isinstance(listed, list | tuple) and all(isinstance(entry, dict) for entry in listed)
    if not is_a_list or len(listed) > MOST_TERRITORIES:
        message = N_("“{key}” must be a list of at most {most} entries, each between braces.")
        raise InputError(_(message, key=KEY, most=MOST_TERRITORIES))
    return {str(number): {"herds": [], **entry} for number, entry in enumerate(listed, 1)}


SECTIONS = (
    Section(
        KEY,
        N_("Territories"),
        shared=True,
        is_a_list=True,
        numbered=entries(1).all,
        resolve=_resolve,
        offered=lambda values: (entry for number in numbers(values) for entry in entries(number).all),
        check=_check,
        decode=_decode,
        encode=lambda numbered: [numbered[number] for number in sorted(numbered, key=int)],
    ),
)
