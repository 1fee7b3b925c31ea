"""The names of a herd's results."""

from collections.abc import Iterator

from dynmod_qt.model.production import Account, Production
from dynmod_qt.study.catalogue import find_parameter, parameter
from dynmod_qt.study.parameter import unit_text, with_unit
from dynmod_qt.study.result_names import AMOUNTS, UNITS
from dynmod_qt.study.sections.production import PRODUCTS
from dynmod_qt.study.values import Values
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


def unused_prices(values: Values) -> Iterator[str]:
    """Money needs the animals' prices, and a product's price needs its amount."""
    needs = {price: (*figures, "production.price") for price, figures in PRODUCTS.values()}
    for path, needed in (needs | {"production.upkeep": ("production.price",)}).items():
        if any(values.under(path).values()) and (
            missing := [each for each in needed if not values.under(each)]
        ):
            name, other = (find_parameter(each) or parameter(f"{each}.FA") for each in (path, missing[0]))
            yield _(
                "“{name}” is not used, because “{other}” is empty.", name=_(name.label), other=_(other.label)
            )
