"""Valid values as the model's arrays. Any number may itself be an array, with one element a herd."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from dynmod_qt.model.arrays import Array
from dynmod_qt.model.herd import GROUPS, STEPS_PER_YEAR, Herd, empty_by_group
from dynmod_qt.model.production import Yields
from dynmod_qt.study.catalogue import find_parameter
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.study.sections.production import PRODUCTS, own_unit_numbers
from dynmod_qt.study.sections.proj import YEARLY, split_yearly_path

Numbers = Mapping[str, Any]


def actual(values: Numbers, path: str) -> Any:
    """The value that the model uses: the entry or its default, times its coefficient."""
    value = values.get(path)
    if value is None:
        declared = find_parameter(path) or YEARLY[path]
        value = declared.default
    coefficient = values.get(coefficient_path(path))
    return value if value is None or coefficient is None else value * coefficient


class Inputs:
    """With `years`, each array gets a last leading axis for PROJ's years, and their changes are applied."""

    def __init__(self, values: Numbers, years: int | None = None) -> None:
        self._values = values
        self._years = years
        self._changes: dict[str, dict[int, Any]] = {}
        for path, value in values.items() if years else ():
            if found := split_yearly_path(path):
                self._changes.setdefault(found[1], {})[found[0]] = value

    def number(self, path: str) -> Array:
        """NaN where there is neither a value nor a default."""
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

    def by_group(self, path: str) -> Array:
        numbers = [self.number(f"{path}.{group}") for group in GROUPS]
        shape = np.broadcast_shapes(*{number.shape for number in numbers})
        joined = empty_by_group(shape)
        for index, number in enumerate(numbers):
            joined[..., index // 3, index % 3] = number
        return joined

    def herd(self) -> Herd:
        return Herd(
            steps_per_year=STEPS_PER_YEAR[actual(self._values, "herd.step")],
            exact_ageing=actual(self._values, "herd.ageing") == "exact",
            duration_months=self.by_group("herd.duration_months"),
            parturition=self.number("herd.parturition"),
            prolificacy=self.number("herd.prolificacy"),
            stillbirth=self.number("herd.stillbirth"),
            female_at_birth=self.number("herd.female_at_birth"),
            death=self.by_group("herd.death"),
            offtake=self.by_group("herd.offtake"),
        )

    def yields(self) -> Yields:
        def number(name: str) -> Array | None:
            return self.number(f"production.{name}") if self._is_given(f"production.{name}") else None

        def by_group(name: str) -> Array | None:
            return self.by_group(f"production.{name}") if self._is_given(f"production.{name}") else None

        own_units = (f"production.own_units.{number}" for number in own_unit_numbers(iter(self._values)))
        return Yields(
            weight_kg=by_group("weight_kg"),
            carcass_yield=number("carcass_yield"),
            price=by_group("price"),
            milking_days=number("milking_days"),
            milk_litres_per_day=number("milk_litres_per_day"),
            hide_kg=by_group("hide_kg"),
            wool_kg_per_year=by_group("wool_kg_per_year"),
            manure_kg_per_day=by_group("manure_kg_per_day"),
            feed_share_of_weight=number("feed_share_of_weight"),
            upkeep=by_group("upkeep"),
            product_prices={
                amount: self.number(price)
                for amount, (price, figures) in PRODUCTS.items()
                if all(map(self._is_given, (price, *figures)))
            },
            own_units={self._values[f"{unit}.name"]: self.by_group(f"{unit}.per_head") for unit in own_units},
        )

    def _is_given(self, path: str) -> bool:
        paths = (path, *(f"{path}.{group}" for group in GROUPS))
        return any(each in self._values or each in self._changes for each in paths)
