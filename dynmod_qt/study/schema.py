"""A study as the nested keys of its file, and back."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from dynmod_qt.errors import InputError, Problem
from dynmod_qt.study.catalogue import SECTIONS, find_parameter, in_catalogue_order, neighbours
from dynmod_qt.study.merging import Tree, difference, merged, paths_in
from dynmod_qt.study.parameter import Kind, Parameter
from dynmod_qt.study.places import in_scenario
from dynmod_qt.study.scenario import MOST_SCENARIOS, Scenario, Study, name_fault
from dynmod_qt.study.validation import unknown_key
from dynmod_qt.study.values import BLANK, Scalar, Value, Values, cell_path, split_cell_path
from dynmod_qt.study.variants import base_of, in_order_of_descent, inherited_values, own_changes, variant
from dynmod_qt.text.language import _

FORMAT = 1
BASED_ON = "based_on"
DEEPEST_PATH = 10
MOST_PROBLEMS = 50


def study_from_dict(content: Any) -> Study:
    """Raises InputError if anything would be lost. Values out of range are kept, for validation to report."""
    if not isinstance(content, dict) or "format" not in content:
        raise InputError(_("This is not a Dynmod study: it has no “format” key."))
    version = content["format"]
    if type(version) not in (int, float) or version < 1:
        raise InputError(
            _(
                "The format is {format}. It must be the number {known}, with no quotes.",
                format=repr(version)[:40],
                known=FORMAT,
            )
        )
    if version > FORMAT:
        raise InputError(
            _(
                "This study has format {format}, and this program reads up to format {known}. "
                "Install a newer version of Dynmod Qt to open it.",
                format=version,
                known=FORMAT,
            )
        )
    listed = content.get("scenarios")
    if not isinstance(listed, list) or not 1 <= len(listed) <= MOST_SCENARIOS:
        raise InputError(_("“scenarios” must be a list of 1 to {most} scenarios.", most=MOST_SCENARIOS))
    shared = {key: value for key, value in content.items() if key not in ("format", "scenarios")}
    return Study(_scenarios_from_list(listed), _values_from_dict(shared, None))


def _scenarios_from_list(listed: list[Any]) -> tuple[Scenario, ...]:
    entries: dict[str, Tree] = {}
    for position, entry in enumerate(listed, 1):
        name = _name_in(entry, _("Scenario {number}", number=position))
        if fault := name_fault(name, list(entries)):
            raise InputError(fault)
        entries[name] = entry
    bases = {name: _base_name_in(entry, name) for name, entry in entries.items()}
    scenarios: dict[str, Scenario] = {}
    for name in in_order_of_descent(bases):
        own = {key: branch for key, branch in entries[name].items() if key not in ("name", BASED_ON)}
        base = scenarios.get(bases[name])
        scenarios[name] = _variant_from_dict(own, name, base) if base else scenario_from_dict(own, name)
    return tuple(scenarios[name] for name in entries)


def _name_in(content: Any, default_name: str) -> str:
    name = content.get("name", default_name) if isinstance(content, dict) else None
    if not isinstance(name, str):
        raise InputError(
            _("{scenario} must hold keys and values, with a name in quotes.", scenario=default_name)
        )
    return name


def _base_name_in(content: Tree, name: str) -> str:
    base = content.get(BASED_ON)
    if not isinstance(base, str | None):
        wanted = _("text in quotes")
        message = _(
            "“{key}” is {value}. It must be {wanted}.", key=BASED_ON, value=str(base)[:40], wanted=wanted
        )
        raise InputError(in_scenario(name, Problem(message)))
    return base or ""


def scenario_from_dict(content: Any, default_name: str) -> Scenario:
    name = _name_in(content, default_name)
    return Scenario(name, _values_from_dict({key: content[key] for key in content if key != "name"}, name))


def _variant_from_dict(own: Tree, name: str, base: Scenario) -> Scenario:
    values = _values_from_dict(merged(_values_to_dict(inherited_values(base)), own, DEEPEST_PATH), name)
    typed = {path: values[path] for path in paths_in(own, DEEPEST_PATH) if path in values}
    return variant(base, name, {**own_changes(Scenario(name, values), base), **typed})


def study_to_dict(study: Study) -> dict[str, Any]:
    scenarios = [_scenario_to_dict(scenario, base_of(study, scenario)) for scenario in study.scenarios]
    return {"format": FORMAT, "scenarios": scenarios, **_values_to_dict(study.shared)}


def _scenario_to_dict(scenario: Scenario, base: Scenario | None) -> Tree:
    whole = _values_to_dict(scenario.values)
    if base is None:
        return {"name": scenario.name, **whole}
    own = difference(whole, _values_to_dict(inherited_values(base)), scenario.pinned)
    return {"name": scenario.name, BASED_ON: base.name, **own}


def _values_from_dict(content: dict[str, Any], scenario_name: str | None) -> Values:
    values: dict[str, Value] = {}
    found: list[Problem] = []
    for key, branch in content.items():
        section = SECTIONS.get(key)
        if section is None or section.shared != (scenario_name is None):
            keys = [other.key for other in SECTIONS.values() if other.shared == (scenario_name is None)]
            found.append(unknown_key(str(key), keys))
            continue
        try:
            is_shaped = branch is not None if section.is_a_list else isinstance(branch, dict)
            found += _flatten(key, section.decode(branch) if is_shaped else branch, values)
        except InputError as error:
            found += error.problems
        if branch == {} and section.parameters and section.is_a_question:
            first = next((cell for cell in section.parameters if cell.required), section.parameters[0])
            values[first.path] = BLANK if first.default is None else first.default
    if found:
        raise InputError(
            *(in_scenario(scenario_name, Problem(problem.message)) for problem in found[:MOST_PROBLEMS])
        )
    return Values(values)


def _flatten(path: str, content: Any, values: dict[str, Value]) -> Iterator[Problem]:
    declared = None if split_cell_path(path) else find_parameter(path)
    if declared is None:
        if isinstance(content, dict) and path.count(".") < DEEPEST_PATH and (content or _is_branch(path)):
            for key, branch in content.items():
                yield from _flatten(f"{path}.{key}", branch, values)
        elif not _is_branch(path):
            yield unknown_key(path, neighbours(path))
        elif content is not None:
            yield Problem(_("“{key}” must hold keys and values between braces.", key=path))
    elif path in values:
        yield Problem(_("“{key}” is given twice. Keep one.", key=path))
    elif content is not None:
        try:
            value = (
                _rows(declared, content) if declared.kind is Kind.TABLE else _scalar(declared, path, content)
            )
        except InputError as error:
            yield from error.problems
        else:
            if value != BLANK or declared.required:
                values[path] = value


def _is_branch(path: str) -> bool:
    """Whether some parameter lies below this path."""
    return any(other.startswith(f"{path}.") for other in neighbours(path))


def _scalar(declared: Parameter, path: str, content: Any) -> Scalar:
    if isinstance(content, np.generic):
        content = content.item()
    if isinstance(content, str):
        return (declared.choice_named(content) or content) if declared.kind is Kind.CHOICE else content
    if isinstance(content, int | float) and not isinstance(content, bool):
        if not (abs(content) < 1e300 and math.isfinite(content)):
            return str(content)[:40]
        if declared.kind is Kind.INTEGER and content == int(content):
            return int(content)
        return content if declared.is_number else str(content)
    wanted = _("a number") if declared.is_number else _("text in quotes")
    shown = str(content)[:40]
    raise InputError(_("“{key}” is {value}. It must be {wanted}.", key=path, value=shown, wanted=wanted))


def _rows(table: Parameter, content: Any) -> Value:
    if not isinstance(content, list | tuple) or not all(isinstance(row, dict) for row in content):
        raise InputError(_("“{key}” must be a list of rows, each between braces.", key=table.path))
    columns = {column.path: column for column in table.columns}
    for index, row in enumerate(content):
        if not row.keys() <= columns.keys():
            known = [cell_path(table.path, index, column) for column in columns]
            raise InputError(
                unknown_key(cell_path(table.path, index, min(row.keys() - columns.keys())), known)
            )
    return tuple(
        {
            key: _scalar(columns[key], cell_path(table.path, index, key), cell)
            for key, cell in row.items()
            if cell is not None and not (isinstance(cell, str) and cell == BLANK)
        }
        for index, row in enumerate(content)
    )


def _values_to_dict(values: Values) -> dict[str, Any]:
    tree: dict[str, Any] = {}
    for path in in_catalogue_order(values):
        *branches, leaf = path.split(".")
        node = tree
        for branch in branches:
            node = node.setdefault(branch, {})
        value = values[path]
        node[leaf] = [dict(row) for row in value] if isinstance(value, tuple) else value
    return {
        key: SECTIONS[key].encode(branch) if key in SECTIONS and isinstance(branch, dict) else branch
        for key, branch in tree.items()
    }
