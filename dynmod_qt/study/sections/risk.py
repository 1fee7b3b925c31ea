"""Random runs of PROJ, and the bad years that can strike them."""

from collections.abc import Iterator

from dynmod_qt.errors import Problem
from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.study.sections import shocks
from dynmod_qt.study.sections.shocks import NAME
from dynmod_qt.study.values import Row, Values, cell_path
from dynmod_qt.text.language import N_, _, fold, in_every_language

MOST_RUNS = 100_000
MOST_BAD_YEARS = 6
DROUGHT = N_("Drought (illustrative)")

RUNS = Parameter(
    "risk.runs",
    N_("Number of runs"),
    N_("How many times the herd is projected. More runs give steadier figures, and take longer."),
    Kind.INTEGER,
    bounds=Bounds(1, MOST_RUNS),
    default=1000,
)
SEED = Parameter(
    "risk.seed",
    N_("Draw number"),
    N_("The same number gives the same runs. Change it to see how much the figures owe to chance."),
    Kind.INTEGER,
    bounds=Bounds(0, 2**32 - 1),
    default=1,
    grouped_digits=False,
)
THRESHOLD = Parameter(
    "risk.threshold",
    N_("Smallest viable herd"),
    N_("The size that the herd should not fall below. Leave empty for half the starting herd."),
    unit=N_("heads"),
)


PROBABILITY = Parameter(
    "probability",
    N_("Chance each year"),
    N_("The chance that it strikes in any one year: 20 % is one year in five."),
    percent=True,
    bounds=Bounds(0, 1),
    usual=(0, 1),
    required=True,
)
BAD_YEARS = Parameter(
    "risk.bad_years",
    N_("Bad years"),
    N_("Events that can strike in any year, and what each does in that year."),
    Kind.TABLE,
    columns=(NAME, PROBABILITY, *shocks.COLUMNS),
)


def bad_years(values: Values) -> list[Row]:
    return [row for row in values.get(BAD_YEARS.path) or () if row]


def bad_year_key(row: Row) -> str:
    """Bad years with the same key strike in the same years of every scenario."""
    key = fold(str(row.get(NAME.path, "")))
    return fold(DROUGHT) if key in map(fold, in_every_language(DROUGHT)) else key


def illustrative_drought() -> Row:
    deaths, sales = (0.2, 0.1, 0.1) * 2, (0, 0, 0.05, 0, 0.15, 0.15)
    by_group = zip((*shocks.EXTRA_DEATH, *shocks.EXTRA_OFFTAKE), deaths + sales, strict=True)
    return {
        NAME.path: _(DROUGHT),
        PROBABILITY.path: 0.2,
        shocks.PARTURITION_FALL.path: 0.25,
        shocks.MILK_FALL.path: 0.5,
        shocks.PRICE_FALL.path: 0.3,
        **{column.path: share for column, share in by_group if share},
    }


def _check(values: Values) -> Iterator[Problem]:
    rows = [(index, row) for index, row in enumerate(values.get(BAD_YEARS.path) or ()) if row]
    if len(rows) > MOST_BAD_YEARS:
        message = _("There are {count} bad years. Keep to {most}.", count=len(rows), most=MOST_BAD_YEARS)
        yield Problem(message, cell_path(BAD_YEARS.path, rows[MOST_BAD_YEARS][0], NAME.path))
        return
    keys = [bad_year_key(row) for _index, row in rows]
    for position, (index, row) in enumerate(rows):
        if keys[position] in keys[:position]:
            message = _("Two bad years are named “{name}”. Rename one.", name=row[NAME.path])
            yield Problem(message, cell_path(BAD_YEARS.path, index, NAME.path))


SECTIONS = (
    Section(
        "risk", N_("Risk"), (RUNS, SEED, THRESHOLD, BAD_YEARS), needs=lambda values: ("proj",), check=_check
    ),
)
