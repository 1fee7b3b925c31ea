"""The decisions made in reading a table, and the user's say in them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum

from dynmod_qt.study.values import Scalar
from dynmod_qt.text.language import N_, _
from dynmod_qt.text.quoting import listed


class Doubt(Enum):
    """What can be read in two ways, and is settled for a whole column."""

    DECIMAL = "decimal"
    RATES = "rates"
    DATES = "dates"
    STORED_DATES = "stored-dates"
    SUMS = "sums"
    SHEETS = "sheets"
    AGE_UNIT = "age-unit"
    AGE_AT = "age-at"
    REPEATS = "repeats"


READINGS = {
    Doubt.DECIMAL: {"point": N_("decimal point"), "comma": N_("decimal comma")},
    Doubt.RATES: {"fraction": N_("fractions (0.5 is 50 %)"), "percent": N_("percentages (0.5 is 0.5 %)")},
    Doubt.DATES: {
        "day-first": N_("day first (03/04 is 3 April)"),
        "month-first": N_("month first (03/04 is 4 March)"),
    },
    Doubt.STORED_DATES: {
        "swapped": N_("dates whose day and month the spreadsheet swapped"),
        "right": N_("dates that are right as stored"),
    },
    Doubt.SUMS: {"totals": N_("totals to leave out"), "animals": N_("animals to count")},
    Doubt.SHEETS: {"all": N_("all to be read as one table"), "one": N_("only one to be read")},
    Doubt.AGE_UNIT: {"months": N_("ages in months"), "years": N_("ages in years")},
    Doubt.AGE_AT: {"entry": N_("ages at entry"), "exit": N_("ages at exit")},
    Doubt.REPEATS: {"young": N_("a row for each young"), "slips": N_("rows entered twice")},
}
SEPARATORS = {"\t": N_("tab"), ";": N_("semicolon"), ",": N_("comma"), "|": N_("vertical bar")}
AS_ASKED = N_("as you chose")


@dataclass(frozen=True)
class Choices:
    """What the user has settled. Whatever is left out is worked out from the table."""

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None
    """Counted from 0."""
    matches: Mapping[str, int | str | None] = field(default_factory=dict)
    """By path: the index or the header of the table's column, or None for no column."""
    readings: Mapping[tuple[Doubt, str], str] = field(default_factory=dict)
    """A key of READINGS, by doubt and path. The path "" stands for every column."""
    given: Mapping[str, Scalar] = field(default_factory=dict)
    """By path: the value for a missing column, or for its empty cells."""
    meanings: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By path: the choice that each of the table's own words or codes stands for, or "" for no value."""
    missing: tuple[str, ...] = ()
    """Codes such as 999 that stand for no value. In a name or a tag they are kept."""
    borrows: bool = False
    """Whether a scenario lends what the table lacks."""

    def reading(self, doubt: Doubt, path: str) -> str | None:
        return self.readings.get((doubt, path)) or self.readings.get((doubt, ""))

    def with_reading(self, doubt: Doubt, reading: str, paths: Iterable[str] = ("",)) -> "Choices":
        return replace(self, readings={**self.readings, **{(doubt, path): reading for path in paths}})

    def with_meaning(self, path: str, word: str, key: str) -> "Choices":
        return replace(self, meanings={**self.meanings, path: {**self.meanings.get(path, {}), word: key}})


@dataclass(frozen=True)
class Decision:
    """How some columns were read, and why. With `reading` None it is a question for the user."""

    doubt: Doubt
    paths: tuple[str, ...]
    headers: tuple[str, ...]
    reading: str | None
    reason: str

    def message(self) -> str:
        labels = {key: _(label) for key, label in READINGS[self.doubt].items()}
        columns = listed(self.headers)
        if self.reading:
            reading = labels[self.reading]
            return _("{columns}: {reading}, {reason}.", columns=columns, reading=reading, reason=self.reason)
        first, second = labels.values()
        return _(
            "{columns}: {first} or {second}? It cannot be told, {reason}.",
            columns=columns,
            first=first,
            second=second,
            reason=self.reason,
        )


def merged(decisions: Iterable[Decision]) -> list[Decision]:
    """One decision for the columns that were read alike for the same reason."""
    found: dict[tuple[Doubt, str | None, str], Decision] = {}
    for decision in decisions:
        key = (decision.doubt, decision.reading, decision.reason)
        if same := found.get(key):
            decision = replace(
                decision, paths=same.paths + decision.paths, headers=same.headers + decision.headers
            )
        found[key] = decision
    return list(found.values())
