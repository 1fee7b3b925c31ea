"""Annual age classes. The file holds lists by year of age; the study holds them as tables, a row an age."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from dynmod_qt.errors import InputError, Problem
from dynmod_qt.study.parameter import SEX_NAMES, Bounds, Kind, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.study.values import BLANK, Rows, Values, cell_path
from dynmod_qt.text.language import N_, _

MOST_AGES = 50
SEX_TITLES = {**SEX_NAMES, "C": N_("Castrates")}

_DEATH = Parameter(
    "death",
    "",
    N_(
        "Share that dies a natural death in this year of age. Survivors of the last age with a rate are sold."
    ),
    percent=True,
    bounds=Bounds(0, 1),
    usual=(0, 0.6),
)
_SALES = Parameter(
    "sales",
    "",
    N_("Share of the year's survivors that is sold, slaughtered or given away."),
    percent=True,
    bounds=Bounds(0, 1),
    usual=(0, 1),
)
RATES = Parameter(
    "annual.ages",
    N_("Rates by year of age"),
    N_("A row for each year of age, starting with age 0."),
    Kind.TABLE,
    required=True,
    rows_count=N_("Age"),
    columns=(
        Parameter(
            "fecundity",
            N_("Young per female"),
            N_(
                "Live young of both sexes that a female of this age has in a year: 0.6 is 60 for 100 females."
            ),
            bounds=Bounds(0, 100),
            usual=(0, 6),
        ),
        replace(_DEATH, path="death.F", label=N_("Death of females")),
        replace(_SALES, path="sales.F", label=N_("Sales of females")),
        replace(_DEATH, path="death.M", label=N_("Death of males")),
        replace(_SALES, path="sales.M", label=N_("Sales of males")),
        replace(
            _SALES,
            path="castration",
            label=N_("Castration"),
            help=N_("Share of the males kept through this year of age that are castrates at the next."),
        ),
        replace(_DEATH, path="death.C", label=N_("Death of castrates")),
        replace(_SALES, path="sales.C", label=N_("Sales of castrates")),
    ),
)
SIZE = Parameter(
    "annual.size",
    N_("Herd size"),
    N_("Animals in the stable herd, over all the sexes that have rates."),
    unit=N_("heads"),
    bounds=Bounds(0, 1e12, above_low=True),
    default=1000,
)
FEMALE_AT_BIRTH = Parameter(
    "annual.female_at_birth",
    N_("Females at birth"),
    N_("Share of the young that are female."),
    percent=True,
    bounds=Bounds(0, 1, above_low=True),
    usual=(0.4, 0.6),
    default=0.5,
)
COEFFICIENTS = Parameter(
    "annual.coefficients",
    N_("Matrix coefficients"),
    N_(
        "In a year a class passes through two ages, so their rates are averaged. "
        "Plain takes one age's rates as they are: a common mistake, kept for teaching."
    ),
    Kind.CHOICE,
    choices={"averaged": N_("averaged"), "plain": N_("plain")},
    default="averaged",
)
YEARS = Parameter(
    "annual.years",
    N_("Years forward"),
    N_("How far the starting herd is projected."),
    Kind.INTEGER,
    bounds=Bounds(1, 100),
    default=20,
)
YEARS_BACK = Parameter(
    "annual.years_back",
    N_("Years back"),
    N_("How far the females of the starting herd are traced back, under the same rates."),
    Kind.INTEGER,
    bounds=Bounds(0, 30),
    default=0,
)
_START_HELP = N_(
    "Animals in year 0, from age 0. With none typed, the projection starts from the stable herd."
)
START = Parameter(
    "annual.start",
    N_("Starting herd by year of age"),
    _START_HELP,
    Kind.TABLE,
    rows_count=N_("Age"),
    columns=tuple(Parameter(sex, title, _START_HELP) for sex, title in SEX_TITLES.items()),
)
_SINGLE = (SIZE, FEMALE_AT_BIRTH, COEFFICIENTS, YEARS, YEARS_BACK)
# The key of each list in the file, below `annual`, and the table and column that hold it.
_LISTS = {column.path: ("ages", column.path) for column in RATES.columns} | {
    f"start.{sex}": ("start", sex) for sex in SEX_TITLES
}


def sex_of(column: str) -> str:
    return {"fecundity": "F", "castration": "M"}.get(column, column[-1])


def by_age(rows: Rows, column: str) -> list[Any]:
    """A column down to its last entry, with None in the gaps."""
    cells = [row.get(column) for row in rows]
    while cells and cells[-1] in (None, BLANK):
        cells.pop()
    return cells


def as_rows(lists: dict[str, Any]) -> Rows:
    return tuple(
        {column: cell for column, cell in zip(lists, cells, strict=True) if cell is not None}
        for cells in zip_longest(*lists.values())
    )


def _keyed(content: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for key, branch in content.items():
        if key not in ("death", "sales", "start"):
            yield key, branch
        elif isinstance(branch, dict):
            yield from ((f"{key}.{sex}", of_sex) for sex, of_sex in branch.items())
        elif branch is not None:
            raise InputError(_("“{key}” must hold keys and values between braces.", key=f"annual.{key}"))


def _decode(content: dict[str, Any]) -> dict[str, Any]:
    from dynmod_qt.study.validation import unknown_key

    known = [*(setting.path for setting in _SINGLE), *(f"annual.{key}" for key in _LISTS)]
    decoded: dict[str, Any] = {}
    tables: dict[str, dict[str, Any]] = {}
    for key, branch in _keyed(content):
        if f"annual.{key}" not in known:
            raise InputError(unknown_key(f"annual.{key}", known))
        if key not in _LISTS:
            decoded[key] = branch
        elif isinstance(branch, list | tuple):
            table, column = _LISTS[key]
            tables.setdefault(table, {})[column] = branch
        elif branch is not None:
            message = _("“{key}” must be a list of numbers by year of age, in brackets.", key=f"annual.{key}")
            raise InputError(message)
    return decoded | {table: as_rows(lists) for table, lists in tables.items()}


def _encode(content: dict[str, Any]) -> dict[str, Any]:
    encoded = {key: value for key, value in content.items() if key not in ("ages", "start")}
    for key, (table, column) in _LISTS.items():
        if cells := by_age(content.get(table) or (), column):
            branch, _dot, sex = key.partition(".")
            encoded[branch] = {**encoded.get(branch, {}), sex: cells} if sex else cells
    return encoded


def _check(values: Values) -> Iterator[Problem]:
    rows = values[RATES.path]
    titles = {column.path: column.title() for column in RATES.columns}
    for table in (RATES, START):
        if len(values.get(table.path) or ()) > MOST_AGES:
            message = _("{name}: keep to {most} years of age.", name=table.title(), most=MOST_AGES)
            yield Problem(message, cell_path(table.path, MOST_AGES, table.columns[0].path))
            return
    for sex in SEX_TITLES:
        death = f"death.{sex}"
        others = [column for column in titles if column != death and sex_of(column) == sex]
        in_use = [age + 1 for age, row in enumerate(rows) if any(map(row.get, others))]
        in_use += [age + 2 for age, row in enumerate(rows) if sex == "C" and row.get("castration")][:1]
        ages = max([len(by_age(rows, death)), int(sex == "F"), *in_use])
        for age in range(ages):
            if values.get(path := cell_path(RATES.path, age, death)) in (None, BLANK):
                message = _(
                    "{name}: age {age} has no value. Type one for each age up to {last}, even 0, "
                    "or clear the rates that rely on it.",
                    name=titles[death],
                    age=age,
                    last=ages - 1,
                )
                yield Problem(message, path)
                break


SECTIONS = (
    Section(
        "annual", N_("Age classes"), (*_SINGLE, RATES, START), check=_check, decode=_decode, encode=_encode
    ),
)
