"""Valid values as the model's arrays. Any number may itself be an array, with one element a herd."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from dynmod_qt.model.arrays import Array, Mask
from dynmod_qt.model.ceiling import Ceiling, Limit, heads_limit, tlu_carried
from dynmod_qt.model.herd import STEPS_PER_YEAR, Herd, empty_by_group
from dynmod_qt.model.nutrition import Diet
from dynmod_qt.model.production import Output, PerFemale, Project, Yields, per_female
from dynmod_qt.study.catalogue import find_parameter
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.product import Product, Quantity, Unit
from dynmod_qt.study.sections import herd, nutrition, production, proj
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.study.sections.shocks import EFFECTS
from dynmod_qt.study.values import Row

Numbers = Mapping[str, Any]
_PLAIN = (int, float, type(None))
EFFECT_ROWS = (*herd.RATES, *(row for row in production.ROWS if row is not production.UPKEEP))
"""What a project's effect is made of. The rest, such as its costs, is never in doubt."""
EFFECT_PATHS = frozenset(path for row in EFFECT_ROWS for path in row.paths)


def actual(values: Numbers, path: str) -> Any:
    """The value that the model uses: the entry or its default, times its coefficient."""
    value = values.get(path)
    if value is None:
        declared = find_parameter(path) or proj.YEARLY[path]
        value = declared.beside(values).default
    coefficient = values.get(coefficient_path(path))
    return value if value is None or coefficient is None else value * coefficient


@dataclass(frozen=True)
class Strike:
    """A bad year's row, and where it strikes: (..., year)."""

    row: Row
    struck: Mask


@dataclass(frozen=True)
class PartialEffect:
    """The rates and figures lie `share` (..., 1) of the way from the baseline's to the scenario's."""

    baseline: "Inputs"
    share: Array


