"""Rates from surveys, counts and animal records, and the comparison of groups."""

from dynmod_qt.report.records.animals import ANIMAL_RECORDS
from dynmod_qt.report.records.counts import FROM_COUNTS
from dynmod_qt.report.records.groups import COMPARING_GROUPS
from dynmod_qt.report.records.survey import FROM_A_SURVEY

TOPICS = (FROM_A_SURVEY, FROM_COUNTS, ANIMAL_RECORDS, COMPARING_GROUPS)
