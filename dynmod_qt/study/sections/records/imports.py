"""How the user's tables were last read, so that next month's file is read the same way."""

from dynmod_qt.study.parameter import Kind, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.text.language import N_

_KEPT = N_("The window keeps this list.")
KEPT_CHOICES = Parameter(
    "imports.choices",
    N_("Choices made when importing"),
    _KEPT,
    Kind.TABLE,
    columns=(
        Parameter("table", N_("Table"), _KEPT, Kind.TEXT),
        Parameter("choice", N_("Kind of choice"), _KEPT, Kind.TEXT),
        Parameter("key", N_("To read"), _KEPT, Kind.TEXT),
        Parameter("header", N_("From the column"), _KEPT, Kind.TEXT),
        Parameter("text", N_("In the file"), _KEPT, Kind.TEXT),
        Parameter("meaning", N_("Read as"), _KEPT, Kind.TEXT),
    ),
)
SECTION = Section("imports", N_("Imported tables"), (KEPT_CHOICES,), shared=True, is_a_question=False)
