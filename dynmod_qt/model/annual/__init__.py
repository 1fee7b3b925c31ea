"""Annual age classes of females, males and castrates (Tacher, 1975)."""

from dynmod_qt.model.annual.ages import age_at_first_calving, with_culling_age, with_first_calving
from dynmod_qt.model.annual.herd import AnnualHerd
from dynmod_qt.model.annual.matrix import YearFlows, characteristic_polynomial, herd_matrix, year_flows
from dynmod_qt.model.annual.projection import (
    BackwardProjection,
    BackwardStop,
    project_backward,
    project_forward,
)
from dynmod_qt.model.annual.stable import StableAges, stable_ages

__all__ = [
    "AnnualHerd",
    "BackwardProjection",
    "BackwardStop",
    "StableAges",
    "YearFlows",
    "age_at_first_calving",
    "characteristic_polynomial",
    "herd_matrix",
    "project_backward",
    "project_forward",
    "stable_ages",
    "with_culling_age",
    "with_first_calving",
    "year_flows",
]
