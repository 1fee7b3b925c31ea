"""Weights, prices and yields. All are optional."""

import re
from collections.abc import Iterable, Iterator
from functools import partial

from dynmod_qt.errors import Problem
from dynmod_qt.model import products
from dynmod_qt.study.parameter import Bounds, Kind, Panel, Parameter, cells_of
from dynmod_qt.study.product import Product, Unit
from dynmod_qt.study.section import Section, missing_beside
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _

MOST_OWN_UNITS = 9
_OWN_UNIT = re.compile(r"production\.own_units\.([1-9])\.")
_figure = partial(Parameter, takes_coefficient=True, changes_by_year=True, panel=Panel.PRODUCTS)

WEIGHT = _figure(
    "production.weight_kg",
    N_("Weight on entry"),
    N_("Live weight on entering the group: at birth for juveniles."),
    unit=N_("kg"),
    bounds=Bounds(0, 5000),
    panel=Panel.WEIGHTS,
    by_group=True,
)
PRICE = _figure(
    "production.price",
    N_("Price"),
    N_("Mean price of one animal of the group."),
    unit=N_("{currency}"),
    panel=Panel.WEIGHTS,
    by_group=True,
)
UPKEEP = _figure(
    "production.upkeep",
    N_("Yearly upkeep"),
    N_("Cost of keeping one animal for a year: feed, care, herding."),
    unit=N_("{currency}"),
    default=0,
    panel=Panel.WEIGHTS,
    by_group=True,
)
CARCASS_YIELD = _figure(
    "production.carcass_yield",
    N_("Carcass yield"),
    N_("Carcass weight as a share of live weight."),
    percent=True,
    bounds=Bounds(0, 1),
    usual=(0.35, 0.85),
    panel=Panel.WEIGHTS,
)
DAILY_FEED = _figure(
    "production.feed_share_of_weight",
    N_("Daily feed"),
    N_("Dry matter eaten in a day, as a share of live weight."),
    unit=N_("% of weight"),
    percent=True,
    bounds=Bounds(0, 1),
    usual=(0.01, 0.09),
    panel=Panel.WEIGHTS,
)
MILKING_DAYS = _figure(
    "production.milking_days",
    N_("Milking period"),
    N_("Days of milking after each parturition."),
    unit=N_("days"),
    bounds=Bounds(0, 1000),
)
DAILY_MILK = _figure(
    "production.milk_litres_per_day",
    N_("Milk taken"),
    N_("Milk taken from one female on a milking day, apart from what her young drink."),
    unit=N_("litres a day"),
    bounds=Bounds(0, 100),
)

EGGS_PER_HEN = _figure(
    "production.eggs_per_year",
    N_("Eggs per hen"),
    N_("Eggs eaten or sold from one adult female, apart from those left to hatch."),
    unit=N_("a year"),
    bounds=Bounds(0, 400),
)


def _per_head(path: str, label: str, help: str, unit: str, most: float) -> tuple[Parameter]:
    return (_figure(path, label, help, unit=unit, bounds=Bounds(0, most), default=0, by_group=True),)


def _price(path: str, label: str, unit: str, help: str = N_("Leave empty if it is not valued.")) -> Parameter:
    return _figure(path, label, help, unit=unit, default=0)


LIVE_WEIGHT = Unit("live_weight_kg", N_("Live weight"), N_("kg"), products.mean_weight, (WEIGHT,))
MEAT = Unit("meat_kg", N_("Meat"), N_("kg"), products.meat, (WEIGHT, CARCASS_YIELD))
TLU = Unit("tlu", N_("Tropical livestock units"), N_("TLU"), products.livestock_units, (WEIGHT,))
UNITS = (
    LIVE_WEIGHT,
    MEAT,
    Unit("metabolic_kg", N_("Metabolic weight"), N_("kg^0.75"), products.metabolic_weight, (WEIGHT,)),
    TLU,
    Unit("value", N_("Value"), N_("{currency}"), lambda price: price, (PRICE,)),
)

