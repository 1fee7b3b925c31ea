"""From a study's counts and animal records to rates."""

from dynmod_qt.analysis.records.animals import herd_column, screened_records

__all__ = ["herd_column", "screened_records"]
