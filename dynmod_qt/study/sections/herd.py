"""The demographic parameters of the three-group herd."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from dynmod_qt.errors import Problem
from dynmod_qt.model.hazards import LOWEST_OFFTAKE
from dynmod_qt.model.herd import STEP_TOLERANCE, STEPS_PER_YEAR
from dynmod_qt.study.parameter import Bounds, Kind, Panel, Parameter, cells_of
from dynmod_qt.study.section import Section
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _

STEP = Parameter(
    "herd.step",
    N_("Time step"),
    N_("How often the model counts the herd. A month suits all but very short-lived groups."),
    Kind.CHOICE,
    choices={"month": N_("month"), "fortnight": N_("fortnight"), "week": N_("week"), "day": N_("day")},
    default="month",
    panel=Panel.METHOD,
)
AGEING = Parameter(
    "herd.ageing",
    N_("Ageing"),
    N_(
        "Pooled, as in Dynmod, treats a group as one class. Exact follows each age, and is truer after a "
        "shock."
    ),
    Kind.CHOICE,
    choices={"pooled": N_("pooled"), "exact": N_("exact")},
    default="pooled",
    panel=Panel.METHOD,
)
CULLING = Parameter(
    "herd.culling",
    N_("Old animals"),
    N_(
        "As in Dynmod, adults are culled at the end of their duration, on top of the offtake. "
        "Offtake seen in the field already holds the old animals, who must not be culled twice."
    ),
    Kind.CHOICE,
    choices={"by_age": N_("culled for age"), "in_offtake": N_("already in the offtake")},
    default="by_age",
    panel=Panel.METHOD,
)
SPECIES = Parameter(
    "herd.species",
    N_("Species"),
    N_("It chooses the words, and the usual values of what has not been typed."),
    Kind.CHOICE,
    choices={
        "cattle": N_("cattle"),
        "sheep": N_("sheep"),
        "goats": N_("goats"),
        "camels": N_("camels"),
        "pigs": N_("pigs"),
        "poultry": N_("poultry"),
    },
)
DURATION = Parameter(
    "herd.duration_months",
    N_("Duration"),
    N_("Time spent in this group."),
    unit=N_("months"),
    bounds=Bounds(0, 600, above_low=True),
    required=True,
    panel=Panel.RATES,
    by_group=True,
)
_rate = partial(Parameter, takes_coefficient=True, changes_by_year=True, required=True)
_exit_rate = partial(_rate, percent=True, panel=Panel.RATES, by_group=True, over_group_period=True)

DEATH = _exit_rate(
    "herd.death",
    N_("Death"),
    N_("Share that would die a natural death if none were sold."),
    bounds=Bounds(0, 1, below_high=True),
    usual=(0.01, 0.6),
    spread=(0.05, math.inf),
)
OFFTAKE = _exit_rate(
    "herd.offtake",
    N_("Offtake"),
    N_("Share that is sold, slaughtered or given away, less purchases. Negative if more are bought."),
    bounds=Bounds(LOWEST_OFFTAKE, 1, below_high=True),
    usual=(0, 0.95),
    spread=(0.05, math.inf),
)
PARTURITION = _rate(
    "herd.parturition",
    N_("Parturition rate"),
    N_("Parturitions per adult female per year: 0.5 is one every two years."),
    unit=N_("a year"),
    bounds=Bounds(0, 12),
    usual=(0.2, 4),
    spread=(0.25, math.inf),
    panel=Panel.BIRTHS,
)
PROLIFICACY = _rate(
    "herd.prolificacy",
    N_("Prolificacy"),
    N_("Young per parturition, born alive or not."),
    bounds=Bounds(1, 30),
    usual=(1, 14),
    panel=Panel.BIRTHS,
)
STILLBIRTH = _rate(
    "herd.stillbirth",
    N_("Stillbirth"),
    N_("Share of the young that are born dead."),
    percent=True,
    bounds=Bounds(0, 1, below_high=True),
    usual=(0, 0.3),
    spread=(0.02, math.inf),
    default=0,
    required=False,
    panel=Panel.BIRTHS,
)
FEMALE_AT_BIRTH = _rate(
    "herd.female_at_birth",
    N_("Females at birth"),
    N_("Share of females among the young."),
    percent=True,
    bounds=Bounds(0, 1, above_low=True),
    usual=(0.4, 0.6),
    spread=(0.05, 0.05),
    takes_coefficient=False,
    panel=Panel.BIRTHS,
)

RATES = (DURATION, DEATH, OFFTAKE, PARTURITION, PROLIFICACY, STILLBIRTH, FEMALE_AT_BIRTH)
"""Each fills the field of `model.herd.Herd` that has its key."""
METHODS = (STEP, AGEING, CULLING)
ROWS = (*RATES, *METHODS, SPECIES)
PARAMETERS = cells_of(ROWS)
DURATIONS = DURATION.cells()


def lasts_a_step(months: Any, steps_per_year: int) -> Any:
    """For a duration or an array of them."""
    return months * steps_per_year / 12 >= 1 - STEP_TOLERANCE


def _check(values: Values) -> Iterator[Problem]:
    step = values.get(STEP.path, STEP.default)
    for duration in DURATIONS:
        if not lasts_a_step(months := values[duration.path], STEPS_PER_YEAR[step]):
            message = _(
                "{name}: {value} months is less than one time step ({step}). "
                "Lengthen it, or choose a shorter step.",
                name=duration.title(),
                value=duration.show(months, digits=6),
                step=STEP.show(step),
            )
            yield Problem(message, duration.path)


SECTIONS = (Section("herd", N_("Herd"), PARAMETERS, check=_check),)
