"""A change to a herd as a few plain figures, and the values that they stand for in a variant.

A change is never stored: it is read back from how the variant differs from its base. What a base already
has is added to, so coefficients multiply, costs add up and shocks join the list.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from dynmod_qt.model.herd import GROUPS
from dynmod_qt.study.differences import extra_rows
from dynmod_qt.study.editing import edited
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.sections import herd, production, proj, risk, shocks
from dynmod_qt.study.sections.coefficients import coefficient_path
from dynmod_qt.study.sections.compare import EFFECT_HIGH, EFFECT_LOW
from dynmod_qt.study.values import Changes, Row, Value, Values
from dynmod_qt.study.variants import base_of, descendants
from dynmod_qt.text.language import N_
from dynmod_qt.text.numbers import significant

_SET_UP = proj.yearly_path(1, proj.COST.path)


def _tidy(number: float) -> float:
    return significant(number, 12)


@dataclass(frozen=True)
class Aim:
    """Something that a project moves. `sign` is the way that its label names."""

    label: str
    paths: tuple[str, ...]
    sign: int


def _deaths(*groups: str) -> tuple[str, ...]:
    return tuple(map(herd.DEATH.path_of, groups))


AIMS = (
    Aim(N_("Fewer deaths, at all ages"), herd.DEATH.paths, -1),
    Aim(N_("Fewer deaths of the young"), _deaths("FJ", "MJ"), -1),
    Aim(N_("Fewer deaths of older animals"), _deaths("FS", "FA", "MS", "MA"), -1),
    Aim(N_("More parturitions"), herd.PARTURITION.paths, 1),
    Aim(N_("Larger litters"), herd.PROLIFICACY.paths, 1),
    Aim(N_("Fewer stillbirths"), herd.STILLBIRTH.paths, -1),
    Aim(N_("Higher prices for animals"), production.PRICE.paths, 1),
    Aim(N_("More milk a day"), production.DAILY_MILK.paths, 1),
    Aim(N_("More eggs"), production.EGGS_PER_HEN.paths, 1),
)


@dataclass(frozen=True)
class ProjectChange:
    """`effects` are shares, in the way of each aim. `least` and `most` are shares of them all."""

    effects: Mapping[Aim, float] = field(default_factory=dict)
    least: float | None = None
    most: float | None = None
    cost_per_head: float = 0
    yearly_cost: float = 0
    set_up_cost: float = 0

    def values(self, base: Values) -> Changes:
        coefficients: dict[str, float] = {}
        for aim, effect in self.effects.items():
            for path in map(coefficient_path, aim.paths):
                before = coefficients.get(path, _number(base, path, 1))
                coefficients[path] = _tidy(before * (1 + aim.sign * effect))
        changes: dict[str, Value | None] = dict(coefficients)
        for bound, share in ((EFFECT_LOW, self.least), (EFFECT_HIGH, self.most)):
            if share is not None or bound.path in base:
                changes[bound.path] = share and _tidy(share)
        costs = {proj.COST_PER_HEAD.path: self.cost_per_head, proj.YEARLY_COST.path: self.yearly_cost}
        return changes | _added(base, costs | {_SET_UP: self.set_up_cost})

    @classmethod
    def read(cls, values: Values, base: Values) -> "ProjectChange":
        ratios = {
            path: _tidy(
                _number(values, coefficient_path(path), 1) / (_number(base, coefficient_path(path), 1) or 1)
            )
            for aim in AIMS
            for path in aim.paths
        }
        effects = {}
        for aim in AIMS:
            first, *others = (ratios[path] for path in aim.paths)
            if first != 1 and all(other == first for other in others):
                effects[aim] = _tidy(aim.sign * (first - 1))
                ratios |= dict.fromkeys(aim.paths, 1)
        least, most = (_number(values, bound.path, -1) for bound in (EFFECT_LOW, EFFECT_HIGH))
        costs = (
            _excess(values, base, path) for path in (proj.COST_PER_HEAD.path, proj.YEARLY_COST.path, _SET_UP)
        )
        return cls(effects, least if least >= 0 else None, most if most >= 0 else None, *costs)


@dataclass(frozen=True)
class ShockChange:
    """It strikes in `year`, or else with that `probability` each year. `share_dying` is over the year."""

    name: str
    year: int | None = None
    probability: float = 0
    share_dying: float | None = 0
    """None where the groups differ, as typed in `row`."""
    row: Row = field(default_factory=dict)
    """Its other effects, under the keys of a bad year."""

    def values(self, base: Values) -> Changes:
        table = proj.EVENTS if self.year else risk.BAD_YEARS
        when = {proj.EVENT_YEAR.path: self.year} if self.year else {risk.PROBABILITY.path: self.probability}
        deaths = {} if self.share_dying is None else _extra_deaths(self.share_dying, base)
        effects = {key: share for key, share in {**self.row, **deaths}.items() if share}
        row = {shocks.NAME.path: self.name, **when, **effects}
        return {table.path: (*filter(None, base.get(table.path) or ()), row)}

    @classmethod
    def read(cls, values: Values, base: Values) -> "ShockChange | None":
        rows = [*extra_rows(values, base, proj.EVENTS.path), *extra_rows(values, base, risk.BAD_YEARS.path)]
        if len(rows) != 1 or not all(
            isinstance(cell, int | float) for key, cell in rows[0].items() if key != shocks.NAME.path
        ):
            return None
        row = dict(rows[0])
        name, year, probability = (
            row.pop(column.path, None) for column in (shocks.NAME, proj.EVENT_YEAR, risk.PROBABILITY)
        )
        over_a_year = [
            round(1 - (1 - float(row.get(column.path, 0))) ** (1 / _years_of_rate(values, group)), 3)
            for column, group in zip(shocks.EXTRA_DEATH, GROUPS, strict=True)
        ]
        share = over_a_year[GROUPS.index("FA")] if max(over_a_year) - min(over_a_year) < 0.002 else None
        return cls(str(name or ""), int(year) if year else None, float(probability or 0), share, row)


def _extra_deaths(share_over_a_year: float, values: Values) -> dict[str, float]:
    """A bad year's keys are over the group's duration where that is under a year."""
    return {
        column.path: _tidy(1 - (1 - share_over_a_year) ** _years_of_rate(values, group))
        for column, group in zip(shocks.EXTRA_DEATH, GROUPS, strict=True)
    }


def _years_of_rate(values: Values, group: str) -> float:
    return min(1, _number(values, herd.DURATION.path_of(group), 12) / 12) or 1


@dataclass(frozen=True)
class AnimalsChange:
    """`cost` is what the project spends on them. The keeper pays for those that are not given."""

    year: int = 1
    heads: Mapping[str, float] = field(default_factory=dict)
    are_given: bool = True
    cost: float = 0

    def values(self, base: Values) -> Changes:
        row = proj.GIFTS if self.are_given else proj.IMPORTS
        amounts = {row.path_of(group): heads for group, heads in self.heads.items()} | {
            proj.COST.path: self.cost
        }
        return _added(base, {proj.yearly_path(self.year, path): amount for path, amount in amounts.items()})

    @classmethod
    def read(cls, values: Values, base: Values) -> "AnimalsChange | None":
        for year in sorted({year for year, _path in proj.yearly_changes(values).values()}):
            for row in (proj.GIFTS, proj.IMPORTS):
                heads = {
                    group: _excess(values, base, proj.yearly_path(year, row.path_of(group)))
                    for group in GROUPS
                }
                if any(heads.values()):
                    cost = _excess(values, base, proj.yearly_path(year, proj.COST.path))
                    return cls(year, heads, row is proj.GIFTS, cost)
        return None


Change = ProjectChange | ShockChange | AnimalsChange


def _number(values: Values, path: str, default: float) -> float:
    value = values.get(path)
    return value if isinstance(value, int | float) else default


def _excess(values: Values, base: Values, path: str) -> float:
    return max(_tidy(_number(values, path, 0) - _number(base, path, 0)), 0)


def _added(base: Values, amounts: Mapping[str, float]) -> dict[str, Value | None]:
    return {path: _tidy(_number(base, path, 0) + amount) for path, amount in amounts.items() if amount}


def change_of(study: Study, index: int) -> Change | None:
    """What the form shows for this scenario. None if it is not a variant."""
    scenario = study.scenarios[index]
    if (base := base_of(study, scenario)) is None:
        return None
    pair = (scenario.values, base.values)
    return ShockChange.read(*pair) or AnimalsChange.read(*pair) or ProjectChange.read(*pair)


def with_change(study: Study, index: int, change: Change) -> Study:
    """The variant takes this change in place of its present one. Changes added to it are added again."""
    later = [study.index_of(follower.name) for follower in descendants(study, study.scenarios[index])]
    wanted = {index: change, **{place: change_of(study, place) for place in later}}
    earlier_paths = {place: list(_paths_of(study, place)) for place in wanted}
    for place, new in wanted.items():
        study = edited(study, place, dict.fromkeys(earlier_paths[place]), cleared=earlier_paths[place])
        base = base_of(study, study.scenarios[place])
        if base and new:
            study = edited(study, place, new.values(base.values))
    return study


def _paths_of(study: Study, index: int) -> Iterator[str]:
    change, base = change_of(study, index), base_of(study, study.scenarios[index])
    if change and base:
        yield from change.values(base.values)
