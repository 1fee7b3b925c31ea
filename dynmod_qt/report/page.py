"""A result described once. The window, the workbook, the PDF and the terminal only render this."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from dynmod_qt.progress import Progress
from dynmod_qt.report.charts import AnyChart, LifeCycle
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.values import Changes
from dynmod_qt.text.direction import isolated
from dynmod_qt.text.numbers import AMOUNT, Format


@dataclass(frozen=True)
class Figure:
    """A headline figure. `explanation` is its formula with the current numbers in it."""

    label: str
    value: float
    format: Format = AMOUNT
    unit: str = ""
    explanation: str = ""
    remark: str = ""
    """Shown in brackets after the value, such as its interval."""

    @property
    def after_value(self) -> str:
        return " ".join(filter(None, [isolated(self.unit), self.remark and f"({self.remark})"]))


@dataclass(frozen=True, slots=True)
class Formatted:
    """A cell with a format of its own."""

    value: float
    format: Format


Cell = float | str | Formatted | None
"""None and NaN show as a dash, and "" as nothing."""


@dataclass(frozen=True, slots=True)
class Column:
    title: str
    format: Format = AMOUNT


@dataclass(frozen=True, slots=True)
class Row:
    """The first cell labels the row. `format` overrides the columns'; `strong` marks a total."""

    cells: Sequence[Cell]
    format: Format | None = None
    strong: bool = False


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    note: str = ""

    def cell(self, row: int, column: int) -> tuple[float | str | None, Format]:
        value = self.rows[row].cells[column]
        if isinstance(value, Formatted):
            return value.value, value.format
        return value, self.rows[row].format or self.columns[column].format

    def text(self, row: int, column: int) -> str:
        value, style = self.cell(row, column)
        return value if isinstance(value, str) else style(value)


@dataclass(frozen=True)
class Remedy:
    """What a warning offers in one click. It goes to the herd that the scenario is a variant of."""

    label: str
    changes: Changes
    is_to_be_edited: bool = False
    """Whether the value is only a start, so that the cursor should go to it."""


@dataclass(frozen=True)
class Page:
    """One answer. `data` gives its JSON, and is only called when that is wanted."""

    figures: Sequence[Figure] = ()
    sentence: str = ""
    warnings: Sequence[str] = ()
    remedies: Sequence[Remedy] = ()
    charts: Sequence[AnyChart] = ()
    tables: Sequence[Table] = ()
    data: Callable[[], Any] = dict
    error: str = ""
    bad_path: str = ""
    """The first parameter that the error is about."""
    diagram: LifeCycle | None = None
    """Its numbers are also in the tables, for the renderers that cannot draw it."""
    result: object = None
    """What was worked out, for a tab whose inputs or buttons use it."""


@dataclass(frozen=True)
class Topic:
    """A question that a study can answer, under `key` in the JSON. `title` and `question` are English."""

    key: str
    title: str
    question: str
    describe: Callable[[Study, Scenario, Progress], Page]
    """Validates what it needs. Raises InputError or NoSolutionError."""
    shared: bool = False
    """Whether it is asked once of the whole study, and not of each scenario. It gets the one in sight."""
    applies: Callable[[Study, Scenario], bool] | None = None
    """By default, a topic applies where the section of the same key is held."""

    def applies_to(self, study: Study, scenario: Scenario) -> bool:
        if self.applies:
            return self.applies(study, scenario)
        return self.key in (study.shared if self.shared else scenario.values).sections
