"""What a table is expected to hold, and the headers under which each column is recognised."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product

from dynmod_qt.study.parameter import GROUP_NAMES, Parameter
from dynmod_qt.text.language import fold, in_every_language

IN_A_YEAR = {"days": 365, "weeks": 52, "months": 12, "years": 1}

_UNIT_WORDS = {
    word: unit
    for unit, words in {
        "percent": "% pct percent percentage pourcent pourcentage",
        "fraction": "fraction proportion",
        "days": "day days jour jours",
        "weeks": "week weeks semaine semaines",
        "months": "month months mois",
        "years": "year years yr an ans annee annees",
    }.items()
    for word in words.split()
}
_SMALL_WORDS = frozenset(
    ["of", "the", "in", "per", "de", "des", "du", "d", "la", "le", "les", "l", "en", "par"]
)
_HARMLESS_WORDS = frozenset(["a", "n", "nb", "number", "nombre", "head", "tete", "input", "date"])
_DOUBTING = frozenset(
    ["or", "ou", "not", "no", "non", "pas", "ne", "nee", "birth", "naissance", "but", "mais"]
)
_DATE_PATTERN = re.compile(r"\b(yy|aa|mm|dd|jj)+\b")
_BRACKETS = re.compile(r"[(（][^()（）]*[)）]|\[[^\[\]]*\]")
_IN_A_FORM_GROUP = re.compile(r"(?P<group>\w+)/(?P<name>[\w/+]+)")  # as ODK and KoboToolbox write
_LONGEST_HEADER = 300


@dataclass(frozen=True)
class Column:
    """A parameter, with what a table may call it besides its path and its label."""

    parameter: Parameter
    aliases: Sequence[str] = ()
    choice_aliases: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Other words for each choice, by its key, and under "" those that mean no value."""
    unit: str = ""
    """What plain numbers are known to be in: `percent`, `fraction`, or for months a key of IN_A_YEAR."""
    accepts_percent: bool = False
    """Whether 50 % may stand for 0.5, though the parameter is not shown as a percentage."""
    adds_up: bool = False
    """Whether it holds counts, which a row of totals would double."""
    may_be_vague: bool = False
    """Whether a date may be a month or a year alone. It is then read as `2019-02` or `2019`."""
    may_have_details: bool = False
    """Whether a choice may be followed by other words."""
    path_in: Callable[[str], str] | None = None
    """Finds the path that a header names, for columns whose names are too many to list."""
    asks_age_unit: bool = False
    """Whether months cannot be assumed where the header states no unit."""
    is_lenient: bool = False
    """Whether a row is still good where this column is at fault or in doubt. Its caller then checks it."""

    @property
    def path(self) -> str:
        return self.parameter.path

    @property
    def units(self) -> tuple[str, ...]:
        """The units that a header may state."""
        if self.parameter.percent or self.accepts_percent:
            return ("percent", "fraction")
        return tuple(IN_A_YEAR) if self.parameter.unit == "months" else ()

    def names(self) -> list[str]:
        parameter = self.parameter
        if self.path_in:
            return [parameter.path]
        labels = in_every_language(parameter.label)
        if parameter.group:
            groups = (parameter.group, *in_every_language(GROUP_NAMES[parameter.group]))
            labels = tuple(f"{label} {group}" for label, group in product(labels, groups))
        return [parameter.path, *labels, *self.aliases]

    def choice_named(self, text: str) -> str | None:
        """Also from its first word, as in “sold at the market”, if no other word says otherwise."""
        if (key := self._choice_spelled(text)) is not None or not self.may_have_details:
            return key
        first, *others = [
            self._choice_spelled(word) if len(word) > 2 else None for word in _words(text)[:12]
        ] or [None]
        return (
            first
            if set(others) <= {None, first} and _DOUBTING.isdisjoint(_words(text)) and "?" not in text
            else None
        )

    def _choice_spelled(self, text: str) -> str | None:
        return self.parameter.choice_named(text) or self._choices_by_alias.get(fold(text))

    @cached_property
    def _choices_by_alias(self) -> dict[str, str]:
        return {fold(word): key for key, words in self.choice_aliases.items() for word in words}

    def stated_unit(self, header: str) -> str:
        """The last of `units` that a header names. A % sign outweighs any word."""
        words = _words(header[:_LONGEST_HEADER])
        if "%" in header:
            words.append("%")
        stated = (_UNIT_WORDS.get(word) for word in reversed(words))
        return next((unit for unit in stated if unit in self.units), "")


Columns = Sequence[Parameter | Column]


def as_columns(columns: Columns) -> tuple[Column, ...]:
    return tuple(column if isinstance(column, Column) else Column(column) for column in columns)


def is_unit(text: str) -> bool:
    return any(word in _UNIT_WORDS for word in _words(text))


def name_key(text: str) -> str:
    """What two spellings of a name share, whatever their case, accents, punctuation and word order."""
    return _key(_words(text))


class Matcher:
    """Finds the column that a header names. A unit that we cannot convert prevents a match."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._by_key: dict[str, Column] = {}
        for column in columns:
            self._by_key.setdefault(name_key(column.path), column)
        for column in columns:
            for name in column.names():
                self._by_key.setdefault(name_key(name), column)
                self._by_key.setdefault("".join(_words(name)), column)
        self._by_key.pop("", None)
        self._by_path = {column.path: column for column in columns}
        self._finders = {column.path_in for column in columns if column.path_in}
        self._found: dict[str, Column | None] = {}

    def __call__(self, header: str) -> Column | None:
        if header not in self._found:
            self._found[header] = self._match(header) if len(header) <= _LONGEST_HEADER else None
        return self._found[header]

    def _match(self, header: str) -> Column | None:
        words, outside = _words(header), _words(_BRACKETS.sub(" ", header))
        for name in (
            words,
            outside,
            *([w for w in spelling if w not in _UNIT_WORDS] for spelling in (words, outside)),
        ):
            column = self._by_key.get(_key(name)) or self._by_key.get("".join(name))
            if column and all(_is_harmless(word, column) for word in set(words) - set(name)):
                return column
        for path_in in self._finders:
            if (path := path_in(header)) in self._by_path:
                return self._by_path[path]
        grouped = _IN_A_FORM_GROUP.fullmatch(header)
        return self._match(grouped["name"]) if grouped and not self._match(grouped["group"]) else None


def _is_harmless(word: str, column: Column) -> bool:
    unit = column.parameter.unit
    if word in _UNIT_WORDS and _UNIT_WORDS[word] in column.units:
        return True
    own_words = {own for text in in_every_language(unit) for own in _words(text)} if unit else set()
    is_currency = "{currency}" in unit and word.isalpha() and word not in ("k", "m", "thousands", "milliers")
    is_yearly_rate = column.parameter.changes_by_year and _UNIT_WORDS.get(word) == "years"
    return (
        word in own_words
        or word in _SMALL_WORDS
        or word.removesuffix("s") in _HARMLESS_WORDS
        or is_currency
        or is_yearly_rate
        or bool(_DATE_PATTERN.fullmatch(word))
    )


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+|%", fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)))


def _key(words: Sequence[str]) -> str:
    kept = [word for word in words if word not in _SMALL_WORDS] or words
    return " ".join(sorted(word.removesuffix("s") if len(word) > 3 else word for word in kept))
