"""Lessons that a student follows beside the live tabs."""

from dynmod_qt.report.lessons.dynamics import DROUGHT, MALI, PRODUCTIVITY
from dynmod_qt.report.lessons.evidence import AGES, DEWORMING, SALES

LESSONS = (PRODUCTIVITY, MALI, DROUGHT, SALES, AGES, DEWORMING)
