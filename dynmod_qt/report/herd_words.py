"""The names of a herd's results, and the reasons for which there are none."""

from dynmod_qt.errors import NoSolutionError
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.model.production import Account, Production
from dynmod_qt.model.steady import Fault, SteadyHerd
from dynmod_qt.study.parameter import GROUP_NAMES, unit_text, with_unit
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import SIGNED_PERCENT

# Each result's label and unit, by its key in the JSON.
UNITS = {
    "live_weight_kg": (N_("Live weight"), N_("kg")),
    "meat_kg": (N_("Meat"), N_("kg")),
    "metabolic_kg": (N_("Metabolic weight"), N_("kg^0.75")),
    "tlu": (N_("Tropical livestock units"), N_("TLU")),
    "value": (N_("Value"), N_("{currency}")),
}
AMOUNTS = {
    "milk_litres": (N_("Milk"), N_("litres")),
    "hides_kg": (N_("Hides"), N_("kg")),
    "wool_kg": (N_("Wool"), N_("kg")),
    "manure_kg": (N_("Manure"), N_("kg")),
    "feed_kg": (N_("Feed eaten, dry matter"), N_("kg")),
}
SALES = {
    "milk_litres": N_("Milk sales"),
    "hides_kg": N_("Hide sales"),
    "wool_kg": N_("Wool sales"),
    "manure_kg": N_("Manure sales"),
}
FLOWS = {"births": N_("Births"), "deaths": N_("Deaths"), "offtake": N_("Offtake"), "imports": N_("Imports")}


def result_title(key: str, currency: str = "") -> str:
    """A unit or an amount, with its unit of measure."""
    label, unit = (UNITS | AMOUNTS)[key]
    return with_unit(_(label), unit_text(unit, currency))


def money_unit(currency: str) -> str:
    return unit_text("{currency}", currency)


def titled_accounts(production: Production, currency: str) -> list[tuple[str, Account]]:
    standard = [(result_title(key, currency), account) for key, account in production.units.items()]
    return standard + list(production.own_units.items())


def fault_message(section: str, fault: int, group: int, female_growth: float) -> str:
    """Why `steady1` or `steady2` has no solution. `group` indexes GROUPS."""
    name = _(GROUP_NAMES[GROUPS[group]])
    if fault == Fault.NO_BIRTHS:
        return _(
            "Without births there is no stable herd. Enter a parturition rate above 0, "
            "or follow the herd year by year in PROJ."
        )
    if fault == Fault.CANNOT_HOLD:
        return _(
            "No offtake from −200 to 100 % can hold this number of {group}. "
            "Bring it closer to what the births can supply, or stop holding this group.",
            group=name,
        )
    if section == "steady1":
        return _(
            "There is no stable herd: the females change by {growth} a year while the {group} "
            "last longer, so males end up as the whole herd. "
            "Raise their offtake, or follow the herd year by year in PROJ.",
            growth=SIGNED_PERCENT(female_growth),
            group=name,
        )
    return _(
        "There is no stable herd at a growth of {growth}: the {group} would pile up. "
        "Hold their number, raise their offtake or the target growth, or follow the herd in PROJ.",
        growth=SIGNED_PERCENT(female_growth),
        group=name,
    )


def require_solution(steady: SteadyHerd, section: str) -> None:
    if steady.fault != Fault.NONE:
        growth = float(steady.female_growth)
        raise NoSolutionError(fault_message(section, int(steady.fault), int(steady.fault_group), growth))
