"""Field records: count sheets, animals' careers and parturitions, and how they are grouped and compared."""

from dynmod_qt.study.sections.records import animals, counts, groups, imports, lexis, survey
from dynmod_qt.study.sections.records.animals import (
    CAREER_FIELDS,
    CAREERS,
    ENTRY_REASONS,
    EXIT_REASONS,
    FILE_ROW,
    MOST_CAREERS,
    OUTCOMES,
    PARTURITION_FIELDS,
    PARTURITIONS,
    RECORDS_LEFT_OUT,
    SEXES,
    SURVEY_END,
    RecordField,
)
from dynmod_qt.study.sections.records.counts import (
    COUNT_FIELDS,
    COUNTS,
    COUNTS_BY,
    COUNTS_LEFT_OUT,
    COUNTS_UNIT,
    MOST_COUNT_ROWS,
    PERIOD,
)
from dynmod_qt.study.sections.records.groups import ERRORS, EVENT, FACTORS, HERDS, INTERACTIONS, SOURCE
from dynmod_qt.study.sections.records.lexis import (
    AGE_BANDS,
    BREEDING_AGE,
    FIRST_MONTH,
    RECORDS_BY,
    SEASON_STARTS,
    SHAPE,
    WIDTH,
)
from dynmod_qt.study.sections.records.slots import GROUP_SLOTS, name_path
from dynmod_qt.study.sections.records.survey import (
    INTERVIEWS,
    MOST_INTERVIEWS,
    SURVEY_BY,
    SURVEY_FIELDS,
    SURVEY_LEFT_OUT,
    SURVEY_UNIT,
)

__all__ = [
    "AGE_BANDS",
    "BREEDING_AGE",
    "CAREERS",
    "CAREER_FIELDS",
    "COUNTS",
    "COUNTS_BY",
    "COUNTS_LEFT_OUT",
    "COUNTS_UNIT",
    "COUNT_FIELDS",
    "ENTRY_REASONS",
    "ERRORS",
    "EVENT",
    "EXIT_REASONS",
    "FACTORS",
    "FILE_ROW",
    "FIRST_MONTH",
    "GROUP_SLOTS",
    "HERDS",
    "INTERACTIONS",
    "INTERVIEWS",
    "MOST_CAREERS",
    "MOST_COUNT_ROWS",
    "MOST_INTERVIEWS",
    "OUTCOMES",
    "PARTURITIONS",
    "PARTURITION_FIELDS",
    "PERIOD",
    "RECORDS_BY",
    "RECORDS_LEFT_OUT",
    "SEASON_STARTS",
    "SECTIONS",
    "SEXES",
    "SHAPE",
    "SOURCE",
    "SURVEY_BY",
    "SURVEY_END",
    "SURVEY_FIELDS",
    "SURVEY_LEFT_OUT",
    "SURVEY_UNIT",
    "WIDTH",
    "RecordField",
    "name_path",
]

SECTIONS = (counts.SECTION, animals.SECTION, lexis.SECTION, groups.SECTION, survey.SECTION, imports.SECTION)
