"""What a bad year can do: the columns of its table, and the rate or figure that each one acts on."""

from collections.abc import Callable
from dataclasses import dataclass

from dynmod_qt.model import shocks
from dynmod_qt.model.arrays import Array
from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.sections import herd, production
from dynmod_qt.text.language import N_

NAME = Parameter(
    "name", N_("Name of the bad year"), N_("Such as drought or epidemic."), Kind.TEXT, required=True
)


def _share(path: str, label: str, help: str, bounds: Bounds) -> Parameter:
    return Parameter(path, label, help, percent=True, bounds=bounds, default=0)


EXTRA_DEATH = tuple(
    _share(
        f"extra_death_{group}",
        label,
        N_(
            "Share that it kills among those that would have lived: over the year, "
            "or over the whole group if that is shorter."
        ),
        Bounds(0, 1, below_high=True),
    )
    for group, label in {
        "FJ": N_("Extra deaths, juvenile females"),
        "FS": N_("Extra deaths, sub-adult females"),
        "FA": N_("Extra deaths, adult females"),
        "MJ": N_("Extra deaths, juvenile males"),
        "MS": N_("Extra deaths, sub-adult males"),
        "MA": N_("Extra deaths, adult males"),
    }.items()
)
EXTRA_OFFTAKE = tuple(
    _share(
        f"extra_offtake_{group}",
        label,
        N_(
            "Share that must be sold among those that would not have been: over the year, "
            "or over the whole group if that is shorter."
        ),
        Bounds(0, 1, below_high=True),
    )
    for group, label in {
        "FJ": N_("Forced sales, juvenile females"),
        "FS": N_("Forced sales, sub-adult females"),
        "FA": N_("Forced sales, adult females"),
        "MJ": N_("Forced sales, juvenile males"),
        "MS": N_("Forced sales, sub-adult males"),
        "MA": N_("Forced sales, adult males"),
    }.items()
)
_OF_USUAL = N_("As a share of what the year would otherwise have had.")
PARTURITION_FALL = _share("parturition_fall", N_("Fall in parturitions"), _OF_USUAL, Bounds(0, 1))
MILK_FALL = _share("milk_fall", N_("Fall in daily milk"), _OF_USUAL, Bounds(0, 1))
PRICE_FALL = _share("price_fall", N_("Fall in animal prices"), _OF_USUAL, Bounds(0, 1))
UPKEEP_RISE = _share("upkeep_rise", N_("Rise in upkeep"), _OF_USUAL, Bounds(0, 100))

COLUMNS = (PARTURITION_FALL, MILK_FALL, PRICE_FALL, UPKEEP_RISE, *EXTRA_DEATH, *EXTRA_OFFTAKE)


@dataclass(frozen=True)
class Effect:
    column: Parameter
    formula: Callable[[Array, Array], Array]


EFFECTS = {
    herd.PARTURITION.path: Effect(PARTURITION_FALL, shocks.lowered),
    production.DAILY_MILK.path: Effect(MILK_FALL, shocks.lowered),
    **dict.fromkeys(production.PRICE.paths, Effect(PRICE_FALL, shocks.lowered)),
    **dict.fromkeys(production.UPKEEP.paths, Effect(UPKEEP_RISE, shocks.raised)),
    **{
        path: Effect(column, shocks.with_extra_exits)
        for path, column in zip(
            (*herd.DEATH.paths, *herd.OFFTAKE.paths), (*EXTRA_DEATH, *EXTRA_OFFTAKE), strict=True
        )
    },
}
"""By the path that is acted on."""
