"""Every section and parameter of a study."""

from collections.abc import Iterable
from functools import lru_cache

from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.section import Section
from dynmod_qt.study.sections import (
    about,
    annual,
    coefficients,
    compare,
    exercise,
    herd,
    interview,
    nutrition,
    production,
    proj,
    records,
    risk,
    steady,
    territories,
    trial,
)
from dynmod_qt.study.sections.seasonal import section as seasonal
from dynmod_qt.study.sections.sensitivity import section as sensitivity
from dynmod_qt.study.values import section_of, split_cell_path

_MODULES = (
    about,
    interview,
    herd,
    production,
    nutrition,
    coefficients,
    steady,
    proj,
    risk,
    compare,
    territories,
    sensitivity,
    seasonal,
    annual,
    records,
    trial,
    exercise,
)
SECTIONS: dict[str, Section] = {section.key: section for module in _MODULES for section in module.SECTIONS}
PARAMETERS: dict[str, Parameter] = {
    declared.path: declared for section in SECTIONS.values() for declared in section.parameters
}
"""The parameters with a fixed path, in the order in which they are shown."""
_ORDER = {path: position for position, path in enumerate(PARAMETERS)}


@lru_cache(maxsize=20_000)
def find_parameter(path: str) -> Parameter | None:
    """The parameter at any path: fixed, patterned, or a table's cell (which gives its column)."""
    if path in PARAMETERS:
        return PARAMETERS[path]
    if cell := split_cell_path(path):
        table_path, _row, key = cell
        table = find_parameter(table_path)
        return next((column for column in table.columns if column.path == key), None) if table else None
    section = SECTIONS.get(section_of(path))
    return section.resolve(path) if section else None


def parameter(path: str) -> Parameter:
    found = find_parameter(path)
    if found is None:
        raise KeyError(path)
    return found


def in_catalogue_order(paths: Iterable[str]) -> list[str]:
    """Patterned paths come last, in the order given."""
    return sorted(paths, key=lambda path: _ORDER.get(path, len(_ORDER)))


def neighbours(path: str) -> list[str]:
    """Every fixed path, and the numbered ones that have the number in this path."""
    section = SECTIONS.get(section_of(path))
    number = next((key for key in path.split(".") if key.isdecimal()), "1")
    numbered = (first.path.replace(".1.", f".{number}.") for first in (section.numbered if section else ()))
    return [*PARAMETERS, *filter(find_parameter, numbered)]
