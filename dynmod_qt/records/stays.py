"""Tells apart the careers that share a tag: other herds' animals, a tag used again, or one animal's stays."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from dynmod_qt.model.arrays import Integers, Mask
from dynmod_qt.records.careers import FEMALE, Careers, Exit, Labels, Parturitions, number_groups
from dynmod_qt.text.language import fold

UNKNOWN_DAM, SEVERAL_DAMS = -1, -2
_FEWEST_REPEATS = 3


def clashes(careers: Careers, herd: Labels, among: Mask) -> dict[int, int]:
    """Each career that cannot be true beside another with its tag in its herd, and that other."""
    rows = np.flatnonzero(among)
    tag, _first = number_groups([herd[rows], careers.animal[rows]], len(rows))
    shared = np.bincount(tag)[tag] > 1
    rows, tag = rows[shared], tag[shared]
    order = np.lexsort((careers.exit[rows], careers.entry[rows], tag))
    found: dict[int, int] = {}
    last: dict[int, int] = {}
    for row, own in zip(rows[order].tolist(), tag[order].tolist(), strict=True):
        if own in last and not _can_follow(careers, last[own], row):
            # The one that is further down the table is the repeat.
            last[own], repeat = sorted((row, last[own]))
            found[repeat] = last[own]
        else:
            last[own] = row
    return found


def _can_follow(careers: Careers, earlier: int, later: int) -> bool:
    is_same_animal = careers.birth[earlier] == careers.birth[later]
    if is_same_animal and (
        careers.exit_reason[earlier] == Exit.DEATH or careers.entry[earlier] == careers.entry[later]
    ):
        return False
    return bool(careers.entry[later] >= careers.exit[earlier])


def is_a_copy(careers: Careers, one: int, other: int) -> bool:
    columns = (careers.sex, careers.birth, careers.entry, careers.exit, careers.exit_reason)
    return all(column[one] == column[other] for column in columns)


def column_with_its_own_tags(animal: Labels, birth: Integers, columns: Mapping[str, Labels]) -> str | None:
    """Such as the sheet, where tags only repeat from one of its values to another, on other animals."""

    def repeats(*keys: Labels | Integers) -> int:
        return len(animal) - len(number_groups([animal, *keys], len(animal))[1])

    if not columns or (repeated := repeats()) < _FEWEST_REPEATS or 2 * repeats(birth) > repeated:
        return None
    return next(
        (
            name
            for name, labels in columns.items()
            if 10 * repeats(labels) < repeated and 2 * len(np.unique(labels)) < len(animal)
        ),
        None,
    )


def goes_on(animal: Labels, herd: Labels, birth: Integers, exit_day: Integers, was_there: Mask) -> Mask:
    """The stays that follow one of the same animal in the same herd which ended with it still there."""
    same, _first = number_groups([herd, animal, birth], len(animal))
    order = np.lexsort((exit_day, same))
    found = np.zeros(len(animal), bool)
    found[order[1:]] = (same[order[1:]] == same[order[:-1]]) & was_there[order[:-1]]
    return found


def bare_tag(tag: str) -> str:
    """Spreadsheets drop leading zeros from one table and not from the other."""
    return tag.lstrip("0").casefold()


def find_dams(events: Parturitions, dam_herds: Labels, careers: Careers, herd: Labels) -> Integers:
    """The career of each dam. Where several have her tag, it is the female of her herd who was there then."""
    exact: dict[str, list[int]] = defaultdict(list)
    bare: dict[str, list[int]] = defaultdict(list)
    wanted = set(map(bare_tag, events.dam.tolist()))
    folded = {name: fold(name) for name in {*herd.tolist(), *dam_herds.tolist()}}
    for row, (tag, own) in enumerate(zip(careers.animal.tolist(), herd.tolist(), strict=True)):
        if (plain := bare_tag(tag)) in wanted:
            for index, key in ((exact, tag), (bare, plain)):
                index[key].append(row)
                index[f"{key}\n{folded[own]}"].append(row)
    herds = {folded[name] for name in set(herd.tolist()) if name}

    def dam_of(tag: str, own: str, day: int) -> int:
        where = f"\n{folded[own]}" if folded[own] in herds else ""
        rows = exact.get(tag + where) or bare.get(bare_tag(tag) + where) or [UNKNOWN_DAM]
        if len(rows) == 1:
            return rows[0]
        there = [
            row
            for row in rows
            if careers.sex[row] == FEMALE and careers.entry[row] <= day <= careers.exit[row]
        ]
        is_changing_stay = len(there) == 2 and careers.exit[there[0]] == day == careers.entry[there[1]]
        return SEVERAL_DAMS if len(there) > 1 and not is_changing_stay else (there or rows)[0]

    return np.array(
        list(map(dam_of, events.dam.tolist(), dam_herds.tolist(), events.date.tolist())), dtype=np.intp
    )
