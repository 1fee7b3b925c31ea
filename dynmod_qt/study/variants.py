"""Scenarios that follow a base in everything that is not their own (docs/study-files.md, Variants)."""

from collections.abc import Iterator
from dataclasses import replace

from dynmod_qt.errors import InputError
from dynmod_qt.study.places import way_out_of
from dynmod_qt.study.scenario import Scenario, Study, Variant
from dynmod_qt.study.sections.about import NOTES
from dynmod_qt.study.sections.compare import ROLE
from dynmod_qt.study.territories import with_herd_renamed
from dynmod_qt.study.values import Changes, Values
from dynmod_qt.text.language import N_, _

NOT_INHERITED = (NOTES.path, ROLE.path)


def ancestors(study: Study, scenario: Scenario) -> list[Scenario]:
    """Its base first. A study built in code may name a missing base or a circle: it then has none."""
    by_name = {other.name: other for other in study.scenarios}
    line: dict[str, Scenario] = {}
    while scenario.based_on in by_name:
        if scenario.based_on in line:
            return []
        scenario = by_name[scenario.based_on]
        line[scenario.name] = scenario
    return list(line.values())


def base_of(study: Study, scenario: Scenario) -> Scenario | None:
    return next(iter(ancestors(study, scenario)), None) if scenario.based_on else None


def root_of(study: Study, scenario: Scenario) -> Scenario:
    return [scenario, *ancestors(study, scenario)][-1]


def variants_of(study: Study, base: Scenario) -> list[Scenario]:
    return [other for other in study.scenarios if other.based_on == base.name and base_of(study, other)]


def descendants(study: Study, base: Scenario) -> Iterator[Scenario]:
    """Each comes after its own base."""
    for variant in variants_of(study, base):
        yield variant
        yield from descendants(study, variant)


def inherited_values(base: Scenario) -> Values:
    return base.values.with_changes(dict.fromkeys(NOT_INHERITED))


def own_changes(variant: Scenario, base: Scenario) -> Changes:
    """None stands for a value of the base that the variant removes."""
    values, inherited = variant.values, inherited_values(base)
    own = {
        path: value
        for path, value in values.items()
        if path in variant.pinned or inherited.get(path) != value
    }
    return own | {path: None for path in inherited if path not in values}


def is_inherited(variant: Scenario, base: Scenario, path: str) -> bool:
    return path not in (*NOT_INHERITED, *variant.pinned) and variant.values.get(path) == base.values.get(path)


def variant(base: Scenario, name: str, own: Changes) -> Scenario:
    inherited = inherited_values(base)
    pinned = (path for path, value in own.items() if value is not None and inherited.get(path) == value)
    return Variant(name, inherited.with_changes(own), base.name, frozenset(pinned))


def with_scenario_followed(study: Study, index: int, changed: Scenario) -> Study:
    """The scenario at `index` becomes `changed`. Variants and territories follow, also a new name."""
    before = study.scenarios[index]
    after = {before.name: changed}
    for follower in descendants(study, before):
        own = own_changes(follower, study.scenarios[study.index_of(follower.based_on)])
        after[follower.name] = variant(after[follower.based_on], follower.name, own)
    scenarios = tuple(after.get(scenario.name, scenario) for scenario in study.scenarios)
    return Study(scenarios, with_herd_renamed(study.shared, before.name, changed.name))


def without_scenario(study: Study, index: int) -> Study:
    """Its variants keep every value. They go on following its own base, if it has one."""
    gone = study.scenarios[index]
    base = base_of(study, gone)

    def adopted(scenario: Scenario) -> Scenario:
        if scenario.based_on != gone.name:
            return scenario
        if base is None:
            return free_copy(scenario, scenario.name)
        both = {**own_changes(gone, base), **dict.fromkeys(NOT_INHERITED), **own_changes(scenario, gone)}
        return variant(base, scenario.name, both)

    return replace(study, scenarios=tuple(adopted(other) for other in study.scenarios if other is not gone))


def free_copy(scenario: Scenario, name: str) -> Scenario:
    return Scenario(name, scenario.values)


def in_order_of_descent(bases: dict[str, str]) -> list[str]:
    """Each name after its base's, from {name: that of its base, or ""}. Raises InputError if it cannot be."""
    ordered: dict[str, None] = {}
    for name in bases:
        line = [name]
        while (base := bases[line[-1]]) and base not in ordered:
            if base not in bases:
                message = N_("“{name}” is based on “{base}”, and no scenario has that name.")
                raise InputError(f"{_(message, name=line[-1], base=base[:200])} {way_out_of(base, bases)}")
            if base in line:
                message = N_(
                    "These scenarios are based on one another in a circle: {names}. Free one of them."
                )
                raise InputError(_(message, names=" → ".join([*line[line.index(base) :], base])))
            line.append(base)
        ordered |= dict.fromkeys(reversed(line))
    return list(ordered)
