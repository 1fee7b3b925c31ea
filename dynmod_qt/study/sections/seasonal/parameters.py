"""The parameters of a seasonal flock, and of the question of why its years differ."""

from functools import partial

from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.text.language import N_

PHASE_COUNTS = (24, 12, 1)
MOST_YEARS = 50
MOST_ROWS = 20_000
SEXES = ("F", "M")


_probability = partial(Parameter, percent=True)

PHASES = Parameter(
    "seasonal.phases",
    N_("Phases a year"),
    N_("24 fortnights, 12 months, or 1 for a yearly table. The table's rates are per phase."),
    Kind.INTEGER,
    bounds=Bounds(1, 24),
    required=True,
)
START_MONTH = Parameter(
    "seasonal.start_month",
    N_("First month of the year"),
    N_("The month in which phase 1 starts: 1 is January. Without it, phases are only numbered."),
    Kind.INTEGER,
    bounds=Bounds(1, 12),
)
SEASONS = Parameter(
    "seasonal.seasons",
    N_("Seasons"),
    N_("Each phase of the year belongs to one season."),
    Kind.TABLE,
    required=True,
    columns=(
        Parameter("name", N_("Season"), N_("Its name in the table of rates."), Kind.TEXT, required=True),
        Parameter("phases", N_("Phases"), N_("Its phases, such as 1-8, 23-24."), Kind.TEXT, required=True),
    ),
)
MAX_AGE = {
    sex: Parameter(
        f"seasonal.max_age_months.{sex}",
        label,
        N_("The age at which the last class ends."),
        unit=N_("months"),
        bounds=Bounds(0, 1800, above_low=True),
        required=sex == "F",
    )
    for sex, label in (("F", N_("Last age of females")), ("M", N_("Last age of males")))
}
LAST_CLASS = {
    sex: Parameter(
        f"seasonal.last_class.{sex}",
        label,
        N_("Open: animals that reach the last age stay in the herd. Culled: they count as offtake."),
        Kind.CHOICE,
        choices={"open": N_("open"), "culled": N_("culled")},
        default="open",
    )
    for sex, label in (("F", N_("Last class of females")), ("M", N_("Last class of males")))
}
PROLIFICACY = Parameter(
    "seasonal.prolificacy",
    N_("Prolificacy"),
    N_("Live young per parturition. A row of the table can have its own."),
    bounds=Bounds(0, 30, above_low=True),
    usual=(0.7, 14),
    default=1,
)
FEMALE_AT_BIRTH = Parameter(
    "seasonal.female_at_birth",
    N_("Females at birth"),
    N_("Share of females among the young."),
    percent=True,
    bounds=Bounds(0, 1, above_low=True),
    usual=(0.4, 0.6),
    default=0.5,
)
SIZE = Parameter(
    "seasonal.size",
    N_("Herd size"),
    N_("Animals at the start of the first phase. Without rows for males, they are all females."),
    unit=N_("heads"),
    bounds=Bounds(above_low=True),
    required=True,
)
TARGET = Parameter(
    "seasonal.target_multiplication",
    N_("Target multiplication"),
    N_("What the herd is multiplied by in a year: 1 keeps it constant, and 1.05 adds 5 %."),
    bounds=Bounds(0, 100, above_low=True),
    usual=(0.7, 1.5),
    default=1,
)
DISCOUNT_RATE = Parameter(
    "seasonal.discount_rate",
    N_("Discount rate"),
    N_("With several years, each year's money counts this much less than that of the year before."),
    percent=True,
    bounds=Bounds(0, 1),
    usual=(0, 0.3),
    default=0,
)
WEANING = Parameter(
    "seasonal.weaning_months",
    N_("Age at weaning"),
    N_("Only used to count the young weaned per breeding female."),
    unit=N_("months"),
    bounds=Bounds(0, 36),
    default=3,
)
PYRAMID_PHASE = Parameter(
    "seasonal.pyramid_phase",
    N_("Phase of the pyramid"),
    N_("The age pyramid shows the herd at the start of this phase."),
    Kind.INTEGER,
    bounds=Bounds(1, 24),
    default=1,
)
SHOWN_YEAR = Parameter(
    "seasonal.shown_year",
    N_("Year shown"),
    N_("With several years, that of the pyramid and of the map of offtake. By default, the first."),
    Kind.INTEGER,
    bounds=Bounds(0, 9999),
    grouped_digits=False,
)
CURVE_POINTS = Parameter(
    "seasonal.curve_points",
    N_("Points on the curve"),
    N_("How many targets the production curve tries. Without a number, there is no curve."),
    Kind.INTEGER,
    bounds=Bounds(2, 101),
)

