"""Herd demography for tropical livestock. The public API is `__all__`; everything else is internal."""

from dynmod_qt.api import example, export, load_study, make_scenario, run, run_scenario, save_study
from dynmod_qt.errors import DynmodError, InputError
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.version import VERSION

__version__ = VERSION

__all__ = [
    "DynmodError",
    "InputError",
    "Scenario",
    "Study",
    "example",
    "export",
    "load_study",
    "make_scenario",
    "run",
    "run_scenario",
    "save_study",
]
