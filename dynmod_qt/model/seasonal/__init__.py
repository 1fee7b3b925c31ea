"""The seasonal steady state (Lesnoff, Lancelot, Tillard and Faye, 2001) and why its years differ."""

from dynmod_qt.model.seasonal.curve import curve_targets
from dynmod_qt.model.seasonal.flock import Flock, SexRates, class_bands
from dynmod_qt.model.seasonal.indicators import animals_from_age, weaned_per_breeding_female
from dynmod_qt.model.seasonal.limits import (
    max_intensity,
    max_multiplication,
    negative_survival,
    open_class_survival,
    reachable_multiplication,
)
from dynmod_qt.model.seasonal.ltre import (
    FixedLtre,
    RandomLtre,
    fixed_ltre,
    multiplication_derivatives,
    random_ltre,
)
from dynmod_qt.model.seasonal.phases import SexByPhase, herd_by_phase
from dynmod_qt.model.seasonal.steady import Failure, SeasonalState, solve_seasonal

__all__ = [
    "Failure",
    "FixedLtre",
    "Flock",
    "RandomLtre",
    "SeasonalState",
    "SexByPhase",
    "SexRates",
    "animals_from_age",
    "class_bands",
    "curve_targets",
    "fixed_ltre",
    "herd_by_phase",
    "max_intensity",
    "max_multiplication",
    "multiplication_derivatives",
    "negative_survival",
    "open_class_survival",
    "random_ltre",
    "reachable_multiplication",
    "solve_seasonal",
    "weaned_per_breeding_female",
]
