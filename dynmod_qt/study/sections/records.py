"""Field records: count sheets, animals' careers and parturitions, and how they are grouped and compared.

A table has slots `group1`, `group2`... for the user's grouping columns, whose own names are beside it.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from dynmod_qt.errors import InputError, Problem
from dynmod_qt.study.parameter import GROUP_NAMES, Bounds, Kind, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.study.values import Values, cell_path
from dynmod_qt.text.language import N_, _, fold

MOST_CAREERS = 1_000_000
MOST_COUNT_ROWS = 20_000


class RecordField(Parameter):
    """A column of animal records. A bad cell leaves its record out, and does not make the study invalid."""

    __slots__ = ()

    def fault(self, value: Any) -> None:
        return None

    def record_fault(self, value: Any) -> str | None:
        return Parameter.fault(self, value)


_SLOT_LABELS = (
    *(N_("Grouping 1"), N_("Grouping 2"), N_("Grouping 3")),
    *(N_("Grouping 4"), N_("Grouping 5"), N_("Grouping 6")),
)
GROUP_SLOTS = tuple(
    Parameter(f"group{number}", label, N_("Any name, such as that of a herd or a treatment."), Kind.TEXT)
    for number, label in enumerate(_SLOT_LABELS, 1)
)


def name_path(section: str, slot: str) -> str:
    return f"{section}.names.{slot}"


def _slot_names(section: str) -> tuple[Parameter, ...]:
    help_text = N_("Your own name for this grouping column, such as herd or treatment.")
    return tuple(replace(slot, path=name_path(section, slot.path), help=help_text) for slot in GROUP_SLOTS)


def group_slots(values: Values, section: str = "records") -> dict[str, str]:
    """The slot of each grouping column that has a name or a value, by the user's name for it."""
    rows = values.get(CAREERS.path if section == "records" else COUNTS.path) or ()
    used = set().union(*rows)
    return {
        _slot_name(values, section, slot.path): slot.path
        for slot in GROUP_SLOTS
        if slot.path in used or name_path(section, slot.path) in values
    }


def _slot_name(values: Values, section: str, slot: str) -> str:
    return str(values.get(name_path(section, slot), "")).strip() or slot


def _repeated_names(values: Values, section: str) -> Iterator[Problem]:
    seen = set()
    for slot in GROUP_SLOTS:
        name = _slot_name(values, section, slot.path)
        if fold(name) in seen:
            message = _("Two grouping columns are named “{name}”. Rename one.", name=name)
            yield Problem(message, name_path(section, slot.path))
        seen.add(fold(name))


FILE_ROW = RecordField(
    "row",
    N_("Row in the file"),
    N_("Where the record was in the imported file, so that you can find it there."),
    Kind.INTEGER,
    bounds=Bounds(1, 1e9),
    grouped_digits=False,
)
SEXES = {"F": N_("female"), "M": N_("male")}
ENTRY_REASONS = {"birth": N_("birth"), "purchase": N_("purchase"), "start": N_("start of survey")}
EXIT_REASONS = {
    "death": N_("death"),
    "offtake": N_("offtake"),
    "end": N_("end of survey"),
    "lost": N_("lost"),
}
OUTCOMES = {"parturition": N_("parturition"), "abortion": N_("abortion")}
_YOUNG = Bounds(0, 30)

