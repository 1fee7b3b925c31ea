"""The seasonal flock: its calendar, its table of rates, and the user's own yearly figures."""

from dynmod_qt.study.seasonal.calendar import decode, encode
from dynmod_qt.study.section import Section
from dynmod_qt.study.sections.seasonal.checks import check_figures, check_flock
from dynmod_qt.study.sections.seasonal.parameters import LTRE_PARAMETERS, SEASONAL_PARAMETERS
from dynmod_qt.text.language import N_

SECTIONS = (
    Section("seasonal", N_("Seasons"), SEASONAL_PARAMETERS, check=check_flock, decode=decode, encode=encode),
    Section(
        "ltre",
        N_("Why years differ"),
        LTRE_PARAMETERS,
        needs=lambda values: ("seasonal",),
        check=check_figures,
    ),
)
