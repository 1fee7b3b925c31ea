"""Edits by path, with all that follows from them: the counts' rates, and the scenario's variants."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from dynmod_qt.study.catalogue import SECTIONS
from dynmod_qt.study.interviewing import fitting_name, with_consequences
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.herd import SPECIES
from dynmod_qt.study.values import Changes, section_of, table_of
from dynmod_qt.study.variants import (
    NOT_INHERITED,
    base_of,
    own_changes,
    root_of,
    variant,
    with_scenario_followed,
)


def is_shared(path: str) -> bool:
    section = SECTIONS.get(section_of(path))
    return section is not None and section.shared


def edited(study: Study, index: int, changes: Changes, cleared: Collection[str] = ()) -> Study:
    """`index` is the scenario that takes the changes that are not shared.

    `cleared` names those that come from emptying a cell, which gives it back to what it followed.
    """
    shared = {path: value for path, value in changes.items() if is_shared(path)}
    if own := {path: value for path, value in changes.items() if path not in shared}:
        study = with_scenario_followed(study, index, _changed(study, study.scenarios[index], own, cleared))
    return replace(study, shared=study.shared.with_changes(shared)) if shared else study


def edited_at_the_root(study: Study, scenarios: Iterable[Scenario], changes: Changes) -> Study:
    """For what a herd and its variants should have alike, such as the horizon."""
    names = [scenario.name for scenario in scenarios]
    for name in dict.fromkeys(root_of(study, study.scenarios[study.index_of(name)]).name for name in names):
        study = edited(study, study.index_of(name), changes)
    for index in map(study.index_of, names):
        if base_of(study, study.scenarios[index]):
            study = edited(study, index, changes, cleared=changes)
    return study


def _changed(study: Study, scenario: Scenario, changes: Changes, cleared: Collection[str]) -> Scenario:
    base = base_of(study, scenario)
    given_back = [path for path in cleared if base and path not in NOT_INHERITED and table_of(path) == path]
    if base:
        changes = {**changes, **{path: base.values.get(path) for path in given_back}}
    typed = changes.keys() - given_back
    changed = scenario.with_changes(with_consequences(scenario.values, changes, cleared, base is not None))
    is_first_count = "interview" in changed.values.sections - scenario.values.sections
    if (SPECIES.path in changes or is_first_count) and (name := fitting_name(changed)) != changed.name:
        changed = replace(changed, name=study.unused_name(name))
    if base is None:
        return changed
    own = {
        **own_changes(changed, base),
        **{path: changed.values[path] for path in typed if path in changed.values},
    }
    return variant(base, changed.name, own)
