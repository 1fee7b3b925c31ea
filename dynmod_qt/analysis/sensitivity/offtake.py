"""The offtake of the six groups that gives the stable herd its highest yield."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import product

import numpy as np

from dynmod_qt.analysis.herd_runs import run_steady
from dynmod_qt.analysis.sensitivity.measures import measure
from dynmod_qt.model.arrays import Array, Mask, ratio
from dynmod_qt.model.herd import ADULT, FEMALE, MALE
from dynmod_qt.progress import Progress, no_progress
from dynmod_qt.study.inputs import actual
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.study.sections.herd import OFFTAKE
from dynmod_qt.study.sections.sensitivity import settings
from dynmod_qt.study.sections.sensitivity.settings import setting
from dynmod_qt.study.sensitivity.results import RESULTS, Accounts
from dynmod_qt.study.values import Changes, Values

PATHS = OFFTAKE.paths
DEFAULT_SIZE = 100
_GRID_LEVELS, _STARTS, _DECIMALS = 4, 6, 4
_STEP, _SAFETY = 1e-7, 1e-9
_LOSS, _SLACKS = 0, slice(1, 3)


@dataclass(frozen=True)
class Policies:
    """Offtake rates (policy, group) and what each gives. NaN where there is no stable herd."""

    rates: Array
    score: Array
    growth: Array
    males_per_female: Array

    def __getitem__(self, index: int) -> "Policies":
        return Policies(
            self.rates[index], self.score[index], self.growth[index], self.males_per_female[index]
        )


@dataclass(frozen=True)
class OfftakeProblem:
    values: Values

    def bounds(self) -> Array:
        """(end, group)."""
        ends = (settings.LOWEST_OFFTAKE, settings.HIGHEST_OFFTAKE)
        return np.array([[setting(self.values, bound) for bound in end] for end in ends], dtype=float)

    def current(self) -> Policies:
        return self.try_rates(np.array([[actual(self.values, path) for path in PATHS]], dtype=float))[0]

    def changes(self, rates: Iterable[float]) -> Changes:
        """What makes a scenario take these rates, and show them in Steady1."""
        changes: dict[str, float | None] = {coefficient_path(path): None for path in PATHS}
        changes["steady1.size"] = self.values.get("steady1.size", DEFAULT_SIZE)
        return changes | dict(zip(PATHS, map(float, rates), strict=True))

    def try_rates(self, rates: Array) -> Policies:
        numbers = {
            **self.values.with_changes(self.changes(rates[0])),
            **dict(zip(PATHS, rates.T, strict=True)),
        }
        objective = setting(self.values, settings.OBJECTIVE)
        gained = RESULTS[settings.OBJECTIVE_RESULTS[objective]]
        used = RESULTS[settings.RESOURCE_RESULTS[setting(self.values, settings.RESOURCE)]]
        with np.errstate(all="ignore"):
            steady = run_steady(numbers, "steady1")
            accounts, year = Accounts(steady.year, steady.production, steady.solved), steady.year
            gain = year.production if objective == "heads" else measure(accounts, gained)
            resource = measure(accounts, used)
            adults = year.start[..., ADULT]
            return Policies(
                rates, ratio(gain, resource), year.growth, ratio(adults[:, MALE], adults[:, FEMALE])
            )

    def slack(self, policies: Policies) -> Array:
        """(constraint, policy): growth, then males. A constraint is met where this is not negative."""
        growth = policies.growth - setting(self.values, settings.LEAST_GROWTH)
        return np.stack(
            [growth, policies.males_per_female * setting(self.values, settings.FEMALES_PER_MALE) - 1]
        )

    def allows(self, policies: Policies) -> Mask:
        return (self.slack(policies) >= 0).all(axis=0) & np.isfinite(policies.score)

    def grid(self, levels: int) -> Policies:
        tried = (np.unique(np.linspace(low, high, levels)) for low, high in self.bounds().T)
        return self.try_rates(np.array(list(product(*tried))))


def best_offtake(problem: OfftakeProblem, progress: Progress = no_progress) -> Policies | None:
    """Climbs from the best points of a coarse grid. None if no rates meet the constraints."""
    progress(0)
    grid = problem.grid(_GRID_LEVELS)
    shortfall = np.maximum(-problem.slack(grid), 0).sum(axis=0)
    order = [index for index in np.lexsort((-grid.score, shortfall)) if np.isfinite(grid.score[index])]
    if not order:
        return None
    scale = float(np.median(abs(grid.score[order]))) or 1.0
    # Starts are taken further and further down the ranking, in case there are several peaks.
    starts = [grid.rates[order[min(3**index - 1, len(order) - 1)]] for index in range(_STARTS)]
    peaks = [
        _climb(problem, start, scale, partial(progress, index / _STARTS))
        for index, start in enumerate(starts)
    ]
    best = _best_allowed(problem, np.array([starts[0], *peaks]))
    return best and (_best_allowed(problem, _roundings(best.rates, problem.bounds())) or best)


def _climb(problem: OfftakeProblem, start: Array, scale: float, report: Callable[[], None]) -> Array:
    from scipy.optimize import minimize

    low, high = problem.bounds()

    @lru_cache(maxsize=4)
    def heights_and_slopes(point: bytes) -> tuple[Array, Array]:
        """Of the loss and the two slacks, from one run of seven herds."""
        report()
        rates = np.clip(np.frombuffer(point), low, high)
        steps = np.where(rates + _STEP > np.maximum(high, 0), -_STEP, _STEP)
        tried = problem.try_rates(np.vstack([rates, rates + np.diag(steps)]))
        heights = np.vstack([-tried.score / scale, problem.slack(tried) - _SAFETY])
        slopes = np.nan_to_num((heights[:, 1:] - heights[:, :1]) / steps)
        return np.where(np.isnan(heights[:, 0]), [1e3, -1, -1], heights[:, 0]), slopes

    def height(rows: int | slice) -> Callable[[Array], Array]:
        return lambda rates: heights_and_slopes(rates.tobytes())[0][rows].copy()

    def slope(rows: int | slice) -> Callable[[Array], Array]:
        return lambda rates: heights_and_slopes(rates.tobytes())[1][rows].copy()

    found = minimize(
        height(_LOSS),
        start,
        jac=slope(_LOSS),
        method="SLSQP",
        bounds=list(zip(low, high, strict=True)),
        constraints={"type": "ineq", "fun": height(_SLACKS), "jac": slope(_SLACKS)},
        options={"ftol": 1e-11, "maxiter": 80},
    )
    return np.clip(found.x, low, high)


def _roundings(rates: Array, bounds: Array) -> Array:
    """The nearest rates that read well in a cell. Rounding one way or the other may break a constraint."""
    units = np.round(rates * 10**_DECIMALS, 3)
    either_way = np.array(list(product(*zip(np.floor(units), np.ceil(units), strict=True))))
    return np.clip(either_way / 10**_DECIMALS + 0.0, *bounds)


def _best_allowed(problem: OfftakeProblem, rates: Array) -> Policies | None:
    tried = problem.try_rates(rates)
    allowed = problem.allows(tried)
    return tried[int(np.where(allowed, tried.score, -np.inf).argmax())] if allowed.any() else None
