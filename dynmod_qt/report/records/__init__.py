"""Rates from counts and from animal records, and the comparison of groups."""

from dynmod_qt.report.records.animals import ANIMAL_RECORDS
from dynmod_qt.report.records.counts import FROM_COUNTS
from dynmod_qt.report.records.groups import COMPARING_GROUPS

TOPICS = (FROM_COUNTS, ANIMAL_RECORDS, COMPARING_GROUPS)
