"""The names of a herd's results, and the reasons for which there are none."""

from dynmod_qt.errors import NoSolutionError
from dynmod_qt.model.herd import GROUPS
from dynmod_qt.model.production import Account, Production
from dynmod_qt.model.steady import Fault, SteadyHerd
from dynmod_qt.study.parameter import GROUP_NAMES, unit_text, with_unit
from dynmod_qt.study.result_names import AMOUNTS, UNITS
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.numbers import SIGNED_PERCENT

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
