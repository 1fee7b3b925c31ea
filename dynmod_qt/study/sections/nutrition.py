"""What intake and methane need, beyond the herd's rates and weights. Every entry has a default."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from dynmod_qt.study.parameter import Bounds, Kind, Panel, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.study.sections import herd, production
from dynmod_qt.study.values import Scalar
from dynmod_qt.text.language import N_, _

_entry = partial(Parameter, panel=Panel.NUTRITION)


@dataclass(frozen=True)
class _BySpecies(Parameter):
    """Its default is that of the herd's species."""

    defaults: Mapping[str, Scalar] = field(default_factory=dict, hash=False)

    def beside(self, others: Mapping[str, Any]) -> Parameter:
        return replace(self, default=self.defaults.get(species_of(others) or ""))


DIGESTIBILITY = _entry(
    "nutrition.digestibility",
    N_("Digestibility of the feed"),
    N_(
        "The share of the feed's energy that is digested, over the year: about 50 % for straw, 65 % for "
        "green grass."
    ),
    percent=True,
    bounds=Bounds(0.45, 0.85),
    default=0.58,
)
GRAZING = _entry(
    "nutrition.grazing",
    N_("Where they feed"),
    N_("Animals that walk far for their feed need more of it."),
    Kind.CHOICE,
    choices={"stall": N_("in a stall"), "pasture": N_("on near pasture"), "range": N_("on wide ranges")},
    default="pasture",
)
WEANING = _BySpecies(
    "nutrition.weaning_months",
    N_("Age at weaning"),
    N_("Until then, the young live on milk. If empty: 7 months for cattle, 4 for sheep and goats."),
    unit=N_("months"),
    bounds=Bounds(0, 36),
    panel=Panel.NUTRITION,
    defaults={"cattle": 7, "sheep": 4, "goats": 4},
)
MILK_FAT = _entry(
    "nutrition.milk_fat",
    N_("Fat in cows' milk"),
    N_("It is not used for sheep and goats."),
    percent=True,
    bounds=Bounds(0, 0.15),
    usual=(0.025, 0.08),
    default=0.04,
)
WORK_HOURS = _entry(
    "nutrition.work_hours",
    N_("Length of a working day"),
    N_("It only counts where the adult males have days of draught work."),
    unit=N_("hours"),
    bounds=Bounds(0, 24),
    default=5,
)
METHANE_SHARE = _BySpecies(
    "nutrition.methane_share",
    N_("Energy lost as methane"),
    N_("The IPCC's Ym. If empty: 7 % for cattle, 6.7 % for sheep and 5.5 % for goats (IPCC 2019)."),
    percent=True,
    bounds=Bounds(0, 0.15),
    usual=(0.03, 0.1),
    panel=Panel.NUTRITION,
    defaults={"cattle": 0.07, "sheep": 0.067, "goats": 0.055},
)
WARMING = _entry(
    "nutrition.co2_per_methane",
    N_("CO₂ equivalent of methane"),
    N_(
        "Over 100 years: 27 in the IPCC's sixth report (2021), and 28 in its fifth, which national "
        "inventories use."
    ),
    unit=N_("kg a kg"),
    bounds=Bounds(1, 200),
    default=27,
)
_RUMINANTS = ("cattle", "sheep", "goats")
SPECIES = _BySpecies(
    "nutrition.species",
    N_("Equations of"),
    N_("There are equations for cattle, sheep and goats. If empty: the herd's species."),
    Kind.CHOICE,
    choices={key: herd.SPECIES.choices[key] for key in _RUMINANTS},
    panel=Panel.NUTRITION,
    defaults={key: key for key in _RUMINANTS},
)
NUMBERS = (DIGESTIBILITY, WEANING, MILK_FAT, WORK_HOURS, METHANE_SHARE, WARMING)
PARAMETERS = (DIGESTIBILITY, GRAZING, *NUMBERS[1:], SPECIES)
SWITCHED_ON = {DIGESTIBILITY.path: DIGESTIBILITY.default}
"""Any entry asks for the estimate. This is the one that most deserves a second look."""


def species_of(values: Mapping[str, Any]) -> str | None:
    return values.get(SPECIES.path) or values.get(herd.SPECIES.path)


def is_asked(values: Mapping[str, Any]) -> bool:
    return any(entry.path in values for entry in PARAMETERS)


def obstacle(values: Mapping[str, Any]) -> str:
    """Why intake and methane cannot be estimated for this herd, or "" if they can."""
    species = species_of(values)
    if species is None:
        return _("Intake and methane need the species. Choose it under “Equations of”.")
    if species not in SPECIES.choices:
        return _(
            "Intake and methane are not estimated for {species}: there are only equations for cattle, sheep "
            "and goats. Give the daily feed as a share of weight instead.",
            species=herd.SPECIES.show(species),
        )
    if not production.WEIGHT.is_in(values):
        return _("Intake and methane need the animals' weights. Enter them under “Weights and prices”.")
    return ""


def is_estimated(values: Mapping[str, Any]) -> bool:
    return is_asked(values) and not obstacle(values)


SECTIONS = (Section("nutrition", Panel.NUTRITION.value, PARAMETERS),)
