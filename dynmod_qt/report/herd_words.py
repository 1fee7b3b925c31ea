"""The names of a herd's results."""

from collections.abc import Iterator

from dynmod_qt.model.arrays import Array
from dynmod_qt.model.production import Account, Production
from dynmod_qt.study.inputs import Inputs
from dynmod_qt.study.parameter import unit_text, with_unit
from dynmod_qt.study.sections.herd import CULLING, OFFTAKE
from dynmod_qt.study.sections.interview import TYPED_OVER
from dynmod_qt.study.sections.production import MILK, PRICE, PRODUCTS, QUANTITIES, UPKEEP
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _

FLOWS = {
    "births": N_("Births"),
    "deaths": N_("Deaths"),
    "offtake": N_("Offtake"),
    "imports": N_("Purchases and gifts"),
}
PER_FEMALE_NOTE = N_("For one adult female in a year. Her young are counted as if none were sold on the way.")


def result_title(key: str) -> str:
    """A weight or a product, with its unit of measure."""
    quantity = QUANTITIES[key]
    return with_unit(_(quantity.label), _(quantity.unit))


def yearly_title(key: str) -> str:
    """A product, as a year's amount."""
    quantity = QUANTITIES[key]
    return with_unit(_(quantity.label), _("{unit} a year", unit=_(quantity.unit)))


def production_title(name: str, unit: str) -> str:
    """Animals counted in a unit are both a stock and a production, so a row must say which."""
    return with_unit(_("{name}, production", name=name), unit)


def stock_title(name: str, unit: str) -> str:
    return with_unit(_("{name}, mean stock", name=name), unit)


def money_unit(currency: str) -> str:
    return unit_text("{currency}", currency)


def named_accounts(production: Production, currency: str) -> Iterator[tuple[str, str, Account]]:
    """Each with its name and its unit of measure. A unit of the user's own has only a name."""
    for key, account in production.units.items():
        yield _(QUANTITIES[key].label), unit_text(QUANTITIES[key].unit, currency), account
    yield from ((name, "", account) for name, account in production.own_units.items())


def per_female_lines(inputs: Inputs) -> Iterator[tuple[str, Array]]:
    given = inputs.per_female()
    yield _("Young that become sub-adults"), given.new_subadults
    yield _("Young that become adults"), given.new_adults
    if given.milk_litres is not None:
        yield result_title(MILK.key), given.milk_litres


def unused_prices(values: Values) -> Iterator[str]:
    """Money needs the animals' prices, and a product's price needs its amount."""
    needs = {product.price: (*product.figures, PRICE) for product in PRODUCTS if product.price}
    for price, needed in (needs | {UPKEEP: (PRICE,)}).items():
        missing = next((figure for figure in needed if not figure.is_in(values)), None)
        if missing and any(map(values.get, price.paths)):
            yield _(
                "“{name}” is not used, because “{other}” is empty.",
                name=_(price.label),
                other=_(missing.label),
            )


def culled_twice(values: Values) -> Iterator[str]:
    """An offtake that follows a herder's counts holds the old animals already."""
    offtake = OFFTAKE.path_of("FA")
    is_counted = (
        "interview" in values.sections and offtake not in str(values.get(TYPED_OVER.path, "")).split()
    )
    if is_counted and values.get(CULLING.path) == "by_age":
        yield _(
            "Old animals leave twice: they are in the offtake that comes from the counts, and are culled "
            "for age too. Take them out of the adults' offtake."
        )
