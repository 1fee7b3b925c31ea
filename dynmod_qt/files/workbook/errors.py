"""Kept apart from the reader, so that catching it does not load openpyxl."""

from dynmod_qt.errors import InputError


class NotAStudyWorkbookError(InputError):
    """A spreadsheet with no parameter sheet of ours. It may be a table to import."""
