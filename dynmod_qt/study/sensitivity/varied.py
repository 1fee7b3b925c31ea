"""What can be varied: one parameter, or several tied together, under one key and one label.

A key is a path (`herd.death.FJ`), a path with a set of groups in place of the group (`herd.death.J`,
`herd.death.F`, or `herd.death` for all six), or several of these joined by `+`.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache

from dynmod_qt.model.herd import AGES, GROUPS
from dynmod_qt.study.parameter import AGE_NAMES, SEX_NAMES, Bounds, Kind, Parameter, with_unit
from dynmod_qt.study.sections import coefficients, herd, nutrition, production, proj, steady
from dynmod_qt.study.sensitivity.choices import keys_by_label
from dynmod_qt.study.species_words import ANY_SPECIES, WORDS, Words
from dynmod_qt.study.values import Changes, Values
from dynmod_qt.text.language import N_, _, fold

GROUP_SETS = {**AGE_NAMES, **SEX_NAMES, "": N_("All groups")}
COST_COEFFICIENT = replace(
    coefficients.PARAMETERS[0],
    path="coefficients.cost",
    label=proj.COST.label,
    group="",
    modifies=proj.COST.path,
)
"""Multiplies every year's project cost. It exists only as something to vary."""

_NUMBERS = {
    cell.path: cell
    for cell in (
        *herd.PARAMETERS,
        *(steady.SIZE, *steady.HOLD, steady.GROWTH, *proj.START),
        *(proj.YEARLY_COST, proj.COST_PER_HEAD, *proj.CEILING),
        *production.PARAMETERS,
        *nutrition.NUMBERS,
        *(*coefficients.PARAMETERS, COST_COEFFICIENT),
    )
    if cell.kind is Kind.NUMBER
}


@dataclass(frozen=True)
class Varied(Parameter):
    """Typed, shown and checked like its members, which all take the same value. `path` is its key."""

    members: tuple[Parameter, ...] = ()
    group_set: str | None = None
    parts: tuple["Varied", ...] = ()
    """What a key with `+` joins."""
    words: Words = field(default=ANY_SPECIES, compare=False)

    def in_words(self, words: Words) -> "Varied":
        """With a species' own names for the groups."""
        return replace(self, words=words, parts=tuple(part.in_words(words) for part in self.parts))

    @property
    def multiplied_paths(self) -> list[str]:
        """Its members' paths, with each coefficient's reference in its place."""
        return [member.modifies if member.is_coefficient else member.path for member in self.members]

    def title(self) -> str:
        if self.parts:
            return " + ".join(part.title() for part in self.parts)
        if self.group_set is None:
            return self.words.reworded(self.members[0].title())
        is_an_age = self.group_set in AGE_NAMES and self.words is not ANY_SPECIES
        groups = self.words.ages()[AGES.index(self.group_set)] if is_an_age else _(GROUP_SETS[self.group_set])
        label = f"{_(self.label)}, {groups.lower()}"
        return replace(self.members[0], label=label, group="").title()

    def family(self) -> str:
        member = self.members[0]
        if member.is_coefficient:
            return _("Coefficients")
        if member.year is not None:
            return _("Changes by year")
        return _(member.panel.value) if member.panel else _("Numbers, costs and ceiling")

    def full_title(self, currency: str = "") -> str:
        return with_unit(self.title(), self.unit_text(currency))

    def member_values(self, values: Values) -> list[float | None]:
        """None for a member that the scenario does not give."""
        found = (_entered(values, member) for member in self.members)
        return [float(value) if isinstance(value, int | float) else None for value in found]

    def current(self, values: Values) -> float | None:
        """None if the members differ."""
        first, *others = self.member_values(values)
        return first if all(other == first for other in others) else None

    def changes(self, values: Values, value: float) -> Changes:
        """What gives a scenario this value."""
        changes = {member.path: value for member in self.members}
        if changes.pop(COST_COEFFICIENT.path, None) is not None:
            changes |= {path: values[path] * value for path in proj.cost_paths(values)}
        return changes


@lru_cache(maxsize=2000)
def find_varied(key: str) -> Varied | None:
    if "+" in key:
        parts = [find_varied(part) for part in key.split("+")]
        members = tuple(member for part in parts if part for member in part.members)
        kinds = {(part.percent, part.unit, part.is_coefficient) for part in parts if part}
        distinct = len({member.path for member in members}) == len(members)
        if not (all(parts) and len(kinds) == 1 and distinct):
            return None
        return replace(_tie(key, members, None), parts=tuple(filter(None, parts)))
    if single := _number(key):
        return _tie(key, (single,), None)
    row, _dot, ending = key.rpartition(".")
    row, group_set = (row, ending) if ending and ending in GROUP_SETS else (key, "")
    found = (_number(f"{row}.{group}") for group in GROUPS if group_set in group)
    members = tuple(filter(None, found))
    return _tie(key, members, group_set) if members else None


def varied(key: str) -> Varied:
    found = find_varied(key)
    if found is None:
        raise KeyError(key)
    return found


def with_tied_sets(parameters: Iterable[Parameter]) -> Iterator[str]:
    """The parameters' paths, with the tied sets of a row after its last group."""
    for cell in parameters:
        yield cell.path
        if cell.group == GROUPS[-1]:
            yield from (f"{cell.row_path}.{name}".rstrip(".") for name in GROUP_SETS)


@cache
def fixed_keys() -> tuple[str, ...]:
    return tuple(with_tied_sets(_NUMBERS.values()))


def key_labelled(text: str) -> str | None:
    """The key that a label stands for, in any language."""
    keys = [_key_of_one_label(fold(part)) for part in text.split("+")]
    key = "+".join(filter(None, keys))
    return key if all(keys) and find_varied(key) else None


def _key_of_one_label(label: str) -> str | None:
    year = re.search(r"\d+$", label)
    by_species = (
        _keys_by_label(int(year[0][:4]) if year else 0, words) for words in (ANY_SPECIES, *WORDS.values())
    )
    return next((keys[label] for keys in by_species if label in keys), None)


@lru_cache(maxsize=proj.MOST_YEARS + 1)
def _keys_by_label(year: int, words: Words) -> dict[str, str]:
    yearly = (proj.yearly_path(year, key) for key in with_tied_sets(proj.YEARLY.values()))
    found = filter(None, map(find_varied, yearly if year else fixed_keys()))
    return keys_by_label({subject.path: subject.in_words(words) for subject in found})


def _number(path: str) -> Parameter | None:
    return _NUMBERS.get(path) or proj.yearly_parameter(path)


def _tie(key: str, members: tuple[Parameter, ...], group_set: str | None) -> Varied:
    low, above_low = max((member.bounds.low, member.bounds.above_low) for member in members)
    high, reaches_high = min((member.bounds.high, not member.bounds.below_high) for member in members)
    declared = members[0].declaration(
        path=key, bounds=Bounds(low, high, above_low, not reaches_high), required=False
    )
    return Varied(**declared, members=members, group_set=group_set)


def _entered(values: Values, member: Parameter) -> object:
    """A year has no default for what it takes from the herd, which may itself vary."""
    inherits = member.year and member.modifies in _NUMBERS
    return values.get(member.path, None if inherits else member.beside(values).default)
