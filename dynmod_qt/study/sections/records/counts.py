"""The count sheet: groups of animals, each followed over one period."""

import math
from collections.abc import Iterator
from typing import Any

from dynmod_qt.errors import Problem
from dynmod_qt.study.parameter import GROUP_NAMES, Bounds, Kind, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.study.sections.records.slots import (
    GROUP_SLOTS,
    left_out_setting,
    repeated_names,
    slot_names,
    unit_setting,
    unused_setting,
)
from dynmod_qt.study.values import Scalar, Values, cell_path
from dynmod_qt.text.language import N_, _, fold

MOST_COUNT_ROWS = 20_000
UNKNOWN = "?"
KINDS_OF_OFFTAKE = ("offtakes", "slaughters", "gifts")
_APART = N_("Only if they are not already counted as sold. They are added to those.")


class Count(Parameter):
    """A number of animals, or UNKNOWN. An empty cell means none."""

    __slots__ = ()

    def read(self, text: str) -> Scalar | None:
        return UNKNOWN if fold(text) in (UNKNOWN, "na", "n/a", "nd") else Parameter.read(self, text)

    def fault(self, value: Any) -> str | None:
        return None if value == UNKNOWN else Parameter.fault(self, value)


def _heads(path: str, label: str, help_text: str, **options: Any) -> Parameter:
    return Count(path, label, help_text, Kind.INTEGER, bounds=Bounds(0, 1e9), **options)


COUNT_FIELDS = (
    _heads("n", N_("At the start"), N_("Animals present when the period starts."), required=True),
    _heads("births", N_("Born"), N_("Young born alive into this group during the period."), default=0),
    _heads("purchases", N_("Bought"), N_("Animals bought or received during the period."), default=0),
    _heads("deaths", N_("Died"), N_("Natural deaths during the period."), required=True),
    _heads(
        "offtakes", N_("Sold"), N_("Animals sold, slaughtered or given away during the period."), default=0
    ),
    _heads("slaughters", N_("Slaughtered"), _APART),
    _heads("gifts", N_("Given away"), _APART),
    _heads(
        "at_end", N_("At the end"), N_("The same animals counted at the end, whatever their age is by then.")
    ),
    Parameter(
        "herd_group",
        N_("Sex and age group"),
        N_("The herd's group that takes this row's rates. Only needed for “Use these rates”."),
        Kind.CHOICE,
        choices=GROUP_NAMES,
    ),
    _heads("parturitions", N_("Parturitions seen"), N_("Parturitions of this row's females, if counted.")),
    Parameter(
        "years_at_risk",
        N_("Years at risk"),
        N_("The time that all these animals spent in the herd, in years. If empty, it is worked out."),
    ),
    _heads(
        "animal_months",
        N_("Sum of monthly counts"),
        N_("If the animals were counted at the start of each month, the total of those counts."),
    ),
)
COUNTS = Parameter(
    "counts.rows",
    N_("Count sheet"),
    N_("A row for each group of animals, followed over one period."),
    Kind.TABLE,
    columns=(*GROUP_SLOTS, *COUNT_FIELDS),
)
PERIOD = Parameter(
    "counts.months",
    N_("Length of the period"),
    N_("The time between the two counts."),
    unit=N_("months"),
    bounds=Bounds(0.1, 600),
    default=12,
)
COUNTS_BY = Parameter(
    "counts.by",
    N_("Group by"),
    N_("Names of grouping columns, between commas. Rows that share their values are added up."),
    Kind.TEXT,
)
COUNTS_UNIT, COUNTS_LEFT_OUT = unit_setting("counts"), left_out_setting("counts")
COUNTS_UNUSED = unused_setting("counts")


def _check_counts(values: Values) -> Iterator[Problem]:
    yield from repeated_names(values, "counts")
    for index, row in enumerate(values.get(COUNTS.path) or ()):
        entries = [row.get(key, 0) for key in ("n", "births", "purchases")]
        came = math.inf if UNKNOWN in entries else sum(entries)
        went = sum(row[key] for key in ("deaths", *KINDS_OF_OFFTAKE) if row.get(key, UNKNOWN) != UNKNOWN)
        if went > came:
            message = _(
                "Count sheet, row {row}: {went} animals died or were sold, out of {came}. Check the counts.",
                row=index + 1,
                went=int(went),
                came=int(came),
            )
            yield Problem(message, cell_path(COUNTS.path, index, "deaths"))


SECTION = Section(
    "counts",
    N_("Counts of animals"),
    (PERIOD, COUNTS_BY, COUNTS_UNIT, COUNTS_LEFT_OUT, COUNTS_UNUSED, *slot_names("counts"), COUNTS),
    shared=True,
    check=_check_counts,
)
