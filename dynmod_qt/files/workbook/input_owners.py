"""Whose values a set of input sheets holds, which cells it has, and what stands in each."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from dynmod_qt.files.workbook import looks, marks
from dynmod_qt.files.workbook.entries import ABOUT_THE_SCENARIO
from dynmod_qt.files.workbook.input_cells import input_entry
from dynmod_qt.files.workbook.input_links import Links, pointing_at
from dynmod_qt.files.workbook.sheet_xml import Entry
from dynmod_qt.study.catalogue import SECTIONS, find_parameter
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.sections.about import CURRENCY, NOTES
from dynmod_qt.study.sections.production import MOST_OWN_UNITS, own_unit_numbers, own_unit_parameters
from dynmod_qt.study.sections.proj import (
    split_yearly_path,
    yearly_changes,
    years_to_show,
)
from dynmod_qt.study.sections.steady import GROWTH
from dynmod_qt.study.values import Values, section_of
from dynmod_qt.study.variants import NOT_INHERITED
from dynmod_qt.text.language import _

_ABOUT = (CURRENCY.path, NOTES.path)
ABOUT_ROWS = (*ABOUT_THE_SCENARIO, *_ABOUT)
HERD_SECTIONS = ("herd", "production", "steady1", "steady2", "proj", "coefficients")


@dataclass(frozen=True)
class Owner:
    """The scenario, or the whole study, whose values some sheets hold."""

    values: Values
    own: Mapping[str, Any]
    """What its cells hold: the values that it does not inherit, with its name and its base's."""
    number: int | None = None
    suffix: str = ""
    is_template: bool = False
    base: "Owner | None" = None
    also_shown: tuple[str, ...] = ()
    """Sections that it does not hold."""

    @cached_property
    def shown(self) -> dict[str, Parameter]:
        return _shown_parameters(self)

    @cached_property
    def years(self) -> range:
        """The columns of its yearly changes, if it has such a sheet."""
        if "proj" not in self.values.sections and not self.is_template:
            return range(0)
        changed = (year for year, _path in yearly_changes(self.values).values())
        return range(1, max([years_to_show(self.values), *changed]) + 1)

    def entry(self, links: Links, parameter: Parameter, path: str, decimals: int) -> Entry:
        """Its own value, or else a formula that points at its base's cell."""
        base, year = self.base, split_yearly_path(path)
        can_inherit = base and path not in (*self.own, *NOT_INHERITED)
        # A year's empty cell is followed too, but a formula in each would hide the few changes.
        if base and can_inherit and (path in base.values if year else path in base.shown):
            value = parameter.default if shows_default(base.values, path) else base.values.get(path)
            content, look = input_entry(parameter, value, decimals)
            number_format = "General" if look.number_format == "@" else look.number_format
            look = replace(look, colour=looks.INHERITED_INK, italic=True, number_format=number_format)
            return pointing_at(marks.name_of(base.number, path), content), look
        value = parameter.default if shows_default(self.values, path) else self.own.get(path)
        content, look = input_entry(parameter, value, decimals)
        return links.own(self.number, path, content), look

    @property
    def name(self) -> str:
        return self.own.get(marks.NAME_ROW, "")

    def advice(self, usual: str) -> str:
        if base := self.own.get(marks.BASE_ROW):
            return _(
                "This is a variant: a grey or empty cell, or an empty table, follows “{base}”.", base=base
            )
        return usual

    @property
    def currency(self) -> str:
        return str(self.values.get(CURRENCY.path, ""))


def _shown_parameters(owner: Owner) -> dict[str, Parameter]:
    """Those of the sections in use, and of the sections that a herd may want next."""
    values = owner.values
    keys = {*values.sections, *owner.also_shown, *(_ABOUT if owner.number else ())}
    while needed := {need for key in keys & SECTIONS.keys() for need in SECTIONS[key].needs(values)} - keys:
        keys |= needed
    if "herd" in keys or owner.is_template:
        keys.update(HERD_SECTIONS)
    own_units = own_unit_numbers(iter(values))
    spare = [number for number in range(1, MOST_OWN_UNITS + 1) if number not in own_units][:1]
    patterned = [
        parameter for number in sorted(own_units + spare) for parameter in own_unit_parameters(number)
    ]
    patterned += [entry for section in SECTIONS.values() for entry in section.offered(values)]
    for path in values:
        if not split_yearly_path(path):
            patterned.append(find_parameter(path) or Parameter(path, path))
    # Coefficients come last, out of a beginner's way.
    order = sorted(
        (key for key in {**SECTIONS, **dict.fromkeys(keys)} if key in keys),
        key=lambda key: key == "coefficients",
    )
    shown: dict[str, Parameter] = {}
    for key in order:
        fixed = SECTIONS[key].parameters if key in SECTIONS else ()
        for parameter in (*fixed, *(other for other in patterned if section_of(other.path) == key)):
            shown.setdefault(parameter.path, parameter)
    return shown


def shows_default(values: Values, path: str) -> bool:
    """Steady2's growth is also a result, under the same name, so its cell is never empty."""
    return path == GROWTH.path and path not in values and "steady2" in values.sections
