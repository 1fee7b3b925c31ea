"""A parameter, declared once: how it is labelled, typed, shown and checked."""

import math
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import date
from enum import Enum, auto
from functools import lru_cache
from typing import Any

from dynmod_qt.model.herd import GROUPS
from dynmod_qt.study.values import BLANK, Scalar
from dynmod_qt.text.arithmetic import MONTH, YEAR, Calculation, calculate, is_calculation
from dynmod_qt.text.direction import isolated
from dynmod_qt.text.language import N_, _, fold, in_every_language
from dynmod_qt.text.numbers import NO_BREAK_SPACE, NumberError, doubt_about, exact, read_number, shift

_BEYOND_ANY_HERD = 1e9  # a bound so high is only mentioned once it is passed
LONGEST_TEXT = 30_000  # a workbook's cell holds a little more
_MONTHS_IN_UNIT = {"months": MONTH, "years": YEAR}

GROUP_NAMES = {
    "FJ": N_("juvenile females"),
    "FS": N_("sub-adult females"),
    "FA": N_("adult females"),
    "MJ": N_("juvenile males"),
    "MS": N_("sub-adult males"),
    "MA": N_("adult males"),
}
SEX_NAMES = {"F": N_("Females"), "M": N_("Males")}
AGE_NAMES = {"J": N_("Juveniles"), "S": N_("Sub-adults"), "A": N_("Adults")}


def group_title(group: str) -> str:
    return _(GROUP_NAMES[group]).capitalize()


def with_unit(label: str, unit: str) -> str:
    return f"{isolated(label)} ({isolated(unit)})" if unit else label


def unit_text(unit: str, currency: str) -> str:
    """A unit in the current language. `{currency}` in it stands for the scenario's."""
    return _(unit).replace("{currency}", isolated(currency) or _("currency units"))


class Kind(Enum):
    NUMBER = auto()
    INTEGER = auto()
    CHOICE = auto()
    TEXT = auto()
    DATE = auto()  # kept as ISO text
    TABLE = auto()  # rows whose keys are the paths of `columns`


class Panel(Enum):
    """Where Steady1 and Steady2 show a parameter of the herd or its production. The value is the title."""

    RATES = N_("Rates by group")
    BIRTHS = N_("Births")
    WEIGHTS = N_("Weights and prices")
    PRODUCTS = N_("Milk and other products")
    NUTRITION = N_("Intake and methane")
    METHOD = N_("Time step and ageing")


@dataclass(frozen=True, slots=True)
class Bounds:
    low: float = 0
    high: float = 1e12
    above_low: bool = False
    below_high: bool = False

    def allow(self, number: Any) -> Any:
        """For a number or an array of them."""
        over = number > self.low if self.above_low else number >= self.low
        return over & (number < self.high if self.below_high else number <= self.high)


@lru_cache(maxsize=2000)
def _paths_of_groups(row_path: str) -> tuple[str, ...]:
    return tuple(f"{row_path}.{group}" for group in GROUPS)


