"""Random runs of PROJ, and the bad years that can strike them."""

from collections.abc import Iterator

from dynmod_qt.errors import Problem
from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.section import Section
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
    N_("Seed of the draws"),
    N_("The same seed gives the same runs. Change it to see how much the figures owe to chance."),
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


def _share(path: str, label: str, help: str, bounds: Bounds) -> Parameter:
    return Parameter(path, label, help, percent=True, bounds=bounds, default=0)


NAME = Parameter(
    "name", N_("Name of the bad year"), N_("Such as drought or epidemic."), Kind.TEXT, required=True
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
EXTRA_DEATH = tuple(
    _share(
        f"extra_death_{group}",
        label,
        N_(
            "Share that it kills among those that would have lived: over the year, "
            "or over the whole group if that is shorter."
        ),
        Bounds(0, 1, below_high=True),
    )
    for group, label in {
        "FJ": N_("Extra deaths, juvenile females"),
        "FS": N_("Extra deaths, sub-adult females"),
        "FA": N_("Extra deaths, adult females"),
        "MJ": N_("Extra deaths, juvenile males"),
        "MS": N_("Extra deaths, sub-adult males"),
        "MA": N_("Extra deaths, adult males"),
    }.items()
)
EXTRA_OFFTAKE = tuple(
    _share(
        f"extra_offtake_{group}",
        label,
        N_(
            "Share that must be sold among those that would not have been: over the year, "
            "or over the whole group if that is shorter."
        ),
        Bounds(0, 1, below_high=True),
    )
    for group, label in {
        "FJ": N_("Forced sales, juvenile females"),
        "FS": N_("Forced sales, sub-adult females"),
        "FA": N_("Forced sales, adult females"),
        "MJ": N_("Forced sales, juvenile males"),
        "MS": N_("Forced sales, sub-adult males"),
        "MA": N_("Forced sales, adult males"),
    }.items()
)
_OF_USUAL = N_("As a share of what the year would otherwise have had.")
PARTURITION_FALL = _share("parturition_fall", N_("Fall in parturitions"), _OF_USUAL, Bounds(0, 1))
MILK_FALL = _share("milk_fall", N_("Fall in daily milk"), _OF_USUAL, Bounds(0, 1))
PRICE_FALL = _share("price_fall", N_("Fall in animal prices"), _OF_USUAL, Bounds(0, 1))
UPKEEP_RISE = _share("upkeep_rise", N_("Rise in upkeep"), _OF_USUAL, Bounds(0, 100))

BAD_YEARS = Parameter(
    "risk.bad_years",
    N_("Bad years"),
    N_("Events that can strike in any year, and what each does in that year."),
    Kind.TABLE,
    columns=(
        NAME,
        PROBABILITY,
        PARTURITION_FALL,
        MILK_FALL,
        PRICE_FALL,
        UPKEEP_RISE,
        *EXTRA_DEATH,
        *EXTRA_OFFTAKE,
    ),
)


def bad_years(values: Values) -> list[Row]:
    return [row for row in values.get(BAD_YEARS.path) or () if row]


def bad_year_key(row: Row) -> str:
    """Bad years with the same key strike in the same years of every scenario."""
    key = fold(str(row.get(NAME.path, "")))
    return fold(DROUGHT) if key in map(fold, in_every_language(DROUGHT)) else key


def illustrative_drought() -> Row:
    deaths, sales = (0.2, 0.1, 0.1) * 2, (0, 0, 0.05, 0, 0.15, 0.15)
    by_group = zip((*EXTRA_DEATH, *EXTRA_OFFTAKE), deaths + sales, strict=True)
    return {
        NAME.path: _(DROUGHT),
        PROBABILITY.path: 0.2,
        PARTURITION_FALL.path: 0.25,
        MILK_FALL.path: 0.5,
        PRICE_FALL.path: 0.3,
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
