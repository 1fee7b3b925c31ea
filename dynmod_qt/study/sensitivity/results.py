"""The results that can be studied, under their keys in the JSON of Steady1, Steady2 and PROJ."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache, partial
from operator import attrgetter
from typing import Any

import numpy as np

from dynmod_qt.model.appraisal import project_flows
from dynmod_qt.model.arrays import Array, Mask
from dynmod_qt.model.herd import named_groups, total
from dynmod_qt.model.production import Account, Money, Production, methane_intensity
from dynmod_qt.model.year import Year
from dynmod_qt.study.parameter import GROUP_NAMES, SEX_NAMES, Parameter, unit_text, with_unit
from dynmod_qt.study.product import Product, Unit
from dynmod_qt.study.sections import nutrition, production, steady
from dynmod_qt.study.sections.production import PRICE, UPKEEP
from dynmod_qt.study.sensitivity.choices import keys_by_label
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _, fold

MODELS = {"steady1": "Steady1", "steady2": "Steady2", "proj": "PROJ"}
_HEADS, _MONEY = N_("heads"), N_("{currency}")


@dataclass(frozen=True)
class Accounts:
    """What a run gives. With `years`, the last leading axis is the year."""

    year: Year
    production: Production
    solved: Mask
    years: int = 0
    solved_offtake: Array | None = None

    @property
    def money(self) -> Money:
        assert self.production.money
        return self.production.money


class OverYears(Enum):
    """How a projection's years make one number."""

    SUM = auto()
    MEAN = auto()
    FIRST = auto()
    LAST = auto()
    RATIO_OF_SUMS = auto()
    YEARLY_GROWTH = auto()
    DISCOUNTED = auto()
    AS_ONE_PERIOD = auto()
    """Its reader also takes the function that adds up the years."""


Reader = Callable[..., Array]


@dataclass(frozen=True)
class Result:
    """`needs` holds the figures without which there is no such result. A result with no unit is a share."""

    key: str
    label: str
    read: Reader
    over_years: OverYears = OverYears.SUM
    read_divisor: Reader | None = None
    detail: str = ""
    unit: str = ""
    needs: tuple[Parameter, ...] = ()
    only_in: str = ""
    counts_in: Unit | Product | None = None
    is_money: bool = False
    own_unit: int = 0
    is_of_nutrition: bool = False

    @property
    def percent(self) -> bool:
        return not self.unit

    def title(self) -> str:
        label = f"{_(self.label)} {self.own_unit}" if self.own_unit else _(self.label)
        return f"{label}, {_(self.detail).lower()}" if self.detail else label

    def family(self) -> str:
        return _("Money") if self.is_money else _("Production") if self.needs else _("Herd")

    def unit_text(self, values: Values) -> str:
        if self.own_unit and self.unit:
            name, _per_head = production.own_unit_rows(self.own_unit)
            return str(values.get(name.path, ""))
        return unit_text(self.unit, str(values.get("currency", ""))) or "%"

    def full_title(self, values: Values) -> str:
        return with_unit(self.title(), self.unit_text(values))

    def missing(self, values: Values) -> Parameter | None:
        """The first figure that the scenario lacks for this result."""
        lacking = next((figure for figure in self.needs if not figure.is_in(values)), None)
        if lacking is None and self.is_of_nutrition and not nutrition.is_estimated(values):
            return nutrition.SPECIES if nutrition.is_asked(values) else nutrition.DIGESTIBILITY
        return lacking


def _heads(name: str, group: str = "") -> Reader:
    """One of the year's accounts, for a group or else for the whole herd."""

    def read(run: Accounts) -> Array:
        heads = getattr(run.year, name)
        return named_groups(heads)[group] if group else total(heads)

    return read


def _flows_with_the_herd(run: Accounts) -> Array:
    return project_flows(run.money.cash_flow, run.money.start_value, run.money.end_value)


_money = partial(Result, unit=_MONEY, needs=(PRICE,), is_money=True)
_COUNTS = tuple(
    Result(key, label, _heads(key), over_years, unit=_HEADS)
    for key, label, over_years in (
        ("start", N_("Herd at the start"), OverYears.FIRST),
        ("end", N_("Herd at the end"), OverYears.LAST),
        ("mean", N_("Mean herd"), OverYears.MEAN),
        ("deaths", N_("Deaths"), OverYears.SUM),
        ("offtake", N_("Offtake"), OverYears.SUM),
    )
)
PRODUCTIVITY = Result(
    "productivity", N_("Productivity"), attrgetter("year.production"), OverYears.RATIO_OF_SUMS, _heads("mean")
)
NPV = _money(
    "npv", N_("Net present value of the project"), _flows_with_the_herd, OverYears.DISCOUNTED, only_in="proj"
)


def _headline_results() -> Iterator[Result]:
    yield PRODUCTIVITY
    yield Result("growth", N_("Growth"), _heads("end"), OverYears.YEARLY_GROWTH, _heads("start"))
    yield Result(
        "offtake_rate", N_("Offtake rate"), _heads("offtake"), OverYears.RATIO_OF_SUMS, _heads("mean")
    )
    yield NPV
    yield _money("production.margin", N_("Margin"), attrgetter("money.margin"))
    yield _money("production.cash_flow", N_("Cash flow"), attrgetter("money.cash_flow"))
    yield from _COUNTS
    yield Result("births", N_("Births"), lambda run: run.year.births.sum(axis=-1), unit=_HEADS)