CAREER_FIELDS = (
    RecordField(
        "animal", N_("Animal"), N_("An identifier that no other animal has."), Kind.TEXT, required=True
    ),
    RecordField(
        "sex", N_("Sex"), N_("F or M. A castrate is a male."), Kind.CHOICE, choices=SEXES, required=True
    ),
    RecordField(
        "birth", N_("Born on"), N_("The date of birth, known or estimated."), Kind.DATE, required=True
    ),
    RecordField(
        "entry",
        N_("Entered on"),
        N_("The first day under survey. Empty for an animal that was followed from birth."),
        Kind.DATE,
    ),
    RecordField(
        "entry_reason",
        N_("Entry reason"),
        N_("If empty: birth if the dates match, start of survey on the herd's first day, else purchase."),
        Kind.CHOICE,
        choices=ENTRY_REASONS,
    ),
    RecordField(
        "exit",
        N_("Left on"),
        N_("The day of exit, or the survey's last day for an animal still there."),
        Kind.DATE,
    ),
    RecordField(
        "exit_reason",
        N_("Exit reason"),
        N_("Offtake is any sale, slaughter or gift. Lost means that the cause is unknown."),
        Kind.CHOICE,
        choices=EXIT_REASONS,
    ),
)
PARTURITION_FIELDS = (
    RecordField("dam", N_("Dam"), N_("The mother's identifier in the careers."), Kind.TEXT, required=True),
    RecordField("date", N_("Date"), N_("The day of the parturition or abortion."), Kind.DATE, required=True),
    RecordField(
        "outcome",
        N_("Event"),
        N_("A parturition or an abortion. Empty stands for a parturition."),
        Kind.CHOICE,
        choices=OUTCOMES,
        default="parturition",
    ),
    RecordField(
        "born_alive",
        N_("Born alive"),
        N_("Empty if the litter size is unknown."),
        Kind.INTEGER,
        bounds=_YOUNG,
    ),
    RecordField("stillborn", N_("Stillborn"), N_("Young born dead at term."), Kind.INTEGER, bounds=_YOUNG),
)
CAREERS = Parameter(
    "records.careers",
    N_("Careers"),
    N_("A row for each animal, from its entry to its exit."),
    Kind.TABLE,
    columns=(*CAREER_FIELDS, *GROUP_SLOTS, FILE_ROW),
)
PARTURITIONS = Parameter(
    "records.parturitions",
    N_("Parturitions and abortions"),
    N_("A row for each parturition or abortion."),
    Kind.TABLE,
    columns=(*PARTURITION_FIELDS, FILE_ROW),
)
SURVEY_END = Parameter(
    "records.survey_end",
    N_("Last day of the survey"),
    N_("Only needed where animals that are still in the herd have no exit date."),
    Kind.DATE,
)


def _heads(path: str, label: str, help_text: str, **options: Any) -> Parameter:
    return Parameter(path, label, help_text, Kind.INTEGER, bounds=Bounds(0, 1e9), **options)


COUNT_FIELDS = (
    _heads("n", N_("At the start"), N_("Animals present when the period starts."), required=True),
    _heads("births", N_("Born"), N_("Young born alive into this group during the period."), default=0),
    _heads("purchases", N_("Bought"), N_("Animals bought or received during the period."), default=0),
    _heads("deaths", N_("Died"), N_("Natural deaths during the period."), required=True),
    _heads(
        "offtakes", N_("Sold"), N_("Animals sold, slaughtered or given away during the period."), default=0
    ),
    _heads(
        "at_end", N_("At the end"), N_("The same animals counted at the end, whatever their age is by then.")
    ),
    Parameter(
        "herd_group",
        N_("Sex and age group"),
        N_("The herd's group that takes this row's rates. Only needed for “Use these rates”."),
        Kind.CHOICE,
        choices=GROUP_NAMES,
    ),
    _heads("parturitions", N_("Parturitions seen"), N_("Parturitions of this row's females, if counted.")),
    Parameter(
        "years_at_risk",
        N_("Years at risk"),
        N_("The time that all these animals spent in the herd, in years. If empty, it is worked out."),
    ),
    _heads(
        "animal_months",
        N_("Sum of monthly counts"),
        N_("If the animals were counted at the start of each month, the total of those counts."),
    ),
)
COUNTS = Parameter(
    "counts.rows",
    N_("Count sheet"),
    N_("A row for each group of animals, followed over one period."),
    Kind.TABLE,
    columns=(*GROUP_SLOTS, *COUNT_FIELDS),
)
PERIOD = Parameter(
    "counts.months",
    N_("Length of the period"),
    N_("The time between the two counts."),
    unit=N_("months"),
    bounds=Bounds(0.1, 600),
    default=12,
)
COUNTS_BY = Parameter(
    "counts.by",
    N_("Group by"),
    N_("Names of grouping columns, between commas. Rows that share their values are added up."),
    Kind.TEXT,
)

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
AGE_BANDS = Parameter(
    "lexis.age_bands",
    N_("Age bands from"),
    N_("The ages at which bands start, between spaces, such as 0 6 12. If empty, each cell's own age."),
    Kind.TEXT,
    unit=N_("months"),
)
SEASON_STARTS = Parameter(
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
    N_("Reproduction is per female of this age or more. If empty, the age of the youngest dam."),
    Kind.INTEGER,
    unit=N_("months"),
    bounds=Bounds(0, 600),
)

