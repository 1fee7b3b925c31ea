"""Animals' careers and parturitions."""

from typing import Any

from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.study.sections.records.slots import GROUP_SLOTS, left_out_setting, repeated_names, slot_names
from dynmod_qt.text.language import N_

MOST_CAREERS = 1_000_000


class RecordField(Parameter):
    """A column of animal records. A bad cell leaves its record out, and does not make the study invalid."""

    __slots__ = ()

    def fault(self, value: Any) -> None:
        return None

    def record_fault(self, value: Any) -> str | None:
        return Parameter.fault(self, value)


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
        "animal",
        N_("Animal"),
        N_("An identifier that no other animal of its herd has at the time."),
        Kind.TEXT,
        required=True,
    ),
    RecordField(
        "sex",
        N_("Sex"),
        N_("F or M. A castrate is a male. It can be empty for one that left before a year of age."),
        Kind.CHOICE,
        choices=SEXES,
        required=True,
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
    RecordField(
        "herd", N_("Dam's herd"), N_("Only needed where several herds use the same identifiers."), Kind.TEXT
    ),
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
RECORDS_LEFT_OUT = left_out_setting("records")

SECTION = Section(
    "records",
    N_("Animal records"),
    (SURVEY_END, RECORDS_LEFT_OUT, *slot_names("records"), CAREERS, PARTURITIONS),
    shared=True,
    check=lambda values: repeated_names(values, "records"),
)