MILK = Product(
    "milk_litres",
    N_("Milk"),
    N_("litres"),
    products.milk,
    (MILKING_DAYS, DAILY_MILK),
    _price(
        "production.milk_price",
        N_("Milk price"),
        N_("{currency}/litre"),
        N_("Leave empty if the milk is not valued."),
    ),
    N_("Milk sales"),
)
FEED = Product("feed_kg", N_("Feed eaten, dry matter"), N_("kg"), products.feed, (WEIGHT, DAILY_FEED))
WOOL_KG = _per_head(
    "production.wool_kg_per_year", N_("Wool"), N_("Wool or hair from one animal."), N_("kg a year"), most=100
)
DRAUGHT_DAYS = _figure(
    "production.draught_days_per_year",
    N_("Draught work"),
    N_("Days worked in a year, on average over all the adult males, working or not."),
    unit=N_("days a year"),
    bounds=Bounds(0, 366),
)
PRODUCTS = (
    MILK,
    Product(
        "hides_kg",
        N_("Hides"),
        N_("kg"),
        products.hides,
        _per_head(
            "production.hide_kg",
            N_("Hide"),
            N_("Weight of the hide or skin of one animal taken off."),
            N_("kg"),
            most=500,
        ),
        _price("production.hide_price", N_("Hide price"), N_("{currency}/kg")),
        N_("Hide sales"),
    ),
    Product(
        "wool_kg",
        N_("Wool"),
        N_("kg"),
        products.wool,
        WOOL_KG,
        _price("production.wool_price", N_("Wool price"), N_("{currency}/kg")),
        N_("Wool sales"),
    ),
    Product(
        "manure_kg",
        N_("Manure"),
        N_("kg"),
        products.manure,
        _per_head(
            "production.manure_kg_per_day",
            N_("Manure"),
            N_("Manure from one animal."),
            N_("kg a day"),
            most=200,
        ),
        _price("production.manure_price", N_("Manure price"), N_("{currency}/kg")),
        N_("Manure sales"),
    ),
    Product(
        "draught_days",
        N_("Draught work"),
        N_("days"),
        products.draught,
        (DRAUGHT_DAYS,),
        _price("production.draught_price", N_("Price of a day's work"), N_("{currency}/day")),
        N_("Value of draught work"),
    ),
    Product(
        "eggs",
        N_("Eggs eaten or sold"),
        N_("number"),
        products.eggs,
        (EGGS_PER_HEN,),
        _price("production.egg_price", N_("Price of an egg"), N_("{currency}")),
        N_("Egg sales"),
    ),
    FEED,
)
QUANTITIES = {quantity.key: quantity for quantity in (*UNITS, *PRODUCTS)}

ROWS = tuple(
    dict.fromkeys(
        (
            *(WEIGHT, PRICE, UPKEEP, CARCASS_YIELD, DAILY_FEED),
            *(row for product in PRODUCTS for row in (*product.figures, product.price) if row),
        )
    )
)
PARAMETERS = cells_of(ROWS)


def own_unit_rows(number: int) -> tuple[Parameter, Parameter]:
    """The name of one of the user's own units, and its amount per head."""
    path = f"production.own_units.{number}"
    name = Parameter(f"{path}.name", N_("Own unit"), N_("Name of a unit of your own, such as MJ."), Kind.TEXT)
    about = N_("What one animal counts for in that unit.")
    return name, Parameter(f"{path}.per_head", N_("Amount per head"), about, by_group=True)


def own_unit_parameters(number: int) -> tuple[Parameter, ...]:
    return cells_of(own_unit_rows(number))


def own_unit_numbers(paths: Iterable[str]) -> list[int]:
    return sorted({int(found[1]) for path in paths if (found := _OWN_UNIT.match(path))})


def _resolve(path: str) -> Parameter | None:
    found = _OWN_UNIT.match(path)
    candidates = own_unit_parameters(int(found[1])) if found else ()
    return next((candidate for candidate in candidates if candidate.path == path), None)


GIVEN_TOGETHER = (WEIGHT.cells(), PRICE.cells(), MILK.figures)


def _check(values: Values) -> Iterator[Problem]:
    own_units = [own_unit_parameters(number) for number in own_unit_numbers(values)]
    for cells in (*GIVEN_TOGETHER, *own_units):
        yield from missing_beside(cells, values)
    names = []
    for name_cell, *_amounts in own_units:
        name = values.get(name_cell.path)
        if name is not None and name in names:
            yield Problem(_("Two units are named “{name}”. Rename one.", name=name), name_cell.path)
        names.append(name)


SECTIONS = (
    Section(
        "production",
        N_("Production"),
        PARAMETERS,
        is_a_question=False,
        numbered=own_unit_parameters(1),
        resolve=_resolve,
        check=_check,
    ),
)