@dataclass(frozen=True, slots=True)
class Parameter:
    """`label`, `unit`, `help` and the choices' labels are English, translated when shown."""

    path: str
    label: str
    help: str = ""
    kind: Kind = Kind.NUMBER
    unit: str = ""
    percent: bool = False  # a fraction in files and in code, a percentage on screen
    bounds: Bounds = Bounds()
    usual: tuple[float, float] | None = None
    default: Scalar | None = None
    required: bool = False
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)
    columns: tuple["Parameter", ...] = ()
    rows_count: str = ""  # what a table's rows stand for, counted from 0, where their place has a meaning
    takes_coefficient: bool = False
    changes_by_year: bool = False
    grouped_digits: bool = True  # False for a year such as 1984
    counts_years: bool = False  # where the label says so, and there is no unit
    panel: Panel | None = None
    over_group_period: bool = False  # per year, or over the whole group where it lasts under a year
    spread: tuple[float, float] = (0, math.inf)  # the least and most that Sensitivity moves it by default
    by_group: bool = False  # a row, which stands for a cell in each group
    group: str = ""
    year: int | None = None
    is_coefficient: bool = False
    modifies: str = ""  # the path that a coefficient multiplies, or that a year's value replaces

    @property
    def is_number(self) -> bool:
        return self.kind in (Kind.NUMBER, Kind.INTEGER)

    @property
    def unit_months(self) -> int:
        """The months in its unit, or 0 if that is no age or duration."""
        return YEAR if self.counts_years else _MONTHS_IN_UNIT.get(self.unit, 0)

    @property
    def row_path(self) -> str:
        """The path without its group."""
        return self.path.rpartition(".")[0] if self.group else self.path

    @property
    def key(self) -> str:
        """The last key of its row's path, which is also its name in the model."""
        return self.row_path.rpartition(".")[2]

    @property
    def reference_path(self) -> str:
        """The path of the parameter that it acts on, or else its own."""
        return self.modifies or self.path

    @property
    def paths(self) -> tuple[str, ...]:
        """Those of its cells."""
        return _paths_of_groups(self.row_path) if self.by_group else (self.path,)

    def path_of(self, group: str) -> str:
        return f"{self.row_path}.{group}"

    def declaration(self, **changes: Any) -> dict[str, Any]:
        """Its fields, for a subclass to be made from it."""
        return {part.name: getattr(self, part.name) for part in fields(Parameter)} | changes

    def for_each_group(self) -> tuple["Parameter", ...]:
        return tuple(replace(self, path=self.path_of(group), group=group, by_group=False) for group in GROUPS)

    def cells(self) -> tuple["Parameter", ...]:
        return self.for_each_group() if self.by_group else (self,)

    def is_in(self, paths: Container[str]) -> bool:
        return any(path in paths for path in self.paths)

    def beside(self, others: Mapping[str, Any]) -> "Parameter":
        """As it is shown and read next to these values: those of its row, or else of its scenario."""
        return self

    def row_label(self) -> str:
        return _(self.label)

    def title(self) -> str:
        """The full name, such as "Death, juvenile females, year 3"."""
        parts = [self.row_label(), _(GROUP_NAMES[self.group]) if self.group else ""]
        parts.append(_("year {year}", year=self.year) if self.year else "")
        title = ", ".join(filter(None, parts))
        return _("{name}, coefficient", name=title) if self.is_coefficient else title

    def unit_text(self, currency: str = "") -> str:
        return unit_text(self.unit, currency) or ("%" if self.percent else "")

    def heading(self, currency: str = "") -> str:
        """The label with its unit, for a row or a column."""
        return with_unit(self.row_label(), self.unit_text(currency))

    def read(self, text: str) -> Scalar | None:
        """The value that typed text stands for. Text that stands for none is kept as it is."""
        if not text.strip():
            return BLANK if self.required else None
        if self.kind is Kind.CHOICE:
            return self.choice_named(text) or text.strip()
        if not self.is_number:
            return text if self.kind is Kind.TEXT else text.strip()
        try:
            return self._read_number(text.strip())
        except NumberError:
            return text.strip()

    def calculation(self, text: str) -> Calculation | None:
        """None for text that is not one. Only the window takes calculations: see `study/entries.py`."""
        is_one = self.is_number and is_calculation(text, self.unit_months)
        return calculate(text, self.unit_months) if is_one else None

    def choice_named(self, text: str) -> str | None:
        """The choice with this key, or this label in any language."""
        for key, label in self.choices.items():
            if text in (key, label):  # users' own names may differ by a capital alone
                return key
        for key, label in self.choices.items():
            if fold(text) in map(fold, (key, *in_every_language(label))):
                return key
        return None

    def _read_number(self, text: str) -> float:
        has_sign = text.endswith("%")
        if has_sign and not (self.percent or self.is_coefficient):
            raise NumberError(_("This is not a percentage: type the number without %."))
        number = read_number(text.removesuffix("%"))
        number = shift(number, -2) if has_sign or self.percent else number
        return int(number) if self.kind is Kind.INTEGER and number.is_integer() else number

    def show(self, value: Scalar | None, digits: int = 15) -> str:
        """The value as the user would type it."""
        if value is None:
            return ""
        if isinstance(value, str):
            return _(self.choices[value]) if value in self.choices else value
        return exact(shift(value, 2) if self.percent else value, grouped=self.grouped_digits, digits=digits)

    def quote(self, value: Scalar, digits: int = 15) -> str:
        """The value inside a sentence."""
        if isinstance(value, str):
            shown = self.show(value)
            return _("“{text}”", text=shown if len(shown) <= 40 else shown[:40] + "…")
        return self.show(value, digits) + (f"{NO_BREAK_SPACE}%" if self.percent else "")

    def valid_range(self, value: Any = None) -> str:
        if self.kind is Kind.CHOICE:
            return _("Choose from: {choices}.", choices=", ".join(map(_, self.choices.values())))
        if self.kind is Kind.DATE:
            return _("Type a date as year-month-day, such as 2024-03-31.")
        if not self.is_number:
            return ""
        bounds = self.bounds
        low = N_("above {low}") if bounds.above_low else N_("at least {low}")
        high = N_("below {high}") if bounds.below_high else N_("at most {high}")
        if bounds.high >= _BEYOND_ANY_HERD and not (isinstance(value, int | float) and value >= bounds.high):
            sentence = (
                N_("It must be a whole number, {low}.")
                if self.kind is Kind.INTEGER
                else N_("It must be {low}.")
            )
            return _(sentence, low=_(low, low=self.quote(bounds.low)))
        sentence = (
            N_("It must be a whole number, {low} and {high}.")
            if self.kind is Kind.INTEGER
            else N_("It must be {low} and {high}.")
        )
        return _(sentence, low=_(low, low=self.quote(bounds.low)), high=_(high, high=self.quote(bounds.high)))

    def fault(self, value: Any) -> str | None:
        """Why the value cannot be used, with the way out. None if it can."""
        if value is None or (value == BLANK and (self.required or not self.is_number)):
            if not self.required:
                return None
            return f"{_('{name}: a value is needed.', name=self.title())} {self.valid_range()}".strip()
        way_out = self._way_out(value)
        if way_out is None:
            return None
        return _("{name}: {value}. {way_out}", name=self.title(), value=self.quote(value), way_out=way_out)

    def _way_out(self, value: Any) -> str | None:
        if self.is_number and isinstance(value, str):
            try:
                self.calculation(value)
                self._read_number(value)
            except NumberError as error:
                return f"{error} {self.valid_range()}"
            return doubt_about(value.removesuffix("%")) or _(
                "This is text, not a number: type it again, or remove its quotes in the file."
            )
        if self.kind is Kind.TEXT:
            too_long = len(str(value)) > LONGEST_TEXT
            return _("Keep to {most} characters.", most=exact(LONGEST_TEXT)) if too_long else None
        if self.is_number:
            valid = self.bounds.allow(value) and (self.kind is Kind.NUMBER or value == math.floor(value))
        else:
            valid = _is_date(value) if self.kind is Kind.DATE else value in self.choices
        return None if valid else self.valid_range(value)

    def usual_range(self) -> str:
        if self.usual is None:
            return ""
        return _("Usual: {low} to {high}.", low=self.show(self.usual[0]), high=self.quote(self.usual[1]))

    def hint(self, value: Any) -> str | None:
        """A doubt about a valid value, which is still used."""
        if self.usual is None or not isinstance(value, int | float):
            return None
        low, high = self.usual
        if self.percent and high >= 0.1 and 0 < value < 0.01:
            return _(
                "{name}: {value} is very low. For {meant}, type {typed}.",
                name=self.title(),
                value=self.quote(value),
                meant=self.quote(shift(value, 2)),
                typed=self.show(shift(value, 2)),
            )
        if low <= value <= high:
            return None
        doubt = _("{name}: {value} is unusual.", name=self.title(), value=self.quote(value))
        return f"{doubt} {self.usual_range()}"


def cells_of(rows: Iterable[Parameter]) -> tuple[Parameter, ...]:
    return tuple(cell for row in rows for cell in row.cells())


def _is_date(value: Any) -> bool:
    try:
        return date.fromisoformat(value).isoformat() == value
    except (TypeError, ValueError):
        return False