SOURCE = Parameter(
    "groups.source",
    N_("Data to compare"),
    N_("Where the groups come from. If empty, animal records where the study has some."),
    Kind.CHOICE,
    choices={"counts": N_("count sheet"), "records": N_("animal records")},
)
FACTORS = Parameter(
    "groups.by",
    N_("Compare by"),
    N_("Grouping columns, between commas; with animal records, also sex, age, season or year."),
    Kind.TEXT,
)
EVENT = Parameter(
    "groups.event",
    N_("Rate to compare"),
    N_("Parturition is compared on hazards alone."),
    Kind.CHOICE,
    choices={"death": N_("death"), "offtake": N_("offtake"), "parturition": N_("parturition")},
    default="death",
)
HERDS = Parameter(
    "groups.herd_column",
    N_("Column of herds"),
    N_("With animal records, gives the regressions a row for each herd. If empty, a column named herd."),
    Kind.TEXT,
)
ERRORS = Parameter(
    "groups.errors",
    N_("Regression errors"),
    N_("Scale them by the dispersion where herds differ more than chance allows."),
    Kind.CHOICE,
    choices={"plain": N_("not scaled"), "scaled": N_("scaled by dispersion")},
    default="plain",
)
INTERACTIONS = Parameter(
    "groups.terms",
    N_("Regression terms"),
    N_("An interaction lets the effect of one factor depend on another."),
    Kind.CHOICE,
    choices={"factors": N_("factors alone"), "interactions": N_("with interactions")},
    default="factors",
)


def listed_numbers(values: Values, declared: Parameter) -> list[int]:
    """The rising whole numbers of AGE_BANDS, which always start at 0, or of SEASON_STARTS."""
    text = str(values.get(declared.path, declared.default or ""))
    words = text.replace(";", " ").replace(", ", " ").split()
    low, high = (0, 600) if declared is AGE_BANDS else (1, 12)
    if not all(word.isdecimal() and len(word) < 4 and low <= int(word) <= high for word in words):
        message = _(
            "{name}: {value}. Type whole numbers from {low} to {high}, with spaces between them.",
            name=declared.title(),
            value=declared.quote(text),
            low=low,
            high=high,
        )
        raise InputError(Problem(message, declared.path))
    return sorted({*map(int, words), *([0] if words and declared is AGE_BANDS else [])})


def _check_lexis(values: Values) -> Iterator[Problem]:
    for declared in (AGE_BANDS, SEASON_STARTS):
        try:
            listed_numbers(values, declared)
        except InputError as error:
            yield from error.problems


def _check_counts(values: Values) -> Iterator[Problem]:
    yield from _repeated_names(values, "counts")
    for index, row in enumerate(values.get(COUNTS.path) or ()):
        came = sum(row.get(key, 0) for key in ("n", "births", "purchases"))
        went = sum(row.get(key, 0) for key in ("deaths", "offtakes"))
        if went > came:
            message = _(
                "Count sheet, row {row}: {went} animals died or were sold, out of {came}. Check the counts.",
                row=index + 1,
                went=int(went),
                came=int(came),
            )
            yield Problem(message, cell_path(COUNTS.path, index, "deaths"))


SECTIONS = (
    Section(
        "counts",
        N_("Counts of animals"),
        (PERIOD, COUNTS_BY, *_slot_names("counts"), COUNTS),
        shared=True,
        check=_check_counts,
    ),
    Section(
        "records",
        N_("Animal records"),
        (SURVEY_END, *_slot_names("records"), CAREERS, PARTURITIONS),
        shared=True,
        check=lambda values: _repeated_names(values, "records"),
    ),
    Section(
        "lexis",
        N_("Grouping of records"),
        (RECORDS_BY, WIDTH, SHAPE, AGE_BANDS, SEASON_STARTS, FIRST_MONTH, BREEDING_AGE),
        shared=True,
        check=_check_lexis,
    ),
    Section(
        "groups", N_("Comparing groups"), (FACTORS, EVENT, SOURCE, HERDS, ERRORS, INTERACTIONS), shared=True
    ),
)
