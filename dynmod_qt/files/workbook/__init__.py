"""Excel workbooks: results to hand over, and parameter sheets that open again as the study."""

from dynmod_qt.errors import InputError


class NotAStudyWorkbookError(InputError):
    """A spreadsheet with no parameter sheet of ours. It may be a table to import."""
