"""Find the records that cannot be true, and leave them out."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from dynmod_qt.model.arrays import Integers, Mask
from dynmod_qt.records.careers import (
    FEMALE,
    Careers,
    Entry,
    Exit,
    Labels,
    Outcome,
    Parturitions,
    Records,
    day_numbers,
    iso_dates,
    number_groups,
)
from dynmod_qt.records.periods import DAYS_A_YEAR
from dynmod_qt.records.stays import SEVERAL_DAMS, UNKNOWN_DAM, clashes, find_dams, is_a_copy
from dynmod_qt.text.language import N_, _

Table = Literal["careers", "parturitions", "counts", "survey"]
FIRST_YEAR, LAST_YEAR = 1900, 2100
OLDEST_YEARS = 50
YOUNGEST_DAM_DAYS = 60
LARGEST_LITTER = 30


@dataclass(frozen=True, slots=True)
class Rejection:
    """A record that was left out. Its reason is worded when asked for, in the language of the moment."""

    table: Table
    index: int
    row: int
    """As numbered in the user's file."""
    animal: str
    message: str
    fields: Mapping[str, object]
    cause: str
    """The same for the rows that one correction would mend."""
    is_a_copy: bool = False
    fate: str = ""

    @property
    def reason(self) -> str:
        return _(self.message, **self.fields)


@dataclass(frozen=True, eq=False)
class Screening:
    """The usable records, and one rejection for each of the others, by table and row."""

    records: Records
    rejections: tuple[Rejection, ...]
    unsexed: int = 0

    def left_out(self, table: Table) -> int:
        return sum(rejection.table == table for rejection in self.rejections)


class _Sieve:
    """Keeps the first fault of each row of one table."""

    def __init__(
        self, table: Table, rows: Integers, animals: Labels, describe: Callable[[int], Mapping[str, object]]
    ) -> None:
        self.table, self.rows, self.animals, self.describe = table, rows, animals, describe
        self.kept = np.ones(len(rows), dtype=bool)
        self.rejections: list[Rejection] = []

    def reject(self, faulty: Mask, message: str, **limits: object) -> None:
        for index in np.flatnonzero(faulty & self.kept).tolist():
            self._leave_out(index, message, limits)

    def reject_repeat(self, index: int, original: int, message: str, is_a_copy: bool) -> None:
        self._leave_out(index, message, {"row": int(self.rows[original])}, is_a_copy)

    def _leave_out(
        self, index: int, message: str, extra: Mapping[str, object], is_a_copy: bool = False
    ) -> None:
        self.kept[index] = False
        row, animal = int(self.rows[index]), str(self.animals[index])
        fields = {"animal": animal, **self.describe(index), **extra}
        self.rejections.append(Rejection(self.table, index, row, animal, message, fields, message, is_a_copy))


def screen(
    careers: Careers,
    parturitions: Parturitions | None = None,
    herd: Labels | None = None,
    dam_herds: Labels | None = None,
) -> Screening:
    """Leave out each record at its first fault (docs/field-rates.md, Animal records).

    Tags are unique within each `herd`. `dam_herds` are those that the parturitions name.
    """
    herd = np.full(len(careers), "") if herd is None else herd
    sieve = _screen_careers(careers, herd)
    records = Records(careers.take(sieve.kept), None, np.zeros(0, dtype=np.intp))
    rejections = sieve.rejections
    if parturitions is not None:
        dam_herds = np.full(len(parturitions), "") if dam_herds is None else dam_herds
        dams = find_dams(parturitions, dam_herds, records.careers, herd[sieve.kept])
        sieve = _screen_parturitions(parturitions, records.careers, dams, careers.animal[~sieve.kept])
        records = Records(records.careers, parturitions.take(sieve.kept), dams[sieve.kept])
        rejections += sieve.rejections
    return Screening(records, tuple(sorted(rejections, key=lambda fault: (fault.table, fault.row))))


def _dates(careers: Careers, index: int) -> dict[str, object]:
    days = [careers.birth[index], careers.entry[index], careers.exit[index]]
    return dict(zip(("birth", "entry", "exit"), iso_dates(days).tolist(), strict=True))


