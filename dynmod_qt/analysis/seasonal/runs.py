"""A valid seasonal section as a flock, and its steady states."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from dynmod_qt.model.arrays import Array
from dynmod_qt.model.seasonal import (
    Flock,
    SeasonalState,
    SexRates,
    class_bands,
    curve_targets,
    solve_seasonal,
)
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.inputs import Numbers, actual
from dynmod_qt.study.seasonal.layout import RatesLayout, layout_of
from dynmod_qt.study.sections.seasonal import parameters as declared

_RATE_OF_COLUMN = {
    **{name: name for name in ("fertility", "prolificacy", "death", "offtake", "intake", "price")},
    "weight_kg": "weight",
}
# A cycle with more phases than this takes long enough to need progress and Cancel.
_QUICK_PHASES = 100


def is_long_cycle(values: Numbers) -> bool:
    phases = values.get(declared.PHASES.path)
    return phases in declared.PHASE_COUNTS and len(layout_of(values).years) * phases > _QUICK_PHASES


@dataclass(frozen=True, eq=False)
class SeasonalSetup:
    """Years and bands are in rising order, and seasons in that of the calendar's list."""

    values: Numbers

    @cached_property
    def layout(self) -> RatesLayout:
        return layout_of(self.values)

    @cached_property
    def flock(self) -> Flock:
        phase_season = np.zeros(int(self.number(declared.PHASES.path)), dtype=np.intp)
        for season, phases in enumerate(self.layout.seasons.values()):
            phase_season[np.array(phases) - 1] = season
        sexes = {sex: self._sex_rates(sex, len(phase_season)) for sex in self.layout.bands}
        return Flock(sexes["F"], sexes.get("M"), phase_season, self.number(declared.FEMALE_AT_BIRTH.path))

    @property
    def target(self) -> float:
        return self.number(declared.TARGET.path)

    def number(self, path: str) -> float:
        return float(actual(self.values, path))

    def solve(self, target: ArrayLike | None = None) -> SeasonalState:
        size, discount_rate = self.number(declared.SIZE.path), self.number(declared.DISCOUNT_RATE.path)
        return solve_seasonal(self.flock, self.target if target is None else target, size, discount_rate)

    def _sex_rates(self, sex: str, phases: int) -> SexRates:
        layout = self.layout
        axes = (layout.years, layout.seasons, layout.bands[sex])
        years, seasons, bands = ({name: index for index, name in enumerate(axis)} for axis in axes)
        rates = {name: np.zeros((len(years), len(seasons), len(bands))) for name in _RATE_OF_COLUMN.values()}
        rates["prolificacy"] += self.number(declared.PROLIFICACY.path)
        for row in layout.rows:
            if row.get("sex") == sex:
                year, _sex, age, season = layout.key_of(row)
                for column in row.keys() & _RATE_OF_COLUMN.keys():
                    rates[_RATE_OF_COLUMN[column]][years[year], seasons[season], bands[age]] = row[column]
        return SexRates(
            class_bands(layout.bands[sex], self.number(declared.MAX_AGE[sex].path), phases),
            actual(self.values, declared.LAST_CLASS[sex].path) == "open",
            **rates,
        )


@dataclass(frozen=True, eq=False)
class ProductionCurve:
    """Arrays along the targets, NaN where a target has no steady state. Keys are sexes."""

    target: Array
    intensity: Array
    net_offtake: dict[str, Array]
    net_offtake_weight: dict[str, Array]
    net_offtake_value: dict[str, Array]


def production_curve(setup: SeasonalSetup, points: int, progress: Progress = no_progress) -> ProductionCurve:
    targets = curve_targets(setup.flock, setup.target, points)
    states: list[SeasonalState] = []
    for some in np.array_split(targets, points if is_long_cycle(setup.values) else 1):
        progress(len(states) / points)
        states.append(setup.solve(some))

    def joined(name: str) -> dict[str, Array]:
        return {
            sex: np.concatenate([getattr(state, name)[sex] for state in states]) for sex in setup.flock.sexes
        }

    intensity = np.concatenate([state.intensity for state in states])
    return ProductionCurve(
        targets, intensity, joined("net_offtake"), joined("net_offtake_weight"), joined("net_offtake_value")
    )
