"""A survey: the herder's counts of the Herd tab, with an interview in each row."""

from dataclasses import replace

from dynmod_qt.model.herd import GROUPS
from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.study.sections import herd, interview
from dynmod_qt.study.sections.records.animals import FILE_ROW, RecordField
from dynmod_qt.study.sections.records.slots import (
    GROUP_SLOTS,
    left_out_setting,
    repeated_names,
    slot_names,
    unit_setting,
    unused_setting,
)
from dynmod_qt.text.language import N_, _

MOST_INTERVIEWS = 20_000
ANY_AGE = "+".join(GROUPS)
JOINT_NAMES = {
    "FJ+MJ": N_("Juveniles"),
    "FS+FA": N_("Older females"),
    "MS+MA": N_("Older males"),
    "FS+FA+MS+MA": N_("Older animals"),
    ANY_AGE: N_("Any age"),
}


class SurveyCount(RecordField):
    """Its path is that of the interview's count, such as `deaths.FJ` or `deaths.FJ+MJ`."""

    __slots__ = ()

    @property
    def groups_key(self) -> str:
        return self.path.partition(".")[2]

    def row_label(self) -> str:
        joint = JOINT_NAMES.get(self.groups_key)
        return f"{_(self.label)}, {_(joint).lower()}" if joint else _(self.label)


def _count(told: Parameter, key: str = "") -> SurveyCount:
    path = ".".join(filter(None, [told.key, key]))
    required = told.required or path == "today.FA"
    return SurveyCount(
        path,
        told.label,
        told.help,
        bounds=Bounds(0, 1e9),
        required=required,
        default=None if required else 0,
        group=key if key in GROUPS else "",
    )


SURVEY_FIELDS = (
    *(_count(interview.TODAY, group) for group in GROUPS),
    *map(_count, (interview.PARTURITIONS, interview.BORN_ALIVE, interview.STILLBORN)),
    *(_count(flow, key) for flow in interview.FLOWS for key in (*GROUPS, *JOINT_NAMES)),
)
INTERVIEWS = Parameter(
    "survey.rows",
    N_("Interviews"),
    N_("A row for each herd: its animals today, and the events of the last 12 months."),
    Kind.TABLE,
    columns=(*GROUP_SLOTS, *SURVEY_FIELDS, FILE_ROW),
)
SURVEY_BY = Parameter(
    "survey.by",
    N_("Group by"),
    N_("Names of grouping columns, between commas. Rows that share their values are added up."),
    Kind.TEXT,
)
SURVEY_UNIT = replace(
    unit_setting("survey"),
    help=N_(
        "Name a column, such as the village, if herds were sampled in clusters. If empty, each row is a herd."
    ),
)
SURVEY_LEFT_OUT = left_out_setting("survey")
SURVEY_UNUSED = unused_setting("survey")
SURVEY_SPECIES = replace(
    herd.SPECIES,
    path="survey.species",
    help=N_("The one that the headers name. The scenario should be of the same."),
)

SECTION = Section(
    "survey",
    N_("Survey of herds"),
    (
        SURVEY_BY,
        SURVEY_UNIT,
        SURVEY_LEFT_OUT,
        SURVEY_UNUSED,
        SURVEY_SPECIES,
        *slot_names("survey"),
        INTERVIEWS,
    ),
    shared=True,
    check=lambda values: repeated_names(values, "survey"),
)
