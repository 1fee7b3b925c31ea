"""What Steady1 and Steady2 ask for beyond the herd's rates."""

import math
from dataclasses import replace

from dynmod_qt.study.parameter import Bounds, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_

HERD_SECTIONS = ("herd", "production", "nutrition", "coefficients")


def herd_sections(values: Values) -> tuple[str, ...]:
    """Counts that don't add up leave the rates that follow them out of date."""
    return (*HERD_SECTIONS, "interview") if "interview" in values.sections else HERD_SECTIONS


SIZE = Parameter(
    "steady1.size",
    N_("Herd size"),
    N_("Animals in the herd at the start of the year."),
    unit=N_("heads"),
    bounds=Bounds(above_low=True),
    required=True,
)
HELD = Parameter(
    "steady2.hold",
    N_("Number to hold"),
    N_("Animals to keep in this group; its offtake is then solved. Leave empty to type the offtake."),
    unit=N_("heads"),
    by_group=True,
)
HOLD = tuple(
    replace(cell, required=True, bounds=Bounds(above_low=True)) if cell.group == "FA" else cell
    for cell in HELD.cells()
)
GROWTH = Parameter(
    "steady2.growth",
    N_("Target growth"),
    N_("Yearly growth of the whole herd: 0 keeps it constant."),
    percent=True,
    bounds=Bounds(-1, 10, above_low=True),
    usual=(-0.2, 0.3),
    spread=(0.05, math.inf),
    default=0,
)

SECTIONS = (
    Section("steady1", "Steady1", (SIZE,), needs=herd_sections),
    Section("steady2", "Steady2", (*HOLD, GROWTH), needs=herd_sections),
)
