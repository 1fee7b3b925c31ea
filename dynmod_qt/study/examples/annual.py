"""The Fulani cattle herd of Niger, in annual age classes (Tacher, 1975)."""

from dynmod_qt.study.age_lists import as_rows
from dynmod_qt.study.examples.example import Example
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.annual import FEMALE_AT_BIRTH, RATES, SIZE, START, YEARS
from dynmod_qt.study.values import Value, Values
from dynmod_qt.text.language import N_, _

NIGER_SOURCE = N_("Fulani cattle of Niger, from Tacher (1975), Rev. Élev. Méd. Vét. Pays Trop. 28, 547–569.")
_FEMALES = {"fecundity": [0] * 4 + [0.6] * 7, "death.F": [0.3, 0.1, 0.05] + [0.02] * 8}
_MALE_DEATH = [0.35, 0.12, 0.05] + [0.02] * 8
_WHOLE_HERD = _FEMALES | {"death.M": _MALE_DEATH, "sales.M": [0.25] * 11}
_CASTRATES = {"castration": [0, 0.2, 0.5], "death.C": _MALE_DEATH, "sales.C": [0.1] * 11}


def niger_herd() -> dict[str, Value]:
    """The published females and males."""
    return {SIZE.path: 1000, FEMALE_AT_BIRTH.path: 0.5, RATES.path: as_rows(_WHOLE_HERD)}


def _build() -> Study:
    def scenario(name: str, changes: dict[str, Value], note: str = "") -> Scenario:
        return Scenario(
            name, Values({"notes": f"{_(NIGER_SOURCE)} {note}".strip(), **niger_herd(), **changes})
        )

    heifers = as_rows({"F": [0, 0, 100, 100], "M": [0, 0, 0, 10]})
    return Study(
        (
            scenario(_("Niger herd"), {}),
            scenario(_("Females alone"), {RATES.path: as_rows(_FEMALES)}),
            scenario(
                _("With castrates"),
                {RATES.path: as_rows(_WHOLE_HERD | _CASTRATES)},
                _("Castration and the castrates' rates are illustrative."),
            ),
            scenario(
                _("Restocking with heifers"),
                {START.path: heifers, YEARS.path: 40},
                _("The starting herd is illustrative."),
            ),
        )
    )


EXAMPLES = (Example("niger", N_("Niger cattle in age classes (Tacher, 1975)"), _build),)
