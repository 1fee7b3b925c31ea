"""Edits by path, whether the path is a scenario's or the whole study's."""

from dataclasses import replace

from dynmod_qt.study.catalogue import SECTIONS
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.values import Changes, section_of


def is_shared(path: str) -> bool:
    section = SECTIONS.get(section_of(path))
    return section is not None and section.shared


def edited(study: Study, index: int, changes: Changes) -> Study:
    """`index` is the scenario that takes the changes that are not shared."""
    shared = {path: value for path, value in changes.items() if is_shared(path)}
    own = {path: value for path, value in changes.items() if path not in shared}
    if own:
        study = study.with_scenario(index, study.scenarios[index].with_changes(own))
    return replace(study, shared=study.shared.with_changes(shared)) if shared else study
