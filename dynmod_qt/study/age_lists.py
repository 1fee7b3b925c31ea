"""Lists by year of age, as a study file holds them, to and from tables with a row for each age."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from dynmod_qt.errors import InputError, Problem
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.places import way_out_of
from dynmod_qt.study.values import BLANK, Rows
from dynmod_qt.text.language import _


def by_age(rows: Rows, column: str) -> list[Any]:
    """A column down to its last entry, with None in the gaps."""
    cells = [row.get(column) for row in rows]
    while cells and cells[-1] in (None, BLANK):
        cells.pop()
    return cells


def as_rows(lists: dict[str, Any]) -> Rows:
    return tuple(
        {column: cell for column, cell in zip(lists, cells, strict=True) if cell is not None}
        for cells in zip_longest(*lists.values())
    )


@dataclass(frozen=True)
class AgeLists:
    """The keys below `annual` in the file. `lists` gives the table and the column that hold each list."""

    single: Sequence[Parameter]
    lists: Mapping[str, tuple[str, str]]

    def decode(self, content: dict[str, Any]) -> dict[str, Any]:
        known = [*(setting.path for setting in self.single), *(f"annual.{key}" for key in self.lists)]
        decoded: dict[str, Any] = {}
        tables: dict[str, dict[str, Any]] = {}
        for key, branch in _keyed(content):
            if (path := f"annual.{key}") not in known:
                fault = _("Unknown key “{key}”.", key=path[:200])
                raise InputError(Problem(f"{fault} {way_out_of(path, known, cutoff=0.7)}", path))
            if key not in self.lists:
                decoded[key] = branch
            elif isinstance(branch, list | tuple):
                table, column = self.lists[key]
                tables.setdefault(table, {})[column] = branch
            elif branch is not None:
                raise InputError(
                    _("“{key}” must be a list of numbers by year of age, in brackets.", key=path)
                )
        return decoded | {table: as_rows(lists) for table, lists in tables.items()}

    def encode(self, content: dict[str, Any]) -> dict[str, Any]:
        tables = {table for table, _column in self.lists.values()}
        encoded = {key: value for key, value in content.items() if key not in tables}
        lists = {key: by_age(content.get(table) or (), column) for key, (table, column) in self.lists.items()}
        kept = {key for key, cells in lists.items() if cells}
        for table in tables & content.keys():
            # Empty rows at the end are kept too, as nulls in the table's longest list.
            own = (key for key, (holder, _column) in self.lists.items() if holder == table)
            kept.add(longest := max(own, key=lambda key: len(lists[key])))
            lists[longest] += [None] * (len(content[table]) - len(lists[longest]))
        for key in (key for key in lists if key in kept):
            branch, _dot, sex = key.partition(".")
            encoded[branch] = {**encoded.get(branch, {}), sex: lists[key]} if sex else lists[key]
        return encoded


def _keyed(content: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for key, branch in content.items():
        if key not in ("death", "sales", "start"):
            yield key, branch
        elif isinstance(branch, dict):
            yield from ((f"{key}.{sex}", of_sex) for sex, of_sex in branch.items())
        elif branch is not None:
            raise InputError(_("“{key}” must hold keys and values between braces.", key=f"annual.{key}"))