def _amount(product: Product) -> Result:
    return Result(
        f"production.{product.key}",
        product.label,
        lambda run: run.production.amounts[product.key],
        unit=product.unit,
        needs=product.figures,
        counts_in=product,
    )


def _sales(product: Product, price: Parameter) -> Result:
    return _money(
        f"production.sales.{product.key}",
        product.sales_label,
        lambda run: run.money.sales[product.key],
        needs=(PRICE, price, *product.figures),
    )


def _account_results(
    key: str, label: str, unit: str, account: Callable[[Production], Account], **about: Any
) -> Iterator[Result]:
    def line(name: str) -> Reader:
        return lambda run: getattr(account(run.production), name)

    for name, detail, over_years in (
        ("production", N_("Production"), OverYears.SUM),
        ("offtake", N_("Offtake"), OverYears.SUM),
        ("stock", N_("Mean stock"), OverYears.MEAN),
        ("stock_change", N_("Stock change"), OverYears.SUM),
    ):
        yield Result(f"{key}.{name}", label, line(name), over_years, detail=detail, unit=unit, **about)
    ratio = (line("production"), OverYears.RATIO_OF_SUMS, line("stock"))
    yield Result(f"{key}.productivity", label, *ratio, detail=N_("Productivity"), **about)


def _unit_results(unit: Unit) -> Iterator[Result]:
    return _account_results(
        f"production.{unit.key}",
        unit.label,
        unit.unit,
        lambda produced: produced.units[unit.key],
        needs=unit.figures,
        counts_in=unit,
    )


def _own_unit_results(number: int) -> Iterator[Result]:
    name, _per_head = production.own_unit_rows(number)
    return _account_results(
        f"production.own_units.{number}",
        name.label,
        name.label,
        lambda produced: next(iter(produced.own_units.values())),  # the run holds this one alone
        needs=(name,),
        own_unit=number,
    )


def _nutrition_results() -> Iterator[Result]:
    result = partial(Result, unit=N_("kg"), needs=(production.WEIGHT,), is_of_nutrition=True)
    for key, label in (
        ("feed_kg", N_("Feed needed, dry matter")),
        ("methane_kg", N_("Methane")),
        ("co2_equivalent_kg", N_("Methane, as CO₂ equivalent")),
    ):
        yield result(f"nutrition.{key}", label, attrgetter(f"production.nutrition.{key}"))
    for key, label, product in (
        ("per_kg_of_meat", N_("Methane for a kg of meat"), production.MEAT),
        ("per_litre_of_milk", N_("Methane for a litre of milk"), production.MILK),
    ):
        yield result(
            f"nutrition.methane.{key}",
            label,
            partial(_intensity, key),
            OverYears.AS_ONE_PERIOD,
            needs=(*production.MEAT.figures, *product.figures),
        )


def _intensity(key: str, run: Accounts, over: Callable[[Array], Array] = np.asarray) -> Array:
    found: Array = getattr(methane_intensity(run.production, over), key)
    return found


def _production_results() -> Iterator[Result]:
    yield from map(_amount, production.PRODUCTS)
    yield from _nutrition_results()
    for unit in production.UNITS:
        yield from _unit_results(unit)
    yield from (_sales(product, product.price) for product in production.PRODUCTS if product.price)
    yield _money("production.upkeep", N_("Upkeep"), attrgetter("money.upkeep"), needs=(PRICE, UPKEEP))
    for number in range(1, production.MOST_OWN_UNITS + 1):
        yield from _own_unit_results(number)


def _solved_offtake(held: Parameter) -> Result:
    return Result(
        f"solved_offtake.{held.group}",
        N_("Solved offtake"),
        lambda run: named_groups(np.asarray(run.solved_offtake))[held.group],
        detail=GROUP_NAMES[held.group],
        needs=(held,),
        only_in="steady2",
    )


def _births(index: int, sex: str) -> Result:
    return Result(
        f"births.{sex}",
        N_("Births"),
        lambda run: run.year.births[..., index],
        detail=SEX_NAMES[sex],
        unit=_HEADS,
    )


def _group_results() -> Iterator[Result]:
    yield from map(_solved_offtake, steady.HOLD)
    for count in _COUNTS:
        for group, name in GROUP_NAMES.items():
            yield replace(count, key=f"{count.key}.{group}", read=_heads(count.key, group), detail=name)
    yield from (_births(index, sex) for index, sex in enumerate(SEX_NAMES))


RESULTS = {result.key: result for result in (*_headline_results(), *_production_results(), *_group_results())}


def offered_results(values: Values, model: str | None) -> list[Result]:
    """With no model, those of any."""
    possible = (result for result in RESULTS.values() if not result.missing(values))
    return [result for result in possible if model is None or result.only_in in ("", model)]


def result_labelled(text: str) -> str | None:
    """The key that a label stands for, in any language."""
    return _keys_by_label().get(fold(text))


@cache
def _keys_by_label() -> dict[str, str]:
    return keys_by_label(RESULTS)
