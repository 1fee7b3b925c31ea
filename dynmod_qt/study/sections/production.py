"""Weights, prices and yields. All are optional."""

import re
from collections.abc import Iterator
from functools import partial

from dynmod_qt.errors import Problem
from dynmod_qt.study.parameter import Bounds, Kind, Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _

MOST_OWN_UNITS = 9
_OWN_UNIT = re.compile(r"production\.own_units\.([1-9])\.")
_figure = partial(Parameter, takes_coefficient=True, changes_by_year=True)

PARAMETERS = (
    *_figure(
        "production.weight_kg",
        N_("Weight on entry"),
        N_("Live weight on entering the group: at birth for juveniles."),
        unit=N_("kg"),
        bounds=Bounds(0, 5000),
    ).for_each_group(),
    *_figure(
        "production.price", N_("Price"), N_("Mean price of one animal of the group."), unit=N_("{currency}")
    ).for_each_group(),
    *_figure(
        "production.upkeep",
        N_("Yearly upkeep"),
        N_("Cost of keeping one animal for a year: feed, care, herding."),
        unit=N_("{currency}"),
        default=0,
    ).for_each_group(),
    _figure(
        "production.carcass_yield",
        N_("Carcass yield"),
        N_("Carcass weight as a share of live weight."),
        percent=True,
        bounds=Bounds(0, 1),
        usual=(0.35, 0.85),
    ),
    _figure(
        "production.feed_share_of_weight",
        N_("Daily feed"),
        N_("Dry matter eaten in a day, as a share of live weight."),
        unit=N_("% of weight"),
        percent=True,
        bounds=Bounds(0, 1),
        usual=(0.01, 0.09),
    ),
    _figure(
        "production.milking_days",
        N_("Milking period"),
        N_("Days of milking after each parturition."),
        unit=N_("days"),
        bounds=Bounds(0, 1000),
    ),
    _figure(
        "production.milk_litres_per_day",
        N_("Milk taken"),
        N_("Milk taken from one female on a milking day, apart from what her young drink."),
        unit=N_("litres a day"),
        bounds=Bounds(0, 100),
    ),
    *_figure(
        "production.hide_kg",
        N_("Hide"),
        N_("Weight of the hide or skin of one animal taken off."),
        unit=N_("kg"),
        bounds=Bounds(0, 500),
        default=0,
    ).for_each_group(),
    *_figure(
        "production.wool_kg_per_year",
        N_("Wool"),
        N_("Wool or hair from one animal."),
        unit=N_("kg a year"),
        bounds=Bounds(0, 100),
        default=0,
    ).for_each_group(),
    *_figure(
        "production.manure_kg_per_day",
        N_("Manure"),
        N_("Manure from one animal."),
        unit=N_("kg a day"),
        bounds=Bounds(0, 200),
        default=0,
    ).for_each_group(),
    _figure(
        "production.milk_price",
        N_("Milk price"),
        N_("Leave empty if the milk is not valued."),
        unit=N_("{currency}/litre"),
        default=0,
    ),
    *(
        _figure(path, label, N_("Leave empty if it is not valued."), unit=N_("{currency}/kg"), default=0)
        for path, label in (
            ("production.hide_price", N_("Hide price")),
            ("production.wool_price", N_("Wool price")),
            ("production.manure_price", N_("Manure price")),
        )
    ),
)

# Each product's amount, its price, and the figures that the amount is made from.
PRODUCTS = {
    "milk_litres": ("production.milk_price", ("production.milking_days", "production.milk_litres_per_day")),
    "hides_kg": ("production.hide_price", ("production.hide_kg",)),
    "wool_kg": ("production.wool_price", ("production.wool_kg_per_year",)),
    "manure_kg": ("production.manure_price", ("production.manure_kg_per_day",)),
}


def own_unit_parameters(number: int) -> tuple[Parameter, ...]:
    """The name of one of the user's own units, then its amount per head of each group."""
    path = f"production.own_units.{number}"
    name = Parameter(f"{path}.name", N_("Own unit"), N_("Name of a unit of your own, such as MJ."), Kind.TEXT)
    per_head = Parameter(
        f"{path}.per_head", N_("Amount per head"), N_("What one animal counts for in that unit.")
    )
    return (name, *per_head.for_each_group())


def own_unit_numbers(paths: Iterator[str]) -> list[int]:
    return sorted({int(found[1]) for path in paths if (found := _OWN_UNIT.match(path))})


def _resolve(path: str) -> Parameter | None:
    found = _OWN_UNIT.match(path)
    candidates = own_unit_parameters(int(found[1])) if found else ()
    return next((each for each in candidates if each.path == path), None)


def _check(values: Values) -> Iterator[Problem]:
    own_units = [own_unit_parameters(number) for number in own_unit_numbers(iter(values))]
    milk = PRODUCTS["milk_litres"][1]
    given_together = [
        *(
            tuple(each for each in PARAMETERS if each.row_path in rows)
            for rows in (("production.weight_kg",), ("production.price",), milk)
        ),
        *own_units,
    ]
    for parameters in given_together:
        given = next((each for each in parameters if each.path in values), None)
        for missing in (each for each in parameters if given and each.path not in values):
            message = _(
                "{name}: a value is needed, because “{other}” has one. Fill it in, or clear them all.",
                name=missing.title(),
                other=given.title() if given else "",
            )
            yield Problem(message, missing.path)
    names = [values.get(unit[0].path) for unit in own_units]
    for index, name in enumerate(names):
        if name is not None and name in names[:index]:
            yield Problem(_("Two units are named “{name}”. Rename one.", name=name), own_units[index][0].path)


SECTIONS = (Section("production", N_("Production"), PARAMETERS, resolve=_resolve, check=_check),)
