"""The years, seasons and age bands that a table of rates holds, whether or not it is valid."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from dynmod_qt.study.seasonal.calendar import phases_text, season_phases
from dynmod_qt.study.sections.seasonal.parameters import RATES, SEASONS, SEXES
from dynmod_qt.study.values import Row, Rows
from dynmod_qt.text.language import _, fold
from dynmod_qt.text.numbers import exact

_MOST_RUNS = 8


class RowKey(NamedTuple):
    """What tells a row from the others, named as the table's columns. None where a row lacks it."""

    year: Any
    sex: Any
    age_from_months: Any
    season: Any

    @property
    def band(self) -> tuple[Any, Any]:
        return self.sex, self.age_from_months


@dataclass(frozen=True)
class RatesLayout:
    rows: Rows
    years: list[int | None]  # [None] where no row has a year
    seasons: dict[str, list[int]]
    bands: dict[str, list[float]]  # of the sexes that have rows

    def season_named(self, name: object) -> str | None:
        """Case, accents and spare spaces do not matter."""
        if name in self.seasons:
            return str(name)
        return self._by_folded_name.get(fold(str(name)))

    @cached_property
    def _by_folded_name(self) -> dict[str, str]:
        return {fold(name): name for name in self.seasons}

    def key_of(self, row: Row) -> RowKey:
        return RowKey(
            row.get("year"),
            row.get("sex"),
            row.get("age_from_months"),
            self.season_named(row.get("season")),
        )

    def expected_keys(self) -> list[RowKey]:
        return [
            RowKey(year, sex, age, season)
            for year in self.years
            for sex, ages in self.bands.items()
            for age in ages
            for season in self.seasons
        ]

    @property
    def size(self) -> int:
        """The number of rows of the complete table."""
        return len(self.years) * len(self.seasons) * sum(map(len, self.bands.values()))

    def band_names(self, sex: str) -> list[str]:
        """In months, such as `3–6` and `12+`."""
        ages = [exact(age, digits=4) for age in self.bands[sex]]
        return [*(f"{start}–{end}" for start, end in pairwise(ages)), f"{ages[-1]}+"]


def layout_of(values: Mapping[str, Any]) -> RatesLayout:
    rows: Rows = values.get(RATES.path) or ()
    years: list[int | None] = [*sorted({int(year) for year in _numbers(rows, "year")})]
    bands = {
        sex: sorted(_numbers(tuple(row for row in rows if row.get("sex") == sex), "age_from_months"))
        for sex in SEXES
    }
    seasons = season_phases(values.get(SEASONS.path) or ())
    return RatesLayout(rows, years or [None], seasons, {sex: ages for sex, ages in bands.items() if ages})


def _numbers(rows: Rows, column: str) -> set[float]:
    return {value for row in rows if isinstance(value := row.get(column), int | float)}


def describe(key: RowKey) -> str:
    year, sex, age, season = key
    fields = {"age": exact(age, digits=6), "season": season}
    animals = (
        _("females from {age} months, season “{season}”", **fields)
        if sex == "F"
        else _("males from {age} months, season “{season}”", **fields)
    )
    return animals if year is None else f"{year}, {animals}"


def row_numbers(indexes: list[int]) -> str:
    """As the grid numbers them, shortened if there are many."""
    runs = phases_text(index + 1 for index in sorted(indexes)).split(", ")
    return ", ".join(runs[:_MOST_RUNS]) + ("…" if len(runs) > _MOST_RUNS else "")
