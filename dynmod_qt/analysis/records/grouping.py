"""What rows can be grouped by, and the groups that result."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from dynmod_qt.errors import InputError, Problem
from dynmod_qt.model.arrays import Integers
from dynmod_qt.records.careers import Labels, number_groups
from dynmod_qt.study.parameter import Parameter
from dynmod_qt.study.values import Values
from dynmod_qt.text.language import N_, _, fold, in_every_language
from dynmod_qt.text.numbers import WHOLE

NO_GROUPING = "none"
MOST_GROUPS = 5000
OF_COUNTS = {"herd_group": N_("Sex and age group")}
OF_RECORDS = {
    "sex": N_("Sex"),
    "age": N_("Age"),
    "season": N_("Season"),
    "year": N_("Year"),
    "cohort": N_("Cohort"),
    "period": N_("Period"),
}
UNTREATED_WORDS = frozenset(
    (
        *("control", "ctrl", "untreated", "placebo", "none", "no", "false", "0"),
        *("temoin", "controle", "non traite", "aucun", "non", "faux"),
    )
)
_NUMBERED_THINGS = re.compile(
    r"\b(herd|flock|farm|village|group|lot|site|year|id|code|no|troupeau|elevage|groupe|annee|numero)s?\b|°"
)
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[/.-]\d\d?[/.-]\d{2,4}")
_NUMBER = re.compile(r"\d+([.,]\d+)?")


@dataclass(frozen=True)
class Factor:
    """One of the user's columns or, with a `label`, something that the program works out."""

    name: str
    label: str = ""

    @property
    def key(self) -> str:
        """Its name if it is the program's, else nothing."""
        return self.name if self.label else ""

    @property
    def title(self) -> str:
        return _(self.label) if self.label else self.name


def offered_factors(columns: Sequence[str], built_in: Mapping[str, str]) -> list[Factor]:
    """A column of the user's hides a factor of the same name."""
    taken = set(map(fold, columns))
    return [
        *map(Factor, columns),
        *(Factor(name, label) for name, label in built_in.items() if name not in taken),
    ]


def factor_named(word: str, offered: Sequence[Factor]) -> Factor | None:
    for factor in offered:
        if fold(word) in map(fold, (factor.name, *in_every_language(factor.label))):
            return factor
    return None


def listed_names(text: object) -> list[str]:
    return [word.strip() for word in re.split("[,;]", str(text)) if word.strip()]


def chosen_factors(
    shared: Values, setting: Parameter, offered: Sequence[Factor], default: Sequence[Factor]
) -> list[Factor]:
    words = listed_names(shared.get(setting.path, ""))
    chosen = []
    for word in words:
        if factor := factor_named(word, offered):
            chosen.append(factor)
        elif word != NO_GROUPING:
            message = _(
                "{name}: there is no column {word}. Choose from: {choices}.",
                name=setting.title(),
                word=setting.quote(word),
                choices=", ".join([*(factor.name for factor in offered), NO_GROUPING]),
            )
            raise InputError(Problem(message, setting.path))
    return list(dict.fromkeys(chosen)) if words else list(default)


@dataclass(frozen=True, eq=False)
class Groups:
    """`of_row` numbers each row's group. `levels` has each group's value of each factor."""

    factors: Sequence[Factor]
    of_row: Integers
    levels: Sequence[tuple[str, ...]]

    def __len__(self) -> int:
        return len(self.levels)


def group_rows(labels: Mapping[Factor, Labels], rows: int, most: int = MOST_GROUPS) -> Groups:
    """Groups in the order of each factor's levels."""
    ranks = []
    for factor, column in labels.items():
        rank = {level: place for place, level in enumerate(ordered_levels(factor, column))}
        ranks.append(np.array([rank[level] for level in column.tolist()], dtype=np.intp))
    of_row, first = number_groups(ranks, rows)
    if len(first) > most:
        raise InputError(
            _(
                "This makes {count} groups, and the limit is {most}. Group by fewer things.",
                count=WHOLE(len(first)),
                most=WHOLE(most),
            )
        )
    levels = [tuple(str(column[row]) for column in labels.values()) for row in first]
    return Groups(list(labels), of_row, levels)


def ordered_levels(factor: Factor, column: Labels) -> list[str]:
    """Ages and dates rise. Other levels come as in the table, with a control first."""
    found: list[str] = list(dict.fromkeys(column.tolist()))
    if factor.key in OF_RECORDS:
        return sorted(found, key=lambda level: ([*map(float, re.findall(r"[\d.]+", level))], level))
    return sorted(found, key=lambda level: fold(level) not in UNTREATED_WORDS)


def spelled_alike(cells: Iterable[object]) -> Labels:
    """A column's labels, with those that differ only in case or accents spelled as the first is."""
    labels = [str(cell).strip() for cell in cells]
    first: dict[str, str] = {}
    spelling = {label: first.setdefault(fold(label), label) for label in dict.fromkeys(labels)}
    return np.array([spelling[label] for label in labels], dtype=str)


def may_be_counts(name: str, cells: Iterable[str]) -> bool:
    levels = set(cells) - {"", "-", "?", "NA", "n/a"}
    return (
        bool(levels)
        and all(map(_NUMBER.fullmatch, levels))
        and not _NUMBERED_THINGS.search(fold(name).replace("_", " "))
    )


def mistaken_dates(columns: Mapping[str, Labels]) -> Iterator[str]:
    """A column whose header was not recognised becomes a grouping, and its figures then count for nothing."""
    for name, labels in columns.items():
        levels = set(labels[:1000].tolist()) - {""}
        if levels and all(map(_DATE.fullmatch, levels)):
            yield _(
                "The column “{name}” holds dates, but is only used for grouping. "
                "If the rates depend on them, import it again as one of the date columns.",
                name=name,
            )


def mistaken_counts(columns: Mapping[str, Labels], dropped: object) -> Iterator[str]:
    """`dropped` lists those that were not even kept as groupings."""
    for name, labels in columns.items():
        if may_be_counts(name, labels[:1000].tolist()):
            yield _(
                "The column “{name}” holds numbers, but is only used for grouping. "
                "If it counts animals or gives the length of the period, enter it as such.",
                name=name,
            )
    if dropped:
        yield uncounted_warning(str(dropped))


def uncounted_warning(names: str) -> str:
    return _(
        "These columns hold numbers, and are not counted: {names}. If one counts animals, choose it when "
        "importing, or the results will be wrong.",
        names=names[:300],
    )
