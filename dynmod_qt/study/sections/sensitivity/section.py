"""Sensitivity analysis: the result to study, the parameters that vary, a goal, and bounds on offtake."""

from dynmod_qt.study.section import Section
from dynmod_qt.study.sections.sensitivity.checks import check
from dynmod_qt.study.sections.sensitivity.settings import METHOD, MODEL, PARAMETERS, setting
from dynmod_qt.study.sections.steady import HERD_SECTIONS
from dynmod_qt.study.sensitivity.results import MODELS
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_


def _needs(values: Values) -> tuple[str, ...]:
    model = setting(values, MODEL)
    if setting(values, METHOD) == "offtake":
        return (*HERD_SECTIONS, "steady1") if "steady1" in values.sections else HERD_SECTIONS
    return (*HERD_SECTIONS, model) if model in MODELS else HERD_SECTIONS


SECTIONS = (Section("sensitivity", N_("Sensitivity"), PARAMETERS, needs=_needs, check=check),)