class Inputs:
    """With `years`, each array gets a last leading axis for PROJ's years, with their changes and shocks."""

    def __init__(
        self,
        values: Numbers,
        years: int | None = None,
        strikes: Sequence[Strike] = (),
        effect: PartialEffect | None = None,
    ) -> None:
        self._values, self._years, self._strikes, self._effect = values, years, strikes, effect
        self._changes: dict[str, dict[int, Any]] = {}
        self._arrays: dict[str, Array] = {}
        for path, (year, changed) in proj.yearly_changes(values if years else ()).items():
            if year <= (years or 0):  # a baseline may last longer than what it is compared with
                self._changes.setdefault(proj.YEARLY[changed].reference_path, {})[year] = values[path]
        self._events = [
            Strike(row, np.arange(years or 0) + 1 == row[proj.EVENT_YEAR.path])
            for row in (proj.events(values) if years else ())
        ]

    def struck_by(self, strikes: Iterable[Strike]) -> "Inputs":
        return Inputs(self._values, self._years, (*self._strikes, *strikes), self._effect)

    def with_effect(self, effect: PartialEffect) -> "Inputs":
        return Inputs(self._values, self._years, self._strikes, effect)

    def __contains__(self, path: object) -> bool:
        from_baseline = self._effect is not None and path in EFFECT_PATHS and path in self._effect.baseline
        return path in self._values or path in self._changes or from_baseline

    def array(self, row: Parameter) -> Array:
        """A row by group ends in (sex, age group). NaN where there is neither a value nor a default."""
        if row.path not in self._arrays:
            self._arrays[row.path] = self._by_group(row) if row.by_group else self._number(row.path)
        return self._arrays[row.path]

    @cached_property
    def herd(self) -> Herd:
        return Herd(
            steps_per_year=STEPS_PER_YEAR[actual(self._values, herd.STEP.path)],
            exact_ageing=actual(self._values, herd.AGEING.path) == "exact",
            culls_by_age=actual(self._values, herd.CULLING.path) == "by_age",
            **{rate.key: self.array(rate) for rate in herd.RATES},
        )

    def imports(self) -> Array:
        """Those that are bought and those that are given."""
        imports = self.array(proj.IMPORTS) + self.array(proj.GIFTS)
        return np.broadcast_to(imports, (*imports.shape[:-3], self._years or 1, 2, 3))

    def project(self) -> Project:
        cost = self.array(proj.COST) + self.array(proj.YEARLY_COST)
        return Project(cost, self._if_given(proj.COST_PER_HEAD), self._if_given(proj.GIFTS))

    def ceiling(self) -> Ceiling:
        limits = []
        if proj.MOST_HEADS.is_in(self):
            limits.append(heads_limit(_or_no_limit(self.array(proj.MOST_HEADS))))
        if proj.MOST_TLU.is_in(self) or proj.PASTURE_AREA.is_in(self):
            pasture = tlu_carried(
                *map(self.array, (proj.PASTURE_AREA, proj.PASTURE_GROWTH, proj.USABLE_SHARE))
            )
            typed = self.array(proj.MOST_TLU)
            is_set_by_year = np.isin(
                np.arange(self._years or 1) + 1, list(self._changes.get(proj.MOST_TLU.path, ()))
            )
            most = np.where(is_set_by_year, typed, np.fmin(typed, pasture))
            limits.append(Limit(_or_no_limit(most), production.TLU.formula(self.array(production.WEIGHT))))
        return tuple(limits)

    def per_female(self) -> PerFemale:
        return per_female(self.herd, self.yields_in([production.MILK]).products.get(production.MILK.key))

    def yields(self) -> Yields:
        own_units = production.own_unit_numbers(self._values)
        yields = self.yields_in(production.QUANTITIES.values(), own_units, with_money=True)
        return replace(yields, diet=self.diet())

    def nutrition_obstacle(self) -> str:
        """Why there is no diet, although one is asked for."""
        return nutrition.obstacle(self._values) if nutrition.is_asked(self._values) else ""

    def diet(self) -> Diet | None:
        if not nutrition.is_estimated(self._values):
            return None
        return Diet(
            species=str(nutrition.species_of(self._values)),
            grazing=actual(self._values, nutrition.GRAZING.path),
            **{entry.key: self.array(entry) for entry in nutrition.NUMBERS},
            weight_on_entering=self.array(production.WEIGHT),
            milking_days=self._or_zero(production.MILKING_DAYS),
            litres_per_day=self._or_zero(production.DAILY_MILK),
            wool_kg_per_year=self.array(*production.WOOL_KG),
            draught_days=self._or_zero(production.DRAUGHT_DAYS),
        )

    def money_yields(self) -> Yields:
        """Only what the money needs, where there are many herds to value."""
        sold = (product for product in production.PRODUCTS if product.price and product.price.is_in(self))
        return self.yields_in(sold, with_money=True)

    def yields_in(
        self, quantities: Iterable[Quantity], own_units: Iterable[int] = (), with_money: bool = False
    ) -> Yields:
        given = [quantity for quantity in quantities if quantity.is_given(self)]
        upkeep = self._if_given(production.UPKEEP)
        return Yields(
            units={
                unit.key: unit.formula(*map(self.array, unit.figures))
                for unit in given
                if isinstance(unit, Unit)
            },
            own_units={
                self._values[name.path]: self.array(per_head)
                for name, per_head in map(production.own_unit_rows, own_units)
            },
            products={
                product.key: self._output(product) for product in given if isinstance(product, Product)
            },
            price=self._if_given(production.PRICE) if with_money else None,
            upkeep=0.0 if upkeep is None else upkeep,
        )

    def _output(self, product: Product) -> Output:
        return Output(product.formula, tuple(map(self.array, product.figures)), self._if_given(product.price))

    def _or_zero(self, row: Parameter) -> Array:
        return np.nan_to_num(self.array(row))

    def _if_given(self, row: Parameter | None) -> Array | None:
        return self.array(row) if row and row.is_in(self) else None

    def _by_group(self, row: Parameter) -> Array:
        if not (self._events or self._strikes or self._effect) and self._changes.keys().isdisjoint(row.paths):
            # Six plain numbers, as nearly every row is at each edit, need no array of their own.
            cells = [actual(self._values, path) for path in row.paths]
            if all(isinstance(cell, _PLAIN) for cell in cells):
                return np.array(cells, dtype=float).reshape((2, 3) if self._years is None else (1, 2, 3))
        return _joined([self._number(path) for path in row.paths])

    def _number(self, path: str) -> Array:
        number = _struck(path, self._typed(path), self._events)
        if self._effect and path in EFFECT_PATHS:
            # A figure that one of the two lacks counts as none.
            number, baseline = np.nan_to_num(number), np.nan_to_num(self._effect.baseline._number(path))
            if (number != baseline).any():
                number = baseline + self._effect.share * (number - baseline)
        return _struck(path, number, self._strikes)

    def _typed(self, path: str) -> Array:
        value = actual(self._values, path)
        number = np.asarray(np.nan if value is None else value, dtype=float)
        if self._years is None:
            return number
        changes = self._changes.get(path)
        if not changes:
            return number[..., None]
        herds = np.broadcast_shapes(number.shape, *{np.shape(value) for value in changes.values()})
        by_year = np.empty((*herds, self._years))
        by_year[...] = number[..., None]
        for year, value in changes.items():
            by_year[..., year - 1] = value
        return by_year


def _struck(path: str, number: Array, strikes: Sequence[Strike]) -> Array:
    effect = EFFECTS.get(path)
    for strike in strikes:
        if effect and (share := strike.row.get(effect.column.path)):
            number = effect.formula(number, np.where(strike.struck, share, 0.0))
    return number


def _or_no_limit(most: Array) -> Array:
    return np.where(np.isnan(most), np.inf, most)


def _joined(by_group: list[Array]) -> Array:
    joined = empty_by_group(np.broadcast_shapes(*{number.shape for number in by_group}))
    for index, number in enumerate(by_group):
        joined[..., index // 3, index % 3] = number
    return joined
