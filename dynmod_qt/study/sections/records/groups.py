"""Which groups are compared, and by which regressions."""

from dynmod_qt.study.parameter import Kind, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.study.sections.records.slots import unit_setting
from dynmod_qt.text.language import N_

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
HERDS = unit_setting("groups")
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

SECTION = Section(
    "groups", N_("Comparing groups"), (FACTORS, EVENT, SOURCE, HERDS, ERRORS, INTERACTIONS), shared=True
)
