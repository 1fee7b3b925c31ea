"""The results that can be studied, under their keys in the JSON of Steady1, Steady2 and PROJ."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from dynmod_qt.model.herd import GROUPS
from dynmod_qt.study.parameter import GROUP_NAMES, SEX_NAMES, unit_text, with_unit
from dynmod_qt.study.result_names import AMOUNTS, SALES, UNITS
from dynmod_qt.study.sections import production
from dynmod_qt.study.sensitivity.choices import keys_by_label
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _, fold

MODELS = {"steady1": "Steady1", "steady2": "Steady2", "proj": "PROJ"}

_HEADS, _MONEY = N_("heads"), N_("{currency}")
_WEIGHT, _PRICE = "production.weight_kg", "production.price"
_COUNTS = {
    "start": N_("Herd at the start"),
    "end": N_("Herd at the end"),
    "mean": N_("Mean herd"),
    "deaths": N_("Deaths"),
    "offtake": N_("Offtake"),
}
_FIGURES_OF_UNIT = {
    "meat_kg": (_WEIGHT, "production.carcass_yield"),
    "live_weight_kg": (_WEIGHT,),
    "metabolic_kg": (_WEIGHT,),
    "tlu": (_WEIGHT,),
    "value": (_PRICE,),
}
_FIGURES_OF_AMOUNT = {
    **{key: figures for key, (_price, figures) in production.PRODUCTS.items()},
    "feed_kg": (_WEIGHT, "production.feed_share_of_weight"),
}
_ACCOUNT = {
    "production": N_("Production"),
    "offtake": N_("Offtake"),
    "stock": N_("Mean stock"),
    "stock_change": N_("Stock change"),
    "productivity": N_("Productivity"),
}


@dataclass(frozen=True)
class Result:
    """`needs` holds the figures without which there is no such result. A result with no unit is a share."""

    key: str
    label: str
    detail: str = ""
    unit: str = ""
    needs: tuple[str, ...] = ()
    only_in: str = ""
    own_unit: int = 0

    @property
    def percent(self) -> bool:
        return not self.unit

    def title(self) -> str:
        label = f"{_(self.label)} {self.own_unit}" if self.own_unit else _(self.label)
        return f"{label}, {_(self.detail).lower()}" if self.detail else label

    def unit_text(self, values: Values) -> str:
        if self.own_unit and self.unit:
            return str(values.get(f"production.own_units.{self.own_unit}.name", ""))
        return unit_text(self.unit, str(values.get("currency", ""))) or "%"

    def full_title(self, values: Values) -> str:
        return with_unit(self.title(), self.unit_text(values))

    def missing(self, values: Values) -> str | None:
        """The first figure that the scenario lacks for this result."""
        return next((path for path in self.needs if not is_given(values, path)), None)


def is_given(values: Values, path: str) -> bool:
    return path in values or any(f"{path}.{group}" in values for group in GROUPS)


def _headline_results() -> Iterator[Result]:
    yield Result("productivity", N_("Productivity"))
    yield Result("growth", N_("Growth"))
    yield Result("offtake_rate", N_("Offtake rate"))
    yield Result("npv", N_("Net present value of the project"), "", _MONEY, (_PRICE,), "proj")
    yield Result("production.margin", N_("Margin"), "", _MONEY, (_PRICE,))
    yield Result("production.cash_flow", N_("Cash flow"), "", _MONEY, (_PRICE,))
    yield from (Result(key, label, unit=_HEADS) for key, label in _COUNTS.items())
    yield Result("births", N_("Births"), unit=_HEADS)


def _production_results() -> Iterator[Result]:
    for key, (label, unit) in AMOUNTS.items():
        yield Result(f"production.{key}", label, "", unit, _FIGURES_OF_AMOUNT[key])
    for key, needs in _FIGURES_OF_UNIT.items():
        label, unit = UNITS[key]
        for line, detail in _ACCOUNT.items():
            yield Result(f"production.{key}.{line}", label, detail, unit * (line != "productivity"), needs)
    for key, (price, figures) in production.PRODUCTS.items():
        yield Result(f"production.sales.{key}", SALES[key], "", _MONEY, (_PRICE, price, *figures))
    yield Result("production.upkeep", N_("Upkeep"), "", _MONEY, (_PRICE, "production.upkeep"))
    for number in range(1, production.MOST_OWN_UNITS + 1):
        path = f"production.own_units.{number}"
        for line, detail in _ACCOUNT.items():
            unit = path * (line != "productivity")
            yield Result(f"{path}.{line}", N_("Own unit"), detail, unit, (f"{path}.name",), own_unit=number)


def _group_results() -> Iterator[Result]:
    for group, name in GROUP_NAMES.items():
        held = (f"steady2.hold.{group}",)
        yield Result(f"solved_offtake.{group}", N_("Solved offtake"), name, "", held, "steady2")
    for key, label in _COUNTS.items():
        yield from (Result(f"{key}.{group}", label, name, _HEADS) for group, name in GROUP_NAMES.items())
    yield from (Result(f"births.{sex}", N_("Births"), name, _HEADS) for sex, name in SEX_NAMES.items())


RESULTS = {each.key: each for each in (*_headline_results(), *_production_results(), *_group_results())}


def offered_results(values: Values, model: str | None) -> list[Result]:
    """With no model, those of any."""
    possible = (each for each in RESULTS.values() if not each.missing(values))
    return [each for each in possible if model is None or each.only_in in ("", model)]


def result_labelled(text: str) -> str | None:
    """The key that a label stands for, in any language."""
    return _keys_by_label().get(fold(text))


@cache
def _keys_by_label() -> dict[str, str]:
    return keys_by_label(RESULTS)
