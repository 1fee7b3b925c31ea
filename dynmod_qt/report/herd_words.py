"""The names of a herd's results."""

from dynmod_qt.model.production import Account, Production
from dynmod_qt.study.parameter import unit_text, with_unit
from dynmod_qt.study.result_names import AMOUNTS, UNITS
from dynmod_qt.text.language import N_, _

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