YEAR = Parameter(
    "year",
    N_("Year"),
    N_("Leave empty if the table holds one year."),
    Kind.INTEGER,
    bounds=Bounds(0, 9999),
    grouped_digits=False,
)
RATES = Parameter(
    "seasonal.rates",
    N_("Table of rates"),
    N_("A row for each sex, age band and season, and for each year if there are several."),
    Kind.TABLE,
    required=True,
    columns=(
        YEAR,
        Parameter(
            "sex",
            N_("Sex"),
            N_("Rows for males are optional."),
            Kind.CHOICE,
            choices={"F": N_("female"), "M": N_("male")},
            required=True,
        ),
        Parameter(
            "age_from_months",
            N_("From age"),
            N_("Where the age band starts. It ends where the next one starts."),
            unit=N_("months"),
            bounds=Bounds(0, 1800),
            required=True,
        ),
        Parameter("season", N_("Season"), N_("One of the calendar's seasons."), Kind.TEXT, required=True),
        _probability(
            "fertility",
            N_("Fertility"),
            N_("Share of the females that give birth in one phase, not in a year."),
            bounds=Bounds(0, 12),
            default=0,
        ),
        _probability(
            "death",
            N_("Death"),
            N_("Share that die a natural death in one phase, not in a year."),
            bounds=Bounds(0, 1),
            default=0,
        ),
        _probability(
            "offtake",
            N_("Offtake"),
            N_(
                "Probability of offtake in one phase. For females it is a pattern, scaled to meet the target."
            ),
            bounds=Bounds(0, 1e6),
            default=0,
        ),
        _probability(
            "intake",
            N_("Intake"),
            N_("Animals brought in during one phase, per head present."),
            bounds=Bounds(0, 100),
            default=0,
        ),
        Parameter(
            "weight_kg", N_("Weight"), N_("Live weight of one animal."), unit=N_("kg"), bounds=Bounds(0, 5000)
        ),
        Parameter("price", N_("Price"), N_("Price of one animal."), unit=N_("{currency}")),
        Parameter(
            "prolificacy",
            N_("Prolificacy"),
            N_("Live young per parturition, if not those of the whole herd."),
            bounds=Bounds(0, 30),
        ),
    ),
)
COLUMNS = {column.path: column for column in RATES.columns}

SEASONAL_PARAMETERS = (
    *(PHASES, START_MONTH, SEASONS, *MAX_AGE.values(), *LAST_CLASS.values(), PROLIFICACY, FEMALE_AT_BIRTH),
    *(SIZE, TARGET, DISCOUNT_RATE, WEANING, PYRAMID_PHASE, SHOWN_YEAR, CURVE_POINTS, RATES),
)

_FIGURES = {"figure_1": N_("Figure 1"), "figure_2": N_("Figure 2"), "figure_3": N_("Figure 3")}
FIGURE_NAMES = {
    key: Parameter(f"ltre.names.{key}", label, N_("Its name and unit, such as Rainfall (mm)."), Kind.TEXT)
    for key, label in _FIGURES.items()
}
FIGURES = Parameter(
    "ltre.figures",
    N_("Your yearly figures"),
    N_("Figures to set against the years' results, such as rainfall."),
    Kind.TABLE,
    columns=(
        Parameter(
            "year",
            N_("Year"),
            N_("A year of the table of rates."),
            Kind.INTEGER,
            bounds=YEAR.bounds,
            required=True,
            grouped_digits=False,
        ),
        *(
            Parameter(key, label, N_("Leave empty for a year that has none."), bounds=Bounds(-1e12, 1e12))
            for key, label in _FIGURES.items()
        ),
    ),
)
CONTRIBUTIONS = {
    "fertility_contribution": N_("contribution of fertility"),
    "prolificacy_contribution": N_("contribution of prolificacy"),
    "death_contribution": N_("contribution of death"),
}
CYCLE_RESULTS = {
    "cycle_births": N_("in the cycle: births"),
    "cycle_net_offtake": N_("in the cycle: net offtake"),
    "cycle_net_offtake_weight": N_("in the cycle: weight of net offtake"),
    "cycle_net_offtake_value": N_("in the cycle: value of net offtake"),
}
PLOTTED = Parameter(
    "ltre.plotted",
    N_("Result or rate plotted"),
    N_("What is set against your yearly figures. Rates are those of females."),
    Kind.CHOICE,
    choices={
        "max_multiplication": N_("growth potential"),
        **CONTRIBUTIONS,
        "fertility": N_("rate: fertility"),
        "prolificacy": N_("rate: prolificacy"),
        "death": N_("rate: death"),
        "offtake": N_("rate: offtake pattern"),
        "intake": N_("rate: intake"),
        **CYCLE_RESULTS,
    },
    default="max_multiplication",
)
PLOTTED_BAND = Parameter(
    "ltre.age_from_months",
    N_("Only the band from"),
    N_("Narrows a rate or a contribution to the band that starts at this age. Leave empty for all."),
    unit=N_("months"),
    bounds=Bounds(0, 1800),
)
PLOTTED_SEASON = Parameter(
    "ltre.season",
    N_("Only the season"),
    N_("Narrows a rate or a contribution to this season. Leave empty for all."),
    Kind.TEXT,
)
LTRE_PARAMETERS = (PLOTTED, PLOTTED_BAND, PLOTTED_SEASON, *FIGURE_NAMES.values(), FIGURES)
