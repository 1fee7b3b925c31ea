"""Annual age classes. The file holds lists by year of age; the study holds them as tables, a row an age."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from dynmod_qt.errors import Problem
from dynmod_qt.study.age_lists import AgeLists, by_age
from dynmod_qt.study.parameter import SEX_NAMES, Bounds, Kind, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.study.values import BLANK, Rows, Values, cell_path
from dynmod_qt.text.language import N_, _

MOST_AGES = 50
SEX_TITLES = {**SEX_NAMES, "C": N_("Castrates")}


@dataclass(frozen=True, slots=True, kw_only=True)
class AgeColumn(Parameter):
    """A rate of one sex. Its `short_label` goes under the name of that sex."""

    sex: str
    short_label: str


_death = partial(
    AgeColumn,
    short_label=N_("Death"),
    help=N_(
        "Share that dies a natural death in this year of age. Survivors of the last age with a rate are sold."
    ),
    percent=True,
    bounds=Bounds(0, 1),
    usual=(0, 0.6),
)
_sales = partial(
    AgeColumn,
    short_label=N_("Sales"),
    help=N_("Share of the year's survivors that is sold, slaughtered or given away."),
    percent=True,
    bounds=Bounds(0, 1),
    usual=(0, 1),
)
FECUNDITY = AgeColumn(
    "fecundity",
    N_("Young per female"),
    N_("Live young of both sexes that a female of this age has in a year: 0.6 is 60 for 100 females."),
    bounds=Bounds(0, 100),
    usual=(0, 6),
    sex="F",
    short_label=N_("Young"),
)
DEATH = {
    "F": _death("death.F", N_("Death of females"), sex="F"),
    "M": _death("death.M", N_("Death of males"), sex="M"),
    "C": _death("death.C", N_("Death of castrates"), sex="C"),
}
SALES = {
    "F": _sales("sales.F", N_("Sales of females"), sex="F"),
    "M": _sales("sales.M", N_("Sales of males"), sex="M"),
    "C": _sales("sales.C", N_("Sales of castrates"), sex="C"),
}
CASTRATION = replace(
    SALES["M"],
    path="castration",
    label=N_("Castration"),
    short_label=N_("Castration"),
    help=N_("Share of the males kept through this year of age that are castrates at the next."),
)
COLUMNS = (FECUNDITY, DEATH["F"], SALES["F"], DEATH["M"], SALES["M"], CASTRATION, DEATH["C"], SALES["C"])
RATES = Parameter(
    "annual.ages",
    N_("Rates by year of age"),
    N_("A row for each year of age, starting with age 0."),
    Kind.TABLE,
    required=True,
    rows_count=N_("Age"),
    columns=COLUMNS,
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
_FILE = AgeLists(
    single=_SINGLE,
    lists={column.path: ("ages", column.path) for column in RATES.columns}
    | {f"start.{sex}": ("start", sex) for sex in SEX_TITLES},
)


def _ages_in_use(rows: Rows, death: AgeColumn) -> int:
    """The number of ages for which a sex needs this death rate."""
    others = [column.path for column in COLUMNS if column.sex == death.sex and column is not death]
    needed = [len(by_age(rows, death.path)), 1 if death.sex == "F" else 0]
    needed += [age + 1 for age, row in enumerate(rows) if any(map(row.get, others))]
    castrated_at = [age for age, row in enumerate(rows) if row.get(CASTRATION.path)]
    if death.sex == "C" and castrated_at:
        needed.append(castrated_at[0] + 2)  # they are castrates at the next age
    return max(needed)


def _check(values: Values) -> Iterator[Problem]:
    rows = values[RATES.path]
    for table in (RATES, START):
        if len(values.get(table.path) or ()) > MOST_AGES:
            message = _("{name}: keep to {most} years of age.", name=table.title(), most=MOST_AGES)
            yield Problem(message, cell_path(table.path, MOST_AGES, table.columns[0].path))
            return
    for death in DEATH.values():
        ages = _ages_in_use(rows, death)
        for age in range(ages):
            if values.get(path := cell_path(RATES.path, age, death.path)) in (None, BLANK):
                message = _(
                    "{name}: age {age} has no value. Type one for each age up to {last}, even 0, "
                    "or clear the rates that rely on it.",
                    name=death.title(),
                    age=age,
                    last=ages - 1,
                )
                yield Problem(message, path)
                break


SECTIONS = (
    Section(
        "annual",
        N_("Age classes"),
        (*_SINGLE, RATES, START),
        check=_check,
        decode=_FILE.decode,
        encode=_FILE.encode,
    ),
)
