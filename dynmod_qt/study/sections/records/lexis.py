"""How animal records are cut into cells and grouped."""

from collections.abc import Iterator

from dynmod_qt.errors import Problem
from dynmod_qt.study.number_lists import NumberList, list_problems
from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_

WIDTH = Parameter(
    "lexis.width",
    N_("Cell width"),
    N_("A probability is that of one cell. If empty, a year, or a month where seasons or ages need it."),
    Kind.CHOICE,
    choices={"year": N_("year"), "month": N_("month"), "fortnight": N_("fortnight"), "week": N_("week")},
)
SHAPE = Parameter(
    "lexis.shape",
    N_("Cut by"),
    N_("Cells of age and period give hazards only. If empty, the cut that suits the grouping."),
    Kind.CHOICE,
    choices={
        "horizontal": N_("cohort and exact age"),
        "vertical": N_("cohort and period"),
        "square": N_("age and period"),
    },
)
RECORDS_BY = Parameter(
    "lexis.by",
    N_("Group by"),
    N_("Any of sex, age, season, year, cohort, period and your grouping columns, between commas."),
    Kind.TEXT,
)
AGE_BANDS = NumberList(
    "lexis.age_bands",
    N_("Age bands from"),
    N_("The ages at which bands start, between spaces, such as 0 6 12. If empty, each cell's own age."),
    Kind.TEXT,
    unit=N_("months"),
    lowest=0,
    highest=600,
    starts_at_lowest=True,
)
SEASON_STARTS = NumberList(
    "lexis.season_starts",
    N_("Seasons start in months"),
    N_("The month in which each season starts, between spaces, such as 3 7 11."),
    Kind.TEXT,
    default="1 4 7 10",
)
FIRST_MONTH = Parameter(
    "lexis.first_month",
    N_("Years start in month"),
    N_("1 for January. The seasonal table's first phase also starts then."),
    Kind.INTEGER,
    bounds=Bounds(1, 12),
    default=1,
)
BREEDING_AGE = Parameter(
    "lexis.breeding_from_months",
    N_("Females breed from"),
    N_("Reproduction is per female of this age or more. If empty, the age of the youngest dams."),
    Kind.INTEGER,
    unit=N_("months"),
    bounds=Bounds(0, 600),
)


def _check_lexis(values: Values) -> Iterator[Problem]:
    return list_problems(values, AGE_BANDS, SEASON_STARTS)


SECTION = Section(
    "lexis",
    N_("Grouping of records"),
    (RECORDS_BY, WIDTH, SHAPE, AGE_BANDS, SEASON_STARTS, FIRST_MONTH, BREEDING_AGE),
    shared=True,
    check=_check_lexis,
)
