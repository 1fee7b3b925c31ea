"""Finds what is wrong with entered values."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from dynmod_qt.errors import InputError, Problem
from dynmod_qt.study.catalogue import PARAMETERS, SECTIONS, find_parameter
from dynmod_qt.study.parameter import Kind, Parameter
from dynmod_qt.study.places import in_row, in_scenario, way_out_of
from dynmod_qt.study.scenario import Study
from dynmod_qt.study.values import Rows, Values, cell_path, once_for_the_values, section_of
from dynmod_qt.text.language import _, language

MOST_TABLE_PROBLEMS = 200

# A table of field records is long and seldom edited, so its last check is kept.
_checked_tables: dict[str, tuple[Rows, str, list[Problem]]] = {}


def problems(values: Values, sections: Iterable[str] | None = None) -> list[Problem]:
    """The faults of these sections and of those that they need; by default, of all that are held."""
    paths, checked = _paths_by_section(values), _checked_sections(values)
    found: dict[str, list[Problem]] = {}

    def is_sound(key: str) -> bool:
        section = SECTIONS.get(key)
        needs = section.needs(values) if section else ()
        if key not in found:
            found[key] = []  # its faults come before those of the sections that it needs
            needs_are_sound = [is_sound(need) for need in needs]
            if (key, language()) not in checked:
                required = [cell.path for cell in section.parameters if cell.required] if section else []
                own = list(_single_problems(values, dict.fromkeys([*required, *paths.get(key, [])])))
                if section and not own and all(needs_are_sound):
                    own = list(section.check(values))
                checked[key, language()] = own
            found[key] = checked[key, language()]
        return not found[key] and all(map(is_sound, needs))

    for key in paths if sections is None else sections:
        is_sound(key)
    return [problem for of_section in found.values() for problem in of_section]


@once_for_the_values
def _checked_sections(values: Values) -> dict[tuple[str, str], list[Problem]]:
    """By section and language. It fills as they are asked for, so that each is checked once."""
    return {}


@once_for_the_values
def _paths_by_section(values: Values) -> dict[str, list[str]]:
    paths: dict[str, list[str]] = {}
    for path in values:
        paths.setdefault(section_of(path), []).append(path)
    return paths


def require_valid(values: Values, *sections: str) -> None:
    if found := problems(values, sections):
        raise InputError(*found)


def study_problems(study: Study) -> list[tuple[int | None, Problem]]:
    """Each fault with the index of its scenario, or None if it is in the shared values."""
    found: list[tuple[int | None, Problem]] = [(None, problem) for problem in problems(study.shared)]
    for index, scenario in enumerate(study.scenarios):
        found += [(index, problem) for problem in problems(scenario.values)]
    return found


def require_valid_study(study: Study) -> None:
    found = [
        in_scenario(None if index is None else study.scenarios[index].name, problem)
        for index, problem in study_problems(study)
    ]
    if found:
        raise InputError(*found)


def unknown_key(path: str, known: Iterable[str] = PARAMETERS) -> Problem:
    way_out = way_out_of(path, known, cutoff=0.7)
    return Problem(f"{_('Unknown key “{key}”.', key=path[:200])} {way_out}", path)


def _single_problems(values: Values, paths: Iterable[str]) -> Iterator[Problem]:
    for path in paths:
        value = values.get(path)
        if isinstance(value, int | float) and _is_a_sound_number(path, value):
            continue
        declared = find_parameter(path)
        if declared is None:
            yield unknown_key(path)
        elif declared.kind is Kind.TABLE and value:
            yield from _table_problems(declared, value)
        elif fault := declared.fault(None if value == () else value):
            yield Problem(fault, path)


@lru_cache(maxsize=5000, typed=True)
def _is_a_sound_number(path: str, number: float) -> bool:
    """Remembered, since an edit leaves nearly every number as it was."""
    declared = find_parameter(path)
    return declared is not None and declared.is_number and declared.fault(number) is None


def _table_problems(table: Parameter, rows: Rows) -> list[Problem]:
    last_rows, last_language, last_problems = _checked_tables.get(table.path, ((), "", []))
    if last_rows is rows and last_language == language():
        return last_problems
    found = []
    for column in table.columns:
        faults = {value: column.fault(value) for value in {row.get(column.path) for row in rows if row}}
        if any(faults.values()):
            found += [
                (index, column.path, fault)
                for index, row in enumerate(rows)
                if row and (fault := faults[row.get(column.path)])
            ]
    result = [
        Problem(in_row(table, index, fault), cell_path(table.path, index, column))
        for index, column, fault in sorted(found)[:MOST_TABLE_PROBLEMS]
    ]
    _checked_tables[table.path] = (rows, language(), result)
    return result