def _screen_careers(careers: Careers, herd: Labels) -> _Sieve:
    sieve = _Sieve("careers", careers.row, careers.animal, lambda index: _dates(careers, index))
    birth, entry, exit_day = careers.birth, careers.entry, careers.exit
    first, last = day_numbers([f"{FIRST_YEAR}-01-01", f"{LAST_YEAR}-12-31"])
    dates = np.stack([birth, entry, exit_day])
    sieve.reject(careers.animal == "", N_("The animal has no identifier. Give it one of its own."))
    sieve.reject(
        ((dates < first) | (dates > last)).any(axis=0),
        N_("Birth ({birth}), entry ({entry}) and exit ({exit}) must fall between {first} and {last}."),
        first=FIRST_YEAR,
        last=LAST_YEAR,
    )
    sieve.reject(
        (exit_day < birth) & (careers.exit_reason == Exit.DEATH),
        N_("Death ({exit}) comes before birth ({birth}). Check both dates."),
    )
    sieve.reject(exit_day < birth, N_("Exit ({exit}) comes before birth ({birth}). Check both dates."))
    sieve.reject(entry < birth, N_("Entry ({entry}) comes before birth ({birth}). Check both dates."))
    sieve.reject(exit_day < entry, N_("Exit ({exit}) comes before entry ({entry}). Check both dates."))
    sieve.reject(
        (careers.entry_reason == Entry.BIRTH) & (entry != birth),
        N_(
            "The animal entered by birth on {entry}, but was born on {birth}. Check the dates and the reason."
        ),
    )
    sieve.reject(
        exit_day - birth > OLDEST_YEARS * DAYS_A_YEAR,
        N_("From birth ({birth}) to exit ({exit}) is more than {years} years. Check both dates."),
        years=OLDEST_YEARS,
    )
    message = N_(
        "Identifier {animal} is already used in row {row}. Give each animal its own, or name the column "
        "of herds."
    )
    for repeat, original in clashes(careers, herd, sieve.kept).items():
        sieve.reject_repeat(repeat, original, message, is_a_copy(careers, repeat, original))
    return sieve


def _screen_parturitions(events: Parturitions, careers: Careers, dams: Integers, left_out: Labels) -> _Sieve:
    def describe(index: int) -> dict[str, object]:
        dam = _dates(careers, dams[index]) if dams[index] >= 0 else {}
        return {"date": str(iso_dates(events.date[index])), **dam}

    def of_dam(column: Integers) -> Integers:
        return np.append(column, [0, 0])[dams]  # the spare values serve unknown dams

    sieve = _Sieve("parturitions", events.row, events.dam, describe)
    sieve.reject(events.dam == "", N_("No dam is named. Give her identifier."))
    sieve.reject(
        (dams == UNKNOWN_DAM) & np.isin(events.dam, left_out),
        N_("The career of dam {animal} was left out. Correct it first."),
    )
    sieve.reject(
        dams == SEVERAL_DAMS,
        N_("Several females were tagged {animal} on {date}. Give the dam's herd, in a column of its own."),
    )
    sieve.reject(dams < 0, N_("Dam {animal} is not in the careers. Check the identifier, or add her career."))
    sieve.reject(
        of_dam(careers.sex) != FEMALE, N_("Dam {animal} is a male. Check the identifier and the sex.")
    )
    sieve.reject(
        (events.date < of_dam(careers.entry)) | (events.date > of_dam(careers.exit)),
        N_("On {date}, dam {animal} was not in the herd: she was there from {entry} to {exit}."),
    )
    sieve.reject(
        events.date - of_dam(careers.birth) < YOUNGEST_DAM_DAYS,
        N_("On {date}, dam {animal}, born on {birth}, was under {days} days old. Check both dates."),
        days=YOUNGEST_DAM_DAYS,
    )
    young = np.nan_to_num(np.stack([events.born_alive, events.stillborn]), posinf=-1, neginf=-1)
    sieve.reject(
        ((young < 0) | (young != np.rint(young))).any(axis=0) | (young.sum(axis=0) > LARGEST_LITTER),
        N_("Young born alive and stillborn must be whole numbers, from 0 to {most} in all."),
        most=LARGEST_LITTER,
    )
    sieve.reject(
        (events.kind == Outcome.PARTURITION) & (events.born_alive == 0) & (events.stillborn == 0),
        N_("The parturition has no young, alive or stillborn. Give their number, or record an abortion."),
    )
    sieve.reject(
        (events.kind == Outcome.ABORTION) & (events.born_alive > 0),
        N_("The abortion has young born alive. Record it as a parturition."),
    )
    message = N_("Dam {animal} already has an event on {date}, in row {row}. Give a whole litter in one row.")
    kept = np.flatnonzero(sieve.kept)
    event, first = number_groups([dams[kept], events.date[kept]], len(kept))
    originals = kept[first][event]
    for repeat, original in zip(
        kept[kept != originals].tolist(), originals[kept != originals].tolist(), strict=True
    ):
        # Two rows of one young each may be twins, whose loss would lower prolificacy.
        is_copy = young[:, repeat].sum() != 1 and (young[:, repeat] == young[:, original]).all()
        sieve.reject_repeat(repeat, original, message, bool(is_copy))
    return sieve
