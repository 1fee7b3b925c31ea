"""Each kind of table, with its columns and its place in a study."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from dynmod_qt.files.records.survey import OTHER_OFFTAKE
from dynmod_qt.files.records.survey_headers import count_named
from dynmod_qt.files.records.words import HEADERS, VALUES
from dynmod_qt.files.tables.columns import Column
from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.sections import records
from dynmod_qt.study.sections.records import RecordField
from dynmod_qt.study.sections.records.counts import Count
from dynmod_qt.study.sections.records.survey import SurveyCount
from dynmod_qt.text.language import N_


@dataclass(frozen=True)
class RecordKind:
    """`target` is the study's table that takes the rows. `other_ways` are turned into its columns."""

    key: str
    target: Parameter
    own_columns: tuple[Column, ...]
    most_rows: int
    other_ways: tuple[Column, ...] = ()

    @property
    def columns(self) -> tuple[Column, ...]:
        return (*self.own_columns, *self.other_ways)


def _columns(declared: Sequence[Parameter], adds_up: bool = False) -> tuple[Column, ...]:
    """A study takes any entry in a RecordField, whereas the reader reports its faults."""
    return tuple(
        Column(
            Parameter(**parameter.declaration()) if isinstance(parameter, RecordField) else parameter,
            HEADERS[parameter.path].split(", ") if parameter.path in HEADERS else (),
            {key: words.split(", ") for key, words in VALUES.get(parameter.path, {}).items()},
            adds_up=adds_up and parameter.is_number,
            may_be_vague=parameter.path == "birth",
            may_have_details=parameter.path == "exit_reason",
            asks_age_unit=parameter.path in AGES,
        )
        for parameter in declared
    )


class _SurveyCount(Count):
    __slots__ = ()

    def row_label(self) -> str:
        return SurveyCount(**self.declaration()).row_label()


def _survey_column(count: Parameter) -> Column:
    return Column(_SurveyCount(**count.declaration()), adds_up=True, path_in=count_named)


_OTHER_OFFTAKE = tuple(
    _survey_column(replace(count, path=count.path.replace("offtake", kind.path), label=kind.label))
    for kind in records.COUNT_FIELDS
    if kind.path in OTHER_OFFTAKE
    for count in records.SURVEY_FIELDS
    if count.path.startswith("offtake.")
)


def _age(path: str, label: str) -> Parameter:
    return Parameter(path, label, unit=N_("months"), bounds=Bounds(0, 600))


AGES = {"age_at_entry": "entry", "age_at_exit": "exit"}
"""The date at which each age holds."""
EXITS = {"died_on": "death", "sold_on": "offtake", "slaughtered_on": "offtake"}
_OTHER_WAYS = (
    _age("age_at_entry", N_("Age at entry")),
    _age("age_at_exit", N_("Age at exit")),
    Parameter("died_on", N_("Died on"), kind=Kind.DATE),
    Parameter("sold_on", N_("Sold on"), kind=Kind.DATE),
    Parameter("slaughtered_on", N_("Slaughtered on"), kind=Kind.DATE),
)

COUNTS = RecordKind(
    "counts", records.COUNTS, _columns(records.COUNT_FIELDS, adds_up=True), records.MOST_COUNT_ROWS
)
CAREERS = RecordKind(
    "careers", records.CAREERS, _columns(records.CAREER_FIELDS), records.MOST_CAREERS, _columns(_OTHER_WAYS)
)
PARTURITIONS = RecordKind(
    "parturitions", records.PARTURITIONS, _columns(records.PARTURITION_FIELDS), records.MOST_CAREERS
)
SURVEY = RecordKind(
    "survey",
    records.INTERVIEWS,
    tuple(map(_survey_column, records.SURVEY_FIELDS)),
    records.MOST_INTERVIEWS,
    _OTHER_OFFTAKE,
)


def template_columns(kind: RecordKind) -> list[Column]:
    """With grouping columns, to show that there can be some."""
    about = N_("A grouping column. Rename it, and add others as you need, such as a village or a treatment.")
    labels = {"counts": [N_("Group")], "careers": [N_("Herd")], "survey": [N_("Village"), N_("Herd")]}
    groupings = [
        Column(replace(records.GROUP_SLOTS[0], label=label, help=about)) for label in labels.get(kind.key, ())
    ]
    return [*groupings, *kind.own_columns]
